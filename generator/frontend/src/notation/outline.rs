//! A text with what its comments say left out, so that prose cannot decide which notation it is in.

use super::evidence::class_length;

/// The markers of each comment stay, because they are evidence themselves. So do the line breaks.
pub(super) fn without_comment_text(text: &str) -> String {
    let mut outline = String::with_capacity(text.len());
    let mut rest = text;
    let last_ends = ["*/", "*)"].map(|closer| text.rfind(closer).unwrap_or(0));
    let mut begins_line = true;
    while let Some(next) = rest.chars().next() {
        let at = text.len() - rest.len();
        let stands_apart = outline.is_empty() || outline.ends_with(char::is_whitespace);
        let (kept, dropped) = if rest.starts_with("/*") && at + 2 <= last_ends[0] {
            (2, rest[2..].find("*/").unwrap_or(0))
        } else if opens_pascal_comment(rest, begins_line) && at + 2 <= last_ends[1] {
            (2, rest[2..].find("*)").unwrap_or(0))
        } else if let Some(marker) = line_comment_marker(rest, begins_line, stands_apart) {
            (marker.len(), line_of(rest).len() - marker.len())
        } else {
            (enclosed_length(rest).unwrap_or(next.len_utf8()), 0)
        };
        outline.push_str(&rest[..kept]);
        if dropped > 0 {
            outline.push(' ');
            outline.extend(rest[kept..kept + dropped].matches('\n'));
        }
        begins_line = next == '\n' || begins_line && next.is_whitespace();
        rest = &rest[kept + dropped..];
    }
    outline
}

fn line_of(text: &str) -> &str {
    &text[..text.find('\n').unwrap_or(text.len())]
}

/// In ABNF, `(*DIGIT)` is a group.
fn opens_pascal_comment(text: &str, begins_line: bool) -> bool {
    text.strip_prefix("(*").is_some_and(|after| begins_line || after.starts_with([' ', '*', '\n']))
}

fn line_comment_marker(text: &str, begins_line: bool, stands_apart: bool) -> Option<&'static str> {
    if stands_apart && text.starts_with("//") {
        return Some("//");
    }
    ["# ", ";"].into_iter().find(|marker| begins_line && text.starts_with(marker))
}

/// The length of the quoted text or the class that a text begins with. A comment cannot begin in it.
fn enclosed_length(text: &str) -> Option<usize> {
    /// Keeps the search linear on a long line.
    const MAX_QUOTED: usize = 200;
    let quote = match text.chars().next()? {
        '[' => return class_length(text, &|_| false),
        quote @ ('"' | '\'') => quote,
        _ => return None,
    };
    let mut inside =
        text.char_indices().skip(1).take(MAX_QUOTED).take_while(|&(_, next)| next != '\n');
    inside.find(|&(_, next)| next == quote).map(|(at, _)| at + 1)
}
