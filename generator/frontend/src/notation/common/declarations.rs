//! The declarations that the native notation shares with yacc.

use super::names::NameStyle;
use super::writer::Writer;
use crate::grammar::{Alternative, Associativity, ModeId, Operator, OperatorKind, Start};

/// A line for each level of precedence, and then `%start`. None has its ending yet.
pub fn precedence_and_starts(writer: &impl Writer, names: &NameStyle) -> Vec<String> {
    let grammar = writer.grammar();
    let mut lines = Vec::new();
    for (level, associativity) in grammar.levels.entries() {
        let keyword = match associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::None => "nonassoc",
            Associativity::Unstated => "precedence",
        };
        let members = grammar.operators.iter().filter(|member| member.level == level);
        let members: Vec<_> = members.map(|member| operator(writer, member, names)).collect();
        if !members.is_empty() {
            lines.push(format!("%{keyword} {}", members.join(" ")));
        }
    }
    let start = |start: &Start| {
        let name = &grammar.rules[start.rule].name.text;
        match start.mode.filter(|first| first.mode != ModeId::MAIN) {
            Some(first) => format!("{name} in {}", grammar.modes[first.mode]),
            None => name.clone(),
        }
    };
    lines
        .push(format!("%start {}", grammar.starts.iter().map(start).collect::<Vec<_>>().join(" ")));
    lines
}

/// ` %prec X` for an alternative that states its precedence, and otherwise nothing.
pub fn stated_precedence(
    writer: &impl Writer,
    alternative: &Alternative,
    names: &NameStyle,
) -> String {
    let Some(id) = alternative.precedence else { return String::new() };
    format!(" %prec {}", operator(writer, &writer.grammar().operators[id], names))
}

fn operator(writer: &impl Writer, operator: &Operator, names: &NameStyle) -> String {
    match &operator.kind {
        OperatorKind::Token(token) => writer.grammar().tokens[*token].name.text.clone(),
        OperatorKind::Literal { text, any_case } => writer.literal(text, *any_case).text,
        OperatorKind::Placeholder(name) => names.spell(name),
    }
}
