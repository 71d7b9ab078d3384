//! Writes the module `view`, with a typed and `Copy` handle on the nodes of each rule and group.
//!
//! A view can have any name, so the generated code refers even to `Option` by its full path.

use super::rule_docs;
use crate::input::Input;
use crate::rust::docs;
use crate::rust::identifiers::{Case, Namespace};
use crate::rust::syntax::{number_pattern, size};
use crate::schema::Variants;
use crate::schema::naming::{item_names, words_of_alternative, words_of_item};
use naur_compiler::cfg::origin::{Alternative, Item, Role};
use naur_compiler::cfg::{Lowered, RuleId, Symbol};
use naur_compiler::support::graph::{self, Graph};
use naur_compiler::support::index::{Id, IdVec};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The most enums that may be nested by value, since rustc recurses to lay them out.
const MAX_ENUM_DEPTH: usize = 24;

pub(crate) fn emit(input: &Input) -> TokenStream {
    let lowered = &input.compiled.lowered;
    let variants = &input.schema.variants;
    let mut writer = ViewWriter {
        input,
        lowered,
        variants,
        namespace: Namespace::new(Case::Camel),
        names: IdVec::filled(None, lowered.roles.len()),
        enum_depths: enum_depths(lowered, variants),
    };
    let views = writer.name_views().into_iter().map(|rule| writer.view(rule));
    let macros = macros();
    quote! {
        /// Typed views of a tree's nodes.
        ///
        /// A rule with several alternatives is an enum. Any other rule is a struct with a method
        /// for each item. Every view derefs to its untyped node.
        pub mod view {
            use ::naur::{v1, v2};

            #macros

            #(#views)*
        }
    }
}

/// The macros that implement the same traits for each view.
fn macros() -> TokenStream {
    // The body of a macro is formatted by the spacing of its tokens, which `quote!` does not keep.
    let source = stringify! {
        macro_rules! struct_view {
            ($view:ident) => {
                impl<'t> v1::View<'t> for $view<'t> {
                    #[inline]
                    fn of(node: ::naur::Node<'t>) -> Self { Self(node) }
                }

                impl<'t> ::core::ops::Deref for $view<'t> {
                    type Target = ::naur::Node<'t>;

                    #[inline]
                    fn deref(&self) -> &::naur::Node<'t> { &self.0 }
                }
            };
        }

        macro_rules! enum_view {
            ($view:ident, $node:ident, $($alternative:pat => $variant:ident($held:expr)),*) => {
                impl<'t> v1::View<'t> for $view<'t> {
                    #[inline]
                    fn of($node: ::naur::Node<'t>) -> Self {
                        match $node.alternative().unwrap_or(usize::MAX) {
                            $($alternative => $view::$variant(v1::View::of($held)),)*
                        }
                    }
                }

                impl<'t> ::core::ops::Deref for $view<'t> {
                    type Target = ::naur::Node<'t>;

                    #[inline]
                    fn deref(&self) -> &::naur::Node<'t> {
                        match self { $($view::$variant(view) => view,)* }
                    }
                }
            };
        }

        macro_rules! try_from_node {
            ($view:ident, $rule:literal $(, $productions:pat)?) => {
                #[doc = r" The view of a node of this rule; any other node comes back as the error."]
                impl<'t> ::core::convert::TryFrom<::naur::Node<'t>> for $view<'t> {
                    type Error = ::naur::Node<'t>;

                    #[inline]
                    fn try_from(node: ::naur::Node<'t>) -> ::core::result::Result<Self, ::naur::Node<'t>> {
                        match v1::Item::production(node) {
                            $(::core::option::Option::Some($productions) if node.name() == $rule => ::core::result::Result::Ok(v1::View::of(node)),)?
                            _ => ::core::result::Result::Err(node),
                        }
                    }
                }
            };
        }
    };
    source.parse().expect("it was made of tokens")
}

struct ViewWriter<'a> {
    input: &'a Input<'a>,
    lowered: &'a Lowered,
    variants: &'a Variants<'a>,
    /// The names of the types in the module.
    namespace: Namespace,
    /// The name of the view of each written rule and group.
    names: IdVec<RuleId, Option<Ident>>,
    enum_depths: IdVec<RuleId, usize>,
}

