//! A file as the pieces that the formatter moves: tokens, comments, and whole stretches of Rust.

use naur_runtime::{Node, Tree, Visit};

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

/// Collects the pieces, and counts the line breaks between them.
struct Collector<'a> {
    text: &'a str,
    pieces: Vec<Piece<'a>>,
    /// Where the last piece starts and ends.
    last: [usize; 2],
    depth: usize,
}

impl<'a> Collector<'a> {
    fn add(&mut self, [start, end]: [usize; 2], role: Role) {
        let breaks = self.text[self.last[1]..start].matches('\n').count();
        self.pieces.push(Piece {
            text: self.text[start..end].trim_end(),
            role,
            breaks,
            depth: self.depth,
        });
        self.last = [start, end];
    }

    /// A block comment comes in several parts, because it is read in a mode of its own.
    fn add_trivia(&mut self, name: Option<&str>, [start, end]: [usize; 2]) {
        match (name, self.pieces.last_mut()) {
            (Some("SPACE"), _) => {}
            (Some(_), _) => self.add([start, end], Role::LineComment),
            (None, Some(last)) if last.role == Role::BlockComment && self.last[1] == start => {
                self.last[1] = end;
                last.text = &self.text[self.last[0]..end];
            }
            (None, _) => self.add([start, end], Role::BlockComment),
        }
    }

    fn add_node(&mut self, node: Node<'_>, role: Role) {
        for trivia in node.trivia_before() {
            self.add_trivia(trivia.name(), [trivia.span().start, trivia.span().end]);
        }
        self.add([node.span().start, node.span().end], role);
    }
}

/// `tree` is that of `text`.
pub(super) fn pieces<'a>(tree: &Tree<'_>, text: &'a str) -> Vec<Piece<'a>> {
    let mut collector = Collector { text, pieces: Vec::new(), last: [0, 0], depth: 0 };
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
    for trivia in tree.trivia_at_end() {
        collector.add_trivia(trivia.name(), [trivia.span().start, trivia.span().end]);
    }
    collector.pieces
}
