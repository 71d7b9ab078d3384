//! What the page asks of the library: a question goes in and its answer comes out, both as JSON.
//!
//! Nothing here does any I/O, so a typed `%import` finds only the files that come with the
//! question. `page/server.js` gives the shapes of questions and answers.

mod blocks;
mod dispatch;
mod grammar_views;
mod input_views;
mod memory;
mod offsets;
mod options;
mod question;
mod status;

pub(super) use dispatch::{answer, failure};
pub(super) use options::parse_options;
