//! Small pieces of Rust that any emitter may need, and questions about the Rust that the user wrote.

pub(crate) mod arrays;
pub(crate) mod docs;
pub(crate) mod embedded;
pub(crate) mod generics;
pub(crate) mod identifiers;
pub(crate) mod rust_type;
pub(crate) mod syntax;
