//! Finds where a word must do without its gaps, if the parser steers the lexer.
//!
//! Between the tokens of a word stands a space. But a contextual token may take that space for its
//! own, and a test at the end of a token may fail on it: `NAME &"("` needs `f(`, and not `f (`.

use crate::parser::Parser;
use naur_runtime::TokenKind;
use naur_runtime::v1::{Failure, Gap, Mark, Production, Sink};

/// The most sets of gaps that are left out in turn.
const MAX_TRIES: usize = 256;

/// The first spelling that the parser reads as that many tokens, if any. `gaps` are the offsets of
/// the spaces that may go.
pub(super) fn respaced(
    word: &str,
    gaps: &[usize],
    tokens: usize,
    parser: &Parser,
) -> Option<String> {
    let mut pending = vec![Vec::new()];
    for _ in 0..MAX_TRIES {
        let dropped: Vec<usize> = pending.pop()?;
        let kept = word.char_indices().filter(|(at, _)| !dropped.contains(at));
        let text: String = kept.map(|(_, character)| character).collect();
        let mut counter = Counter(0);
        let reach = match parser.run(&text, &mut counter) {
            // Without a gap, two tokens may have become one.
            Ok(()) if dropped.is_empty() || counter.0 >= tokens => return Some(text),
            Ok(()) => continue,
            Err(_) => parser.validate(&text).err()?.span().range().end + dropped.len(),
        };
        // A gap beyond the one after the error cannot be its cause. The nearest is tried first.
        let later = gaps.iter().filter(|&&gap| dropped.last().is_none_or(|&last| gap > last));
        let near = gaps.iter().find(|&&gap| gap >= reach).unwrap_or(&reach);
        for &gap in later.filter(|&gap| gap <= near) {
            pending.push([&dropped[..], &[gap]].concat());
        }
    }
    None
}

/// Counts tokens.
struct Counter(usize);

impl Sink for Counter {
    fn mark(&self, _: usize) -> Mark {
        0
    }

    fn token(&mut self, _: TokenKind, _: usize, _: usize) {
        self.0 += 1;
    }

    fn reduce(&mut self, _: Production, _: Mark, _: Gap) -> Result<(), Failure> {
        Ok(())
    }
}
