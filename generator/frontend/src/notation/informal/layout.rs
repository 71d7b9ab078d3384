//! Finds the rules on a page, among titles, prose, comments and declarations.

use super::draft::{Draft, Reading};
use super::head::{Head, arrow_at, find_arrow, name_in_angles, without_bullet};
use crate::notation::naur::begins_declaration;
use std::ops::Range;

/// A derivation begins with one of the first rules, so no more are searched.
const MAX_RECALLED: usize = 100;

#[derive(Default)]
pub(crate) struct Layout<'a> {
    pub(crate) drafts: Vec<Draft>,
    /// Lines such as `G = (V, T, P, S)` and `Start symbol: E`.
    pub(crate) declarations: Vec<&'a str>,
    /// The rules stand in braces, as the members of a set.
    pub(crate) in_set: bool,
}

pub(crate) fn is_comment(line: &str) -> bool {
    ["//", "#", ";", "%", "--", "```", "~~~"].iter().any(|marker| line.starts_with(marker))
        && arrow_at(line).is_none()
}

/// Tells `%left "+";` from a comment of TeX such as `%left side`.
fn is_native_declaration(line: &str) -> bool {
    begins_declaration(line) && line.ends_with([';', '"', '\''])
}

pub(crate) fn lay_out<'a>(reading: &mut Reading<'a>) -> Layout<'a> {
    let page = reading.page;
    let text = page.text.as_str();
    let mut layout = Layout::default();
    let mut skipped: Vec<Range<usize>> = Vec::new();
    // The indentation of the rule that the next line may continue.
    let mut open_rule = None;
    // The indentation of the last rule, if it has a number.
    let mut numbered_rule = None;
    let mut resume_at = 0;
    let mut first_arrow = None;
    let last_comment_ends = ["*/", "*)"].map(|closer| text.rfind(closer));

    for whole_line in text.lines() {
        let mut line = whole_line.trim();
        let range = page.range_of(line);
        if range.end <= resume_at && !line.is_empty() {
            continue;
        }
        if range.start < resume_at {
            line = text[resume_at.min(range.end)..range.end].trim_start();
        }
        let start = page.range_of(line).start;
        let comments = [("/*", "*/"), ("(*", "*)")].into_iter().zip(last_comment_ends);
        for ((opener, closer), last_end) in comments {
            if line.starts_with(opener) && last_end.is_some_and(|end| end >= start + 2) {
                resume_at = text[start + 2..].find(closer).map_or(start, |at| start + at + 4);
                line = text[resume_at.min(range.end)..range.end].trim_start();
            }
        }
        let indentation = indentation(whole_line);
        let last_line = layout.drafts.last().and_then(|draft| draft.lines.last());
        let unfinished = last_line.is_some_and(|last| {
            let last = text[last.clone()].trim_end();
            open_rule.is_some() && (last.is_empty() || last.ends_with('|'))
        });
        // In `0 | 1` the digit is a terminal, unless it stands below the number of the rule.
        let starts_with_digit = line.split_whitespace().next().is_some_and(is_number);
        let is_terminal = starts_with_digit && numbered_rule.is_none_or(|head| indentation > head);
        let unnumbered = if is_terminal { line } else { without_number(line) };

        if line.is_empty() {
            open_rule = None;
        } else if is_comment(line) && !(unfinished && line.contains('|')) {
            // A comment does not end a rule.
            if is_native_declaration(line) {
                let help =
                    "a declaration belongs in a `.naur` file that has an `%import` of this one";
                reading.warn(&range, "skipped this line as a comment".to_owned(), help);
            }
        } else if layout.is_derivation(line, first_arrow) {
            open_rule = None;
            let help = "in a rule, use the arrow of the other rules";
            reading.guess(
                &range,
                "skipped this line, which looks like a derivation".to_owned(),
                help,
            );
        } else if let Some(head) = Head::of(line).filter(|_| !line.starts_with('|')) {
            first_arrow.get_or_insert(head.arrow);
            layout.doubt_second_arrow(&head, reading);
            if let Some(left) = later_left_side(&head) {
                refuse_left_side(&page.range_of(left), true, reading);
            }
            layout.add_rules(head, reading);
            numbered_rule = (without_number(line) != line).then_some(indentation);
            open_rule = Some(indentation);
        } else if let Some(head) = head_before_break(line, &text[page.range_of(line).start..]) {
            let rest = head.body.lines().next().unwrap_or(head.body);
            resume_at = page.range_of(rest).end;
            layout.add_rules(Head { body: rest, ..head }, reading);
            numbered_rule = None;
            open_rule = Some(indentation);
        } else if let (Some(arrow), Some(last)) = (arrow_at(line), layout.drafts.last()) {
            let name = last.name.clone();
            let head = last.head.clone();
            let lines = vec![page.range_of(&line[arrow.len()..])];
            layout.drafts.push(Draft { name, head, lines, items: Vec::new(), ..*last });
        } else if layout.in_set && line.starts_with('}') {
            layout.declarations.push(line);
            open_rule = None;
        } else if let Some(last) = layout.drafts.last_mut().filter(|_| {
            let starts_item = name_in_angles(line).is_some() || line.starts_with(['"', '\'', '“']);
            let begins_rule = first_arrow.is_some_and(|arrow| has_symbols_before(line, arrow));
            let follows =
                open_rule.is_some_and(|head| indentation > head || starts_item && !begins_rule);
            unnumbered.starts_with('|') || unfinished || follows && !is_sentence(line)
        }) {
            last.lines.push(page.range_of(if unnumbered.starts_with('|') {
                unnumbered
            } else {
                line
            }));
        } else if is_declaration(line) {
            layout.in_set |= line.ends_with('{');
            layout.declarations.push(line);
            open_rule = None;
        } else {
            open_rule = None;
            match (broken_rule(line), skipped.last_mut()) {
                (Some(is_symbols), _) => refuse_left_side(&range, is_symbols, reading),
                (None, Some(last)) if text[last.end..range.start].trim().is_empty() => {
                    last.end = range.end;
                }
                (None, _) => skipped.push(range),
            }
        }
    }
    for range in &skipped {
        let help = "start a comment with `//`; indent a line that continues a rule";
        reading.warn(range, "skipped this text, which is not a rule".to_owned(), help);
    }
    layout.close_set(text);
    layout
}

