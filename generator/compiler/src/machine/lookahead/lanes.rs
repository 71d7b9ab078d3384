//! Computes the lookahead words of each conflicting action, by tracing lanes back from the
//! conflict.
//!
//! FOLLOWₖ(place) is the union of FIRSTₖ(suffix) · FOLLOWₖ(source) over the place's sources. A
//! source is traced further only if its suffix can be too short to decide, so most of the parser is
//! never visited.
//!
//! ```text
//! S ::= A "x" "y" | B "x" "z"
//! A ::= "a"
//! B ::= "a"
//! ```
//!
//! After `"a"`, an LR parser could reduce to `A` or to `B` on `"x"`. The lane of the first
//! reduction leads back to `S ::= • A "x" "y"`, whose suffix gives the word `x y`. The other lane
//! gives `x z`. No word belongs to both, so two tokens settle the conflict.

use super::contexts::Contexts;
use super::decision::Decision;
use super::sources::{Fork, LaneId, Source, TracedFork};
use super::traceable::Traceable;
use super::words::{WordSet, Words};
use crate::cfg::Symbol;
use crate::support::budget::{Budget, Exhausted};
use crate::support::graph::{self, Graph};
use crate::support::index::IdVec;
use crate::support::sorted::sort;
use std::collections::HashMap;
use std::hash::Hash;

pub(super) struct Lanes<Place> {
    places: IdVec<LaneId, Place>,
    ids: HashMap<Place, LaneId>,
    sources: IdVec<LaneId, Vec<Source>>,
    forks: Vec<TracedFork>,
}

/// FOLLOWₖ of each lane.
type Follow = IdVec<LaneId, WordSet>;

impl<Place: Copy + Eq + Hash> Lanes<Place> {
    pub(super) fn trace(
        parser: &impl Traceable<Place = Place>,
        forks: &[Fork<'_, Place>],
        words: &mut Words,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let mut lanes = Self {
            places: IdVec::default(),
            ids: HashMap::new(),
            sources: IdVec::default(),
            forks: Vec::new(),
        };
        let mut sources_by_fork = Vec::new();
        for fork in forks {
            let mut by_option = Vec::new();
            for option in &fork.options {
                by_option.push(lanes.add_sources(option, words, budget)?);
            }
            sources_by_fork.push(by_option);
        }
        // Adding sources adds places, so the list of places is also the work list.
        while let Some(&place) = lanes.places.get(lanes.sources.len()) {
            budget.spend(16)?;
            let sources = lanes.add_sources(&parser.sources(place), words, budget)?;
            lanes.sources.push(sources);
        }

        let follow = lanes.follow(words, budget)?;
        for (fork, by_option) in forks.iter().zip(sources_by_fork) {
            lanes.forks.push(trace_fork(fork, &by_option, &follow, words, budget)?);
        }
        Ok(lanes)
    }

    fn add_sources(
        &mut self,
        sources: &[(Place, &[Symbol])],
        words: &mut Words,
        budget: &mut Budget,
    ) -> Result<Vec<Source>, Exhausted> {
        let mut added = Vec::with_capacity(sources.len());
        for &(place, suffix) in sources {
            let first = words.first_of(suffix, budget)?;
            let lane = if words.has_open(&first) { Some(self.lane_of(place)) } else { None };
            added.push(Source { first, lane });
        }
        Ok(added)
    }

    fn lane_of(&mut self, place: Place) -> LaneId {
        *self.ids.entry(place).or_insert_with(|| self.places.push(place))
    }

    /// Solves the equations for FOLLOWₖ, one strongly connected component at a time.
    fn follow(&self, words: &mut Words, budget: &mut Budget) -> Result<Follow, Exhausted> {
        let source_lanes =
            |sources: &Vec<Source>| sources.iter().filter_map(|source| source.lane).collect();
        let graph: Graph<LaneId> = self.sources.iter().map(source_lanes).collect();
        let mut follow = IdVec::filled(WordSet::default(), self.places.len());
        for component in graph::components(&graph) {
            let is_cyclic = component.len() > 1 || graph[component[0]].contains(&component[0]);
            loop {
                let mut changed = false;
                for &lane in component.iter().rev() {
                    let all = all_words(&self.sources[lane], &follow, words, budget)?;
                    changed |= follow[lane].add_all(&all);
                }
                if !changed || !is_cyclic {
                    break;
                }
            }
        }
        Ok(follow)
    }

    /// The words that belong to two options of some fork.
    pub(super) fn clashes(&self) -> WordSet {
        self.forks.iter().flat_map(|fork| fork.clashes.iter()).collect()
    }

    /// For each fork, the decision tree that selects an option. There must be no clashes.
    pub(super) fn decisions(&self, words: &Words) -> Vec<Decision<usize>> {
        self.forks.iter().map(|fork| decision(fork, words)).collect()
    }

    /// The same for each fork that has no clash.
    pub(super) fn some_decisions(&self, words: &Words) -> Vec<Option<Decision<usize>>> {
        self.forks
            .iter()
            .map(|fork| fork.clashes.is_empty().then(|| decision(fork, words)))
            .collect()
    }

    pub(super) fn contexts(
        &self,
        words: &mut Words,
        budget: &mut Budget,
    ) -> Result<Contexts<Place>, Exhausted> {
        Contexts::new(&self.places, &self.sources, &self.forks, words, budget)
    }
}

fn decision(fork: &TracedFork, words: &Words) -> Decision<usize> {
    let mut choices = Vec::new();
    for (option, lookahead) in fork.options.iter().enumerate() {
        choices.extend(lookahead.iter().map(|word| (words.terminals(word), option)));
    }
    sort(&mut choices);
    Decision::new(&choices, 0)
}

fn trace_fork<Place>(
    fork: &Fork<'_, Place>,
    sources_by_option: &[Vec<Source>],
    follow: &Follow,
    words: &mut Words,
    budget: &mut Budget,
) -> Result<TracedFork, Exhausted> {
    let mut options = Vec::new();
    let mut seen = WordSet::default();
    let mut clashes = WordSet::default();
    for sources in sources_by_option {
        let all = all_words(sources, follow, words, budget)?;
        budget.spend(all.len())?;
        let option: WordSet =
            all.iter().filter(|&word| fork.terminals.contains(words.terminals(word)[0])).collect();
        clashes.add_all(&seen.intersection(&option));
        seen.add_all(&option);
        options.push(option);
    }
    Ok(TracedFork { sources: sources_by_option.concat(), options, clashes })
}

/// The union of FIRSTₖ(suffix) · FOLLOWₖ(lane) over the sources.
fn all_words(
    sources: &[Source],
    follow: &Follow,
    words: &mut Words,
    budget: &mut Budget,
) -> Result<WordSet, Exhausted> {
    let mut all = WordSet::default();
    for Source { first, lane } in sources {
        match lane {
            Some(lane) => all.add_all(&words.concat(first, &follow[*lane], budget)?),
            None => all.add_all(first),
        };
    }
    Ok(all)
}
