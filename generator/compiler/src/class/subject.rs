//! The form of a grammar that is classified.

use crate::cfg::{Cfg, Literals, Lowered, Spread, Symbol};
use crate::diagnostic::Errors;
use crate::grammar::Grammar;

/// A grammar with each literal as one terminal, whatever a parser would make of it.
#[derive(Clone, Debug)]
pub struct Subject {
    pub lowered: Lowered,
    pub useful: Cfg,
    /// The form for a top-down parser, if `adjacent` makes that another one.
    top_down: Option<Box<Subject>>,
}

impl Subject {
    pub fn new(grammar: &Grammar) -> Result<Self, Errors> {
        let mut subject = Self::of(Lowered::new(grammar, Literals::Whole)?);
        if !subject.lowered.adjacent.is_empty() {
            let lowered = Lowered::with_spread(grammar, Literals::Whole, Spread::Never)?;
            subject.top_down = Some(Box::new(Self::of(lowered)));
        }
        Ok(subject)
    }

    /// A probe only steers the lexer, and is in no text.
    fn of(lowered: Lowered) -> Self {
        let probes: Vec<_> = lowered.adjacent.iter().map(|it| Symbol::Terminal(it.probe)).collect();
        let mut cfg = lowered.cfg.clone();
        for rule in cfg.rules.iter_mut() {
            let is_real = |symbol: &Symbol| !probes.contains(symbol);
            rule.productions.retain(|&id| cfg.productions[id].symbols.iter().all(is_real));
        }
        Self { useful: cfg.without_useless(), lowered, top_down: None }
    }

    pub fn top_down(&self) -> &Self {
        self.top_down.as_deref().unwrap_or(self)
    }

    /// Whether the language has no words.
    pub fn is_empty(&self) -> bool {
        self.useful.starts.iter().all(|&start| self.useful.rules[start].productions.is_empty())
    }
}
