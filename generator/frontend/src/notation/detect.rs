//! Telling the notation from the text, with the file's extension as a hint.
//!
//! Some notations have a mark that no other has, such as yacc's `%%` or the tracks of a diagram.
//! The rest are told apart by how their rules begin: `name =`, `<name> ::=`, `name ::=` or `S ->`.
//! Where several notations begin alike, [`super::evidence`] looks into the bodies.

use super::informal::{Head, colons, is_comment};
use super::outline::without_comment_text;
use super::{antlr, automaton, diagram, evidence, foreign, lex, regex, textbook, w3c, yacc};
use crate::diagnostic::Diagnostic;
use crate::options::Notation;
use crate::source::{FileId, Span};
use std::collections::HashSet;

const DECLARATIONS: [&str; 16] = [
    "%token ",
    "%skip ",
    "%start ",
    "%left ",
    "%right ",
    "%nonassoc ",
    "%import ",
    "%contextual",
    "%keywords ",
    "%leaf ",
    "%extern ",
    "%type ",
    "%state ",
    "%recover ",
    "%use ",
    "%ordered",
];

pub(super) fn detect(
    text: &str,
    hint: Option<Notation>,
    file: FileId,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Notation, Diagnostic> {
    let top = Span::new(file, 0..0);
    if hint == Some(Notation::Antlr) || antlr::has_header(text, file) {
        return Ok(Notation::Antlr);
    }
    if hint == Some(Notation::Lex)
        || hint.is_none() && evidence::is_yacc(text) && lex::has_marks(text)
    {
        return Ok(Notation::Lex);
    }
    let outline = without_comment_text(text);
    if w3c::has_rex_section(&outline) {
        return Ok(Notation::W3c);
    }
    // A file that names a notation of ours is taken for another tool's by its looks only if its
    // rules have colons, as many tools' do.
    let is_loose = matches!(hint, Some(Notation::Bnf | Notation::Ebnf | Notation::W3c));
    if (hint.is_none() || is_loose && colons::are_rules(text))
        && !evidence::is_yacc(&outline)
        && let Some(refusal) = foreign::by_marks(text, top)
    {
        return Err(refusal);
    }
    if let Some(notation) = by_unique_mark(text, &outline, hint) {
        return Ok(notation);
    }
    let page = textbook::clean(&outline, file);
    let survey = Survey::new(&outline, &page.text, hint);
    if survey.rules_begin_with_equals() {
        return Ok(survey.abnf_or_ebnf(top, warnings));
    }
    survey.by_arrow().or_else(|| survey.without_heads(text, file)).or(hint).ok_or_else(|| {
        Diagnostic::error(top, "found no rule in any known notation")
            .help("a rule looks like `S -> aSb | ε`, `<s> ::= a <s> b` or `s ::= \"a\" s?;`")
    })
}

fn by_unique_mark(text: &str, outline: &str, hint: Option<Notation>) -> Option<Notation> {
    if evidence::is_yacc(outline) {
        return Some(Notation::Yacc);
    }
    if matches!(hint, Some(Notation::Yacc | Notation::Regex)) {
        return hint;
    }
    if let Some(kind) = automaton::detect(text) {
        return Some(kind);
    }
    if matches!(hint, Some(Notation::Fa | Notation::Pda | Notation::Diagram)) {
        return hint;
    }
    diagram::is_diagram(outline).then_some(Notation::Diagram)
}

/// The lines of a text whose comments are emptied, and the heads of rules among them.
struct Survey<'a> {
    text: &'a str,
    hint: Option<Notation>,
    lines: Vec<&'a str>,
    heads: Vec<Head<'a>>,
    has_quotes: bool,
    /// It has a `::=`.
    has_definitions: bool,
}

impl<'a> Survey<'a> {
    /// `cleaned` is the text with its typography evened out.
    fn new(text: &'a str, cleaned: &'a str, hint: Option<Notation>) -> Self {
        let lines: Vec<_> = cleaned.lines().map(str::trim).collect();
        let heads = lines.iter().filter(|line| !is_comment(line)).filter_map(|line| Head::of(line));
        Self {
            text,
            hint,
            heads: heads.collect(),
            lines,
            has_quotes: text.contains(['"', '“']),
            has_definitions: text.contains("::="),
        }
    }

    fn rules_begin_with_equals(&self) -> bool {
        let with_equals = self.lines.iter().filter(|line| evidence::has_equals_head(line)).count();
        // `V = {S, A}` and its like may stand beside a course's rules.
        let is_no_course = self.heads.is_empty()
            || self.has_quotes
            || self.text.contains('%')
            || matches!(self.hint, Some(Notation::Abnf | Notation::Ebnf));
        with_equals > self.heads.len() && is_no_course && self.declarations().next().is_none()
    }

