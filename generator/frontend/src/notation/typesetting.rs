//! The marks that prose, LaTeX and Markdown put around a rule, which are no part of the grammar.

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};
use std::ops::Range;

/// What a sentence may put after a rule.
pub const RULE_ENDS: [char; 3] = [',', ';', '.'];
pub const QUOTE_THE_MARK: &str = "if it ends a rule as a terminal, put it in quotes";

/// Whether the marks that end several rules are punctuation, and not terminals. They are if all
/// rules end alike. The last rule may differ, as the last item of a list does, and it needs no mark
/// at all after commas or when something else makes it `certain`.
pub fn is_punctuation(marks: &[Option<char>], certain: bool) -> bool {
    let [first @ Some(mark), others @ .., last] = marks else { return false };
    others.iter().all(|other| other == first) && (*mark == ',' || last.is_some() || certain)
}

pub fn read_as_punctuation(mark: char) -> String {
    format!("read the `{mark}` at the end of each rule as punctuation")
}

/// What Markdown and LaTeX put around a whole line, other than dollars.
const WRAPPERS: [(&str, &str); 4] = [("**", "**"), ("`", "`"), ("\\(", "\\)"), ("\\[", "\\]")];

/// The text with spaces for what encloses a whole line, as in `1. $S → aSb$,` or `**S → aSb**`.
/// The punctuation after such a line goes too. Every other character stays where it was.
pub fn without_wrappers(text: &str) -> Option<String> {
    let is_one_line = !text.trim().contains('\n');
    let mut result = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let code = line.trim_end().trim_end_matches(RULE_ENDS);
        // A line that only continues a rule may well be one keyword in bold.
        let is_whole = |inside: &Range<usize>| {
            let inside = &code[inside.clone()];
            is_one_line
                || inside.contains(['=', '→']) && inside.len() > 3
                || inside.contains(" -> ")
        };
        let plain = if is_formula(code) {
            without_dollars(code)
        } else if let Some(inside) = wrapped(code).filter(is_whole) {
            let before = code[..inside.start].trim_end_matches(['*', '`', '\\', '(', '[']);
            format!("{before}{}{}", " ".repeat(inside.start - before.len()), &code[inside])
        } else {
            result.push_str(line);
            continue;
        };
        result.push_str(&with_plain_set(&plain));
        result.push_str(&" ".repeat(line.trim_end().len() - plain.len()));
        result.push_str(&line[line.trim_end().len()..]);
    }
    (result != text).then_some(result)
}

fn without_dollars(formula: &str) -> String {
    let is_dollar = |at: usize, next: char| next == '$' && !formula[..at].ends_with('\\');
    formula.char_indices().map(|(at, next)| if is_dollar(at, next) { ' ' } else { next }).collect()
}

/// LaTeX writes the set in `δ(p, a) = {q, r}` with `\{` and `\}`.
fn with_plain_set(formula: &str) -> String {
    let set = formula.split_once('=').and_then(|(left, right)| {
        let inside = right.trim().strip_prefix("\\{")?.strip_suffix("\\}")?;
        Some(format!("{left}={{{inside}}}"))
    });
    match set {
        Some(set) => format!("{set}{}", " ".repeat(formula.len() - set.len())),
        None => formula.to_owned(),
    }
}

fn after_bullet(line: &str) -> &str {
    line.trim_start_matches(|next: char| next.is_ascii_digit() || " \t-*•.()".contains(next))
}

/// How many dollars of a line have no backslash before them.
pub fn bare_dollars(line: &str) -> usize {
    line.matches('$').count() - line.matches("\\$").count()
}

fn is_formula(line: &str) -> bool {
    let dollars = bare_dollars(line);
    after_bullet(line).starts_with('$')
        && line.ends_with('$')
        && dollars > 0
        && dollars.is_multiple_of(2)
}

