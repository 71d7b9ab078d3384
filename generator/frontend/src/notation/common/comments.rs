//! The comments that document a rule, and the headings that stand between rules.

use crate::diagnostic::Diagnostic;
use crate::notation::common::cursor::Cursor;
use crate::source::Span;

/// The comments since the last item or blank line, which document the next rule.
#[derive(Default)]
pub struct Comments {
    lines: Vec<String>,
    /// All the headings so far.
    headings: Vec<Span>,
}

impl Comments {
    /// Passes whitespace. An empty line ends the docs so far.
    pub fn pass_whitespace(&mut self, cursor: &mut Cursor<'_>) {
        if cursor.eat_while(char::is_whitespace).matches('\n').nth(1).is_some() {
            self.lines.clear();
        }
    }

    /// `opening` stands before the comment. A comment that follows an item on its line documents no rule.
    pub fn add(&mut self, opening: &Cursor<'_>, comment: &str) {
        let plain =
            |line: &str| line.trim().trim_start_matches([';', '*', '/', '#']).trim().to_owned();
        if opening.indentation().is_some() {
            self.lines.extend(comment.split('\n').map(plain));
        }
    }

    pub fn pass_heading(&mut self, cursor: &mut Cursor<'_>) {
        let start = cursor.at;
        cursor.eat_line();
        self.headings.push(cursor.since(start));
    }

    pub fn warning(&self) -> Option<Diagnostic> {
        let (&first, others) = self.headings.split_first()?;
        let warning = Diagnostic::warning(first, "skipped this line as a heading")
            .help("make it a comment, or indent it if it continues a rule");
        Some(if others.is_empty() {
            warning
        } else {
            warning.note(format!("{} more are skipped", others.len()))
        })
    }

    pub fn take(&mut self) -> String {
        std::mem::take(&mut self.lines).join("\n").trim().to_owned()
    }
}
