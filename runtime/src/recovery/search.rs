//! Finding the edit for one error.
//!
//! First, every edit of a single token is tried: an insertion, a deletion or a replacement, at the
//! error or shortly before it. The edit after which the parser gets furthest wins (Burke and
//! Fisher, "A practical method for LR and LL syntactic error diagnosis and recovery", 1987). In the
//! JSON text `[1 2]`, inserting `,` before the `2` lets the parser reach the end.
//!
//! Text that is being typed mostly lacks several tokens at once. So unless that edit is an
//! insertion, the parser tries to *complete* the text. It computes a continuation, which is a list
//! of tokens that close the open constructs one after another, and inserts a prefix of it at the
//! error. That wins if the parser gets as far. In `{ f( }`, it inserts `) ;`, although replacing
//! the `(` with `;` would do.
//!
//! If neither helps, the parser *resynchronises*. It skips input up to a token
//! that fits after some prefix of the continuation, and inserts that prefix (Röhrich, "Methods for
//! the automatic construction of error correcting parsers", 1980). In `[1, ? ? ? 2, 3]`, it skips
//! `? ? ?`, and the `2` fits after the empty prefix. If no token fits, it skips them all and
//! inserts the whole continuation.
//!
//! A long skip hides the errors in it, and is often due to closing brackets too many: in
//! `[1]]], 2, 3]` the list is closed before the error, so nothing fits any more. The parser then
//! *backs up*, and skips a shorter stretch that begins before the error, here `]]]`. If the
//! error is at brackets that close nothing, and the token after them fits, it skips only those.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::continuation::Continuation;
use super::relex::Relexer;
use super::trial::{Parses, Trials};
use crate::glr::Recognizer;
use crate::lexer::Lexeme;
use crate::tables::{LrTables, TokenKind};

/// How many tokens must parse after an edit for it to count.
const MIN_PROGRESS: usize = 3;
/// A skip of this many tokens hides too little to back up for.
const SHORT_SKIP: usize = 4;

/// How hard to look for an edit.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// How many tokens before the error an edit may be.
    pub(super) lag: usize,
    /// Over how many tokens after the error edits are compared.
    horizon: usize,
    /// Whether to look for a completion even if an edit of one token will do, which takes long.
    prefers_completion: bool,
}

pub(super) const CAREFUL: Effort = Effort { lag: 32, horizon: 2000, prefers_completion: true };
pub(super) const HASTY: Effort = Effort { lag: 0, horizon: 8, prefers_completion: false };

/// Replaces the `skipped` tokens from the index `at` on with the `inserted` ones.
pub(super) struct Edit {
    pub(super) at: usize,
    pub(super) skipped: usize,
    pub(super) inserted: Vec<TokenKind>,
}

/// The token that a parser refuses.
#[derive(Clone, Copy)]
pub(super) struct Fault {
    pub(super) at: usize,
    /// How many tokens from there on are closing brackets that close nothing.
    pub(super) stray: usize,
}

/// The tokens that a parser has yet to read.
#[derive(Clone, Copy)]
pub(super) struct Rest<'r, 'a> {
    /// They end with the end of the input.
    pub(super) lexemes: &'r [Lexeme],
    /// The end of the token before them.
    pub(super) last_end: usize,
    /// Whether the text is cut off there, so that any parse which gets to the end succeeds.
    pub(super) is_open: bool,
    /// Present if they are only guesses.
    pub(super) relexer: Option<&'r Relexer<'a>>,
}

/// The best edit for a parser that stands before `rest` and will refuse a token of it.
pub(super) fn find_edit(
    tables: &LrTables<'_>,
    parser: &Recognizer<'_>,
    rest: Rest<'_, '_>,
    Fault { at: error, stray }: Fault,
    Effort { horizon, prefers_completion, .. }: Effort,
) -> Option<Edit> {
    let input = rest.lexemes;
    let (base, parses) = parser.some_parses();
    let search = Search { trials: Trials { tables, base: &base }, rest, error, horizon };
    let mut parses_before = vec![parses];
    for (at, lexeme) in input[..error].iter().enumerate() {
        parses_before.push(search.trials.after(&parses_before[at], lexeme.kind));
    }
    let single = match search.edit_one_token(&parses_before) {
        Some((edit, _)) if edit.skipped == 0 || !prefers_completion => return Some(edit),
        other => other,
    };
    let parses = parses_before.pop()?;
    let Some(continuation) = Continuation::new(&search.trials, parses.clone()) else {
        return single.map(|(edit, _)| edit);
    };
    if let Some((edit, reached)) = single {
        // A token that fits nowhere is more likely stray than the start of something new.
        let may_join = edit.at < error;
        return Some(search.complete(&continuation, reached, may_join).unwrap_or(edit));
    }
    // A completion keeps the token at the error, which then counts towards its progress.
    let least = search.least_reach();
    let completion = search.complete(&continuation, least, true);
    let completion =
        completion.or_else(|| search.complete(&continuation, (least - 1).max(error + 1), false));
    if completion.is_some() {
        return completion;
    }
    let edit = search.resynchronise(continuation)?;
    // Another error may follow too closely for any edit to make progress.
    if (1..edit.skipped).contains(&stray)
        && search.progress(parses, error + stray..error + stray + 1) > 0
    {
        return Some(Edit { at: error, skipped: stray, inserted: Vec::new() });
    }
    Some(search.back_up(&parses_before, edit.skipped).unwrap_or(edit))
}

struct Search<'r, 'a> {
    trials: Trials<'r>,
    rest: Rest<'r, 'a>,
    error: usize,
    horizon: usize,
}

