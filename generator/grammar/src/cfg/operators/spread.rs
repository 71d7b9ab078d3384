//! Gives an alternative such as `e op e` one production for each level that `op` can have.
//!
//! The operator's rule is divided into *copies*, one for each level. With `%left "+" "-";` and
//! `%left "*";`:
//!
//! ```text
//! before:  e ::= e op e                op  ::= "+" | "-" | "*"
//! after:   e ::= e op₁ e | e op₂ e     op₁ ::= "+" | "-"         op₂ ::= "*"
//! ```
//!
//! A copy has the role of its original, so trees and actions cannot tell them apart. Every other
//! use of `op` is spread too, or the parser would have to choose between `op` and a copy before it
//! has seen what follows.

use super::MAX_SPREAD;
use super::survey::{Offer, Part, Survey, decisive};
use crate::cfg::origin::Lowered;
use crate::cfg::{Production, ProductionId, RuleId, Symbol};
use crate::diagnostic::Diagnostic;
use crate::support::id_set::IdSet;
use indexmap::IndexMap;
use std::collections::HashMap;
use std::ops::Range;

/// A symbol that can take the place of another, and what its words offer.
type Choice = (Symbol, Option<Offer>);
/// The same for the symbols of a production.
type Body = (Vec<Symbol>, Option<Offer>);

pub(super) fn spread(lowered: &mut Lowered, survey: &Survey, stated: &IdSet<ProductionId>) {
    let rules = lowered.cfg.rules.ids();
    let mut spreader = Spreader { lowered, survey, stated, choices: HashMap::new() };
    let mut operators = IndexMap::new();
    for (id, production) in spreader.lowered.cfg.listed() {
        if !stated.contains(id)
            && let Some(operator) = spreader.operator(production)
        {
            operators.insert(id, operator);
        }
    }
    for (&id, operator) in &operators {
        spreader.divide_all(id, operator.clone());
    }
    for rule in rules {
        spreader.spread_rule(rule, &operators);
    }
}

struct Spreader<'a> {
    lowered: &'a mut Lowered,
    survey: &'a Survey,
    stated: &'a IdSet<ProductionId>,
    /// For each rule within an operator, its copies, or itself if it needs none.
    choices: HashMap<RuleId, Vec<Choice>>,
}

