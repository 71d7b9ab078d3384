//! Writes a sequence of terminals as text for an example.

use crate::cfg::{Lowered, TerminalId};
use crate::regular::Outcome;
use crate::regular::char_set::CharSet;
use naur_runtime::v1::{Lexeme, Scanner};

/// A word as text, and where its tokens lie. A token with no fixed text is written as its name.
pub(super) struct Sample {
    pub(super) text: String,
    lexemes: Vec<Lexeme>,
}

impl Sample {
    pub(super) fn new(lowered: &Lowered, word: &[TerminalId]) -> Self {
        let skips_whitespace = !lowered.is_exact
            || lowered.definitions.iter().any(|definition| definition.outcome == Outcome::Skip);
        let mut text = String::new();
        let mut lexemes = Vec::new();
        for &terminal in word {
            let is_touching = lowered.as_seen(terminal) != terminal;
            if skips_whitespace && !text.is_empty() && !is_touching {
                text.push(' ');
            }
            let start = text.len();
            let spelling = &lowered.spellings[terminal];
            if let Some(literal) = &spelling.literal {
                text.push_str(literal);
            } else if spelling.places.is_empty() {
                text.push_str(&lowered.cfg.terminals[terminal].name);
            } else {
                text.extend(spelling.places.iter().filter_map(readable_member));
            }
            lexemes.push(Lexeme { kind: terminal.kind(), start, end: text.len() });
        }
        Self { text, lexemes }
    }
}

/// A character of the set, printable ASCII if it has any.
fn readable_member(set: &CharSet) -> Option<char> {
    let mut printable = ('0'..='~').chain(' '..'0');
    let lowest = set.ranges().first().map(|&(low, _)| low);
    printable.find(|&character| set.contains(character)).or(lowest)
}

impl Scanner for &Sample {
    fn scan(&mut self, text: &str, at: usize) -> Lexeme {
        let next = self.lexemes.iter().find(|lexeme| lexeme.start >= at);
        next.copied().unwrap_or(Lexeme::new(TerminalId::END.0, text.len(), text.len()))
    }
}
