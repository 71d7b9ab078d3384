//! The vertices and edges of the GSS, as data. `gss` explains what they stand for.

use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

use super::round::Opening;
use crate::compaction::Survivors;
use crate::forest::{Level, NodeId};
use crate::sink::Frame;
use crate::tables::State;

/// Ends a linked list. It is beyond any vector, so `get` finds the end of a list.
pub(super) const NONE: u32 = u32::MAX;
/// Stands for the edge of a vertex of the base, until that edge is needed.
const UNEXPANDED: u32 = u32::MAX - 1;

#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub(super) struct VertexId(u32);

impl VertexId {
    pub(super) const FIRST: Self = Self(0);
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    pub(super) state: State,
    /// For a vertex of the base, the index of its frame. Each shift then adds one to the top index.
    pub(super) level: Level,
    /// The head of the list of its edges, which is the newest.
    edges: u32,
    /// The head of the list of reductions that have reached it. It is stale unless `round` is
    /// current.
    pub(super) reductions: u32,
    pub(super) round: u32,
    /// Whether only one path leads down from it.
    pub(super) is_linear: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) below: VertexId,
    pub(super) child: NodeId,
    /// What the child leaves open. It is stale once another token has been shifted.
    pub(super) opening: Opening,
    /// The next edge of the same vertex.
    pub(super) next: u32,
}

pub(super) struct Subgraph {
    vertices: Survivors,
    edges: Survivors,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Graph {
    vertices: Vec<Vertex>,
    edges: Vec<Edge>,
    /// How many frames of the base have been given a vertex.
    base_frames: u32,
}

impl Graph {
    pub(super) fn clear(&mut self) {
        self.vertices.clear();
        self.edges.clear();
        self.base_frames = 0;
    }

    #[inline]
    pub(super) fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    #[inline]
    pub(super) fn base_frames(&self) -> u32 {
        self.base_frames
    }

    #[inline]
    pub(super) fn size_in_bytes(&self) -> usize {
        size_of_val(&self.vertices[..]) + size_of_val(&self.edges[..])
    }

    pub(super) fn add_base_vertex(&mut self, base: &[Frame], level: Level) -> VertexId {
        self.base_frames += 1;
        let vertex = self.add_vertex(base[level as usize].state, level);
        self[vertex].edges = UNEXPANDED;
        vertex
    }

    #[inline]
    pub(super) fn add_vertex(&mut self, state: State, level: Level) -> VertexId {
        let (edges, reductions) = (NONE, NONE);
        self.vertices.push(Vertex { state, level, edges, reductions, round: 0, is_linear: true });
        VertexId(self.vertices.len() as u32 - 1)
    }

    /// Adds an edge to the list of `vertex`, and returns its index.
    #[inline]
    pub(super) fn add_edge(
        &mut self,
        vertex: VertexId,
        below: VertexId,
        child: NodeId,
        opening: Opening,
    ) -> u32 {
        let index = self.edges.len() as u32;
        let next = core::mem::replace(&mut self[vertex].edges, index);
        self.edges.push(Edge { below, child, opening, next });
        index
    }

    /// The head of the list of a vertex's edges. A vertex of the base gets its edge here.
    #[inline]
    pub(super) fn edges_of(&mut self, vertex: VertexId, base: &[Frame]) -> u32 {
        let Vertex { edges, level, .. } = self[vertex];
        if edges != UNEXPANDED {
            return edges;
        }
        self[vertex].edges = NONE;
        let Some(level_below) = level.checked_sub(1) else { return NONE };
        let below = self.add_base_vertex(base, level_below);
        self.add_edge(vertex, below, NodeId::REPORTED, Opening::NONE)
    }

    /// `None` at the end of a list.
    #[inline]
    pub(super) fn edge(&self, index: u32) -> Option<Edge> {
        self.edges.get(index as usize).copied()
    }

    /// The edge of a vertex that has exactly one.
    #[inline]
    pub(super) fn only_edge(&mut self, vertex: VertexId, base: &[Frame]) -> Option<Edge> {
        let newest = self.edges_of(vertex, base);
        self.edge(newest).filter(|edge| edge.next == NONE)
    }

    #[inline]
    pub(super) fn oldest_edge(&self, vertex: VertexId) -> Option<Edge> {
        let mut edge = self.edge(self[vertex].edges)?;
        while let Some(older) = self.edge(edge.next) {
            edge = older;
        }
        Some(edge)
    }

    /// Sets `is_linear` on the vertices from `first_new` on. One pass is enough, because the only
    /// edge of a vertex leads to an older vertex or into the base.
    pub(super) fn update_linearity(&mut self, first_new: usize) {
        for index in first_new..self.vertices.len() {
            if let Some(edge) = self.edge(self.vertices[index].edges) {
                self.vertices[index].is_linear = edge.next == NONE && self[edge.below].is_linear;
            }
        }
    }

    pub(super) fn forget_rounds(&mut self) {
        for vertex in &mut self.vertices {
            vertex.round = 0;
        }
    }

    /// The SPPF nodes of all edges.
    pub(super) fn children(&mut self) -> impl Iterator<Item = &mut NodeId> {
        self.edges.iter_mut().map(|edge| &mut edge.child)
    }

    /// The SPPF nodes of the edges in a subgraph.
    pub(super) fn children_in(&self, subgraph: &Subgraph) -> Vec<NodeId> {
        let edges = (0..).zip(&self.edges).filter(|&(index, _)| subgraph.edges.contains(index));
        edges.map(|(_, edge)| edge.child).collect()
    }

    /// All that is on some path down from the heads.
    pub(super) fn below(&self, heads: &[VertexId]) -> Subgraph {
        let mut vertices = Survivors::none_of(self.vertices.len());
        let mut edges = Survivors::none_of(self.edges.len());
        let mut pending = heads.to_vec();
        while let Some(vertex) = pending.pop() {
            if !vertices.insert(vertex.0) {
                continue;
            }
            let mut index = self[vertex].edges;
            while let Some(edge) = self.edge(index) {
                edges.insert(index);
                pending.push(edge.below);
                index = edge.next;
            }
        }
        Subgraph { vertices, edges }
    }

    /// Drops all but a subgraph, and renumbers that and its heads.
    pub(super) fn keep(&mut self, subgraph: &Subgraph, heads: &mut [VertexId]) {
        let Subgraph { vertices, edges } = subgraph;
        vertices.compact(&mut self.vertices);
        edges.compact(&mut self.edges);
        let (vertices, edges) = (vertices.renumbering(), edges.renumbering());
        for vertex in &mut self.vertices {
            vertex.edges = edges.new_index(vertex.edges);
        }
        for edge in &mut self.edges {
            edge.below.0 = vertices.new_index(edge.below.0);
            edge.next = edges.new_index(edge.next);
        }
        for head in heads {
            head.0 = vertices.new_index(head.0);
        }
    }
}

impl Index<VertexId> for Graph {
    type Output = Vertex;

    #[inline]
    fn index(&self, vertex: VertexId) -> &Vertex {
        &self.vertices[vertex.0 as usize]
    }
}

impl IndexMut<VertexId> for Graph {
    #[inline]
    fn index_mut(&mut self, vertex: VertexId) -> &mut Vertex {
        &mut self.vertices[vertex.0 as usize]
    }
}
