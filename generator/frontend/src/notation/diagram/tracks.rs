//! Following the tracks of a drawing. Joints that lie on one upright track are one station, and
//! what lies between two stations is a stretch.

use super::grid::{ARROWS_DOWN, Grid, Place, is_track};
use crate::define_id;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use std::collections::{HashMap, HashSet};

define_id!(Station);

impl Station {
    pub(super) const START: Self = Self(0);
    pub(super) const END: Self = Self(1);
}

pub(super) struct Stretch {
    pub(super) from: Station,
    pub(super) to: Station,
    /// In the order of travel.
    pub(super) words: Vec<Span>,
    pub(super) span: Span,
}

/// The stretches that lie end to end in one row.
struct Line {
    stretches: Vec<Stretch>,
    /// It leads from right to left.
    returns: bool,
}

struct Follower<'a> {
    grid: &'a Grid<'a>,
    /// By the top of its upright track.
    stations: HashMap<Place, Station>,
    /// Where the line that ended in an arrow continues.
    continued: Option<(Station, Span)>,
}

const FORWARD: &str = ">►▶→";
const BACKWARD: &str = "<◄◀←";

fn broken(span: Span, why: &str) -> Diagnostic {
    Diagnostic::error(span, format!("the track is broken: {why}"))
}

pub(super) fn follow(grid: &Grid<'_>) -> Result<Vec<Stretch>, Diagnostic> {
    let mut follower = Follower { grid, stations: HashMap::new(), continued: None };
    let mut lines = Vec::new();
    for row in 0..grid.height() {
        let mut column = 0;
        while column < grid.width(row) {
            let place = (row, column);
            if grid.is_upright(place) && !(grid.links_up(place) && grid.links_down(place)) {
                return Err(broken(grid.span(place, 1), "this leads nowhere"));
            } else if grid.at(place) == ' ' || grid.is_upright(place) {
                column += 1;
            } else {
                lines.push(follower.line(row, &mut column)?);
            }
        }
    }
    if let Some((_, span)) = follower.continued {
        return Err(
            broken(span, "no line continues from this arrow").help("a diagram ends with `><`")
        );
    }
    // What branches off a way back leads back too.
    let mut on_way_back = HashSet::new();
    loop {
        let known = on_way_back.len();
        for line in &mut lines {
            line.returns |=
                line.stretches.first().is_some_and(|first| on_way_back.contains(&first.from));
            if line.returns {
                on_way_back.extend(line.stretches.iter().skip(1).map(|stretch| stretch.from));
            }
        }
        if on_way_back.len() == known {
            break;
        }
    }
    for stretch in lines.iter_mut().filter(|line| line.returns).flat_map(|line| &mut line.stretches)
    {
        (stretch.from, stretch.to) = (stretch.to, stretch.from);
        stretch.words.reverse();
    }
    Ok(lines.into_iter().flat_map(|line| line.stretches).collect())
}

