//! An exact grammar as routines that read characters and say what to report.
//!
//! Nothing is reported from inside a leaf, so a rule that is used both there and outside has two
//! routines, of which one is *silent*.

use crate::cfg::origin::Origin;
use crate::cfg::{Cfg, Lowered, ProductionId, TerminalId};
use crate::define_id;
use crate::machine::scheme::{GoalId, Scheme, Step};
use crate::regular::char_set::CharSet;
use crate::support::index::IdVec;
use naur_runtime::__generator::Event;
use naur_runtime::TokenKind;
use naur_runtime::v1::{Production, Shape};
use std::collections::HashMap;

/// Through so many rules a choice of single characters is seen to be one class.
const MAX_CLASS_DEPTH: usize = 8;

define_id!(RoutineId);

#[derive(Clone, Debug)]
pub(super) enum Operation {
    Read(CharSet),
    Call(RoutineId),
    Report(Event),
}

/// The bodies of one routine, from the most preferred.
pub(super) type Routine = Vec<Vec<Operation>>;

/// The routines that the start rules lead to. The first ones are those of the start rules.
pub(super) fn routines(
    lowered: &Lowered,
    useful: &Cfg,
    has_events: bool,
) -> IdVec<RoutineId, Routine> {
    let scheme = Scheme::new(lowered, useful);
    let mut builder = Builder {
        lowered,
        scheme: &scheme,
        ids: HashMap::new(),
        wanted: IdVec::default(),
        classes: HashMap::new(),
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
        });
    }
    routines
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
}

struct Builder<'a> {
    lowered: &'a Lowered,
    scheme: &'a Scheme,
    ids: HashMap<(GoalId, Voice), RoutineId>,
    wanted: IdVec<RoutineId, Wanted>,
    classes: HashMap<GoalId, Option<CharSet>>,
}

impl Builder<'_> {
    fn routine(&mut self, id: GoalId, voice: Voice) -> Routine {
        let goal = &self.scheme.goals[id];
        let mut bodies: Vec<_> = goal.bodies.iter().collect();
        if self.lowered.plain_repetition(goal.rule).is_some() {
            // A repetition would rather end than take an empty item.
            let is_trailing = |step: &Step| matches!(*step, Step::Reduce(id) if self.lowered.shape(id) == Shape::TrailingSeparator);
            bodies.sort_by_key(|body| {
                (!body.iter().all(|step| step.is_report()), !body.iter().any(is_trailing))
            });
        }
        let body = |steps: &Vec<Step>| {
            let opens = |step: &Step| matches!(*step, Step::Reduce(id) if self.has_node(id));
            let is_node = voice == Voice::Loud && steps.last().is_some_and(opens);
            let open = is_node.then_some(Operation::Report(Event::Open));
            open.into_iter().chain(steps.iter().flat_map(|&step| self.step(step, voice))).collect()
        };
        bodies.into_iter().map(body).collect()
    }

    fn step(&mut self, step: Step, voice: Voice) -> Vec<Operation> {
        let (inside, kind) = match step {
            Step::Reduce(_) if voice == Voice::Silent => return Vec::new(),
            Step::Reduce(production) => return vec![Operation::Report(self.event(production))],
            Step::Token(terminal) => (
                self.places(terminal).iter().cloned().map(Operation::Read).collect(),
                terminal.kind(),
            ),
            Step::Call(goal) => match self.leaf_kind(goal) {
                None if voice == Voice::Loud => return vec![self.call(goal, voice)],
                kind => {
                    let class = self.class(goal, MAX_CLASS_DEPTH).map(Operation::Read);
                    let inside = class.unwrap_or_else(|| self.call(goal, Voice::Silent));
                    (vec![inside], kind.unwrap_or(TokenKind::END))
                }
            },
        };
        if voice == Voice::Silent {
            return inside;
        }
        [vec![Operation::Report(Event::Begin)], inside, vec![Operation::Report(Event::End(kind))]]
            .concat()
    }

    fn call(&mut self, goal: GoalId, voice: Voice) -> Operation {
        let id = self.ids.entry((goal, voice));
        Operation::Call(*id.or_insert_with(|| self.wanted.push(Wanted::Goal(goal, voice))))
    }

    fn places(&self, terminal: TerminalId) -> &[CharSet] {
        &self.lowered.spellings[terminal].places
    }

    fn leaf_kind(&self, goal: GoalId) -> Option<TokenKind> {
        let &Step::Reduce(production) = self.scheme.goals[goal].bodies.first()?.last()? else {
            return None;
        };
        let Origin::Leaf(leaf) = self.lowered.origins[production] else { return None };
        Some(TokenKind(self.lowered.leaf_kind(leaf)))
    }

    /// The characters that a goal matches, if it always matches exactly one.
    fn class(&mut self, goal: GoalId, depth: usize) -> Option<CharSet> {
        if let Some(known) = self.classes.get(&goal) {
            return known.clone();
        }
        let depth = depth.checked_sub(1)?;
        let bodies = &self.scheme.goals[goal].bodies;
        let of_body = |body: &Vec<Step>| {
            let mut steps = body.iter().filter(|step| !step.is_report());
            match (*steps.next()?, steps.next()) {
                (Step::Token(terminal), None) => match self.places(terminal) {
                    [place] => Some(place.clone()),
                    _ => None,
                },
                (Step::Call(inner), None) => self.class(inner, depth),
                _ => None,
            }
        };
        let sets: Option<Vec<_>> = bodies.iter().map(of_body).collect();
        let class = sets.map(|sets| CharSet::new(sets.iter().flat_map(CharSet::ranges).copied()));
        self.classes.insert(goal, class.clone());
        class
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
