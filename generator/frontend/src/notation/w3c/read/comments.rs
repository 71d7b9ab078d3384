//! What stands between the items of a rule: comments, notes, code and titles.

use super::{Reader, is_constraint};
use crate::notation::common::cursor::Read;

impl Reader<'_> {
    /// Passes whitespace, comments and constraint notes. Tells whether anything is left.
    pub(in crate::notation::w3c) fn pass_comments(&mut self) -> Read<bool> {
        loop {
            self.comments.pass_whitespace(&mut self.cursor);
            let opening = self.cursor;
            if self.cursor.eat("/*") {
                let comment = self.cursor.enclosed(opening.at, "*/", "comment")?;
                let note: String = comment.split_whitespace().collect();
                self.defines_whitespace |= note == "ws:definition";
                self.has_explicit_whitespace |= note == "ws:explicit";
                self.comments.add(&opening, comment);
            } else if self.cursor.eat("(*") {
                self.comments.add(&opening, self.cursor.enclosed(opening.at, "*)", "comment")?);
            } else if self.cursor.sees("<?") && !self.sees_section() {
                self.cursor.enclosed(opening.at, "?>", "code")?;
                self.code.get_or_insert(self.cursor.since(opening.at));
            } else if self.cursor.sees("#") && !self.sees_code_point() {
                self.hash_comment()?;
            } else if self.cursor.sees("//") {
                self.comments.add(&opening, self.cursor.eat_line());
            } else if self.cursor.rest().strip_prefix('[').is_some_and(is_constraint) {
                self.cursor.at += 1;
                self.cursor.enclosed(opening.at, "]", "note")?;
            } else if opening.sees_heading() || self.sees_title() {
                self.comments.pass_heading(&mut self.cursor);
            } else {
                return Ok(self.cursor.peek().is_some());
            }
        }
    }

    pub(super) fn sees_section(&self) -> bool {
        self.cursor.sees("<?TOKENS?>") || self.cursor.sees("<?ENCORE?>")
    }

    fn hash_comment(&mut self) -> Read<()> {
        let opening = self.cursor;
        let is_at_margin = opening.indentation() == Some("");
        if !is_at_margin {
            self.refuse_bad_code_point(true)?;
        }
        let comment = self.cursor.eat_line();
        let is_glued = comment[1..].starts_with(|next: char| !next.is_whitespace() && next != '#');
        let follows_operator =
            opening.text[..opening.at].trim_end_matches([' ', '\t']).ends_with(['|', '=', '(']);
        if opening.indentation().is_none()
            && (is_glued
                || follows_operator
                || comment.contains(" | ")
                || is_item(comment[1..].trim()))
        {
            self.doubtful_comment.get_or_insert(self.cursor.since(opening.at));
        }
        self.comments.add(&opening, comment);
        Ok(())
    }

    /// Words at the margin, where only the numbers of rules stand, after a rule that could end.
    fn sees_title(&self) -> bool {
        let mut ahead = self.cursor;
        if ahead.indentation() != Some("") || !ahead.sees_words() || ahead.is_in_brackets() {
            return false;
        }
        ahead.eat_line();
        ahead.eat_while(char::is_whitespace);
        !self.cursor.text[..self.cursor.at].trim_end().ends_with(['|', '=', '-'])
            && ahead.sees("[")
            && self.head_at(ahead).is_some()
    }
}

/// Whether all that a comment says is a quoted terminal, or the rest of a code point.
fn is_item(comment: &str) -> bool {
    let is_quoted =
        ['"', '\''].iter().any(|&quote| comment.starts_with(quote) && comment.ends_with(quote));
    let digits = comment.strip_prefix('x');
    is_quoted || digits.is_some_and(|digits| u32::from_str_radix(digits, 16).is_ok())
}
