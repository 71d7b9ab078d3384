//! The feature `tools`: reports, conversions and teaching aids, which generating a parser does not
//! need.
//!
//! Each tool adds its methods to [`Grammar`](crate::Grammar) or [`Parser`](crate::Parser).

mod chart;
mod classify;
mod columns;
mod convert;
mod course;
pub(crate) mod editing;
mod export;
mod graph_drawing;
mod lexemes;
mod machines;
pub(crate) mod marks;
mod markup;
mod native;
mod normalize;
mod phrase;
mod printed;
mod syntax_diagram;
mod tex;
mod trace;
mod trace_lr;
mod words;

pub use classify::{Classification, Conflict, Linearity, LrAutomaton, LrMethod, RuleSets, Table};
pub use course::{AmbiguitySearch, AutomatonSummary, Comparison, Construction, Method, Pumping};
pub use graph_drawing::Picture;
pub use machines::{Difference, Ending, Machine, MachineSummary, Run, Transduction};
pub use markup::escape;
pub use native::format;
pub use normalize::{Form, Normalized, PlainSymbol};
pub use phrase::{Membership, PhraseGrammar};
pub use printed::{Printed, Step};
pub use words::{Language, Search};
