//! The LR(0) automaton (Knuth, "On the translation of languages from left to right", 1965).
//!
//! A state is a set of items, and is identified by its *kernel*: the items that it does not merely
//! predict. A transition on a symbol moves the dot over that symbol. For `S ::= "(" S ")" | "x"`,
//! the state after `"("` is:
//!
//! ```text
//! S ::= "(" • S ")"    kernel       on S, to the kernel  S ::= "(" S • ")"
//! S ::= • "(" S ")"    predicted    on "(", to this state
//! S ::= • "x"          predicted    on "x", to the kernel  S ::= "x" •
//! ```

use crate::cfg::sets::{First, TerminalSet};
use crate::cfg::{Cfg, ProductionId, RuleId, Symbol, TerminalId};
use crate::define_id;
use crate::support::budget::{Budget, Exhausted};
use crate::support::id_set::IdSet;
use crate::support::index::{Id, IdVec};
use crate::support::sorted::sort;
use std::collections::HashMap;
use std::sync::Arc;

define_id!(StateId);

/// A production, and how many of its symbols have been seen.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Item {
    pub production: ProductionId,
    pub dot: u32,
}

impl Item {
    /// The item with its dot one symbol further left.
    pub(crate) fn previous(self) -> Self {
        Self { dot: self.dot - 1, ..self }
    }
}

#[derive(Clone, Debug)]
pub struct State {
    /// Sorted.
    pub kernel: Vec<Item>,
    /// Sorted, so terminals come first. The end marker leads to a state that is never entered.
    pub transitions: Vec<(Symbol, StateId)>,
    /// Sorted.
    pub reductions: Vec<ProductionId>,
}

/// The first states are those of the start rules. After splitting, several states may share a
/// kernel.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// The grammar, augmented with a rule `start′ ::= start END` for each start.
    pub cfg: Arc<Cfg>,
    pub states: IdVec<StateId, State>,
}

impl Automaton {
    /// `cfg` has no useless productions. Each item of each state costs one step.
    pub fn new(cfg: &Cfg, budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut automaton =
            Self { cfg: Arc::new(cfg.clone().augmented()), states: IdVec::default() };
        let cfg = Arc::clone(&automaton.cfg);
        let mut kernels = Kernels::new(&cfg);
        // The kernel that each symbol leads to. The terminals come first, then the rules.
        let terminals = cfg.terminals.len();
        let mut successors: Vec<Vec<Item>> = vec![Vec::new(); terminals + cfg.rules.len()];
        while let Some(kernel) = kernels.take(automaton.states.len()) {
            let items = automaton.closure(&kernel);
            budget.spend(items.len() + 16)?;
            let mut slots = Vec::new();
            let mut reductions = Vec::new();
            for &Item { production, dot } in &items {
                let slot = match cfg.productions[production].symbols.as_slice().get(dot as usize) {
                    Some(Symbol::Terminal(terminal)) => terminal.index(),
                    Some(Symbol::Rule(rule)) => terminals + rule.index(),
                    None => {
                        reductions.push(production);
                        continue;
                    }
                };
                let successor = &mut successors.as_mut_slice()[slot];
                if successor.is_empty() {
                    slots.push(slot);
                }
                successor.push(Item { production, dot: dot + 1 });
            }
            slots.sort_unstable();
            sort(&mut reductions);
            let mut transitions = Vec::with_capacity(slots.len());
            for slot in slots {
                let successor = &mut successors.as_mut_slice()[slot];
                let target = kernels.state_of(successor);
                successor.clear();
                let symbol = if slot < terminals {
                    Symbol::Terminal(Id::new(slot))
                } else {
                    Symbol::Rule(Id::new(slot - terminals))
                };
                transitions.push((symbol, target));
            }
            automaton.states.push(State { kernel, transitions, reductions });
        }
        Ok(automaton)
    }

    /// The item whose dot is at the end of a production.
    pub(crate) fn final_item(&self, production: ProductionId) -> Item {
        Item { production, dot: self.cfg.productions[production].symbols.len() as u32 }
    }

    /// The items of a kernel, followed by the items that it predicts.
    pub fn closure(&self, kernel: &[Item]) -> Vec<Item> {
        let mut items = kernel.to_vec();
        let mut predicted: IdSet<RuleId> = IdSet::default();
        let mut next = 0;
        while next < items.len() {
            if let [Symbol::Rule(rule), ..] = *self.rest(items.as_slice()[next])
                && predicted.insert(rule)
            {
                for &production in &self.cfg.rules[rule].productions {
                    items.push(Item { production, dot: 0 });
                }
            }
            next += 1;
        }
        items
    }

    /// The symbols after the dot.
    #[inline(always)]
    pub fn rest(&self, item: Item) -> &[Symbol] {
        self.cfg.productions[item.production].symbols.as_slice().split_at(item.dot as usize).1
    }

