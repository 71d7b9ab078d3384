//! Writing a grammar in any notation. What the notation cannot say is an error or a warning.

use super::informal::print::{self as informal, Style, Text};
use super::read::read;
use super::{abnf, bnf, diagram, ebnf, naur, textbook, w3c, yacc};
use crate::alias::{self, Meaning};
use crate::cfg::{Literals, Lowered};
use crate::diagnostic::Diagnostic;
use crate::grammar::dependencies::Dependencies;
use crate::grammar::{Expr, ExprKind, Grammar, ModeId, Rule, Token, TokenBody};
use crate::options::Notation;
use crate::source::{Source, Span};
use crate::syntax::LrType;

/// Something in a grammar that a notation cannot say.
pub struct Loss {
    pub span: Span,
    pub what: &'static str,
}

/// The notation must be one that has rules. The toolbox makes expressions and automata.
pub fn print(
    grammar: &Grammar,
    notation: Notation,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String, Diagnostic> {
    if matches!(notation, Notation::Antlr | Notation::Lex) {
        let message = format!("naur reads the notation `{notation}`, but does not write it");
        let error = Diagnostic::error(Span::TOP, message);
        return Err(error.help("the notation `naur` can say all that it can"));
    }
    if let Some(Loss { span, what }) = loss(grammar, notation) {
        return Err(if loss(grammar, Notation::Naur).is_none() {
            Diagnostic::error(span, format!("the notation `{notation}` cannot say {what}"))
                .help("the notation `naur` can")
        } else {
            Diagnostic::error(span, format!("a grammar with {what} cannot be written anew"))
        });
    }
    let mut grammar = grammar.clone();
    if let Some(name) = grammar.drop_prose() {
        let message = format!("left out `{}` and any other rule that needs prose", name.text);
        warnings.push(Diagnostic::warning(name.span, message));
    }
    warnings.extend(dropped_rust(&grammar));
    if let Some(leaf) = grammar.rules.iter().find(|rule| rule.is_leaf && notation != Notation::Naur)
    {
        let message = format!(
            "the result gives other trees, because only `naur` can say that `{}` is a leaf",
            leaf.name.text
        );
        warnings
            .push(Diagnostic::warning(leaf.name.span, message).help("give it the `leaf` option"));
    }
    grammar.inline_exceptions();
    warnings.extend(changed_preferences(&grammar, notation));
    if !matches!(notation, Notation::Naur | Notation::Yacc) {
        make_start_evident(&mut grammar, warnings);
    }
    let quoted = |text| Text { text, ignores_whitespace: false };
    let printed = match notation {
        Notation::Naur => quoted(naur::print::print(&grammar)?),
        Notation::Ebnf => quoted(ebnf::print::print(&grammar)?),
        Notation::W3c => quoted(w3c::print::print(&grammar)?),
        Notation::Abnf => quoted(abnf::print::print(&grammar)?),
        Notation::Yacc => quoted(yacc::print::print(&grammar)?),
        Notation::Bnf => print_informally(&grammar, notation, &bnf::print::style(&grammar))?,
        Notation::Textbook => print_informally(&grammar, notation, &textbook::print::STYLE)?,
        Notation::Diagram => diagram::print::print(&grammar)?,
        _ => unreachable!("`{notation}` has no printer of rules"),
    };
    if printed.ignores_whitespace != grammar.ignores_whitespace && has_terminals(&grammar) {
        warnings.push(whitespace_changes(&grammar, notation));
    }
    Ok(printed.text)
}

fn dropped_rust(grammar: &Grammar) -> Option<Diagnostic> {
    let spanned = grammar.bodies().filter_map(|body| Some(body.find(&|it| it.is_spanned)?.span));
    let first = spanned.chain(grammar.first_rust()).min()?;
    Some(Diagnostic::warning(first, "left out the actions, their types and each `spanned`"))
}

/// Lines that a reader of the notation passes over.
pub fn comment(text: &str, notation: Notation) -> String {
    match notation {
        Notation::Abnf => abnf::print::comment(text),
        Notation::Ebnf => ebnf::print::comment(text),
        Notation::W3c => w3c::print::comment(text),
        Notation::Yacc => yacc::print::comment(text),
        _ => naur::print::comment(text),
    }
}

fn print_informally(
    grammar: &Grammar,
    notation: Notation,
    style: &Style,
) -> Result<Text, Diagnostic> {
    let read_back = |text: &str| {
        let source = Source::new(&format!("grammar.{notation}"), text);
        let document = read(&source, Span::TOP.file, None, &mut Vec::new()).ok()?;
        (document.notation == notation).then_some(document.grammar)
    };
    informal::print(grammar, style, &read_back)?.ok_or_else(|| {
        let message = format!("the notation `{notation}` cannot spell this grammar's terminals");
        Diagnostic::error(Span::TOP, message).help("the notation `naur` can")
    })
}

/// Says where the result will choose among trees in another way than the grammar does.
fn changed_preferences(grammar: &Grammar, notation: Notation) -> Option<Diagnostic> {
    let has_levels = !grammar.operators.is_empty();
    if notation == Notation::Yacc {
        let extends = |lowered: Lowered| lowered.extends_precedence;
        let message = "Bison does not apply precedence to an operator that is a rule or \
                       several words, as naur does";
        return (has_levels && Lowered::new(grammar, Literals::Whole).is_ok_and(extends))
            .then(|| Diagnostic::warning(Span::TOP, message));
    }
    let lost = |span, what| {
        let message = format!("the result may give other trees, because only yacc can say {what}");
        Some(Diagnostic::warning(span, message))
    };
    for alternative in grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
        if alternative.preference.weight.is_some() {
            return lost(alternative.span, "`%dprec`");
        }
        if alternative.preference.lacks_precedence && has_levels {
            return lost(alternative.span, "that an alternative has no precedence");
        }
    }
    lost(Span::TOP, "`lr.type`").filter(|_| has_levels && grammar.table.lr_type != LrType::Lalr)
}

