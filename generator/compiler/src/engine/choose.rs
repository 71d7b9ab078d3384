//! Chooses the cheapest machine that a grammar and its options allow.
//!
//! Every grammar gets an LALR(1) table, on which the GLR engine can run. The cheaper engines are
//! then tried in order: LL(k), LR(k), and LR(k) for a rewritten grammar. A regular grammar also
//! gets a DFA, which validates but builds no trees. An exact one may get pushdown automata.

use super::{automata, reason, resolve};
use crate::cfg::sets::First;
use crate::cfg::{Cfg, Lowered, Symbol};
use crate::conflict;
use crate::diagnostic::Diagnostic;
use crate::machine::Machine;
use crate::machine::ll::{self, Predictive};
use crate::machine::lr::{self, Automaton, Defaults, Item, Refined, Ruling, Table};
use crate::machine::pushdown::Automata;
use crate::machine::regular::{NoDfa, Validator};
use crate::machine::scheme::Scheme;
use crate::options::{Engine, Options, Requirement, Resolve};
use crate::source::Span;
use crate::steering::Steering;
use crate::support::budget::Budget;
use naur_runtime::v1::Loops;

/// The most items that the states of an LR automaton may have in all.
const MAX_ITEMS: usize = 30_000_000;
/// The steps that each search for a cheaper machine may take: a fraction of a second.
const SEARCH_STEPS: usize = 400_000;
/// The steps that the search for a DFA may take when the options ask for one.
const DFA_STEPS: usize = 10_000_000;

/// `useful` is `lowered.cfg` without its useless productions.
pub(crate) fn choose(
    lowered: &Lowered,
    useful: &Cfg,
    options: &Options,
) -> Result<Machine, Diagnostic> {
    let engine = options.engine;
    if matches!(engine, Engine::Earley | Engine::Cyk) {
        let message = format!("the engine `{engine}` cannot be compiled: only `naur parse` has it");
        let error = Diagnostic::error(Span::TOP, message);
        return Err(error.help("`glr` takes every grammar too, and is faster"));
    }
    let mut machine = general(useful, MAX_ITEMS * options.limit_scale)?;

    let is_plain_lalr = machine.lr.conflicts.is_empty() && machine.loops == Loops::None;
    if options.resolve == Resolve::Yacc && !is_plain_lalr {
        // No other machine is known to take the same texts as the settled table.
        resolve::settle_as_yacc(&mut machine, MAX_ITEMS * options.limit_scale)?;
        match engine {
            Engine::Dfa | Engine::Ll => return Err(resolve::needs_lr(engine)),
            Engine::Glr => {}
            _ => machine.engine = Engine::Lr,
        }
        return Ok(machine);
    }

    // A DFA tells a contextual scanner less than the other engines do.
    let is_contextual = lowered.contexts.iter().any(|context| context.is_contextual);
    if (engine == Engine::Dfa || engine == Engine::Auto && !is_contextual)
        && options.max_depth.is_none()
        && lowered.contexts.iter().all(|context| context.is_plain())
    {
        let steps = if engine == Engine::Dfa { DFA_STEPS } else { SEARCH_STEPS };
        match find_validators(&machine.lr, lowered, useful, steps * lowered.limit_scale) {
            Ok(validators) => machine.validators = validators,
            Err(error) if engine == Engine::Dfa => return Err(error),
            Err(_) => {}
        }
    }

    if engine != Engine::Glr {
        make_deterministic(&mut machine, lowered, useful, options)?;
    } else if options.require == Some(Requirement::Deterministic) {
        // The requirement is checked, but the engine stays the one that was asked for.
        make_deterministic(&mut machine.clone(), lowered, useful, options)?;
    }

    if machine.engine == Engine::Glr
        && machine.loops != Loops::Cycles
        && machine.lr.by_precedence.is_empty()
    {
        lr::greedy::mark(&mut machine.lr, lowered);
        if machine.loops == Loops::None {
            lr::dangling::mark(&mut machine.lr, lowered);
        }
    }
    if machine.engine == Engine::Glr && options.resolve == Resolve::Ordered {
        resolve::prepare_ordered(&mut machine, lowered, useful)?;
    }
    machine.automata = automata::find(&machine, lowered, useful, options);
    // A contextual scanner is slow at a token that the parser only peeks at.
    if machine.engine == Engine::Glr
        && machine.loops == Loops::None
        && machine.automata.parser.is_none()
        && options.max_k >= 2
        && !Steering::is_needed(lowered)
    {
        lr::decide_by_two_tokens(&mut machine.lr, &mut Budget::new(SEARCH_STEPS / 4));
    }
    Ok(machine)
}

