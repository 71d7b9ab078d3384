//! An automaton as equations.

use super::fields::is_empty_word;
use crate::automaton::{Automaton, Kind, Label, Move, StackId, StateId};
use crate::support::id_set::IdSet;
use crate::support::sorted::grouped;

/// How the parts of an automaton are spelled.
pub struct Speller<'a> {
    automaton: &'a Automaton,
    /// Letters have no quotes unless they need them, so that the result ignores whitespace.
    is_bare: bool,
    /// The symbols that a reader knows before it cuts a word.
    known: IdSet<StackId>,
    /// What stands between two stack symbols.
    gap: &'static str,
}

/// In quotes, with Rust's escapes.
pub fn quote(text: &str) -> String {
    format!("{text:?}")
}

/// Whether a field with this text is read as it stands.
fn is_plain(text: &str, punctuation: &str) -> bool {
    let is_safe = |next: char| next.is_alphanumeric() || punctuation.contains(next);
    !text.is_empty() && !is_empty_word(text) && !text.starts_with('\'') && text.chars().all(is_safe)
}

pub fn letter(label: &Label, is_bare: bool) -> String {
    let text = match *label {
        Label::Range(low, high) if low < high => {
            let is_plain = is_bare && low.is_ascii_alphanumeric() && high.is_ascii_alphanumeric();
            let [low, high] =
                [low, high].map(|end| if is_plain { end.into() } else { quote(&end.to_string()) });
            return format!("{low}..{high}");
        }
        Label::Range(only, _) => only.to_string(),
        Label::Word(ref word) => word.clone(),
    };
    let punctuation = if text.chars().count() == 1 { "_+-*/<>=!?#$%&@^~[]:;.|" } else { "_" };
    if is_bare && is_plain(&text, punctuation) { text } else { quote(&text) }
}

impl<'a> Speller<'a> {
    pub fn new(automaton: &'a Automaton, is_bare: bool) -> Self {
        let popped = automaton.moves.iter().flat_map(|step| &step.pop);
        let known = popped.chain(&automaton.initial).copied().collect();
        let is_short =
            automaton.symbols.iter().all(|name| name.chars().count() == 1 && name != "λ");
        let mut speller = Self { automaton, is_bare, known, gap: " " };
        if is_short
            && automaton.symbols.ids().all(|symbol| !speller.symbol(symbol).starts_with('"'))
        {
            // Run together, `e`, `p` and `s` would spell the empty word.
            let spells_empty = |step: &Move| {
                is_empty_word(&speller.word(&step.push).replace(' ', "")) && !step.push.is_empty()
            };
            speller.gap = if automaton.moves.iter().any(spells_empty) { " " } else { "" };
        }
        speller
    }

    pub fn state(&self, state: StateId) -> String {
        let name = &self.automaton.states[state];
        let inside = name.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let is_set =
            inside.is_some_and(|inside| matches!(inside, "" | "ε") || is_plain(inside, "_',+-*"));
        let is_nothing = ["Ø", "ø", "φ", "ϕ", "Φ"].contains(&name.as_str());
        if is_set || is_plain(name, "_'") && !is_nothing { name.clone() } else { quote(name) }
    }

    pub fn read(&self, read: Option<&Label>) -> String {
        read.map_or("ε".to_owned(), |label| letter(label, self.is_bare))
    }

    fn symbol(&self, symbol: StackId) -> String {
        let name = &self.automaton.symbols[symbol];
        let is_whole = self.known.contains(symbol) && name.len() <= 64 || name.chars().count() == 1;
        if is_whole && is_plain(name, "_'+-*<>!?#$%&@^~[]⊥") { name.clone() } else { quote(name) }
    }

    pub fn word(&self, symbols: &[StackId]) -> String {
        self.joined(symbols, self.gap)
    }

    fn joined(&self, symbols: &[StackId], gap: &str) -> String {
        let names = Vec::from_iter(symbols.iter().map(|&symbol| self.symbol(symbol)));
        if names.is_empty() { "ε".to_owned() } else { names.join(gap) }
    }

    /// `δ(p, a)` or `δ(p, a, X)`.
    pub fn left(&self, step: &Move) -> String {
        let top = if self.automaton.is_finite() {
            String::new()
        } else {
            format!(", {}", self.joined(&step.pop, " "))
        };
        format!("δ({}, {}{top})", self.state(step.from), self.read(step.read.as_ref()))
    }

    /// `q` or `(q, XY)`.
    pub fn right(&self, step: &Move) -> String {
        let to = self.state(step.to);
        if self.automaton.is_finite() { to } else { format!("({to}, {})", self.word(&step.push)) }
    }

    pub fn lines(&self) -> Vec<String> {
        let Automaton { starts, finals, alphabet, initial, kind, moves, .. } = self.automaton;
        let listed =
            |names: Vec<String>| if names.is_empty() { "∅".to_owned() } else { names.join(", ") };
        let mut lines = vec![format!(
            "start: {}",
            listed(starts.iter().map(|&state| self.state(state)).collect())
        )];
        if *kind != Kind::Finite {
            lines.push(format!("stack: {}", self.joined(initial, " ")));
        }
        if *kind != Kind::ByEmptyStack {
            lines.push(format!(
                "final: {}",
                listed(finals.iter().map(|state| self.state(state)).collect())
            ));
        }
        if !alphabet.is_empty() {
            let letters = alphabet.iter().map(|label| self.read(Some(label)));
            lines.push(format!("alphabet: {{{}}}", listed(letters.collect())));
        }
        let groups =
            grouped(moves.iter().map(|step| ((step.from, &step.read, &step.pop), step)).collect());
        let is_function = groups.iter().all(|((_, read, _), steps)| {
            steps.len() == 1 && (read.is_some() || *kind != Kind::Finite)
        });
        for (_, steps) in groups {
            let right = listed(steps.iter().map(|step| self.right(step)).collect());
            lines.push(format!(
                "{} = {}",
                self.left(steps[0]),
                if is_function { right } else { format!("{{{right}}}") }
            ));
        }
        lines
    }
}
