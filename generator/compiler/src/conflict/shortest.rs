//! Finds the shortest word that each rule derives, and the shortest context in which it is used.
//!
//! The words come from Knuth's "A generalization of Dijkstra's algorithm" (1977). A production is
//! ready once the lengths of all its rules are known, and the shortest ready production settles its
//! own rule. For `S ::= A A | "x" "y" "z"` and `A ::= "a"`, `A` is settled at 1. That makes `A A`
//! ready at 2, which settles `S` before the production of length 3 is taken.
//!
//! The contexts come from Dijkstra's algorithm itself, run from the start rules.

use crate::cfg::{Cfg, ProductionId, RuleId, Symbol, TerminalId};
use crate::support::index::IdVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most terminals in an example. The shortest word of a grammar can be astronomically long.
pub(super) const MAX_LEN: usize = 300;

pub(crate) struct Shortest<'a> {
    cfg: &'a Cfg,
    derivations: IdVec<RuleId, Option<Derivation>>,
    parents: Parents,
    /// For each rule, every place that uses it.
    pub(super) uses: IdVec<RuleId, Vec<Use>>,
}

/// The length of a shortest word, and the first production in its derivation.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
struct Derivation {
    len: usize,
    production: ProductionId,
}

/// An occurrence of a rule in a production.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub(super) struct Use {
    pub(super) production: ProductionId,
    pub(super) at: usize,
}

/// For each rule, its use on the cheapest path from a start rule.
type Parents = IdVec<RuleId, Option<Use>>;

/// The symbols around a rule in a sentential form.
pub(super) struct Context {
    /// The index of the start rule that derives the form.
    pub(super) start: usize,
    pub(super) before: Vec<Symbol>,
    pub(super) after: Vec<Symbol>,
}

impl<'a> Shortest<'a> {
    pub(crate) fn new(cfg: &'a Cfg) -> Self {
        let count = cfg.rules.len();
        let mut shortest = Self {
            cfg,
            derivations: IdVec::filled(None, count),
            parents: IdVec::default(),
            uses: IdVec::filled(Vec::new(), count),
        };
        shortest.find_derivations();
        shortest.parents =
            shortest.cheapest_parents(|before, after| shortest.len(before) + shortest.len(after));
        shortest
    }

    fn find_derivations(&mut self) {
        let cfg = self.cfg;
        let mut unsettled = IdVec::filled(0, cfg.productions.len());
        let mut ready = BinaryHeap::new();
        for (id, production) in cfg.listed() {
            for (at, &symbol) in production.symbols.iter().enumerate() {
                if let Symbol::Rule(rule) = symbol {
                    self.uses[rule].push(Use { production: id, at });
                    unsettled[id] += 1;
                }
            }
            if unsettled[id] == 0 {
                ready.push(Reverse(Derivation { len: production.symbols.len(), production: id }));
            }
        }
        while let Some(Reverse(derivation)) = ready.pop() {
            let rule = cfg.productions[derivation.production].rule;
            if self.derivations[rule].is_some() {
                continue;
            }
            self.derivations[rule] = Some(derivation);
            for &Use { production, .. } in &self.uses[rule] {
                unsettled[production] -= 1;
                if unsettled[production] == 0 {
                    let len = self.len(&cfg.productions[production].symbols);
                    ready.push(Reverse(Derivation { len, production }));
                }
            }
        }
    }

    /// `cost` prices a use by the symbols before and after it in its production.
    fn cheapest_parents(&self, cost: impl Fn(&[Symbol], &[Symbol]) -> usize) -> Parents {
        let cfg = self.cfg;
        let mut parents = IdVec::filled(None, cfg.rules.len());
        let mut is_settled = IdVec::filled(false, cfg.rules.len());
        let mut ready = BinaryHeap::new();
        for &start in &cfg.starts {
            ready.push(Reverse((0, start, None)));
        }
        while let Some(Reverse((distance, rule, parent))) = ready.pop() {
            if is_settled[rule] {
                continue;
            }
            is_settled[rule] = true;
            parents[rule] = parent;
            for &production in &cfg.rules[rule].productions {
                let symbols = &cfg.productions[production].symbols;
                for (at, &symbol) in symbols.iter().enumerate() {
                    if let Symbol::Rule(child) = symbol {
                        let distance = distance + cost(&symbols[..at], &symbols[at + 1..]);
                        ready.push(Reverse((distance, child, Some(Use { production, at }))));
                    }
                }
            }
        }
        parents
    }

    /// The length of the shortest word of some symbols. A rule counts as `MAX_LEN + 1` at most.
    pub(super) fn len(&self, symbols: &[Symbol]) -> usize {
        let mut len = 0;
        for &symbol in symbols {
            len += match symbol {
                Symbol::Terminal(_) => 1,
                Symbol::Rule(rule) => match self.derivations[rule] {
                    Some(derivation) => derivation.len.min(MAX_LEN + 1),
                    None => MAX_LEN + 1,
                },
            };
        }
        len
    }

    /// The shortest word of some symbols, without the end marker, unless it is too long.
    pub(crate) fn word(&self, symbols: &[Symbol]) -> Option<Vec<TerminalId>> {
        if self.len(symbols) > MAX_LEN {
            return None;
        }
        let mut pending: Vec<_> = symbols.iter().rev().copied().collect();
        let mut word = Vec::new();
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(TerminalId::END) => {}
                Symbol::Terminal(terminal) => word.push(terminal),
                Symbol::Rule(rule) => {
                    let Derivation { len, production } = self.derivations[rule]?;
                    // The derivation of an empty word can be huge, and adds nothing.
                    if len > 0 {
                        pending.extend(self.cfg.productions[production].symbols.iter().rev());
                    }
                }
            }
        }
        Some(word)
    }

    /// The symbols before a rule, in the context where those are shortest.
    pub(super) fn prefix(&self, rule: RuleId) -> Option<Vec<Symbol>> {
        let parents = self.cheapest_parents(|before, _| self.len(before));
        Some(self.context_along(&parents, rule)?.before)
    }

    /// The context of a rule that is shortest on both sides together.
    pub(super) fn context(&self, rule: RuleId) -> Option<Context> {
        self.context_along(&self.parents, rule)
    }

    fn context_along(&self, parents: &Parents, mut rule: RuleId) -> Option<Context> {
        let mut before = Vec::new();
        let mut after = Vec::new();
        while let Some(Use { production, at }) = parents[rule] {
            let production = &self.cfg.productions[production];
            before.extend(production.symbols[..at].iter().rev());
            after.extend_from_slice(&production.symbols[at + 1..]);
            rule = production.rule;
        }
        before.reverse();
        let start = self.cfg.starts.iter().position(|&start| start == rule)?;
        Some(Context { start, before, after })
    }
}
