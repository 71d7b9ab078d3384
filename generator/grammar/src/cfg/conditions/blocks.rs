//! Divides the states after a rule into the *blocks* that need a copy each.
//!
//! A *call* is a rule with a *requirement*: the states in which it may begin. A production is
//! walked from left to right, and each step gives the requirement for the rest:
//!
//! - a test keeps the states that pass it;
//! - a terminal gives the states from which it leads back into the requirement;
//! - a rule is a call, and the walk branches, with each block of that call as the requirement.
//!
//! What is required at the end says before which states the production can be used. The blocks of
//! a call are the fewest sets such that each of those final requirements is a union of blocks.
//!
//! In `s ::= "i" s "e" s | "i" s !"e" | "x"`, `s` has no block at first, so only the walk through
//! `"x"` ends. It gives the block {`"e"`, end}. Now `"i" s !"e"` can be walked, and ends in {end}.
//! That splits the block into {`"e"`} and {end}, and a third round changes nothing.

use super::flow::Flow;
use super::states::{StateId, StateSet};
use crate::cfg::{ProductionId, RuleId, Symbol, TerminalId};
use crate::define_id;
use crate::support::budget::{Budget, Exhausted};
use crate::support::index::IdVec;
use indexmap::{IndexMap, IndexSet};
use std::collections::HashMap;

define_id!(CallId);
define_id!(BlockId);

/// Which tokens of a production give it a production for each of their terminals. The others become
/// a choice, which a bottom-up parser must reduce before it has seen what follows.
#[derive(Clone, Copy, Debug)]
pub enum Spread {
    /// Not all, because each doubles the number of productions.
    FirstFew,
    /// None, so that a top-down parser has no common beginnings to factor.
    Never,
}

impl Spread {
    fn tokens(self) -> usize {
        match self {
            Self::FirstFew => 3,
            Self::Never => 0,
        }
    }
}

/// For some rules, disjoint sets of states in which they begin. No call spans two. See `rivals`.
pub(super) type Cuts = HashMap<RuleId, IdVec<BlockId, StateSet>>;

/// The states in which a copy may begin, and those that may follow it.
#[derive(Clone)]
pub(super) struct Context {
    pub(super) before: StateSet,
    pub(super) after: StateSet,
}

/// A copy of a rule.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub(super) struct Part {
    call: CallId,
    block: BlockId,
}

/// A symbol of a copy's production, where `R` refers to a copy.
#[derive(Clone, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub(super) enum Piece<R> {
    /// Any one of these, which all stand for the same token.
    Terminals(Vec<TerminalId>),
    Copy(R),
}

/// One way to walk through the beginning of a production, and what it requires of the rest.
type Path = (Vec<Piece<Part>>, StateSet);

struct Call {
    rule: RuleId,
    required: StateSet,
    blocks: IdVec<BlockId, StateSet>,
    callers: IndexSet<CallId>,
}

pub(super) struct Blocks<'a> {
    flow: &'a Flow<'a>,
    cuts: &'a Cuts,
    spread: Spread,
    calls: IdVec<CallId, Call>,
    ids: HashMap<(RuleId, StateSet), CallId>,
    pending: IndexSet<CallId>,
    starts: Vec<CallId>,
}

impl<'a> Blocks<'a> {
    pub(super) fn new(
        flow: &'a Flow<'a>,
        cuts: &'a Cuts,
        spread: Spread,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let mut blocks = Self {
            flow,
            cuts,
            spread,
            calls: IdVec::default(),
            ids: HashMap::new(),
            pending: IndexSet::new(),
            starts: Vec::new(),
        };
        let starts = flow.cfg.starts.iter().map(|&start| blocks.call(start, &flow.states.real));
        blocks.starts = starts.collect();
        while let Some(call) = blocks.pending.pop() {
            blocks.update(call, budget)?;
        }
        Ok(blocks)
    }

    /// For each start rule, its copy before the end of the input, unless no text passes.
    pub(super) fn starts(&self) -> Vec<Option<Part>> {
        let before_end = |&call: &CallId| {
            let mut blocks = self.calls[call].blocks.entries();
            let (block, _) = blocks.find(|(_, states)| states.contains(StateId::END))?;
            Some(Part { call, block })
        };
        self.starts.iter().map(before_end).collect()
    }

    pub(super) fn rule(&self, part: Part) -> RuleId {
        self.calls[part.call].rule
    }

    pub(super) fn context(&self, part: Part) -> Context {
        let call = &self.calls[part.call];
        Context { before: call.required.clone(), after: call.blocks[part.block].clone() }
    }

