//! The imports that come with a question, as the only files that there are.

use naur_generator::internal::Files;
use serde_json::Value;
use std::io;
use std::path::{Path, PathBuf};

pub(super) struct Memory<'a>(pub(super) &'a Value);

impl Memory<'_> {
    fn look_up(&self, table: &str, path: &Path) -> io::Result<&str> {
        self.0[table][path.display().to_string()].as_str().ok_or_else(|| {
            let reason = "the playground has only the files that the grammar imported at its start";
            io::Error::new(io::ErrorKind::NotFound, reason)
        })
    }
}

impl Files for Memory<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.look_up("texts", path).map(Vec::from)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        self.look_up("canonicalPaths", path).map(PathBuf::from)
    }
}
