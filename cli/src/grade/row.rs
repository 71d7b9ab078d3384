//! What became of one answer, as text, JSON or CSV.

use serde_json::{Value, json};
use std::io::{Result, Write};
use std::path::Path;

/// The most characters of a message. It may quote an answer's whole line.
const MAX_MESSAGE: usize = 500;

#[derive(Clone, Copy, Eq, PartialEq)]
pub(super) enum Verdict {
    Equal,
    Different,
    Unreadable,
    /// The comparison reached a limit.
    Unknown,
}

const VERDICTS: [(Verdict, &str); 4] = [
    (Verdict::Equal, "equal"),
    (Verdict::Different, "different"),
    (Verdict::Unreadable, "unreadable"),
    (Verdict::Unknown, "unknown"),
];

pub(super) struct Row {
    pub(super) file: String,
    pub(super) verdict: Verdict,
    /// The verdict is certain, and does not rest on short words alone.
    pub(super) is_proof: bool,
    /// One that tells the answer from the solution.
    pub(super) word: Option<String>,
    /// `None` if no form was asked for, or the answer cannot be read.
    pub(super) has_form: Option<bool>,
    pub(super) message: String,
    /// The first from reading the answer, which may explain a difference.
    pub(super) warning: Option<String>,
}

impl Row {
    pub(super) fn new(verdict: Verdict, message: String) -> Self {
        Self {
            file: String::new(),
            verdict,
            is_proof: false,
            word: None,
            has_form: None,
            message,
            warning: None,
        }
    }

    pub(super) fn unreadable(reason: &str) -> Self {
        Self::new(Verdict::Unreadable, format!("cannot be read: {reason}"))
    }

    /// Names the answer's file, and shortens what is too long to show.
    pub(super) fn finished(self, file: &Path) -> Self {
        let abridged = |text: String| match text.char_indices().nth(MAX_MESSAGE) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        };
        Self {
            file: file.display().to_string(),
            message: abridged(self.message),
            warning: self.warning.map(abridged),
            ..self
        }
    }

    pub(super) fn is_right(&self) -> bool {
        self.verdict == Verdict::Equal && self.has_form != Some(false)
    }

    fn verdict(&self) -> &'static str {
        VERDICTS.iter().find(|it| it.0 == self.verdict).map_or("", |it| it.1)
    }

    pub(super) fn to_json(&self) -> Value {
        json!({
            "file": self.file,
            "verdict": self.verdict(),
            "proof": self.is_proof,
            "word": self.word,
            "form": self.has_form,
            "message": self.message,
            "warning": self.warning,
        })
    }

    pub(super) fn from_json(row: &Value) -> Option<Self> {
        let text = |key: &str| row[key].as_str().map(str::to_owned);
        Some(Self {
            file: text("file")?,
            verdict: VERDICTS.iter().find(|it| row["verdict"] == it.1)?.0,
            is_proof: row["proof"].as_bool()?,
            word: text("word"),
            has_form: row["form"].as_bool(),
            message: text("message")?,
            warning: text("warning"),
        })
    }
}

/// A line break in a file's name must not forge a row, nor an escape steer the terminal.
fn on_one_line(text: &str) -> String {
    let visible = |next: char| {
        if next.is_control() { next.escape_default().to_string() } else { next.into() }
    };
    text.chars().map(visible).collect()
}

pub(super) fn write_text(rows: &[Row], out: &mut impl Write) -> Result<()> {
    let width = rows.iter().map(|row| on_one_line(&row.file).chars().count()).max().unwrap_or(0);
    for row in rows {
        let warning = row.warning.as_ref().map_or(String::new(), |it| format!(" (warning: {it})"));
        writeln!(
            out,
            "{:width$}  {}",
            on_one_line(&row.file),
            on_one_line(&(row.message.clone() + &warning))
        )?;
    }
    Ok(())
}

pub(super) fn write_csv(rows: &[Row], out: &mut impl Write) -> Result<()> {
    let yes_or_no = |holds| if holds { "yes" } else { "no" };
    writeln!(out, "file,verdict,proof,word,form,message,warning")?;
    for row in rows {
        let cells = [
            row.file.as_str(),
            row.verdict(),
            yes_or_no(row.is_proof),
            row.word.as_deref().map_or("", |word| if word.is_empty() { "ε" } else { word }),
            row.has_form.map_or("", yes_or_no),
            &row.message,
            row.warning.as_deref().unwrap_or_default(),
        ];
        writeln!(out, "{}", cells.map(cell).join(","))?;
    }
    Ok(())
}

/// A spreadsheet takes a cell that begins with a sign for a formula, even in quotes. An apostrophe
/// before it makes it text. Where the comma is the decimal mark, a semicolon begins a cell too.
fn cell(text: &str) -> String {
    let guarded = |part: &str| {
        let first = part.trim_start_matches(|next: char| next.is_whitespace() || next == '"');
        let is_formula = first.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        format!("{}{part}", if is_formula { "'" } else { "" })
    };
    let text = on_one_line(text).split(';').map(guarded).collect::<Vec<_>>().join(";");
    if text.contains([',', '"', ';']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
