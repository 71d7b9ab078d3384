//! The stack of a lexer's modes, and the other effects that reading a token can have.
//!
//! Skipped text that has an effect is matched as a token too, because a comment can enter or leave
//! a mode.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

use super::scanner::{Input, Lexeme};
use crate::tables::TokenKind;
use crate::text::Span;

/// Empty skips may lead from mode to mode in a circle, so only this many come before one token.
const MAX_EMPTY_SKIPS: u32 = 64;

/// A user's function. Given the text and the span that a token's pattern has matched, it returns
/// the end of the token, or `None` if the token is never closed.
pub type Finisher = fn(&str, Span) -> Option<usize>;

/// What reading a token does.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Effect {
    /// It enters the mode of this number.
    Push(u32),
    /// It returns to the previous mode.
    Pop,
    /// This function finds its end.
    Finish(Finisher),
    /// The mode of this number replaces the current one.
    Switch(u32),
    /// Like `Push`, but skipped text may end in that mode.
    Enter(u32),
    /// It becomes a token of this kind.
    Retype(u32),
    /// Its text is the beginning of the next token or skip.
    More,
    /// It is a skip that can be empty. So in the mode of this number, it matches where nothing else
    /// does.
    Fallback(u32),
}

#[derive(Clone, Debug)]
pub(crate) struct ModeStack<'a> {
    /// The kinds of token that have effects, in ascending order. One kind may have several.
    effects: Cow<'a, [(u32, Effect)]>,
    /// The kinds from this one on are skipped text.
    first_skipped: u32,
    pub(crate) current: u32,
    pushes: Vec<Push>,
    /// The kind of the token or skip that has turned out to have no end.
    pub(super) never_closed: Option<TokenKind>,
}

#[derive(Clone, Copy, Debug)]
struct Push {
    /// The mode that a `Pop` returns to.
    left: u32,
    /// The token or skipped text that made the push.
    opener: Lexeme,
    /// Whether it is an error if the text ends before the `Pop`.
    must_close: bool,
}

impl<'a> ModeStack<'a> {
    pub(super) fn new(effects: Cow<'a, [(u32, Effect)]>, first_skipped: u32, mode: u32) -> Self {
        Self { effects, first_skipped, current: mode, pushes: Vec::new(), never_closed: None }
    }

    pub(super) fn has_effects(&self) -> bool {
        !self.effects.is_empty()
    }

    /// Whether the mode can ever change.
    pub(crate) fn is_stateful(&self) -> bool {
        self.effects.iter().any(|(_, effect)| !matches!(effect, Effect::Finish(_)))
    }

    /// The current mode, and then each that it can return to.
    pub(crate) fn outwards(&self) -> impl Iterator<Item = u32> {
        core::iter::once(self.current).chain(self.pushes.iter().rev().map(|push| push.left))
    }

    /// A copy that has only the last few pushes.
    pub(crate) fn innermost(&self, count: usize) -> Self {
        let pushes = self.pushes[self.pushes.len().saturating_sub(count)..].to_vec();
        Self { effects: self.effects.clone(), pushes, ..*self }
    }

    /// Becomes equal to a stack that has read less of the same text. It copies only what differs.
    pub(crate) fn return_to(&mut self, earlier: &Self) {
        let mut pairs = self.pushes.iter().zip(&earlier.pushes);
        let last_shared = pairs.rposition(|(own, other)| own.opener.start == other.opener.start);
        let shared = last_shared.map_or(0, |last| last + 1);
        self.pushes.truncate(shared);
        self.pushes.extend_from_slice(&earlier.pushes[shared..]);
        self.current = earlier.current;
    }

