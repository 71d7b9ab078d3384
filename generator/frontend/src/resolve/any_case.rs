//! Lets a declaration reach every spelling of its literal. After `%left "or";`, a rule's `"or"i`
//! has that precedence, and after `%soft NAME "from"i;`, a rule's `"FROM"` is soft.

use crate::regular::char_set::CharSet;
use crate::syntax::{Atom, Expr, ExprKind, Grammar, Operand, Token};
use indexmap::IndexSet;
use std::collections::{HashMap, HashSet};

pub(super) fn spread_declarations(grammar: &mut Grammar) {
    let spellings = Spellings::of(grammar);
    let members = grammar.precedence.iter().flat_map(|level| &level.members);
    let mut ranked: HashSet<_> = members.map(|member| member.atom.clone()).collect();
    for level in &mut grammar.precedence {
        spellings.spread(&mut level.members, &mut ranked);
    }
    for declaration in &mut grammar.soft_keywords {
        spellings.spread(&mut declaration.keywords, &mut HashSet::new());
    }
    spellings.spread(&mut grammar.contextual, &mut HashSet::new());
}

/// The literals that a grammar uses, by what they would match in any case.
struct Spellings {
    literals: HashMap<Vec<CharSet>, IndexSet<Atom>>,
    /// The tokens that are literals, by their names.
    tokens: HashMap<String, Atom>,
}

impl Spellings {
    fn of(grammar: &Grammar) -> Self {
        let mut spellings = Self { literals: HashMap::new(), tokens: HashMap::new() };
        for token in &grammar.tokens {
            if let Some(ExprKind::Literal { text, any_case }) = token.expr().map(|body| &body.kind)
            {
                let literal = Atom::Literal { text: text.clone(), any_case: *any_case };
                spellings.tokens.insert(token.name.text.clone(), literal);
            }
        }
        let mut add_literal = |expr: &Expr| {
            if let ExprKind::Literal { text, any_case } = &expr.kind {
                spellings.add(&Atom::Literal { text: text.clone(), any_case: *any_case });
            }
        };
        for body in grammar.tokens.iter().filter_map(Token::expr) {
            add_literal(body);
        }
        let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
        for item in alternatives.clone().flat_map(|alternative| &alternative.items) {
            item.walk(&mut add_literal);
        }

        for operand in alternatives.filter_map(|alternative| alternative.precedence.as_ref()) {
            spellings.add(&operand.atom);
        }
        spellings
    }

    fn add(&mut self, atom: &Atom) {
        if let Atom::Literal { text, .. } = atom {
            self.literals.entry(CharSet::of_each(text, true)).or_default().insert(atom.clone());
        }
    }

    /// The spellings in use that share a text with this literal, directly or through one that
    /// matches in any case.
    fn reached_by(&self, atom: &Atom) -> Option<&IndexSet<Atom>> {
        let Atom::Literal { text, any_case } = atom else { return None };
        let used = self.literals.get(&CharSet::of_each(text, true))?;
        let is_any_case = |atom: &Atom| matches!(atom, Atom::Literal { any_case: true, .. });
        (*any_case || used.iter().any(is_any_case)).then_some(used)
    }

    /// The other spellings in use of a token that is a literal, unless they are tokens too.
    fn of_token(&self, atom: &Atom) -> impl Iterator<Item = &Atom> {
        let literal = if let Atom::Name(name) = atom { self.tokens.get(name) } else { None };
        let used = literal.and_then(|literal| self.reached_by(literal)).into_iter().flatten();
        used.filter(|&used| self.tokens.values().all(|literal| literal != used))
    }

    /// Puts the spellings in use in the place of each operand. Those that are `declared` elsewhere
    /// keep their own declaration.
    fn spread(&self, operands: &mut Vec<Operand>, declared: &mut HashSet<Atom>) {
        for operand in std::mem::take(operands) {
            let spelled = |atom: &Atom| Operand { atom: atom.clone(), span: operand.span };
            let Some(used) = self.reached_by(&operand.atom) else {
                operands.push(operand.clone());
                let others = self.of_token(&operand.atom);
                operands.extend(others.filter(|&atom| declared.insert(atom.clone())).map(spelled));
                continue;
            };
            let others = used.iter().filter(|&atom| *atom != operand.atom);
            let added: Vec<_> = others.filter(|&atom| declared.insert(atom.clone())).collect();
            if added.is_empty() || used.contains(&operand.atom) {
                operands.push(operand.clone());
            }
            operands.extend(added.into_iter().map(spelled));
        }
    }
}
