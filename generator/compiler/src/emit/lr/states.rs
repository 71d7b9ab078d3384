//! The code of each state. Every piece ends by leaving: `continue`, `return`, or `break` to reject.

use super::Plan;
use super::known::Known;
use crate::cfg::{ProductionId, Symbol, TerminalId};
use crate::emit::actions::{self, Surroundings, TypeId, reducer_name};
use crate::emit::{Output, branch, number};
use crate::machine::lr::{Action, Cell, Conflict, StateId};
use crate::machine::pack::RowId;
use naur_base::id_set::IdSet;
use naur_base::lean::{Adapt, Consume, Order, PushAll, Seek};
use naur_runtime::v1::Shape;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// The most states that are written inside one another.
const MAX_DEPTH: usize = 8;

pub(super) struct Writer<'a> {
    plan: &'a Plan<'a>,
    output: Output,
    entered: IdSet<StateId>,
    pending: Vec<StateId>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(plan: &'a Plan<'a>, output: Output) -> Self {
        Self { plan, output, entered: IdSet::default(), pending: Vec::new() }
    }

    pub(super) fn need(&mut self, state: StateId) {
        self.pending.push_all(self.entered.insert(state).then_some(state));
    }

    /// The states that the loop must be able to enter, in order.
    pub(super) fn all_needed(mut self) -> Vec<(StateId, TokenStream)> {
        let mut arms = Vec::new();
        while let Some(state) = self.pending.pop() {
            arms.push((state, self.state(state, &Known::new(self.plan.allowance))));
        }
        arms.order_by(|arm| arm.0);
        arms
    }

    fn enter(&mut self, state: StateId, mut known: Known) -> TokenStream {
        let Plan { table, shifts, is_general, .. } = self.plan;
        let is_only_way = shifts[state] == 1 && !is_general && !known.is_copy;
        let left = known.allowance.checked_sub(1 + table.rows[state].cells.len());
        if known.depth < MAX_DEPTH && (is_only_way || left.is_some()) {
            known.depth += 1;
            known.is_copy |= !is_only_way;
            known.allowance = left.filter(|_| !is_only_way).unwrap_or(known.allowance);
            return self.state(state, &known);
        }
        self.need(state);
        let (spill, state) = (known.spill(), number(state.0));
        quote!(#spill state = #state; continue;)
    }

    fn state(&mut self, state: StateId, known: &Known) -> TokenStream {
        let row = &self.plan.table.rows[state];
        let ways = row.cells.len() + usize::from(row.default.is_some());
        let known = &known.shared_among(ways);
        let otherwise =
            row.default.map_or(quote!(break;), |production| self.reduce(state, production, known));
        if row.cells.is_empty() {
            return otherwise;
        }
        let arms =
            branch::gather(row.cells.iter().copied()).into_iter().map(|(terminals, cell)| {
                let code = match cell {
                    Cell::Only(action) => self.action(state, terminals[0], action, known),
                    Cell::Conflict(conflict) => {
                        self.fork(&self.plan.table.conflicts[conflict], known)
                    }
                    Cell::Forbidden => quote!(break;),
                };
                let kinds = branch::kinds(&terminals);
                quote!(#kinds => { #code })
            });
        quote!(match cursor.kind { #(#arms)* _ => { #otherwise } })
    }

    fn action(
        &mut self,
        state: StateId,
        terminal: TerminalId,
        action: Action,
        known: &Known,
    ) -> TokenStream {
        match action {
            Action::Shift(target) => self.shift(state, terminal, target, known),
            Action::Reduce(production) => self.reduce(state, production, known),
            Action::Accept => self.accept(known),
        }
    }

    fn accept(&self, known: &Known) -> TokenStream {
        let spill = known.spill();
        if self.output == Output::Events {
            quote!(return Ok(sink);)
        } else {
            quote!(#spill return Ok(());)
        }
    }

    fn push(&self, state: StateId, known: &mut Known) -> TokenStream {
        let name = known.push_frame(state);
        if self.output == Output::Events {
            quote!(let #name = sink.mark(cursor.start);)
        } else {
            quote!(let #name = cursor.start;)
        }
    }

    fn shift(
        &mut self,
        state: StateId,
        terminal: TerminalId,
        target: StateId,
        known: &Known,
    ) -> TokenStream {
        let (context, mut known) = (self.plan.context, known.clone());
        let push = self.plan.frames.precede(target).then(|| self.push(state, &mut known));
        let (kind, take) = (number(terminal.0), context.lexer.take(terminal.kind()));
        let report = match self.output {
            Output::Events => {
                Some(quote!(sink.token(::naur::TokenKind(#kind), start, cursor.last_end);))
            }
            Output::Values => context.model.types.with_text.contains(terminal).then(|| {
                let name = known.push_value(TypeId::TEXT);
                quote!(let #name = v1::slice(text, start, cursor.last_end);)
            }),
        };
        let start = report.is_some().then(|| quote!(let start = cursor.start;));
        let next = self.enter(target, known);
        quote!(#push #start if !cursor.#take() { break; } #report #next)
    }

    fn reduce(&mut self, state: StateId, id: ProductionId, known: &Known) -> TokenStream {
        let (plan, mut known) = (self.plan, known.clone());
        let production = &plan.table.automaton.cfg.productions[id];
        let push = production.symbols.is_empty().then(|| self.push(state, &mut known));
        let (uncover, mark) =
            known.pop_frames(plan.frames.count(id, production.symbols.len()).saturating_sub(1));
        let report = match self.output {
            Output::Events if plan.context.parser.rewritten.is_some() => {
                let (id, gap) = (
                    number(id.0),
                    quote!(v1::Gap { last_end: cursor.last_end, next_start: cursor.start }),
                );
                quote!(sink.reduce(v1::Production(#id), #mark, #gap)?;)
            }
            Output::Events => {
                branch::record(plan.context, id, &quote!(sink), &quote!(cursor), &mark)
            }
            Output::Values => self.act(id, mark, &mut known),
        };
        let (cells, default) = &plan.gotos[RowId(production.rule.0)];
        let from_known = known.top().and_then(|below| {
            plan.table.automaton.states[below].after(Symbol::Rule(production.rule))
        });
        let next = match from_known.or(cells.is_empty().then_some(StateId(*default))) {
            Some(target) => self.enter(target, known),
            None => {
                for target in cells.iter().map(|cell| cell.1).chained(Some(*default)) {
                    self.need(StateId(target));
                }
                let (spill, goto) = (known.spill(), format_ident!("goto_{}", production.rule.0));
                quote!(#spill state = #goto(below.state); continue;)
            }
        };
        quote!(#push #uncover #report #next)
    }

    fn act(&self, id: ProductionId, mark: TokenStream, known: &mut Known) -> TokenStream {
        let (context, lowered) = (self.plan.context, &self.plan.context.parser.lowered);
        let (production, types) = (&lowered.cfg.productions[id], &context.model.types);
        let is_in_place =
            matches!(lowered.shape(id), Shape::NextItem | Shape::SeparatedItem | Shape::AllItems);
        if !known.has_values() && (is_in_place || known.allowance == 0) {
            let reducer = reducer_name(id);
            return quote!(sink.#reducer(#mark, cursor.last_end)?;);
        }
        let (mut code, values): (_, Vec<_>) = (
            TokenStream::new(),
            (0..production.symbols.len()).map(|at| format_ident!("item_{at}")).collect_vec(),
        );
        for (at, found) in production
            .symbols
            .iter()
            .enumerate()
            .rev()
            .filter_mapped(|(at, &symbol)| Some((at, types.of(symbol)?)))
        {
            if at == 0 && is_in_place && !known.has_values() {
                let (stack, item) = (actions::stack_name(found), values.last());
                return quote!(#code v1::append(&mut sink.#stack, #item););
            }
            let (name, value) = (&values[at], known.pop_value(found));
            code.extend(quote!(let #name = #value;));
        }
        let around = Surroundings {
            actions: quote!(sink.actions),
            text: quote!(text),
            start: mark,
            end: quote!(cursor.last_end),
            failure: quote!(Err(v1::Failure::action(text, span, cause))),
        };
        let (value, found) =
            (actions::value(context, id, &values, &around), types.of_rule(production.rule));
        let (name, found) = (known.push_value(found), actions::spell(context, found, &quote!(A)));
        quote!(#code let #name: #found = #value;)
    }

    fn fork(&mut self, conflict: &Conflict, known: &Known) -> TokenStream {
        let Conflict { state, terminal, actions, decision, is_greedy } = conflict;
        if *is_greedy {
            return self.action(*state, *terminal, actions[0], known);
        }
        let Some(decision) = decision else {
            let (mut known, accept) = (known.clone(), self.accept(&Known::default()));
            let push = self.push(*state, &mut known);
            let spill = known.spill();
            let sink = if self.output == Output::Events { quote!(&mut sink) } else { quote!(sink) };
            return quote! {
                #push #spill
                match general.resolve(&MACHINE, &mut stack, &mut cursor.scanner, text, cursor.last_end, #sink)? {
                    v1::Resolution::Accepted => { #accept }
                    v1::Resolution::Resume { state: top, last_end } => { cursor.seek(last_end); state = top.0; continue; }
                }
            };
        };
        let options = decision.map(&|action| {
            actions.iter().position(|&other| other == action).unwrap_or(actions.len())
        });
        let choice = branch::choice(&options, &quote!(cursor), 1);
        let arms = (0u32..).zip(actions).map(|(index, &action)| {
            let (index, code) = (number(index), self.action(*state, *terminal, action, known));
            quote!(#index => { #code })
        });
        quote! {
            let choice: u32 = #choice;
            match choice { #(#arms)* _ => break }
        }
    }
}
