//! What the fields of an automaton's lines mean.

use super::doubts::doubts;
use super::fields::{Names, is_empty_word, members, quoted, resembles_epsilon, split};
use super::lines::{Equation, Key, Line, pairs};
use super::table::Table;
use crate::automaton::{Automaton, Kind, Label, Move, StackId, StateId};
use crate::diagnostic::{Diagnostic, Errors};
use crate::notation::informal::Page;
use crate::source::Span;
use crate::support::id_set::IdSet;
use crate::support::index::IdVec;
use crate::support::sorted::distinct;
use std::collections::{HashMap, HashSet};

/// No stack symbol in a word without spaces is longer, which keeps cutting it linear.
const MAX_SYMBOL: usize = 64;

pub(super) struct Reader<'a> {
    page: &'a Page,
    pub(super) automaton: Automaton,
    /// Where each state is first named.
    places: IdVec<StateId, Span>,
    /// The states that `states:` or the rows of a table list, if any do.
    listed: Option<IdSet<StateId>>,
    /// The name of each state that is a set in braces, by its sorted members.
    sets: HashMap<String, String>,
    has_finals: bool,
    has_bare: bool,
    /// The tuple has no `e` in its alphabets, so that is the empty word, as in some books.
    pub(super) e_is_empty: bool,
    /// A pair has the word for the stack before the state.
    pub(super) has_stack_first: bool,
    /// A warning about the first letter or stack symbol that was taken for `ε` because it looks like one.
    lookalike: Option<Diagnostic>,
    errors: Errors,
}

impl<'a> Reader<'a> {
    pub(super) fn new(page: &'a Page) -> Self {
        Self {
            page,
            automaton: Automaton::default(),
            places: IdVec::default(),
            listed: None,
            sets: HashMap::new(),
            has_finals: false,
            has_bare: false,
            e_is_empty: false,
            has_stack_first: false,
            lookalike: None,
            errors: Vec::new(),
        }
    }

    fn span(&self, part: &str) -> Span {
        self.page.span(&self.page.range_of(part))
    }

    fn refuse(&mut self, part: &str, message: impl Into<String>, help: &str) {
        self.errors.push(Diagnostic::error(self.span(part), message).help(help));
    }

    pub(super) fn refuse_line(&mut self, line: &str) {
        let (kind, help) = if self.automaton.is_finite() {
            (
                "finite",
                "its lines are like `start: p`, `final: q, r` and `δ(p, a) = {q, r}`, or a table",
            )
        } else {
            (
                "pushdown",
                "its lines are like `start: p`, `stack: Z`, `final: q`, `δ(p, a, Z) = {(q, XZ)}` and `(p, a, Z, push(X), q)`",
            )
        };
        self.refuse(line, format!("this is no line of a {kind} automaton"), help);
    }

    fn is_empty_word(&mut self, text: &str) -> bool {
        let is_guess = resembles_epsilon(text) || self.e_is_empty && text == "e";
        if is_guess && self.lookalike.is_none() {
            let message = format!("read `{text}` as the empty word");
            let help = "write `ε`, or put the letter in quotes";
            self.lookalike = Some(Diagnostic::warning(self.span(text), message).help(help));
        }
        is_guess || is_empty_word(text)
    }

    fn state_name(&mut self, text: &str) -> String {
        match quoted(text) {
            Some((name, "")) => name,
            _ if text.starts_with('{') => {
                let members = distinct(members(text, Names::States)).join(",");
                self.sets
                    .entry(members)
                    .or_insert_with(|| text.replace(char::is_whitespace, ""))
                    .clone()
            }
            _ if text.starts_with('[') => text.replace(char::is_whitespace, ""),
            _ => text.to_owned(),
        }
    }