    /// The items of a state's kernel whose symbols after the dot can begin with the terminal.
    pub(crate) fn awaiting(
        &self,
        state: StateId,
        terminal: TerminalId,
        first: &First,
    ) -> impl Iterator<Item = Item> {
        self.states[state].kernel.iter().copied().filter(move |&item| {
            let mut next = TerminalSet::default();
            first.add(self.rest(item), &mut next);
            next.contains(terminal)
        })
    }

    /// For each state, those with a transition to it.
    pub fn predecessors(&self) -> IdVec<StateId, Vec<StateId>> {
        let mut predecessors = IdVec::filled(Vec::new(), self.states.len());
        for (id, state) in self.states.entries() {
            for &(_, target) in state.transitions.iter() {
                predecessors[target].push(id);
            }
        }
        predecessors
    }

    /// The symbol of every transition to a state. The first states have none.
    pub fn symbol_before(&self, state: StateId) -> Option<Symbol> {
        let Item { production, dot } = self.states[state].kernel[0];
        Some(self.cfg.productions[production].symbols[dot.checked_sub(1)? as usize])
    }
}

/// Numbers the kernels in the order in which they are found.
struct Kernels {
    found: IdVec<StateId, Vec<Item>>,
    ids: HashMap<Vec<Item>, StateId>,
    /// Most kernels are a single item. Those are looked up by production and dot, without hashing.
    single: IdVec<ProductionId, Vec<Option<StateId>>>,
}

impl Kernels {
    fn new(cfg: &Cfg) -> Self {
        let start =
            |&rule: &RuleId| vec![Item { production: cfg.rules[rule].productions[0], dot: 0 }];
        Self {
            found: cfg.starts.iter().map(start).collect(),
            ids: HashMap::new(),
            single: IdVec::filled(Vec::new(), cfg.productions.len()),
        }
    }

    /// Moves out the kernel of the state with this index, if there is one.
    fn take(&mut self, index: usize) -> Option<Vec<Item>> {
        self.found.get_mut(index).map(std::mem::take)
    }

    fn state_of(&mut self, kernel: &mut [Item]) -> StateId {
        if let [item] = *kernel {
            let by_dot = &mut self.single[item.production];
            let dot = item.dot as usize;
            if by_dot.len() <= dot {
                by_dot.resize(dot + 1, None);
            }
            return *by_dot[dot].get_or_insert_with(|| self.found.push(vec![item]));
        }
        kernel.sort();
        if let Some(&state) = self.ids.get(&*kernel) {
            return state;
        }
        let state = self.found.push(kernel.to_vec());
        self.ids.insert(kernel.to_vec(), state);
        state
    }
}

impl State {
    /// The index in `transitions` of the transition on a symbol.
    pub(crate) fn find(&self, symbol: Symbol) -> Option<usize> {
        let key = |symbol| match symbol {
            Symbol::Terminal(terminal) => terminal.0 as u64,
            Symbol::Rule(rule) => 1 << 32 | rule.0 as u64,
        };
        // This is the hottest loop of a build, and the attribute runs unoptimised. There a search
        // written by hand is faster than `binary_search_by_key`.
        let transitions = self.transitions.as_slice();
        let wanted = key(symbol);
        let mut low = 0;
        let mut high = transitions.len();
        while low < high {
            let middle = (low + high) / 2;
            match key(transitions[middle].0) {
                found if found == wanted => return Some(middle),
                found if found < wanted => low = middle + 1,
                _ => high = middle,
            }
        }
        None
    }

    /// Whether it must look ahead to tell a reduction from another action.
    pub(crate) fn is_inadequate(&self) -> bool {
        let (shifts, _) = self.shifts_and_gotos();
        self.reductions.len() > 1 || (self.reductions.len() == 1 && !shifts.is_empty())
    }

    pub fn after(&self, symbol: Symbol) -> Option<StateId> {
        let (_, target) = self.transitions[self.find(symbol)?];
        Some(target)
    }

    /// The transitions on terminals, and those on rules.
    pub fn shifts_and_gotos(&self) -> (&[Transition], &[Transition]) {
        self.transitions
            .split_at(self.transitions.partition_point(|(symbol, _)| symbol.rule().is_none()))
    }
}

pub(crate) type Transition = (Symbol, StateId);

#[cfg(feature = "tools")]
impl Automaton {
    /// The states that a parser can be in, which are all except those after the end marker.
    pub fn entered_states(&self) -> Vec<StateId> {
        let is_past_end = |item: &Item| {
            self.rest(*item).is_empty()
                && self.cfg.starts.contains(&self.cfg.productions[item.production].rule)
        };
        self.states
            .ids()
            .filter(|&state| !self.states[state].kernel.iter().any(is_past_end))
            .collect()
    }
}
