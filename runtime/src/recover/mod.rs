//! Error recovery. The tokens are repaired until they are in the language, and then parsed as usual,
//! so it needs nothing from the grammar or the engine.

mod repair;
pub(crate) mod trial;

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::driver::State;
use crate::explain::Reader;
use crate::lexer::{Lexeme, Scanner};
use crate::machine::{Machine, Start};
use crate::sink::{Failure, Gap, Mark, Sink};
use crate::symbols::Production;
use crate::tree::TreeBuilder;
use crate::{Error, Span, TokenKind, Tree};
use trial::Trials;

/// How many tokens before an error a repair may be, and over how many after it repairs are compared.
const CAREFUL: (usize, usize) = (32, 2000);
/// The same once a text has had so many errors that it is hardly meant to be in the language.
const HASTY: (usize, usize) = (0, 8);
const MANY_ERRORS: usize = 50;
/// The most beginnings of words that the last resort tries.
const MAX_PREFIXES: usize = 2000;

/// What `parse_recovering` gives.
#[derive(Debug)]
#[non_exhaustive]
pub struct Recovered<T> {
    /// A tree with a missing token for each that was made up, and an error node for each stretch
    /// that was skipped. `None` only if the language is empty or a limit was reached.
    pub tree: Option<T>,
    /// The syntax errors, in the order of the text.
    pub errors: Vec<Error>,
}

impl<T> Recovered<T> {
    #[doc(hidden)]
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Recovered<U> {
        Recovered { tree: self.tree.map(convert), errors: self.errors }
    }
}

#[cold]
pub(crate) fn recover<'a>(
    machine: &Machine<'a>,
    start: Start,
    text: &'a str,
) -> Recovered<Tree<'a>> {
    let mut scanner = machine.scanner();
    let mut read = alloc::vec![scanner.scan(text, 0)];
    while let Some(last) = read.last()
        && last.kind != TokenKind::END
    {
        read.push(scanner.scan(text, last.end));
    }
    let mut errors = Vec::new();
    let repaired = repaired(machine, start, text, &read, &mut errors);
    let tree =
        repaired.or_else(|| replaced(machine, start, &read)).and_then(|(lexemes, skipped)| {
            let tree = TreeBuilder::new(machine.symbols, text).and_then(|builder| {
                let mut sink = Mended { builder, skipped: &skipped };
                crate::listed::run(machine, start, text, &lexemes, &mut sink)?;
                for &span in sink.skipped {
                    sink.builder.error_at_end(span);
                }
                sink.builder.finish(text)
            });
            tree.map_err(|error| errors.push(error)).ok()
        });
    Recovered { tree, errors }
}

/// The tokens of a text in the language, among them empty ones that were made up, and what was skipped.
fn repaired(
    machine: &Machine<'_>,
    start: Start,
    text: &str,
    read: &[Lexeme],
    errors: &mut Vec<Error>,
) -> Option<(Vec<Lexeme>, Vec<Span>)> {
    // `ahead` finds the errors. `behind` has read only the tokens that no repair will touch.
    let (mut ahead, mut behind) =
        (Reader::new(machine, State(start.0)), Reader::new(machine, State(start.0)));
    let (mut lexemes, mut skipped, mut settled, mut next) = (Vec::new(), Vec::<Span>::new(), 0, 0);
    loop {
        let (lag, horizon) = if errors.len() < MANY_ERRORS { CAREFUL } else { HASTY };
        for lexeme in read.get(settled..next - lag.min(next)).unwrap_or_default() {
            behind.read(*lexeme);
            lexemes.push(*lexeme);
            settled += 1;
        }
        ahead
            .recognizer
            .check_limits(&machine.limits, text, read[next].start)
            .map_err(|error| errors.push(error))
            .ok()?;
        if ahead.read(read[next]) {
            next += 1;
            if next < read.len() {
                continue;
            }
            lexemes.extend(&read[settled..]);
            return Some((lexemes, skipped));
        }
        errors.push(ahead.unexpected(text, read[next], errors.last()));
        let find = |reader: &Reader<'_>, from: usize| {
            let (shared, parses) = reader.recognizer.stacks();
            let trials = Trials { tables: &machine.lr, shared };
            let repair = repair::find(&trials, parses, &read[from..], next - from, horizon)?;
            Some(repair::Repair { at: repair.at + from - settled, ..repair })
        };
        // Trials follow only a few parses, and may lose the right one on the way to the error.
        let repair = find(&behind, settled).or_else(|| find(&ahead, next))?;
        let (kept, rest) = read[settled..].split_at(repair.at);
        let place = kept
            .last()
            .or(lexemes.last())
            .map_or(0, |last| last.end)
            .max(skipped.last().map_or(0, |span| span.end));
        let made_up = repair.inserted.iter().map(|&kind| Lexeme { kind, start: place, end: place });
        for lexeme in kept.iter().copied().chain(made_up) {
            if settled < next {
                behind.read(lexeme);
            } else {
                // Nothing was taken back, so the two can stay in step without a copy.
                _ = (behind.read(lexeme), ahead.read(lexeme));
            }
            lexemes.push(lexeme);
        }
        if settled < next {
            ahead = behind.clone();
        }
        skipped
            .extend(rest[..repair.skipped].last().map(|last| Span::new(rest[0].start, last.end)));
        settled += repair.at + repair.skipped;
        next = settled;
    }
}

