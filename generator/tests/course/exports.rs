//! JFLAP's files, written and read back.

use crate::support::seeds;
use crate::{machines, read, samples, transducers, words};
use naur_generator::internal::jflap::translate;
use naur_generator::{Machine, MachineKind};

fn read_back(machine: &Machine) -> Machine {
    let translation = translate(machine.to_jflap().unwrap().text.as_bytes()).unwrap();
    machines::read(&translation.text, translation.machine.unwrap())
}

#[test]
fn an_automaton_keeps_its_language() {
    for (seed, mut rng) in seeds(60) {
        let sample = samples::any(&mut rng);
        let file = sample.grammar().to_jflap().unwrap().text;
        let translation = translate(file.as_bytes()).unwrap();
        let grammar = read(&format!("g.{}", translation.notation), &translation.text);
        assert_eq!(words(&grammar), sample.words, "seed {seed}\n{}\n{file}", sample.text);
    }
}

#[test]
fn a_machine_keeps_its_outputs() {
    for (seed, mut rng) in seeds(30) {
        let (_, machine) = transducers::random(&mut rng);
        assert_eq!(read_back(&machine).compare(&machine).unwrap(), None, "seed {seed}");
    }
    let turing = |text: &str| read_back(&machines::read(text, MachineKind::Turing));
    assert_eq!(machines::output(&turing(machines::ADD_ONE), "1011"), "1100");
    let copy = turing(
        "start: p\nfinal: f\nδ(p, (<, #)) = (q, (&, \",\"), (S, S))\nδ(q, (&, \",\")) = (f, (\"\\\"\", #), (S, S))",
    );
    assert_eq!(machines::output(&copy, "<"), "\"");
}
