//! What can be made of a grammar with longer left sides.

use super::closure::Closure;
use super::grammar::PhraseGrammar;
use super::rules::{Production, Rules, Symbol};
use crate::error::Error;
use crate::grammar::Grammar;
use crate::toolbox::course::Constructor;
use crate::toolbox::normalize::{Form, PlainSymbol, normalized};
use crate::toolbox::printed::{Printed, Step, preface};
use naur_compiler::cfg;
use naur_compiler::cfg::plain::Plain;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::grammar::ExprKind;
use naur_compiler::grammar::spell_out::Abilities;
use naur_compiler::options::Notation;
use naur_compiler::source::Span;

impl PhraseGrammar {
    /// A monotone grammar for the language of a context-free one, to be combined with another.
    pub fn from_context_free(grammar: &Grammar) -> Result<Self, Error> {
        let plain = Constructor::new(grammar, "an operation with longer left sides")
            .and_then(|_| Plain::new(&grammar.resolved, Abilities::default()))
            .and_then(|plain| normalized(plain, Form::EpsilonFree));
        let (plain, _) = plain.map_err(|error| grammar.error(error.into()))?;
        let mut rules = Rules::default();
        let mut intern = |symbol: cfg::Symbol| {
            rules.intern(match symbol.terminal().map(|it| &plain.terminals[it].kind) {
                Some(ExprKind::Literal { text, .. }) => Symbol::Terminal(text.clone()),
                _ => Symbol::Nonterminal(plain.cfg.name(symbol).to_owned()),
            })
        };
        let start = vec![intern(cfg::Symbol::Rule(plain.cfg.starts[0]))];
        let productions = plain.cfg.listed().map(|(_, production)| Production {
            left: vec![intern(cfg::Symbol::Rule(production.rule))],
            right: production.symbols.iter().map(|&symbol| intern(symbol)).collect(),
            span: Span::TOP,
        });
        rules.productions = productions.collect();
        rules.start = start;
        Ok(Self {
            sources: grammar.sources.clone(),
            rules,
            warnings: Vec::new(),
            steps: Vec::new(),
            exact: !grammar.resolved.ignores_whitespace,
            limit_scale: grammar.options.limit_scale,
        })
    }

    /// Brings a monotone grammar to Kuroda's or Révész's normal form.
    pub fn normalize(&self, form: Form) -> Result<Self, Error> {
        if !matches!(form, Form::Kuroda | Form::Revesz) {
            let message = format!("the form `{form}` needs a context-free grammar");
            let error = Diagnostic::error(Span::TOP, message);
            return Err(
                self.error(error.help("longer left sides have the forms `kuroda` and `revesz`"))
            );
        }
        if let Some(production) = self.rules.shrinking() {
            let message =
                format!("this production shortens a form, but `{form}` needs a monotone grammar");
            return Err(self.error(Diagnostic::error(production.span, message)));
        }
        let mut result = Self { warnings: Vec::new(), steps: Vec::new(), ..self.clone() };
        result.rules.bring_to(form, &mut result.steps);
        Ok(result)
    }

    /// Why the grammar is not in a normal form, or `None` if it is.
    pub fn fault(&self, form: Form) -> Option<String> {
        let outside = match form {
            Form::Kuroda | Form::Revesz => self.rules.shrinking().or(self.rules.outside(form)),
            _ => return Some("it is not context-free".to_owned()),
        };
        outside.map(|it| format!("{} does not have that form", self.rules.show_production(it)))
    }

    /// A grammar for the words of either language. It is monotone if both grammars are.
    pub fn union(&self, other: &Self) -> Self {
        self.with(Closure::union(&self.rules, &other.rules))
    }

    /// A grammar for a word of this language followed by a word of the other. It is monotone if
    /// both grammars are.
    pub fn concatenation(&self, other: &Self) -> Self {
        self.with(Closure::concatenation(&self.rules, &other.rules))
    }

    /// A grammar for any number of words of this language in a row. It is monotone if this one is.
    pub fn star(&self) -> Self {
        self.with(Closure::star(&self.rules))
    }

    fn with(&self, Closure { rules, steps }: Closure) -> Self {
        Self { rules, steps, warnings: Vec::new(), ..self.clone() }
    }

    /// Writes the grammar in textbook notation. With `with_steps`, comments that explain how it was
    /// made come before it.
    pub fn print(&self, with_steps: bool) -> Printed {
        let mut text = self.rules.lines().join("\n") + "\n";
        if with_steps {
            text.insert_str(
                0,
                &preface(&self.steps, "There is nothing to do.", Notation::Textbook),
            );
        }
        Printed { text, warnings: Vec::new() }
    }

    /// The left and the right side of each production.
    pub fn productions(&self) -> impl Iterator<Item = [Vec<PlainSymbol<'_>>; 2]> {
        let symbol = |&symbol| match self.rules.is_terminal(symbol) {
            true => PlainSymbol::Text(self.rules.text(symbol)),
            false => PlainSymbol::Rule(self.rules.text(symbol)),
        };
        let sides = self.rules.productions.iter().map(|it| [&it.left, &it.right]);
        sides.map(move |sides| sides.map(|side| side.iter().map(symbol).collect()))
    }

    /// The steps by which the grammar was made of others.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}
