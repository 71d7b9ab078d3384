//! Precedence by order, against a backtracking parser of the grammar that ANTLR rewrites it to.

use crate::support::coverage::Coverage;
use crate::support::seeds;
use crate::{compile, shape};
use fastrand::Rng;
use naur_generator::Engine;

/// An alternative of `e`, in which each character is a token or `e`.
struct Alternative {
    symbols: String,
    is_right_associative: bool,
}

/// `o` and `p` stand for tokens that begin no other operator. A `+` may also follow a whole `e`.
const FORMS: [&str; 10] = ["eoe", "eoe", "eoe", "oe", "eo", "eoepe", "eoep", "oepe", "oe+e", "-e"];

fn random_alternatives(rng: &mut Rng) -> Vec<Alternative> {
    let mut own = ["*", "-", "+", "^", "!", "&"];
    rng.shuffle(&mut own);
    let mut alternatives = Vec::new();
    for operator in &own[..rng.usize(2..=6)] {
        let symbols = rng.choice(FORMS).unwrap().replace('o', operator).replace('p', ":");
        alternatives.push(Alternative { symbols, is_right_associative: rng.u8(..3) == 0 });
    }
    let at = rng.usize(..=alternatives.len());
    alternatives.insert(at, Alternative { symbols: "n".to_owned(), is_right_associative: false });
    alternatives
}

fn source(alternatives: &[Alternative]) -> String {
    let show = |it: &Alternative| {
        let symbols =
            it.symbols.chars().map(|it| if it == 'e' { "e ".into() } else { format!("'{it}' ") });
        let option = if it.is_right_associative { "<assoc=right> " } else { "" };
        option.to_owned() + &symbols.collect::<String>()
    };
    format!("grammar G; e: {};", alternatives.iter().map(show).collect::<Vec<_>>().join("| "))
}

fn random_text(alternatives: &[Alternative], depth: usize, rng: &mut Rng) -> String {
    let symbols = if depth == 0 { "n" } else { &rng.choice(alternatives).unwrap().symbols };
    let expand = |it| {
        if it == 'e' {
            random_text(alternatives, rng.usize(..depth), rng)
        } else {
            String::from(it)
        }
    };
    symbols.chars().map(expand).collect()
}

/// A tree so far, and the text that is left.
type Way<'t> = (String, &'t str);

struct Rewritten<'a>(&'a [Alternative]);

impl Rewritten<'_> {
    /// Every way to read an `e` that has only the first `allowed` alternatives as operators, in the
    /// order in which they are tried.
    fn operand<'t>(&self, allowed: usize, text: &'t str) -> Vec<Way<'t>> {
        let firsts = self.0.iter().enumerate().filter(|(_, it)| !it.symbols.starts_with('e'));
        let ways = firsts.flat_map(|(index, _)| self.alternative(index, ("(e".to_owned(), text)));
        ways.flat_map(|way| self.operators(allowed, way)).collect()
    }

    fn operators<'t>(&self, allowed: usize, (left, text): Way<'t>) -> Vec<Way<'t>> {
        let mut order: Vec<_> =
            (0..allowed).filter(|&it| self.0[it].symbols.starts_with('e')).collect();
        order.sort_by_key(|&it| !self.0[it].symbols.ends_with('e'));
        let longer =
            order.into_iter().flat_map(|it| self.alternative(it, (format!("(e{left}"), text)));
        let mut ways: Vec<_> = longer.flat_map(|way| self.operators(allowed, way)).collect();
        ways.push((left, text));
        ways
    }

    /// Reads an alternative, but for a left operand.
    fn alternative<'t>(&self, index: usize, way: Way<'t>) -> Vec<Way<'t>> {
        let Alternative { symbols, is_right_associative } = &self.0[index];
        let rest = symbols.strip_prefix('e').unwrap_or(symbols);
        let has_operators = self.0.iter().any(|it| it.symbols.starts_with('e'));
        let in_last = index + usize::from(*is_right_associative || rest == symbols);
        let mut ways = vec![way];
        for (at, symbol) in rest.char_indices() {
            let allowed =
                if at + 1 == rest.len() && has_operators { in_last } else { self.0.len() };
            let step = |(tree, text): Way<'t>| match symbol {
                'e' => self
                    .operand(allowed, text)
                    .into_iter()
                    .map(|(it, rest)| (format!("{tree}{it}"), rest))
                    .collect(),
                _ => Vec::from_iter(text.strip_prefix(symbol).map(|rest| (tree + ".", rest))),
            };
            ways = ways.into_iter().flat_map(step).collect();
        }
        ways.into_iter().map(|(tree, rest)| (tree + ")", rest)).collect()
    }
}

#[test]
fn random_operators_get_the_first_tree_of_the_rewritten_grammar() {
    let mut deterministic = Coverage::new("grammars without the general engine", 0.2);
    let mut general = Coverage::new("grammars with it", 0.1);
    for (seed, mut rng) in seeds(250) {
        let alternatives = random_alternatives(&mut rng);
        let source = source(&alternatives);
        let parser = compile("G.g4", &source);
        deterministic.record(seed, parser.tree_engine() != Engine::Glr);
        general.record(seed, parser.tree_engine() == Engine::Glr);
        for _ in 0..12 {
            let mut text = random_text(&alternatives, 4, &mut rng);
            text.truncate(13);
            let mut ways = Rewritten(&alternatives).operand(alternatives.len(), &text).into_iter();
            let expected = ways.find(|(_, rest)| rest.is_empty()).map(|(tree, _)| tree);
            let found = parser.parse(&text).ok().map(|tree| shape(&tree));
            assert_eq!(found, expected, "seed {seed} on {text}: {source}");
        }
    }
    deterministic.assert_floor();
    general.assert_floor();
}
