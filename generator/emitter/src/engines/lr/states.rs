//! Writes the code of an entry and of the states that are inlined into it.
//!
//! No piece of this code falls through. Each ends by jumping to a join or to an entry, or by
//! leaving the parser's loop.

use super::gotos::goto_name;
use super::layout::{Continuation, Entry, Exit, Join, Level, Node, Step, Target};
use super::plan::LrPlan;
use super::stack_top::{StackTop, Uncovered};
use crate::engines::lookahead::{Case, decide};
use crate::input::Input;
use crate::lexer::parser_state;
use crate::rust::syntax::{label, number, size};
use crate::schema::TypeId;
use crate::sinks::Output;
use crate::sinks::events::{EventEnvironment, report_reduction};
use crate::sinks::value_stacks::{extends_repetition, reducer_name, stack_name};
use crate::sinks::values::{ValueEnvironment, production_value, token_value};
use naur_compiler::cfg::{ProductionId, RuleId, Symbol, TerminalId};
use naur_compiler::machine::lr::{ConflictId, StateId};
use naur_compiler::support::index::Id;
use naur_runtime::v1::Shape;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Lifetime;

pub(super) fn entry(input: &Input, plan: &LrPlan, output: Output, entry: &Entry) -> TokenStream {
    let writer = EntryWriter { input, plan, output, entry };
    writer.with_joins(writer.root(), &entry.joins, Level::BELOW_ENTRY, &StackTop::default())
}

struct EntryWriter<'a> {
    input: &'a Input<'a>,
    plan: &'a LrPlan<'a>,
    output: Output,
    entry: &'a Entry,
}

