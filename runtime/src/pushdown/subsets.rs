//! The subset construction, with a stack for what nests.
//!
//! A state is a tree of threads. Nesting would make those trees grow without end, so their tops go
//! on a stack. Suppose that all threads are inside calls of one rule that embeds itself, that all
//! those calls have the same threads, and that these nest further. The tree with a *hole* for each
//! such call is then pushed as a *context*, and the state is what was in the holes. As soon as the
//! rule can end, the context is popped, and the state is put back into its holes.
//!
//! For `v ::= "[" v* "]"`, the threads after `[[` are `v(• v(•))` inside the start rule. The start
//! rule is pushed. A third `[` pushes the outer `v`, and leads to the same state.
//!
//! If the parses disagree on what nests, as in a palindrome, nothing can be pushed and the states
//! do grow without end. Such a grammar is left to the general engine.

use alloc::vec::Vec;
use core::hash::Hash;

use super::program::{Instruction, Program};
use super::threads::{Closure, Item, TooDeep, can_return};
use crate::map::Map;

/// Numbers the states, contexts and lists of events of one automaton as they are found.
#[derive(Debug)]
pub struct Subsets<'a> {
    program: Program<'a>,
    /// Each with the address of the rule that it is inside, or `ROOT`.
    states: Numbering<Item>,
    /// Likewise. A hole is a group without threads.
    contexts: Numbering<Item>,
    /// `None` if no events are wanted.
    lists: Option<Numbering<u32>>,
}

const ROOT: u32 = u32::MAX;

/// What reading a letter or popping a context leads to.
#[derive(Clone, Debug)]
pub struct Move {
    /// The next state.
    pub target: u32,
    /// The context to push.
    pub push: Option<u32>,
    /// One for each thread of the target. After a push, there are so many for each hole in turn.
    pub origins: Vec<Origin>,
}

/// Where a thread comes from.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub struct Origin {
    /// Its index in the state before.
    pub thread: u32,
    /// After a letter, the number of its list of events. After a pop, the index of its hole.
    pub label: u32,
}

impl<'a> Subsets<'a> {
    /// Unless it `has_events`, moves have no origins.
    pub fn new(program: Program<'a>, has_events: bool) -> Self {
        let lists = has_events.then(Numbering::default);
        Self { program, states: Numbering::default(), contexts: Numbering::default(), lists }
    }

    /// The state at the entry of this number.
    pub fn start(&mut self, entry: u32) -> u32 {
        self.states.number(ROOT, &[Item::Thread(entry * Program::ENTRY_LENGTH)])
    }

    /// How many states have been found.
    pub fn state_count(&self) -> usize {
        self.states.0.len()
    }

    /// How many contexts have been found.
    pub fn context_count(&self) -> usize {
        self.contexts.0.len()
    }

    /// How many threads a state has.
    pub fn thread_count(&self, state: u32) -> usize {
        self.states.get(state).1.iter().filter(|item| matches!(item, Item::Thread(_))).count()
    }

    /// How many holes a context has.
    pub fn hole_count(&self, context: u32) -> usize {
        self.contexts.get(context).1.windows(2).filter(|pair| is_hole(pair)).count()
    }

    /// How many calls of rules that embed themselves stand within one another in a state.
    pub fn nesting(&self, state: u32) -> usize {
        let mut depths = Vec::from([0]);
        let mut deepest = 0;
        for &item in self.states.get(state).1 {
            let depth = depths[depths.len() - 1] + usize::from(self.nested_rule(item).is_some());
            deepest = deepest.max(depth);
            match item {
                Item::Open(_) => depths.push(depth),
                Item::Close => depths.truncate(depths.len() - 1),
                Item::Thread(_) => {}
            }
        }
        deepest
    }

    /// The encoded events of a list.
    pub fn events(&self, list: u32) -> &[u32] {
        self.lists.as_ref().map_or(&[], |lists| lists.get(list).1)
    }

    /// Whether the state must pop a context before it can read.
    pub fn must_pop(&self, state: u32) -> bool {
        can_return(&self.program, self.states.get(state).1)
    }

