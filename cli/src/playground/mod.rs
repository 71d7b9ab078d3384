//! `naur playground`: a page that shows a grammar at work.
//!
//! The page, in `page/`, posts questions to `server`. That hands each to a worker's process,
//! which calls `answer`. Nothing in `answer` does any I/O.

mod answer;
mod assets;
mod command;
mod examples;
mod grammar_file;
mod imports;
mod server;

pub(crate) use command::Playground;
