//! What the pictures of automata show.

use super::picture::{Kind, NodeId, Picture, Shape};
use crate::error::Error;
use crate::grammar::Grammar;
use crate::parser::Parser;
use crate::toolbox::classify::{Classification, LrAutomaton, terminal_name};
use crate::toolbox::course::{self, Constructor};
use naur_compiler::grammar::ModeId;
use naur_compiler::regular::char_set::CharSet;
use naur_compiler::regular::{Definition, Outcome, match_all};
use naur_compiler::support::index::{Id, IdVec};
use naur_compiler::support::sorted::grouped;
use naur_frontend::automaton::{Automaton, Label, Move};
use naur_frontend::notation::automaton::print::Speller;

/// The most ranges that a label lists.
const MAX_RANGES: usize = 8;

impl Picture {
    /// Draws the automaton that a grammar was read from. Any other grammar is drawn as an NFA if
    /// it is regular, and as a pushdown automaton if not.
    pub fn of_automaton(grammar: &Grammar) -> Result<Self, Error> {
        let automaton = Constructor::new(grammar, "a picture of an automaton")
            .and_then(|mut work| work.automaton());
        Ok(Self::of_moves(&automaton.map_err(|error| grammar.error(error.into()))?))
    }

    /// The minimal DFA of a regular grammar, with its trap.
    pub fn of_minimal_dfa(grammar: &Grammar) -> Result<Self, Error> {
        let automaton =
            Constructor::new(grammar, "a picture of a DFA").and_then(|mut work| work.minimal_dfa());
        Ok(Self::of_moves(&automaton.map_err(|error| grammar.error(error.into()))?))
    }

    /// The minimal DFA of a parser's tokens in the mode `main`. A final state names its token.
    pub fn of_lexer(parser: &Parser) -> Result<Self, Error> {
        let lowered = &parser.compiled.lowered;
        let in_main = lowered
            .definitions
            .iter()
            .zip(&lowered.contexts)
            .filter(|(_, context)| context.is_in(ModeId::MAIN));
        let definitions: Vec<Definition> =
            in_main.map(|(definition, _)| definition.clone()).collect();
        let (alphabet, matches) = match_all(&definitions, lowered.limit_scale)
            .map_err(|error| parser.grammar.error(error.into()))?;
        let name = |definition: &Definition| {
            if definition.outcome == Outcome::Skip {
                "skip".to_owned()
            } else {
                definition.name.clone()
            }
        };
        let dfa = matches.map(|matched| name(&definitions[matched[0].index()])).minimize();
        let mut picture = Self::new(Kind::Automaton);
        let entry = picture.add(Shape::Entry, Vec::new());
        picture.link(entry, NodeId(1), Vec::new());
        for (id, state) in dfa.states.entries() {
            let shape = if state.outcome.is_some() { Shape::FinalState } else { Shape::State };
            let from = picture.add(shape, vec![state.outcome.clone().unwrap_or(id.0.to_string())]);
            for (to, letters) in
                grouped(state.edges.iter().map(|&(letter, to)| (to, letter)).collect())
            {
                let points =
                    letters.iter().flat_map(|&letter| alphabet.code_points[letter].clone());
                let set = CharSet::new(
                    points.flat_map(|points| CharSet::of_code_points(points).ranges().to_vec()),
                );
                picture.link(from, NodeId(to.0 + 1), vec![show_set(&set)]);
            }
        }
        Ok(picture)
    }

    /// Draws the LR automaton with the items of each state, numbered as in
    /// [`Classification::lr_table`]. Returns `None` if there is no such table.
    pub fn of_lr_automaton(classes: &Classification) -> Option<Self> {
        Self::of_lr(&classes.lr_automaton(None).ok()?).ok()
    }

