//! An expression without names, as a textbook's regular expression.

use crate::grammar::{Expr, ExprKind};
use crate::notation::automaton::fields::is_empty_word;
use crate::notation::automaton::print::quote;

#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Concatenation,
    Repetition,
    Atom,
}

/// With `is_bare`, letters have no quotes unless they need them.
pub fn print(expr: &Expr, is_bare: bool) -> String {
    within(expr, Binding::Union, is_bare)
}

fn within(expr: &Expr, outer: Binding, is_bare: bool) -> String {
    let all = |parts: &[Expr], binding, gap| {
        let parts = Vec::from_iter(parts.iter().map(|part| within(part, binding, is_bare)));
        (parts.join(gap), binding)
    };
    let (text, binding) = match &expr.kind {
        ExprKind::Sequence(parts) | ExprKind::Choice(parts) if parts.len() == 1 => {
            return within(&parts[0], outer, is_bare);
        }
        ExprKind::Sequence(parts) if parts.is_empty() => ("ε".to_owned(), Binding::Atom),
        ExprKind::Choice(parts) if parts.is_empty() => ("∅".to_owned(), Binding::Atom),
        ExprKind::Sequence(parts) => all(parts, Binding::Concatenation, ""),
        ExprKind::Choice(parts) => all(parts, Binding::Union, " + "),
        ExprKind::Optional(item) => (format!("ε + {}", print(item, is_bare)), Binding::Union),
        ExprKind::Repeat { item, min, .. } => (
            within(item, Binding::Atom, is_bare) + if *min == 0 { "*" } else { "⁺" },
            Binding::Repetition,
        ),
        ExprKind::Class(set) => {
            let range = |&(low, high): &(char, char)| {
                if low == high {
                    letter(&low.to_string(), is_bare)
                } else {
                    format!("{}..{}", quote(&low.to_string()), quote(&high.to_string()))
                }
            };
            match set.ranges() {
                [] => ("∅".to_owned(), Binding::Atom),
                ranges => (Vec::from_iter(ranges.iter().map(range)).join(" + "), Binding::Union),
            }
        }
        ExprKind::Literal { text, .. } => (letter(text, is_bare), Binding::Atom),
        ExprKind::Ref(_) | ExprKind::Pattern(_) | ExprKind::List { .. } => {
            unreachable!("these are spelled out first")
        }
        ExprKind::Lookahead { .. } | ExprKind::End | ExprKind::Adjacent(_) => {
            unreachable!("no automaton is made from a grammar with conditions")
        }
    };
    if binding < outer { format!("({text})") } else { text }
}

fn letter(text: &str, is_bare: bool) -> String {
    let is_safe = |next: char| {
        next.is_ascii_alphanumeric()
            || "_-!#$&@~,".contains(next)
            || next.is_alphabetic() && !"ØøφϕΣ".contains(next)
    };
    let is_plain = text.chars().count() == 1 && text.chars().all(is_safe) && !is_empty_word(text);
    if is_bare && is_plain { text.to_owned() } else { quote(text) }
}
