//! `%contextual` and `%keywords`: marking the tokens and literals that they name.

use crate::diagnostic::Diagnostic;
use crate::grammar::{Contextual, Expr, ExprKind, Grammar, Rule, Token, TokenBody};
use crate::regular::char_set::CharSet;
use crate::source::Span;
use crate::syntax::{self, Atom, Operand};

/// This runs last, so that it reaches the tokens that other steps add.
pub(super) fn mark(
    grammar: &mut Grammar,
    written: &syntax::Grammar,
    warnings: &mut Vec<Diagnostic>,
) {
    if grammar.is_exact() {
        let first = written.contextual.first().map(|operand| operand.span);
        warnings.extend(written.all_contextual.or(first).map(idle_in_exact_grammar));
        return;
    }
    let literals = written.contextual.iter().filter_map(literal).collect();
    grammar.contextual = Contextual { is_all: written.all_contextual.is_some(), literals };
    for token in grammar.tokens.iter_mut() {
        token.context.is_contextual = written.contextual.iter().any(|it| names(it, token))
            || is_covered(token, &grammar.contextual);
        token.context.reserves_keywords = written.keyword_tokens.iter().any(|it| names(it, token));
    }
    let is_own = |operand: &&Operand| operand.span.is_in_main_file();
    for operand in written.contextual.iter().filter(is_own) {
        warnings.extend(idle_contextual(operand, grammar));
    }
    for operand in written.keyword_tokens.iter().filter(is_own) {
        warnings.extend(idle_keywords(operand, grammar));
    }
}

fn literal(operand: &Operand) -> Option<Expr> {
    let Atom::Literal { text, any_case } = operand.atom.clone() else { return None };
    Some(Expr::new(ExprKind::Literal { text, any_case }, operand.span))
}

fn names(operand: &Operand, token: &Token) -> bool {
    matches!(&operand.atom, Atom::Name(name) if *name == token.name.text)
}

/// Whether a token is contextual although no declaration has its name.
fn is_covered(token: &Token, contextual: &Contextual) -> bool {
    match &token.body {
        TokenBody::Defined(body) => contextual.covers(body),
        // It stands both for the whole operator and for its first character.
        TokenBody::FirstOfSplit(whole) => {
            let first = whole.exact_text().map(|text| Expr::literal(&text[..1], whole.span));
            contextual.covers(whole) || first.is_some_and(|first| contextual.covers(&first))
        }
        TokenBody::External | TokenBody::Undefined => contextual.is_all,
    }
}

fn idle_in_exact_grammar(span: Span) -> Diagnostic {
    Diagnostic::warning(span, "`%contextual` has no effect on an exact grammar")
        .note("a grammar without tokens, patterns or skips has no lexer to steer")
}

fn idle_contextual(operand: &Operand, grammar: &Grammar) -> Option<Diagnostic> {
    let reason = match &operand.atom {
        Atom::Name(_) => {
            let token = grammar.tokens.iter().find(|token| names(operand, token))?;
            matches!(token.body, TokenBody::External).then_some("only your own lexer gives it")?
        }
        Atom::Literal { text, any_case } => {
            let places = Some(CharSet::of_each(text, *any_case));
            let is_used = has_terminal(grammar, &|expr| expr.places() == places);
            (!is_used).then_some("no rule has that literal")?
        }
    };
    let message = format!("`%contextual` has no effect on `{}`, because {reason}", operand.atom);
    Some(Diagnostic::warning(operand.span, message))
}

fn has_terminal(grammar: &Grammar, is_wanted: &dyn Fn(&Expr) -> bool) -> bool {
    grammar.rules.iter().flat_map(Rule::items).any(|item| item.find(is_wanted).is_some())
        || grammar.tokens.iter().filter_map(Token::expr).any(is_wanted)
}

fn idle_keywords(operand: &Operand, grammar: &Grammar) -> Option<Diagnostic> {
    let token = grammar.tokens.iter().find(|token| names(operand, token))?;
    let warning = |reason: &str| {
        let message = format!("`%keywords` has no effect on `{}`, because {reason}", operand.atom);
        Diagnostic::warning(operand.span, message)
    };
    let has_contextual_literal = !grammar.contextual.literals.is_empty()
        || grammar.tokens.iter().any(|other| other.context.is_contextual && is_literal(other));
    if matches!(token.body, TokenBody::External) {
        Some(warning("only your own lexer gives it"))
    } else if is_literal(token) {
        Some(warning("it is only a literal").help("name the token that the keywords look like"))
    } else if !token.context.is_contextual && !has_contextual_literal {
        let note = "without `%contextual`, keywords are whole and reserved already";
        Some(warning("neither it nor any literal is contextual").note(note))
    } else {
        None
    }
}

fn is_literal(token: &Token) -> bool {
    token.expr().is_some_and(|body| matches!(body.kind, ExprKind::Literal { .. }))
}
