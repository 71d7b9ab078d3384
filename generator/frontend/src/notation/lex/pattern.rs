//! Reads the regular expressions of lex and flex.

use crate::diagnostic::Diagnostic;
use crate::notation::common::cursor::{Cursor, Read};
use crate::regular::Pattern;
use crate::regular::char_set::CharSet;
use crate::source::Span;
use indexmap::IndexMap;

/// The most parts that the patterns of a file may have, with their definitions written out.
const MAX_SIZE: usize = 500_000;
const MAX_OPERATORS: usize = 3;
const POSIX_CLASSES: [(&str, &[(char, char)]); 12] = [
    ("alnum", &[('0', '9'), ('A', 'Z'), ('a', 'z')]),
    ("alpha", &[('A', 'Z'), ('a', 'z')]),
    ("blank", &[('\t', '\t'), (' ', ' ')]),
    ("cntrl", &[('\0', '\x1F'), ('\x7F', '\x7F')]),
    ("digit", &[('0', '9')]),
    ("graph", &[('!', '~')]),
    ("lower", &[('a', 'z')]),
    ("print", &[(' ', '~')]),
    ("punct", &[('!', '/'), (':', '@'), ('[', '`'), ('{', '~')]),
    ("space", &[('\t', '\r'), (' ', ' ')]),
    ("upper", &[('A', 'Z')]),
    ("xdigit", &[('0', '9'), ('A', 'F'), ('a', 'f')]),
];

#[derive(Default)]
pub(super) struct Patterns<'a> {
    /// The offset of the pattern that each name stands for.
    pub(super) definitions: IndexMap<&'a str, usize>,
    pub(super) ignores_case: bool,
    /// The first escape for a byte past ASCII that is read as a character.
    pub(super) high_byte: Option<Span>,
    /// The definitions that are being read.
    open: Vec<&'a str>,
    size: usize,
}

/// The pattern of a rule.
pub(super) struct Whole {
    pub(super) is_anchored: bool,
    pub(super) pattern: Pattern,
    pub(super) trailing: Option<Pattern>,
}

/// The letters of `(?isx:…)`.
#[derive(Clone, Copy)]
struct Flags {
    ignores_case: bool,
    dot_takes_newline: bool,
    ignores_whitespace: bool,
}

impl<'a> Patterns<'a> {
    /// Reads up to the whitespace that ends it.
    pub(super) fn whole(&mut self, cursor: &mut Cursor<'a>) -> Read<Whole> {
        let flags = Flags {
            ignores_case: self.ignores_case,
            dot_takes_newline: false,
            ignores_whitespace: false,
        };
        let is_anchored = cursor.eat("^");
        let pattern = self.choice(cursor, flags)?;
        let mut trailing = Vec::new();
        if cursor.eat("/") {
            trailing.push(self.choice(cursor, flags)?);
        }
        if cursor.eat("$") {
            trailing.push(Pattern::Set(CharSet::single('\n')));
        }
        if !ends_here(cursor.rest()) {
            return cursor.expected("the end of the pattern");
        }
        let trailing = (!trailing.is_empty()).then(|| sequence(trailing));
        Ok(Whole { is_anchored, pattern, trailing })
    }

    fn choice(&mut self, cursor: &mut Cursor<'a>, flags: Flags) -> Read<Pattern> {
        let mut branches = Vec::new();
        loop {
            let mut items = Vec::new();
            while !ends_sequence(cursor, flags)? {
                items.push(self.repetition(cursor, flags)?);
            }
            if items.is_empty() {
                return cursor.expected("a pattern");
            }
            branches.push(sequence(items));
            if !cursor.eat("|") {
                return Ok(Pattern::choice(branches));
            }
        }
    }

