//! What an editor offers at the cursor, in a script that is still being typed.

use crate::ast::Statement;
use crate::interpreter::BUILT_INS;
use crate::parser;

/// The keywords and the declared names that fit at an offset, and begin with the word before it.
pub fn complete(text: &str, cursor: usize) -> Vec<&str> {
    let Some(before) = text.get(..cursor) else { return Vec::new() };
    let word_start = before.trim_end_matches(|it: char| it.is_alphanumeric() || it == '_').len();
    let program = parser::eval_recovering(text).value.unwrap_or_default();
    let mut offers = Vec::new();
    for kind in parser::expected_at(text, word_start) {
        if kind == parser::token::NAME {
            offers.extend(BUILT_INS);
            add_declared(&program, word_start, &mut offers);
        } else if let Some(literal) =
            parser::token_name(kind).and_then(|name| name.strip_prefix('"'))
        {
            offers.push(literal.trim_end_matches('"'));
        }
    }
    let is_word =
        |offer: &str| offer.starts_with(|first: char| first.is_alphabetic() || first == '_');
    offers.retain(|offer| is_word(offer) && offer.starts_with(&before[word_start..]));
    offers.sort_unstable();
    offers.dedup();
    offers
}

/// Adds the names that are declared before an offset, and not in a function that ends before it.
fn add_declared<'i>(block: &[Statement<'i>], offset: usize, names: &mut Vec<&'i str>) {
    for statement in block {
        match statement {
            Statement::Let(name, _, span) if span.end <= offset => names.push(name.0),
            Statement::Function(name, parameters, body, span) if name.1.end < offset => {
                names.push(name.0);
                // A function whose `}` was made up ends with its last token, and has the cursor in it.
                if offset <= span.end {
                    names.extend(parameters.iter().map(|parameter| parameter.0));
                    add_declared(body, offset, names);
                }
            }
            Statement::If(_, then, otherwise, _) => {
                add_declared(then, offset, names);
                add_declared(otherwise.as_deref().unwrap_or_default(), offset, names);
            }
            Statement::While(_, body, _) => add_declared(body, offset, names),
            _ => {}
        }
    }
}