    pub(super) fn state(&mut self, text: &str) -> StateId {
        let is_plain = !text.is_empty() && !text.contains(['(', ')', '{', '}', ' ', '=']);
        let is_set = text.starts_with(['{', '[']) && text.ends_with(['}', ']']);
        if text.starts_with(['#', '%', ';']) {
            self.refuse(
                text,
                format!("`{text}` is not the name of a state"),
                "a comment begins with `//`",
            );
        } else if ["...", "…"].contains(&text) {
            self.refuse(
                text,
                "naur does not guess the states that are left out here",
                "name each of them",
            );
        } else if !is_plain && !is_set && quoted(text).is_none_or(|name| !name.1.is_empty()) {
            self.refuse(
                text,
                format!("`{text}` is not the name of a state"),
                "put a name with spaces or brackets in quotes",
            );
        }
        let name = self.state_name(text);
        let state = self.automaton.states.named(&name);
        if self.places.len() < self.automaton.states.len() {
            self.places.push(self.span(text));
        }
        state
    }

    /// A set of states, unless a state has that very name, as after the subset construction.
    fn states(&mut self, text: &'a str) -> Vec<(StateId, &'a str)> {
        let name = self.state_name(text);
        let is_name = self.automaton.states.find(&name).is_some();
        let names = if is_name { vec![text] } else { members(text, Names::States) };
        names.into_iter().map(|name| (self.state(name), name)).collect()
    }

    fn letter(&mut self, text: &str) -> Option<Label> {
        let one = |text: &str| {
            let text = quoted(text)
                .filter(|quoted| quoted.1.is_empty())
                .map_or(text.to_owned(), |quoted| quoted.0);
            if let Some(Label::Range(only, _)) = Label::of(&text) { Some(only) } else { None }
        };
        if let Some((word, "")) = quoted(text) {
            return Label::of(&word);
        } else if self.is_empty_word(text) {
            return None;
        }
        self.has_bare |= quoted(text).is_none();
        let bounds = text
            .split_once("..")
            .and_then(|(low, high)| one(low.trim()).zip(one(high.trim_start_matches('=').trim())));
        // `0-9`, `[a-c]` and `a+b` are meant as several letters.
        let is_listing =
            text.contains(char::is_alphanumeric) && text.contains(['-', '–', '[', '+', '/', ';']);
        match bounds {
            Some((low, high)) if low <= high => return Some(Label::Range(low, high)),
            None if text.chars().count() == 1
                || !is_listing && !text.contains([' ', ',', '"', '|', '.']) => {}
            _ => self.refuse(
                text,
                format!("`{text}` is not a letter"),
                "write one letter, a word, `ε`, a range such as `a..z`, or text in quotes",
            ),
        }
        Label::of(text)
    }

    fn symbol(&mut self, text: &str) -> StackId {
        let name = quoted(text).filter(|name| name.1.is_empty());
        self.automaton.symbols.named(name.as_ref().map_or(text, |name| &name.0))
    }

    /// Symbols with spaces between them, or one.
    fn symbols(&mut self, text: &str) -> Vec<StackId> {
        let mut names = split(text, Names::Symbols, false);
        names.retain(|name| !self.is_empty_word(name));
        names.into_iter().map(|name| self.symbol(name)).collect()
    }

    /// The same, or symbols run together: each the longest that is known, else one character.
    fn stack_word(&mut self, mut text: &str) -> Vec<StackId> {
        if self.is_empty_word(text) || quoted(text).is_some() || text.contains(char::is_whitespace)
        {
            return self.symbols(text);
        }
        let mut word = Vec::new();
        while let Some(first) = text.chars().next() {
            let is_known = |&length: &usize| {
                text.get(..length).is_some_and(|name| self.automaton.symbols.find(name).is_some())
            };
            let length =
                (1..=text.len().min(MAX_SYMBOL)).rfind(is_known).unwrap_or(first.len_utf8());
            word.push(self.symbol(&text[..length]));
            text = &text[length..];
        }
        word
    }

