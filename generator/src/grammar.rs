//! The public face of a grammar that has been read.

use crate::error::Error;
use crate::report::Report;
use naur_compiler::diagnostic::{Diagnostic, Errors, apply_level};
use naur_compiler::options::{Notation, Options};
use naur_compiler::source::{Disk, Files, Source, Sources};
use naur_frontend::automaton::WrittenAutomaton;
use naur_frontend::resolve::{self, Missing, Resolved};
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

/// A grammar that has been read, with all its names resolved.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) sources: Sources,
    pub(crate) resolved: naur_compiler::grammar::Grammar,
    pub(crate) notation: Notation,
    pub(crate) unquoted_words: BTreeSet<String>,
    /// The automaton that the rules were made from, as long as its language is theirs.
    #[cfg_attr(not(feature = "tools"), expect(dead_code))]
    pub(crate) automaton: Option<Arc<WrittenAutomaton>>,
    pub(crate) missing: Vec<Missing>,
    /// How a closure operation made it.
    #[cfg(feature = "tools")]
    pub(crate) steps: Vec<crate::Step>,
    pub(crate) options: Options,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Grammar {
    /// Reads a grammar file in UTF-8, UTF-16 or Windows-1252.
    pub fn read(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        Self::read_from(&Disk, path.as_ref(), options)
    }

    /// Reads a grammar file and its imports from `files` instead of the disk.
    #[doc(hidden)]
    pub fn read_from(files: &dyn Files, path: &Path, options: &Options) -> Result<Self, Error> {
        let source =
            Source::open(&path.display().to_string(), path, files).map_err(Error::plain)?;
        Self::from_source(source, files, options)
    }

    /// Reads a grammar from the contents of a file that messages call `name`.
    pub fn from_bytes(name: &str, bytes: Vec<u8>, options: &Options) -> Result<Self, Error> {
        Self::from_source(Source::decode(name, bytes).map_err(Error::plain)?, &Disk, options)
    }

    /// Reads a grammar from text. Messages call it `name`, whose extension hints at the notation.
    pub fn from_text(name: &str, text: &str, options: &Options) -> Result<Self, Error> {
        Self::from_source(Source::new(name, text), &Disk, options)
    }

    fn from_source(source: Source, files: &dyn Files, options: &Options) -> Result<Self, Error> {
        let mut sources = Sources::default();
        let mut warnings = Vec::new();
        let Resolved { grammar: resolved, notation, automaton, unquoted_words, missing } =
            resolve::read(source, Path::new(""), files, options, &mut sources, &mut warnings)
                .map_err(|errors| Error::new(errors, &sources))?;
        let warnings = apply_level(options.warnings, warnings)
            .map_err(|errors| Error::new(errors, &sources))?;
        Ok(Self {
            sources,
            resolved,
            notation,
            automaton,
            unquoted_words,
            missing,
            #[cfg(feature = "tools")]
            steps: Vec::new(),
            options: options.clone(),
            warnings,
        })
    }

    /// The notation that the grammar was read in.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// The rules a parse may start from. The first is the default.
    pub fn starts(&self) -> impl Iterator<Item = &str> {
        self.resolved.starts.rules().map(|rule| self.resolved.rules[rule].name.text.as_str())
    }

    /// Every file that the grammar was read from, its imports included.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.sources.paths()
    }

    /// The warnings from reading the grammar. Compiling it may give more.
    pub fn warnings(&self) -> Vec<Report> {
        self.warnings.iter().map(|warning| self.report(warning)).collect()
    }

    /// The names that got a stand-in because of `Options::allows_missing`.
    #[doc(hidden)]
    pub fn missing_names(&self) -> Vec<&str> {
        self.missing.iter().map(|missing| missing.name.as_str()).collect()
    }

    /// The error that reading would have given without `Options::allows_missing`.
    #[doc(hidden)]
    pub fn missing_error(&self) -> Option<Error> {
        let errors: Errors = self.missing.iter().map(|missing| missing.error.clone()).collect();
        (!errors.is_empty()).then(|| self.error(errors))
    }

    pub(crate) fn report(&self, diagnostic: &Diagnostic) -> Report {
        Report::new(diagnostic.clone(), &self.sources)
    }

    pub(crate) fn error(&self, errors: Errors) -> Error {
        Error::new(errors, &self.sources)
    }
}
