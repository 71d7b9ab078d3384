//! Works out what the first byte of a token tells about it.
//!
//! A coded parser can branch on a token that has not been read yet, if its first byte alone gives
//! its kind. To find those tokens, each DFA state is labelled with the outcomes that it can reach.
//! Take the tokens `"("`, `"<"`, `"<="` and `r"[0-9]+"`:
//!
//! | first byte | can reach | how the token is read |
//! | --- | --- | --- |
//! | `(` | only `"("` | it is that one byte |
//! | a digit | only the number | by a reader of its own, once the parser shifts it |
//! | `<` | `"<"` and `"<="` | by the full scanner, before the parser branches |

use super::graph::{ByteGraph, Edge};
use naur_compiler::lexer::Lexer;
use naur_compiler::regular::Outcome;
use naur_compiler::regular::automaton::{Dfa, StateId};
use naur_compiler::support::graph::{self, Graph};
use naur_compiler::support::id_set::IdSet;
use naur_compiler::support::index::IdVec;
use naur_compiler::support::sorted::grouped;
use naur_runtime::TokenKind;
use naur_runtime::v1::KeywordSlot;
use std::collections::{HashMap, HashSet};

/// How the cursor finds the end of a token whose kind it knows. A later variant is more general.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub(super) enum Extent {
    /// The token is one byte.
    Byte,
    /// The token is one character.
    Char,
    /// Its first byte gave its kind, and a reader finds its end.
    Unread,
    /// It was scanned to learn its kind, and the cursor has kept its end.
    Remembered,
}

/// A generated method that finds the end of a lexeme whose first byte gave its kind.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub(super) enum Reader {
    Skipped,
    Token(TokenKind),
}

/// The edges on the first byte of a token, sorted by how much they tell.
pub(super) struct FirstBytes {
    /// The edges whose character is a whole token.
    pub(super) single_characters: Vec<(Edge, TokenKind)>,
    /// The edges that each reader starts with.
    pub(super) readers: Vec<(Reader, Vec<Edge>)>,
    /// The edges that are left to the full scanner.
    pub(super) scanned: Vec<Edge>,
    /// Kinds that are not listed are `Remembered`.
    extents: HashMap<TokenKind, Extent>,
}

impl FirstBytes {
    /// `successors` and `predecessors` are those of the DFA's states, each listed once.
    pub(super) fn new(
        lexer: &Lexer,
        graph: &ByteGraph,
        successors: &Graph<StateId>,
        predecessors: &Graph<StateId>,
        remembered: &[TokenKind],
    ) -> Self {
        let reachable = reachable_outcomes(&lexer.dfa, predecessors);
        let mut extents = extents(lexer, successors, predecessors, &reachable);
        extents.retain(|kind, _| !remembered.contains(kind));
        let mut single_characters = Vec::new();
        let mut readers = Vec::new();
        let mut scanned = Vec::new();
        for &edge in &graph.first_edges {
            match reachable[edge.target] {
                Outcomes::One(Outcome::Token(kind)) => match extents.get(&kind) {
                    Some(Extent::Byte | Extent::Char) => single_characters.push((edge, kind)),
                    Some(Extent::Unread) => readers.push((Reader::Token(kind), edge)),
                    Some(Extent::Remembered) | None => scanned.push(edge),
                },
                Outcomes::One(Outcome::Skip) => readers.push((Reader::Skipped, edge)),
                _ => scanned.push(edge),
            }
        }
        Self { single_characters, readers: grouped(readers), scanned, extents }
    }

    /// The edges that can only start skipped text.
    pub(super) fn skipped(&self) -> &[Edge] {
        match self.readers.iter().find(|(reader, _)| *reader == Reader::Skipped) {
            Some((_, edges)) => edges,
            None => &[],
        }
    }

    pub(super) fn extent(&self, kind: TokenKind) -> Extent {
        self.extents.get(&kind).copied().unwrap_or(Extent::Remembered)
    }
}

/// A set of outcomes, in which all sets of two or more count as the same.
#[derive(Clone, Copy, Eq, PartialEq)]
enum Outcomes {
    None,
    One(Outcome),
    Several,
}

impl Outcomes {
    fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, only) | (only, Self::None) => only,
            _ if self == other => self,
            _ => Self::Several,
        }
    }
}

/// The outcomes that each state can reach, propagated backwards to a fixed point.
fn reachable_outcomes(
    dfa: &Dfa<Outcome>,
    predecessors: &Graph<StateId>,
) -> IdVec<StateId, Outcomes> {
    let mut reachable: IdVec<StateId, Outcomes> = dfa
        .states
        .iter()
        .map(|state| state.outcome.map_or(Outcomes::None, Outcomes::One))
        .collect();
    let mut pending: Vec<StateId> = dfa.states.ids().collect();
    while let Some(state) = pending.pop() {
        for &predecessor in &predecessors[state] {
            let outcomes = reachable[predecessor].union(reachable[state]);
            if outcomes != reachable[predecessor] {
                reachable[predecessor] = outcomes;
                pending.push(predecessor);
            }
        }
    }
    reachable
}

fn extents(
    lexer: &Lexer,
    successors: &Graph<StateId>,
    predecessors: &Graph<StateId>,
    reachable: &IdVec<StateId, Outcomes>,
) -> HashMap<TokenKind, Extent> {
    let states = &lexer.dfa.states;
    let mut after_non_ascii = IdSet::default();
    let mut after_unclear_byte = Vec::new();
    for &(letter, target) in &states[StateId::START].edges {
        let is_ascii = lexer.alphabet.is_ascii(letter);
        if !is_ascii {
            after_non_ascii.insert(target);
        }
        if !is_ascii || reachable[target] == Outcomes::Several {
            after_unclear_byte.push(target);
        }
    }
    let unclear_states = graph::reachable(successors, after_unclear_byte);

    // A kind takes the most general extent among its accepting states.
    let mut extents = HashMap::from([(TokenKind::END, Extent::Char)]);
    let mut unclear_kinds = HashSet::new();
    let start_is_reentered = !predecessors[StateId::START].is_empty();
    for (id, state) in states.entries() {
        let is_one_character = predecessors[id] == [StateId::START] && !start_is_reentered;
        let (kind, extent) = match state.outcome {
            None | Some(Outcome::Skip) => continue,
            Some(Outcome::TokenBeforeLastByte(kind) | Outcome::FirstByte(kind)) => {
                (kind, Extent::Remembered)
            }
            Some(Outcome::Token(kind)) if !is_one_character => (kind, Extent::Unread),
            Some(Outcome::Token(kind)) if after_non_ascii.contains(id) => (kind, Extent::Char),
            Some(Outcome::Token(kind)) => (kind, Extent::Byte),
        };
        let most_general = extents.entry(kind).or_insert(extent);
        *most_general = extent.max(*most_general);
        if unclear_states.contains(id) {
            unclear_kinds.insert(kind);
        }
    }

    // A reader needs every first byte of its token to give the kind.
    extents.retain(|kind, extent| *extent != Extent::Unread || !unclear_kinds.contains(kind));
    // A keyword is only told from the token that it looks like once it has been scanned.
    for &KeywordSlot(_, length, kind, _) in &lexer.keywords.slots {
        if length > 0 {
            extents.remove(&TokenKind(kind));
        }
    }
    for host in &lexer.keywords.hosts {
        extents.remove(host);
    }
    extents
}
