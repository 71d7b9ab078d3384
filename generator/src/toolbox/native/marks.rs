//! Outlines a file in the native notation from its tree, which recovery gives even a broken file.

use super::pieces::VERBATIM;
use super::syntax::parser;
use crate::toolbox::marks::{Mark, MarkKind, Outline};
use naur_frontend::notation::automaton::fields::quoted;
use naur_frontend::notation::begins_declaration;
use naur_runtime::{Node, Tree, Visit};
use std::ops::Range;

fn range(node: Node<'_>) -> Range<usize> {
    node.span().start..node.span().end
}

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

impl Context<'_> {
    fn kind_of_name(&self, name: &str, parent: &str) -> MarkKind {
        match (parent, self.keyword, self.recent) {
            ("rule", ..) => MarkKind::Rule,
            ("externals", ..) | ("declaration", "token", _) => MarkKind::Token,
            ("parameters", ..) => MarkKind::Parameter,
            ("atom", ..) if name == "ε" => MarkKind::Keyword,
            ("atom", ..) if self.parameters.contains(&name) => MarkKind::Parameter,
            ("field", ..) => MarkKind::Field,
            ("effect", _, ["(", "type"]) => MarkKind::Use,
            ("modes", ..) | ("effect", _, ["(", _]) | (_, "start", ["in", _]) => MarkKind::Mode,
            (_, "start", _) if name == "in" => MarkKind::Keyword,
            ("alternative" | "effect", ..) | ("declaration", "skip", _) | (.., ["=>", _]) => {
                MarkKind::Label
            }
            _ => MarkKind::Use,
        }
    }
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
    let mark = |range, kind, name: &str, context: &Context| Mark {
        range,
        kind,
        name: name.to_owned(),
        statement: context.range.clone(),
    };
    for visit in tree.walk() {
        let node = match visit {
            Visit::Enter(node) => {
                if node.name() == "statement" {
                    context = Context { range: range(node), ..Context::default() };
                }
                parents.push(node.name());
                continue;
            }
            Visit::Token(node) if !node.text().is_empty() => node,
            Visit::Token(_) => continue,
            _ => {
                parents.pop();
                continue;
            }
        };
        let comments = node.trivia_before().filter(|it| it.name() != Some("SPACE"));
        outline.marks.extend(
            comments
                .map(|it| mark(it.span().start..it.span().end, MarkKind::Comment, "", &context)),
        );
        let token = &text[range(node)];
        let name = token.strip_prefix("r#").unwrap_or(token);
        let kind = match (&parents[..], node.name()) {
            // Recovery may have skipped a name, which renaming must not miss.
            _ if node.is_error() && name.chars().all(|it| it.is_alphanumeric() || it == '_') => {
                MarkKind::Use
            }
            _ if node.is_error() => continue,
            _ if parents.iter().any(|parent| VERBATIM.contains(parent)) => MarkKind::Rust,
            ([.., parent, "name"], _) => context.kind_of_name(name, parent),
            (_, "LITERAL") => MarkKind::Literal,
            (_, "PATTERN") => MarkKind::Pattern,
            (_, "NUMBER") => MarkKind::Number,
            _ if token.starts_with(|first: char| first == '%' || first.is_alphabetic()) => {
                MarkKind::Keyword
            }
            _ => MarkKind::Operator,
        };
        // Recovery may have made up the `:` of a field, or the `=>` of a label.
        let kind = match kind {
            MarkKind::Field if !after_comments(&text[node.span().end..]).starts_with(':') => {
                MarkKind::Use
            }
            MarkKind::Label if parents.contains(&"alternative") && context.recent[0] != "=>" => {
                MarkKind::Use
            }
            kind => kind,
        };
        match kind {
            MarkKind::Keyword
                if parents.last() == Some(&"declaration") && context.keyword.is_empty() =>
            {
                context.keyword = token
            }
            MarkKind::Parameter => context.parameters.push(name),
            MarkKind::Literal if context.keyword == "import" => {
                outline.imports.extend(quoted(token).map(|it| it.0))
            }
            _ => {}
        }
        outline.marks.push(mark(range(node), kind, name, &context));
        context.recent = [token, context.recent[0]];
    }
    let comments = tree.trivia_at_end().filter(|it| it.name() != Some("SPACE"));
    outline.marks.extend(
        comments.map(|it| mark(it.span().start..it.span().end, MarkKind::Comment, "", &context)),
    );
    outline
}
