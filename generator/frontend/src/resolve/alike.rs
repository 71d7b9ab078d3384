//! Whether two imports say the same, so that it does not matter which of them counts.

use crate::expr::Name;
use crate::syntax::{
    Alternative, Effect, Expr, Grammar, LexicalContext, PrecedenceLevel, Rule, Token,
};

/// Whether both grammars write the definition of a name in the same way.
pub(super) fn definitions(name: &str, one: &Grammar, other: &Grammar) -> bool {
    let spelling = |grammar: &Grammar| {
        let rule = grammar.rules.iter().find(|rule| rule.name.text == name);
        let token = grammar.tokens.iter().find(|token| token.name.text == name);
        (rule.map(of_rule), token.map(of_token))
    };
    spelling(one) == spelling(other)
}

pub(super) fn levels(one: &[PrecedenceLevel], other: &[PrecedenceLevel]) -> bool {
    let is_same = |(one, other): (&PrecedenceLevel, &PrecedenceLevel)| {
        one.associativity == other.associativity
            && one.members.iter().map(|it| &it.atom).eq(other.members.iter().map(|it| &it.atom))
    };
    one.len() == other.len() && one.iter().zip(other).all(is_same)
}

fn texts(names: &[Name]) -> Vec<&str> {
    names.iter().map(|name| name.text.as_str()).collect()
}

fn of_rule(rule: &Rule) -> String {
    let alternatives: Vec<_> = rule.alternatives.iter().map(of_alternative).collect();
    format!("{:?} {} {alternatives:?}", texts(&rule.parameters), rule.has_explicit_whitespace)
}

fn of_alternative(alternative: &Alternative) -> String {
    let Alternative { items, label, action, precedence, preference, .. } = alternative;
    let items: Vec<_> = items.iter().map(Expr::to_string).collect();
    let label = texts(label.as_slice());
    let action = action.as_ref().map(|action| &action.code().text);
    let precedence = precedence.as_ref().map(|operand| &operand.atom);
    format!("{items:?} {label:?} {action:?} {precedence:?} {preference:?}")
}

fn of_token(token: &Token) -> String {
    let LexicalContext { modes, effects } = &token.context;
    let of_effect = |effect: &Effect| match effect {
        Effect::Push(mode) => format!("push({})", mode.text),
        Effect::Switch(mode) => format!("switch({})", mode.text),
        Effect::Retype(token) => format!("type({})", token.text),
        Effect::Finish(function) => function.text.clone(),
        Effect::Pop | Effect::More => format!("{effect:?}()"),
    };
    let effects: Vec<_> = effects.iter().map(of_effect).collect();
    format!("{:?} {:?} {effects:?}", token.expr().map(Expr::to_string), texts(modes))
}
