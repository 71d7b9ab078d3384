//! The traits by which `parse_tokens` and its kin take the tokens of many kinds of lexer.

use core::convert::Infallible;

use crate::cause::{ActionError, ErrorAt};
use crate::lexer::Token;
use crate::tables::TokenKind;
use crate::text::Span;

/// One token of your own lexer. It is a pair of an [`OwnKind`] and a span or a range, a [`Token`], or a
/// `Result` of either.
///
/// `V` is the module's `TokenValue`, if some of its tokens carry values.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a token that naur can read",
    note = "a token is a pair of a kind from the module `token` and a `naur::Span`, or a `Result` of that",
    note = "the error of such a `Result` must be a string, or implement `Error + Send + Sync`"
)]
pub trait OwnToken<V = Infallible> {
    #[doc(hidden)]
    fn into_token(self) -> Result<(TokenKind, Option<V>, Span), ActionError>;
}

impl<V, K: OwnKind<V>, S: Into<Span>> OwnToken<V> for (K, S) {
    #[inline]
    fn into_token(self) -> Result<(TokenKind, Option<V>, Span), ActionError> {
        let span = self.1.into();
        let (kind, value) = self.0.into_kind().map_err(|error| ErrorAt::new(span, error))?;
        Ok((kind, value, span))
    }
}

impl<V> OwnToken<V> for Token<'_> {
    #[inline]
    fn into_token(self) -> Result<(TokenKind, Option<V>, Span), ActionError> {
        Ok((self.kind(), None, self.span()))
    }
}

impl<V, T: OwnToken<V>, E: Into<ActionError>> OwnToken<V> for Result<T, E> {
    #[inline]
    fn into_token(self) -> Result<(TokenKind, Option<V>, Span), ActionError> {
        self.map_err(Into::into)?.into_token()
    }
}

/// What an [`OwnToken`] is, apart from its place: a [`TokenKind`], the module's `TokenValue`, or a
/// `Result` of either.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a kind of token that naur can read",
    note = "map it to a constant of the module `token`, to a `TokenValue`, or to a `Result` of either",
    note = "the error of such a `Result` must be a string, or implement `Error + Send + Sync`"
)]
pub trait OwnKind<V = Infallible> {
    #[doc(hidden)]
    fn into_kind(self) -> Result<(TokenKind, Option<V>), ActionError>;
}

impl<V> OwnKind<V> for TokenKind {
    #[inline]
    fn into_kind(self) -> Result<(TokenKind, Option<V>), ActionError> {
        Ok((self, None))
    }
}

impl<V, K: OwnKind<V>, E: Into<ActionError>> OwnKind<V> for Result<K, E> {
    #[inline]
    fn into_kind(self) -> Result<(TokenKind, Option<V>), ActionError> {
        self.map_err(Into::into)?.into_kind()
    }
}
