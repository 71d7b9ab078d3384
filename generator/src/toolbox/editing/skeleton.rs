//! A grammar without its names, which renaming must leave as it is.

use crate::grammar::Grammar;
use naur_compiler::expr::display::Show;
use naur_compiler::grammar::{Effect, LexicalContext, OperatorKind, Symbol};

/// Shows each reference as its index.
struct ByIndex;

impl Show<Symbol> for ByIndex {
    fn show_reference(&self, target: &Symbol) -> String {
        format!("{target:?}")
    }
}

impl Grammar {
    /// Lines that are the same for two grammars only if these differ in nothing but their names.
    /// Docs, Rust and what errors call things do not count.
    #[doc(hidden)]
    pub fn skeleton(&self) -> Vec<String> {
        let grammar = &self.resolved;
        let starts = grammar.starts.iter().map(|it| (it.rule, it.mode.map(|it| it.mode)));
        let starts: Vec<_> = starts.collect();
        let mut lines =
            vec![format!("{starts:?} {} {}", grammar.ignores_whitespace, self.missing.len())];
        for rule in grammar.rules.iter() {
            lines.push(format!("rule {}", rule.is_leaf));
            let alternatives = rule.alternatives.iter();
            lines.extend(
                alternatives
                    .map(|it| format!("{} {:?}", ByIndex.show_all(&it.items, " "), it.precedence)),
            );
        }
        for token in grammar.tokens.iter() {
            let body = token.expr().map(|body| ByIndex.show(body));
            lines.push(format!("token {body:?} {}", of_context(&token.context)));
        }
        for skip in &grammar.skips {
            lines.push(format!("skip {} {}", ByIndex.show(&skip.body), of_context(&skip.context)));
        }
        for operator in grammar.operators.iter() {
            let kind =
                Some(&operator.kind).filter(|it| !matches!(it, OperatorKind::Placeholder(_)));
            lines.push(format!("operator {kind:?} {:?}", operator.level));
        }
        lines
    }
}

fn of_context(context: &LexicalContext) -> String {
    let LexicalContext { modes, effects, is_contextual, reserves_keywords, tier } = context;
    let modes: Vec<_> = modes.iter().map(|it| it.mode).collect();
    let of_effect = |effect: &Effect| match effect {
        Effect::Push(target) => format!("push {:?}", target.mode),
        Effect::Switch(target) => format!("switch {:?}", target.mode),
        Effect::Finish(function) => function.text.clone(),
        Effect::Pop | Effect::Retype(_) | Effect::More => format!("{effect:?}"),
    };
    let effects: Vec<_> = effects.iter().map(of_effect).collect();
    format!("{modes:?} {effects:?} {is_contextual} {reserves_keywords} {tier}")
}
