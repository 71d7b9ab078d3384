//! The graph-structured stack, or GSS, which holds the stacks of all parses at once (Tomita,
//! "Efficient Parsing for Natural Language", 1985).
//!
//! A *vertex* is an LR state at a *level*, which counts the tokens shifted. An *edge* leads down to
//! the vertex below it on some stack, and carries the SPPF node of the symbol between them. Parses
//! that are in the same state at the same level share a vertex, so their future is computed once.
//!
//! With `E -> E+E | a`, after `a+a` the parser may shift a second `+`, or reduce first. Both parses
//! then enter the same state:
//!
//! ```text
//! (0) <--E-- (1) <--+-- (2) <--E-- (3) <--+-- (2)       shift:  a + (a + …
//!  ^                                           |
//!  '---------------E--------------- (1) <--+---'        reduce: (a + a) + …
//! ```
//!
//! For each token, [`Gss::reduce`] makes all reductions, and then [`Gss::shift`] makes all shifts.
//!
//! A reduction by a production of `n` symbols applies to every path of `n` edges, and there may be
//! very many. So a reduction descends one edge at a time, and two that reach the same vertex with
//! the same production and the same number of symbols left continue as one. That makes the work
//! cubic, as in BRNGLR (Scott, Johnstone and Economopoulos, "BRNGLR: a cubic Tomita-style GLR
//! parsing algorithm", 2007). The shared part becomes a tail in the SPPF.
//!
//! An empty production can add an edge to a vertex that other reductions have already descended
//! from. Those reductions are then resumed along the new edge. Nothing more is needed for hidden
//! left recursion or for cycles.
//!
//! The GSS stands on a *base*: the stack of the LR parser that met the conflict. A frame of the
//! base gets a vertex only when a reduction comes near it, so starting takes constant time.
//!
//! Unless all trees are wanted, `round` leaves out some actions, and `chains` some reductions.
//! As the GSS and the SPPF grow, all that belongs only to parses that have ended is dropped.

use alloc::format;
use alloc::vec::Vec;

use super::chains::{Chains, Leap, Stop};
use super::graph::{Edge, Graph, NONE, Subgraph, VertexId};
use super::overlay::Overlay;
use super::round::{Goal, Opening, Round};
use crate::compaction::Pace;
use crate::error::Error;
use crate::forest::{Choice, Level, NodeId, Reached, Sppf};
use crate::sink::Frame;
use crate::tables::{Action, Limits, Loops, Production, State, Tables};

/// One parse may descend this many edges, and `STEPS_PER_BYTE` more for each byte that it has read.
const MAX_STEPS: u64 = 1 << 29;
const STEPS_PER_BYTE: u64 = 256;

/// A chain is looked for only under a symbol that covers this many levels.
const MIN_CHAIN_LEVELS: Level = 16;
/// How many frames of the base a parse may look at before it has to pay for them with tokens.
const FREE_FRAMES: u32 = 32;

/// The value of [`Reduction::remaining`] that marks a finished reduction.
const FINISHED: u32 = u32::MAX;

/// A reduction that has descended as far as `vertex`.
#[derive(Clone, Copy, Debug)]
struct Reduction {
    vertex: VertexId,
    /// Once the reduction is finished, this holds the number of the rule instead, so that all the
    /// productions of one rule share a node.
    production: Production,
    /// How many symbols are still to be popped, or `FINISHED`.
    remaining: u32,
    /// The tail of the symbols popped so far, or the rule node once the reduction is finished.
    node: NodeId,
    opening: Opening,
    /// The next reduction at the same vertex.
    next: u32,
}

/// The next step of a reduction: to descend some edges, or to finish if it has no symbols left.
#[derive(Clone, Copy, Debug)]
struct Task {
    reduction: u32,
    first_edge: u32,
    /// Whether to descend only that edge, because the reduction has already had the others.
    is_one_edge: bool,
}

/// One entry of the stack of a parse: a state, and the symbol that led to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct StackEntry {
    pub(super) state: State,
    pub(super) child: NodeId,
}

