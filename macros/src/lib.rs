//! The `#[grammar]` attribute. Use it through the `naur` crate.

mod arguments;
mod configuration;
mod errors;
mod grammar_source;
mod hyphens;
mod module;
mod rules_text;

use arguments::Arguments;
use grammar_source::GrammarSource;
use module::Module;
use naur_compiler::Compiled;
use naur_emitter::{Generated, Rejection};
use proc_macro2::TokenStream;
use quote::quote;

/// Fills a module with a parser for a grammar.
///
/// The grammar comes from one of three places:
///
/// - `rules! { … }` in the module, in the native notation;
/// - `file = "path"`, relative to `Cargo.toml`, in any notation;
/// - `source = "text"`, in any notation.
///
/// | option | value |
/// | --- | --- |
/// | `notation` | `"naur"`, `"textbook"`, `"bnf"`, `"ebnf"`, `"w3c"`, `"abnf"`, `"yacc"`, `"antlr"`, `"diagram"`, `"regex"`, `"fa"` or `"pda"`; detected by default |
/// | `start` | a rule, or a list such as `["file", "expr"]` |
/// | `skip` | a pattern of text to ignore between tokens, or a list of them |
/// | `exact` | no value; whitespace between unquoted terminals becomes an error |
/// | `max_k` | the most tokens of lookahead, from 1 to 8; 3 by default |
/// | `engine` | `"auto"`, `"dfa"`, `"ll"`, `"lr"` or `"glr"` |
/// | `style` | `"auto"`, `"code"` or `"tables"` |
/// | `require` | a class such as `"ll(1)"`, `"lr(1)"` or `"deterministic"` |
/// | `resolve` | `"auto"`, `"longest"`, `"ordered"` or `"yacc"`: which tree an ambiguous text gets |
/// | `max_depth` | the most rules that may nest in a tree; any number by default |
/// | `max_memory` | the megabytes that the GLR engine may hold; 900 by default |
/// | `limit_scale` | a factor for the limits on the grammar's size and the GLR engine's work |
/// | `warnings` | `"warn"`, `"deny"` or `"allow"` |
#[proc_macro_attribute]
pub fn grammar(
    arguments: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    let item = TokenStream::from(item);
    let output = match Module::new(item.clone()) {
        Ok(module) => expand(arguments.into(), &module),
        Err(error) => {
            let error = error.into_compile_error();
            quote!(#error #item)
        }
    };
    output.into()
}

fn expand(arguments: TokenStream, module: &Module) -> TokenStream {
    let mut items = TokenStream::new();
    if let Some(copies) = module.configuration.next_run(&arguments, &module.copy) {
        items = copies;
    } else if let Err(error) = generate(arguments, module, &mut items) {
        // With an error inside the module, rustc does not also complain of its missing items.
        items.extend(error.into_compile_error());
    }
    if module.configuration.is_on_copy() { items } else { module.extended_with(items) }
}

/// Adds the parser to `output`. The warnings of each stage stay there if a later stage fails,
/// because a wrong guess may explain the error.
fn generate(arguments: TokenStream, module: &Module, output: &mut TokenStream) -> syn::Result<()> {
    let arguments = Arguments::new(arguments)?;
    let options = &arguments.options;
    let mut source = GrammarSource::find(&arguments, module)?;
    let (grammar, warnings) = source.read()?;
    output.extend(source.warnings(warnings)?);
    let compiled =
        Compiled::new(&grammar, options, true).map_err(|errors| source.errors(errors))?;
    output.extend(source.warnings(compiled.warnings.clone())?);

    let to_error = |rejection| match rejection {
        Rejection::Grammar(diagnostic) => source.error(&diagnostic),
        Rejection::Rust(error) => error,
    };

    let Generated { items, warnings } =
        naur_emitter::emit_module(&compiled, &grammar, options, &module.contents, &source)
            .map_err(|rejections| errors::combine(rejections.into_iter().map(to_error)))?;
    output.extend(source.warnings(warnings)?);

    // Including the files makes Cargo rebuild the crate when one of them changes.
    let files = source.sources.paths().filter_map(|path| path.to_str());
    output.extend(quote! {
        #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*
        #items
    });
    Ok(())
}
