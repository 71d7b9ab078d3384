//! The tokens of `rules! { }` as text for the one reader, with the way back to each token.

use crate::arguments::string;
use crate::module::is;
use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use std::ops::Range;

pub(crate) struct Printed {
    pub(crate) text: String,
    /// Each token's span, by the offset at which it starts. The first stands for the whole.
    spans: Vec<(usize, Span)>,
}

impl Printed {
    pub(crate) fn new(whole: Span, tokens: TokenStream) -> Self {
        let mut printed = Self { text: " ".to_owned(), spans: vec![(0, whole)] };
        let mut open = vec![(tokens.into_iter().peekable(), "", whole)];
        while let Some((tokens, closer, closer_span)) = open.last_mut() {
            let Some(token) = tokens.next() else {
                printed.push(closer, *closer_span, " ");
                open.pop();
                continue;
            };
            if let Some(docs) = tokens.peek().filter(|_| is(&token, '#')).and_then(doc_comment) {
                tokens.next();
                for line in docs.split(['\n', '\r']) {
                    printed.push(
                        &format!("/// {}", line.strip_prefix(' ').unwrap_or(line)),
                        token.span(),
                        "\n",
                    );
                }
                continue;
            }
            match &token {
                TokenTree::Group(group) => {
                    let (opener, closer) = match group.delimiter() {
                        Delimiter::Parenthesis => ("(", ")"),
                        Delimiter::Brace => ("{", "}"),
                        Delimiter::Bracket => ("[", "]"),
                        Delimiter::None => ("", ""),
                    };
                    printed.push(opener, group.span_open(), " ");
                    open.push((group.stream().into_iter().peekable(), closer, group.span_close()));
                }
                TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint => {
                    printed.push(&token.to_string(), token.span(), "");
                }
                _ => {
                    // A hyphen can only be part of an imported rule's name. The body of a
                    // `macro_rules!` forgets that the parts of `::=` touch.
                    let mut precedes = |sign| tokens.peek().is_some_and(|next| is(next, sign));
                    let is_joined =
                        is(&token, '-') || precedes('-') || is(&token, ':') && precedes('=');
                    let gap = if is(&token, ';') {
                        "\n"
                    } else if is_joined {
                        ""
                    } else {
                        " "
                    };
                    printed.push(&token.to_string(), token.span(), gap);
                }
            }
        }
        printed
    }

    fn push(&mut self, text: &str, span: Span, gap: &str) {
        if !text.is_empty() {
            self.spans.push((self.text.len(), span));
            self.text.extend([text, gap]);
        }
    }

    /// The token that an offset lies in or follows.
    pub(crate) fn span_at(&self, offset: usize) -> Span {
        self.spans[self.spans.partition_point(|token| token.0 <= offset) - 1].1
    }

    /// The first and last token of a range.
    pub(crate) fn spans_of(&self, range: Range<usize>) -> (Span, Span) {
        (self.span_at(range.start), self.span_at(range.end.saturating_sub(1).max(range.start)))
    }
}

/// The text of the `[doc = "…"]` that the compiler makes of a `///` comment.
fn doc_comment(token: &TokenTree) -> Option<String> {
    let TokenTree::Group(group) = token else { return None };
    match &group.stream().into_iter().collect::<Vec<_>>()[..] {
        [TokenTree::Ident(name), _, text] if name == "doc" => string(text).ok(),
        _ => None,
    }
}
