//! Blocks, paths, `%type`, `%state`, `spanned`, values of broken text, and the user's own lexer.
#![cfg(feature = "macros")]

/// Makes a module for each engine and style, each with these items and these tests.
macro_rules! under_every_engine {
    ([$($name:ident: $engine:literal $style:literal),*] $items:tt $tests:tt) => {
        $(under_every_engine!(@one $name $engine $style $items $tests);)*
    };
    (@one $name:ident $engine:literal $style:literal { $($items:tt)* } { $($tests:tt)* }) => {
        mod $name {
            #[allow(unused_imports)]
            use super::*;

            #[naur::grammar(engine = $engine, style = $style)]
            pub mod parser { $($items)* }

            $($tests)*
        }
    };
    ($items:tt $tests:tt) => {
        under_every_engine!(
            [ll_code: "ll" "code", ll_tables: "ll" "tables", lr_code: "lr" "code", lr_tables: "lr" "tables", glr: "glr" "code"]
            $items $tests
        );
    };
}

mod blocks;
mod names;
mod own_tokens;
mod paths;
mod recovering;
mod spanned;
mod state;
