//! Lays a script out anew, and keeps its comments. It works on naur's tree, which has every token.

use crate::parser::{self, rule};
use naur::{Node, Trivia, Visit};

pub fn format(text: &str) -> Result<String, naur::Error> {
    let tree = parser::parse(text)?;
    let mut page = Page::default();
    let mut previous: Option<Node<'_>> = None;
    for visit in tree.walk() {
        let Visit::Token(token) = visit else { continue };
        page.comments(token.trivia_before());
        if token.text() == "}" {
            page.depth -= 1;
        }
        if let Some(previous) = previous {
            page.gap = page.gap.max(gap_between(previous, token));
        }
        page.write(token.text());
        if token.text() == "{" {
            page.depth += 1;
        }
        previous = Some(token);
    }
    page.comments(tree.trivia_at_end());
    Ok(if page.text.is_empty() { page.text } else { page.text + "\n" })
}

#[derive(Clone, Copy, Default, Eq, Ord, PartialEq, PartialOrd)]
enum Gap {
    #[default]
    None,
    Space,
    Line,
    EmptyLine,
}

fn gap_between(left: Node<'_>, right: Node<'_>) -> Gap {
    let is_first = |token: Node<'_>| token.previous_sibling().is_none();
    let is_in_expr = |token: Node<'_>| token.parent().and_then(Node::rule) == Some(rule::EXPR);
    match (left.text(), right.text()) {
        ("{", "}") => Gap::None,
        ("}", "else") => Gap::Space,
        (";" | "{" | "}", _) => Gap::Line,
        ("(" | "[", _) | (_, ")" | "]" | "," | ";") => Gap::None,
        // The brackets of a call, of an index or of parameters.
        (_, "(" | "[") if !is_first(right) => Gap::None,
        ("-", _) if is_first(left) && is_in_expr(left) => Gap::None,
        _ => Gap::Space,
    }
}

#[derive(Default)]
struct Page {
    text: String,
    depth: usize,
    /// What must come before the next piece.
    gap: Gap,
}

impl Page {
    /// A comment stays on the line of the token before it, or on a line of its own. Of several empty
    /// lines, one stays.
    fn comments<'t>(&mut self, trivia: impl Iterator<Item = Trivia<'t>>) {
        let mut starts_line = false;
        for piece in trivia {
            if piece.name() == Some("COMMENT") {
                self.gap = self.gap.max(if starts_line { Gap::Line } else { Gap::Space });
                self.write(piece.text().trim_end());
                self.gap = Gap::Line;
            } else {
                let line_breaks = piece.text().matches('\n').count();
                starts_line = line_breaks > 0;
                if line_breaks > 1 {
                    self.gap = Gap::EmptyLine;
                }
            }
        }
    }

    fn write(&mut self, piece: &str) {
        let indent = "    ".repeat(self.depth);
        match std::mem::take(&mut self.gap) {
            _ if self.text.is_empty() => {}
            Gap::None => {}
            Gap::Space => self.text += " ",
            Gap::Line => self.text += &format!("\n{indent}"),
            Gap::EmptyLine => self.text += &format!("\n\n{indent}"),
        }
        self.text += piece;
    }
}
