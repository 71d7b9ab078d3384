//! Lays out an automaton in layers from left to right (Sugiyama, Tagawa and Toda, 1981).
//!
//! There are four phases. Each state gets a layer. Each edge gets a bend in every layer that it
//! crosses. The layers are reordered to reduce crossings. Last, states and bends get coordinates.
//!
//! States take the even layers, which leaves the odd ones for labels. With the edges `p -> q`, `q
//! -> r` and `p -> r`, the states may be in layers 0, 2 and 4. Then `p -> r` bends in layers 1, 2
//! and 3, and has its label in layer 1.

use super::geometry::{Point, Wish, extent, spread};
use super::picture::{Drawing, NodeId, Picture};
use super::route::{self, End, LOOP};
use naur_compiler::define_id;
use naur_compiler::support::graph::Graph;
use naur_compiler::support::index::{Id, IdVec};
use std::cmp::Ordering;
use std::collections::VecDeque;

pub(super) const MAX_BENDS: usize = 20_000;
/// How often the layers are reordered, in alternate directions.
const SWEEPS: usize = 24;
/// How often each spot is moved towards its neighbours.
const ROUNDS: usize = 600;
/// The least distance between two layers, and between two spots of a layer.
const GAP: Point = Point { x: 22.0, y: 16.0 };
const LEFT: usize = 0;
const RIGHT: usize = 1;

define_id!(
    /// A node, or after all of them a bend.
    SpotId
);

#[derive(Clone, Default)]
struct Spot {
    layer: usize,
    /// Half its width, and the room that it needs above and below.
    half_width: f64,
    above: f64,
    below: f64,
    /// The spots that it has an edge to, indexed by [`LEFT`] and [`RIGHT`].
    neighbours: [Vec<SpotId>; 2],
}

/// Where a layer is drawn.
struct Column {
    x: f64,
    half_width: f64,
}

#[derive(Default)]
struct Layers {
    spots: IdVec<SpotId, Spot>,
    layers: Vec<Vec<SpotId>>,
    /// For each edge its bends, and the one that has its label. A loop has none.
    bends: Vec<(Vec<SpotId>, Option<SpotId>)>,
}

/// Tries two ways to choose layers, and keeps the one with fewer crossings and bends.
pub(super) fn lay_out(picture: &Picture) -> Option<Drawing> {
    let mut onward = Graph::filled(Vec::new(), picture.nodes.len());
    for edge in picture.edges.iter() {
        onward[edge.from].push(edge.to);
    }
    let candidates =
        [longest_paths(&onward), shortest_paths(&onward)].into_iter().filter_map(|ranks| {
            let mut layers = Layers::new(picture, &ranks)?;
            let level = picture
                .edges
                .iter()
                .filter(|edge| edge.from != edge.to && ranks[edge.from] == ranks[edge.to])
                .count();
            Some((4 * layers.untangle() + 4 * level + layers.spots.len(), layers))
        });
    let (_, layers) = candidates.min_by_key(|&(cost, _)| cost)?;
    Some(layers.draw(picture))
}

/// Ranks each node by its distance from a root.
fn shortest_paths(onward: &Graph<NodeId>) -> IdVec<NodeId, usize> {
    let mut ranks = IdVec::filled(None, onward.len());
    for root in onward.ids() {
        let mut open = VecDeque::from([(root, 0)]);
        while let Some((node, rank)) = open.pop_front() {
            if ranks[node].is_none() {
                ranks[node] = Some(rank);
                open.extend(onward[node].iter().map(|&next| (next, rank + 1)));
            }
        }
    }
    ranks.iter().flatten().copied().collect()
}

/// Ranks each node by the longest path to it. Cycles are broken by ignoring the back edges of a
/// depth-first search.
fn longest_paths(onward: &Graph<NodeId>) -> IdVec<NodeId, usize> {
    let mut finished = Vec::new();
    let mut is_seen = IdVec::filled(false, onward.len());
    let mut open: Vec<_> = onward.ids().rev().map(|root| (root, false)).collect();
    while let Some((node, is_done)) = open.pop() {
        if is_done {
            finished.push(node);
        } else if !is_seen[node] {
            is_seen[node] = true;
            open.push((node, true));
            open.extend(onward[node].iter().rev().map(|&next| (next, false)));
        }
    }
    let mut ranks = IdVec::filled(0, onward.len());
    let mut is_placed = IdVec::filled(false, onward.len());
    for &node in finished.iter().rev() {
        is_placed[node] = true;
        for &next in onward[node].iter().filter(|&&next| !is_placed[next]) {
            ranks[next] = ranks[next].max(ranks[node] + 1);
        }
    }
    ranks
}

