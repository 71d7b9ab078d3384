//! Writes a `match` on the byte at `at`.

use super::byte_set::ByteSet;
use crate::rust::syntax::number;
use naur_compiler::support::sorted::distinct;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// A `match` with more ranges than this looks up the byte's class instead of comparing the byte.
const MAX_COMPARED_RANGES: usize = 4;

pub(crate) struct Arm {
    pub(crate) bytes: ByteSet,
    pub(crate) body: TokenStream,
}

pub(crate) fn match_byte(classes: &[u8; 256], arms: &[Arm], otherwise: TokenStream) -> TokenStream {
    if arms.is_empty() {
        return otherwise;
    }
    let bodies = arms.iter().map(|arm| &arm.body);
    let range_count: usize = arms.iter().map(|arm| arm.bytes.ranges().len()).sum();
    if range_count > MAX_COMPARED_RANGES {
        let patterns = arms.iter().map(|arm| class_pattern(classes, arm.bytes));
        quote! {
            match BYTE_CLASSES[v1::byte_at(bytes, at) as usize] {
                #(#patterns => { #bodies })*
                _ => { #otherwise }
            }
        }
    } else {
        let patterns = arms.iter().map(|arm| byte_pattern(arm.bytes));
        quote! {
            match v1::byte_at(bytes, at) {
                #(#patterns => { #bodies })*
                _ => { #otherwise }
            }
        }
    }
}

/// The condition of an `if` or a `while` that the byte at `at` is one of these.
pub(crate) fn is_next(classes: &[u8; 256], bytes: ByteSet) -> TokenStream {
    let pattern = class_pattern(classes, bytes);
    quote!(let #pattern = BYTE_CLASSES[v1::byte_at(bytes, at) as usize])
}

/// A pattern for the entries that these bytes have in `BYTE_CLASSES`.
pub(crate) fn class_pattern(classes: &[u8; 256], bytes: ByteSet) -> TokenStream {
    let classes = bytes.iter().map(|byte| classes[usize::from(byte)]);
    let classes = distinct(classes.collect()).into_iter().map(number);
    quote!(#(#classes)|*)
}

fn byte_pattern(bytes: ByteSet) -> TokenStream {
    let ranges = bytes.ranges().into_iter().map(|(low, high)| {
        let (first, last) = (Literal::byte_character(low), Literal::byte_character(high));
        if low == high { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#ranges)|*)
}