/// The GLR machine, which every grammar has.
fn general(useful: &Cfg, max_items: usize) -> Result<Machine, Diagnostic> {
    let loops = lr::loops(useful);
    let defaults = if loops == Loops::None { Defaults::Reduce } else { Defaults::Fail };
    let mut budget = Budget::new(max_items);
    let table = Automaton::new(useful, &mut budget)
        .and_then(|automaton| lr::ruled_table(automaton, defaults, &mut budget));
    let Ok(table) = table else {
        let message = format!("the grammar's LR automaton is past the limit of {max_items} items");
        return Err(Diagnostic::error(Span::TOP, message));
    };
    Ok(Machine {
        engine: Engine::Glr,
        k: 1,
        ll: None,
        lr: table,
        rewritten: None,
        loops,
        validators: Vec::new(),
        automata: Automata::default(),
    })
}

/// Gives a general machine the first deterministic engine that works. If none does, the machine
/// stays general, which is an error only if the options rule that out.
fn make_deterministic(
    machine: &mut Machine,
    lowered: &Lowered,
    useful: &Cfg,
    options: &Options,
) -> Result<(), Diagnostic> {
    let max_k = options.max_k;
    let budget = Budget::new(SEARCH_STEPS * options.limit_scale);
    let is_ambiguous =
        machine.loops == Loops::Cycles || conflict::shows_ambiguity(lowered, &machine.lr);

    if options.engine != Engine::Lr
        && !is_ambiguous
        && let Some(ll) = find_ll(machine, lowered, useful, max_k, &budget)
    {
        machine.engine = Engine::Ll;
        machine.k = ll.k;
        machine.ll = Some(ll);
        return Ok(());
    }
    if options.engine == Engine::Ll {
        return Err(reason::not_ll(lowered, useful, max_k));
    }

    if !is_ambiguous && try_lr(machine, useful, max_k, &budget) {
        machine.engine = Engine::Lr;
        return Ok(());
    }
    if options.engine == Engine::Lr || options.require == Some(Requirement::Deterministic) {
        return Err(reason::not_lr(&machine.lr, lowered, max_k));
    }
    Ok(())
}

fn find_validators(
    table: &Table,
    lowered: &Lowered,
    useful: &Cfg,
    steps: usize,
) -> Result<Vec<Validator>, Diagnostic> {
    let no_dfa = |span| Diagnostic::error(span, "no DFA was found for the grammar");
    if let Some(ruling) = table.by_precedence.first() {
        let error = no_dfa(useful.productions[ruling.production].span);
        return Err(error.note("precedence chooses among its parses, which takes a stack"));
    }
    Validator::all(lowered, useful, &mut Budget::new(steps)).map_err(|obstacle| match obstacle {
        NoDfa::Embeds(rule) => {
            let rule = &useful.rules[rule];
            let note = format!("`{}` embeds itself, with text on both sides", rule.name);
            no_dfa(rule.span).note(note)
        }
        NoDfa::TooLarge => {
            let note =
                format!("it is regular, but its DFA is past the limit of {steps} steps to build");
            no_dfa(Span::TOP).note(note)
        }
    })
}

fn find_ll(
    general: &Machine,
    lowered: &Lowered,
    useful: &Cfg,
    max_k: usize,
    budget: &Budget,
) -> Option<Predictive> {
    let table = &general.lr;
    let first = First::new(&table.automaton.cfg);
    if general.loops != Loops::None
        || table.by_order > 0
        || !table
            .by_precedence
            .iter()
            .all(|ruling| is_between_operators(ruling, &table.automaton, &first))
    {
        return None;
    }
    ll::find(Scheme::new(lowered, useful), useful, max_k, budget)
}

/// Gives the machine a deterministic LR table if one is found, and returns whether it was.
fn try_lr(machine: &mut Machine, useful: &Cfg, max_k: usize, budget: &Budget) -> bool {
    if machine.loops == Loops::None {
        if machine.lr.conflicts.is_empty() {
            return true;
        }
        if let Ok(Some(Refined { table, k })) = lr::refine(&machine.lr, max_k, &mut budget.clone())
        {
            machine.k = k;
            machine.lr = table;
            return true;
        }
    }
    if !machine.lr.has_lost_actions()
        && let Some(rewritten) = lr::rewrite::find(useful, &machine.lr, max_k, budget)
    {
        machine.k = rewritten.k;
        machine.rewritten = Some(rewritten);
        return true;
    }
    false
}

/// Whether precedence chose between reducing `e ::= … e` and shifting the operator of
/// `e ::= e op …`, for one rule `e`. Precedence loops make these choices as yacc does. Any other
/// use of precedence needs the LR machine.
fn is_between_operators(ruling: &Ruling, automaton: &Automaton, first: &First) -> bool {
    let productions = &automaton.cfg.productions;
    let reduced = &productions[ruling.production];
    let operand = Symbol::Rule(reduced.rule);
    let is_before_operator =
        |item: Item| productions[item.production].rule == reduced.rule && item.dot == 1;
    reduced.symbols.len() > 1
        && reduced.symbols.last() == Some(&operand)
        && automaton.awaiting(ruling.state, ruling.terminal, first).all(is_before_operator)
}
