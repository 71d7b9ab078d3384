//! The texts a grammar was read from, and places in them.

mod decode;

use crate::index::IdVec;
use crate::lean::Consume;
use std::ops::{Index, Range};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

define_id!(
    /// One grammar file, or one piece of inline text.
    FileId
);

/// A range of bytes in one source.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub(crate) struct Span {
    pub(crate) file: FileId,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    /// The start of the main grammar, for what has no better place.
    pub(crate) const TOP: Self = Self { file: FileId(0), start: 0, end: 0 };

    pub(crate) fn new(file: FileId, range: Range<usize>) -> Self {
        Self { file, start: range.start, end: range.end }
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.end), ..self }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

#[derive(Debug)]
pub(crate) struct Source {
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) path: Option<PathBuf>,
    /// The option that it is the value of.
    pub(crate) option: Option<&'static str>,
    /// Without a byte-order mark, and with `\n` for every line break.
    pub(crate) text: String,
    line_starts: Vec<usize>,
}

impl Source {
    pub(crate) fn new(name: &str, text: &str) -> Self {
        let text = decode::normalize(text);
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect_vec();
        Self { name: name.to_owned(), path: None, option: None, text, line_starts }
    }

    pub(crate) fn of_option(option: &'static str, value: &str) -> Self {
        Self { option: Some(option), ..Self::new(&format!("<option {option}>"), value) }
    }

    pub(crate) fn decode(name: &str, bytes: Vec<u8>) -> io::Result<Self> {
        Ok(Self::new(name, &decode::decode(bytes)?))
    }

    pub(crate) fn read(name: &str, path: &Path) -> io::Result<Self> {
        Ok(Self { path: Some(path.to_owned()), ..Self::decode(name, fs::read(path)?)? })
    }

    /// The line of an offset and its column in characters, both from 1.
    pub(crate) fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        (line, self.text[self.line_starts[line - 1]..offset].chars().count() + 1)
    }

    /// The whole lines that a range touches.
    pub(crate) fn lines_around(&self, range: Range<usize>) -> Range<usize> {
        let start = self.text[..range.start].rfind('\n').map_or(0, |at| at + 1);
        start..self.text[range.end..].find('\n').map_or(self.text.len(), |at| range.end + at)
    }
}

/// Every text that a grammar draws on; the first is the grammar itself. Cheap to clone.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources(IdVec<FileId, Arc<Source>>);

impl Sources {
    pub(crate) fn add(&mut self, source: Source) -> FileId {
        self.0.push(Arc::new(source))
    }

    pub(crate) fn get(&self, file: FileId) -> Option<&Source> {
        self.0.get(file.0 as usize).map(Arc::as_ref)
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().filter_map(|source| source.path.as_deref())
    }
}

impl Index<FileId> for Sources {
    type Output = Source;

    fn index(&self, file: FileId) -> &Source {
        &self.0[file]
    }
}
