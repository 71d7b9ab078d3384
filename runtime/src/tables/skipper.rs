//! What a tree asks of the lexer to divide skipped text into pieces.
//!
//! A parse passes over skipped text without noting what it was. It is read again on demand.

use alloc::vec::Vec;
use core::fmt;
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::symbols::{RuleKind, Symbols};
use crate::text::Span;

/// One match of a skip.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub(crate) span: Span,
    /// The index of the skip's name.
    pub(crate) name: Option<u32>,
}

/// The lexer's current mode, and then each that it can return to.
pub type ModeList<'m> = &'m mut dyn Iterator<Item = u32>;

/// The part of a parser that reads skipped text.
pub trait Skipper: Sync {
    /// The mode in which all skipped text can be read, unless modes differ in their skips.
    fn only_mode(&self) -> Option<u32>;

    /// Lexes a text as a parse of `root` does, and shows `visit` the modes at its start and at the
    /// end of each token.
    fn follow_modes(&self, text: &str, root: RuleKind, visit: &mut dyn FnMut(usize, ModeList<'_>));

    /// Divides the text between two tokens. It takes no more from `modes` than it needs.
    fn divide(&self, text: &str, gap: Span, modes: ModeList<'_>) -> Vec<Piece>;

    /// The parser's symbols, if it is a static.
    fn static_symbols(&self) -> Option<Symbols<'static>>;
}

#[derive(Clone, Copy)]
pub(crate) struct SkipperRef<'a>(pub(crate) &'a dyn Skipper);

// A skipper is tables that never change. Without these, a `Tree` would lack the two traits.
impl UnwindSafe for SkipperRef<'_> {}
impl RefUnwindSafe for SkipperRef<'_> {}

// It leads back to the tables that hold it.
impl fmt::Debug for SkipperRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Skipper")
    }
}
