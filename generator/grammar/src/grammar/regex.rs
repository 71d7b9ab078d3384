//! Parses a pattern in the syntax of the `regex` crate.

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::translate::Translator;
use regex_syntax::hir::{Hir, Look};
use std::fmt::Display;

const MAX_NESTING: u32 = 100;

pub(super) fn parse(regex: &str, span: Span) -> Result<Hir, Box<Diagnostic>> {
    let invalid = |cause: &dyn Display, place: &ast::Span| {
        let column = regex[..place.start.offset].chars().count() + 1;
        let note = match &regex[place.start.offset..place.end.offset] {
            "" => format!("at character {column} of the pattern"),
            part => format!("at `{part}`, character {column} of the pattern"),
        };
        Box::new(Diagnostic::error(span, format!("invalid pattern: {cause}")).note(note))
    };
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING).build();
    let mut ast = parser.parse(regex).map_err(|error| match error.kind() {
        ast::ErrorKind::UnsupportedLookAround => {
            look_around(&regex[error.span().start.offset..error.span().end.offset], span)
        }
        kind => invalid(kind, error.span()),
    })?;
    keep_alternatives_apart(&mut ast);
    Translator::new().translate(regex, &ast).map_err(|error| invalid(error.kind(), error.span()))
}

/// The error for a group that opens with `(?=`, `(?!`, `(?<=` or `(?<!`.
fn look_around(opening: &str, span: Span) -> Box<Diagnostic> {
    let help = match opening {
        "(?=" => r#"end the token with `&x` instead, as in `r"[a-z]+" &"("`"#,
        "(?!" => r#"end the token with `!x` instead, as in `r"[0-9]+" !"."`"#,
        _ => {
            "let the rules say what comes before the token: `%contextual` tries it only where \
             they allow it, and `adjacent<x>` only where nothing is skipped"
        }
    };
    let message = format!("a pattern cannot use look-around (`{opening}`)");
    Box::new(Diagnostic::error(span, message).help(help))
}

/// The error for an anchor or a word boundary.
pub(super) fn anchor(look: Look, span: Span) -> Box<Diagnostic> {
    let help = match look {
        Look::Start | Look::StartLF | Look::StartCRLF => {
            r#"remove it, or write `\^` for the character; for the start of a line, put `"\n" adjacent<x>` in a rule"#
        }
        Look::End => {
            r#"write `$` after the pattern, as in `r"[a-z]+" $`, or `\$` for the character"#
        }
        Look::EndLF | Look::EndCRLF => {
            r#"for the end of a line, write `&("\n" | $)` after the pattern"#
        }
        Look::WordAsciiNegate | Look::WordUnicodeNegate => {
            r#"where a word must go on, write `&r"\w"` after the pattern"#
        }
        _ => r#"remove it from the start; where a word must end, write `!r"\w"` after the pattern"#,
    };
    let message = "a pattern cannot use anchors or word boundaries (`^`, `$`, `\\b`)";
    let note = "a token starts where the last one ended, and is as long as it can be";
    Box::new(Diagnostic::error(span, message).note(note).help(help))
}

/// Translation factors a common prefix out of alternatives, which would put them all under the lazy
/// repetition of one. So each outermost alternative gets an empty group of its own at its start.
fn keep_alternatives_apart(ast: &mut Ast) {
    match ast {
        Ast::Group(group) => keep_alternatives_apart(&mut group.ast),
        Ast::Concat(concat) => {
            let mut parts = concat.asts.iter_mut().filter(|part| !matches!(part, Ast::Flags(_)));
            if let (Some(only), None) = (parts.next(), parts.next()) {
                keep_alternatives_apart(only);
            }
        }
        Ast::Alternation(alternation) => {
            for (index, branch) in (1..).zip(&mut alternation.asts) {
                keep_alternatives_apart(branch);
                if let Ast::Concat(concat) = branch {
                    let span = concat.span;
                    let kind = ast::GroupKind::CaptureIndex(index);
                    let empty = ast::Group { span, kind, ast: Box::new(Ast::empty(span)) };
                    concat.asts.insert(0, Ast::group(empty));
                }
            }
        }
        _ => {}
    }
}
