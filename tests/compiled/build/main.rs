//! Generates a module for each case, machine and style, and a table of them all.

mod cases;
mod flags;
mod large;
#[allow(dead_code)]
#[path = "../../../generator/tests/support/mod.rs"]
mod support;

use cases::Case;
use naur_generator::{Engine, Error, Grammar, Style};
use quote::{ToTokens, format_ident, quote};
use std::path::PathBuf;

/// A few random grammars give parsers so large that they would take most of the time to build.
const MAX_RANDOM_BYTES: usize = 400_000;

fn main() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    let (mut modules, mut entries) = (Vec::new(), Vec::new());
    for (index, case) in cases::all(&out).iter().enumerate() {
        let mut parsers = Vec::new();
        let (sources, lr_is_refused) = parsers_of(case);
        for (machine, source) in sources {
            let module = format_ident!("case_{index}_{machine}");
            let path = out.join(format!("{module}.rs"));
            std::fs::write(&path, &source).unwrap();
            let (path, actions) = (path.to_str(), actions(&source));
            modules.push(quote!(mod #module { include!(#path); #actions }));
            // It is the same under every engine, and each copy takes time to compile.
            let act_recovering = match parsers.is_empty()
                && matches!(case.group, "random" | "spanned" | "steered" | "published")
            {
                true => quote!(Some(|log, text| #module::parse_recovering_with(log, text))),
                false => quote!(None),
            };
            parsers.push(quote!(Compiled {
                machine: #machine,
                validate: #module::validate,
                parse: |text| #module::parse(text).map(Tree::from),
                parse_all: #module::parse_all,
                recover: |text| #module::parse_recovering(text).map(Tree::from),
                tokens: |text| #module::tokens(text).collect(),
                act: |log, text| #module::parse_with(log, text),
                act_recovering: #act_recovering,
            }));
        }
        let Case { group, name, path, flags, texts, trees, .. } = case;
        let trees = trees.iter().map(|(text, sexpr)| quote!((#text, #sexpr)));
        let texts = texts.iter().map(|(text, verdict)| match verdict {
            Some(verdict) => quote!((#text, Some(#verdict))),
            None => quote!((#text, None)),
        });
        let path = path.to_str();
        entries.push(quote!(Case {
            group: #group, name: #name, path: #path, flags: &[#(#flags),*], texts: &[#(#texts),*], parsers: &[#(#parsers),*],
            trees: &[#(#trees),*], lr_is_refused: #lr_is_refused,
        }));
    }
    let table = quote! {
        #(#modules)*

        /// Every case.
        pub static CASES: &[Case] = &[#(#entries),*];
    };
    std::fs::write(out.join("cases.rs"), table.to_string()).unwrap();
}

/// The name and source of each different parser that the case asks for, and whether the LR engine
/// refused the grammar.
fn parsers_of(case: &Case) -> (Vec<(String, String)>, bool) {
    let mut is_refused = false;
    let mut parsers: Vec<(String, String)> = Vec::new();
    for &(engine, style) in case.machines {
        let mut options = flags::options(&case.flags);
        options.style = style;
        if engine != Engine::Auto {
            options.engine = engine;
        }
        let parser = match Grammar::read(&case.path, &options).and_then(|grammar| grammar.compile())
        {
            Ok(parser) => parser,
            // The other grammars are known to fit the engines that they ask for.
            Err(error) if is_random(case) && engine == Engine::Lr && is_not_lr(&error) => {
                is_refused = true;
                continue;
            }
            Err(error) => panic!("{}, {engine}: {error}", case.name),
        };
        let style = if parser.style() == Style::Code { "code" } else { "tables" };
        let machine = format!("{}_{style}", parser.engine());
        if parsers.iter().all(|known| known.0 != machine) {
            let source = parser.to_rust();
            if case.group != "steered" || source.len() < MAX_RANDOM_BYTES {
                parsers.push((machine, source));
            }
        }
    }
    (parsers, is_refused)
}

fn is_random(case: &Case) -> bool {
    matches!(case.group, "random" | "steered")
}

/// Whether an error says only that the grammar is beyond the LR engine.
fn is_not_lr(error: &Error) -> bool {
    error.to_string().contains("no LR(3) parser was found")
}

/// An implementation of the `Actions` trait in `source` for `Log`.
fn actions(source: &str) -> impl ToTokens {
    let file = syn::parse_file(source).unwrap();
    let modules = file.items.iter().filter_map(|item| match item {
        syn::Item::Mod(module) => Some(&module.content.as_ref()?.1),
        _ => None,
    });
    let members = modules.flatten().filter_map(|item| match item {
        syn::Item::Trait(actions) if actions.ident == "Actions" => Some(&actions.items),
        _ => None,
    });
    let members = members.flatten().map(|member| match member {
        syn::TraitItem::Type(syn::TraitItemType { ident, .. }) => quote!(type #ident = u64;),
        syn::TraitItem::Fn(syn::TraitItemFn { sig, .. }) => {
            let name = sig.ident.to_string();
            let arguments = sig.inputs.iter().filter_map(|input| match input {
                syn::FnArg::Typed(typed) => Some(&typed.pat),
                syn::FnArg::Receiver(_) => None,
            });
            quote!(#sig {
                let values: &[&dyn core::fmt::Debug] = &[#(&#arguments),*];
                Ok(self.note(alloc::format!("{}{values:?}", #name), span))
            })
        }
        _ => unreachable!("the trait has only types and methods"),
    });
    quote! {
        #[allow(unused_imports)]
        use naur::v1;
        #[allow(clippy::all)]
        impl<'i> Actions<'i> for crate::Log { #(#members)* }
    }
}
