//! Says why a grammar got its engine, or why it cannot have the one that was asked for.

use crate::cfg::{Cfg, Lowered};
use crate::conflict::{self, Obstacle};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::machine::Machine;
use crate::machine::lr::Table;
use crate::machine::pushdown::Automaton;
use crate::options::{Engine, Options, Style};
use crate::source::Span;

/// Why the machine has its engine, in one line.
pub fn reason(machine: &Machine) -> String {
    let reason = reason_for_trees(machine);
    let reason = match &machine.automata.parser {
        Some(Automaton::Built(tables)) => {
            format!("{reason}; a {}-state automaton follows all parses at once", tables.state_count)
        }
        Some(Automaton::Lazy(_)) => {
            format!("{reason}; each parse builds an automaton that follows all parses at once")
        }
        None => reason,
    };
    let Some(validator) = machine.validators.first() else { return reason };
    let states = validator.state_count();
    format!("no rule embeds itself, so a {states}-state DFA validates; for trees, {reason}")
}

fn reason_for_trees(machine: &Machine) -> String {
    if machine.engine == Engine::Glr {
        return match conflict::against_lr(&machine.lr) {
            Some(obstacle) => obstacle.description,
            None => "it was asked for".to_owned(),
        };
    }
    if machine.lr.settled_by_default > 0 {
        return "its conflicts are settled as yacc settles them".to_owned();
    }
    let family = machine.engine.to_string().to_uppercase();
    let class = format!("the grammar is {family}({})", machine.k);
    let rewrites: Vec<_> = machine.rewrites().iter().map(|rewrite| rewrite.name()).collect();
    if !rewrites.is_empty() {
        format!("{class} after {}", rewrites.join(", "))
    } else if machine.lr.has_lost_actions() {
        format!("{class} with its precedences")
    } else {
        class
    }
}

/// The warning for a grammar that only the general engine takes.
pub(crate) fn general_warning(
    grammar: &Grammar,
    machine: &Machine,
    lowered: &Lowered,
) -> Option<Diagnostic> {
    if machine.engine != Engine::Glr {
        return None;
    }
    let help = if grammar.table.is_for_yacc {
        "to settle conflicts as yacc does, set `resolve = \"yacc\"`; \
         to accept the general engine, set the engine to `glr`"
    } else {
        "to accept the general engine, set the engine to `glr`"
    };
    let warning = conflict::against_lr(&machine.lr)?
        .warning("no deterministic parser was found, so the general engine is used")
        .help(help);
    Some(conflict::illustrate(warning, lowered, &machine.lr))
}

/// The warning for a DFA that was asked for, where something other than the rules prevents one.
pub(crate) fn idle_dfa(machine: &Machine, options: &Options) -> Option<Diagnostic> {
    let obstacle =
        if options.max_depth.is_some() { "count depth" } else { "follow modes or call functions" };
    let message = format!("the engine `dfa` has no effect: a DFA cannot {obstacle}");
    (options.engine == Engine::Dfa && machine.validators.is_empty())
        .then(|| Diagnostic::warning(Span::TOP, message))
}

/// The warning for the style `code`, where the automaton that parses must run from tables.
pub(crate) fn idle_style(machine: &Machine, options: &Options) -> Option<Diagnostic> {
    let obstacle = machine.automata.parser.as_ref()?.for_code(options).err()?;
    let message = format!("`style = \"code\"` has no effect: the grammar's automaton {obstacle}");
    (options.style == Style::Code).then(|| Diagnostic::warning(Span::TOP, message))
}

pub(super) fn not_lr(table: &Table, lowered: &Lowered, max_k: usize) -> Diagnostic {
    let message =
        format!("no LR({max_k}) parser was found for the grammar, even after rewriting it");
    let obstacle = conflict::against_lr(table).unwrap_or(Obstacle::new(Span::TOP, ""));
    conflict::illustrate(obstacle.error(&message), lowered, table)
}

pub(super) fn not_ll(lowered: &Lowered, useful: &Cfg, max_k: usize) -> Diagnostic {
    let message =
        format!("no LL({max_k}) parser was found for the grammar, even after rewriting it");
    let by_precedence =
        "precedence settles a conflict that is not between the operators of one rule";
    let obstacle =
        conflict::against_ll(lowered, useful).unwrap_or(Obstacle::new(Span::TOP, by_precedence));
    obstacle.error(&message)
}
