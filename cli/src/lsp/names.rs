//! Definitions, references, renaming, symbols and completion.

use super::positions::Text;
use super::workspace::Document;
use lsp_types::{
    CompletionItem, CompletionItemKind, DocumentSymbol, Location, Position, SymbolKind, TextEdit,
    WorkspaceEdit,
};
use naur_generator::internal::{Mark, MarkKind, Outline};
use std::collections::BTreeMap;
use std::sync::Arc;

const BUILT_IN: [&str; 5] = ["adjacent", "list", "list1", "spanned", "trailing_list"];

pub(super) fn is_definition(mark: &Mark) -> bool {
    matches!(mark.kind, MarkKind::Rule | MarkKind::Token)
}

/// Whether two marks can be the same thing, if they have the same name.
fn are_alike(one: &Mark, other: &Mark) -> bool {
    let is_symbol = |mark: &Mark| is_definition(mark) || mark.kind == MarkKind::Use;
    match (one.kind, other.kind) {
        (MarkKind::Parameter, MarkKind::Parameter) => one.statement == other.statement,
        (MarkKind::Mode, MarkKind::Mode) => true,
        _ => is_symbol(one) && is_symbol(other),
    }
}

/// The name at the cursor, or just before it.
pub(super) fn name_at(document: &Document, position: Position) -> Option<&Mark> {
    let offset = document.text.offset(position);
    let mut names = document.outline().marks.iter().filter(|mark| are_alike(mark, mark));
    names.rfind(|mark| (mark.range.start..=mark.range.end).contains(&offset))
}

/// A name in the first of some files that share their names.
pub(super) struct Name<'a> {
    pub(super) files: &'a [Arc<Document>],
    pub(super) mark: &'a Mark,
}

impl<'a> Name<'a> {
    fn mentions_of(&self, name: &str) -> impl Iterator<Item = (&'a Document, &'a Mark)> {
        let files =
            if self.mark.kind == MarkKind::Parameter { &self.files[..1] } else { self.files };
        let marks =
            files.iter().flat_map(|file| file.outline().marks.iter().map(move |it| (&**file, it)));
        marks.filter(move |(_, mark)| mark.name == name && are_alike(mark, self.mark))
    }

    pub(super) fn references(&self, with_definitions: bool) -> Vec<Location> {
        let mentions = self.mentions_of(&self.mark.name);
        mentions
            .filter(|(_, mark)| with_definitions || !is_definition(mark))
            .map(location)
            .collect()
    }

    /// The file's own definition comes first, as it overrides an import's. A parameter, a mode or a
    /// level of precedence is defined where it is first named.
    pub(super) fn definition(&self) -> Option<(&'a Document, &'a Mark)> {
        let mentions = || self.mentions_of(&self.mark.name);
        let first = || mentions().next().filter(|(_, mark)| mark.kind != MarkKind::Use);
        mentions().find(|(_, mark)| is_definition(mark)).or_else(first)
    }

    /// Refuses a new name that is taken, or with which a file would be read in another way.
    pub(super) fn rename(&self, new: &str) -> Result<WorkspaceEdit, String> {
        let old = &self.mark.name;
        if self.definition().is_none() && BUILT_IN.contains(&old.as_str())
            || self.mark.kind == MarkKind::Mode && old == "main"
        {
            return Err(format!("`{old}` is built in"));
        } else if new != old && self.mentions_of(new).next().is_some() {
            return Err(format!("the name `{new}` is taken"));
        }
        let mut changes = Vec::new();
        for file in self.files {
            let own = self.mentions_of(old).filter(|(other, _)| other.path == file.path);
            let marks: Vec<_> = own.map(|(_, mark)| mark).collect();
            if marks.is_empty() {
                continue;
            } else if !keeps_outline(file, &marks, new) {
                return Err(format!(
                    "with the name `{new}`, `{}` would not be read as it is now",
                    file.name()
                ));
            }
            let edit = |mark: &Mark| TextEdit::new(file.text.range(&mark.range), new.to_owned());
            changes.push((file.uri.clone(), marks.into_iter().map(edit).collect()));
        }
        Ok(WorkspaceEdit::new(changes.into_iter().collect()))
    }
}

