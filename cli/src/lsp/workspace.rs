//! The files that the editor has open, and those that they are joined to by imports.

use super::positions::Text;
use super::uri::{canonical, uri_of};
use lsp_types::Uri;
use naur_generator::internal::{Disk, Files, Outline, Source};
use naur_generator::{Grammar, Options};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{fs, io};

pub(super) struct Document {
    pub(super) uri: Uri,
    pub(super) path: PathBuf,
    /// `None` if the editor does not have it open.
    pub(super) version: Option<i32>,
    pub(super) text: Text,
    /// `None` for a broken file in a notation other than the native one.
    own_outline: OnceLock<Option<Arc<Outline>>>,
    /// The last text that had an outline of its own, and that outline.
    readable: Option<(Arc<str>, Arc<Outline>)>,
    /// What is left of that outline in this text.
    borrowed_outline: OnceLock<Outline>,
}

impl Document {
    pub(super) fn new(uri: Uri, path: PathBuf, version: Option<i32>, text: Text) -> Self {
        let (own_outline, borrowed_outline) = Default::default();
        Self { uri, path, version, text, own_outline, readable: None, borrowed_outline }
    }

    pub(super) fn edited(&self, version: i32, text: Text) -> Self {
        let mut edited = Self::new(self.uri.clone(), self.path.clone(), Some(version), text);
        if !self.name().ends_with(".naur") {
            let own = self.own_outline().map(|it| (self.text.as_str().into(), Arc::clone(it)));
            edited.readable = own.or_else(|| self.readable.clone());
        }
        edited
    }

    pub(super) fn name(&self) -> String {
        self.path.display().to_string()
    }

    fn own_outline(&self) -> Option<&Arc<Outline>> {
        self.own_outline
            .get_or_init(|| Outline::new(&self.name(), self.text.as_str()).map(Arc::new))
            .as_ref()
    }

    /// Whether its outline has all its names.
    pub(super) fn is_outlined(&self) -> bool {
        self.own_outline().is_some()
    }

    pub(super) fn outline(&self) -> &Outline {
        let borrowed = || match &self.readable {
            Some((text, outline)) => outline.after_edit(text, self.text.as_str()),
            None => Outline::default(),
        };
        self.own_outline().map_or_else(|| self.borrowed_outline.get_or_init(borrowed), Arc::as_ref)
    }
}

/// It is cheap to clone, so each analysis works on a copy.
#[derive(Clone, Default)]
pub(super) struct Workspace {
    pub(super) open: BTreeMap<PathBuf, Arc<Document>>,
}

impl Workspace {
    /// The editor's buffer, or else the file on the disk.
    pub(super) fn document(&self, path: &Path) -> Option<Arc<Document>> {
        let path = canonical(path);
        self.open.get(&path).cloned().or_else(|| {
            let bytes = path.is_file().then(|| fs::read(&path).ok())??;
            let text = Text::new(&Source::decode("", bytes).ok()?.text);
            Some(Arc::new(Document::new(uri_of(&path)?, path, None, text)))
        })
    }

    /// The grammar that has this main file, if it has no errors but undefined names.
    pub(super) fn grammar(&self, file: &Document) -> Option<Grammar> {
        let mut options = Options::default();
        options.allows_missing = true;
        Grammar::read_from(self, &file.path, &options).ok()
    }

    /// A file, and all that it imports, directly or not.
    pub(super) fn with_imports(&self, root: Arc<Document>) -> Vec<Arc<Document>> {
        let mut found = vec![root];
        let mut at = 0;
        while let Some(document) = found.get(at).cloned() {
            for import in &document.outline().imports {
                let path = canonical(&document.path.with_file_name(import));
                if found.iter().all(|other| other.path != path) {
                    found.extend(self.document(&path));
                }
            }
            at += 1;
        }
        found
    }

