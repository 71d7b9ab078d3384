//! Writes the short cut for *words*: the names and keywords that most tokens of a programming
//! language are.
//!
//! The first byte of a word does not give its kind, so it would need the full scanner. But it does
//! tell that one run and one lookup will. The runtime's `Words` explains that lookup.

use super::graph::{Edge, bytes_of};
use super::plan::LexerPlan;
use super::scanner::FirstByte;
use crate::rust::syntax::{allow_lexer_lints, number};
use crate::states::class_pattern;
use naur_compiler::regular::Outcome;
use naur_runtime::TokenKind;
use naur_runtime::v1::KeywordSlot;
use naur_runtime::v2::{WordSlot, Words};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeMap;

/// A larger table would crowd the cache.
const MAX_SLOTS: usize = 1024;
const MULTIPLIERS_PER_SIZE: u32 = 256;
const NO_ANSWER: u32 = TokenKind::INVALID.0;
const FREE: WordSlot = WordSlot(0, 0, 0, 0);

/// All that the hash sees of a keyword: its first three bytes without their case, and its length.
type Key = (u64, u32);

pub(super) struct WordPlan {
    /// The edge on the first byte of a word.
    pub(super) edge: Edge,
    /// The kind of a word that is no keyword.
    host: TokenKind,
    multiplier: u32,
    slots: Vec<WordSlot>,
}

impl WordPlan {
    /// `None` unless some first bytes lead straight to the run of a token that has keywords.
    pub(super) fn new(plan: &LexerPlan) -> Option<Self> {
        let word = |&edge: &Edge| {
            let node = &plan.graph.nodes[edge.target];
            let Some(Outcome::Token(host)) = node.outcome else { return None };
            let is_word = plan.lexer.keywords.hosts.contains(&host)
                && !plan.finished.contains(&host)
                && !node.run.is_empty();
            is_word.then_some((edge, host))
        };
        let candidates = plan.first_bytes.scanned.iter().filter_map(word);
        let (edge, host) = candidates.max_by_key(|(edge, _)| edge.bytes.iter().count())?;
        let (multiplier, slots) = hash_table(&entries(plan))?;
        Some(Self { edge, host, multiplier, slots })
    }

    /// The constant `LEXER_WORDS`.
    pub(super) fn table(&self) -> TokenStream {
        let multiplier = number(self.multiplier);
        let slots = self.slots.iter().map(|&WordSlot(mask, expected, len, kind)| {
            let fields = [mask, expected, len.into(), kind.into()].map(number);
            quote!(v2::WordSlot(#(#fields),*))
        });
        let allow = allow_lexer_lints();
        quote!(#allow const LEXER_WORDS: v2::Words<'static> = v2::Words::new(#multiplier, &[#(#slots),*]);)
    }

    /// Statements that run `accept` if the first byte's `kind` is that of a word, and the short cut
    /// can read it. The word is then `start..at`, and `kind` is its own.
    pub(super) fn read(&self, plan: &LexerPlan, accept: TokenStream) -> TokenStream {
        let node = &plan.graph.nodes[self.edge.target];
        let run = node.run.run();
        let (word, host) = (number(FirstByte::Word.code()), number(self.host.0));
        let other_bytes = bytes_of(&node.edges).union(node.uncoded);
        let has_ended = (!other_bytes.is_empty()).then(|| {
            let classes = class_pattern(&plan.lexer.bytes.classes, other_bytes);
            quote!(if !::core::matches!(BYTE_CLASSES[v1::byte_at(bytes, at) as usize], #classes))
        });
        quote! {
            if kind == #word {
                let mut at = start + 1;
                #run
                match LEXER_WORDS.kind(bytes, start, at, #host) {
                    Some(kind) #has_ended => { #accept }
                    _ => {}
                }
            }
        }
    }
}

/// Statements that pass one piece of skipped text at `start`, and leave the entry of `LEXER_FIRST` for
/// the next byte in `kind`. `dfa` is the place of the `CodeScanner`.
pub(super) fn skip(plan: &LexerPlan, dfa: &TokenStream) -> TokenStream {
    let first_byte = quote!(LEXER_FIRST[v1::byte_at(bytes, start) as usize]);
    if plan.first_bytes.skipped().is_empty() {
        return quote!(let kind = #first_byte;);
    }
    let [whitespace, skipped] =
        [FirstByte::Whitespace, FirstByte::Skipped].map(|it| number(it.code()));
    quote! {
        let mut kind = #first_byte;
        if let #whitespace | #skipped = kind {
            let after = #dfa.read_skipped(bytes, start);
            if after != 0 { start = after; kind = #first_byte; }
        }
    }
}

/// The multiplier and the slots of a small table in which no two entries meet, if one is found.
fn hash_table(entries: &BTreeMap<Key, WordSlot>) -> Option<(u32, Vec<WordSlot>)> {
    let mut size = (2 * entries.len()).next_power_of_two();
    while size <= MAX_SLOTS {
        for attempt in 1..=MULTIPLIERS_PER_SIZE {
            let multiplier = attempt.wrapping_mul(0x9E37_79B9) | 1;
            if let Some(slots) = place(entries, multiplier, size) {
                return Some((multiplier, slots));
            }
        }
        size *= 2;
    }
    None
}

fn place(entries: &BTreeMap<Key, WordSlot>, multiplier: u32, size: usize) -> Option<Vec<WordSlot>> {
    let mut slots = vec![FREE; size];
    for (&(head, len), &entry) in entries {
        let index = Words::new(multiplier, &slots).slot(head, len as usize);
        if std::mem::replace(&mut slots[index], entry) != FREE {
            return None;
        }
    }
    Some(slots)
}

fn entries(plan: &LexerPlan) -> BTreeMap<Key, WordSlot> {
    let mut entries = BTreeMap::new();
    for &KeywordSlot([head, free_bits], len, kind, _) in &plan.lexer.keywords.slots {
        if len == 0 {
            continue;
        }
        let mask = (u64::MAX >> (64 - 8 * len.min(8))) & !free_bits;
        let needs_scanner = len > 8 || plan.finished.contains(&TokenKind(kind));
        let own = WordSlot(mask, head & mask, len, if needs_scanner { NO_ANSWER } else { kind });
        let shared = WordSlot(0, 0, len, NO_ANSWER);
        entries
            .entry(((head | 0x20_2020) & 0xFF_FFFF, len))
            .and_modify(|it| *it = shared)
            .or_insert(own);
    }
    entries
}