impl<'a> Layout<'a> {
    /// Whether a line has the arrow of a derivation, which the rules before it do not use.
    fn is_derivation(&self, line: &str, first_arrow: Option<&str>) -> bool {
        let is_double = |arrow: &str| matches!(arrow, "⇒" | "=>" | "==>");
        let is_known =
            |name: &str| self.drafts.iter().take(MAX_RECALLED).any(|draft| draft.name == name);
        first_arrow.is_some_and(|arrow| !is_double(arrow))
            && match Head::of(line) {
                Some(head) => is_double(head.arrow) && is_known(&head.name),
                None => arrow_at(line).is_some_and(is_double),
            }
    }

    /// `S → aSb → ab` after the rule for `S` may be a derivation too.
    fn doubt_second_arrow(&self, head: &Head<'_>, reading: &mut Reading) {
        if !head.body.contains(['|', '"', '\''])
            && matches!(head.arrow, "->" | "→" | "⟶")
            && let Some(at) = head.body.find(head.arrow)
            && next_rule(head).is_none()
            && self.drafts.first().is_some_and(|first| first.name == head.name)
        {
            let range = reading.page.range_of(&head.body[at..at + head.arrow.len()]);
            let help = "put it in quotes to confirm that, or `//` before a derivation";
            reading.guess(&range, "read this arrow as a terminal".to_owned(), help);
        }
    }

    /// Adds the rule with this head, and any that follow it on its line.
    fn add_rules(&mut self, mut head: Head<'a>, reading: &Reading) {
        if !head.preamble.is_empty() {
            self.in_set |= head.preamble.ends_with('{');
            self.declarations.push(head.preamble);
        }
        loop {
            let next = next_rule(&head);
            let body = next.as_ref().map_or(head.body, |next| next.0);
            self.drafts.push(Draft {
                name: head.name,
                in_angles: head.in_angles,
                head: reading.page.range_of(head.written),
                lines: vec![reading.page.range_of(without_equation_number(body))],
                items: Vec::new(),
            });
            let Some((_, next)) = next else { return };
            head = next;
        }
    }

    /// Takes the closing brace of `P = { … }` off the last rule, if it stands on that line.
    fn close_set(&mut self, text: &'a str) {
        let closed = self.declarations.iter().any(|line| line.starts_with('}'));
        let last = self.drafts.last_mut().and_then(|draft| draft.lines.last_mut());
        if let Some(last) = last.filter(|_| self.in_set && !closed)
            && let Some(at) = text[last.clone()].rfind('}')
        {
            self.declarations.push(&text[last.start + at..last.end]);
            last.end = last.start + at;
        }
    }
}

/// Where another rule starts in a body: what comes before it, and its head.
fn next_rule<'a>(head: &Head<'a>) -> Option<(&'a str, Head<'a>)> {
    let body = head.body;
    let mut in_quotes = false;
    let mut previous = ' ';
    for (at, next) in body.char_indices() {
        let starts_word = matches!(std::mem::replace(&mut previous, next), ' ' | '\t' | ',' | ';');
        in_quotes ^= next == '"';
        if !starts_word || in_quotes || next.is_whitespace() {
            continue;
        }
        if body[at..].starts_with("//") {
            return None;
        }
        // Numbered rules may stand in two columns.
        let is_numbered = (next.is_ascii_digit() || next == '(')
            && (body[..at].ends_with("  ") || body[..at].ends_with('\t'));
        let unnumbered = without_bullet(&body[at..]);
        let has_label = is_numbered && body[at..body.len() - unnumbered.len()].contains([')', '.']);
        let found = Head::at(if has_label { unnumbered } else { &body[at..] });
        let Some(found) = found.filter(|found| found.arrow == head.arrow) else {
            continue;
        };
        let before = body[..at].trim_end();
        let gap = &body[before.len()..at];
        let set_apart = gap.len() > 1 || gap == "\t" || found.arrow == "::=";
        match before.strip_suffix([',', ';']) {
            // In `<let> ::= <a> ; <b> := <c>` the second `:=` is no arrow, and so with `=` twice.
            _ if matches!(found.arrow, "=" | ":" | ":=") => return None,
            Some(before) => return Some((before, found)),
            None if set_apart && !before.is_empty() && !before.ends_with('|') => {
                return Some((before, found));
            }
            None => {}
        }
    }
    None
}

