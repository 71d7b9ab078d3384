//! Goes through the pairs of rival tokens, and words the warnings.

use super::probe::{Probe, paths};
use super::texts::Texts;
use super::theft::Theft;
use crate::cfg::sets::TerminalSet;
use crate::cfg::{Cfg, Lowered, Symbol, TerminalId};
use crate::conflict::Shortest;
use crate::diagnostic::Diagnostic;
use crate::lexer::token_set::TokenSet;
use crate::machine::lr::{StateId, Table};
use crate::regular::{Definition, DefinitionId, Outcome, Pattern};
use crate::support::budget::{Budget, Exhausted};
use crate::support::graph;
use naur_runtime::v1::{Lexeme, Quoted};
use std::cell::OnceCell;
use std::collections::HashMap;

const MAX_WARNINGS: usize = 3;
/// The steps for all searches, and for that of one pair.
const MAX_STEPS: usize = 300_000;
const MAX_STEPS_PER_PAIR: usize = 30_000;

/// `scan` gives the tokens that the grammar's own scanner finds in a text.
pub(crate) fn warnings(
    lowered: &Lowered,
    token_sets: &[TokenSet],
    table: &Table,
    scan: &dyn Fn(&str) -> Vec<Lexeme>,
) -> Vec<Diagnostic> {
    if lowered.is_exact {
        return Vec::new();
    }
    let all_texts: Vec<_> = token_sets.iter().map(Texts::new).collect();
    let mut search = Search {
        lowered,
        table,
        scan,
        samples: all_texts.iter().rev().flat_map(samples).collect(),
        used: used_terminals(&table.automaton.cfg),
        places: OnceCell::new(),
        budget: Budget::new(MAX_STEPS),
    };
    let mut warnings = Vec::new();
    for texts in &all_texts {
        search.warn_of_mode(texts, &mut warnings);
    }
    warnings
}

fn used_terminals(cfg: &Cfg) -> TerminalSet {
    let symbols = cfg.listed().flat_map(|(_, production)| &production.symbols);
    symbols.filter_map(|symbol| symbol.terminal()).collect()
}

fn samples<'a>(texts: &'a Texts) -> Vec<(TerminalId, &'a str)> {
    let roles = texts.tokens.roles.entries();
    roles.filter_map(|(id, role)| Some((role.terminal?, texts.sample(id)?))).collect()
}

struct Search<'a> {
    lowered: &'a Lowered,
    table: &'a Table,
    scan: &'a dyn Fn(&str) -> Vec<Lexeme>,
    samples: HashMap<TerminalId, &'a str>,
    used: TerminalSet,
    /// For each state, some tokens that lead there. Most grammars have no pair that needs them.
    places: OnceCell<Vec<(StateId, Vec<TerminalId>)>>,
    budget: Budget,
}

/// A text, and the token in it that the parser cannot take.
struct Example {
    text: String,
    stolen: Lexeme,
}

