//! Checks that each name is defined once and used as it was defined.

use super::missing::Missing;
use crate::diagnostic::{Diagnostic, Errors};
use crate::expr::{ADJACENT, ListKind, Name, SPANNED};
use crate::semantics::Semantics;
use crate::source::Span;
use crate::support::sorted::sort_by_key;
use crate::syntax::{Atom, Effect, Expr, Grammar, Rule, RuleKind};
use std::collections::{HashMap, HashSet};

/// A suggestion costs a pass over all names, so only the first errors get one.
const MAX_SUGGESTIONS: usize = 30;

/// The names that are only undefined come apart from the other errors.
pub(super) fn check(grammar: &Grammar) -> (Errors, Vec<Missing>) {
    let rules = grammar.rules.iter().map(|rule| (rule.name.text.as_str(), rule.parameters.len()));
    let tokens = grammar.tokens.iter().map(|token| (token.name.text.as_str(), 0));
    let arities = tokens.chain(rules).collect();
    let mut checker = Checker {
        grammar,
        arities,
        undefined: HashSet::new(),
        missing: Vec::new(),
        errors: Vec::new(),
    };

    let mut defined: Vec<_> = grammar.defined_names().collect();
    sort_by_key(&mut defined, |name| name.span);
    checker.unique(defined, |name| format!("`{name}` is defined twice"));
    for rule in &grammar.rules {
        checker.rule(rule);
    }
    for body in grammar.lexical_bodies() {
        checker.uses(body, &[]);
    }
    checker.unique(&grammar.starts, |name| format!("`{name}` is named as a start rule twice"));
    for start in &grammar.starts {
        checker.start(start);
    }
    for leaf in &grammar.leaves {
        checker.leaf(leaf);
    }
    checker.semantics();
    let contexts = grammar.tokens.iter().map(|token| &token.context);
    for effect in contexts.flat_map(|context| &context.effects) {
        if let Effect::Retype(name) = effect {
            checker.token(&name.text, name.span, "type");
        }
    }
    for operand in &grammar.contextual {
        if let Atom::Name(name) = &operand.atom {
            checker.token(name, operand.span, "%contextual");
        }
    }
    for operand in &grammar.keyword_tokens {
        match &operand.atom {
            Atom::Name(name) => checker.token(name, operand.span, "%keywords"),
            Atom::Literal { .. } => checker.errors.push(
                Diagnostic::error(operand.span, "`%keywords` takes tokens, not literals")
                    .help("name the token that the keywords look like, as in `%keywords NAME;`"),
            ),
        }
    }
    (checker.errors, checker.missing)
}

struct Checker<'a> {
    grammar: &'a Grammar,
    arities: HashMap<&'a str, usize>,
    /// Each name that has been reported, and whether that use had arguments.
    undefined: HashSet<(&'a str, bool)>,
    missing: Vec<Missing>,
    errors: Errors,
}

impl<'a> Checker<'a> {
    fn unique(&mut self, names: impl IntoIterator<Item = &'a Name>, say: fn(&str) -> String) {
        let mut seen = HashMap::new();
        for name in names {
            let first = *seen.entry(name.text.as_str()).or_insert(name);
            if !std::ptr::eq(first, name) {
                let error = Diagnostic::error(name.span, say(&name.text));
                self.errors.push(error.related(first.span, "first used here"));
            }
        }
    }

    fn rule(&mut self, rule: &'a Rule) {
        self.unique(&rule.parameters, |name| format!("two parameters are called `{name}`"));
        if let RuleKind::Exception(exception) = &rule.kind {
            self.uses(exception, &rule.parameters);
        }
        for alternative in &rule.alternatives {
            let mut fields = Vec::new();
            for item in &alternative.items {
                item.walk(&mut |expr| {
                    if let Some(field) = &expr.field {
                        fields.push(field);
                    }
                });
                self.uses(item, &rule.parameters);
            }
            self.unique(fields, |name| format!("two fields of an alternative are called `{name}`"));
        }
    }

    fn uses(&mut self, body: &'a Expr, parameters: &'a [Name]) {
        body.walk(&mut |expr| {
            let Some(name) = expr.used_name() else { return };
            let given = expr.children().len();
            let is_parameter = parameters.iter().any(|parameter| parameter.text == name);
            let is_list = ListKind::named(name).is_some();
            let wanted = match self.arities.get(name) {
                _ if is_parameter => 0,
                // A plain rule may be called `list` without hiding the built-in one.
                Some(0) | None if is_list && given > 0 => 2,
                Some(0) | None if [ADJACENT, SPANNED].contains(&name) && given > 0 => 1,
                Some(&arity) => arity,
                None => return self.report_undefined(name, expr, parameters),
            };
            if wanted != given {
                let plural = if wanted == 1 { "" } else { "s" };
                let message = format!("`{name}` takes {wanted} argument{plural}, not {given}");
                let mut error = Diagnostic::error(expr.span, message);
                if is_list && wanted == 2 {
                    error = error.help(format!("give an item and a separator: `{name}<x, \",\">`"));
                }
                self.errors.push(error);
            }
        });
    }

