//! Cuts bodies into bars, quoted terminals, names in angle brackets, and bare text.

use super::draft::{Draft, Item, Reading, Symbol};
use super::head::name_in_angles;
use super::ranges::mark_quoted_ranges;
use super::remarks::is_remark;
use super::terminators::drop_terminators;
use super::words::{EPSILONS, word_at};
use crate::diagnostic::Remedy;
use std::collections::HashSet;
use std::ops::Range;

/// The most bytes in a quoted terminal. A comment's end is looked for no further either.
const MAX_REACH: usize = 1_000;

/// Fills in the items of each draft.
pub(crate) fn scan(drafts: &mut [Draft], in_set: bool, reading: &mut Reading) {
    let text = reading.page.text.as_str();
    let names: HashSet<_> = drafts.iter().map(|draft| draft.name.clone()).collect();
    let angled = || drafts.iter().filter(|draft| draft.in_angles);
    let mut scanner = Scanner {
        text,
        names: &names,
        has_angles: angled().next().is_some(),
        pads_names: angled().any(|draft| is_padded(&text[draft.head.clone()])),
        reads_quotes: true,
        has_quotes: text.contains(['"', '“']) || text.contains(" '"),
        has_tags: text.contains("</"),
        findings: Vec::new(),
    };
    scanner.all(drafts);

    // In `<string> ::= " <letters> "` the quotes are terminals, unless others show them to quote.
    let mut items = drafts.iter().flat_map(|draft| &draft.items);
    let quotes_terminals = items.any(|item| match &item.symbol {
        Symbol::Quoted(inside) => !scanner.holds_rule(inside),
        _ => false,
    });
    if !quotes_terminals {
        let mut items = drafts.iter().flat_map(|draft| &draft.items);
        if let Some(item) = items.find(|item| matches!(item.symbol, Symbol::Quoted(_))) {
            let message = "read these quotes as terminals around a rule".to_owned();
            reading.guess(&item.range, message, "quote every terminal to settle it");
            scanner.reads_quotes = false;
            scanner.all(drafts);
        }
    }
    for (range, finding) in scanner.findings {
        let glued = text[range.end..].starts_with(char::is_alphanumeric) && scanner.has_angles;
        match finding {
            Finding::Unclosed if quotes_terminals || glued => {
                let message = "this quote is not closed on its line".to_owned();
                reading.error(
                    &range,
                    message,
                    "as a terminal, it goes in the other kind of quotes",
                );
            }
            Finding::Comment if !quotes_terminals => {
                let message = "read this as a comment".to_owned();
                reading.guess(
                    &range,
                    message,
                    "if its first character is a terminal, put it in quotes",
                );
            }
            Finding::Remark => {
                let help = "write `//` before a remark, or put the terminals in quotes";
                reading.guess(&range, "read this as a remark".to_owned(), help);
            }
            Finding::Token if !quotes_terminals => {
                let help = "if the angle brackets are terminals, put spaces inside them";
                reading.guess(&range, "read this as one symbol".to_owned(), help);
            }
            Finding::Escape => {
                let message = "read the backslash as the start of an escape".to_owned();
                let warning = reading.warning(&range, message).help(r"write `\\` for a backslash");
                reading.report_guess(warning.remedy(Remedy::Prepend("\\")));
            }
            Finding::LongTerminal => {
                let message =
                    format!("this terminal is longer than the limit of {MAX_REACH} bytes");
                reading.error(&range, message, "cut it into several, each in its own quotes");
            }
            Finding::Unclosed | Finding::Comment | Finding::Token => {}
        }
    }
    drop_terminators(drafts, in_set, quotes_terminals, reading);
    for draft in drafts {
        mark_quoted_ranges(&mut draft.items, reading);
    }
}

enum Finding {
    Unclosed,
    LongTerminal,
    Comment,
    Remark,
    /// A name in angle brackets, among rules that have none.
    Token,
    Escape,
}

struct Scanner<'a> {
    text: &'a str,
    names: &'a HashSet<String>,
    has_angles: bool,
    /// Heads are written `< name >`.
    pads_names: bool,
    reads_quotes: bool,
    has_quotes: bool,
    /// The terminals are those of HTML or XML.
    has_tags: bool,
    findings: Vec<(Range<usize>, Finding)>,
}

