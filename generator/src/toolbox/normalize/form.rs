//! The normal forms, and the passes that lead to each.

use super::linear::{is_linear, is_right_linear};
use super::normalizer::{MAX_SIZE, Normalizer, TooLarge};
use crate::toolbox::printed::Step;
use naur_compiler::cfg::Production;
use naur_compiler::cfg::plain::Plain;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::options::InvalidOption;
use naur_compiler::source::Span;
use std::fmt;
use std::str::FromStr;

/// A normal form.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum Form {
    /// Every rule derives a word and can be reached.
    Reduced,
    /// No body has the start rule in it.
    NonRecursiveStart,
    /// No body is empty, except that a start rule which no body uses may derive ε.
    EpsilonFree,
    /// No body is a single rule.
    UnitFree,
    /// The start rule is not recursive, and every body but its empty one is one terminal or at
    /// least two symbols.
    Productive,
    /// No rule can begin with itself.
    NoLeftRecursion,
    /// No two bodies of a rule begin with the same symbol.
    LeftFactored,
    /// Chomsky normal form: each body is one terminal or two nonterminals.
    Cnf,
    /// Greibach normal form: each body is a terminal followed by any number of nonterminals.
    Gnf,
    /// For a regular language: each body is a terminal, perhaps followed by one nonterminal.
    Regular,
    /// For a linear grammar: each body is a terminal, perhaps with one nonterminal on either side.
    Linear,
    /// Kuroda normal form, for a monotone grammar: `AB -> CD`, `A -> BC`, `A -> B` or `A -> a`.
    Kuroda,
    /// Kuroda's form, in which a production on two symbols changes only one of them.
    Revesz,
}

impl Form {
    pub(super) const ALL: [Self; 13] = [
        Self::Reduced,
        Self::NonRecursiveStart,
        Self::EpsilonFree,
        Self::UnitFree,
        Self::Productive,
        Self::NoLeftRecursion,
        Self::LeftFactored,
        Self::Cnf,
        Self::Gnf,
        Self::Regular,
        Self::Linear,
        Self::Kuroda,
        Self::Revesz,
    ];

    /// The first useful production of a kind that this form cannot be made from.
    pub(crate) fn obstacle(self, plain: &Plain) -> Option<Production> {
        let fits = match self {
            Self::Regular => is_right_linear,
            Self::Linear => is_linear,
            _ => return None,
        };
        let useful = plain.cfg.clone().without_useless();
        useful.listed().map(|(_, production)| production).find(|it| !fits(&it.symbols)).cloned()
    }
}

naur_compiler::spellings!(Form, "form":
    Reduced = "reduced",
    NonRecursiveStart = "non-recursive-start",
    EpsilonFree = "epsilon-free",
    UnitFree = "unit-free",
    Productive = "productive",
    NoLeftRecursion = "no-left-recursion",
    LeftFactored = "left-factored",
    Cnf = "cnf" | "chomsky",
    Gnf = "gnf" | "greibach",
    Regular = "regular",
    Linear = "linear",
    Kuroda = "kuroda",
    Revesz = "revesz" | "révész"
);

/// Brings productions to a normal form, and returns them with the steps that were taken.
pub(crate) fn normalized(plain: Plain, form: Form) -> Result<(Plain, Vec<Step>), Diagnostic> {
    if let Some(production) = form.obstacle(&plain) {
        let kind = if form == Form::Regular { "right-linear" } else { "linear" };
        let message = format!("{} is not {kind}", plain.show_production(&production));
        let note =
            format!("whether a context-free language has a {kind} grammar cannot be decided");
        return Err(Diagnostic::error(production.span, message).note(note));
    }
    let mut work = Normalizer { plain, steps: Vec::new() };
    work.bring_to(form).map_err(|TooLarge| {
        Diagnostic::error(
            Span::TOP,
            format!("the form `{form}` is past the limit of {MAX_SIZE} symbols"),
        )
    })?;
    Ok((work.plain, work.steps))
}

impl Normalizer {
    fn bring_to(&mut self, form: Form) -> Result<(), TooLarge> {
        match form {
            Form::Reduced => self.remove_useless(),
            Form::NonRecursiveStart => self.free_start(|_| true),
            Form::EpsilonFree => self.remove_empty(),
            Form::UnitFree => self.remove_units()?,
            Form::Productive => self.make_productive()?,
            Form::NoLeftRecursion => self.remove_left_recursion()?,
            Form::LeftFactored => self.factor(),
            // Chomsky's form is a case of the other two.
            Form::Cnf | Form::Kuroda | Form::Revesz => self.make_chomsky()?,
            Form::Regular | Form::Linear => self.make_linear()?,
            Form::Gnf => self.make_greibach()?,
        }
        Ok(())
    }
}
