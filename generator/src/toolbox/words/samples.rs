//! A shortest text for each token.

use crate::parser::Parser;
use naur_compiler::cfg::{Lowered, TerminalId};
use naur_compiler::grammar::ModeId;
use naur_compiler::lexer::Lexer;
use naur_compiler::regular::alphabet::Alphabet;
use naur_compiler::regular::automaton::{Dfa, StateId};
use naur_compiler::regular::char_set::CharSet;
use naur_compiler::regular::{Definition, Outcome, Pattern, match_all};
use naur_compiler::source::Span;
use naur_compiler::support::id_set::IdSet;
use naur_compiler::support::index::IdVec;
use naur_runtime::v1::{Scanner, TableScanner};
use std::collections::{HashMap, VecDeque};
use std::ops::Range;

/// How many texts are tried for each state of a DFA.
const MAX_VISITS: u8 = 8;

#[derive(Default)]
pub(super) struct Samples {
    pub(super) texts: HashMap<TerminalId, String>,
    /// The tokens of other modes, which skip no gap.
    pub(super) outside_main: IdSet<TerminalId>,
}

impl Samples {
    /// A token gets a text that it wins from all others. If the parser steers the lexer, there may be
    /// none, and then any text of its own will do.
    pub(super) fn new(parser: &Parser) -> Self {
        let compiled = &parser.compiled;
        let mut samples = Self { texts: winning_texts(&compiled.lexer), ..Self::default() };
        for (terminal, text) in compiled.modes.lexers.iter().flat_map(winning_texts) {
            samples.add(terminal, text, false);
        }
        let lowered = &compiled.lowered;
        for (definition, context) in lowered.definitions.iter().zip(&lowered.contexts) {
            if let Some(terminal) = definition.terminal().map(|kind| TerminalId(kind.0))
                && !samples.texts.contains_key(&terminal)
                && let Some(text) = own_text(definition, lowered)
            {
                samples.add(terminal, text, context.is_in(ModeId::MAIN));
            }
        }
        samples
    }

    fn add(&mut self, terminal: TerminalId, text: String, is_in_main: bool) {
        self.texts.entry(terminal).or_insert_with(|| {
            if !is_in_main {
                self.outside_main.insert(terminal);
            }
            text
        });
    }
}

/// Whether a skip of the mode `main` matches a space, even if some token wins it elsewhere.
pub(super) fn may_skip_space(lowered: &Lowered) -> bool {
    let space = Pattern::Set(CharSet::single(' '));
    let mut definitions = vec![Definition::new(String::new(), space, Outcome::Skip, Span::TOP)];
    for (definition, context) in lowered.definitions.iter().zip(&lowered.contexts) {
        if definition.outcome == Outcome::Skip && context.is_in(ModeId::MAIN) {
            definitions.push(definition.clone());
        }
    }
    match_all(&definitions, lowered.limit_scale).is_ok_and(|(_, matches)| {
        let mut matched = matches.states.iter().filter_map(|state| state.outcome.as_ref());
        matched.any(|ids| ids.len() > 1 && ids[0].0 == 0)
    })
}

fn winning_texts(lexer: &Lexer) -> HashMap<TerminalId, String> {
    let mut texts = HashMap::new();
    for (outcome, text) in short_texts(&lexer.alphabet, &lexer.dfa) {
        // The first text that leads here may be a keyword.
        if let Outcome::Token(kind) | Outcome::FirstByte(kind) = *outcome
            && TableScanner::new(lexer.tables()).scan(&text, 0).kind == kind
        {
            texts.entry(TerminalId(kind.0)).or_insert(text);
        }
    }
    texts
}

fn own_text(definition: &Definition, lowered: &Lowered) -> Option<String> {
    let (alphabet, matches) =
        match_all(std::slice::from_ref(definition), lowered.limit_scale).ok()?;
    short_texts(&alphabet, &matches).into_iter().next().map(|(_, text)| text)
}

/// A few texts for each accepting state: the shortest first, preferring letters and digits.
fn short_texts<'a, T>(alphabet: &Alphabet, dfa: &'a Dfa<T>) -> Vec<(&'a T, String)> {
    let letters: IdVec<_, _> = alphabet.code_points.iter().map(|points| nicest(points)).collect();
    let mut visits = IdVec::<StateId, u8>::filled(0, dfa.states.len());
    let mut texts = Vec::new();
    let mut open = VecDeque::from([(StateId::START, String::new())]);
    while let Some((state, text)) = open.pop_front() {
        let state = &dfa.states[state];
        let edges = state.edges.iter();
        let mut edges: Vec<_> =
            edges.filter_map(|&(letter, target)| Some((letters[letter]?, target))).collect();
        edges.sort_unstable();
        for ((_, character), target) in edges {
            visits[target] = visits[target].saturating_add(1);
            if visits[target] <= MAX_VISITS {
                open.push_back((target, format!("{text}{character}")));
            }
        }
        texts.extend(state.outcome.as_ref().map(|outcome| (outcome, text)));
    }
    texts
}

/// The character that best stands for some code points, and its rank.
fn nicest(points: &[Range<u32>]) -> Option<(usize, char)> {
    let mut nice = ('a'..='z').chain('1'..='9').chain('!'..='~').enumerate();
    let has = |character: char| points.iter().any(|range| range.contains(&u32::from(character)));
    nice.find(|&(_, character)| has(character)).or_else(|| {
        let first_range =
            |range: &Range<u32>| CharSet::of_code_points(range.clone()).ranges().first().copied();
        let (first, _) = points.iter().find_map(first_range)?;
        Some((usize::MAX, first))
    })
}
