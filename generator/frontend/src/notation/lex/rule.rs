//! A rule of a lex file, on its way to a scanner rule.

use super::conditions::{Change, ConditionId, Conditions};
use crate::notation::common::build::{class, repeated};
use crate::regular::Pattern;
use crate::regular::char_set::CharSet;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, ScannerRule, Yield};

#[derive(Clone)]
pub(super) struct Rule {
    pub(super) pattern: Pattern,
    /// The pattern begins with `^`.
    pub(super) is_anchored: bool,
    /// The `s` of `r/s`.
    pub(super) trailing: Option<Pattern>,
    /// None of these may come next.
    pub(super) forbidden: Vec<Pattern>,
    /// It matches only at the end of the input.
    pub(super) is_last: bool,
    pub(super) active: Vec<ConditionId>,
    pub(super) action: Action,
    pub(super) span: Span,
}

/// A rule for `<<EOF>>`. If it names no condition, it is for all that have no other.
pub(super) struct EndRule {
    pub(super) listed: Vec<ConditionId>,
    pub(super) action: Action,
}

#[derive(Clone)]
pub(super) struct Action {
    pub(super) yields: Yield,
    pub(super) changes: Vec<Change>,
}

impl Action {
    pub(super) fn of(yields: Yield) -> Self {
        Self { yields, changes: Vec::new() }
    }

    /// The condition after it, unless that is one from the stack.
    pub(super) fn leads_to(&self, from: ConditionId) -> Option<ConditionId> {
        let last = self.changes.iter().rev().find_map(|change| match *change {
            Change::Begin(next) | Change::Push(next) => Some(Some(next)),
            Change::Pop => Some(None),
            Change::More => None,
        });
        last.unwrap_or(Some(from))
    }
}

impl Rule {
    pub(super) fn finish(self, conditions: &Conditions) -> ScannerRule {
        let span = self.span;
        let test = |is_negated, pattern| Expr::lookahead(is_negated, expr(pattern, span));
        let mut tests = Vec::from_iter(self.trailing.as_ref().map(|it| test(false, it)));
        tests.extend(self.forbidden.iter().map(|it| test(true, it)));
        tests.extend(self.is_last.then(|| Expr::new(ExprKind::End, span)));
        let yields = match self.action.yields {
            Yield::FirstCharacter(_) => Yield::FirstCharacter(self.pattern.first_characters()),
            other => other,
        };
        let context = conditions.context(&self.active, &self.action.changes, span);
        ScannerRule { text: expr(&self.pattern, span), tests, yields, context }
    }
}

/// Fixed text becomes a literal, which errors can show and the lexer can treat as a keyword.
fn expr(pattern: &Pattern, span: Span) -> Expr {
    let all = |parts: &[Pattern]| parts.iter().map(|part| expr(part, span)).collect();
    if let Some(literal) = literal(pattern) {
        return Expr::new(literal, span);
    }
    match pattern {
        Pattern::Set(set) => class(set.clone(), span),
        Pattern::Sequence(parts) => Expr::sequence(all(parts), span),
        Pattern::Choice(parts) => Expr::choice(all(parts), span),
        Pattern::Repeat { item, min, max, .. } => repeated(expr(item, span), *min, *max, span),
    }
}

fn literal(pattern: &Pattern) -> Option<ExprKind> {
    let Pattern::Sequence(parts) = pattern else { return None };
    let sets = parts.iter().map(Pattern::as_set).collect::<Option<Vec<_>>>()?;
    let text = sets.iter().map(|set| Some(set.ranges().last()?.1)).collect::<Option<String>>()?;
    let any_case = [false, true].into_iter().find(|&it| CharSet::of_each(&text, it) == sets)?;
    Some(ExprKind::Literal { text, any_case })
}
