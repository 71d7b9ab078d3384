//! Outlines a file in the native notation from its tree, which recovery gives even a broken file.

use super::pieces::{VERBATIM, comments};
use super::syntax::parser;
use crate::toolbox::marks::{Mark, MarkKind, Outline};
use naur_frontend::notation::automaton::fields::quoted;
use naur_frontend::notation::begins_declaration;
use naur_runtime::{Node, Tree, Trivia, Visit};
use std::ops::Range;

/// The statement that the walk is in.
#[derive(Default)]
struct Context<'a> {
    range: Range<usize>,
    /// The word after its `%`.
    keyword: &'a str,
    parameters: Vec<&'a str>,
    /// The two tokens before this one, the last first.
    recent: [&'a str; 2],
}

impl<'a> Context<'a> {
    fn mark(&self, range: Range<usize>, kind: MarkKind, name: &str) -> Mark {
        Mark { range, kind, name: name.to_owned(), statement: self.range.clone() }
    }

    /// What a token is, within these rules. It is `None` for one that recovery skipped, unless that
    /// is a name, which renaming must not miss.
    fn kind_of_token(&self, node: Node<'_>, parents: &[&str]) -> Option<MarkKind> {
        let name = unescaped(node.text());
        Some(match (parents, node.name()) {
            _ if node.is_error() => {
                let is_name = name.chars().all(|it| it.is_alphanumeric() || it == '_');
                return is_name.then_some(MarkKind::Use);
            }
            _ if parents.iter().any(|parent| VERBATIM.contains(parent)) => MarkKind::Rust,
            ([.., parent, "name"], _) => self.kind_of_name(name, parent),
            (_, "LITERAL") => MarkKind::Literal,
            (_, "PATTERN") => MarkKind::Pattern,
            (_, "NUMBER") => MarkKind::Number,
            _ if name.starts_with(|first: char| first == '%' || first.is_alphabetic()) => {
                MarkKind::Keyword
            }
            _ => MarkKind::Operator,
        })
    }

    /// Whether only recovery made a name a field or a label, by making up its `:` or its `=>`.
    fn is_made_up(&self, kind: MarkKind, parents: &[&str], following: &str) -> bool {
        match kind {
            MarkKind::Field => !after_comments(following).starts_with(':'),
            MarkKind::Label => parents.contains(&"alternative") && self.recent[0] != "=>",
            _ => false,
        }
    }

    fn pass(&mut self, token: &'a str, kind: MarkKind, parents: &[&str]) {
        if kind == MarkKind::Parameter {
            self.parameters.push(unescaped(token));
        } else if kind == MarkKind::Keyword
            && parents.ends_with(&["declaration"])
            && self.keyword.is_empty()
        {
            self.keyword = token;
        }
        self.recent = [token, self.recent[0]];
    }

    fn kind_of_name(&self, name: &str, parent: &str) -> MarkKind {
        match (parent, self.keyword, self.recent) {
            ("rule", ..) => MarkKind::Rule,
            ("externals", ..) | ("declaration", "token", _) => MarkKind::Token,
            ("parameters", ..) => MarkKind::Parameter,
            ("atom", ..) if name == "ε" => MarkKind::Keyword,
            ("atom", ..) if self.parameters.contains(&name) => MarkKind::Parameter,
            ("field", ..) => MarkKind::Field,
            // `type(NAME)`
            ("effect", _, ["(", "type"]) => MarkKind::Use,
            // `%token A in NAME`, `push(NAME)` and `%start s in NAME`
            ("modes", ..) | ("effect", _, ["(", _]) | (_, "start", ["in", _]) => MarkKind::Mode,
            (_, "start", _) if name == "in" => MarkKind::Keyword,
            ("alternative" | "effect", ..) | ("declaration", "skip", _) | (.., ["=>", _]) => {
                MarkKind::Label
            }
            _ => MarkKind::Use,
        }
    }
}

fn unescaped(name: &str) -> &str {
    name.strip_prefix("r#").unwrap_or(name)
}

/// After this many broken statements, recovery alone deals with the rest of a file.
const MAX_RESTARTS: usize = 20;

/// An unclosed quote or brace would swallow the statements after it. So a broken statement ends at
/// the next line that looks like the beginning of one.
pub(crate) fn outline(text: &str) -> Outline {
    let mut outline = Outline { is_native: true, ..Outline::default() };
    let mut start = 0;
    for restarts in 0.. {
        let rest = &text[start..];
        let (tree, length) = match parser().parse(rest) {
            Ok(tree) => (Some(tree), rest.len()),
            Err(_) => {
                let valid = parser().parse_prefix(rest).map_or(0, |(_, end)| end);
                let next = next_statement(&rest[valid..]).filter(|_| restarts < MAX_RESTARTS);
                let length = next.map_or(rest.len(), |next| valid + next);
                (parser().parse_recovering(&rest[..length]).tree, length)
            }
        };
        let mut part = tree.as_ref().map(outline_of_tree).unwrap_or_default();
        for range in part.marks.iter_mut().flat_map(|it| [&mut it.range, &mut it.statement]) {
            *range = range.start + start..range.end + start;
        }
        outline.marks.append(&mut part.marks);
        outline.imports.append(&mut part.imports);
        start += length;
        if start == text.len() {
            break;
        }
    }
    outline
}

/// Where the first statement after the one at the beginning of a text seems to begin.
fn next_statement(text: &str) -> Option<usize> {
    let begins_one = |line: &str| {
        begins_declaration(line)
            || line.starts_with(|first: char| first.is_alphabetic() || first == '_')
                && line.contains("::=")
    };
    let first = text.len() - after_comments(text).len();
    let mut line_starts = text[first..].match_indices('\n').map(|(at, _)| first + at + 1);
    line_starts.find(|&at| begins_one(text[at..].lines().next().unwrap_or_default().trim_start()))
}

fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let closer = match text.get(..2) {
            Some("//") => "\n",
            Some("/*") => "*/",
            _ => return text,
        };
        text = text.split_once(closer).map_or("", |(_, rest)| rest);
    }
}

fn outline_of_tree(tree: &Tree<'_>) -> Outline {
    let mut outline = Outline::default();
    let text = tree.text();
    let mut context = Context::default();
    let mut parents = Vec::new();
    for visit in tree.walk() {
        match visit {
            Visit::Enter(node) => {
                if node.name() == "statement" {
                    context = Context { range: node.span().range(), ..Context::default() };
                }
                parents.push(node.name());
            }
            Visit::Token(node) if node.text().is_empty() => {}
            Visit::Token(node) => {
                outline.marks.extend(comment_marks(node.trivia_before(), &context));
                let Some(mut kind) = context.kind_of_token(node, &parents) else { continue };
                if context.is_made_up(kind, &parents, &text[node.span().end..]) {
                    kind = MarkKind::Use;
                }
                let token = &text[node.span().range()];
                if kind == MarkKind::Literal && context.keyword == "import" {
                    outline.imports.extend(quoted(token).map(|(path, _)| path));
                }
                outline.marks.push(context.mark(node.span().range(), kind, unescaped(token)));
                context.pass(token, kind, &parents);
            }
            _ => _ = parents.pop(),
        }
    }
    outline.marks.extend(comment_marks(tree.trivia_at_end(), &context));
    outline
}

fn comment_marks<'t>(
    trivia: impl Iterator<Item = Trivia<'t>>,
    context: &Context<'_>,
) -> impl Iterator<Item = Mark> {
    comments(trivia).into_iter().map(|(range, _)| context.mark(range, MarkKind::Comment, ""))
}
