//! A language whose words can be listed or drawn at random.

use super::lengths::Lengths;
use super::pieces::Pieces;
use super::prefix::Prefix;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::parser::Parser;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::options::Engine;
use naur_compiler::source::Span;
use naur_compiler::support::sorted::distinct;
use std::ops::ControlFlow;

/// How often a random word is drawn again if the parser rejects it.
pub(super) const MAX_DRAWS: usize = 1000;

/// A language, ready to be listed.
///
/// Lengths count characters if the grammar is exact and has no words for terminals. Otherwise they
/// count tokens, and each token stands as its shortest text.
///
/// ```
/// use naur_generator::{Grammar, Options};
/// use std::ops::ControlFlow;
///
/// let grammar = Grammar::from_text("nested", "S -> aSb | ε", &Options::default())?;
/// let mut words = Vec::new();
/// let _ = grammar.language()?.each_word(4, |word| {
///     words.push(word.to_owned());
///     ControlFlow::<()>::Continue(())
/// });
/// assert_eq!(words, ["", "ab", "aabb"]);
/// # Ok::<(), naur_generator::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Language {
    /// Checks each word, because precedence and longest match may reject what the rules derive.
    pub(crate) parser: Parser,
    pub(super) pieces: Pieces,
    lengths: Lengths,
}

impl Grammar {
    /// Prepares the grammar's language for listing its words.
    pub fn language(&self) -> Result<Language, Error> {
        let mut general = self.clone();
        general.options.engine = Engine::Glr;
        general.options.require = None;
        let parser = general.compile()?;
        if let Some(function) = parser.compiled.modes.functions().next() {
            let message = format!(
                "only a compiled parser can call `{}`, so the words cannot be listed",
                function.text
            );
            return Err(self.error(Diagnostic::error(function.span, message).into()));
        }
        let pieces = Pieces::new(&parser).map_err(|errors| self.error(errors))?;
        if pieces.cfg.productions.len() > 100_000 {
            return Err(self.error(
                Diagnostic::error(
                    Span::TOP,
                    "listing words is limited to grammars of 100,000 productions",
                )
                .into(),
            ));
        }
        Ok(Language { lengths: Lengths::new(&pieces.cfg), parser, pieces })
    }
}

impl Language {
    /// The longest words that can be asked for.
    pub const MAX_LENGTH: usize = 127;

    /// Whether a text is a word of the language.
    pub fn contains(&self, text: &str) -> bool {
        self.parser.validate(text).is_ok()
    }

    /// Visits the words up to a length, which is cut to `MAX_LENGTH`: the shortest first, then in
    /// the order of their characters.
    pub fn each_word<B>(
        &self,
        max_length: usize,
        mut visit: impl FnMut(&str) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        for length in self.lengths(max_length) {
            self.each_word_of(length, &mut visit)?;
        }
        ControlFlow::Continue(())
    }

    /// Visits the words of one length.
    pub fn each_word_of<B>(
        &self,
        length: usize,
        mut visit: impl FnMut(&str) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.each_derived(length, |word| {
            if self.contains(word) { visit(word) } else { ControlFlow::Continue(()) }
        })
    }

    /// A copy for searching. Of the characters that neither this language nor the other tells
    /// apart, it lists only one.
    pub(crate) fn sampled(&self, other: &Self) -> Self {
        let cuts = other
            .parser
            .compiled
            .lexer
            .alphabet
            .code_points
            .iter()
            .flatten()
            .filter_map(|range| char::from_u32(range.start));
        let cuts = distinct(cuts.collect());
        let mut sampled = self.clone();
        sampled.pieces.all =
            self.pieces.all.iter().flat_map(|piece| piece.samples(&cuts)).collect();
        sampled
    }

    /// Visits the texts of one length that the rules derive, including those that precedence or
    /// longest match reject.
    pub(super) fn each_derived<B>(
        &self,
        length: usize,
        mut visit: impl FnMut(&str) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if self.lengths(length).contains(&length) {
            Prefix::new(&self.parser, &self.pieces, &self.lengths).each_ending(length, &mut visit)
        } else {
            ControlFlow::Continue(())
        }
    }

    /// Draws random words up to a length. Words may repeat, and the iterator ends only if it finds
    /// none. Each length that has words is equally likely.
    pub fn random_words(&self, max_length: usize, seed: u64) -> impl Iterator<Item = String> {
        let lengths = self.lengths(max_length);
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut draw = move || {
            let mut prefix = Prefix::new(&self.parser, &self.pieces, &self.lengths);
            for left in (1..=*rng.choice(&lengths)?).rev() {
                let piece = rng.choice(prefix.choices(left))?;
                let text = piece
                    .characters
                    .clone()
                    .map_or(piece.text.clone(), |characters| rng.char(characters).into());
                prefix.push(piece, &text);
            }
            Some(prefix.word().into_owned())
        };
        std::iter::from_fn(move || {
            std::iter::from_fn(&mut draw).take(MAX_DRAWS).find(|word| self.contains(word))
        })
    }

    /// The lengths, up to a limit, of which the rules derive some text.
    fn lengths(&self, max_length: usize) -> Vec<usize> {
        let possible = self.lengths.of_rule[self.pieces.cfg.starts[0]];
        (0..=max_length.min(Self::MAX_LENGTH))
            .filter(|length| possible >> length & 1 == 1)
            .collect()
    }
}