    /// The grammars that have imports, among the open files and those beside this one. Each is a main
    /// file, and then all that it imports.
    fn groups(&self, document: &Document) -> Vec<Vec<Arc<Document>>> {
        let mut paths = beside(document, &["naur", "g4"]);
        paths.extend(self.open.keys().cloned());
        let files = paths.iter().filter_map(|path| self.document(path));
        // Outlining a file costs much more than this test.
        let may_import = |file: &Arc<Document>| {
            ["import", "tokenVocab"].iter().any(|word| file.text.as_str().contains(word))
        };
        let stem = document.path.file_stem().unwrap_or_default().to_string_lossy();
        let group = |file: Arc<Document>| {
            // The imports of a broken file are not known, so any mention of the name counts as one.
            let may_import_it = !file.is_outlined()
                && file
                    .text
                    .as_str()
                    .split(|it: char| !it.is_alphanumeric() && it != '_')
                    .any(|word| word == stem);
            let mut group = self.with_imports(file);
            group.extend(self.document(&document.path).filter(|_| may_import_it));
            group
        };
        files.filter(may_import).map(group).collect()
    }

    /// The lex file of a yacc file, or the reverse: the one with its name, or else the only one if there
    /// is just one pair in the folder.
    fn partner(&self, document: &Document) -> Option<Arc<Document>> {
        let (own, other) = match document.path.extension()?.to_str()? {
            "y" => ("y", "l"),
            "l" => ("l", "y"),
            _ => return None,
        };
        self.document(&document.path.with_extension(other)).or_else(|| {
            let [owns, others] = [own, other].map(|it| beside(document, &[it]));
            self.document(others.first().filter(|_| owns.len() == 1 && others.len() == 1)?)
        })
    }

    /// The main file of the largest grammar that imports this one.
    pub(super) fn outermost_importer(&self, document: &Document) -> Option<Arc<Document>> {
        let groups = self.groups(document).into_iter();
        let importing = groups.filter(|group| has(&group[1..], document));
        importing.max_by_key(Vec::len)?.into_iter().next()
    }

    /// The files in which a name of this one means the same. The file itself comes first. Two grammars
    /// share a name if a file that both are made of `mentions` it.
    pub(super) fn joined(
        &self,
        document: &Arc<Document>,
        mentions: impl Fn(&Document) -> bool,
    ) -> Vec<Arc<Document>> {
        let mut groups = self.groups(document);
        groups.extend(self.partner(document).map(|partner| vec![Arc::clone(document), partner]));
        let mut joined = self.with_imports(Arc::clone(document));
        let mut at = 0;
        while let Some(link) = joined.get(at).cloned() {
            if at == 0 || mentions(&link) {
                for member in groups.iter().filter(|group| has(group, &link)).flatten() {
                    if !has(&joined, member) {
                        joined.push(Arc::clone(member));
                    }
                }
            }
            at += 1;
        }
        joined
    }

    /// Whether one file imports another, directly or not.
    pub(super) fn imports(&self, importer: &Arc<Document>, file: &Document) -> bool {
        has(&self.with_imports(Arc::clone(importer))[1..], file)
    }
}

/// The files in the folder of this one that have one of these extensions.
fn beside(document: &Document, extensions: &[&str]) -> BTreeSet<PathBuf> {
    let entries = document.path.parent().and_then(|folder| fs::read_dir(folder).ok());
    let paths = entries.into_iter().flatten().flatten().map(|entry| entry.path());
    paths
        .filter(|path| path.extension().is_some_and(|own| extensions.iter().any(|it| own == *it)))
        .collect()
}

fn has(files: &[Arc<Document>], file: &Document) -> bool {
    files.iter().any(|other| other.path == file.path)
}

impl Files for Workspace {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.open.get(&canonical(path)) {
            Some(document) => Ok(document.text.as_str().into()),
            None => Disk.read(path),
        }
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        let path = canonical(path);
        if self.open.contains_key(&path) { Ok(path) } else { Disk.canonicalize(&path) }
    }
}
