//! The one way in which grammar files are read.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// Where grammars and their imports come from. An editor supplies its unsaved buffers through this.
pub trait Files {
    /// The contents of a file.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The one path that every path to this file leads to. It tells whether two imports are the same.
    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf>;
}

/// The file system.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        fs::read(path)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        path.canonicalize()
    }
}
