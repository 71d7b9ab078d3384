//! Writes the lexer's tables as statics.

use crate::rust::arrays::numbers;
use crate::rust::syntax::{allow_lexer_lints, number};
use naur_compiler::lexer::Lexer;
use naur_runtime::v1::KeywordSlot;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// `static LEXER: v1::LexerTables<'static>`, and the parts of it that the scanner reads directly.
pub(crate) fn tables(lexer: &Lexer) -> TokenStream {
    let Lexer { bytes, keywords, .. } = lexer;
    let classes = Literal::byte_string(&bytes.classes);
    let rows = numbers(&bytes.rows);
    let runs = bytes.run_bounds.iter().map(|bounds| Literal::byte_string(bounds));
    let multiplier = number(keywords.multiplier);
    let displacements = keywords.displacements.iter().copied().map(number);
    let slots = keywords.slots.iter().map(|&KeywordSlot(head, length, kind, tail)| {
        let head = keyword_chunk(head);
        let numbers = [length, kind, tail].map(number);
        quote!(v1::KeywordSlot(#head, #(#numbers),*))
    });
    let tails = keywords.tails.iter().copied().map(keyword_chunk);
    let allow = allow_lexer_lints();
    quote! {
        #allow
        const BYTE_CLASSES: &[u8; 256] = #classes;
        #allow
        const LEXER_KEYWORDS: v1::Keywords<'static> =
            v1::Keywords::new(#multiplier, &[#(#displacements),*], &[#(#slots),*], &[#(#tails),*]);
        #allow
        static LEXER: v1::LexerTables<'static> =
            v1::LexerTables::new(BYTE_CLASSES, #rows, &[#(v1::Run::new(#runs)),*], LEXER_KEYWORDS);
    }
}

/// Eight bytes of a keyword, and a mask of the bits in which the text may differ from them.
fn keyword_chunk(chunk: [u64; 2]) -> TokenStream {
    let [bytes, mask] = chunk.map(number);
    quote!([#bytes, #mask])
}