/// All parses of the text so far.
#[derive(Clone, Debug, Default)]
pub(super) struct Gss {
    graph: Graph,
    /// The vertices that the last shift led to.
    heads: Vec<VertexId>,
    level: Level,
    /// The level of the top of the base.
    first_level: Level,
    /// Counts the calls of `reduce` and `shift`. What is stamped with an older round is stale, so
    /// nothing has to be cleared between rounds.
    round: u32,
    /// For each state, the round in which it last got a vertex, and that vertex.
    by_state: Vec<(u32, VertexId)>,
    reductions: Vec<Reduction>,
    tasks: Vec<Task>,
    /// The vertices that can shift the lookahead, each with the state it would enter.
    shifts: Vec<(VertexId, State)>,
    accepted: Option<VertexId>,
    chains: Chains,
    may_leap: bool,
    /// Whether another reduction of this round has come to the node at which a leap landed.
    has_collision: bool,
    pace: Pace,
    pub(super) sppf: Sppf,
    /// How many edges have been descended in the whole parse.
    steps: u64,
}

impl Gss {
    /// Starts over, with the base as the only parse.
    pub(super) fn start(&mut self, base: &[Frame]) {
        self.graph.clear();
        self.chains.clear();
        self.sppf.clear();
        self.heads.clear();
        self.pace = Pace::default();
        self.level = base.len() as Level - 1;
        self.first_level = self.level;
        let top = self.graph.add_base_vertex(base, self.level);
        self.heads.push(top);
        self.graph.edges_of(top, base);
    }

    /// Makes every reduction that the lookahead allows, and returns whether any parse can take it.
    ///
    /// It changes no parse, so until `shift` it may be called again with another lookahead. The
    /// SPPF is built only with `BUILD_SPPF`.
    pub(super) fn reduce<const BUILD_SPPF: bool>(&mut self, round: &Round<'_>) -> bool {
        self.may_leap = round.goal != Goal::AllTrees && round.tables.loops != Loops::Cycles;
        let fold_count = self.chains.fold_count();
        self.run_round::<BUILD_SPPF>(round);
        if BUILD_SPPF && self.has_collision {
            // The two may have met higher up, at a node that must hold the choices of both.
            self.may_leap = false;
            self.chains.truncate_folds(fold_count);
            self.run_round::<BUILD_SPPF>(round);
        }
        self.accepted.is_some() || !self.shifts.is_empty()
    }

    /// Shifts the lookahead of the last `reduce` in every parse that can take it. The others end.
    pub(super) fn shift(&mut self) {
        self.next_round();
        self.level += 1;
        self.heads.clear();
        let first_new = self.graph.vertex_count();
        for index in 0..self.shifts.len() {
            let (below, state) = self.shifts[index];
            let (vertex, is_new) = self.vertex_for(state);
            self.graph.add_edge(vertex, below, NodeId::TOKEN, Opening::NONE);
            if is_new {
                self.heads.push(vertex);
            }
        }
        self.graph.update_linearity(first_new);
    }

    /// After a shift, frees what no parse needs any more, if enough has been added to pay for that.
    #[inline]
    pub(super) fn drop_garbage(&mut self, tables: &Tables<'_>) {
        if self.pace.is_due(self.size_in_bytes()) {
            self.keep_live_parses(tables);
        }
    }

    /// The same, for a GSS that builds no SPPF.
    #[inline]
    pub(super) fn drop_dead_vertices(&mut self) {
        if self.pace.is_due(self.size_in_bytes()) {
            self.compact(&self.graph.below(&self.heads), None);
        }
    }

    /// The entry of the start rule, if the last `reduce` accepted the text.
    pub(super) fn accepted(&self) -> Option<StackEntry> {
        let vertex = self.accepted?;
        let child = self.graph.oldest_edge(vertex)?.child;
        Some(StackEntry { state: self.graph[vertex].state, child })
    }

    /// Whether to stay in the GSS even with just one parse. Starting over forgets the chains in the
    /// base, so a parse that has gone many frames down stays for as many tokens. That keeps the
    /// cost of finding the chains again linear.
    #[inline]
    pub(super) fn is_worth_keeping(&self) -> bool {
        self.graph.base_frames() > FREE_FRAMES + (self.level - self.first_level)
    }

    /// If just one parse is alive, returns how many frames of the base it keeps, and fills
    /// `entries` with what it has on top of those, from the top down.
    pub(super) fn only_parse(&self, entries: &mut Vec<StackEntry>) -> Option<usize> {
        let [mut vertex] = self.heads[..] else { return None };
        if !self.graph[vertex].is_linear {
            return None;
        }
        entries.clear();
        while let Some(edge) = self.graph.oldest_edge(vertex)
            && edge.child != NodeId::REPORTED
        {
            entries.push(StackEntry { state: self.graph[vertex].state, child: edge.child });
            vertex = edge.below;
        }
        Some(self.graph[vertex].level as usize + 1)
    }

