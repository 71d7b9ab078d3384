//! Repairing a whole text, one error after another.
//!
//! The real mistake often lies a little before the token at which the parser notices it. So two
//! parsers read the text: one ahead, which finds the errors, and one that lags some tokens behind,
//! from which an edit can be tried at any token in between. This is the deferred parsing of Burke
//! and Fisher ("A practical method for LR and LL syntactic error diagnosis and recovery", 1987).

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::explain::Checker;
use super::reader::Reader;
use super::relex::Relexer;
use super::search::{CAREFUL, Edit, Effort, Fault, HASTY, Rest, find_edit};
use super::unfinished::Unfinished;
use crate::error::Error;
use crate::glr::Recognizer;
use crate::lexer::{Lexeme, Lexer};
use crate::tables::{LrTables, Start, Tables, TokenKind};
use crate::text::Span;

/// A text with this many errors is hardly meant to be in the language, so the rest gets `HASTY`.
const MANY_ERRORS: usize = 50;
/// The most prefixes that the search for a shortest sentence tries.
const MAX_PREFIXES: usize = 2000;

/// A sentence of the grammar that is close to the text.
#[derive(Default)]
pub(crate) struct Repaired {
    /// Its tokens, and then the end of the input. Those that were made up are empty.
    pub(crate) lexemes: Vec<Lexeme>,
    /// The indices of those that were made up. A token of the user's own lexer can be empty too.
    pub(crate) made_up: Vec<usize>,
    /// The stretches of the text that were left out.
    pub(crate) skipped: Vec<Span>,
}

/// Tells, for one token of a repaired text after another, whether it was made up.
#[derive(Debug)]
pub(super) struct MadeUp<'a> {
    next: usize,
    rest: &'a [usize],
}

impl<'a> MadeUp<'a> {
    pub(super) fn new(indices: &'a [usize]) -> Self {
        Self { next: 0, rest: indices }
    }

    pub(super) fn is_next(&mut self) -> bool {
        let rest = self.rest.strip_prefix(&[self.next]);
        self.rest = rest.unwrap_or(self.rest);
        self.next += 1;
        rest.is_some()
    }
}

impl Repaired {
    /// Records that some consecutive tokens, if there are any, are left out.
    fn skip(&mut self, lexemes: &[Lexeme]) {
        if let (Some(first), Some(last)) = (lexemes.first(), lexemes.last()) {
            self.skipped.push(Span::new(first.start, last.end));
        }
    }

    /// The offset after all that has been kept or skipped so far.
    fn end(&self) -> usize {
        let kept_end = self.lexemes.last().map_or(0, |last| last.end);
        let skipped_end = self.skipped.last().map_or(0, |last| last.end);
        kept_end.max(skipped_end)
    }
}

/// Repairs a text, and adds its errors to `errors`. Returns `None` if it finds no sentence at all.
#[cold]
pub(crate) fn repair(
    tables: &Tables<'_>,
    lexer: &Lexer<'_>,
    start: Start,
    text: &str,
    errors: &mut Vec<Error>,
) -> Option<Repaired> {
    let input = || Reader::new(tables, lexer, start).all_tokens(text);
    let relexer = Relexer::new(tables, lexer, start, text);
    let repairer = Repairer::new(tables, lexer, start, input(), relexer);
    repairer.run(lexer, text, errors).or_else(|| replace_everything(&tables.lr, start, &input()))
}

/// The same for the user's own tokens, which end with the end of the input.
pub(crate) fn repair_list(
    tables: &Tables<'_>,
    lexer: &Lexer<'_>,
    start: Start,
    text: &str,
    input: &[Lexeme],
    errors: &mut Vec<Error>,
) -> Option<Repaired> {
    let repairer = Repairer::new(tables, lexer, start, input.to_vec(), None);
    repairer.run(lexer, text, errors).or_else(|| replace_everything(&tables.lr, start, input))
}

