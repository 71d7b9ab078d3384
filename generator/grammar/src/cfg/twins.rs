//! Finds the other terminals that a literal's text may be read as.
//!
//! The lexer gives one kind of token for a text. If a grammar has both `"end"` and `"end"i`, the
//! kind of `end` is the exact literal's. So wherever a rule has `"end"i`, the parser must take that
//! kind as well. Likewise a literal stands for each token that has its text in some mode.

use crate::grammar::dependencies::Dependencies;
use crate::grammar::{Expr, ExprKind, Grammar, Symbol, Token, TokenBody, TokenId};
use crate::regular::char_set::CharSet;
use crate::source::Span;
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub(super) struct Twins<'a> {
    /// The exact literals that rules use, by what they would match in any case.
    exact: HashMap<Vec<CharSet>, Vec<&'a Expr>>,
    /// The bodies of the tokens that no rule names, and that are exact literals, by the same key.
    reserved: HashMap<Vec<CharSet>, Vec<&'a Expr>>,
    /// The tokens that are literals, by what they match, if the lexer has modes.
    in_modes: HashMap<Vec<CharSet>, Vec<TokenId>>,
}

impl<'a> Twins<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let mut uses = Vec::new();
        for rule in Dependencies::new(grammar).outside_tokens(grammar).iter() {
            for item in grammar.rules[rule].items() {
                item.walk(&mut |expr| uses.push(expr));
            }
        }
        let has_lexer = !grammar.is_exact();
        let mut twins = Self::default();
        for expr in uses.into_iter().filter(|_| has_lexer) {
            if let Some((text, false)) = literal(expr, grammar) {
                let known = twins.exact.entry(CharSet::of_each(text, true)).or_default();
                let is_same = |other: &&Expr| {
                    other.symbol() == expr.symbol() && other.exact_text() == expr.exact_text()
                };
                if !known.iter().any(is_same) {
                    known.push(expr);
                }
            }
        }
        for body in grammar.tokens.iter().filter(|token| token.is_reserved).filter_map(Token::expr)
        {
            if let ExprKind::Literal { text, any_case: false } = &body.kind {
                twins.reserved.entry(CharSet::of_each(text, true)).or_default().push(body);
            }
        }
        for token in grammar.tokens.ids().filter(|_| grammar.modes.len() > 1) {
            if let Some((text, any_case)) =
                literal(&Expr::reference(Symbol::Token(token), Span::TOP), grammar)
            {
                twins.in_modes.entry(CharSet::of_each(text, any_case)).or_default().push(token);
            }
        }
        twins
    }

    /// The tokens that a literal in a rule stands for.
    pub(super) fn tokens(&self, expr: &Expr) -> &[TokenId] {
        let ExprKind::Literal { text, any_case } = &expr.kind else { return &[] };
        self.in_modes.get(&CharSet::of_each(text, *any_case)).map_or(&[], Vec::as_slice)
    }

    /// Whether the rules also have every spelling of a literal, as `"e"` and `"E"` beside `"e"i`.
    /// The lexer then has no text left for it.
    pub(super) fn cover(&self, expr: &Expr) -> bool {
        let ExprKind::Literal { text, any_case: true } = &expr.kind else { return false };
        let places = CharSet::of_each(text, true);
        let size =
            |place: &CharSet| place.ranges().iter().flat_map(|&(low, high)| low..=high).count();
        let spellings = places.iter().map(size).fold(1, usize::saturating_mul);
        let twins = self.exact.get(&places).into_iter().flatten();
        let texts: HashSet<_> = twins.filter_map(|twin| twin.exact_text()).collect();
        spellings > 1 && texts.len() == spellings
    }

    /// What must be taken wherever `expr` is. Two tokens that both have names stay apart, as their
    /// author has told them apart.
    pub(super) fn of(&self, expr: &Expr, grammar: &Grammar) -> Vec<&'a Expr> {
        let Some((text, true)) = literal(expr, grammar) else { return Vec::new() };
        let places = CharSet::of_each(text, true);
        let is_named = |expr: &Expr| expr.symbol().is_some();
        let reserved = self.reserved.get(&places).filter(|_| !is_named(expr));
        let twins = self.exact.get(&places).into_iter().chain(reserved).flatten().copied();
        twins.filter(|twin| !(is_named(expr) && is_named(twin))).collect()
    }
}

/// The text of a literal, or of a token that is one, and whether it matches in any case.
fn literal<'a>(expr: &'a Expr, grammar: &'a Grammar) -> Option<(&'a str, bool)> {
    let body = match expr.symbol() {
        Some(Symbol::Token(token)) => match &grammar.tokens[token].body {
            TokenBody::Defined(body) => body,
            _ => return None,
        },
        _ => expr,
    };
    match &body.kind {
        ExprKind::Literal { text, any_case } if !text.is_empty() => Some((text, *any_case)),
        _ => None,
    }
}
