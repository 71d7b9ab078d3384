//! A text with its name, and spans of it.

use super::decode;
use super::files::Files;

use crate::define_id;
use crate::support::index::IdVec;
use std::fmt::Display;
use std::io;
use std::ops::{Index, Range};
use std::path::{Path, PathBuf};
use std::sync::Arc;

define_id!(
    /// One grammar file, or one piece of inline text.
    FileId
);

/// A range of bytes in one source.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Span {
    pub file: FileId,
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// The start of the main grammar, for what has no better place.
    pub const TOP: Self = Self { file: FileId(0), start: 0, end: 0 };

    pub fn new(file: FileId, range: Range<usize>) -> Self {
        Self { file, start: range.start, end: range.end }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.end), ..self }
    }

    pub fn is_in_main_file(self) -> bool {
        self.file == Self::TOP.file
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

#[derive(Clone, Debug)]
pub struct Source {
    /// What messages call it.
    pub name: String,
    pub path: Option<PathBuf>,
    /// The option that it is the value of.
    pub option: Option<&'static str>,
    /// Without a byte-order mark, and with `\n` for every line break.
    pub text: String,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Self {
        let text = decode::normalize(text);
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts: Vec<_> = std::iter::once(0).chain(breaks).collect();
        Self { name: name.to_owned(), path: None, option: None, text, line_starts }
    }

    pub fn of_option(option: &'static str, value: &str) -> Self {
        Self { option: Some(option), ..Self::new(&format!("<option {option}>"), value) }
    }

    /// The error is a whole message.
    pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Self, String> {
        Ok(Self::new(name, &Self::text_as_saved(name, bytes)?))
    }

    /// Decodes a file, and leaves its byte-order mark and its line breaks as they are.
    pub fn text_as_saved(name: &str, bytes: Vec<u8>) -> Result<String, String> {
        decode::decode(bytes).map_err(|cause| unreadable(name, &cause))
    }

    /// Reads a main grammar. The error is a whole message, and says where a relative path led.
    pub fn open(name: &str, path: &Path, files: &dyn Files) -> Result<Self, String> {
        Self::read(name, path, files).map_err(|cause| match std::path::absolute(path) {
            Ok(whole) if cause.kind() == io::ErrorKind::NotFound && whole != Path::new(name) => {
                unreadable(name, &format!("there is no file `{}`", whole.display()))
            }
            _ => unreadable(name, &cause),
        })
    }

    pub fn read(name: &str, path: &Path, files: &dyn Files) -> io::Result<Self> {
        let text = decode::decode(files.read(path)?)?;
        Ok(Self { path: Some(path.to_owned()), ..Self::new(name, &text) })
    }

    /// The line of an offset and its column in characters, both from 1.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        (line, self.text[self.line_starts[line - 1]..offset].chars().count() + 1)
    }

    /// The whole lines that a range touches.
    pub fn lines_around(&self, range: Range<usize>) -> Range<usize> {
        let start = self.text[..range.start].rfind('\n').map_or(0, |at| at + 1);
        start..self.text[range.end..].find('\n').map_or(self.text.len(), |at| range.end + at)
    }
}

fn unreadable(name: &str, cause: &dyn Display) -> String {
    format!("cannot read `{name}`: {cause}")
}

/// Every text that a grammar draws on; the first is the grammar itself. Cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct Sources(IdVec<FileId, Arc<Source>>);

impl Sources {
    pub fn add(&mut self, source: Source) -> FileId {
        self.0.push(Arc::new(source))
    }

    pub fn get(&self, file: FileId) -> Option<&Source> {
        self.0.get(file.0 as usize).map(Arc::as_ref)
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().filter_map(|source| source.path.as_deref())
    }
}

impl Index<FileId> for Sources {
    type Output = Source;

    fn index(&self, file: FileId) -> &Source {
        &self.0[file]
    }
}
