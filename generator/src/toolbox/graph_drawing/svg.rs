//! A picture that is laid out, as SVG.

use super::geometry::{LINE, Point, extent};
use super::picture::{Drawing, Kind, Node, NodeId, Picture, Shape};
use crate::toolbox::markup::escape;

const INK: &str = "#1f2933";
const ARROW: &str = r##"<defs><marker id="arrow" viewBox="0 0 10 10" refX="9.5" refY="5" markerWidth="7.5" markerHeight="7.5" orient="auto"><path d="M0 1L10 5L0 9z" fill="#1f2933"/></marker></defs>"##;

pub(super) fn write(picture: &Picture, drawing: &Drawing) -> String {
    let labels =
        picture.edges.iter().zip(&drawing.labels).filter(|(edge, _)| !edge.lines.is_empty());
    let [low, high] = drawing.bounds(picture);
    let x = low.x;
    let y = low.y;
    let width = high.x - low.x;
    let height = high.y - low.y;
    let marker = if picture.kind == Kind::Automaton { r#" marker-end="url(#arrow)""# } else { "" };
    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="{x:.0} {y:.0} {width:.0} {height:.0}" width="{width:.0}" height="{height:.0}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="16" text-anchor="middle" fill="{INK}">"#
        ),
        format!(
            r#"{ARROW}<rect x="{x:.0}" y="{y:.0}" width="{width:.0}" height="{height:.0}" fill="white"/>"#
        ),
    ];
    for (edge, path) in picture.edges.iter().zip(&drawing.paths) {
        let choice =
            [edge.from, edge.to].into_iter().find(|&end| picture.nodes[end].shape == Shape::Choice);
        let ink = choice.map_or(INK, colour);
        let points: Vec<_> = path.iter().map(|Point { x, y }| format!("{x:.1} {y:.1}")).collect();
        parts.push(format!(
            r#"<path d="M{}C{}" fill="none" stroke="{ink}" stroke-width="1.4"{marker}/>"#,
            points[0],
            points[1..].join(" ")
        ));
    }
    parts.extend(picture.nodes.entries().map(|(id, node)| shape(id, node, drawing.centres[id])));
    let halo = r##" fill="#174ea6" stroke="white" stroke-width="3" paint-order="stroke""##;
    parts.extend(labels.map(|(edge, &centre)| text(&edge.lines, centre, halo)));
    parts.join("\n") + "\n</svg>\n"
}

/// Tells the edges of one choice from those of the next, to colour-blind eyes too.
fn colour(choice: NodeId) -> &'static str {
    ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7f3c8d"]
        [choice.0 as usize % 7]
}

fn shape(id: NodeId, node: &Node, centre @ Point { x, y }: Point) -> String {
    let half = node.extent();
    let outline = |fill: &str| format!(r#"fill="{fill}" stroke="{INK}" stroke-width="1.4""#);
    let oval = |inset: f64, fill| {
        format!(
            r#"<ellipse cx="{x:.1}" cy="{y:.1}" rx="{:.1}" ry="{:.1}" {}/>"#,
            half.x - inset,
            half.y - inset,
            outline(fill)
        )
    };
    let card = |radius: f64, paint: &str| {
        format!(
            r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" rx="{radius}" {paint}/>"#,
            x - half.x,
            y - half.y,
            2.0 * half.x,
            2.0 * half.y
        )
    };
    match node.shape {
        Shape::Entry => String::new(),
        Shape::Choice => oval(0.0, colour(id)),
        Shape::State => oval(0.0, "#e8f0fe") + &text(&node.lines, centre, ""),
        Shape::FinalState => {
            oval(0.0, "#fef7e0") + &oval(4.0, "none") + &text(&node.lines, centre, "")
        }
        Shape::Rule => card(half.y, &outline("#e8f0fe")) + &text(&node.lines, centre, ""),
        Shape::Token => card(3.0, &outline("#fef7e0")) + &text(&node.lines, centre, ""),
        Shape::Empty => text(&node.lines, centre, ""),
        Shape::Items => {
            let left = x - extent(&node.lines).x;
            let (heading, items) = node.lines.split_at(1);
            card(6.0, &outline("#e8f0fe"))
                + &text(
                    heading,
                    Point { x: left, y: y - extent(items).y },
                    r#" text-anchor="start" font-weight="bold""#,
                )
                + &text(items, Point { x: left, y: y + LINE / 2.0 }, r#" text-anchor="start""#)
        }
    }
}

fn text(lines: &[String], centre: Point, style: &str) -> String {
    let first_baseline = centre.y - extent(lines).y + 0.77 * LINE;
    let line = |(index, line): (usize, &String)| {
        format!(
            r#"<text x="{:.1}" y="{:.1}"{style}>{}</text>"#,
            centre.x,
            first_baseline + LINE * index as f64,
            escape(line)
        )
    };
    lines.iter().enumerate().map(line).collect()
}
