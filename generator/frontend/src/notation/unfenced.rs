//! The rules of a Markdown page that has no fenced grammar: indented blocks, and the items of lists.

use super::evidence::has_equals_head;
use super::informal::Head;

const BLOCK_INDENTATION: usize = 4;

/// A space for each byte but the line breaks, so that every place stays where it was.
pub(super) fn blanked(text: &str) -> String {
    text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect()
}

/// The page with all but its rules blanked out, if it has any. `is_grammar` judges indented blocks.
pub(super) fn rules(page: &str, is_grammar: &dyn Fn(&str) -> bool) -> Option<String> {
    let lines: Vec<_> = page.split_inclusive('\n').collect();
    let is_blank = |line: &&str| line.trim().is_empty();
    let mut kept = String::with_capacity(page.len());
    let mut at = 0;
    while let Some(line) = lines.get(at) {
        let rest = &lines[at + 1..];
        if let Some(item) = list_item(line).filter(|item| begins_rule(item)) {
            let continues = |next: &&&str| {
                indentation(next) > indentation(line)
                    && !is_blank(next)
                    && list_item(next).is_none()
            };
            let count = rest.iter().take_while(continues).count();
            kept += &item;
            kept.extend(rest[..count].iter().map(|line| without_code_span(line)));
            at += count;
        } else if indentation(line) >= BLOCK_INDENTATION
            && !is_blank(line)
            && lines[..at].last().is_none_or(|it| is_blank(it) || it.starts_with('#'))
        {
            let count = rest
                .iter()
                .take_while(|it| is_blank(it) || indentation(it) >= BLOCK_INDENTATION)
                .count();
            let block = lines[at..=at + count].concat();
            kept += &if is_grammar(&block) { block } else { blanked(&block) };
            at += count;
        } else {
            kept += &blanked(line);
        }
        at += 1;
    }
    (!kept.trim().is_empty()).then_some(kept)
}

fn indentation(line: &str) -> usize {
    let width = |space| match space {
        ' ' => Some(1),
        '\t' => Some(BLOCK_INDENTATION),
        _ => None,
    };
    line.chars().map_while(width).sum()
}

/// A line that begins with `1.`, `1)` or a bullet, with spaces for that.
fn list_item(line: &str) -> Option<String> {
    let marker = line.trim_start();
    let after_number = marker.trim_start_matches(|digit: char| digit.is_ascii_digit());
    let signs: &[char] =
        if after_number.len() < marker.len() { &['.', ')'] } else { &['-', '*', '+'] };
    let item = after_number.strip_prefix(signs).filter(|item| item.starts_with([' ', '\t']))?;
    Some(blanked(&line[..line.len() - item.len()]) + &without_code_span(item))
}

/// Puts spaces for the backticks around a whole line.
fn without_code_span(line: &str) -> String {
    let inside = line.trim().strip_prefix('`').and_then(|rest| rest.strip_suffix('`'));
    if inside.is_some_and(|inside| !inside.contains('`')) {
        line.replace('`', " ")
    } else {
        line.to_owned()
    }
}

fn begins_rule(item: &str) -> bool {
    let item = item.trim().trim_start_matches(['$', '*']);
    Head::at(item).is_some()
        || item.contains(" \\to ")
        || has_equals_head(item) && item.contains(['"', '\'', '|', '/', '%', ';'])
}
