//! The lexer's tables as statics.

use super::{LexerCode, allow_lints, number};
use naur_runtime::v1::KeywordSlot;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl LexerCode<'_> {
    /// `static LEXER: v1::LexerTables<'static>`, and its parts.
    pub(crate) fn tables(&self) -> TokenStream {
        let (bytes, keywords) = (&self.lexer.bytes, &self.lexer.keywords);
        let classes = Literal::byte_string(&bytes.classes);
        let rows = bytes.rows.iter().map(|&entry| number(entry));
        let runs = bytes.run_bounds.iter().map(|bounds| Literal::byte_string(bounds));
        let multiplier = number(keywords.multiplier);
        let displacements = keywords.displacements.iter().map(|&shift| number(shift));
        let slots = keywords.slots.iter().map(|&KeywordSlot(head, len, kind, tail)| {
            let (head, len, kind, tail) = (word(head), number(len), number(kind), number(tail));
            quote!(v1::KeywordSlot(#head, #len, #kind, #tail))
        });
        let tails = keywords.tails.iter().copied().map(word);
        let allow = allow_lints();
        quote! {
            #allow
            const LEXER_CLASSES: &[u8; 256] = #classes;
            #allow
            const LEXER_KEYWORDS: v1::Keywords<'static> =
                v1::Keywords::new(#multiplier, &[#(#displacements),*], &[#(#slots),*], &[#(#tails),*]);
            #allow
            static LEXER: v1::LexerTables<'static> =
                v1::LexerTables::new(LEXER_CLASSES, &[#(#rows),*], &[#(v1::Run::new(#runs)),*], LEXER_KEYWORDS);
        }
    }
}

fn word(bytes_and_free_bits: [u64; 2]) -> TokenStream {
    let parts = bytes_and_free_bits.map(number);
    quote!([#(#parts),*])
}
