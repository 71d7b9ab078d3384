//! Choosing one tree from an SPPF.
//!
//! Unless the module `ordered` is asked for, the choice is made from the root down, and never
//! undone:
//!
//! - A rule takes its earliest alternative.
//! - Within an alternative, each child in turn takes as many tokens as it can.
//! - Within a repetition, each item in turn takes as many tokens as it can.
//! - No rule stands below itself over the same tokens. `cycles` sees to that.
//!
//! With `E -> E-E | 1` on `1-1-1`, the first child of the root could cover `1` or `1-1`. It takes
//! the longer, so the tree is `(1-1)-1`.
//!
//! Repetitions need their own treatment, because they are lowered to left recursion: `x*` becomes
//! `R -> R x | ε`. Giving the first child of `R x` the most tokens would make the *last* item as
//! short as possible, whereas the author expects the *first* item to be as long as possible.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::cycles::Ancestors;
use super::ordered::OrderedChooser;
use super::sppf::{Choice, Level, NodeId, Sppf};
use crate::map::Map;
use crate::sink::Move;
use crate::tables::{Loops, Preference, Production, Shape, Tables};

/// Chooses trees. It keeps its buffers from one use to the next.
#[derive(Debug, Default)]
pub(crate) struct Chooser {
    /// A stack, so that a tree of any depth needs no recursion.
    tasks: Vec<Task>,
    ancestors: Ancestors,
    /// Whether the current subtree has no way to avoid a cycle. Every node in it then takes its
    /// first choice, which at least gives a finite tree.
    in_fallback: bool,
}

#[derive(Clone, Copy, Debug)]
enum Task {
    Child(NodeId),
    Tail(NodeId),
    Reduce(Production),
    LeaveAncestor,
    LeaveFallback,
}

/// One step of a repetition, from a prefix of its items to a longer prefix.
#[derive(Clone, Copy, Debug)]
struct Extension {
    /// The node of the longer prefix.
    result: NodeId,
    production: Production,
    /// The symbols that the step adds.
    tail: NodeId,
    /// Where the separator ends, if the step adds one.
    separator_end: Option<Level>,
}

impl Chooser {
    /// Appends to `moves` those that build the chosen tree of each child in turn.
    pub(crate) fn choose_each(
        &mut self,
        tables: &Tables<'_>,
        sppf: &Sppf,
        children: impl IntoIterator<Item = NodeId>,
        moves: &mut Vec<Move>,
    ) {
        if tables.preference == Preference::Ordered && !sppf.is_unambiguous() {
            let mut chooser = OrderedChooser::new(tables, sppf);
            children.into_iter().for_each(|child| chooser.choose(child, moves));
        } else {
            children.into_iter().for_each(|child| self.choose(tables, sppf, child, moves));
        }
    }

