//! Chooses which LR states to inline, and so builds the [layout](super::layout) of a parser.
//!
//! Starting from each entry, it runs the automaton on a symbolic stack. A state that can be reached
//! in only one way is inlined there, which costs nothing. Inlining any other state makes a copy of
//! it, which is done only where it is likely to run. Every target that is not inlined becomes an
//! entry, and is laid out in its turn.
//!
//! There is no profile, so all the cases of a state count as equally likely. In a state with two
//! cases, each has half the state's weight. If one of them shifts to a state with three branches,
//! that is a sixth for each branch that a copy would add, which passes a threshold of a tenth but
//! not one of a quarter. The thresholds are tried in ascending order until the code fits its
//! budget.

use super::layout::{Continuation, Entry, Exit, Join, Level, Node, Step, Target};
use crate::engines::lookahead::{Case, merge_cases};
use naur_compiler::cfg::{ProductionId, RuleId, Symbol, TerminalId};
use naur_compiler::machine::lr::{Action, Cell, ConflictId, StateId, Table};
use naur_compiler::support::graph;
use naur_compiler::support::id_set::IdSet;
use naur_compiler::support::index::IdVec;
use naur_compiler::support::sorted::{grouped, sort_by_key};
use std::cmp::Reverse;

/// The most states that are written inside one another.
const MAX_DEPTH: usize = 12;
/// The most joins in one entry. Each is a block around the code before it, and rustc recurses on
/// nested blocks.
const MAX_JOINS: usize = 32;
/// How many branches the copies of states may add to the whole parser.
const MAX_COPIED_BRANCHES: usize = 800;

/// The estimated probability that a piece of code runs once its entry has, in fixed point.
type Weight = u32;
const CERTAIN: Weight = 1 << 16;
/// The weight that a copy must have for each of its branches. Lower thresholds than these make
/// slower parsers, because the processor has to learn to predict each copy separately.
const COPY_THRESHOLDS: [Weight; 3] = [CERTAIN / 10, CERTAIN / 4, CERTAIN / 2];
const NEVER_COPY: Weight = Weight::MAX;

/// Whether any conflict of the table is left to the GLR engine.
pub(super) fn has_forks(table: &Table) -> bool {
    table.conflicts.iter().any(|conflict| conflict.decision.is_none() && !conflict.is_greedy)
}

/// The entries of the parser's loop, ordered by state.
pub(super) fn lay_out(table: &Table) -> Vec<Entry> {
    let facts = TableFacts::new(table);
    let without_copies = Inliner::run(&facts, NEVER_COPY, usize::MAX);
    let budget = without_copies.size + MAX_COPIED_BRANCHES;
    let mut attempts = COPY_THRESHOLDS.iter().map(|&least| Inliner::run(&facts, least, budget));
    let mut entries =
        attempts.find(|layout| layout.size <= budget).unwrap_or(without_copies).entries;
    sort_by_key(&mut entries, |entry| entry.root.state);
    entries
}

/// What every attempt at a layout needs to know about the table.
struct TableFacts<'a> {
    table: &'a Table,
    has_forks: bool,
    cases: IdVec<StateId, Vec<Case<Cell>>>,
    predecessors: IdVec<StateId, Vec<StateId>>,
    /// For each rule, all the states that a goto on it can lead to.
    goto_targets: IdVec<RuleId, Vec<StateId>>,
    /// The order of joins. A rule comes after its left corners, unless they form a cycle.
    join_ranks: IdVec<RuleId, usize>,
}

impl<'a> TableFacts<'a> {
    fn new(table: &'a Table) -> Self {
        let automaton = &table.automaton;
        let mut goto_targets = IdVec::filled(Vec::new(), automaton.cfg.rules.len());
        for state in automaton.states.ids() {
            if let Some(Symbol::Rule(rule)) = automaton.symbol_before(state) {
                goto_targets[rule].push(state);
            }
        }
        let mut join_ranks = IdVec::filled(0, automaton.cfg.rules.len());
        let left_corners = automaton.cfg.graph(&|body| &body[..body.len().min(1)]);
        for (rank, &rule) in graph::components(&left_corners).iter().flatten().enumerate() {
            join_ranks[rule] = rank;
        }
        Self {
            table,
            has_forks: has_forks(table),
            cases: table.rows.iter().map(|row| merge_cases(row.cells.iter().copied())).collect(),
            predecessors: automaton.predecessors(),
            goto_targets,
            join_ranks,
        }
    }

    /// The branches in the code of a state: its cases and its default.
    fn branch_count(&self, state: StateId) -> usize {
        self.cases[state].len() + 1
    }

    /// Whether control can arrive in a state from outside the coded parser.
    fn is_entered_from_outside(&self, state: StateId) -> bool {
        match self.table.automaton.symbol_before(state) {
            None => true,
            // The GLR engine can hand control back after any shift.
            Some(Symbol::Terminal(terminal)) => self.has_forks && terminal != TerminalId::END,
            Some(Symbol::Rule(_)) => false,
        }
    }
}

