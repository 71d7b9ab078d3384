//! Dropping and reordering rules and tokens, which renumbers them.

use super::dependencies::Dependencies;
use super::resolved::{
    Effect, ExprKind, Grammar, OperatorKind, RuleId, RuleKind, Symbol, Token, TokenId,
};
use crate::expr::Name;
use crate::support::index::IdVec;
use std::collections::HashMap;

/// An exception that comes to this many parts keeps a rule of its own.
const MAX_INLINED: usize = 8;

impl Grammar {
    /// Keeps only these rules and tokens, in this order. Whatever they, the skips and the start
    /// rules refer to must be among them.
    pub fn select(&mut self, kept: impl IntoIterator<Item = Symbol>) {
        let mut rules = IdVec::default();
        let mut tokens: IdVec<TokenId, Token> = IdVec::default();
        let mut new_rules: HashMap<RuleId, RuleId> = HashMap::new();
        let mut new_tokens: HashMap<TokenId, TokenId> = HashMap::new();
        for symbol in kept {
            match symbol {
                Symbol::Rule(old) => {
                    new_rules.insert(old, rules.push(self.rules[old].clone()));
                }
                Symbol::Token(old) => {
                    new_tokens.insert(old, tokens.push(self.tokens[old].clone()));
                }
            }
        }
        for operator in self.operators.iter_mut() {
            if let OperatorKind::Token(old) = operator.kind {
                operator.kind = match new_tokens.get(&old) {
                    Some(&new) => OperatorKind::Token(new),
                    None => OperatorKind::Placeholder(self.tokens[old].name.text.clone()),
                };
            }
        }
        for token in tokens.iter_mut() {
            token.context.effects.retain_mut(|effect| match effect {
                Effect::Retype(target) => {
                    new_tokens.get(target).map(|&new| *target = new).is_some()
                }
                _ => true,
            });
        }
        self.rules = rules;
        self.tokens = tokens;
        self.walk_mut(&mut |expr| match &mut expr.kind {
            ExprKind::Ref(Symbol::Rule(rule)) => *rule = new_rules[rule],
            ExprKind::Ref(Symbol::Token(token)) => *token = new_tokens[token],
            _ => {}
        });
        for start in self.starts.iter_mut() {
            start.rule = new_rules[&start.rule];
        }
    }

    /// Drops the rules and tokens that no parse needs.
    pub fn drop_unreached(&mut self) {
        let needed = Dependencies::new(self).needed(self);
        self.select(self.symbols().filter(|&symbol| needed.contains(symbol)));
    }

    /// Drops prose and all that leads to it. Gives the name of the first rule of the author's among them.
    pub fn drop_prose(&mut self) -> Option<Name> {
        let dropped = Dependencies::new(self).leading_to_prose();
        let mut rules = dropped.rules.iter().map(|rule| &self.rules[rule]);
        let first = rules
            .find(|rule| matches!(rule.kind, RuleKind::Written | RuleKind::Instance { .. }))
            .map(|rule| rule.name.clone());
        self.select(self.symbols().filter(|&symbol| !dropped.contains(symbol)));
        first
    }

    pub fn move_start_to_front(&mut self) {
        let start = Symbol::Rule(self.start());
        let others = self.symbols().filter(|&symbol| symbol != start);
        self.select(std::iter::once(start).chain(others));
    }

    /// Writes each exception that came to a short expression in the place of its name.
    pub fn inline_exceptions(&mut self) {
        let mut inlined = HashMap::new();
        for (id, rule) in self.rules.entries() {
            if let (RuleKind::Exception, [only]) = (&rule.kind, &rule.alternatives[..]) {
                let body = only.to_expr();
                let uses_rules = body.find(&|part| part.symbol().is_some()).is_some();
                let is_start = self.starts.rules().any(|start| start == id);
                if body.size() < MAX_INLINED && !uses_rules && !is_start {
                    inlined.insert(Symbol::Rule(id), body.kind);
                }
            }
        }
        self.walk_mut(&mut |expr| {
            if let Some(body) = expr.symbol().and_then(|symbol| inlined.get(&symbol)) {
                expr.kind = body.clone();
            }
        });
        self.select(self.symbols().filter(|symbol| !inlined.contains_key(symbol)));
    }
}
