//! Classes such as `[^a-z]`, and code points such as `#x41`.

use super::Reader;
use crate::diagnostic::Diagnostic;
use crate::notation::common::build::class;
use crate::notation::common::cursor::{Read, are_surrogates};
use crate::regular::char_set::CharSet;
use crate::syntax::Expr;

impl Reader<'_> {
    pub(super) fn class(&mut self, start: usize) -> Read<Expr> {
        let is_negated = self.cursor.eat("^");
        let mut ranges = Vec::new();
        let mut has_surrogates = false;
        while !self.cursor.eat("]") {
            let first = self.cursor.at;
            let low = self.member(start)?;
            let high = if !self.cursor.sees("-]") && self.cursor.eat("-") {
                self.member(start)?
            } else {
                low
            };
            if are_surrogates(low, high) {
                has_surrogates = true;
            } else {
                ranges.extend_from_slice(self.cursor.range(first, low, high)?.ranges());
            }
        }
        let set = CharSet::new(ranges);
        if is_negated {
            self.rex.complements.insert(self.cursor.since(start), set.clone());
        }
        if set.is_empty() && has_surrogates && !is_negated {
            let is_subtracted = self.cursor.text[..start].trim_end().ends_with('-');
            let span = self.cursor.since(start);
            self.surrogates = self.surrogates.or((!is_subtracted).then_some(span));
            return Ok(Expr::choice(Vec::new(), span));
        }
        let set = if is_negated { CharSet::all().difference(&set) } else { set };
        if set.is_empty() {
            return Err(Diagnostic::error(
                self.cursor.since(start),
                "this class has no characters",
            )
            .help("write `#x5D` for a `]`")
            .into());
        }
        Ok(class(set, self.cursor.since(start)))
    }

    pub(super) fn member(&mut self, start: usize) -> Read<u32> {
        if self.sees_code_point() {
            self.cursor.eat("#x");
            return self.cursor.code_point(16);
        }
        self.refuse_bad_code_point(false)?;
        let next = self.cursor.peek().filter(|&next| next != '\n');
        let next = next.ok_or_else(|| {
            Diagnostic::error(self.cursor.since(start), "this class is never closed")
        })?;
        self.cursor.at += next.len_utf8();
        Ok(next.into())
    }

    pub(super) fn sees_code_point(&self) -> bool {
        self.cursor
            .rest()
            .strip_prefix("#x")
            .is_some_and(|rest| rest.starts_with(|digit: char| digit.is_ascii_hexdigit()))
    }

    /// Refuses `#u0041`, `#X41` and `#xG1`. Outside a class, where `#` is no character, also `#41`.
    pub(super) fn refuse_bad_code_point(&self, is_outside_class: bool) -> Read<()> {
        let mut ahead = self.cursor;
        if !ahead.eat("#") || self.sees_code_point() {
            return Ok(());
        }
        let word = ahead.eat_while(|next| next.is_ascii_alphanumeric() || next == '+');
        let digits = word.strip_prefix("0x").unwrap_or(word);
        let digits = digits.trim_start_matches(['u', 'U', 'x', 'X', '+']);
        let is_hex = digits.len() > 1 && digits.chars().all(|digit| digit.is_ascii_hexdigit());
        let has_digit = digits.contains(|digit: char| digit.is_ascii_digit());
        let has_prefix = digits.len() < word.len();
        // `#x` and `#xZZ` begin no word of a comment.
        let is_no_word =
            has_prefix && word.starts_with('x') && !digits.contains(char::is_lowercase);
        let is_mistyped = if is_outside_class {
            has_digit && (has_prefix || is_hex) || is_no_word
        } else {
            has_digit && has_prefix && is_hex
        };
        if is_mistyped {
            let error = Diagnostic::error(
                ahead.since(self.cursor.at),
                format!("`#{word}` is no code point"),
            );
            return Err(error.help("write `#x` and then hexadecimal digits, as in `#x41`").into());
        }
        Ok(())
    }
}
