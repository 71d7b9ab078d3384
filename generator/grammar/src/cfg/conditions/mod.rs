//! Works `!x`, `&x`, `$` and `adjacent<x>` into the productions. The result is a plain grammar
//! that has just the derivations which pass, one for one. So no engine needs to know of conditions,
//! and errors, forests and classes are all exact.
//!
//! This is the product of a grammar with a finite automaton (Bar-Hillel, Perles and Shamir, 1961),
//! where the automaton reads the input backwards. Its *state* at a place sums up the rest of the
//! input, and a test is a set of states. A *copy* X⟨S, F⟩ of a rule has the derivations of X that
//! pass, and begin in a state of S, whenever a state of F follows them.
//!
//! For `s ::= "i" s "e" s | "i" s !"e" | "x"`, all that counts is whether `"e"` comes next. With
//! `s₁` for the copy before an `"e"`, and `s₂` for the other:
//!
//! ```text
//! s₁ ::= "i" s₁ "e" s₁ | "x"
//! s₂ ::= "i" s₁ "e" s₂ | "i" s₂ | "x"
//! ```
//!
//! Those are the textbook's matched and unmatched statements. The sets F of one rule and one S are
//! disjoint, so a parser tells the copies apart by looking ahead, and a tree has only one form.
//!
//! | step | does |
//! | --- | --- |
//! | `classes`, `adjacency` | Find the tokens that conditions speak of. |
//! | `states` | Builds the automaton. |
//! | `flow`, `idle` | Find the states that can occur around each rule, and the tests of no use. |
//! | `blocks` | Finds the sets F that each rule needs. |
//! | `copies` | Lists the copies that a parse can use, and merges the equal ones. |
//! | `rivals` | Sends the pass back to `blocks` if two copies would compete for one text. |
//! | `install` | Makes them rules. A rule that no condition affects stays as it is. |

mod adjacency;
mod blocks;
mod classes;
mod copies;
mod flow;
mod idle;
mod install;
mod rivals;
mod states;

use super::guards::Guards;
use super::origin::Lowered;
use super::productions::Cfg;
use crate::diagnostic::{Diagnostic, Errors};
use crate::source::Span;
use crate::support::budget::{Budget, Exhausted};
use blocks::{Blocks, Cuts};
use copies::Copies;
use flow::Flow;
use states::States;

pub use blocks::Spread;

const MAX_STEPS: usize = 2_000_000;

pub(super) fn apply(lowered: &mut Lowered, spread: Spread) -> Result<(), Errors> {
    let mut guards = std::mem::take(&mut lowered.guards);
    if guards.is_empty() {
        return Ok(());
    }
    let useful = lowered.cfg.clone().without_useless();
    classes::replace_by_tokens(&mut guards, &useful, lowered)?;
    adjacency::add_twins(&mut guards, &useful, lowered)?;
    let Some(first) = useful.listed().find_map(|(id, _)| guards.of(id).first()) else {
        return Ok(());
    };
    let steps = MAX_STEPS * lowered.limit_scale;
    rewrite(lowered, &useful, &guards, spread, &mut Budget::new(steps))
        .map_err(|Exhausted| too_large(first.span, steps).into())
}

fn rewrite(
    lowered: &mut Lowered,
    useful: &Cfg,
    guards: &Guards,
    spread: Spread,
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    let states = States::new(lowered, useful, guards, budget)?;
    let flow = Flow::new(useful, guards, &states, budget)?;
    let warnings = idle::warnings(&flow, lowered);
    let uncut = copies(&flow, &Cuts::new(), spread, budget)?;
    let has_precedence = useful.terminals.iter().any(|terminal| terminal.precedence.is_some());
    let copies = match without_rivals(&uncut, &flow, spread, budget) {
        // Rivals cost only determinism, unless they hide a conflict from precedence.
        Err(Exhausted) if !has_precedence => uncut,
        cut => cut?.unwrap_or(uncut),
    };
    lowered.warnings.extend(warnings);
    install::install(&copies, useful, lowered);
    Ok(())
}

fn copies(
    flow: &Flow,
    cuts: &Cuts,
    spread: Spread,
    budget: &mut Budget,
) -> Result<Copies, Exhausted> {
    Copies::new(Blocks::new(flow, cuts, spread, budget)?, budget)?.merged(budget)
}

/// The copies with all the cuts that they need, or `None` if they need none.
fn without_rivals(
    uncut: &Copies,
    flow: &Flow,
    spread: Spread,
    budget: &mut Budget,
) -> Result<Option<Copies>, Exhausted> {
    let mut cuts = Cuts::new();
    let mut latest = None;
    while rivals::cut(latest.as_ref().unwrap_or(uncut), &mut cuts, budget)? {
        latest = Some(copies(flow, &cuts, spread, budget)?);
    }
    Ok(latest)
}

fn too_large(span: Span, steps: usize) -> Diagnostic {
    let message = format!("working the tests into the rules passes the limit of {steps} steps");
    Diagnostic::error(span, message)
        .note("a rule needs a copy for each outcome of the tests at its start and at its end")
        .help("move tests into tokens, divide long alternatives into rules, or raise `limit_scale`")
}
