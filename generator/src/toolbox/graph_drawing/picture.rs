//! A graph to be drawn, and the positions that a layout gives to its parts.

use super::geometry::{Point, extent};
use naur_compiler::define_id;
use naur_compiler::support::index::IdVec;

define_id!(NodeId);

/// An automaton, a tree or a forest, ready to be drawn.
///
/// ```
/// use naur_generator::{Grammar, Options, Picture};
///
/// let parser = Grammar::from_text("nested", "S -> aSb | ε", &Options::default())?.compile()?;
/// let picture = Picture::of_tree(&parser.parse("aabb").unwrap());
/// assert!(picture.to_svg()?.starts_with("<svg"));
/// # Ok::<(), naur_generator::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Picture {
    pub(super) kind: Kind,
    /// The first node is the root of a tree, or the entry arrow of an automaton.
    pub(super) nodes: IdVec<NodeId, Node>,
    pub(super) edges: Vec<Edge>,
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(super) enum Kind {
    Automaton,
    /// Each node comes after its parent.
    Tree,
    Forest,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) shape: Shape,
    pub(super) lines: Vec<String>,
    /// In a forest, the offset of the middle of the text that the node spans.
    pub(super) middle: f64,
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(super) enum Shape {
    /// Where the arrow to a start state begins.
    Entry,
    State,
    FinalState,
    /// A heading, then LR items.
    Items,
    Rule,
    Token,
    Empty,
    /// One of several ways to derive the node above.
    Choice,
}

#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub(super) from: NodeId,
    pub(super) to: NodeId,
    pub(super) lines: Vec<String>,
}

/// The result of a layout: a position for each node, edge and label.
#[derive(Default)]
pub(super) struct Drawing {
    pub(super) centres: IdVec<NodeId, Point>,
    /// For each edge, a chain of cubic Bézier curves: the first point, then two control points and
    /// an end point for each curve.
    pub(super) paths: Vec<Vec<Point>>,
    /// For each edge, the middle of its label.
    pub(super) labels: Vec<Point>,
}

impl Picture {
    pub(super) fn new(kind: Kind) -> Self {
        Self { kind, nodes: IdVec::default(), edges: Vec::new() }
    }

    pub(super) fn add(&mut self, shape: Shape, lines: Vec<String>) -> NodeId {
        self.nodes.push(Node { shape, lines, middle: 0.0 })
    }

    pub(super) fn link(&mut self, from: NodeId, to: NodeId, lines: Vec<String>) {
        self.edges.push(Edge { from, to, lines });
    }
}

impl Drawing {
    /// The top left and the bottom right corner of all that is drawn, with a margin.
    pub(super) fn bounds(&self, picture: &Picture) -> [Point; 2] {
        const MARGIN: f64 = 16.0;
        let boxes = picture.nodes.entries().map(|(id, node)| (self.centres[id], node.extent()));
        let labels =
            picture.edges.iter().zip(&self.labels).filter(|(edge, _)| !edge.lines.is_empty());
        let labels = labels.map(|(edge, &centre)| (centre, extent(&edge.lines)));
        let corners = self.paths.iter().flatten().map(|&point| (point, Point::default()));
        let [mut low, mut high] = [self.centres[NodeId(0)]; 2];
        for (centre, half) in boxes.chain(labels).chain(corners) {
            low.x = low.x.min(centre.x - half.x - MARGIN);
            low.y = low.y.min(centre.y - half.y - MARGIN);
            high.x = high.x.max(centre.x + half.x + MARGIN);
            high.y = high.y.max(centre.y + half.y + MARGIN);
        }
        [low, high]
    }
}

impl Node {
    /// Half its width and half its height.
    pub(super) fn extent(&self) -> Point {
        let Point { x, y } = extent(&self.lines);
        match self.shape {
            Shape::Entry => Point::default(),
            Shape::Choice => Point { x: 4.0, y: 4.0 },
            Shape::State | Shape::FinalState => Point {
                x: (x + 13.0).max(24.0),
                y: (y + 14.0).max(if x > 30.0 { 26.0 } else { x + 13.0 }).max(24.0),
            },
            Shape::Items => Point { x: x + 10.0, y: y + 7.0 },
            Shape::Rule | Shape::Token | Shape::Empty => {
                Point { x: (x + 8.0).max(13.0), y: y + 3.0 }
            }
        }
    }
}
