//! Turns `M = (Q, Σ, δ, q0, F)` and the definitions of its parts into declarations.
//!
//! Books agree on the parts, but neither on their order nor on their names. So each part is known
//! by what it holds: the states are the set that the moves start from, the alphabet is the set that
//! they read, and so on. Only between the start states and the final ones does the order decide.

use super::fields::{Names, bracketed, members, parts};
use super::lines::{Key, Line};
use super::listing::MachineKind;
use super::statements::Statement;
use std::collections::HashSet;

/// Names that stand for a part which is given in another way, or need not be given at all.
const PLACEHOLDERS: &str =
    "Q K S Z Σ ∑ V T X Y A I E O Γ Λ Ω F H δ Δ delta f g λ ω τ μ s B □ ⊔ ⊥ #";

/// The names that the moves use.
#[derive(Default)]
pub(super) struct Vocabulary<'a> {
    pub(super) states: HashSet<&'a str>,
    pub(super) letters: HashSet<&'a str>,
    /// Those of the stack or the tape.
    pub(super) symbols: HashSet<&'a str>,
}

/// The parts of a statement that is the tuple of a machine.
pub(super) fn parts_of<'a>(statement: &Statement<'a>) -> Option<Vec<&'a str>> {
    let Line::Definition(value) = statement.line else { return None };
    let (inside, "") = bracketed(value)? else { return None };
    Some(parts(inside)).filter(|parts| parts.len() >= 4)
}

/// The key that a name such as `q0` or `Z_0` has wherever it is defined.
pub(super) fn usual_key(name: &str) -> Option<Key> {
    match name.strip_suffix(['0', '₀']).or((name == "z").then_some(name))?.trim_end_matches('_') {
        "q" | "s" => Some(Key::Start),
        "Z" | "z" => Some(Key::Stack),
        _ => None,
    }
}

fn is_set(value: &str) -> bool {
    value.starts_with('{') || members(value, Names::States).is_empty()
}

/// A part of the tuple, and what it is defined as.
struct Part<'a> {
    place: usize,
    value: &'a str,
}

pub(super) struct Tuple<'a> {
    vocabulary: Vocabulary<'a>,
    machine: Option<MachineKind>,
    /// The keys that a part has taken, or that the file declares.
    taken: Vec<Key>,
    pub(super) declarations: Vec<(Key, &'a str)>,
    /// The parts that are none of the things a tuple has.
    pub(super) strangers: Vec<&'a str>,
}

impl<'a> Tuple<'a> {
    pub(super) fn new(
        parts: &[&'a str],
        statements: &[Statement<'a>],
        vocabulary: Vocabulary<'a>,
        machine: Option<MachineKind>,
    ) -> Self {
        let mut this = Self {
            vocabulary,
            machine,
            taken: Vec::new(),
            declarations: Vec::new(),
            strangers: Vec::new(),
        };
        let mut sets = Vec::new();
        let mut names = Vec::new();
        for (place, &part) in parts.iter().enumerate() {
            // A part may be defined where it stands: `(Q = {p, q}, …)`.
            let inline = part.split_once('=').filter(|_| !is_set(part));
            let mut value = inline.map_or(part, |(_, value)| value.trim());
            match statements.iter().find(|statement| statement.name == part).map(|it| &it.line) {
                Some(&Line::Definition(defined)) => value = defined,
                Some(&Line::Declaration(key, declared)) => {
                    this.learn(key, declared);
                    continue;
                }
                Some(_) => continue,
                None => {}
            }
            match value {
                _ if is_set(value) => sets.push(Part { place, value }),
                "Q" | "K" if place < 2 => this.taken.push(Key::States),
                "Σ" | "∑" => this.taken.push(Key::Alphabet),
                "Γ" => this.taken.push(Key::Symbols),
                _ => names.push(value),
            }
        }
        for statement in statements {
            if let Line::Declaration(key @ (Key::Start | Key::Final), _) = statement.line {
                this.taken.push(key);
            }
        }
        this.settle_alphabets(&mut sets);
        names.into_iter().for_each(|name| this.settle_name(name));
        this.settle_ends(sets);
        this
    }

    fn learn(&mut self, key: Key, value: &'a str) {
        self.taken.push(key);
        match key {
            Key::States => self.vocabulary.states.extend(members(value, Names::States)),
            Key::Symbols => self.vocabulary.symbols.extend(members(value, Names::Symbols)),
            _ => {}
        }
    }

    fn declare(&mut self, key: Key, value: &'a str) {
        self.learn(key, value);
        self.declarations.push((key, value));
    }

    /// Takes the states, the symbols and the letters out of the sets. In every usual order the
    /// states are among the first two parts, and the alphabets among the first four.
    fn settle_alphabets(&mut self, sets: &mut Vec<Part<'a>>) {
        for (key, places) in [(Key::States, 2), (Key::Symbols, 4), (Key::Alphabet, 4)] {
            let (used, names) = match key {
                Key::States => (&self.vocabulary.states, Names::States),
                Key::Symbols => (&self.vocabulary.symbols, Names::Symbols),
                _ => (&self.vocabulary.letters, Names::Symbols),
            };
            let fit = |part: &Part| {
                let members = members(part.value, names);
                let hits = members.iter().filter(|member| used.contains(**member)).count();
                // Of `{a, b}` and `{a}`, the second is the better alphabet for a stack of `a`s.
                let misses = if key == Key::Symbols { members.len() - hits } else { 0 };
                (hits, std::cmp::Reverse(misses))
            };
            let candidates = (0..sets.len()).filter(|&at| sets[at].place < places);
            let best = candidates.rev().max_by_key(|&at| fit(&sets[at]));
            if let Some(at) = best.filter(|&at| fit(&sets[at]).0 > 0 && !self.taken.contains(&key))
            {
                let part = sets.remove(at);
                self.declare(key, part.value);
            }
        }
    }

    /// A part that is no set: a state, the first symbol of the stack, or the blank.
    fn settle_name(&mut self, name: &'a str) {
        let is_turing = self.machine == Some(MachineKind::Turing);
        let is_state = self.vocabulary.states.contains(name);
        let is_free = |key| !self.taken.contains(&key);
        let bottom = if is_turing { Key::Blank } else { Key::Stack };
        if is_state && is_free(Key::Start) {
            self.declare(Key::Start, name);
        } else if self.vocabulary.symbols.contains(name) && is_free(bottom) {
            self.declare(bottom, name);
        } else if is_state && is_free(Key::Final) {
            self.declare(Key::Final, name);
        } else if is_state && is_turing {
            self.declare(Key::Reject, name);
        } else if !is_state
            && usual_key(name).is_none()
            && !PLACEHOLDERS.split(' ').any(|placeholder| placeholder == name)
        {
            self.strangers.push(name);
        }
    }

    /// The sets that are left hold the start states and the final states, in this order.
    fn settle_ends(&mut self, mut sets: Vec<Part<'a>>) {
        if matches!(self.machine, Some(MachineKind::Mealy | MachineKind::Moore)) {
            // What is left is the alphabet of the output, which the moves tell anyway.
            return;
        }
        for key in [Key::Final, Key::Start] {
            if !self.taken.contains(&key)
                && let Some(part) = sets.pop()
            {
                self.declare(key, part.value);
            }
        }
        let is_doubtful = |part: &&Part| part.place > 2 && part.value.starts_with('{');
        self.strangers.extend(sets.iter().filter(is_doubtful).map(|part| part.value));
    }
}