    /// The productions of a copy's rule.
    pub(super) fn productions(&self, part: Part) -> &'a [ProductionId] {
        &self.flow.cfg.rules[self.rule(part)].productions
    }

    /// What a production of its rule becomes in a copy.
    pub(super) fn bodies(
        &mut self,
        part: Part,
        production: ProductionId,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<Piece<Part>>>, Exhausted> {
        let mut paths: Vec<Path> = vec![(Vec::new(), self.calls[part.call].required.clone())];
        let length = self.flow.cfg.productions[production].symbols.len();
        for position in 0..length {
            for (pieces, required) in std::mem::take(&mut paths) {
                for (piece, rest) in self.steps(part.call, production, position, &required) {
                    budget.spend(1 + position)?;
                    paths.push(([&pieces[..], &[piece]].concat(), rest));
                }
            }
        }
        let block = &self.calls[part.call].blocks[part.block];
        paths.retain(|(_, required)| {
            block.difference(&self.after_guards(production, length, required)).is_empty()
        });
        Ok(paths.into_iter().map(|(pieces, _)| pieces).collect())
    }

    fn call(&mut self, rule: RuleId, required: &StateSet) -> CallId {
        let required = required.intersection(&self.flow.before(rule));
        *self.ids.entry((rule, required.clone())).or_insert_with(|| {
            let call = Call { rule, required, blocks: IdVec::default(), callers: IndexSet::new() };
            let id = self.calls.push(call);
            self.pending.insert(id);
            id
        })
    }

    /// Walks the productions of a call with the blocks that are known so far.
    fn update(&mut self, call: CallId, budget: &mut Budget) -> Result<(), Exhausted> {
        let (flow, rule) = (self.flow, self.calls[call].rule);
        let mut has_changed = false;
        for &production in &flow.cfg.rules[rule].productions {
            let mut requirements = IndexSet::from([self.calls[call].required.clone()]);
            let length = flow.cfg.productions[production].symbols.len();
            for position in 0..length {
                for required in std::mem::take(&mut requirements) {
                    let steps = self.steps(call, production, position, &required);
                    budget.spend(1 + steps.len())?;
                    requirements.extend(steps.into_iter().map(|(_, rest)| rest));
                }
            }
            for required in requirements {
                let last = self.after_guards(production, length, &required);
                let blocks = &mut self.calls[call].blocks;
                has_changed |= refine(blocks, last.intersection(&flow.after[rule]));
            }
        }
        if has_changed {
            self.pending.extend(&self.calls[call].callers);
        }
        Ok(())
    }

    fn after_guards(&self, id: ProductionId, position: usize, required: &StateSet) -> StateSet {
        let mut required = required.clone();
        for guard in self.flow.guards.at(id, position) {
            required = self.flow.states.after_condition(guard.condition, &required);
        }
        required
    }

    /// The ways to pass a symbol and the guards before it, each with what it requires of the rest.
    fn steps(
        &mut self,
        caller: CallId,
        production: ProductionId,
        position: usize,
        required: &StateSet,
    ) -> Vec<(Piece<Part>, StateSet)> {
        let required = self.after_guards(production, position, required);
        let symbols = &self.flow.cfg.productions[production].symbols;
        match symbols[position] {
            Symbol::Terminal(terminal) => self.readings(terminal, &symbols[..position], &required),
            Symbol::Rule(rule) => {
                let mut steps = Vec::new();
                for cell in self.cells(rule, required) {
                    let call = self.call(rule, &cell);
                    self.calls[call].callers.insert(caller);
                    for (block, states) in self.calls[call].blocks.entries() {
                        steps.push((Piece::Copy(Part { call, block }), states.clone()));
                    }
                }
                steps
            }
        }
    }

    /// A requirement, divided by the cuts of a rule.
    fn cells(&self, rule: RuleId, mut required: StateSet) -> Vec<StateSet> {
        let mut cells = Vec::new();
        for cut in self.cuts.get(&rule).into_iter().flat_map(|cuts| cuts.iter()) {
            cells.push(required.intersection(cut));
            required = required.difference(cut);
        }
        cells.push(required);
        cells.retain(|cell| !cell.is_empty());
        cells
    }

    /// The ways to pass a terminal that stands after the `earlier` symbols.
    fn readings(
        &self,
        terminal: TerminalId,
        earlier: &[Symbol],
        required: &StateSet,
    ) -> Vec<(Piece<Part>, StateSet)> {
        let states = self.flow.states;
        let readings = states.readings(terminal).iter();
        let steps = readings.map(|&(twin, letter)| (twin, states.after(letter, required)));
        let steps = steps.filter(|(_, rest)| !rest.is_empty());
        let has_twins = |terminal: &TerminalId| states.readings(*terminal).len() > 1;
        let spread = earlier.iter().filter_map(|symbol| symbol.terminal()).filter(has_twins);
        if !has_twins(&terminal) || spread.count() < self.spread.tokens() {
            return steps.map(|(twin, rest)| (Piece::Terminals(vec![twin]), rest)).collect();
        }
        let mut by_rest: IndexMap<_, Vec<_>> = IndexMap::new();
        for (twin, rest) in steps {
            by_rest.entry(rest).or_default().push(twin);
        }
        by_rest.into_iter().map(|(rest, twins)| (Piece::Terminals(twins), rest)).collect()
    }
}

/// Makes a set a union of blocks, and tells whether that changed them.
pub(super) fn refine(blocks: &mut IdVec<BlockId, StateSet>, mut set: StateSet) -> bool {
    let count = blocks.len();
    for id in blocks.ids() {
        let (inside, outside) = (blocks[id].intersection(&set), blocks[id].difference(&set));
        set = set.difference(&inside);
        if !inside.is_empty() && !outside.is_empty() {
            blocks[id] = inside;
            blocks.push(outside);
        }
    }
    if !set.is_empty() {
        blocks.push(set);
    }
    blocks.len() > count
}
