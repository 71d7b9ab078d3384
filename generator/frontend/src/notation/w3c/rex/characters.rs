//! The valid characters, which `.` and `[^…]` are taken from, and the equivalences `[A-Z] == [a-z]`.

use super::{Declarations, Sections};
use crate::diagnostic::Diagnostic;
use crate::notation::common::build::class;
use crate::notation::common::cursor::Read;
use crate::regular::char_set::CharSet;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Rule, RuleKind};
use std::collections::HashSet;

/// Those of XML.
const VALID_BY_DEFAULT: [(char, char); 5] = [
    ('\t', '\n'),
    ('\r', '\r'),
    (' ', '\u{D7FF}'),
    ('\u{E000}', '\u{FFFD}'),
    ('\u{10000}', char::MAX),
];

pub(super) struct Characters {
    valid: CharSet,
    /// Each range, with the start of the one that it is equivalent to.
    equivalences: Vec<((char, char), char)>,
}

impl Characters {
    pub(super) fn new(sections: &mut Sections, declarations: &Declarations) -> Read<Self> {
        let mut valid = match &declarations.valid {
            Some(body) => set_of(body, &sections.lexical)?,
            None if declarations.has_own_signs => CharSet::new(VALID_BY_DEFAULT),
            None => CharSet::all(),
        }
        .ranges()
        .to_vec();
        // Any character that the grammar mentions is valid too.
        walk(sections, &mut |expr| match declarations.complements.get(&expr.span) {
            Some(excluded) => valid.extend_from_slice(excluded.ranges()),
            None => valid.extend(expr.places().iter().flatten().flat_map(CharSet::ranges)),
        });
        let mut equivalences = Vec::new();
        for (left, right) in &declarations.equivalences {
            let length = |(low, high): (char, char)| u32::from(high) - u32::from(low);
            match range_of(left).zip(range_of(right)) {
                Some((one, other)) if length(one) == length(other) => {
                    equivalences.extend([(one, other.0), (other, one.0)]);
                }
                _ => {
                    let message = "`==` takes two characters, or two ranges of the same length";
                    return Err(Diagnostic::error(left.span.to(right.span), message).into());
                }
            }
        }
        Ok(Self { valid: CharSet::new(valid), equivalences })
    }

    /// Changes all but the literals of the syntax section, which must stay one token each.
    pub(super) fn apply(&self, sections: &mut Sections, declarations: &Declarations) {
        walk(sections, &mut |expr| match (declarations.complements.get(&expr.span), &expr.kind) {
            (Some(excluded), ExprKind::Class(_)) => {
                let set = self.widened(&self.valid).difference(&self.widened(excluded));
                expr.kind = ExprKind::Class(set);
            }
            (None, ExprKind::Class(set)) => expr.kind = ExprKind::Class(self.widened(set)),
            _ => {}
        });
        for rule in &mut sections.lexical {
            rule.walk_mut(&mut |expr| {
                if let ExprKind::Literal { text, any_case: false } = &expr.kind {
                    *expr = self.spelled(text, expr.span);
                }
            });
        }
    }

    /// What matches a literal and its equivalents. That is a literal again wherever it can be.
    pub(super) fn spelled(&self, text: &str, span: Span) -> Expr {
        let places: Vec<_> =
            CharSet::of_each(text, false).iter().map(|it| self.widened(it)).collect();
        match [false, true].into_iter().find(|&any_case| CharSet::of_each(text, any_case) == places)
        {
            Some(any_case) => {
                Expr::new(ExprKind::Literal { text: text.to_owned(), any_case }, span)
            }
            None => Expr::sequence(places.into_iter().map(|set| class(set, span)).collect(), span),
        }
    }

    /// A set with all that is equivalent to its characters, also by several steps.
    fn widened(&self, set: &CharSet) -> CharSet {
        let mut set = set.clone();
        for _ in 0..self.equivalences.len() {
            let before = set.clone();
            for &((low, high), other) in &self.equivalences {
                let moved =
                    |character: char| u32::from(character) - u32::from(low) + u32::from(other);
                for &(first, last) in set.intersection(&CharSet::new([(low, high)])).ranges() {
                    set = set.union(&CharSet::of_code_points(moved(first)..moved(last) + 1));
                }
            }
            if set == before {
                break;
            }
        }
        set
    }
}

fn walk(sections: &mut Sections, visit: &mut dyn FnMut(&mut Expr)) {
    for rule in sections.syntax.rules.iter_mut().chain(&mut sections.lexical) {
        rule.walk_mut(visit);
    }
}

fn range_of(side: &Expr) -> Option<(char, char)> {
    let [set] = &side.places()?[..] else { return None };
    let &[range] = set.ranges() else { return None };
    Some(range)
}

/// The characters of a choice of characters, classes and rules that are such choices.
fn set_of(body: &Expr, rules: &[Rule]) -> Read<CharSet> {
    let mut set = CharSet::default();
    let mut seen = HashSet::new();
    let mut pending = vec![body];
    while let Some(expr) = pending.pop() {
        let is_used = |rule: &&Rule| Some(rule.name.text.as_str()) == expr.used_name();
        let is_choice = |rule: &&Rule| {
            matches!(rule.kind, RuleKind::Written)
                && rule.alternatives.iter().all(|it| it.items.len() == 1)
        };
        match (&expr.kind, expr.places().as_deref(), rules.iter().find(is_used).filter(is_choice)) {
            (ExprKind::Choice(branches), ..) => pending.extend(branches),
            (_, Some([place]), _) => set = set.union(place),
            (.., Some(rule)) if seen.insert(&rule.name.text) => pending.extend(rule.exprs()),
            (.., Some(_)) => {}
            _ => {
                let message = "the rule `.` must be a choice of single characters and classes";
                return Err(Diagnostic::error(expr.span, message).into());
            }
        }
    }
    Ok(set)
}
