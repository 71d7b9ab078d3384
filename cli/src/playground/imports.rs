//! Noting the files that a grammar draws on, so that they can be served from memory.

use crate::load::read_among;
use naur_generator::Options;
use naur_generator::internal::{Disk, Files, Source};
use serde_json::{Map, Value, json};
use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};

/// The disk, which remembers what it has answered for each path.
#[derive(Default)]
struct Recorder {
    texts: RefCell<Map<String, Value>>,
    canonical_paths: RefCell<Map<String, Value>>,
}

impl Files for Recorder {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let bytes = Disk.read(path)?;
        let name = path.display().to_string();
        if let Ok(Source { text, .. }) = Source::decode(&name, bytes.clone()) {
            self.texts.borrow_mut().insert(name, text.into());
        }
        Ok(bytes)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        let canonical = Disk.canonicalize(path)?;
        let [from, to] = [path, &canonical].map(|path| path.display().to_string());
        self.canonical_paths.borrow_mut().insert(from, to.into());
        Ok(canonical)
    }
}

/// A grammar's path and its imports, in the form in which `answer` takes them.
pub(super) fn record(path: &Path, text: &str, options: Options) -> Value {
    let recorder = Recorder::default();
    // The page will show the errors. Only the files that were read matter here.
    let _ = read_among(&recorder, path, text, options);
    json!({
        "path": path.display().to_string(),
        "texts": recorder.texts.into_inner(),
        "canonicalPaths": recorder.canonical_paths.into_inner(),
    })
}
