//! The names and types in one copy of a recursive-descent parser.

use super::calls::{Calls, StackEffect};
use crate::input::Input;
use crate::rust::identifiers::Case;
use crate::rust::syntax::number;
use crate::schema::TypeId;
use crate::schema::naming::words_of_rule;
use crate::sinks::Output;
use naur_compiler::cfg::{Symbol, TerminalId};
use naur_compiler::machine::ll::{GoalId, Predictive, Step};
use naur_compiler::steering::Site;
use naur_runtime::v2::ParserState;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The copy of the parser that is being written.
pub(super) struct Descent<'a> {
    pub(super) input: &'a Input<'a>,
    pub(super) predictive: &'a Predictive,
    pub(super) calls: &'a Calls,
    pub(super) output: Output,
}

/// The variables that hold a symbol once it has been parsed.
#[derive(Clone)]
pub(super) struct Slot {
    /// Where the symbol starts: the sink's mark when reporting events, and otherwise its offset.
    pub(super) mark: Ident,
    /// This variable is only declared if there is a `value_type`.
    pub(super) value: Ident,
    pub(super) value_type: Option<TypeId>,
}

/// The variables by which these symbols are passed to a goal.
pub(super) fn variables(slots: &[Slot]) -> Vec<&Ident> {
    let mut variables = Vec::new();
    for slot in slots {
        variables.push(&slot.mark);
        if slot.value_type.is_some() {
            variables.push(&slot.value);
        }
    }
    variables
}

impl Descent<'_> {
    pub(super) fn method_name(&self, goal: GoalId) -> Ident {
        let verb = match self.output {
            Output::Events => "record",
            Output::Values => "build",
        };
        let rule = self.predictive.scheme.goals[goal].rule;
        let words = words_of_rule(&self.input.compiled.lowered, rule);
        format_ident!("{}", Case::Snake.apply(&format!("{verb} {words} {}", goal.0)))
    }

    /// What a goal's method returns if it succeeds.
    pub(super) fn result_type(&self, goal: GoalId) -> TokenStream {
        match self.value_type(Symbol::Rule(self.predictive.scheme.goals[goal].rule)) {
            Some(id) => self.rust_type(id),
            None => quote!(()),
        }
    }

    pub(super) fn rust_type(&self, id: TypeId) -> TokenStream {
        self.input.schema.rust_type(id, &quote!(A))
    }

    /// The parameters of a goal's method, one slot for each symbol that it inherits.
    pub(super) fn inherited_slots(&self, goal: GoalId) -> Vec<Slot> {
        let symbols = self.calls.inherited[goal].iter().enumerate();
        symbols.map(|(index, &symbol)| self.slot(symbol, format_ident!("given_{index}"))).collect()
    }

    pub(super) fn slot(&self, symbol: Symbol, name: Ident) -> Slot {
        Slot {
            mark: format_ident!("{name}_mark"),
            value: name,
            value_type: self.value_type(symbol),
        }
    }

    /// What comes after a step of a body, if the scanner needs to know.
    pub(super) fn site(&self, goal: GoalId, body: usize, step: usize) -> Option<Site> {
        self.input.compiled.steering.as_ref()?.site(goal, body, step)
    }

    /// The last argument of a start's method, if goals are told which tokens can follow them.
    pub(super) fn follow_of_start(&self) -> Option<TokenStream> {
        let steering = self.input.compiled.steering.as_ref().filter(|it| !it.sites.is_empty())?;
        let end = Some(steering.bits[TerminalId::END]).filter(|bit| bit.is_power_of_two());
        let bits = number(end.unwrap_or(0) | ParserState::EXACT);
        Some(quote!(#bits))
    }

    pub(super) fn effect(&self, step: Step) -> StackEffect {
        StackEffect::of(step, &self.predictive.scheme, &self.input.compiled.useful)
    }

    fn value_type(&self, symbol: Symbol) -> Option<TypeId> {
        match self.output {
            Output::Events => None,
            Output::Values => self.input.schema.types.of(symbol),
        }
    }
}
