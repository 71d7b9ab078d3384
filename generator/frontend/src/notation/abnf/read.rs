//! Reads ABNF.

use super::core_rules;
use crate::diagnostic::{Diagnostic, Errors};
use crate::expr::ListKind;
use crate::notation::common::build::{Branch, Rules, branch, class, group, repeated};
use crate::notation::common::comments::Comments;
use crate::notation::common::cursor::{Cursor, ONLY_SURROGATES, Read, are_surrogates};
use crate::regular::char_set::CharSet;
use crate::source::{FileId, Span};
use crate::syntax::Conventions;
use crate::syntax::{Expr, ExprKind, Grammar, Reference, RuleKind};
use std::collections::{HashMap, HashSet};

const MAX_LIST_ITEM: usize = 1_000;
const CONVENTIONS: Conventions = Conventions { names_ignore_case: true, ..Conventions::PUBLISHED };

pub fn read(text: &str, file: FileId, warnings: &mut Vec<Diagnostic>) -> Result<Grammar, Errors> {
    let (mut grammar, extended) = rules(text, file, warnings).map_err(|error| *error)?;
    let (core, _) =
        rules(core_rules::CORE_RULES, file, &mut Vec::new()).expect("the core rules are ABNF");
    for rule in grammar.rules.iter_mut().filter(|rule| extended.contains(&rule.name.text)) {
        rule.is_extension = !core_rules::extend(rule, &core.rules);
    }
    name_bracketed_rules(&mut grammar, &core);
    core_rules::complete(&mut grammar, core.rules);
    Ok(grammar)
}

/// Angle brackets may stand around the name of a rule (RFC 5234, section 2.1). As the whole body of
/// that very rule, they cite another specification.
fn name_bracketed_rules(grammar: &mut Grammar, core: &Grammar) {
    let names: HashSet<_> = grammar
        .defined_names()
        .chain(core.defined_names())
        .map(|name| name.text.to_lowercase())
        .collect();
    let mut still_used = HashSet::new();
    for rule in &mut grammar.rules {
        let own = rule.name.text.clone();
        let is_one_item = rule.exprs().map(Expr::size).sum::<usize>() == 1;
        rule.walk_mut(&mut |expr| {
            let ExprKind::Ref(Reference::Prose { rule: words, .. }) = &expr.kind else { return };
            let name = &words[1..words.len() - 1];
            let cites = name.eq_ignore_ascii_case(&own) && is_one_item;
            if names.contains(&name.to_lowercase()) && !cites {
                expr.kind = ExprKind::Ref(Reference::name(name));
            } else {
                still_used.insert(words.clone());
            }
        });
    }
    grammar
        .rules
        .retain(|it| !matches!(it.kind, RuleKind::Prose) || still_used.contains(&it.name.text));
}

