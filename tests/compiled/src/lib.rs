//! Generated parsers, under the strictest settings that a user might have.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused, rust_2018_idioms)]

extern crate alloc;

use alloc::string::String;
use alloc::vec::Vec;
use naur::{Error, Forest, Span, Token, Tree};

/// A grammar, texts to try on it, and the parsers compiled from it.
pub struct Case {
    /// Where it comes from.
    pub group: &'static str,
    /// Its name within the group.
    pub name: &'static str,
    /// Its file.
    pub path: &'static str,
    /// Its options, as flags of the command.
    pub flags: &'static [&'static str],
    /// Texts, each with its right verdict if that is known.
    pub texts: &'static [(&'static str, Option<bool>)],
    /// Texts with their right trees, as S-expressions.
    pub trees: &'static [(&'static str, &'static str)],
    /// One for each machine and style.
    pub parsers: &'static [Compiled],
    /// Whether it asks for an LR parser, but has none because the grammar is not LR.
    pub lr_is_refused: bool,
}

/// The functions of one generated module.
pub struct Compiled {
    /// Its engine and style.
    pub machine: &'static str,
    /// Its `validate`.
    pub validate: fn(&str) -> Result<(), Error>,
    /// Its `parse`.
    pub parse: fn(&str) -> Result<Tree<'_>, Error>,
    /// Its `parse_all`.
    pub parse_all: fn(&str) -> Result<Forest<'_>, Error>,
    /// Its `parse_recovering`.
    pub recover: fn(&str) -> naur::Recovered<Tree<'_>>,
    /// Its `tokens`.
    pub tokens: fn(&str) -> Vec<Result<Token<'_>, Error>>,
    /// Its `parse_with`, whose value is a hash of every call and its arguments.
    pub act: fn(&mut Log, &str) -> Result<u64, Error>,
    /// Its `parse_recovering_with`, if that is tried.
    pub act_recovering: Option<Recovering>,
}

type Recovering = fn(&mut Log, &str) -> naur::Evaluated<u64>;

/// Actions that note the span of each call.
#[derive(Default)]
pub struct Log(pub Vec<Span>);

impl Log {
    fn note(&mut self, call: String, span: Span) -> u64 {
        self.0.push(span);
        call.bytes()
            .fold(0, |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3))
    }
}

include!(concat!(env!("OUT_DIR"), "/cases.rs"));