    fn report_undefined(&mut self, name: &'a str, expr: &Expr, parameters: &[Name]) {
        let has_arguments = !expr.children().is_empty();
        if !self.undefined.insert((name, has_arguments)) {
            return;
        }
        let mut error = Diagnostic::error(expr.span, format!("`{name}` is not defined"));
        if self.undefined.len() <= MAX_SUGGESTIONS {
            let known = parameters.iter().chain(self.grammar.defined_names());
            error = error.did_you_mean(name, known.map(|name| name.text.as_str()));
            if error.help.is_none() && self.grammar.conventions.often_has_undefined_names {
                error = error.help(format!(
                    "define it here, or with `--token '{name}=PATTERN'`, or in a `.naur` file that \
                     has `%import` of this one"
                ));
            }
        }
        if has_arguments {
            self.errors.push(error);
        } else {
            self.missing.push(Missing { name: name.to_owned(), error });
        }
    }

    /// Checks a name in a declaration that takes tokens.
    fn token(&mut self, name: &str, span: Span, declaration: &str) {
        let tokens = self.grammar.tokens.iter().map(|token| token.name.text.as_str());
        if tokens.clone().any(|token| token == name) {
            return;
        }
        self.errors.push(if self.arities.contains_key(name) {
            Diagnostic::error(span, format!("`{name}` is a rule, but `{declaration}` takes tokens"))
                .help(format!("define it with `%token {name} ::= …;`"))
        } else {
            let error = Diagnostic::error(span, format!("the token `{name}` is not defined"));
            error.did_you_mean(name, tokens)
        });
    }

    fn leaf(&mut self, leaf: &Name) {
        let name = &leaf.text;
        let rules = self.grammar.rules.iter().map(|rule| rule.name.text.as_str());
        if rules.clone().any(|rule| rule == name) {
            return;
        }
        self.errors.push(if self.arities.contains_key(name.as_str()) {
            Diagnostic::error(
                leaf.span,
                format!("`{name}` is a token, but only a rule can be a leaf"),
            )
            .help("leave it out: trees show a token as one piece already")
        } else {
            let error = Diagnostic::error(leaf.span, format!("the leaf `{name}` is not defined"));
            error.did_you_mean(name, rules)
        });
    }

    /// Checks `%type`, `%recover` and `%state`.
    fn semantics(&mut self) {
        let Semantics { states, types, recoveries, .. } = &self.grammar.semantics;
        let typed = types.iter().map(|(rule, _)| rule);
        let recovered = recoveries.iter().map(|(rule, _)| rule);
        self.unique(typed.clone(), |name| format!("`{name}` has two `%type`s"));
        self.unique(recovered.clone(), |name| format!("`{name}` has two `%recover`s"));
        for name in typed.chain(recovered) {
            self.rule_with_value(name);
        }
        if let [first, second, ..] = &states[..] {
            let error = Diagnostic::error(second.span, "a grammar has only one `%state`");
            self.errors.push(error.related(first.span, "the first is here"));
        }
    }

    fn rule_with_value(&mut self, Name { text: name, span }: &Name) {
        let rules = self.grammar.rules.iter().map(|rule| rule.name.text.as_str());
        let kind = if self.grammar.leaves.iter().any(|leaf| leaf.text == *name) {
            "leaf"
        } else if rules.clone().any(|rule| rule == name) {
            return;
        } else if self.arities.contains_key(name.as_str()) {
            "token"
        } else {
            let error = Diagnostic::error(*span, format!("the rule `{name}` is not defined"));
            return self.errors.push(error.did_you_mean(name, rules));
        };
        let message = format!("`{name}` is a {kind}, so its value is its text");
        let help = format!(
            "write a rule that converts the text, as in `value ::= text:{name} => {{ … }};`"
        );
        self.errors.push(Diagnostic::error(*span, message).help(help));
    }

    fn start(&mut self, start: &Name) {
        let name = &start.text;
        let rules = &self.grammar.rules;
        let error = |message| Diagnostic::error(start.span, message);
        self.errors.push(match rules.iter().find(|rule| rule.name.text == *name) {
            Some(rule) if rule.parameters.is_empty() => return,
            Some(_) => error(format!("`{name}` has parameters, so it cannot be a start rule")),
            None if self.arities.contains_key(name.as_str()) => {
                error(format!("`{name}` is a token, so it cannot be a start rule"))
            }
            None => error(format!("the start rule `{name}` is not defined"))
                .did_you_mean(name, rules.iter().map(|rule| rule.name.text.as_str())),
        });
    }
}