/// The rules, and the names of those that have only `=/` and no `=`.
fn rules(
    text: &str,
    file: FileId,
    warnings: &mut Vec<Diagnostic>,
) -> Read<(Grammar, HashSet<String>)> {
    let cursor = Cursor::new(text, file);
    let rules = Rules::new(CONVENTIONS);
    let mut reader = Reader {
        cursor,
        rules,
        comments: Comments::default(),
        spellings: HashMap::new(),
        margin: 0,
        empty_range: None,
    };
    while reader.pass_comments() {
        reader.rule()?;
    }
    warnings.extend(reader.comments.warning());
    warnings.extend(reader.empty_range);
    let extended = reader.spellings.values().filter(|(_, definition)| definition.is_none());
    Ok((reader.rules.finish(), extended.map(|&(name, _)| name.to_owned()).collect()))
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    rules: Rules,
    comments: Comments,
    /// Names are the same in any case. Each as first defined, and where its `=` is.
    spellings: HashMap<String, (&'a str, Option<Span>)>,
    /// How far the current rule is indented.
    margin: usize,
    /// A warning about the first range that has no character.
    empty_range: Option<Diagnostic>,
}

fn width(indentation: &str) -> usize {
    indentation
        .chars()
        .fold(0, |column, space| if space == '\t' { column / 8 * 8 + 8 } else { column + 1 })
}

impl<'a> Reader<'a> {
    /// Passes whitespace, comments and the lines around an RFC's page break. Tells whether anything is left.
    fn pass_comments(&mut self) -> bool {
        loop {
            self.comments.pass_whitespace(&mut self.cursor);
            let opening = self.cursor;
            if self.cursor.eat(";") {
                self.comments.add(&opening, self.cursor.eat_line());
            } else if opening.indentation().is_some() && is_page_break({ opening }.eat_line()) {
                self.cursor.eat_line();
            } else if opening.sees_heading() {
                self.comments.pass_heading(&mut self.cursor);
            } else {
                return self.cursor.peek().is_some();
            }
        }
    }

    fn eat_name(cursor: &mut Cursor<'a>) -> Option<&'a str> {
        cursor.peek().filter(|first| first.is_alphabetic())?;
        Some(cursor.eat_while(|next| next.is_alphanumeric() || matches!(next, '-' | '_')))
    }

    fn eat_head(cursor: &mut Cursor<'a>) -> Option<&'a str> {
        cursor.eat_angled_word().or_else(|| Self::eat_name(cursor))
    }

    /// A name at the end of a body may have the `=/` of its own rule on the next line.
    fn sees_rule(&self) -> bool {
        let mut ahead = self.cursor;
        if Self::eat_head(&mut ahead).is_none() {
            return false;
        }
        let ends_line = ahead.eat_while(char::is_whitespace).contains('\n');
        let is_in_body = self.cursor.indentation().is_none_or(|it| width(it) > self.margin);
        (ahead.sees("=") || ahead.sees(":=")) && !(ends_line && is_in_body && ahead.sees("=/"))
    }

    fn rule(&mut self) -> Read<()> {
        let (start, docs) = (self.cursor.at, self.comments.take());
        self.margin = self.cursor.indentation().map_or(0, width);
        if !self.sees_rule() {
            let help = "a rule continues only over lines that are indented further than its name; a comment starts with `;`";
            return self
                .cursor
                .expected("a rule such as `name = …`")
                .map_err(|error| error.help(help).into());
        }
        let written = Self::eat_head(&mut self.cursor).unwrap_or_default();
        let span = self.cursor.since(start);
        self.pass_comments();
        // The RFCs on MIME write `:=`.
        self.cursor.eat(":");
        let adds = self.cursor.eat("=/");
        let (spelling, first) =
            self.spellings.entry(written.to_lowercase()).or_insert((written, None));
        let spelling = *spelling;
        if !adds
            && self.cursor.eat("=")
            && let Some(first) = first.replace(span)
        {
            let error = Diagnostic::error(span, format!("`{written}` is defined twice"))
                .related(first, "first defined here");
            return Err(error
                .help("names are the same in any case, and `=/` adds alternatives")
                .into());
        }
        let mut branches = self.alternation()?;
        while self.cursor.indentation().is_some() && self.cursor.eat("=/") {
            branches.append(&mut self.alternation()?);
        }
        if self.cursor.peek().is_some() && self.cursor.indentation().is_none() {
            return self.cursor.expected("the end of the line");
        }
        self.rules.add(spelling, span, docs, branches);
        Ok(())
    }

    fn alternation(&mut self) -> Read<Vec<Branch>> {
        let mut branches = Vec::new();
        loop {
            self.pass_comments();
            let mut items = vec![self.repetition()?];
            while self.pass_comments() && !self.ends_concatenation() {
                items.push(self.repetition()?);
            }
            branches.push(branch(items, self.cursor.here()));
            if !self.cursor.eat("/") {
                return Ok(branches);
            }
        }
    }

    fn ends_concatenation(&self) -> bool {
        let is_outdented =
            self.cursor.indentation().is_some_and(|whitespace| width(whitespace) <= self.margin);
        self.cursor.rest().starts_with(['/', ')', ']'])
            || self.cursor.sees("=/")
            || self.sees_rule()
            || is_outdented && !self.cursor.is_in_brackets()
    }

    fn repetition(&mut self) -> Read<Expr> {
        self.comments.take();
        let start = self.cursor.at;
        let count = self.cursor.number(10)?;
        let is_list = self.cursor.sees("#");
        let (min, max) = if self.cursor.eat_any(&["*", "#"]) {
            (count.unwrap_or(0), self.cursor.number(10)?)
        } else {
            (count.unwrap_or(1), count.or(Some(1)))
        };
        if max.is_some_and(|max| max < min) {
            return Err(Diagnostic::error(
                self.cursor.since(start),
                "this repetition's least count is above its greatest",
            )
            .into());
        }
        self.cursor.eat_while(|space| space == ' ');
        let item = self.element()?;
        let span = self.cursor.since(start);
        if !is_list {
            return Ok(repeated(item, min, max, span));
        }
        // A list with counts has its item twice.
        if item.size() > MAX_LIST_ITEM && (min > 1 || max.is_some()) {
            let message = format!("this list's item is past the limit of {MAX_LIST_ITEM} parts");
            return Err(Diagnostic::error(span, message)
                .help("give the item a rule of its own")
                .into());
        }
        Ok(list(item, min, max, span))
    }

    fn element(&mut self) -> Read<Expr> {
        let start = self.cursor.at;
        let closer = if self.cursor.sees("[") { "]" } else { ")" };
        if self.cursor.eat_any(&["(", "["]) {
            let opening = self.cursor.open(start)?;
            let branches = self.alternation()?;
            self.cursor.close(&[closer], opening)?;
            let span = self.cursor.since(start);
            return Ok(repeated(group(branches, span), u32::from(closer == ")"), Some(1), span));
        }
        self.terminal_or_name()
    }

    fn terminal_or_name(&mut self) -> Read<Expr> {
        let start = self.cursor.at;
        if self.sees_rule() {
            return self.cursor.expected("an item before the next rule");
        } else if let Some(written) = Self::eat_name(&mut self.cursor) {
            return Ok(Expr::name(written, self.cursor.since(start)));
        } else if self.cursor.eat("<") {
            let words = self.cursor.enclosed(start, ">", "prose value")?;
            return Ok(self.rules.prose(words, self.cursor.since(start)));
        }
        for (prefixes, radix) in [(["%x", "%X"], 16), (["%d", "%D"], 10), (["%b", "%B"], 2)] {
            if self.cursor.eat_any(&prefixes) {
                return self.code_points(start, radix);
            }
        }
        let keeps_case = self.cursor.eat_any(&["%s", "%S"]);
        if !keeps_case {
            self.cursor.eat_any(&["%i", "%I"]);
        }
        let help = match self.cursor.peek() {
            Some('"' | '“' | '”') => None,
            Some('|') => Some("ABNF parts alternatives with `/`"),
            Some('\'') => Some("ABNF has only double quotes; `%s\"…\"` keeps the case"),
            _ => Some("an item is a name, a string, a `%x` value or something in brackets"),
        };
        if let Some(help) = help {
            return self.cursor.expected("an item").map_err(|error| error.help(help).into());
        }
        let text = self.cursor.quoted()?.unwrap_or_default().to_owned();
        let any_case = !keeps_case && text.contains(char::is_alphabetic);
        Ok(Expr::new(ExprKind::Literal { text, any_case }, self.cursor.since(start)))
    }

    /// Some RFCs take characters to have 31 or 32 bits. No text has those past Unicode.
    fn range(&mut self, start: usize, radix: u32) -> Read<Expr> {
        let low = self.bound(radix)?;
        self.cursor.eat("-");
        let high = self.bound(radix)?;
        let (span, last) = (self.cursor.since(start), u32::from(char::MAX));
        let message = if last < low && low <= high {
            "this range lies past the last character of Unicode, 10FFFF, so it matches nothing"
        } else if are_surrogates(low, high) {
            ONLY_SURROGATES
        } else {
            return Ok(class(self.cursor.range(start, low, high.min(last))?, span));
        };
        self.empty_range.get_or_insert(Diagnostic::warning(span, message));
        Ok(Expr::choice(Vec::new(), span))
    }

    fn bound(&mut self, radix: u32) -> Read<u32> {
        match self.cursor.eat_while(|next| next.is_digit(radix)) {
            "" => self.cursor.expected("a digit"),
            digits => Ok(u32::from_str_radix(digits, radix).unwrap_or(u32::MAX)),
        }
    }

    fn code_points(&mut self, start: usize, radix: u32) -> Read<Expr> {
        let mut ahead = self.cursor;
        ahead.eat_while(|next| next.is_digit(radix));
        let expr = if ahead.sees("-") {
            self.range(start, radix)?
        } else {
            let mut point = self.cursor.code_point(radix)?;
            let mut text = String::new();
            loop {
                text.extend(self.cursor.range(start, point, point)?.as_single());
                if !self.cursor.eat(".") {
                    break Expr::literal(&text, self.cursor.since(start));
                }
                point = self.cursor.code_point(radix)?;
            }
        };
        if self.cursor.peek().is_some_and(char::is_alphanumeric) {
            self.cursor.expected(&format!("a digit of base {radix}"))
        } else {
            Ok(expr)
        }
    }
}

/// HTTP's `min#max item`, in the form that a sender must write (RFC 9110, section 5.6.1).
fn list(item: Expr, min: u32, max: Option<u32>, span: Span) -> Expr {
    let whitespace = Expr::star(class(CharSet::new([(' ', ' '), ('\t', '\t')]), span), span);
    let mut separator = vec![whitespace.clone(), Expr::literal(",", span), whitespace];
    match max {
        Some(0) => Expr::empty(span),
        None if min <= 1 => {
            let separator = Box::new(Expr::sequence(separator, span));
            Expr::new(
                ExprKind::List {
                    item: Box::new(item),
                    separator,
                    kind: ListKind::with_at_least(min),
                },
                span,
            )
        }
        _ => {
            separator.push(item.clone());
            let more = repeated(
                Expr::sequence(separator, span),
                min.saturating_sub(1),
                max.map(|max| max - 1),
                span,
            );
            repeated(Expr::sequence(vec![item, more], span), min.min(1), Some(1), span)
        }
    }
}

/// `Fielding   Standards Track   [Page 5]`, or `RFC 3986   URI Generic Syntax   January 2005`.
fn is_page_break(line: &str) -> bool {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let page = line.trim_end().strip_suffix(']').and_then(|line| line.rsplit_once("  [Page "));
    let header = line.strip_prefix("RFC ").and_then(|line| line.split_once("  "));
    page.is_some_and(|(_, number)| is_number(number))
        || header.is_some_and(|(number, _)| is_number(number))
}