impl Follower<'_> {
    fn station(&mut self, (mut row, column): Place) -> Station {
        let own = (row, column);
        while !self.stations.contains_key(&(row, column)) && self.grid.links_up((row, column)) {
            row -= 1;
        }
        let fresh = Station(self.stations.len() as u32 + 2);
        let station = *self.stations.entry((row, column)).or_insert(fresh);
        self.stations.insert(own, station);
        station
    }

    fn line(&mut self, row: usize, column: &mut usize) -> Result<Line, Diagnostic> {
        let grid = self.grid;
        let first = (row, *column);
        let is_forward = |column| FORWARD.contains(grid.at((row, column)));
        let mut from =
            match grid.at(first) {
                _ if grid.is_joint(first) => self.station(first),
                '|' | '├' => Station::START,
                _ if is_forward(*column) && is_forward(*column + 1) => {
                    *column += 1;
                    Station::START
                }
                _ if is_forward(*column) => {
                    self.continued.take().map_or(Station::START, |(station, _)| station)
                }
                _ => return Err(broken(grid.span(first, 1), "nothing leads here").help(
                    "a diagram begins with `>>-`, and a branch lies right below or above its `+`",
                )),
            };
        let mut below = (row..)
            .take_while(|&row| grid.links_down((row, first.1)))
            .map(|row| (row + 1, first.1));
        let returns = below.any(|place| ARROWS_DOWN.contains(grid.at(place)));
        let mut line = Line { stretches: Vec::new(), returns };
        let mut words = Vec::new();
        let mut start = *column;
        loop {
            *column += 1;
            let place = (row, *column);
            let [own, next] = [*column, *column + 1].map(|column| grid.at((row, column)));
            let ends_line = |len: usize| {
                (*column + len..grid.width(row)).all(|column| grid.at((row, column)) == ' ')
            };
            let to = match own {
                _ if grid.is_joint(place) => self.station(place),
                _ if FORWARD.contains(own) && BACKWARD.contains(next) && ends_line(2) => {
                    Station::END
                }
                '|' | '┤' if ends_line(1) && !grid.is_upright(place) => Station::END,
                _ if FORWARD.contains(own) && ends_line(1) => {
                    let station = self.station(place);
                    self.continued = Some((station, grid.span(place, 1)));
                    station
                }
                _ => {
                    self.pass(row, column, &mut words, &mut line)?;
                    continue;
                }
            };
            let span = words.first().zip(words.last()).map_or(
                grid.span((row, start), *column - start),
                |(first, last): (&Span, &Span)| first.to(*last),
            );
            line.stretches.push(Stretch { from, to, words: std::mem::take(&mut words), span });
            from = to;
            start = *column;
            let is_corner = ".'`’┐┘╮╯┤".contains(own)
                || !is_track(next) && !grid.is_joint((row, *column + 1)) && !FORWARD.contains(next);
            if !grid.is_joint(place)
                || is_corner
                    && (next == ' '
                        || !"+┬┴┼├".contains(own)
                        || grid.is_upright((row, *column + 1)))
            {
                *column = if grid.is_joint(place) { *column + 1 } else { grid.width(row) };
                return Ok(line);
            }
        }
    }

    /// Passes a piece of track or a word, up to its last column.
    fn pass(
        &self,
        row: usize,
        column: &mut usize,
        words: &mut Vec<Span>,
        line: &mut Line,
    ) -> Result<(), Diagnostic> {
        let grid = self.grid;
        let start = *column;
        let at = |column: usize| grid.at((row, column));
        let is_text = |column: usize| {
            at(column) != ' '
                && !is_track(at(column))
                && !grid.is_joint((row, column))
                && !grid.is_upright((row, column))
        };
        match at(start) {
            own if is_track(own) || "►▶".contains(own) => {}
            '◄' | '◀' => line.returns = true,
            '<' if line.returns && !is_text(start + 1) => {}
            ' ' if is_text(start + 1) || is_text(start - 1) && is_track(at(start + 1)) => {}
            '\u{2500}'..='\u{257F}' => {
                return Err(broken(grid.span((row, start), 1), "this branch leads nowhere"));
            }
            _ if is_text(start) => {
                // One hyphen between letters is part of a name. Items are parted by more.
                let is_letter = |column: usize| {
                    at(column).is_alphanumeric()
                        && !grid.text[grid.span((row, column), 1).range()].contains(['"', '[', ']'])
                };
                let is_inner = |column: usize| {
                    at(column) == '-' && is_letter(column - 1) && is_letter(column + 1)
                        || at(column) == ' ' && is_text(column + 1)
                };
                let is_end = |column: usize| {
                    FORWARD.contains(at(column))
                        && column + 2 >= grid.width(row)
                        && at(column - 1) == ' '
                };
                while (is_text(*column + 1) || is_inner(*column + 1)) && !is_end(*column + 1) {
                    *column += 1;
                }
                words.push(grid.span((row, start), *column + 1 - start));
            }
            _ => {
                return Err(broken(grid.span((row, start - 1), 1), "it ends here").help(
                    "a branch ends right below or above a `+`, and a diagram ends with `><`",
                ));
            }
        }
        Ok(())
    }
}
