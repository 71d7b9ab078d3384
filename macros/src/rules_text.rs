//! Prints the tokens of `rules! { }` as text, so that the reader of `.naur` files can read them.

use crate::hyphens::DefinedNames;
use crate::module::Rules;
use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use std::ops::Range;
use syn::{Expr, ExprLit, Lit, MetaNameValue};

/// The text, with a map from its offsets back to the user's tokens.
pub(crate) struct RulesText {
    pub(crate) text: String,
    /// The offset and the span of each token, in order. Offset 0 stands for the grammar as a whole.
    tokens: Vec<(usize, Span)>,
    /// Each token tree with the place of its text, in the order of their starts.
    trees: Vec<(Range<usize>, TokenTree)>,
}

/// What is left to print.
enum Pending {
    Token(TokenTree),
    /// The end of the group with this index in `trees`.
    ClosingDelimiter(&'static str, Span, usize),
}

impl Pending {
    fn token(&self) -> Option<&TokenTree> {
        if let Self::Token(token) = self { Some(token) } else { None }
    }
}

impl RulesText {
    pub(crate) fn new(rules: &Rules) -> Self {
        let mut printed =
            Self { text: " ".to_owned(), tokens: vec![(0, rules.span)], trees: Vec::new() };
        // This is a stack with the next token on top, so that deep nesting needs no recursion.
        let mut pending: Vec<Pending> =
            rules.tokens.clone().into_iter().map(Pending::Token).collect();
        pending.reverse();
        let names = DefinedNames::new(&rules.tokens);
        let mut in_name = false;
        while let Some(current) = pending.pop() {
            let next = pending.last().and_then(Pending::token);
            match current {
                Pending::ClosingDelimiter(text, span, tree) => {
                    printed.push(text, span, " ");
                    printed.trees[tree].0.end = printed.text.trim_end().len();
                }
                Pending::Token(TokenTree::Group(group)) => {
                    let (opening, closing) = delimiters(group.delimiter());
                    let tree = printed.trees.len();
                    printed.push_tree(group.clone().into(), 0);
                    printed.push(opening, group.span_open(), " ");
                    pending.push(Pending::ClosingDelimiter(closing, group.span_close(), tree));
                    let inside: Vec<TokenTree> = group.stream().into_iter().collect();
                    pending.extend(inside.into_iter().rev().map(Pending::Token));
                }
                Pending::Token(token) => match doc_comment(&token, next) {
                    Some(docs) => {
                        printed.push_docs(&docs, token.span());
                        pending.pop();
                    }
                    None => {
                        let is_hyphen = |token: &TokenTree| punctuation(token) == Some('-');
                        let gap = match (&token, next) {
                            (left, Some(minus)) if is_hyphen(minus) => {
                                let right = pending.iter().rev().nth(1).and_then(Pending::token);
                                in_name = names.is_hyphen(left, minus, right, in_name);
                                if in_name { "" } else { " " }
                            }
                            (minus, _) if is_hyphen(minus) => {
                                if in_name {
                                    ""
                                } else {
                                    " "
                                }
                            }
                            _ => {
                                in_name = false;
                                gap(&token, next)
                            }
                        };
                        let text = token.to_string();
                        printed.push_tree(token.clone(), text.len());
                        printed.push(&text, token.span(), gap);
                    }
                },
            }
        }
        printed
    }

    fn push(&mut self, text: &str, span: Span, gap: &str) {
        if !text.is_empty() {
            self.tokens.push((self.text.len(), span));
            self.text.push_str(text);
            self.text.push_str(gap);
        }
    }

    /// Notes the tree whose text comes next.
    fn push_tree(&mut self, tree: TokenTree, length: usize) {
        self.trees.push((self.text.len()..self.text.len() + length, tree));
    }

    /// The user's own tokens for a range of the text.
    pub(crate) fn trees_in(&self, range: Range<usize>) -> TokenStream {
        let first = self.trees.partition_point(|(place, _)| place.start < range.start);
        let (mut trees, mut taken_to) = (TokenStream::new(), range.start);
        for (place, tree) in
            self.trees[first..].iter().take_while(|(place, _)| place.start < range.end)
        {
            if taken_to <= place.start && place.end <= range.end {
                trees.extend([tree.clone()]);
                taken_to = place.end;
            }
        }
        trees
    }

    fn push_docs(&mut self, docs: &str, span: Span) {
        for line in docs.split(['\n', '\r']) {
            self.push(&format!("/// {}", line.strip_prefix(' ').unwrap_or(line)), span, "\n");
        }
    }

    /// The span of the token that an offset lies in or follows.
    pub(crate) fn span_at(&self, offset: usize) -> Span {
        let count = self.tokens.partition_point(|&(start, _)| start <= offset);
        self.tokens[count - 1].1
    }

    /// The spans of the first and the last token in a range.
    pub(crate) fn spans_of(&self, range: Range<usize>) -> (Span, Span) {
        let last_offset = range.end.saturating_sub(1).max(range.start);
        (self.span_at(range.start), self.span_at(last_offset))
    }
}

fn delimiters(delimiter: Delimiter) -> (&'static str, &'static str) {
    match delimiter {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Brace => ("{", "}"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::None => ("", ""),
    }
}

/// The whitespace to print between two tokens.
fn gap(token: &TokenTree, next: Option<&TokenTree>) -> &'static str {
    let is_joint = matches!(token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
    match (punctuation(token), next.and_then(punctuation)) {
        _ if is_joint => "",
        (Some(';'), _) => "\n",

        // In the body of a `macro_rules!`, the parts of `::=` are no longer marked as joint.
        (Some(':'), Some('=')) => "",
        _ => " ",
    }
}

fn punctuation(token: &TokenTree) -> Option<char> {
    match token {
        TokenTree::Punct(punct) => Some(punct.as_char()),
        _ => None,
    }
}

/// The text of a doc comment, if these two tokens are the `#[doc = "…"]` that rustc makes of one.
fn doc_comment(token: &TokenTree, next: Option<&TokenTree>) -> Option<String> {
    let (Some('#'), Some(TokenTree::Group(attribute))) = (punctuation(token), next) else {
        return None;
    };
    let MetaNameValue { path, value, .. } = syn::parse2(attribute.stream()).ok()?;
    match value {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) if path.is_ident("doc") => {
            Some(text.value())
        }
        _ => None,
    }
}