/// Where the text lies that one of the `WRAPPERS` encloses, if that is the whole line.
fn wrapped(line: &str) -> Option<Range<usize>> {
    WRAPPERS.iter().find_map(|(opener, closer)| {
        let (before, rest) = line.split_once(opener)?;
        let inside = rest.strip_suffix(closer)?;
        let is_bullet =
            after_bullet(before).is_empty() && (before.is_empty() || before.ends_with([' ', '\t']));
        let is_one = !inside.is_empty() && !inside.contains(opener) && !inside.contains(closer);
        (is_bullet && is_one).then(|| line.len() - rest.len()..line.len() - closer.len())
    })
}

/// A regular expression may well begin and end with a dollar, a backtick or an escaped bracket.
pub(super) fn doubt_wrapper(text: &str, file: FileId) -> Option<Diagnostic> {
    let at = text.find(|next: char| !next.is_whitespace())?;
    let (message, help) = match text[at..].chars().next()? {
        '`' => (
            "read these backticks as Markdown's, around code",
            "as a letter, a backtick goes in quotes",
        ),
        '\\' => (
            "read these brackets as LaTeX's, around a formula",
            "as a letter, a bracket goes in quotes",
        ),
        _ => return text.find('$').map(|at| doubt_dollars(Span::new(file, at..at + 1))),
    };
    Some(Diagnostic::warning(Span::new(file, at..at + 1), message).help(help))
}

fn doubt_dollars(span: Span) -> Diagnostic {
    Diagnostic::warning(span, "read these dollars as LaTeX's, around a formula")
        .help("as a letter, `$` goes in quotes")
}

/// Markdown's `**bold**` and `*italics*`, which authors use to set keywords or names apart.
pub(super) struct Emphasis {
    has_bold: bool,
    has_italics: bool,
}

impl Emphasis {
    /// Stars are also operators, as in `E**E**E` and `a*b*`. They count as emphasis only in a text
    /// where a word begins in bold, or where the name of a rule is in italics.
    pub(super) fn of(text: &str) -> Self {
        let is_italic = |word: &str| {
            emphasised(word, "*").is_some_and(|inside| {
                word[inside.start..].starts_with(char::is_alphabetic)
                    && !word[inside.end + 1..].starts_with(char::is_alphanumeric)
            })
        };
        let begins_bold =
            |word: &str| emphasised(word.trim_start_matches(['(', '[', '{']), "**").is_some();
        let mut first_words = text.lines().filter_map(|line| line.split_whitespace().next());
        Self {
            has_bold: text.split_whitespace().any(begins_bold),
            has_italics: first_words.any(is_italic),
        }
    }

    /// The length of the emphasis that `text` begins with, and what it stands for. Emphasised
    /// punctuation is a terminal, and not an operator, so it gets quotes.
    pub(super) fn rewrite(&self, text: &str) -> Option<(usize, String)> {
        let markers = [("***", self.has_bold), ("**", self.has_bold), ("*", self.has_italics)];
        markers.into_iter().filter(|&(_, is_used)| is_used).find_map(|(marker, _)| {
            let range = emphasised(text, marker)?;
            let inside = &text[range.clone()];
            let is_word = inside.contains(char::is_alphanumeric);
            if marker != "**" && !inside.starts_with(char::is_alphabetic) {
                return None;
            }
            let plain = if is_word || inside.contains('"') {
                inside.to_owned()
            } else {
                format!("\"{inside}\"")
            };
            Some((range.end + marker.len(), plain))
        })
    }
}

/// Where the text between two markers lies, if `text` begins with such a pair within one word.
fn emphasised(text: &str, marker: &str) -> Option<Range<usize>> {
    /// Keeps the search linear on a long word.
    const MAX_LENGTH: usize = 100;
    let inside = text.strip_prefix(marker)?;
    let mut places =
        inside.char_indices().take(MAX_LENGTH).take_while(|(_, next)| !next.is_whitespace());
    let (length, _) = places.find(|&(at, _)| at > 0 && inside[at..].starts_with(marker))?;
    inside[..length].contains(|next| next != '*').then(|| marker.len()..marker.len() + length)
}
