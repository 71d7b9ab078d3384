//! The tokens of the user's own lexer: the forms in which they may come, and listing them.

mod carried;
mod forms;
mod list;

pub use carried::Carried;
pub use forms::{OwnKind, OwnToken};
pub use list::{Extent, TokenList};