fn keeps_outline(file: &Document, marks: &[&Mark], new: &str) -> bool {
    let mut text = file.text.as_str().to_owned();
    for mark in marks.iter().rev() {
        text.replace_range(mark.range.clone(), new);
    }
    let renamed = |mark: &'_ Mark| {
        (mark.kind, if marks.contains(&mark) { new.to_owned() } else { mark.name.clone() })
    };
    let wanted = file.outline().marks.iter().map(renamed);
    Outline::new(&file.name(), &text)
        .is_some_and(|it| it.marks.into_iter().map(|it| (it.kind, it.name)).eq(wanted))
}

pub(super) fn location((file, mark): (&Document, &Mark)) -> Location {
    Location::new(file.uri.clone(), file.text.range(&mark.range))
}

pub(super) fn symbols(document: &Document) -> Vec<DocumentSymbol> {
    #[expect(deprecated, reason = "the type still has the field `deprecated`")]
    let symbol = |mark: &Mark| DocumentSymbol {
        name: mark.name.clone(),
        detail: None,
        kind: if mark.kind == MarkKind::Rule { SymbolKind::FUNCTION } else { SymbolKind::CONSTANT },
        tags: None,
        deprecated: None,
        range: document.text.range(
            &(mark.statement.start.min(mark.range.start)..mark.statement.end.max(mark.range.end)),
        ),
        selection_range: document.text.range(&mark.range),
        children: None,
    };
    document.outline().marks.iter().filter(|mark| is_definition(mark)).map(symbol).collect()
}

/// The names that can stand at a position in the first file.
pub(super) fn completions(files: &[Arc<Document>], position: Position) -> Vec<CompletionItem> {
    let (outline, offset) = (files[0].outline(), files[0].text.offset(position));
    let is_text = |mark: &Mark| {
        let is_inside = mark.range.start < offset && offset < mark.range.end;
        let ends_comment = mark.kind == MarkKind::Comment && mark.range.end == offset;
        ends_comment
            || is_inside
                && matches!(
                    mark.kind,
                    MarkKind::Comment | MarkKind::Literal | MarkKind::Pattern | MarkKind::Rust
                )
    };
    let mut names = BTreeMap::new();
    if outline.is_native && follows_percent(&files[0].text, offset) {
        names.extend(
            naur_generator::internal::DECLARATIONS
                .iter()
                .chain(&["prec", "assoc"])
                .map(|&it| (it, CompletionItemKind::KEYWORD)),
        );
    } else if !outline.marks.iter().any(is_text) {
        names.extend(
            BUILT_IN
                .into_iter()
                .filter(|_| outline.is_native)
                .map(|it| (it, CompletionItemKind::FUNCTION)),
        );
        let defined =
            files.iter().flat_map(|file| &file.outline().marks).filter(|mark| is_definition(mark));
        let parameters = outline.marks.iter().filter(|it| {
            it.kind == MarkKind::Parameter
                && (it.statement.start..=it.statement.end).contains(&offset)
        });
        names.extend(defined.chain(parameters).map(|mark| {
            (
                mark.name.as_str(),
                match mark.kind {
                    MarkKind::Rule => CompletionItemKind::FUNCTION,
                    MarkKind::Token => CompletionItemKind::CONSTANT,
                    _ => CompletionItemKind::TYPE_PARAMETER,
                },
            )
        }));
    }
    let item = |(name, kind): (&str, _)| CompletionItem {
        label: name.to_owned(),
        kind: Some(kind),
        ..Default::default()
    };
    names.into_iter().map(item).collect()
}

fn follows_percent(text: &Text, offset: usize) -> bool {
    let before = text.as_str()[..offset].trim_end_matches(char::is_alphabetic);
    before.strip_suffix('%').is_some_and(|rest| !rest.ends_with(['"', '\'']))
}