    /// The states of the heads, and those that the last `reduce` has entered.
    pub(super) fn states_of_round(&self) -> Vec<State> {
        let heads = self.heads.iter().map(|&head| self.graph[head].state);
        let entered = (0..).zip(&self.by_state).filter(|&(_, &(round, _))| round == self.round);
        heads.chain(entered.map(|(state, _)| State(state))).collect()
    }

    /// One parse for each head. It follows the oldest edges, because those never form a cycle.
    pub(super) fn some_parses(&self) -> Vec<Overlay> {
        let mut parses = Vec::new();
        for &head in &self.heads {
            let mut vertex = head;
            let mut pushed = Vec::new();
            while let Some(edge) = self.graph.oldest_edge(vertex)
                && edge.child != NodeId::REPORTED
            {
                pushed.push(self.graph[vertex].state);
                vertex = edge.below;
            }
            pushed.reverse();
            parses.push(Overlay { kept: self.graph[vertex].level as usize + 1, pushed });
        }
        parses
    }

    /// Unfolds all that the SPPF has below some entries, so that trees can be chosen for them.
    /// It stops at the limit on memory, so [`Self::check_limits`] must follow.
    #[inline]
    pub(super) fn unfold(&mut self, entries: &[StackEntry], tables: &Tables<'_>) {
        if self.chains.fold_count() > 0 {
            let children: Vec<_> = entries.iter().map(|entry| entry.child).collect();
            self.reach(&children, tables);
        }
    }

    /// Fails if the parse has used too much memory, or too many steps for reaching the offset `at`.
    #[inline]
    pub(super) fn check_limits(&self, limits: &Limits, text: &str, at: usize) -> Result<(), Error> {
        let max_steps = (MAX_STEPS + STEPS_PER_BYTE * at as u64) * limits.scale;
        let limit = if limits.is_memory_spent(self.size_in_bytes()) {
            format!("{} MB of memory (`max_memory`)", limits.megabytes)
        } else if self.steps > max_steps {
            format!("{max_steps} steps (`limit_scale`)")
        } else {
            return Ok(());
        };
        let message =
            format!("the text is too ambiguous: the general engine reached its limit of {limit}");
        Err(Error::limit(text, at, message))
    }

    #[inline]
    fn size_in_bytes(&self) -> usize {
        self.graph.size_in_bytes() + self.chains.size_in_bytes() + self.sppf.size_in_bytes()
    }

    /// The part of the SPPF below some children, all unfolded. It is `None` if that would take more
    /// than the limit on memory.
    fn reach(&mut self, children: &[NodeId], tables: &Tables<'_>) -> Option<Reached> {
        let Self { graph, chains, sppf, .. } = self;
        let is_full = |sppf: &Sppf| tables.limits.is_memory_spent(sppf.size_in_bytes());
        let reached = sppf.reach(children, |sppf, node| {
            if sppf.is_folded(node) && !is_full(sppf) {
                chains.unfold(node, graph, sppf, &tables.lr);
            }
        });
        (!is_full(sppf)).then_some(reached)
    }

    #[cold]
    fn keep_live_parses(&mut self, tables: &Tables<'_>) {
        // A folded node may need vertices that no parse has any more, so it is unfolded first.
        let live = self.graph.below(&self.heads);
        let Some(reached) = self.reach(&self.graph.children_in(&live), tables) else { return };
        self.compact(&live, Some(reached));
    }

    fn compact(&mut self, vertices: &Subgraph, nodes: Option<Reached>) {
        let before = self.size_in_bytes();
        self.chains.clear();
        self.graph.keep(vertices, &mut self.heads);
        if let Some(nodes) = nodes {
            self.sppf.keep(nodes, self.graph.children());
        }
        self.pace.record(before, self.size_in_bytes());
    }

    fn next_round(&mut self) {
        if self.round == u32::MAX {
            // Numbers are about to be reused, so no old stamp may remain.
            self.by_state.clear();
            self.graph.forget_rounds();
            self.round = 0;
        }
        self.round += 1;
    }

