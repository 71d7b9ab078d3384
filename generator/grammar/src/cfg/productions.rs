//! A context-free grammar as plain productions.

pub use crate::grammar::RuleId;

use crate::define_id;
use crate::grammar::Associativity;
use crate::source::Span;
use crate::support::id_set::IdSet;
use crate::support::index::IdVec;
use crate::syntax::LrType;
use naur_runtime::TokenKind;
use naur_runtime::v2::Order;
use std::collections::BTreeMap;

define_id!(TerminalId);

define_id!(ProductionId);

impl TerminalId {
    /// The end of the input.
    pub const END: Self = Self(0);

    pub fn of_kind(kind: TokenKind) -> Self {
        Self(kind.0)
    }

    pub fn kind(self) -> TokenKind {
        TokenKind(self.0)
    }
}

#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub enum Symbol {
    Terminal(TerminalId),
    Rule(RuleId),
}

impl Symbol {
    pub fn rule(self) -> Option<RuleId> {
        match self {
            Self::Rule(rule) => Some(rule),
            Self::Terminal(_) => None,
        }
    }

    pub fn terminal(self) -> Option<TerminalId> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            Self::Rule(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub struct Precedence {
    /// Higher binds tighter.
    pub level: u32,
    pub(crate) associativity: Associativity,
}

/// What precedence says when the parser could reduce by a production or shift a token.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Binding {
    Shift,
    Reduce,
    Neither,
}

impl Precedence {
    /// yacc's rule, for a production of this precedence before a token of the other.
    pub fn against(self, token: Self) -> Option<Binding> {
        Some(match (self.level.cmp(&token.level), token.associativity) {
            (std::cmp::Ordering::Less, _) => Binding::Shift,
            (std::cmp::Ordering::Greater, _) | (_, Associativity::Left) => Binding::Reduce,
            (_, Associativity::Right) => Binding::Shift,
            (_, Associativity::None) => Binding::Neither,
            (_, Associativity::Unstated) => return None,
        })
    }
}

#[derive(Clone, Debug)]
pub struct Terminal {
    /// As messages show it: `NUMBER`, `"+"`.
    pub name: String,
    pub precedence: Option<Precedence>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// For a helper rule, the expression it stands for: `item*`.
    pub name: String,
    pub productions: Vec<ProductionId>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub rule: RuleId,
    pub symbols: Vec<Symbol>,
    pub precedence: Option<Precedence>,
    pub span: Span,
}

/// A context-free grammar. A production counts only while its rule lists it, so that dropping one
/// leaves every index as it was.
#[derive(Clone, Debug, Default)]
pub struct Cfg {
    pub terminals: IdVec<TerminalId, Terminal>,
    pub rules: IdVec<RuleId, Rule>,
    pub productions: IdVec<ProductionId, Production>,
    pub starts: Vec<RuleId>,
    /// The empty productions that begin an operator, as a missing `"not"` does in
    /// `e "not"? "in" e`. To precedence, reducing by one is shifting the token after it.
    pub omissions: IdSet<ProductionId>,
    /// The productions of operator rules. Precedence never ends one before a token that could make
    /// a longer operator, or `%left "is" "not"` would rule out `"is" "not"` beside `"is"`.
    pub operator_parts: IdSet<ProductionId>,
    /// For each production that conditions have made from another, that one.
    pub sources: BTreeMap<ProductionId, ProductionId>,
    pub lr_type: LrType,
    /// The productions that are lazy, or that have a precedence by their order, and their rules.
    pub orders: BTreeMap<ProductionId, (RuleId, Order)>,
}

impl Cfg {
    pub fn add_rule(&mut self, name: String, span: Span) -> RuleId {
        self.rules.push(Rule { name, productions: Vec::new(), span })
    }

    pub fn add_production(&mut self, production: Production) -> ProductionId {
        let rule = production.rule;
        let id = self.productions.push(production);
        self.rules[rule].productions.push(id);
        id
    }

    /// The grammar with a new start rule for each old one: that rule, then the end of the input.
    pub fn augmented(mut self) -> Self {
        for index in 0..self.starts.len() {
            let start = self.starts[index];
            let span = self.rules[start].span;
            let rule = self.add_rule(format!("{}′", self.rules[start].name), span);
            let symbols = vec![Symbol::Rule(start), Symbol::Terminal(TerminalId::END)];
            self.add_production(Production { rule, symbols, precedence: None, span });
            self.starts[index] = rule;
        }
        self
    }

    /// The productions that count, rule by rule.
    pub fn listed(&self) -> impl Iterator<Item = (ProductionId, &Production)> + Clone {
        let ids = self.rules.iter().flat_map(|rule| &rule.productions);
        ids.map(|&id| (id, &self.productions[id]))
    }

    /// The production that conditions have made a production from, or else the production itself.
    pub fn source(&self, production: ProductionId) -> ProductionId {
        self.sources.get(&production).copied().unwrap_or(production)
    }

    pub fn order(&self, production: ProductionId) -> Order {
        self.orders.get(&self.source(production)).map_or(Order::Plain, |&(_, order)| order)
    }

    pub fn bodies(&self, rule: RuleId) -> impl Iterator<Item = &[Symbol]> + Clone {
        self.rules[rule].productions.iter().map(|&id| self.productions[id].symbols.as_slice())
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal].name,
            Symbol::Rule(rule) => &self.rules[rule].name,
        }
    }

    /// A production for messages, with a dot before the symbol at `dot`, if given.
    pub fn show(&self, production: ProductionId, dot: Option<usize>) -> String {
        let Production { rule, symbols, .. } = &self.productions[production];
        let mut words: Vec<_> = symbols.iter().map(|&symbol| self.name(symbol)).collect();
        match dot {
            Some(dot) => words.insert(dot, "•"),
            None if words.is_empty() => words.push("ε"),
            None => {}
        }
        format!("{} ::= {}", self.rules[*rule].name, words.join(" "))
    }
}
