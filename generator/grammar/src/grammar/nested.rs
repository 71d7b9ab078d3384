//! Builds the NFA of a token that embeds itself, or that has a `$` where no pattern can.
//!
//! As in `regular::thompson`, each expression is built backwards from the step that follows it. What
//! is regular is written out in place. Any other rule or token becomes a *part*, which is called.

use super::pattern::{bodies, misplaced};
use super::resolved::{Expr, ExprKind, Grammar, Symbol};
use crate::define_id;
use crate::diagnostic::Diagnostic;
use crate::regular::char_set::CharSet;
use crate::regular::{Greed, NestedNfa, Pattern};
use crate::source::Span;
use crate::support::graph::{self, Graph};
use crate::support::id_set::IdSet;
use indexmap::IndexMap;
use naur_runtime::v2::Step;
use std::collections::HashMap;

const MAX_STEPS: usize = 20_000;

define_id!(StepId);

const ENTRY: StepId = StepId(0);
const RETURN: StepId = StepId(1);

/// The error is boxed to keep the frames of the recursion small.
type Built<T = StepId> = Result<T, Box<Diagnostic>>;

pub(super) fn nfa(body: &Expr, grammar: &Grammar) -> Result<NestedNfa, Diagnostic> {
    let nfa = NestedNfa { steps: vec![Step::Return; 2], ranges: Vec::new() };
    let (parts, sets) = Default::default();
    let mut builder = Builder { grammar, nfa, parts, sets, span: body.span };
    builder.token(body).map_err(|error| *error)?;
    match builder.left_recursive_part() {
        Some(part) => {
            let name = grammar.name(part);
            let message = format!("`{}` can begin with itself, and also nests", name.text);
            let help = "write a repetition for what it recurses at its start";
            Err(Diagnostic::error(name.span, message).help(help))
        }
        None => Ok(builder.nfa),
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    nfa: NestedNfa,
    /// The first step of each.
    parts: IndexMap<Symbol, StepId>,
    /// Where the ranges of each set begin.
    sets: HashMap<CharSet, u32>,
    span: Span,
}

impl Builder<'_> {
    fn token(&mut self, body: &Expr) -> Built<()> {
        let first = self.expr(body, RETURN)?;
        self.jump(ENTRY, first);
        let mut done = 0;
        while let Some((&symbol, &entry)) = self.parts.get_index(done) {
            let bodies = bodies(self.grammar, symbol).into_iter();
            let branches =
                bodies.map(|items| self.sequence(items, RETURN)).collect::<Built<_>>()?;
            let first = self.choice(branches)?;
            self.jump(entry, first);
            done += 1;
        }
        Ok(())
    }

    fn expr(&mut self, expr: &Expr, next: StepId) -> Built {
        let greed = if expr.is_lazy { Greed::Lazy } else { Greed::Greedy };
        match &expr.kind {
            ExprKind::End => self.add(Step::AtEnd(next.0)),
            ExprKind::Lookahead { .. } | ExprKind::Adjacent(_) => Err(misplaced(expr)),
            ExprKind::Sequence(items) => self.sequence(items, next),
            ExprKind::Choice(items) => {
                let branches = items.iter().map(|item| self.expr(item, next));
                let branches = branches.collect::<Built<_>>()?;
                self.choice(branches)
            }
            ExprKind::Optional(item) => {
                self.repeat((0, Some(1)), greed, next, &|this, next| this.expr(item, next))
            }
            ExprKind::Repeat { item, min, max } => {
                self.repeat((*min, *max), greed, next, &|this, next| this.expr(item, next))
            }
            _ => match (Pattern::without_recursion(expr, self.grammar), expr.symbol()) {
                (Ok(pattern), _) => self.pattern(&pattern, next),
                (Err(_), Some(symbol)) if !bodies(self.grammar, symbol).is_empty() => {
                    self.call(symbol, next)
                }
                (Err(error), _) => Err(error.into()),
            },
        }
    }

    fn sequence(&mut self, items: &[Expr], next: StepId) -> Built {
        items.iter().rev().try_fold(next, |next, item| self.expr(item, next))
    }

    fn call(&mut self, symbol: Symbol, next: StepId) -> Built {
        if !self.parts.contains_key(&symbol) {
            let entry = self.add(Step::Return)?;
            self.parts.insert(symbol, entry);
        }
        self.add(Step::Call(self.parts[&symbol].0, next.0))
    }

    fn pattern(&mut self, pattern: &Pattern, next: StepId) -> Built {
        match pattern {
            Pattern::Set(set) => self.read(set, next),
            Pattern::Sequence(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.pattern(part, next))
            }
            Pattern::Choice(parts) => {
                let branches = parts.iter().map(|part| self.pattern(part, next));
                let branches = branches.collect::<Built<_>>()?;
                self.choice(branches)
            }
            Pattern::Repeat { item, min, max, greed } => {
                self.repeat((*min, *max), *greed, next, &|this, next| this.pattern(item, next))
            }
        }
    }

    fn read(&mut self, set: &CharSet, next: StepId) -> Built {
        let ranges = &mut self.nfa.ranges;
        let from = *self.sets.entry(set.clone()).or_insert_with(|| {
            ranges.extend(set.ranges());
            (ranges.len() - set.ranges().len()) as u32
        });
        self.add(Step::Read(from, from + set.ranges().len() as u32, next.0))
    }

    fn choice(&mut self, mut branches: Vec<StepId>) -> Built {
        let Some(last) = branches.pop() else { return self.read(&CharSet::default(), RETURN) };
        branches
            .into_iter()
            .rev()
            .try_fold(last, |rest, first| self.add(Step::Fork(first.0, rest.0)))
    }

    /// `item` builds one item before a step.
    fn repeat(
        &mut self,
        (min, max): (u32, Option<u32>),
        greed: Greed,
        exit: StepId,
        item: &dyn Fn(&mut Self, StepId) -> Built,
    ) -> Built {
        let mut next = exit;
        for _ in min..max.unwrap_or(min.saturating_add(1)) {
            let fork = self.add(Step::Return)?;
            let more = item(self, if max.is_some() { next } else { fork })?;
            self.nfa.steps[fork.0 as usize] = match greed {
                Greed::Greedy => Step::Fork(more.0, exit.0),
                Greed::Lazy | Greed::LazyInRegex => Step::LazyFork(exit.0, more.0),
            };
            next = fork;
        }
        for _ in 0..min {
            let first = item(self, next)?;
            // An item that adds no step is the empty word.
            if std::mem::replace(&mut next, first) == first {
                break;
            }
        }
        Ok(next)
    }

    fn jump(&mut self, from: StepId, to: StepId) {
        self.nfa.steps[from.0 as usize] = Step::Fork(to.0, to.0);
    }

    fn add(&mut self, step: Step) -> Built {
        if self.nfa.steps.len() == MAX_STEPS {
            let message = format!("this nested token is past the limit of {MAX_STEPS} parts");
            return Err(Diagnostic::error(self.span, message).into());
        }
        self.nfa.steps.push(step);
        Ok(StepId(self.nfa.steps.len() as u32 - 1))
    }

    /// A part that can call itself before it has read a character. Its stack would grow forever.
    fn left_recursive_part(&self) -> Option<Symbol> {
        let mut nullable = IdSet::default();
        loop {
            let moves = self.empty_moves(&nullable);
            let returning = graph::reachable(&graph::reversed(&moves), [RETURN]);
            if !nullable.add_all(&returning) {
                break;
            }
        }
        let mut moves = self.empty_moves(&nullable);
        for (targets, step) in moves.iter_mut().zip(&self.nfa.steps) {
            if let Step::Call(part, _) = *step {
                targets.push(StepId(part));
            }
        }
        let on_cycles: IdSet<StepId> = graph::cycles(&moves).into_iter().flatten().collect();
        self.parts.iter().find(|&(_, &entry)| on_cycles.contains(entry)).map(|(&part, _)| part)
    }

    /// The moves that read nothing and stay within a part, given the steps that can return so.
    fn empty_moves(&self, nullable: &IdSet<StepId>) -> Graph<StepId> {
        let targets = |step: &Step| match *step {
            Step::Fork(one, other) | Step::LazyFork(one, other) => vec![StepId(one), StepId(other)],
            Step::Call(part, next) if nullable.contains(StepId(part)) => vec![StepId(next)],
            Step::AtEnd(next) => vec![StepId(next)],
            Step::Read(..) | Step::Call(..) | Step::Return => Vec::new(),
        };
        self.nfa.steps.iter().map(targets).collect()
    }
}
