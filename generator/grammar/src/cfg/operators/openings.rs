//! Makes the beginning of an operator speak for the whole of it. That is all the parser sees when
//! it decides whether the operand before it is finished.

use super::MAX_SPREAD;
use super::survey::{Part, Survey};
use crate::cfg::analysis::{corner, is_nullable};
use crate::cfg::origin::Lowered;
use crate::cfg::sets::TerminalSet;
use crate::cfg::{Cfg, Precedence, Production, RuleId, Symbol, TerminalId};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::support::graph;
use indexmap::{IndexMap, IndexSet};
use std::collections::HashMap;

/// The most words of an operator that are looked at.
const MAX_WORDS: usize = 4;

/// Finds the empty productions that can stand between an operand and its operator.
pub(super) fn mark_omissions(cfg: &mut Cfg, survey: &Survey) {
    let nullable = &survey.first.nullable;
    let mut leading = Vec::new();
    for (_, production) in cfg.listed() {
        if let Some(rest) = survey.after_left_operand(production)
            && !rest.iter().all(|&symbol| is_nullable(symbol, nullable))
        {
            leading.extend(corner(rest, nullable).iter().filter_map(|symbol| symbol.rule()));
        }
    }
    for rule in graph::reachable(&cfg.left_corners(nullable), leading).iter() {
        for &id in &cfg.rules[rule].productions {
            let Production { symbols, precedence, .. } = &cfg.productions[id];
            if symbols.is_empty() && precedence.is_none() && !survey.is_operand(Symbol::Rule(rule))
            {
                cfg.omissions.insert(id);
            }
        }
    }
}

/// An operator, and the precedence that its first word would need.
struct Need {
    words: Vec<TerminalId>,
    precedence: Option<Precedence>,
    /// It is written as yacc would have it, so a declared level has its meaning there.
    is_plain: bool,
    span: Span,
}

/// Gives the first word of an operator the operator's level, or warns that it has another.
pub(super) fn lend_levels(lowered: &mut Lowered, survey: &Survey) {
    for (word, needs) in needs(lowered, survey) {
        let own = lowered.cfg.terminals[word].precedence;
        let is_unmet = |need: &&Need| need.precedence.is_some() && need.precedence != own;
        let Some(unmet) = needs.iter().find(is_unmet) else { continue };
        let is_free = survey
            .offer(word, &lowered.cfg)
            .is_none_or(|offer| offer.is_prefix && !needs.iter().any(|need| need.is_plain));
        if is_free && needs.iter().all(|need| need.precedence == unmet.precedence) {
            lowered.cfg.terminals[word].precedence = unmet.precedence;
            lowered.extends_precedence = true;
        } else if own.is_some() {
            lowered.warnings.push(two_levels(unmet, &lowered.cfg));
        }
    }
}

fn two_levels(need: &Need, cfg: &Cfg) -> Diagnostic {
    let words: Vec<_> = need.words.iter().map(|&word| cfg.terminals[word].name.as_str()).collect();
    let (operator, first) = (words.join(" "), words[0]);
    let message = format!("on its left, `{operator}` binds with the precedence of {first}");
    Diagnostic::warning(need.span, message)
        .note("the parser decides on an operator's first word, and this one has another level")
        .help(format!(
            "make the operator one token, or give {first} and this alternative the same level; \
             `%prec` sets that of an alternative"
        ))
}

/// For each word that can follow an operand, the operators that it begins.
fn needs(lowered: &Lowered, survey: &Survey) -> IndexMap<TerminalId, Vec<Need>> {
    let cfg = &lowered.cfg;
    let mut speller = Speller { lowered, survey, known: HashMap::new() };
    let mut needs: IndexMap<_, Vec<_>> = IndexMap::new();
    for (_, production) in cfg.listed() {
        let Some(rest) = survey.after_left_operand(production) else { continue };
        let length = rest.iter().take_while(|&&symbol| !survey.is_operand(symbol)).count();
        let is_plain = rest[..length].iter().all(|symbol| symbol.terminal().is_some());
        let mut add = |words: Vec<TerminalId>, precedence| {
            let need = Need { words, precedence, is_plain, span: production.span };
            needs.entry(need.words[0]).or_default().push(need);
        };
        for words in speller.sequence(&rest[..length]) {
            let precedence = match words[..] {
                [] => {
                    // With no operator between them, the second operand speaks for itself.
                    let mut beginnings = TerminalSet::default();
                    survey.first.add(&rest[length..], &mut beginnings);
                    for word in beginnings.iter() {
                        add(vec![word], cfg.terminals[word].precedence);
                    }
                    continue;
                }
                [_, _, ..] if survey.infix(production).is_some() => production.precedence,
                // In `e "not"? "between" e "and" e`, the optional word goes with the next.
                [first, second, ..] if is_nullable(rest[0], &survey.first.nullable) => {
                    let is_optional = |rule| survey.first.of_rule[rule].contains(first);
                    let word = if rest[0].rule().is_some_and(is_optional) { second } else { first };
                    cfg.terminals[word].precedence
                }
                [first, ..] => cfg.terminals[first].precedence,
            };
            add(words, precedence);
        }
    }
    needs
}

/// Lists the ways to spell an operator, up to the limits. A spelling ends where its words do.
struct Speller<'a> {
    lowered: &'a Lowered,
    survey: &'a Survey,
    known: HashMap<RuleId, Spellings>,
}

type Spellings = IndexSet<Vec<TerminalId>>;

impl Speller<'_> {
    fn sequence(&mut self, symbols: &[Symbol]) -> Spellings {
        let mut spellings = Spellings::from([Vec::new()]);
        for &symbol in symbols {
            let endings = match self.survey.part(symbol, self.lowered) {
                Part::Word(word) => Spellings::from([vec![word]]),
                Part::Phrase(rule) => self.phrase(rule),
                Part::Other => break,
            };
            let joined = spellings.iter().flat_map(|start| {
                endings.iter().map(|end| start.iter().chain(end).copied().take(MAX_WORDS).collect())
            });
            spellings = joined.take(MAX_SPREAD).collect();
        }
        spellings
    }

    fn phrase(&mut self, rule: RuleId) -> Spellings {
        if !self.known.contains_key(&rule) {
            let bodies = self.lowered.cfg.bodies(rule);
            let spellings = bodies.flat_map(|body| self.sequence(body)).collect();
            self.known.insert(rule, spellings);
        }
        self.known[&rule].clone()
    }
}
