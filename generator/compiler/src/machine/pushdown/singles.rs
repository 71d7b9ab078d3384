//! Which texts of one character the steps of a scheme match.

use crate::cfg::analysis::RuleSet;
use crate::cfg::origin::Origin;
use crate::cfg::{Cfg, Lowered};
use crate::machine::scheme::{GoalId, Scheme, Step};
use crate::regular::char_set::CharSet;
use naur_runtime::TokenKind;
use std::collections::HashMap;

/// Through so many rules the characters are followed.
const MAX_DEPTH: usize = 12;

pub(super) struct Singles<'a> {
    lowered: &'a Lowered,
    scheme: &'a Scheme,
    nullable: RuleSet,
    classes: HashMap<GoalId, Option<CharSet>>,
    bounds: HashMap<GoalId, CharSet>,
}

impl<'a> Singles<'a> {
    pub(super) fn new(lowered: &'a Lowered, scheme: &'a Scheme, useful: &Cfg) -> Self {
        let nullable = scheme.cfg(useful).nullable();
        Self { lowered, scheme, nullable, classes: HashMap::new(), bounds: HashMap::new() }
    }

    /// The kind of a step that trees show as one token: a terminal, or a call of a leaf.
    pub(super) fn token_kind(&self, step: Step) -> Option<TokenKind> {
        let goal = match step {
            Step::Token(terminal) => return Some(terminal.kind()),
            Step::Call(goal) => &self.scheme.goals[goal],
            Step::Reduce(_) => return None,
        };
        let &Step::Reduce(production) = goal.bodies.first()?.last()? else { return None };
        let Origin::Leaf(leaf) = self.lowered.origins[production] else { return None };
        Some(TokenKind(self.lowered.leaf_kind(leaf)))
    }

    /// The characters that a step matches, if it always matches exactly one.
    pub(super) fn class(&mut self, step: Step) -> Option<CharSet> {
        self.class_within(step, MAX_DEPTH)
    }

    fn class_within(&mut self, step: Step, depth: usize) -> Option<CharSet> {
        let Step::Call(goal) = step else { return self.character_of(step) };
        if let Some(known) = self.classes.get(&goal) {
            return known.clone();
        }
        let depth = depth.checked_sub(1)?;
        let bodies = &self.scheme.goals[goal].bodies;
        let of_body = |body: &Vec<Step>| {
            let mut steps = body.iter().filter(|step| !step.is_report());
            let only = steps.next().filter(|_| steps.next().is_none())?;
            self.class_within(*only, depth)
        };
        let sets: Option<Vec<_>> = bodies.iter().map(of_body).collect();
        let class = sets.map(|sets| CharSet::new(sets.iter().flat_map(CharSet::ranges).copied()));
        self.classes.insert(goal, class.clone());
        class
    }

    fn character_of(&self, step: Step) -> Option<CharSet> {
        let Step::Token(terminal) = step else { return None };
        let [place] = &self.lowered.spellings[terminal].places[..] else { return None };
        Some(place.clone())
    }

    /// A set that has every character which a body matches as its whole text.
    pub(super) fn at_most(&mut self, body: &[Step]) -> CharSet {
        self.at_most_within(body, MAX_DEPTH)
    }

    fn at_most_within(&mut self, body: &[Step], depth: usize) -> CharSet {
        let is_required = |step: &&Step| match **step {
            Step::Token(_) => true,
            Step::Call(goal) => !self.nullable.contains(goal.as_rule()),
            Step::Reduce(_) => false,
        };
        let required: Vec<_> = body.iter().filter(is_required).copied().collect();
        let candidates = match &required[..] {
            [] => body,
            only @ [_] => only,
            _ => &[],
        };
        let mut all = CharSet::default();
        for &step in candidates {
            all = all.union(&match step {
                Step::Call(goal) => self.at_most_of_goal(goal, depth),
                _ => self.character_of(step).unwrap_or_default(),
            });
        }
        all
    }

    fn at_most_of_goal(&mut self, goal: GoalId, depth: usize) -> CharSet {
        if depth > 0 && !self.bounds.contains_key(&goal) {
            // This holds for any goal, and so serves a goal that calls itself.
            self.bounds.insert(goal, CharSet::all());
            let mut all = CharSet::default();
            for body in &self.scheme.goals[goal].bodies {
                let others = body
                    .strip_suffix(&[Step::Call(goal)])
                    .filter(|_| self.nullable.contains(goal.as_rule()));
                all = all.union(&self.at_most_within(others.unwrap_or(body), depth - 1));
            }
            self.bounds.insert(goal, all);
        }
        self.bounds.get(&goal).cloned().unwrap_or_else(CharSet::all)
    }
}
