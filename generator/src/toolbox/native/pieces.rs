//! A file as the pieces that the formatter moves: tokens, comments, and whole stretches of Rust.

use naur_runtime::{Node, Tree, Trivia, Visit};
use std::ops::Range;

/// The rules whose text is Rust, which stays as it is.
pub(super) const VERBATIM: [&str; 3] = ["block", "path", "rust_type"];

/// What a piece is, as far as its place on the page depends on that.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(super) enum Role {
    /// It has a space on either side.
    Word,
    /// It touches the piece before it, as `*` and `,` do.
    Suffix,
    /// It touches the piece after it, as `!` does.
    Prefix,
    /// It touches both, as `..=` does.
    Infix,
    /// `::=`.
    Definition,
    Bar,
    /// The `=>` of an alternative.
    Arrow,
    /// The `;` of a statement.
    End,
    LineComment,
    BlockComment,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Piece<'a> {
    pub(super) text: &'a str,
    pub(super) role: Role,
    /// The line breaks that the author left before it.
    pub(super) breaks: usize,
    /// How many groups and lists of arguments it is in.
    pub(super) depth: usize,
}

impl Piece<'_> {
    pub(super) fn is_comment(&self) -> bool {
        matches!(self.role, Role::LineComment | Role::BlockComment)
    }
}

fn role(token: &str, parent: &str) -> Role {
    match (token, parent) {
        (";", _) => Role::End,
        ("::=", _) => Role::Definition,
        ("|", _) => Role::Bar,
        ("=>", "alternative") => Role::Arrow,
        ("{" | ",", "repetition") | ("..=" | "<", _) | (":", "field") | ("(", "effect") => {
            Role::Infix
        }
        (_, "repetition") | ("," | ")" | ">" | ":", _) => Role::Suffix,
        ("%" | "(" | "!" | "&", _) => Role::Prefix,
        _ => Role::Word,
    }
}

/// The comments in a gap. A block comment comes in several parts, because it is read in a mode of its own.
pub(super) fn comments<'t>(trivia: impl Iterator<Item = Trivia<'t>>) -> Vec<(Range<usize>, Role)> {
    let mut comments: Vec<(Range<usize>, Role)> = Vec::new();
    for part in trivia {
        let range = part.span().range();
        match (part.name(), comments.last_mut()) {
            (Some("SPACE"), _) => {}
            (Some(_), _) => comments.push((range, Role::LineComment)),
            (None, Some((last, Role::BlockComment))) if last.end == range.start => {
                last.end = range.end
            }
            (None, _) => comments.push((range, Role::BlockComment)),
        }
    }
    comments
}

/// Collects the pieces, and counts the line breaks between them.
struct Collector<'a> {
    text: &'a str,
    pieces: Vec<Piece<'a>>,
    last_end: usize,
    depth: usize,
}

impl<'a> Collector<'a> {
    fn add(&mut self, range: Range<usize>, role: Role) {
        let breaks = self.text[self.last_end..range.start].matches('\n').count();
        self.last_end = range.end;
        self.pieces.push(Piece {
            text: self.text[range].trim_end(),
            role,
            breaks,
            depth: self.depth,
        });
    }

    fn add_comments<'t>(&mut self, trivia: impl Iterator<Item = Trivia<'t>>) {
        for (range, role) in comments(trivia) {
            self.add(range, role);
        }
    }

    fn add_node(&mut self, node: Node<'_>, role: Role) {
        self.add_comments(node.trivia_before());
        self.add(node.span().range(), role);
    }
}

/// `tree` is that of `text`.
pub(super) fn pieces<'a>(tree: &Tree<'_>, text: &'a str) -> Vec<Piece<'a>> {
    let mut collector = Collector { text, pieces: Vec::new(), last_end: 0, depth: 0 };
    let mut parents = Vec::new();
    // How many rules are open at the stretch of Rust that the walk is in.
    let mut verbatim_at = None;
    for visit in tree.walk() {
        match visit {
            Visit::Enter(node) => {
                if verbatim_at.is_none() && VERBATIM.contains(&node.name()) {
                    verbatim_at = Some(parents.len());
                    collector.add_node(node, Role::Word);
                }
                parents.push(node.name());
            }
            Visit::Token(_) if verbatim_at.is_some() => {}
            Visit::Token(node) => {
                let token = node.text();
                collector.depth -= usize::from(matches!(token, ")" | ">"));
                collector.add_node(node, role(token, parents.last().copied().unwrap_or_default()));
                collector.depth += usize::from(matches!(token, "(" | "<"));
            }
            _ => {
                parents.pop();
                verbatim_at = verbatim_at.filter(|&at| at < parents.len());
            }
        }
    }
    collector.add_comments(tree.trivia_at_end());
    collector.pieces
}