impl Spreader<'_> {
    /// The positions of the symbols that decide a production's precedence, unless its last token
    /// does so already.
    fn operator(&self, production: &Production) -> Option<Range<usize>> {
        let before = self.survey.before_right_operand(production)?;
        let last_token = before.iter().rev().find_map(|symbol| symbol.terminal());
        let offer = last_token.and_then(|token| self.survey.offer(token, &self.lowered.cfg));
        if let Some(operator) = self.survey.infix(production) {
            let has_phrase = operator.iter().any(|symbol| symbol.rule().is_some());
            let is_open = offer.is_none_or(|offer| offer.is_prefix && has_phrase);
            return is_open.then_some(1..before.len());
        }
        // In `"(" type ")" e`, the tokens of `type` are no operators.
        let is_boundary =
            |&symbol: &Symbol| symbol.terminal().is_some() || self.survey.is_operand(symbol);
        let start = before.iter().rposition(is_boundary).map_or(0, |at| at + 1);
        offer.is_none().then_some(start..before.len())
    }

    /// Divides the rules at these positions of a production.
    fn divide_all(&mut self, id: ProductionId, positions: Range<usize>) {
        for at in positions {
            let symbol = self.lowered.cfg.productions[id].symbols[at];
            if let Part::Phrase(rule) = self.survey.part(symbol, self.lowered)
                && !self.choices.contains_key(&rule)
            {
                let choices = self.divide(rule);
                self.choices.insert(rule, choices);
            }
        }
    }

    fn divide(&mut self, rule: RuleId) -> Vec<Choice> {
        let mut by_offer: IndexMap<Option<Offer>, Vec<_>> = IndexMap::new();
        for id in self.lowered.cfg.rules[rule].productions.clone() {
            let all = 0..self.lowered.cfg.productions[id].symbols.len();
            self.divide_all(id, all.clone());
            let is_stated = self.stated.contains(id);
            if !is_stated {
                self.lowered.cfg.operator_parts.insert(id);
            }
            let own = self.lowered.cfg.productions[id].precedence;
            let own = own.map(|precedence| Offer { precedence, is_prefix: false });
            for (symbols, offer) in self.bodies(id, all) {
                let offer = if is_stated { own } else { offer };
                by_offer.entry(offer).or_default().push((id, symbols));
            }
        }
        if by_offer.len() < 2 {
            return vec![(Symbol::Rule(rule), by_offer.into_keys().next().flatten())];
        }
        let mut copies = Vec::new();
        for (offer, bodies) in by_offer {
            let copy = self.lowered.add_copy(rule);
            for (id, symbols) in bodies {
                let original = &self.lowered.cfg.productions[id];
                self.add_like(id, Production { rule: copy, symbols, ..*original });
            }
            copies.push((Symbol::Rule(copy), offer));
        }
        copies
    }

    /// Each way to put copies in place of a production's rules, with what the symbols at the
    /// positions of `operator` then offer.
    fn bodies(&mut self, id: ProductionId, operator: Range<usize>) -> Vec<Body> {
        let Production { symbols, span, .. } = self.lowered.cfg.productions[id].clone();
        let mut bodies: Vec<Body> = vec![(Vec::new(), None)];
        for (at, &symbol) in symbols.iter().enumerate() {
            let choices = self.choices_for(symbol);
            if bodies.len() * choices.len() > MAX_SPREAD {
                if !operator.is_empty() {
                    let message = format!(
                        "precedence does not reach this operator, whose parts combine their \
                         levels in more than {MAX_SPREAD} ways"
                    );
                    let help = "give each level of operators an alternative of its own";
                    self.lowered.warnings.push(Diagnostic::warning(span, message).help(help));
                }
                return vec![(symbols, None)];
            }
            let mut longer = Vec::new();
            for (body, earlier) in bodies {
                for &(choice, offer) in &choices {
                    let offer = offer.filter(|_| operator.contains(&at));
                    longer.push(([&body[..], &[choice]].concat(), decisive(earlier, offer)));
                }
            }
            bodies = longer;
        }
        bodies
    }

    fn choices_for(&self, symbol: Symbol) -> Vec<Choice> {
        match self.survey.part(symbol, self.lowered) {
            Part::Word(word) => vec![(symbol, self.survey.offer(word, &self.lowered.cfg))],
            Part::Phrase(rule) if self.choices.contains_key(&rule) => self.choices[&rule].clone(),
            Part::Phrase(_) | Part::Other => vec![(symbol, None)],
        }
    }

    fn spread_rule(&mut self, rule: RuleId, operators: &IndexMap<ProductionId, Range<usize>>) {
        // The role of a repetition names its productions, so those must stay.
        if self.lowered.roles[rule].is_repetition() {
            return;
        }
        let mut spread = Vec::new();
        let mut has_copies = false;
        for id in self.lowered.cfg.rules[rule].productions.clone() {
            for (symbols, offer) in self.bodies(id, operators.get(&id).cloned().unwrap_or(0..0)) {
                let original = &self.lowered.cfg.productions[id];
                let precedence = offer.map(|offer| offer.precedence).or(original.precedence);
                has_copies |= symbols != original.symbols;
                self.lowered.extends_precedence |= precedence != original.precedence;
                spread.push((id, Production { symbols, precedence, ..*original }));
            }
        }
        if !has_copies {
            for (id, production) in spread {
                self.lowered.cfg.productions[id] = production;
            }
            return;
        }
        // Of several trees the one with the earliest production is chosen, so all are added anew.
        self.lowered.cfg.rules[rule].productions.clear();
        for (id, production) in spread {
            self.add_like(id, production);
        }
    }

    fn add_like(&mut self, original: ProductionId, production: Production) {
        let id = self.lowered.add_like(original, production);
        self.lowered.guards.set(id, self.lowered.guards.of(original).to_vec());
    }
}
