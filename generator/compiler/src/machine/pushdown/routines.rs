//! An exact grammar as routines that read characters and say what to report.
//!
//! Nothing is reported from inside a leaf, so a rule that is used both there and outside has two
//! routines, of which one is *silent*.

use super::chains::{self, Finder};
use super::singles::Singles;
use crate::cfg::{Cfg, Lowered, ProductionId};
use crate::define_id;
use crate::machine::scheme::{GoalId, Scheme, Step};
use crate::regular::char_set::CharSet;
use crate::support::index::IdVec;
use crate::support::sorted::sort_by_key;
use naur_runtime::__generator::Event;

use naur_runtime::v1::{Production, Shape};
use std::collections::HashMap;

define_id!(RoutineId);

#[derive(Clone, Debug)]
pub(super) enum Operation {
    Read(CharSet),
    Call(RoutineId),
    Report(Event),
}

/// The bodies of one routine, from the most preferred.
pub(super) type Routine = Vec<Vec<Operation>>;

pub(super) struct Routines {
    /// Those that the start rules lead to. The first ones are those of the start rules.
    pub(super) list: IdVec<RoutineId, Routine>,
    /// The table that their `Items` events refer to.
    pub(super) chains: Vec<u32>,
}

pub(super) fn routines(lowered: &Lowered, useful: &Cfg, has_events: bool) -> Routines {
    let scheme = Scheme::new(lowered, useful);
    let mut builder = Builder {
        lowered,
        scheme: &scheme,
        ids: HashMap::new(),
        wanted: IdVec::default(),
        singles: Singles::new(lowered, &scheme, useful),
        chains: Vec::new(),
        items: HashMap::new(),
    };
    let voice = if has_events { Voice::Loud } else { Voice::Silent };
    for &start in &scheme.starts {
        builder.wanted.push(Wanted::Start(start, voice));
    }
    let mut routines = IdVec::default();
    while let Some(&wanted) = builder.wanted.get(routines.len()) {
        routines.push(match wanted {
            Wanted::Start(goal, voice) => vec![builder.step(Step::Call(goal), voice)],
            Wanted::Goal(goal, voice) => builder.routine(goal, voice),
            Wanted::Item(item, next) => builder.item(item, next),
        });
    }
    Routines { list: routines, chains: builder.chains }
}

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Voice {
    Loud,
    Silent,
}

#[derive(Clone, Copy)]
enum Wanted {
    Start(GoalId, Voice),
    Goal(GoalId, Voice),
    /// A further item of a repetition, with the production that adds it.
    Item(Step, ProductionId),
}

struct Builder<'a> {
    lowered: &'a Lowered,
    scheme: &'a Scheme,
    ids: HashMap<(GoalId, Voice), RoutineId>,
    wanted: IdVec<RoutineId, Wanted>,
    singles: Singles<'a>,
    chains: Vec<u32>,
    /// The routine of each `Wanted::Item`.
    items: HashMap<(Step, ProductionId), RoutineId>,
}

impl Builder<'_> {
    fn routine(&mut self, id: GoalId, voice: Voice) -> Routine {
        let goal = &self.scheme.goals[id];
        let mut bodies: Vec<_> = goal.bodies.iter().collect();
        if self.lowered.plain_repetition(goal.rule).is_some() {
            // A repetition would rather end than take an empty item.
            let is_trailing = |step: &Step| matches!(*step, Step::Reduce(id) if self.lowered.shape(id) == Shape::TrailingSeparator);
            sort_by_key(&mut bodies, |body| {
                (!body.iter().all(|step| step.is_report()), !body.iter().any(is_trailing))
            });
        }
        let body = |steps: &Vec<Step>| {
            if let [item, Step::Reduce(next), Step::Call(again)] = steps[..]
                && again == id
                && voice == Voice::Loud
                && self.lowered.shape(next) == Shape::NextItem
            {
                let item = *self
                    .items
                    .entry((item, next))
                    .or_insert_with(|| self.wanted.push(Wanted::Item(item, next)));
                return vec![Operation::Call(item), self.call(id, voice)];
            }
            let opens = |step: &Step| matches!(*step, Step::Reduce(id) if self.has_node(id));
            let is_node = voice == Voice::Loud && steps.last().is_some_and(opens);
            let open = is_node.then_some(Operation::Report(Event::Open));
            open.into_iter().chain(steps.iter().flat_map(|&step| self.step(step, voice))).collect()
        };
        bodies.into_iter().map(body).collect()
    }

    /// An item that is a chain above one character is reported as part of a run.
    fn item(&mut self, item: Step, next: ProductionId) -> Routine {
        let mut finder =
            Finder { lowered: self.lowered, scheme: self.scheme, singles: &mut self.singles };
        let run = chains::encode(&mut self.chains, next, &finder.chains(item));
        let run = run.map(|(name, characters)| {
            vec![Operation::Read(characters), Operation::Report(Event::Items(name))]
        });
        let any = [item, Step::Reduce(next)].map(|step| self.step(step, Voice::Loud)).concat();
        run.into_iter().chain([any]).collect()
    }

    fn step(&mut self, step: Step, voice: Voice) -> Vec<Operation> {
        let kind = self.singles.token_kind(step).filter(|_| voice == Voice::Loud);
        let inside = match step {
            Step::Reduce(_) if voice == Voice::Silent => Vec::new(),
            Step::Reduce(production) => vec![Operation::Report(self.event(production))],
            Step::Token(terminal) => self.lowered.spellings[terminal]
                .places
                .iter()
                .cloned()
                .map(Operation::Read)
                .collect(),
            Step::Call(goal) if voice == Voice::Loud && kind.is_none() => {
                vec![self.call(goal, voice)]
            }
            Step::Call(goal) => match self.singles.class(step) {
                Some(class) => vec![Operation::Read(class)],
                None => vec![self.call(goal, Voice::Silent)],
            },
        };
        let Some(kind) = kind else { return inside };
        [vec![Operation::Report(Event::Begin)], inside, vec![Operation::Report(Event::End(kind))]]
            .concat()
    }

    fn call(&mut self, goal: GoalId, voice: Voice) -> Operation {
        let id = self.ids.entry((goal, voice));
        Operation::Call(*id.or_insert_with(|| self.wanted.push(Wanted::Goal(goal, voice))))
    }

    fn has_node(&self, production: ProductionId) -> bool {
        matches!(self.lowered.shape(production), Shape::Node | Shape::Group)
            && !self.lowered.cfg.productions[production].symbols.is_empty()
    }

    fn event(&self, id: ProductionId) -> Event {
        let production = Production(id.0);
        match self.lowered.shape(id) {
            _ if self.has_node(id) => Event::Close(production),
            Shape::Absent | Shape::NoItems => Event::Nothing(production),
            Shape::NextItem => Event::NextItem(production),
            _ => Event::Reduce(production),
        }
    }
}
