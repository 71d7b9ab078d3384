//! Automata and machines as files for JFLAP 7.

use crate::error::Error;
use crate::grammar::Grammar;
use crate::toolbox::course::Constructor;
use crate::toolbox::graph_drawing::Picture;
use crate::toolbox::machines::transducer::Transducer;
use crate::toolbox::machines::turing::{Direction, Turing};
use crate::toolbox::machines::{Machine, Model};
use crate::toolbox::markup::escape;
use crate::toolbox::printed::Printed;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::source::Span;
use naur_compiler::support::id_set::IdSet;
use naur_compiler::support::index::IdVec;
use naur_frontend::automaton::{Automaton, Kind, Label, StackId, StateId};
use std::collections::HashSet;

/// JFLAP has ranges only in finite automata. In a pushdown automaton, one may have this many letters.
const MAX_RANGE: usize = 1_000;

struct File<'a> {
    kind: &'static str,
    tapes: usize,
    states: &'a IdVec<StateId, String>,
    start: StateId,
    finals: &'a IdSet<StateId>,
    /// What each state of a Moore machine prints.
    outputs: Option<IdVec<StateId, &'a str>>,
    /// Each with the elements that say what it does.
    moves: Vec<(StateId, StateId, String)>,
}

fn element(name: &str, attributes: &str, text: &str) -> String {
    let text = text.split_inclusive(|_| true).map(|it| match it {
        "\t" | "\n" | "\r" => format!("&#{};", it.as_bytes()[0]),
        _ => escape(it),
    });
    format!("<{name}{attributes}>{}</{name}>", text.collect::<String>())
}

impl File<'_> {
    /// The states stand where they do in the picture.
    fn write(&self, picture: &Picture) -> String {
        let mut xml = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n  <type>{}</type>\n",
            self.kind
        );
        if self.tapes > 1 {
            xml += &format!("  <tapes>{}</tapes>\n", self.tapes);
        }
        xml += "  <automaton>\n";
        for ((id, name), [x, y]) in self.states.entries().zip(picture.places_of_states()) {
            xml += &format!(
                "    <state id=\"{}\" name=\"{}\"><x>{x:.1}</x><y>{y:.1}</y>{}{}{}</state>\n",
                id.0,
                escape(name),
                if id == self.start { "<initial/>" } else { "" },
                if self.finals.contains(id) { "<final/>" } else { "" },
                self.outputs.as_ref().map_or(String::new(), |it| element("output", "", it[id])),
            );
        }
        for (StateId(from), StateId(to), parts) in &self.moves {
            xml +=
                &format!("    <transition><from>{from}</from><to>{to}</to>{parts}</transition>\n");
        }
        xml + "  </automaton>\n</structure>\n"
    }
}

/// A character for each name: its own if it is one, and otherwise one that no name has.
fn characters<'a>(names: impl Iterator<Item = &'a str> + Clone, reserved: &str) -> Vec<String> {
    let own = |name: &str| name.parse().ok().filter(|&it: &char| !reserved.contains(it));
    let mut taken: HashSet<char> = names.clone().filter_map(own).chain(reserved.chars()).collect();
    let mut spare = ('A'..='Z').chain('0'..='9').chain('a'..='z').chain('\u{4E00}'..=char::MAX);
    let mut character = |name: &str| {
        let initial = name.chars().next().filter(|it| it.is_alphanumeric());
        own(name).or_else(|| initial.into_iter().chain(spare.by_ref()).find(|&it| taken.insert(it)))
    };
    names.map(|name| character(name).map_or(String::new(), String::from)).collect()
}

impl Grammar {
    /// Writes the automaton as a file for JFLAP 7. A grammar that is none is written as an NFA if it
    /// is regular, and as a pushdown automaton if not.
    pub fn to_jflap(&self) -> Result<Printed, Error> {
        let automaton =
            Constructor::new(self, "a JFLAP file").and_then(|mut work| work.automaton());
        let text = automaton.and_then(|it| of_automaton(&with_one_start(it)));
        Ok(Printed { text: text.map_err(|error| self.error(error.into()))?, warnings: Vec::new() })
    }
}

/// JFLAP has one start state, and one symbol on the stack at the start.
fn with_one_start(mut automaton: Automaton) -> Automaton {
    if automaton.starts.len() > 1 || !automaton.is_finite() && automaton.initial.len() != 1 {
        let start = automaton.states.fresh("start");
        let bottom = Vec::from_iter((!automaton.is_finite()).then(|| automaton.symbols.fresh("Z")));
        let initial = std::mem::replace(&mut automaton.initial, bottom.clone());
        for old in std::mem::replace(&mut automaton.starts, vec![start]) {
            automaton.add(start, None, &bottom, old, &initial);
        }
    }
    // Without a final state, the file would be taken to accept by empty stack.
    if automaton.kind == Kind::ByFinalState && automaton.finals.is_empty() {
        let unreached = automaton.states.fresh("final");
        automaton.finals.insert(unreached);
    }
    automaton
}

