//! Puts the actions of a grammar into a generated file as the author wrote them.
//!
//! The formatter would drop their comments, and could not add any. So it sees a placeholder for each
//! action. Afterwards the text takes its place, and each of its lines ends in a comment that names
//! the line of the grammar. rustc shows that comment with any error in the line.

use naur_compiler::semantics::Code;
use naur_compiler::source::Sources;
use naur_emitter::{Host, file_and_line};
use naur_frontend::notation::free_line_breaks;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use std::cell::RefCell;

/// The index of an action follows it.
const PLACEHOLDER: &str = "__naur_action_";

pub(super) struct FileHost<'a> {
    sources: &'a Sources,
    actions: RefCell<Vec<Code>>,
}

impl Host for FileHost<'_> {
    fn sources(&self) -> &Sources {
        self.sources
    }

    fn placeholder(&self, code: &Code) -> Option<TokenStream> {
        let mut actions = self.actions.borrow_mut();
        let name = Ident::new(&format!("{PLACEHOLDER}{}", actions.len()), Span::call_site());
        actions.push(code.clone());
        Some(TokenTree::from(name).into())
    }
}

impl<'a> FileHost<'a> {
    pub(super) fn new(sources: &'a Sources) -> Self {
        Self { sources, actions: RefCell::default() }
    }

    /// Replaces the placeholders. Each is the last thing in its statement.
    pub(super) fn fill_in(&self, rust: &str) -> String {
        let actions = self.actions.borrow();
        let mut pieces = rust.split(PLACEHOLDER);
        let mut filled = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let action = piece.split_once(';').and_then(|(index, rest)| {
                Some((actions.get(index.trim().parse::<usize>().ok()?)?, rest))
            });
            match action {
                Some((code, rest)) => {
                    filled.extend([&self.with_lines(code), rest.strip_prefix('\n').unwrap_or(rest)])
                }
                // The grammar itself has this word.
                None => filled.extend([PLACEHOLDER, piece]),
            }
        }
        filled
    }

    /// The rest of an action's statement, with its line break.
    fn with_lines(&self, code: &Code) -> String {
        let (file, mut line) = file_and_line(self.sources, code.span);
        let text = format!("{};\n", code.text);
        let (mut marked, mut start) = (String::new(), 0);
        for end in free_line_breaks(&text) {
            let piece = text[start..end].trim_end();
            line += piece.matches('\n').count();
            marked += &format!("{piece} // {file}:{line}\n");
            (line, start) = (line + 1, end + 1);
        }
        marked
    }
}