/// Whether a node is the one place where its state is expected to be written.
#[derive(Clone, Copy, Eq, PartialEq)]
enum Instance {
    Original,
    Copy,
}

/// One state on the symbolic stack.
struct StackLevel {
    /// The states that it can be. Only the level below the entry has more than one.
    candidates: Vec<StateId>,
    weight: Weight,
    /// The rule of the join that is being laid out, which a reduction can loop back to.
    current_join: Option<RuleId>,
    current_join_repeats: bool,
    /// The joins that reductions lead to, and that are not yet laid out.
    pending_joins: Vec<PendingJoin>,
}

struct PendingJoin {
    rule: RuleId,
    weight: Weight,
}

struct Layout {
    entries: Vec<Entry>,
    /// An estimate of its number of branches.
    size: usize,
}

/// One attempt at a layout.
struct Inliner<'a> {
    facts: &'a TableFacts<'a>,
    copy_threshold: Weight,
    /// Once the size passes this, the attempt has failed, and it stops inlining.
    budget: usize,
    size: usize,
    entry_states: IdSet<StateId>,
    pending_entries: Vec<StateId>,
    // These describe the entry that is being laid out.
    stack: Vec<StackLevel>,
    join_count: usize,
    exits: Vec<StateId>,
}

impl<'a> Inliner<'a> {
    fn run(facts: &'a TableFacts<'a>, copy_threshold: Weight, budget: usize) -> Layout {
        let mut inliner = Self {
            facts,
            copy_threshold,
            budget,
            size: 0,
            entry_states: IdSet::default(),
            pending_entries: Vec::new(),
            stack: Vec::new(),
            join_count: 0,
            exits: Vec::new(),
        };
        for state in facts.table.rows.ids() {
            if facts.is_entered_from_outside(state) {
                inliner.require_entry(state);
            }
        }
        let mut entries = Vec::new();
        while let Some(state) = inliner.pending_entries.pop() {
            entries.push(inliner.entry(state));
        }
        Layout { entries, size: inliner.size }
    }

    fn require_entry(&mut self, state: StateId) {
        if self.entry_states.insert(state) {
            self.pending_entries.push(state);
        }
    }

    fn entry(&mut self, state: StateId) -> Entry {
        self.join_count = 0;
        // If a goto leads to the state, the root serves as the first join of the level below.
        let rule = self.facts.table.automaton.symbol_before(state).and_then(Symbol::rule);
        self.push_level(self.facts.predecessors[state].clone(), CERTAIN, rule);
        let root = self.node(state, CERTAIN, Instance::Original);
        let repeats = self.stack[Level::BELOW_ENTRY.0].current_join_repeats;
        let repeats_on = if repeats { rule } else { None };
        let joins = self.pop_level();
        Entry { root, joins, repeats_on, exits: std::mem::take(&mut self.exits) }
    }

    fn node(&mut self, state: StateId, weight: Weight, instance: Instance) -> Node {
        let facts = self.facts;
        self.size += facts.branch_count(state);
        self.push_level(vec![state], weight, None);
        let share = weight / facts.cases[state].len().max(1) as Weight;
        let mut cases = Vec::new();
        for Case { terminals, outcome } in &facts.cases[state] {
            // Only terminals that do not shift can share a case, so the first stands for all.
            let step = match *outcome {
                Cell::Only(action) => self.action(terminals[0], action, share, instance),
                Cell::Conflict(id) => self.conflict(terminals[0], id, share, instance),
                Cell::Forbidden => Step::Reject,
            };
            cases.push(Case { terminals: terminals.clone(), outcome: step });
        }
        // A default reduction gets the state's whole weight. Most shifts beside one lead back to
        // this state, so it is made sooner or later.
        let default = match facts.table.rows[state].default {
            Some(production) => self.reduce(production, weight),
            None => Step::Reject,
        };
        let joins = self.pop_level();
        Node { state, cases, default, joins }
    }

    fn conflict(
        &mut self,
        terminal: TerminalId,
        id: ConflictId,
        weight: Weight,
        instance: Instance,
    ) -> Step {
        let conflict = &self.facts.table.conflicts[id];
        if conflict.is_greedy {
            return self.action(terminal, conflict.actions[0], weight, instance);
        }
        if conflict.decision.is_none() {
            return Step::Fork;
        }
        let share = weight / conflict.actions.len() as Weight;
        let mut options = Vec::new();
        for &action in &conflict.actions {
            options.push(self.action(terminal, action, share, instance));
        }
        Step::Decide(id, options)
    }

