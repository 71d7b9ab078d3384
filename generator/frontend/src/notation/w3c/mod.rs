//! The EBNF of the W3C's recommendations (XML 1.0, section 6), with sections of tokens.

#[cfg(feature = "tools")]
pub(super) mod print;
mod read;
mod rex;
mod statements;

pub(super) use read::{class_at, has_rex_section, is_constraint, read};
