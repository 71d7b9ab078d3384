//! The public result of a normalisation.

use super::form::{Form, normalized};
use crate::error::Error;
use crate::grammar::Grammar;
use crate::report::Report;
use crate::toolbox::course::Constructor;
use crate::toolbox::printed::{Printed, Step, preface};
use naur_compiler::cfg::Symbol;
use naur_compiler::cfg::plain::Plain;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::grammar::spell_out::Abilities;
use naur_compiler::grammar::{Expr, ExprKind};
use naur_compiler::options::Notation;
use naur_compiler::support::id_set::IdSet;

/// A grammar in a normal form, with the steps that led to it.
#[derive(Clone, Debug)]
pub struct Normalized<'g> {
    grammar: &'g Grammar,
    plain: Plain,
    steps: Vec<Step>,
}

/// A symbol of a production.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum PlainSymbol<'a> {
    /// A rule, by its name.
    Rule(&'a str),
    /// Fixed text.
    Text(&'a str),
    /// Any other terminal, as errors spell it: a token, a class, or text in any case.
    Token(&'a str),
}

impl Grammar {
    /// Brings the grammar to a normal form.
    ///
    /// ```
    /// use naur_generator::{Form, Grammar, Options};
    ///
    /// let grammar = Grammar::from_text("sum", "E -> E+a | a", &Options::default())?;
    /// let printed = grammar.normalize(Form::NoLeftRecursion)?.print(false)?;
    /// assert_eq!(printed.text, "E -> aE'\nE' -> +aE' | ε\n");
    /// # Ok::<(), naur_generator::Error>(())
    /// ```
    pub fn normalize(&self, form: Form) -> Result<Normalized<'_>, Error> {
        let notation = self.printing_notation();
        // A terminal that the notation writes in pieces would break the form.
        let has_classes = !matches!(
            notation,
            Notation::Textbook | Notation::Bnf | Notation::Yacc | Notation::Diagram
        );
        let can = Abilities {
            classes: has_classes,
            any_case: matches!(notation, Notation::Naur | Notation::Abnf),
            patterns: true,
            ..Abilities::default()
        };
        let plain = Plain::new(&self.resolved, can).map_err(|error| self.error(error.into()))?;
        let mut steps = Vec::new();
        let regular = Constructor::try_new(self).ok().and_then(|mut work| {
            let regular = work.regular_instead(&plain, form)?;
            steps = work.steps;
            Some(regular)
        });
        let result = normalized(regular.unwrap_or(plain), form);
        let (plain, passes) = result.map_err(|error| self.error(error.into()))?;
        steps.extend(passes);
        Ok(Normalized { grammar: self, plain, steps })
    }

    /// The notation in which to print a grammar made from this one. It is the grammar's own,
    /// unless that has no rules or cannot express what the options have added.
    pub(crate) fn printing_notation(&self) -> Notation {
        match self.notation() {
            _ if self.resolved.has_contextual_tokens() => Notation::Naur,
            Notation::W3c => Notation::W3c,
            _ if !self.resolved.skips.is_empty() => Notation::Naur,
            Notation::Regex | Notation::Fa | Notation::Pda => Notation::Textbook,
            own => own,
        }
    }
}

impl Normalized<'_> {
    /// The name of the start rule.
    pub fn start(&self) -> &str {
        let cfg = &self.plain.cfg;
        &cfg.rules[cfg.starts[0]].name
    }

    /// Each production, as its rule and its symbols.
    pub fn productions(&self) -> impl Iterator<Item = (&str, Vec<PlainSymbol<'_>>)> {
        let Plain { cfg, terminals, .. } = &self.plain;
        let symbol = move |&symbol: &Symbol| match symbol
            .terminal()
            .map(|terminal| &terminals[terminal].kind)
        {
            None => PlainSymbol::Rule(cfg.name(symbol)),
            Some(ExprKind::Literal { text, any_case: false }) => PlainSymbol::Text(text),
            Some(_) => PlainSymbol::Token(cfg.name(symbol)),
        };
        cfg.listed().map(move |(_, production)| {
            (
                cfg.rules[production.rule].name.as_str(),
                production.symbols.iter().map(symbol).collect(),
            )
        })
    }

    /// The passes that changed anything.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Warnings about where the normal form's language or trees differ from the original's.
    pub fn warnings(&self) -> Vec<Report> {
        self.losses().iter().map(|warning| self.grammar.report(warning)).collect()
    }

    fn losses(&self) -> Vec<Diagnostic> {
        let original = &self.grammar.resolved;
        let plain = &self.plain;
        let mut losses = Vec::new();
        if let Some(operator) = original.operators.first() {
            let message = "a normal form has no precedence, so it has all the words and trees \
                that this ruled out";
            losses.push(Diagnostic::warning(operator.span, message));
        }
        let used: IdSet<_> = plain
            .cfg
            .listed()
            .flat_map(|(_, production)| &production.symbols)
            .filter_map(|symbol| symbol.terminal())
            .collect();
        let is_pattern = |terminal: &Expr| matches!(terminal.kind, ExprKind::Pattern(_));
        if !original.tokens.is_empty()
            || !original.skips.is_empty()
            || plain.terminals.iter().any(is_pattern)
        {
            let mut gone = plain.terminals.entries().skip(1).filter(|(id, terminal)| {
                !used.contains(*id) && !matches!(terminal.kind, ExprKind::Ref(_))
            });
            if let Some((id, terminal)) = gone.next() {
                let name = &plain.cfg.terminals[id].name;
                let message =
                    format!("no rule has {name} any more, so the lexer may cut a text differently");
                losses.push(Diagnostic::warning(terminal.span, message));
            }
        }
        losses
    }

    /// Writes the normal form in the notation of the original. With `with_steps`, comments that
    /// explain each pass come before the result.
    pub fn print(&self, with_steps: bool) -> Result<Printed, Error> {
        let notation = self.grammar.printing_notation();
        let mut printed =
            self.grammar.printed(&self.plain.to_grammar(), notation, self.losses())?;
        if with_steps {
            printed.text.insert_str(
                0,
                &preface(self.steps(), "The grammar is in this form already.", notation),
            );
        }
        Ok(printed)
    }
}
