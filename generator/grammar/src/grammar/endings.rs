//! Divides a token or a skip into branches by the tests at its end.
//!
//! The body is taken apart from its end, for as long as the last item has a test in it. So
//! `DIGITS ("." DIGITS | "." !".")` has two branches: `DIGITS "." DIGITS` with no test, and
//! `DIGITS "."` with the test `!"."`. A test that is left over is not at the end, which is an error.

use super::dependencies::{Dependencies, SymbolSet};
use super::nested;
use super::pattern::{MAX_DEPTH, bodies};
use super::resolved::{Expr, ExprKind, Grammar};
use crate::diagnostic::Diagnostic;
use crate::expr::display::Show;
use crate::regular::{Greed, Lookahead, NestedNfa, Pattern};
use crate::source::Span;
use indexmap::IndexMap;

/// The most ways in which one token may end.
const MAX_ENDINGS: usize = 256;

/// Some texts of a token, and the tests that the text after them must pass.
pub struct Branch {
    pub pattern: Pattern,
    pub lookaheads: Vec<Lookahead>,
    pub nested: Option<NestedNfa>,
}

pub struct Endings<'a> {
    grammar: &'a Grammar,
    conditional: SymbolSet,
}

/// A way through a body, of which the end has been taken apart.
#[derive(Clone)]
struct Way<'a> {
    items: Vec<&'a Expr>,
    /// From the last to the first.
    tests: Vec<&'a Expr>,
    /// How many names have been written out. A recursive rule would go on forever.
    depth: usize,
}

impl<'a> Endings<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, conditional: Dependencies::new(grammar).leading_to_conditions(grammar) }
    }

    /// In an ordered grammar, a token that patterns cannot match gets an NFA with calls. That is one
    /// that embeds itself or has a `$` before its end, or a lazy one with any recursion or `$`.
    pub fn branches(&self, body: &'a Expr) -> Result<Vec<Branch>, Diagnostic> {
        let regular = self.regular_branches(body);
        let is_plain = |branch: &Branch| {
            !branch.pattern.has(Greed::Lazy)
                || Pattern::without_recursion(body, self.grammar).is_ok()
        };
        if !self.grammar.is_ordered || regular.as_ref().is_ok_and(|all| all.iter().all(is_plain)) {
            return regular;
        }
        let nested = nested::nfa(body, self.grammar).and_then(|nfa| {
            let pattern = Pattern::without_nesting(body, self.grammar)?;
            Ok(vec![Branch { pattern, lookaheads: Vec::new(), nested: Some(nfa) }])
        });
        nested.or_else(|error| regular.map_err(|_| error))
    }

    /// The ways to end that have the same tests share a branch.
    fn regular_branches(&self, body: &'a Expr) -> Result<Vec<Branch>, Diagnostic> {
        if !self.has_condition(body) {
            let pattern = Pattern::from_expr(body, self.grammar)?;
            return Ok(vec![Branch { pattern, lookaheads: Vec::new(), nested: None }]);
        }
        let mut patterns: IndexMap<_, Vec<_>> = IndexMap::new();
        for Way { items, tests, .. } in self.ways(body)? {
            let text = Expr::sequence(items.into_iter().cloned().collect(), body.span);
            let lookaheads = tests.into_iter().rev().map(|test| self.lookahead(test));
            let lookaheads = lookaheads.collect::<Result<Vec<_>, _>>()?;
            patterns.entry(lookaheads).or_default().push(Pattern::from_expr(&text, self.grammar)?);
        }
        let branch = |(lookaheads, parts)| Branch {
            pattern: Pattern::Choice(parts),
            lookaheads,
            nested: None,
        };
        Ok(patterns.into_iter().map(branch).collect())
    }

    fn has_condition(&self, expr: &Expr) -> bool {
        let is_conditional = |symbol| self.conditional.contains(symbol);
        expr.find(&|part| part.is_condition() || part.symbol().is_some_and(is_conditional))
            .is_some()
    }

    fn ways(&self, body: &'a Expr) -> Result<Vec<Way<'a>>, Diagnostic> {
        let mut pending = vec![Way { items: vec![body], tests: Vec::new(), depth: 0 }];
        let mut done = Vec::new();
        while let Some(mut way) = pending.pop() {
            while let Some(test) = way.items.pop_if(|last| last.is_test()) {
                way.tests.push(test);
            }
            let Some(choices) = way.items.last().and_then(|last| self.choices(last)) else {
                done.push(way);
                continue;
            };
            way.depth += usize::from(way.items.pop().and_then(Expr::symbol).is_some());
            if way.depth > MAX_DEPTH || done.len() + pending.len() + choices.len() > MAX_ENDINGS {
                return Err(too_many(body.span));
            }
            for choice in choices.into_iter().rev() {
                let mut next = way.clone();
                next.items.extend(choice);
                pending.push(next);
            }
        }
        Ok(done)
    }

    /// The sequences that a last item stands for, if a test may be at the end of one.
    fn choices(&self, last: &'a Expr) -> Option<Vec<&'a [Expr]>> {
        if !self.has_condition(last) {
            return None;
        }
        match &last.kind {
            ExprKind::Sequence(parts) => Some(vec![parts]),
            ExprKind::Choice(parts) => Some(parts.iter().map(std::slice::from_ref).collect()),
            ExprKind::Optional(item) => Some(vec![std::slice::from_ref(item), &[]]),
            ExprKind::Ref(symbol) => Some(bodies(self.grammar, *symbol)),
            _ => None,
        }
    }

    fn lookahead(&self, test: &Expr) -> Result<Lookahead, Diagnostic> {
        let (is_negated, branches) = test.as_test().expect("only tests are taken off the end");
        let (ends, texts): (Vec<_>, Vec<_>) =
            branches.into_iter().partition(|branch| matches!(branch.kind, ExprKind::End));
        let mut patterns = Vec::new();
        for text in texts {
            let pattern = Pattern::from_expr(text, self.grammar)?;
            if pattern.can_be_empty() {
                let shown = self.grammar.show(text);
                let message = format!("a test cannot look for `{shown}`, which can be empty");
                return Err(Diagnostic::error(text.span, message));
            }
            patterns.push(pattern);
        }
        let pattern = Pattern::Choice(patterns);
        Ok(Lookahead { is_negated, pattern, matches_end: !ends.is_empty() })
    }
}

fn too_many(span: Span) -> Diagnostic {
    let message = format!("with its tests, this token can end in more than {MAX_ENDINGS} ways");
    Diagnostic::error(span, message)
        .help("write a repetition for a rule that recurses, and put the test after it")
}