impl Layers {
    /// Puts the nodes into layers and adds the bends. Returns `None` if there are too many bends.
    fn new(picture: &Picture, ranks: &IdVec<NodeId, usize>) -> Option<Self> {
        let mut this = Self::default();
        for (id, node) in picture.nodes.entries() {
            let Point { x, y } = node.extent();
            this.add(Spot {
                layer: 2 * ranks[id],
                half_width: x,
                above: y,
                below: y,
                ..Spot::default()
            });
        }
        for edge in &picture.edges {
            let [from, to] = [edge.from, edge.to].map(|node| SpotId(node.0));
            let label = extent(&edge.lines);
            let first = this.spots[from].layer;
            let last = this.spots[to].layer;
            if from == to {
                let spot = &mut this.spots[from];
                spot.above = spot.above + LOOP + 2.0 * label.y;
                spot.half_width = spot.half_width.max(label.x - GAP.x);
                this.bends.push((Vec::new(), None));
                continue;
            }
            let crossed: Vec<_> = match first.cmp(&last) {
                Ordering::Less => (first + 1..last).collect(),
                Ordering::Equal => vec![first + 1],
                Ordering::Greater => (last + 1..first).rev().collect(),
            };
            let bends: Vec<_> = crossed
                .into_iter()
                .map(|layer| this.add(Spot { layer, ..Spot::default() }))
                .collect();
            let labelled = bends[bends.len() / 4 * 2];
            this.spots[labelled].half_width = label.x;
            this.spots[labelled].above = 2.0 * label.y;
            for pair in [&[from], &bends[..], &[to]].concat().windows(2) {
                let [left, right] = if this.spots[pair[0]].layer < this.spots[pair[1]].layer {
                    [pair[0], pair[1]]
                } else {
                    [pair[1], pair[0]]
                };
                this.spots[left].neighbours[RIGHT].push(right);
                this.spots[right].neighbours[LEFT].push(left);
            }
            this.bends.push((bends, Some(labelled)));
            if this.spots.len() > picture.nodes.len() + MAX_BENDS {
                return None;
            }
        }
        Some(this)
    }

    fn add(&mut self, spot: Spot) -> SpotId {
        self.layers.resize(self.layers.len().max(spot.layer + 1), Vec::new());
        self.layers[spot.layer].push(SpotId::new(self.spots.len()));
        self.spots.push(spot)
    }

    /// Reorders the layers to reduce crossings, and returns how many are left.
    fn untangle(&mut self) -> usize {
        let mut places = IdVec::filled(0, self.spots.len());
        for layer in &self.layers {
            for (place, &spot) in layer.iter().enumerate() {
                places[spot] = place;
            }
        }
        let mut fewest = usize::MAX;
        let mut best = Vec::new();
        for sweep in 0..SWEEPS {
            let side = sweep % 2;
            // Swapping on a tie now and then gets out of a local minimum.
            let tolerance = usize::from(sweep % 6 == 3);
            for step in 0..self.layers.len() {
                let index = if side == LEFT { step } else { self.layers.len() - 1 - step };
                self.sort_by_barycentre(index, side, &places);
                self.swap_neighbours(index, tolerance, &places);
                for (place, &spot) in self.layers[index].iter().enumerate() {
                    places[spot] = place;
                }
            }
            let total = self.layers.iter().map(|layer| self.crossings_after(layer, &places)).sum();
            if total < fewest {
                fewest = total;
                best = self.layers.clone();
            }
        }
        self.layers = best;
        fewest
    }

    /// Sorts a layer by the mean place of each spot's neighbours on one side, or on the other side
    /// for a spot that has none there.
    fn sort_by_barycentre(&mut self, layer: usize, side: usize, places: &IdVec<SpotId, usize>) {
        let barycentre = |spot: SpotId| {
            let neighbours = &self.spots[spot].neighbours;
            let near = &neighbours[if neighbours[side].is_empty() { 1 - side } else { side }];
            near.iter().map(|&other| places[other] as f64).sum::<f64>() / near.len().max(1) as f64
        };
        self.layers[layer].sort_by(|&a, &b| barycentre(a).total_cmp(&barycentre(b)));
    }

    /// Swaps adjacent spots of a layer wherever that adds fewer than `tolerance` crossings.
    fn swap_neighbours(&mut self, layer: usize, tolerance: usize, places: &IdVec<SpotId, usize>) {
        let between = |upper: SpotId, lower: SpotId| {
            let upper = &self.spots[upper].neighbours;
            let lower = &self.spots[lower].neighbours;
            crossings(&upper[LEFT], &lower[LEFT], places)
                + crossings(&upper[RIGHT], &lower[RIGHT], places)
        };
        let layer = &mut self.layers[layer];
        for _ in 0..4 {
            for at in 1..layer.len() {
                if between(layer[at], layer[at - 1]) < between(layer[at - 1], layer[at]) + tolerance
                {
                    layer.swap(at - 1, at);
                }
            }
        }
    }

