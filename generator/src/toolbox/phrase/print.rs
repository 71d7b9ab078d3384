//! Writes a grammar with longer left sides so that it can be read back.

use super::rules::{Rules, SymbolId};
use indexmap::IndexMap;
use naur_frontend::notation::automaton::fields::is_empty_word;
use naur_frontend::notation::automaton::print::quote;
use naur_frontend::notation::textbook::capital_at;

impl Rules {
    /// The right sides of each left side, with the start symbol's first.
    fn grouped(&self) -> IndexMap<&[SymbolId], Vec<&[SymbolId]>> {
        let mut groups = IndexMap::from([(&self.start[..], Vec::new())]);
        for production in &self.productions {
            let rights = groups.entry(&production.left[..]).or_default();
            if !rights.contains(&&production.right[..]) {
                rights.push(&production.right[..]);
            }
        }
        // This is how a grammar says that its start derives nothing.
        if groups[0].is_empty() {
            groups[0].push(&self.start);
        }
        groups
    }

    pub(super) fn lines(&self) -> Vec<String> {
        // Without spaces, only a left side such as `aB` tells a reader that it is not one name.
        let is_letter =
            |symbol| self.written(symbol).parse().is_ok_and(|it: char| it.is_ascii_alphanumeric());
        let is_telling = |left: &[SymbolId]| {
            matches!(left, [_, second] if !self.is_terminal(*second))
                && self.spell(left).chars().all(char::is_alphabetic)
        };
        let is_tight = self.symbols().all(is_letter)
            && self.productions.iter().any(|production| is_telling(&production.left));
        let side = |form: &[SymbolId]| {
            let symbols: Vec<_> = form.iter().map(|&symbol| self.written(symbol)).collect();
            let text = symbols.join(if is_tight { "" } else { " " });
            match form {
                [] => "ε".to_owned(),
                _ if is_empty_word(&text) => symbols.iter().map(|it| quote(it)).collect(),
                _ => text,
            }
        };
        let start = side(&self.start);
        let header =
            (start != "S" && self.nonterminal("S").is_some()).then(|| format!("start: {start}"));
        let rules = self.grouped().into_iter().map(|(left, rights)| {
            format!(
                "{} -> {}",
                side(left),
                rights.into_iter().map(side).collect::<Vec<_>>().join(" | ")
            )
        });
        header.into_iter().chain(rules).collect()
    }

    fn written(&self, symbol: SymbolId) -> String {
        let text = self.text(symbol);
        if self.is_terminal(symbol) {
            let is_plain = |it: char| it.is_ascii_lowercase() || it.is_ascii_digit();
            if text.parse().is_ok_and(is_plain) { text.to_owned() } else { quote(text) }
        } else if text.starts_with('<') || capital_at(text) == text.len() && !text.contains('{') {
            text.to_owned()
        } else {
            format!("<{text}>")
        }
    }
}
