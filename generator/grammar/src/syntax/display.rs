//! Expressions and operands as the author wrote them.

use super::grammar::{Atom, Expr, Reference};
use crate::expr::display::{Show, show_literal};
use std::fmt;

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => f.write_str(name),
            Self::Literal { text, any_case } => f.write_str(&show_literal(text, *any_case)),
        }
    }
}

/// Shows each reference as the author wrote it.
struct AsWritten;

impl Show<Reference> for AsWritten {
    fn show_reference(&self, target: &Reference) -> String {
        match target {
            Reference::Name { name, arguments } if !arguments.is_empty() => {
                format!("{name}<{}>", self.show_all(arguments, ", "))
            }
            Reference::Name { name, .. }
            | Reference::Prose { rule: name, .. }
            | Reference::Capitals(name) => name.clone(),
            Reference::Unquoted(text) => show_literal(text, false),
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&AsWritten.show(self))
    }
}
