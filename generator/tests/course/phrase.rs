//! Grammars with longer left sides.

use crate::samples::{Words, all_words, concatenation, star};
use crate::support::seeds;
use fastrand::Rng;
use naur_generator::{Form, Grammar, Membership, Options, PhraseGrammar, PlainSymbol};

fn read(text: &str) -> PhraseGrammar {
    PhraseGrammar::from_bytes("g", text.into(), &Options::default())
        .unwrap_or_else(|error| panic!("{text}\n{error}"))
}

/// Productions over `S`, `A`, `a` and `b`.  None shortens a form.
fn random(rng: &mut Rng) -> Vec<(String, String)> {
    let mut side = |length| -> String {
        (0..rng.usize(length))
            .map(|_| rng.choice(['S', 'A', 'a', 'a', 'b', 'b']).unwrap())
            .collect()
    };
    let mut productions = vec![
        ("S".to_owned(), side(1..=3)),
        ("S".to_owned(), side(1..=2)),
        ("A".to_owned(), side(1..=2)),
    ];
    for _ in 0..4 {
        let left = side(1..=3);
        productions.push((left.clone(), side(left.len()..=4)));
    }
    productions
}

fn text_of(productions: &[(String, String)]) -> String {
    let line = |(left, right): &(String, String)| format!("{left} -> {right}\n");
    productions.iter().map(line).collect()
}

fn short_words(grammar: &PhraseGrammar) -> Words {
    grammar.words(4).unwrap().into_iter().collect()
}

/// Prints a grammar and reads it again, as the command would.
fn read_back(grammar: &PhraseGrammar) -> PhraseGrammar {
    let text = grammar.print(true).text;
    match Grammar::from_text("g", &text, &Options::default()) {
        Ok(grammar) => PhraseGrammar::from_context_free(&grammar).unwrap(),
        Err(error) => {
            assert!(error.has_longer_left_side(), "{error}");
            read(&text)
        }
    }
}

#[test]
fn kuroda_and_revesz_have_their_shapes_and_keep_the_language() {
    for (seed, mut rng) in seeds(60) {
        let text = text_of(&random(&mut rng));
        let grammar = read(&text);
        for form in [Form::Kuroda, Form::Revesz] {
            let result = grammar.normalize(form).unwrap();
            for [left, right] in result.productions() {
                let are_rules =
                    left.iter().chain(&right).all(|it| matches!(it, PlainSymbol::Rule(_)));
                let fits = match (&left[..], &right[..]) {
                    ([PlainSymbol::Rule(_)], [_]) => true,
                    ([_], [_, _]) => are_rules,
                    ([a, b], [c, d]) => are_rules && (form == Form::Kuroda || a == c || b == d),
                    _ => false,
                };
                assert!(fits, "seed {seed}: {left:?} -> {right:?}");
            }
            assert_eq!(result.fault(form), None);
            assert_eq!(
                short_words(&read_back(&result)),
                short_words(&grammar),
                "seed {seed}:\n{text}"
            );
        }
    }
    assert!(read("S -> AB\nAB -> BA").fault(Form::Revesz).is_some());
    let error = read("S -> AB\nAB -> a").normalize(Form::Kuroda).unwrap_err().to_string();
    assert!(error.contains("g:2:1") && error.contains("shortens"), "{error}");
}

#[test]
fn monotone_grammars_are_closed() {
    let short =
        |words: Words| -> Words { words.into_iter().filter(|word| word.len() <= 4).collect() };
    for (seed, mut rng) in seeds(60) {
        let [one, other] = [(); 2].map(|()| {
            let empty = if rng.bool() { "Z -> S | ε\n" } else { "Z -> S\n" };
            read(&format!("start: Z\n{empty}{}", text_of(&random(&mut rng))))
        });
        let [first, second] = [&one, &other].map(short_words);
        let results = [
            (one.union(&other), &first | &second),
            (one.concatenation(&other), concatenation(&first, &second)),
            (one.star(), star(&first)),
        ];
        for (result, words) in results {
            assert_eq!(
                short_words(&read_back(&result)),
                short(words),
                "seed {seed}:\n{}",
                result.print(false)
            );
        }
    }
}

