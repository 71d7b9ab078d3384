//! Finds the productions of a grammar whose left sides may be several symbols.
//!
//! Such a page is laid out like any other, with its tuple, sets, numbers, remarks and prose. Only
//! its left sides are no names. So each is covered by a name of its length, the page is read as
//! usual, and the left sides are then taken from under their covers.

use super::header::Header;
use super::latex::clean;
use super::read::settle_slashes;
use crate::diagnostic::{Diagnostic, Errors};
use crate::notation::informal::{
    Draft, Head, Item, Page, Reading, Symbol, ellipsis_at, find_arrow, is_prose_word, lay_out,
    mark_empty_words, scan, without_bullet,
};
use crate::notation::{markdown, typesetting};
use crate::source::{FileId, Source, Span};
use std::collections::HashSet;
use std::ops::Range;

/// Productions whose sides are not yet cut into symbols.
#[derive(Default)]
pub struct Productions {
    pub sides: Vec<[Side; 2]>,
    /// What a tuple or a line before the rules declares.
    pub start: Option<String>,
    pub terminals: HashSet<String>,
    pub nonterminals: HashSet<String>,
}

#[derive(Clone)]
pub struct Side {
    /// It has one space wherever the author left any.
    pub text: String,
    pub span: Span,
}

pub fn read(
    source: &Source,
    file: FileId,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Productions, Errors> {
    let mut text = source.text.clone();
    if markdown::has_fences(&text) {
        text = markdown::grammar_blocks(&source.text, file, |it| find_arrow(it).is_some())?.0;
    }
    let mut page = clean(&typesetting::without_wrappers(&text).unwrap_or(text), file);
    let written = page.text.clone();
    for range in left_sides(&page) {
        page.text.replace_range(range.clone(), &"X".repeat(range.len()));
    }
    let mut reading = Reading::new(&page, None, warnings);
    let layout = lay_out(&mut reading);
    let mut drafts = layout.drafts;
    for draft in &mut drafts {
        draft.name = written[draft.head.clone()].to_owned();
    }
    let names: HashSet<_> = drafts.iter().map(|draft| draft.name.clone()).collect();
    let header = Header::new(&layout.declarations, &names);
    scan(&mut drafts, layout.in_set, &mut reading);
    if !header.terminals.contains("/") && !names.iter().any(|name| name.contains('/')) {
        settle_slashes(&mut drafts, names.len(), &mut reading);
    }
    mark_empty_words(&mut drafts, &mut reading);
    if !header.terminals.is_empty() && !header.terminals.contains("e") {
        settle_e(&mut drafts, &mut reading);
    }
    let owned = |names: HashSet<&str>| names.into_iter().map(str::to_owned).collect();
    let mut productions = Productions {
        sides: Vec::new(),
        start: header.start.map(str::to_owned),
        terminals: owned(header.terminals),
        nonterminals: owned(header.nonterminals),
    };
    for draft in &drafts {
        let left = Side { text: draft.name.clone(), span: page.span(&draft.head) };
        let rights = alternatives(draft, &mut reading);
        productions.sides.extend(rights.into_iter().map(|right| [left.clone(), right]));
    }
    if reading.errors.is_empty() { Ok(productions) } else { Err(reading.errors) }
}

/// Some books write `e` for the empty word. It is that if the declared terminals lack it.
fn settle_e(drafts: &mut [Draft], reading: &mut Reading) {
    for alternative in drafts.iter_mut().flat_map(|draft| draft.items.split_mut(Item::is_bar)) {
        if let [only] = alternative
            && only.bare() == Some("e")
        {
            only.symbol = Symbol::Empty;
            reading.guess(
                &only.range,
                "read `e` as the empty word".to_owned(),
                "write `ε`, or declare the terminal",
            );
        }
    }
}

/// Where the left sides are that are no single name.
fn left_sides(page: &Page) -> Vec<Range<usize>> {
    let is_remark =
        |line: &&str| ["//", "# ", "% ", "-- ", "; "].iter().any(|it| line.starts_with(it));
    let lines = page.text.lines().map(str::trim).filter(|line| !is_remark(line));
    let lines: Vec<_> = lines.filter_map(|line| Some((line, find_arrow(line)?.1))).collect();
    let Some(&(_, usual_arrow)) = lines.first() else { return Vec::new() };
    // `- A` and `1 A` may be two symbols, unless every line begins with such a mark.
    let is_list = lines.len() > 1 && lines.iter().all(|(line, _)| without_bullet(line) != *line);
    let mut sides = Vec::new();
    for (line, arrow) in lines {
        if arrow != usual_arrow && ["⇒", "=>", "==>"].contains(&arrow) {
            continue;
        }
        let code = line.split(" //").next().unwrap_or(line);
        let mut pieces: Vec<_> = code.split(arrow).collect();
        pieces.pop();
        for (index, piece) in pieces.into_iter().enumerate() {
            let left =
                if index == 0 { Some(first_left(piece, is_list)) } else { later_left(piece) };
            let Some(left) = left.map(str::trim).filter(|left| !left.is_empty()) else { continue };
            let range = page.range_of(left);
            let is_name = Head::at(&page.text[range.start..]).is_some_and(|it| it.written == left);
            if !is_name && !left.starts_with('|') && !is_prose(left) {
                sides.push(range);
            }
        }
    }
    sides
}

/// Symbols may be words too, but then the nonterminals among them have capitals.
fn is_prose(left: &str) -> bool {
    let words = left.split_whitespace().skip(1).filter(|word| is_prose_word(word));
    words.filter(|word| word.starts_with(char::is_lowercase)).count() > 1
}

/// The text before the first arrow of a line, without a number, a label or `P = {`.
fn first_left(text: &str, is_list: bool) -> &str {
    if let Some((preamble, left)) = text.rsplit_once('{').filter(|(it, _)| it.contains('=')) {
        return if preamble.ends_with('_') { text } else { left };
    }
    let rest = without_bullet(text);
    let mark = &text[..text.len() - rest.len()];
    let is_label = mark.ends_with(' ')
        && mark.contains(['.', ')', ']', ':', '•'])
        && mark.contains(|next: char| next.is_alphanumeric() || next == '•');
    match text.split_once(": ") {
        _ if (is_list || is_label) && !rest.trim().is_empty() => rest,
        Some((label, left)) if !label.ends_with(' ') && !left.trim().is_empty() => left,
        _ => text,
    }
}

/// The end of the text between two arrows, after a comma, a semicolon or a wide gap.
fn later_left(text: &str) -> Option<&str> {
    let text = text.trim();
    let ends = [",", ";", "  ", "\t"].map(|gap| text.rfind(gap).map(|at| at + gap.len()));
    ends.into_iter()
        .max()?
        .map(|end| first_left(text[end..].trim_start(), false))
        .filter(|left| !left.contains('|'))
}

fn alternatives(draft: &Draft, reading: &mut Reading) -> Vec<Side> {
    let page = reading.page;
    let side = |items: &[Item]| {
        let mut text = String::new();
        for (at, item) in items.iter().enumerate() {
            if at > 0 && !items[at - 1].touches(item) {
                text.push(' ');
            }
            match &item.symbol {
                Symbol::Empty => text.push('ε'),
                Symbol::Quoted(inside) => text += &format!("{inside:?}"),
                _ => text += &page.text[item.range.clone()],
            }
        }
        let range =
            items.first().zip(items.last()).map(|(it, last)| it.range.start..last.range.end);
        Side { text, span: page.span(&range.unwrap_or(draft.head.clone())) }
    };
    let written: Vec<_> = draft.items.split(Item::is_bar).map(side).collect();
    let letter = |at: usize| written.get(at)?.text.trim_matches('"').parse::<char>().ok();
    let mut sides = Vec::new();
    for (at, side) in written.iter().enumerate() {
        let ends = at.checked_sub(1).and_then(letter).zip(letter(at + 1));
        match ends.filter(|_| ellipsis_at(&side.text) == Some(side.text.len())) {
            Some((low, high)) => {
                let between = (low..high).skip(1);
                sides.extend(between.map(|it| Side { text: it.to_string(), span: side.span }));
            }
            None => sides.push(side.clone()),
        }
    }
    if let Some(item) = draft.items.iter().find(|it| it.bare().and_then(find_arrow).is_some()) {
        let help = "put a comma between two rules on a line, or quotes around a terminal";
        reading.error(&item.range, "this is a second arrow".to_owned(), help);
    }
    sides
}
