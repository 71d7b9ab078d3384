//! Reading the user's tokens into a list, and checking their spans.

use alloc::format;
use alloc::vec::Vec;

use super::carried::Carried;
use super::forms::OwnToken;
use crate::cause::{ActionError, ErrorAt};
use crate::error::{Error, ErrorKind};
use crate::lexer::Lexeme;
use crate::tables::{Tables, TokenKind};
use crate::text::Span;

/// Some lexers give the same error for ever. Reading ends after this many that cover no new text.
const MAX_IDLE_ERRORS: usize = 1_000;

/// How far the tokens are read.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Extent {
    /// Up to the lexer's first error.
    FirstError,
    /// To the end, for recovery.
    Whole,
}

/// The user's tokens. An error of the lexer is an invalid token among them.
#[derive(Debug, Default)]
pub struct TokenList {
    /// The last is the end of the input.
    pub(crate) lexemes: Vec<Lexeme>,
    /// The lexer's errors, which do not know their lines yet.
    pub(crate) errors: Vec<Error>,
}

impl TokenList {
    /// Fails if a span is out of order. `needs_value` tells the kinds that must come with a value.
    pub(crate) fn new<V>(
        tables: &Tables<'_>,
        text: &str,
        tokens: impl IntoIterator<Item: OwnToken<V>>,
        extent: Extent,
        needs_value: impl Fn(TokenKind) -> bool,
    ) -> Result<(Self, Carried<V>), Error> {
        let mut lister =
            Lister { tables, text, lexemes: Vec::new(), last_end: 0, errors: Vec::new() };
        let mut carried = Carried::default();
        let mut idle_errors = 0;
        for token in tokens {
            let error = match token.into_token() {
                Ok((kind, None, span)) if needs_value(kind) => lister.lack_of_value(kind, span),
                Ok((kind, value, span)) => {
                    let kind = lister.push_token(kind, span)?;
                    if let Some(value) = value {
                        carried.push(kind, span, value);
                    }
                    continue;
                }
                Err(error) => error,
            };
            idle_errors = if lister.push_error(error) { 0 } else { idle_errors + 1 };
            if extent == Extent::FirstError || idle_errors == MAX_IDLE_ERRORS {
                break;
            }
        }
        Ok((lister.finish(), carried))
    }
}

struct Lister<'a> {
    tables: &'a Tables<'a>,
    text: &'a str,
    lexemes: Vec<Lexeme>,
    /// The end of the last token that was no error.
    last_end: usize,
    errors: Vec<LexerError>,
}

struct LexerError {
    /// The index of its lexeme.
    index: usize,
    span: Option<Span>,
    cause: ActionError,
}

impl Lister<'_> {
    /// Returns the kind that the parser will see.
    #[inline]
    fn push_token(
        &mut self,
        kind: TokenKind,
        Span { start, end }: Span,
    ) -> Result<TokenKind, Error> {
        if start < self.last_end || self.text.get(start..end).is_none() {
            return Err(self.out_of_order(start, end));
        }
        // The errors just before it may have been placed by a guess.
        for before in self.lexemes.iter_mut().rev().take_while(|before| before.end > start) {
            (before.start, before.end) = (before.start.min(start), start);
        }
        let kind = match self.tables.lr.has_token(kind) {
            false => TokenKind::INVALID,
            true if start == self.last_end => self.tables.symbols.twins.touching(kind),
            true => kind,
        };
        self.lexemes.push(Lexeme { kind, start, end });
        self.last_end = end;
        Ok(kind)
    }

    #[cold]
    fn out_of_order(&self, start: usize, end: usize) -> Error {
        let message =
            format!("the next token's span, {start}..{end}, is out of order or not in the text");
        let span = Span::new(self.last_end, self.last_end);
        Error::caused(ErrorKind::InvalidToken, self.text, span, message.into())
    }

    #[cold]
    fn lack_of_value(&self, kind: TokenKind, span: Span) -> ActionError {
        let name = self.tables.symbols.token_name(kind);
        let message =
            format!("the lexer gave {name} without its value, which a `TokenValue` holds");
        ErrorAt::new(span, message).into()
    }

    /// An error without a span is placed at the next character that is no whitespace. Returns false
    /// if it follows another error and covers no new text.
    #[cold]
    fn push_error(&mut self, error: ActionError) -> bool {
        let (cause, span) = place_of(error, self.text);
        let last = self.lexemes.last();
        let from = last.map_or(0, |last| last.end);
        let follows_error = last.is_some_and(|last| last.kind == TokenKind::INVALID);
        let Span { start, end } = span.unwrap_or_else(|| {
            let rest = self.text[from..].trim_start();
            let start = self.text.len() - rest.len();
            Span::new(start, start + rest.chars().next().map_or(0, char::len_utf8))
        });
        if follows_error && end <= from {
            return false;
        }
        self.errors.push(LexerError { index: self.lexemes.len(), span, cause });
        let (start, end) = (start.max(from), end.max(from));
        self.lexemes.push(Lexeme { kind: TokenKind::INVALID, start, end });
        true
    }

    fn finish(self) -> TokenList {
        let Self { text, mut lexemes, errors, .. } = self;
        let errors = errors.into_iter().map(|LexerError { index, span, cause }| {
            let span = span.unwrap_or(lexemes[index].span());
            Error::unlocated(ErrorKind::InvalidToken, text, span, cause)
        });
        let errors = errors.collect();
        lexemes.push(Lexeme::empty(TokenKind::END, text.len()));
        TokenList { lexemes, errors }
    }
}

/// Takes the span out of an [`ErrorAt`], or out of an error of naur's own lexer.
fn place_of(error: ActionError, text: &str) -> (ActionError, Option<Span>) {
    let (error, span) = ErrorAt::unwrap_all(error, text);
    match error.downcast_ref::<Error>().filter(|own| text.get(own.span().range()).is_some()) {
        Some(own) => (format!("{}", own.message()).into(), Some(own.span())),
        None => (error, span),
    }
}