#[test]
fn parts_of_type_0_never_meet() {
    // Two copies could make `c` of the `B` and `A` at their border, even with a vanished one between.
    let grammar = read("S -> AaB | ε | D\nBA -> c\nA -> ε\nB -> ε\nD -> b\nab -> d");
    assert_eq!(grammar.chomsky_type(), 0);
    let is_derived =
        |grammar: &PhraseGrammar, word| matches!(grammar.derive(word), Membership::Derived(_));
    for result in [grammar.star(), grammar.concatenation(&grammar)] {
        let result = read_back(&result);
        assert!(["", "a", "aa", "ab", "ba"].into_iter().all(|word| is_derived(&result, word)));
    }
    for word in ["aca", "d"] {
        assert_eq!(grammar.concatenation(&grammar).derive(word), Membership::NotDerived);
        assert!(!is_derived(&grammar.star(), word));
    }
}

#[test]
fn a_page_is_read_as_for_a_context_free_grammar() {
    let pages = [
        "G = ({S, B}, {a, b, c}, P, S)\nS -> abc | aSBc\ncB -> Bc\nbB -> bb",
        "G = ({T, B}, {a, b, c}, T, P), where\nP = {\n  cB → Bc,\n  T → abc | aTBc,\n  bB → bb\n}",
        "P = {S → abc, S → aSBc, cB → Bc, bB → bb}",
        "S → abc | aSBc, c B → B c, b B → b b",
        "Example 4.2\n\n(1) S → abc\n(2) S → aSBc\n(3) cB → Bc\n(4) bB → bb\n\nS ⇒ aSBc ⇒ aabcBc",
        "a) S -> abc / aSBc\nb) cB -> Bc\nc) bB -> bb",
        "- S -> abc\n- S -> aSBc\n- cB -> Bc\n- bB -> bb",
        "p1: S -> abc\n    | aSBc  // grows the word\np2: cB -> Bc\np3: bB -> bb",
        "\\begin{align*}\nS &\\to abc \\mid aSBc \\\\\ncB &\\to Bc \\\\\nbB &\\to bb\n\\end{align*}",
        "S ::= abc | aSBc\ncB ::= Bc\nbB ::= bb",
        "<start> -> a b c | a <start> <bee> c\nc <bee> -> <bee> c\nb <bee> -> b b",
        "V = {S, B1}\nS -> abc | aSB1c\ncB1 -> B1c\nbB1 -> bb\nB1B1 -> B1B1\nbB1c -> bbc\nc B1 -> B1 c",
        "S -> abc | aSB'c\ncB' -> B'c\nbB' -> bb\nB'B' -> B'B'",
        "S → abc | aSB'c\ncB' → B'c\nbB' → bb",
        "S → abc | aSX₁c\ncX₁ → X₁c\nbX₁ → bb",
        "S → abc | aSX1c\ncX1 → X1c\nbX1 → bb",
        "1) S → abc   3) cB → Bc\n2) S → aSBc  4) bB → bb",
        "The grammar is this.\n\n```\nS -> abc | aSBc\ncB -> Bc\nbB -> bb\n```\n",
    ];
    for page in pages {
        let error = Grammar::from_text("g", page, &Options::default()).expect_err(page);
        assert!(error.has_longer_left_side(), "{page}\n{error}");
        let words = read(page).words(6).unwrap();
        assert_eq!(
            Vec::from_iter(words.iter().map(|it| it.replace(' ', ""))),
            ["abc", "aabbcc"],
            "{page}"
        );
    }
    let declared = "G = ({S, A}, {a, b}, P, S)\nS → Ab | e\nA → b\nAb → ab";
    assert!(
        Grammar::from_text("g", declared, &Options::default()).unwrap_err().has_longer_left_side()
    );
    assert_eq!(read(declared).words(2).unwrap(), ["", "ab", "bb"]);
    assert_eq!(read("S -> DE\nDE -> ED\nD -> 0 | ... | 3\nE -> x").words(2).unwrap().len(), 8);
}

