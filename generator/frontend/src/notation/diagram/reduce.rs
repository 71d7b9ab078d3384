//! From the stations and stretches of a drawing to an expression.
//!
//! Choices, sequences and loops are recognised as they are drawn, by eliminating first the stations
//! that have one way in and one way out. A drawing that is more tangled still has a language, which
//! eliminating the other stations finds.

use super::tracks::Station;
use crate::expr::ListKind;
use crate::expr::MAX_NESTING;
use crate::notation::common::build::repeated;
use crate::source::Span;
use crate::support::budget::{Budget, Exhausted};
use crate::support::elimination::{Label, LabelledGraph};
use crate::support::id_set::IdSet;
use crate::syntax::{Expr, ExprKind};

/// Leaves room for the levels that a rule and its loops add around an expression.
const MAX_DEPTH: usize = MAX_NESTING - 7;

/// The items along one track between two stations, and where they are drawn.
pub(super) type Way = (Vec<Expr>, Span);

/// All the ways between two stations, from top to bottom.
#[derive(Clone)]
struct Ways(Vec<Way>);

#[derive(Default)]
pub(super) struct Network(LabelledGraph<Station, Ways>);

impl Network {
    pub(super) fn add(&mut self, from: Station, to: Station, way: Way) {
        self.0.add(from, Ways(vec![way]), to);
    }

    /// The ways from the start to the end.
    pub(super) fn reduce(mut self, budget: &mut Budget) -> Result<Vec<Way>, Exhausted> {
        let ends = self.0.edges().into_iter().flat_map(|(from, _, to)| [from, to]);
        let mut stations: IdSet<_> = ends.filter(|&station| station > Station::END).collect();
        while !stations.is_empty() {
            let before = stations.len();
            budget.spend(before)?;
            for station in stations.clone().iter() {
                self.close_loop(station);
                if self.0.sources(station).len() <= 1 && self.0.targets(station).len() <= 1 {
                    self.0.eliminate(station, budget)?;
                    stations.remove(station);
                }
            }
            let bypasses =
                |&station: &Station| self.0.sources(station).len() * self.0.targets(station).len();
            if stations.len() == before
                && let Some(cheapest) = stations.iter().min_by_key(bypasses)
            {
                self.0.eliminate(cheapest, budget)?;
                stations.remove(cheapest);
            }
        }
        Ok(self.0.take(Station::START, Station::END).map_or(Vec::new(), |ways| ways.0))
    }

    /// If one edge leads on from `entry` and another leads back from where it ends, makes one
    /// repetition of the two.
    fn close_loop(&mut self, entry: Station) {
        let [exit] = self.0.targets(entry)[..] else { return };
        if exit == entry || self.0.sources(exit) != [entry] {
            return;
        }
        let Some(back) = self.0.take(exit, entry) else { return };
        let forth = self.0.take(entry, exit).expect("`exit` is a target of `entry`");
        let (separator, separator_span) = back.joined();
        let (items, span) = forth.joined();
        let item = Expr::sequence(items, span);
        let looped = match item.kind {
            ExprKind::Optional(item) if separator.is_empty() => repeated(*item, 0, None, span),
            _ if separator.is_empty() => repeated(item, 1, None, span),
            _ => {
                let separator = Box::new(Expr::sequence(separator, separator_span));
                Expr::new(
                    ExprKind::List { item: Box::new(item), separator, kind: ListKind::NonEmpty },
                    span,
                )
            }
        };
        self.add(entry, exit, (vec![looped], span));
    }
}

impl Label for Ways {
    fn bypass(
        inward: &Self,
        again: Option<&Self>,
        outward: &Self,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        // Bare track before or after a choice leaves its ways apart.
        let ways = if again.is_none() && inward.is_bare_track() && outward.0.len() > 1 {
            outward.clone()
        } else if again.is_none() && outward.is_bare_track() {
            inward.clone()
        } else {
            let (mut items, before) = inward.clone().joined();
            let (last_items, after) = outward.clone().joined();
            let span = if items.is_empty() { after } else { before.to(after) };
            if let Some(again) = again {
                let (looped, span) = again.clone().joined();
                items.push(repeated(Expr::sequence(looped, span), 0, None, span));
            }
            items.extend(last_items);
            Self(vec![(items, span)])
        };
        for item in ways.0.iter().flat_map(|(items, _)| items) {
            budget.spend(if item.depth() > MAX_DEPTH { usize::MAX } else { item.size() })?;
        }
        Ok(ways)
    }

    fn either(mut self, other: Self) -> Self {
        for way in other.0 {
            let place = self.0.partition_point(|(_, span)| span.start <= way.1.start);
            self.0.insert(place, way);
        }
        self
    }

    fn into_loop(mut self) -> Option<Self> {
        self.0.retain(|(items, _)| !items.is_empty());
        if self.0.is_empty() { None } else { Some(self) }
    }
}

impl Ways {
    fn is_bare_track(&self) -> bool {
        matches!(&self.0[..], [(items, _)] if items.is_empty())
    }

    /// Several ways as one. A way with nothing on it makes the others optional.
    fn joined(self) -> Way {
        let mut ways = self.0;
        if ways.len() == 1 {
            return ways.remove(0);
        }
        let span = ways[0].1.to(ways[ways.len() - 1].1);
        let is_optional = ways.iter().any(|(items, _)| items.is_empty());
        ways.retain(|(items, _)| !items.is_empty());
        if ways.is_empty() {
            return (Vec::new(), span);
        }
        let branches = ways.into_iter().map(|(items, span)| Expr::sequence(items, span));
        let mut choice = Expr::choice(branches.collect(), span);
        if is_optional {
            match &mut choice.kind {
                ExprKind::Repeat { min, .. } => *min = 0,
                ExprKind::List { kind, .. } => *kind = ListKind::Any,
                _ => choice = repeated(choice, 0, Some(1), span),
            }
        }
        (vec![choice], span)
    }
}
