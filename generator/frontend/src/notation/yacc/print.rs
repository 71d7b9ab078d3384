//! Writes a grammar for yacc or Bison.

use crate::cfg::plain::Plain;
use crate::diagnostic::Diagnostic;
use crate::docs::Docs;
use crate::expr::display::Show;
use crate::grammar::spell_out::Abilities;
use crate::grammar::{Alternative, Expr, Grammar, Rule};
use crate::notation::common::declarations::{precedence_and_starts, stated_precedence};
use crate::notation::common::names::NameStyle;
use crate::notation::common::writer::{Binding, Piece, Punctuation, Writer, c_comments};
use crate::regular::char_set::CharSet;
use crate::syntax::LrType;

/// After `%prec`, a name that no level lists takes an alternative's precedence away.
const NO_LEVEL: &str = "NO_LEVEL";
const NAMES: NameStyle = NameStyle {
    is_ascii_only: true,
    reserved: &["error", "YYEOF", "YYerror", "YYUNDEF", NO_LEVEL],
    ..NameStyle::USUAL
};

pub fn print(grammar: &Grammar) -> Result<String, Diagnostic> {
    let is_symbol = |item: &Expr| item.symbol().is_some() || item.exact_text().is_some();
    let mut grammar = if grammar.rules.iter().flat_map(Rule::items).all(is_symbol) {
        grammar.spelled_out(Abilities::NONE)?
    } else if let Some(operator) = grammar.operators.first() {
        return Err(Diagnostic::error(
            operator.span,
            "the notation `yacc` has no operators, and spelling them out would change what \
             precedence means",
        ));
    } else {
        Plain::new(grammar, Abilities::NONE)?.to_grammar().spelled_out(Abilities::NONE)?
    };
    NAMES.apply(&mut grammar);
    let printer = Printer(&grammar);
    let mut lines = printer.tokens();
    if grammar.table.lr_type == LrType::Canonical {
        lines.push("%define lr.type ielr".to_owned());
    }
    lines.extend(precedence_and_starts(&printer, &NAMES));
    Ok(format!("{}\n%%\n{}", lines.join("\n"), printer.rules()))
}

pub fn comment(text: &str) -> String {
    c_comments(text)
}

struct Printer<'a>(&'a Grammar);

impl Printer<'_> {
    /// A token's body is a literal here, and becomes its alias.
    fn tokens(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for token in self.0.tokens.iter() {
            let head = format!("{}%token {}", comment(&token.docs.text), token.name.text);
            lines.push(match token.expr() {
                Some(body) => (body.span, format!("{head} {}", self.0.show(body))),
                None => (token.name.span, head),
            });
        }
        lines.sort_by_key(|&(span, _)| span);
        lines.into_iter().map(|(_, line)| line).collect()
    }
}

impl Writer for Printer<'_> {
    const PUNCTUATION: Punctuation = Punctuation {
        defines: ":",
        or: "|",
        then: " ",
        rule_end: " ;",
        brackets: ["(", ")"],
        empty_word: "%empty",
    };

    fn grammar(&self) -> &Grammar {
        self.0
    }

    fn docs(&self, docs: &Docs) -> String {
        comment(&docs.text)
    }

    fn literal(&self, text: &str, _: bool) -> Piece {
        if text.is_empty() {
            return self.sequence(Vec::new());
        }
        let escaped = |next: char| match next {
            '\\' | '"' | '\'' => format!("\\{next}"),
            _ if next.is_control() => format!("\\u{:04x}", u32::from(next)),
            _ => next.to_string(),
        };
        let quote = if text.len() == 1 { '\'' } else { '"' };
        Piece::primary(format!("{quote}{}{quote}", text.chars().map(escaped).collect::<String>()))
    }

    fn class(&self, _: &CharSet) -> Piece {
        unreachable!("classes are spelled out first")
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let mut text = self.expr(&alternative.to_expr(), Binding::Sequence)
            + &stated_precedence(self, alternative, &NAMES);
        if alternative.preference.lacks_precedence {
            text += &format!(" %prec {NO_LEVEL}");
        }
        if let Some(weight) = alternative.preference.weight {
            text += &format!(" %dprec {weight}");
        }
        text
    }
}
