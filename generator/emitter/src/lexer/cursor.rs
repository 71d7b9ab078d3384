//! Writes the cursor, which fuses the lexer into a coded parser.
//!
//! An ordinary lexer branches on a token's first byte, and the parser then branches again on the
//! token's kind. The cursor saves the first of those branches. It looks the byte up in
//! `LEXER_FIRST`, and if that gives the kind, it reads no further. The rest of the token is read
//! when the parser *takes* it, at a place in the code where its kind is a constant.
//!
//! On the text `( 42`, with the cursor at `(`:
//!
//! 1. The parser sees the kind of `"("` and calls `take_byte`, which advances by one byte.
//! 2. `LEXER_FIRST` says that the space is whitespace and that `4` starts a number, so the cursor
//!    stops at the `4` with the kind of a number.
//! 3. The parser branches on that kind, and only then calls the method that reads the digits.
//!
//! A token can therefore turn out to be malformed after the parser has chosen a branch for it,
//! which is why taking a token can fail. Where the first byte is not enough, the cursor runs the
//! full scanner and remembers where the token ends.
//!
//! | field of `Cursor` | holds |
//! | --- | --- |
//! | `kind`, `start` | the kind and the start of the lookahead token |
//! | `end` | the end of the lookahead if it is greater than `start`, and otherwise a stale value |
//! | `last_end` | the end of the token that was taken last |
//!
//! A token that a user's function finishes is always scanned in full. A lexer that needs several DFAs
//! gets a plain cursor, which scans each token in full.

use super::first_byte::{Extent, Reader};
use super::plan::LexerPlan;
use super::scanner::{FirstByte, reader_name};
use super::words::{self, WordPlan};
use crate::rust::syntax::{allow_lexer_lints, number, number_pattern};
use naur_runtime::TokenKind;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The cursor's method that takes a lookahead of this kind. It returns
/// whether the token was well formed.
pub(super) fn take_method(plan: &LexerPlan, kind: TokenKind) -> Ident {
    match plan.first_bytes.extent(kind) {
        Extent::Byte => format_ident!("take_byte"),
        Extent::Char => format_ident!("take_char"),
        Extent::Unread => format_ident!("take_{}", kind.0),
        Extent::Remembered => format_ident!("take_remembered"),
    }
}

/// Whether a token that the full scanner has found may need a second look.
#[derive(Clone, Copy, Eq, PartialEq)]
pub(super) enum Checks {
    None,
    /// It may, but that does not depend on the parser.
    WithoutState,
    WithState,
}

/// How the parser's state is passed to the methods that move the cursor, if it is.
struct State {
    parameter: TokenStream,
    argument: TokenStream,
    value: TokenStream,
    /// The argument at the start of the text.
    first: TokenStream,
}

impl State {
    fn new(is_passed: bool) -> Self {
        if is_passed {
            Self {
                parameter: quote!(state: v2::ParserState),
                argument: quote!(state),
                value: quote!(state),
                first: quote!(v2::ParserState::START),
            }
        } else {
            let value = quote!(v2::ParserState::UNKNOWN);
            Self { parameter: quote!(), argument: quote!(), value, first: quote!() }
        }
    }
}

