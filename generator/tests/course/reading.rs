//! The ways in which people write expressions and automata, and their mistakes.

use crate::support::coverage::Coverage;
use crate::support::seeds;
use crate::{read, samples};
use naur_generator::{Comparison, Construction, Grammar, Options, Picture, Search};

pub fn assert_same(file: &str, texts: &[&str]) {
    for text in texts {
        let comparison = read(file, texts[0]).compare(&read(file, text), Search::up_to(6)).unwrap();
        assert!(
            matches!(comparison, Comparison::Equal | Comparison::EqualUpTo(6)),
            "{text}\n{comparison:?}"
        );
    }
}

#[test]
fn expressions() {
    assert_same(
        "g.regex",
        &[
            "(a+b)*aa(ε+b)",
            "(a|b)∗·a²·b?",
            "R = (a ∪ b)^{*} a^2 (λ + b + ∅) // ends",
            "// two\n(a+b)^*\n  aa(Λ+b)",
            "('a'..'b')*\"aa\"(∅*+b)",
        ],
    );
}

#[test]
fn finite_automata() {
    assert_same(
        "",
        &[
            "(a+b)*a",
            "start: p\nfinal: q\nδ(p, a) = {p, q}\nδ(p, b) = p",
            "Q = {p, q}\nΣ = {a, b}\nInitial state: p\nF = {q}\ndelta(p,a) = q\ndelta(p,a..b) = p // both\ndelta(q, a) = ∅",
            "     a      b\n-> p {p, q} p\n * q -      ∅",
            "| δ | a | b | ε |\n|---|---|---|---|\n| →p | p, r | p | |\n| r | | | q |\n| *q | | | |",
            "    | a b\n----+----\n→ p | q p\n* q | q p",
            "start: {0}\nfinal: {0,1}\nδ({0}, a) = {0, 1}\nδ({0}, b) = {0}\nδ({0,1}, a) = {0,1}\nδ({0,1}, b) = {0}",
            "        a     b\n->{0}   {0,1} {0}\n*{0,1}  {1,0} {0}",
            "    a  b\n->p *q ->p\n*q  *q p",
        ],
    );
}

#[test]
fn pushdown_automata() {
    assert_same(
        "",
        &[
            "S -> (S)S | ε",
            "start: q\nstack: Z0\nδ(q, (, Z0) = {(q, (Z0)}\nδ(q, (, () = {(q, (()}\nδ(q, ), () = {(q, ε)}\nδ(q, ε, Z0) = {(q, ε)}",
            "start: s\nfinal: f\nδ(s, ε, ε) = (q, $)\nδ(q, \"(\", ε) = (q, x)\nδ(q, \")\", x) = (q, ε)\nδ(q, ε, $) = (f, ε)",
            "start: 0\nstack: $\nfinal: 1\n<0, (, $, <push(Y), pop, push(X)>, 0>\n<0, (, X, push(X), 0>\n<0, ), X, pop, 0>\n<0, Λ, $, nop, 1>",
        ],
    );
}

#[test]
fn mistakes_name_their_place_and_cause() {
    let cases = [
        ("g.regex", "a(b+)", "1:4", "`+` is union here"),
        ("g.regex", "a(b", "1:2", "never closed"),
        ("g.regex", "ab)", "1:3", "closes nothing"),
        ("g.regex", "Σ*a", "1:1", "spelled out"),
        ("g.regex", "a^n", "1:2", "exponent"),
        ("g.regex", &"(".repeat(100_000), "1:201", "nested past the limit"),
        ("g.fa", "final: q\nδ(p, a) = q", "1:1", "no start state"),
        ("g.fa", "start: p\nδ(p, a) = q", "1:1", "no final state"),
        ("g.fa", "start: p\nfinal: q\nδ(p, a = q", "3:1", "no line of a finite automaton"),
        ("g.fa", "start: p\nfinal: q\nδ(p, a b) = q", "3:6", "not a letter"),
        ("g.fa", "   a b\n->*p p", "2:4", "1 cells for 2 letters"),
        ("g.fa", "start: p\nfinal: q\nδ(p, a) = q # done", "3:13", "a comment begins with `//`"),
        ("g.fa", "start: p\nfinal: q\nδ(p, 0-9) = q", "3:6", "a range such as `a..z`"),
        ("g.fa", "   a a\n->*p p p", "1:6", "two columns"),
        ("g.fa", "   a\n->*p p\n   p p", "3:4", "two rows"),
        (
            "g.pda",
            "start: p\nstack: Z\nδ(p, a, Z) = q",
            "3:14",
            "pairs of a state and a stack word",
        ),
        ("g.pda", "start: p\nstack: Z\n(p, a, Z, psuh(X), p)", "3:11", "no stack operation"),
        ("g.jff", "<?xml version=\"1.0\"?><structure/>", "1:1", "only the `naur` command"),
    ];
    for (file, text, place, cause) in cases {
        let error = Grammar::from_text(file, text, &Options::default()).unwrap_err().to_string();
        assert!(error.contains(&format!("{file}:{place}")) && error.contains(cause), "{error}");
    }
    let warnings = read("", "start: p\nstack: Z\nfinal: qq\nδ(p, a, Y) = (q, Z)").warnings();
    assert_eq!(
        Vec::from_iter(warnings.iter().map(|warning| warning.message())),
        ["no move leads to the state `qq`", "this move pops `Y`, which is never on the stack"]
    );
}

