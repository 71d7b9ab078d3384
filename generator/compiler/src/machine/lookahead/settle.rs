//! Finds the least lookahead that settles every conflict of a parser.
//!
//! Each round allows one more token. It first traces the parser as it is. If some words still
//! clash, it splits the parser by context and traces again. If they clash even then, the next round
//! extends just those words.

use super::decision::Decision;
use super::lanes::Lanes;
use super::sources::Fork;
use super::traceable::Traceable;
use super::words::Words;
use crate::cfg::TerminalId;
use crate::support::budget::{Budget, Exhausted};

/// How every fork of a parser is settled.
pub(crate) struct Settled<P> {
    pub(crate) k: usize,
    /// The parser after splitting, if that was needed.
    pub(crate) split: Option<P>,
    /// For each fork, which option the lookahead selects.
    pub(crate) decisions: Vec<Decision<usize>>,
}

/// Tries each lookahead from 2 to `max_k`. Returns `None` if none is enough.
pub(crate) fn settle<P: Traceable>(
    parser: &P,
    max_k: usize,
    budget: &mut Budget,
) -> Result<Option<Settled<P>>, Exhausted> {
    let forks = parser.forks();
    let mut unsettled = first_words(&forks);
    for k in 2..=max_k {
        let mut words = Words::new(parser.cfg(), &unsettled, budget)?;
        let lanes = Lanes::trace(parser, &forks, &mut words, budget)?;
        let clashes = lanes.clashes();
        if clashes.is_empty() {
            return Ok(Some(Settled { k, split: None, decisions: lanes.decisions(&words) }));
        }
        // The shorter words stay in the list, because the forks that are settled still need them.
        unsettled.extend(clashes.iter().map(|word| words.terminals(word)));

        let split = parser.split(&lanes.contexts(&mut words, budget)?, budget)?;
        if P::SPLIT_COPIES_RULES {
            words.set_grammar(split.cfg(), budget)?;
        }
        let lanes = Lanes::trace(&split, &split.forks(), &mut words, budget)?;
        let clashes = lanes.clashes();
        if clashes.is_empty() {
            return Ok(Some(Settled { k, decisions: lanes.decisions(&words), split: Some(split) }));
        }
        // More lookahead cannot help with a clash that reaches the end of the input.
        if clashes.iter().any(|word| words.terminals(word).ends_with(&[TerminalId::END])) {
            break;
        }
    }
    Ok(None)
}

/// For each fork of the parser as it is, which option two tokens select, if they always tell.
pub(crate) fn settle_some<P: Traceable>(
    parser: &P,
    budget: &mut Budget,
) -> Result<Vec<Option<Decision<usize>>>, Exhausted> {
    let forks = parser.forks();
    let mut words = Words::new(parser.cfg(), &first_words(&forks), budget)?;
    Ok(Lanes::trace(parser, &forks, &mut words, budget)?.some_decisions(&words))
}

fn first_words<Place>(forks: &[Fork<'_, Place>]) -> Vec<Vec<TerminalId>> {
    let terminals = forks.iter().flat_map(|fork| fork.terminals.iter());
    terminals.map(|terminal| vec![terminal]).collect()
}

/// Splits the parser as far as that helps these forks with one token of lookahead.
pub(crate) fn split_for_one_token<P: Traceable>(
    parser: &P,
    forks: &[Fork<'_, P::Place>],
    budget: &mut Budget,
) -> Result<P, Exhausted> {
    let mut words = Words::new(parser.cfg(), &[], budget)?;
    let lanes = Lanes::trace(parser, forks, &mut words, budget)?;
    parser.split(&lanes.contexts(&mut words, budget)?, budget)
}
