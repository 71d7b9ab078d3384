//! The parts that a view is made of. The page knows how to show each.

use crate::console::Failure;
use serde_json::{Value, json};

/// The most rows of a list. More would make the page slow.
pub(super) const MAX_ROWS: usize = 5_000;
const MAX_CODE_LINES: usize = 20_000;

pub(super) type View = Result<Vec<Block>, Failure>;

pub(super) enum Block {
    Heading(String),
    Note(String),
    Code(String),
    /// The first cell of a row is its heading.
    Table(Vec<Vec<String>>),
    /// Pictures side by side, each as its description and its SVG.
    Pictures(Vec<(String, String)>),
    Outline(Vec<Row>),
    /// Lines to step through, below a fixed heading.
    Steps {
        heading: String,
        steps: Vec<String>,
    },
}

/// A node or a token, which lights up with its text.
pub(super) struct Row {
    pub(super) depth: usize,
    pub(super) kind: RowKind,
    pub(super) name: String,
    pub(super) text: String,
    pub(super) range: [usize; 2],
}

pub(super) enum RowKind {
    Rule,
    Token,
    Fault,
}

impl Block {
    pub(super) fn note(text: &str) -> Self {
        Self::Note(text.to_owned())
    }

    pub(super) fn picture(description: &str, svg: String) -> Self {
        Self::Pictures(vec![(description.to_owned(), svg)])
    }

    pub(super) fn into_json(self) -> Value {
        match self {
            Self::Heading(text) => json!({ "kind": "heading", "text": text }),
            Self::Note(text) => json!({ "kind": "note", "text": text }),
            Self::Code(text) => json!({ "kind": "code", "text": abridged(&text) }),
            Self::Table(rows) => json!({ "kind": "table", "rows": rows }),
            Self::Pictures(pictures) => json!({ "kind": "pictures", "pictures": pictures }),
            Self::Outline(rows) => {
                json!({ "kind": "outline", "rows": rows.iter().map(Row::to_json).collect::<Value>() })
            }
            Self::Steps { heading, steps } => {
                json!({ "kind": "steps", "heading": heading, "steps": steps })
            }
        }
    }
}

impl Row {
    fn to_json(&self) -> Value {
        let Self { depth, name, text, range, .. } = self;
        let kind = match self.kind {
            RowKind::Rule => "rule",
            RowKind::Token => "token",
            RowKind::Fault => "fault",
        };
        json!({ "depth": depth, "kind": kind, "name": name, "text": text, "range": range })
    }
}

/// The block for the first `MAX_ROWS` items, after a note if there are more.
pub(super) fn capped<T>(
    items: impl Iterator<Item = T>,
    block: impl FnOnce(Vec<T>) -> Block,
) -> Vec<Block> {
    let mut items: Vec<_> = items.take(MAX_ROWS + 1).collect();
    let note = (items.len() > MAX_ROWS)
        .then(|| Block::Note(format!("Only the first {MAX_ROWS} rows are shown.")));
    items.truncate(MAX_ROWS);
    note.into_iter().chain([block(items)]).collect()
}

fn abridged(text: &str) -> String {
    match text.match_indices('\n').nth(MAX_CODE_LINES - 1) {
        Some((end, _)) if end + 1 < text.len() => {
            format!("{}\n… and {} more lines", &text[..end], text[end + 1..].lines().count())
        }
        _ => text.to_owned(),
    }
}