    /// The first half of every move from a state that need not pop.
    pub fn closure(&self, state: u32) -> Result<Closure<'a>, TooDeep> {
        Closure::new(self.program, self.states.get(state).1)
    }

    /// The move on a letter, unless no thread can read it.
    pub fn read(&mut self, state: u32, closure: &mut Closure<'_>, letter: u32) -> Option<Move> {
        let (items, paths) = closure.read(letter);
        if items.is_empty() {
            return None;
        }
        let mut origins = Vec::new();
        if let Some(lists) = &mut self.lists {
            for path in paths {
                let label = lists.number(0, &closure.events_of(path));
                origins.push(Origin { thread: path.source, label });
            }
        }
        let outer = self.states.get(state).0;
        Some(match self.split(&items) {
            Some(Split { rule, context, inside }) => Move {
                target: self.states.number(rule, inside),
                push: Some(self.contexts.number(outer, &context)),
                origins,
            },
            None => Move { target: self.states.number(outer, &items), push: None, origins },
        })
    }

    /// The move that puts a state into the holes of a context, if they are for its rule.
    pub fn pop(&mut self, state: u32, context: u32) -> Option<Move> {
        let (rule, inside) = self.states.get(state);
        let (outer, around) = self.contexts.get(context);
        let mut items = Vec::new();
        for (index, &item) in around.iter().enumerate() {
            items.push(item);
            if around.get(index..index + 2).is_some_and(is_hole) {
                self.nested_rule(item).filter(|&wanted| wanted == rule)?;
                items.extend_from_slice(inside);
            }
        }
        let holes = if self.lists.is_some() { self.hole_count(context) as u32 } else { 0 };
        let threads = self.thread_count(state) as u32;
        let origins =
            (0..holes).flat_map(|label| (0..threads).map(move |thread| Origin { thread, label }));
        Some(Move {
            target: self.states.number(outer, &items),
            push: None,
            origins: origins.collect(),
        })
    }

    fn nested_rule(&self, item: Item) -> Option<u32> {
        let Item::Open(address) = item else { return None };
        let Instruction::Nest(rule) = self.program.instruction(address - 1) else { return None };
        Some(rule)
    }

    /// Divides threads into a context and what is in its holes, if they can and should be.
    fn split<'i>(&self, items: &'i [Item]) -> Option<Split<'i>> {
        let mut context = Vec::new();
        let mut hole: Option<(u32, &[Item])> = None;
        let mut rest = items;
        while let Some((&item, after)) = rest.split_first() {
            context.push(item);
            rest = after;
            if let Some(rule) = self.nested_rule(item) {
                let (inside, after) = rest.split_at(group_length(rest));
                if *hole.get_or_insert((rule, inside)) != (rule, inside) {
                    return None;
                }
                rest = after;
            } else if let Item::Thread(_) = item {
                return None;
            }
        }
        let (rule, inside) = hole?;
        let nests = inside.iter().any(|&item| self.nested_rule(item).is_some());
        (nests && !can_return(&self.program, inside)).then_some(Split { rule, context, inside })
    }
}

struct Split<'i> {
    rule: u32,
    context: Vec<Item>,
    inside: &'i [Item],
}

fn is_hole(pair: &[Item]) -> bool {
    matches!(pair, [Item::Open(_), Item::Close])
}

/// How many items come before the end of the group that these are in.
fn group_length(items: &[Item]) -> usize {
    let mut depth = 0;
    let is_end = |item: &Item| {
        depth += match item {
            Item::Open(_) => 1,
            Item::Close => -1,
            Item::Thread(_) => 0,
        };
        depth < 0
    };
    items.iter().position(is_end).unwrap_or(items.len())
}

/// Gives each distinct list, with a tag, a number.
#[derive(Debug)]
struct Numbering<T>(Map<(u32, Vec<T>), ()>);

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self(Map::new())
    }
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    fn number(&mut self, tag: u32, list: &[T]) -> u32 {
        self.0.number((tag, list.to_vec()), ()) as u32
    }

    fn get(&self, number: u32) -> (u32, &[T]) {
        let ((tag, list), ()) = &self.0.entries()[number as usize];
        (*tag, list)
    }
}
