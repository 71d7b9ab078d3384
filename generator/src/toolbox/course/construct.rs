//! Runs a named construction on a grammar and prints its result.

use super::constructor::Constructor;
use super::method::Method;
use super::pda;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::toolbox::normalize::Form;
use crate::toolbox::printed::{Printed, preface};
use naur_compiler::cfg::plain::Plain;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::grammar;
use naur_compiler::options::{InvalidOption, Notation};
use naur_compiler::source::{Source, Span};
use naur_frontend::automaton::{Automaton, Kind};
use naur_frontend::notation::print::{self};
use std::fmt;
use std::str::FromStr;

/// Another way to describe a language.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum Construction {
    /// A finite automaton, which may have empty moves.
    Nfa,
    /// A complete DFA, by the subset construction.
    Dfa,
    /// The smallest complete DFA. Equal languages over one alphabet give the same text.
    MinimalDfa,
    /// A regular expression, by eliminating states.
    Regex,
    /// A right-linear grammar, in textbook notation.
    RegularGrammar,
    /// A grammar in textbook notation; from a pushdown automaton, by the triple construction.
    Textbook,
    /// A pushdown automaton with one state that expands rules and matches letters.
    Pda,
    /// A pushdown automaton with one state, from Greibach normal form.
    GreibachPda,
    /// The deterministic pushdown automaton of an LL(1) or LR(1) grammar. It needs no end marker.
    DeterministicPda,
    /// A pushdown automaton that accepts by final state.
    FinalStatePda,
    /// A pushdown automaton that accepts by empty stack.
    EmptyStackPda,
    /// For a linear grammar, a pushdown automaton whose stack first grows and then shrinks.
    OneTurnPda,
    /// The classes of Myhill and Nerode as comments, and the minimal DFA that has them as states.
    MyhillNerode,
}

naur_compiler::spellings!(Construction, "construction":
    Nfa = "nfa",
    Dfa = "dfa",
    MinimalDfa = "minimal-dfa",
    Regex = "regex",
    RegularGrammar = "regular-grammar",
    Textbook = "textbook",
    Pda = "pda",
    GreibachPda = "greibach-pda",
    DeterministicPda = "deterministic-pda",
    FinalStatePda = "final-state-pda",
    EmptyStackPda = "empty-stack-pda",
    OneTurnPda = "one-turn-pda",
    MyhillNerode = "myhill-nerode" | "nerode" | "classes"
);

impl Grammar {
    /// Describes the language in another way, such as by an automaton. With `with_steps`, comments
    /// that explain the construction come before the result.
    ///
    /// ```
    /// use naur_generator::{Construction, Grammar, Options};
    ///
    /// let grammar = Grammar::from_text("even.regex", "(aa)*", &Options::default())?;
    /// let dfa = grammar.construct(Construction::MinimalDfa, false)?;
    /// assert_eq!(dfa.text, "start: q0\nfinal: q0\nδ(q0, a) = q1\nδ(q1, a) = q0\n");
    /// # Ok::<(), naur_generator::Error>(())
    /// ```
    pub fn construct(
        &self,
        construction: Construction,
        with_steps: bool,
    ) -> Result<Printed, Error> {
        self.construct_with(construction, None, with_steps)
    }

    /// Like [`Grammar::construct`], but by a method of your choice.
    pub fn construct_by(
        &self,
        construction: Construction,
        method: Method,
        with_steps: bool,
    ) -> Result<Printed, Error> {
        let fitting = method.constructions();
        if !fitting.contains(&construction) {
            let message =
                format!("the method `{method}` makes `{}`, not `{construction}`", fitting[0]);
            return Err(Error::plain(message));
        }
        let needs_expression = matches!(method, Method::Thompson | Method::Splitting);
        if needs_expression && self.notation() != Notation::Regex {
            return Err(Error::plain(format!("the method `{method}` needs a regular expression")));
        }
        self.construct_with(construction, Some(method), with_steps)
    }

