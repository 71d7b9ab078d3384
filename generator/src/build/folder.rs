//! Which files of a folder are grammars to build.

use super::write::is_same_file;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// The extensions of the files that `Build::folder` takes.
pub(super) const EXTENSIONS: [&str; 15] = [
    "naur", "bnf", "ebnf", "iso-ebnf", "w3c", "abnf", "y", "g4", "diagram", "regex", "fa", "pda",
    "cfg", "grammar", "txt",
];
/// Notes, settings and sample inputs have these extensions too.
const LOOSE_EXTENSIONS: [&str; 2] = ["cfg", "txt"];
/// With one of these, a text is meant as a grammar, however many mistakes it has.
const SIGNS_OF_RULES: [&str; 4] = ["::=", "δ(", ">>-", "\n%%"];
/// Prose and programs have these too, so they count only after a left side.
const ARROWS: [&str; 4] = ["->", "→", "⟶", "\\to "];

/// Why a file is among those to build. All but a `Grammar` may be passed over.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub(super) enum Standing {
    Grammar,
    /// Another grammar imports it, and may supply what it lacks.
    Imported,
    /// It may be any text.
    Doubtful,
}

/// The files in a folder that have the extension of a grammar, in order.
pub(super) fn candidates(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| {
        let hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        !hidden && path.is_file() && has_extension(path, &EXTENSIONS)
    });
    paths.sort();
    Ok(paths)
}

pub(super) fn standing(path: &Path, imported: &[PathBuf]) -> Standing {
    let has_rules = |bytes: Vec<u8>| {
        let text = String::from_utf8_lossy(&bytes).replace('\0', "");
        SIGNS_OF_RULES.iter().any(|sign| text.contains(sign)) || text.lines().any(begins_rule)
    };
    if imported.iter().any(|file| is_same_file(file, path)) {
        Standing::Imported
    } else if has_extension(path, &LOOSE_EXTENSIONS) && !fs::read(path).is_ok_and(has_rules) {
        Standing::Doubtful
    } else {
        Standing::Grammar
    }
}

/// Whether a line has an arrow after one name, or after short symbols such as the `a B` of `1. a B -> c`.
fn begins_rule(line: &str) -> bool {
    ARROWS.iter().filter_map(|arrow| line.split_once(arrow)).any(|(left, _)| {
        let words: Vec<_> = left.split_whitespace().collect();
        let long_words = words.iter().filter(|word| word.matches(char::is_alphabetic).count() > 1);
        !words.is_empty() && (long_words.count() <= 1 && !left.contains("()") || left.contains('<'))
    })
}

fn has_extension(path: &Path, known: &[&str]) -> bool {
    let extension = path.extension().unwrap_or_default();
    known.iter().any(|known| extension.eq_ignore_ascii_case(known))
}
