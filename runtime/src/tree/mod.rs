//! The syntax tree. `arena` explains how it is stored.

mod arena;
mod builder;
mod node;
mod place;
mod slot;
mod syntax_tree;
mod view;

pub use builder::TreeBuilder;
pub use node::{Children, Node, Visit, Walk};
pub use syntax_tree::Tree;
pub use view::{Item, Items, View};
