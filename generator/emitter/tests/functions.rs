//! The emitter's warnings about a module's functions.

use naur_compiler::Compiled;
use naur_compiler::options::Options;
use naur_compiler::source::{Disk, Source, Sources};
use naur_emitter::{Host, UserModule};

use std::path::Path;

struct Plain<'a>(&'a Sources);

impl Host for Plain<'_> {
    fn sources(&self) -> &Sources {
        self.0
    }
}

/// The warnings for a grammar and the functions with these signatures.
fn warnings(text: &str, signatures: &[&str]) -> Vec<String> {
    let source = Source::new("g.naur", text);
    let options = Options::default();
    let mut sources = Sources::default();
    let grammar = naur_frontend::resolve::read(
        source,
        Path::new(""),
        &Disk,
        &options,
        &mut sources,
        &mut Vec::new(),
    )
    .unwrap()
    .grammar;
    let compiled = Compiled::new(&grammar, &options, true).unwrap();
    let signatures = signatures.iter().map(|text| syn::parse_str(text).unwrap()).collect();
    let module = UserModule::new(signatures, &[]);
    let generated =
        naur_emitter::emit_module(&compiled, &grammar, &options, &module, &Plain(&sources))
            .unwrap();
    generated.warnings.iter().map(|warning| warning.with_snippets(&sources)).collect()
}

#[test]
fn an_operator_without_a_function_gets_a_warning() {
    let text = r#"%left "-"; e ::= "-" e | "(" e ")" | "[" e "]" => negate | "1" => one;"#;
    let shown = warnings(text, &["fn one() -> i8", "fn negat(a: i8) -> i8"]);
    let [operator, misspelt] = &shown[..] else { panic!("{shown:?}") };
    assert!(operator.contains("write `fn e_minus`"), "{operator}");
    assert!(misspelt.contains("rename that to `negate`"), "{misspelt}");
}
