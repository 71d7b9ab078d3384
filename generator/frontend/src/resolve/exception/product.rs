//! The words of a context-free expression that a DFA accepts (Bar-Hillel, Perles and Shamir, 1961).
//!
//! The result has a rule for each *triple* (X, p, q): the words of the part X that lead the DFA
//! from the state p to the state q. If X is the pair `Y Z`, the triple has the alternative
//! `(Y, p, m) (Z, m, q)` for each state m in between. Keeping to pairs makes the number of
//! alternatives cubic in the number of states, where a longer sequence would raise the power.
//!
//! A first pass finds which triples have any word, so that only those become rules.

use super::regular::Automaton;
use crate::define_id;
use crate::expr::ListKind;
use crate::grammar::{Alternative, Expr, ExprKind, Grammar, Name, Rule, RuleId, RuleKind, Symbol};
use crate::regular::automaton::StateId;
use crate::regular::char_set::CharSet;
use crate::source::Span;
use crate::support::budget::{Budget, Exhausted};
use crate::support::id_set::IdSet;
use crate::support::index::{Id, IdVec};
use indexmap::IndexSet;
use std::collections::{HashMap, HashSet};

define_id!(PartId);

/// A piece of the expression or of a rule that it uses.
enum Part {
    Set(CharSet),
    Empty,
    Pair(PartId, PartId),
    Choice(Vec<PartId>),
}

const EMPTY: PartId = PartId(0);

/// Adds the rules that the intersection needs, named after `name`, and gives its alternatives.
pub(super) fn intersect(
    grammar: &mut Grammar,
    expr: &Expr,
    dfa: &Automaton,
    name: &Name,
    budget: &mut Budget,
) -> Result<Vec<Expr>, Exhausted> {
    let (parts, root) = Splitter::split(expr, grammar, budget)?;
    let mut product = Product {
        ends: ends(&parts, root, dfa, budget)?,
        parts: &parts,
        dfa,
        triples: IndexSet::new(),
        first_rule: grammar.rules.len(),
        span: name.span,
    };
    let accepting = dfa.ids().filter(|&state| dfa[state].accepts);
    let bodies = accepting.filter_map(|to| product.use_of(root, StateId::START, to)).collect();
    let mut rules = Vec::new();
    while let Some(&triple) = product.triples.get_index(rules.len()) {
        let alternatives = product.alternatives(triple);
        budget.spend(2 * alternatives.len())?;
        let name = Name::new(format!("{} {}", name.text, rules.len() + 1), name.span);
        rules.push(Rule { kind: RuleKind::Exception, ..Rule::new(name, alternatives) });
    }
    for rule in rules {
        grammar.rules.push(rule);
    }
    Ok(bodies)
}

/// Cuts an expression, and the rules that it uses, into parts.
struct Splitter<'a> {
    parts: IdVec<PartId, Part>,
    of_rules: HashMap<RuleId, PartId>,
    /// The rules whose part is still a placeholder.
    pending: Vec<RuleId>,
    budget: &'a mut Budget,
}

impl<'a> Splitter<'a> {
    fn split(
        expr: &Expr,
        grammar: &Grammar,
        budget: &'a mut Budget,
    ) -> Result<(IdVec<PartId, Part>, PartId), Exhausted> {
        let parts = IdVec::from(vec![Part::Empty]);
        let mut splitter = Self { parts, of_rules: HashMap::new(), pending: Vec::new(), budget };
        let root = splitter.expr(expr)?;
        while let Some(rule) = splitter.pending.pop() {
            let mut choices = Vec::new();
            for alternative in &grammar.rules[rule].alternatives {
                let items = splitter.exprs(&alternative.items)?;
                choices.push(splitter.sequence(items)?);
            }
            splitter.parts[splitter.of_rules[&rule]] = Part::Choice(choices);
        }
        Ok((splitter.parts, root))
    }

    fn add(&mut self, part: Part) -> Result<PartId, Exhausted> {
        self.budget.spend(1)?;
        Ok(self.parts.push(part))
    }

