//! Works out how the parser steers the lexer, for a grammar that has contextual tokens, `adjacent`
//! or lookahead at the end of a token. The runtime's module `steered` says how the result is used.
//!
//! Each module uses only those above it:
//!
//! | module | finds |
//! | --- | --- |
//! | `bounds`, `lr`, `ll` | the tokens that a parser surely or possibly can take at each place |
//! | `rivals` | which tokens can win text from which, and so where those bounds matter |
//! | `split` | the LR states that must be split to make the bounds meet |
//! | `dfas` | a few DFAs that serve all places |
//! | `matchers`, `contexts` | the tables that the runtime reads |
//! | `skips` | the same for the skips alone, which trees read |
//! | `build` | all of these together |

mod bounds;
mod build;
mod contexts;
mod dfas;
mod ll;
mod lr;
mod matchers;
mod rivals;
mod skips;
mod split;

pub use build::{Scanning, Steering};
pub use contexts::{ContextId, Site};
pub use matchers::{DfaTables, MatcherTables};
pub use skips::SkipTables;
pub(crate) use split::split_states;
