//! Token sets and texts for tests.

use super::build::Lexer;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Expr, ExprKind, Grammar, Name, Rule, RuleId};
use crate::regular::{Definition, Outcome, Pattern};
use crate::source::Span;
use fastrand::Rng;
use naur_runtime::TokenKind;

/// Patterns by priority, and pieces to build texts from. `skip:` marks a skip, `context:` a
/// token whose last byte is only context, and `first:` one of which all but the first is.
pub struct Sample {
    pub definitions: Vec<Definition>,
    pub lexer: Lexer,
    pub pieces: Vec<String>,
}

const AWKWARD: &[(&[&str], &str)] = &[
    (&[], "a|é"),
    (&["a", "a+b"], "a|aaaaaaaaaaaaaaaaaaaa|b|c"),
    (&["a|a+b", "skip:c|c+d"], "a|aaaaaaaaaaaaaaaaaaaa|b|c|cccccccccccccccccccc|d"),
    (&["a*b", "(cd)*e"], "a|b|cd|c|e"),
    (&["<", "<\\?", "<\\?php", "p", "skip: "], "<|?|p|h|<?ph| "),
    (&["not", "not +in", "skip: *"], "not| |in|i|                   "),
    (&["\\.", "\\.\\.\\.", "[0-9]+(\\.[0-9]+)?(e[+-]?[0-9]+)?"], ".|1|e|-|12345678901234567"),
    (&["a", "[b-y]", "é", "[^a-zé]"], "a|b|z|é|è|€|😀|\0"),
    (&["a", "[^a]"], "a|b|é|€|😀|\u{10FFFF}|\u{D7FF}|\u{E000}|\u{7FF}|\u{800}|\u{FFFF}|\u{10000}"),
    (&["'.'", "'[a-z]+", "skip:\\s+"], "'|a|é|😀| |\n|\u{A0}|\u{2003}"),
    (&["/", "\\*", "skip:(?s)/\\*.*?\\*/", "skip://.*"], "/|*|/*|*/|\n|é|a longer comment"),
    (&["x(a(ba)*|b(ab)*)c?", "y(a(ba)*b?|b(ab)*a?)c"], "x|y|a|b|ab|c"),
    (&["first:aab", "first:aa", "a", "b", "skip: "], "a|aa|b| "),
    (&["context:ab[ c]", "a", "b", "c", "skip: "], "a|b|ab|c| "),
    (&["[acegikmoqsuwy]+", "[bdfhjlnprtvxz]{2,3}"], "a|ce|b|df|y"),
    (
        &["a{70}", "b{1,70}c", "(de?){1,400}f"],
        "a|aaaaaaaaaaaaaaaaaaaaaaa|b|bbbbbbbbbbbbbbbbbbbbbb|c|de|ddddddddddddddddd|f",
    ),
    (
        &["true", "null", ",", r#""([^"\\\x00-\x1f]|\\["\\n]|\\u[0-9a-f]{4})*""#, "skip:[ \n]+"],
        "true|tru|null|,|\"|\\|\\u00e9|u|n|é| |\n|a string of some length",
    ),
    (
        &[
            "IN",
            "(?i-u)in",
            "(?i-u)select",
            "interval",
            "intervals",
            "current_timestamp",
            "für",
            "(?i-u)current_timezone",
            "a_",
            "a\\x7f",
            "i",
            "\\p{XID_Start}[\\p{XID_Continue}\\x7f]*",
            "skip:\\s+",
        ],
        "in|IN|i|N|SeLect|interval|s|current_time|CURRENT_TIME|stamp|zone|für|a|_|\x7f|変| | | | ",
    ),
];

pub(crate) fn empty_grammar() -> Grammar {
    Grammar::of_rules(vec![Rule::new(Name::new("s", Span::TOP), Vec::new())].into(), RuleId(0))
}

pub(crate) fn pattern(regex: &str) -> Result<Pattern, Diagnostic> {
    Pattern::from_expr(&Expr::new(ExprKind::Pattern(regex.into()), Span::TOP), &empty_grammar())
}

pub(crate) fn definitions(regexes: &[impl AsRef<str>]) -> Vec<Definition> {
    let definitions = regexes.iter().map(AsRef::as_ref).zip(1..).map(|(name, kind)| {
        let (outcome, regex) = match name.split_once(':') {
            Some(("skip", regex)) => (Outcome::Skip, regex),
            Some(("first", regex)) => (Outcome::FirstByte(TokenKind(kind)), regex),
            Some(("context", regex)) => (Outcome::TokenBeforeLastByte(TokenKind(kind)), regex),
            _ => (Outcome::Token(TokenKind(kind)), name),
        };
        Definition::new(name.into(), pattern(regex).unwrap(), outcome, Span::TOP)
    });
    definitions.collect()
}

/// The awkward sets, and then `random` more.
pub fn samples(random: usize) -> Vec<Sample> {
    let sample = |definitions: Vec<Definition>, pieces: &str| {
        let pieces = pieces.split('|').map(String::from).collect();
        Lexer::build(&definitions).map(|lexer| Sample { definitions, lexer, pieces })
    };
    let awkward = AWKWARD.iter().map(|(set, pieces)| sample(definitions(set), pieces).unwrap());
    let mut rng = Rng::with_seed(1);
    let attempts = std::iter::repeat_with(|| {
        let regexes = (0..rng.usize(1..6)).map(|index| {
            let role = if rng.u8(..5) == 0 { "skip:" } else { "" };
            format!("{role}{}", random_regex(&mut rng, 1 + index.min(2), &REPEATS))
        });
        sample(definitions(&regexes.collect::<Vec<_>>()), "a|b|c|d|é|😀|ab|aaaaaaaaaaaaaaaaaa")
    });
    awkward.chain(attempts.filter_map(Result::ok).take(random)).collect()
}

const REPEATS: [&str; 6] = ["*", "+", "+", "?", "{2}", "{1,3}"];
pub const LAZY_REPEATS: [&str; 9] = ["*", "+", "?", "{1,3}", "*?", "+?", "??", "{1,3}?", "{2,}?"];

pub(crate) fn random_regex(rng: &mut Rng, depth: usize, repeats: &[&str]) -> String {
    const ATOMS: [&str; 11] =
        ["a", "b", "c", "d", "ab", "é", "[ab]", "[^a]", "[^bé]", ".", "[c😀]"];
    let part = |rng: &mut Rng| random_regex(rng, depth - 1, repeats);
    match if depth == 0 { 0 } else { rng.u8(..6) } {
        0 => ATOMS[rng.usize(..ATOMS.len())].into(),
        1 => format!("({}|{})", part(rng), part(rng)),
        2 | 3 => format!("({}){}", part(rng), rng.choice(repeats).unwrap()),
        _ => part(rng) + &part(rng),
    }
}
