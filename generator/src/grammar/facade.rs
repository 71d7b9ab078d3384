//! The public face of a grammar that has been read.

use super::import::Loader;
use super::{Ebnf, resolve};
use crate::diagnostic::{Diagnostic, Errors};
use crate::lean::Consume;
use crate::source::{Source, Sources};
use crate::{Error, Notation, Options, Report};
use std::io;
use std::path::Path;

/// A grammar that has been read, with all its names resolved.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) sources: Sources,
    pub(crate) ebnf: Ebnf,
    pub(crate) options: Options,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Grammar {
    /// Reads a grammar file in UTF-8, UTF-16 or Windows-1252.
    pub fn read(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::read_as(&path.display().to_string(), path, options)
    }

    /// Reads a grammar file that messages call `name`.
    #[doc(hidden)]
    pub fn read_as(name: &str, path: &Path, options: &Options) -> Result<Self, Error> {
        Self::from_source(
            Source::read(name, path)
                .map_err(|cause| Error::unreadable(name)(with_folder(cause, name, path)))?,
            Path::new(""),
            options,
        )
    }

    /// Reads a grammar from the contents of a file that messages call `name`.
    pub fn from_bytes(name: &str, bytes: Vec<u8>, options: &Options) -> Result<Self, Error> {
        Self::from_source(
            Source::decode(name, bytes).map_err(Error::unreadable(name))?,
            Path::new(""),
            options,
        )
    }

    /// Reads a grammar from text. Messages call it `name`, whose extension hints at the notation.
    pub fn from_text(name: &str, text: &str, options: &Options) -> Result<Self, Error> {
        Self::from_text_in(Path::new(""), name, text, options)
    }

    /// The same, with imports relative to `folder` instead of the current one.
    #[doc(hidden)]
    pub fn from_text_in(
        folder: &Path,
        name: &str,
        text: &str,
        options: &Options,
    ) -> Result<Self, Error> {
        Self::from_source(Source::new(name, text), folder, options)
    }

    fn from_source(source: Source, folder: &Path, options: &Options) -> Result<Self, Error> {
        options.check().map_err(|invalid| Error::plain(invalid.to_string()))?;
        let mut sources = Sources::default();
        let file = sources.add(source);
        let mut warnings = Vec::new();
        let ebnf = Loader::new(&mut sources, &mut warnings)
            .load(file, options.notation, folder)
            .and_then(|ebnf| resolve(ebnf, options, &mut sources, &mut warnings))
            .map_err(|errors| Error::new(errors, &sources))?;
        Ok(Self { sources, ebnf, options: options.clone(), warnings })
    }

    /// The notation it was read in.
    pub fn notation(&self) -> Notation {
        self.ebnf.notation
    }

    /// The rules a parse may start from. The first is the default.
    pub fn starts(&self) -> impl Iterator<Item = &str> {
        self.ebnf.starts.iter().map(|name| name.text.as_str())
    }

    /// Every file it was read from.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.sources.paths()
    }

    /// What looked doubtful while reading it.
    pub fn warnings(&self) -> Vec<Report> {
        self.warnings.iter().map(|warning| self.report(warning)).collect_vec()
    }

    pub(crate) fn report(&self, diagnostic: &Diagnostic) -> Report {
        Report::new(diagnostic.clone(), &self.sources)
    }

    pub(crate) fn error(&self, errors: Errors) -> Error {
        Error::new(errors, &self.sources)
    }
}

/// Says where a relative path was looked for.
fn with_folder(cause: io::Error, name: &str, path: &Path) -> io::Error {
    match std::path::absolute(path) {
        Ok(whole) if cause.kind() == io::ErrorKind::NotFound && whole != Path::new(name) => {
            io::Error::other(format!("there is no file `{}`", whole.display()))
        }
        _ => cause,
    }
}
