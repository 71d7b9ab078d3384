//! Writes a small pushdown automaton as code.
//!
//! Pops make many loops irreducible. A state that no `break` or `continue` can reach becomes an
//! *entry*: a jump to it stores its number, and goes back to a `match` at the top.

use super::reports::Reports;
use crate::rust::syntax::{number, number_pattern};
use crate::states::{Arm, Blocks, ByteSet, ControlFlow, Point, WriteStates, is_next, match_byte};
use indexmap::{IndexMap, IndexSet};
use naur_compiler::machine::pushdown::{Column, PushdownTables, Transition};
use naur_compiler::regular::automaton::StateId;
use naur_compiler::support::index::IdVec;
use naur_runtime::v1::END_BYTE;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The module `checker`, with `fn run(start: u32, text: &str) -> Result<(), Failure>`.
pub(super) fn checker(tables: &PushdownTables) -> TokenStream {
    let (classes, body) = body(tables, &Reports::new(tables), &quote!(()));
    quote! {
        mod checker {
            use ::core::prelude::v1::*;
            use ::naur::v1;

            #classes

            pub fn run(start: u32, text: &str) -> Result<(), v1::Failure> { #body }
        }
    }
}

/// The module `tree_parser`, whose `run` also takes and returns a `TreeBuilder`.
pub(super) fn tree_parser(tables: &PushdownTables) -> TokenStream {
    let reports = Reports::new(tables);
    let (classes, body) = body(tables, &reports, &quote!(writer.take_builder()));
    let functions = reports.functions();
    quote! {
        mod tree_parser {
            use ::core::prelude::v1::*;
            use ::naur::{v1, v2};

            #classes

            pub fn run<'i>(start: u32, text: &str, builder: v1::TreeBuilder<'i>) -> Result<v1::TreeBuilder<'i>, v1::Failure> {
                let mut writer = v2::TreeWriter::new(&super::PARSER_TABLES, builder);
                #body
            }

            #functions
        }
    }
}

