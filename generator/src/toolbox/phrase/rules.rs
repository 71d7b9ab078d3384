//! The symbols and productions of a grammar of type 0 or 1.

use indexmap::IndexSet;
use naur_compiler::define_id;
use naur_compiler::source::Span;
use naur_compiler::support::index::Id;

define_id!(SymbolId);

#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub(super) enum Symbol {
    Terminal(String),
    Nonterminal(String),
}

/// A sentential form.
pub(super) type Form = Vec<SymbolId>;

#[derive(Clone, Debug, Default)]
pub(super) struct Rules {
    /// A symbol's position here is its id.
    symbols: IndexSet<Symbol>,
    pub(super) productions: Vec<Production>,
    /// The start symbol, or the first word of a rewriting system.
    pub(super) start: Form,
    /// Whether the author wrote whitespace between symbols.
    pub(super) is_spaced: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Production {
    pub(super) left: Form,
    pub(super) right: Form,
    pub(super) span: Span,
}

impl Rules {
    /// The id of a symbol, which is added if it is new.
    pub(super) fn intern(&mut self, symbol: Symbol) -> SymbolId {
        let (index, _) = self.symbols.insert_full(symbol);
        SymbolId::new(index)
    }

    /// A new nonterminal. It has the wanted name if that is free, and otherwise the first free one of
    /// `A` to `Z`, `A_1` to `Z_9`, and `<N1>` onwards.
    pub(super) fn fresh(&mut self, wanted: &str) -> SymbolId {
        let capitals = "ABCDEFGHIJKLMNOPQRTUVWXYZ".chars();
        let indexed =
            (1..10).flat_map(|index| capitals.clone().map(move |it| format!("{it}_{index}")));
        let numbered = (self.symbols.len()..).map(|number| format!("<N{number}>"));
        let is_name = wanted.starts_with(|first: char| first.is_ascii_alphabetic() || first == '<');
        let wanted = is_name.then(|| wanted.to_owned());
        let names = wanted.into_iter().chain(capitals.clone().map(String::from));
        let is_free = |name: &String| {
            let bare = name.trim_matches(['<', '>']);
            self.nonterminal(bare).or(self.nonterminal(&format!("<{bare}>"))).is_none()
        };
        let name = names.chain(indexed).chain(numbered).find(is_free).unwrap_or_default();
        self.intern(Symbol::Nonterminal(name))
    }

    pub(super) fn nonterminal(&self, name: &str) -> Option<SymbolId> {
        self.symbols.get_index_of(&Symbol::Nonterminal(name.to_owned())).map(SymbolId::new)
    }

    pub(super) fn symbols(&self) -> impl Iterator<Item = SymbolId> {
        (0..self.symbols.len()).map(SymbolId::new)
    }

    pub(super) fn is_terminal(&self, symbol: SymbolId) -> bool {
        matches!(self.symbols[symbol.index()], Symbol::Terminal(_))
    }

    pub(super) fn text(&self, symbol: SymbolId) -> &str {
        let (Symbol::Terminal(text) | Symbol::Nonterminal(text)) = &self.symbols[symbol.index()];
        text
    }

    pub(super) fn spell(&self, form: &[SymbolId]) -> String {
        let has_words =
            self.is_spaced && form.iter().any(|&symbol| self.text(symbol).chars().count() > 1);
        let separator = if has_words { " " } else { "" };
        form.iter().map(|&symbol| self.text(symbol)).collect::<Vec<_>>().join(separator)
    }

    pub(super) fn show(&self, form: &[SymbolId]) -> String {
        if form.is_empty() { "ε".to_owned() } else { self.spell(form) }
    }

    pub(super) fn show_production(&self, production: &Production) -> String {
        format!("{} -> {}", self.show(&production.left), self.show(&production.right))
    }

    /// The first production that keeps the grammar from being monotone.
    pub(super) fn shrinking(&self) -> Option<&Production> {
        let start_recurs = match self.start[..] {
            [start] if !self.is_terminal(start) => {
                self.productions.iter().any(|it| it.right.contains(&start))
            }
            _ => true,
        };
        self.productions.iter().find(|Production { left, right, .. }| {
            right.len() < left.len() && (start_recurs || *left != self.start)
        })
    }
}
