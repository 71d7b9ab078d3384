//! Reads a page of syntax diagrams.

use super::grid::{Grid, enclosed_len, has_only_uprights, is_track};
use super::reduce::Network;
use super::tracks;
use crate::diagnostic::{Diagnostic, Errors};
use crate::notation::common::build::Rules;
use crate::notation::{naur, w3c};
use crate::source::{FileId, Span};
use crate::support::budget::Budget;
use crate::support::sorted::distinct;
use crate::syntax::Conventions;
use crate::syntax::{Expr, ExprKind, Grammar};
use std::collections::HashSet;

/// The steps that turning all drawings into rules may take.
const MAX_STEPS: usize = 10_000_000;
const MAX_WARNINGS: usize = 10;

/// The lines under one name.
struct Drawing<'a> {
    name: String,
    span: Span,
    docs: String,
    lines: Vec<(usize, &'a str)>,
}

fn begins_diagram(line: &str) -> bool {
    let line = line.trim_start();
    let rest = [">>", "►►", "▶▶", "|", "├"].iter().find_map(|start| line.strip_prefix(start));
    rest.is_some_and(|rest| {
        rest.starts_with(is_track)
            && (!line.starts_with(['|', '├']) || line.trim_end().ends_with(['|', '┤', '>', '►']))
    })
}

pub fn is_diagram(text: &str) -> bool {
    text.lines().any(|line| {
        begins_diagram(line)
            && (!line.trim_start().starts_with('|')
                || !text.contains("::=") && !text.contains(" -> "))
    })
}

const CONVENTIONS: Conventions = Conventions { often_has_unused_rules: true, ..Conventions::NONE };

pub fn read(text: &str, file: FileId, warnings: &mut Vec<Diagnostic>) -> Result<Grammar, Errors> {
    let drawings = drawings(text, file, warnings);
    let names: HashSet<_> = drawings.iter().map(|drawing| drawing.name.as_str()).collect();
    let mut rules = Rules::new(CONVENTIONS);
    let mut budget = Budget::new(MAX_STEPS);
    let mut words = Words { text, names, has_bare: false, spells_whitespace: false, plus: None };
    for Drawing { name, span, docs, lines } in &drawings {
        let mut network = Network::default();
        for stretch in tracks::follow(&Grid::new(text, file, lines))? {
            let items = stretch
                .words
                .iter()
                .map(|&word| words.items(word))
                .collect::<Result<Vec<_>, _>>()?;
            network.add(stretch.from, stretch.to, (items.concat(), stretch.span));
        }
        let mut ways = network.reduce(&mut budget).map_err(|_| too_tangled(*span))?;
        if ways.is_empty() {
            return Err(Diagnostic::error(
                *span,
                "the track is broken: none leads from `>>` to `><` in this diagram",
            )
            .into());
        }
        // A manual names a command's diagram after its keyword.
        if let [(items, _)] = &mut ways[..]
            && let Some(first) = items
                .first_mut()
                .filter(|first| first.used_name().is_some() && text[first.span.range()] == **name)
        {
            let warning = Diagnostic::warning(
                first.span,
                "read this as a terminal, because every track would begin with the rule itself",
            );
            warnings.push(warning.help(format!(
                "write `\"{name}\"` for the terminal, or `| {name} |` for the rule"
            )));
            *first = Expr::unquoted(name, first.span);
            words.has_bare = true;
        }
        rules.add(name, *span, docs.clone(), ways);
    }
    if let Some(span) = words.plus {
        let message = "read this `+` as a terminal, because no branch meets it";
        let help = "a branch lies right below or above its `+`; quotes confirm the terminal";
        warnings.push(Diagnostic::warning(span, message).help(help));
    }
    Ok(Grammar { ignores_whitespace: words.has_bare && !words.spells_whitespace, ..rules.finish() })
}

fn too_tangled(span: Span) -> Diagnostic {
    let cause = format!("it is past the limit of {MAX_STEPS} steps, or nests too deep");
    Diagnostic::error(span, format!("this diagram is too tangled: {cause}"))
}

