//! Pictures of automata, trees and forests: for Graphviz, or laid out here as SVG or TikZ.

mod automata;
mod conflicts;
mod dot;
mod geometry;
mod layers;
mod machines;
mod picture;
mod render;
mod route;
mod rows;
mod svg;
mod tikz;
mod trees;

pub use picture::Picture;