    /// The token after the offset `last_end`, with the effects on the way applied. `scan` gives the
    /// first lexeme of a mode at or after an offset.
    #[inline]
    pub(super) fn next_token(
        &mut self,
        input: Input<'_>,
        last_end: usize,
        mut scan: impl FnMut(u32, usize) -> Lexeme,
    ) -> Lexeme {
        let mut at = last_end;
        // The first piece of a token that `More` has left unfinished.
        let mut begun: Option<Lexeme> = None;
        let mut empty_skips = 0;
        loop {
            let mut lexeme = scan(self.current, at);
            if lexeme.kind == TokenKind::INVALID
                && empty_skips < MAX_EMPTY_SKIPS
                && let Some(kind) = self.fallback()
            {
                empty_skips += 1;
                lexeme = Lexeme::empty(kind, lexeme.start);
            }
            let effects = self.effect_range(lexeme.kind);
            // If a skip came in between, the pieces were part of that.
            begun = begun.filter(|_| lexeme.start == at);
            match (lexeme.kind, begun) {
                (TokenKind::END, Some(first)) => return self.unclosed(first, input),
                (TokenKind::END, None) => return self.end_of_input(lexeme, input, last_end),
                (TokenKind::INVALID, _) => {
                    // Leave a mode at a line break that it cannot match. Otherwise a string without
                    // its closing quote would cost error recovery the rest of the text.
                    if input.bytes()[lexeme.start] == b'\n' {
                        self.pop();
                    }
                    return lexeme;
                }
                _ => {}
            }
            let first = begun.take().unwrap_or(lexeme);
            if effects.is_empty() {
                return Lexeme { start: first.start, ..lexeme };
            }
            for index in effects {
                match self.effects[index].1 {
                    Effect::Push(mode) => self.push(mode, lexeme, true),
                    Effect::Enter(mode) => self.push(mode, lexeme, false),
                    Effect::Switch(mode) => self.current = mode,
                    Effect::Pop => self.pop(),
                    Effect::Retype(kind) => lexeme.kind = TokenKind(kind),
                    Effect::More => begun = Some(first),
                    Effect::Fallback(_) => {}
                    Effect::Finish(finish) => match finish(input.text(), lexeme.span()) {
                        Some(end) if end > lexeme.start && input.text().is_char_boundary(end) => {
                            lexeme.end = end;
                        }
                        _ => return self.unclosed(lexeme, input),
                    },
                }
            }
            if !self.is_skipped(lexeme.kind) {
                return Lexeme { start: first.start, ..lexeme };
            }
            at = lexeme.end;
        }
    }

    #[cold]
    fn fallback(&self) -> Option<TokenKind> {
        let is_here = |effect| matches!(effect, Effect::Fallback(mode) if mode == self.current);
        self.effects.iter().find(|&&(_, effect)| is_here(effect)).map(|&(kind, _)| TokenKind(kind))
    }

    #[inline]
    fn push(&mut self, mode: u32, opener: Lexeme, must_close: bool) {
        self.pushes.push(Push { left: self.current, opener, must_close });
        self.current = mode;
    }

    #[inline]
    fn pop(&mut self) {
        if let Some(push) = self.pushes.pop() {
            self.current = push.left;
        }
    }

    /// Closes all modes. The parser cannot see that skipped text such as a comment is still open,
    /// so in that case it gets an invalid token instead of `end`.
    fn end_of_input(&mut self, end: Lexeme, input: Input<'_>, last_end: usize) -> Lexeme {
        for Push { opener, must_close, .. } in core::mem::take(&mut self.pushes) {
            if must_close && self.is_skipped(opener.kind) && opener.start >= last_end {
                return self.unclosed(opener, input);
            }
        }
        end
    }

    /// The invalid token for a construct that is never closed. It covers the rest of the input.
    fn unclosed(&mut self, opener: Lexeme, input: Input<'_>) -> Lexeme {
        self.never_closed = Some(opener.kind);
        Lexeme { kind: TokenKind::INVALID, start: opener.start, end: input.bytes().len() }
    }

    pub(super) fn has_effect(&self, kind: TokenKind) -> bool {
        !self.effect_range(kind).is_empty()
    }

    pub(super) fn is_skip_with_effect(&self, kind: TokenKind) -> bool {
        self.has_effect(kind) && self.is_skipped(kind)
    }

    pub(super) fn effects(&self, kind: TokenKind) -> impl Iterator<Item = Effect> {
        self.effects[self.effect_range(kind)].iter().map(|&(_, effect)| effect)
    }

    #[inline]
    fn effect_range(&self, kind: TokenKind) -> Range<usize> {
        let first = self.effects.partition_point(|&(listed, _)| listed < kind.0);
        let own = self.effects[first..].iter().take_while(|&&(listed, _)| listed == kind.0);
        first..first + own.count()
    }

    #[inline]
    fn is_skipped(&self, kind: TokenKind) -> bool {
        kind.0 >= self.first_skipped && kind != TokenKind::INVALID
    }
}