    fn sequence(&mut self, parts: impl IntoIterator<Item = PartId>) -> Result<PartId, Exhausted> {
        let mut whole = EMPTY;
        for part in parts {
            whole = if whole == EMPTY { part } else { self.add(Part::Pair(whole, part))? };
        }
        Ok(whole)
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Result<Vec<PartId>, Exhausted> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn expr(&mut self, expr: &Expr) -> Result<PartId, Exhausted> {
        match &expr.kind {
            ExprKind::Ref(Symbol::Rule(rule)) => {
                Ok(*self.of_rules.entry(*rule).or_insert_with(|| {
                    self.pending.push(*rule);
                    self.parts.push(Part::Choice(Vec::new()))
                }))
            }
            // Only an importer can put these here, and they are matched by the lexer.
            ExprKind::Ref(Symbol::Token(_)) | ExprKind::Pattern(_) => Err(Exhausted),
            ExprKind::Lookahead { .. } | ExprKind::End | ExprKind::Adjacent(_) => {
                unreachable!("a condition in an exception was refused")
            }
            ExprKind::Literal { text, any_case } => {
                let sets = CharSet::of_each(text, *any_case)
                    .into_iter()
                    .map(|set| self.add(Part::Set(set)));
                let sets = sets.collect::<Result<Vec<_>, _>>()?;
                self.sequence(sets)
            }
            ExprKind::Class(set) => self.add(Part::Set(set.clone())),
            ExprKind::Sequence(items) => {
                let items = self.exprs(items)?;
                self.sequence(items)
            }
            ExprKind::Choice(choices) => {
                let choices = self.exprs(choices)?;
                self.add(Part::Choice(choices))
            }
            ExprKind::Optional(item) => {
                let item = self.expr(item)?;
                self.repeat(item, 0, Some(1))
            }
            ExprKind::Repeat { item, min, max } => {
                let item = self.expr(item)?;
                self.repeat(item, *min, *max)
            }
            ExprKind::List { item, separator, kind } => {
                let (item, separator) = (self.expr(item)?, self.expr(separator)?);
                let next = self.sequence([separator, item])?;
                let rest = self.repeat(next, 0, None)?;
                let mut list = self.sequence([item, rest])?;
                if *kind == ListKind::Trailing {
                    let last = self.repeat(separator, 0, Some(1))?;
                    list = self.sequence([list, last])?;
                }
                self.repeat(list, u32::from(!kind.may_be_empty()), Some(1))
            }
        }
    }

    fn repeat(&mut self, item: PartId, min: u32, max: Option<u32>) -> Result<PartId, Exhausted> {
        self.budget.spend(min as usize)?;
        // Each optional copy is `item rest | ε`. With no greatest count, there is one, and it is
        // its own rest.
        let mut rest = EMPTY;
        for _ in 0..max.map_or(1, |max| max - min) {
            let choice = self.add(Part::Empty)?;
            let more = self.add(Part::Pair(item, if max.is_some() { rest } else { choice }))?;
            self.parts[choice] = Part::Choice(vec![more, EMPTY]);
            rest = choice;
        }
        self.sequence(std::iter::repeat_n(item, min as usize).chain([rest]))
    }
}

/// A part, and a state in which it is entered.
type Entry = (PartId, StateId);

/// For each entry that can occur, the states in which the part can end. This is a least fixed
/// point: whenever an answer grows, the entries that asked for it are worked out again.
fn ends(
    parts: &IdVec<PartId, Part>,
    root: PartId,
    dfa: &Automaton,
    budget: &mut Budget,
) -> Result<HashMap<Entry, IdSet<StateId>>, Exhausted> {
    let mut ends: HashMap<Entry, IdSet<StateId>> = HashMap::new();
    let mut askers: HashMap<Entry, Vec<Entry>> = HashMap::new();
    let mut asked = HashSet::new();
    let mut pending = vec![(root, StateId::START)];
    while let Some(entry @ (part, from)) = pending.pop() {
        let mut ask = |wanted: Entry| -> Vec<StateId> {
            if asked.insert((wanted, entry)) {
                askers.entry(wanted).or_default().push(entry);
            }
            let known = ends.entry(wanted).or_insert_with(|| {
                pending.push(wanted);
                IdSet::default()
            });
            known.iter().collect()
        };
        let found: IdSet<StateId> = match &parts[part] {
            Part::Set(set) => {
                let edges = dfa[from].edges.iter();
                edges.filter(|(read, _)| read.intersects(set)).map(|&(_, to)| to).collect()
            }
            Part::Empty => IdSet::from_iter([from]),
            Part::Pair(first, second) => {
                ask((*first, from)).into_iter().flat_map(|middle| ask((*second, middle))).collect()
            }
            Part::Choice(choices) => {
                choices.iter().flat_map(|&choice| ask((choice, from))).collect()
            }
        };
        budget.spend(1 + found.len() / 4)?;
        if ends.get(&entry) != Some(&found) {
            ends.insert(entry, found);
            pending.extend(askers.get(&entry).into_iter().flatten());
        }
    }
    Ok(ends)
}

type Triple = (PartId, StateId, StateId);

struct Product<'a> {
    parts: &'a IdVec<PartId, Part>,
    dfa: &'a Automaton,
    ends: HashMap<Entry, IdSet<StateId>>,
    /// The triples that need a rule, in the order of those rules.
    triples: IndexSet<Triple>,
    /// The index that the rule of the first triple will get.
    first_rule: usize,
    span: Span,
}

impl Product<'_> {
    /// An expression for a triple, unless it has no words.
    fn use_of(&mut self, part: PartId, from: StateId, to: StateId) -> Option<Expr> {
        if !self.ends[&(part, from)].contains(to) {
            return None;
        }
        Some(match &self.parts[part] {
            Part::Empty => Expr::empty(self.span),
            Part::Set(set) => {
                let edges = self.dfa[from].edges.iter().filter(|(_, target)| *target == to);
                let allowed = CharSet::new(edges.flat_map(|(read, _)| read.ranges()).copied());
                Expr::new(ExprKind::Class(set.intersection(&allowed)), self.span)
            }
            Part::Pair(..) | Part::Choice(_) => {
                let (index, _) = self.triples.insert_full((part, from, to));
                Expr::rule(RuleId::new(self.first_rule + index), self.span)
            }
        })
    }

    fn alternatives(&mut self, (part, from, to): Triple) -> Vec<Alternative> {
        let mut bodies = Vec::new();
        match &self.parts[part] {
            &Part::Pair(first, second) => {
                for middle in self.ends[&(first, from)].clone().iter() {
                    if self.ends[&(second, middle)].contains(to) {
                        let halves =
                            [self.use_of(first, from, middle), self.use_of(second, middle, to)];
                        bodies.push(halves.into_iter().flatten().collect());
                    }
                }
            }
            Part::Choice(choices) => {
                for &choice in choices {
                    if let Some(body) = self.use_of(choice, from, to) {
                        bodies.push(vec![body]);
                    }
                }
            }
            Part::Set(_) | Part::Empty => {}
        }
        bodies.into_iter().map(|items| Alternative::new(items, self.span)).collect()
    }
}
