//! Compiles the scanners and cursors of many token sets, and runs them against the tables.

use super::cursor::{Checks, fused, take_method};
use super::plan::LexerPlan;
use super::scanner::scanner;
use super::tables::tables;
use naur_compiler::lexer::samples::{Sample, samples};
use naur_runtime::TokenKind;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::path::Path;
use std::process::Command;

fn module(sample: &Sample) -> TokenStream {
    let plan = LexerPlan::fused(&sample.lexer, &[], Vec::new());
    let items = [tables(&sample.lexer), scanner(&plan, &quote!()), fused(&plan, Checks::None)];
    let kinds: Vec<_> = (0..=sample.definitions.len() as u32).collect();
    let takes = kinds.iter().map(|&kind| take_method(&plan, TokenKind(kind)));
    let names: Vec<_> = sample.definitions.iter().map(|definition| &definition.name).collect();
    let names = format!("{names:?}");
    let pieces = &sample.pieces;
    quote! {
        use ::naur::v1;
        use ::naur::v2::{self, Dfas};
        type TextScanner = CodeScanner;
        fn new_scanner(_: u32) -> TextScanner { CodeScanner::new() }
        #(#items)*

        pub fn check() {
            for text in super::texts(&[#(#pieces),*]) {
                check_text(&text);
            }
        }

        pub fn check_text(text: &str) {
            let lexemes = super::lexemes(v1::TableScanner::new(LEXER), text);
            let mut scanner = CodeScanner::new();
            let mut cursor = Cursor::new(0, text);
            let mut at = 0;
            for (index, lexeme) in lexemes.iter().enumerate() {
                assert_eq!(scanner.scan_with(0, text.as_bytes(), at), *lexeme, "{text:?} with {}", #names);
                assert_eq!((cursor.last_end, cursor.start), (at, lexeme.start));
                let valid = lexeme.kind.0 != !0;
                if valid {
                    assert_eq!(cursor.kind, lexeme.kind.0, "{text:?} with {}", #names);
                    assert_eq!(cursor.peek(1), lexemes.get(index + 1).map_or(0, |it| it.kind.0));
                }
                let take = |cursor: &mut Cursor| match cursor.kind {
                    #(#kinds => cursor.#takes(),)*
                    _ => false,
                };
                if index % 5 == 4 {
                    take(&mut cursor);
                    cursor.seek(at);
                }
                let taken = take(&mut cursor);
                assert_eq!(taken, valid, "{text:?} with {}", #names);
                at = lexeme.end;
                if !valid {
                    cursor.seek(at);
                }
            }
        }
    }
}

fn program() -> TokenStream {
    let samples = samples(60);
    let names: Vec<_> = (0..samples.len()).map(|index| format_ident!("set_{index}")).collect();
    let modules = samples.iter().map(module);
    quote! {
        #![forbid(unsafe_code)]
        #![deny(warnings)]
        #(mod #names { #modules })*

        fn texts(pieces: &[&str]) -> Vec<String> {
            let mut state = 1_u64;
            let mut below = |bound: usize| {
                state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
                (state >> 33) as usize % bound
            };
            (0..200).map(|_| (0..below(30)).map(|_| pieces[below(pieces.len())]).collect()).collect()
        }

        fn lexemes(mut scanner: impl naur::v1::Scanner, text: &str) -> Vec<naur::v1::Lexeme> {
            let mut all = vec![scanner.scan(text, 0)];
            while let Some(last) = all.last().filter(|last| last.kind.0 != 0) {
                all.push(scanner.scan(text, last.end));
            }
            all
        }

        fn main() {
            #(#names::check();)*
            // These scanners back up at every token here. Quadratic work would never finish.
            set_1::check_text(&"a".repeat(100_000));
            set_2::check_text(&("a".repeat(50_000) + &"c".repeat(500_000)));
        }
    }
}

fn run(command: &mut Command) {
    let output = command.output().unwrap();
    let errors: String = String::from_utf8_lossy(&output.stderr).chars().take(4000).collect();
    assert!(output.status.success(), "{errors}");
}

#[test]
fn code_agrees_with_tables() {
    let folder = std::env::temp_dir().join(format!("naur-lexer-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("main.rs"), program().to_string().replace(" ; ", ";\n")).unwrap();
    let rustc = || {
        let mut command = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        command.current_dir(&folder).arg("--edition=2024");
        command
    };
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../runtime/src/lib.rs");
    run(rustc().args(["--crate-type=rlib", "--crate-name=naur"]).arg(runtime));
    run(rustc().args(["main.rs", "--extern=naur=libnaur.rlib"]));
    run(&mut Command::new(folder.join("main")));
    std::fs::remove_dir_all(folder).unwrap();
}