/// Repairs the tokens that end at or before an offset, and gives the kinds that can come next.
#[cold]
pub(crate) fn expected_at(
    tables: &Tables<'_>,
    lexer: &Lexer<'_>,
    start: Start,
    text: &str,
    offset: usize,
) -> Vec<TokenKind> {
    let cut = (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
    let input = Reader::new(tables, lexer, start).tokens_up_to(text, cut);
    let relexer = Relexer::new(tables, lexer, start, text);
    let mut repairer = Repairer::new(tables, lexer, start, input, relexer);
    repairer.cut = Some(cut);
    match repairer.read_all(lexer, text, &mut Vec::new()) {
        Some(()) => repairer.ahead.expected(),
        None => Vec::new(),
    }
}

struct Repairer<'a> {
    tables: &'a LrTables<'a>,
    relexer: Option<Relexer<'a>>,
    /// The tokens that are not settled yet, and then the end of the input.
    input: VecDeque<Lexeme>,
    /// The parser that finds the errors. It stands before `input[next]`.
    ahead: Checker<'a>,
    next: usize,
    /// The parser that has read only `output`, which no edit will change. It stands before `input`.
    behind: Checker<'a>,
    /// The end of the last token that was settled, by keeping or by skipping it.
    settled_end: usize,
    output: Repaired,
    /// The offset at which to stop, if the text need not be complete there.
    cut: Option<usize>,
}

impl<'a> Repairer<'a> {
    fn new(
        tables: &'a Tables<'a>,
        lexer: &Lexer<'_>,
        start: Start,
        input: Vec<Lexeme>,
        relexer: Option<Relexer<'a>>,
    ) -> Self {
        Self {
            tables: &tables.lr,
            relexer,
            input: input.into(),
            ahead: Checker::new(tables, lexer, start),
            next: 0,
            behind: Checker::new(tables, lexer, start),
            settled_end: 0,
            output: Repaired::default(),
            cut: None,
        }
    }

    fn run(mut self, lexer: &Lexer<'_>, text: &str, errors: &mut Vec<Error>) -> Option<Repaired> {
        self.read_all(lexer, text, errors)?;
        self.output.lexemes.extend(self.input);
        Some(self.output)
    }

    /// Returns `None` if it reaches a limit, or an error for which it finds no edit.
    fn read_all(&mut self, lexer: &Lexer<'_>, text: &str, errors: &mut Vec<Error>) -> Option<()> {
        let mut unfinished = Unfinished::default();
        let can_lag = !self.relexer.as_ref().is_some_and(Relexer::has_modes);
        while self.next < self.input.len() {
            let effort = if errors.len() < MANY_ERRORS { CAREFUL } else { HASTY };
            while self.next > if can_lag { effort.lag } else { 0 } {
                self.settle();
                self.next -= 1;
            }
            let lookahead = self.lookahead();
            if self.cut.is_some_and(|cut| lookahead.kind == TokenKind::END || lookahead.end > cut) {
                break;
            }
            unfinished.see(lexer, text, lookahead);
            if let Err(limit) = self.ahead.check_limits(text, lookahead.start) {
                errors.push(limit);
                return None;
            }
            if self.ahead.read(lookahead) {
                self.next += 1;
                continue;
            }
            let edit = if errors.last().is_some_and(|last| lookahead.start <= last.span().start) {
                // A trial that had lost some parses read other tokens than the parser does.
                let skip = Edit { at: self.next, skipped: 1, inserted: Vec::new() };
                (lookahead.kind != TokenKind::END).then_some(skip)?
            } else {
                let unfinished = unfinished.take_around(lookahead);
                errors.push(self.ahead.error_at(lookahead, unfinished, lexer, text, errors.last()));
                self.find_edit(effort)?
            };
            self.apply(&edit);
        }
        Some(())
    }

    /// The end of the token before `input[index]`.
    fn end_before(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(self.settled_end, |last| self.input[last].end)
    }

    /// The token at `next`. If it is only a guess, the real one replaces all guesses that begin
    /// before its end.
    fn lookahead(&mut self) -> Lexeme {
        let at = self.end_before(self.next);
        let Some(relexer) = &mut self.relexer else { return self.input[self.next] };
        let lexeme = relexer.read_ahead(at, &mut self.ahead.recognizer);
        let is_replaced =
            |guess: &&Lexeme| guess.start < lexeme.end || lexeme.kind == TokenKind::END;
        let replaced = self.input.range(self.next..).take_while(is_replaced).count();
        self.input.drain(self.next..self.next + replaced);
        self.input.insert(self.next, lexeme);
        lexeme
    }