impl EntryWriter<'_> {
    fn root(&self) -> TokenStream {
        let mut top = StackTop::default();
        let Some(rule) = self.entry.repeats_on else {
            return self.node(&self.entry.root, Level::ENTRY, &top);
        };
        // The value that the loop accumulates moves from the heap to a variable.
        let mut declaration = TokenStream::new();
        if let Some((value_type, name)) = self.join_variable(Level::BELOW_ENTRY, rule) {
            let value = top.pop_value(value_type);
            declaration = quote!(let mut #name = #value;);
            top.push_variable(value_type, name);
        }
        let repeat = repeat_label(Level::BELOW_ENTRY, rule);
        let code = self.node(&self.entry.root, Level::ENTRY, &top);
        quote!(#declaration #repeat: loop { #code })
    }

    fn node(&self, node: &Node, level: Level, top: &StackTop) -> TokenStream {
        let mut code = self.step(node.state, &node.default, level, top);
        if !node.cases.is_empty() {
            let patterns = node.cases.iter().map(Case::pattern);
            let steps =
                node.cases.iter().map(|case| self.step(node.state, &case.outcome, level, top));
            code = quote!(match cursor.kind { #(#patterns => { #steps })* _ => { #code } });
        }
        let mark = self.declare_mark(node.state, top);
        let mut top = top.clone();
        top.push_frame(node.state);
        let code = self.with_joins(code, &node.joins, level, &top);
        quote!(#mark #code)
    }

    /// Notes where the next symbol starts, if this state can be pushed in a frame.
    fn declare_mark(&self, state: StateId, top: &StackTop) -> TokenStream {
        let LrPlan { table, frames, has_forks, .. } = self.plan;
        let transitions = &table.automaton.states[state].transitions;
        if !has_forks && !transitions.iter().any(|&(_, target)| frames.is_pushed_before(target)) {
            return TokenStream::new();
        }
        let name = top.next_mark();
        match self.output {
            Output::Events => quote!(let #name = sink.mark(cursor.start);),
            Output::Values => quote!(let #name = cursor.start;),
        }
    }

    /// Wraps `code` in a block for each join. The join follows its block, so a `break` reaches it.
    fn with_joins(
        &self,
        mut code: TokenStream,
        joins: &[Join],
        level: Level,
        top: &StackTop,
    ) -> TokenStream {
        for join in joins.iter().filter(|join| !is_elided(join, level)) {
            let mut top = top.clone();
            let mut declaration = TokenStream::new();
            if let Some((value_type, name)) = self.join_variable(level, join.rule) {
                declaration = quote!(let mut #name;);
                top.push_variable(value_type, name);
            }
            let mut goto = self.goto(join, level, &top);
            if join.repeats {
                let repeat = repeat_label(level, join.rule);
                goto = quote!(#repeat: loop { #goto });
            }
            let block = join_label(level, join.rule);
            code = quote!(#declaration #block: { #code } #goto);
        }
        code
    }

    /// The variable in which reductions pass their value to a join, if this copy computes values.
    fn join_variable(&self, level: Level, rule: RuleId) -> Option<(TypeId, Ident)> {
        if self.output == Output::Events {
            return None;
        }
        let name = format_ident!("joined_{}_{}", level.0, rule.0);
        Some((self.input.schema.types.of_rule(rule), name))
    }

    fn goto(&self, join: &Join, level: Level, top: &StackTop) -> TokenStream {
        if let [only] = &join.targets[..] {
            return self.target(only, level.above(), top);
        }
        let states = join.inlined_targets().map(|node| number(node.state.0));
        let nodes = join.inlined_targets().map(|node| self.node(node, level.above(), top));
        let otherwise = if join.inlined_targets().count() == join.targets.len() {
            quote!(break 'parse;)
        } else {
            self.exit(&join.exit(), quote!(other), top)
        };
        let goto = goto_name(join.rule);
        quote! {
            match #goto(v1::uncover(&mut stack, 0).state) {
                #(#states => { #nodes })*
                other => { #otherwise }
            }
        }
    }

    fn target(&self, target: &Target, level: Level, top: &StackTop) -> TokenStream {
        match target {
            Target::Inline(node) => self.node(node, level, top),
            Target::Entry(state) => self.exit_to(*state, top),
        }
    }

    /// Leaves for an entry that is known at compile time.
    fn exit_to(&self, target: StateId, top: &StackTop) -> TokenStream {
        let spill = top.spill();
        if let Some(jump) = self.plan.dispatch.direct_jump(self.entry.root.state, target) {
            return quote!(#spill #jump);
        }
        let state = number(target.0);
        quote!(#spill state = #state; continue 'parse;)
    }

    /// Leaves for the entry that the expression `target` computes.
    fn exit(&self, exit: &Exit, target: TokenStream, top: &StackTop) -> TokenStream {
        if let [only] = *exit.listed() {
            return self.exit_to(only, top);
        }
        let mut arms = Vec::new();
        for &state in exit.listed() {
            if let Some(jump) = self.plan.dispatch.direct_jump(self.entry.root.state, state) {
                let state = number(state.0);
                arms.push(quote!(#state => { #jump }));
            }
        }
        let spill = top.spill();
        if arms.is_empty() {
            return quote!(#spill state = #target; continue 'parse;);
        }
        quote!(#spill match #target { #(#arms)* other => { state = other; continue 'parse; } })
    }

    fn step(&self, state: StateId, step: &Step, level: Level, top: &StackTop) -> TokenStream {
        match step {
            Step::Shift(terminal, target) => {
                self.shift(state, *terminal, target, level, top.clone())
            }
            Step::Reduce(production, next) => self.reduce(state, *production, next, top.clone()),
            Step::Accept => self.accept(top),
            Step::Reject => quote!(break 'parse;),
            Step::Decide(conflict, options) => {
                let choice = self.choose_action(*conflict);
                let indices = (0..options.len()).map(size);
                let steps = options.iter().map(|option| self.step(state, option, level, top));
                quote! {
                    let choice: u32 = #choice;
                    match choice { #(#indices => { #steps })* _ => break 'parse }
                }
            }
            Step::Fork => self.fork(state, top.clone()),
        }
    }

    fn shift(
        &self,
        state: StateId,
        terminal: TerminalId,
        target: &Target,
        level: Level,
        mut top: StackTop,
    ) -> TokenStream {
        if self.plan.frames.is_pushed_before(target.state()) {
            top.push_frame(state);
        }
        let take = self.input.lexer.take(terminal, self.parser_state(target.state()));
        let take = quote!(if !cursor.#take { break 'parse; });
        let shift = match self.output {
            Output::Events => {
                let kind = number(terminal.0);
                quote! {
                    let start = cursor.start;
                    #take
                    sink.token(::naur::TokenKind(#kind), start, cursor.last_end);
                }
            }
            Output::Values => match self.input.schema.types.of(Symbol::Terminal(terminal)) {
                Some(value_type) => {
                    let name = top.push_value(value_type);
                    let place = [&quote!(text), &quote!(start), &quote!(cursor.last_end)];
                    let value = token_value(self.input, value_type, place);
                    quote!(let start = cursor.start; #take let #name = #value;)
                }
                None => take,
            },
        };
        let next = self.target(target, level.above(), &top);
        quote!(#shift #next)
    }

    /// What the scanner is told in a state, if it needs to know.
    fn parser_state(&self, state: StateId) -> Option<TokenStream> {
        let &(context, bits) = self.input.compiled.steering.as_ref()?.states.get(state.index())?;
        Some(parser_state(context, &number(bits).into_token_stream()))
    }

    fn reduce(
        &self,
        state: StateId,
        id: ProductionId,
        continuation: &Continuation,
        mut top: StackTop,
    ) -> TokenStream {
        let production = &self.plan.table.automaton.cfg.productions[id];
        let rule = production.rule;
        let bypass = self.bypass_of_elided_join(rule, continuation);
        let continuation = bypass.as_ref().unwrap_or(continuation);

        // The frame of the production's first symbol stays, and becomes the frame of its rule.
        if production.symbols.is_empty() {
            top.push_frame(state);
        }
        let frame_count = self.plan.frames.count(id, production.symbols.len());
        let Uncovered { statement: uncover, mark } = top.pop_frames(frame_count.saturating_sub(1));

        let reduction = match self.output {
            Output::Events => self.report(id, mark),
            Output::Values => self.compute_value(id, mark, continuation, &mut top),
        };
        let next = self.continue_after(rule, continuation, top);
        quote!(#uncover #reduction #next)
    }

    /// The exit that a reduction takes by itself, if it leads to a join that is not written.
    fn bypass_of_elided_join(
        &self,
        rule: RuleId,
        continuation: &Continuation,
    ) -> Option<Continuation> {
        let Continuation::Join(Level::BELOW_ENTRY) = continuation else { return None };
        let join = self.entry.joins.iter().find(|join| join.rule == rule)?;
        is_elided(join, Level::BELOW_ENTRY).then(|| Continuation::Exit(join.exit()))
    }

    fn continue_after(
        &self,
        rule: RuleId,
        continuation: &Continuation,
        mut top: StackTop,
    ) -> TokenStream {
        let (level, jump) = match *continuation {
            Continuation::Join(level) => {
                let block = join_label(level, rule);
                (level, quote!(break #block;))
            }
            Continuation::Repeat(level) => {
                let repeat = repeat_label(level, rule);
                (level, quote!(continue #repeat;))
            }
            Continuation::Exit(ref exit) => {
                let goto = goto_name(rule);
                return self.exit(exit, quote!(#goto(below.state)), &top);
            }
        };
        let Some((value_type, name)) = self.join_variable(level, rule) else { return jump };
        let value = top.pop_value(value_type);
        quote!(#name = #value; #jump)
    }

    fn report(&self, production: ProductionId, mark: TokenStream) -> TokenStream {
        if self.input.reports_by_number() {
            let id = number(production.0);
            let gap = quote!(v1::Gap { last_end: cursor.last_end, next_start: cursor.start });
            return quote!(sink.reduce(v1::Production(#id), #mark, #gap)?;);
        }
        let environment = EventEnvironment { sink: quote!(sink), cursor: quote!(cursor), mark };
        report_reduction(self.input, production, &environment)
    }

    /// Replaces the values of a production's symbols with the value of its rule.
    fn compute_value(
        &self,
        id: ProductionId,
        mark: TokenStream,
        continuation: &Continuation,
        top: &mut StackTop,
    ) -> TokenStream {
        let Input { compiled, schema, .. } = self.input;
        let production = &compiled.lowered.cfg.productions[id];
        let result_is_spilled = matches!(continuation, Continuation::Exit(_));
        // If the operands and the result are all on the heap, inlining would gain nothing over a
        // call of the production's method in `Values`.
        if result_is_spilled && !top.has_values() {
            let reducer = reducer_name(id);
            return quote!(sink.#reducer(#mark, cursor.last_end)?;);
        }

        let values: Vec<Ident> = (0..production.symbols.len())
            .map(|position| format_ident!("item_{position}"))
            .collect();
        let mut pops = TokenStream::new();
        for (position, &symbol) in production.symbols.iter().enumerate().rev() {
            let Some(value_type) = schema.types.of(symbol) else { continue };
            // A repetition that is on the heap, and would go straight back there, grows in place.
            let is_repetition = position == 0 && extends_repetition(self.input, id);
            if is_repetition && result_is_spilled && !top.has_values() {
                if compiled.lowered.shape(id) == Shape::TrailingSeparator {
                    return pops;
                }
                let stack = stack_name(value_type);
                let item = values.last();
                return quote!(#pops v1::append(&mut sink.#stack, #item););
            }
            let name = &values[position];
            let value = top.pop_value(value_type);
            pops.extend(quote!(let #name = #value;));
        }

        let environment = ValueEnvironment {
            actions: quote!(sink.actions),
            text: quote!(text),
            start: mark,
            end: quote!(cursor.last_end),
            failure: quote!(Err(v1::Failure::action(text, span, cause))),
        };
        let value = production_value(self.input, id, &values, &environment);
        let value_type = schema.types.of_rule(production.rule);
        let name = top.push_value(value_type);
        let rust_type = schema.rust_type(value_type, &quote!(A));
        quote!(#pops let #name: #rust_type = #value;)
    }

    fn accept(&self, top: &StackTop) -> TokenStream {
        match self.output {
            Output::Events => quote!(return Ok(sink);),
            Output::Values => {
                let spill = top.spill();
                quote!(#spill return Ok(());)
            }
        }
    }

    /// An expression for the position of the action that more lookahead chooses in a conflict.
    fn choose_action(&self, conflict: ConflictId) -> TokenStream {
        let conflict = &self.plan.table.conflicts[conflict];
        let actions = &conflict.actions;
        let decision = conflict.decision.as_ref().expect("a `Decide` step has a decision");
        let positions = decision.map(&|action| {
            actions.iter().position(|&other| other == action).unwrap_or(actions.len())
        });
        decide(&positions, &quote!(cursor))
    }

    /// Hands the stack to the GLR engine, and resumes in the state that it hands back.
    fn fork(&self, state: StateId, mut top: StackTop) -> TokenStream {
        top.push_frame(state);
        let spill = top.spill();
        let accept = self.accept(&StackTop::default());
        let sink = match self.output {
            Output::Events => quote!(&mut sink),
            Output::Values => quote!(sink),
        };
        let seek = self.input.lexer.seek(&quote!(last_end), quote!(MACHINE.parser_state(top)));
        quote! {
            #spill
            match general.resolve(&MACHINE, &mut stack, &mut cursor.scanner, text, cursor.last_end, #sink)? {
                v1::Resolution::Accepted => { #accept }
                v1::Resolution::Resume { state: top, last_end } => { cursor.#seek; state = top.0; continue 'parse; }
            }
        }
    }
}

/// A join below the entry that would only leave for other entries is not written. Each reduction
/// leaves by itself instead.
fn is_elided(join: &Join, level: Level) -> bool {
    level == Level::BELOW_ENTRY && join.inlined_targets().next().is_none()
}

fn join_label(level: Level, rule: RuleId) -> Lifetime {
    label(&format!("join_{}_{}", level.0, rule.0))
}

fn repeat_label(level: Level, rule: RuleId) -> Lifetime {
    label(&format!("again_{}_{}", level.0, rule.0))
}
