//! The regular and linear forms, one-turn automata, preimages and the other methods.

use crate::samples::{self, Words, all_words};
use crate::support::seeds;
use crate::{read, words};
use fastrand::Rng;
use naur_generator::{Construction, Form, Grammar, Method, PlainSymbol};

/// A linear grammar, and its words by brute force.
fn linear(rng: &mut Rng) -> (String, Words) {
    let word =
        |rng: &mut Rng| -> String { (0..rng.usize(..3)).map(|_| rng.char('a'..='c')).collect() };
    let productions = (0..7).map(|at| {
        let rule = rng.choice(["S", "A", "B", ""]).unwrap();
        (["S", "A", "B"][at % 3], format!("{}{rule}{}", word(rng), word(rng)))
    });
    let productions: Vec<_> = productions.collect();
    let mut forms = Words::new();
    let mut open = vec!["S".to_owned()];
    while let Some(form) = open.pop() {
        if form.len() <= samples::MAX_LENGTH + 1 && forms.insert(form.clone()) {
            open.extend(productions.iter().map(|(rule, body)| form.replace(rule, body)));
        }
    }
    let line = |(rule, body): &(_, String)| {
        format!("{rule} -> {}\n", if body.is_empty() { "ε" } else { body })
    };
    (productions.iter().map(line).collect(), all_words().filter(|it| forms.contains(it)).collect())
}

fn assert_form(grammar: &Grammar, form: Form, wanted: &Words) {
    let normalized = grammar.normalize(form).unwrap();
    let start = PlainSymbol::Rule(normalized.start());
    let start_recurs = normalized.productions().any(|(_, body)| body.contains(&start));
    for (rule, body) in normalized.productions() {
        let shape: String =
            body.iter().map(|it| if let PlainSymbol::Rule(_) = it { 'N' } else { 't' }).collect();
        let fits = match shape.as_str() {
            "" => rule == normalized.start() && !start_recurs,
            "Nt" => form == Form::Linear,
            shape => matches!(shape, "t" | "tN"),
        };
        assert!(fits, "{rule} -> {body:?}");
    }
    let text = normalized.print(true).unwrap().text;
    let result = read("", &text);
    assert_eq!(&words(&result), wanted, "{text}");
    assert!(
        normalized.productions().count() == 0 || result.normal_forms().contains(&form),
        "{text}"
    );
}

#[test]
fn a_linear_grammar_has_its_form_and_a_one_turn_automaton() {
    for (seed, mut rng) in seeds(60) {
        let (text, wanted) = linear(&mut rng);
        let grammar = read("", &text);
        assert_form(&grammar, Form::Linear, &wanted);
        let pda = read("g.pda", &grammar.construct(Construction::OneTurnPda, true).unwrap().text);
        assert_eq!(words(&pda), wanted, "seed {seed}\n{text}");
        assert_eq!(pda.automaton().unwrap().second_turn, None);
    }
    let error = read("", "S -> SS | aSb | ε").normalize(Form::Linear).unwrap_err().to_string();
    assert!(error.contains("S -> S S is not linear"), "{error}");
}

#[test]
fn a_second_turn_is_named() {
    let turn = |moves: &str| {
        read("g.pda", &format!("start: p\nstack: Z\n{moves}")).automaton().unwrap().second_turn
    };
    let once = "δ(p, a, ε) = (p, X)\nδ(p, c, ε) = (q, ε)\nδ(q, b, X) = (q, ε)";
    assert_eq!(turn(once), None);
    assert!(
        turn(&format!("{once}\nδ(q, a, X) = (q, XX)")).unwrap().contains("line 6 can lengthen")
    );
    assert!(turn(&format!("{once}\nδ(q, c, ε) = (p, ε)")).unwrap().contains("before any turn"));
}

#[test]
fn a_regular_language_has_the_regular_form() {
    for (_, mut rng) in seeds(60) {
        let sample = samples::regular(&mut rng);
        assert_form(&sample.grammar(), Form::Regular, &sample.words);
    }
    assert_form(&read("", "S -> Sab | c"), Form::Regular, &words(&read("", "c(ab)*")));
}

