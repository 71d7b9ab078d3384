//! Decides where a pushdown automaton takes over from the engine of an exact grammar.

use crate::cfg::origin::Origin;
use crate::cfg::{Cfg, Lowered, RuleId};
use crate::machine::Machine;
use crate::machine::pushdown::{Automata, Wanted};
use crate::options::{AutomatonUse, Engine, Options, Resolve};
use crate::regular::Outcome;
use naur_runtime::v1::Loops;

/// An automaton validates faster than any engine. It builds trees faster than the general one.
pub(super) fn find(
    machine: &Machine,
    lowered: &Lowered,
    useful: &Cfg,
    options: &Options,
) -> Automata {
    let reads_characters = lowered.is_exact
        && lowered.definitions.iter().all(|definition| definition.outcome != Outcome::Skip);
    if !reads_characters
        || machine.lr.has_lost_actions()
        || !matches!(options.engine, Engine::Auto | Engine::Glr)
        || options.automata == AutomatonUse::Never
    {
        return Automata::default();
    }
    let is_general = machine.engine == Engine::Glr;
    let wanted = Wanted {
        checker: machine.validators.is_empty() && options.max_depth.is_none(),
        parser: is_general
            && options.resolve == Resolve::Longest
            && has_plain_choices(machine, lowered, useful),
        may_be_lazy: is_general,
        may_be_built: options.automata != AutomatonUse::Lazy,
    };
    if wanted.checker || wanted.parser {
        Automata::new(lowered, useful, wanted)
    } else {
        Automata::default()
    }
}

/// Whether the order of the productions and the lengths of the children alone choose the tree. They
/// do not if a rule can derive itself, or if one alternative has several productions.
fn has_plain_choices(machine: &Machine, lowered: &Lowered, useful: &Cfg) -> bool {
    let is_repetition = |rule: &RuleId| lowered.plain_repetition(*rule).is_some();
    let is_spread =
        |productions: &[_]| match [productions[0], productions[1]].map(|id| lowered.origins[id]) {
            [Origin::Alternative(one), Origin::Alternative(other)] => one == other,
            _ => false,
        };
    lowered.copies.is_empty()
        && !useful.rules.iter().any(|rule| rule.productions.windows(2).any(is_spread))
        && (machine.loops != Loops::Cycles
            || useful.cycles(&useful.nullable()).iter().flatten().all(is_repetition))
}
