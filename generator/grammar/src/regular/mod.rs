//! Regular languages: patterns, alphabets and finite automata. Several stages use this module, and
//! it depends on none of them.

pub mod alphabet;
pub mod automaton;
pub mod char_set;
mod definition;
mod nested;
mod pattern;
mod preference;
mod thompson;

pub use definition::{Definition, DefinitionId, Lookahead, Outcome};
pub use nested::NestedNfa;
pub use pattern::{Greed, Pattern};
pub use thompson::{Matches, match_all};
