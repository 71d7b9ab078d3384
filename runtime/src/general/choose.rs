//! Picking one tree from a forest: from the root down, the earliest alternative, then the split
//! that gives earlier children the most text, and never a cycle.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::cycles::Ancestors;
use super::packed::{Choice, Level, NodeId, Packed};
use crate::driver::Loops;
use crate::machine::Machine;
use crate::symbols::{Production, Shape};

/// One move of the LR parser that builds the chosen tree.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Move {
    /// Read the next token.
    Shift,
    /// Complete a production.
    Reduce(Production),
}

#[derive(Clone, Copy, Debug)]
enum Todo {
    Child(NodeId),
    Tail(NodeId),
    Reduce(Production),
    LeaveAncestor,
    /// The end of a subtree in which every node takes its first choice.
    LeaveFallback,
}

/// One step of a repetition: a production over the items before, if any, and the symbols after them.
#[derive(Clone, Copy, Debug)]
struct Extension {
    result: NodeId,
    production: Production,
    tail: NodeId,
    /// In a list the separator comes first, so it takes the most text first.
    separator_end: Option<Level>,
}

/// Scratch space for choosing, kept between uses.
#[derive(Debug, Default)]
pub struct Chooser {
    todo: Vec<Todo>,
    ancestors: Ancestors,
    in_fallback: bool,
}

impl Chooser {
    /// Lists the moves that build the chosen tree of a child.
    pub fn choose(
        &mut self,
        machine: &Machine<'_>,
        forest: &Packed,
        child: NodeId,
        moves: &mut Vec<Move>,
    ) {
        self.todo.push(Todo::Child(child));
        while let Some(todo) = self.todo.pop() {
            match todo {
                Todo::Child(NodeId::TOKEN) => moves.push(Move::Shift),
                Todo::Child(NodeId::REPORTED) | Todo::Tail(NodeId::EMPTY) => {}
                Todo::Child(node) => self.expand_rule(machine, forest, node),
                Todo::Tail(tail) => {
                    let choice = self.split(machine, forest, tail);
                    self.todo.extend([Todo::Tail(choice.tail), Todo::Child(choice.child())]);
                }
                Todo::Reduce(production) => moves.push(Move::Reduce(production)),
                Todo::LeaveAncestor => self.ancestors.pop(),
                Todo::LeaveFallback => self.in_fallback = false,
            }
        }
    }

    fn expand_rule(&mut self, machine: &Machine<'_>, forest: &Packed, node: NodeId) {
        let mut choice = forest.first_choice(node);
        if !forest.is_unambiguous() && !self.in_fallback {
            if machine.lr.loops == Loops::Cycles && self.ancestors.push(machine, forest, node) {
                self.todo.push(Todo::LeaveAncestor);
            }
            let chosen = if machine.symbols.shape(choice.production()).is_repetition() {
                if self.expand_repetition(machine, forest, node) {
                    return;
                }
                None
            } else {
                let choices = forest
                    .choices(node)
                    .filter(|choice| self.ancestors.allow(machine, forest, choice.tail));
                choices.min_by_key(|choice| choice.production())
            };
            match chosen {
                Some(chosen) => choice = chosen,
                // Precedence can leave only trees that repeat a rule over the same text.
                None => {
                    self.in_fallback = true;
                    self.todo.push(Todo::LeaveFallback);
                }
            }
        }
        self.todo.extend([Todo::Reduce(choice.production()), Todo::Tail(choice.tail)]);
    }

    fn split(&self, machine: &Machine<'_>, forest: &Packed, tail: NodeId) -> Choice {
        let first = forest.first_choice(tail);
        if self.in_fallback || forest.has_one_choice(tail) {
            return first;
        }
        let allow = |choice: &Choice| self.ancestors.allow_split(machine, forest, *choice);
        forest
            .choices(tail)
            .filter(allow)
            .max_by_key(|choice| child_end(forest, choice.child()))
            .unwrap_or(first)
    }

    /// Repetitions are lowered to left recursion, where "the most text" would leave the last item
    /// the least. The author wrote a row of items, so each in turn, from the first, takes the most.
    fn expand_repetition(&mut self, machine: &Machine<'_>, forest: &Packed, whole: NodeId) -> bool {
        let first_step = self.todo.len();
        let mut node = whole;
        // While there is no choice, the last items are certain.
        while forest.has_one_choice(node) {
            let choice = forest.first_choice(node);
            let extends = machine.symbols.shape(choice.production()).extends_items();
            if extends && !forest.has_one_choice(choice.tail) {
                break;
            }
            let split = extends.then(|| forest.first_choice(choice.tail));
            let tail = split.map_or(choice.tail, |split| split.tail);
            self.todo.extend([Todo::Reduce(choice.production()), Todo::Tail(tail)]);
            match split.map(Choice::child) {
                Some(before) if !before.is_constant() => node = before,
                _ => return true,
            }
        }
        let Some(steps) = self.greedy_steps(machine, forest, node) else {
            self.todo.truncate(first_step);
            return false;
        };
        for step in steps.iter().rev() {
            self.todo.extend([Todo::Reduce(step.production), Todo::Tail(step.tail)]);
        }
        true
    }

    fn greedy_steps(
        &self,
        machine: &Machine<'_>,
        forest: &Packed,
        whole: NodeId,
    ) -> Option<Vec<Extension>> {
        // The best way on from each beginning of the repetition; `EMPTY` is the very start.
        let mut best: BTreeMap<NodeId, Extension> = BTreeMap::new();
        let rank = |step: &Extension| {
            (
                // A first item that rivals items already reported holds them all, so it is longer.
                !machine.symbols.shape(step.production).extends_items(),
                step.separator_end,
                step.result == whole,
                forest.stretch(step.result).1,
                core::cmp::Reverse(step.production),
            )
        };
        let mut pending = alloc::vec![whole];
        while let Some(result) = pending.pop() {
            let mut offer = |before: NodeId, production: Production, tail: NodeId| {
                if before == result || !self.ancestors.allow(machine, forest, tail) {
                    return;
                }
                let before = if before.is_constant() { NodeId::EMPTY } else { before };
                let separator_end = (machine.symbols.shape(production) == Shape::SeparatedItem)
                    .then(|| child_end(forest, self.split(machine, forest, tail).child()))
                    .flatten();
                let step = Extension { result, production, tail, separator_end };
                match best.get_mut(&before) {
                    Some(known) if rank(&step) > rank(known) => *known = step,
                    Some(_) => {}
                    None => {
                        best.insert(before, step);
                        if !before.is_constant() {
                            pending.push(before);
                        }
                    }
                }
            };
            for choice in forest.choices(result) {
                if machine.symbols.shape(choice.production()).extends_items() {
                    for split in forest.choices(choice.tail) {
                        offer(split.child(), choice.production(), split.tail);
                    }
                } else {
                    offer(NodeId::EMPTY, choice.production(), choice.tail);
                }
            }
        }
        let mut step = *best.get(&NodeId::EMPTY)?;
        let mut steps = alloc::vec![step];
        while step.result != whole
            && let Some(&next) = best.get(&step.result)
        {
            step = next;
            steps.push(step);
        }
        Some(steps)
    }
}

/// Orders the children that can begin one tail. Only the oldest can have been reported already.
fn child_end(forest: &Packed, child: NodeId) -> Option<Level> {
    (!child.is_constant()).then(|| forest.stretch(child).1)
}
