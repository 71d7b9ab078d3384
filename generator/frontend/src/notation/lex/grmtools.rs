//! Reads the files of grmtools' lrlex: on each line a pattern of the `regex` crate, and the name of its
//! token in quotes or a `;`.

use super::conditions::{Change, Conditions};
use crate::diagnostic::Diagnostic;
use crate::expr::Name;
use crate::notation::common::cursor::{Cursor, Read};
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, ScannerRule, Scanning, Yield};
use regex_syntax::hir::HirKind;

/// The flags of a `%grmtools` section that the `regex` crate has a letter for, with their defaults.
const REGEX_FLAGS: [(&str, char, bool); 5] = [
    ("case_insensitive", 'i', false),
    ("dot_matches_new_line", 's', true),
    ("multi_line", 'm', true),
    ("swap_greed", 'U', false),
    ("ignore_whitespace", 'x', false),
];
/// A lazy repetition of nothing. It makes naur match a pattern as the `regex` crate does, which takes
/// the first alternative that fits and not the longest.
const LEFTMOST_FIRST: &str = r"[^\s\S]??";

/// Whether each rule ends in a name in quotes or a `;`, and not in C.
pub(super) fn is_dialect(text: &str) -> bool {
    let lines = text.lines().map(str::trim_end).skip_while(|line| !line.starts_with("%%")).skip(1);
    let rules =
        lines.take_while(|line| *line != "%%").filter(|it| !it.is_empty() && !it.starts_with("//"));
    let targets = rules.map(|line| line.rsplit_once([' ', '\t']).map(|(_, it)| split_target(it).1));
    let names = targets.clone().filter(|target| target.and_then(unquoted).is_some()).count();
    let others = targets.filter(|target| *target != Some(";")).count() - names;
    names > others || text.trim_start().starts_with("%grmtools")
}

/// The `+STATE` and the `"NAME"` of `<+STATE>"NAME"`.
fn split_target(target: &str) -> (Option<&str>, &str) {
    let split = target.strip_prefix('<').and_then(|rest| rest.split_once('>'));
    split.map_or((None, target), |(change, name)| (Some(change), name))
}

fn unquoted(name: &str) -> Option<&str> {
    ['"', '\''].into_iter().find_map(|quote| name.strip_prefix(quote)?.strip_suffix(quote))
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    conditions: Conditions,
    /// The letters of the `regex` crate's flags that are set.
    flags: String,
    has_posix_escapes: bool,
    has_comments: bool,
}

pub(super) fn read(cursor: Cursor<'_>, warnings: &mut Vec<Diagnostic>) -> Read<Scanning> {
    let flags = REGEX_FLAGS.iter().filter(|flag| flag.2).map(|flag| flag.1).collect();
    let mut reader = Reader {
        cursor,
        conditions: Conditions::new(),
        flags,
        has_posix_escapes: false,
        has_comments: false,
    };
    reader.declarations(warnings)?;
    let mut scanning = Scanning::default();
    while reader.pass_layout() && !reader.cursor.sees("%%") {
        scanning.rules.push(reader.rule()?);
    }
    Ok(scanning)
}