/// The last resort: a short word of the language, with the whole text skipped.
fn replaced(
    machine: &Machine<'_>,
    start: Start,
    read: &[Lexeme],
) -> Option<(Vec<Lexeme>, Vec<Span>)> {
    let reader = Reader::new(machine, State(start.0));
    let ((shared, parses), (end, tokens)) = (reader.recognizer.stacks(), read.split_last()?);
    let repair = repair::find(&Trials { tables: &machine.lr, shared }, parses, &[*end], 0, 1);
    let word = repair.map(|repair| repair.inserted).or_else(|| shortest_word(machine, reader))?;
    let (mut lexemes, mut skipped) = (Vec::new(), Vec::new());
    for &kind in &word {
        lexemes.push(Lexeme { kind, start: 0, end: 0 });
    }
    lexemes.push(*end);
    skipped.extend(tokens.last().map(|last| Span::new(tokens[0].start, last.end)));
    Some((lexemes, skipped))
}

/// Slow but exact, for grammars so ambiguous that trials lose every parse.
fn shortest_word(machine: &Machine<'_>, reader: Reader<'_>) -> Option<Vec<TokenKind>> {
    let (mut open, mut tried) = (VecDeque::from([(Vec::new(), reader.recognizer)]), 0);
    while let Some((word, mut recognizer)) = open.pop_front() {
        if recognizer.fits(TokenKind::END) {
            return Some(word);
        }
        for kind in (1..machine.lr.token_count).map(TokenKind) {
            if tried < MAX_PREFIXES && recognizer.fits(kind) {
                let mut longer = recognizer.clone();
                longer.shift();
                open.push_back(([&word[..], &[kind]].concat(), longer));
                tried += 1;
            }
        }
    }
    None
}

/// Builds the tree of repaired tokens.
struct Mended<'a, 'i> {
    builder: TreeBuilder<'i>,
    skipped: &'a [Span],
}

impl Sink for Mended<'_, '_> {
    fn mark(&self, next_start: usize) -> Mark {
        self.builder.mark(next_start)
    }

    fn token(&mut self, kind: TokenKind, start: usize, end: usize) {
        while let [span, rest @ ..] = self.skipped
            && span.end <= start
        {
            self.builder.error(*span);
            self.skipped = rest;
        }
        if start == end {
            self.builder.missing(kind, start)
        } else {
            self.builder.token(kind, start, end)
        }
    }

    fn reduce(&mut self, production: Production, mark: Mark, mut gap: Gap) -> Result<(), Failure> {
        gap.next_start =
            self.skipped.first().map_or(gap.next_start, |span| span.start.min(gap.next_start));
        self.builder.reduce(production, mark, gap)
    }
}
