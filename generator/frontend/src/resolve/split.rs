//! `%split ">>";` declares an operator whose first character can also stand alone, as the first `>`
//! does at the end of `List<List<T>>`.
//!
//! Where the lexer matches the operator, it gives only the first character, as a token of its own
//! kind. Call that token `FIRST`. The rules are then rewritten in two ways:
//!
//! - each `">"` becomes `(">" | FIRST)`, so the operator's first half may close a list;
//! - each `">>"` becomes a rule `FIRST (">" | FIRST)`, which trees show as one token.
//!
//! `> >` with a space between is still no `>>`, because its first token is not `FIRST`.

use super::bind::Bound;
use crate::diagnostic::Diagnostic;
use crate::expr::display::show_literal;
use crate::grammar::{
    Alternative, Expr, ExprKind, Grammar, Name, Operator, OperatorId, OperatorKind, Rule, RuleId,
    RuleKind, Symbol, Token, TokenBody, TokenId,
};
use crate::source::Span;
use crate::support::id_set::IdSet;
use crate::support::punctuation::character_name;
use crate::syntax::{Atom, Operand};

const MAX_LENGTH: usize = 8;

struct Split {
    text: String,
    span: Span,
    /// The token for its first character.
    first: TokenId,
    /// The rule for the whole operator.
    whole: RuleId,
}

impl Split {
    fn first_character(&self) -> &str {
        &self.text[..1]
    }

    fn first_token(&self) -> Expr {
        Expr::reference(Symbol::Token(self.first), self.span)
    }
}

pub(super) fn split(bound: &mut Bound, declared: &[Operand]) -> Result<(), Diagnostic> {
    if declared.is_empty() {
        return Ok(());
    }
    let token_parts = bound.dependencies().token_parts();
    let grammar = &mut bound.grammar;
    let parsed_rules = grammar.rules.ids().filter(|&rule| !token_parts.contains(rule));
    let splits = declare(declared, grammar)?;

    let mut used = IdSet::default();
    for rule in parsed_rules {
        let mut alternatives = std::mem::take(&mut grammar.rules[rule].alternatives);
        for alternative in &mut alternatives {
            keep_precedence(alternative, &splits, grammar);
            for item in &mut alternative.items {
                replace(item, &splits, &mut used);
            }
        }
        grammar.rules[rule].alternatives = alternatives;
    }
    for split in &splits {
        // The parser decides on the first token, so that needs the precedence.
        let peer = if used.contains(split.whole) { &split.text } else { split.first_character() };
        if let Some(peer) = operator_of(peer, grammar) {
            let level = grammar.operators[peer].level;
            let kind = OperatorKind::Token(split.first);
            grammar.operators.push(Operator { kind, level, span: split.span });
        }
        let mut rest = Expr::literal(&split.text[1..], split.span);
        replace(&mut rest, &splits, &mut IdSet::default());
        let body = Alternative::new(vec![split.first_token(), rest], split.span);
        grammar.rules[split.whole].alternatives.push(body);
    }
    Ok(())
}

/// Adds a token and a rule for each operator, and for each of its endings: `>>=` splits `>=` too.
fn declare(declared: &[Operand], grammar: &mut Grammar) -> Result<Vec<Split>, Diagnostic> {
    let mut splits: Vec<Split> = Vec::new();
    for operand in declared {
        let whole = operator_text(operand)?;
        let span = operand.span;
        for text in (0..whole.len() - 1).map(|start| &whole[start..]) {
            if splits.iter().any(|known| known.text == text) {
                continue;
            }
            let words: Vec<_> = text.chars().filter_map(character_name).collect();
            let name = Name::new(format!("first of {}", words.join(" ")), span);
            let first = grammar.tokens.push(Token {
                display: Some(show_literal(&text[..1], false)),
                ..Token::new(name, TokenBody::FirstOfSplit(Expr::literal(text, span)))
            });
            let whole = grammar.rules.push(Rule {
                kind: RuleKind::SplitOperator { text: text.to_owned() },
                ..Rule::new(Name::new(show_literal(text, false), span), Vec::new())
            });
            splits.push(Split { text: text.to_owned(), span, first, whole });
        }
    }
    Ok(splits)
}

fn operator_text(operand: &Operand) -> Result<&str, Diagnostic> {
    if let Atom::Literal { text, any_case: false } = &operand.atom
        && (2..=MAX_LENGTH).contains(&text.len())
        && text.chars().all(|character| character.is_ascii_punctuation())
    {
        return Ok(text);
    }
    let message = format!(
        "`%split` takes literals of 2 to {MAX_LENGTH} ASCII punctuation characters, such as `\">>\"`"
    );
    Err(Diagnostic::error(operand.span, message))
}

fn operator_of(text: &str, grammar: &Grammar) -> Option<OperatorId> {
    let literal = OperatorKind::Literal { text: text.to_owned(), any_case: false };
    grammar.operators.ids().find(|&id| grammar.operators[id].kind == literal)
}

/// An alternative takes the precedence of its last literal. If that is about to become a rule, the
/// precedence must be stated instead.
fn keep_precedence(alternative: &mut Alternative, splits: &[Split], grammar: &Grammar) {
    if alternative.precedence.is_none()
        && let Some(last) = alternative.items.iter().rev().find_map(literal_text)
        && splits.iter().any(|split| split.text == last)
    {
        alternative.precedence = operator_of(last, grammar);
    }
}

fn literal_text(item: &Expr) -> Option<&str> {
    match &item.kind {
        ExprKind::Adjacent(inner) => literal_text(inner),
        _ => item.exact_text(),
    }
}

/// Rewrites the literals in an expression, and notes in `used` each whole operator that it meets.
fn replace(expr: &mut Expr, splits: &[Split], used: &mut IdSet<RuleId>) {
    if let Some(text) = expr.exact_text() {
        if let Some(split) = splits.iter().find(|split| split.text == text) {
            used.insert(split.whole);
            expr.kind = ExprKind::Ref(Symbol::Rule(split.whole));
        } else if let branches @ [_, _, ..] = &with_first_tokens(expr, splits)[..] {
            expr.kind = ExprKind::Choice(branches.to_vec());
        }
    } else if let ExprKind::Choice(branches) = &mut expr.kind {
        // A choice of tokens must stay flat, or precedence would not see them.
        for mut branch in std::mem::take(branches) {
            match with_first_tokens(&branch, splits) {
                widened if widened.len() > 1 && !branch.is_annotated() => branches.extend(widened),
                _ => {
                    replace(&mut branch, splits, used);
                    branches.push(branch);
                }
            }
        }
    } else {
        for child in expr.children_mut() {
            replace(child, splits, used);
        }
    }
}

/// A literal, and the first token of each operator that begins with it. Nothing for other expressions.
fn with_first_tokens(expr: &Expr, splits: &[Split]) -> Vec<Expr> {
    let Some(text) = expr.exact_text() else { return Vec::new() };
    let beginning_so = splits.iter().filter(|split| split.first_character() == text);
    std::iter::once(Expr::literal(text, expr.span))
        .chain(beginning_so.map(Split::first_token))
        .collect()
}
