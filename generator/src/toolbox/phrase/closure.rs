//! Union, concatenation and star for grammars of types 1 and 0.
//!
//! Putting the rules together is not enough, because a left side could match across the border of
//! two parts. So the terminals on left sides first get rules of their own, and each part gets its
//! own nonterminals. Then no left side fits symbols of two parts.
//!
//! The star of a monotone grammar takes two copies in turn, so that neighbours always differ. In
//! type 0 a part may vanish, and its neighbours would meet. There a marker stands between the
//! parts, and goes only once a terminal has appeared after it to keep them apart for good.

use super::rules::{Form, Production, Rules, Symbol, SymbolId};
use crate::toolbox::printed::Step;
use naur_compiler::source::Span;
use std::collections::HashMap;

const WRAP: &str = "The terminals on left sides get rules of their own, and the parts get different \
    nonterminals,\nso that no left side reaches from one part into the next.";

/// A copy of an operand.
#[derive(Clone, Copy)]
struct Part {
    start: SymbolId,
    /// It is monotone and had `S -> ε`, which the copy lacks.
    had_empty: bool,
}

pub(super) struct Closure {
    pub(super) rules: Rules,
    pub(super) steps: Vec<Step>,
}

impl Closure {
    fn new(operands: &[&Rules]) -> (Self, Vec<Part>) {
        let mut rules = Rules::default();
        rules.is_spaced = operands.iter().any(|operand| operand.is_spaced);
        rules.start = vec![rules.fresh("S")];
        let mut this = Self { rules, steps: Vec::new() };
        let parts = operands.iter().map(|operand| this.add(operand)).collect();
        this.steps.push(Step { explanation: WRAP.to_owned(), rules: Vec::new() });
        (this, parts)
    }

    fn add(&mut self, operand: &Rules) -> Part {
        let mut operand = operand.clone();
        let count = operand.productions.len();
        if operand.shrinking().is_none() {
            operand.productions.retain(|production| !production.right.is_empty());
        }
        let had_empty = operand.productions.len() < count;
        operand.wrap_terminals(|_| false);
        let mut copies = HashMap::new();
        // Those whose names are free come first, so that they keep them.
        let mut symbols: Vec<_> = operand.symbols().collect();
        symbols.sort_by_key(|&symbol| self.rules.nonterminal(operand.text(symbol)).is_some());
        for symbol in symbols {
            let text = operand.text(symbol);
            let copy = match operand.is_terminal(symbol) {
                true => self.rules.intern(Symbol::Terminal(text.to_owned())),
                false => self.rules.fresh(text),
            };
            copies.insert(symbol, copy);
        }
        let copy = |form: &Form| form.iter().map(|symbol| copies[symbol]).collect();
        for Production { left, right, .. } in &operand.productions {
            self.define(copy(left), [copy(right)]);
        }
        Part { start: copies[&operand.start[0]], had_empty }
    }

    fn define(&mut self, left: Form, rights: impl IntoIterator<Item = Form>) {
        let production = |right| Production { left: left.clone(), right, span: Span::TOP };
        self.rules.productions.extend(rights.into_iter().map(production));
    }

    fn finish(mut self, bodies: impl IntoIterator<Item = Form>, explanation: &str) -> Self {
        self.define(self.rules.start.clone(), bodies);
        self.steps.push(Step { explanation: explanation.to_owned(), rules: Vec::new() });
        self
    }

    pub(super) fn union(first: &Rules, second: &Rules) -> Self {
        let (this, parts) = Self::new(&[first, second]);
        let empty = parts.iter().any(|part| part.had_empty).then(Vec::new);
        let bodies = parts.iter().map(|part| vec![part.start]).chain(empty);
        this.finish(bodies, "A new start symbol derives either of the old ones.")
    }

    pub(super) fn concatenation(first: &Rules, second: &Rules) -> Self {
        let (this, parts) = Self::new(&[first, second]);
        let [one, other] = [parts[0], parts[1]];
        let bodies = [
            Some(vec![one.start, other.start]),
            other.had_empty.then(|| vec![one.start]),
            one.had_empty.then(|| vec![other.start]),
            (one.had_empty && other.had_empty).then(Vec::new),
        ];
        let explanation = "A new start symbol derives the old ones in a row. It may leave out one that \
            derived ε.";
        this.finish(bodies.into_iter().flatten(), explanation)
    }

    pub(super) fn star(rules: &Rules) -> Self {
        if rules.shrinking().is_some() {
            return Self::star_with_marker(rules);
        }
        let (mut this, parts) = Self::new(&[rules, rules]);
        let [one, other] = [parts[0].start, parts[1].start];
        let more = this.rules.fresh("T");
        this.define(vec![more], [vec![one], vec![one, other], vec![one, other, more]]);
        this.finish([vec![more], Vec::new()], "A new start symbol derives two copies in turn.")
    }

    fn star_with_marker(rules: &Rules) -> Self {
        let (mut this, parts) = Self::new(&[rules]);
        let marker = this.rules.fresh("M");
        let terminals: Vec<_> =
            this.rules.symbols().filter(|&it| this.rules.is_terminal(it)).collect();
        for terminal in terminals {
            this.define(vec![marker, terminal], [vec![terminal]]);
        }
        let bodies = [vec![this.rules.start[0], marker, parts[0].start], Vec::new()];
        let explanation = "A new start symbol derives copies, each after a marker that only a terminal \
            removes.";
        this.finish(bodies, explanation)
    }
}
