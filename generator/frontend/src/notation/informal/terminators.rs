//! The punctuation with which authors end their rules.

use super::draft::{Draft, Item, Reading, Symbol};
use super::words::EPSILONS;
use crate::notation::typesetting::{
    QUOTE_THE_MARK, RULE_ENDS, is_punctuation, read_as_punctuation,
};

/// Removes the `,`, `;` or `.` with which an author ends every rule.
pub(super) fn drop_terminators(
    drafts: &mut [Draft],
    in_set: bool,
    quoted: bool,
    reading: &mut Reading,
) {
    let text = reading.page.text.as_str();
    // A rule that another follows on its line has lost its separator already.
    let ends_line = |index: usize| {
        let end = drafts[index].lines.last().map_or(0, |line| line.end);
        drafts
            .get(index + 1)
            .and_then(|next| text.get(end..next.head.start))
            .is_none_or(|gap| gap.contains('\n'))
    };
    let ending: Vec<_> = (0..drafts.len()).filter(|&index| ends_line(index)).collect();
    let mark = |&index: &usize| {
        let last = drafts[index].items.last()?.bare()?;
        let is_ellipsis = last == ".." || last.ends_with("...") && !last.ends_with("....");
        last.chars().next_back().filter(|mark| RULE_ENDS.contains(mark) && !is_ellipsis)
    };
    let marks: Vec<_> = ending.iter().map(mark).collect();

    let after_empty = |draft: &Draft| {
        let last = draft.items.last().and_then(Item::bare);
        last.is_some_and(|last| last.starts_with(EPSILONS) || last.starts_with(['λ', 'Λ']))
    };
    let certain = in_set || quoted || drafts.iter().any(after_empty);
    let lone_mark = lone_last_mark(drafts).filter(|_| !in_set);
    let is_habit = match marks[..] {
        // The end of `S → aS, S → b.`, or a comma after the only rule.
        [only] if lone_mark.is_some() && (drafts.len() > 1 || only == Some(',')) => true,
        [only] => certain && only.is_some() && (!in_set || only == Some(',')),
        _ => is_punctuation(&marks, certain),
    };
    // Among quoted terminals, a `;` that ends most rules is no terminal. The others may have theirs on
    // a line of its own, where it passes for a comment.
    let has_semicolons = marks.iter().filter(|&&mark| mark == Some(';')).count() * 2 >= marks.len();
    let is_semicolon_only = !is_habit && quoted && has_semicolons && marks.len() > 2;
    if !is_habit && !is_semicolon_only {
        if let Some(at) = lone_mark.filter(|&at| !text[at..].starts_with(';')) {
            let message = format!("read this last `{}` as a terminal", &text[at..=at]);
            let help = "if it only ends a sentence, leave it out; quotes confirm the terminal";
            reading.guess(&(at..at + 1), message, help);
        }
        return;
    }
    for (index, mark) in ending.into_iter().zip(&marks) {
        let items = &mut drafts[index].items;
        let mark = mark.filter(|&mark| is_habit || mark == ';');
        let (Some(mark), Some(Item { symbol: Symbol::Bare(text), range })) =
            (mark, items.last_mut())
        else {
            continue;
        };
        text.pop();
        range.end -= 1;
        if !certain {
            reading.guess(&(range.end..range.end + 1), read_as_punctuation(mark), QUOTE_THE_MARK);
        }
        if text.is_empty() {
            items.pop();
        }
    }
}

/// Where the last rule ends in a mark that touches a word, and that no body has anywhere else.
fn lone_last_mark(drafts: &[Draft]) -> Option<usize> {
    let last = drafts.last()?.items.last()?;
    let word = last.bare()?.strip_suffix(RULE_ENDS)?;
    let mark = &last.bare()?[word.len()..];
    let bare = drafts.iter().flat_map(|draft| &draft.items).filter_map(Item::bare);
    let is_alone = bare.flat_map(|text| text.matches(mark)).count() == 1;
    (is_alone && word.ends_with(char::is_alphanumeric)).then(|| last.range.end - 1)
}