impl Scanner<'_> {
    fn all(&mut self, drafts: &mut [Draft]) {
        self.findings.clear();
        for Draft { lines, items, .. } in drafts {
            items.clear();
            for (index, line) in lines.iter().enumerate() {
                // A bar that only lines up the alternatives separates nothing.
                let expects_body = index > 0 && items.last().is_none_or(Item::is_bar);
                let is_layout = expects_body && self.text[line.clone()].starts_with('|');
                self.line(line.start + usize::from(is_layout)..line.end, items);
            }
        }
    }

    fn line(&mut self, Range { start: mut at, end }: Range<usize>, items: &mut Vec<Item>) {
        let mut previous = ' ';
        while let Some(next) = self.text[at..end].chars().next() {
            let rest = &self.text[at..end];
            let mut length = next.len_utf8();
            if next.is_whitespace() {
                // It only parts items.
            } else if let Some(comment) =
                self.comment(&self.text[..at], rest, previous, items.last())
            {
                length = comment;
                self.findings.push((at..at + length, Finding::Comment));
            } else if previous == ' ' && self.sees_remark(rest, items.last()) {
                length = rest.len();
                self.findings.push((at..end, Finding::Remark));
            } else if let Some((symbol, taken)) = self.symbol(at, rest, previous) {
                length = taken;
                items.push(Item { symbol, range: at..at + length });
            } else if let Some(Item { symbol: Symbol::Bare(text), range }) =
                items.last_mut().filter(|last| last.range.end == at && last.is_plain_text())
            {
                text.push(next);
                range.end += length;
            } else {
                items.push(Item { symbol: Symbol::Bare(next.into()), range: at..at + length });
            }
            at += length;
            previous = rest[..length].chars().next_back().unwrap_or(next);
        }
    }

    fn symbol(&mut self, at: usize, rest: &str, previous: char) -> Option<(Symbol, usize)> {
        if previous == ' ' && rest.starts_with("|| ") || rest == "||" {
            return Some((Symbol::Bare("||".to_owned()), 2));
        }
        if rest.starts_with('|') {
            return Some((Symbol::Bar, 1));
        }
        if let Some((name, length)) = name_in_angles(rest).filter(|_| self.has_angles) {
            let is_word = |next: char| next.is_alphanumeric() || " -_'.".contains(next);
            let plausible = name.chars().all(is_word) && (self.pads_names || !is_padded(rest));
            if plausible || self.names.contains(&name) {
                return Some((Symbol::Rule(name), length));
            }
        }
        if previous == ' ' && rest.starts_with("<EOF>") {
            return Some((Symbol::Bare("EOF".to_owned()), "<EOF>".len()));
        }
        if let Some(name) = self.token_in_angles(rest, previous) {
            self.findings.push((at..at + name.len() + 2, Finding::Token));
            return Some((Symbol::Bare(name.to_owned()), name.len() + 2));
        }
        let quote = rest.chars().next().filter(|_| self.reads_quotes)?;
        let is_prime = previous.is_alphanumeric() || matches!(previous, '\'' | '}');
        let closers: &[char] = match quote {
            '"' => &['"'],
            '`' if is_code_span(rest) => &['`'],
            '“' | '”' | '„' => &['”', '“', '"'],
            '\'' if !is_prime => &['\''],
            '‘' | '’' if !is_prime => &['’', '‘', '\''],
            _ => return None,
        };
        let found = self.quoted(at + quote.len_utf8(), &rest[quote.len_utf8()..], closers);
        if found.is_none() {
            let inside = &rest[quote.len_utf8()..];
            let is_long = inside.find(closers).is_some_and(|length| length > MAX_REACH);
            self.findings.push((
                at..at + quote.len_utf8(),
                if is_long { Finding::LongTerminal } else { Finding::Unclosed },
            ));
        }
        found.map(|(text, length)| (Symbol::Quoted(text), quote.len_utf8() + length))
    }

    /// The `NUMBER` of `<NUMBER>`, where rules have bare names. Without quoted terminals on the page
    /// the brackets may be terminals, so there it takes capitals that name no rule.
    fn token_in_angles<'r>(&self, rest: &'r str, previous: char) -> Option<&'r str> {
        let (name, after) = within_reach(rest.strip_prefix('<')?).split_once('>')?;
        let is_word = name.starts_with(char::is_alphabetic) && word_at(name) == name.len();
        let is_shouted =
            name.len() > 1 && !name.contains(char::is_lowercase) && !self.names.contains(name);
        let stands_apart = !previous.is_alphanumeric()
            && !after.starts_with(|next: char| next.is_alphanumeric() || "_-'".contains(next));
        let is_likely = is_shouted || self.has_quotes && name.len() > 1;
        (is_word && stands_apart && is_likely && !self.has_angles && !self.has_tags).then_some(name)
    }

    fn sees_remark(&self, rest: &str, last: Option<&Item>) -> bool {
        let Some(last) = last.filter(|last| !last.is_bar() && rest.len() <= MAX_REACH) else {
            return false;
        };
        let follows_empty =
            last.bare().is_some_and(|text| text.strip_prefix(EPSILONS) == Some("") || text == "λ");
        is_remark(rest, follows_empty, &|word| self.names.contains(word))
    }

    /// The text up to the closing quote, and the length up to and with that quote.
    fn quoted(&mut self, at: usize, inside: &str, closers: &[char]) -> Option<(String, usize)> {
        // `"\"` and `"""` are how grammars without escapes write these two characters.
        if let Some(only) = inside.chars().next().filter(|c| *c == '\\' || closers.contains(c))
            && let Some(after) = inside[only.len_utf8()..].strip_prefix(closers)
            && after.chars().next().is_none_or(|next| " \t|<)]}".contains(next))
        {
            let only = if only == '\\' { only } else { straight(only) };
            return Some((only.into(), inside.len() - after.len()));
        }
        let mut text = String::new();
        let mut characters = within_reach(inside).char_indices();
        while let Some((offset, next)) = characters.next() {
            if closers.contains(&next) {
                return (offset <= MAX_REACH).then(|| (text, offset + next.len_utf8()));
            }
            let escaped = match inside.as_bytes()[offset..] {
                [b'\\', b'n', ..] => '\n',
                [b'\\', b'r', ..] => '\r',
                [b'\\', b't', ..] => '\t',
                [b'\\', itself @ (b'\\' | b'"' | b'\''), ..] => char::from(itself),
                _ => {
                    text.push(next);
                    continue;
                }
            };
            if escaped.is_control() {
                self.findings.push((at + offset..at + offset + 2, Finding::Escape));
            }
            text.push(escaped);
            characters.next();
        }
        None
    }

    /// The length of the comment that `rest` starts with. Its marker could be a terminal too, so
    /// it takes words of prose to make one.
    fn comment(
        &self,
        before: &str,
        rest: &str,
        previous: char,
        last: Option<&Item>,
    ) -> Option<usize> {
        let after_quote = last.is_some_and(|last| matches!(last.symbol, Symbol::Quoted(_)));
        let is_set_apart = before.ends_with("  ") || before.ends_with('\t');
        let is_remark = rest.starts_with("; ")
            || rest.strip_prefix('(').is_some_and(|inside| inside.starts_with(char::is_alphabetic))
                && rest.trim_end().ends_with(')')
                && within_reach(rest).contains(' ');
        let to_line_end = rest.starts_with("//")
            || is_set_apart && is_remark && !within_reach(rest).contains(['<', '⟨'])
            || rest.starts_with("# ")
            || after_quote && rest.starts_with(';');
        let marker = rest.get(..2).filter(|_| previous.is_whitespace())?;
        let length = match marker {
            "/*" => within_reach(&rest[2..]).find("*/")? + 4,
            "(*" => within_reach(&rest[2..]).find("*)")? + 4,
            _ if to_line_end && last.is_some_and(|last| !last.is_bar()) => rest.len(),
            _ => return None,
        };
        let is_prose = |word: &str| {
            word.len() > 2 && word.chars().all(char::is_alphabetic) && !self.names.contains(word)
        };
        let comment = within_reach(&rest[..length]);
        let mut words = comment.split([' ', '/', '*', ',', '.', '(', ')']);
        (words.any(is_prose) && !comment.contains(" | ")).then_some(length)
    }

    fn holds_rule(&self, quoted: &str) -> bool {
        let named = |(at, _)| name_in_angles(&quoted[at..]);
        quoted != quoted.trim() && self.names.contains(quoted.trim())
            || quoted.char_indices().filter_map(named).any(|(name, _)| self.names.contains(&name))
    }
}

/// Markdown's `` `if` ``. A lone backtick is a terminal.
fn is_code_span(text: &str) -> bool {
    let word = within_reach(text).split(char::is_whitespace).next().unwrap_or_default();
    word[1..].find('`').is_some_and(|length| length > 0)
}

fn within_reach(text: &str) -> &str {
    (0..=MAX_REACH + '”'.len_utf8())
        .rev()
        .find_map(|end| text.get(..end.min(text.len())))
        .unwrap_or(text)
}

fn straight(quote: char) -> char {
    if matches!(quote, '\'' | '‘' | '’') { '\'' } else { '"' }
}

fn is_padded(in_angles: &str) -> bool {
    in_angles.chars().nth(1).is_some_and(char::is_whitespace)
}
