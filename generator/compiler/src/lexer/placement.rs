//! Finds the modes in which the rules can use each terminal, and puts the literals there.
//!
//! The rules are run abstractly, with the lexer's mode as the only state. In
//! `OPEN NAME "=" NAME CLOSE`, where `OPEN` pushes `tag`, the run reaches `"="` in the mode `tag`.
//! For each rule and mode at its start, a *summary* has the modes at its end, and the summaries
//! grow until none changes (Sharir and Pnueli, "Two approaches to interprocedural data flow
//! analysis", 1981).
//!
//! A `pop` is followed exactly if the same production made the `push`. Any other `pop` may lead to
//! any mode from which the current one can be entered. So a literal may be in a mode too many, but
//! it is never missing from one.

use crate::cfg::origin::{Role, Spelling};
use crate::cfg::{Lowered, ProductionId, RuleId, Symbol, TerminalId};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Effect, LexicalContext, ModeId, ModeUse};
use crate::regular::{Definition, Outcome};

use crate::support::graph::{self, Graph};
use crate::support::id_set::IdSet;
use crate::support::index::IdVec;
use indexmap::IndexSet;
use std::collections::{BTreeMap, BTreeSet, HashMap};

const MAX_WARNINGS: usize = 5;

/// Gives each literal its modes, and warns of each token that a rule has only outside its modes.
pub(crate) fn place_literals(lowered: &mut Lowered) {
    if lowered.modes.len() == 1 || lowered.has_ordered_tokens {
        return;
    }
    let Findings { modes_of_use, uses } = Flow::new(lowered).run();
    for (definition, context) in lowered.definitions.iter().zip(&mut lowered.contexts) {
        if let Some(terminal) = definition.terminal().map(TerminalId::of_kind)
            && follows_rules(definition, context, &lowered.spellings[terminal])
        {
            let mut modes = modes_of_use[terminal].clone();
            if lowered.spellings[terminal].is_spelled_out {
                modes.insert(ModeId::MAIN);
            }
            let span = definition.span;
            context.modes = modes.iter().map(|mode| ModeUse { mode, span }).collect();
        }
    }
    let stranded = uses.into_iter().filter_map(|(place, found)| match found {
        Use::Stranded(mode) => Some(stranded(place, mode, lowered)),
        Use::Read => None,
    });
    let warnings: Vec<_> = stranded.take(MAX_WARNINGS).collect();
    lowered.warnings.extend(warnings);
}

/// Whether a terminal's modes come from its uses, and not from a declaration.
fn follows_rules(definition: &Definition, context: &LexicalContext, spelling: &Spelling) -> bool {
    let is_split = matches!(definition.outcome, Outcome::FirstByte(_));
    context.is_plain() && (spelling.token.is_none() || spelling.is_spelled_out || is_split)
}

fn barred_modes(lowered: &Lowered) -> IdVec<TerminalId, IdSet<ModeId>> {
    let mut declared: HashMap<_, IdSet<_>> = HashMap::new();
    for (definition, context) in lowered.definitions.iter().zip(&lowered.contexts) {
        for ModeUse { mode, .. } in &context.modes {
            declared.entry(&definition.pattern).or_default().insert(*mode);
        }
    }
    let mut barred = IdVec::filled(IdSet::default(), lowered.cfg.terminals.len());
    for definition in &lowered.definitions {
        if let (Some(kind), Some(modes)) =
            (definition.terminal(), declared.get(&definition.pattern))
        {
            barred[TerminalId::of_kind(kind)] = modes.clone();
        }
    }
    barred
}

fn start_modes(lowered: &Lowered) -> impl Iterator<Item = ModeId> {
    lowered.start_modes.iter().map(|start| start.mode)
}

/// For each mode, those that a `pop` may lead to.
fn modes_below(lowered: &Lowered) -> Graph<ModeId> {
    let mut switches = Graph::filled(Vec::new(), lowered.modes.len());
    let mut pushes = IndexSet::new();
    for context in &lowered.contexts {
        for mode in lowered.modes.ids().filter(|&mode| context.is_in(mode)) {
            for effect in &context.effects {
                match effect {
                    Effect::Push(entered) => pushes.extend([(mode, entered.mode)]),
                    Effect::Switch(entered) => switches[mode].push(entered.mode),
                    _ => {}
                }
            }
        }
    }
    let mut below = Graph::filled(Vec::new(), lowered.modes.len());
    // A `pop` at the bottom of the stack does nothing.
    for mode in graph::reachable(&switches, start_modes(lowered)).iter() {
        below[mode].push(mode);
    }
    for (left, entered) in pushes {
        for mode in graph::reachable(&switches, [entered]).iter() {
            below[mode].push(left);
        }
    }
    below
}