#[test]
fn a_doubtful_reading_gets_one_warning() {
    let (finite, pushdown) = ("start: p\nfinal: q\n", "start: p\nfinal: p\n");
    let cases = [
        ("g.regex", "(0|1)+0".to_owned(), "read `+` as union"),
        ("g.regex", "[ab]*a".to_owned(), "read `[` as a letter"),
        ("g.regex", "a{2}b{2}".to_owned(), "read `{` as a letter"),
        ("g.regex", "(a U b)*U".to_owned(), "read `U` as a letter"),
        ("g.regex", "(a+eps)b".to_owned(), "read `eps` as letters"),
        ("g.regex", "a^10".to_owned(), "not as a part of the exponent"),
        ("g.regex", "ab\nba".to_owned(), "a part of the expression above"),
        ("g.fa", format!("{finite}states: p q\nδ(p, a) = {{q, r}}"), "`r` is not among the states"),
        ("g.fa", format!("{finite}alphabet: a b\nδ(p, c) = q"), "not in the alphabet"),
        ("g.fa", format!("{finite}δ(p, Σ) = q"), "`Σ` as one letter"),
        ("g.pda", format!("{pushdown}δ(p, a, Z) = (p, ZZ)"), "the stack begins empty"),
        (
            "g.pda",
            format!("{pushdown}stack: Z\nδ(p, a, Z) = (p, pop)"),
            "pushes `p`, which no move pops",
        ),
        ("g", "S -> aSb | ab\nab -> ba".to_owned(), "read `ab` as the name of one rule"),
    ];
    for (file, text, message) in cases {
        let warnings = read(file, &text).warnings();
        assert!(
            matches!(&warnings[..], [only] if only.message().contains(message)),
            "{text}\n{warnings:?}"
        );
    }
    for text in ["(ε+-)(0+1)*\".\"", "(a|b)*\n  steps", "a +\nb^{1}0"] {
        assert!(read("g.regex", text).warnings().is_empty(), "{text}");
    }
}

#[test]
fn damaged_text_gets_an_answer() {
    let mut refused = Coverage::new("damaged automata that are refused", 0.75);
    let pieces: Vec<_> = "\n \" ' ( ) [ ] { } < > | * + ^ ^{ -> , .. : = é ε ∅ // \\ ² 99 start: stack: final: push( \t".split(' ').collect();
    for (seed, mut rng) in seeds(300) {
        let sample = [samples::regular, samples::pushdown][rng.usize(..2)](&mut rng);
        let fixed = [
            ("g.fa", "  a b\n->*p q p\n  q {p,q} -"),
            ("g.pda", "start: 0\nstack: $\n(0, a, $, <pop, push(X)>, 0)"),
            ("g", "S -> aSBC | ε\nCB -> BC\naB -> \"a\"b"),
        ];
        let (file, text) =
            fixed.get(rng.usize(..8)).copied().unwrap_or((sample.file, &sample.text));
        let mut text: Vec<String> = text.chars().map(String::from).collect();
        for _ in 0..5 {
            let (at, piece) = (rng.usize(..text.len()), pieces[rng.usize(..pieces.len())]);
            text[at] = [String::new(), " ".to_owned(), piece.to_owned(), text[at].clone() + piece]
                [rng.usize(..4)]
            .clone();
            let (text, file) = (text.concat(), if rng.bool() { file } else { "g" });
            let outcome = std::panic::catch_unwind(|| {
                _ = naur_generator::PhraseGrammar::from_bytes(
                    file,
                    text.clone().into(),
                    &Options::default(),
                );
                let grammar = Grammar::from_text(file, &text, &Options::default())
                    .map_err(|error| error.to_string())?;
                _ = (
                    grammar.automaton(),
                    grammar.construct(Construction::MinimalDfa, true),
                    Picture::of_automaton(&grammar),
                );
                grammar
                    .compile()
                    .map(|parser| parser.trace("ab"))
                    .map_err(|error| error.to_string())
            });
            refused.record(seed, outcome.unwrap_or_else(|_| panic!("{file}:\n{text}")).is_err());
        }
    }
    refused.assert_floor();
}
