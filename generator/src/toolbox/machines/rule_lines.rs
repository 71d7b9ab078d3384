//! Takes the numbers, braces and punctuation off the rules of a Markov algorithm or a rewriting
//! system. Any of those could be letters, so each goes only where all the rules have it alike.

use super::substitutions::split_at_arrow;
use naur_compiler::diagnostic::Diagnostic;
use naur_frontend::notation::automaton::fields::{code, quoted};
use naur_frontend::notation::automaton::without_label;
use naur_frontend::notation::informal::Page;
use naur_frontend::notation::typesetting::{
    QUOTE_THE_MARK, RULE_ENDS, is_punctuation, read_as_punctuation,
};

/// The text of each rule.
pub(super) fn rule_lines<'a>(page: &'a Page, warnings: &mut Vec<Diagnostic>) -> Vec<&'a str> {
    // `# -> ε` is a rule, but `# words` is a comment.
    let is_rule = |line: &str| {
        line.starts_with("# ") && split_at_arrow(line).is_some_and(|it| it.0.len() < 5)
    };
    let lines = page.text.lines().map(str::trim);
    let is_letters = |left: &str| left.split_whitespace().all(|word| word.chars().count() < 3);
    let is_doubtful = |line: &&str| {
        line.starts_with("# ")
            && !is_rule(line)
            && split_at_arrow(line).is_some_and(|(left, ..)| is_letters(left))
    };
    if let Some(line) = lines.clone().find(is_doubtful) {
        let warning =
            Diagnostic::warning(page.span(&page.range_of(line)), "skipped this line as a comment");
        warnings.push(
            warning.help("write `//` before a comment, and no space after a `#` that is a letter"),
        );
    }
    let mut lines: Vec<_> = lines
        .map(|line| if is_rule(line) { line } else { code(line) })
        .filter(|it| !it.is_empty())
        .collect();
    if let [first, ..] = lines[..]
        && let Some((_, inside)) =
            first.split_once("= {").filter(|it| split_at_arrow(it.0).is_none())
        && lines.last().is_some_and(|last| last.trim_end_matches('.').ends_with('}'))
    {
        lines[0] = inside.trim_start();
        let last = lines.len() - 1;
        lines[last] = lines[last].trim_end_matches('.').strip_suffix('}').unwrap_or_default();
        return lines
            .into_iter()
            .flat_map(between_commas)
            .map(str::trim)
            .filter(|it| !it.is_empty())
            .collect();
    }
    let count = lines.len();
    for strip in [without_number, without_closing_number] {
        if let Some(stripped) =
            lines.iter().zip(1..).map(|(line, number)| strip(line, number, count)).collect()
        {
            lines = stripped;
        }
    }
    let mark = |line: &&str| line.chars().next_back().filter(|last| RULE_ENDS.contains(last));
    let marks: Vec<_> = lines.iter().map(mark).collect();
    // A full stop after the last rule ends a sentence, if no rule has one as a letter.
    let dots = lines
        .iter()
        .map(|line| line.matches('.').count() - line.matches(">.").count())
        .sum::<usize>();
    let ends_sentence = count > 1
        && dots == 1
        && marks[count - 1] == Some('.')
        && !lines[count - 1].ends_with(">.")
        && !lines[count - 1].ends_with("→.");
    let marked = if is_punctuation(&marks, false) {
        0
    } else if ends_sentence {
        count - 1
    } else {
        return lines;
    };
    let (line, mark) = (lines[marked], marks[marked].unwrap_or('.'));
    let place = page.span(&page.range_of(&line[line.len() - 1..]));
    warnings.push(Diagnostic::warning(place, read_as_punctuation(mark)).help(QUOTE_THE_MARK));
    lines[marked..]
        .iter_mut()
        .for_each(|line| *line = line.strip_suffix(RULE_ENDS).unwrap_or(line));
    lines
}

/// The parts of a line between the commas that are in no double quotes.
fn between_commas(line: &str) -> impl Iterator<Item = &str> {
    // A quote without a partner is a letter.
    let has_quotations = line.match_indices('"').any(|(at, _)| quoted(&line[at..]).is_some());
    let (mut is_quoted, mut is_escaped) = (false, false);
    line.split(move |next| {
        is_quoted ^= has_quotations && next == '"' && !is_escaped;
        is_escaped = is_quoted && next == '\\' && !is_escaped;
        next == ',' && !is_quoted
    })
}

/// A label has a mark such as the dot of `1.`, or is the bare number of one of several rules.
fn without_number(line: &str, number: usize, count: usize) -> Option<&str> {
    let rest = without_label(line)?;
    let label = &line[..line.len() - rest.len()];
    let is_marked =
        label.contains(|next: char| next.is_ascii_digit()) && label.contains(['.', ')', ']', ':']);
    let has_left = split_at_arrow(rest).is_some_and(|(left, ..)| !left.is_empty());
    let is_bare = count > 1 && label.trim() == number.to_string() && has_left;
    ((is_marked || is_bare) && label.ends_with([' ', '\t'])).then_some(rest)
}

/// The rule without a `(3)` at the right margin.
fn without_closing_number(line: &str, number: usize, _count: usize) -> Option<&str> {
    line.strip_suffix(&format!("({number})"))
        .filter(|rest| rest.ends_with([' ', '\t']))
        .map(str::trim_end)
}
