//! Takes the keywords out of the DFA and puts them in a perfect hash table.
//!
//! A *keyword* is a literal that a pattern, its *host*, matches too. With `"if"` and `[a-z]+`, the
//! DFA would need states for `i` and `if`. Instead it matches only `[a-z]+`, and the matched text
//! is then looked up.
//!
//! The hash follows Belazzougui, Botelho and Dietzfelbinger, "Hash, displace, and compress" (2009).
//! Each key hashes to a bucket and to a home slot. Each bucket has a displacement, which is XORed
//! with the homes of its keys. If a bucket's homes are 2 and 5 and slot 2 is taken, the
//! displacement 1 moves them to 3 and 4. If no displacement fits, another multiplier is tried, and
//! in time a larger table.
//!
//! Released parsers hold these tables, so the hash in the runtime must never change.

use crate::regular::char_set::CharSet;
use crate::regular::{Definition, DefinitionId, Matches, Outcome, Pattern};
use crate::support::index::{Id, IdVec};
use crate::support::sorted::{distinct, sort_by_key};
use naur_runtime::TokenKind;
use naur_runtime::v1::{KeywordSlot, Keywords};
use std::collections::HashSet;

const CASE_BIT: u8 = 0x20;

/// The owned form of the runtime's `Keywords`.
#[derive(Clone, Debug, Default)]
pub struct KeywordTable {
    pub multiplier: u64,
    pub displacements: Vec<u32>,
    pub slots: Vec<KeywordSlot>,
    pub tails: Vec<[u64; 2]>,
    /// The tokens whose text may turn out to be a keyword.
    pub hosts: Vec<TokenKind>,
}

#[derive(Default)]
struct Spelling {
    /// In lower case where the case is free.
    bytes: Vec<u8>,
    /// For each byte, the bit in which the text may differ.
    free_bits: Vec<u8>,
}

impl KeywordTable {
    /// Returns the table and, for each definition, whether it has become a keyword.
    pub(super) fn extract(
        definitions: &[Definition],
        matches: &Matches,
    ) -> (Self, IdVec<DefinitionId, bool>) {
        let spellings: IdVec<DefinitionId, _> =
            definitions.iter().map(|definition| Spelling::of(&definition.pattern)).collect();
        let token = |id: DefinitionId| match definitions[id.index()].outcome {
            Outcome::Token(kind) => Some(kind),
            _ => None,
        };
        let host = |matched: &[DefinitionId]| match *matched {
            [_, second, ..] if spellings[second].is_none() => token(second),
            _ => None,
        };
        let all_matched = || matches.states.iter().filter_map(|state| state.outcome.as_deref());

        // A literal can be a keyword only if, in every state where it matches, it has the highest
        // priority and a host has the next.
        let mut extracted = IdVec::filled(true, definitions.len());
        for matched in all_matched() {
            let ruled_out = if host(matched).is_some() { &matched[1..] } else { matched };
            for &id in ruled_out {
                extracted[id] = false;
            }
        }
        let mut keywords = Vec::new();
        let mut keys = HashSet::new();
        for (id, spelling) in spellings.entries() {
            match (spelling, token(id)) {
                // The first byte finds a single character faster than a hash does.
                (Some(spelling), Some(kind))
                    if extracted[id] && spelling.bytes.len() > 1 && keys.insert(spelling.key()) =>
                {
                    keywords.push((spelling, kind));
                }
                _ => extracted[id] = false,
            }
        }
        let mut table = Self::new(&keywords);
        let hosts = all_matched().filter(|matched| extracted[matched[0]]).filter_map(host);
        table.hosts = distinct(hosts.collect());
        (table, extracted)
    }

