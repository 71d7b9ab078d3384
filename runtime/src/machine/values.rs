//! The values of texts that may have faults.

use alloc::vec;
use alloc::vec::Vec;

use super::{Machine, token_list};
use crate::error::Error;
use crate::recovery::{self, Evaluated, Recording, Repaired, ValueStacks};
use crate::sink::{EmptySpans, Failure};
use crate::tables::Start;

/// The sink that a text is reported to before any action runs.
pub type Recorded<'a, 'r> = EmptySpans<'a, Recording<'r>>;

impl Machine<'_> {
    /// Runs the actions of any text, each at most once. `parse` reports the text to a sink.
    pub fn evaluate<'i>(
        &self,
        start: Start,
        text: &'i str,
        stacks: &mut dyn ValueStacks<'i>,
        parse: impl FnOnce(&mut Recorded<'_, '_>) -> Result<(), Failure>,
    ) -> Evaluated<()> {
        let symbols = &self.tables.symbols;
        let mut recording = Recording::new(symbols, None);
        let Err(failure) = parse(&mut EmptySpans::new(symbols, &mut recording)) else {
            return recovery::evaluate(&recording, text, stacks, Vec::new());
        };
        drop(recording);
        if let Some(limit) = failure.into_error(text) {
            return Evaluated::failed(vec![limit]);
        }
        let mut errors = Vec::new();
        let repaired = recovery::repair(&self.tables, &self.lexer, start, text, &mut errors);
        self.evaluate_repaired(start, text, repaired, stacks, errors)
    }

    pub(super) fn evaluate_repaired<'i>(
        &self,
        start: Start,
        text: &'i str,
        repaired: Option<Repaired>,
        stacks: &mut dyn ValueStacks<'i>,
        mut errors: Vec<Error>,
    ) -> Evaluated<()> {
        let Some(repaired) = repaired else { return Evaluated::failed(errors) };
        let Self { tables, lexer } = self;
        let mut recording = Recording::new(&tables.symbols, Some(&repaired));
        let mut sink = EmptySpans::new(&tables.symbols, &mut recording);
        if let Err(limit) =
            token_list::parse(tables, lexer, start, text, &repaired.lexemes, &mut sink)
        {
            errors.push(limit);
            return Evaluated::failed(errors);
        }
        recovery::evaluate(&recording, text, stacks, errors)
    }
}
