//! Reads the rules of a Markov algorithm or a rewriting system.
//!
//! Every character is a letter, the bar included, and whitespace counts only in quotes.

use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::notation::automaton::fields::{code, is_empty_word, quoted};
use naur_compiler::notation::automaton::print::quote;
use naur_compiler::notation::automaton::without_label;
use naur_compiler::notation::informal::{Page, find_arrow};
use naur_compiler::notation::typesetting::{
    QUOTE_THE_MARK, RULE_ENDS, is_punctuation, read_as_punctuation,
};
use naur_compiler::source::Span;

const STOPS: [char; 4] = ['.', '·', '•', '∙'];

#[derive(Clone, Debug)]
pub(crate) struct Substitution {
    pub(super) left: String,
    pub(super) right: String,
    /// A Markov algorithm ends after this rule.
    pub(super) stops: bool,
    pub(super) span: Span,
}

/// Whether a text has an arrow such as `->.`, with its dot.
pub(super) fn has_stop(text: &str) -> bool {
    let arrows = text.lines().map(code).filter_map(|line| Some((line, find_arrow(line)?)));
    arrows.into_iter().any(|(line, (at, arrow))| line[at + arrow.len()..].starts_with(STOPS))
}

pub(super) fn read(
    page: &Page,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Substitution>, Diagnostic> {
    let span = |part: &str| page.span(&page.range_of(part));
    // `# -> ε` is a rule, but `# words` is a comment.
    let is_rule =
        |line: &str| line.starts_with("# ") && find_arrow(line).is_some_and(|it| it.0 < 6);
    let lines = page.text.lines().map(str::trim);
    let lines = lines.map(|line| if is_rule(line) { line } else { code(line) });
    let mut lines: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
    if let Some(unnumbered) = lines.iter().map(|line| without_number(line)).collect() {
        lines = unnumbered;
    }
    let mark = |line: &&str| line.chars().next_back().filter(|last| RULE_ENDS.contains(last));
    let marks: Vec<_> = lines.iter().map(mark).collect();
    if let Some(&Some(mark)) = marks.first().filter(|_| is_punctuation(&marks, false)) {
        let place = span(&lines[0][lines[0].len() - 1..]);
        warnings.push(Diagnostic::warning(place, read_as_punctuation(mark)).help(QUOTE_THE_MARK));
        lines.iter_mut().for_each(|line| *line = line.strip_suffix(RULE_ENDS).unwrap_or(line));
    }
    if lines.is_empty() {
        return Err(
            Diagnostic::error(Span::TOP, "there is no rule").help("write one as `ab -> ba`")
        );
    }
    let rule = |line: &str| {
        let (left, Some(rest)) = side(line) else {
            let error = Diagnostic::error(span(line), "this line has no arrow");
            return Err(error.help("a rule is like `ab -> ba`, and a comment begins with `//`"));
        };
        let after_stop = rest.trim_start().strip_prefix(STOPS);
        match side(after_stop.unwrap_or(rest)) {
            (right, None) => {
                Ok(Substitution { left, right, stops: after_stop.is_some(), span: span(line) })
            }
            _ => Err(Diagnostic::error(span(line), "this line has a second arrow")
                .help("give each rule a line of its own, or put the arrow in quotes")),
        }
    };
    lines.into_iter().map(rule).collect()
}

/// A bare number or a bullet could be letters, so a label needs a mark such as the dot of `1.`.
fn without_number(line: &str) -> Option<&str> {
    let rest = without_label(line)?;
    let label = &line[..line.len() - rest.len()];
    let is_number = label.contains(|next: char| next.is_ascii_digit());
    (is_number && label.contains(['.', ')', ']', ':']) && label.ends_with([' ', '\t']))
        .then_some(rest)
}

/// The word before the first arrow that is in no quotes, and what follows that arrow.
fn side(text: &str) -> (String, Option<&str>) {
    let mut word = String::new();
    let mut rest = text.trim_start();
    let after = loop {
        let Some(next) = rest.chars().next() else { break None };
        let near = (0..=rest.len().min(4)).rev().find_map(|end| rest.get(..end)).unwrap_or(rest);
        if let Some((0, arrow)) = find_arrow(near).filter(|it| !["-->", "==>"].contains(&it.1)) {
            break Some(arrow);
        }
        let (letters, after) = quoted(rest)
            .filter(|_| next != '\'')
            .unwrap_or_else(|| (next.to_string(), &rest[next.len_utf8()..]));
        word += &letters;
        rest = after.trim_start();
    };
    if is_empty_word(text[..text.len() - rest.len()].trim()) {
        word.clear();
    }
    (word, after.map(|arrow| &rest[arrow.len()..]))
}

impl Substitution {
    pub(crate) fn show(&self) -> String {
        let side = |word: &str| {
            let needs_quotes = word
                .contains(|next: char| next.is_whitespace() || "\"/".contains(next))
                || word.starts_with(STOPS)
                || word.ends_with(RULE_ENDS)
                || find_arrow(word).is_some()
                || is_empty_word(word);
            match word {
                "" => "ε".to_owned(),
                _ if needs_quotes => quote(word),
                _ => word.to_owned(),
            }
        };
        format!(
            "{} ->{} {}",
            side(&self.left),
            if self.stops { "." } else { "" },
            side(&self.right)
        )
    }
}