    fn construct_with(
        &self,
        construction: Construction,
        method: Option<Method>,
        with_steps: bool,
    ) -> Result<Printed, Error> {
        if construction == Construction::Textbook && self.automaton.is_none() {
            return self.printed(&self.resolved, Notation::Textbook, Vec::new());
        }
        let mut warnings = Vec::new();
        let to_error = |error: Diagnostic| self.error(error.into());
        let purpose = format!("the construction `{construction}`");
        let mut work = Constructor::new(self, &purpose).map_err(to_error)?;
        work.method = method;
        let (mut text, notation) = work.construct(construction, &mut warnings).map_err(to_error)?;
        if with_steps {
            text.insert_str(0, &preface(&work.steps, "There is nothing to do.", notation));
        }
        Ok(Printed {
            text,
            warnings: warnings.iter().map(|warning| self.report(warning)).collect(),
        })
    }
}

impl Constructor<'_> {
    fn construct(
        &mut self,
        construction: Construction,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(String, Notation), Diagnostic> {
        let rules = &self.grammar.resolved;
        let textbook = Notation::Textbook;
        let mut heading = String::new();
        let automaton = match construction {
            Construction::Regex => {
                let text = self.regex_text()?;
                return Ok((self.read_back(text, Notation::Regex, warnings), Notation::Regex));
            }
            Construction::Textbook => {
                self.explain_grammar();
                return Ok((print::print(rules, textbook, warnings)?, textbook));
            }
            Construction::RegularGrammar => {
                return Ok((print::print(&self.right_linear()?, textbook, warnings)?, textbook));
            }
            Construction::MyhillNerode => {
                let (dfa, classes) = self.myhill_nerode()?;
                heading = print::comment(classes.trim_end(), Notation::Fa) + "\n";
                dfa
            }
            Construction::OneTurnPda => self.one_turn_pda()?,
            Construction::Nfa => self.nfa()?,
            Construction::Dfa => self.dfa()?,
            Construction::MinimalDfa => self.minimal_dfa()?,
            Construction::Pda => self.pda()?,
            Construction::GreibachPda => self.greibach_pda()?,
            Construction::DeterministicPda => self.deterministic_pda(warnings)?,
            Construction::FinalStatePda => self.pda_accepting(Kind::ByFinalState)?,
            Construction::EmptyStackPda => self.pda_accepting(Kind::ByEmptyStack)?,
        };
        let notation = if automaton.is_finite() { Notation::Fa } else { Notation::Pda };
        let text = heading + &self.lines(&automaton).join("\n") + "\n";
        Ok((self.read_back(text, notation, warnings), notation))
    }

    fn right_linear(&mut self) -> Result<grammar::Grammar, Diagnostic> {
        let nfa = self.nfa()?;
        let nfa = self.without_empty_moves(nfa)?;
        let nfa = self.letter_by_letter(nfa)?;
        self.note(pda::RIGHT_LINEAR, Vec::new());
        self.rules_of(nfa)
    }

    /// Right-linear productions for a regular language whose own are unfit for a form.
    pub(crate) fn regular_instead(&mut self, own: &Plain, form: Form) -> Option<Plain> {
        form.obstacle(own)?;
        Self::plain_of(&self.right_linear().ok()?).ok()
    }

    /// Reads a result back in, and warns if it no longer ignores whitespace as the grammar does.
    /// That happens when all of its letters need quotes.
    fn read_back(
        &self,
        text: String,
        notation: Notation,
        warnings: &mut Vec<Diagnostic>,
    ) -> String {
        if self.ignores_whitespace() && text.contains('"') {
            let read = naur_frontend::notation::read(
                &Source::new("", &text),
                Span::TOP.file,
                Some(notation),
                &mut Vec::new(),
            );
            if read.is_ok_and(|read| !read.grammar.ignores_whitespace) {
                warnings.push(print::quotes_keep_whitespace());
            }
        }
        text
    }

    /// The automaton that the grammar was read from. Failing that, an NFA if the grammar is
    /// regular, and otherwise a pushdown automaton.
    pub(crate) fn automaton(&mut self) -> Result<Automaton, Diagnostic> {
        match self.written() {
            Some(written) => Ok(written.clone()),
            None => self.nfa().or_else(|_| self.pda()),
        }
    }
}