impl Reader<'_> {
    /// Tells whether anything is left.
    fn pass_layout(&mut self) -> bool {
        loop {
            self.cursor.eat_while(char::is_whitespace);
            if !self.has_comments || !self.cursor.sees("//") {
                return self.cursor.peek().is_some();
            }
            self.cursor.eat_line();
        }
    }

    fn declarations(&mut self, warnings: &mut Vec<Diagnostic>) -> Read<()> {
        while self.pass_layout() && !self.cursor.eat("%%") {
            let line = self.cursor;
            let directive = if self.cursor.eat("%") {
                self.cursor.eat_while(char::is_alphanumeric)
            } else {
                ""
            };
            if directive == "grmtools" {
                let span = self.cursor.since(line.at);
                let section = self.cursor.enclosed(line.at, "}", "section")?;
                for flag in section.split([',', '{']).map(str::trim).filter(|it| !it.is_empty()) {
                    warnings.extend(self.flag(flag, span));
                }
            } else if !self.conditions.declare(directive, &mut self.cursor)? {
                return line.expected("`%s`, `%x`, `%grmtools` or `%%`");
            }
        }
        Ok(())
    }

    fn flag(&mut self, flag: &str, span: Span) -> Option<Diagnostic> {
        let name = flag.trim_start_matches('!').trim_start();
        let is_set = !flag.starts_with('!');
        if let Some(&(_, letter, _)) = REGEX_FLAGS.iter().find(|known| known.0 == name) {
            self.flags.retain(|other| other != letter);
            self.flags.extend(is_set.then_some(letter));
        } else if name == "posix_escapes" {
            self.has_posix_escapes = is_set;
        } else if name.starts_with("allow_wholeline_comment") {
            self.has_comments = is_set;
        } else if !name.contains(':') && name != "octal" && flag != "unicode" {
            return Some(Diagnostic::warning(span, format!("passed over the flag `{flag}`")));
        }
        None
    }

    fn rule(&mut self) -> Read<ScannerRule> {
        let listed = self.conditions.list(&mut self.cursor)?;
        let start = self.cursor.at;
        let line = self.cursor.eat_line().trim_end();
        let file = self.cursor.here().file;
        let whole = Span::new(file, start..start + line.len());
        let malformed =
            || Diagnostic::error(whole, "expected a pattern, and then a name in quotes or `;`");
        let (before, target) = line.rsplit_once([' ', '\t']).ok_or_else(malformed)?;
        let place = Span { start: whole.end - target.len(), ..whole };
        let (change, name) = split_target(target);
        let yields = match unquoted(name) {
            None if name != ";" => return Err(malformed().into()),
            None | Some("") => Yield::Nothing,
            Some(name) => Yield::Quoted(Name::new(name, place)),
        };
        let mut changes = Vec::new();
        if let Some(change) = change {
            let condition = self.conditions.named(change.trim_start_matches(['+', '-']), place)?;
            changes.push(match change.chars().next() {
                Some('+') => Change::Push(condition),
                Some('-') => Change::Pop,
                _ => Change::Begin(condition),
            });
        }
        let trimmed = before.trim_end();
        let escapes_space = (trimmed.len() - trimmed.trim_end_matches('\\').len()) % 2 == 1;
        let regex = before.get(..trimmed.len() + usize::from(escapes_space)).unwrap_or(trimmed);
        let span = Span::new(file, start..start + regex.len());
        let active = if listed.is_empty() { self.conditions.inclusive() } else { listed };
        let (text, tests) = self.pattern(regex, span);
        Ok(ScannerRule {
            text,
            tests,
            yields,
            context: self.conditions.context(&active, &changes, span),
        })
    }

    /// The pattern, and the test that a `$` at its end stands for.
    fn pattern(&self, written: &str, span: Span) -> (Expr, Vec<Expr>) {
        let (mut regex, has_branches) = self.translated(written);
        let mut tests = Vec::new();
        if regex.ends_with('$') && !regex.ends_with(r"\$") && !has_branches {
            regex.pop();
            let mut ends = vec![Expr::new(ExprKind::End, span)];
            ends.extend(self.flags.contains('m').then(|| Expr::literal("\n", span)));
            tests.push(Expr::lookahead(false, Expr::choice(ends, span)));
        }
        let parsed = regex_syntax::parse(&regex).ok().filter(|_| !self.flags.contains('x'));
        if let Some(HirKind::Literal(bytes)) = parsed.as_ref().map(|hir| hir.kind()) {
            let text = String::from_utf8_lossy(&bytes.0).into_owned();
            let any_case = self.flags.contains('i') && text.contains(char::is_alphabetic);
            return (Expr::new(ExprKind::Literal { text, any_case }, span), tests);
        }
        let preference =
            if regex.contains(['|', '?']) && tests.is_empty() { LEFTMOST_FIRST } else { "" };
        let pattern = format!("(?{}:{regex}){preference}", self.flags);
        (Expr::new(ExprKind::Pattern(pattern), span), tests)
    }

    /// The pattern with only the escapes that the `regex` crate has, and with the rest of a line
    /// spelled without `$`. Also whether it has a `|` outside all brackets.
    fn translated(&self, written: &str) -> (String, bool) {
        let mut cursor = Cursor::new(written.strip_prefix('^').unwrap_or(written), Span::TOP.file);
        let mut regex = String::new();
        let (mut classes, mut groups, mut has_branches) = (0usize, 0usize, false);
        while let Some(next) = cursor.peek() {
            if let Some(rest) = self.rest_of_line(&mut cursor, classes > 0) {
                regex += rest;
                continue;
            }
            cursor.at += next.len_utf8();
            match next {
                '\\' => regex += &self.escape(&mut cursor),
                '[' => classes += 1,
                ']' => classes = classes.saturating_sub(1),
                '(' if classes == 0 => groups += 1,
                ')' if classes == 0 => groups = groups.saturating_sub(1),
                '|' => has_branches |= classes + groups == 0,
                _ => {}
            }
            regex.extend((next != '\\').then_some(next));
        }
        (regex, has_branches)
    }

    /// Passes a spelling of the rest of the line that ends a branch, and gives one without `$`.
    fn rest_of_line(&self, cursor: &mut Cursor<'_>, in_class: bool) -> Option<&'static str> {
        let mut ahead = *cursor;
        let stops_at_break = ahead.eat_any(&[".*?$", r"[^\n]*$", r"[^\n]*?$"])
            || !self.flags.contains('s') && ahead.eat(".*$");
        let is_last = ahead.peek().is_none_or(|next| next == ')' || next == '|');
        (stops_at_break && is_last && !in_class && self.flags.contains('m')).then(|| {
            *cursor = ahead;
            r"[^\n]*"
        })
    }

    /// As in lex, a backslash may stand before any character.
    fn escape(&self, cursor: &mut Cursor<'_>) -> String {
        let Some(next) = cursor.peek() else { return "\\".to_owned() };
        let is_known =
            "afnrtvxuUpPdDsSwWABz".contains(next) || next == 'b' && !self.has_posix_escapes;
        if is_known {
            return "\\".to_owned();
        }
        match super::pattern::escape(cursor) {
            Ok(character) if character.is_ascii_graphic() => {
                regex_syntax::escape(&character.to_string())
            }
            Ok(character) => format!(r"\x{{{:X}}}", u32::from(character)),
            Err(_) => "\\".to_owned(),
        }
    }
}