    pub(super) fn learn_names(&mut self, line: &Line<'a>) {
        let (from, top) = match line {
            Line::Equation(Equation { fields, .. }) => (Some(fields[0]), fields.get(2).copied()),
            Line::Instruction(fields) => (Some(fields[0]), Some(fields[2])),
            Line::Declaration(Key::Stack, value) => (None, Some(*value)),
            Line::Declaration(Key::Symbols, value) => {
                for name in members(value, Names::Symbols) {
                    self.symbol(name);
                }
                return;
            }
            _ => return,
        };
        if let Some(from) = from {
            self.state(from);
        }
        if let Some(top) = top {
            self.symbols(top);
        }
    }

    pub(super) fn declare(&mut self, key: Key, value: &'a str, line: &str) {
        match key {
            Key::Start => {
                for (state, _) in self.states(value) {
                    self.automaton.starts.push(state);
                }
                if self.automaton.starts.len() > 1 && !self.automaton.is_finite() {
                    self.refuse(
                        value,
                        "a pushdown automaton has one start state",
                        "add a state with an empty move to each",
                    );
                }
            }
            Key::Final => {
                self.has_finals = true;
                for (state, _) in self.states(value) {
                    self.automaton.finals.insert(state);
                }
            }
            Key::States => {
                for (state, _) in self.states(value) {
                    self.listed.get_or_insert_default().insert(state);
                }
            }
            Key::Alphabet => {
                for text in members(value, Names::Symbols) {
                    if let Some(letter) = self.letter(text) {
                        self.automaton.alphabet.push(letter);
                    }
                }
            }
            Key::Stack | Key::Symbols if self.automaton.is_finite() => self.refuse_line(line),
            Key::Stack => self.automaton.initial = self.symbols(value),
            Key::Symbols => {}
            Key::Blank | Key::Reject | Key::Outputs => self.refuse_line(line),
        }
    }

    pub(super) fn finite_moves(&mut self, from: &str, letter: &str, targets: &'a str) {
        let from = self.state(from);
        let read = self.letter(letter);
        for (to, place) in self.states(targets) {
            let pop = Vec::new();
            let push = Vec::new();
            let span = self.span(place);
            self.automaton.moves.push(Move { from, read: read.clone(), pop, to, push, span });
        }
    }

    pub(super) fn pushdown_moves(&mut self, [from, letter, top]: [&str; 3], right: &str) {
        let from = self.state(from);
        let read = self.letter(letter);
        let pop = self.symbols(top);
        let Some(pairs) = pairs(right).or(members(right, Names::States).is_empty().then(Vec::new))
        else {
            return self.refuse(
                right,
                "expected pairs of a state and a stack word",
                "write them as `{(p, XY), (q, ε)}`",
            );
        };
        for (first, second) in pairs {
            let (state, pushed) =
                if self.has_stack_first { (second, first) } else { (first, second) };
            let to = self.state(state);
            let push = self.stack_word(pushed);
            let span = self.span(first).to(self.span(second));
            self.automaton.moves.push(Move {
                from,
                read: read.clone(),
                pop: pop.clone(),
                to,
                push,
                span,
            });
        }
    }

    pub(super) fn instruction(&mut self, [from, letter, top, operations, to]: [&str; 5]) {
        let (span, pop) = (self.span(from).to(self.span(to)), self.symbols(top));
        let mut push = pop.clone();
        let listed = operations
            .strip_prefix(['<', '⟨', '['])
            .and_then(|rest| rest.strip_suffix(['>', '⟩', ']']));
        for operation in split(listed.unwrap_or(operations), Names::Symbols, true) {
            match (
                operation,
                operation.strip_prefix("push(").and_then(|rest| rest.strip_suffix(')')),
            ) {
                ("nop", _) => {}
                ("pop", _) if !push.is_empty() => {
                    push.remove(0);
                }
                ("pop", _) => self.refuse(
                    operation,
                    "this pops a symbol that the instruction has not seen",
                    "pop it in an instruction of its own",
                ),
                (_, Some(pushed)) => push = [self.stack_word(pushed), push].concat(),
                _ => self.refuse(
                    operation,
                    format!("`{operation}` is no stack operation"),
                    "write `pop`, `nop` or `push(X)`, or several as `<pop, push(X)>`",
                ),
            }
        }
        let from = self.state(from);
        let read = self.letter(letter);
        let to = self.state(to);
        self.automaton.moves.push(Move { from, read, pop, to, push, span });
    }

