//! Finds the files of the answers.

use naur_generator::internal::is_same_file;
use std::fs;
use std::path::{self, Path, PathBuf};

/// The files that are named, and those in the folders that are, in the order of their names. In a
/// folder, hidden files and the solution are passed over, and a link to a folder is not followed.
pub(super) fn files(named: &[PathBuf], solution: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut open: Vec<_> = named.iter().rev().cloned().collect();
    while let Some(path) = open.pop() {
        let may_enter = !path.is_symlink() || named.contains(&path);
        // What cannot be listed is a file, or gets a row that says why it cannot be read.
        let Some(entries) = fs::read_dir(&path).ok().filter(|_| may_enter) else {
            files.push(path);
            continue;
        };
        let is_answer = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let is_hidden = name.starts_with('.') || name == "__MACOSX";
            !is_hidden && !is_solution(path, solution)
        };
        let mut inside: Vec<_> =
            entries.flatten().map(|entry| entry.path()).filter(is_answer).collect();
        inside.sort();
        open.extend(inside.into_iter().rev());
    }
    files
}

/// The solution may be a link itself. Any other link to it is an answer.
fn is_solution(path: &Path, solution: &Path) -> bool {
    let folder = |file: &Path| path::absolute(file).ok()?.parent()?.canonicalize().ok();
    let is_same_entry =
        || path.file_name() == solution.file_name() && folder(path) == folder(solution);
    is_same_file(path, solution) && (!path.is_symlink() || is_same_entry())
}

/// Why one of those files is not judged, if it is not.
pub(super) fn refusal(path: &Path, solution: &Path) -> Option<&'static str> {
    if !path.is_symlink() || is_solution(path, solution) {
        None
    } else if path.is_dir() {
        Some("it is a link to a folder, which is followed only if you name it")
    } else {
        is_same_file(path, solution).then_some("it is a link to the solution")
    }
}
