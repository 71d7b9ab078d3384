//! Definitions, references, symbols and completion.

use super::positions::Text;
use super::workspace::Document;
use lsp_types::{
    CompletionItem, CompletionItemKind, DocumentSymbol, Location, Position, SymbolKind,
};
use naur_generator::internal::{Mark, MarkKind, loosely};
use std::collections::BTreeMap;
use std::sync::Arc;

pub(super) const BUILT_IN: [&str; 5] = ["adjacent", "list", "list1", "spanned", "trailing_list"];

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

/// Whether two spellings are the same but for punctuation, and perhaps case.
fn look_alike(one: &str, other: &str, in_any_case: bool) -> bool {
    let (one, other) = (loosely(one), loosely(other));
    if in_any_case { one.eq_ignore_ascii_case(&other) } else { one == other }
}

pub(super) fn defines(file: &Document, name: &str) -> bool {
    file.outline().marks.iter().any(|it| is_definition(it) && it.name == name)
}

/// Whether a file has a name that may be that of this mark. Two names that are both defined differ if
/// their case does.
pub(super) fn may_mention(file: &Document, mark: &Mark, is_defined: bool) -> bool {
    let is_alike = |other: &str| {
        look_alike(&mark.name, other, false)
            || look_alike(&mark.name, other, true) && !(is_defined && defines(file, other))
    };
    file.outline().marks.iter().any(|other| are_alike(mark, other) && is_alike(&other.name))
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
    /// Every name of its kind.
    fn kin(&self) -> impl Iterator<Item = (&'a Document, &'a Mark)> {
        let files =
            if self.mark.kind == MarkKind::Parameter { &self.files[..1] } else { self.files };
        let marks =
            files.iter().flat_map(|file| file.outline().marks.iter().map(move |it| (&**file, it)));
        marks.filter(|(_, mark)| are_alike(mark, self.mark))
    }

    pub(super) fn is_taken(&self, name: &str) -> bool {
        self.kin().any(|(_, mark)| mark.name == name)
    }

    pub(super) fn mentions(&self) -> impl Iterator<Item = (&'a Document, &'a Mark)> {
        self.kin()
            .filter(|(_, mark)| mark.name == self.mark.name || self.is_respelled_as(&mark.name))
    }

    /// Across files, `key_value` means `key-value`, and an undefined `foo` means `Foo`.
    fn is_respelled_as(&self, other: &str) -> bool {
        let own = self.mark.name.as_str();
        let is_defined = |name| self.files.iter().any(|file| defines(file, name));
        self.files.len() > 1
            && look_alike(own, other, true)
            && match (is_defined(own), is_defined(other)) {
                (true, true) => {
                    look_alike(own, other, false)
                        && !self.files.iter().any(|file| defines(file, own) && defines(file, other))
                }
                (one, another) => one || another,
            }
    }

    pub(super) fn references(&self, with_definitions: bool) -> Vec<Location> {
        self.mentions()
            .filter(|(_, mark)| with_definitions || !is_definition(mark))
            .map(location)
            .collect()
    }

    /// The file's own definition comes first, as it overrides an import's. A parameter, a mode or a
    /// level of precedence is defined where it is first named.
    pub(super) fn definition(&self) -> Option<(&'a Document, &'a Mark)> {
        let first = || self.mentions().next().filter(|(_, mark)| mark.kind != MarkKind::Use);
        self.mentions().find(|(_, mark)| is_definition(mark)).or_else(first)
    }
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
    } else if follows_mode_word(&files[0].text, offset) {
        let modes = files
            .iter()
            .flat_map(|file| &file.outline().marks)
            .filter(|it| it.kind == MarkKind::Mode);
        names.extend(modes.map(|mode| (mode.name.as_str(), CompletionItemKind::MODULE)));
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

fn follows_mode_word(text: &Text, offset: usize) -> bool {
    let before =
        text.as_str()[..offset].trim_end_matches(|it: char| it.is_alphanumeric() || it == '_');
    let line = before.rsplit('\n').next().unwrap_or_default();
    line.starts_with('%') && line.ends_with(" in ")
        || [" push(", " switch(", " pushMode(", " mode("].iter().any(|word| line.ends_with(word))
}

fn follows_percent(text: &Text, offset: usize) -> bool {
    let before = text.as_str()[..offset].trim_end_matches(char::is_alphabetic);
    before.strip_suffix('%').is_some_and(|rest| !rest.ends_with(['"', '\'']))
}
