//! Released signatures that differ from the runtime's own. Most take a whole [`Machine`], where what
//! they call takes only the tables, because the machine depends on it.

use alloc::vec::Vec;

use crate::forest::{self, Forest, NodeId, Sppf};
use crate::glr::{Glr, Resolution};
use crate::lexer::{Lexeme, Scanner, TextScanner};
use crate::machine::Machine;
use crate::sink::{self, EmptySpans, Failure, Frame, Move, Sink};

/// A borrowed scanner of the first interface.
#[derive(Debug)]
pub struct Lent<'a, S>(pub &'a mut S);

impl<S: TextScanner> TextScanner for Lent<'_, S> {
    #[inline]
    fn scan(&mut self, text: &str, at: usize) -> Lexeme {
        self.0.scan(text, at)
    }
}

/// The GLR parser, for an LR parser in code to call at a conflict.
#[derive(Debug, Default)]
pub struct General(Glr);

impl General {
    /// A parser that has seen no conflict. It allocates nothing until the first.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// Follows every parse from the state on top of `stack` until one is left, and reports that
    /// one.
    #[inline]
    pub fn resolve<K: Sink>(
        &mut self,
        machine: &Machine<'_>,
        stack: &mut Vec<Frame>,
        scanner: &mut impl Scanner,
        text: &str,
        last_end: usize,
        sink: &mut K,
    ) -> Result<Resolution, Failure> {
        self.0.resolve(&machine.tables, stack, scanner, text, last_end, sink)
    }
}

/// Chooses trees from an SPPF.
#[derive(Debug, Default)]
pub struct Chooser(forest::Chooser);

impl Chooser {
    /// Appends to `moves` those that build the chosen tree of `child`.
    pub fn choose(
        &mut self,
        machine: &Machine<'_>,
        sppf: &Sppf,
        child: NodeId,
        moves: &mut Vec<Move>,
    ) {
        self.0.choose_each(&machine.tables, sppf, [child], moves);
    }
}

/// Reports `moves` over `lexemes`, which end with the token after the last one shifted. The frames
/// that it pushes on `stack` have their marks, but not their states.
pub fn replay(
    machine: &Machine<'_>,
    moves: &[Move],
    lexemes: &[Lexeme],
    last_end: usize,
    stack: &mut Vec<Frame>,
    sink: &mut impl Sink,
) -> Result<(), Failure> {
    sink::replay(&machine.tables.lr, moves, lexemes, last_end, stack, sink)
}

/// Wraps a sink whose marks are offsets, so that each empty rule lies within its parent.
pub fn place_empty_rules<'a>(machine: &'a Machine<'a>, sink: &'a mut impl Sink) -> impl Sink {
    EmptySpans::new(&machine.tables.symbols, sink)
}

impl<'i> Forest<'i> {
    /// The forest of an SPPF that another parser has built. Its levels are indices into `lexemes`,
    /// which end with the end of the input.
    #[doc(hidden)]
    pub fn new(
        machine: Machine<'i>,
        text: &'i str,
        sppf: Sppf,
        root: NodeId,
        lexemes: Vec<Lexeme>,
    ) -> Self {
        Self::from_sppf(machine.tables, text, sppf, root, lexemes)
    }
}
