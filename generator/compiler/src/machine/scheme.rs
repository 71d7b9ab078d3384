//! The form of grammar that is rewritten, for LL and LR alike.
//!
//! A *scheme* is a grammar whose productions also say when to report a reduction of the grammar as
//! written. Its rules are called *goals* and its productions *bodies*, to tell them from the
//! author's. Rewriting moves a report along with the symbols, but never past one. So whatever shape
//! the scheme ends up in, the parser reports the author's productions, children first.
//!
//! With `{n}` for a report of production n, removing left recursion gives:
//!
//! ```text
//! before:  E ::= E "+" "x" {1} | "x" {2}
//! after:   E ::= "x" {2} R
//!          R ::= "+" "x" {1} R | ε
//! ```

use crate::cfg::origin::{Repetition, Role};
use crate::cfg::{Cfg, Lowered, Production, ProductionId, RuleId, Symbol, TerminalId};
use crate::define_id;
use crate::support::index::{Id, IdVec};

define_id!(
    /// A rule of a scheme.
    GoalId
);

#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub enum Step {
    Token(TerminalId),
    Call(GoalId),
    Reduce(ProductionId),
}

pub(crate) type Body = Vec<Step>;

#[derive(Clone, Debug)]
pub struct Goal {
    /// The rule of the written grammar whose value this goal produces.
    pub rule: RuleId,
    /// How many values from before the call become part of that value. In the example, `R` inherits
    /// one: the `E` so far.
    pub inherits: usize,
    pub bodies: Vec<Body>,
    pub(crate) kind: Kind,
}

#[derive(Clone, Debug, Eq, PartialEq)]
pub(crate) enum Kind {
    Plain,
    /// Part of a rule with precedences, which must stay as it is.
    Operators,
    /// The loop after an operand. It takes every operator it can, and rejects the listed ones,
    /// which are not associative.
    Greedy(Vec<TerminalId>),
}

#[derive(Clone, Debug)]
pub struct Scheme {
    pub goals: IdVec<GoalId, Goal>,
    pub starts: Vec<GoalId>,
}

impl Scheme {
    /// A goal for each rule, and a body for each production.
    pub(crate) fn plain(useful: &Cfg) -> Self {
        let mut scheme = Self {
            goals: IdVec::default(),
            starts: useful.starts.iter().copied().map(GoalId::of).collect(),
        };
        for (id, rule) in useful.rules.entries() {
            let body = |&production: &ProductionId| {
                reporting(useful.productions[production].symbols.iter().copied(), production)
            };
            scheme.add(id, 0, rule.productions.iter().map(body).collect());
        }
        scheme
    }

    /// Like `plain`, but with a loop for each repetition in place of its left-recursive rule.
    /// `useful` is `lowered.cfg` without its useless productions.
    pub fn new(lowered: &Lowered, useful: &Cfg) -> Self {
        let mut scheme = Self::plain(useful);
        for rule in lowered.roles.ids() {
            if let Some(repetition) = lowered.plain_repetition(rule)
                && !useful.rules[rule].productions.is_empty()
            {
                scheme.goals[GoalId::of(rule)].bodies = scheme.repetition(rule, repetition, useful);
            } else if matches!(lowered.roles[rule], Role::Repetition(_)) {
                scheme.remove_direct_left_recursion(GoalId::of(rule));
            }
        }
        scheme.pruned()
    }

    /// The bodies of a repetition: the items that are required, then a goal for the optional ones.
    fn repetition(&mut self, rule: RuleId, repetition: &Repetition, useful: &Cfg) -> Vec<Body> {
        let &Repetition { item, separator, min, max, none, first, next, trailing } = repetition;
        let is_useful = |symbol: Symbol| {
            symbol.rule().is_none_or(|rule| !useful.rules[rule].productions.is_empty())
        };
        let empty = none.map(|none| vec![Step::Reduce(none)]);
        if !is_useful(item) || max == Some(0) {
            return empty.into_iter().collect();
        }

        let mut one_more = Body::new();
        let mut optional = Body::new();
        if let Some(next) = next
            && separator.is_none_or(is_useful)
        {
            one_more = reporting(separator.into_iter().chain([item]), next);
            // An unbounded repetition has one goal that calls itself. A bounded one has a chain.
            let goal_count = max.map_or(1, |max| max - min.max(1));
            for _ in 0..goal_count {
                let goal = self.add(rule, 1, Vec::new());
                let again = if max.is_none() { vec![Step::Call(goal)] } else { optional };
                let last = trailing.map(|trailing| reporting(separator, trailing));
                let bodies = [Some([&one_more[..], &again].concat()), last, Some(Body::new())];
                self.goals[goal].bodies = bodies.into_iter().flatten().collect();
                optional = vec![Step::Call(goal)];
            }
        }
        let Some(first) = first else {
            return vec![[empty.unwrap_or_default(), optional].concat()];
        };
        let required = one_more.repeat(min.saturating_sub(1) as usize);
        let mut bodies = vec![[reporting([item], first), required, optional].concat()];
        if let Some(empty) = empty {
            bodies.push(empty);
        }
        bodies
    }