    fn repetition(&mut self, cursor: &mut Cursor<'a>, flags: Flags) -> Read<Pattern> {
        let start = cursor.at;
        let mut item = self.item(cursor, flags)?;
        for _ in 0..=MAX_OPERATORS {
            pass_layout(cursor, flags)?;
            let Some((min, max)) = counts(cursor)? else { return Ok(item) };
            item = item.repeat(min, max);
        }
        Err(Diagnostic::error(cursor.since(start), "too many repetition operators in a row").into())
    }

    fn item(&mut self, cursor: &mut Cursor<'a>, flags: Flags) -> Read<Pattern> {
        let start = cursor.at;
        self.charge(cursor.here())?;
        if cursor.eat("(") {
            let opening = cursor.open(start)?;
            let flags = if cursor.eat("?") { changed_flags(cursor, flags)? } else { flags };
            let inside = self.choice(cursor, flags)?;
            cursor.close(&[")"], opening)?;
            Ok(inside)
        } else if cursor.eat("{") {
            self.definition(cursor, start, flags)
        } else if cursor.eat("\"") {
            self.string(cursor, start, flags)
        } else if cursor.sees("[") {
            self.class_expression(cursor, flags).map(Pattern::Set)
        } else if cursor.eat(".") {
            let excluded =
                if flags.dot_takes_newline { CharSet::default() } else { CharSet::single('\n') };
            Ok(Pattern::Set(CharSet::all().difference(&excluded)))
        } else if cursor.rest().starts_with(['*', '+', '?']) {
            cursor.expected("something to repeat")
        } else {
            self.single(cursor, flags)
        }
    }

    fn charge(&mut self, span: Span) -> Read<()> {
        self.size += 1;
        if self.size <= MAX_SIZE {
            return Ok(());
        }
        let message = format!("written out, the patterns pass the limit of {MAX_SIZE} parts");
        Err(Diagnostic::error(span, message).into())
    }

    /// `{name}`, which stands for its pattern in parentheses.
    fn definition(&mut self, cursor: &mut Cursor<'a>, start: usize, flags: Flags) -> Read<Pattern> {
        let name = cursor.eat_while(is_in_name);
        if name.is_empty() || !cursor.eat("}") {
            return cursor.expected("the name of a definition and `}`");
        }
        let error = |message| Diagnostic::error(cursor.since(start), message);
        let Some(&offset) = self.definitions.get(name) else {
            let error = error(format!("`{name}` has no definition"));
            return Err(error.did_you_mean(name, self.definitions.keys().copied()).into());
        };
        if self.open.contains(&name) {
            return Err(error(format!("the definition of `{name}` uses itself")).into());
        }
        let mut inner = *cursor;
        inner.open(start)?;
        inner.at = offset;
        let is_anchored = inner.sees("^");
        self.open.push(name);
        let pattern = self.choice(&mut inner, flags);
        self.open.pop();
        let pattern = pattern?;
        let end = inner;
        let rest = inner.eat_line().trim();
        if is_anchored || !rest.is_empty() && !rest.starts_with("/*") && !rest.starts_with("//") {
            let message = "a definition cannot have `^`, `$`, `/` or whitespace outside quotes";
            let error = Diagnostic::error(end.since(offset), message);
            return Err(error.related(cursor.since(start), "it is used here").into());
        }
        Ok(pattern)
    }

    fn string(&mut self, cursor: &mut Cursor<'a>, start: usize, flags: Flags) -> Read<Pattern> {
        let mut letters = Vec::new();
        while !cursor.eat("\"") {
            if cursor.peek().is_none_or(|next| next == '\n') {
                return Err(
                    Diagnostic::error(cursor.since(start), "this quote is never closed").into()
                );
            }
            self.charge(cursor.here())?;
            letters.push(self.single(cursor, flags)?);
        }
        Ok(sequence(letters))
    }

    fn single(&mut self, cursor: &mut Cursor<'a>, flags: Flags) -> Read<Pattern> {
        let start = cursor.at;
        let (character, is_byte) = character(cursor)?;
        if is_byte {
            self.high_byte.get_or_insert(cursor.since(start));
        }
        Ok(Pattern::Set(in_cases(CharSet::single(character), flags)))
    }