    pub(crate) fn borrow(&self) -> Keywords<'_> {
        Keywords::new(self.multiplier, &self.displacements, &self.slots, &self.tails)
    }

    fn new(keywords: &[(&Spelling, TokenKind)]) -> Self {
        let mut table = Self::default();
        if keywords.is_empty() {
            return table;
        }
        let keys: Vec<_> = keywords.iter().map(|(spelling, _)| spelling.key()).collect();
        let least_size = (keys.len() + keys.len() / 4).next_power_of_two();
        let mut attempt = 0;
        let places = loop {
            table.multiplier = table.multiplier.wrapping_mul(5).wrapping_add(0x9E37_79B9_7F4A_7C15);
            table.multiplier |= 1;
            // The table doubles after every 32 multipliers that fail.
            if let Some(places) = table.place(&keys, least_size << (attempt / 32)) {
                break places;
            }
            attempt += 1;
        };
        for (&(spelling, kind), place) in keywords.iter().zip(places) {
            let words = spelling.bytes.chunks(8).zip(spelling.free_bits.chunks(8));
            let words: Vec<_> = words.map(|(bytes, free)| [word(bytes), word(free)]).collect();
            let len = spelling.bytes.len() as u32;
            let tail = table.tails.len() as u32;
            table.slots[place] = KeywordSlot(words[0], len, kind.0, tail);
            table.tails.extend_from_slice(&words[1..]);
        }
        table
    }

    /// Chooses the displacements, fullest bucket first, and returns the slot of each key.
    fn place(&mut self, keys: &[u64], size: usize) -> Option<Vec<usize>> {
        self.slots = vec![KeywordSlot([0, 0], 0, 0, 0); size];
        self.displacements = vec![0; size.div_ceil(2)];
        let mut buckets = vec![Vec::new(); self.displacements.len()];
        for (index, &key) in keys.iter().enumerate() {
            buckets[self.borrow().bucket(key)].push(index);
        }
        sort_by_key(&mut buckets, |bucket| std::cmp::Reverse(bucket.len()));
        let mut taken = vec![false; size];
        for bucket in buckets.iter().filter(|bucket| !bucket.is_empty()) {
            let homes = distinct(bucket.iter().map(|&key| self.borrow().slot(keys[key])).collect());
            if homes.len() < bucket.len() {
                return None;
            }
            let displacement = (0..size)
                .find(|displacement| homes.iter().all(|home| !taken[home ^ displacement]))?;
            for home in &homes {
                taken[home ^ displacement] = true;
            }
            let index = self.borrow().bucket(keys[bucket[0]]);
            self.displacements[index] = displacement as u32;
        }
        Some(keys.iter().map(|&key| self.borrow().slot(key)).collect())
    }
}

impl Spelling {
    /// Returns `None` unless the pattern matches a single text, apart from the case of ASCII
    /// letters.
    fn of(pattern: &Pattern) -> Option<Self> {
        let mut spelling = Self::default();
        spelling.append(pattern).then_some(spelling)
    }

    fn append(&mut self, pattern: &Pattern) -> bool {
        let set = match pattern {
            Pattern::Set(set) => set,
            Pattern::Sequence(parts) => return parts.iter().all(|part| self.append(part)),
            _ => return false,
        };
        let (character, free_bit) = match *set.ranges() {
            [(low, high)] if low == high => (low, 0),
            [_, (lower @ 'a'..='z', _)] if *set == CharSet::any_case(lower) => (lower, CASE_BIT),
            _ => return false,
        };
        self.bytes.extend(character.encode_utf8(&mut [0; 4]).bytes());
        self.free_bits.resize(self.bytes.len(), free_bit);
        true
    }

    fn key(&self) -> u64 {
        Keywords::key(&self.bytes, 0, self.bytes.len())
    }
}

/// The one text that a pattern matches, and whether all its ASCII letters match in either case.
pub(crate) fn literal_bytes(pattern: &Pattern) -> Option<(Vec<u8>, bool)> {
    let Spelling { bytes, free_bits } = Spelling::of(pattern)?;
    let any_case = free_bits.contains(&CASE_BIT);
    let is_uniform =
        |(byte, &free): (&u8, _)| !byte.is_ascii_alphabetic() || (free != 0) == any_case;
    (!bytes.is_empty() && bytes.iter().zip(&free_bits).all(is_uniform)).then_some((bytes, any_case))
}

/// Up to eight bytes as a little-endian number.
fn word(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}