fn drawings<'a>(text: &'a str, file: FileId, warnings: &mut Vec<Diagnostic>) -> Vec<Drawing<'a>> {
    let mut drawings: Vec<Drawing<'_>> = Vec::new();
    let mut docs: Vec<&str> = Vec::new();
    let mut at = 0;
    let mut skipped = Vec::new();
    let pieces = text
        .lines()
        .filter(|line| line.contains("--") || line.contains('─'))
        .flat_map(|line| line.split("--").flat_map(|piece| piece.split('─')));
    let on_tracks: HashSet<_> =
        pieces.map(|piece| piece.trim_matches(['-', '+', '|', ' ', '>', '<', '\'', '.'])).collect();
    for line in text.split('\n') {
        let start = at;
        let content = line.trim();
        at += line.len() + 1;
        let span = Span::new(
            file,
            start + line.len() - line.trim_start().len()
                ..start + line.trim_end().len().max(line.len() - line.trim_start().len()),
        );
        let has_track = content.contains("--")
            || content.starts_with(['\'', '‘', '’', '`', '.', '+', '|', '>', '^'])
            || content.contains(|next| matches!(next, '\u{2500}'..='\u{25FF}'));
        let is_upright = has_only_uprights(content);
        // A heading with no colon is one that a track speaks of, right above a diagram.
        let is_heading = || {
            !has_track
                && !is_upright
                && text[at.min(text.len())..]
                    .lines()
                    .find(|line| !has_only_uprights(line))
                    .is_some_and(|line| line.contains(['-', '─']))
                && (on_tracks.contains(content) && !drawings.is_empty())
        };
        if let Some(comment) = content.strip_prefix("//") {
            docs.push(comment.trim());
        } else if let Some(head) = ["::=", ":"]
            .iter()
            .find_map(|operator| content.strip_suffix(operator))
            .or(is_heading().then_some(content))
            .filter(|head| !has_track && !head.is_empty())
        {
            let name = head
                .trim()
                .trim_matches(['<', '>'])
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ");
            drawings.push(Drawing {
                name,
                span,
                docs: std::mem::take(&mut docs).join("\n"),
                lines: Vec::new(),
            });
        } else if has_track || is_upright {
            if content.is_empty() {
                docs.clear();
            } else if drawings.is_empty() {
                let name = "diagram".to_owned();
                drawings.push(Drawing { name, span, docs: String::new(), lines: Vec::new() });
            }
            if let Some(drawing) = drawings.last_mut() {
                drawing.lines.push((start, line));
            }
        } else {
            // No track runs across it.
            if let Some(drawing) = drawings.last_mut() {
                drawing.lines.push((start, ""));
            }
            skipped.push(span);
        }
    }
    // `Notes:` heads no diagram.
    let is_empty = |drawing: &mut Drawing<'_>| {
        !on_tracks.contains(drawing.name.as_str())
            && drawing.lines.iter().all(|line| has_only_uprights(line.1))
    };
    skipped.extend(drawings.extract_if(.., is_empty).map(|drawing| drawing.span));
    warnings.extend(distinct(skipped).into_iter().take(MAX_WARNINGS).map(|span| {
        Diagnostic::warning(span, "skipped this line, which has no track")
            .help("a diagram's name ends in `:`, and a comment starts with `//`")
    }));
    drawings
}

struct Words<'a> {
    text: &'a str,
    names: HashSet<&'a str>,
    has_bare: bool,
    spells_whitespace: bool,
    /// The first unquoted `+`, which may be a joint that has lost its branch.
    plus: Option<Span>,
}

impl Words<'_> {
    /// What stands on the track in one piece: a name, perhaps with spaces, or some words.
    fn items(&mut self, span: Span) -> Result<Vec<Expr>, Errors> {
        let whole = &self.text[span.range()];
        let fragment = whole.strip_prefix("| ").and_then(|inside| inside.strip_suffix(" |"));
        let spelled = fragment.unwrap_or(whole).split_whitespace().collect::<Vec<_>>().join(" ");
        if fragment.is_some() || self.names.contains(spelled.as_str()) {
            return Ok(vec![Expr::name(&spelled, span)]);
        }
        let mut items = Vec::new();
        let mut rest = whole;
        while !rest.is_empty() {
            let enclosed = enclosed_len(rest);
            let (word, after) = rest.split_at(
                enclosed
                    + rest[enclosed..].find(char::is_whitespace).unwrap_or(rest.len() - enclosed),
            );
            items.push(self.item(
                word,
                enclosed,
                Span::new(span.file, span.end - rest.len()..span.end - after.len()),
            )?);
            rest = after.trim_start();
        }
        Ok(items)
    }

    fn item(&mut self, word: &str, enclosed: usize, span: Span) -> Result<Expr, Errors> {
        let single_quoted = word
            .strip_prefix('\'')
            .and_then(|word| word.strip_suffix('\''))
            .filter(|text| !text.is_empty());
        let (text, any_case) = match word.split_at(enclosed) {
            _ if self.names.contains(word) => return Ok(Expr::name(word, span)),
            (class, "") if class.starts_with('[') => {
                return w3c::class_at(self.text, span).map_err(|error| vec![*error]);
            }
            (quoted, suffix @ ("" | "i")) if quoted.starts_with(['"', '“']) => {
                let mut inside = quoted.chars();
                inside.next().and(inside.next_back());
                let text = naur::unescape(inside.as_str()).map_err(|_| {
                    Diagnostic::error(span, "this text has an unknown escape")
                        .help("write `\\\\` for a backslash")
                })?;
                (text, suffix == "i")
            }
            _ => {
                let Some(text) = single_quoted else {
                    self.has_bare = true;
                    if word == "+" {
                        self.plus.get_or_insert(span);
                    }
                    return Ok(Expr::unquoted(word, span));
                };
                (text.to_owned(), false)
            }
        };
        self.spells_whitespace |= text.contains(char::is_whitespace);
        Ok(Expr::new(ExprKind::Literal { text, any_case }, span))
    }
}
