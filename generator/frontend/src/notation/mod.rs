//! The notations that grammars are written in. Each has a folder with its reader and its printer.
//!
//! A reader turns text into a [`crate::syntax::Grammar`]. A printer turns a resolved grammar into
//! text that the reader takes. Printers are only built with the feature `tools`.

mod abnf;
mod antlr;
pub mod automaton;
mod bnf;
mod common;
mod detect;
pub mod diagram;
mod ebnf;
mod evidence;
mod foreign;
pub mod informal;
#[cfg(feature = "tools")]
pub mod jflap;
mod lex;
mod markdown;
mod naur;
mod outline;
#[cfg(feature = "tools")]
pub mod print;
mod read;
pub mod regex;
pub mod textbook;
pub mod typesetting;
mod unfenced;
mod w3c;
mod yacc;

#[cfg(feature = "tools")]
pub use antlr::names as antlr_names;
pub use naur::{DECLARATIONS, begins_declaration, free_line_breaks, read as read_native};
pub use read::{Choices, Document, Neighbours, read, read_among};
