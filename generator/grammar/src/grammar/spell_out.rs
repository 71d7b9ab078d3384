//! Spelling out the operators that a notation lacks, by means of those that every notation has.

use super::resolved::{Alternative, Expr, ExprKind, Grammar};
use crate::diagnostic::Diagnostic;
use crate::expr::ListKind;
use crate::regular::Pattern;
use crate::regular::char_set::CharSet;
use crate::source::Span;
use crate::support::budget::Budget;

/// The most items that spelling out may add to a grammar.
const MAX_ITEMS: usize = 200_000;
/// The most characters that a class may have where each must be listed.
const MAX_LISTED: usize = 1000;
/// The most optional copies of an item that are nested in one another.
const MAX_NESTED_OPTIONS: u32 = 50;

/// What may stay as it is.
#[derive(Clone, Copy, Default)]
pub struct Abilities {
    pub classes: bool,
    pub any_case: bool,
    pub counts: bool,
    pub lists: bool,
    pub patterns: bool,
}

impl Abilities {
    pub const NONE: Self =
        Self { classes: false, any_case: false, counts: false, lists: false, patterns: false };
    pub const CLASSES: Self = Self { classes: true, ..Self::NONE };
}

impl Grammar {
    /// The same grammar with only what `can` allows. Afterwards every rule has an alternative: one
    /// that derives nothing refers to itself.
    pub fn spelled_out(&self, can: Abilities) -> Result<Self, Diagnostic> {
        let mut result = self.clone();
        for id in result.rules.ids() {
            let rule = &mut result.rules[id];
            if rule.alternatives.is_empty() {
                let itself = Expr::rule(id, rule.name.span);
                rule.alternatives.push(Alternative::new(vec![itself], rule.name.span));
            }
        }
        let mut speller = Speller { grammar: self, can, budget: Budget::new(MAX_ITEMS) };
        for body in result.bodies_mut() {
            speller.expr(body)?;
        }
        Ok(result)
    }
}

struct Speller<'a> {
    grammar: &'a Grammar,
    can: Abilities,
    budget: Budget,
}

impl Speller<'_> {
    fn expr(&mut self, expr: &mut Expr) -> Result<(), Diagnostic> {
        let span = expr.span;
        let no_laziness =
            || Diagnostic::error(span, "only the notation `naur` has lazy repetitions");
        if expr.is_lazy && !self.can.patterns {
            return Err(no_laziness());
        }
        if matches!(expr.kind, ExprKind::Pattern(_)) && !self.can.patterns {
            let pattern = Pattern::from_expr(expr, self.grammar)?;
            if pattern.is_lazy() {
                return Err(no_laziness());
            }
            expr.kind = of_pattern(&pattern, span).kind;
        }
        for child in expr.children_mut() {
            self.expr(child)?;
        }
        let spelled = match &expr.kind {
            ExprKind::Class(set) if !self.can.classes || set.as_single().is_some() => {
                listed(set, span)?
            }
            ExprKind::Literal { text, any_case: true } if !self.can.any_case => {
                let places = text.chars().map(|character| self.any_case(character, span));
                Expr::sequence(places.collect::<Result<_, _>>()?, span)
            }
            ExprKind::Repeat { item, min, max }
                if !self.can.counts && (*min > 1 || max.is_some()) =>
            {
                self.charge(item, max.unwrap_or(*min), span)?;
                counted(item, *min, *max, span)
            }
            ExprKind::List { item, separator, kind } if !self.can.lists => {
                self.charge(item, 1, span)?;
                let more = Expr::sequence(vec![(**separator).clone(), (**item).clone()], span);
                let mut parts = vec![(**item).clone(), Expr::star(more, span)];
                if *kind == ListKind::Trailing {
                    parts.push(Expr::optional((**separator).clone(), span));
                }
                let list = Expr::sequence(parts, span);
                if kind.may_be_empty() { Expr::optional(list, span) } else { list }
            }
            _ => return Ok(()),
        };
        expr.kind = spelled.kind;
        Ok(())
    }

    fn any_case(&self, character: char, span: Span) -> Result<Expr, Diagnostic> {
        let cases = CharSet::any_case(character);
        if self.can.classes && cases.as_single().is_none() {
            Ok(Expr::new(ExprKind::Class(cases), span))
        } else {
            listed(&cases, span)
        }
    }

    fn charge(&mut self, item: &Expr, copies: u32, span: Span) -> Result<(), Diagnostic> {
        self.budget.spend(item.size().saturating_mul(copies as usize)).map_err(|_| {
            let message = format!("spelling this out passes the limit of {MAX_ITEMS} items");
            Diagnostic::error(span, message)
        })
    }
}

/// `a{2,4}` is `a a (a a?)?`, and `a{2,}` is `a a a*`.
fn counted(item: &Expr, min: u32, max: Option<u32>, span: Span) -> Expr {
    let mut items = vec![item.clone(); min as usize];
    match max.map(|max| max - min) {
        None => items.push(Expr::star(item.clone(), span)),
        // Nesting the options keeps the result unambiguous.
        Some(more @ ..=MAX_NESTED_OPTIONS) => {
            let mut rest = Vec::new();
            for _ in 0..more {
                rest.insert(0, item.clone());
                rest = vec![Expr::optional(Expr::sequence(rest, span), span)];
            }
            items.extend(rest);
        }
        Some(more) => items.extend(vec![Expr::optional(item.clone(), span); more as usize]),
    }
    Expr::sequence(items, span)
}

/// A class as a choice of its characters.
fn listed(set: &CharSet, span: Span) -> Result<Expr, Diagnostic> {
    let characters: Vec<_> =
        set.ranges().iter().flat_map(|&(low, high)| low..=high).take(MAX_LISTED + 1).collect();
    if characters.len() > MAX_LISTED {
        let message = format!(
            "this class has more than {MAX_LISTED} characters, and the notation has no classes"
        );
        let help = "`naur`, `w3c`, `abnf` and `ebnf` have them";
        return Err(Diagnostic::error(span, message).help(help));
    }
    let literals = characters.into_iter().map(|character| Expr::literal(character, span));
    Ok(Expr::choice(literals.collect(), span))
}

fn of_pattern(pattern: &Pattern, span: Span) -> Expr {
    let all = |parts: &[Pattern]| parts.iter().map(|part| of_pattern(part, span)).collect();
    match pattern {
        Pattern::Set(set) => Expr::new(ExprKind::Class(set.clone()), span),
        Pattern::Sequence(parts) => Expr::sequence(all(parts), span),
        Pattern::Choice(parts) => Expr::choice(all(parts), span),
        &Pattern::Repeat { ref item, min, max, .. } => {
            Expr::new(ExprKind::Repeat { item: Box::new(of_pattern(item, span)), min, max }, span)
        }
    }
}
