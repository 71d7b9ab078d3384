//! Letting the trees of a machine divide their skipped text.

use alloc::vec::Vec;

use super::Machine;
use crate::glr::Recognizer;
use crate::lexer::Skips;
use crate::recovery::{self, Reader, Repaired};
use crate::tables::{ModeList, Piece, RuleKind, Skipper, SkipperRef, Start, Symbols, TokenKind};
use crate::text::Span;

/// A parser with skips. Its trees keep a reference to it, which is smaller than its tables.
pub trait Skipping: Sync {
    /// Whether its modes may differ in their skips. If not, a program need not link the code that
    /// follows them, which includes all of recovery.
    const FOLLOWS_MODES: bool = true;

    /// Its machine.
    fn machine(&self) -> Machine<'_>;
    /// Its skips.
    fn skips(&self) -> Skips<'_>;
    /// Its machine, if that is a static.
    fn static_machine(&self) -> Option<&'static Machine<'static>> {
        None
    }
}

/// A generated parser with skips.
#[derive(Clone, Copy, Debug)]
pub struct StaticSkipping<const FOLLOWS_MODES: bool>(
    pub &'static Machine<'static>,
    pub Skips<'static>,
);

impl<const FOLLOWS_MODES: bool> Skipping for StaticSkipping<FOLLOWS_MODES> {
    const FOLLOWS_MODES: bool = FOLLOWS_MODES;

    fn machine(&self) -> Machine<'_> {
        *self.0
    }

    fn skips(&self) -> Skips<'_> {
        self.1
    }

    fn static_machine(&self) -> Option<&'static Machine<'static>> {
        Some(self.0)
    }
}

impl<T: Skipping> Skipper for T {
    fn only_mode(&self) -> Option<u32> {
        self.skips().only_mode
    }

    fn follow_modes(&self, text: &str, root: RuleKind, visit: &mut dyn FnMut(usize, ModeList<'_>)) {
        if T::FOLLOWS_MODES {
            self.machine().follow_modes(self.skips().start_of(root), text, visit);
        }
    }

    fn divide(&self, text: &str, gap: Span, modes: ModeList<'_>) -> Vec<Piece> {
        self.skips().divide(text, gap, modes, &self.machine().lexer.modes(Start(0)))
    }

    fn static_symbols(&self) -> Option<Symbols<'static>> {
        Some(self.static_machine()?.tables.symbols)
    }
}

impl<'a> Machine<'a> {
    /// Lets its trees divide their skipped text into pieces.
    pub const fn with_skipping(mut self, parser: &'a impl Skipping) -> Self {
        self.tables.symbols.skipper = Some(SkipperRef(parser));
        self
    }

    fn follow_modes(&self, start: Start, text: &str, visit: &mut dyn FnMut(usize, ModeList<'_>)) {
        let mut reader = Reader::new(&self.tables, &self.lexer, start);
        let mut at = 0;
        visit(at, &mut reader.modes().outwards());
        if !self.lexer.steering.is_some_and(|steering| steering.asks_parser) {
            while at < text.len() {
                at = reader.next_token(text, at, &mut |_| true).end;
                visit(at, &mut reader.modes().outwards());
            }
            return;
        }

        // The tokens depend on the parser, and so on the repairs of a text that has errors. Like
        // recovery, this lets only the tokens that are kept change the mode.
        let repaired = recovery::repair(&self.tables, &self.lexer, start, text, &mut Vec::new());
        let Repaired { lexemes, skipped, .. } = repaired.unwrap_or_default();
        let mut skipped = skipped.iter().peekable();
        let mut parser = Recognizer::new(&self.tables.lr, start);
        for lexeme in lexemes {
            while let Some(stretch) = skipped.next_if(|stretch| stretch.end <= lexeme.start) {
                at = stretch.end;
                visit(at, &mut reader.modes().outwards());
            }
            if lexeme.start < lexeme.end {
                reader.next_token(text, at, &mut |kind| parser.could_take(kind));
                at = lexeme.end;
                visit(at, &mut reader.modes().outwards());
            }
            if lexeme.kind != TokenKind::END && parser.can_take(lexeme.kind) {
                parser.shift();
            }
        }
    }
}
