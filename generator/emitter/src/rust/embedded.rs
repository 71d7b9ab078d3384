//! Parses the Rust that stands in a grammar.

use crate::host::Host;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::semantics::Code;
use proc_macro2::TokenStream;
use syn::parse::Parse;

pub(crate) fn tokens(code: &Code, host: &dyn Host) -> Result<TokenStream, Diagnostic> {
    let unbalanced = |_| {
        Diagnostic::error(code.span, "this is not Rust: a bracket or a literal in it is broken")
    };
    host.own_tokens(code).map_or_else(|| code.text.parse().map_err(unbalanced), Ok)
}

/// `what` names the syntax, as in "a Rust type".
pub(crate) fn parse<T: Parse>(code: &Code, what: &str, host: &dyn Host) -> Result<T, Diagnostic> {
    let invalid = |cause| Diagnostic::error(code.span, format!("this is not {what}: {cause}"));
    syn::parse2(tokens(code, host)?).map_err(invalid)
}
