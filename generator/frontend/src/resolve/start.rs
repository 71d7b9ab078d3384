//! Choosing the start rule, and warning of what it leaves unused.

use super::bind::Bound;
use crate::diagnostic::Diagnostic;
use crate::grammar::dependencies::SymbolSet;
use crate::grammar::{Expr, ExprKind, Grammar, RuleId, RuleKind, Starts, Symbol};
use crate::regular::char_set::CharSet;
use crate::support::id_set::IdSet;
use crate::syntax::StartMode;
use std::cmp::Reverse;
use std::collections::HashSet;

/// Past this many, unused names are counted instead of shown.
const MAX_WARNINGS: usize = 10;
/// Trying a rule as the start costs a pass over the grammar.
const MAX_CANDIDATES: usize = 500;

/// For a grammar that declares no start rule.
pub(super) fn choose(bound: &mut Bound) {
    let grammar = &bound.grammar;
    let is_usual = |name: &str| Some(name) == grammar.conventions.usual_start;
    let usual = grammar.rules.ids().find(|&rule| is_usual(&grammar.rules[rule].name.text));
    let dependencies = bound.dependencies();
    let start = usual.unwrap_or_else(|| {
        if grammar.is_ordered {
            dependencies.widest_start(grammar)
        } else {
            dependencies.likely_start()
        }
    });
    bound.grammar.starts = Starts::one(start, grammar.rules[start].name.span);
}

/// A rule keeps its mode, even where an option or an importer names it as a start rule anew.
pub(super) fn set_modes(grammar: &mut Grammar, declared: &[StartMode]) {
    let mut starts = grammar.starts.clone();
    for start in starts.iter_mut() {
        let name = &grammar.rules[start.rule].name.text;
        let last = declared.iter().rfind(|declared| declared.rule.text == *name);
        start.mode = last.map(|declared| grammar.use_mode(&declared.mode));
    }
    grammar.starts = starts;
}

/// Where the start rule was a guess that leaves most rules unused, advice that names a better one.
pub(super) fn advise(bound: &Bound) -> Option<String> {
    let (grammar, dependencies) = (&bound.grammar, bound.dependencies());
    let auxiliary = dependencies.auxiliary().rules;
    let is_own = |&rule: &RuleId| grammar.rules[rule].kind == RuleKind::Written;
    let own: IdSet<_> = grammar.rules.ids().filter(is_own).collect();
    let own = own.difference(&auxiliary);
    let reach = |rule| dependencies.reached_from(rule).intersection(&own).len();
    let reached = reach(grammar.start());
    if reached * 2 >= own.len() {
        return None;
    }
    let roots = dependencies.roots().into_iter().filter(|&rule| own.contains(rule));
    let candidates = roots.take(MAX_CANDIDATES).map(|rule| (reach(rule), Reverse(rule)));
    let (most, Reverse(better)) = candidates.max().filter(|&(most, _)| most > reached)?;
    let name = &grammar.rules[better].name.text;
    Some(format!(
        "the start rule is a guess, and reaches {reached} of {} rules; `{name}` reaches {most}, \
         so you may want `--start '{name}'`",
        own.len()
    ))
}

pub(super) fn warn_of_unused(bound: &Bound, advice: Option<&str>, warnings: &mut Vec<Diagnostic>) {
    let mut advice = advice.map(Box::from);
    let grammar = &bound.grammar;
    let mut needed = bound.dependencies().needed(grammar);
    add_tokens_used_by_literal(grammar, &mut needed);
    bound.dependencies().add_retyped(grammar, &mut needed);
    if grammar.has_ordered_tokens {
        needed.rules.add_all(&bound.dependencies().token_parts());
    }
    let mut unused = grammar
        .symbols()
        .filter(|&symbol| !needed.contains(symbol) && is_meant_to_be_used(symbol, grammar));
    let start = &grammar.rules[grammar.start()].name.text;
    let shown = if grammar.conventions.often_has_unused_rules { 1 } else { MAX_WARNINGS };
    for symbol in unused.by_ref().take(shown) {
        let name = grammar.name(symbol);
        let message = match symbol {
            Symbol::Rule(_) => {
                format!("`{}` cannot be reached from the start rule `{start}`", name.text)
            }
            Symbol::Token(_) => format!("the token `{}` is never used", name.text),
        };
        warnings
            .push(Diagnostic { help: advice.take(), ..Diagnostic::warning(name.span, message) });
    }
    if let (more @ 1.., Some(last)) = (unused.count(), warnings.last_mut()) {
        last.notes.push(format!("{more} more rules or tokens are unused"));
    }
}

/// A token whose body is a literal is used wherever a rule has that literal, also in any case.
fn add_tokens_used_by_literal(grammar: &Grammar, needed: &mut SymbolSet) {
    let places = |expr: &Expr| match &expr.kind {
        ExprKind::Literal { text, any_case } => Some(CharSet::of_each(text, *any_case)),
        _ => None,
    };
    let mut literals = HashSet::new();
    for item in needed.rules.iter().flat_map(|rule| grammar.rules[rule].items()) {
        item.walk(&mut |expr| literals.extend(places(expr)));
    }
    for (id, token) in grammar.tokens.entries() {
        let Some(ExprKind::Literal { text, any_case }) = token.expr().map(|body| &body.kind) else {
            continue;
        };
        let is_used = |any_case| literals.contains(&CharSet::of_each(text, any_case));
        if is_used(*any_case) || is_used(true) {
            needed.tokens.insert(id);
        }
    }
}

/// Whether the author wrote it in the main file, and did not mark it with a leading `_`.
fn is_meant_to_be_used(symbol: Symbol, grammar: &Grammar) -> bool {
    let is_written = match symbol {
        Symbol::Rule(rule) => grammar.rules[rule].kind == RuleKind::Written,
        // Any token takes its text away from the others, and may be meant to.
        Symbol::Token(_) => !grammar.has_ordered_tokens,
    };
    let name = grammar.name(symbol);
    is_written && name.span.is_in_main_file() && !name.text.starts_with('_')
}
