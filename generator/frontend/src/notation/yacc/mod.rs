//! The grammar in a file for yacc or Bison.

mod directives;
mod file;
#[cfg(feature = "tools")]
pub(super) mod print;
mod read;
mod tokens;

pub(super) use read::read;
