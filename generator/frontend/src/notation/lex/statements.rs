//! Takes the tokens of C apart into statements, and those into their parts.

use super::code::{Token, closer};

pub(super) const COMPOUNDS: &[&str] = &["if", "for", "while", "switch", "do", "try", "catch"];

/// Takes the `do` and the `while (0)` off the bodies of macros.
pub(super) fn without_single_loops(tokens: Vec<Token<'_>>) -> Vec<Token<'_>> {
    let mut plain = Vec::new();
    let mut starts = Vec::new();
    let mut depth = 0;
    let mut at = 0;
    while let Some(&token) = tokens.get(at) {
        at += 1;
        depth += token.nesting();
        plain.push(token);
        if token.text == "do" {
            starts.push((plain.len() - 1, depth));
        } else if token.text == "}"
            && let Some((start, _)) = starts.pop_if(|&mut (_, outer)| outer == depth)
            && tokens[at..].iter().take(4).map(|it| it.text).eq(["while", "(", "0", ")"])
        {
            plain.remove(start);
            at += 4;
        }
    }
    plain
}

/// The statements in the order in which they run. Plain blocks are opened, and none is empty.
pub(super) fn statements<'t, 'a>(mut rest: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
    let mut statements = Vec::new();
    while let Some(first) = rest.first() {
        if ["{", "}", ";"].contains(&first.text) {
            rest = &rest[1..];
            continue;
        }
        let mut depth = 0;
        let is_end = |&at: &usize| {
            depth += rest[at].nesting();
            let closes =
                rest[at].text == ";" || rest[at].text == "}" && COMPOUNDS.contains(&first.text);
            depth < 0 || depth == 0 && closes && rest.get(at + 1).is_none_or(|it| it.text != "else")
        };
        let end = (0..rest.len()).find(is_end).unwrap_or(rest.len()).max(1);
        statements.push(&rest[..end]);
        rest = &rest[end..];
    }
    statements
}

/// An expression without the parentheses around it and the casts before it.
pub(super) fn unwrapped<'t, 'a>(mut tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    while let Some(end) = closer(tokens).filter(|_| tokens[0].text == "(") {
        let (inside, after) = (&tokens[1..end], &tokens[end + 1..]);
        let is_cast = inside.iter().all(|token| token.is_word() || token.text == "::")
            && after.first().is_some_and(|it| !["?", "+", "-", ","].contains(&it.text));
        tokens = match after {
            [] => inside,
            _ if is_cast => after,
            _ => break,
        };
    }
    tokens
}

/// The words before a statement's arguments or its first `<<`, such as `std::cerr` or
/// `driver.error`, and the last name among them.
pub(super) fn callee_of<'t, 'a>(statement: &'t [Token<'a>]) -> (&'t [Token<'a>], Token<'a>) {
    let callee = statement.split(|it| it.text == "(" || it.text == "<<").next().unwrap_or_default();
    (callee, callee.iter().rfind(|token| token.is_word()).copied().unwrap_or(statement[0]))
}
