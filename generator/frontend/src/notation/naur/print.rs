//! Writes a grammar in the native notation.

use crate::diagnostic::Diagnostic;
use crate::docs::Docs;
use crate::expr::display::show_literal;
use crate::grammar::spell_out::Abilities;
use crate::grammar::{Alternative, Effect, Expr, Grammar, LexicalContext, Skip, TokenBody};
use crate::notation::common::declarations::{precedence_and_starts, stated_precedence};
use crate::notation::common::names::NameStyle;
use crate::notation::common::writer::{Binding, Piece, Punctuation, Writer, line_comments, ranges};
use crate::regular::char_set::CharSet;
use crate::syntax::LastOperand;

const ABILITIES: Abilities =
    Abilities { classes: true, any_case: true, counts: false, lists: true, patterns: true };
const NAMES: NameStyle = NameStyle::USUAL;

pub fn print(grammar: &Grammar) -> Result<String, Diagnostic> {
    let mut grammar = grammar.spelled_out(ABILITIES)?;
    NAMES.apply(&mut grammar);
    let printer = Printer(&grammar);
    let mut lines = Vec::from_iter(printer.order().map(str::to_owned));
    lines.extend(printer.tokens_and_skips());
    lines.extend(printer.steering());
    lines.extend(printer.leaves());
    lines.extend(precedence_and_starts(&printer, &NAMES));
    Ok(format!("{};\n\n{}", lines.join(";\n"), printer.rules()))
}

pub fn comment(text: &str) -> String {
    line_comments(text, "//")
}

struct Printer<'a>(&'a Grammar);

impl Printer<'_> {
    fn order(&self) -> Option<&'static str> {
        match (self.0.has_ordered_tokens, self.0.has_ordered_choices) {
            _ if self.0.is_ordered => Some("%ordered"),
            (true, true) => Some("%ordered tokens, choices"),
            (true, false) => Some("%ordered tokens"),
            (false, true) => Some("%ordered choices"),
            (false, false) => None,
        }
    }

    /// `%contextual` and `%keywords`.
    fn steering(&self) -> Vec<String> {
        let names = |is_wanted: fn(&LexicalContext) -> bool| {
            let tokens = self.0.tokens.iter().filter(|token| is_wanted(&token.context));
            tokens.map(|token| token.name.text.clone()).collect::<Vec<_>>()
        };
        let mut contextual = names(|context| context.is_contextual);
        let literals = self.0.contextual.literals.iter();
        contextual.extend(literals.map(|literal| self.expr(literal, Binding::Primary)));
        let keywords = names(|context| context.reserves_keywords);
        let mut lines = Vec::new();
        if self.0.contextual.is_all {
            lines.push("%contextual".to_owned());
        } else if !contextual.is_empty() {
            lines.push(format!("%contextual {}", contextual.join(", ")));
        }
        if !keywords.is_empty() {
            lines.push(format!("%keywords {}", keywords.join(", ")));
        }
        lines
    }

    fn leaves(&self) -> Option<String> {
        let leaves = self.0.rules.iter().filter(|rule| rule.is_leaf);
        let names: Vec<_> = leaves.map(|rule| rule.name.text.as_str()).collect();
        (!names.is_empty()).then(|| format!("%leaf {}", names.join(", ")))
    }

    /// They keep their order, because the earlier of two that match alike wins.
    fn tokens_and_skips(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for token in self.0.tokens.iter() {
            let (docs, display) =
                (self.docs(&token.docs), self.display_name(token.display.as_deref()));
            let name = format!("{}{display}", token.name.text);
            let (span, line) = match &token.body {
                TokenBody::Defined(body) | TokenBody::FirstOfSplit(body) => (
                    body.span,
                    format!("{docs}%token{}", self.lexed(Some(&name), body, &token.context)),
                ),
                TokenBody::External => (token.name.span, format!("{docs}%extern {name}")),
                TokenBody::Undefined => (token.name.span, format!("{docs}%token {name}")),
            };
            lines.push(((token.context.tier, span), line));
        }
        for Skip { name, body, context } in &self.0.skips {
            let name = name.as_ref().map(|name| name.text.as_str());
            lines.push(((0, body.span), format!("%skip{}", self.lexed(name, body, context))));
        }
        lines.sort_by_key(|&(rank, _)| rank);
        lines.into_iter().map(|(_, line)| line).collect()
    }

    /// What follows `%token` or `%skip`.
    fn lexed(&self, name: Option<&str>, body: &Expr, context: &LexicalContext) -> String {
        let mut text = name.map_or(String::new(), |name| format!(" {name}"));
        if !context.modes.is_empty() {
            let modes: Vec<_> =
                context.modes.iter().map(|it| self.0.modes[it.mode].as_str()).collect();
            text += &format!(" in {}", modes.join(", "));
        }
        text += if text.is_empty() { " " } else { " ::= " };
        text += &self.expr(body, Binding::Choice);
        if !context.effects.is_empty() {
            let effects: Vec<_> = context.effects.iter().map(|it| self.effect(it)).collect();
            text += &format!(" => {}", effects.join(", "));
        }
        text
    }

    fn effect(&self, effect: &Effect) -> String {
        match effect {
            Effect::Push(entered) => format!("push({})", self.0.modes[entered.mode]),
            Effect::Switch(entered) => format!("switch({})", self.0.modes[entered.mode]),
            Effect::Pop => "pop".to_owned(),
            Effect::Retype(token) => format!("type({})", self.0.tokens[*token].name.text),
            Effect::More => "more()".to_owned(),
            Effect::Finish(function) => function.text.clone(),
        }
    }
}

impl Writer for Printer<'_> {
    const PUNCTUATION: Punctuation = Punctuation {
        defines: "::=",
        or: "|",
        then: " ",
        rule_end: ";",
        brackets: ["(", ")"],
        empty_word: "()",
    };

    fn grammar(&self) -> &Grammar {
        self.0
    }

    fn docs(&self, docs: &Docs) -> String {
        line_comments(&docs.to_markdown(), "///")
    }

    fn display_name(&self, name: Option<&str>) -> String {
        name.map_or(String::new(), |name| format!(" {}", show_literal(name, false)))
    }

    fn literal(&self, text: &str, any_case: bool) -> Piece {
        Piece::primary(show_literal(text, any_case))
    }

    fn class(&self, set: &CharSet) -> Piece {
        self.choice(ranges(set, "..=", |end| format!("{end:?}")))
    }

    fn with_field(&self, Piece { text, binding }: Piece, field: &str) -> Piece {
        Piece::repetition(if binding < Binding::Repetition {
            format!("{field}:({text})")
        } else {
            format!("{field}:{text}")
        })
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let mut text = self.expr(&alternative.to_expr(), Binding::Sequence);
        text += &stated_precedence(self, alternative, &NAMES);
        text += match alternative.preference.last_operand {
            LastOperand::Tighter => "",
            LastOperand::AsTight => " %assoc right",
            LastOperand::Any => " %assoc open",
        };
        if let Some(label) = &alternative.label {
            text += &format!(" => {}", label.text);
        }
        if alternative.docs.text.is_empty() {
            text
        } else {
            format!("\n{}    {text}", self.docs(&alternative.docs))
        }
    }
}
