//! The grammar blocks of a Markdown page.

use super::informal::colons;
use super::unfenced;
use crate::diagnostic::Diagnostic;
use crate::options::Notation;
use crate::source::{FileId, Span};
use std::ops::Range;

/// Labels that say "grammar" but not which kind.
const GRAMMAR_LABELS: [&str; 5] = ["grammar", "cfg", "syntax", "railroad", "bison"];
const PLAIN_LABELS: [&str; 5] = ["", "text", "txt", "plain", "plaintext"];

struct Block<'a> {
    label: &'a str,
    body: Range<usize>,
    /// It lies in a block quote.
    is_quoted: bool,
}

pub(super) fn has_fences(text: &str) -> bool {
    text.lines().any(|line| fence(line).is_some_and(|(fence, _)| fence.starts_with('`')))
}

/// The text with all but its grammar blocks blanked out, so that every place stays where it was,
/// and the label of the first. Unlabelled blocks count only if none is labelled, and only those
/// that `is_grammar` picks.
pub(super) fn grammar_blocks(
    text: &str,
    file: FileId,
    is_grammar: impl Fn(&str) -> bool,
) -> Result<(String, &str), Diagnostic> {
    let mut blocks = blocks(text);
    let is_among = |labels: &[&str], block: &Block<'_>| {
        labels.iter().any(|label| label.eq_ignore_ascii_case(block.label))
    };
    let is_labelled = |block: &Block<'_>| {
        is_among(&GRAMMAR_LABELS, block)
            || Notation::of_extension(block.label).is_some_and(|it| it != Notation::Lex)
    };
    if blocks.iter().any(is_labelled) {
        blocks.retain(is_labelled);
    } else {
        blocks.retain(|block| {
            is_among(&PLAIN_LABELS, block) && is_grammar(&text[block.body.clone()])
        });
        // Settings have colons too.
        let has_colons = |block: &Block<'_>| colons::are_rules(&text[block.body.clone()]);
        if !blocks.iter().all(has_colons) {
            blocks.retain(|block| !has_colons(block) || text[block.body.clone()].contains(';'));
        }
    }
    let Some(first) = blocks.first() else {
        if let Some(rules) = unfenced::rules(&without_fences(text), &is_grammar) {
            return Ok((rules, ""));
        }
        let error = Diagnostic::error(
            Span::new(file, 0..0),
            "found no grammar block in this Markdown page",
        );
        return Err(error.help("put the rules in a fenced block with a label such as `ebnf`, `bnf`, `abnf` or `grammar`"));
    };
    let mut kept = String::with_capacity(text.len());
    for block in &blocks {
        kept += &unfenced::blanked(&text[kept.len()..block.body.start]);
        for line in text[block.body.clone()].split_inclusive('\n') {
            let code = if block.is_quoted { without_quote_marks(line) } else { line };
            kept.push_str(&" ".repeat(line.len() - code.len()));
            kept.push_str(code);
        }
    }
    Ok((kept, first.label))
}

/// The text with what its fences hold blanked out.
fn without_fences(text: &str) -> String {
    let mut prose = text.to_owned();
    for Block { body, .. } in blocks(text) {
        prose.replace_range(body.clone(), &unfenced::blanked(&text[body]));
    }
    prose
}

fn blocks(text: &str) -> Vec<Block<'_>> {
    let (mut blocks, mut open, mut at): (Vec<Block<'_>>, Option<&str>, _) = (Vec::new(), None, 0);
    let mut in_comment = false;
    for line in text.split_inclusive('\n') {
        at += line.len();
        if open.is_none() && (in_comment || line.trim_start().starts_with("<!--")) {
            in_comment = !line.contains("-->");
            continue;
        }
        let is_quoted = match (open, blocks.last()) {
            (Some(_), Some(block)) => block.is_quoted,
            _ => line.trim_start().starts_with('>'),
        };
        match (
            open,
            fence(if is_quoted { without_quote_marks(line) } else { line }),
            blocks.last_mut(),
        ) {
            (None, Some((fence, info)), _) => {
                let label = info
                    .trim_start_matches(['{', '.'])
                    .split(|next: char| !next.is_alphanumeric() && next != '-')
                    .next()
                    .unwrap_or_default();
                blocks.push(Block { label, body: at..at, is_quoted });
                open = Some(fence);
            }
            (Some(opener), Some((fence, "")), _) if fence.starts_with(opener) => open = None,
            (Some(_), _, Some(block)) => block.body.end = at,
            _ => {}
        }
    }
    blocks
}

fn without_quote_marks(mut line: &str) -> &str {
    while let Some(rest) =
        line.trim_start_matches(' ').strip_prefix('>').filter(|rest| !rest.starts_with(['>', '-']))
    {
        line = rest;
    }
    line
}

/// A run of three or more backticks or tildes, and what follows it.
fn fence(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let marker = line.chars().next().filter(|marker| matches!(marker, '`' | '~'))?;
    let (fence, info) = line.split_at(line.len() - line.trim_start_matches(marker).len());
    (fence.len() >= 3 && !info.contains('`')).then_some((fence, info.trim()))
}