    /// Turns `A ::= A α | β` into `A ::= β R` and `R ::= α R | ε`.
    pub(super) fn remove_direct_left_recursion(&mut self, goal: GoalId) {
        if !self.is_directly_left_recursive(goal) {
            return;
        }
        let tail = self.add(self.goals[goal].rule, 1, Vec::new());
        for mut body in std::mem::take(&mut self.goals[goal].bodies) {
            body.push(Step::Call(tail));
            if body[0] == Step::Call(goal) {
                self.goals[tail].bodies.push(body.split_off(1));
            } else {
                self.goals[goal].bodies.push(body);
            }
        }
        self.goals[tail].bodies.push(Vec::new());
    }

    pub(super) fn is_directly_left_recursive(&self, goal: GoalId) -> bool {
        self.goals[goal].bodies.iter().any(|body| body.first() == Some(&Step::Call(goal)))
    }

    pub(super) fn add(&mut self, rule: RuleId, inherits: usize, bodies: Vec<Body>) -> GoalId {
        self.goals.push(Goal { rule, inherits, bodies, kind: Kind::Plain })
    }

    /// Keeps only the goals that the starts lead to, numbered breadth first from the starts.
    pub(super) fn pruned(mut self) -> Self {
        let mut order: IdVec<GoalId, GoalId> = self.starts.clone().into();
        let mut renamed: IdVec<GoalId, Option<GoalId>> = IdVec::filled(None, self.goals.len());
        for (new, &old) in order.entries() {
            renamed[old] = Some(new);
        }
        let mut goals: IdVec<GoalId, Goal> = IdVec::default();
        while let Some(&old) = order.get(goals.len()) {
            let mut bodies = std::mem::take(&mut self.goals[old].bodies);
            for step in bodies.iter_mut().flatten() {
                if let Step::Call(callee) = step {
                    *callee = *renamed[*callee].get_or_insert_with(|| order.push(*callee));
                }
            }
            goals.push(Goal { bodies, ..self.goals[old].clone() });
        }
        Self { starts: goals.ids().take(self.starts.len()).collect(), goals }
    }

    pub fn size(&self) -> usize {
        self.goals.iter().flat_map(|goal| &goal.bodies).map(|body| body.len() + 1).sum()
    }

    /// The scheme as a plain grammar, without the reports. It has a rule for each goal and a
    /// production for each body, in order.
    pub fn cfg(&self, written: &Cfg) -> Cfg {
        let starts: Vec<_> = self.starts.iter().map(|goal| goal.as_rule()).collect();
        let mut cfg = Cfg { terminals: written.terminals.clone(), starts, ..Cfg::default() };
        for goal in self.goals.iter() {
            let span = written.rules[goal.rule].span;
            let rule = cfg.add_rule(written.rules[goal.rule].name.clone(), span);
            for body in &goal.bodies {
                let symbols: Vec<_> = body.iter().filter_map(|step| step.symbol()).collect();
                cfg.add_production(Production { rule, symbols, precedence: None, span });
            }
        }
        cfg
    }
}

/// The body that matches the symbols and then reports the production.
fn reporting(symbols: impl IntoIterator<Item = Symbol>, production: ProductionId) -> Body {
    symbols.into_iter().map(Step::from).chain([Step::Reduce(production)]).collect()
}

impl GoalId {
    /// The goal's rule in `Scheme::cfg`.
    pub(crate) fn as_rule(self) -> RuleId {
        RuleId::new(self.index())
    }

    pub fn of(rule: RuleId) -> Self {
        Self::new(rule.index())
    }
}

impl Step {
    pub(super) fn is_report(self) -> bool {
        matches!(self, Self::Reduce(_))
    }

    fn symbol(self) -> Option<Symbol> {
        match self {
            Self::Token(terminal) => Some(Symbol::Terminal(terminal)),
            Self::Call(goal) => Some(Symbol::Rule(goal.as_rule())),
            Self::Reduce(_) => None,
        }
    }
}

impl From<Symbol> for Step {
    fn from(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Terminal(terminal) => Self::Token(terminal),
            Symbol::Rule(rule) => Self::Call(GoalId::of(rule)),
        }
    }
}
