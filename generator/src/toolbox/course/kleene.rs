//! Kleene's way from an automaton to an expression (1956).
//!
//! The states are numbered from 1, and `r(k,i,j)` has the words that lead from `i` to `j` through no
//! state above `k`. Such a path avoids `k`, or goes to `k`, round it any number of times, and on:
//!
//! ```text
//! r(k,i,j) = r(k-1,i,j) + r(k-1,i,k) r(k-1,k,k)* r(k-1,k,j)
//! ```

use super::constructor::{Constructor, past_limit};
use super::regex::tidy;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::grammar::Expr;
use naur_compiler::source::Span;
use naur_compiler::support::index::IdVec;
use naur_frontend::automaton::paths::MAX_DEPTH;
use naur_frontend::automaton::{Automaton, StateId};
use naur_frontend::notation::regex::print::print;

/// The most states for which the expressions of each round are shown.
const MAX_EXPLAINED: usize = 12;

/// `None` is the empty language.
type Matrix = IdVec<StateId, IdVec<StateId, Option<Expr>>>;

fn union(parts: impl IntoIterator<Item = Expr>) -> Option<Expr> {
    let parts: Vec<_> = parts.into_iter().collect();
    (!parts.is_empty()).then(|| tidy(Expr::choice(parts, Span::TOP)))
}

fn direct(nfa: &Automaton) -> Matrix {
    let ids = || nfa.states.ids();
    let mut reads: IdVec<StateId, IdVec<StateId, Vec<Expr>>> =
        ids().map(|_| ids().map(|_| Vec::new()).collect()).collect();
    for state in ids() {
        reads[state][state].push(Expr::empty(Span::TOP));
    }
    for step in nfa.moves.iter() {
        let read = step.read.as_ref().map(|label| label.to_expr(Span::TOP));
        reads[step.from][step.to].push(read.unwrap_or(Expr::empty(Span::TOP)));
    }
    reads.iter().map(|row| row.iter().cloned().map(union).collect()).collect()
}

/// Where a path begins or ends in `k`, the star covers that end, and the path that avoids `k` too.
fn through(r: &Matrix, k: StateId, i: StateId, j: StateId) -> Option<Expr> {
    let around = Expr::star(r[k][k].clone()?, Span::TOP);
    let way = || {
        let way_in = if i == k { None } else { Some(r[i][k].clone()?) };
        let way_out = if j == k { None } else { Some(r[k][j].clone()?) };
        let parts = [way_in, Some(around), way_out];
        Some(Expr::sequence(parts.into_iter().flatten().collect(), Span::TOP))
    };
    union(r[i][j].clone().filter(|_| i != k && j != k).into_iter().chain(way()))
}

impl Constructor<'_> {
    pub(super) fn kleene(&mut self) -> Result<Expr, Diagnostic> {
        let nfa = self.nfa_over_terminals()?;
        self.spend(nfa.states.len().saturating_pow(3))?;
        // `q2` comes before `q10`.
        let mut order: Vec<_> = nfa.states.ids().collect();
        order.sort_by_key(|&state| (nfa.states[state].len(), &nfa.states[state]));
        let numbered = || order.iter().copied().zip(1..);
        let is_bare = self.ignores_whitespace();
        let shown = |r: &Matrix, k: usize| {
            let pairs = numbered().flat_map(|one| numbered().map(move |other| (one, other)));
            let line = |((from, i), (to, j)): ((StateId, usize), (StateId, usize))| {
                let text = r[from][to].as_ref().map_or("∅".to_owned(), |it| print(it, is_bare));
                format!("r({k},{i},{j}) = {text}")
            };
            pairs.filter(|_| order.len() <= MAX_EXPLAINED).map(line).collect()
        };
        let names: Vec<_> = order.iter().map(|&state| nfa.states[state].as_str()).collect();
        let mut r = direct(&nfa);
        let explanation = format!(
            "Number the states from 1, in the order {}.\n\
             r(k,i,j) leads from i to j through no state above k. For k = 0, those are the moves.",
            names.join(", ")
        );
        self.note(explanation, shown(&r, 0));
        for (state, k) in numbered() {
            let mut next = r.clone();
            for (i, j) in r.ids().flat_map(|i| r.ids().map(move |j| (i, j))) {
                next[i][j] = through(&r, state, i, j);
                let (size, depth) =
                    next[i][j].as_ref().map_or((0, 0), |it| (it.size(), it.depth()));
                self.spend(size)?;
                if depth > MAX_DEPTH {
                    let mut error = past_limit(&format!("{MAX_DEPTH} levels in an expression"));
                    error.help = Some("eliminating states gives smaller expressions".into());
                    return Err(error);
                }
            }
            r = next;
            let p = k - 1;
            let rule =
                format!("r({k},i,j) = r({p},i,j) + r({p},i,{k}) r({p},{k},{k})* r({p},{k},j)");
            self.note(rule, shown(&r, k));
        }
        self.note(
            "The expression is the union of those from a start to a final state.",
            Vec::new(),
        );
        let ends =
            nfa.starts.iter().flat_map(|&start| nfa.finals.iter().map(move |it| (start, it)));
        let whole = union(ends.filter_map(|(start, end)| r[start][end].clone()));
        Ok(whole.unwrap_or(Expr::choice(Vec::new(), Span::TOP)))
    }
}
