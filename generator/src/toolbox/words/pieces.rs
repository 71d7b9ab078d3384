//! What the words of a grammar are made of: characters, or tokens with one text each.

use super::samples::{Samples, may_skip_space};
use crate::parser::Parser;
use naur_compiler::cfg::{Cfg, Literals, Lowered, TerminalId};
use naur_compiler::diagnostic::Errors;
use naur_compiler::grammar::RuleKind;
use naur_compiler::support::id_set::IdSet;
use std::ops::RangeInclusive;

#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub(super) terminal: TerminalId,
    /// The first of the texts that the piece can be.
    pub(super) text: String,
    /// The range, if the piece can be any one of several characters.
    pub(super) characters: Option<RangeInclusive<char>>,
}

#[derive(Clone, Debug)]
pub(super) struct Pieces {
    pub(super) cfg: Cfg,
    /// In the order of their texts.
    pub(super) all: Vec<Piece>,
    /// The text that separates two pieces in a word.
    pub(super) gap: &'static str,
    /// The terminals with no gap before them: those of other modes, and the touching ones.
    pub(super) joined: IdSet<TerminalId>,
    /// The terminals that need a gap before them, because they have a touching twin.
    pub(super) spaced: IdSet<TerminalId>,
    pub(super) by_characters: bool,
}

impl Piece {
    pub(super) fn texts(&self) -> impl Iterator<Item = String> {
        let characters = self.characters.clone().into_iter().flatten().map(String::from);
        characters.chain(self.characters.is_none().then(|| self.text.clone()))
    }

    /// Splits a piece into single texts: its first, and each of the sorted `cuts` that it can also
    /// be.
    pub(super) fn samples(&self, cuts: &[char]) -> Vec<Self> {
        let after = |bound: &char| cuts.partition_point(|cut| cut <= bound);
        let inside = self
            .characters
            .iter()
            .flat_map(|range| &cuts[after(range.start())..after(range.end())]);
        let texts = [self.text.clone()].into_iter().chain(inside.map(char::to_string));
        texts.map(|text| Self { terminal: self.terminal, text, characters: None }).collect()
    }
}

impl Pieces {
    pub(super) fn new(parser: &Parser) -> Result<Self, Errors> {
        let mut grammar = parser.grammar.resolved.clone();
        let ignores_whitespace = std::mem::take(&mut grammar.ignores_whitespace);
        // The first character of a split operator stands for all of it.
        for rule in grammar.rules.iter_mut() {
            if let RuleKind::SplitOperator { .. } = rule.kind {
                rule.alternatives[0].items.truncate(1);
            }
        }
        let whole = Lowered::new(&grammar, Literals::Whole)?;
        let has_words =
            ignores_whitespace && whole.spellings.iter().any(|spelling| spelling.places.len() > 1);
        let by_characters = whole.is_exact && !has_words;
        let lowered = if by_characters { Lowered::new(&grammar, Literals::Split)? } else { whole };
        let Samples { texts: samples, outside_main } =
            if lowered.is_exact { Samples::default() } else { Samples::new(parser) };
        let mut all = Vec::new();
        for (terminal, spelling) in lowered.spellings.entries() {
            let sample = samples.get(&lowered.as_seen(terminal)).cloned();
            match (&spelling.places[..], spelling.literal.clone().or(sample)) {
                ([set], _) if lowered.is_exact => {
                    all.extend(set.ranges().iter().map(|&(low, high)| Piece {
                        terminal,
                        text: low.into(),
                        characters: Some(low..=high),
                    }));
                }
                (_, Some(text)) => all.push(Piece { terminal, text, characters: None }),
                (_, None) => {}
            }
        }
        let skips_space = match parser.compiled.steering {
            Some(_) => may_skip_space(&parser.compiled.lowered),
            None => parser.tokens(" ").next().is_none(),
        };
        let gap = if !by_characters && skips_space { " " } else { "" };
        let cfg = lowered.cfg.without_useless();
        let mut used = cfg.used_terminals();
        let (mut joined, mut spaced) = (outside_main, IdSet::default());
        for twins in &lowered.adjacent {
            used.remove(twins.probe);
            if gap.is_empty() || joined.contains(twins.spaced) {
                used.remove(twins.spaced);
            }
            joined.insert(twins.touching);
            spaced.insert(twins.spaced);
        }
        all.retain(|piece| used.contains(piece.terminal));
        all.sort_by(|a, b| a.text.cmp(&b.text));
        Ok(Self { cfg, all, gap, joined, spaced, by_characters })
    }

    /// The tokens of a word.
    pub(super) fn cut<'a>(word: &'a str, parser: &Parser) -> Vec<&'a str> {
        if parser.compiled.lowered.is_exact {
            return word.split_whitespace().collect();
        }
        parser.tokens(word).flatten().map(|token| &word[token.span().range()]).collect()
    }
}