/// `Cursor` with these methods, and with those that all cursors share. It needs the scanner.
fn cursor(State { parameter, argument, first, .. }: &State, methods: TokenStream) -> TokenStream {
    let allow = allow_lexer_lints();
    quote! {
        #allow
        struct Cursor<'i> {
            text: &'i str,
            kind: u32,
            start: usize,
            end: usize,
            last_end: usize,
            scanner: TextScanner,
        }

        #allow
        impl<'i> Cursor<'i> {
            #[inline]
            fn new(start: u32, text: &'i str) -> Self {
                let scanner = new_scanner(start);
                let mut cursor = Self { text, kind: 0, start: 0, end: 0, last_end: 0, scanner };
                cursor.advance(0, #first);
                cursor
            }

            #[inline]
            fn seek(&mut self, last_end: usize, #parameter) {
                self.end = 0;
                self.advance(last_end, #argument);
            }

            fn peek(&mut self, n: usize) -> u32 {
                let mut lexeme = self.lookahead();
                for _ in 0..n {
                    if lexeme.kind.0 == !0 { break; }
                    lexeme = self.scan(lexeme.end, v2::ParserState::after(lexeme.kind));
                }
                lexeme.kind.0
            }

            #[inline]
            fn scan(&mut self, at: usize, state: v2::ParserState) -> v1::Lexeme {
                v2::Scanner::next_token(&mut self.scanner, v2::Input::of_text(self.text), at, state)
            }

            #methods
        }
    }
}

pub(super) fn plain(passes_state: bool) -> TokenStream {
    let state @ State { parameter, argument, value, .. } = &State::new(passes_state);
    let methods = quote! {
        #[inline]
        fn take(&mut self, #parameter) -> bool {
            self.advance(self.end, #argument);
            true
        }

        #[inline(never)]
        fn advance(&mut self, end: usize, #parameter) {
            let lexeme = self.scan(end, #value);
            (self.kind, self.start, self.end, self.last_end) = (lexeme.kind.0, lexeme.start, lexeme.end, end);
        }

        #[inline]
        fn lookahead(&self) -> v1::Lexeme {
            v1::Lexeme::new(self.kind, self.start, self.end)
        }
    };
    cursor(state, methods)
}

pub(super) fn fused(plan: &LexerPlan, checks: Checks) -> TokenStream {
    let state = State::new(checks == Checks::WithState);
    let dfa = if checks == Checks::None { quote!(self.scanner) } else { quote!(self.scanner.dfas) };
    let mut methods = take_methods(plan, &dfa, &state);
    methods.extend(lookahead_methods(plan, checks, &dfa, &state));
    methods.extend(read_in_full(plan, checks, &state));
    cursor(&state, methods)
}

/// `dfa` is the place of the `CodeScanner`.
fn take_methods(plan: &LexerPlan, dfa: &TokenStream, state: &State) -> TokenStream {
    let State { parameter, argument, .. } = state;
    let unread_methods = plan.first_bytes.readers.iter().filter_map(|&(reader, _)| {
        let Reader::Token(kind) = reader else { return None };
        let take = take_method(plan, kind);
        let read = reader_name(reader);
        Some(quote! {
            #[inline]
            fn #take(&mut self, #parameter) -> bool {
                let end = #dfa.#read(self.text.as_bytes(), self.start);
                if end == 0 { return self.take_by_tables(#argument); }
                self.advance(end, #argument);
                true
            }
        })
    });
    quote! {
        #[inline]
        fn take_byte(&mut self, #parameter) -> bool {
            self.advance(self.start + 1, #argument);
            true
        }

        #[inline]
        fn take_char(&mut self, #parameter) -> bool {
            self.advance(self.start + v1::char_len_at(self.text.as_bytes(), self.start), #argument);
            true
        }

        #[inline]
        fn take_remembered(&mut self, #parameter) -> bool {
            self.advance(self.end, #argument);
            true
        }

        #(#unread_methods)*

        #[cold]
        fn take_by_tables(&mut self, #parameter) -> bool {
            let lexeme = #dfa.tables.rescan_bytes(self.text.as_bytes(), self.start);
            if lexeme.kind.0 != self.kind { return false; }
            self.advance(lexeme.end, #argument);
            true
        }
    }
}

/// `advance`, which finds the next lookahead, and the methods that it calls.
fn lookahead_methods(
    plan: &LexerPlan,
    checks: Checks,
    dfa: &TokenStream,
    state: &State,
) -> TokenStream {
    let advance = match &plan.words {
        Some(words) => advance_to_words(plan, words, checks, dfa, state),
        None => inlined_advance(plan, dfa, state),
    };
    quote! {
        #[inline]
        fn kind_at(&self, at: usize) -> u32 {
            LEXER_FIRST[v1::byte_at(self.text.as_bytes(), at) as usize]
        }

        #advance

        #[inline]
        fn lookahead(&mut self) -> v1::Lexeme {
            if self.end > self.start { return v1::Lexeme::new(self.kind, self.start, self.end); }
            v2::Dfas::scan_with(&mut #dfa, 0, self.text.as_bytes(), self.start)
        }
    }
}

fn inlined_advance(plan: &LexerPlan, dfa: &TokenStream, state: &State) -> TokenStream {
    let State { parameter, argument, .. } = state;
    let whitespace = number(FirstByte::Whitespace.code());
    let (slow_path, skipping_methods) = if plan.first_bytes.skipped().is_empty() {
        (quote!(read_in_full), TokenStream::new())
    } else {
        (quote!(pass_blank), skipping_methods(dfa, state))
    };
    quote! {
        #[inline]
        fn advance(&mut self, end: usize, #parameter) {
            (self.kind, self.start, self.last_end) = (self.kind_at(end), end, end);
            if self.kind >= #whitespace { self.#slow_path(#argument); }
        }

        #skipping_methods
    }
}

/// In a language with keywords, most tokens are words or follow a space, and would leave an inlined
/// `advance` at once. One copy of it is faster there, and keeps a large parser small.
fn advance_to_words(
    plan: &LexerPlan,
    words: &WordPlan,
    checks: Checks,
    dfa: &TokenStream,
    state: &State,
) -> TokenStream {
    let State { parameter, argument, value, .. } = state;
    let word = number(FirstByte::Word.code());
    let skip = words::skip(plan, dfa);
    let mut accept = quote!((self.kind, self.end) = (kind, at); return;);
    if checks != Checks::None {
        let is_trusted = quote!(CONTEXTS.trusts(#value, ::naur::TokenKind(kind)));
        accept = quote!(if self.scanner.may_run_dfa(start) && #is_trusted { #accept });
    }
    let read_word = words.read(plan, accept);
    quote! {
        #[inline(never)]
        fn advance(&mut self, end: usize, #parameter) {
            let (bytes, mut start) = (self.text.as_bytes(), end);
            #skip
            (self.start, self.last_end) = (start, end);
            #read_word
            self.kind = kind;
            if kind >= #word { self.read_in_full(#argument); }
        }
    }
}

fn read_in_full(plan: &LexerPlan, checks: Checks, state: &State) -> TokenStream {
    let State { parameter, value, .. } = state;
    let lexeme = if checks == Checks::None {
        quote!(let lexeme = v2::Dfas::scan_with(&mut self.scanner, 0, self.text.as_bytes(), self.start);)
    } else {
        quote! {
            let mut lexeme = v1::Lexeme::new(!0, self.start, self.start);
            if self.scanner.may_run_dfa(self.start) {
                lexeme = v2::Dfas::scan_with(&mut self.scanner.dfas, 0, self.text.as_bytes(), self.start);
            }
            if !CONTEXTS.trusts(#value, lexeme.kind) {
                lexeme = self.scanner.second_look(v2::Input::of_text(self.text), self.last_end, lexeme.end, #value);
            }
        }
    };
    let store =
        quote!((self.kind, self.start, self.end) = (lexeme.kind.0, lexeme.start, lexeme.end););
    // The lexeme reaches the function through the cursor, so that it otherwise stays in registers.
    let finished = number_pattern(plan.finished.iter().map(|kind| kind.0));
    let check = finished.as_ref().map(|kinds| quote!(if let #kinds = self.kind { self.finish(); }));
    let finish = finished.map(|_| {
        quote! {
            #[cold]
            #[inline(never)]
            fn finish(&mut self) {
                let (input, kind) = (v2::Input::of_text(self.text), ::naur::TokenKind(self.kind));
                let lexeme = CONTEXT.finish(&mut self.scanner, input, kind, self.start, self.end);
                #store
            }
        }
    });
    quote! {
        #[inline(never)]
        fn read_in_full(&mut self, #parameter) {
            #lexeme
            #store
            #check
        }

        #finish
    }
}

/// One method for a single byte of whitespace, and one for any other piece of skipped text. Each
/// falls back to the next by a tail call instead of looping, so neither has registers to save.
fn skipping_methods(dfa: &TokenStream, State { parameter, argument, .. }: &State) -> TokenStream {
    let whitespace = number(FirstByte::Whitespace.code());
    let unclear = number(FirstByte::Unclear.code());
    quote! {
        #[inline]
        fn pass_blank(&mut self, #parameter) {
            let next = self.kind_at(self.start + 1);
            if self.kind != #whitespace || next >= #whitespace { return self.pass_skipped(#argument); }
            (self.kind, self.start) = (next, self.start + 1);
        }

        #[inline(never)]
        fn pass_skipped(&mut self, #parameter) {
            if self.kind != #unclear {
                let end = #dfa.read_skipped(self.text.as_bytes(), self.start);
                if end != 0 {
                    (self.kind, self.start) = (self.kind_at(end), end);
                    if self.kind < #whitespace { return; }
                }
            }
            self.read_in_full(#argument);
        }
    }
}
