//! Reads ISO's and Wirth's EBNF.

use super::nonempty::NonEmpty;
use crate::diagnostic::{Diagnostic, Errors};
use crate::notation::common::build::{Branch, Rules, branch, class, group, repeated};
use crate::notation::common::comments::Comments;
use crate::notation::common::cursor::{Cursor, Read};
use crate::notation::common::slashes::{eat_pattern, pattern_ahead, pattern_at};
use crate::regular::char_set::CharSet;
use crate::source::{FileId, Span};
use crate::syntax::Conventions;
use crate::syntax::{Expr, ExprKind, Grammar, Reference};
use std::collections::HashMap;

const MINUS: [&str; 3] = ["-", "−", "–"];
const DEFINES: [&str; 3] = ["=", "::=", ":="];
/// An opening bracket, its closing ones, and the least and greatest count that it stands for.
const BRACKETS: [(&str, &[&str], u32, Option<u32>); 5] = [
    ("(/", &["/)", "]"], 0, Some(1)),
    ("(:", &[":)", "}"], 0, None),
    ("(", &[")"], 1, Some(1)),
    ("[", &["]", "/)"], 0, Some(1)),
    ("{", &["}", ":)"], 0, None),
];

pub fn read(text: &str, file: FileId, warnings: &mut Vec<Diagnostic>) -> Result<Grammar, Errors> {
    // ISO lets a terminal in a comment hold a `*)`, but most authors write any quotes they like there.
    let mut read = |comments| read_with(text, file, comments, warnings);
    read(CommentStyle::Free).or_else(|errors| read(CommentStyle::Standard).map_err(|_| errors))
}

#[derive(Clone, Copy, Eq, PartialEq)]
enum CommentStyle {
    Free,
    /// Quotes in a comment enclose terminals.
    Standard,
}

