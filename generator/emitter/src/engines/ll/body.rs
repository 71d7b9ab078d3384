//! Writes one body of a goal as straight-line code.
//!
//! A body is a program for a stack machine. A token pushes a symbol. A reduction pops the symbols
//! of its production and pushes its rule, and a call does the same with the symbols that the callee
//! inherits. The height of the stack is known at every step, so the stack is simulated here, at
//! compile time, and each entry becomes local variables.
//!
//! Removing the left recursion from `sum ::= sum "+" term | term` leaves a goal that inherits a
//! `sum`. One of its bodies is this:
//!
//! | step | stack afterwards | code, in outline |
//! | --- | --- | --- |
//! | | `given_0` | |
//! | token `"+"` | `given_0 item_0` | `cursor.take_byte();` |
//! | call `term` | `given_0 item_0 item_1` | `let item_1 = self.build_term()?;` |
//! | reduce `sum "+" term` | `item_2` | `let item_2 = A::sum_plus(given_0, item_1)?;` |
//! | call itself | | `given_0 = item_2; continue;` |

use super::calls::is_tail_recursive;
use super::descent::{Descent, Slot, variables};
use crate::lexer::parser_state;
use crate::rust::syntax::number;
use crate::sinks::Output;
use crate::sinks::events::{EventEnvironment, report_reduction};
use crate::sinks::values::{ValueEnvironment, production_value, token_value};
use naur_compiler::cfg::{ProductionId, TerminalId};
use naur_compiler::machine::ll::{GoalId, Step};
use naur_compiler::steering::Site;
use naur_runtime::v2::ParserState;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// The code of a body, which ends in `return` or `continue`. `lookahead` is the next token, if the
/// prediction has already established it.
pub(super) fn body(
    descent: &Descent,
    goal: GoalId,
    body: usize,
    mut lookahead: Option<TerminalId>,
) -> TokenStream {
    let steps = &descent.predictive.scheme.goals[goal].bodies[body];
    let inherited = descent.inherited_slots(goal);
    let needs_mark = steps_needing_marks(descent, steps, inherited.len());
    let mut stack = inherited.clone();
    let mut code = TokenStream::new();
    for (index, &step) in steps.iter().enumerate() {
        let is_last = index + 1 == steps.len();
        let effect = descent.effect(step);
        let popped = stack.split_off(stack.len() - effect.pops);
        if is_last && is_tail_recursive(goal, steps) {
            code.extend(next_iteration(&inherited, &popped));
            return code;
        }

        let mut pushed = descent.slot(effect.pushes, format_ident!("item_{index}"));
        let slices_text = matches!(step, Step::Token(_)) && pushed.value_type.is_some();
        if let Some(first) = popped.first() {
            pushed.mark = first.mark.clone();
        } else if needs_mark[index] || slices_text {
            code.extend(declare_mark(descent.output, &pushed.mark));
        }

        let site = descent.site(goal, body, index);
        match step {
            Step::Token(terminal) => {
                let state = site.map(|site| parser_state(site.context, &next_tokens(site)));
                code.extend(token(descent, terminal, lookahead, state, &pushed));
                lookahead = None;
            }
            Step::Reduce(production) => code.extend(reduce(descent, production, &popped, &pushed)),
            Step::Call(callee) => {
                let method = descent.method_name(callee);
                let arguments = variables(&popped);
                let follow = site.map(next_tokens);
                let call = quote!(self.#method(#(#arguments,)* #follow));
                if is_last {
                    return quote!(#code return #call;);
                }
                let value = &pushed.value;
                code.extend(match pushed.value_type {
                    Some(_) => quote!(let #value = #call?;),
                    None => quote!(#call?;),
                });
                lookahead = None;
            }
        }
        stack.push(pushed);
    }
    match stack.last() {
        Some(Slot { value, value_type: Some(_), .. }) => quote!(#code return Some(#value);),
        _ => quote!(#code return Some(());),
    }
}

/// For each step, whether anything reads the position at which it starts. A reduction reads that of
/// its first symbol, and a call those of all the symbols that it passes.
fn steps_needing_marks(descent: &Descent, steps: &[Step], inherited: usize) -> Vec<bool> {
    let mut needs_mark = vec![false; steps.len()];
    // For each symbol, the step at which it starts. An inherited symbol started before this body.
    let mut stack: Vec<Option<usize>> = vec![None; inherited];
    for (index, &step) in steps.iter().enumerate() {
        let popped = stack.split_off(stack.len() - descent.effect(step).pops);
        let start = popped.first().copied().unwrap_or(Some(index));
        let read = if let Step::Reduce(_) = step { vec![start] } else { popped };
        for source in read.into_iter().flatten() {
            needs_mark[source] = true;
        }
        stack.push(start);
    }
    needs_mark
}

/// An expression for the bits of the tokens that the parser can take after a step.
fn next_tokens(Site { takes, passes, .. }: Site) -> TokenStream {
    let own = number(takes | ParserState::EXACT);
    match passes {
        0 => quote!(#own),
        _ => {
            let passes = number(passes);
            quote!(#own | follow & #passes)
        }
    }
}

fn declare_mark(output: Output, mark: &Ident) -> TokenStream {
    match output {
        Output::Events => quote!(let #mark = self.sink.mark(self.cursor.start);),
        Output::Values => quote!(let #mark = self.cursor.start;),
    }
}

/// A tail call of the goal itself: assigns the parameters that change, and restarts the loop.
fn next_iteration(parameters: &[Slot], arguments: &[Slot]) -> TokenStream {
    let pairs = variables(parameters).into_iter().zip(variables(arguments));
    let (targets, sources): (Vec<_>, Vec<_>) = pairs.filter(|(old, new)| old != new).unzip();
    if targets.is_empty() {
        quote!(continue;)
    } else {
        quote!((#(#targets),*) = (#(#sources),*); continue;)
    }
}

fn token(
    descent: &Descent,
    terminal: TerminalId,
    lookahead: Option<TerminalId>,
    state: Option<TokenStream>,
    slot: &Slot,
) -> TokenStream {
    let kind = number(terminal.0);
    let call = descent.input.lexer.take(terminal, state);
    let take = if lookahead == Some(terminal) {
        quote!(if !self.cursor.#call { return None; })
    } else {
        quote!(if self.cursor.kind != #kind || !self.cursor.#call { return None; })
    };
    let Slot { mark, value, value_type } = slot;
    match descent.output {
        Output::Events => quote! {
            let start = self.cursor.start;
            #take
            self.sink.token(::naur::TokenKind(#kind), start, self.cursor.last_end);
        },
        Output::Values => {
            let Some(value_type) = *value_type else { return take };
            let place = [&quote!(self.cursor.text), &quote!(#mark), &quote!(self.cursor.last_end)];
            let token = token_value(descent.input, value_type, place);
            quote!(#take let #value = #token;)
        }
    }
}

fn reduce(
    descent: &Descent,
    production: ProductionId,
    symbols: &[Slot],
    result: &Slot,
) -> TokenStream {
    let mark = result.mark.to_token_stream();
    match descent.output {
        Output::Events if descent.input.reports_by_number() => {
            let id = number(production.0);
            quote! {
                let gap = v1::Gap { last_end: self.cursor.last_end, next_start: self.cursor.start };
                self.sink.reduce(v1::Production(#id), #mark, gap).map_err(|cause| self.failure = cause).ok()?;
            }
        }
        Output::Events => {
            let environment =
                EventEnvironment { sink: quote!(self.sink), cursor: quote!(self.cursor), mark };
            report_reduction(descent.input, production, &environment)
        }
        Output::Values => {
            let environment = ValueEnvironment {
                actions: quote!(self.sink),
                text: quote!(self.cursor.text),
                start: mark,
                end: quote!(self.cursor.last_end),
                failure: quote!(self.fail(span, cause)),
            };
            let values: Vec<Ident> = symbols.iter().map(|slot| slot.value.clone()).collect();
            let value = production_value(descent.input, production, &values, &environment);
            let name = &result.value;
            let rust_type = descent.rust_type(result.value_type.expect("every rule has a value"));
            quote!(let #name: #rust_type = #value;)
        }
    }
}