impl Search<'_, '_> {
    /// How many of these tokens the parses get through.
    fn progress(&self, parses: Parses, tokens: Range<usize>) -> usize {
        let Rest { lexemes, last_end, is_open, relexer } = self.rest;
        if is_open && tokens.end == lexemes.len() && !parses.is_empty() {
            let before_end = tokens.start..tokens.end - 1;
            let passed = self.progress(parses, before_end.clone());
            return if passed == before_end.len() { tokens.len() } else { passed };
        }
        let Some(relexer) = relexer else { return self.trials.progress(parses, &lexemes[tokens]) };
        let at = lexemes[..tokens.start].last().map_or(last_end, |last| last.end);
        relexer.progress(&self.trials, parses, at, &lexemes[tokens])
    }

    /// The *reach* of an edit is the index of the first token that it does not get past. This is
    /// the least that counts.
    fn least_reach(&self) -> usize {
        self.rest.lexemes.len().min(self.error + 1 + MIN_PROGRESS)
    }

    /// The best edit of one token, and its reach.
    ///
    /// `parses_before` has the parses before each token, up to the error. Of equally good edits,
    /// the one nearest the error wins, and then an insertion over a deletion over a replacement.
    fn edit_one_token(&self, parses_before: &[Parses]) -> Option<(Edit, usize)> {
        let Self { ref trials, rest: Rest { lexemes: input, .. }, error, horizon } = *self;
        let goal = input.len().min(error + horizon);
        let mut furthest = self.least_reach() - 1;
        let mut best = None;
        for at in (0..=error).rev() {
            let insertions = trials.tables.token_kinds().map(|kind| (0, Some(kind)));
            let deletion = (1, None);
            let replacements = trials.tables.token_kinds().map(|kind| (1, Some(kind)));
            for (skipped, inserted) in insertions.chain([deletion]).chain(replacements) {
                let resume = at + skipped;
                if resume == input.len() {
                    // The end of the input cannot be skipped.
                    continue;
                }
                let parses = match inserted {
                    Some(kind) => trials.after(&parses_before[at], kind),
                    None => parses_before[at].clone(),
                };
                let reached = resume + self.progress(parses, resume..goal);
                if reached > furthest {
                    furthest = reached;
                    best =
                        Some((Edit { at, skipped, inserted: Vec::from_iter(inserted) }, reached));
                }
                if furthest == goal {
                    return best;
                }
            }
        }
        best
    }

    /// The insertion of a prefix of the continuation that reaches furthest, and at least `needed`.
    /// With `may_join`, any one token may follow the prefix, as the `,` does for `[a. 1]`.
    fn complete(
        &self,
        continuation: &Continuation,
        mut needed: usize,
        may_join: bool,
    ) -> Option<Edit> {
        let Self { ref trials, rest: Rest { lexemes: input, .. }, error, horizon } = *self;
        let goal = input.len().min(error + horizon);
        let prefixes = continuation.prefixes(trials);
        let joiners = trials.tables.token_kinds().filter(|_| may_join).map(Some);
        let mut best = None;
        for joiner in [None].into_iter().chain(joiners) {
            for (len, parses) in (1..).zip(&prefixes) {
                if needed > goal {
                    return best;
                }
                let parses = match joiner {
                    Some(kind) => trials.after(parses, kind),
                    None => parses.clone(),
                };
                let reached = error + self.progress(parses, error..goal);
                if reached >= needed {
                    needed = reached + 1;
                    let inserted = continuation.tokens[..len].iter().copied().chain(joiner);
                    best = Some(Edit { at: error, skipped: 0, inserted: inserted.collect() });
                }
            }
        }
        best
    }

    /// A skip of fewer than `limit` tokens that begins before the error. It ends as early as it can,
    /// and of those that end there, the one after which the parser gets furthest wins.
    fn back_up(&self, parses_before: &[Parses], limit: usize) -> Option<Edit> {
        let Self { rest: Rest { lexemes: input, .. }, error, horizon, .. } = *self;
        if limit <= SHORT_SKIP {
            return None;
        }
        (error..error + limit).find_map(|resume| {
            let rest = resume..input.len().min(resume + horizon);
            let starts = parses_before.iter().enumerate().filter(|&(at, _)| resume - at < limit);
            let tried =
                starts.map(|(at, parses)| (self.progress(parses.clone(), rest.clone()), at));
            let (_, at) = tried.max().filter(|&(progress, _)| progress >= MIN_PROGRESS)?;
            Some(Edit { at, skipped: resume - at, inserted: Vec::new() })
        })
    }

    fn resynchronise(&self, continuation: Continuation) -> Option<Edit> {
        let Self { ref trials, rest: Rest { lexemes: input, .. }, error, horizon } = *self;
        let end = input.len() - 1;
        for resume in error..end {
            let rest = resume..input.len().min(resume + horizon);
            let mut needed = MIN_PROGRESS.min(rest.len() - 1).max(1);
            let mut best_len = None;
            for (len, parses) in &continuation.stops {
                let progress = self.progress(parses.clone(), rest.clone());
                if progress >= needed {
                    needed = progress + 1;
                    best_len = Some(*len);
                }
            }
            if let Some(len) = best_len {
                let inserted = continuation.tokens[..len].to_vec();
                return Some(Edit { at: error, skipped: resume - error, inserted });
            }
        }

        // No token fits, so skip them all, and close everything unless the text goes on.
        let inserted =
            if self.rest.is_open { Vec::new() } else { continuation.close_all(trials)? };
        Some(Edit { at: error, skipped: end - error, inserted })
    }
}
