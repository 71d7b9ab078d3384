//! FIRST and FOLLOW sets and the LL table, to be read by people.

use super::grid::{Grid, Table, terminal_name};
use super::report::Classification;
use naur_compiler::cfg::sets::{First, TerminalSet};
use naur_compiler::cfg::{Cfg, RuleId, Symbol, TerminalId};
use naur_compiler::class::Subject;
use naur_compiler::class::lookahead::Lookahead;
use naur_compiler::machine::ll::{GoalId, Predictive, Predictor, Scheme};
use naur_compiler::machine::lookahead::Decision;

use naur_compiler::support::budget::Budget;
use naur_compiler::support::index::IdVec;
use std::collections::{BTreeMap, HashMap};

/// The steps allowed for working out lookahead that the classification has already found.
pub(super) const STEPS: usize = usize::MAX;

/// FIRST and FOLLOW of one rule. Terminals are spelled as in errors, and the end of the input is
/// `$`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RuleSets {
    /// The rule's name.
    pub rule: String,
    /// The terminals that it can begin with, and `ε` if it can be empty.
    pub first: Vec<String>,
    /// The terminals that can come after it.
    pub follow: Vec<String>,
}

/// The end marker goes last, as in textbooks.
pub(super) fn in_order(terminals: &TerminalSet) -> impl Iterator<Item = TerminalId> {
    let end = terminals.contains(TerminalId::END).then_some(TerminalId::END);
    terminals.iter().filter(|&terminal| terminal != TerminalId::END).chain(end)
}

impl Classification {
    /// FIRST and FOLLOW of each rule that some parse uses.
    pub fn sets(&self) -> Vec<RuleSets> {
        sets_of(&self.subject)
    }

    /// A grammar in which the copies and terminals that conditions have added have names of their own.
    pub(super) fn told_apart(&self, cfg: &Cfg) -> Cfg {
        let mut cfg = cfg.clone();
        if !cfg.sources.is_empty() {
            number_namesakes(&mut cfg);
        }
        for twins in &self.subject.lowered.adjacent {
            cfg.terminals[twins.touching].name += "#adjacent";
        }
        cfg
    }

    /// The predictive table, with more lookahead in the cells that need it. If the grammar is not
    /// LL(k), it is the LL(1) table with its conflicts.
    pub fn ll_table(&self) -> Table {
        let Subject { lowered, useful, .. } = self.subject.top_down();
        let predictor = Predictor::new(Scheme::new(lowered, useful), useful);
        let (k, parser) = match self.ll() {
            Lookahead::Tokens(k @ 2..) => {
                (k, Predictive::new(&predictor, k, &mut Budget::new(STEPS)).ok().flatten())
            }
            _ => (1, None),
        };
        let predictor = parser
            .as_ref()
            .map_or(predictor, |parser| Predictor::new(parser.scheme.clone(), useful));
        let mut cfg = self.told_apart(&predictor.scheme.cfg(useful));
        number_namesakes(&mut cfg);
        let mut table = Grid::new(&cfg, format!("LL({k})"));
        for (rule, entry) in cfg.rules.entries() {
            let number = |body: usize| table.number(entry.productions[body]);
            let mut cells: IdVec<TerminalId, Vec<String>> =
                IdVec::filled(Vec::new(), cfg.terminals.len());
            let goal = GoalId::of(rule);
            if let Some(parser) = &parser {
                for (terminal, case) in &parser.predictions[goal].cases {
                    cells[*terminal].push(show_decision(case, &cfg, &number));
                }
            }
            let is_settled: TerminalSet =
                cells.ids().filter(|&terminal| !cells[terminal].is_empty()).collect();
            for (body, terminals) in predictor.selectors[goal].iter().enumerate() {
                for terminal in terminals.iter().filter(|&terminal| !is_settled.contains(terminal))
                {
                    cells[terminal].push(number(body));
                }
            }
            let cells = cells
                .entries()
                .filter(|(_, entries)| !entries.is_empty())
                .map(|(terminal, entries)| (Symbol::Terminal(terminal), entries.join("/")));
            table.add_row(entry.name.clone(), cells);
        }
        table.finish(&cfg, Vec::new())
    }
}

/// Renames rules that share a name to `A`, `A#2` and so on. The loops of a rule, and its copies
/// for different contexts, are all named after it.
pub(crate) fn number_namesakes(cfg: &mut Cfg) {
    let mut seen = HashMap::new();
    for rule in cfg.rules.iter_mut().filter(|rule| !rule.productions.is_empty()) {
        let count: &mut usize = seen.entry(rule.name.clone()).or_default();
        *count += 1;
        if *count > 1 {
            rule.name = format!("{}#{count}", rule.name);
        }
    }
}

/// Spells out a decision that needs more lookahead, as in `1 before "a", 2 before "b" "c"`.
pub(super) fn show_decision<T: Copy>(
    decision: &Decision<T>,
    cfg: &Cfg,
    show: &impl Fn(T) -> String,
) -> String {
    let mut cases = Vec::new();
    let mut pending = vec![(decision, String::new())];
    while let Some((decision, word)) = pending.pop() {
        match decision {
            Decision::Take(choice) if word.is_empty() => cases.push(show(*choice)),
            Decision::Take(choice) => cases.push(format!("{} before{word}", show(*choice))),
            Decision::Peek(next) => pending.extend(next.iter().rev().map(|(terminal, case)| {
                (case, format!("{word} {}", terminal_name(cfg, *terminal)))
            })),
        }
    }
    cases.join(", ")
}

pub(crate) fn sets_of(subject: &Subject) -> Vec<RuleSets> {
    let Subject { lowered, useful: cfg, .. } = subject;
    let first = First::new(cfg);
    let follow = first.follow(cfg);
    let mut copies: BTreeMap<RuleId, Vec<RuleId>> = BTreeMap::new();
    for (id, rule) in cfg.rules.entries() {
        if lowered.roles[id].is_written() && !rule.productions.is_empty() {
            copies.entry(lowered.original(id)).or_default().push(id);
        }
    }
    let names = |sets: &IdVec<RuleId, TerminalSet>, copies: &[RuleId]| {
        let all = copies.iter().flat_map(|&copy| sets[copy].iter());
        let seen = all.map(|terminal| lowered.as_seen(terminal)).collect();
        in_order(&seen).map(|terminal| terminal_name(cfg, terminal)).collect::<Vec<_>>()
    };
    let sets = copies.into_iter().map(|(rule, copies)| {
        let mut beginnings = names(&first.of_rule, &copies);
        if copies.iter().any(|&copy| first.nullable.contains(copy)) {
            beginnings.push("ε".to_owned());
        }
        let rule = cfg.rules[rule].name.clone();
        RuleSets { rule, first: beginnings, follow: names(&follow, &copies) }
    });
    sets.collect()
}