    /// Classes that `{-}` and `{+}` join.
    fn class_expression(&mut self, cursor: &mut Cursor<'a>, flags: Flags) -> Read<CharSet> {
        let mut set = self.class(cursor, flags)?;
        loop {
            if cursor.eat("{-}") {
                set = set.difference(&self.class(cursor, flags)?);
            } else if cursor.eat("{+}") {
                set = set.union(&self.class(cursor, flags)?);
            } else {
                return Ok(set);
            }
        }
    }

    fn class(&mut self, cursor: &mut Cursor<'a>, flags: Flags) -> Read<CharSet> {
        let start = cursor.at;
        if !cursor.eat("[") {
            return cursor.expected("a class");
        }
        let is_negated = cursor.eat("^");
        let mut ranges = Vec::new();
        while ranges.is_empty() || !cursor.eat("]") {
            if cursor.peek().is_none_or(|next| next == '\n') {
                return Err(
                    Diagnostic::error(cursor.since(start), "this class is never closed").into()
                );
            }
            match posix_class(cursor)? {
                Some(set) => ranges.extend_from_slice(set.ranges()),
                None => ranges.push(self.range(cursor)?),
            }
        }
        let set = in_cases(CharSet::new(ranges), flags);
        Ok(if is_negated { CharSet::all().difference(&set) } else { set })
    }

    fn range(&mut self, cursor: &mut Cursor<'a>) -> Read<(char, char)> {
        let start = cursor.at;
        let first = character(cursor)?;
        let (low, (high, is_byte)) = (
            first.0,
            if !cursor.sees("-]") && cursor.eat("-") { character(cursor)? } else { first },
        );
        if low > high {
            return Err(Diagnostic::error(cursor.since(start), "this range runs backwards").into());
        }
        // All bytes past ASCII are how a lex file says all characters past ASCII.
        if is_byte && low <= '\u{80}' && high == '\u{FF}' {
            return Ok((low, char::MAX));
        }
        if is_byte {
            self.high_byte.get_or_insert(cursor.since(start));
        }
        Ok((low, high))
    }
}

pub(super) fn is_in_name(next: char) -> bool {
    next.is_alphanumeric() || next == '_' || next == '-'
}

fn ends_here(rest: &str) -> bool {
    rest.is_empty() || rest.starts_with([' ', '\t', '\n'])
}

fn sequence(items: Vec<Pattern>) -> Pattern {
    let parts = |item| if let Pattern::Sequence(parts) = item { parts } else { vec![item] };
    let mut parts: Vec<_> = items.into_iter().flat_map(parts).collect();
    if parts.len() == 1 { parts.remove(0) } else { Pattern::Sequence(parts) }
}

fn ends_sequence(cursor: &mut Cursor<'_>, flags: Flags) -> Read<bool> {
    pass_layout(cursor, flags)?;
    let rest = cursor.rest();
    Ok(ends_here(rest)
        || rest.starts_with(['|', ')', '/'])
        || rest.strip_prefix('$').is_some_and(ends_here))
}

fn pass_layout(cursor: &mut Cursor<'_>, flags: Flags) -> Read<()> {
    loop {
        let start = cursor.at;
        if cursor.eat("(?#") {
            cursor.enclosed(start, ")", "comment")?;
        } else if flags.ignores_whitespace && cursor.eat("/*") {
            cursor.enclosed(start, "*/", "comment")?;
        } else if !flags.ignores_whitespace || cursor.eat_while(char::is_whitespace).is_empty() {
            return Ok(());
        }
    }
}

