//! The constructions of a course on formal languages, with the work shown.

mod ambiguity;
mod combine;
mod compare;
mod construct;
mod constructor;
mod deterministic;
mod dfa;
mod kleene;
mod letters;
mod method;
mod nfa;
mod one_turn;
mod pairs;
mod pda;
mod preimage;
mod product;
mod pump;
mod regex;
mod run;
mod splitting;
mod summary;

pub use ambiguity::AmbiguitySearch;
pub use compare::Comparison;
pub use construct::Construction;
pub(crate) use constructor::Constructor;
pub(crate) use letters::canonical;
pub use method::Method;
pub use pump::Pumping;
pub(crate) use run::configurations;
pub use summary::AutomatonSummary;
