//! `%leaf`: making tokens of rules, in trees only.
//!
//! This changes what the productions of a rule stand for, and none of the productions. So a grammar
//! has the same language, the same engine and the same chosen derivation with leaves as without.

use super::analysis::RuleSet;
use super::origin::{Alternative, Item, LeafId, Lowered, Origin, Role, Spanned, Spelling};
use super::productions::{Cfg, RuleId, Symbol};
use crate::grammar::Grammar;
use crate::support::graph;
use std::collections::{BTreeMap, HashMap};

impl Lowered {
    /// Makes a leaf of each rule that `%leaf` names, and of its copies.
    pub fn mark_leaves(&mut self, grammar: &Grammar) {
        let leaves = self.add_leaves(grammar);
        for (id, production) in self.cfg.productions.entries() {
            if let Some(&leaf) = leaves.get(&self.original(production.rule))
                && let Origin::Alternative(index) = self.origins[id]
            {
                self.origins[id] = Origin::Leaf(leaf);
                self.leaf_alternatives.insert(id, index);
            }
        }
        for index in 0..self.cfg.starts.len() {
            let start = self.cfg.starts[index];
            if leaves.contains_key(&start) {
                self.cfg.starts[index] = self.add_root(start);
            }
        }
        for rule in self.roles.ids() {
            if let Some(&leaf) = leaves.get(&self.original(rule)) {
                self.roles[rule] = Role::Leaf(leaf);
            }
        }
    }

    /// The instances of a rule with parameters share one kind of token.
    fn add_leaves(&mut self, grammar: &Grammar) -> BTreeMap<RuleId, LeafId> {
        let mut by_name = HashMap::new();
        let mut leaves = BTreeMap::new();
        for (id, rule) in grammar.rules.entries().filter(|(_, rule)| rule.is_leaf) {
            let name = rule.shown_name();
            let leaf = *by_name.entry(name).or_insert_with(|| {
                let (token, docs) = (Some(name.to_owned()), rule.docs.to_markdown());
                let spelling = Spelling { token, docs, ..Spelling::at(rule.name.span) };
                self.leaves.push((name.to_owned(), spelling))
            });
            leaves.insert(id, leaf);
        }
        leaves
    }

    /// The root of a tree is always a rule. For a leaf, it is one of the same name around the token.
    fn add_root(&mut self, leaf: RuleId) -> RuleId {
        let (name, span) = (self.cfg.rules[leaf].name.clone(), self.cfg.rules[leaf].span);
        let symbol = Symbol::Rule(leaf);
        let items = vec![Item {
            symbol,
            is_fixed_literal: false,
            field: None,
            spanned: Spanned::default(),
        }];
        let only = Alternative {
            items,
            label: None,
            action: None,
            docs: String::new(),
            text: name.clone(),
            span,
        };
        let role =
            Role::Written { name: name.clone(), docs: String::new(), alternatives: vec![only] };
        let root = self.add_rule(name, span, role);
        self.add_helper(root, vec![symbol], Origin::Alternative(0));
        root
    }

    /// Whether trees show all that a rule matches as one token.
    pub fn is_leaf(&self, rule: RuleId) -> bool {
        let first = self.cfg.rules[rule].productions.first();
        first.is_some_and(|&production| matches!(self.origins[production], Origin::Leaf(_)))
    }

    /// The rules that a parse can use within a leaf. Some may be used outside leaves too.
    pub fn inside_leaves(&self, useful: &Cfg) -> RuleSet {
        let uses = useful.graph(&|body| body);
        let leaves = useful.rules.ids().filter(|&rule| self.is_leaf(rule));
        graph::reachable(&uses, leaves.flat_map(|leaf| uses[leaf].iter().copied()))
    }
}