/// A name alone on its line, with the arrow on the next.
fn head_before_break<'a>(line: &str, rest: &'a str) -> Option<Head<'a>> {
    Head::at(rest).filter(|head| head.written == line && matches!(head.arrow, "::=" | "->" | "→"))
}

fn indentation(line: &str) -> usize {
    let whitespace = line.chars().take_while(|next| next.is_whitespace());
    whitespace.map(|space| if space == '\t' { 8 } else { 1 }).sum()
}

fn is_number(word: &str) -> bool {
    word.bytes().all(|next| next.is_ascii_digit())
}

fn without_number(line: &str) -> &str {
    if line.starts_with(['-', '*', '+']) { line } else { without_bullet(line) }
}

/// The body without a `(3)` set apart at the right margin.
fn without_equation_number(body: &str) -> &str {
    let split = body.trim_end().strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    match split {
        Some((before, number))
            if number.parse::<u32>().is_ok()
                && (before.ends_with("  ") || before.ends_with('\t'))
                && !before.trim().is_empty()
                && !before.trim_end().ends_with('|') =>
        {
            before
        }
        _ => body,
    }
}

/// Plain words, with a capital first and a full stop last.
fn is_sentence(line: &str) -> bool {
    line.strip_suffix('.').is_some_and(|words| {
        words.starts_with(char::is_uppercase)
            && words.ends_with(char::is_lowercase)
            && words.split(' ').count() > 3
            && words.chars().all(|next| next.is_alphanumeric() || " ,-".contains(next))
    })
}

fn is_declaration(line: &str) -> bool {
    let Some((name, value)) = line.split_once(['=', ':']) else { return line == "{" };
    let names_start = name.to_lowercase().starts_with("start");
    names_start || value.trim_start().starts_with(['{', '(', '⟨', '<']) && !line.contains("::=")
}

pub(crate) fn is_prose_word(word: &str) -> bool {
    word.chars().count() > 2
        && word.chars().filter(|next| next.is_lowercase()).count() > 1
        && !word.starts_with(['<', '⟨'])
}

/// The left side of several symbols that a body has after a comma, as in `S → aSB, aB → ab`.
fn later_left_side<'a>(head: &Head<'a>) -> Option<&'a str> {
    const MAX_LENGTH: usize = 12;
    let pieces = head.body.rsplit(head.arrow).skip(1);
    let lefts = pieces.filter_map(|piece| piece.rsplit_once([',', ';']));
    let is_meant = |&(body, left): &(&str, &str)| {
        let symbols = left.trim();
        !body.ends_with(' ')
            && symbols.len() <= MAX_LENGTH
            && symbols.contains(char::is_uppercase)
            && symbols.chars().all(|next| next.is_alphanumeric() || " #$".contains(next))
            && (symbols.contains([' ', '#', '$']) || symbols.starts_with(char::is_numeric))
            && !symbols.split_whitespace().any(is_prose_word)
    };
    let is_plain = !head.body.contains(['"', '(', '/']) && matches!(head.arrow, "->" | "→" | "⟶");
    lefts.filter(|_| is_plain).find(is_meant).map(|(_, left)| left.trim())
}

fn refuse_left_side(range: &Range<usize>, is_symbols: bool, reading: &mut Reading) {
    let message = "the left side of this rule is not one name".to_owned();
    let help = "a context-free rule has a single name, such as `S` or `<sum>`, before its arrow";
    if is_symbols {
        reading.refuse_left_side(range, message, help);
    } else {
        reading.error(range, message, help);
    }
}

/// Whether a line is like `<A> <B> -> …`, with this arrow.
fn has_symbols_before(line: &str, arrow: &str) -> bool {
    let is_plain = |next: char| next.is_alphanumeric() || " \t_<>⟨⟩".contains(next);
    find_arrow(line).is_some_and(|(at, own)| own == arrow && line[..at].chars().all(is_plain))
}

/// For a line that is not a rule and must not pass for prose: whether its left side is several symbols.
fn broken_rule(line: &str) -> Option<bool> {
    let line = without_bullet(line);
    let (at, arrow) = find_arrow(line)?;
    let left = line[..at].trim();
    let is_symbols = !left.split_whitespace().any(is_prose_word);
    let is_sentence = left.split_whitespace().count() > 2 && !left.starts_with(['<', '⟨']);
    (is_symbols || arrow == "::=" && !is_sentence).then_some(is_symbols && !left.is_empty())
}
