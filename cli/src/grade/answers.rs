//! Finds the files of the answers.

use naur_generator::internal::is_same_file;
use std::fs;
use std::path::{Path, PathBuf};

/// The files that are named, and those in the folders that are, in the order of their names. In a
/// folder, hidden files, links to folders and the solution are passed over.
pub(super) fn files(named: &[PathBuf], solution: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut open: Vec<_> = named.iter().rev().cloned().collect();
    while let Some(path) = open.pop() {
        // What cannot be listed is a file, or gets a row that says why it cannot be read.
        let Ok(entries) = fs::read_dir(&path) else {
            files.push(path);
            continue;
        };
        let is_answer = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let is_hidden = name.starts_with('.') || name == "__MACOSX";
            !(is_hidden || path.is_symlink() && path.is_dir() || is_same_file(path, solution))
        };
        let mut inside: Vec<_> =
            entries.flatten().map(|entry| entry.path()).filter(is_answer).collect();
        inside.sort();
        open.extend(inside.into_iter().rev());
    }
    files
}
