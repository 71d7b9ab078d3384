//! Random lex files, against a scanner that tries every rule at every length.

use crate::{Folder, seeds};
use fastrand::Rng;
use naur_generator::Options;

const LETTERS: [char; 3] = ['a', 'b', '\n'];
const CONDITIONS: [&str; 3] = ["INITIAL", "SHARED", "ALONE"];

/// Items that each are some letters, and may repeat.
struct Pattern(Vec<(&'static str, bool)>);

struct Rule {
    condition: Option<usize>,
    is_anchored: bool,
    pattern: Pattern,
    trailing: Option<Pattern>,
    begins: Option<usize>,
    is_skip: bool,
}

impl Pattern {
    fn random(may_repeat: bool, rng: &mut Rng) -> Self {
        let count = rng.usize(1..=2);
        let item = |_| (["a", "b", "ab", "\n", "a\n"][rng.usize(..5)], may_repeat && rng.bool());
        Self((0..count).map(item).collect())
    }

    fn source(&self) -> String {
        let item = |&(letters, repeats): &(&str, bool)| {
            format!("[{}]{}", letters.escape_default(), if repeats { "+" } else { "" })
        };
        self.0.iter().map(item).collect()
    }

    /// The offsets at which a match from `start` can end.
    fn ends(&self, text: &str, start: usize) -> Vec<usize> {
        self.0.iter().fold(vec![start], |starts, &(letters, repeats)| {
            let run = |start: usize| {
                let matching = text[start..].chars().take_while(|&it| letters.contains(it)).count();
                start + 1..=start + if repeats { matching } else { matching.min(1) }
            };
            starts.into_iter().flat_map(run).collect()
        })
    }
}

impl Rule {
    /// As lex demands, one side of a `/` has a fixed length.
    fn random(rng: &mut Rng) -> Self {
        let (has_context, head_repeats) = (rng.usize(..4) == 0, rng.bool());
        Self {
            condition: (rng.usize(..4) == 0).then(|| rng.usize(..3)),
            is_anchored: rng.usize(..8) == 0,
            pattern: Pattern::random(head_repeats, rng),
            trailing: has_context.then(|| Pattern::random(!head_repeats, rng)),
            begins: (rng.usize(..4) == 0).then(|| rng.usize(..3)),
            is_skip: rng.usize(..5) == 0,
        }
    }

    fn source(&self, index: usize) -> String {
        let condition = self.condition.map_or(String::new(), |it| format!("<{}>", CONDITIONS[it]));
        let anchor = if self.is_anchored { "^" } else { "" };
        let trailing =
            self.trailing.as_ref().map_or(String::new(), |it| format!("/{}", it.source()));
        let begins = self.begins.map_or(String::new(), |it| format!("BEGIN({});", CONDITIONS[it]));
        let returns = if self.is_skip { String::new() } else { format!("return T{index};") };
        format!("{condition}{anchor}{}{trailing} {{ {begins} {returns} }}\n", self.pattern.source())
    }

    /// The end of its longest match with its context, and the end of the token.
    fn longest(&self, text: &str, at: usize, condition: usize) -> Option<(usize, usize)> {
        let is_active =
            self.condition.map_or(CONDITIONS[condition] != "ALONE", |it| it == condition);
        let begins_line = at == 0 || text[..at].ends_with('\n');
        let with_context = |end| match &self.trailing {
            Some(trailing) => Some((trailing.ends(text, end).into_iter().max()?, end)),
            None => Some((end, end)),
        };
        let longest = self.pattern.ends(text, at).into_iter().filter_map(with_context).max();
        longest.filter(|_| is_active && (begins_line || !self.is_anchored))
    }
}

/// The tree of a text, with a node for each token.
fn scan(rules: &[Rule], text: &str) -> Option<String> {
    let (mut at, mut condition, mut tree) = (0, 0, "(s)".to_owned());
    while at < text.len() {
        let matches = rules.iter().enumerate().rev();
        let matches =
            matches.filter_map(|(index, it)| Some((it.longest(text, at, condition)?, index)));
        let ((_, end), index) = matches.max_by_key(|&((whole, _), _)| whole)?;
        if !rules[index].is_skip {
            tree = format!("(s {tree} (t{index} {:?}))", &text[at..end]);
        }
        (at, condition) = (end, rules[index].begins.unwrap_or(condition));
    }
    Some(tree)
}

fn files(rules: &[Rule]) -> Folder {
    let each = |line: &dyn Fn(usize) -> String| (0..rules.len()).map(line).collect::<String>();
    let tokens = each(&|index| format!("%token T{index}\n"));
    let alternatives = each(&|index| format!("| s t{index} "));
    let nodes = each(&|index| format!("t{index} : T{index} ;\n"));
    let scanner = each(&|index| rules[index].source(index));
    Folder(vec![
        ("g.y".to_owned(), format!("{tokens}%%\ns : {alternatives};\n{nodes}")),
        ("g.l".to_owned(), format!("%s SHARED\n%x ALONE\n%%\n{scanner}")),
    ])
}

#[test]
fn tokens_are_those_of_lex() {
    let mut options = Options::default();
    options.import.push("g.l".to_owned());
    let (mut checked, mut accepted) = (0, 0);
    for seed in seeds(300) {
        let mut rng = Rng::with_seed(seed);
        let mut rules: Vec<_> = (0..rng.usize(2..7)).map(|_| Rule::random(&mut rng)).collect();
        for condition in [None, Some(2)] {
            let pattern = Pattern(vec![(["ab", "ab\n"][rng.usize(..2)], false)]);
            rules.push(Rule {
                condition,
                is_anchored: false,
                pattern,
                trailing: None,
                ..Rule::random(&mut rng)
            });
        }
        let files = files(&rules);
        let parser = match files.read(&options).and_then(|grammar| grammar.compile()) {
            Ok(parser) => parser,
            Err(error) if error.to_string().contains("cannot say which") => continue,
            Err(error) => panic!("seed {seed}: {error}"),
        };
        checked += 1;
        for _ in 0..60 {
            let text: String = (0..rng.usize(..9)).map(|_| LETTERS[rng.usize(..3)]).collect();
            let tree = parser.parse(&text).ok().map(|tree| tree.sexpr());
            assert_eq!(tree, scan(&rules, &text), "seed {seed}: {text:?} with\n{}", files.0[1].1);
            accepted += u64::from(tree.is_some());
        }
    }
    let count = seeds(300).count() as u64;
    assert!(checked * 2 > count && accepted > count * 10, "{checked} files took {accepted} texts");
}
