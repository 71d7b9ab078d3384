//! Finds where a piece of Rust ends. That takes only its brackets, literals and comments.

use super::tokens::continues_name;
use crate::notation::common::cursor::run_length;

/// The length of the block at the start of a text, unless it is never closed.
pub(super) fn block_length(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    let last = lexemes(text).find(|&(_, lexeme)| {
        match lexeme {
            "{" => depth += 1,
            "}" => depth -= 1,
            _ => {}
        }
        depth == 0
    });
    last.map(|(at, _)| at + 1)
}

/// The length of the type or the import at the start of a text. It ends before a `;` or a `,`. If
/// that is missing, it ends before the next statement.
pub(super) fn type_length(text: &str) -> usize {
    let (mut depth, mut end) = (0_usize, 0);
    // Where it would end if the last word began a rule.
    let mut before_word = 0;
    for (at, lexeme) in lexemes(text) {
        match lexeme {
            "(" | "[" | "{" | "<" => depth += 1,
            ")" | "]" | "}" | ">" => depth = depth.saturating_sub(1),
            ";" | "," if depth == 0 => break,
            "%" => break,
            "::=" => return before_word,
            _ if lexeme.starts_with(continues_name) => before_word = end,
            _ => {}
        }
        end = at + lexeme.len();
    }
    end
}

/// The length of the path at the start of a text, such as `Vec::<u8>::new` or `<T>::default`. A lone
/// name is no path.
pub(super) fn path_length(text: &str) -> Option<usize> {
    let (mut depth, mut end) = (0_usize, 0);
    let (mut is_path, mut wants_segment) = (false, true);
    for (at, lexeme) in lexemes(text) {
        match lexeme {
            "<" if wants_segment || depth > 0 => depth += 1,
            ">" if depth > 0 => (depth, wants_segment) = (depth - 1, false),
            "::=" | "%" => break,
            _ if depth > 0 => {}
            "::" => (is_path, wants_segment) = (true, true),
            _ if wants_segment && lexeme.starts_with(continues_name) => wants_segment = false,
            _ => break,
        }
        end = at + lexeme.len();
    }
    is_path.then_some(end)
}

/// The offsets of the line breaks that are outside all literals and block comments.
pub fn free_line_breaks(text: &str) -> impl Iterator<Item = usize> {
    pieces(text).filter(|&(_, piece)| piece == "\n").map(|(at, _)| at)
}

/// The pieces that are neither whitespace nor comments.
fn lexemes(text: &str) -> impl Iterator<Item = (usize, &str)> {
    pieces(text).filter(|(_, piece)| {
        !piece.starts_with(char::is_whitespace)
            && !piece.starts_with("//")
            && !piece.starts_with("/*")
    })
}

/// Cuts a text into words, literals, comments and other characters, each with its offset.
fn pieces(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let (start, rest) = (at, &text[at..]);
        let first = rest.chars().next()?;
        at += piece_length(rest, first).unwrap_or(rest.len());
        Some((start, &text[start..at]))
    })
}

/// It is `None` for a literal or a comment that never ends.
fn piece_length(text: &str, first: char) -> Option<usize> {
    if let Some(operator) = ["::=", "::", "->"].into_iter().find(|it| text.starts_with(it)) {
        return Some(operator.len());
    }
    match first {
        '/' if text.starts_with("//") => text.find('\n'),
        '/' if text.starts_with("/*") => comment_length(text),
        '"' => quoted_length(text, first),
        // Any other apostrophe begins a lifetime or a label.
        '\'' if text[1..].starts_with('\\') || text.chars().nth(2) == Some(first) => {
            quoted_length(text, first)
        }
        _ if continues_name(first) => word_length(text),
        _ => Some(first.len_utf8()),
    }
}

/// The length of a name or a number, or of a raw string.
fn word_length(text: &str) -> Option<usize> {
    let (word, rest) = text.split_at(run_length(text, &continues_name));
    let (hashes, rest) = rest.split_at(run_length(rest, &|next| next == '#'));
    if matches!(word, "r" | "br" | "cr") && rest.starts_with('"') {
        let inside = rest[1..].find(&format!("\"{hashes}"))?;
        Some(word.len() + inside + 2 * (hashes.len() + 1))
    } else if (word, hashes) == ("r", "#") {
        Some(2 + run_length(rest, &continues_name))
    } else {
        Some(word.len())
    }
}

fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut is_escaped = false;
    let inside = text[1..].find(|next| {
        let closes = next == quote && !is_escaped;
        is_escaped = next == '\\' && !is_escaped;
        closes
    });
    inside.map(|length| length + 2)
}

/// The length of a block comment, which may have others inside it.
pub(super) fn comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1_usize, 2);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_in_literals_and_comments_do_not_count() {
        let blocks = [
            "{ { } }",
            r#"{ "}\"}" }"#,
            r##"{ r#"}"}"# + br"\" }"##,
            r"{ '}' '\'' b'{' 'é' }",
            "{ 'outer: loop { x::<'i>() } }",
            "{ // }\n /* } /* } */ } */ r#fn }",
        ];
        for block in blocks {
            assert_eq!(block_length(&format!("{block} | a }}")), Some(block.len()), "{block}");
        }
        assert_eq!(block_length("{ \" }"), None);
    }

    #[test]
    fn types_and_paths_end_before_the_grammar_goes_on() {
        for written in ["[u8; 4]", "Map<&'i str, fn(u8, u8) -> u8>", "a::{b, c}"] {
            for rest in ["; x", ", B;", " // ;\n;", "\n%left", "\ns \"an s\" ::= a;"] {
                assert_eq!(type_length(&format!("{written}{rest}")), written.len(), "{rest}");
            }
        }
        for written in ["A::B", "::a::r#b", "Vec::<[u8; 2]>::new", "<T as A<B>>::c", "f::<u8>"] {
            for rest in [";", " | a", " %prec X", "\ns ::= a;"] {
                assert_eq!(path_length(&format!("{written}{rest}")), Some(written.len()));
            }
        }
        assert_eq!(path_length("label\ns ::= a;"), None);
    }
}
