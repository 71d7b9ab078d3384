//! Rust's string escapes, and JSON's `\u0001`, in which messages and diagrams show a character.

use std::ops::Range;

/// The text that the inside of a quoted string stands for, or the range of its first bad escape.
pub fn unescape(quoted: &str) -> Result<String, Range<usize>> {
    let mut text = String::new();
    let mut rest = quoted;
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        if escape.starts_with('\n') {
            rest = escape.trim_start_matches([' ', '\t', '\n', '\r']);
            continue;
        }
        let at = quoted.len() - escape.len();
        let first = escape.chars().next().map_or(0, char::len_utf8);
        let (character, length) = escaped(escape).ok_or(at - 1..at + first)?;
        text.push(character);
        rest = &escape[length..];
    }
    Ok(text + rest)
}

/// The character that the text after a backslash starts with, and how long its spelling is.
fn escaped(escape: &str) -> Option<(char, usize)> {
    let hex = |digits: &str| {
        let code = u32::from_str_radix(&digits.replace('_', ""), 16).ok();
        code.filter(|_| !digits.starts_with('+')).and_then(char::from_u32)
    };
    Some(match escape.chars().next()? {
        'n' => ('\n', 1),
        'r' => ('\r', 1),
        't' => ('\t', 1),
        '0' => ('\0', 1),
        itself @ ('\\' | '"' | '\'') => (itself, 1),
        'x' => (hex(escape.get(1..3)?).filter(char::is_ascii)?, 3),
        'u' if !escape.starts_with("u{") => {
            (hex(escape.get(1..5).filter(|digits| !digits.contains('_'))?)?, 5)
        }
        'u' => {
            let (digits, _) = escape.strip_prefix("u{")?.split_once('}')?;
            (hex(digits)?, digits.len() + 3)
        }
        _ => return None,
    })
}
