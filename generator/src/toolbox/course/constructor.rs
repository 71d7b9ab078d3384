//! The state that all constructions share: their grammar, a budget, and the steps explained so
//! far.

use super::method::Method;
use crate::grammar::Grammar;
use crate::toolbox::printed::Step;
use naur_compiler::cfg::plain::Plain;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::grammar::spell_out::Abilities;
use naur_compiler::grammar::{self, Expr, ExprKind};
use naur_compiler::options::Notation;
use naur_compiler::source::Span;
use naur_compiler::support::budget::{Budget, Exhausted};
use naur_frontend::automaton::Automaton;
use naur_frontend::automaton::grammar_of;
use naur_frontend::notation::automaton::print::Speller;
use naur_frontend::notation::print::{self, Loss};
use naur_frontend::resolve::resolve;

/// The steps that one construction may take, before `limit_scale`.
const MAX_STEPS: usize = 2_000_000;

/// A step shows at most this many lines.
pub(super) const MAX_SHOWN: usize = 200;

/// One construction on one grammar, and the steps so far.
pub(crate) struct Constructor<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) budget: Budget,
    pub(crate) steps: Vec<Step>,
    /// The method that was asked for, if any.
    pub(super) method: Option<Method>,
}

impl<'g> Constructor<'g> {
    /// Refuses a grammar whose language depends on more than its productions. The error names
    /// the `purpose`, such as "a union".
    pub(crate) fn new(grammar: &'g Grammar, purpose: &str) -> Result<Self, Diagnostic> {
        Self::try_new(grammar).map_err(|Loss { span, what }| {
            Diagnostic::error(span, format!("{purpose} cannot take {what}")).help(
                "it needs a grammar with no tokens, patterns, skipped text, tests or precedence",
            )
        })
    }

    /// Fails with the first part of the grammar that productions alone cannot express.
    pub(crate) fn try_new(grammar: &'g Grammar) -> Result<Self, Loss> {
        if let Some(loss) = print::loss(&grammar.resolved, Notation::Textbook) {
            return Err(loss);
        }
        let budget = Budget::new(MAX_STEPS * grammar.options.limit_scale);
        Ok(Self { grammar, budget, steps: Vec::new(), method: None })
    }

    /// The grammar of an automaton that was made from this grammar.
    pub(super) fn rules_of(&self, automaton: Automaton) -> Result<grammar::Grammar, Diagnostic> {
        let (mut rules, _) = grammar_of(automaton)?;
        rules.ignores_whitespace = self.ignores_whitespace();
        let resolved = resolve(rules, self.grammar.options.limit_scale, &mut Vec::new());
        Ok(resolved.expect("the grammar of an automaton defines each name once"))
    }

    pub(super) fn ignores_whitespace(&self) -> bool {
        self.grammar.resolved.ignores_whitespace
    }

    /// The automaton that the grammar was read from, if any.
    pub(super) fn written(&self) -> Option<&'g Automaton> {
        self.grammar.automaton.as_ref().map(|written| &written.automaton)
    }

    pub(crate) fn lines(&self, automaton: &Automaton) -> Vec<String> {
        Speller::new(automaton, self.ignores_whitespace()).lines()
    }

    /// The grammar as plain productions, without the useless ones.
    pub(super) fn plain(&self) -> Result<Plain, Diagnostic> {
        Self::plain_of(&self.grammar.resolved)
    }

    /// The grammar as plain productions, with each literal cut into its characters.
    pub(super) fn plain_by_characters(&self) -> Result<Plain, Diagnostic> {
        let mut rules = self.grammar.resolved.clone();
        rules.walk_mut(&mut |expr| {
            if let ExprKind::Literal { text, any_case } = &expr.kind
                && text.chars().nth(1).is_some()
            {
                let letter = |text: char| {
                    Expr::new(
                        ExprKind::Literal { text: text.into(), any_case: *any_case },
                        expr.span,
                    )
                };
                expr.kind = ExprKind::Sequence(text.chars().map(letter).collect());
            }
        });
        Self::plain_of(&rules)
    }

    pub(super) fn plain_of(rules: &grammar::Grammar) -> Result<Plain, Diagnostic> {
        let mut plain = Plain::new(rules, Abilities::CLASSES)?;
        plain.cfg.starts.truncate(1);
        plain.cfg = plain.cfg.without_useless();
        Ok(plain)
    }

    /// Records a step for `--steps`: its explanation, and the lines that show its result.
    pub(super) fn note(&mut self, explanation: impl Into<String>, mut rules: Vec<String>) {
        if let Some(more @ 1..) = rules.len().checked_sub(MAX_SHOWN) {
            rules.splice(MAX_SHOWN.., [format!("… and {more} more lines")]);
        }
        self.steps.push(Step { explanation: explanation.into(), rules });
    }

    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Diagnostic> {
        self.budget.spend(steps).map_err(self.too_large())
    }

    pub(super) fn too_large(&self) -> impl Fn(Exhausted) -> Diagnostic + use<> {
        let steps = MAX_STEPS * self.grammar.options.limit_scale;
        move |Exhausted| past_limit(&format!("{steps} steps"))
    }
}

pub(super) fn past_limit(limit: &str) -> Diagnostic {
    Diagnostic::error(Span::TOP, format!("the construction is past the limit of {limit}"))
        .help("the option `limit_scale` raises it")
}
