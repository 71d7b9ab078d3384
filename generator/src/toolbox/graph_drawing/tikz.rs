//! A picture that is laid out, as a LaTeX document with TikZ.

use super::geometry::{LINE, Point, extent};
use super::picture::{Drawing, Kind, Node, Picture, Shape};
use crate::toolbox::tex::{document, name, typed};

/// TeX's points for a unit of the layout, at which the text has its usual size.
const NATURAL_SCALE: f64 = 0.6;
/// The room on a page, in points.
const PAGE: Point = Point { x: 340.0, y: 530.0 };

struct Writer {
    origin: Point,
    scale: f64,
}

pub(super) fn write(picture: &Picture, drawing: &Drawing) -> String {
    let [low, high] = drawing.bounds(picture);
    let scale = NATURAL_SCALE.min(PAGE.x / (high.x - low.x)).min(PAGE.y / (high.y - low.y));
    let writer = Writer { origin: low, scale };
    let shrinking = scale / NATURAL_SCALE;
    let mut body = format!(
        "\\begin{{center}}\n\\begin{{tikzpicture}}[x=1pt, y=-1pt, >=stealth, line width={:.2}pt,\n  \
         every node/.style={{inner sep=0pt, scale={shrinking:.3}}}]\n",
        0.5 * shrinking
    );
    let tip = if picture.kind == Kind::Automaton { "[->]" } else { "" };
    for path in &drawing.paths {
        let curves = path[1..].chunks(3).map(|curve| {
            let [one, other, end] = [0, 1, 2].map(|at| writer.place(curve[at]));
            format!(" .. controls {one} and {other} .. {end}")
        });
        body += &format!("\\draw{tip} {}{};\n", writer.place(path[0]), curves.collect::<String>());
    }
    for (node, &centre) in picture.nodes.iter().zip(drawing.centres.iter()) {
        body += &writer.node(node, centre);
    }
    for (edge, &centre) in picture.edges.iter().zip(&drawing.labels) {
        body += &writer.text(edge.lines.iter().map(|it| typed(it)), centre, "[fill=white]");
    }
    document(",tikz", &(body + "\\end{tikzpicture}\n\\end{center}\n"))
}

impl Writer {
    fn place(&self, point: Point) -> String {
        let [x, y] = [point.x - self.origin.x, point.y - self.origin.y].map(|it| it * self.scale);
        format!("({x:.1},{y:.1})")
    }

    fn text(
        &self,
        lines: impl ExactSizeIterator<Item = String>,
        centre: Point,
        style: &str,
    ) -> String {
        let first = centre.plus(0.0, -LINE * (lines.len() as f64 - 1.0) / 2.0);
        let line = |(index, line)| {
            format!(
                "\\node{style} at {} {{{line}}};\n",
                self.place(first.plus(0.0, LINE * index as f64))
            )
        };
        lines.enumerate().map(line).collect()
    }

    fn node(&self, node: &Node, centre: Point) -> String {
        let half = node.extent();
        let oval = |command: &str, inset: f64| {
            let [x, y] = [half.x, half.y].map(|radius| (radius - inset) * self.scale);
            format!("\\{command} {} ellipse ({x:.1}pt and {y:.1}pt);\n", self.place(centre))
        };
        let names = || self.text(node.lines.iter().map(|it| format!("${}$", name(it))), centre, "");
        let as_typed = || node.lines.iter().map(|line| typed(line));
        match node.shape {
            Shape::Entry => String::new(),
            Shape::Choice => oval("fill", 0.0),
            Shape::State => oval("draw", 0.0) + &names(),
            Shape::FinalState => oval("draw", 0.0) + &oval("draw", 4.0) + &names(),
            Shape::Rule => names(),
            Shape::Token | Shape::Empty => self.text(as_typed(), centre, ""),
            Shape::Items => {
                let corners =
                    [-1.0, 1.0].map(|it| self.place(centre.plus(it * half.x, it * half.y)));
                let left = centre.plus(-extent(&node.lines).x, 0.0);
                format!("\\draw {} rectangle {};\n", corners[0], corners[1])
                    + &self.text(as_typed(), left, "[anchor=west]")
            }
        }
    }
}
