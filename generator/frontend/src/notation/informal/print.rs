//! What the printers of BNF and textbook notation share.
//!
//! The readers of these notations guess, so the plainest text may be read as another grammar. Each
//! manner of writing terminals is therefore tried in turn, and the first text that reads back as
//! the same grammar is taken.

use crate::cfg::plain::Plain;
use crate::diagnostic::Diagnostic;
use crate::expr::display::Show;
use crate::grammar::spell_out::Abilities;
use crate::grammar::{Expr, ExprKind, Grammar, Rule};
use crate::notation::common::names::NameStyle;
use crate::notation::common::writer::layout;
use crate::syntax;
use naur_runtime::v1::Quoted;

/// How terminals are written, from the plainest on.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Manner {
    /// `aSb`
    RunTogether,
    /// `a S +`
    Bare,
    /// `a S "+"`
    PunctuationQuoted,
    /// `"a" S "+"`
    Quoted,
}

pub struct Style {
    pub names: NameStyle,
    pub manners: &'static [Manner],
    pub arrow: &'static str,
    pub name_brackets: [&'static str; 2],
    /// What stands before the rules.
    pub header: fn(&Grammar) -> String,
}

/// Reads a text, unless it is no grammar or would be taken for another notation.
pub type ReadBack<'a> = &'a dyn Fn(&str) -> Option<syntax::Grammar>;

/// A grammar as text, and whether that text ignores whitespace between terminals.
pub struct Text {
    pub text: String,
    pub ignores_whitespace: bool,
}

/// Gives `None` if no text reads back.
pub fn print(
    grammar: &Grammar,
    style: &Style,
    read_back: ReadBack,
) -> Result<Option<Text>, Diagnostic> {
    let mut grammar = Plain::new(grammar, Abilities::NONE)?.to_grammar();
    style.names.apply(&mut grammar);
    // This gives an alternative to each rule that has none, which would be read with a warning.
    let mut grammar = grammar.spelled_out(Abilities::NONE)?;
    if let Some(text) = first_faithful(&grammar, style, read_back) {
        return Ok(Some(text));
    }
    for (number, rule) in grammar.rules.iter_mut().enumerate() {
        rule.name.text = if number == 0 { "S".to_owned() } else { format!("A{number}") };
    }
    Ok(first_faithful(&grammar, style, read_back))
}

fn first_faithful(grammar: &Grammar, style: &Style, read_back: ReadBack) -> Option<Text> {
    style.manners.iter().find_map(|&manner| {
        let text = write(grammar, style, manner);
        let read = read_back(&text).filter(|read| has_same_rules(read, grammar))?;
        Some(Text { text, ignores_whitespace: read.ignores_whitespace })
    })
}

fn write(grammar: &Grammar, style: &Style, manner: Manner) -> String {
    let [open, close] = style.name_brackets;
    let symbol = |item: &Expr| match &item.kind {
        ExprKind::Literal { text, .. } => terminal(text, manner),
        _ => format!("{open}{}{close}", grammar.show(item)),
    };
    let is_long = |rule: &Rule| rule.name.text.trim_end_matches('\'').chars().count() > 1;
    let runs_together = manner == Manner::RunTogether && !grammar.rules.iter().any(is_long);
    let body = |items: &[Expr]| match items {
        [] => "ε".to_owned(),
        _ => {
            items.iter().map(symbol).collect::<Vec<_>>().join(if runs_together { "" } else { " " })
        }
    };
    let mut text = (style.header)(grammar);
    for rule in grammar.rules.iter() {
        let head = format!("{open}{}{close} {}", rule.name.text, style.arrow);
        let bodies: Vec<_> = rule.alternatives.iter().map(|it| body(&it.items)).collect();
        text += &layout(&head, &bodies, "|", "");
    }
    text
}

fn terminal(text: &str, manner: Manner) -> String {
    let is_word = text.chars().all(|next| next.is_ascii_lowercase() || next.is_ascii_digit());
    match manner {
        Manner::RunTogether | Manner::Bare => text.to_owned(),
        Manner::PunctuationQuoted if is_word => text.to_owned(),
        _ if text == "\"" => "'\"'".to_owned(),
        _ => Quoted(text).to_string(),
    }
}

fn has_same_rules(read: &syntax::Grammar, meant: &Grammar) -> bool {
    read.rules.len() == meant.rules.len()
        && read.rules.iter().zip(meant.rules.iter()).all(|(read, rule)| {
            let read_bodies = read.alternatives.iter().map(|alternative| {
                alternative.items.iter().map(ToString::to_string).collect::<Vec<_>>()
            });
            let meant_bodies = rule.alternatives.iter().map(|alternative| {
                alternative.items.iter().map(|item| meant.show(item)).collect::<Vec<_>>()
            });
            read.name.text == rule.name.text && read_bodies.eq(meant_bodies)
        })
}
