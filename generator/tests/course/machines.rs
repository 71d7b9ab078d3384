//! Turing machines, Markov algorithms and rewriting systems.

use crate::support::coverage::Coverage;
use crate::support::seeds;
use naur_generator::{Ending, Machine, MachineKind, Membership, Options, Picture};
use std::collections::{BTreeMap, BTreeSet};

#[track_caller]
pub fn read(text: &str, kind: MachineKind) -> Machine {
    Machine::from_bytes("m", text.into(), kind, &Options::default())
        .unwrap_or_else(|it| panic!("{text}\n{it}"))
}

#[track_caller]
pub fn output(machine: &Machine, text: &str) -> String {
    match machine.run(text).unwrap().ending {
        Ending::Output(output) => output,
        other => panic!("{text}: {other:?}"),
    }
}

pub const ADD_ONE: &str = "start: p\nfinal: f\nδ(p, 0) = (p, 0, R)\nδ(p, 1) = (p, 1, R)\n\
    δ(p, #) = (q, #, L)\nδ(q, 1) = (q, 0, L)\nδ(q, 0) = (f, 1, S)\nδ(q, #) = (f, 1, S)";

#[test]
fn a_turing_machine_in_each_spelling() {
    let spellings = [
        ADD_ONE,
        "M = ({p, q, f}, {0, 1}, {0, 1, B}, δ, p, B, {f})\n1. δ(p, 0) = (p, 0, R), δ(p, 1) = (p, 1, R),\n\
         2. δ(p, B) = (q, B, L)\n3. δ(q, 1) = (q, 0, L)\n4. δ(q, 0) = δ(q, B) = (f, 1, N).",
        "M = ({p, q, f}, {0, 1}, {0, 1, B}, δ, p, B, {f})\n   0  1  B\np  (p,0,R)  (p,1,R)  (q,B,L)\nq  (f,1,S)  (q,0,L)  (f,1,-)\nf  −  −  −",
        "M = ({p, q, f, r}, {0, 1}, {0, 1, ⊔}, δ, p, f, r)\nδ(p, 0) = [p, 0, R], δ(p, 1) = [p, 1, R], δ(p, ⊔) = [q, ⊔, L]\nδ(q, 1) = [q, 0, L]\n(q, 0, f, 1, S), (q, ⊔, f, 1, S)",
        "blank: □\n     0          1          □\n->p  (p, 0, R)  (p, 1, R)  (q, □, L)\n  q  (f, 1, S)  (q, 0, L)  (f, 1, S)\n *f  -  -  -",
    ];
    for text in spellings {
        assert_eq!(Machine::kind_by_contents(text.as_bytes()), Some(MachineKind::Turing), "{text}");
        let machine = read(text, MachineKind::Turing);
        assert!(machine.warnings().is_empty(), "{text}");
        for machine in [read(&machine.print().text, MachineKind::Turing), machine] {
            assert_eq!(["11", "1010", ""].map(|text| output(&machine, text)), ["100", "1011", "1"]);
            assert_eq!(machine.run("11").unwrap().steps, 6);
            assert!(machine.summary().unboundedness.unwrap().contains("= (f, 1, S)"));
        }
    }
}

#[test]
fn several_tapes_and_brackets_as_symbols() {
    let spellings = [
        "δ(p, (a, #)) = (p, (#, x), (R, R))\nδ(p, (#, #)) = (q, (#, #), (S, L))\nδ(q, (#, x)) = (q, (b, #), (R, L))\nδ(q, (#, #)) = (f, (#, #), (S, S))",
        "δ(p, a, #) = (p, #, x, R, R)\nδ(p, #, #) = (q, #, #, S, L)\nδ(q, #, x) = (q, b, #, R, L)\nδ(q, #, #) = (f, #, #, S, S)",
        "δ(p, a, #) = (p, (#, R), (x, R))\nδ(p, #, #) = (q, (#, S), (#, L))\nδ(q, #, x) = (q, (b, R), (#, L))\nδ(q, #, #) = (f, (#, S), (#, S))",
    ];
    for moves in spellings {
        let text = format!("start: p\nfinal: f\n{moves}");
        assert_eq!(Machine::kind_by_contents(text.as_bytes()), Some(MachineKind::Turing), "{text}");
        assert_eq!(output(&read(&text, MachineKind::Turing), "aaa"), "bbb");
    }
    let swap = "start: p\nfinal: f\nδ(p, () = (p, ), R)\nδ(p, )) = (p, (, R)\nδ(p, ,) = (p, ,, R)\nδ(p, #) = (f, #, S)";
    assert_eq!(output(&read(swap, MachineKind::Turing), "((,)"), ")),(");
}

/// From, read, to, write, and how far the head moves.
type Move = (usize, char, usize, char, i32);