    /// Draws an LR automaton with the items of each state.
    pub fn of_lr(lr: &LrAutomaton) -> Result<Self, Error> {
        let automaton = &lr.actions.automaton;
        let mut picture = Self::new(Kind::Automaton);
        let entry = picture.add(Shape::Entry, Vec::new());
        let mut nodes = IdVec::filled(None, automaton.states.len());
        for (number, (&id, items)) in lr.entered.iter().zip(lr.item_sets(lr.is_chosen)?).enumerate()
        {
            let contested: Vec<_> = lr.contested(id).map(|it| terminal_name(&lr.cfg, it)).collect();
            let heading = if contested.is_empty() {
                number.to_string()
            } else {
                format!("{number}: conflict on {}", contested.join(" "))
            };
            let items = items.iter().map(|item| item.replacen("::=", "→", 1));
            nodes[id] =
                Some(picture.add(Shape::Items, [heading].into_iter().chain(items).collect()));
        }
        for &start in nodes.iter().flatten().take(automaton.cfg.starts.len()) {
            picture.link(entry, start, Vec::new());
        }
        for (id, state) in automaton.states.entries() {
            for &(symbol, target) in &state.transitions {
                if let (Some(from), Some(to)) = (nodes[id], nodes[target]) {
                    picture.link(from, to, vec![lr.cfg.name(symbol).to_owned()]);
                }
            }
        }
        Ok(picture)
    }

    pub(crate) fn of_moves(automaton: &Automaton) -> Self {
        let mut picture = Self::new(Kind::Automaton);
        let speller = Speller::new(automaton, true);
        let entries: Vec<_> =
            automaton.starts.iter().map(|_| picture.add(Shape::Entry, Vec::new())).collect();
        let shape =
            |state| if automaton.finals.contains(state) { Shape::FinalState } else { Shape::State };
        let nodes: IdVec<_, _> = automaton
            .states
            .entries()
            .map(|(id, name)| picture.add(shape(id), vec![name.clone()]))
            .collect();
        for (entry, &start) in entries.into_iter().zip(&automaton.starts) {
            picture.link(entry, nodes[start], Vec::new());
        }
        let read = |label: Option<&Label>| match label {
            Some(&Label::Range(low, high))
                if low == high && low.is_ascii_graphic() && low != ',' =>
            {
                low.to_string()
            }
            _ => speller.read(label),
        };
        for ((from, to), steps) in
            grouped(automaton.moves.iter().map(|step| ((step.from, step.to), step)).collect())
        {
            let lines = if automaton.is_finite() {
                let letters =
                    course::canonical(steps.iter().filter_map(|step| step.read.clone()).collect());
                let silent = steps.iter().any(|step| step.read.is_none()).then_some(None);
                let letters: Vec<_> =
                    silent.into_iter().chain(letters.iter().map(Some)).map(read).collect();
                letters.chunks(MAX_RANGES).map(|letters| letters.join(", ")).collect()
            } else {
                let show = |step: &&Move| {
                    format!(
                        "{}, {} → {}",
                        read(step.read.as_ref()),
                        speller.word(&step.pop),
                        speller.word(&step.push)
                    )
                };
                steps.iter().map(show).collect()
            };
            picture.link(nodes[from], nodes[to], lines);
        }
        picture
    }
}

/// Writes a set as a class of the `regex` crate, or as its only character.
fn show_set(set: &CharSet) -> String {
    let others = CharSet::all().difference(set);
    let (negation, listed) = if set.contains(char::MAX) { ("^", &others) } else { ("", set) };
    let one = |next: char| match next {
        ' ' => "␣".to_owned(),
        _ if next.is_ascii_graphic() || next.is_alphanumeric() => next.to_string(),
        _ => next.escape_default().to_string(),
    };
    let range = |&(low, high): &(char, char)| match (low..=high).take(3).count() {
        1 => one(low),
        2 => one(low) + &one(high),
        _ => format!("{}-{}", one(low), one(high)),
    };
    let ranges: String = listed.ranges().iter().take(MAX_RANGES).map(range).collect();
    match set.as_single() {
        Some(only) => one(only),
        None if others.is_empty() => "any".to_owned(),
        None => {
            format!(
                "[{negation}{ranges}{}]",
                if listed.ranges().len() > MAX_RANGES { "…" } else { "" }
            )
        }
    }
}
