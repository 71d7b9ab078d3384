//! The automaton that reads the input backwards, and knows at each place which tests pass there.
//!
//! A state is the set of the *suffixes* of the tests' texts that the rest of the input begins with.
//! The test `!"*/"` has the suffixes `*/` and `/`. Reading `*/x` backwards leads from { } through
//! { } and {`/`} to {`*/`}, where the test fails. In a grammar with a lexer each suffix is one token,
//! so a state is just a class of the next token.
//!
//! A state also says which of its three terminals the next token is, if `adjacent` has given it
//! three.

use crate::cfg::guards::{Condition, Guards, Test, TestId};
use crate::cfg::sets::TerminalSet;
use crate::cfg::{Cfg, Lowered, TerminalId};
use crate::define_id;
use crate::regular::char_set::CharSet;
use crate::support::budget::{Budget, Exhausted};
use crate::support::id_set::IdSet;
use crate::support::index::{Id, IdVec};
use indexmap::IndexSet;
use std::collections::HashMap;

define_id!(StateId);
define_id!(SuffixId);
define_id!(
    /// The terminals that lead from each state to the same one.
    LetterId
);

pub(super) type StateSet = IdSet<StateId>;

impl StateId {
    /// The state at the end of the input.
    pub(super) const END: Self = Self(0);
}

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Spacing {
    /// Also that of each token for which it does not matter.
    Spaced,
    Touching,
    Probe,
}

#[derive(Clone, Eq, Hash, PartialEq)]
struct State {
    suffixes: IdSet<SuffixId>,
    /// There is none at the end of the input.
    spacing: Option<Spacing>,
}

/// What the tests can tell of a terminal.
#[derive(Clone, Eq, Hash, PartialEq)]
struct Letter {
    /// For each of its characters, or for the whole token, the suffixes that begin with it.
    places: Vec<IdSet<SuffixId>>,
    spacing: Spacing,
}

pub(super) struct States {
    /// For each terminal of the rules, those that the lexer may give for it, and their letters.
    readings: HashMap<TerminalId, Vec<(TerminalId, LetterId)>>,
    /// For each state after a terminal, the state before it. A probe has none.
    moves: IdVec<StateId, IdVec<LetterId, StateId>>,
    passing: HashMap<TestId, StateSet>,
    /// Each state that `adjacent` allows, with the state of the touching token that it stands for.
    adjacent: Vec<(StateId, StateId)>,
    /// All but the probes, which only an `adjacent` lets in.
    pub(super) real: StateSet,
}

impl States {
    pub(super) fn new(
        lowered: &Lowered,
        useful: &Cfg,
        guards: &Guards,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let mut suffixes = Suffixes::default();
        let mut wholes = HashMap::new();
        for (test, _) in guards.tests_in(useful.listed().map(|(id, _)| id)) {
            wholes.entry(test).or_insert_with(|| suffixes.add_test(&guards.tests[test]));
        }
        let mut letters = IndexSet::new();
        let mut readings = HashMap::new();
        for terminal in useful.used_terminals().iter() {
            budget.spend(suffixes.all.len())?;
            let places = suffixes.places(terminal, lowered);
            let reading = |(twin, spacing)| {
                let (index, _) = letters.insert_full(Letter { places: places.clone(), spacing });
                (twin, LetterId::new(index))
            };
            readings.insert(terminal, twins(terminal, lowered).into_iter().map(reading).collect());
        }
        let mut states = IndexSet::from([State { suffixes: IdSet::default(), spacing: None }]);
        let moves = suffixes.explore(&mut states, &letters, budget)?;
        let passing = |(test, wholes)| (test, passing(&guards.tests[test], &wholes, &states));
        Ok(Self {
            readings,
            moves,
            passing: wholes.into_iter().map(passing).collect(),
            adjacent: adjacent(&states),
            real: select(&states, |state| state.spacing != Some(Spacing::Probe)),
        })
    }

    pub(super) fn readings(&self, terminal: TerminalId) -> &[(TerminalId, LetterId)] {
        &self.readings[&terminal]
    }

    pub(super) fn passing(&self, test: TestId) -> &StateSet {
        &self.passing[&test]
    }

    /// The states before a terminal, given those after it.
    pub(super) fn before(&self, terminal: TerminalId, after: &StateSet) -> StateSet {
        let mut before = StateSet::default();
        for state in after.intersection(&self.real).iter() {
            before.extend(self.readings(terminal).iter().map(|&(_, it)| self.moves[state][it]));
        }
        before
    }

    /// The states after a letter that lead to one of the required states before it.
    pub(super) fn after(&self, letter: LetterId, required: &StateSet) -> StateSet {
        self.real.iter().filter(|&state| required.contains(self.moves[state][letter])).collect()
    }

