//! Names that reach across files and notations, such as `hier_part` for `hier-part`.

use crate::diagnostic::Diagnostic;
use crate::expr::Name;
use crate::source::Span;
use crate::support::sorted::distinct;
use crate::syntax::{Atom, ExprKind, Grammar, Reference, RuleKind};
use std::collections::{HashMap, HashSet};

/// A name as the native notation can spell it, with `_` for all but letters and digits.
pub fn loosely(name: &str) -> String {
    name.replace(|character: char| !character.is_alphanumeric(), "_")
}

/// The definitions of a grammar, grouped by their names without case and punctuation.
struct Lookalikes(HashMap<String, Vec<Name>>);

impl Lookalikes {
    fn new(grammar: &Grammar) -> Self {
        let rules = grammar.rules.iter().filter(|rule| !matches!(rule.kind, RuleKind::Prose));
        let tokens = grammar.tokens.iter().map(|token| &token.name);
        let mut groups: HashMap<String, Vec<Name>> = HashMap::new();
        for name in rules.map(|rule| &rule.name).chain(tokens) {
            groups.entry(loosely(&name.text).to_lowercase()).or_default().push(name.clone());
        }
        Self(groups)
    }

    fn of(&self, name: &str) -> impl Iterator<Item = &Name> {
        self.0.get(&loosely(name).to_lowercase()).into_iter().flatten()
    }

    /// The only definition that differs from `name` in nothing but punctuation.
    fn in_same_case(&self, name: &str) -> Option<&Name> {
        only(self.of(name).filter(|other| loosely(&other.text) == loosely(name)))
    }

    /// The only definition outside the file of `place` that differs in punctuation or case.
    fn in_other_file(&self, name: &str, place: Span) -> Option<&Name> {
        only(self.of(name).filter(|other| other.span.file != place.file))
    }

    /// The definition in another file that prose cites, preferably with the very same spelling.
    fn cited(&self, name: &str, place: Span) -> Option<&Name> {
        let others = self.of(name).filter(|other| other.span.file != place.file);
        others.min_by_key(|other| other.text != name)
    }
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    let first = items.next()?;
    items.next().is_none().then_some(first)
}

/// Gives each undefined name the spelling of the one definition that it can only have meant.
pub(super) fn match_loose_names(grammar: &mut Grammar) {
    let mut known: HashSet<_> = grammar.defined_names().map(|name| name.text.clone()).collect();
    let lookalikes = Lookalikes::new(grammar);
    let has_imports = grammar.defined_names().any(|name| !name.span.is_in_main_file());
    let may_change_case = has_imports || grammar.conventions.names_ignore_case;
    let meant = |name: &str, place: Span| match lookalikes.in_same_case(name) {
        None if may_change_case => lookalikes.in_other_file(name, place),
        found => found,
    };
    let respell = |name: &mut String, place: Span| {
        if !known.contains(name)
            && let Some(meant) = meant(name, place)
        {
            name.clone_from(&meant.text);
        }
    };
    let in_modes = grammar.start_modes.iter_mut().map(|start| &mut start.rule);
    let declared = grammar.leaves.iter_mut().chain(grammar.semantics.rule_names_mut());
    for rule in grammar.starts.iter_mut().chain(in_modes).chain(declared) {
        respell(&mut rule.text, rule.span);
    }
    if !has_imports {
        return;
    }
    for operand in grammar.contextual.iter_mut().chain(&mut grammar.keyword_tokens) {
        if let Atom::Name(name) = &mut operand.atom {
            respell(name, operand.span);
        }
    }
    let parameters = grammar.rules.iter().flat_map(|rule| &rule.parameters);
    known.extend(parameters.map(|name| name.text.clone()));
    grammar.walk_mut(&mut |expr| match &mut expr.kind {
        ExprKind::Ref(Reference::Prose { cited: Some(cited), .. }) => {
            if let Some(meant) = lookalikes.cited(cited, expr.span) {
                expr.kind = ExprKind::Ref(Reference::name(&meant.text));
            }
        }
        ExprKind::Ref(Reference::Name { name, .. } | Reference::Capitals(name)) => {
            if !known.contains(name)
                && let Some(meant) = meant(name, expr.span)
            {
                name.clone_from(&meant.text);
            }
        }
        _ => {}
    });
}

/// Makes a keyword of each word in capitals that nothing defines, and warns of that guess.
pub(super) fn settle_capitals(grammar: &mut Grammar, warnings: &mut Vec<Diagnostic>) {
    let defined: HashSet<_> = grammar.defined_names().map(|name| name.text.clone()).collect();
    let mut keywords = Vec::new();
    grammar.walk_mut(&mut |expr| {
        if let ExprKind::Ref(Reference::Capitals(word)) = &expr.kind
            && !defined.contains(word)
        {
            keywords.push(Name::new(word, expr.span));
            expr.kind = ExprKind::literal(word);
        }
    });
    let Some(first) = keywords.first() else { return };
    let words = distinct(keywords.iter().map(|keyword| keyword.text.as_str()).collect());
    let message = format!("read the capitals that have no rule as keywords: {}", words.join(", "));
    let help = "put a keyword in quotes, and give any other name a rule";
    warnings.push(Diagnostic::warning(first.span, message).help(help));
}
