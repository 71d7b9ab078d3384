//! Puts together all that a steered scanner and its parser need.

use super::bounds::Bounds;
use super::contexts::{ContextId, Contexts, Site};
use super::dfas::{DfaId, SharedDfas};
use super::ll::{LlBounds, Rest};
use super::lr::LrBounds;
use super::matchers::MatcherTables;
use super::rivals::Rivals;

use crate::cfg::{Lowered, TerminalId};
use crate::diagnostic::Diagnostic;
use crate::lexer::Lexer;
use crate::lexer::modes::Lexers;
use crate::machine::Machine;
use crate::machine::lr::StateId;
use crate::machine::scheme::{GoalId, Scheme, Step};
use crate::options::Engine;
use crate::support::index::IdVec;
use naur_runtime::TokenKind;
use naur_runtime::v1::Loops;
use naur_runtime::v2;

/// Which scanner a parser reads from.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Scanning {
    /// Longest match gives the right tokens on every valid text.
    Blind,
    /// The parser names its context.
    Steered,
    /// The scanner parses along.
    Shadow,
}

#[derive(Clone, Debug)]
pub struct Steering {
    pub scanning: Scanning,
    /// Whether any token depends on what the parser can take.
    pub asks_parser: bool,
    pub matchers: MatcherTables,
    /// The DFAs that the contexts name.
    pub dfas: IdVec<DfaId, Lexer>,
    /// Whether the first of them is all that the engine needs.
    pub has_one_dfa: bool,
    /// The kinds that a DFA's first byte cannot vouch for, because a second look may change them.
    pub contested: Vec<TokenKind>,
    pub rows: Vec<u64>,
    pub bits: IdVec<TerminalId, u64>,
    /// For each state of an LR parser, its context and the bits of the tokens that it trusts. Like
    /// `sites`, it is empty if the scanner needs no context.
    pub states: IdVec<StateId, (ContextId, u64)>,
    /// For each step of each body of each goal of an LL parser, what comes after it.
    pub sites: IdVec<GoalId, Vec<Vec<Site>>>,
}

impl Steering {
    /// Whether the grammar uses anything that longest match alone cannot do.
    pub(crate) fn is_needed(lowered: &Lowered) -> bool {
        lowered.contexts.iter().any(|context| context.is_contextual) || has_tests(lowered)
    }

    pub(crate) fn new(
        lowered: &Lowered,
        lexers: &Lexers,
        machine: &Machine,
    ) -> Result<Self, Diagnostic> {
        let written = LrBounds::new(&machine.lr, machine.loops);
        let rivals = Rivals::new(lowered, &lexers.token_sets, &written);
        let asks_parser = !rivals.probes.is_empty()
            || lowered.contexts.iter().any(|context| context.is_contextual);
        // After a choice made by looking ahead, a state knows only its own part of what the parser
        // could take. The winner is still among those, but the token that stopped a skip may not be.
        let looks_ahead = machine.k > 1 || machine.engine == Engine::Glr;
        let uses_states = rivals.matter() && (rivals.probes.is_empty() || !looks_ahead);
        let scanning = match (rivals.matter() || has_tests(lowered), lexers.modes.is_stateful()) {
            (false, _) => Scanning::Blind,
            (true, false) => Scanning::Steered,
            (true, true) => Scanning::Shadow,
        };

        let mut fixed = vec![Bounds::default()];
        if asks_parser {
            fixed.extend(written.after_tokens().iter().cloned());
            fixed[0].possible = Bounds::of_any(&fixed).possible;
        }
        let mut contexts = Contexts::new(&rivals, fixed);
        let mut states = IdVec::default();
        let mut sites = IdVec::default();
        if scanning == Scanning::Steered && uses_states {
            match (&machine.ll, &machine.rewritten) {
                (Some(ll), _) => sites = ll_sites(&ll.scheme, lowered, &mut contexts),
                (None, None) => states = lr_states(&written, &mut contexts),
                (None, Some(rewritten)) => {
                    states =
                        lr_states(&LrBounds::new(&rewritten.table, Loops::None), &mut contexts);
                }
            }
            contexts.frequent.insert(ContextId::after(TerminalId::END));
            if looks_ahead || !machine.validators.is_empty() {
                contexts.frequent.extend(lowered.cfg.terminals.ids().map(ContextId::after));
            }
        } else if scanning == Scanning::Steered {
            contexts.frequent.insert(ContextId::UNKNOWN);
        }

        let mut dfas = SharedDfas::new(lowered, &lexers.token_sets[0]);
        let assigned = contexts.assign(&mut dfas);
        Ok(Self {
            scanning,
            asks_parser,
            matchers: MatcherTables::new(&lexers.token_sets, lowered.limit_scale)?,
            dfas: dfas.build()?,
            has_one_dfa: contexts.frequent.iter().all(|id| assigned[id] == Some(DfaId(0))),
            contested: dfas.contested(),
            rows: contexts.rows(&assigned),
            bits: contexts.bits,
            states,
            sites,
        })
    }

    /// What comes after a step of a body of a goal, if the scanner needs to know.
    pub fn site(&self, goal: GoalId, body: usize, step: usize) -> Option<Site> {
        (!self.sites.is_empty()).then(|| self.sites[goal][body][step])
    }

    pub fn borrow(&self) -> v2::Steering<'_> {
        let contexts = v2::Contexts::new(&self.rows, &self.bits);
        v2::Steering::new(self.matchers.borrow(), contexts, self.asks_parser)
    }
}

/// Whether a token depends on the text around it, or nests.
fn has_tests(lowered: &Lowered) -> bool {
    !lowered.adjacent.is_empty()
        || lowered.definitions.iter().any(|definition| !definition.is_just_pattern())
}

fn lr_states(parser: &LrBounds, contexts: &mut Contexts) -> IdVec<StateId, (ContextId, u64)> {
    let mut states: IdVec<StateId, _> =
        parser.of_state.iter().map(|bounds| (contexts.add(bounds.clone(), false), 0)).collect();
    for state in parser.scanning_states() {
        let (context, bits) = &mut states[state];
        contexts.frequent.insert(*context);
        *bits = contexts.bits_of(&contexts.trusted(*context));
    }
    states
}

fn ll_sites(
    scheme: &Scheme,
    lowered: &Lowered,
    contexts: &mut Contexts,
) -> IdVec<GoalId, Vec<Vec<Site>>> {
    let parser = LlBounds::new(scheme, &lowered.cfg.terminals.ids().collect());
    let mut sites = IdVec::filled(Vec::new(), scheme.goals.len());
    for (id, goal) in scheme.goals.entries() {
        for (body, rests) in goal.bodies.iter().zip(&parser.rests[id]) {
            let site = |(step, rest): (&Step, &Rest)| Site {
                context: match step {
                    Step::Token(_) => contexts.add(rest.before(&parser.follow[id]), true),
                    Step::Call(_) | Step::Reduce(_) => ContextId::UNKNOWN,
                },
                takes: contexts.bits_of(&rest.takes),
                passes: contexts.bits_of(&rest.passes),
            };
            sites[id].push(body.iter().zip(rests).map(site).collect());
        }
    }
    sites
}
