//! What the options add to a grammar, or change in it.

use super::respell::loosely;
use super::{join, scanner};
use crate::diagnostic::{Diagnostic, Errors};
use crate::expr::Name;
use crate::options::Options;
use crate::source::{Source, Sources, Span};
use crate::syntax::{Expr, ExprKind, Grammar, Reference, Skip, Token, TokenBody};
use std::collections::BTreeSet;

pub(super) fn apply(
    options: &Options,
    grammar: &mut Grammar,
    sources: &mut Sources,
) -> Result<(), Errors> {
    // An option's value becomes a source of its own, so that errors can point into it.
    let mut place = |option, value: &str| {
        let source = Source::of_option(option, value);
        let length = source.text.len();
        Span::new(sources.add(source), 0..length)
    };
    if !options.start.is_empty() {
        grammar.starts.clear();
    }
    for text in &options.start {
        grammar.starts.push(Name::new(without_angles(text), place("start", text)));
    }
    for text in &options.token {
        let token = token(text, place("token", text), grammar)?;
        join::define_token(grammar, token);
    }
    for text in &options.leaf {
        grammar.leaves.push(Name::new(without_angles(text), place("leaf", text)));
    }
    for pattern in &options.skip {
        let kind = ExprKind::Pattern(pattern.clone());
        grammar.skips.push(Skip::new(Expr::new(kind, place("skip", pattern))));
    }
    if options.exact {
        grammar.ignores_whitespace = false;
    }
    if options.contextual && grammar.all_contextual.is_none() {
        grammar.all_contextual = Some(Span::TOP);
    }
    grammar.ignores_case = options.ignore_case;
    Ok(())
}

fn without_angles(name: &str) -> &str {
    name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name)
}

/// The token that `name` or `name=PATTERN` declares, under the name that the grammar has for it.
fn token(text: &str, span: Span, grammar: &mut Grammar) -> Result<Token, Diagnostic> {
    let (name, pattern) =
        text.split_once('=').map_or((text, None), |(name, pattern)| (name, Some(pattern)));
    let name = without_angles(name.trim());
    let mut known = unquoted_words(grammar);
    known.extend(grammar.defined_names().map(|name| name.text.clone()));
    grammar.walk_mut(&mut |expr| known.extend(expr.used_name().map(str::to_owned)));
    known.extend(scanner::quoted_names(grammar));
    let ignores_case = grammar.conventions.names_ignore_case;
    let is_alike = |other: &&String| {
        loosely(other) == loosely(name)
            || ignores_case && loosely(other).eq_ignore_ascii_case(&loosely(name))
    };
    let Some(spelling) = known.get(name).or_else(|| known.iter().find(is_alike)) else {
        return Err(Diagnostic::error(span, format!("the grammar has no `{name}`"))
            .help(
                "a token takes the place of a rule, an undefined name or a terminal without quotes",
            )
            .did_you_mean(name, known.iter().map(String::as_str)));
    };
    let body = match pattern {
        Some(pattern) => TokenBody::Defined(Expr::new(ExprKind::Pattern(pattern.to_owned()), span)),
        None if grammar
            .rules
            .iter()
            .any(|rule| rule.name.text == *spelling && rule.parameters.is_empty()) =>
        {
            TokenBody::Declared
        }
        None => {
            let error =
                Diagnostic::error(span, format!("`{name}` is no rule that could become a token"));
            return Err(error.help(format!("give its pattern, as in `{name}=[a-z]+`")));
        }
    };
    Ok(Token::new(Name::new(spelling, span), body))
}

/// The terminals that have no quotes.
pub(super) fn unquoted_words(grammar: &mut Grammar) -> BTreeSet<String> {
    let mut words = BTreeSet::new();
    grammar.walk_mut(&mut |expr| {
        if let ExprKind::Ref(Reference::Unquoted(word)) = &expr.kind {
            words.insert(word.clone());
        }
    });
    words
}

/// Makes each literal in a rule match in any case.
pub(super) fn ignore_case(grammar: &mut Grammar) {
    for rule in &mut grammar.rules {
        rule.walk_mut(&mut |expr| {
            if let ExprKind::Literal { text, .. } | ExprKind::Ref(Reference::Unquoted(text)) =
                &expr.kind
                && text.contains(char::is_alphabetic)
            {
                expr.kind = ExprKind::Literal { text: text.clone(), any_case: true };
            }
        });
    }
}
