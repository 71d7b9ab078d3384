//! The native notation, as in `rules! { }` and `.naur` files.

mod parse;
mod string;
mod tokens;

pub use string::unescape;

use naur_base::diagnostic::Errors;
use naur_base::grammar::Ebnf;
use naur_base::lean::Order;
use naur_base::source::FileId;

pub(super) fn read(text: &str, file: FileId) -> Result<Ebnf, Errors> {
    let (tokens, mut errors) = tokens::tokenize(text, file);
    let ebnf = parse::parse(text, &tokens, &mut errors);
    errors.order_by(|error| error.span);
    if errors.is_empty() { Ok(ebnf) } else { Err(errors) }
}
