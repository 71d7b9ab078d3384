//! Reads what stands among REx's lexical rules: preferences, delimiters and equivalences.

use super::read::Reader;
use crate::notation::common::cursor::{Cursor, Read};

const OPERATORS: [&str; 4] = ["<<", ">>", r"\\", "=="];
/// Keeps the search for the end of a class linear on a long line.
const MAX_RANGE: usize = 24;

/// Whether a terminal comes next, and after it the operator of a statement.
pub(super) fn sees_one(mut ahead: Cursor<'_>) -> bool {
    if ahead.sees("[") {
        let mut inside = ahead.rest().char_indices().take(MAX_RANGE);
        let Some((length, _)) = inside.find(|&(_, next)| next == ']') else { return false };
        ahead.at += length + 1;
    } else if !matches!(ahead.quoted(), Ok(Some(_))) && ahead.eat_word(&['-', '.']).is_none() {
        return false;
    }
    if ahead.eat("^") {
        ahead.eat_word(&['-', '.']);
    }
    ahead.eat_while(char::is_whitespace);
    ahead.eat_any(&OPERATORS)
}

pub(super) fn read(reader: &mut Reader<'_>) -> Read<()> {
    reader.rex.has_own_signs = true;
    let left = reader.marked_terminal()?;
    reader.pass_comments()?;
    let Some(operator) = OPERATORS.into_iter().find(|it| reader.cursor.eat(it)) else {
        return reader.cursor.expected(r"`<<`, `>>`, `\\` or `==`");
    };
    loop {
        reader.pass_comments()?;
        let (left, right) = (left.clone(), reader.marked_terminal()?);
        match operator {
            "<<" => reader.rex.preferences.push((right, left)),
            ">>" => reader.rex.preferences.push((left, right)),
            "==" => reader.rex.equivalences.push((left, right)),
            _ => reader.rex.delimiters.push((right, left)),
        }
        if !reader.pass_comments()? || reader.ends_sequence() || operator == "==" {
            return Ok(());
        }
    }
}