impl Search<'_> {
    fn warn_of_mode(&mut self, texts: &Texts, warnings: &mut Vec<Diagnostic>) {
        let tokens = texts.tokens;
        let gap = if texts.skips_space() { " " } else { "" };
        let spaced = |(terminal, text)| (terminal, format!("{gap}{text}"));
        let samples: Vec<_> = samples(texts).into_iter().map(spaced).collect();
        let predecessors = graph::reversed(&tokens.successors());
        for (winner, losers) in tokens.beaten().entries() {
            let role = &tokens.roles[winner];
            let is_whole = matches!(tokens.definitions[winner].outcome, Outcome::Token(_));
            // A token that no rule uses is there to keep its text from the others.
            let is_used = role.terminal.is_some_and(|terminal| self.used.contains(terminal));
            let is_blind = is_used && !role.is_contextual && is_whole;
            let is_rival = |&loser: &DefinitionId| {
                let terminal = tokens.roles[loser].terminal;
                terminal.is_some() && terminal != role.terminal && !are_words(tokens, winner, loser)
            };
            let losers: Vec<_> =
                losers.iter().filter(|loser| is_blind && is_rival(loser)).collect();
            if losers.is_empty() || warnings.len() == MAX_WARNINGS {
                continue;
            }
            let theft = Theft::new(texts, &samples, &predecessors, winner);
            warnings.extend(losers.into_iter().find_map(|loser| {
                let allowed = self.budget.left().min(MAX_STEPS_PER_PAIR);
                let mut budget = Budget::new(allowed);
                let terminals = [winner, loser].map(|id| tokens.roles[id].terminal);
                let example =
                    self.example(&theft, loser, [terminals[0]?, terminals[1]?], &mut budget);
                self.budget.spend(allowed - budget.left()).ok()?;
                Some(self.warning(
                    &tokens.definitions[winner],
                    &tokens.definitions[loser],
                    &example.ok()??,
                ))
            }));
        }
    }

    fn example(
        &self,
        theft: &Theft,
        loser_id: DefinitionId,
        [winner, loser]: [TerminalId; 2],
        budget: &mut Budget,
    ) -> Result<Option<Example>, Exhausted> {
        budget.spend(self.samples.len())?;
        let beginnings = theft.beginnings(loser_id);
        if beginnings.is_empty() {
            return Ok(None);
        }
        for (state, before) in self.places() {
            let shifts =
                |terminal| self.table.automaton.states[*state].after(Symbol::Terminal(terminal));
            if shifts(loser).is_some()
                && shifts(winner).is_none()
                && let Some(parser) = self.parser_after(before, budget)?
                && parser.after(winner, budget)?.is_none()
                && let Some(parser) = parser.after(loser, budget)?
                && let Some(text) = theft.find(&parser, &beginnings, budget)?
                && let Some(example) = self.confirm(before, &text, winner)
            {
                return Ok(Some(example));
            }
        }
        Ok(None)
    }

    fn places(&self) -> &[(StateId, Vec<TerminalId>)] {
        self.places.get_or_init(|| {
            let shortest = Shortest::new(&self.table.automaton.cfg);
            let with_word = |(state, path): (_, Vec<_>)| Some((state, shortest.word(&path)?));
            paths(self.table).into_iter().filter_map(with_word).collect()
        })
    }

    fn parser_after(
        &self,
        terminals: &[TerminalId],
        budget: &mut Budget,
    ) -> Result<Option<Probe<'_>>, Exhausted> {
        let mut parser = Probe::new(self.table, self.lowered);
        for &terminal in terminals {
            let Some(next) = parser.after(terminal, budget)? else { return Ok(None) };
            parser = next;
        }
        Ok(Some(parser))
    }

    /// Spells out the example, with spaces or without, and checks that the scanner reads it so.
    fn confirm(&self, before: &[TerminalId], text: &str, winner: TerminalId) -> Option<Example> {
        let words = before.iter().map(|terminal| self.samples.get(terminal).copied());
        let words: Vec<_> = words.chain([Some(text)]).collect::<Option<_>>()?;
        [" ", ""].into_iter().find_map(|separator| {
            let whole = words.join(separator);
            let lexemes = (self.scan)(&whole);
            let stolen = *lexemes.get(before.len())?;
            let kinds = before.iter().chain([&winner]).map(|terminal| terminal.kind());
            let is_as_meant = kinds.zip(&lexemes).all(|(kind, lexeme)| kind == lexeme.kind)
                && stolen.start == whole.len() - text.len();
            is_as_meant.then_some(Example { text: whole, stolen })
        })
    }

    fn warning(&self, winner: &Definition, loser: &Definition, example: &Example) -> Diagnostic {
        let Example { text, stolen } = example;
        let (name, other) = (&winner.name, &loser.name);
        let message =
            format!("the lexer gives {name} where the parser can take {other} but not {name}");
        let stolen = Quoted(&text[stolen.start..stolen.end]);
        let spelling = &self.lowered.spellings[TerminalId::of_kind(example.stolen.kind)];
        let one = match spelling.token.as_ref().or(spelling.literal.as_ref().and(Some(name))) {
            Some(operand) => format!("`%contextual {operand};` tries it"),
            None => "`%contextual;` tries each token".to_owned(),
        };
        Diagnostic::warning(winner.span, message)
            .related(loser.span, format!("{other} loses"))
            .note(format!("a text that begins {} fails at the last {stolen}", Quoted(text)))
            .help(format!(
                "{one} only where the parser can take it; the option `contextual` does so for all"
            ))
    }
}

/// Whether the two are keywords, or a keyword and a name. It is the custom that a word is read as
/// a whole, and that a keyword is reserved.
fn are_words(tokens: &TokenSet, one: DefinitionId, other: DefinitionId) -> bool {
    let has_space = |id: DefinitionId| can_hold(&tokens.definitions[id].pattern, ' ');
    let is_name = |id: DefinitionId| !tokens.roles[id].is_literal && !has_space(id);
    let is_keyword = |id: DefinitionId| {
        let first = tokens.definitions[id].pattern.first_characters();
        let begins = |test: fn(char) -> bool| first.ranges().iter().any(|&(low, _)| test(low));
        let is_named =
            |tie: &[DefinitionId]| tie.contains(&id) && tie.iter().any(|&it| is_name(it));
        tokens.roles[id].is_literal
            && !begins(char::is_numeric)
            && (begins(char::is_alphabetic) || tokens.ties().any(is_named))
    };
    is_keyword(one) && (is_name(other) || is_keyword(other)) || is_name(one) && is_keyword(other)
}

fn can_hold(pattern: &Pattern, character: char) -> bool {
    match pattern {
        Pattern::Set(set) => set.contains(character),
        _ => pattern.parts().iter().any(|part| can_hold(part, character)),
    }
}