    fn action(
        &mut self,
        terminal: TerminalId,
        action: Action,
        weight: Weight,
        instance: Instance,
    ) -> Step {
        match action {
            Action::Shift(state) => {
                let is_only_way_in =
                    self.facts.predecessors[state].len() == 1 && !self.facts.has_forks;
                let instance = if is_only_way_in { instance } else { Instance::Copy };
                Step::Shift(terminal, self.target(state, weight, instance))
            }
            Action::Reduce(production) => self.reduce(production, weight),
            Action::Accept => Step::Accept,
        }
    }

    /// Inlines the target of a transition if that is worthwhile, and otherwise makes it an entry.
    fn target(&mut self, state: StateId, weight: Weight, instance: Instance) -> Target {
        let is_worthwhile = instance == Instance::Original
            || weight / self.facts.branch_count(state) as Weight >= self.copy_threshold;
        if is_worthwhile && self.stack.len() <= MAX_DEPTH && self.size <= self.budget {
            return Target::Inline(Box::new(self.node(state, weight, instance)));
        }
        // This pays for the code that spills the known levels to the heap.
        self.size += self.stack.len() / 2;
        self.exit_to(vec![state]);
        Target::Entry(state)
    }

    fn exit_to(&mut self, states: Vec<StateId>) -> Exit {
        for &state in &states {
            self.require_entry(state);
        }
        let exit = Exit::among(states);
        self.size += exit.listed().len() / 2;
        self.exits.extend_from_slice(exit.listed());
        exit
    }

    fn reduce(&mut self, id: ProductionId, weight: Weight) -> Step {
        let production = &self.facts.table.automaton.cfg.productions[id];
        let top = self.stack.len() - 1;
        let continuation = match top.checked_sub(production.symbols.len()) {
            Some(uncovered) => self.goto(Level(uncovered), production.rule, weight),
            // The reduction pops past all that is known, so it can uncover any state.
            None => {
                Continuation::Exit(self.exit_to(self.facts.goto_targets[production.rule].clone()))
            }
        };
        Step::Reduce(id, continuation)
    }

    /// Leads a reduction to the join for its rule at the level that it uncovers, if possible.
    fn goto(&mut self, level: Level, rule: RuleId, weight: Weight) -> Continuation {
        let uncovered = &mut self.stack[level.0];
        if uncovered.current_join == Some(rule) {
            uncovered.current_join_repeats = true;
            return Continuation::Repeat(level);
        }
        if let Some(join) = uncovered.pending_joins.iter_mut().find(|join| join.rule == rule) {
            join.weight = uncovered.weight.min(join.weight + weight);
            return Continuation::Join(level);
        }
        // Rust cannot jump back to a join whose code comes before the current one.
        let ranks = &self.facts.join_ranks;
        let is_behind = uncovered.current_join.is_some_and(|current| ranks[current] > ranks[rule]);
        if is_behind || self.join_count == MAX_JOINS {
            let targets = self.gotos(level, rule).into_iter().map(|(target, _)| target).collect();
            return Continuation::Exit(self.exit_to(targets));
        }
        uncovered.pending_joins.push(PendingJoin { rule, weight });
        self.join_count += 1;
        Continuation::Join(level)
    }

    /// The targets of the goto on a rule from a level, each with the candidates that lead to it.
    fn gotos(&self, level: Level, rule: RuleId) -> Vec<(StateId, Vec<StateId>)> {
        let mut gotos = Vec::new();
        for &source in &self.stack[level.0].candidates {
            if let Some(target) =
                self.facts.table.automaton.states[source].after(Symbol::Rule(rule))
            {
                gotos.push((target, source));
            }
        }
        grouped(gotos)
    }

    fn push_level(&mut self, candidates: Vec<StateId>, weight: Weight, join: Option<RuleId>) {
        self.stack.push(StackLevel {
            candidates,
            weight,
            current_join: join,
            current_join_repeats: false,
            pending_joins: Vec::new(),
        });
    }

    /// Lays out the joins of the top level, and pops it. One join can give rise to more.
    fn pop_level(&mut self) -> Vec<Join> {
        let level = Level(self.stack.len() - 1);
        let mut joins = Vec::new();
        loop {
            let top = &mut self.stack[level.0];
            sort_by_key(&mut top.pending_joins, |join| Reverse(self.facts.join_ranks[join.rule]));
            let Some(pending) = top.pending_joins.pop() else { break };
            joins.push(self.join(level, pending));
        }
        self.stack.pop();
        joins
    }

    fn join(&mut self, level: Level, PendingJoin { rule, weight }: PendingJoin) -> Join {
        let uncovered = &mut self.stack[level.0];
        uncovered.current_join = Some(rule);
        uncovered.current_join_repeats = false;
        let candidate_count = uncovered.candidates.len() as Weight;
        let mut targets = Vec::new();
        for (state, sources) in self.gotos(level, rule) {
            let share = weight / candidate_count * sources.len() as Weight;
            targets.push(self.target(state, share, Instance::Copy));
        }
        Join { rule, targets, repeats: self.stack[level.0].current_join_repeats }
    }
}