impl ViewWriter<'_> {
    /// Names all the views, and returns their rules. A group is named after the first item that
    /// uses it, prefixed by the view that has that item.
    fn name_views(&mut self) -> Vec<RuleId> {
        let schema = &self.input.schema;
        let mut rules = schema.written_rules.clone();
        for &rule in &rules {
            self.namespace.reserve(schema.type_name(rule));
            self.names[rule] = Some(schema.type_name(rule).clone());
        }
        // The list grows as groups are found.
        let mut next = 0;
        while let Some(&owner) = rules.get(next) {
            next += 1;
            for item in schema.variants.of(owner).flat_map(|variant| &variant.alternative.items) {
                if let Some(group) = viewed_rule(self.lowered, item.symbol)
                    && self.names[group].is_none()
                {
                    let words =
                        format!("{} {}", self.name(owner), words_of_item(self.lowered, item));
                    self.names[group] = Some(self.namespace.add(&words));
                    rules.push(group);
                }
            }
        }
        rules
    }

    fn name(&self, rule: RuleId) -> &Ident {
        self.names[rule].as_ref().expect("every rule and group in a view is named")
    }

    fn view(&mut self, rule: RuleId) -> TokenStream {
        let name = self.name(rule).clone();
        let mut docs = rule_docs::definition(self.lowered, rule);
        // The first rules of the lowered grammar are those of the grammar as written, in order.
        if let Some(written) = self.input.grammar.rules.get(rule.index()) {
            docs.extend(rule_docs::diagram(written, self.input.grammar));
        }
        let mut view = if is_enum(self.lowered, self.variants, rule) {
            self.enum_view(rule, &docs)
        } else {
            self.struct_view(rule, &docs)
        };
        if let Role::Written { name: node_name, .. } = &self.lowered.roles[rule] {
            let productions = self.variants.of(rule).flat_map(|variant| &variant.productions);
            view.extend(match number_pattern(productions.map(|production| production.0)) {
                Some(productions) => quote!(try_from_node!(#name, #node_name, #productions);),
                None => quote!(try_from_node!(#name, #node_name);),
            });
        }
        view
    }

    fn struct_view(&self, rule: RuleId, docs: &TokenStream) -> TokenStream {
        let name = self.name(rule);
        let items = match self.variants.of(rule).next() {
            Some(only) => only.alternative.items.as_slice(),
            None => &[],
        };
        self.struct_definition(name, docs, items)
    }

    fn enum_view(&mut self, rule: RuleId, docs: &TokenStream) -> TokenStream {
        let name = self.name(rule).clone();
        let variant_count = self.variants.of(rule).len();
        let mut namespace = Namespace::new(Case::Camel);
        let mut definitions = Vec::new();
        let mut arms = Vec::new();
        let mut structs = Vec::new();
        for variant in self.variants.of(rule) {
            let alternative = variant.alternative;
            let variant_name = namespace.add(&words_of_alternative(self.lowered, alternative));
            let docs = docs::with_inline_code(&alternative.docs, &alternative.text);
            let (field_type, held) = if let Some(child) = self.held_child(rule, alternative) {
                (self.view_type(child), quote!(v2::only_child(node)))
            } else {
                let struct_name = self.namespace.add(&format!("{name} {variant_name}"));
                structs.push(self.struct_definition(&struct_name, &docs, &alternative.items));
                (quote!(#struct_name<'t>), quote!(node))
            };
            let pattern = if variant.position + 1 == variant_count {
                quote!(_)
            } else {
                let index = size(variant.alternative_index);
                quote!(#index)
            };
            definitions.push(quote!(#docs #variant_name(#field_type),));
            arms.push(quote!(#pattern => #variant_name(#held)));
        }
        quote! {
            #docs
            #[derive(Clone, Copy, Debug)]
            pub enum #name<'t> { #(#definitions)* }

            enum_view!(#name, node, #(#arms),*);
            #(#structs)*
        }
    }

    /// The child whose view a variant holds directly, without a struct of its own. It may only be
    /// an enum of less depth, or else the type could contain itself.
    fn held_child(&self, rule: RuleId, alternative: &Alternative) -> Option<Symbol> {
        let child = only_child(self.lowered, alternative)?;
        if let Symbol::Rule(inner) = child
            && is_enum(self.lowered, self.variants, inner)
            && self.enum_depths[inner] >= self.enum_depths[rule]
        {
            return None;
        }
        Some(child)
    }

    /// A struct with an accessor for each item, except for fixed literals that have no field name.
    fn struct_definition(&self, name: &Ident, docs: &TokenStream, items: &[Item]) -> TokenStream {
        let (positions, items): (Vec<usize>, Vec<&Item>) = items
            .iter()
            .enumerate()
            .filter(|(_, item)| !item.is_fixed_literal || item.field.is_some())
            .unzip();
        let names = item_names(self.lowered, &items, Namespace::new(Case::Snake));
        let mut accessors = Vec::new();
        for ((position, item), name) in positions.into_iter().zip(items).zip(&names) {
            accessors.push(self.accessor(name, position, item.symbol));
        }
        let accessors =
            (!accessors.is_empty()).then(|| quote!(impl<'t> #name<'t> { #(#accessors)* }));
        quote! {
            #docs
            #[derive(Clone, Copy, Debug)]
            pub struct #name<'t>(::naur::Node<'t>);

            #accessors
            struct_view!(#name);
        }
    }

    fn accessor(&self, name: &Ident, position: usize, symbol: Symbol) -> TokenStream {
        let view = self.view_type(symbol);
        let position = size(position);
        let item = quote!(v1::Item::of(self.0, #position));
        let (result, body) = match symbol.rule().map(|rule| &self.lowered.roles[rule]) {
            Some(Role::Optional(_)) => {
                (quote!(::core::option::Option<#view>), quote!(#item.optional().map(v1::View::of)))
            }
            Some(Role::Repetition(_)) => {
                (quote!(::naur::Items<'t, #view>), quote!(#item.repeated(v1::View::of)))
            }
            _ => (view, quote!(v1::View::of(#item.node()))),
        };
        let docs = docs::with_inline_code("", self.lowered.cfg.name(symbol));
        quote!(#docs #[inline] pub fn #name(self) -> #result { #body })
    }

    /// The type of the view of each node that a symbol matches. A token is a plain node.
    fn view_type(&self, symbol: Symbol) -> TokenStream {
        match viewed_rule(self.lowered, symbol) {
            Some(rule) => {
                let name = self.name(rule);
                quote!(#name<'t>)
            }
            None => quote!(::naur::Node<'t>),
        }
    }
}

/// For each view, how deeply enums can nest inside it. The rules of a cycle get the same depth, so
/// that none of them holds another.
fn enum_depths(lowered: &Lowered, variants: &Variants) -> IdVec<RuleId, usize> {
    let mut children = Graph::filled(Vec::new(), lowered.roles.len());
    for rule in lowered.roles.ids().filter(|&rule| is_enum(lowered, variants, rule)) {
        for variant in variants.of(rule) {
            if let Some(Symbol::Rule(child)) = only_child(lowered, variant.alternative) {
                children[rule].push(child);
            }
        }
    }
    let mut depths = IdVec::filled(0, lowered.roles.len());
    for component in graph::components(&children) {
        let all_children = component.iter().flat_map(|&rule| &children[rule]);
        let depth = all_children.map(|&child| depths[child] + 1).max().unwrap_or(0);
        for rule in component {
            depths[rule] = usize::min(depth, MAX_ENUM_DEPTH);
        }
    }
    depths
}

fn is_enum(lowered: &Lowered, variants: &Variants, rule: RuleId) -> bool {
    lowered.roles[rule].alternatives().len() > 1 && variants.of(rule).len() > 0
}

/// The symbol of an alternative that always matches exactly one node, and gives it no field name.
fn only_child(lowered: &Lowered, alternative: &Alternative) -> Option<Symbol> {
    let [Item { symbol, field: None, .. }] = alternative.items[..] else { return None };
    match symbol.rule().map(|rule| &lowered.roles[rule]) {
        Some(Role::Optional(_) | Role::Repetition(_)) => None,
        _ => Some(symbol),
    }
}

/// The written rule or the group whose nodes a symbol matches, or `None` if it matches tokens.
fn viewed_rule(lowered: &Lowered, symbol: Symbol) -> Option<RuleId> {
    let rule = symbol.rule()?;
    match &lowered.roles[rule] {
        Role::Written { .. } | Role::Group(_) => Some(rule),
        Role::Token | Role::Leaf(_) => None,
        Role::Optional(item) | Role::Counted(item) => viewed_rule(lowered, *item),
        Role::Repetition(repetition) => viewed_rule(lowered, repetition.item),
    }
}
