//! Classes such as `[a-z0-9_]`, which authors borrow from regular expressions.

use super::draft::{Item, Symbol};

/// What a class may hold beside its ranges.
const PUNCTUATION: &[u8] = b"_-+.$@#%&!?~:/=*";
/// The classes without a range that are too common to mean anything else.
const SIGNS: [&str; 2] = ["[+-]", "[-+]"];

/// The `[0-9]`, `[a-zA-Z_.]` or `[+-]` that `text` starts with, as a group of ranges, and its length.
pub fn class_at(text: &str, start: usize) -> Option<(Vec<Item>, usize)> {
    let item = |symbol, at: usize| Item { symbol, range: start + at..start + at + 1 };
    let letter = |byte: u8, at| item(Symbol::Quoted(char::from(byte).into()), at);
    let mut items = vec![item(Symbol::Open('('), 0)];
    let mut rest = text.strip_prefix('[')?.as_bytes();
    let mut is_class = SIGNS.iter().any(|signs| text.starts_with(signs));
    loop {
        let at = text.len() - rest.len();
        match *rest {
            [b']', ..] if is_class => {
                items.pop();
                items.push(item(Symbol::Close, at));
                return Some((items, at + 1));
            }
            [low, b'-', high, ..] if low < high && is_alike(low, high) => {
                let ellipsis = item(Symbol::Ellipsis, at + 1);
                items.extend([letter(low, at), ellipsis, letter(high, at + 2)]);
                rest = &rest[3..];
                is_class = true;
            }
            [member, ..] if PUNCTUATION.contains(&member) => {
                items.push(letter(member, at));
                rest = &rest[1..];
            }
            _ => return None,
        }
        items.push(item(Symbol::Bar, at));
    }
}

pub(super) fn is_alike(low: u8, high: u8) -> bool {
    let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
    kinds.iter().any(|is| is(&low) && is(&high))
}
