//! Renaming, which is refused unless it changes nothing else.
//!
//! A name can mean more than its mentions show. `S` is a course's start rule, `DIGIT` hides a core
//! rule of ABNF, and a token may stand for a word of an import. So the edit is tried on copies of the
//! files, and each grammar that they make must come out the same.

use super::names::{BUILT_IN, Name};
use super::positions::Text;
use super::workspace::{Document, Workspace};
use lsp_types::{TextEdit, WorkspaceEdit};
use naur_generator::internal::{Mark, MarkKind};

use std::sync::Arc;

pub(super) fn rename(
    name: &Name,
    new: &str,
    workspace: &Workspace,
) -> Result<WorkspaceEdit, String> {
    let old = &name.mark.name;
    let is_main =
        |mode: &str| name.mark.kind == MarkKind::Mode && ["main", "DEFAULT_MODE"].contains(&mode);
    if name.definition().is_none() && BUILT_IN.contains(&old.as_str()) || is_main(old) {
        return Err(format!("`{old}` is built in"));
    } else if new != old && (name.is_taken(new) || is_main(new)) {
        return Err(format!("the name `{new}` is taken"));
    } else if let Some(broken) = name.files.iter().find(|file| !file.is_outlined()) {
        return Err(format!(
            "`{}` has a syntax error, so not all its names are known",
            broken.name()
        ));
    }
    let refusal = |file: &Document| {
        format!("with the name `{new}`, `{}` would not be read as it is now", file.name())
    };
    let mentions: Vec<_> = name.mentions().collect();
    let mut renamed = workspace.clone();
    let mut changes = Vec::new();
    for file in name.files {
        let own = mentions.iter().filter(|(other, _)| other.path == file.path);
        let marks: Vec<_> = own.map(|&(_, mark)| mark).collect();
        if marks.is_empty() {
            continue;
        }
        let copy = edited(file, &marks, new).ok_or_else(|| refusal(file))?;
        renamed.open.insert(file.path.clone(), Arc::new(copy));
        let edit = |mark: &Mark| TextEdit::new(file.text.range(&mark.range), new.to_owned());
        changes.push((file.uri.clone(), marks.into_iter().map(edit).collect()));
    }
    let is_changed = |file: &&Arc<Document>| {
        skeleton(workspace, file).is_some_and(|before| skeleton(&renamed, file) != Some(before))
    };
    match name.files.iter().find(is_changed) {
        Some(file) => Err(refusal(file)),
        None => Ok(WorkspaceEdit::new(changes.into_iter().collect())),
    }
}

/// The file with the new name at these marks, if its outline stays the same otherwise. This much can
/// be checked even while a grammar has errors.
fn edited(file: &Document, marks: &[&Mark], new: &str) -> Option<Document> {
    let mut text = file.text.as_str().to_owned();
    for mark in marks.iter().rev() {
        text.replace_range(mark.range.clone(), new);
    }
    let copy = Document::new(file.uri.clone(), file.path.clone(), None, Text::new(&text));
    let wanted = file
        .outline()
        .marks
        .iter()
        .map(|it| (it.kind, if marks.contains(&it) { new } else { &it.name }));
    let is_same = copy.outline().marks.iter().map(|it| (it.kind, it.name.as_str())).eq(wanted);
    is_same.then_some(copy)
}

fn skeleton(workspace: &Workspace, file: &Document) -> Option<Vec<String>> {
    workspace.grammar(file).map(|grammar| grammar.skeleton())
}
