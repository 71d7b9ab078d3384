//! Writes the calls that report a reduction to a `v1::Recorder`.

use crate::input::Input;
use crate::rust::syntax::number;
use naur_compiler::cfg::ProductionId;
use naur_compiler::cfg::origin::Origin;
use naur_runtime::v1::Shape;
use proc_macro2::TokenStream;
use quote::quote;

/// The expressions that are available where a reduction is reported.
pub(crate) struct EventEnvironment {
    pub(crate) sink: TokenStream,
    pub(crate) cursor: TokenStream,
    /// The sink's mark for the start of the production.
    pub(crate) mark: TokenStream,
}

/// The statements that report a reduction. The production's shape is known here, so they call the
/// recorder's method for that shape directly.
pub(crate) fn report_reduction(
    input: &Input,
    production: ProductionId,
    environment: &EventEnvironment,
) -> TokenStream {
    let EventEnvironment { sink, cursor, mark } = environment;
    let lowered = &input.compiled.lowered;
    let is_empty = lowered.cfg.productions[production].symbols.is_empty();
    if input.schema.types.is_hidden(lowered.cfg.productions[production].rule) {
        // The leaf around it needs only a node to replace.
        return if is_empty { quote!(#sink.nothing(#cursor.start);) } else { TokenStream::new() };
    }
    if let Origin::Leaf(leaf) = lowered.origins[production] {
        let kind = number(lowered.leaf_kind(leaf));
        let leaf = quote!(#sink.leaf(::naur::TokenKind(#kind), #mark, #cursor.last_end););
        // A leaf replaces the nodes of its pieces, so an empty one needs a node to replace.
        return if is_empty { quote!(#sink.nothing(#cursor.start); #leaf) } else { leaf };
    }
    let id = number(production.0);
    match lowered.shape(production) {
        Shape::Node | Shape::Group if is_empty => {
            quote!(#sink.empty_node(v1::Production(#id), #cursor.start);)
        }
        Shape::Node | Shape::Group => {
            quote!(#sink.node(v1::Production(#id), #mark, #cursor.last_end);)
        }
        Shape::Absent | Shape::NoItems => quote!(#sink.nothing(#cursor.start);),
        Shape::NextItem => quote!(#sink.next_item(false);),
        Shape::SeparatedItem => quote!(#sink.next_item(true);),
        Shape::TrailingSeparator => quote!(#sink.trailing_separator();),
        _ => TokenStream::new(),
    }
}
