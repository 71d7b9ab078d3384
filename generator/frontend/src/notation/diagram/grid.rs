//! A drawing as cells, and which of them are joined from top to bottom.

use crate::source::{FileId, Span};

pub(super) struct Grid<'a> {
    pub(super) text: &'a str,
    file: FileId,
    rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Copy)]
struct Cell {
    character: char,
    offset: usize,
    /// It lies in quotes or in a class, so it is no track.
    is_text: bool,
}

/// A row and a column.
pub(super) type Place = (usize, usize);

const GOES_DOWN: &str = "+.|Vv▼↓│┬┼├┤┌┐╭╮";
const GOES_UP: &str = "+'`’‘|Vv▼↓│┴┼├┤└┘╰╯";
pub(super) const ARROWS_DOWN: &str = "Vv▼↓";

pub(super) fn is_track(character: char) -> bool {
    matches!(character, '-' | '─' | '━' | '—' | '–')
}

/// Part of a footnote's number, such as `(1)`.
fn is_of_note(character: char) -> bool {
    character.is_ascii_digit() || matches!(character, '(' | ')')
}

/// Whether a line has nothing but tracks from top to bottom, and the numbers of footnotes.
pub(super) fn has_only_uprights(line: &str) -> bool {
    line.split(|next: char| next.is_whitespace() || "|│Vv".contains(next)).all(|word| {
        word.is_empty()
            || word.starts_with('(') && word.ends_with(')') && word.chars().all(is_of_note)
    })
}

impl<'a> Grid<'a> {
    /// `lines` are parts of `text`, each with its offset.
    pub(super) fn new(text: &'a str, file: FileId, lines: &[(usize, &str)]) -> Self {
        let row = |&(start, line): &(usize, &str)| {
            let mut cells = Vec::new();
            let mut text_end = 0;
            let has_only_notes = has_only_uprights(line);
            for (at, character) in line.char_indices() {
                if at >= text_end {
                    text_end = at + enclosed_len(&line[at..]);
                }
                let cell = Cell {
                    character: if character.is_whitespace()
                        || has_only_notes && is_of_note(character)
                    {
                        ' '
                    } else {
                        character
                    },
                    offset: start + at,
                    is_text: at < text_end,
                };
                cells.resize(
                    if character == '\t' { cells.len() / 8 * 8 + 8 } else { cells.len() + 1 },
                    cell,
                );
            }
            cells.push(Cell { character: ' ', offset: start + line.len(), is_text: false });
            cells
        };
        Self { text, file, rows: lines.iter().map(row).collect() }
    }

    pub(super) fn height(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn width(&self, row: usize) -> usize {
        self.rows[row].len() - 1
    }

    /// What is drawn at a place. All that is in quotes looks like a letter.
    pub(super) fn at(&self, (row, column): Place) -> char {
        self.rows
            .get(row)
            .and_then(|cells| cells.get(column))
            .map_or(' ', |cell| if cell.is_text { 'a' } else { cell.character })
    }

    pub(super) fn span(&self, (row, column): Place, len: usize) -> Span {
        let offset = |column: usize| self.rows[row][column.min(self.width(row))].offset;
        Span::new(self.file, offset(column)..offset(column + len))
    }

    /// Whether a character that could be a letter or a terminal stands as such.
    fn is_in_word(&self, (row, column): Place) -> bool {
        let [before, own, after] =
            [column.wrapping_sub(1), column, column + 1].map(|column| self.at((row, column)));
        match own {
            'V' | 'v' | '|' => {
                before.is_alphanumeric()
                    || after.is_alphanumeric()
                    || is_track(before) && is_track(after)
            }
            '.' | '\'' | '’' => before.is_alphanumeric(),
            _ => false,
        }
    }

    pub(super) fn links_down(&self, place @ (row, column): Place) -> bool {
        let own = self.at(place);
        let below = (row + 1, column);
        let is_met = GOES_UP.contains(self.at(below)) && !self.is_in_word(below)
            || ARROWS_DOWN.contains(own) && is_track(self.at(below));
        GOES_DOWN.contains(own) && !self.is_in_word(place) && is_met
    }

    pub(super) fn links_up(&self, (row, column): Place) -> bool {
        row > 0 && self.links_down((row - 1, column))
    }

    /// Whether it is part of a track from top to bottom, with none across.
    pub(super) fn is_upright(&self, place: Place) -> bool {
        let own = self.at(place);
        own == '│'
            || (own == '|' || ARROWS_DOWN.contains(own))
                && (self.links_up(place) || self.links_down(place))
    }

    pub(super) fn is_joint(&self, place: Place) -> bool {
        !self.is_upright(place) && (self.links_up(place) || self.links_down(place))
    }
}

/// The length of the quoted text or the class that `text` begins with, or 0.
pub(super) fn enclosed_len(text: &str) -> usize {
    let mut characters = text.char_indices();
    let closers: &[char] = match characters.next() {
        Some((_, '"')) => &['"'],
        Some((_, '“')) => &['”'],
        Some((_, '[')) => {
            let class = text.split_inclusive([']', ' ', '[']).nth(1).filter(|class| {
                class.ends_with(']') && !class.starts_with('-') && !class.contains("--")
            });
            return class
                .filter(|class| {
                    class.contains('-') && !class.ends_with("-]") || class.contains("#x")
                })
                .map_or(0, |class| class.len() + 1);
        }
        _ => return 0,
    };
    while let Some((at, next)) = characters.next() {
        if closers.contains(&next) {
            return at + next.len_utf8();
        }
        if next == '\\' {
            characters.next();
        }
    }
    0
}
