//! Cuts a text into terminals. If there are `"ab"`, `a` and `b`, a text can be cut in several ways.

use super::rules::{Form, Rules};

/// The most ways that are listed, because each is searched for on its own.
const MAX_WORDS: usize = 16;
/// The most terminals that are tried for each byte of the text.
const STEPS_PER_BYTE: usize = 1_000;

impl Rules {
    /// The ways to cut a text, longer terminals first, and whether those are all of them.
    /// Whitespace that begins no terminal is passed over, unless `exact` is set.
    pub(super) fn cuttings(&self, text: &str, exact: bool) -> (Vec<Form>, bool) {
        let mut terminals: Vec<_> = self.symbols().filter(|&it| self.is_terminal(it)).collect();
        terminals.sort_by_key(|&terminal| self.text(terminal).len());
        let mut words = Vec::new();
        let mut word = Form::new();
        // Each has the length of the word to go on from, a symbol to add, and the text after that.
        let mut pending = vec![(0, None, text)];
        for _ in 0..STEPS_PER_BYTE * (text.len() + 2) {
            let Some((length, symbol, rest)) = pending.pop() else { return (words, true) };
            word.truncate(length);
            word.extend(symbol);
            let height = pending.len();
            for &terminal in &terminals {
                if let Some(after) = rest.strip_prefix(self.text(terminal)) {
                    pending.push((word.len(), Some(terminal), after));
                }
            }
            if rest.is_empty() && words.len() == MAX_WORDS {
                break;
            } else if rest.is_empty() {
                words.push(word.clone());
            } else if let Some(after) = rest.strip_prefix([' ', '\t', '\r', '\n'])
                && pending.len() == height
                && !exact
            {
                pending.push((word.len(), None, after));
            }
        }
        (words, false)
    }
}
