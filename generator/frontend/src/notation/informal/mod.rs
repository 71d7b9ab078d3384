//! What BNF and textbook notation share. Neither has a standard, so both are read as a person
//! would: find the rules on the page, cut their bodies into items, then decide what each item is.

mod assemble;
mod class;
pub(super) mod colons;
mod draft;
mod head;
pub(super) mod iso_sql;
mod layout;
pub(super) mod operators;
mod page;
#[cfg(feature = "tools")]
pub mod print;
mod ranges;
mod remarks;
mod scan;
mod terminators;
mod words;

pub(super) use assemble::assemble;
pub(super) use class::class_at;
pub(super) use draft::{Draft, Item, Reading, Symbol};
pub(super) use head::Head;
pub use head::{find_arrow, name_in_angles};
pub(super) use layout::{is_comment, lay_out};
pub use page::Page;
pub(super) use scan::scan;
pub(super) use words::{EPSILONS, ellipsis_at, mark_empty_words, word_at};
#[cfg(feature = "tools")]
pub(super) use {head::without_bullet, layout::is_prose_word};
