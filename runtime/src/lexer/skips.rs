//! Dividing skipped text into the matches of the grammar's skips.
//!
//! No token has won anywhere in such a text. So trying the skips alone, by longest match, finds the
//! same pieces as the whole lexer did.

use alloc::vec::Vec;

use super::modes::{Effect, ModeStack};
use super::one_by_one::OneByOne;
use super::steering::Matchers;
use crate::tables::{ModeList, Piece, RuleKind, Start, TokenKind, Twins};
use crate::text::Span;

/// One skip of one mode. The fields are:
///
/// 0. the index of its name, if it has one;
/// 1. the kind under which the lexer lists its effect, if it has one.
#[derive(Clone, Copy, Debug)]
pub struct Skip(pub Option<u32>, pub Option<u32>);

/// The skips of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Skips<'a> {
    /// The outcome of each is an index into `entries`.
    matchers: Matchers<'a>,
    entries: &'a [Skip],
    /// If all modes that skip anything have the same skips, the only one that `matchers` lists.
    pub(crate) only_mode: Option<u32>,
    /// The kind of each start rule.
    start_rules: &'a [u32],
}

impl<'a> Skips<'a> {
    /// Wraps the generator's tables.
    pub const fn new(
        matchers: Matchers<'a>,
        entries: &'a [Skip],
        only_mode: Option<u32>,
        start_rules: &'a [u32],
    ) -> Self {
        Self { matchers, entries, only_mode, start_rules }
    }

    pub(crate) fn start_of(&self, root: RuleKind) -> Start {
        Start(self.start_rules.iter().position(|&rule| rule == root.0).unwrap_or(0) as u32)
    }

    /// The pieces of a gap. `effects` serves only to look effects up.
    ///
    /// The user's own lexer may leave out text that no skip matches. The rest of the gap is then
    /// one piece.
    pub(crate) fn divide(
        &self,
        text: &str,
        gap: Span,
        modes: ModeList<'_>,
        effects: &ModeStack<'_>,
    ) -> Vec<Piece> {
        let mut matchers = OneByOne::new(self.matchers, Twins::NONE);
        let mut mode = modes.next().unwrap_or(0);
        // The modes that pushes within the gap have left.
        let mut left = Vec::new();
        let mut pieces = Vec::new();
        let mut start = gap.start;
        while start < gap.end {
            let listed_mode = self.only_mode.unwrap_or(mode);
            let Some((index, end)) = matchers.longest_of_mode(listed_mode, text.as_bytes(), start)
            else {
                break;
            };
            let Skip(name, kind) = self.entries[index as usize];
            let own = || kind.into_iter().flat_map(|kind| effects.effects(TokenKind(kind)));
            let end = own().fold(end, |end, effect| match effect {
                Effect::Finish(finish) => finish(text, Span::new(start, end)).unwrap_or(start),
                _ => end,
            });
            if !(start + 1..=gap.end).contains(&end) || !text.is_char_boundary(end) {
                break;
            }
            for effect in own() {
                match effect {
                    Effect::Push(entered) | Effect::Enter(entered) => {
                        left.push(core::mem::replace(&mut mode, entered))
                    }
                    Effect::Switch(entered) => mode = entered,
                    Effect::Pop if end < gap.end => {
                        mode = left.pop().or_else(|| modes.next()).unwrap_or(mode);
                    }
                    _ => {}
                }
            }
            pieces.push(Piece { span: Span::new(start, end), name });
            start = end;
        }
        if start < gap.end {
            pieces.push(Piece { span: Span::new(start, gap.end), name: None });
        }
        pieces
    }
}