    fn abnf_or_ebnf(&self, top: Span, warnings: &mut Vec<Diagnostic>) -> Notation {
        match (self.hint, evidence::abnf_or_ebnf(self.text)) {
            (Some(Notation::Abnf), _) => Notation::Abnf,
            (_, Some(notation)) => notation,
            (Some(_), None) => Notation::Ebnf,
            (None, None) => {
                if self.has_quotes {
                    let message = "read this as ABNF, where text in quotes matches in any case";
                    let help =
                        "set the notation to `abnf` or `ebnf`, or give the file that extension";
                    warnings.push(Diagnostic::warning(top, message).help(help));
                }
                Notation::Abnf
            }
        }
    }

    /// For rules whose name is followed by `::=` or an arrow.
    fn by_arrow(&self) -> Option<Notation> {
        let in_angles = self.heads.iter().filter(|head| head.in_angles).count();
        if self.hint == Some(Notation::Abnf) && self.heads.iter().all(|head| head.arrow == "=") {
            return self.hint;
        }
        if in_angles > 0 && in_angles * 2 >= self.heads.len() {
            return Some(Notation::Bnf);
        }
        if self.has_definitions && self.hint == Some(Notation::Naur)
            || self.declarations().any(|line| self.has_definitions || line.ends_with(';'))
        {
            return Some(Notation::Naur);
        }
        if self.hint == Some(Notation::W3c) {
            return self.hint;
        }
        if self.has_definitions
            && let Some(notation) = self.with_definitions()
        {
            return Some(notation);
        }
        if self.is_mime() {
            return Some(Notation::Abnf);
        }
        let defined = self.heads.iter().filter(|head| head.arrow == "::=").count();
        if defined * 2 < self.heads.len() {
            return Some(Notation::Textbook);
        }
        self.has_definitions.then_some(Notation::Bnf)
    }

    /// For a text with `::=` and no names in angle brackets.
    fn with_definitions(&self) -> Option<Notation> {
        let names: HashSet<_> = self.heads.iter().map(|head| head.name.as_str()).collect();
        let marked = evidence::w3c_or_bnf(self.text, |name| names.contains(name));
        let has_semicolons = self.has_semicolons();
        if marked == Some(Notation::W3c) && (self.hint.is_some() || !has_semicolons) {
            return marked;
        }
        if self.hint == Some(Notation::Ebnf) {
            let ends_rules = self.lines.iter().any(|line| line.ends_with([';', '.']));
            return Some(match marked {
                Some(_) if ends_rules => Notation::Ebnf,
                marked => marked.unwrap_or(Notation::W3c),
            });
        }
        // A head such as `cB` that no body has as a word is a left side of several symbols.
        let words: HashSet<_> = self
            .heads
            .iter()
            .flat_map(|head| head.body.split(|it: char| !it.is_alphanumeric()))
            .collect();
        let is_symbols = |name: &str| {
            name.len() <= 3
                && name.chars().skip(1).any(char::is_uppercase)
                && (!words.contains(name) || name.starts_with(char::is_lowercase))
        };
        let only_capitals = names.iter().all(|name| textbook::is_capital(name))
            || names.contains("S")
                && names.iter().all(|name| textbook::is_capital(name) || is_symbols(name));
        if !names.is_empty() && only_capitals && !self.has_quotes {
            let is_native = has_semicolons && self.text.matches('\'').count() > 1;
            return Some(if is_native { Notation::Naur } else { Notation::Textbook });
        }
        (has_semicolons && self.hint != Some(Notation::Bnf)).then_some(Notation::Naur)
    }

    /// The RFCs on MIME write ABNF with `:=`.
    fn is_mime(&self) -> bool {
        let looks_like_abnf =
            || evidence::abnf_or_ebnf(self.text) == Some(Notation::Abnf) && self.text.contains('*');
        self.has_quotes
            && !self.heads.is_empty()
            && self.heads.iter().all(|head| head.arrow == ":=")
            && (self.hint == Some(Notation::Abnf) || looks_like_abnf())
    }

    /// yacc's rules without their `%%`, other rules with a colon, or a lone regular expression.
    fn without_heads(&self, text: &str, file: FileId) -> Option<Notation> {
        let has_yacc_rules =
            || yacc::read(text, file, &mut Vec::new()).is_ok_and(|read| !read.rules.is_empty());
        if self.hint.is_none() && self.has_semicolons() && has_yacc_rules() {
            Some(Notation::Yacc)
        } else if self.hint != Some(Notation::Naur) && colons::are_rules(text) {
            Some(Notation::Bnf)
        } else if self.hint.is_some() {
            None
        } else {
            regex::is_regex(text).then_some(Notation::Regex)
        }
    }

    fn declarations(&self) -> impl Iterator<Item = &&'a str> {
        self.lines.iter().filter(|line| DECLARATIONS.iter().any(|word| line.starts_with(word)))
    }

    /// Whether any line ends in `;`, perhaps before a comment.
    fn has_semicolons(&self) -> bool {
        self.lines.iter().any(|line| {
            let before_comment = line.rsplit_once("//").map_or(*line, |(code, _)| code.trim_end());
            line.ends_with(';') || before_comment.ends_with(';')
        })
    }
}
