//! Lays out a file in the native notation.
//!
//! The author decides where the lines of a statement break. The formatter decides the spaces within
//! them and before them. It never breaks or joins those lines, so a second run changes nothing.

use super::pieces::{Piece, Role, pieces};
use super::syntax::parser;
use crate::error::Error;
use naur_compiler::diagnostic::{Diagnostic, Errors};
use naur_frontend::notation;

use naur_compiler::source::{Source, Sources, Span};
use unicode_width::UnicodeWidthStr;

const INDENT: usize = 4;
/// An alternative that is wider does not push the arrows of the others to the right.
const MAX_ARROW_COLUMN: usize = 64;

/// Formats a grammar in the native notation, which messages call `name`.
///
/// Only whitespace between tokens changes, so comments, action blocks and the meaning stay as they
/// are. A text with a syntax error is refused. Its names need not be defined.
///
/// ```
/// let formatted = naur_generator::format("g.naur", "sum::=sum \"+\" n : N=>add\n|N ;")?;
/// assert_eq!(formatted, "sum ::= sum \"+\" n:N => add\n      | N;\n");
/// # Ok::<(), naur_generator::Error>(())
/// ```
pub fn format(name: &str, text: &str) -> Result<String, Error> {
    let mut sources = Sources::default();
    let file = sources.add(Source::new(name, text));
    let source = &sources[file];
    let refuse = |errors: Errors| Error::new(errors, &sources);
    notation::read_native(&source.text, file).map_err(refuse)?;
    let tree = parser().parse(&source.text).map_err(|error| {
        let span = Span::new(file, error.span().start..error.span().end);
        let cause = match source.text.contains("r#####") {
            true => "a raw string may have at most four `#` here".to_owned(),
            false => error.message().to_string(),
        };
        refuse(Diagnostic::error(span, format!("cannot format this: {cause}")).into())
    })?;
    Ok(lay_out(&pieces(&tree, &source.text)))
}

#[derive(Default)]
struct Line {
    text: String,
    /// Where the `=>` is, if the line begins with the alternative that it belongs to.
    arrow: Option<usize>,
}

/// The statement that is being written.
#[derive(Default)]
struct Statement {
    lines: Vec<Line>,
    /// The column of its `::=`, once that is written.
    definition: Option<usize>,
    has_begun: bool,
    /// The last line begins with an alternative, and has no other so far.
    is_in_first_alternative: bool,
}

fn lay_out(pieces: &[Piece]) -> String {
    let mut page = String::new();
    let mut statement = Statement::default();
    let mut is_ended = false;
    for (at, piece) in pieces.iter().enumerate() {
        let previous = at.checked_sub(1).map(|at| &pieces[at]);
        let is_trailing = piece.is_comment() && piece.breaks == 0;
        if is_ended && !is_trailing {
            std::mem::take(&mut statement).write(&mut page);
            is_ended = false;
        }
        let keeps_break = piece.breaks > 0
            && (piece.role != Role::End || previous.is_some_and(Piece::is_comment));
        if keeps_break || statement.lines.is_empty() {
            if piece.breaks > 1 && previous.is_some() {
                statement.lines.push(Line::default());
            }
            let code = pieces[at..].iter().find(|it| !it.is_comment()).unwrap_or(piece);
            statement.begin_line(code);
        } else if previous.is_some_and(|previous| are_spaced(previous, piece)) {
            statement.line().text.push(' ');
        }
        statement.add(piece);
        is_ended |= piece.role == Role::End;
    }
    statement.write(&mut page);
    page
}

fn are_spaced(one: &Piece, other: &Piece) -> bool {
    let touch = matches!(one.role, Role::Prefix | Role::Infix)
        || matches!(other.role, Role::Suffix | Role::Infix | Role::End);
    !touch || other.is_comment()
}

/// The width of the last line of a text.
fn column(text: &str) -> usize {
    text.rsplit('\n').next().unwrap_or_default().width()
}

impl Statement {
    fn line(&mut self) -> &mut Line {
        self.lines.last_mut().expect("a line is begun before any piece")
    }

    /// `first` is the first piece from here on that is no comment.
    fn begin_line(&mut self, first: &Piece) {
        let body = self.definition.map_or(INDENT, |column| column + "::= ".len()) + 2 * first.depth;
        let indent = match first.role {
            _ if !self.has_begun => 0,
            Role::Definition => INDENT,
            Role::Bar => body - "| ".len(),
            _ => body,
        };
        self.is_in_first_alternative = !self.has_begun
            || matches!(first.role, Role::Definition | Role::Bar) && first.depth == 0;
        self.lines.push(Line { text: " ".repeat(indent), arrow: None });
    }

    fn add(&mut self, piece: &Piece) {
        let line = self.lines.last_mut().expect("a line is begun before any piece");
        match piece.role {
            Role::Definition => self.definition = Some(column(&line.text)),
            Role::Bar if piece.depth == 0 && !line.text.trim().is_empty() => {
                self.is_in_first_alternative = false
            }
            Role::Arrow if std::mem::take(&mut self.is_in_first_alternative) => {
                line.arrow = Some(line.text.len())
            }
            _ => {}
        }
        line.text += piece.text;
        self.has_begun |= !piece.is_comment();
    }

    fn write(self, page: &mut String) {
        let arrow_column = |line: &Line| Some(column(&line.text[..line.arrow?]));
        let columns = self.lines.iter().filter_map(arrow_column);
        let aligned = columns.filter(|&it| it <= MAX_ARROW_COLUMN).max().unwrap_or(0);
        for line in &self.lines {
            let (before, after) = line.text.split_at(line.arrow.unwrap_or(0));
            let padding = arrow_column(line).map_or(0, |own| aligned.saturating_sub(own));
            *page += &format!("{before}{}{after}\n", " ".repeat(padding));
        }
    }
}
