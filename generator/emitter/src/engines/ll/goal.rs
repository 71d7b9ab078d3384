//! Writes the method of a goal, which predicts one of its bodies and runs it.

use super::body::body;
use super::calls::is_tail_recursive;
use super::descent::{Descent, Slot, variables};
use crate::engines::lookahead::{Case, decide, merge_cases};
use crate::rust::syntax::{number, size};
use crate::sinks::Output;
use crate::sinks::value_stacks::stack_name;
use naur_compiler::machine::ll::GoalId;
use naur_compiler::machine::lookahead::Decision;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// A goal's method. If the goal checks the depth of the stack, there is also the method that it
/// calls when the stack is deep.
pub(super) fn methods(descent: &Descent, goal: GoalId) -> TokenStream {
    let name = descent.method_name(goal);
    let result = descent.result_type(goal);
    let inherited = descent.inherited_slots(goal);
    let mut parameters = TokenStream::new();
    for Slot { mark, value, value_type } in &inherited {
        parameters.extend(quote!(mut #mark: usize,));
        if let Some(id) = *value_type {
            let rust_type = descent.rust_type(id);
            parameters.extend(quote!(mut #value: #rust_type,));
        }
    }

    let inherited_parameters = parameters.clone();
    parameters.extend(descent.input.lexer.needs_state().then(|| quote!(follow: u64)));

    let mut code = predict(descent, goal);
    let bodies = &descent.predictive.scheme.goals[goal].bodies;
    if bodies.iter().any(|steps| is_tail_recursive(goal, steps)) {
        code = quote!(loop { #code });
    }
    if !descent.calls.checks_depth.contains(goal) {
        return quote!(#[inline] fn #name(&mut self, #parameters) -> Option<#result> { #code });
    }

    let deep = format_ident!("{name}_deep");
    let arguments = variables(&inherited);
    let by_tables = parse_by_tables(descent, goal, &inherited);
    quote! {
        fn #name(&mut self, #parameters) -> Option<#result> {
            if self.base.is_deep() { return self.#deep(#(#arguments),*); }
            #code
        }

        #[cold]
        #[inline(never)]
        fn #deep(&mut self, #inherited_parameters) -> Option<#result> { #by_tables }
    }
}

/// Hands a goal to the table driver. Inherited values move to the driver's stacks first.
fn parse_by_tables(descent: &Descent, goal: GoalId, inherited: &[Slot]) -> TokenStream {
    let run = |sink: TokenStream| {
        let row = number(goal.0);
        let marks = inherited.iter().map(|slot| &slot.mark);
        quote!(descend_by_tables(&mut self.cursor, #row, &[#(#marks),*], &mut #sink, &mut self.failure))
    };
    if descent.output == Output::Events {
        return run(quote!(self.sink));
    }
    let pushes = inherited.iter().filter_map(|Slot { value, value_type, .. }| {
        let stack = stack_name((*value_type)?);
        Some(quote!(values.#stack.push(#value);))
    });
    let run = run(quote!(values));
    let rule = descent.predictive.scheme.goals[goal].rule;
    let result_stack = stack_name(descent.input.schema.types.of_rule(rule));
    quote! {
        let mut values = Values::new(&mut *self.sink, self.cursor.text);
        #(#pushes)*
        #run?;
        Some(v1::pop(&mut values.#result_stack))
    }
}

/// The lookahead tokens that share a decision among a goal's bodies.
type Prediction<'a> = Case<&'a Decision<usize>>;

fn predict(descent: &Descent, goal: GoalId) -> TokenStream {
    let row = &descent.predictive.predictions[goal].cases;
    let cases = merge_cases(row.iter().map(|(terminal, decision)| (*terminal, decision)));
    let peeks = |case: &Prediction| matches!(case.outcome, Decision::Peek(row) if !row.is_empty());
    if cases.iter().any(peeks) {
        predict_by_several_tokens(descent, goal, &cases)
    } else {
        predict_by_one_token(descent, goal, &cases)
    }
}

/// Writes each body directly in the arm for its tokens.
fn predict_by_one_token(descent: &Descent, goal: GoalId, cases: &[Prediction]) -> TokenStream {
    let otherwise = match descent.predictive.predictions[goal].default {
        Some(index) => body(descent, goal, index, None),
        None => quote!(return None;),
    };
    if cases.is_empty() {
        return otherwise;
    }
    let patterns = cases.iter().map(Case::pattern);
    let arms = cases.iter().map(|case| {
        let Decision::Take(index) = *case.outcome else { return quote!(return None;) };
        let lookahead = if let [only] = case.terminals[..] { Some(only) } else { None };
        body(descent, goal, index, lookahead)
    });
    quote!(match self.cursor.kind { #(#patterns => { #arms })* _ => { #otherwise } })
}

/// Computes the number of the body first, because many leaves of the decision tree can share one.
fn predict_by_several_tokens(descent: &Descent, goal: GoalId, cases: &[Prediction]) -> TokenStream {
    let cursor = quote!(self.cursor);
    let patterns = cases.iter().map(Case::pattern);
    let choices = cases.iter().map(|case| decide(case.outcome, &cursor));
    let default = descent.predictive.predictions[goal].default;
    let default = decide(&default.map_or(Decision::FAIL, Decision::Take), &cursor);
    let bodies = &descent.predictive.scheme.goals[goal].bodies;
    let indices = (0..bodies.len()).map(size);
    let arms = (0..bodies.len()).map(|index| body(descent, goal, index, None));
    quote! {
        let choice: u32 = match self.cursor.kind { #(#patterns => #choices,)* _ => #default };
        match choice { #(#indices => { #arms })* _ => return None }
    }
}