    /// Makes the reductions of one round, unless it stops at a collision.
    fn run_round<const BUILD_SPPF: bool>(&mut self, round: &Round<'_>) {
        self.next_round();
        self.reductions.clear();
        self.shifts.clear();
        self.accepted = None;
        self.has_collision = false;
        let first_new = self.graph.vertex_count();
        for index in 0..self.heads.len() {
            self.schedule_actions(self.heads[index], round);
        }
        while let Some(task) = self.tasks.pop() {
            let reduction = self.reductions[task.reduction as usize];
            if reduction.remaining == 0 {
                self.finish::<BUILD_SPPF>(reduction, round);
                if BUILD_SPPF && self.has_collision {
                    return self.tasks.clear();
                }
                continue;
            }
            let mut next_edge = task.first_edge;
            while let Some(edge) = self.graph.edge(next_edge) {
                self.descend::<BUILD_SPPF>(&reduction, edge, round);
                self.steps += 1;
                next_edge = if task.is_one_edge { NONE } else { edge.next };
            }
        }
        self.graph.update_linearity(first_new);
    }

    /// Schedules what the action table says for a vertex's state and the lookahead.
    fn schedule_actions(&mut self, vertex: VertexId, round: &Round<'_>) {
        let state = self.graph[vertex].state;
        let action = round.action(state);
        let Action::Fork(fork) = action else {
            return self.schedule(action, vertex, Opening::NONE, round);
        };
        let closing = round.closing(fork).map(Action::Reduce);
        for action in round.tables.fork(fork) {
            let opening = if Some(action) == closing { Opening::of(state) } else { Opening::NONE };
            self.schedule(action, vertex, opening, round);
        }
    }

    #[inline]
    fn schedule(&mut self, action: Action, vertex: VertexId, opening: Opening, round: &Round<'_>) {
        match action {
            Action::Shift(state) => self.shifts.push((vertex, state)),
            Action::Accept => self.accepted = Some(vertex),
            Action::Reduce(production) => {
                let remaining = round.tables.len(production) as u32;
                let node = NodeId::EMPTY;
                let reduction =
                    Reduction { vertex, production, remaining, node, opening, next: NONE };
                self.schedule_reduction(reduction, round);
            }
            Action::Fail | Action::Fork(_) | Action::Peek(_) => {}
        }
    }

    // This, `arrive` and `goto` run for each reduction, and calling them costs 6% of a parse.
    #[inline(always)]
    fn schedule_reduction(&mut self, reduction: Reduction, round: &Round<'_>) {
        let first_edge = if reduction.remaining == 0 {
            NONE
        } else {
            self.graph.edges_of(reduction.vertex, round.base)
        };
        let reduction = self.link_reduction(reduction);
        self.tasks.push(Task { reduction, first_edge, is_one_edge: false });
    }

    /// Pops one symbol. If an equal reduction has already arrived below, the two merge.
    #[inline]
    fn descend<const BUILD_SPPF: bool>(&mut self, from: &Reduction, edge: Edge, round: &Round<'_>) {
        let vertex = edge.below;
        let remaining = from.remaining - 1;
        let known = self.find_reduction(vertex, from.production, remaining);
        let choice = Choice::of_tail(edge.child, from.node);
        let Some(node) = self.pack::<BUILD_SPPF>(known, vertex, choice) else { return };
        // A symbol leaves open what its last child with any tokens does.
        let inherits = from.opening == Opening::NONE && self.graph[from.vertex].level == self.level;
        let opening = if inherits { edge.opening } else { from.opening };
        self.schedule_reduction(Reduction { vertex, remaining, node, opening, ..*from }, round);
    }

    /// Goes on from a reduction that has popped all its symbols.
    fn finish<const BUILD_SPPF: bool>(&mut self, reduction: Reduction, round: &Round<'_>) {
        let Reduction { vertex: below, production, node: tail, opening, .. } = reduction;
        let from = Stop { below, production, opening };
        let choice = Choice::of_rule(production, tail);
        let Some(child) = self.arrive::<BUILD_SPPF>(from, choice, round) else { return };
        if self.may_leap
            && self.level - self.graph[below].level >= MIN_CHAIN_LEVELS
            && let Some(to) = self.chains.landing(&mut self.graph, from, round)
        {
            self.leap::<BUILD_SPPF>(Leap { from, child, to }, round);
        } else {
            self.goto(from, child, round);
        }
    }

    fn leap<const BUILD_SPPF: bool>(&mut self, leap: Leap, round: &Round<'_>) {
        let Some(node) = self.arrive::<BUILD_SPPF>(leap.to, Choice::FOLDED, round) else { return };
        if BUILD_SPPF {
            self.chains.fold(node, leap, round);
        }
        self.goto(leap.to, node, round);
    }