fn of_automaton(automaton: &Automaton) -> Result<String, Diagnostic> {
    let names = automaton.symbols.iter().map(String::as_str);
    let mut symbols: IdVec<StackId, _> = characters(names, "Zλε").into();
    if let Some(&bottom) = automaton.initial.first() {
        symbols[bottom] = "Z".to_owned();
    }
    let word = |word: &[StackId]| word.iter().map(|&it| symbols[it].as_str()).collect::<String>();
    let mut moves = Vec::new();
    for step in automaton.moves.iter() {
        let reads = match step.read {
            None => vec![String::new()],
            Some(Label::Word(ref word)) => vec![word.clone()],
            Some(Label::Range(low, high)) if low < high && automaton.is_finite() => {
                vec![format!("[{low}-{high}]")]
            }
            Some(Label::Range(low, high)) => {
                (low..=high).take(MAX_RANGE + 1).map(String::from).collect()
            }
        };
        let is_unfit = |read: &String| {
            read.contains(|it: char| it.is_control() && !it.is_whitespace() || it > '\u{FFFD}')
        };
        // JFLAP would take these for the empty word, or for a range.
        let is_misread = match &step.read {
            Some(Label::Word(word)) => word.starts_with('[') && word.ends_with(']'),
            _ => reads.iter().any(|read| read == "λ" || read == "ε"),
        };
        if reads.len() > MAX_RANGE || is_misread || reads.iter().any(is_unfit) {
            let message = "a JFLAP file cannot hold all the letters that one of the moves reads";
            return Err(Diagnostic::error(step.span, message));
        }
        let stack = element("pop", "", &word(&step.pop)) + &element("push", "", &word(&step.push));
        let stack = if automaton.is_finite() { "" } else { &stack };
        moves.extend(reads.iter().map(|it| (step.from, step.to, element("read", "", it) + stack)));
    }
    let file = File {
        kind: if automaton.is_finite() { "fa" } else { "pda" },
        tapes: 1,
        states: &automaton.states,
        start: automaton.starts[0],
        finals: &automaton.finals,
        outputs: None,
        moves,
    };
    Ok(file.write(&Picture::of_moves(automaton)))
}

impl Machine {
    /// Writes a Turing, Mealy or Moore machine as a file for JFLAP 7.
    pub fn to_jflap(&self) -> Result<Printed, Error> {
        let mut warnings = Vec::new();
        let text = match &self.model {
            Model::Turing(machine) => {
                of_turing(machine, &Picture::of_machine(self)?, &mut warnings)
            }
            Model::Transducer(machine) => {
                of_transducer(machine, &Picture::of_machine(self)?, &mut warnings)
            }
            _ => return Err(self.lacks("form in JFLAP")),
        };
        let report = |message| self.report(Diagnostic::warning(Span::TOP, message));
        Ok(Printed { text, warnings: warnings.into_iter().map(report).collect() })
    }
}

fn of_turing(machine: &Turing, picture: &Picture, warnings: &mut Vec<String>) -> String {
    let names = machine.symbols.iter().map(String::as_str);
    // JFLAP reads `~` as any symbol, and `!` as any other.
    let mut symbols: IdVec<_, _> = characters(names, "~!□").into();
    symbols[machine.blank] = String::new();
    for (id, name) in
        machine.symbols.entries().filter(|&(id, it)| id != machine.blank && *it != symbols[id])
    {
        warnings.push(format!(
            "JFLAP cannot have the symbol `{name}`, so it is `{}` there",
            symbols[id]
        ));
    }
    let mut read = machine.first_reads();
    let is_foreign = |&symbol: &_| symbol != machine.blank && !machine.alphabet.contains(&symbol);
    if let Some(symbol) = read.find(is_foreign).filter(|_| !machine.alphabet.is_empty()) {
        warnings.push(format!(
            "a JFLAP file has no alphabet, so an input may have `{}` there",
            symbols[symbol]
        ));
    }
    let moves = machine.moves.iter().map(|step| {
        let parts = step.actions.iter().zip(1..).map(|(action, tape)| {
            let tape = if machine.tapes > 1 { format!(" tape=\"{tape}\"") } else { String::new() };
            element("read", &tape, &symbols[action.read])
                + &element("write", &tape, &symbols[action.write])
                + &element("move", &tape, Direction::letter(action.direction))
        });
        (step.from, step.to, parts.collect())
    });
    let Turing { states, start, finals, tapes, .. } = machine;
    File {
        kind: "turing",
        tapes: *tapes,
        states,
        start: *start,
        finals,
        outputs: None,
        moves: moves.collect(),
    }
    .write(picture)
}

fn of_transducer(machine: &Transducer, picture: &Picture, warnings: &mut Vec<String>) -> String {
    let outputs: Option<IdVec<StateId, _>> = machine.prints.as_ref().map(|prints| {
        prints.iter().map(|output| output.map_or("", |it| &machine.outputs[it])).collect()
    });
    if outputs.as_ref().is_some_and(|outputs| !outputs[machine.start].is_empty()) {
        warnings
            .push("JFLAP also prints the start state's output, before the first letter".to_owned());
    }
    let moves = machine.moves.entries().flat_map(|(from, moves)| {
        moves.entries().map(move |(letter, step)| {
            let read = element("read", "", &machine.letters[letter]);
            (from, step.to, read + &element("transout", "", &machine.outputs[step.output]))
        })
    });
    let file = File {
        kind: if outputs.is_some() { "moore" } else { "mealy" },
        tapes: 1,
        states: &machine.states,
        start: machine.start,
        finals: &IdSet::default(),
        outputs,
        moves: moves.collect(),
    };
    file.write(picture)
}
