//! The syntax tree. `arena` explains how it is stored.

mod arena;
mod builder;
mod memo;
mod navigation;
mod node;
mod out_of_line;
mod owned;
mod place;
mod search;
#[cfg(feature = "serde")]
mod serialize;
mod slot;
mod syntax_tree;
mod trivia;
mod view;

pub use builder::TreeBuilder;
pub use node::{Children, Node, Visit, Walk};
pub use out_of_line::OutOfLine;
pub use owned::OwnedTree;
pub use syntax_tree::Tree;
pub use trivia::{Pieces, Trivia};
pub use view::{Item, Items, View, only_child};