/// `BYTE_CLASSES`, and the body of a function that returns `result` if it accepts.
fn body(
    tables: &PushdownTables,
    reports: &Reports,
    result: &TokenStream,
) -> (TokenStream, TokenStream) {
    let (classes, letters) = letters(tables);
    let nodes: IdVec<StateId, _> =
        tables.states().map(|id| Node::new(tables, id, &letters)).collect();
    let mut entries = tables.starts.iter().copied().map(StateId).collect();
    // Each new entry changes the dominators, and so may need further ones.
    let states = loop {
        let known = IndexSet::len(&entries);
        let states = write_states(reports, &nodes, &classes, &mut entries);
        if entries.len() == known {
            break states;
        }
    };
    let starts = tables.starts.iter().copied().map(number);
    let classes = Literal::byte_string(&classes);
    let body = quote! {
        let (bytes, mut at) = (text.as_bytes(), 0);
        let mut contexts = v1::Vec::<u32>::new();
        let mut entry: u32 = [#(#starts),*][start as usize];
        let is_accepted = 'entries: loop { #states };
        if is_accepted { Ok(#result) } else { Err(v1::Failure::SYNTAX) }
    };
    (quote!(const BYTE_CLASSES: &[u8; 256] = #classes;), body)
}

/// The class of each byte, and the bytes of each column.
fn letters(tables: &PushdownTables) -> ([u8; 256], IndexMap<Column, ByteSet>) {
    let ascii =
        (0..).zip(tables.ascii).map(|(byte, column)| (Column(column), ByteSet::of_ascii(byte)));
    let beyond = tables.column_beyond_ascii().map(|column| (column, ByteSet::NON_ASCII));
    let mut letters: IndexMap<Column, ByteSet> = IndexMap::new();
    for (column, bytes) in ascii.chain(beyond) {
        let all = letters.entry(column).or_default();
        *all = all.union(bytes);
    }
    let mut classes = [END_BYTE; 256];
    for (class, bytes) in (0..).zip(letters.values()) {
        bytes.iter().for_each(|byte| classes[usize::from(byte)] = class);
    }
    (classes, letters)
}

/// A state either reads or pops.
#[derive(Default)]
struct Node {
    /// The bytes of a self-loop that reports nothing. It is not among the reads.
    run: ByteSet,
    reads: IndexMap<Transition, ByteSet>,
    pops: IndexMap<Transition, Vec<u32>>,
    /// The move on the end of the text.
    end: Option<Transition>,
}

impl Node {
    fn new(tables: &PushdownTables, state: StateId, letters: &IndexMap<Column, ByteSet>) -> Self {
        let mut node = Self { end: tables.transition(state, Column::END), ..Self::default() };
        for (&column, &bytes) in letters {
            if let Some(transition) = tables.transition(state, column) {
                let all = node.reads.entry(transition).or_default();
                *all = all.union(bytes);
            }
        }
        for (context, &column) in (0..).zip(&tables.contexts) {
            if let Some(transition) = tables.transition(state, column) {
                node.pops.entry(transition).or_default().push(context);
            }
        }
        let stay = Transition { target: state, push: None, report: None, repeats: false };
        node.run = node.reads.shift_remove(&stay).unwrap_or_default();
        node
    }

    fn targets(&self) -> Vec<StateId> {
        self.reads.keys().chain(self.pops.keys()).map(|transition| transition.target).collect()
    }
}

/// The body of the loop `'entries`. It is only right if it adds no entry.
fn write_states(
    reports: &Reports,
    nodes: &IdVec<StateId, Node>,
    classes: &[u8; 256],
    entries: &mut IndexSet<StateId>,
) -> TokenStream {
    let known: Vec<_> = entries.iter().copied().collect();
    let flow = ControlFlow::new(nodes.len(), &known, |state| nodes[state].targets());
    let mut writer = Writer { reports, nodes, classes, entries, blocks: Blocks::new(flow) };
    writer.with_merge_nodes(Point::Entry, |writer| {
        let arms = known.iter().map(|&state| {
            let code = writer.blocks.break_to(state).unwrap_or_else(|| writer.state(state));
            let state = number(state.0);
            quote!(#state => { #code })
        });
        quote!(match entry { #(#arms)* _ => break 'entries false })
    })
}

struct Writer<'a> {
    reports: &'a Reports<'a>,
    nodes: &'a IdVec<StateId, Node>,
    classes: &'a [u8; 256],
    entries: &'a mut IndexSet<StateId>,
    blocks: Blocks,
}

impl Writer<'_> {
    /// `advance` consumes what the transition reads.
    fn follow(
        &mut self,
        source: StateId,
        transition: Transition,
        advance: TokenStream,
    ) -> TokenStream {
        let advance = self.reported(transition, advance);
        let push =
            transition.push.map(|context| number(context.0)).map(|id| quote!(contexts.push(#id);));
        let jump = self.jump(Point::State(source), transition.target);
        quote!(#advance #push #jump)
    }

    fn reported(&self, transition: Transition, advance: TokenStream) -> TokenStream {
        let Some(action) = transition.report else { return advance };
        let report = self.reports.statement(action);
        quote!(let before = at; #advance #report)
    }

    /// Consumes as many of these characters as there are.
    fn run(&self, bytes: ByteSet) -> TokenStream {
        let is_next = is_next(self.classes, bytes);
        if !bytes.can_be_run() {
            let advance = bytes.advance();
            return quote!(while #is_next { #advance });
        }
        // Many narrow runs are empty, and a predicted branch is faster than a vector comparison.
        let run = bytes.run();
        if bytes.has_non_ascii { run } else { quote!(if #is_next { #run }) }
    }
}

impl WriteStates for Writer<'_> {
    fn blocks(&mut self) -> &mut Blocks {
        &mut self.blocks
    }

    fn transitions(&mut self, state: StateId) -> TokenStream {
        let node = &self.nodes[state];
        if !node.pops.is_empty() {
            let arms = node.pops.iter().map(|(&transition, contexts)| {
                let contexts = number_pattern(contexts.iter().copied());
                let code = self.follow(state, transition, TokenStream::new());
                quote!(Some(#contexts) => { #code })
            });
            return quote!(match contexts.pop() { #(#arms)* _ => break 'entries false });
        }
        let arm = |(&transition, &bytes): (&Transition, &ByteSet)| {
            let advance = if transition.repeats { self.run(bytes) } else { bytes.advance() };
            Arm { bytes, body: self.follow(state, transition, advance) }
        };
        let arms: Vec<_> = node.reads.iter().map(arm).collect();
        let accept = node.end.map(|end| self.reported(end, TokenStream::new()));
        let accept =
            accept.map(|report| quote!(if at == bytes.len() { #report break 'entries true; }));
        let run = (!node.run.is_empty()).then(|| self.run(node.run));
        let branch = match_byte(self.classes, &arms, quote!(#accept break 'entries false;));
        quote!(#run #branch)
    }

    fn escape(&mut self, target: StateId) -> TokenStream {
        self.entries.insert(target);
        let target = number(target.0);
        quote!(entry = #target; continue 'entries;)
    }
}
