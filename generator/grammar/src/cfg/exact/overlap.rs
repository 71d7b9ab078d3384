//! Finds the literals of an exact grammar that longest match could misread. Those must be split
//! into single characters, while the others can stay whole tokens.
//!
//! The lexer errs only if it takes a literal where the true reading has another token that matches
//! the literal's beginning. If that token is shorter, the literal's next character must also be
//! able to follow it. In `s ::= "ab" "x" | "a" "b" "y"`, the lexer would take `"ab"` from the text
//! `aby`, so `"ab"` is unsafe. Without the `"b"` after `"a"`, it would be safe.
//!
//! Splitting a literal makes new short tokens, which may make further literals unsafe.

use crate::cfg::origin::Spelling;
use crate::cfg::productions::{Cfg, Symbol, TerminalId};
use crate::cfg::sets::{First, TerminalSet};
use crate::regular::char_set::CharSet;
use crate::support::index::IdVec;
use crate::support::sorted::distinct;
use std::cell::LazyCell;
use std::collections::HashMap;

/// Adds the unsafe literals to those that are `split` for another reason.
pub(super) fn unsafe_literals(
    cfg: &Cfg,
    spellings: &IdVec<TerminalId, Spelling>,
    used: &TerminalSet,
    mut split: TerminalSet,
) -> TerminalSet {
    let places = |id: TerminalId| spellings[id].places.as_slice();
    let mut long: Vec<_> = used.iter().filter(|&id| places(id).len() > 1).collect();
    let followers = LazyCell::new(|| followers(cfg));
    let can_follow = |id: TerminalId, place: &CharSet| {
        followers[id]
            .iter()
            .any(|next| places(next).first().is_some_and(|first| first.intersects(place)))
    };

    // First, the literals that begin with another literal of several characters.
    let mut by_folded: HashMap<Vec<char>, Vec<TerminalId>> = HashMap::new();
    for &id in &long {
        by_folded.entry(folded(places(id))).or_default().push(id);
    }
    let lengths = distinct(by_folded.keys().map(Vec::len).collect());
    let clashes_with_literal = |id: TerminalId| {
        let own = places(id);
        let folded = folded(places(id));
        let prefixes = lengths.iter().map_while(|&len| folded.get(..len));
        let mut rivals = prefixes.filter_map(|prefix| by_folded.get(prefix)).flatten();
        rivals.any(|&rival| {
            let overlaps =
                rival != id && own.iter().zip(places(rival)).all(|(a, b)| a.intersects(b));
            overlaps && own.get(places(rival).len()).is_none_or(|next| can_follow(rival, next))
        })
    };
    split.extend(long.iter().copied().filter(|&id| clashes_with_literal(id)));

    // Then those that begin with a single character which is a token, or has become one.
    let mut pending: Vec<_> =
        used.iter().filter(|&id| places(id).len() == 1 || split.contains(id)).collect();
    long.retain(|&id| !split.contains(id));
    while let Some(atomic) = pending.pop() {
        for (at, place) in places(atomic).iter().enumerate() {
            let is_misread = |&mut id: &mut TerminalId| {
                let own = places(id);
                if !own[0].intersects(place) {
                    return false;
                }
                match places(atomic).get(at + 1) {
                    Some(next) => next.intersects(&own[1]),
                    None => can_follow(atomic, &own[1]),
                }
            };
            for id in long.extract_if(.., is_misread) {
                split.insert(id);
                pending.push(id);
            }
        }
    }
    split
}

/// A key that two literals share if they can match the same text.
fn folded(places: &[CharSet]) -> Vec<char> {
    let least = |set: &CharSet| {
        let (low, _) = set.ranges()[0];
        low
    };
    places.iter().map(|place| least(&CharSet::any_case(least(place)))).collect()
}

/// For each terminal, those that can come directly after it.
fn followers(cfg: &Cfg) -> IdVec<TerminalId, TerminalSet> {
    let first = First::new(cfg);
    let follow = first.follow(cfg);
    let mut followers = IdVec::filled(TerminalSet::default(), cfg.terminals.len());
    for (_, production) in cfg.listed() {
        for (at, symbol) in production.symbols.iter().enumerate() {
            if let Symbol::Terminal(terminal) = *symbol
                && first.add(&production.symbols[at + 1..], &mut followers[terminal])
            {
                followers[terminal].add_all(&follow[production.rule]);
            }
        }
    }
    followers
}