    fn choose(&mut self, tables: &Tables<'_>, sppf: &Sppf, child: NodeId, moves: &mut Vec<Move>) {
        self.tasks.push(Task::Child(child));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Child(NodeId::TOKEN) => moves.push(Move::Shift),
                Task::Child(NodeId::REPORTED) | Task::Tail(NodeId::EMPTY) => {}
                Task::Child(node) => self.expand_rule(tables, sppf, node),
                Task::Tail(tail) => {
                    let split = self.best_split(tables, sppf, tail);
                    self.tasks.extend([Task::Tail(split.tail), Task::Child(split.child())]);
                }
                Task::Reduce(production) => moves.push(Move::Reduce(production)),
                Task::LeaveAncestor => self.ancestors.pop(),
                Task::LeaveFallback => self.in_fallback = false,
            }
        }
    }

    /// Schedules the symbols of `tail`, and after them a reduction by `production`.
    #[inline]
    fn schedule(&mut self, production: Production, tail: NodeId) {
        self.tasks.extend([Task::Reduce(production), Task::Tail(tail)]);
    }

    fn expand_rule(&mut self, tables: &Tables<'_>, sppf: &Sppf, node: NodeId) {
        let first = sppf.first_choice(node);
        if sppf.is_unambiguous() || self.in_fallback {
            self.schedule(first.production(), first.tail);
            return;
        }
        if tables.lr.loops == Loops::Cycles && self.ancestors.push(tables, sppf, node) {
            self.tasks.push(Task::LeaveAncestor);
        }
        let is_expanded = if tables.symbols.shape(first.production()).is_repetition() {
            self.expand_repetition(tables, sppf, node)
        } else {
            self.expand_earliest_alternative(tables, sppf, node)
        };
        if !is_expanded {
            // Precedence declarations can rule out all trees but those with a cycle.
            self.in_fallback = true;
            self.tasks.push(Task::LeaveFallback);
            self.schedule(first.production(), first.tail);
        }
    }

    /// Returns `false`, and schedules nothing, if every alternative leads into a cycle.
    fn expand_earliest_alternative(
        &mut self,
        tables: &Tables<'_>,
        sppf: &Sppf,
        node: NodeId,
    ) -> bool {
        let allowed = sppf
            .choices(node)
            .filter(|choice| self.ancestors.allow_tail(tables, sppf, choice.tail));
        let Some(mut best) = allowed.clone().min_by_key(|choice| choice.production()) else {
            return false;
        };
        // Precedence and lookahead may have spread the alternative over several productions.
        let alternative = |choice: Choice| tables.symbols.alternative(choice.production());
        for rival in allowed {
            if rival != best && alternative(rival) == alternative(best) {
                let ends = |choice: Choice| self.child_ends(tables, sppf, choice.tail);
                let by_production = best.production().cmp(&rival.production());
                if ends(rival).cmp(ends(best)).then(by_production).is_gt() {
                    best = rival;
                }
            }
        }
        self.schedule(best.production(), best.tail);
        true
    }

    /// Where the children of a tail end, if each in turn takes as many tokens as it can.
    fn child_ends(
        &self,
        tables: &Tables<'_>,
        sppf: &Sppf,
        tail: NodeId,
    ) -> impl Iterator<Item = Option<Level>> {
        let split =
            move |tail| (tail != NodeId::EMPTY).then(|| self.best_split(tables, sppf, tail));
        let splits = core::iter::successors(split(tail), move |last| split(last.tail));
        splits.map(|split| child_end(sppf, split.child()))
    }

    /// The choice of a tail that gives its first child the most tokens.
    fn best_split(&self, tables: &Tables<'_>, sppf: &Sppf, tail: NodeId) -> Choice {
        let first = sppf.first_choice(tail);
        if self.in_fallback || sppf.has_one_choice(tail) {
            return first;
        }
        sppf.choices(tail)
            .filter(|&split| self.ancestors.allow_split(tables, sppf, split))
            .max_by_key(|split| child_end(sppf, split.child()))
            .unwrap_or(first)
    }

    /// Returns `false`, and schedules nothing, if every way to divide the repetition into items
    /// leads into a cycle.
    fn expand_repetition(&mut self, tables: &Tables<'_>, sppf: &Sppf, whole: NodeId) -> bool {
        let task_count = self.tasks.len();
        // Peel items off the end for as long as there is only one way to do so.
        let mut prefix = whole;
        while sppf.has_one_choice(prefix) {
            let choice = sppf.first_choice(prefix);
            if !tables.symbols.shape(choice.production()).extends_items() {
                self.schedule(choice.production(), choice.tail);
                return true;
            }
            if !sppf.has_one_choice(choice.tail) {
                break;
            }
            let split = sppf.first_choice(choice.tail);
            self.schedule(choice.production(), split.tail);
            if split.child().is_constant() {
                return true;
            }
            prefix = split.child();
        }

        // Divide what is left greedily, from its start.
        let best = self.best_extensions(tables, sppf, prefix);
        let mut steps = Vec::new();
        let mut reached = NodeId::EMPTY;
        while reached != prefix
            && let Some(step) = best.get(&reached)
        {
            steps.push(step);
            reached = step.result;
        }
        if steps.is_empty() {
            self.tasks.truncate(task_count);
            return false;
        }
        for step in steps.iter().rev() {
            self.schedule(step.production, step.tail);
        }
        true
    }

    /// For each prefix of the repetition `whole`, the greediest step that leads on towards `whole`.
    /// The key `EMPTY` stands for the start.
    fn best_extensions(
        &self,
        tables: &Tables<'_>,
        sppf: &Sppf,
        whole: NodeId,
    ) -> Map<NodeId, Extension> {
        let extends_items = |production| tables.symbols.shape(production).extends_items();
        let rank = |step: &Extension| {
            (
                // A first item may compete with a step from items that were already reported. It
                // then contains all of those, so it is the longer first item.
                !extends_items(step.production),
                // A separator comes before its item, so it takes its tokens first.
                step.separator_end,
                // Finishing beats going on with empty items.
                step.result == whole,
                sppf.stretch(step.result).1,
                Reverse(step.production),
            )
        };
        let mut best = Map::new();
        let mut pending = vec![whole];
        while let Some(result) = pending.pop() {
            let mut offer = |prefix: NodeId, production: Production, tail: NodeId| {
                if prefix == result || !self.ancestors.allow_tail(tables, sppf, tail) {
                    return;
                }
                let prefix = if prefix.is_constant() { NodeId::EMPTY } else { prefix };
                let separator = || self.best_split(tables, sppf, tail).child();
                let is_empty = |(start, end)| start == end;
                let separator_end = match tables.symbols.shape(production) {
                    Shape::SeparatedItem => child_end(sppf, separator()),
                    Shape::TrailingSeparator => child_end(sppf, separator())
                        .filter(|_| !is_empty(sppf.stretch(separator()))),
                    _ => None,
                };
                let step = Extension { result, production, tail, separator_end };
                let unused = best.len();
                let number = best.number(prefix, step);
                if number == unused {
                    if prefix != NodeId::EMPTY {
                        pending.push(prefix);
                    }
                } else if rank(&step) > rank(best.value_mut(number)) {
                    *best.value_mut(number) = step;
                }
            };
            for choice in sppf.choices(result) {
                if extends_items(choice.production()) {
                    for split in sppf.choices(choice.tail) {
                        offer(split.child(), choice.production(), split.tail);
                    }
                } else {
                    offer(NodeId::EMPTY, choice.production(), choice.tail);
                }
            }
        }
        best
    }
}

/// Where a child ends, to compare it with the others that can begin the same tail.
///
/// It is `None`, which is less than any level, for a constant. A token has no such rivals, and a
/// child that was already reported ends before any that the GLR parser has found since.
fn child_end(sppf: &Sppf, child: NodeId) -> Option<Level> {
    if child.is_constant() { None } else { Some(sppf.stretch(child).1) }
}
