//! Builds the parser of each engine, as data. The choice among them is made in `crate::engine`.
//!
//! Each module uses only those above it:
//!
//! | module | holds |
//! | --- | --- |
//! | `rewrite`, `scheme` | the kinds of rewriting, and the form of grammar that they work on |
//! | `lookahead` | lane tracing, which gives LL and LR their k tokens and split states |
//! | `pack` | the compression of sparse tables |
//! | `ll`, `lr`, `pushdown`, `regular` | one construction each; none uses another |
//! | `tables` | their results as the arrays that the runtime reads |
//! | `chosen` | [`Machine`], the parsers that were built for one grammar |

mod chosen;
pub mod ll;
pub mod lookahead;
pub mod lr;
pub mod pack;
pub mod pushdown;
pub mod regular;
mod rewrite;
pub mod scheme;
pub mod tables;

pub use chosen::Machine;
pub use rewrite::Rewrite;
