//! Which normal forms a grammar is in as it is written.

use super::form::Form;
use crate::grammar::Grammar;
use naur_compiler::cfg::plain::Plain;
use naur_compiler::cfg::{Production, RuleId, Symbol};
use naur_compiler::grammar::spell_out::Abilities;
use naur_compiler::support::graph;
use std::collections::HashSet;

impl Grammar {
    /// Why the grammar is not in a normal form, or `None` if it is.
    ///
    /// ```
    /// use naur_generator::{Form, Grammar, Options};
    ///
    /// let grammar = Grammar::from_text("answer", "S -> aSB | c\nB -> b", &Options::default())?;
    /// assert_eq!(grammar.fault(Form::Gnf), None);
    /// assert_eq!(grammar.fault(Form::Cnf).unwrap(), "S -> a S B does not have that form");
    /// # Ok::<(), naur_generator::Error>(())
    /// ```
    pub fn fault(&self, form: Form) -> Option<String> {
        match self.as_productions() {
            Some(plain) => fault(&plain, form),
            None => Some("it is not written as plain productions".to_owned()),
        }
    }

    /// The normal forms that the grammar is in. One with operators such as `*` is in none.
    pub fn normal_forms(&self) -> Vec<Form> {
        let Some(plain) = self.as_productions() else { return Vec::new() };
        Form::ALL.into_iter().filter(|&form| fault(&plain, form).is_none()).collect()
    }

    fn as_productions(&self) -> Option<Plain> {
        let bodies = self.resolved.rules.iter().flat_map(|rule| &rule.alternatives);
        let is_plain = bodies.flat_map(|body| &body.items).all(|item| {
            use naur_compiler::expr::ExprKind::{Class, Literal, Pattern, Ref};
            item.is_empty_sequence()
                || matches!(item.kind, Literal { .. } | Class(_) | Pattern(_) | Ref(_))
        });
        let has_rules = self.automaton.is_none() && self.notation() != crate::Notation::Regex;
        let can = Abilities { any_case: true, patterns: true, ..Abilities::CLASSES };
        (is_plain && has_rules).then(|| Plain::new(&self.resolved, can).ok())?
    }
}

fn fault(plain: &Plain, form: Form) -> Option<String> {
    let cfg = &plain.cfg;
    let name = |rule: RuleId| &cfg.rules[rule].name;
    let productions = || cfg.listed().map(|(_, production)| production);
    let user_of = |rule| productions().find(|it| it.symbols.contains(&Symbol::Rule(rule)));
    let first = |forms: &[Form]| forms.iter().find_map(|&form| fault(plain, form));
    match form {
        Form::Reduced => {
            let useful = cfg.clone().without_useless();
            let kept: HashSet<_> = useful.listed().map(|(_, it)| (it.rule, &it.symbols)).collect();
            let useless = productions().find(|it| !kept.contains(&(it.rule, &it.symbols)))?;
            Some(format!("no word uses {}", plain.show_production(useless)))
        }
        Form::NonRecursiveStart => {
            let user = cfg.starts.iter().find_map(|&start| user_of(start))?;
            Some(format!("{} uses the start rule", plain.show_production(user)))
        }
        Form::Productive => {
            first(&[Form::Reduced, Form::NonRecursiveStart, Form::EpsilonFree, Form::UnitFree])
        }
        Form::NoLeftRecursion => {
            let cycles = graph::cycles(&cfg.left_corners(&cfg.nullable()));
            Some(format!("{} can begin with itself", name(*cycles.iter().flatten().min()?)))
        }
        Form::LeftFactored => {
            let mut seen = HashSet::new();
            let mut starts = productions().filter_map(|it| Some((it.rule, *it.symbols.first()?)));
            let (rule, symbol) = starts.find(|&start| !seen.insert(start))?;
            Some(format!("two bodies of {} begin with {}", name(rule), cfg.name(symbol)))
        }
        _ => {
            let fits = |production: &Production| match production.symbols[..] {
                [] if form == Form::UnitFree => true,
                [] => cfg.starts.contains(&production.rule) && user_of(production.rule).is_none(),
                _ => has_shape(&production.symbols, form),
            };
            let unfit = productions().find(|production| !fits(production))?;
            Some(format!("{} does not have that form", plain.show_production(unfit)))
        }
    }
}

/// Whether a form allows a body that is not empty.
fn has_shape(body: &[Symbol], form: Form) -> bool {
    use Symbol::{Rule, Terminal};
    match (form, body) {
        (Form::EpsilonFree, _) | (_, [Terminal(_)]) => true,
        (Form::UnitFree, _) => body.len() > 1,
        (Form::Gnf, [Terminal(_), rest @ ..]) => rest.iter().all(|symbol| symbol.rule().is_some()),
        (Form::Cnf | Form::Kuroda | Form::Revesz, [Rule(_), Rule(_)])
        | (Form::Kuroda | Form::Revesz, [Rule(_)])
        | (Form::Regular | Form::Linear, [Terminal(_), Rule(_)])
        | (Form::Linear, [Rule(_), Terminal(_)]) => true,
        _ => false,
    }
}
