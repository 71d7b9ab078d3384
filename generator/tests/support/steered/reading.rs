//! What a grammar says of a text, if each contextual token is tried only where a sentence can go on
//! with it.

use super::grammar::SteeredGrammar;
use super::lexicon::{Body, Effect, Lexicon, Mode, Role, TokenId};
use super::sentences::{Next, Sentences, Spacing};
use crate::support::oracle::{END, Rejection};
use std::cmp::Reverse;
use std::ops::Range;

#[derive(Debug)]
pub struct Reading {
    /// The name and the span of each token.
    pub tokens: Vec<(String, Range<usize>)>,
    /// Where the tokens stop, if nothing that is tried there matches.
    pub unmatched: Option<usize>,
    /// All the trees, unless there are too many.
    pub outcome: Result<Option<Vec<String>>, Rejection>,
    /// Whether, before any error, a lexer that tried everything would have matched something else.
    pub needs_context: bool,
}

pub struct Reader<'a> {
    pub lexicon: &'a Lexicon,
    pub sentences: Sentences,
}

impl<'a> Reader<'a> {
    pub fn new(grammar: &'a SteeredGrammar) -> Self {
        Self { lexicon: &grammar.lexicon, sentences: Sentences::new(grammar) }
    }

    pub fn read(&self, text: &str) -> Reading {
        let mut lexer = Lexer::new(self, text);
        let unmatched = lexer.run().err();
        let Lexer { tokens, spans, needs_context, .. } = lexer;
        let is_refused = |&at: &usize| !self.sentences.allow(&tokens[..at], tokens[at]);
        let outcome = match ((0..tokens.len()).find(is_refused), unmatched) {
            (Some(index), _) => Err(self.rejection(&tokens[..index], spans[index].start)),
            (None, None) if self.sentences.allow(&tokens, Next::End) => {
                Ok(self.sentences.trees(&tokens, &spans))
            }
            (None, _) => Err(self.rejection(&tokens, unmatched.unwrap_or(text.len()))),
        };
        let tokens = tokens.iter().map(|&token| self.name(token)).zip(spans).collect();
        Reading { tokens, unmatched, outcome, needs_context }
    }

    fn rejection(&self, before: &[Next], at: usize) -> Rejection {
        let tokens = self.lexicon.tokens().into_iter();
        let all = tokens.map(|token| Next::Token(token, Spacing::Touching)).chain([Next::End]);
        let allowed = all.filter(|&next| self.sentences.allow(before, next));
        Rejection { at, expected: allowed.map(|next| self.name(next)).collect() }
    }

    fn name(&self, next: Next) -> String {
        match next {
            Next::Token(token, _) => self.lexicon.name(token),
            Next::End => END.to_owned(),
        }
    }
}

/// An entry of the lexicon, and the length of its match.
type Match = (TokenId, usize);

struct Lexer<'a> {
    lexicon: &'a Lexicon,
    sentences: &'a Sentences,
    text: &'a str,
    at: usize,
    mode: Mode,
    /// For each push, the mode that it left, and where the match that made it began.
    pushes: Vec<(Mode, usize)>,
    tokens: Vec<Next>,
    spans: Vec<Range<usize>>,
    needs_context: bool,
}

impl<'a> Lexer<'a> {
    fn new(reader: &'a Reader, text: &'a str) -> Self {
        Self {
            lexicon: reader.lexicon,
            sentences: &reader.sentences,
            text,
            at: 0,
            mode: reader.lexicon.start_mode,
            pushes: Vec::new(),
            tokens: Vec::new(),
            spans: Vec::new(),
            needs_context: false,
        }
    }

    /// Fails with the offset of the text that is no token.
    fn run(&mut self) -> Result<(), usize> {
        while self.at < self.text.len() {
            let matches = self.matches();
            let found = self.winner(self.tried(&matches)).ok_or(self.at)?;
            self.needs_context |= Some(found) != self.winner(matches) && self.is_valid_so_far();
            self.take(found);
        }
        // A comment that is still open is an error where it begins.
        let open = self.pushes.iter().map(|&(_, at)| at).find(|&at| at >= self.last_end());
        open.map_or(Ok(()), Err)
    }

    fn matches(&self) -> Vec<Match> {
        let in_mode = self.lexicon.ids().filter(|&id| self.lexicon[id].modes.contains(&self.mode));
        let longest = |id| Some((id, self.lexicon.longest(id, &self.text[self.at..])?));
        let all: Vec<Match> = in_mode.filter_map(longest).collect();
        let is_kept = |&one: &Match| !all.iter().any(|&other| self.gives_way(one, other));
        all.iter().copied().filter(is_kept).collect()
    }

    /// Whether `one` is a keyword that only begins the name `other`, or a name that is that keyword.
    fn gives_way(&self, (one, len): Match, (other, other_len): Match) -> bool {
        let is_keyword_of = |literal: TokenId, name: TokenId| {
            self.lexicon[literal].is_literal()
                && self.lexicon[literal].role != Role::Skip
                && self.lexicon[name].has_keywords
                && self.lexicon.spells(name, &self.text[self.at..][..len])
        };
        other_len > len && is_keyword_of(one, other)
            || other_len == len && is_keyword_of(other, one)
    }

    fn tried(&self, matches: &[Match]) -> Vec<Match> {
        let allows = |id, spacing| self.sentences.allow(&self.tokens, Next::Token(id, spacing));
        let is_skip = |id: TokenId| self.lexicon[id].role == Role::Skip;
        let is_awaited = |&(id, _): &Match| !is_skip(id) && allows(id, Spacing::Awaited);
        let is_tried = |&(id, _): &Match| match is_skip(id) {
            true => self.spacing() == Spacing::Spaced || !matches.iter().any(is_awaited),
            false => !self.lexicon[id].is_contextual || allows(id, self.spacing()),
        };
        matches.iter().copied().filter(is_tried).collect()
    }

    fn winner(&self, matches: Vec<Match>) -> Option<Match> {
        matches.into_iter().min_by_key(|&(id, len)| {
            let entry = &self.lexicon[id];
            let literal = match entry.body {
                Body::Literal(_) if entry.role == Role::Skip => 2,
                Body::Literal(_) | Body::Split => 0,
                Body::AnyCase(_) => 1,
                Body::Branches(_) => 3,
            };
            let declared = self.lexicon.order.iter().position(|&other| other == id);
            (Reverse(len), !entry.is_contextual, literal, entry.role == Role::Anonymous, declared)
        })
    }

    fn take(&mut self, (id, len): Match) {
        let entry = &self.lexicon[id];
        let end = self.at + if entry.body == Body::Split { 1 } else { len };
        if entry.role != Role::Skip {
            self.tokens.push(Next::Token(id, self.spacing()));
            self.spans.push(self.at..end);
        }
        match entry.effect {
            Some(Effect::Push(mode)) => {
                self.pushes.push((self.mode, self.at));
                self.mode = mode;
            }
            Some(Effect::Switch(mode)) => self.mode = mode,
            Some(Effect::Pop) => self.mode = self.pushes.pop().map_or(self.mode, |(mode, _)| mode),
            None => {}
        }
        self.at = end;
    }

    fn is_valid_so_far(&self) -> bool {
        self.tokens.split_last().is_none_or(|(&last, before)| self.sentences.allow(before, last))
    }

    fn spacing(&self) -> Spacing {
        if self.at == self.last_end() { Spacing::Touching } else { Spacing::Spaced }
    }

    fn last_end(&self) -> usize {
        self.spans.last().map_or(0, |span| span.end)
    }
}
