//! The rules that a message can name in place of the tokens that begin them, and the LR states in
//! which each can begin.

use super::symbols::SymbolTables;
use crate::cfg::analysis::{RuleSet, is_nullable};
use crate::cfg::origin::Origin;
use crate::cfg::sets::First;
use crate::cfg::{Cfg, Lowered, RuleId, Symbol};
use crate::define_id;
use crate::grammar::Grammar;
use crate::machine::lr::automaton::{Automaton, Item};
use crate::support::graph;
use crate::support::id_set::IdSet;
use crate::support::index::{Id, IdVec};
use naur_runtime::v2::{self, Basis, Description};
use std::collections::{BTreeMap, HashMap, HashSet};

define_id!(DescriptionId);

/// The fields are those of [`v2::Descriptions`]. All are empty if no rule has a description.
#[derive(Clone, Debug, Default)]
pub struct DescriptionTables {
    pub entries: Vec<Description>,
    pub of_state: Vec<u32>,
    pub lists: Vec<u32>,
}

impl DescriptionTables {
    /// The texts of the descriptions are added to `symbols`.
    pub(crate) fn new(
        grammar: &Grammar,
        lowered: &Lowered,
        automaton: &Automaton,
        symbols: &mut SymbolTables,
    ) -> Self {
        if !lowered.is_exact && grammar.rules.iter().all(|rule| rule.display.is_none()) {
            return Self::default();
        }
        let cfg = &*automaton.cfg;
        let first = First::new(cfg);
        let described = described_rules(grammar, lowered, cfg, &first);
        if described.is_empty() {
            return Self::default();
        }

        // For each rule, the described rules that it can begin with: all, and the outermost.
        let mut corners = cfg.left_corners(&first.nullable);
        let mut all = IdVec::filled(IdSet::default(), cfg.rules.len());
        for (index, &rule) in described.keys().enumerate() {
            all[rule].insert(DescriptionId::new(index));
        }
        let mut outermost = all.clone();
        graph::gather(&corners, &mut all);
        for &rule in described.keys() {
            corners[rule].clear();
        }
        graph::gather(&corners, &mut outermost);

        let mut lists = Lists::default();
        let mut entries = Vec::new();
        for (index, (&rule, &(basis, text))) in described.iter().enumerate() {
            let tokens = lists.add(first.of_rule[rule].iter());
            let inner = lists.add(all[rule].iter().filter(|inner| inner.index() != index));
            entries.push(Description(basis, symbols.name_index(text), tokens, inner));
        }
        let mut of_state = Vec::new();
        for state in automaton.states.iter() {
            let mut beginning = IdSet::default();
            for rule in state.kernel.iter().flat_map(|&item| next_rules(cfg, item, &first.nullable))
            {
                beginning.add_all(&outermost[rule]);
            }
            of_state.push(lists.add(beginning.iter()));
        }
        Self { entries, of_state, lists: lists.items }
    }

    pub fn borrow(&self) -> v2::Descriptions<'_> {
        v2::Descriptions::new(&self.entries, &self.of_state, &self.lists)
    }
}

/// Lists of numbers in one array. Equal lists are stored once.
#[derive(Default)]
struct Lists {
    items: Vec<u32>,
    offsets: HashMap<Vec<u32>, u32>,
}

impl Lists {
    fn add(&mut self, ids: impl Iterator<Item = impl Id>) -> u32 {
        let list: Vec<u32> = ids.map(|id| id.index() as u32).collect();
        *self.offsets.entry(list).or_insert_with_key(|list| {
            let offset = self.items.len() as u32;
            self.items.push(list.len() as u32);
            self.items.extend(list);
            offset
        })
    }
}

/// The rules after an item's dot that have only empty text before them.
fn next_rules(cfg: &Cfg, item: Item, nullable: &RuleSet) -> Vec<RuleId> {
    let mut rules = Vec::new();
    for &symbol in &cfg.productions[item.production].symbols[item.dot as usize..] {
        rules.extend(symbol.rule());
        if !is_nullable(symbol, nullable) {
            break;
        }
    }
    rules
}

/// The author's descriptions and, in an exact grammar, the names of its sets of characters.
fn described_rules<'a>(
    grammar: &'a Grammar,
    lowered: &'a Lowered,
    cfg: &Cfg,
    first: &First,
) -> BTreeMap<RuleId, (Basis, &'a str)> {
    let mut described = BTreeMap::new();
    let mut classes = BTreeMap::new();
    // The automaton's own start rules are not among the lowered ones.
    let rules = graph::postorder(&cfg.graph(&|body| body));
    for rule in rules.into_iter().filter(|rule| rule.index() < lowered.roles.len()) {
        let written = grammar.rules.get(lowered.original(rule).index());
        if let Some(display) = written.and_then(|written| written.display.as_deref()) {
            described.insert(rule, (Basis::Given, display));
        } else if let Some(basis) = as_class(lowered, cfg, rule, &classes) {
            classes.insert(rule, basis);
            let name = match written {
                Some(written) => written.shown_name(),
                None if lowered.is_leaf(rule) => &lowered.cfg.rules[rule].name,
                None => continue,
            };
            let tokens = first.of_rule[rule].iter().map(|token| &cfg.terminals[token].name);
            if tokens.collect::<HashSet<_>>().len() > 1 {
                described.insert(rule, (basis, name));
            }
        }
    }
    described
}

/// If a rule of an exact grammar always matches one character, whether it is made of fragments.
/// `classes` has the answer for the rules that it uses.
fn as_class(
    lowered: &Lowered,
    cfg: &Cfg,
    rule: RuleId,
    classes: &BTreeMap<RuleId, Basis>,
) -> Option<Basis> {
    let productions = &cfg.rules[rule].productions;
    let &first = productions.first().filter(|_| lowered.is_exact)?;
    let mut has_fragments = match lowered.origins[first] {
        Origin::Leaf(leaf) => lowered.leaves[leaf].1.places.len() == 1,
        Origin::Alternative(_) | Origin::Helper(_) => false,
    };
    for body in cfg.bodies(rule) {
        match *body {
            [Symbol::Terminal(token)] if lowered.spellings[token].places.len() == 1 => {}
            [Symbol::Rule(inner)] => has_fragments |= *classes.get(&inner)? == Basis::Fragments,
            _ => return None,
        }
    }
    Some(if has_fragments { Basis::Fragments } else { Basis::Choice })
}