    /// The states that pass a condition, and that also meet what was required before it.
    pub(super) fn after_condition(&self, condition: Condition, required: &StateSet) -> StateSet {
        match condition {
            Condition::Test(test) => required.intersection(self.passing(test)),
            Condition::Adjacent { .. } => {
                let allowed = self.adjacent.iter().filter(|(_, real)| required.contains(*real));
                allowed.map(|&(state, _)| state).collect()
            }
        }
    }
}

fn twins(terminal: TerminalId, lowered: &Lowered) -> Vec<(TerminalId, Spacing)> {
    let terminals = lowered.adjacency(terminal).map_or(vec![terminal], |it| it.terminals().into());
    terminals.into_iter().zip([Spacing::Spaced, Spacing::Touching, Spacing::Probe]).collect()
}

fn select(states: &IndexSet<State>, is_wanted: impl Fn(&State) -> bool) -> StateSet {
    (0..states.len()).filter(|&index| is_wanted(&states[index])).map(StateId::new).collect()
}

/// `wholes` are the suffixes that are whole texts of the test.
fn passing(test: &Test, wholes: &IdSet<SuffixId>, states: &IndexSet<State>) -> StateSet {
    select(states, |state| {
        let is_found =
            state.suffixes.intersects(wholes) || test.matches_end && state.spacing.is_none();
        is_found != test.is_negated
    })
}

fn adjacent(states: &IndexSet<State>) -> Vec<(StateId, StateId)> {
    let is_adjacent =
        |state: &State| matches!(state.spacing, Some(Spacing::Touching | Spacing::Probe));
    let with_touching = |id: StateId| {
        let touching = State { spacing: Some(Spacing::Touching), ..states[id.index()].clone() };
        Some((id, StateId::new(states.get_index_of(&touching)?)))
    };
    select(states, is_adjacent).iter().filter_map(with_touching).collect()
}

#[derive(Eq, Hash, PartialEq)]
enum Head {
    Tokens(TerminalSet),
    Characters(CharSet),
}

/// Each suffix is what it begins with, and the shorter suffix after that, if any.
#[derive(Default)]
struct Suffixes {
    all: IndexSet<(Head, Option<SuffixId>)>,
}

impl Suffixes {
    /// Returns the suffixes that are whole texts of the test.
    fn add_test(&mut self, test: &Test) -> IdSet<SuffixId> {
        let mut add = |head, tail| SuffixId::new(self.all.insert_full((head, tail)).0);
        let mut wholes = IdSet::default();
        wholes.insert(add(Head::Tokens(test.terminals.iter().copied().collect()), None));
        for places in &test.texts {
            let heads = places.iter().cloned().map(Head::Characters);
            wholes.extend(heads.rfold(None, |tail, head| Some(add(head, tail))));
        }
        wholes
    }

    /// In an exact grammar, no test tells the characters of one place of a terminal apart.
    fn places(&self, terminal: TerminalId, lowered: &Lowered) -> Vec<IdSet<SuffixId>> {
        let beginning_with = |place: Option<&CharSet>| {
            let fits = |&index: &usize| match &self.all[index].0 {
                Head::Tokens(tokens) => tokens.contains(terminal),
                Head::Characters(set) => place.is_some_and(|place| place.intersects(set)),
            };
            (0..self.all.len()).filter(fits).map(SuffixId::new).collect()
        };
        if lowered.is_exact {
            lowered.spellings[terminal].places.iter().map(Some).map(beginning_with).collect()
        } else {
            vec![beginning_with(None)]
        }
    }

    /// Adds all states that can be reached, and returns their moves.
    fn explore(
        &self,
        states: &mut IndexSet<State>,
        letters: &IndexSet<Letter>,
        budget: &mut Budget,
    ) -> Result<IdVec<StateId, IdVec<LetterId, StateId>>, Exhausted> {
        let mut moves = IdVec::default();
        while let Some(after) = states.get_index(moves.len()).cloned() {
            let mut row = IdVec::default();
            if after.spacing != Some(Spacing::Probe) {
                for letter in letters {
                    budget.spend(letter.places.len())?;
                    row.push(StateId::new(states.insert_full(self.before(letter, &after)).0));
                }
            }
            moves.push(row);
        }
        Ok(moves)
    }

    fn before(&self, letter: &Letter, after: &State) -> State {
        let mut suffixes = after.suffixes.clone();
        for place in letter.places.iter().rev() {
            let goes_on =
                |id: &SuffixId| self.all[id.index()].1.is_none_or(|it| suffixes.contains(it));
            suffixes = place.iter().filter(goes_on).collect();
        }
        State { suffixes, spacing: Some(letter.spacing) }
    }
}