fn stranded(place: Place, mode: ModeId, lowered: &Lowered) -> Diagnostic {
    let production = &lowered.cfg.productions[place.production];
    let name = lowered.cfg.name(production.symbols[place.at]);
    let mode = &lowered.modes[mode];
    let message = format!("{name} can never come here, where the lexer is in the mode `{mode}`");
    Diagnostic::warning(production.span, message)
        .help(format!("use a token that is declared with `in {mode}`"))
}

/// A rule, and the mode at its start.
type Call = (RuleId, ModeId);

/// What is known of the lexer at some point of a production.
#[derive(Clone, Eq, Ord, PartialEq, PartialOrd)]
struct State {
    mode: ModeId,
    /// The modes that this production's pushes have left, from the outermost.
    left: Vec<ModeId>,
    /// Apart from those pushes, the modes below the current one are as they were at the start of
    /// the production.
    is_balanced: bool,
}

impl State {
    fn unbalanced(mode: ModeId) -> Self {
        Self { mode, left: Vec::new(), is_balanced: false }
    }
}

/// A symbol of a production.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
struct Place {
    production: ProductionId,
    at: usize,
}

enum Use {
    Read,
    /// The place was reached only in modes that lack its token, such as this one.
    Stranded(ModeId),
}

struct Findings {
    modes_of_use: IdVec<TerminalId, IdSet<ModeId>>,
    uses: BTreeMap<Place, Use>,
}

struct Flow<'a> {
    lowered: &'a Lowered,
    /// The context of each terminal whose modes are declared.
    declared: IdVec<TerminalId, Option<&'a LexicalContext>>,
    /// For each literal, the modes that have a token of their own for just its text.
    barred: IdVec<TerminalId, IdSet<ModeId>>,
    /// For each mode, those that a `pop` may lead to.
    below: Graph<ModeId>,
    /// For each mode, those that a skip enters from it, and those that a skip leaves it for.
    after_skip_push: Graph<ModeId>,
    after_skip_pop: Graph<ModeId>,
    /// For each mode, those that a skip switches to from it.
    after_skip_switch: Graph<ModeId>,
    summaries: HashMap<Call, BTreeSet<State>>,
    callers: HashMap<Call, IndexSet<Call>>,
    pending: IndexSet<Call>,
    findings: Findings,
}

impl<'a> Flow<'a> {
    fn new(lowered: &'a Lowered) -> Self {
        let no_edges = || Graph::filled(Vec::new(), lowered.modes.len());
        let terminal_count = lowered.cfg.terminals.len();
        let mut flow = Self {
            lowered,
            declared: IdVec::filled(None, terminal_count),
            barred: barred_modes(lowered),
            below: modes_below(lowered),
            after_skip_push: no_edges(),
            after_skip_pop: no_edges(),
            after_skip_switch: no_edges(),
            summaries: HashMap::new(),
            callers: HashMap::new(),
            pending: lowered.cfg.starts.iter().copied().zip(start_modes(lowered)).collect(),
            findings: Findings {
                modes_of_use: IdVec::filled(IdSet::default(), terminal_count),
                uses: BTreeMap::new(),
            },
        };
        for (definition, context) in lowered.definitions.iter().zip(&lowered.contexts) {
            let terminal = definition.terminal().map(TerminalId::of_kind);
            if let Some(terminal) = terminal
                && !follows_rules(definition, context, &lowered.spellings[terminal])
            {
                flow.declared[terminal] = Some(context);
            }
            if terminal.is_none() {
                flow.add_skip(context);
            }
        }
        flow
    }

    fn add_skip(&mut self, context: &LexicalContext) {
        for mode in self.lowered.modes.ids().filter(|&mode| context.is_in(mode)) {
            for effect in &context.effects {
                match effect {
                    Effect::Push(entered) => self.after_skip_push[mode].push(entered.mode),
                    Effect::Switch(entered) => self.after_skip_switch[mode].push(entered.mode),
                    Effect::Pop => self.after_skip_pop[mode] = self.below[mode].clone(),
                    Effect::Finish(_) | Effect::Retype(_) | Effect::More => {}
                }
            }
        }
    }

