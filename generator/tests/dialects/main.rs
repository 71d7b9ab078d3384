//! The readers of dialects, on random and damaged files.

mod damage;
mod scanning;

use naur_generator::internal::Files;
use naur_generator::{Error, Grammar, Options};
use std::io;
use std::path::{Path, PathBuf};

/// The name and the text of each file. The first is the grammar.
#[derive(Clone, Debug)]
struct Folder(Vec<(String, String)>);

impl Folder {
    fn read(&self, options: &Options) -> Result<Grammar, Error> {
        Grammar::read_from(self, Path::new(&self.0[0].0), options)
    }
}

impl Files for Folder {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = self.0.iter().find(|(name, _)| Path::new(name) == path);
        file.map(|(_, text)| text.clone().into_bytes()).ok_or(io::ErrorKind::NotFound.into())
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(path.to_owned())
    }
}

/// `NAUR_GRAMMARS` seeds from `NAUR_SEED` on.
fn seeds(usual_count: u64) -> std::ops::Range<u64> {
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let first = setting("NAUR_SEED").unwrap_or(0);
    first..first + setting("NAUR_GRAMMARS").unwrap_or(usual_count)
}
