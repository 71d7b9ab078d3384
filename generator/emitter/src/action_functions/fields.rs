//! Takes the fields of an alternative out of its arguments, for a block.
//!
//! A field inside an operator or a choice gets the shape of what is around it:
//!
//! | items | variables |
//! | --- | --- |
//! | `("else" b:block)?` | `b: Option<Block>` |
//! | `(k:NAME "=" v:value)*` | `k: Vec<&str>` and `v: Vec<Value>` |
//! | `(n:NUMBER \| "(" e:expr ")")` | `n: Option<&str>` and `e: Option<Expr>` |
//!
//! Each step is an expression that takes a value apart and gives a tuple of the fields in it.

use super::choices::flatten;
use super::inference::RuleTypes;
use crate::input::Input;
use crate::schema::{choice_name, choice_variant, operand};
use crate::sinks::values::fixed_text;
use naur_compiler::cfg::origin::{Alternative, Item, Role};
use naur_compiler::cfg::{RuleId, Symbol};
use naur_compiler::grammar::Name;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub(super) struct Fields<'a> {
    pub(super) input: &'a Input<'a>,
    pub(super) types: &'a RuleTypes<'a>,
}

impl<'a> Fields<'a> {
    /// The fields that a block can have, from left to right.
    pub(super) fn names(&self, alternative: &'a Alternative) -> Vec<&'a Name> {
        alternative.items.iter().flat_map(|item| self.names_in_item(item)).collect()
    }

    /// A field has its item's whole value, so those within that item are left out.
    fn names_in_item(&self, item: &'a Item) -> Vec<&'a Name> {
        item.field.as_ref().map_or_else(|| self.names_in_symbol(item.symbol), |field| vec![field])
    }

    fn names_in_symbol(&self, symbol: Symbol) -> Vec<&'a Name> {
        let (lowered, schema) = (&self.input.compiled.lowered, &self.input.schema);
        if let Some(operand) = operand(lowered, symbol) {
            return self.names_in_symbol(operand);
        }
        let is_group = |&rule: &RuleId| matches!(lowered.roles[rule], Role::Group(_));
        let Some(group) = symbol.rule().filter(is_group) else { return Vec::new() };
        schema.variants.of(group).flat_map(|variant| self.names(variant.alternative)).collect()
    }

    /// The tuple of an alternative's fields, given a variable for each of its arguments.
    pub(super) fn values(&self, alternative: &'a Alternative, arguments: &[Ident]) -> TokenStream {
        let mut arguments = arguments.iter();
        let (mut statements, mut fields) = (TokenStream::new(), Vec::new());
        for item in &alternative.items {
            let argument = if item.is_argument() { arguments.next() } else { None };
            let count = self.names_in_item(item).len();
            let own = variables("field", fields.len()..fields.len() + count);
            let values = match argument {
                _ if count == 0 => continue,
                Some(argument) => self.of_item(item, &quote!(#argument)),
                None => self.of_fixed_literal(item.symbol),
            };
            statements.extend(quote!(let (#(#own,)*) = #values;));
            fields.extend(own);
        }
        quote!({ #statements (#(#fields,)*) })
    }

    fn of_fixed_literal(&self, symbol: Symbol) -> TokenStream {
        let text = fixed_text(&self.input.compiled.lowered, symbol).unwrap_or_default();
        quote!((#text,))
    }

    fn of_item(&self, item: &'a Item, value: &TokenStream) -> TokenStream {
        if item.field.is_some() {
            let value = flatten(self.types, self.input.schema.types.argument(item), value);
            return quote!((#value,));
        }
        let value = if item.spanned.whole { quote!(#value.0) } else { value.clone() };
        let lowered = &self.input.compiled.lowered;
        let rule = item.symbol.rule().expect("a token has no fields inside it");
        let Some(Symbol::Rule(group)) = operand(lowered, item.symbol) else {
            return self.of_group(rule, &value);
        };
        let each = if item.spanned.each { quote!(__each.0) } else { quote!(__each) };
        let each = self.of_group(group, &each);
        let count = self.names_in_item(item).len();
        let (ones, lists) = (variables("one", 0..count), variables("list", 0..count));
        if let Role::Optional(_) = lowered.roles[rule] {
            let (present, absent) = (padded(&ones, 0, count), padded(&[], 0, count));
            return quote!(match #value {
                ::core::option::Option::Some(__each) => { let (#(#ones,)*) = #each; #present }
                ::core::option::Option::None => #absent,
            });
        }
        quote!({
            #(let mut #lists = ::naur::v1::Vec::new();)*
            for __each in #value {
                let (#(#ones,)*) = #each;
                #(#lists.push(#ones);)*
            }
            (#(#lists,)*)
        })
    }

    fn of_group(&self, group: RuleId, value: &TokenStream) -> TokenStream {
        let schema = &self.input.schema;
        let total = self.names_in_symbol(Symbol::Rule(group)).len();
        let mut before = 0;
        let mut arms = Vec::new();
        for variant in schema.variants.of(group) {
            let parts = variables("part", 0..variant.alternative.arguments().count());
            let pattern = match &parts[..] {
                [] => quote!(_),
                [only] => quote!(#only),
                _ => quote!((#(#parts),*)),
            };
            let values = self.values(variant.alternative, &parts);
            if !schema.types.wraps_in_choice(group) {
                return quote!({ let #pattern = #value; #values });
            }
            let ones = variables("one", 0..self.names(variant.alternative).len());
            let all = padded(&ones, before, total);
            let choice = choice_name(schema.variants.of(group).len());
            let constructor = choice_variant(variant.position);
            arms.push(quote!(self::__naur::#choice::#constructor(#pattern) => { let (#(#ones,)*) = #values; #all }));
            before += ones.len();
        }
        quote!(match #value { #(#arms)* })
    }
}

fn variables(stem: &str, numbers: std::ops::Range<usize>) -> Vec<Ident> {
    numbers.map(|number| format_ident!("__{stem}_{number}")).collect()
}

/// A tuple of `total` options, of which only those from `first` on have these values.
fn padded(values: &[Ident], first: usize, total: usize) -> TokenStream {
    let options = (0..total).map(|position| {
        match position.checked_sub(first).and_then(|own| values.get(own)) {
            Some(value) => quote!(::core::option::Option::Some(#value)),
            None => quote!(::core::option::Option::None),
        }
    });
    quote!((#(#options,)*))
}
