//! Working out a syntax error. Parsers only say no; this reads the text again to say where and why,
//! so valid text pays nothing for it and every engine gives the same answer.

use alloc::string::String;
use alloc::vec::Vec;

use crate::driver::State;
use crate::general::Recognizer;
use crate::lexer::Lexeme;
use crate::machine::Machine;
use crate::{Error, ErrorKind, Span, TokenKind};

const BRACKETS: [[&str; 2]; 3] = [["\"(\"", "\")\""], ["\"[\"", "\"]\""], ["\"{\"", "\"}\""]];

/// A recognizer that knows which brackets are open.
#[derive(Clone)]
pub(crate) struct Reader<'a> {
    machine: &'a Machine<'a>,
    pub(crate) recognizer: Recognizer<'a>,
    /// Each with the name of the bracket that closes it.
    open: Vec<(Span, &'static str)>,
}

/// The first error in some tokens, which end with the end of the input. Engines differ in how many
/// actions run before a syntax error shows, so `failed_action` is the answer only if there is none.
#[cold]
pub(crate) fn explain(
    machine: &Machine<'_>,
    start: State,
    text: &str,
    next: &mut dyn FnMut() -> Lexeme,
    failed_action: Option<Error>,
) -> Error {
    let (mut reader, mut ahead) = (Reader::new(machine, start), next());
    while ahead.kind != TokenKind::END && reader.read(ahead) {
        if let Err(error) = reader.recognizer.check_limits(&machine.limits, text, ahead.start) {
            return failed_action.unwrap_or(error);
        }
        ahead = next();
    }
    match failed_action {
        Some(error) if ahead.kind == TokenKind::END && reader.read(ahead) => error,
        _ => reader.unexpected(text, ahead, None),
    }
}

impl<'a> Reader<'a> {
    pub(crate) fn new(machine: &'a Machine<'a>, start: State) -> Self {
        Self { machine, recognizer: Recognizer::new(&machine.lr, start), open: Vec::new() }
    }

    /// Reads a token if it fits.
    pub(crate) fn read(&mut self, lexeme: Lexeme) -> bool {
        let fits = self.recognizer.fits(lexeme.kind);
        if fits && lexeme.kind != TokenKind::END {
            self.recognizer.shift();
            let name = self.machine.symbols.token_name(lexeme.kind);
            if self.open.pop_if(|open| open.1 == name).is_none() {
                let pair = BRACKETS.iter().find(|pair| pair[0] == name);
                self.open.extend(pair.map(|pair| (Span::new(lexeme.start, lexeme.end), pair[1])));
            }
        }
        fits
    }

    /// `earlier` saves counting the lines before it again.
    pub(crate) fn unexpected(
        &mut self,
        text: &str,
        found: Lexeme,
        earlier: Option<&Error>,
    ) -> Error {
        let kinds = (1..self.machine.lr.token_count).map(TokenKind).chain([TokenKind::END]);
        let fitting = kinds.filter(|&kind| self.recognizer.fits(kind));
        // Kinds that differ only in what follows them share a name.
        let mut expected: Vec<String> = Vec::new();
        for name in fitting.map(|kind| self.machine.symbols.token_name(kind)) {
            if expected.iter().all(|known| known != name) {
                expected.push(name.into());
            }
        }
        let kind = match found.kind {
            TokenKind::END => ErrorKind::UnexpectedEnd,
            TokenKind::INVALID => ErrorKind::InvalidToken,
            _ => ErrorKind::UnexpectedToken,
        };
        let unclosed = self.open.last().filter(|(span, closer)| {
            !span.is_empty() && expected.iter().any(|name| name == closer)
        });
        let name = (kind == ErrorKind::UnexpectedToken)
            .then(|| self.machine.symbols.token_name(found.kind));
        Error::syntax(
            kind,
            text,
            Span::new(found.start, found.end),
            expected,
            unclosed.map(|open| open.0),
            earlier,
        )
        .naming(name)
        .breaking_off(text, earlier, || self.machine.breaks_off(text, found))
    }
}
