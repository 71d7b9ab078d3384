//! Chooses the layout and the writer for a picture.

use super::picture::{Drawing, Kind, Picture, Shape};
use super::{dot, layers, rows, svg, tikz};
use crate::error::Error;

impl Picture {
    /// Writes the picture in Graphviz's DOT language.
    pub fn to_dot(&self) -> String {
        dot::write(self)
    }

    /// Lays the picture out and writes it as SVG. Fails if it is too large to lay out or to read.
    pub fn to_svg(&self) -> Result<String, Error> {
        Ok(svg::write(self, &self.lay_out()?))
    }

    /// Lays the picture out and writes it as a LaTeX document with TikZ, scaled to fit the page.
    pub fn to_tikz(&self) -> Result<String, Error> {
        Ok(tikz::write(self, &self.lay_out()?))
    }

    /// Where the states of an automaton are drawn. Too many for a layout stand in rows.
    pub(crate) fn places_of_states(&self) -> Vec<[f64; 2]> {
        const SPACING: f64 = 120.0;
        const ROW: usize = 20;
        let drawing = self.lay_out().ok();
        let [low, _] = drawing.as_ref().map(|it| it.bounds(self)).unwrap_or_default();
        let states = self.nodes.entries().filter(|(_, node)| node.shape != Shape::Entry);
        let place = |(at, (id, _)): (usize, _)| match &drawing {
            Some(drawing) => [drawing.centres[id].x - low.x, drawing.centres[id].y - low.y],
            None => [at % ROW, at / ROW].map(|it| SPACING * (it + 1) as f64),
        };
        states.enumerate().map(place).collect()
    }

    fn lay_out(&self) -> Result<Drawing, Error> {
        let (drawing, limit) = match self.kind {
            Kind::Automaton => {
                (layers::lay_out(self), format!("{} bends in its edges", layers::MAX_BENDS))
            }
            Kind::Tree | Kind::Forest => {
                (rows::lay_out(self), format!("{} nodes and edges", rows::MAX_PARTS))
            }
        };
        drawing.ok_or_else(|| {
            Error::plain(format!("a finished picture is limited to {limit}; DOT, which `naur diagram` writes, has no limit"))
        })
    }
}