    pub(super) fn table(&mut self, table: &Table<'a>) {
        let mut columns = HashSet::new();
        for text in &table.letters {
            let letter = self.letter(text);
            if !columns.insert(letter.clone()) {
                self.refuse(
                    text,
                    format!("`{text}` has two columns"),
                    "write `{p, q}` for several moves",
                );
            }
            if let Some(letter) = letter {
                self.automaton.alphabet.push(letter);
            }
        }
        if !self.errors.is_empty() {
            return;
        }
        let mut rows = IdSet::default();
        for row in &table.rows {
            let state = self.state(row.state);
            let found = row.cells.len();
            let wanted = table.letters.len();
            if !rows.insert(state) {
                self.refuse(
                    row.state,
                    format!("`{}` has two rows", row.state),
                    "write `{p, q}` for several moves",
                );
            }
            self.listed.get_or_insert_default().insert(state);
            if row.is_start {
                self.automaton.starts.push(state);
            }
            if row.is_final {
                self.has_finals = true;
                self.automaton.finals.insert(state);
            }
            if found != wanted {
                let message = format!("this row has {found} cells for {wanted} letters");
                self.refuse(row.state, message, "write `-` for no move, and `{p, q}` for several");
                continue;
            }
            for (letter, cell) in table.letters.iter().zip(&row.cells) {
                self.finite_moves(row.state, letter, cell);
            }
        }
    }

    /// The automaton, and whether it ignores whitespace.
    pub(super) fn finish(
        mut self,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(Automaton, bool), Errors> {
        let top = &self.page.text[..0];
        if self.errors.is_empty() && self.automaton.starts.is_empty() {
            self.refuse(
                top,
                "the automaton has no start state",
                "add a line `start: q0`, or put `->` before its row",
            );
        }
        if self.errors.is_empty() && !self.has_finals && self.automaton.is_finite() {
            self.refuse(top, "the automaton has no final state", "add a line `final: q1`, or put `*` before its row; `final: ∅` says that there is none");
        }
        if !self.errors.is_empty() {
            self.errors.dedup_by_key(|error| error.span);
            return Err(self.errors);
        }
        warnings.extend(self.lookalike);
        let mut automaton = self.automaton;
        if self.has_stack_first {
            warnings.extend(settle_top(&mut automaton));
        }
        if self.has_finals && !automaton.is_finite() {
            automaton.kind = Kind::ByFinalState;
        }
        automaton.starts = IdSet::from_iter(automaton.starts.iter().copied()).iter().collect();
        warnings.extend(doubts(&automaton, &self.places, self.listed.as_ref()));
        let spells_whitespace =
            automaton.moves.iter().flat_map(|step| &step.read).any(Label::spells_whitespace);
        Ok((automaton, self.has_bare && !spells_whitespace))
    }
}

/// Books that write `δ(Z, p, a) = (XY, q)` mostly have the top of the stack on the right. That is
/// assumed unless a move pushes a word that has the stack's first symbol at just that end.
fn settle_top(automaton: &mut Automaton) -> Option<Diagnostic> {
    let bottom = automaton.initial.last().copied();
    let ends_in_bottom =
        |step: &Move| step.push.last().copied() == bottom && step.push.first().copied() != bottom;
    let is_top_left = automaton.moves.iter().any(ends_in_bottom);
    if !is_top_left {
        automaton.moves.iter_mut().for_each(|step| step.push.reverse());
    }
    let span = automaton.moves.iter().find(|step| step.push.len() > 1)?.span;
    let side = if is_top_left { "left" } else { "right" };
    let message =
        format!("read this as a word with the top of the stack on its {side}, and then a state");
    Some(
        Diagnostic::warning(span, message)
            .help("in the order `δ(p, a, Z) = (q, XY)`, the top is always on the left"),
    )
}