fn changed_flags(cursor: &mut Cursor<'_>, mut flags: Flags) -> Read<Flags> {
    let mut is_set = true;
    while !cursor.eat(":") {
        match cursor.peek() {
            Some('-') => is_set = false,
            Some('i') => flags.ignores_case = is_set,
            Some('s') => flags.dot_takes_newline = is_set,
            Some('x') => flags.ignores_whitespace = is_set,
            _ => return cursor.expected("`i`, `s`, `x`, `-` or `:`"),
        }
        cursor.at += 1;
    }
    Ok(flags)
}

/// Reads a repetition operator, if there is one.
fn counts(cursor: &mut Cursor<'_>) -> Read<Option<(u32, Option<u32>)>> {
    let start = cursor.at;
    for (operator, counts) in [("*", (0, None)), ("+", (1, None)), ("?", (0, Some(1)))] {
        if cursor.eat(operator) {
            return Ok(Some(counts));
        }
    }
    let mut ahead = *cursor;
    let min = if ahead.eat("{") { ahead.number(10)? } else { None };
    let Some(min) = min else { return Ok(None) };
    let max = if ahead.eat(",") { ahead.number(10)? } else { Some(min) };
    if !ahead.eat("}") {
        return ahead.expected("`}`");
    }
    *cursor = ahead;
    if max.is_some_and(|max| max < min) {
        let message = "this repetition's least count is above its greatest";
        return Err(Diagnostic::error(cursor.since(start), message).into());
    }
    Ok(Some((min, max)))
}

/// `[:alpha:]` or `[:^alpha:]`, within a class.
fn posix_class(cursor: &mut Cursor<'_>) -> Read<Option<CharSet>> {
    let mut ahead = *cursor;
    if !ahead.eat("[:") {
        return Ok(None);
    }
    let is_negated = ahead.eat("^");
    let name = ahead.eat_while(char::is_alphabetic);
    if name.is_empty() || !ahead.eat(":]") {
        return Ok(None);
    }
    let Some((_, ranges)) = POSIX_CLASSES.iter().find(|(known, _)| *known == name) else {
        let message = format!("there is no class `[:{name}:]`");
        return Err(Diagnostic::error(ahead.since(cursor.at), message).into());
    };
    *cursor = ahead;
    let set = CharSet::new(ranges.iter().copied());
    Ok(Some(if is_negated { CharSet::all().difference(&set) } else { set }))
}

/// flex knows the cases of ASCII letters only.
fn in_cases(set: CharSet, flags: Flags) -> CharSet {
    if !flags.ignores_case {
        return set;
    }
    let cases = ('a'..='z').map(CharSet::any_case).filter(|cases| cases.intersects(&set));
    cases.fold(set.clone(), |all, cases| all.union(&cases))
}

/// A character, and whether it is written as the number of a byte past ASCII.
fn character(cursor: &mut Cursor<'_>) -> Read<(char, bool)> {
    if cursor.eat("\\") {
        let is_number = cursor.peek().is_some_and(|next| next.is_ascii());
        let character = escape(cursor)?;
        return Ok((character, is_number && !character.is_ascii()));
    }
    let Some(next) = cursor.peek().filter(|&next| next != '\n') else {
        return cursor.expected("a character");
    };
    cursor.at += next.len_utf8();
    Ok((next, false))
}

/// What follows a backslash, in a pattern or in C.
pub(super) fn escape(cursor: &mut Cursor<'_>) -> Read<char> {
    let Some(next) = cursor.peek().filter(|&next| next != '\n') else {
        return cursor.expected("a character after the backslash");
    };
    let (prefix, radix, most) = if next == 'x' { (1, 16, 2) } else { (0, 8, 3) };
    let digits =
        cursor.rest()[prefix..].chars().take(most).map_while(|digit| digit.to_digit(radix));
    let (count, number) =
        digits.fold((0, 0), |(count, sum), digit| (count + 1, sum * radix + digit));
    if count > 0 {
        cursor.at += prefix + count;
        return Ok(char::from(number as u8));
    }
    cursor.at += next.len_utf8();
    Ok("abtnvfr".find(next).map_or(next, |place| char::from(7 + place as u8)))
}