    fn run(mut self) -> Findings {
        while let Some(call @ (rule, mode)) = self.pending.pop() {
            let mut ends = BTreeSet::new();
            for &production in &self.lowered.cfg.rules[rule].productions {
                let start = State { mode, left: Vec::new(), is_balanced: true };
                for end in self.through(production, start, call) {
                    ends.insert(if end.left.is_empty() {
                        end
                    } else {
                        State::unbalanced(end.mode)
                    });
                }
            }
            if self.summaries.insert(call, ends.clone()).is_none_or(|known| known != ends) {
                self.pending.extend(self.callers.get(&call).into_iter().flatten());
            }
        }
        self.findings
    }

    fn through(&mut self, production: ProductionId, start: State, caller: Call) -> BTreeSet<State> {
        let cfg = &self.lowered.cfg;
        let rule = self.lowered.original(cfg.productions[production].rule);
        let first_production = *cfg.rules[rule].productions.first().unwrap_or(&production);
        let mut states = BTreeSet::from([start]);
        for (at, &symbol) in cfg.productions[production].symbols.iter().enumerate() {
            // Of a choice of tokens, it is enough that one can come.
            let is_choice = matches!(self.lowered.role_of(production), Role::Token);
            let written = if is_choice { first_production } else { production };
            let place = Place { production: cfg.source(written), at };
            let after = |state| match symbol {
                Symbol::Rule(rule) => self.after_rule(rule, &state, caller),
                Symbol::Terminal(terminal) => {
                    self.after_terminal(self.lowered.as_seen(terminal), &state, place)
                }
            };
            states = states.into_iter().flat_map(after).collect();
        }
        states
    }

    fn after_rule(&mut self, rule: RuleId, state: &State, caller: Call) -> Vec<State> {
        let call = (rule, state.mode);
        self.callers.entry(call).or_default().insert(caller);
        let Some(ends) = self.summaries.get(&call) else {
            self.pending.insert(call);
            return Vec::new();
        };
        let after = |end: &State| {
            if end.is_balanced { State { mode: end.mode, ..state.clone() } } else { end.clone() }
        };
        ends.iter().map(after).collect()
    }

    fn after_terminal(&mut self, terminal: TerminalId, state: &State, place: Place) -> Vec<State> {
        let context = self.declared[terminal];
        let mut after = Vec::new();
        for state in self.after_skips(state, context.is_some()) {
            let is_there = match context {
                Some(context) => context.is_in(state.mode),
                None => !self.barred[terminal].contains(state.mode),
            };
            if is_there {
                self.findings.modes_of_use[terminal].insert(state.mode);
                let effects = context.into_iter().flat_map(|context| &context.effects);
                after.extend(effects.fold(vec![state], |states, effect| {
                    states.into_iter().flat_map(|state| self.after_effect(effect, state)).collect()
                }));
            }
        }
        if after.is_empty() {
            self.findings.uses.entry(place).or_insert(Use::Stranded(state.mode));
        } else {
            self.findings.uses.insert(place, Use::Read);
        }
        after
    }

    /// Skipped text may change the mode before any token. But only a token of its own is looked
    /// for in a mode that a skip enters, or every literal would be read inside comments.
    fn after_skips(&self, state: &State, may_push: bool) -> Vec<State> {
        let mut modes = IndexSet::from([state.mode]);
        let mut next = 0;
        while let Some(&mode) = modes.get_index(next) {
            modes.extend(&self.after_skip_pop[mode]);
            modes.extend(&self.after_skip_switch[mode]);
            if may_push {
                modes.extend(&self.after_skip_push[mode]);
            }
            next += 1;
        }
        let others = modes.into_iter().skip(1).map(State::unbalanced);
        std::iter::once(state.clone()).chain(others).collect()
    }

    fn after_effect(&self, effect: &Effect, mut state: State) -> Vec<State> {
        match effect {
            Effect::Push(entered) => {
                state.left.push(std::mem::replace(&mut state.mode, entered.mode));
            }
            Effect::Pop => match state.left.pop() {
                Some(mode) => state.mode = mode,
                None => {
                    return self.below[state.mode].iter().copied().map(State::unbalanced).collect();
                }
            },
            Effect::Switch(entered) => state.mode = entered.mode,
            Effect::Finish(_) | Effect::Retype(_) | Effect::More => {}
        }
        vec![state]
    }
}
