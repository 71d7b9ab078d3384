//! How a parser reports what it finds.
//!
//! Every engine reports the same events to a [`Sink`]: the shifts and reductions that an LR parser
//! for the grammar as written would make. The sink decides what comes of them: nothing, a tree, or
//! the values of actions.

mod depth;
mod empty_spans;
mod events;
mod held;
mod replay;

pub(crate) use depth::DepthLimit;
pub(crate) use empty_spans::EmptySpans;
pub use events::{Discard, Failure, Gap, Mark, Recorder, Sink};
pub use held::{Event, Held};
pub(crate) use replay::replay;
pub use replay::{Frame, Move};
