//! Cuts a text into terminals. If there are `"ab"`, `a` and `b`, a text can be cut in several ways.

use super::rules::{Form, Rules, SymbolId};

/// A terminal, or `None` for whitespace, and the offset after it.
type Piece = (Option<SymbolId>, usize);

impl Rules {
    /// The ways to cut a text, longer terminals first. Whitespace that begins no terminal is passed
    /// over, unless `exact` is set.
    pub(super) fn cuttings(&self, text: &str, exact: bool) -> impl Iterator<Item = Form> {
        let pieces = self.pieces(text, exact);
        let mut word = Form::new();
        // Each piece comes with the length of the word that it goes on from.
        let mut pending = vec![(0, (None, 0))];
        std::iter::from_fn(move || {
            loop {
                let (length, (symbol, end)) = pending.pop()?;
                word.truncate(length);
                word.extend(symbol);
                let Some(next) = pieces.get(end) else { return Some(word.clone()) };
                pending.extend(next.iter().map(|&piece| (word.len(), piece)));
            }
        })
    }

    /// For each offset, the pieces that begin there and after which the rest can be cut too.
    fn pieces(&self, text: &str, exact: bool) -> Vec<Vec<Piece>> {
        let mut terminals: Vec<_> = self.symbols().filter(|&it| self.is_terminal(it)).collect();
        terminals.sort_by_key(|&terminal| self.text(terminal).len());
        let mut pieces: Vec<Vec<Piece>> = vec![Vec::new(); text.len()];
        for (start, first) in text.char_indices().rev() {
            let fitting = terminals.iter().filter(|&&it| text[start..].starts_with(self.text(it)));
            let mut here: Vec<_> =
                fitting.map(|&it| (Some(it), start + self.text(it).len())).collect();
            if here.is_empty() && !exact && " \t\r\n".contains(first) {
                here.push((None, start + 1));
            }
            here.retain(|&(_, end)| pieces.get(end).is_none_or(|next| !next.is_empty()));
            pieces[start] = here;
        }
        pieces
    }
}