    /// The new rule node of a stop. If its rule has already been reduced onto the same vertex, the
    /// text is ambiguous, and only the SPPF changes.
    #[inline(always)]
    fn arrive<const BUILD_SPPF: bool>(
        &mut self,
        stop: Stop,
        choice: Choice,
        round: &Round<'_>,
    ) -> Option<NodeId> {
        let Stop { below: vertex, opening, .. } = stop;
        let production = Production(round.tables.rule(stop.production));
        let known = self.find_reduction(vertex, production, FINISHED);
        if BUILD_SPPF && let Some(node) = known {
            self.has_collision |= choice == Choice::FOLDED || self.sppf.is_folded(node);
        }
        let node = self.pack::<BUILD_SPPF>(known, vertex, choice)?;
        let remaining = FINISHED;
        self.link_reduction(Reduction { vertex, production, remaining, node, opening, next: NONE });
        Some(node)
    }

    #[inline(always)]
    fn goto(&mut self, stop: Stop, child: NodeId, round: &Round<'_>) {
        let Stop { below, production, opening } = stop;
        let state = round.tables.goto(self.graph[below].state, production);
        if let Some(closing) = round.forced_closing(state, opening) {
            // The shared vertex of the state would take all its actions.
            let vertex = self.graph.add_vertex(state, self.level);
            self.graph.add_edge(vertex, below, child, opening);
            return self.schedule(Action::Reduce(closing), vertex, opening, round);
        }
        let (vertex, is_new) = self.vertex_for(state);
        let edge = self.graph.add_edge(vertex, below, child, opening);
        if is_new {
            self.schedule_actions(vertex, round);
        } else {
            self.resume_reductions(vertex, edge);
        }
    }

    /// Sends the reductions that have reached a vertex down an edge that it has just gained.
    #[inline]
    fn resume_reductions(&mut self, vertex: VertexId, edge: u32) {
        let mut index = self.reductions_at(vertex);
        while let Some(reduction) = self.reductions.get(index as usize) {
            if !matches!(reduction.remaining, 0 | FINISHED) {
                self.tasks.push(Task { reduction: index, first_edge: edge, is_one_edge: true });
            }
            index = reduction.next;
        }
    }

    /// Records a choice in the SPPF. If its node is `known`, the choice is added to it and the
    /// result is `None`. Otherwise the result is a new node, which reaches from `start` to the
    /// current level.
    #[inline]
    fn pack<const BUILD_SPPF: bool>(
        &mut self,
        known: Option<NodeId>,
        start: VertexId,
        choice: Choice,
    ) -> Option<NodeId> {
        match known {
            Some(node) => {
                if BUILD_SPPF {
                    self.sppf.add_choice(node, choice);
                }
                None
            }
            None if BUILD_SPPF => {
                Some(self.sppf.add_node(self.graph[start].level, self.level, choice))
            }
            None => Some(NodeId::EMPTY),
        }
    }

    /// The head of the list of reductions that have reached a vertex in this round.
    #[inline]
    fn reductions_at(&self, vertex: VertexId) -> u32 {
        let vertex = &self.graph[vertex];
        if vertex.round == self.round { vertex.reductions } else { NONE }
    }

    /// The SPPF node of such a reduction, if one has reached the vertex in this round.
    #[inline]
    fn find_reduction(
        &self,
        vertex: VertexId,
        production: Production,
        remaining: u32,
    ) -> Option<NodeId> {
        let mut reduction = self.reductions.get(self.reductions_at(vertex) as usize)?;
        while reduction.production != production || reduction.remaining != remaining {
            reduction = self.reductions.get(reduction.next as usize)?;
        }
        Some(reduction.node)
    }

    /// Adds a reduction to the list of its vertex, and returns its index.
    #[inline]
    fn link_reduction(&mut self, reduction: Reduction) -> u32 {
        let index = self.reductions.len() as u32;
        self.reductions.push(Reduction { next: self.reductions_at(reduction.vertex), ..reduction });
        let vertex = &mut self.graph[reduction.vertex];
        vertex.reductions = index;
        vertex.round = self.round;
        index
    }

    /// This round's vertex for a state, and whether it had to be created.
    #[inline]
    fn vertex_for(&mut self, state: State) -> (VertexId, bool) {
        let index = state.0 as usize;
        match self.by_state.get(index) {
            Some(&(round, vertex)) if round == self.round => return (vertex, false),
            Some(_) => {}
            None => self.by_state.resize(index + 1, (0, VertexId::FIRST)),
        }
        let vertex = self.graph.add_vertex(state, self.level);
        self.by_state[index] = (self.round, vertex);
        (vertex, true)
    }
}
