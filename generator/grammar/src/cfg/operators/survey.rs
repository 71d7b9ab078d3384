//! Tells the operands of a grammar from its operators.

use crate::cfg::analysis::RuleSet;
use crate::cfg::origin::{Lowered, Origin};
use crate::cfg::sets::{First, TerminalSet};
use crate::cfg::{Cfg, Precedence, Production, RuleId, Symbol, TerminalId};
use crate::support::graph;
use crate::support::index::IdVec;

/// The most rules through which an operator may lead to its words.
const MAX_DEPTH: usize = 64;

pub(super) struct Survey {
    pub(super) first: First,
    /// The rules that can end in themselves, by way of a rule that can also begin with itself.
    operands: RuleSet,
    /// For each rule that can begin with itself, one rule that stands for its whole cycle.
    left_cycles: IdVec<RuleId, Option<RuleId>>,
    /// The rules that can be, or be part of, an operator. They are not recursive, except through
    /// an operand as in `"?" e ":"`.
    phrases: RuleSet,
    /// The tokens that can begin an operand.
    prefixes: TerminalSet,
}

/// What a symbol is within an operator.
pub(super) enum Part {
    /// A token, or an operator of `%split`, which has the level of its first token.
    Word(TerminalId),
    Phrase(RuleId),
    /// An operand, a repetition, or anything else whose tokens say nothing about the operator.
    Other,
}

/// The precedence that a word offers to the operator that it is part of.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub(super) struct Offer {
    pub(super) precedence: Precedence,
    /// The word can begin an operand, so its level may be meant for that use, as that of `"not"`
    /// is in `"is" "not"`.
    pub(super) is_prefix: bool,
}

/// Of two words of an operator the later decides, as in yacc, unless only it is a prefix.
pub(super) fn decisive(earlier: Option<Offer>, later: Option<Offer>) -> Option<Offer> {
    match (earlier, later) {
        (Some(first), Some(second)) if second.is_prefix && !first.is_prefix => earlier,
        _ => later.or(earlier),
    }
}

impl Survey {
    pub(super) fn new(lowered: &Lowered, names: &RuleSet) -> Self {
        let cfg = &lowered.cfg;
        let first = First::new(cfg);
        let mut left_cycles = IdVec::filled(None, cfg.rules.len());
        for cycle in graph::cycles(&cfg.left_corners(&first.nullable)) {
            for &rule in &cycle {
                left_cycles[rule] = Some(cycle[0]);
            }
        }
        let mut operands = RuleSet::default();
        let mut prefixes = TerminalSet::default();
        for cycle in graph::cycles(&cfg.graph(&|body| &body[body.len().saturating_sub(1)..])) {
            for &rule in cycle.iter().filter(|&&rule| left_cycles[rule].is_some()) {
                prefixes.add_all(&first.of_rule[rule]);
            }
            if cycle.iter().any(|&rule| left_cycles[rule].is_some()) {
                operands.extend(cycle);
            }
        }
        let mut survey =
            Self { first, operands, left_cycles, phrases: RuleSet::default(), prefixes };
        survey.find_phrases(lowered, names);
        survey
    }

    fn find_phrases(&mut self, lowered: &Lowered, names: &RuleSet) {
        let mut uses = lowered.cfg.graph(&|body| body);
        for operand in self.operands.iter() {
            uses[operand].clear();
        }
        let recursive: RuleSet = graph::cycles(&uses).into_iter().flatten().collect();
        let mut depths = IdVec::filled(0, uses.len());
        for rule in graph::postorder(&uses) {
            let depth = 1 + uses[rule].iter().map(|&used| depths[used]).max().unwrap_or(0);
            let productions = &lowered.cfg.rules[rule].productions;
            let is_leaf = |&id| matches!(lowered.origins[id], Origin::Leaf(_));
            let is_other = self.operands.contains(rule)
                || recursive.contains(rule)
                || names.contains(rule)
                || productions.iter().any(is_leaf)
                || lowered.roles[rule].is_repetition();
            if !is_other && depth <= MAX_DEPTH {
                depths[rule] = depth;
                self.phrases.insert(rule);
            }
        }
    }

    pub(super) fn part(&self, symbol: Symbol, lowered: &Lowered) -> Part {
        let rule = match symbol {
            Symbol::Terminal(terminal) => return Part::Word(terminal),
            Symbol::Rule(rule) if self.phrases.contains(rule) => return Part::Phrase(rule),
            Symbol::Rule(rule) => rule,
        };
        if let Some(&id) = lowered.cfg.rules[rule].productions.first()
            && let Origin::Leaf(leaf) = lowered.origins[id]
            && let (_, spelling) = &lowered.leaves[leaf]
            && spelling.literal.is_some()
            && let [Symbol::Terminal(first), ..] = lowered.cfg.productions[id].symbols[..]
        {
            return Part::Word(first);
        }
        Part::Other
    }

    pub(super) fn offer(&self, word: TerminalId, cfg: &Cfg) -> Option<Offer> {
        let precedence = cfg.terminals[word].precedence?;
        Some(Offer { precedence, is_prefix: self.prefixes.contains(word) })
    }

    pub(super) fn is_operand(&self, symbol: Symbol) -> bool {
        symbol.rule().is_some_and(|rule| self.operands.contains(rule))
    }

    /// What follows the left operand of an infix or postfix operator.
    pub(super) fn after_left_operand<'a>(
        &self,
        production: &'a Production,
    ) -> Option<&'a [Symbol]> {
        let (&first, rest) = production.symbols.split_first()?;
        let cycle = self.left_cycles[first.rule()?]?;
        let is_recursive = self.left_cycles[production.rule] == Some(cycle);
        (is_recursive && self.is_operand(first) && !rest.is_empty()).then_some(rest)
    }

    /// What precedes the right operand of an infix or prefix operator.
    pub(super) fn before_right_operand<'a>(
        &self,
        production: &'a Production,
    ) -> Option<&'a [Symbol]> {
        let (&last, rest) = production.symbols.split_last()?;
        (self.operands.contains(production.rule) && self.is_operand(last)).then_some(rest)
    }

    /// The operator of a production that has an operand at each end, and none between them.
    pub(super) fn infix<'a>(&self, production: &'a Production) -> Option<&'a [Symbol]> {
        self.after_left_operand(production)?;
        let operator = &self.before_right_operand(production)?[1..];
        operator.iter().all(|&symbol| !self.is_operand(symbol)).then_some(operator)
    }
}
