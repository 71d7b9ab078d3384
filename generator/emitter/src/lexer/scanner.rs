//! Writes the direct-coded scanner, and the table of first bytes that it shares with the cursor.

use super::first_byte::Reader;
use super::graph::{Edge, bytes_of};
use super::plan::LexerPlan;
use super::states::{Exits, write_states};
use super::words::{self, WordPlan};
use crate::rust::syntax::{allow_lexer_lints, number, number_pattern};
use crate::states::{Arm, match_byte};
use naur_compiler::regular::Outcome;
use naur_compiler::support::sorted::sort_by_key;
use naur_runtime::TokenKind;
use naur_runtime::v1::END_BYTE;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// What a byte tells about the lexeme that it starts: an entry of `LEXER_FIRST`.
#[derive(Clone, Copy)]
pub(super) enum FirstByte {
    Token(TokenKind),
    /// It starts a name or a keyword, for which the cursor has a short cut.
    Word,
    /// It is skipped, and the skipped text ends with it if the next byte is a `Token`.
    Whitespace,
    /// It starts any other skipped text.
    Skipped,
    /// It does not tell what it starts.
    Unclear,
}

impl FirstByte {
    /// Its number in generated code. Those that are not tokens have the highest numbers, so that
    /// one comparison tells them from all tokens.
    pub(super) fn code(self) -> u32 {
        match self {
            Self::Token(kind) => kind.0,
            Self::Word => !3,
            Self::Whitespace => !2,
            Self::Skipped => !1,
            Self::Unclear => !0,
        }
    }

    fn is_token(self) -> bool {
        matches!(self, Self::Token(_))
    }
}

/// `CodeScanner`, which has `fn new()` and is a `v2::Scanner`. It needs the lexer's tables, and
/// `CONTEXT` if it calls functions.
pub(crate) fn scanner(plan: &LexerPlan, visibility: &TokenStream) -> TokenStream {
    let first_bytes = first_byte_table(plan).map(|entry| {
        if entry.is_token() {
            return number(entry.code()).into_token_stream();
        }
        let complement = number(!entry.code());
        quote!(!#complement)
    });
    let readers =
        plan.first_bytes.readers.iter().map(|(reader, edges)| reader_method(plan, *reader, edges));
    let scan = scan_one_lexeme(plan);
    let words = plan.words.as_ref().map(WordPlan::table);
    let next_token = next_token(plan);
    let allow = allow_lexer_lints();
    quote! {
        #allow
        const LEXER_FIRST: &[u32; 256] = &[#(#first_bytes),*];

        #allow
        #[derive(Clone, Debug)]
        #visibility struct CodeScanner {
            tables: v1::TableScanner<'static>,
        }

        #allow
        impl CodeScanner {
            #[inline]
            #visibility fn new() -> Self {
                Self { tables: v1::TableScanner::new(LEXER) }
            }

            #(#readers)*
        }

        #allow
        impl v2::Dfas for CodeScanner {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn scan_with(&mut self, _: u32, bytes: &[u8], mut start: usize) -> v1::Lexeme {
                'token: loop { #scan }
                self.tables.rescan_bytes(bytes, start)
            }
        }

        #allow
        impl v2::Scanner for CodeScanner {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn next_token(&mut self, input: v2::Input<'_>, mut start: usize, _: v2::ParserState) -> v1::Lexeme {
                #next_token
            }
        }

        #words
    }
}

/// The body of `next_token`, which adds the short cut for words and the user's functions to the DFA.
fn next_token(plan: &LexerPlan) -> TokenStream {
    let short_cut = plan.words.as_ref().map(|words| {
        let skip = words::skip(plan, &quote!(self));
        let read = words.read(plan, quote!(return v1::Lexeme::new(kind, start, at);));
        quote!(#skip #read)
    });
    let finish = number_pattern(plan.finished.iter().map(|kind| kind.0)).map(|kinds| {
        // Passing the lexeme itself would keep every lexeme out of registers.
        quote! {
            if let #kinds = kind.0 {
                v1::Lexeme { kind, start, end } = CONTEXT.finish(self, input, kind, start, end);
            }
        }
    });
    quote! {
        let bytes = input.bytes();
        #short_cut
        let v1::Lexeme { mut kind, mut start, mut end } = v2::Dfas::scan_with(self, 0, bytes, start);
        #finish
        v1::Lexeme { kind, start, end }
    }
}

