//! Rules that are written `name : …`, as in many manuals. Prose has colons too, so they count only on a
//! page that has no other rules.

use super::draft::{Draft, Item, Reading, Symbol};
use super::head::Head;
use super::layout::is_comment;
use std::collections::HashSet;

pub struct Colon<'a> {
    name: &'a str,
    pub offset: usize,
}

/// The colon after each name that begins a line, and is indented no further than the first.
pub fn find(text: &str) -> Vec<Colon<'_>> {
    let mut colons = Vec::new();
    let mut margin = None;
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let code = line.trim_start();
        let indentation = line.len() - code.len();
        let (name, body) = code.split_once(':').unwrap_or_default();
        let is_name = name.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && name.trim_end().chars().all(|next| next.is_alphanumeric() || "_-'".contains(next));
        if is_name
            && !body.starts_with([':', '=', '/'])
            && indentation <= *margin.get_or_insert(indentation)
        {
            colons.push(Colon { name: name.trim_end(), offset: start + indentation + name.len() });
        } else if Head::of(line).is_some() && !is_comment(code) && !code.starts_with('|') {
            return Vec::new();
        }
        start += line.len();
    }
    colons
}

/// Whether a text looks like such rules, and not like notes or settings: a body has a bar, or the name
/// of a rule.
pub fn are_rules(text: &str) -> bool {
    let colons = find(text);
    let names: HashSet<_> = colons.iter().map(|colon| colon.name).collect();
    let ends = colons.iter().skip(1).map(|next| text[..next.offset].rfind('\n').unwrap_or(0));
    colons.iter().zip(ends.chain([text.len()])).any(|(colon, end)| {
        let body =
            text[colon.offset + 1..end].trim_start().split("\n\n").next().unwrap_or_default();
        let mut words = body.split(|next: char| !next.is_alphanumeric() && !"_-".contains(next));
        body.contains(" | ") || words.any(|word| names.contains(word))
    })
}

/// The standards of C and Java put each alternative on a line of its own, and write no bars.
pub fn part_lines(drafts: &mut [Draft], reading: &mut Reading) {
    let text = reading.page.text.as_str();
    let begins_below = |draft: &Draft| text[draft.lines[0].clone()].trim().is_empty();
    if !drafts.iter().all(begins_below) || drafts.iter().flat_map(|it| &it.items).any(Item::is_bar)
    {
        return;
    }
    for draft in drafts {
        for item in std::mem::take(&mut draft.items) {
            let start = item.range.start;
            if draft.items.last().is_some_and(|last| {
                text.get(last.range.end..start).is_some_and(|gap| gap.contains('\n'))
            }) {
                let help = "write `|` between alternatives, or put the whole sequence on one line";
                reading.guess(&item.range, "read each line as an alternative".to_owned(), help);
                draft.items.push(Item { symbol: Symbol::Bar, range: start..start });
            }
            draft.items.push(item);
        }
    }
}
