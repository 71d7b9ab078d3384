//! From drafts whose items are all decided to a grammar.

use super::draft::{Draft, Item, Reading, Symbol};
use super::ranges;
use crate::diagnostic::Errors;
use crate::expr::{MAX_NESTING, Name, too_deep};
use crate::notation::common::build::Rules;
use crate::source::Span;
use crate::support::sorted::sort_by_key;
use crate::syntax::Conventions;
use crate::syntax::{Alternative, Expr, ExprKind, Grammar, Rule};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// Joins the parts of each rule, in the order in which rules first appear.
pub(crate) fn assemble(
    drafts: Vec<Draft>,
    conventions: Conventions,
    mut reading: Reading,
) -> Result<Grammar, Errors> {
    let mut grammar = Grammar::new(conventions);
    let mut positions = HashMap::new();
    let mut seen = HashSet::new();
    let mut prose = Rules::new(conventions);
    let mut has_bare = conventions.has_unquoted_terminals;
    let mut spells_whitespace = false;
    for draft in drafts {
        let items = ranges::spell_out(draft.items, &mut reading);
        has_bare |= items.iter().any(|item| item.bare().is_some());
        spells_whitespace |= items.iter().any(
            |item| matches!(&item.symbol, Symbol::Quoted(text) if text.contains(char::is_whitespace)),
        );
        let name = Name { text: draft.name, span: reading.page.span(&draft.head) };
        let position = *positions.entry(name.text.clone()).or_insert(grammar.rules.len());
        if position == grammar.rules.len() {
            grammar.rules.push(Rule::new(name));
        } else {
            grammar.further_mentions.push(name);
        }
        for (items, range) in branches(&items, &draft.head, &mut prose, &mut reading)? {
            let spelled: Vec<_> = items.iter().map(Expr::to_string).collect();
            if seen.insert((position, spelled)) {
                let alternative = Alternative::new(items, reading.page.span(&range));
                grammar.rules[position].alternatives.push(alternative);
            } else {
                let message = "the rule has this alternative already".to_owned();
                reading.guess(&range, message, "it counts once; remove one of them");
            }
        }
    }
    grammar.rules.append(&mut prose.finish().rules);
    grammar.ignores_whitespace = has_bare && !spells_whitespace;
    sort_by_key(&mut reading.errors, |error| error.span);
    if reading.errors.is_empty() { Ok(grammar) } else { Err(reading.errors) }
}

/// The items between two bars, and where they stand.
type Branch = (Vec<Expr>, Range<usize>);

/// A body, or brackets that are still open.
struct Group {
    bracket: char,
    opening: Range<usize>,
    done: Vec<Branch>,
    items: Vec<Expr>,
    /// Where the current branch stands, once it has anything, even `ε`.
    extent: Option<Range<usize>>,
}

impl Group {
    fn new(bracket: char, opening: Range<usize>) -> Self {
        Self { bracket, opening, done: Vec::new(), items: Vec::new(), extent: None }
    }

    fn cover(&mut self, range: &Range<usize>) {
        self.extent.get_or_insert(range.clone()).end = range.end;
    }

    fn end_branch(&mut self, near: &Range<usize>, reading: &mut Reading) {
        if self.extent.is_none() {
            let message = "read an alternative with nothing in it as the empty word".to_owned();
            reading.guess(near, message, "write `ε` for the empty word, `\"|\"` for a bar");
        }
        let extent = self.extent.take().unwrap_or(near.clone());
        self.done.push((std::mem::take(&mut self.items), extent));
    }

    fn close(self, span: Span, reading: &Reading) -> Expr {
        let sequence = |(items, range)| Expr::sequence(items, reading.page.span(&range));
        let inside = Expr::choice(self.done.into_iter().map(sequence).collect(), span);
        match self.bracket {
            '[' => repeated(inside, '?', span),
            '{' => repeated(inside, '*', span),
            _ => inside,
        }
    }
}

fn branches(
    items: &[Item],
    head: &Range<usize>,
    prose: &mut Rules,
    reading: &mut Reading,
) -> Result<Vec<Branch>, Errors> {
    let mut outer = Vec::new();
    let mut group = Group::new('(', head.clone());
    for Item { symbol, range } in items {
        let span = reading.page.span(range);
        match symbol {
            Symbol::Rule(name) => group.items.push(Expr::name(name, span)),
            Symbol::Bare(text) => group.items.push(Expr::unquoted(text, span)),
            Symbol::Quoted(text) => group.items.push(Expr::literal(text, span)),
            Symbol::Prose(words) => group.items.push(prose.prose(words, span)),
            Symbol::Empty | Symbol::Ellipsis => {}
            Symbol::Bar => {
                group.end_branch(range, reading);
                continue;
            }
            Symbol::Open(_) if outer.len() >= MAX_NESTING => return Err(too_deep(span).into()),
            Symbol::Open(bracket) => {
                group.cover(range);
                outer.push(std::mem::replace(&mut group, Group::new(*bracket, range.clone())));
                continue;
            }
            Symbol::Close => {
                group.end_branch(range, reading);
                let parent = outer.pop().expect("brackets were paired");
                let inner = std::mem::replace(&mut group, parent);
                let span = reading.page.span(&inner.opening).to(span);
                group.items.push(inner.close(span, reading));
            }
            Symbol::Suffix(operator) => {
                let item = group.items.pop().expect("a suffix follows an item");
                let span = item.span.to(span);
                group.items.push(repeated(item, *operator, span));
            }
        }
        group.cover(range);
    }
    group.end_branch(items.last().map_or(head, |last| &last.range), reading);
    Ok(group.done)
}

fn repeated(item: Expr, operator: char, span: Span) -> Expr {
    let item = Box::new(item);
    let kind = match operator {
        '?' => ExprKind::Optional(item),
        _ => ExprKind::Repeat { item, min: u32::from(operator == '+'), max: None },
    };
    Expr::new(kind, span)
}
