//! Draws a track in ASCII, in the form that the reader of diagrams accepts.
//!
//! Each part of the track becomes a rectangular block of characters. The blocks of a sequence are
//! joined side by side, and those of a choice are stacked between two rails.
//!
//! Every character counts as one cell, even a wide one, because that is how the reader counts.

use super::track::Track;

/// A row that is wider continues in another line.
const MAX_WIDTH: usize = 90;

/// Rows of equal width. The track enters and leaves in the row `main`.
struct Block {
    rows: Vec<Vec<char>>,
    main: usize,
}

/// Draws a whole track, and wraps it onto further lines if it is wide.
pub fn draw(track: &Track) -> String {
    let parts = if let Track::Row(parts) = track { parts } else { std::slice::from_ref(track) };
    let mut lines = Vec::new();
    let mut line = Vec::new();
    let mut width = 0;
    for block in parts.iter().map(Block::new) {
        if width > 0 && width + block.width() > MAX_WIDTH {
            lines.push(std::mem::take(&mut line));
            width = 0;
        }
        width += block.width() + 2;
        line.push(block);
    }
    lines.push(line);

    let last = lines.len() - 1;
    let mut text = String::new();
    for (index, blocks) in lines.into_iter().enumerate() {
        if index > 0 {
            text.push('\n');
        }
        let start = Block::text(if index == 0 { ">>-" } else { ">--" });
        let end = Block::text(if index == last { "-><" } else { "-->" });
        for row in Block::row(vec![start, Block::row(blocks, 2), end], 0).rows {
            text += row.iter().collect::<String>().trim_end();
            text.push('\n');
        }
    }
    text
}

impl Block {
    fn new(track: &Track) -> Self {
        match track {
            Track::Terminal(text) | Track::Name(text) | Track::Note(text) => Self::text(text),
            Track::Row(parts) => Self::row(parts.iter().map(Self::new).collect(), 2),
            Track::Choice(choices) if choices.len() < 2 => {
                Self::row(choices.iter().map(Self::new).collect(), 0)
            }
            Track::Choice(choices) => Self::choice(choices.iter().map(Self::new).collect()),
            Track::Loop(item, back) => Self::looped(Self::new(item), Self::new(back)),
        }
    }

    fn text(text: &str) -> Self {
        Self { rows: vec![text.chars().collect()], main: 0 }
    }

    fn width(&self) -> usize {
        self.rows[0].len()
    }

    /// Joins blocks side by side, with `gap` cells of track between them.
    fn row(blocks: Vec<Self>, gap: usize) -> Self {
        let main = blocks.iter().map(|block| block.main).max().unwrap_or(0);
        let below = blocks.iter().map(|block| block.rows.len() - block.main).max().unwrap_or(1);
        let mut rows = vec![Vec::new(); main + below];
        for (index, block) in blocks.iter().enumerate() {
            for (at, row) in rows.iter_mut().enumerate() {
                let width = row.len() + if index > 0 { gap } else { 0 };
                let filler = if at == main { '-' } else { ' ' };
                row.resize(width, filler);
                if let Some(own) = (at + block.main).checked_sub(main)
                    && let Some(cells) = block.rows.get(own)
                {
                    row.extend(cells);
                }
                row.resize(width + block.width(), filler);
            }
        }
        Self { rows, main }
    }

    /// Pads its rows to a width, and puts each between the two characters that `sides` gives for
    /// the row's distance below the track.
    fn framed(
        self,
        width: usize,
        sides: impl Fn(isize) -> [char; 2],
    ) -> impl Iterator<Item = Vec<char>> {
        self.rows.into_iter().enumerate().map(move |(at, mut row)| {
            let [left, right] = sides(at as isize - self.main as isize);
            let filler = if at == self.main { '-' } else { ' ' };
            row.resize(width + 1, filler);
            [left, filler].into_iter().chain(row).chain([right]).collect()
        })
    }

    /// Stacks blocks as the branches of a choice. The first lies on the track.
    fn choice(blocks: Vec<Self>) -> Self {
        let width = blocks.iter().map(Self::width).max().unwrap_or(0);
        let main = blocks[0].main;
        let last = blocks.len() - 1;
        let mut rows: Vec<Vec<char>> = Vec::new();
        for (index, block) in blocks.into_iter().enumerate() {
            // A joint right above another would seem to be joined to it.
            let touches = |above: &Vec<char>| {
                above[2..]
                    .iter()
                    .zip(&block.rows[0])
                    .any(|(above, below)| "+.Vv".contains(*above) && "+'".contains(*below))
            };
            if rows.last().is_some_and(touches) {
                rows.push(format!("|{}|", " ".repeat(width + 2)).chars().collect());
            }
            rows.extend(block.framed(width, |below| match below {
                ..0 if index == 0 => [' '; 2],
                1.. if index == last => [' '; 2],
                0 => [if index == last { '\'' } else { '+' }; 2],
                _ => ['|'; 2],
            }));
        }
        Self { rows, main }
    }

    /// Draws `item` on the track, and above it the way back, which passes through `back`.
    fn looped(item: Self, back: Self) -> Self {
        let width = item.width().max(back.width());
        let main = item.main + 2;
        let item =
            Self { rows: [vec![vec![' '; item.width()]], item.rows].concat(), main: item.main + 1 };
        let sides = |below| match below {
            -1 => ['V', '|'],
            0 => ['-', '+'],
            1.. => [' '; 2],
            _ => ['|'; 2],
        };
        Self {
            rows: back.framed(width, |_| ['.'; 2]).chain(item.framed(width, sides)).collect(),
            main,
        }
    }
}