/// The outputs of all runs that accept within some steps, and whether every run has been seen.
fn by_brute_force(moves: &[Move], word: &str, steps: usize) -> (BTreeSet<String>, bool) {
    let tape: BTreeMap<i32, char> = (0..).zip(word.chars()).collect();
    let mut now = BTreeSet::from([(0, 0, tape)]);
    let mut seen = now.clone();
    let mut outputs = BTreeSet::new();
    for _ in 0..steps {
        for (state, head, tape) in std::mem::take(&mut now) {
            if state == 3 {
                let ends = tape.keys().next().zip(tape.keys().next_back());
                let cells = ends.into_iter().flat_map(|(&first, &last)| first..=last);
                outputs.insert(cells.map(|at| tape.get(&at).unwrap_or(&'#')).collect());
            }
            let read = tape.get(&head).copied().unwrap_or('#');
            for &(_, _, to, write, way) in moves.iter().filter(|it| (it.0, it.1) == (state, read)) {
                let mut tape = tape.clone();
                _ = if write == '#' { tape.remove(&head) } else { tape.insert(head, write) };
                now.extend(Some((to, head + way, tape)).filter(|next| seen.insert(next.clone())));
            }
        }
    }
    (outputs, now.is_empty())
}

#[test]
fn a_linear_bounded_automaton_is_decided() {
    let mut accepted = Coverage::new("runs that accept", 0.1);
    let mut endless = Coverage::new("words with runs that do not end", 0.03);
    for (seed, mut rng) in seeds(200) {
        let moves = std::iter::repeat_with(|| {
            let read = rng.choice(['a', 'b', '#']).unwrap();
            let write = if read == '#' { '#' } else { rng.choice(['a', 'b', '#']).unwrap() };
            (rng.usize(..3), read, rng.usize(..4), write, rng.i32(-1..=1))
        });
        let moves: Vec<Move> = moves.take(3 + seed as usize % 8).collect();
        let lines = moves.iter().map(|(from, read, to, write, way)| {
            format!(
                "δ(q{from}, {read}) = (q{to}, {write}, {})\n",
                ["L", "S", "R"][(way + 1) as usize]
            )
        });
        let text = format!("start: q0\nfinal: q3\n{}", lines.collect::<String>());
        let machine = read(&text, MachineKind::Turing);
        assert_eq!(machine.summary().unboundedness, None);
        for word in ["", "a", "ab", "bba"] {
            let (outputs, is_complete) = by_brute_force(&moves, word, 60);
            accepted.record(seed, !outputs.is_empty());
            endless.record(seed, !is_complete);
            match machine.run(word).unwrap().ending {
                Ending::Output(output) => {
                    assert!(outputs.contains(&output), "seed {seed}: {word}\n{text}")
                }
                Ending::Rejected(_) => assert!(outputs.is_empty(), "seed {seed}: {word}\n{text}"),
                other => panic!("seed {seed}: {other:?}"),
            }
        }
    }
    accepted.assert_floor();
    endless.assert_floor();
}

#[test]
fn a_run_without_an_end_is_unknown() {
    let guesses = read("start: p\nfinal: f\nδ(p, #) = {(p, a, R), (p, b, R)}", MachineKind::Turing);
    assert!(matches!(guesses.run("").unwrap().ending, Ending::Unknown(_)));
    let grows = read("a -> aa", MachineKind::Markov).trace("a").unwrap();
    assert!(matches!(grows.ending, Ending::Unknown(_)) && grows.trace.len() == 1_002);
    let swaps = read("ab -> ba\nba -> ab", MachineKind::Markov);
    assert!(matches!(swaps.run("ab").unwrap().ending, Ending::Rejected(_)));
}

#[test]
fn a_markov_algorithm_takes_the_first_rule_at_the_leftmost_place() {
    let add = read("1. x+ -> +x,\n2. ++ -> +,\n3. + →· λ", MachineKind::Markov);
    assert_eq!(add.trace("xx+x").unwrap().trace, ["  xx+x", "⇒ x+xx", "⇒ +xxx", "⇒ xxx"]);
    let unary = "|0 -> 0||\n1 -> 0|\n0 ->";
    assert_eq!(output(&read(unary, MachineKind::Markov), "101"), "|||||");
    let append = read("*a -> a*\n*b -> b*\n* ->. \"a b\"\nε -> *", MachineKind::Markov);
    assert_eq!(output(&read(&append.print().text, MachineKind::Markov), "ba"), "baa b");
    assert!(
        read("a -> b\nab -> c", MachineKind::Markov).warnings()[0]
            .message()
            .contains("never applied")
    );
}

#[test]
fn the_marks_around_rules_are_no_letters() {
    let cases = [
        ("a --> b", "bb", 0),
        ("'a' -> 'b'", "bb", 0),
        ("a →⋅ b\nb → c", "bb", 0),
        ("a ↦ b\nb → c", "bb", 1),
        ("a -> b\nb -> c.", "cc", 1),
        ("a -> b (1)\nb -> c (2)", "cc", 0),
        ("1 a → b\n2 b → c", "cc", 0),
        ("R = {a -> b, b -> c}", "cc", 0),
        ("a -> b  # first", "b#firstb", 1),
        ("a -> e", "eb", 1),
    ];
    for (text, wanted, warnings) in cases {
        let machine = read(text, MachineKind::Markov);
        assert_eq!(
            (output(&machine, "ab").as_str(), machine.warnings().len()),
            (wanted, warnings),
            "{text}"
        );
    }
    let thue = read("ab <-> ba", MachineKind::Rewriting);
    assert!(matches!(thue.derive("ba", "ab").unwrap(), Membership::Derived(_)));
}

