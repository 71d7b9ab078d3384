//! What tests of the engines need to see of a parser.

use crate::parser::Parser;
use naur_compiler::cfg::ProductionId;
use naur_compiler::cfg::origin::{Origin, Role};
use naur_runtime::v1::{Production, Shape, Sink, Start};

#[doc(hidden)]
impl Parser {
    /// Parses a text into a sink, and tells whether it was accepted.
    pub fn report_to(&self, text: &str, sink: &mut impl Sink) -> bool {
        match &self.compiled.machine.automata.parser {
            Some(parser) => self.tables().run_by(&parser.borrow(), Start(0), text, sink).is_ok(),
            None => self.run(text, sink).is_ok(),
        }
    }

    /// The rule and alternative that a production stands for, if the author wrote it.
    pub fn written_as(&self, production: Production) -> Option<(&str, usize)> {
        let id = ProductionId(production.0);
        match (self.compiled.lowered.role_of(id), self.compiled.lowered.origins[id]) {
            (Role::Written { name, .. }, Origin::Alternative(index)) => Some((name, index)),
            _ => None,
        }
    }

    /// What reducing by a production does to a tree.
    pub fn shape(&self, production: Production) -> Shape {
        self.compiled.lowered.shape(ProductionId(production.0))
    }

    /// The size of its LR automaton.
    pub fn lr_state_count(&self) -> usize {
        self.compiled.machine.lr.rows.len()
    }
}
