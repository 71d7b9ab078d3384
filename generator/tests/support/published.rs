//! Random exact grammars of the kind that specifications have: ambiguous and mostly regular, with
//! right recursion and some brackets.

use fastrand::Rng;

pub struct Published {
    rules: Vec<Vec<Expr>>,
}

enum Expr {
    /// How it is written, and the texts that it matches.
    Terminal(&'static str, &'static [&'static str]),
    Rule(usize),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, u32, Option<u32>),
    List(&'static str, Box<[Expr; 2]>),
}

const TERMINALS: [(&str, &[&str]); 8] = [
    (r#""a""#, &["a"]),
    (r#""a""#, &["a"]),
    (r#""b""#, &["b"]),
    (r#""ab""#, &["ab"]),
    (r#""cd"i"#, &["cd", "Cd"]),
    ("'a'..='c'", &["a", "b", "c"]),
    (r"'b'..='\u{10FFFF}'", &["b", "é", "語", "xxxxxxxxxxxxxxxxxx"]),
    (r#""é""#, &["é"]),
];
const COUNTS: [(u32, Option<u32>); 9] = [
    (0, Some(1)),
    (0, Some(1)),
    (0, None),
    (0, None),
    (1, None),
    (2, None),
    (0, Some(2)),
    (2, Some(3)),
    (2, Some(2)),
];

impl Published {
    pub fn random(rng: &mut Rng) -> Self {
        let count = rng.usize(1..=4);
        let mut rules = Vec::new();
        for rule in 0..count {
            let alternative = |_| {
                let mut items = items(rng, rule, count, 2);
                if rng.usize(..5) == 0 {
                    items.extend([terminal(rng), Expr::Rule(rng.usize(..=rule))]);
                }
                Expr::Sequence(items)
            };
            let mut alternatives: Vec<_> = (0..2).map(alternative).collect();
            alternatives.truncate(rng.usize(1..=2));
            alternatives.insert(
                rng.usize(..=alternatives.len()),
                Expr::Sequence(items(rng, rule, count, 0)),
            );
            rules.push(alternatives);
        }
        Self { rules }
    }

    pub fn source(&self) -> String {
        let rule = |(index, alternatives): (usize, &Vec<Expr>)| {
            let items = |alternative: &Expr| match alternative {
                Expr::Sequence(items) if !items.is_empty() => join(items, " "),
                other => show(other),
            };
            let alternatives: Vec<_> = alternatives.iter().map(items).collect();
            format!("r{index} ::= {};\n", alternatives.join(" | "))
        };
        "%start r0;\n".to_owned() + &self.rules.iter().enumerate().map(rule).collect::<String>()
    }

    /// A text of the language or the beginning of one, and sometimes with a fault.
    pub fn text(&self, rng: &mut Rng) -> String {
        let mut text = String::new();
        self.derive(&Expr::Rule(0), &mut text, &mut 150, rng);
        let at = rng.usize(..=text.len());
        if rng.usize(..4) == 0 && text.is_char_boundary(at) {
            text.insert(at, ['a', 'b', '(', ')'][rng.usize(..4)]);
        }
        text
    }

    fn derive(&self, expr: &Expr, text: &mut String, fuel: &mut usize, rng: &mut Rng) {
        let Some(less) = fuel.checked_sub(1) else { return };
        *fuel = less;
        let parts: Vec<&Expr> = match expr {
            Expr::Terminal(_, texts) => return text.push_str(texts[rng.usize(..texts.len())]),
            Expr::Rule(rule) => Vec::from_iter(rng.choice(&self.rules[*rule])),
            Expr::Choice(branches) => Vec::from_iter(rng.choice(branches)),
            Expr::Sequence(items) => items.iter().collect(),
            Expr::Repeat(item, min, max) => vec![item; rng.u32(*min..=max.unwrap_or(3)) as usize],
            Expr::List(_, parts) => parts.iter().cycle().take(rng.usize(..6)).collect(),
        };
        for part in parts {
            self.derive(part, text, fuel, rng);
        }
    }
}

fn terminal(rng: &mut Rng) -> Expr {
    let (written, texts) = TERMINALS[rng.usize(..TERMINALS.len())];
    Expr::Terminal(written, texts)
}

fn items(rng: &mut Rng, rule: usize, count: usize, depth: usize) -> Vec<Expr> {
    (0..[0, 1, 1, 2, 2, 3][rng.usize(..6)]).map(|_| item(rng, rule, count, depth)).collect()
}

/// It uses an earlier rule only between brackets.
fn item(rng: &mut Rng, rule: usize, count: usize, depth: usize) -> Expr {
    let inner = |rng: &mut Rng| item(rng, rule, count, depth - 1);
    match rng.usize(if depth == 0 { 0..6 } else { 0..14 }) {
        0..3 if rule + 1 < count => Expr::Rule(rng.usize(rule + 1..count)),
        0..6 => terminal(rng),
        6..10 => {
            let (min, max) = COUNTS[rng.usize(..COUNTS.len())];
            Expr::Repeat(Box::new(inner(rng)), min, max)
        }
        10 => {
            let kind = ["list", "list1", "trailing_list"][rng.usize(..3)];
            Expr::List(kind, Box::new([inner(rng), inner(rng)]))
        }
        11 => Expr::Choice(
            (0..2).map(|_| Expr::Sequence(items(rng, rule, count, depth - 1))).collect(),
        ),
        _ => Expr::Sequence(vec![
            Expr::Terminal(r#""(""#, &["("]),
            Expr::Rule(rng.usize(..=rule)),
            Expr::Terminal(r#"")""#, &[")"]),
        ]),
    }
}

fn join(exprs: &[Expr], separator: &str) -> String {
    exprs.iter().map(show).collect::<Vec<_>>().join(separator)
}

fn show(expr: &Expr) -> String {
    match expr {
        Expr::Terminal(written, _) => (*written).to_owned(),
        Expr::Rule(rule) => format!("r{rule}"),
        Expr::Sequence(items) => format!("({})", join(items, " ")),
        Expr::Choice(branches) => format!("({})", join(branches, " | ")),
        Expr::Repeat(item, min, max) => {
            format!(
                "({}){{{min},{}}}",
                show(item),
                max.map_or(String::new(), |max| max.to_string())
            )
        }
        Expr::List(kind, parts) => format!("{kind}<{}>", join(&parts[..], ", ")),
    }
}
