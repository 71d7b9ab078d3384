//! Between grammars and pushdown automata, and between the two ways to accept.

use super::constructor::Constructor;
use super::letters::labels_of;
use crate::toolbox::normalize;
use naur_compiler::cfg::plain::Plain;
use naur_compiler::cfg::{RuleId, Symbol, TerminalId};
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::grammar::ExprKind;
use naur_frontend::automaton::{Automaton, Kind, StackId};
use naur_frontend::automaton::{by_empty_stack, by_final_state};
use std::collections::HashMap;

pub(super) const RIGHT_LINEAR: &str =
    "Each state is a rule. A move from p to q on a gives p -> aq, and a final state derives ε.";

/// What a move does with a terminal at the start of its production.
#[derive(Clone, Copy, Eq, PartialEq)]
enum LeadingTerminal {
    /// It is pushed like any other symbol, and matched by a later move.
    Push,
    /// It is read at once, as Greibach normal form allows.
    Read,
}

/// A machine with one state, whose stack holds the symbols of a grammar.
struct OneState<'p> {
    plain: &'p Plain,
    pda: Automaton,
    symbols: HashMap<Symbol, StackId>,
    /// The terminals that are ever on the stack.
    stacked: Vec<TerminalId>,
}

impl<'p> OneState<'p> {
    fn build(plain: &'p Plain, leading: LeadingTerminal) -> Automaton {
        let pda = Automaton { kind: Kind::ByEmptyStack, ..Automaton::default() };
        let mut this = Self { plain, pda, symbols: HashMap::new(), stacked: Vec::new() };
        let state = this.pda.states.fresh("q");
        this.pda.starts = vec![state];
        this.pda.initial = this.word(&[Symbol::Rule(plain.cfg.starts[0])]);
        for (_, production) in plain.cfg.listed() {
            let (reads, body) = match &production.symbols[..] {
                [Symbol::Terminal(first), rest @ ..] if leading == LeadingTerminal::Read => {
                    (labels_of(&plain.terminals[*first]).into_iter().map(Some).collect(), rest)
                }
                body => (vec![None], body),
            };
            let pop = this.word(&[Symbol::Rule(production.rule)]);
            let push = this.word(body);
            for read in reads {
                this.pda.add(state, read, &pop, state, &push);
            }
        }
        for terminal in this.stacked.clone() {
            let pop = this.word(&[Symbol::Terminal(terminal)]);
            for label in labels_of(&plain.terminals[terminal]) {
                this.pda.add(state, Some(label), &pop, state, &[]);
            }
        }
        this.pda
    }

    fn word(&mut self, symbols: &[Symbol]) -> Vec<StackId> {
        let id = |&symbol: &Symbol| {
            *self.symbols.entry(symbol).or_insert_with(|| {
                self.stacked.extend(symbol.terminal());
                self.pda.symbols.fresh(symbol_name(self.plain, symbol))
            })
        };
        symbols.iter().map(id).collect()
    }
}

/// A literal is named by its text.
pub(super) fn symbol_name(plain: &Plain, symbol: Symbol) -> &str {
    match symbol.terminal().map(|terminal| &plain.terminals[terminal].kind) {
        Some(ExprKind::Literal { text, .. }) => text,
        _ => plain.cfg.name(symbol),
    }
}

fn rules(plain: &Plain) -> Vec<String> {
    let is_used = |&rule: &RuleId| !plain.cfg.rules[rule].productions.is_empty();
    plain.cfg.rules.ids().filter(is_used).map(|rule| plain.show(rule)).collect()
}

impl Constructor<'_> {
    pub(super) fn pda(&mut self) -> Result<Automaton, Diagnostic> {
        if let Some(written) = self.written().filter(|written| !written.is_finite()) {
            return Ok(written.clone());
        }
        let plain = self.plain()?;
        self.note(
            "The stack holds what is left of a leftmost derivation, and the machine \
             accepts when it is empty.\n\
             A rule on top is replaced by one of its bodies; a terminal on top is matched \
             with the input.",
            rules(&plain),
        );
        Ok(OneState::build(&plain, LeadingTerminal::Push))
    }

    pub(super) fn greibach_pda(&mut self) -> Result<Automaton, Diagnostic> {
        let (plain, steps) = normalize::normalized(self.plain()?, normalize::Form::Gnf)?;
        self.steps.extend(steps);
        self.note(
            "A -> aBC is a move that reads a and replaces A by BC. The machine accepts \
             when its stack is empty.",
            Vec::new(),
        );
        Ok(OneState::build(&plain, LeadingTerminal::Read))
    }

    pub(super) fn pda_accepting(&mut self, kind: Kind) -> Result<Automaton, Diagnostic> {
        let pda = self.pda()?;
        if pda.kind == kind {
            return Ok(pda);
        }
        self.spend(pda.symbols.len() * pda.finals.len())?;
        Ok(if kind == Kind::ByFinalState {
            self.note(
                "Put a new symbol under the stack. Where it comes to the top, the old stack \
                 is empty: go to a final state.",
                Vec::new(),
            );
            by_final_state(&pda)
        } else {
            self.note(
                "Put a new symbol under the stack, so that it is never empty by chance. From \
                 each final state, empty it.",
                Vec::new(),
            );
            by_empty_stack(&pda)
        })
    }

    /// Records the steps by which the grammar's automaton was turned into rules.
    pub(super) fn explain_grammar(&mut self) {
        let Some(written) = self.written() else { return };
        if written.is_finite() {
            return self.note(RIGHT_LINEAR, Vec::new());
        }
        let emptying = by_empty_stack(written);
        if emptying.states.len() > written.states.len() {
            self.note(
                "Put a new symbol under the stack, and accept by emptying the stack.",
                self.lines(&emptying),
            );
        }
        self.note(
            "The rule [p,X,q] derives what is read on the way from p to q while X leaves \
             the stack.\n\
             A move δ(p, a, X) = (r, YZ) gives [p,X,q] -> a [r,Y,s] [s,Z,q] for all states \
             s and q.\n\
             Only the rules that some word uses are kept.",
            Vec::new(),
        );
    }
}