    /// An edit for the error at `next`.
    fn find_edit(&mut self, effort: Effort) -> Option<Edit> {
        self.input.make_contiguous();
        let (input, _) = self.input.as_slices();
        let stray = self.ahead.brackets.count_stray(&input[self.next..]);
        let search = |parser: &Checker<'_>, from: usize| {
            let last_end = self.end_before(from);
            let rest = Rest {
                lexemes: &input[from..],
                last_end,
                is_open: self.cut.is_some(),
                relexer: self.relexer.as_ref(),
            };
            let fault = Fault { at: self.next - from, stray };
            let edit = find_edit(self.tables, &parser.recognizer, rest, fault, effort)?;
            Some(Edit { at: from + edit.at, ..edit })
        };
        // A trial follows only a few parses, so from behind it may lose the right one before it
        // reaches the error.
        search(&self.behind, 0).or_else(|| search(&self.ahead, self.next))
    }

    /// Makes an edit, and leaves both parsers just after it.
    fn apply(&mut self, edit: &Edit) {
        let were_in_step = self.next == 0;
        let first_new = self.output.lexemes.len();
        for _ in 0..edit.at {
            self.settle();
        }
        let offset = self.output.end();
        for &kind in &edit.inserted {
            self.output.made_up.push(self.output.lexemes.len());
            self.emit(Lexeme::empty(kind, offset));
        }
        let skipped: Vec<_> = self.input.drain(..edit.skipped).collect();
        self.output.skip(&skipped);
        self.settled_end = skipped.last().map_or(self.settled_end, |last| last.end);
        self.next = 0;

        if let Some(relexer) = &mut self.relexer {
            relexer.rewind();
        }
        if were_in_step {
            // Copying a deep stack for each of many errors would take quadratic time.
            for &lexeme in &self.output.lexemes[first_new..] {
                self.ahead.read(lexeme);
            }
        } else {
            self.ahead = self.behind.clone();
        }
    }

    /// Keeps the first token of `input`.
    fn settle(&mut self) {
        let Some(lexeme) = self.input.pop_front() else { return };
        if let Some(relexer) = &mut self.relexer {
            relexer.read_behind(self.settled_end, &mut self.behind.recognizer);
        }
        self.emit(lexeme);
        self.settled_end = lexeme.end;
    }

    fn emit(&mut self, lexeme: Lexeme) {
        self.behind.read(lexeme);
        self.output.lexemes.push(lexeme);
    }
}

/// The last resort: skips the whole text, and makes up a short sentence in its place.
fn replace_everything(tables: &LrTables<'_>, start: Start, input: &[Lexeme]) -> Option<Repaired> {
    let (&end, tokens) = input.split_last()?;
    let recognizer = Recognizer::new(tables, start);
    let rest = Rest { lexemes: &[end], last_end: 0, is_open: false, relexer: None };
    let sentence = match find_edit(tables, &recognizer, rest, Fault { at: 0, stray: 0 }, HASTY) {
        Some(edit) => edit.inserted,
        None => shortest_sentence(tables, recognizer)?,
    };
    let mut repaired = Repaired { made_up: (0..sentence.len()).collect(), ..Repaired::default() };
    for kind in sentence {
        repaired.lexemes.push(Lexeme::empty(kind, 0));
    }
    repaired.lexemes.push(end);
    repaired.skip(tokens);
    Some(repaired)
}

/// A breadth-first search that follows every parse. It is slow, but it serves grammars so ambiguous
/// that trials lose all the parses that lead anywhere.
fn shortest_sentence(tables: &LrTables<'_>, recognizer: Recognizer<'_>) -> Option<Vec<TokenKind>> {
    let mut queue = VecDeque::from([(Vec::new(), recognizer)]);
    let mut tried = 0;
    while let Some((prefix, mut recognizer)) = queue.pop_front() {
        if recognizer.can_take(TokenKind::END) {
            return Some(prefix);
        }
        for kind in tables.token_kinds() {
            if tried < MAX_PREFIXES && recognizer.can_take(kind) {
                let mut advanced = recognizer.clone();
                advanced.shift();
                queue.push_back(([&prefix[..], &[kind]].concat(), advanced));
                tried += 1;
            }
        }
    }
    None
}
