//! Finds the conflicts of a dangling `else`: those in which a form can end or go on.
//!
//! In both of these states, every item has the same rule and the same symbols before its dot:
//!
//! ```text
//! S ::= "if" S •                     S ::= "if" S • rest      with  rest ::= "else" S | ()
//! S ::= "if" S • "else" S
//! ```
//!
//! Suppose that the parser *closes* the form, by the first production or by the empty `rest`, and
//! comes to the same state again without a shift. An outer form then ends with the inner one. Any
//! tree in which the outer form goes on has a twin in which the inner goes on instead:
//!
//! ```text
//! (if (if x) else y)                 (if (if x else y))
//! ```
//!
//! So the GLR parser need not let the outer form go on, unless that tree might be the chosen one.
//! The twin wins if closing is the earliest alternative. It also wins if there is only one
//! alternative, because it gives an earlier child more text.

use super::automaton::{Automaton, Item};
use super::table::{Action, Closing, Table};
use crate::cfg::origin::Role;
use crate::cfg::sets::{First, TerminalSet};
use crate::cfg::{Lowered, ProductionId, Symbol};

/// Sets `closing` on those conflicts. The grammar must have neither cycles nor hidden left
/// recursion, and precedence must have settled nothing in the table.
pub(crate) fn mark(table: &mut Table, lowered: &Lowered) {
    let automaton = &table.automaton;
    let first = First::new(&automaton.cfg);
    for conflict in table.conflicts.iter_mut() {
        let kernel = &automaton.states[conflict.state].kernel;
        let Some(production) = closing_production(kernel, automaton, &first) else { continue };
        if conflict.actions.contains(&Action::Reduce(production)) {
            let keeps_longest_tree = twin_wins(kernel, production, automaton, lowered);
            conflict.closing = Some(Closing { production, keeps_longest_tree });
        }
    }
}

/// The reduction that closes the form, if a kernel is that of one form, and every other way on
/// takes a token.
fn closing_production(
    kernel: &[Item],
    automaton: &Automaton,
    first: &First,
) -> Option<ProductionId> {
    let cfg = &automaton.cfg;
    let form = |item: &Item| (cfg.productions[item.production].rule, item.dot);
    if kernel.iter().any(|item| form(item) != form(&kernel[0])) {
        return None;
    }
    let mut ways_on = kernel.to_vec();
    if let [item] = *kernel
        && let [Symbol::Rule(rest)] = *automaton.rest(item)
    {
        let productions = cfg.rules[rest].productions.iter();
        ways_on = productions.map(|&production| Item { production, dot: 0 }).collect();
    }
    ways_on.retain(|&item| first.add(automaton.rest(item), &mut TerminalSet::default()));
    match ways_on[..] {
        [item] if automaton.rest(item).is_empty() => Some(item.production),
        _ => None,
    }
}

fn twin_wins(
    kernel: &[Item],
    closing: ProductionId,
    automaton: &Automaton,
    lowered: &Lowered,
) -> bool {
    let rule = automaton.cfg.productions[kernel[0].production].rule;
    // The items of a repetition are chosen in another way.
    !matches!(lowered.roles[rule], Role::Repetition(_))
        && (kernel.len() == 1 || kernel[0].production == closing)
}
