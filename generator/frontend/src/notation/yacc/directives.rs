//! The directives that say nothing about a language or its trees.

use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// Those of Bison, Berkeley yacc and grmtools that only shape the generated code. naur always
/// parses as `%glr-parser` asks.
const PASSED_OVER: &[&str] = &[
    "actiontype",
    "avoid-insert",
    "code",
    "debug",
    "defines",
    "destructor",
    "error-verbose",
    "expect-unused",
    "file-prefix",
    "fixed-output-files",
    "glr-parser",
    "grmtools",
    "header",
    "ident",
    "initial-action",
    "language",
    "lex-param",
    "locations",
    "name-prefix",
    "no-lines",
    "nondeterministic-parser",
    "nterm",
    "output",
    "param",
    "parse-generics",
    "parse-param",
    "printer",
    "pure-parser",
    "require",
    "skeleton",
    "token-table",
    "type",
    "union",
    "verbose",
    "yacc",
];

/// Those that a misspelling most often stands for.
const READ: &[&str] =
    &["token", "left", "right", "nonassoc", "precedence", "start", "expect", "expect-rr", "define"];

/// The warning for a directive that is not read, unless it is known to be harmless.
pub(super) fn unread(directive: &str, span: Span) -> Option<Diagnostic> {
    if PASSED_OVER.contains(&directive.replace('_', "-").as_str()) {
        return None;
    }
    let message = format!("passed over `%{directive}`, which is no declaration that naur knows");
    let warning = Diagnostic::warning(span, message);
    let known: Vec<_> = READ.iter().chain(PASSED_OVER).map(|name| format!("%{name}")).collect();
    Some(warning.did_you_mean(&format!("%{directive}"), known.iter().map(String::as_str)))
}