fn whitespace_changes(grammar: &Grammar, notation: Notation) -> Diagnostic {
    if !grammar.ignores_whitespace {
        Diagnostic::warning(Span::TOP, "the result ignores whitespace between terminals")
            .help("read it with the `exact` option")
    } else if matches!(notation, Notation::Textbook | Notation::Bnf | Notation::Diagram) {
        quotes_keep_whitespace()
    } else {
        Diagnostic::warning(Span::TOP, "the result no longer ignores whitespace between terminals")
            .help("give it the `skip` option, or convert with `exact`")
    }
}

pub fn quotes_keep_whitespace() -> Diagnostic {
    let message = "the result no longer ignores whitespace, because its terminals need quotes";
    Diagnostic::warning(Span::TOP, message).help("give it the `skip` option")
}

/// Whether any rule or token has a literal or a class.
pub fn has_terminals(grammar: &Grammar) -> bool {
    let is_terminal =
        |expr: &Expr| matches!(expr.kind, ExprKind::Literal { .. } | ExprKind::Class(_));
    let mut bodies = grammar
        .rules
        .iter()
        .flat_map(Rule::items)
        .chain(grammar.tokens.iter().filter_map(Token::expr));
    bodies.any(|body| body.find(&is_terminal).is_some())
}

/// The first thing in a grammar that a notation cannot say.
pub fn loss(grammar: &Grammar, notation: Notation) -> Option<Loss> {
    let found = |span, what| Some(Loss { span, what });
    let is_split = |token: &&Token| matches!(token.body, TokenBody::FirstOfSplit(_));
    if let Some(token) = grammar.tokens.iter().find(is_split) {
        return found(token.name.span, "`%split`");
    }
    if notation == Notation::Naur {
        return None;
    }
    if let Some(span) = lexer_feature(grammar) {
        return found(span, "lexer modes, functions or `%extern`");
    }
    if grammar.is_ordered {
        return found(Span::TOP, "precedence and ties that order settles, as in ANTLR");
    }
    if let Some(condition) = grammar.bodies().find_map(|body| body.find(&Expr::is_condition)) {
        return found(condition.span, "`!`, `&`, `$` or `adjacent`");
    }
    if grammar.has_contextual_tokens() {
        return found(Span::TOP, "contextual tokens");
    }
    if grammar.has_ordered_tokens || grammar.has_ordered_choices {
        return found(Span::TOP, "ties that order settles");
    }
    if let Some(operator) = grammar.operators.first().filter(|_| notation != Notation::Yacc) {
        return found(operator.span, "precedence");
    }
    let can_declare = |token: &Token| match notation {
        Notation::Yacc => token.expr().is_none_or(|body| {
            let is_text = |text| alias::meaning(&token.name.text, text) != Meaning::Description;
            body.exact_text().is_some_and(is_text)
        }),
        Notation::W3c => token.expr().is_some(),
        _ => false,
    };
    if let Some(token) = grammar.tokens.iter().find(|token| !can_declare(token)) {
        return found(token.name.span, "a token like this");
    }
    if let Some(skip) = grammar.skips.first().filter(|_| notation != Notation::W3c) {
        return found(skip.body.span, "skipped text");
    }
    let is_pattern = |expr: &Expr| matches!(expr.kind, ExprKind::Pattern(_));
    let pattern =
        grammar.rules.iter().flat_map(Rule::items).find_map(|item| item.find(&is_pattern))?;
    found(pattern.span, "a pattern that is matched by longest match")
}

/// The first use of a feature of the lexer that only the native notation has.
fn lexer_feature(grammar: &Grammar) -> Option<Span> {
    let tokens = grammar.tokens.iter().filter_map(|token| match &token.body {
        TokenBody::Defined(body) if !token.context.is_plain() => Some(body.span),
        TokenBody::External | TokenBody::FirstOfSplit(_) => Some(token.name.span),
        TokenBody::Defined(_) | TokenBody::Undefined => None,
    });
    let skips = grammar.skips.iter().filter(|skip| !skip.context.is_plain());
    let starts = grammar.starts.iter().filter_map(|start| start.mode);
    let starts = starts.filter(|start| start.mode != ModeId::MAIN).map(|start| start.span);
    tokens.chain(skips.map(|skip| skip.body.span)).chain(starts).min()
}

/// For a notation that cannot declare a start rule. Its reader takes the first rule that reaches
/// all others, or else the first rule, so the start must be that one.
fn make_start_evident(grammar: &mut Grammar, warnings: &mut Vec<Diagnostic>) {
    let start = grammar.rules[grammar.start()].name.text.clone();
    if let Some(second) = std::mem::take(&mut grammar.starts.others).first() {
        let message = format!("the result names no start rules, and starts from `{start}`");
        warnings.push(Diagnostic::warning(second.span, message));
    }
    grammar.move_start_to_front();
    let likely = Dependencies::new(grammar).likely_start();
    if likely != grammar.start() {
        let rival = &grammar.rules[likely].name;
        let message = format!(
            "left out the rules that `{start}` does not reach, or `{}` would be the start",
            rival.text
        );
        warnings.push(Diagnostic::warning(rival.span, message));
        grammar.drop_unreached();
    }
}
