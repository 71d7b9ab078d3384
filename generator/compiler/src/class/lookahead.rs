//! The least k for which a grammar is LL(k), and LR(k).

use super::subject::Subject;
use crate::conflict;
use crate::machine::ll::{self, Predictive, Predictor};
use crate::machine::lr::{self, Automaton, Defaults, Table};
use crate::machine::scheme::Scheme;
use crate::support::budget::Budget;
use naur_runtime::v1::Loops;

/// The steps that each analysis may take: a second or two.
const STEPS: usize = 20_000_000;

/// How far a parser of some kind must look ahead.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub enum Lookahead {
    /// This many tokens, and no fewer.
    Tokens(usize),
    /// No number up to `max_k` will do.
    None,
    /// The analysis reached its limit.
    Unknown,
}

pub struct TopDown {
    pub verdict: Lookahead,
    #[cfg(feature = "tools")]
    pub is_strong: bool,
}

pub struct BottomUp {
    pub verdict: Lookahead,
    /// The LALR(1) table, without default reductions.
    pub table: Option<Table>,
}

pub fn top_down(subject: &Subject, max_k: usize) -> TopDown {
    let subject = subject.top_down();
    let scheme = Scheme::new(&subject.lowered, &subject.useful);
    let found = if subject.is_empty() || ll::is_left_recursive(&scheme, &subject.useful) {
        Ok(None)
    } else {
        Predictive::new(&Predictor::new(scheme, &subject.useful), max_k, &mut Budget::new(STEPS))
    };
    TopDown {
        verdict: match &found {
            Ok(Some(parser)) => Lookahead::Tokens(parser.k),
            Ok(None) => Lookahead::None,
            Err(_) => Lookahead::Unknown,
        },
        #[cfg(feature = "tools")]
        is_strong: matches!(found, Ok(Some(Predictive { is_strong: true, .. }))),
    }
}

pub fn bottom_up(subject: &Subject, max_k: usize) -> BottomUp {
    if subject.is_empty() {
        return BottomUp { verdict: Lookahead::None, table: None };
    }
    let table = Automaton::new(&subject.useful, &mut Budget::new(STEPS))
        .and_then(|automaton| lr::ruled_table(automaton, Defaults::Fail, &mut Budget::new(STEPS)));
    let Ok(table) = table else {
        return BottomUp { verdict: Lookahead::Unknown, table: None };
    };
    BottomUp { verdict: least_lr_lookahead(subject, &table, max_k), table: Some(table) }
}

fn least_lr_lookahead(subject: &Subject, table: &Table, max_k: usize) -> Lookahead {
    if lr::loops(&subject.useful) != Loops::None {
        return Lookahead::None;
    }
    if !table.automaton.states.iter().any(|state| state.is_inadequate()) {
        return Lookahead::Tokens(0);
    }
    if max_k == 0 {
        return Lookahead::None;
    }
    if table.conflicts.is_empty() {
        return Lookahead::Tokens(1);
    }
    if conflict::shows_ambiguity(&subject.lowered, table) {
        return Lookahead::None;
    }
    match lr::refine(table, max_k, &mut Budget::new(STEPS)) {
        Ok(Some(refined)) => Lookahead::Tokens(refined.k),
        Ok(None) => Lookahead::None,
        Err(_) => Lookahead::Unknown,
    }
}
