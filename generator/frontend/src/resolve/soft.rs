//! Soft keywords. After `%soft NAME "async";`, each `NAME` in a rule becomes `(NAME | "async")`,
//! and the parser works out from the context which of its uses a keyword has.

use crate::diagnostic::Diagnostic;
use crate::grammar::{Expr, ExprKind, Grammar, Rule, Symbol, TokenId};
use crate::source::Span;
use crate::syntax::{Atom, Operand, SoftKeywords};
use std::collections::{HashMap, HashSet};

pub(super) fn widen(grammar: &mut Grammar, declared: &[SoftKeywords]) -> Result<(), Diagnostic> {
    let mut keywords: HashMap<TokenId, Vec<Expr>> = HashMap::new();
    let mut seen = HashSet::new();
    for declaration in declared {
        let literals = declaration.keywords.iter().map(literal).collect::<Result<Vec<_>, _>>()?;
        let token = token(&declaration.token, grammar)?;
        grammar.tokens[token].has_soft_keywords = true;
        for (keyword, literal) in declaration.keywords.iter().zip(literals) {
            if seen.insert((token, &keyword.atom)) {
                keywords.entry(token).or_default().push(literal);
            }
        }
    }
    if !keywords.is_empty() {
        for item in grammar.rules.iter_mut().flat_map(Rule::items_mut) {
            widen_uses(item, &keywords);
        }
    }
    Ok(())
}

fn token(operand: &Operand, grammar: &Grammar) -> Result<TokenId, Diagnostic> {
    let Atom::Name(name) = &operand.atom else { return Err(misfit(operand.span)) };
    let found = grammar.tokens.ids().find(|&token| grammar.tokens[token].name.text == *name);
    found.ok_or_else(|| misfit(operand.span))
}

fn literal(operand: &Operand) -> Result<Expr, Diagnostic> {
    match operand.atom.clone() {
        Atom::Literal { text, any_case } => {
            Ok(Expr::new(ExprKind::Literal { text, any_case }, operand.span))
        }
        Atom::Name(_) => Err(misfit(operand.span)),
    }
}

fn misfit(span: Span) -> Diagnostic {
    Diagnostic::error(span, "`%soft` takes a token, and then literals")
        .help("as in `%soft NAME \"async\" \"await\";`")
}

fn widen_uses(expr: &mut Expr, keywords: &HashMap<TokenId, Vec<Expr>>) {
    for child in expr.children_mut() {
        widen_uses(child, keywords);
    }
    if let Some(symbol @ Symbol::Token(token)) = expr.symbol()
        && let Some(keywords) = keywords.get(&token)
    {
        let mut branches = vec![Expr::reference(symbol, expr.span)];
        branches.extend_from_slice(keywords);
        expr.kind = ExprKind::Choice(branches);
    }
}
