//! EBNF expressions, which the grammar as read and the resolved grammar share.
//!
//! The two differ in how an expression refers to a rule or a token, so that is a type parameter:
//! [`crate::syntax`] refers by name, and [`crate::grammar`] by index.

pub mod display;
mod tree;

pub use tree::{
    ADJACENT, Arguments, Expr, ExprKind, ListKind, MAX_NESTING, Name, SPANNED, too_deep,
};
