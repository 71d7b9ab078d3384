//! The grammar that the command was started with: reading it for the page, and saving it.

use super::answer::parse_options;
use super::imports;
use crate::saving::Habits;
use naur_generator::internal::{Source, jflap, write_if_changed};
use serde_json::{Value, json};
use std::fs;
use std::path::{self, Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub(super) struct GrammarFile {
    path: PathBuf,
    /// The grammar options, as the page shows them.
    options: String,
    surroundings: Value,
    /// What the file held when it was last read or saved. This serves if the file goes away.
    last: Mutex<Contents>,
}

pub(super) enum Unsaved {
    /// The file no longer has the text that the edits began from.
    Changed,
    Failed(String),
}

struct Contents {
    text: String,
    /// The options that reading this text needs.
    flags: Vec<String>,
    is_translated: bool,
    /// What the translation had to guess.
    warning: Option<String>,
    habits: Habits,
}

impl GrammarFile {
    pub(super) fn open(path: &Path, flags: &[String]) -> Result<Self, String> {
        let contents = read(path)?;
        let flags = contents.flags.iter().chain(flags).map(String::as_str);
        let options = shlex::try_join(flags).map_err(|cause| cause.to_string())?;
        let surroundings = imports::record(path, &contents.text, parse_options(&options)?);
        Ok(Self { path: path.to_owned(), options, surroundings, last: Mutex::new(contents) })
    }

    /// Its path, and its imports as they were at the start.
    pub(super) fn surroundings(&self) -> &Value {
        &self.surroundings
    }

    fn last(&self) -> MutexGuard<'_, Contents> {
        self.last.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Its entry in the page's menu, with the text that it has now, or else with the last one.
    pub(super) fn document(&self) -> Value {
        let mut contents = self.last();
        let trouble = read(&self.path).map(|now| *contents = now).err();
        let whole_path = path::absolute(&self.path).unwrap_or_else(|_| self.path.clone());
        json!({
            "key": whole_path.display().to_string(),
            "title": self.path.file_name().unwrap_or_default().to_string_lossy(),
            "isFile": true,
            "canSave": !contents.is_translated,
            "grammar": contents.text,
            "input": "",
            "options": self.options,
            "trouble": trouble,
            "warning": contents.warning,
        })
    }

    /// Writes the file, provided that it still has the `expected` text if one is given.
    pub(super) fn save(&self, text: &str, expected: Option<&str>) -> Result<(), Unsaved> {
        let name = self.path.display();
        let mut old = self.last();
        let is_readable = match read(&self.path) {
            Ok(now) => {
                *old = now;
                true
            }
            Err(cause) if self.path.exists() && !self.path.is_file() => {
                return Err(Unsaved::Failed(cause));
            }
            Err(_) => false,
        };
        if old.is_translated {
            return Err(Unsaved::Failed(format!("`{name}` is a JFLAP file, and is only read")));
        }
        // If the file has the new text already, nothing can be lost.
        let is_safe = |expected| is_readable && (old.text == expected || old.text == text);
        if !expected.is_none_or(is_safe) {
            return Err(Unsaved::Changed);
        }
        write_if_changed(&self.path, &old.habits.apply(text))
            .map_err(|cause| Unsaved::Failed(format!("cannot write `{name}`: {cause}")))?;
        text.clone_into(&mut old.text);
        Ok(())
    }
}

fn read(path: &Path) -> Result<Contents, String> {
    let name = path.display().to_string();
    if path.exists() && !path.is_file() {
        return Err(format!("cannot read `{name}`: the playground needs a plain file"));
    }
    let bytes = fs::read(path).map_err(|cause| format!("cannot read `{name}`: {cause}"))?;
    if !jflap::is_jflap(&name, &bytes) {
        let saved = Source::text_as_saved(&name, bytes)?;
        let text = Source::new(&name, &saved).text;
        let habits = Habits::of(&saved);
        return Ok(Contents {
            text,
            flags: Vec::new(),
            is_translated: false,
            warning: None,
            habits,
        });
    }
    let jflap::Translation { text, notation, machine, start, warning } =
        jflap::translate(&bytes).map_err(|cause| format!("{name}:{cause}"))?;
    let mut flags = Vec::new();
    if machine.is_none() {
        flags.extend(["--notation".to_owned(), notation.to_string()]);
    }
    if let Some(start) = start {
        flags.extend(["--start".to_owned(), start]);
    }
    let warning = warning.map(|warning| format!("{name}:{warning}"));
    Ok(Contents { habits: Habits::of(&text), text, flags, is_translated: true, warning })
}
