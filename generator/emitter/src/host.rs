//! What the emitter asks of its caller, which knows where the grammar came from.

use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::semantics::Code;
use naur_compiler::source::{Sources, Span as GrammarSpan};
use proc_macro2::{Span, TokenStream};
use std::path::Path;

/// The attribute, or a writer of files.
pub trait Host {
    fn sources(&self) -> &Sources;

    /// The user's token for a place in the grammar, so that rustc reports errors there.
    fn locate(&self, _place: GrammarSpan) -> Span {
        Span::call_site()
    }

    /// Puts a diagnostic into the words that rustc shows.
    fn describe(&self, diagnostic: &Diagnostic) -> String {
        diagnostic.message.clone()
    }

    /// The user's own tokens for a piece of Rust, if it stands in `rules!`.
    fn own_tokens(&self, _code: &Code) -> Option<TokenStream> {
        None
    }

    /// An expression that the host will replace by an action's text, if it writes text.
    fn placeholder(&self, _code: &Code) -> Option<TokenStream> {
        None
    }
}

/// The name of the file that a place is in, and its line. The folder is left out, so that generated
/// code is the same on every machine.
pub fn file_and_line(sources: &Sources, place: GrammarSpan) -> (String, usize) {
    let source = &sources[place.file];
    let name = Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy();
    (name.escape_debug().to_string(), source.line_and_column(place.start).0)
}
