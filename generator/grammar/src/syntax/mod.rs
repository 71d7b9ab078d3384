//! A grammar as it was read: what the author wrote in one file, whatever the notation.
//!
//! Nothing here has been checked. Names may be undefined or defined twice, rules may have
//! parameters, and imports are only paths. The frontend's `resolve` turns this into a
//! [`crate::grammar::Grammar`].

mod conventions;
mod display;
mod grammar;
mod scanning;
mod table;

pub use conventions::Conventions;
pub use grammar::{
    Alternative, Associativity, Atom, Effect, Expr, ExprKind, Grammar, LastOperand, LexicalContext,
    Operand, PrecedenceLevel, Preference, Reference, Rule, RuleKind, Skip, SoftKeywords, StartMode,
    Token, TokenBody,
};
pub use scanning::{Quotes, ScannerRule, Scanning, Yield};
pub use table::{ConflictKind, Expectation, LrType, TableDirectives};
