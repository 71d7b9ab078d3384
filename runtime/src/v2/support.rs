//! Helpers that only generated code calls.

use alloc::vec::Vec;

use crate::text::Span;

/// The value of a token that only the user's own lexer gives, in a parser that reads text.
#[cold]
pub fn never_lexed<T>() -> T {
    unreachable!("the generated lexer has no pattern for an `%extern` token")
}

/// The items of a repetition, for a use that is not `spanned`.
#[inline]
pub fn without_spans<T>(items: Vec<(T, Span)>) -> Vec<T> {
    items.into_iter().map(|(item, _)| item).collect()
}

/// Moves an empty span forward to an offset, if it lies before that.
#[inline]
pub fn not_before(span: Span, offset: usize) -> Span {
    if span.end < offset { Span::new(offset, offset) } else { span }
}
