//! `%import`: finding and reading the files that a grammar draws on.

use super::join::{Import, join};
use crate::diagnostic::{Cause, Diagnostic, Errors};
use crate::expr::Name;
use crate::notation::{self, Choices, Document};
use crate::options::{Notation, Options};
use crate::source::{FileId, Files, Source, Sources, Span};
use crate::support::id_set::IdSet;
use crate::syntax::Grammar;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

const MAX_DEPTH: usize = 64;

pub(super) struct Loader<'a> {
    files: &'a dyn Files,
    sources: &'a mut Sources,
    options: &'a Options,
    warnings: &'a mut Vec<Diagnostic>,
    /// Whether the option `brackets` had anything to settle in the files so far.
    has_brackets: bool,
    /// The files being read, outermost first.
    open: Vec<OpenFile>,
    /// Each imported grammar by its canonical path, with the files that it is made of.
    done: HashMap<PathBuf, (Grammar, IdSet<FileId>)>,
}

struct OpenFile {
    file: FileId,
    canonical_path: Option<PathBuf>,
}

impl<'a> Loader<'a> {
    pub(super) fn new(
        files: &'a dyn Files,
        sources: &'a mut Sources,
        options: &'a Options,
        warnings: &'a mut Vec<Diagnostic>,
    ) -> Self {
        let (open, done) = Default::default();
        Self { files, sources, options, warnings, has_brackets: false, open, done }
    }

    /// Reads a file and joins its imports in. `folder` is where the imports of the options, and of a
    /// text with no file, are looked for.
    pub(super) fn load(&mut self, file: FileId, folder: &Path) -> Result<Document, Errors> {
        let mut given = Vec::new();
        for path in &self.options.import {
            let source = Source::of_option("import", path);
            let length = source.text.len();
            let span = Span::new(self.sources.add(source), 0..length);
            given.push(self.import(&Name::new(path, span), folder)?);
        }
        let (document, _) = self.load_with_files(file, self.options.notation, folder, given)?;
        if document.notation == Notation::Lex && document.grammar.rules.is_empty() {
            let error = Diagnostic::error(Span::TOP, "a lex file has only tokens, and no rules");
            let help = "name the yacc file as the grammar, and this one in the option `import`";
            return Err(error.help(help).because(Cause::NoRules).into());
        }
        if self.options.brackets.is_some() && !self.has_brackets {
            let warning = Diagnostic::warning(Span::TOP, "the option `brackets` has no effect");
            self.warnings
                .push(warning.note("it concerns `[ ]` and `{ }` in BNF and textbook notation"));
        }
        Ok(document)
    }

    /// `given` are imported after those that the file names.
    fn load_with_files(
        &mut self,
        file: FileId,
        notation: Option<Notation>,
        folder: &Path,
        mut given: Vec<Import>,
    ) -> Result<(Document, IdSet<FileId>), Errors> {
        let source = self.sources[file].clone();
        let path = &source.path;
        let folder = path.as_deref().and_then(Path::parent).unwrap_or(folder);
        let mut files = IdSet::from_iter([file]);
        let mut neighbours = |paths: &[String], span| {
            let exists = |path: &&String| self.files.canonicalize(&folder.join(path)).is_ok();
            let written = Name::new(paths.iter().find(exists).unwrap_or(&paths[0]), span);
            let file = add_source(&written, &source, folder, self.files, self.sources)?;
            files.insert(file);
            Ok((file, self.sources[file].text.clone()))
        };
        let choices = Choices { notation, brackets: self.options.brackets };
        let mut document =
            notation::read_among(&source, file, choices, &mut neighbours, self.warnings)?;
        self.has_brackets |= matches!(document.notation, Notation::Bnf | Notation::Textbook)
            && source.text.contains(['[', '{']);
        let canonical_path = path.as_ref().and_then(|path| self.files.canonicalize(path).ok());
        self.open.push(OpenFile { file, canonical_path });
        let mut imports = Vec::new();
        for path in std::mem::take(&mut document.grammar.imports) {
            let import = self.import(&path, folder)?;
            files.add_all(&import.files);
            imports.push(import);
        }
        self.open.pop();
        if !given.is_empty() && document.notation != Notation::Naur {
            // Only the native notation is written to override what it imports.
            let importer = Grammar::new(document.grammar.conventions);
            let grammar = std::mem::replace(&mut document.grammar, importer);
            imports.push(Import { grammar, files: files.clone(), span: Span::TOP });
        }
        imports.append(&mut given);
        if !imports.is_empty() {
            document.grammar = join(document.grammar, imports)?;
        }
        Ok((document, files))
    }

    fn import(&mut self, written: &Name, folder: &Path) -> Result<Import, Errors> {
        let path = folder.join(&written.text);
        let canonical =
            self.files.canonicalize(&path).map_err(|cause| unreadable(written, &path, cause))?;
        self.check_nesting(written, &canonical)?;
        if !self.done.contains_key(&canonical) {
            let importer = self.sources[written.span.file].clone();
            let file = add_source(written, &importer, folder, self.files, self.sources)?;
            let (document, files) = self.load_with_files(file, None, folder, Vec::new())?;
            self.done.insert(canonical.clone(), (document.grammar, files));
        }
        let (grammar, files) = self.done[&canonical].clone();
        Ok(Import { grammar, files, span: written.span })
    }

    fn check_nesting(&self, written: &Name, canonical: &Path) -> Result<(), Diagnostic> {
        let is_same = |open: &OpenFile| open.canonical_path.as_deref() == Some(canonical);
        if let Some(first) = self.open.iter().position(is_same) {
            let cycle = self.open[first..].iter().chain([&self.open[first]]);
            let names: Vec<_> = cycle.map(|open| self.sources[open.file].name.as_str()).collect();
            let message = format!("`{}` imports itself", written.text);
            let note = format!("the cycle is {}", names.join(" -> "));
            return Err(Diagnostic::error(written.span, message).note(note));
        }
        if self.open.len() > MAX_DEPTH {
            let message = format!("imports nest past the limit of {MAX_DEPTH} files");
            return Err(Diagnostic::error(written.span, message));
        }
        Ok(())
    }
}

/// Reads the file at a path that `importer` has. `folder` is where that is.
fn add_source(
    written: &Name,
    importer: &Source,
    folder: &Path,
    files: &dyn Files,
    sources: &mut Sources,
) -> Result<FileId, Diagnostic> {
    let path = folder.join(&written.text);
    let beside = Path::new(&importer.name).parent().filter(|_| importer.path.is_some());
    let name = beside.unwrap_or(Path::new("")).join(&written.text).display().to_string();
    let source =
        Source::read(&name, &path, files).map_err(|cause| unreadable(written, &path, cause))?;
    Ok(sources.add(source))
}

fn unreadable(written: &Name, path: &Path, cause: std::io::Error) -> Diagnostic {
    Diagnostic::error(written.span, format!("cannot read `{}`: {cause}", path.display()))
}