    /// Counts the crossings among the edges from a layer to the next.
    fn crossings_after(&self, layer: &[SpotId], places: &IdVec<SpotId, usize>) -> usize {
        let mut ends = Vec::new();
        let mut count = 0;
        for &spot in layer {
            let own = self.spots[spot].neighbours[RIGHT].iter().map(|&next| places[next]);
            count += own
                .clone()
                .map(|place| ends.len() - ends.partition_point(|&end| end <= place))
                .sum::<usize>();
            for place in own {
                ends.insert(ends.partition_point(|&end| end <= place), place);
            }
        }
        count
    }

    /// Chooses the vertical positions. Each spot moves towards its neighbours, and long edges pull
    /// hardest so that they run straight.
    fn heights(&self, nodes: usize) -> IdVec<SpotId, f64> {
        let mut heights = IdVec::filled(0.0, self.spots.len());
        for layer in (0..ROUNDS).flat_map(|_| &self.layers) {
            let entry = |at: usize| {
                let id = layer[at];
                let mut sum = 0.0;
                let mut weight = 1e-9;
                for &other in self.spots[id].neighbours.iter().flatten() {
                    let is_long = |spot: SpotId| {
                        spot.index() >= nodes
                            && self.spots[spot]
                                .neighbours
                                .iter()
                                .flatten()
                                .any(|next| next.index() >= nodes)
                    };
                    let pull = match (is_long(id), is_long(other)) {
                        (true, true) => 40.0,
                        (false, false) => 3.0,
                        _ => 0.5,
                    };
                    sum += pull * heights[other];
                    weight += pull;
                }
                let gap =
                    self.spots[layer[at.saturating_sub(1)]].below + GAP.y + self.spots[id].above;
                Wish { place: sum / weight, weight, gap }
            };
            let places = spread(&(0..layer.len()).map(entry).collect::<Vec<_>>());
            for (&spot, height) in layer.iter().zip(places) {
                heights[spot] = height;
            }
        }
        heights
    }

    /// Chooses the horizontal positions, and routes the edges.
    fn draw(&self, picture: &Picture) -> Drawing {
        let heights = self.heights(picture.nodes.len());
        let mut columns = Vec::new();
        let mut right = 0.0;
        for (index, layer) in self.layers.iter().enumerate() {
            let half = layer.iter().map(|&spot| self.spots[spot].half_width).fold(0.0, f64::max);
            // Steep edges need more room.
            let rises = layer.iter().flat_map(|&spot| {
                self.spots[spot].neighbours[LEFT].iter().map(move |&other| (spot, other))
            });
            let gap = rises
                .map(|(spot, other)| (heights[spot] - heights[other]).abs() / 5.0)
                .fold(GAP.x, f64::max);
            let x = right + gap.min(if index > 0 { 90.0 } else { 0.0 }) + half;
            columns.push(Column { x, half_width: half });
            right = x + half;
        }
        let centre =
            |spot: SpotId| Point { x: columns[self.spots[spot].layer].x, y: heights[spot] };
        let mut drawing = Drawing {
            centres: picture.nodes.ids().map(|node| centre(SpotId(node.0))).collect(),
            ..Drawing::default()
        };
        for (edge, (bends, labelled)) in picture.edges.iter().zip(&self.bends) {
            let ends = [edge.from, edge.to]
                .map(|node| End { node: &picture.nodes[node], centre: drawing.centres[node] });
            let label = extent(&edge.lines);
            // A bend runs level past the nodes of its layer, and under its label.
            let level = |spot: SpotId| {
                if self.spots[spot].layer.is_multiple_of(2) {
                    columns[self.spots[spot].layer].half_width
                } else {
                    (self.spots[spot].half_width - 24.0).max(0.0)
                }
            };
            let bends: Vec<_> = bends.iter().map(|&spot| (centre(spot), level(spot))).collect();
            let reaches = [edge.from, edge.to]
                .map(|node| columns[self.spots[SpotId(node.0)].layer].half_width);
            let (path, place) = route::route(ends, reaches, &bends, labelled.map(centre), label);
            drawing.paths.push(path);
            drawing.labels.push(place);
        }
        drawing
    }
}

/// Counts the crossings between the edges of two spots on one side. `upper` and `lower` are the
/// neighbours of the upper and the lower spot.
fn crossings(upper: &[SpotId], lower: &[SpotId], places: &IdVec<SpotId, usize>) -> usize {
    upper
        .iter()
        .map(|&one| lower.iter().filter(|&&other| places[other] < places[one]).count())
        .sum()
}
