//! The texts that a grammar was read from, and places in them.

mod decode;
mod files;
mod text;

pub use files::{Disk, Files};
pub use text::{FileId, Source, Sources, Span};