fn first_byte_table(plan: &LexerPlan) -> [FirstByte; 256] {
    let mut table = [FirstByte::Unclear; 256];
    table[usize::from(END_BYTE)] = FirstByte::Token(TokenKind::END);
    for (edge, kind) in &plan.first_bytes.single_characters {
        for byte in edge.bytes.iter() {
            table[usize::from(byte)] = FirstByte::Token(*kind);
        }
    }
    for (reader, edges) in &plan.first_bytes.readers {
        for byte in bytes_of(edges).iter() {
            table[usize::from(byte)] = match *reader {
                Reader::Token(kind) => FirstByte::Token(kind),
                Reader::Skipped => FirstByte::Skipped,
            };
        }
    }
    for byte in plan.words.iter().flat_map(|words| words.edge.bytes.iter()).filter(u8::is_ascii) {
        table[usize::from(byte)] = FirstByte::Word;
    }
    for edge in plan.first_bytes.skipped() {
        let node = &plan.graph.nodes[edge.target];
        let may_swallow_token =
            node.next_bytes().iter().any(|byte| table[usize::from(byte)].is_token());
        if node.outcome.is_some() && !may_swallow_token {
            for byte in edge.bytes.iter().filter(u8::is_ascii) {
                table[usize::from(byte)] = FirstByte::Whitespace;
            }
        }
    }
    table
}

pub(super) fn reader_name(reader: Reader) -> Ident {
    match reader {
        Reader::Skipped => format_ident!("read_skipped"),
        Reader::Token(kind) => format_ident!("read_{}", kind.0),
    }
}

/// A method that returns the end of a lexeme that starts with one of `edges`, or 0 if it gives up.
fn reader_method(plan: &LexerPlan, reader: Reader, edges: &[Edge]) -> TokenStream {
    let exits = Exits { accept: &|_| quote!(return at;), give_up: quote!(return 0;) };
    let body = write_states(plan, edges, &exits, |mut arms| {
        // The caller has seen that one of the arms matches, so the widest needs no test.
        sort_by_key(&mut arms, |arm| arm.bytes.iter().count());
        let widest = arms.pop().expect("a reader has a first byte");
        match_byte(&plan.lexer.bytes.classes, &arms, widest.body)
    });
    let name = reader_name(reader);
    quote! {
        #[inline]
        fn #name(&self, bytes: &[u8], start: usize) -> usize { #body }
    }
}

/// The body of the loop in `scan_with`. It returns a token, continues after skipped text, or breaks to
/// leave the lexeme to the tables.
fn scan_one_lexeme(plan: &LexerPlan) -> TokenStream {
    let exits = Exits { accept: &|outcome| accept(plan, outcome), give_up: quote!(break 'token;) };
    write_states(plan, &plan.first_bytes.scanned, &exits, |mut arms| {
        for (reader, edges) in &plan.first_bytes.readers {
            arms.push(reader_arm(plan, *reader, edges));
        }
        arms.extend(single_character_arms(plan));
        let otherwise = quote! {
            if start < bytes.len() { break 'token; }
            return v1::Lexeme::new(0, bytes.len(), bytes.len());
        };
        match_byte(&plan.lexer.bytes.classes, &arms, otherwise)
    })
}

fn reader_arm(plan: &LexerPlan, reader: Reader, edges: &[Edge]) -> Arm {
    let name = reader_name(reader);
    let accept = match reader {
        Reader::Skipped => accept(plan, Outcome::Skip),
        Reader::Token(kind) => accept(plan, Outcome::Token(kind)),
    };
    let body = quote!(at = self.#name(bytes, start); if at == 0 { break 'token; } #accept);
    Arm { bytes: bytes_of(edges), body }
}

/// All tokens of one character share an arm, because a jump with fewer targets is easier to
/// predict. Those that may be longer than one byte share a second arm.
fn single_character_arms(plan: &LexerPlan) -> Vec<Arm> {
    let edges = plan.first_bytes.single_characters.iter().map(|(edge, _)| edge);
    let (non_ascii, ascii): (Vec<_>, Vec<_>) = edges.partition(|edge| edge.bytes.has_non_ascii);
    let mut arms = Vec::new();
    for (edges, length) in [(ascii, quote!(1)), (non_ascii, quote!(v1::char_len_at(bytes, start)))]
    {
        if !edges.is_empty() {
            let body = quote! {
                let kind = LEXER_FIRST[v1::byte_at(bytes, start) as usize];
                return v1::Lexeme::new(kind, start, start + #length);
            };
            arms.push(Arm { bytes: bytes_of(edges), body });
        }
    }
    arms
}

/// What `scan_with` does with the match `start..at`.
fn accept(plan: &LexerPlan, outcome: Outcome) -> TokenStream {
    let (kind, end) = match outcome {
        Outcome::Skip => return quote!(start = at; continue 'token;),
        Outcome::Token(kind) if plan.lexer.keywords.hosts.contains(&kind) => {
            let host = number(kind.0);
            return quote! {
                return v1::Lexeme::new(LEXER_KEYWORDS.kind(bytes, start, at, #host), start, at);
            };
        }
        Outcome::Token(kind) => (kind, quote!(at)),
        Outcome::TokenBeforeLastByte(kind) => (kind, quote!(at - 1)),
        Outcome::FirstByte(kind) => (kind, quote!(start + 1)),
    };
    let kind = number(kind.0);
    quote!(return v1::Lexeme::new(#kind, start, #end);)
}
