//! A rule's docs, FIRST set and diagram.

use super::names::Name;
use super::workspace::Workspace;
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind};
use naur_generator::Grammar;
use naur_generator::internal::MarkKind;

/// `readable` is the grammar as it last could be read, which serves while the file has errors.
pub(super) fn hover(
    name: &Name,
    workspace: &Workspace,
    readable: Option<Grammar>,
) -> Option<Hover> {
    let (file, definition) =
        name.definition().filter(|(_, it)| matches!(it.kind, MarkKind::Rule | MarkKind::Token))?;

    // A file of tokens is read as a part of a grammar that imports it.
    let grammars = name.files.iter().filter_map(|file| workspace.grammar(file));
    let facts = grammars
        .chain(readable)
        .find_map(|grammar| grammar.facts_of(&definition.name))
        .unwrap_or_default();
    let written = &file.text.as_str()[definition.statement.clone()];
    let code = |text: &str| {
        // The fence must be longer than any run of backticks in the text.
        let fence =
            "`".repeat(text.split(|next| next != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
        format!("{fence}text\n{text}\n{fence}")
    };
    let parts = [
        Some(code(
            &facts.diagram.map_or(written.to_owned(), |it| format!("{}:\n{it}", definition.name)),
        )),
        Some(facts.docs).filter(|docs| !docs.is_empty()),
        facts.first.map(|first| code(&format!("FIRST = {{ {} }}", first.join(", ")))),
    ];
    let value = parts.into_iter().flatten().collect::<Vec<_>>().join("\n\n");
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }),
        range: Some(name.files[0].text.range(&name.mark.range)),
    })
}
