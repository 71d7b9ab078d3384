//! Which sequences of tokens begin a sentence, and the trees of a whole one.
//!
//! A *place* is a gap before a token. Past the given tokens there is a place for each token that
//! might come next, and one for the end of the input, so a lookahead can be tested there too. The
//! rules are run over the places until nothing new is found.

use super::grammar::{RuleId, SteeredGrammar};
use super::lexicon::TokenId;
use super::plain::{Plain, Production, Shape, Symbol};
use crate::support::model::rule_name;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;

/// No more trees than this are listed.
pub const MAX_TREES: usize = 40;

#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub enum Next {
    Token(TokenId, Spacing),
    End,
}

#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub enum Spacing {
    /// Something was skipped before it.
    Spaced,
    Touching,
    /// It is touching, and the question is whether an `adjacent` use can take it.
    Awaited,
}

/// A set of places. Those past the given tokens come first, from the end of the input on.
type Places = u64;

const END_PLACE: usize = 0;

pub struct Sentences {
    pub plain: Plain,
    /// The chart of the places past any tokens.
    beyond: Chart,
    known: RefCell<HashMap<Vec<Next>, bool>>,
}

#[derive(Clone)]
struct Chart {
    /// For each place, what comes there, and the places to which reading that leads.
    places: Vec<(Next, Places)>,
    /// For each place and rule, where the rule can end.
    ends: Vec<Vec<Places>>,
}

impl Sentences {
    pub fn new(grammar: &SteeredGrammar) -> Self {
        let plain = Plain::new(grammar);
        // Whatever can take a token after a skip can also take it without one.
        let tokens = grammar.lexicon.tokens().into_iter();
        let all = Vec::from_iter(tokens.map(|token| Next::Token(token, Spacing::Touching)));
        let anywhere = (2 << all.len()) - 1;
        let places = Vec::from_iter([Next::End].iter().chain(&all).map(|&next| (next, anywhere)));
        let mut beyond = Chart { ends: vec![vec![0; plain.rules.len()]; places.len()], places };
        beyond.settle(&plain, 0);
        Self { plain, beyond, known: RefCell::default() }
    }

    /// Whether some sentence begins with the tokens, and then has `next`.
    pub fn allow(&self, tokens: &[Next], next: Next) -> bool {
        let sequence = [tokens, &[next]].concat();
        *self.known.borrow_mut().entry(sequence).or_insert_with_key(|sequence| {
            let chart = self.chart(sequence);
            chart.ends[chart.first(sequence)][0] >> END_PLACE & 1 == 1
        })
    }

    /// Every tree of a sentence whose tokens have these spans, or `None` if there are too many.
    pub fn trees(&self, tokens: &[Next], spans: &[Range<usize>]) -> Option<Vec<String>> {
        let sequence = [tokens, &[Next::End]].concat();
        let chart = self.chart(&sequence);
        let lister = Lister { plain: &self.plain, chart: &chart, spans };
        lister.symbol(&Symbol::Rule(RuleId(0)), chart.first(&sequence), END_PLACE)
    }

    /// The places of the tokens are added from the last to the first.
    fn chart(&self, sequence: &[Next]) -> Chart {
        let mut chart = self.beyond.clone();
        let mut after: Places = (1 << chart.places.len()) - 1;
        for &next in sequence.iter().rev() {
            if next == Next::End {
                after = 1 << END_PLACE;
                continue;
            }
            let place = chart.places.len();
            chart.places.push((next, after));
            chart.ends.push(vec![0; self.plain.rules.len()]);
            chart.settle(&self.plain, place);
            after = 1 << place;
        }
        chart
    }
}

impl Chart {
    fn first(&self, sequence: &[Next]) -> usize {
        if sequence == [Next::End] { END_PLACE } else { self.places.len() - 1 }
    }

    /// Finds the ends for the places from this one on.
    fn settle(&mut self, plain: &Plain, first: usize) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for place in first..self.places.len() {
                for (rule, productions) in plain.rules.iter().enumerate().rev() {
                    let ends =
                        productions.iter().fold(0, |all, it| all | self.after(&it.symbols, place));
                    has_changed |= std::mem::replace(&mut self.ends[place][rule], ends) != ends;
                }
            }
        }
    }

    fn after(&self, symbols: &[Symbol], from: usize) -> Places {
        let mut places: Places = 1 << from;
        for symbol in symbols {
            let mut starts = std::mem::take(&mut places);
            while starts != 0 {
                places |= self.step(symbol, starts.trailing_zeros() as usize);
                starts &= starts - 1;
            }
        }
        places
    }

    fn step(&self, symbol: &Symbol, place: usize) -> Places {
        let (next, after) = self.places[place];
        match (symbol, next) {
            (Symbol::Rule(rule), _) => self.ends[place][rule.0],
            (Symbol::Token { .. }, Next::End) => 0,
            (Symbol::Token { any_of, is_adjacent }, Next::Token(token, spacing)) => {
                let misfit = if *is_adjacent { Spacing::Spaced } else { Spacing::Awaited };
                if any_of.contains(&token) && spacing != misfit { after } else { 0 }
            }
            (Symbol::Test(test), _) => {
                let token = if let Next::Token(token, _) = next { Some(token) } else { None };
                Places::from(test.choices.contains(&token) != test.is_negated) << place
            }
        }
    }
}

/// A token as the trees show it.
pub fn show_token(span: Range<usize>) -> String {
    format!(" {span:?}")
}

/// A node as the trees show it.
pub fn show_node(rule: &str, alternative: usize, children: &str) -> String {
    format!(" ({rule}{alternative}{children})")
}

struct Lister<'a> {
    plain: &'a Plain,
    chart: &'a Chart,
    spans: &'a [Range<usize>],
}

impl Lister<'_> {
    fn symbol(&self, symbol: &Symbol, from: usize, to: usize) -> Option<Vec<String>> {
        let productions = match symbol {
            Symbol::Token { .. } => return Some(vec![show_token(self.span(from))]),
            Symbol::Test(_) => return Some(vec![String::new()]),
            Symbol::Rule(rule) => &self.plain.rules[rule.0],
        };
        let mut trees = Vec::new();
        for Production { symbols, shape } in productions {
            let shaped = |children: String| match *shape {
                Shape::Node(rule, index) => show_node(rule_name(rule.0), index, &children),
                Shape::Children => children,
                Shape::OneToken => show_token(self.span(from).start..self.span(from - 1).end),
            };
            trees.extend(self.sequence(symbols, from, to)?.into_iter().map(shaped));
        }
        Some(trees).filter(|trees| trees.len() <= MAX_TREES)
    }

    fn sequence(&self, symbols: &[Symbol], from: usize, to: usize) -> Option<Vec<String>> {
        let Some((first, rest)) = symbols.split_first() else {
            return Some(Vec::from_iter((from == to).then(String::new)));
        };
        let (mut all, cuts) = (Vec::new(), self.chart.step(first, from));
        for cut in (0..self.chart.places.len()).filter(|cut| cuts >> cut & 1 == 1) {
            if self.chart.after(rest, cut) >> to & 1 == 1 {
                let tails = self.sequence(rest, cut, to)?;
                for head in self.symbol(first, from, cut)? {
                    all.extend(tails.iter().map(|tail| format!("{head}{tail}")));
                }
            }
        }
        Some(all).filter(|all| all.len() <= MAX_TREES)
    }

    fn span(&self, place: usize) -> Range<usize> {
        self.spans[self.chart.places.len() - 1 - place].clone()
    }
}