#[test]
fn a_rewriting_system_is_searched() {
    let swap = read("ab -> ba", MachineKind::Rewriting);
    assert_eq!(
        swap.derive("aab", "baa").unwrap(),
        Membership::Derived(["aab", "aba", "baa"].map(String::from).to_vec())
    );
    assert_eq!(swap.derive("baa", "aab").unwrap(), Membership::NotDerived);
    let erase = read("a -> ε\nε -> bb", MachineKind::Rewriting);
    for (from, to) in [("a", ""), ("", "bb"), ("ab", "bbb"), ("aa", "a")] {
        assert!(matches!(erase.derive(from, to).unwrap(), Membership::Derived(_)), "{from} {to}");
    }
}

#[test]
fn mistakes_name_their_place_and_cause() {
    use MachineKind::{Markov, Mealy, Moore, Turing};
    let cases = [
        (Turing, "start: p\nδ(p, a) = (q, R, b)", "2:18", "`b` is no direction"),
        (Turing, "start: p\nδ(p, a) = (q, b)", "2:11", "a state, a symbol and a direction"),
        (
            Turing,
            "start: p\nδ(p, a) = (q, b, R)\nδ(q, a, b) = (q, a, b, R, R)",
            "3:1",
            "reads 2 symbols",
        ),
        (Turing, "δ(p, a) = (q, b, R)", "1:1", "no start state"),
        (Turing, "start: p\nδ(p, ε) = (q, b, R)", "2:6", "no symbol"),
        (Turing, "start: p\nwhat\nδ(p, a) = (q, b, R)", "2:1", "no line of a Turing machine"),
        (Mealy, "start: p\nδ(p, a) = (q, 0)", "2:1", "no move δ(q, a)"),
        (Mealy, "start: p\nδ(p, a) = (p, 0)\nδ(p, a) = (p, 1)", "3:1", "contradicts"),
        (Mealy, "start: p\nδ(p, a) = p", "2:1", "no output"),
        (
            Moore,
            "start: p\nδ(p, a) = q\nδ(q, a) = q\nout(p) = 0",
            "2:1",
            "`q`, which has no output",
        ),
        (Markov, "a -> b\nc", "2:1", "no arrow"),
        (Markov, "a -> b -> c", "1:1", "second arrow"),
    ];
    for (kind, text, place, cause) in cases {
        let error = Machine::from_bytes("m", text.into(), kind, &Options::default())
            .unwrap_err()
            .to_string();
        assert!(error.contains(&format!("m:{place}")) && error.contains(cause), "{error}");
    }
    let warnings = read("start: p\nfinal: f\nδ(p, B) = (f, B, S)", Turing).warnings();
    assert!(warnings[0].message().contains("`B` is an ordinary symbol"));
}

#[test]
fn damaged_text_gets_an_answer() {
    use MachineKind::{Markov, Mealy, Moore, Turing};
    let samples = [
        (
            Turing,
            "M = ({p, f}, {a}, {a, B}, δ, p, B, {f})\nδ(p, a) = (p, B, R), δ(p, B) = {(f, B, S)}",
        ),
        (Turing, "start: p\nfinal: f\n1. δ(p, (a, #)) = (f, (a, a), (R, L))"),
        (Mealy, "   a    b\n->p  p/0  (q, 1)\n  q  p/1  q/1"),
        (
            Moore,
            "\\begin{array}{c|c}\n& \\to p & q \\\\\na & q & p \\\\\nout & 0 & 1\n\\end{array}",
        ),
        (Markov, "1. ab ->. \"c\",\n2. c → ε"),
    ];
    let pieces: Vec<_> = "\n|\"|'|(|)|{|}|[|,|=|/|é|ε|∅|$|&|\\|_{|->|*|:|.| and |δ(|⟨"
        .split('|')
        .chain(["|", ""])
        .collect();
    let mut refused = Coverage::new("damaged machines that are refused", 0.5);
    for (seed, mut rng) in seeds(1_500) {
        let (kind, text) = samples[rng.usize(..samples.len())];
        let mut text: Vec<_> = text.split_inclusive(|_| true).collect();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..text.len());
            text.splice(
                at..text.len().min(at + rng.usize(..3)),
                [pieces[rng.usize(..pieces.len())]],
            );
        }
        let text = text.concat();
        let outcome = std::panic::catch_unwind(|| {
            _ = Machine::kind_by_contents(text.as_bytes());
            _ = naur_generator::Grammar::from_text("g", &text, &Options::default());
            _ = naur_generator::PhraseGrammar::from_bytes(
                "g",
                text.clone().into(),
                &Options::default(),
            );
            let machine = Machine::from_bytes("m", text.clone().into(), kind, &Options::default());
            machine
                .map(|it| (it.summary(), it.to_jflap().is_ok(), Picture::of_machine(&it).is_ok()))
                .is_err()
        });
        refused.record(seed, outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{text}")));
    }
    refused.assert_floor();
}
