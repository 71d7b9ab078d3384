//! Looks for a text that the parser would take as some tokens, but on which another token wins.
//!
//! The text begins with one of the loser's. If the winner does not win on that yet, the search adds
//! tokens that the parser can take next. With `e "/" e` and the token `/[^/]+/`, it finds `/`, then
//! `/ a`, and then `/ a /`.

use super::probe::Probe;
use super::texts::Texts;
use crate::cfg::TerminalId;
use crate::regular::DefinitionId;
use crate::regular::automaton::StateId;
use crate::support::budget::{Budget, Exhausted};
use crate::support::graph::{self, Graph};
use crate::support::id_set::IdSet;
use std::collections::VecDeque;

/// The most tokens that are added to the loser.
const MAX_ADDED: usize = 4;
/// The most texts of the loser that are tried.
const MAX_BEGINNINGS: usize = 8;

/// The search for the texts that one definition wins.
pub(super) struct Theft<'a> {
    texts: &'a Texts<'a>,
    /// Each token with a text of its own, after a space if spaces are skipped.
    samples: &'a [(TerminalId, String)],
    winner: DefinitionId,
    /// The states from which it can still win.
    hopeful: IdSet<StateId>,
}

/// Where some more text leads.
enum Step {
    Won,
    Hopeful(StateId),
    Lost,
}

impl<'a> Theft<'a> {
    pub(super) fn new(
        texts: &'a Texts<'a>,
        samples: &'a [(TerminalId, String)],
        predecessors: &Graph<StateId>,
        winner: DefinitionId,
    ) -> Self {
        let won = predecessors.ids().filter(|&state| texts.tie(state).first() == Some(&winner));
        Self { texts, samples, winner, hopeful: graph::reachable(predecessors, won) }
    }

    /// The texts of the loser that may begin a theft, whatever the parser can take.
    pub(super) fn beginnings(&self, loser: DefinitionId) -> Vec<(StateId, &'a str)> {
        let may_go_on = |state| {
            self.samples.iter().any(|(_, text)| !matches!(self.step(state, text), Step::Lost))
        };
        let hopeful = self.texts.of(loser).filter(|&(state, _)| self.hopeful.contains(state));
        hopeful
            .filter(|&(state, _)| self.wins(state) || may_go_on(state))
            .take(MAX_BEGINNINGS)
            .collect()
    }

    /// `parser` has just taken the loser.
    pub(super) fn find(
        &self,
        parser: &Probe,
        beginnings: &[(StateId, &str)],
        budget: &mut Budget,
    ) -> Result<Option<String>, Exhausted> {
        if let Some((_, text)) = beginnings.iter().find(|&&(state, _)| self.wins(state)) {
            return Ok(Some((*text).to_owned()));
        }
        let own = self.texts.tokens.roles[self.winner].terminal;
        let begin = |&(state, text): &(_, &str)| (state, text.to_owned(), parser.clone(), 0);
        let mut open: VecDeque<_> = beginnings.iter().map(begin).collect();
        while let Some((state, text, parser, added)) = open.pop_front() {
            budget.spend(self.samples.len())?;
            // An example that has the winner as a later token too would be hard to read.
            for (terminal, sample) in self.samples.iter().filter(|(it, _)| Some(*it) != own) {
                let step = self.step(state, sample);
                if matches!(step, Step::Lost) {
                    continue;
                }
                match (step, parser.after(*terminal, budget)?) {
                    (Step::Won, Some(_)) => return Ok(Some(text + sample)),
                    (Step::Hopeful(state), Some(parser)) if added + 1 < MAX_ADDED => {
                        open.push_back((state, format!("{text}{sample}"), parser, added + 1));
                    }
                    _ => {}
                }
            }
        }
        Ok(None)
    }

    fn wins(&self, state: StateId) -> bool {
        self.texts.tie(state).first() == Some(&self.winner)
    }

    fn step(&self, mut state: StateId, text: &str) -> Step {
        for character in text.chars() {
            match self.texts.step(state, character) {
                Some(next) if self.wins(next) => return Step::Won,
                Some(next) if self.hopeful.contains(next) => state = next,
                _ => return Step::Lost,
            }
        }
        Step::Hopeful(state)
    }
}
