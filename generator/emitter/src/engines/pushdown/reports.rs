//! Writes what the moves of an automaton in code report to `writer`, a `TreeWriter`.
//!
//! Many moves have the same events, so each list of events is a function. Lists beyond a budget
//! are left to the tables.

use crate::rust::syntax::number;
use indexmap::IndexSet;
use naur_compiler::machine::pushdown::{ActionId, ListId, PushdownTables};
use naur_runtime::__generator::Event;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The most events that are written as code. So many take about a second to compile.
const MAX_EVENTS: usize = 700;

pub(super) struct Reports<'a> {
    tables: &'a PushdownTables,
    coded: IndexSet<ListId>,
}

impl<'a> Reports<'a> {
    /// The shortest lists come first. They cost least, and a lookup is most of their time.
    pub(super) fn new(tables: &'a PushdownTables) -> Self {
        let mut coded: IndexSet<_> =
            tables.action_ids().filter_map(|id| tables.sure_list(id)).collect();
        let length = |&list: &ListId| tables.list(list).count();
        coded.sort_by_cached_key(length);
        let mut total = 0;
        coded.retain(|list| {
            total += length(list);
            total <= MAX_EVENTS
        });
        Self { tables, coded }
    }

    /// The statement for a move from the offset `before` to `at`.
    pub(super) fn statement(&self, id: ActionId) -> TokenStream {
        let action = number(id.0);
        match self.tables.sure_list(id).filter(|list| self.coded.contains(list)).map(name) {
            Some(function) => quote!(reports::#function(&mut writer, #action, before, at);),
            None => quote!(writer.by_tables(#action, before, at);),
        }
    }

    /// The functions that those statements call. rustc optimises their module beside the automaton.
    pub(super) fn functions(&self) -> TokenStream {
        let function = |&list| {
            let (name, body) = (name(list), statements(&Vec::from_iter(self.tables.list(list))));
            quote! {
                #[inline(never)]
                pub fn #name(writer: &mut v2::TreeWriter<'_, '_>, action: u32, before: usize, after: usize) {
                    if !writer.is_settled() {
                        return writer.by_tables(action, before, after);
                    }
                    #body
                }
            }
        };
        let functions = self.coded.iter().map(function);
        quote!(mod reports { use ::naur::v2; #(#functions)* })
    }
}

fn name(list: ListId) -> Ident {
    format_ident!("report_{}", list.0)
}

fn statements(events: &[Event]) -> TokenStream {
    let partners = partners(events);
    let mark = |open: usize| format_ident!("mark_{open}");
    let mut at = quote!(before);
    let mut code = TokenStream::new();
    let mut index = 0;
    while let Some(&event) = events.get(index) {
        if let [Event::Open, Event::Character(kind), Event::Close(parent), ..] = events[index..] {
            let (kind, parent) = (number(kind.0), number(parent.0));
            code.extend(quote!(writer.wrapped_token(#kind, #parent, before, after);));
            (at, index) = (quote!(after), index + 3);
            continue;
        }
        let operand = number(event.operand());
        code.extend(match (event, partners[index]) {
            (Event::Open, Some(_)) => {
                let mark = mark(index);
                quote!(let #mark = writer.mark();)
            }
            (_, Some(open)) => {
                let mark = mark(open);
                quote!(writer.node(#operand, #mark, #at);)
            }
            _ => statement(event, &at),
        });
        if let Event::Read | Event::Character(_) = event {
            at = quote!(after);
        }
        index += 1;
    }
    code
}

/// For each `Open` the index of its `Close`, and the other way round, if the list has both. The mark of
/// such a node needs no place on the writer's stack.
fn partners(events: &[Event]) -> Vec<Option<usize>> {
    let mut partners = vec![None; events.len()];
    let mut opens = Vec::new();
    for (index, event) in events.iter().enumerate() {
        match event {
            Event::Open => opens.push(index),
            Event::Close(_) => {
                if let Some(open) = opens.pop() {
                    (partners[open], partners[index]) = (Some(index), Some(open));
                }
            }
            // It closes any number of nodes.
            Event::Unwind => opens.clear(),
            _ => {}
        }
    }
    partners
}

fn statement(event: Event, at: &TokenStream) -> TokenStream {
    let operand = number(event.operand());
    match event {
        Event::Read => TokenStream::new(),
        Event::Begin => quote!(writer.begin(#at);),
        Event::End(_) => quote!(writer.end(#operand, #at);),
        Event::Character(_) => quote!(writer.token(#operand, before, after);),
        Event::EmptyToken(_) => quote!(writer.token(#operand, #at, #at);),
        Event::Open => quote!(writer.open();),
        Event::Close(_) => quote!(writer.close(#operand, #at);),
        Event::Nothing(_) => quote!(writer.nothing(#at);),
        Event::NextItem(_) => quote!(writer.next_item();),
        Event::Items(_) => quote!(writer.items(#operand, before, after);),
        _ => {
            let event = number(event.encode());
            quote!(writer.other(#event, #at);)
        }
    }
}
