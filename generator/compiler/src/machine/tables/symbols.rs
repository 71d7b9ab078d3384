//! The names and the shapes of productions, from which every engine builds trees and errors.

use crate::cfg::origin::{Origin, Role};
use crate::cfg::{Lowered, RuleId};
use crate::support::index::IdVec;
use indexmap::IndexMap;
use naur_runtime::v1::{self, Outline};

#[derive(Clone, Debug)]
pub struct SymbolTables {
    /// All the names, run together.
    pub names: String,
    /// Name `i` is `names[bounds[i]..bounds[i + 1]]`.
    pub bounds: Vec<u32>,
    pub productions: Vec<Outline>,
    pub twins: Vec<[u32; 3]>,
    pub chains: Vec<u32>,
    /// For the name of each rule that trees can show, its kind.
    pub rule_kinds: IndexMap<String, u32>,
    /// The index of the name of each later instance of a rule, and the kind of that rule.
    pub instances: Vec<[u32; 2]>,
}

impl SymbolTables {
    pub(crate) fn new(lowered: &Lowered, chains: Vec<u32>) -> Self {
        let twins =
            lowered.adjacent.iter().map(|it| [it.spaced.0, it.touching.0, it.probe.0]).collect();
        let mut tables = Self {
            names: String::new(),
            bounds: vec![0],
            productions: Vec::new(),
            twins,
            chains,
            rule_kinds: IndexMap::new(),
            instances: Vec::new(),
        };
        for terminal in lowered.cfg.terminals.iter() {
            tables.add_name(&terminal.name);
        }
        for (name, _) in lowered.leaves.iter() {
            tables.add_name(name);
        }
        let mut names: IdVec<RuleId, u32> = IdVec::default();
        for (rule, role) in lowered.roles.entries() {
            let name = match role {
                Role::Written { name, .. } => name.as_str(),
                _ => "",
            };
            let index = tables.add_name(name);
            names.push(index);
            if matches!(role, Role::Written { .. }) && lowered.original(rule) == rule {
                let kind = *tables.rule_kinds.entry(name.to_owned()).or_insert(index);
                if kind != index {
                    tables.instances.push([index, kind]);
                }
            }
        }
        for (id, production) in lowered.cfg.productions.entries() {
            let name = names[lowered.original(production.rule)];
            let (name, alternative) = match lowered.origins[id] {
                Origin::Alternative(index) => (name, index as u32),
                Origin::Leaf(leaf) => {
                    let written = lowered.leaf_alternatives.get(&id).map(|&index| index as u32);
                    (lowered.leaf_kind(leaf), written.unwrap_or(lowered.cfg.source(id).0))
                }
                Origin::Helper(_) => (name, lowered.cfg.source(id).0),
            };
            tables.productions.push(Outline(
                lowered.shape(id),
                production.symbols.len() as u32,
                name,
                alternative,
            ));
        }
        tables
    }

    /// The kind of a rule that trees can show.
    pub(crate) fn rule_kind(&self, lowered: &Lowered, rule: RuleId) -> Option<u32> {
        let Role::Written { name, .. } = &lowered.roles[rule] else { return None };
        self.rule_kinds.get(name).copied()
    }

    /// The index of a name, which is added unless it is there already.
    pub(crate) fn name_index(&mut self, name: &str) -> u32 {
        let is_it = |bounds: &[u32]| &self.names[bounds[0] as usize..bounds[1] as usize] == name;
        match self.bounds.windows(2).position(is_it) {
            Some(index) => index as u32,
            None => self.add_name(name),
        }
    }

    fn add_name(&mut self, name: &str) -> u32 {
        self.names.push_str(name);
        self.bounds.push(self.names.len() as u32);
        self.bounds.len() as u32 - 2
    }
}

impl v1::Names for SymbolTables {
    fn symbols(&self) -> v1::Symbols<'_> {
        v1::Symbols::new(&self.names, &self.bounds, &self.productions)
            .with_twins(&self.twins)
            .with_chains(&self.chains)
            .with_instances(&self.instances)
    }
}
