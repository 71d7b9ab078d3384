//! Mealy and Moore machines.

use crate::machines::{output, read};
use crate::support::seeds;
use fastrand::Rng;
use naur_generator::{Machine, MachineKind, Transduction};
use std::collections::BTreeSet;

/// For each state and each of the letters `a` and `b`, the next state and the output.
type Table = Vec<[(usize, u8); 2]>;

pub fn random(rng: &mut Rng) -> (Table, Machine) {
    let count = rng.usize(1..=5);
    let prints: Vec<_> = (0..count).map(|_| rng.u8(..2)).collect();
    let is_moore = rng.bool();
    let mut text = String::from("start: q0\n");
    let mut table = Table::new();
    for from in 0..count {
        table.push(['a', 'b'].map(|letter| {
            let to = rng.usize(..count);
            let output = if is_moore { prints[to] } else { rng.u8(..2) };
            let right = if is_moore {
                format!("q{to}\nout(q{from}) = {}", prints[from])
            } else {
                format!("(q{to}, {output})")
            };
            text += &format!("δ(q{from}, {letter}) = {right}\n");
            (to, output)
        }));
    }
    (table, read(&text, if is_moore { MachineKind::Moore } else { MachineKind::Mealy }))
}

/// The shortest first.
fn words(max_length: usize) -> impl Iterator<Item = String> {
    (1usize..2 << max_length)
        .map(|number| format!("{number:b}")[1..].replace('0', "a").replace('1', "b"))
}

/// The state after a word, and what is printed.
fn walk(table: &Table, start: usize, word: &str) -> (usize, String) {
    word.bytes().fold((start, String::new()), |(state, printed), letter| {
        let (next, output) = table[state][usize::from(letter - b'a')];
        (next, format!("{printed}{output}"))
    })
}

#[test]
fn each_conversion_keeps_the_outputs() {
    for (seed, mut rng) in seeds(100) {
        let (table, machine) = random(&mut rng);
        for target in [Transduction::Mealy, Transduction::Moore, Transduction::Minimal] {
            let text = machine.convert(target, true).unwrap().text;
            let kind = Machine::kind_by_contents(text.as_bytes()).unwrap();
            let wanted = match target {
                Transduction::Mealy => MachineKind::Mealy,
                Transduction::Moore => MachineKind::Moore,
                _ => machine.kind(),
            };
            assert_eq!(kind, wanted);
            let result = read(&text, kind);
            assert!(
                words(5).all(|word| output(&result, &word) == walk(&table, 0, &word).1),
                "seed {seed}\n{text}"
            );
            assert_eq!(result.compare(&machine).unwrap(), None);
        }
    }
}

#[test]
fn the_minimal_machine_has_a_state_for_each_behaviour() {
    for (seed, mut rng) in seeds(100) {
        let (table, machine) = random(&mut rng);
        let future = |state| Vec::from_iter(words(5).map(|word| walk(&table, state, &word).1));
        let is_moore = machine.kind() == MachineKind::Moore;
        // A state of a Moore machine also stands for the last letter that was printed.
        let entered = words(5).skip(1).map(|word| walk(&table, 0, &word));
        let needed: BTreeSet<_> = entered
            .map(|(it, mut printed)| (future(it), printed.pop().filter(|_| is_moore)))
            .collect();
        let is_start_new = needed.iter().all(|(other, _)| *other != future(0));
        assert_eq!(
            machine.summary().minimal_states,
            Some(needed.len() + usize::from(is_start_new)),
            "seed {seed}"
        );
    }
}

#[test]
fn a_difference_is_a_shortest_one() {
    for (seed, mut rng) in seeds(100) {
        let [(one, first), (other, second)] = [(); 2].map(|()| random(&mut rng));
        let wanted = words(9).find(|word| walk(&one, 0, word).1 != walk(&other, 0, word).1);
        assert_eq!(first.compare(&second).unwrap().map(|it| it.word), wanted, "seed {seed}");
    }
}

#[test]
fn each_spelling_is_the_same_machine() {
    let spellings = [
        "start: p\nδ(p, a) = (q, 0), δ(p, b) = δ(q, b) = (p, 0), δ(q, a) = (q, 1)",
        "start: p\nδ(p, a) = q/0\nδ(p, b) = p / 0\nδ(q, a) = q/1\nδ(q, b) = p/0",
        "M = ({p, q}, {a, b}, {0, 1}, δ, λ, p)\nδ(p, a) = δ(q, a) = q\nδ(p, b) = δ(q, b) = p\nλ(p, a) = λ(p, b) = λ(q, b) = 0\nλ(q, a) = 1",
        "     a    b\n->p  q/0  p/0\n  q  q/1  p/0",
        "   ->p     q\na  (q, 0)  (q, 1)\nb  (p, 0)  (p, 0)",
        "| state | a | b | output |\n| ->p | q | p | 0 |\n| q | r | p | 0 |\n| r | r | p | 1 |",
        "start: p\nλ(p) = λ(q) = 0, λ(r) = 1\n   a  b\np  q  p\nq  r  p\nr  r  p",
    ];
    for text in spellings {
        let machine = read(text, Machine::kind_by_contents(text.as_bytes()).expect(text));
        assert_eq!(output(&machine, "aaaba"), "01100", "{text}");
    }
    let moore =
        read(spellings[0], MachineKind::Mealy).convert(Transduction::Moore, false).unwrap().text;
    assert!(
        moore.ends_with("out(\"(p,0)\") = 0\nout(\"(q,0)\") = 0\nout(\"(q,1)\") = 1\n"),
        "{moore}"
    );
}
