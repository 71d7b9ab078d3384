//! An NFA for an expression, by splitting edges.
//!
//! It begins as one edge that has the whole expression. Each round takes the outermost operator off
//! every edge, until only letters and ε are left. `p -(a+b)c-> q` becomes `p -a+b-> r -c-> q`, and
//! then the first of those becomes two.

use super::constructor::Constructor;
use super::letters::labels_of;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::grammar::{Expr, ExprKind};
use naur_compiler::source::Span;
use naur_compiler::support::id_set::IdSet;
use naur_frontend::automaton::{Automaton, StateId};
use naur_frontend::notation::regex::print::print;

type Edge = (StateId, Expr, StateId);

fn is_letter(expr: &Expr) -> bool {
    expr.is_empty_sequence() || matches!(expr.kind, ExprKind::Literal { .. } | ExprKind::Class(_))
}

fn split((from, expr, to): Edge, nfa: &mut Automaton) -> Vec<Edge> {
    let empty = || Expr::empty(Span::TOP);
    match expr.kind {
        ExprKind::Choice(parts) => parts.into_iter().map(|part| (from, part, to)).collect(),
        ExprKind::Optional(item) => vec![(from, empty(), to), (from, *item, to)],
        ExprKind::Sequence(parts) if !parts.is_empty() => {
            let between = (1..parts.len()).map(|_| nfa.numbered_state());
            let states: Vec<_> = [from].into_iter().chain(between).chain([to]).collect();
            parts
                .into_iter()
                .zip(states.windows(2))
                .map(|(it, ends)| (ends[0], it, ends[1]))
                .collect()
        }
        // A loop needs states of its own, or the other edges of `from` and `to` could join in.
        ExprKind::Repeat { item, min, .. } => {
            let entry = nfa.numbered_state();
            let exit = if min == 0 { entry } else { nfa.numbered_state() };
            let back = (min > 0).then(|| (exit, empty(), entry));
            let edges = [(from, empty(), entry), (entry, *item, exit), (exit, empty(), to)];
            edges.into_iter().chain(back).collect()
        }
        _ => vec![(from, expr, to)],
    }
}

impl Constructor<'_> {
    pub(super) fn nfa_by_splitting(&mut self, expr: Expr) -> Result<Automaton, Diagnostic> {
        let mut nfa = Automaton::default();
        let [start, end] = [(); 2].map(|()| nfa.numbered_state());
        nfa.starts = vec![start];
        nfa.finals = IdSet::from_iter([end]);
        let mut edges = vec![(start, super::regex::tidy(expr), end)];
        let mut explanation = "Begin with one edge that has the whole expression. Then split the edges:\n\
            a union into edges side by side, a concatenation into edges in a row, a star into a loop on a new state.";
        loop {
            self.spend(edges.len())?;
            let line = |(from, expr, to): &Edge| {
                let text = print(expr, self.ignores_whitespace());
                format!("{} -> {}: {text}", nfa.states[*from], nfa.states[*to])
            };
            self.note(explanation, edges.iter().map(line).collect());
            if edges.iter().all(|(_, expr, _)| is_letter(expr)) {
                break;
            }
            edges = edges.into_iter().flat_map(|edge| split(edge, &mut nfa)).collect();
            explanation = "Split each edge at its outermost operator.";
        }
        for (from, expr, to) in edges {
            let reads = labels_of(&expr).into_iter().map(Some);
            for read in reads.chain(expr.is_empty_sequence().then_some(None)) {
                nfa.link(from, read, to);
            }
        }
        Ok(nfa)
    }
}
