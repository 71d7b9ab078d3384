//! From text to a grammar: finds the notation, and calls its reader.

use super::{
    abnf, antlr, automaton, bnf, detect, diagram, ebnf, foreign, lex, markdown, naur, regex,
    textbook, typesetting, w3c, yacc,
};
use crate::automaton::WrittenAutomaton;
use crate::diagnostic::{Diagnostic, Errors};
use crate::options::{Brackets, Notation};
use crate::source::{FileId, Source, Span};
use crate::syntax::Grammar;
use std::path::Path;

/// What a text turned out to hold.
pub struct Document {
    pub grammar: Grammar,
    pub notation: Notation,
    /// The automaton that the rules were made from, if the text is one.
    pub automaton: Option<WrittenAutomaton>,
}

/// What the options settle of the reading, which is otherwise guessed.
#[derive(Clone, Copy)]
pub struct Choices {
    pub notation: Option<Notation>,
    pub brackets: Option<Brackets>,
}

/// Reads a file that a text names, given the paths at which it may be, beside that text.
pub type Neighbours<'a> =
    &'a mut dyn FnMut(&[String], Span) -> Result<(FileId, String), Diagnostic>;

/// Reads a text that needs no other file but those of its `%import`s.
pub fn read(
    source: &Source,
    file: FileId,
    notation: Option<Notation>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Document, Errors> {
    let mut none = |paths: &[String], span| {
        Err(Diagnostic::error(span, format!("cannot read `{}` here", paths[0])))
    };
    read_among(source, file, Choices { notation, brackets: None }, &mut none, warnings)
}

/// Reads `source` in the given notation, or else in the one it seems to be in.
pub fn read_among(
    source: &Source,
    file: FileId,
    Choices { notation, brackets }: Choices,
    neighbours: Neighbours<'_>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Document, Errors> {
    let extension =
        Path::new(&source.name).extension().and_then(|text| text.to_str()).unwrap_or_default();
    if source.text.trim_start().starts_with("<?xml") && source.text.contains("<structure") {
        let error =
            Diagnostic::error(Span::new(file, 0..0), "only the `naur` command reads JFLAP's files");
        return Err(error
            .help("`naur convert` writes it in a notation that a build can read")
            .into());
    }
    if notation.is_none()
        && let Some(refusal) = foreign::by_extension(extension, &source.text, Span::new(file, 0..0))
    {
        return Err(refusal.into());
    }
    let is_markdown = ["md", "markdown"].contains(&extension)
        || markdown::has_fences(&source.text) && Notation::of_extension(extension).is_none();
    let is_grammar = |block: &str| {
        detect::detect(block, None, file, &mut Vec::new())
            .is_ok_and(|found| !matches!(found, Notation::Regex | Notation::Lex))
    };
    let blocks = if is_markdown {
        Some(markdown::grammar_blocks(&source.text, file, is_grammar)?)
    } else {
        None
    };
    let (text, label) =
        blocks.as_ref().map_or((&source.text, extension), |(text, label)| (text, label));
    let unwrapped = typesetting::without_wrappers(text);
    let formulas = unwrapped.as_ref().unwrap_or(text);
    let is_detected = notation.is_none();
    let notation = match notation {
        Some(given) => given,
        None => detect::detect(formulas, Notation::of_extension(label), file, warnings)?,
    };
    if notation == Notation::Regex && unwrapped.is_some() {
        warnings.extend(typesetting::doubt_wrapper(text, file));
    }
    read_as(notation, brackets, text, formulas, file, neighbours, warnings).map_err(|errors| {
        // Other tools use `.y` and `.ebnf` too. Their name says more than a syntax error.
        let may_be_foreign =
            is_detected && !matches!(notation, Notation::Naur | Notation::Antlr | Notation::Lex);
        let refusal = foreign::by_marks(text, Span::new(file, 0..0)).filter(|_| may_be_foreign);
        refusal.map_or(errors, Errors::from)
    })
}

/// `formulas` is the text without what LaTeX or Markdown puts around its lines.
fn read_as(
    notation: Notation,
    brackets: Option<Brackets>,
    text: &str,
    formulas: &str,
    file: FileId,
    neighbours: Neighbours<'_>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Document, Errors> {
    let grammar = match notation {
        Notation::Naur => naur::read(text, file)?,
        Notation::Bnf => bnf::read(formulas, file, brackets, warnings)?,
        Notation::Textbook => textbook::read(formulas, file, brackets, warnings)?,
        Notation::Ebnf => ebnf::read(text, file, warnings)?,
        Notation::W3c => w3c::read(text, file, warnings)?,
        Notation::Abnf => abnf::read(text, file, warnings)?,
        Notation::Diagram => diagram::read(text, file, warnings)?,
        Notation::Yacc => yacc::read(text, file, warnings)?,
        Notation::Antlr => antlr::read(text, file, neighbours, warnings)?,
        Notation::Lex => lex::read(text, file, warnings)?,
        Notation::Regex => regex::read(formulas, file, warnings)?,
        Notation::Fa | Notation::Pda => {
            let (grammar, automaton) = automaton::read(formulas, file, notation, warnings)?;
            return Ok(Document { grammar, notation, automaton: Some(automaton) });
        }
        _ => unreachable!("`{notation}` has no reader"),
    };
    Ok(Document { grammar, notation, automaton: None })
}
