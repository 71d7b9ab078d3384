//! The grammar of the notation against its reader, and the formatter's promises.

use super::format;
use super::syntax::{GRAMMAR, parser};
use crate::{Grammar, Notation, Options};
use naur_compiler::source::Span;
use naur_frontend::notation::read_native;

/// Each construct at least once. A space stands between any two tokens outside Rust.
const SAMPLE: &str = r###"% use a::{b,c} ; % state &'s[u8;2] ; % type s , t : Map<&'i(u8,u8)> ;
% import "x.abnf" ; % ordered tokens , choices ; % contextual A , "b" ; % keywords A ; % leaf t ;
% start s t in main ; % left "+" "-" ; % precedence P ; % soft A "in" ; % split ">>" ;
% extern X "an x" : u8 , Y ; % recover s , t => {None} ; % recover u => broken ;
% skip r"\s+" ; % skip C in main , m ::= "#" => more ( ) , push ( m ) ; % skip in m ::= 'x' => pop ;
% token A "a name" in m ::= r#"["a]"#i + ! 'b' => type ( B ) , finish ; % token B ;
s "an s" ::= l : s "+" r : s % prec P => add => {f('}',"\"")} | "-"i s % assoc right => A::<u8,{1}>::b | ( ) ;
t < K , V > ::= list < K | V , "," > * ? 'a' ..= 'z' { 2 , } - “x” & ( $ | ε ) | token-in { 3 } ;"###;

/// What only the reader checks, because no production can.
const BEYOND_SYNTAX: [&str; 6] = [
    "valid escape",
    "a range needs",
    "smaller count",
    "cannot hold a field",
    "only a skip",
    "only a token",
];

#[test]
fn the_grammar_gives_the_verdicts_of_the_reader() {
    let tokens: Vec<_> = SAMPLE.split_whitespace().collect();
    let statements: Vec<_> = tokens.split_inclusive(|&token| token == ";").collect();
    assert!(read_native(SAMPLE, Span::TOP.file).is_ok());
    assert_eq!(parser().validate(SAMPLE), Ok(()));
    let mut accepted = 0;
    let mut disagreements = Vec::new();
    for seed in 0..3_000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut damaged = statements[rng.usize(..statements.len())].to_vec();
        let at = rng.usize(..damaged.len());
        let other = rng.bool().then(|| tokens[rng.usize(..tokens.len())]);
        damaged.splice(at..at + usize::from(other.is_none() || rng.bool()), other);
        let text = damaged.join(" ");
        let is_valid = parser().validate(&text).is_ok();
        let agrees = match read_native(&text, Span::TOP.file) {
            Ok(_) => is_valid,
            Err(errors) => {
                !is_valid || BEYOND_SYNTAX.iter().any(|it| errors[0].message.contains(it))
            }
        };
        disagreements.extend((!agrees).then_some(text));
        accepted += usize::from(is_valid);
    }
    assert!(disagreements.is_empty(), "{disagreements:#?}");
    assert!(accepted > 200, "{accepted}");
}

#[test]
fn formatting_keeps_tokens_and_comments_and_settles_at_once() {
    let gaps = [
        " ",
        " ",
        " ",
        "  ",
        "\n",
        "\n\n\n\t",
        " // a ; b\n",
        "\n/// doc\n",
        "/* a /* b */\n c */",
        " /**/ ",
    ];
    for seed in 0..60 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let sample = SAMPLE.replace("\"an ", "\"an_").replace("\"a ", "\"a_");
        let text: String =
            sample.split_whitespace().flat_map(|it| [gaps[rng.usize(..gaps.len())], it]).collect();
        let once = format("g", &text).unwrap();
        assert_eq!(format("g", &once).unwrap(), once, "seed {seed}");
        assert!(
            once.chars()
                .filter(|it| !it.is_whitespace())
                .eq(text.chars().filter(|it| !it.is_whitespace()))
        );
        assert_eq!(parser().parse(&once).unwrap().sexpr(), parser().parse(&text).unwrap().sexpr());
    }
}

#[test]
fn a_formatted_grammar_means_the_same() {
    let meaning = |text: &str| {
        Grammar::from_text("g.naur", text, &Options::default())
            .unwrap()
            .convert(Notation::Naur)
            .unwrap()
            .text
    };
    let crowded = GRAMMAR.replace(" | ", "|").replace(" ::= ", "::=").replace("\n    ", "\n");
    assert_eq!(meaning(&format("g", &crowded).unwrap()), meaning(GRAMMAR));
}

#[test]
fn the_layout() {
    let text = "\n\n%skip \" \" ;%left '+' ;// why\n\n\n\n/// A sum.\n  sum::=l : sum '+' n=>{ a  +\n b }\n// or\n|( 'x'\n|'y' ) { 1, 2 }=>few\n|! n\n;";
    let wanted = "%skip \" \";\n%left '+'; // why\n\n/// A sum.\nsum ::= l:sum '+' n => { a  +\n b }\n      // or\n      | ('x'\n        | 'y'){1,2} => few\n      | !n;\n";
    assert_eq!(format("g", text).unwrap(), wanted);
    assert_eq!(format("g", " \n").unwrap(), "");
    assert!(format("g", "s ::= (a;").unwrap_err().to_string().contains("g:1:7"));
}