#[test]
fn a_grammar_is_in_the_forms_that_it_was_brought_to() {
    let grammar = read("", "S -> SaS | aA | aB | A\nA -> B | ε\nB -> b\nC -> c");
    assert_eq!(grammar.normal_forms(), []);
    let names = "reduced non-recursive-start epsilon-free unit-free productive no-left-recursion left-factored cnf gnf kuroda revesz";
    for form in names.split(' ').map(|name| name.parse().unwrap()) {
        let text = grammar.normalize(form).unwrap().print(false).unwrap().text;
        assert_eq!(read("", &text).fault(form), None, "{form}\n{text}");
    }
    let classes = read("", "S -> aS | b\nA -> AA").classify().unwrap();
    assert_eq!((classes.chomsky_type(), classes.chomsky_type_as_written()), (3, 2));
}

#[test]
fn a_preimage_has_the_words_whose_image_is_in_the_language() {
    for (seed, mut rng) in seeds(40) {
        let sample = samples::any(&mut rng);
        let images = ["a", "b", "c"]
            .map(|letter| (letter, rng.choice(["", "a", "b", "c", "ab", "aa"]).unwrap()));
        let result = sample.grammar().inverse_homomorphism(&images).unwrap();
        let found = words(&read("", &result.convert(result.notation()).unwrap().text));
        for word in all_words() {
            let image: String =
                word.bytes().map(|letter| images[usize::from(letter - b'a')].1).collect();
            if image.len() <= samples::MAX_LENGTH {
                assert_eq!(
                    found.contains(&word),
                    sample.words.contains(&image),
                    "seed {seed}: {word}"
                );
            }
        }
    }
}

#[test]
fn every_method_keeps_the_language() {
    for (seed, mut rng) in seeds(60) {
        let sample = samples::regular(&mut rng);
        let grammar = sample.grammar();
        let by = |construction, method| {
            grammar.construct_by(construction, method, true).map(|it| it.text)
        };
        let mut results = vec![
            ("g.fa", by(Construction::MinimalDfa, Method::Table).unwrap()),
            ("g.fa", grammar.construct(Construction::MyhillNerode, false).unwrap().text),
        ];
        match by(Construction::Nfa, Method::Splitting) {
            Ok(text) => results.push(("g.fa", text)),
            Err(_) => results.push(("g.regex", by(Construction::Regex, Method::Kleene).unwrap())),
        }
        for (file, text) in results {
            assert_eq!(words(&read(file, &text)), sample.words, "seed {seed}\n{text}");
        }
    }
}

#[test]
fn each_suffix_tells_its_two_classes_apart() {
    for (seed, mut rng) in seeds(60) {
        let grammar = samples::regular(&mut rng).grammar();
        let text = grammar.construct(Construction::MyhillNerode, false).unwrap().text;
        let parser = grammar.compile().unwrap();
        let word = |cell: &str| cell.trim_matches(['[', ']', ',', 'ε']).to_owned();
        let classes: Vec<_> = text
            .lines()
            .next()
            .unwrap()
            .split(' ')
            .filter(|it| it.starts_with('['))
            .map(word)
            .collect();
        assert_eq!(Some(classes.len()), grammar.minimal_dfa_states());
        let rows = text
            .lines()
            .filter_map(|line| line.strip_prefix("//   "))
            .filter(|row| row.starts_with('['));
        let mut pairs = 0;
        for cells in rows
            .map(|row| Vec::from_iter(row.split_whitespace().map(word)))
            .filter(|_| classes.len() <= 16)
        {
            for (other, suffix) in classes.iter().zip(&cells[1..]) {
                let [one, other] =
                    [&cells[0], other].map(|it| parser.validate(&format!("{it}{suffix}")).is_ok());
                assert_ne!(one, other, "seed {seed}\n{text}");
                pairs += 1;
            }
        }
        assert!(classes.len() > 16 || 2 * pairs == classes.len() * (classes.len() - 1), "{text}");
    }
}

#[test]
fn a_minimal_dfa_may_have_its_trap_or_not() {
    let fault = |moves: &str| {
        read("g.fa", &format!("start: p\nfinal: p\nδ(p, a) = p\n{moves}")).why_no_minimal_dfa()
    };
    assert_eq!([fault(""), fault("δ(p, b) = t\nδ(t, a) = δ(t, b) = t")], [None, None]);
    for moves in ["δ(p, b) = t\nδ(t, a) = u", "δ(u, a) = p", "δ(p, ε) = p"] {
        assert!(fault(moves).is_some(), "{moves}");
    }
}
