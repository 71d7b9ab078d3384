//! Expressions in the native notation, for messages and for naming uses of parameterised rules.

use super::tree::{ADJACENT, Expr, ExprKind, SPANNED};
use crate::regular::char_set::CharSet;

/// Knows what references are called, and so can show an expression.
pub trait Show<R> {
    fn show_reference(&self, target: &R) -> String;

    /// Whether a branch of a choice was added by naur, so that the author should not see it.
    fn is_hidden(&self, _branch: &Expr<R>) -> bool {
        false
    }

    fn show(&self, expr: &Expr<R>) -> String {
        let mut shown = self.show_kind(&expr.kind);
        if expr.is_lazy {
            shown.push('?');
        }
        if expr.is_spanned {
            shown = format!("{SPANNED}<{shown}>");
        }
        match &expr.field {
            Some(field) => format!("{}:{shown}", field.text),
            None => shown,
        }
    }

    /// An expression without its own field.
    fn show_kind(&self, kind: &ExprKind<R>) -> String {
        let operand = |item: &Expr<R>| {
            let repeats = matches!(item.kind, ExprKind::Optional(_) | ExprKind::Repeat { .. });
            let shown = self.show(item);
            if repeats || matches!(item.kind, ExprKind::Lookahead { .. }) || item.field.is_some() {
                format!("({shown})")
            } else {
                shown
            }
        };
        match kind {
            ExprKind::Ref(target) => self.show_reference(target),
            ExprKind::Literal { text, any_case } => show_literal(text, *any_case),
            ExprKind::Class(set) => show_class(set),
            ExprKind::Pattern(pattern) => show_pattern(pattern),
            ExprKind::Sequence(items) => format!("({})", self.show_all(items, " ")),
            ExprKind::Choice(items) => match &items[..] {
                [only, added @ ..]
                    if !added.is_empty() && added.iter().all(|item| self.is_hidden(item)) =>
                {
                    self.show(only)
                }
                _ => format!("({})", self.show_all(items, " | ")),
            },
            ExprKind::Optional(item) => format!("{}?", operand(item)),
            ExprKind::Repeat { item, min, max } => match (min, max) {
                (0, None) => format!("{}*", operand(item)),
                (1, None) => format!("{}+", operand(item)),
                (_, None) => format!("{}{{{min},}}", operand(item)),
                (_, Some(max)) => format!("{}{{{min},{max}}}", operand(item)),
            },
            ExprKind::List { item, separator, kind } => {
                let name = kind.name();
                format!("{name}<{}, {}>", self.show(item), self.show(separator))
            }
            ExprKind::Lookahead { is_negated, operand: item } => {
                format!("{}{}", if *is_negated { '!' } else { '&' }, operand(item))
            }
            ExprKind::End => "$".to_owned(),
            ExprKind::Adjacent(item) => format!("{ADJACENT}<{}>", self.show(item)),
        }
    }

    fn show_all(&self, items: &[Expr<R>], separator: &str) -> String {
        let visible = items.iter().filter(|item| !self.is_hidden(item));
        visible.map(|item| self.show(item)).collect::<Vec<_>>().join(separator)
    }
}

pub fn show_literal(text: &str, any_case: bool) -> String {
    format!("{text:?}{}", if any_case { "i" } else { "" })
}

pub fn show_class(set: &CharSet) -> String {
    let mut shown = String::from("[");
    for &(low, high) in set.ranges() {
        shown.extend(low.escape_debug());
        if low < high {
            shown.push('-');
            shown.extend(high.escape_debug());
        }
    }
    shown + "]"
}

/// A raw string, with one more `#` than follows any quote inside it.
pub fn show_pattern(pattern: &str) -> String {
    let after_quotes = pattern.split('"').skip(1);
    let needed = after_quotes.map(|run| run.bytes().take_while(|&byte| byte == b'#').count() + 1);
    let hashes = "#".repeat(needed.max().unwrap_or(0));
    format!("r{hashes}\"{pattern}\"{hashes}")
}