#[test]
fn membership_in_a_monotone_grammar_is_decided() {
    for (seed, mut rng) in seeds(100) {
        let productions = random(&mut rng);
        let steps = |form: &str| -> Vec<String> {
            let rewrite = |at: usize, (left, right): &(String, String)| {
                Some(format!("{}{right}{}", &form[..at], form[at..].strip_prefix(left)?))
            };
            (0..form.len())
                .flat_map(|at| {
                    productions.iter().filter_map(move |production| rewrite(at, production))
                })
                .collect()
        };
        let (mut forms, mut open) = (Words::new(), vec!["S".to_owned()]);
        while let Some(form) = open.pop() {
            if form.len() <= 4 && forms.insert(form.clone()) {
                open.extend(steps(&form));
            }
        }
        let text = text_of(&productions);
        let (grammar, words) =
            (read(&text), Vec::from_iter(all_words().take_while(|word| word.len() <= 4)));
        assert!(
            grammar.words(4).unwrap().iter().eq(words.iter().filter(|word| forms.contains(*word))),
            "seed {seed}:\n{text}"
        );
        for word in words {
            match grammar.derive(&word) {
                Membership::Derived(way) => assert!(
                    way[0] == "S"
                        && way.last() == Some(&word)
                        && way.windows(2).all(|pair| steps(&pair[0]).contains(&pair[1])),
                    "seed {seed}: {way:?}"
                ),
                other => assert!(
                    other == Membership::NotDerived && !forms.contains(&word),
                    "seed {seed}: {word}\n{text}"
                ),
            }
        }
    }
}

#[test]
fn an_unrestricted_grammar_is_searched() {
    let powers = read("S -> ACaB\nCa -> aaC\nCB -> DB | E\naD -> Da\nAD -> AC\naE -> Ea\nAE -> ε");
    assert_eq!(
        (powers.chomsky_type(), powers.shrinking_production().as_deref()),
        (0, Some("CB -> E"))
    );
    assert!(matches!(powers.derive("aaaaaaaa"), Membership::Derived(_)));
    assert_eq!(powers.derive("aaa"), Membership::NotDerived);
    assert_eq!(read("S -> AS | aaS | B\nAB -> ε\nA -> ε").derive("a"), Membership::Unknown);
}

#[test]
fn a_longer_left_side_is_never_taken_for_a_name() {
    for left in ["CB", "aB", "Bc", "aaBB", "C B", "0B", "B#", "a B c"] {
        let text = format!("S -> aSBC | c0#\n{left} -> BaCC");
        let error = Grammar::from_text("g", &text, &Options::default()).expect_err(left);
        assert!(error.to_string().contains("no parser can be compiled"), "{error}");
        assert_eq!(read(&text).chomsky_type(), 1);
    }
    let spaced = "S -> a S B c | a b c\ncB -> Bc\nbB -> bb";
    assert!(
        Grammar::from_text("g", spaced, &Options::default()).unwrap_err().has_longer_left_side()
    );
    assert_eq!(read(spaced).words(6).unwrap().len(), 2);
    for text in [
        "E -> E + a | a\nID -> x",
        "E -> EOpE | a\nOp -> +",
        "S -> IfStmt\nIfStmt -> iS | f",
        "S -> Num\nNum -> N\nN -> 0",
        "S -> T1x | T1\nT1 -> a\nT1x -> b",
        "S ::= A | (ID)\nID ::= x\nA ::= 1",
    ] {
        assert!(Grammar::from_text("g", text, &Options::default()).is_ok(), "{text}");
    }
}
