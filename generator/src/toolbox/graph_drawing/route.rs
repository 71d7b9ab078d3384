//! Routes an edge of an automaton as a chain of cubic Bézier curves.
//!
//! An edge between layers is a monotone spline through its bends. The slope at a bend is the
//! harmonic mean of the slopes of the chords on both sides, or 0 if they differ in sign (Fritsch
//! and Butland, 1984). Chords with the slopes 1 and 3 meet at the slope 1.5. Such a curve never
//! overshoots a bend, and so stays in the room that the layout left for it.

use super::geometry::Point;
use super::picture::{Node, Shape};

/// How far a loop rises above its state.
pub(super) const LOOP: f64 = 32.0;

/// How far beside a layer of states an edge may begin to turn.
const CLEARANCE: f64 = 4.0;

/// A node, and its centre.
#[derive(Clone, Copy)]
pub(super) struct End<'a> {
    pub(super) node: &'a Node,
    pub(super) centre: Point,
}

/// Where an edge that heads for a point leaves a node.
fn boundary(End { node, centre }: End<'_>, aim: Point) -> Point {
    let half = node.extent();
    let x = aim.x - centre.x;
    let y = aim.y - centre.y;
    match node.shape {
        Shape::State | Shape::FinalState => {
            centre.towards(aim, 1.0 / (x / half.x).hypot(y / half.y))
        }
        Shape::Entry => centre,
        _ => centre.plus(half.x.copysign(x), (half.y - 4.0) * (y / (half.y + 30.0)).tanh()),
    }
}

/// Where an edge that heads for a point leaves a node, and where it is clear of the node's layer if
/// it would otherwise come near the neighbours there. `reach` is half the layer's width.
fn lead(end: End<'_>, reach: f64, aim: Point) -> (Point, Option<Point>) {
    let half = end.node.extent();
    let first = boundary(end, aim);
    let run = aim.x - end.centre.x;
    match end.node.shape {
        Shape::State | Shape::FinalState => {
            let clear = reach + CLEARANCE;
            let rise = (aim.y - end.centre.y) * clear / run.abs();
            if rise.abs() < half.y / 2.0 {
                return (first, None);
            }
            // Steeper edges still leave further out, so that they keep apart.
            let band = half.y + CLEARANCE;
            let exit = end.centre.plus(clear.copysign(run), band * (rise / band / 1.5).tanh());
            (boundary(end, exit), Some(exit))
        }
        // An edge passes the wider boxes of a layer at the height of its own.
        Shape::Items if reach - half.x > 8.0 => {
            (first, Some(first.plus((reach - half.x).copysign(run), 0.0)))
        }
        _ => (first, None),
    }
}

/// Returns the path of an edge and the centre of its label. `reaches` has half the width of each
/// end's layer. Each bend comes with half the length for which the edge runs level there.
/// `labelled` is the bend that has the label, which a loop lacks, and `label` is half the label's
/// size.
pub(super) fn route(
    [from, to]: [End<'_>; 2],
    reaches: [f64; 2],
    bends: &[(Point, f64)],
    labelled: Option<Point>,
    label: Point,
) -> (Vec<Point>, Point) {
    match labelled {
        None => self_loop(from, label),
        Some(anchor) if from.centre.x == to.centre.x => {
            within_layer([from, to], reaches[0], anchor, label)
        }
        Some(anchor) => across_layers([from, to], reaches, bends, anchor, label),
    }
}

/// A loop above a node.
fn self_loop(end: End<'_>, label: Point) -> (Vec<Point>, Point) {
    let top = end.centre.plus(0.0, -end.node.extent().y);
    let foot = |x: f64| {
        if end.node.shape == Shape::Items {
            top.plus(x, 0.0)
        } else {
            boundary(end, top.plus(x, 0.0))
        }
    };
    let path =
        vec![foot(-11.0), top.plus(-28.0, -1.25 * LOOP), top.plus(28.0, -1.25 * LOOP), foot(11.0)];
    (path, top.plus(0.0, -LOOP - label.y))
}

/// An arc between two nodes of one layer, which turns just left of its label.
fn within_layer(
    [from, to]: [End<'_>; 2],
    reach: f64,
    anchor: Point,
    label: Point,
) -> (Vec<Point>, Point) {
    let turn = anchor.plus(-label.x - 6.0, -label.y);
    let rise = (to.centre.y - from.centre.y) / 4.0;
    // The points from one end up to the turn, without the turn itself.
    let half = |end: End<'_>, rise: f64| {
        let (first, clear) = lead(end, reach, turn);
        let mut points = vec![first];
        if let Some(clear) = clear {
            points.extend([first.towards(clear, 0.3), first.towards(clear, 0.7), clear]);
        }
        let last = clear.unwrap_or(first);
        let onward = clear.map_or(Point { y: first.y, ..turn }, |clear| {
            first.towards(clear, (turn.x - first.x) / (clear.x - first.x))
        });
        points.extend([last.towards(onward, 0.6), turn.plus(0.0, -rise)]);
        points
    };
    let mut path = half(from, rise);
    path.push(turn);
    path.extend(half(to, -rise).into_iter().rev());
    (path, anchor.plus(0.0, -label.y))
}

/// A monotone spline through the bends.
fn across_layers(
    [from, to]: [End<'_>; 2],
    reaches: [f64; 2],
    bends: &[(Point, f64)],
    anchor: Point,
    label: Point,
) -> (Vec<Point>, Point) {
    let way = (to.centre.x - from.centre.x).signum();
    let lead = |end, reach, aim| {
        let (first, clear) = lead(end, reach, aim);
        [first].into_iter().chain(clear)
    };
    let (first_bend, _) = bends[0];
    let (last_bend, _) = bends[bends.len() - 1];
    let mut points: Vec<_> = lead(from, reaches[0], first_bend).collect();
    for &(bend, half) in bends {
        if half > 0.0 {
            points.extend([bend.plus(-way * half, 0.0), bend.plus(way * half, 0.0)]);
        } else {
            points.push(bend);
        }
    }
    points.extend(lead(to, reaches[1], last_bend).rev());

    let chord = |at: usize| (points[at + 1].y - points[at].y) / (points[at + 1].x - points[at].x);
    let inner = |at: usize| {
        if chord(at - 1) * chord(at) > 0.0 {
            2.0 / (1.0 / chord(at - 1) + 1.0 / chord(at))
        } else {
            0.0
        }
    };
    let last = points.len() - 1;
    let slope = |at: usize| match at {
        0 => 1.5 * chord(0) - 0.5 * inner(1),
        _ if at == last => 1.5 * chord(last - 1) - 0.5 * inner(last - 1),
        _ => inner(at),
    };
    let mut path = vec![points[0]];
    for at in 0..last {
        let third = (points[at + 1].x - points[at].x) / 3.0;
        path.extend([
            points[at].plus(third, third * slope(at)),
            points[at + 1].plus(-third, -third * slope(at + 1)),
            points[at + 1],
        ]);
    }
    // Beside a slope, the label moves to where the edge falls away.
    let steepness =
        points.iter().position(|&point| point == anchor).map_or(0.0, slope).clamp(-1.0, 1.0);
    (path, anchor.plus(steepness * (label.x + 2.0), -label.y - 1.0 + 4.0 * steepness.abs()))
}