fn read_with(
    text: &str,
    file: FileId,
    comment_style: CommentStyle,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Grammar, Errors> {
    let reader = |joins_words, spellings, nonempty| Reader {
        comment_style,
        cursor: Cursor::new(text, file),
        rules: Rules::new(Conventions::PUBLISHED),
        comments: Comments::default(),
        joins_words,
        spellings,
        nonempty,
        has_nonempty_repetition: false,
        is_iso: false,
        escape: None,
        doubled_quote: None,
    };
    // A first reading tells which names there are, and whether they may have spaces. For `{ x }-`, a
    // third one follows, which knows which rules can be empty.
    let mut first = reader(true, HashMap::new(), None);
    first.grammar().map_err(|error| *error)?;
    let mut second = reader(first.is_iso, first.spellings, None);
    second.grammar().map_err(|error| *error)?;
    if second.has_nonempty_repetition {
        let nonempty = NonEmpty::new(&second.rules.finish());
        second = reader(first.is_iso, second.spellings, Some(nonempty));
        second.grammar().map_err(|error| *error)?;
    }
    if let Some(span) = second.escape {
        let message = "read this as a backslash and a letter, because EBNF has no escapes";
        let help = "write a special sequence such as `? U+000A ?` for a control character";
        warnings.push(Diagnostic::warning(span, message).help(help));
    }
    if let Some(span) = second.doubled_quote {
        let message = "read this quote as the start of another terminal";
        let help = "put a space between two terminals, and a quote within the other kind of quotes";
        warnings.push(Diagnostic::warning(span, message).help(help));
    }
    warnings.extend(second.comments.warning());
    let mut grammar = second.rules.finish();
    if let Some(nonempty) = second.nonempty {
        nonempty.add_variants(&mut grammar);
    }
    if !second.is_iso {
        grammar.walk_mut(&mut |expr| {
            if let ExprKind::Ref(Reference::Name { name, .. }) = &expr.kind
                && name.len() > 1
                && name.chars().all(|next| next.is_ascii_uppercase())
            {
                expr.kind = ExprKind::Ref(Reference::Capitals(name.clone()));
            }
        });
    }
    Ok(grammar)
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    rules: Rules,
    comments: Comments,
    comment_style: CommentStyle,
    /// Words in a row are one name.
    joins_words: bool,
    /// Each defined name, by its letters without spaces.
    spellings: HashMap<String, String>,
    /// Known once all rules have been read.
    nonempty: Option<NonEmpty>,
    has_nonempty_repetition: bool,
    /// It has met a comma, or a rule whose name has spaces.
    is_iso: bool,
    /// The first terminal that looks like an escape.
    escape: Option<Span>,
    /// The first quote that opens a terminal just where another is closed.
    doubled_quote: Option<Span>,
}

impl<'a> Reader<'a> {
    fn grammar(&mut self) -> Read<()> {
        while self.pass_comments()? {
            let (start, docs) = (self.cursor.at, self.comments.take());
            let words = Self::words(&mut self.cursor, true, false);
            if words.is_empty() {
                return self.cursor.expected("a rule such as `name = …;`");
            }
            let span = self.cursor.since(start);
            self.is_iso |= words.len() > 1;
            let spelling =
                self.spellings.entry(words.concat()).or_insert_with(|| words.join(" ")).clone();
            self.pass_comments()?;
            if !self.cursor.eat_any(&DEFINES) {
                return self.cursor.expected("`=`");
            }
            let branches = self.choice()?;
            if !self.cursor.eat_any(&[";", "."])
                && self.cursor.peek().is_some()
                && !self.sees_rule()
            {
                return self.cursor.expected("`;` or `.` to end the rule");
            }
            self.rules.add(&spelling, span, docs, branches);
        }
        Ok(())
    }

    /// Passes whitespace and comments. Tells whether anything is left.
    fn pass_comments(&mut self) -> Read<bool> {
        loop {
            self.comments.pass_whitespace(&mut self.cursor);
            let opening = self.cursor;
            let comment = if self.cursor.eat("(*") {
                self.nested_comment(opening.at)?
            } else if self.cursor.eat("/*") {
                self.cursor.enclosed(opening.at, "*/", "comment")?
            } else if self.cursor.eat("//") {
                self.cursor.eat_line()
            } else if opening.sees_heading() {
                self.comments.pass_heading(&mut self.cursor);
                continue;
            } else {
                return Ok(self.cursor.peek().is_some());
            };
            self.comments.add(&opening, comment);
        }
    }

    fn nested_comment(&mut self, start: usize) -> Read<&'a str> {
        let opening = self.cursor.since(start);
        let mut depth = 1usize;
        while depth > 0 {
            match self.cursor.peek() {
                _ if self.comment_style == CommentStyle::Standard
                    && self.pass_quoted_in_comment() => {}
                _ if self.cursor.eat("*)") => depth -= 1,
                _ if self.cursor.eat("(*") => depth += 1,
                Some(next) => self.cursor.at += next.len_utf8(),
                None => {
                    return Err(Diagnostic::error(opening, "this comment is never closed").into());
                }
            }
        }
        Ok(&self.cursor.text[opening.end..self.cursor.at - 2])
    }

    /// An apostrophe within a word, or one without a partner on its line, is no quote.
    fn pass_quoted_in_comment(&mut self) -> bool {
        let mut ahead = self.cursor;
        let is_quoted = ahead.rest().starts_with(['"', '\''])
            && !ahead.text[..ahead.at].ends_with(char::is_alphanumeric)
            && ahead.quoted().is_ok();
        if is_quoted {
            self.cursor = ahead;
        }
        is_quoted
    }

    /// Passes the words of a name. One in a body stops before a line that begins a rule.
    fn words(cursor: &mut Cursor<'a>, joins: bool, in_body: bool) -> Vec<&'a str> {
        let mut words: Vec<_> = cursor.eat_word(&['-']).into_iter().collect();
        while joins && !words.is_empty() {
            let mut ahead = *cursor;
            if ahead.eat_while(char::is_whitespace).contains('\n')
                && (!in_body || Self::is_rule(ahead))
            {
                break;
            }
            let word =
                ahead.eat_word(&['-']).unwrap_or_else(|| ahead.eat_while(char::is_alphanumeric));
            if word.is_empty()
                || word.starts_with(char::is_numeric) && ahead.rest().trim_start().starts_with('*')
            {
                break;
            }
            words.push(word);
            *cursor = ahead;
        }
        words
    }

    fn is_rule(mut ahead: Cursor<'a>) -> bool {
        ahead.indentation().is_some()
            && !Self::words(&mut ahead, true, false).is_empty()
            && DEFINES.iter().any(|operator| ahead.rest().trim_start().starts_with(operator))
    }

    fn sees_rule(&self) -> bool {
        Self::is_rule(self.cursor)
    }

    fn choice(&mut self) -> Read<Vec<Branch>> {
        let mut branches = Vec::new();
        loop {
            let start = self.cursor.at;
            let mut items = Vec::new();
            let mut follows_item = false;
            while self.pass_comments()?
                && (!self.ends_sequence() || self.sees_pattern(follows_item))
            {
                follows_item = !self.cursor.eat(",");
                if follows_item {
                    items.push(self.term()?);
                } else {
                    self.is_iso = true;
                }
            }
            // Go's specification gives some rules in words, as a comment.
            let note = self.cursor.text[start..self.cursor.at]
                .trim()
                .strip_prefix("/*")
                .and_then(|note| note.split("*/").next());
            if let Some(note) = note.filter(|note| items.is_empty() && !means_empty(note)) {
                items.push(self.rules.prose(note, self.cursor.since(start)));
            }
            branches.push(branch(items, self.cursor.here()));
            if self.cursor.sees("/)") || !self.cursor.eat_any(&["|", "/", "!"]) {
                return Ok(branches);
            }
        }
    }

    fn sees_pattern(&self, follows_item: bool) -> bool {
        pattern_ahead(&self.cursor, follows_item).is_some()
    }

    fn ends_sequence(&self) -> bool {
        self.cursor.rest().starts_with(['|', '/', '!', ')', ']', '}', ';', '.'])
            || self.cursor.sees(":)")
            || self.sees_rule()
    }

    fn term(&mut self) -> Read<Expr> {
        let item = self.factor()?;
        let mut span = item.span;
        let mut has_exception = false;
        let mut exceptions = Vec::new();
        while self.pass_comments()? && self.cursor.eat_any(&MINUS) {
            span = self.cursor.since(item.span.start);
            let has_operand = self.pass_comments()?
                && (!self.ends_sequence() || self.sees_pattern(true))
                && !self.cursor.rest().starts_with([',', '-']);
            has_exception |= has_operand;
            exceptions.push(if has_operand { self.factor()? } else { Expr::empty(span) });
        }
        let Some(last) = exceptions.last() else { return Ok(item) };
        let place = exceptions[0].span.to(last.span);
        let exception = Expr::choice(exceptions, place);
        // `{ x }-` is the standard's way to say "one or more".
        if let ExprKind::Repeat { item: repeated_item, min: 0, max: None } = &item.kind
            && !has_exception
        {
            self.has_nonempty_repetition = true;
            if let Some(nonempty) = &mut self.nonempty {
                return Ok(repeated(nonempty.of(repeated_item), 1, None, span));
            }
        }
        Ok(self.rules.exception(item, exception))
    }

    fn factor(&mut self) -> Read<Expr> {
        let start = self.cursor.at;
        let count = self.cursor.number(10)?;
        if count.is_some() {
            self.pass_comments()?;
            if !self.cursor.eat("*") {
                return self
                    .cursor
                    .expected("`*` after a count")
                    .map_err(|error| error.help("a terminal goes in quotes").into());
            }
            self.pass_comments()?;
        }
        let item = self.primary()?;
        self.comments.take();
        let item = if self.cursor.sees("*)") {
            item
        } else {
            self.cursor.suffixes(item, &['?', '*', '+'])?
        };
        Ok(repeated(item, count.unwrap_or(1), count.or(Some(1)), self.cursor.since(start)))
    }

    fn primary(&mut self) -> Read<Expr> {
        let start = self.cursor.at;
        // In `(/[a-z]/ | x)`, the slash belongs to a pattern.
        let opens_pattern =
            self.cursor.rest().strip_prefix('(').is_some_and(|it| pattern_at(it, true).is_some());
        let mut brackets = BRACKETS.into_iter().filter(|it| it.0 != "(/" || !opens_pattern);
        let Some((_, closers, min, max)) = brackets.find(|bracket| self.cursor.eat(bracket.0))
        else {
            return self.terminal_or_name();
        };
        let opening = self.cursor.open(start)?;
        let branches = self.choice()?;
        self.cursor.close(closers, opening)?;
        let span = self.cursor.since(start);
        Ok(repeated(group(branches, span), min, max, span))
    }

    fn terminal_or_name(&mut self) -> Read<Expr> {
        let start = self.cursor.at;
        if self.cursor.eat("?") {
            let words = self.cursor.enclosed(start, "?", "special sequence")?;
            let span = self.cursor.since(start);
            return Ok(code_points(words)
                .map_or_else(|| self.rules.prose(words, span), |set| class(set, span)));
        }
        if let Some(pattern) = eat_pattern(&mut self.cursor, false) {
            return Ok(pattern);
        }
        if let Some(word) = self.cursor.eat_angled_word() {
            return Ok(Expr::name(word, self.cursor.since(start)));
        }
        if let Some(text) = self.terminal()? {
            return self.range_from(start, text);
        }
        let words = Self::words(&mut self.cursor, self.joins_words, true);
        let letters = words.concat();
        let span = self.cursor.since(start);
        let defined =
            |letters: &str| self.spellings.get(letters).map(|spelling| Expr::name(spelling, span));
        let halves = || {
            letters
                .split_once('-')
                .and_then(|(item, exception)| defined(item).zip(defined(exception)))
        };
        match defined(&letters) {
            Some(name) => Ok(name),
            None if words.is_empty() => self.cursor.expected("an item"),
            None if letters == "ε" => Ok(Expr::sequence(Vec::new(), span)),
            // A hyphen is part of a name only if some rule has that name.
            None => Ok(halves().map_or_else(
                || Expr::name(words.join(" "), span),
                |(item, exception)| self.rules.exception(item, exception),
            )),
        }
    }

    fn terminal(&mut self) -> Read<Option<&'a str>> {
        let start = self.cursor.at;
        // Wirth doubles a quote inside quotes, and the Oberon report does not even that.
        if self.cursor.eat_any(&["\"\"\"\"", "\"\"\""]) {
            return Ok(Some("\""));
        }
        if self.cursor.eat("''''") {
            return Ok(Some("'"));
        }
        let quote = self.cursor.peek();
        let text = self.cursor.quoted()?;
        if text.is_some() && self.cursor.peek() == quote {
            self.doubled_quote.get_or_insert(self.cursor.here());
        }
        if text.is_some_and(|text| ["\\n", "\\t", "\\r"].contains(&text)) {
            self.escape.get_or_insert(self.cursor.since(start));
        }
        Ok(text)
    }

    /// A terminal, or the range `"a" … "z"` or `"a" | … | "z"` that it begins.
    fn range_from(&mut self, start: usize, first: &str) -> Read<Expr> {
        let mut ahead = self.cursor;
        let is_gap = |next: char| next.is_whitespace() || next == '|';
        ahead.eat_while(is_gap);
        if !ahead.eat_any(&["…", "...", ".."]) {
            return Ok(Expr::literal(first, self.cursor.since(start)));
        }
        ahead.eat_while(is_gap);
        self.cursor = ahead;
        let single = |text: &str| text.parse::<char>().ok().map(u32::from);
        let Some((low, high)) = single(first).zip(self.terminal()?.and_then(single)) else {
            return Err(Diagnostic::error(
                self.cursor.since(start),
                "a range needs one character in quotes at each end",
            )
            .into());
        };
        Ok(class(self.cursor.range(start, low, high)?, self.cursor.since(start)))
    }
}

/// The special sequences that have a meaning: `U+000A`, `U+0020..U+007E`, and several of these.
fn code_points(words: &str) -> Option<CharSet> {
    let point = |text: &str| {
        u32::from_str_radix(text.strip_prefix("U+")?, 16).ok().filter(|&point| point <= 0x10_FFFF)
    };
    let mut ranges = Vec::new();
    for word in words.split_whitespace() {
        let (low, high) = word.split_once("..").unwrap_or((word, word));
        ranges.extend_from_slice(CharSet::of_code_points(point(low)?..point(high)? + 1).ranges());
    }
    Some(CharSet::new(ranges)).filter(|set| !set.is_empty())
}

/// Whether a comment that stands for an alternative says that it matches nothing.
fn means_empty(comment: &str) -> bool {
    let comment = comment.trim().to_lowercase();
    comment.contains("empty")
        || ["nothing", "none", "null", "epsilon", "lambda", "ε", "λ"].contains(&&*comment)
}
