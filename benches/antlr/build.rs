//! Generates naur's parsers, if the corpus and ANTLR are both at hand.

use naur_generator::{Build, Warnings};
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

/// The five largest grammars of the corpus that come with at least 500 bytes of valid text.
const FOLDERS: [&str; 5] = ["sql-mariadb", "edif300", "scala-scala2", "powerbuilder", "zig"];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=NAUR_CORPUS\ncargo::rerun-if-env-changed=ANTLR_JAR");
    let out = env::var("OUT_DIR")?;
    let mut entries = String::new();
    if let (Ok(corpus), Ok(_)) = (env::var("NAUR_CORPUS"), env::var("ANTLR_JAR")) {
        for name in FOLDERS {
            let folder = std::path::absolute(Path::new(&corpus).join("antlr").join(name))?;
            let table = fs::read_to_string(folder.join("expected.tsv"))?;
            let [file, start, ..] = table.split('\t').collect::<Vec<_>>()[..] else {
                return Err(format!("{name} names no grammar").into());
            };
            let mut build = Build::new();
            build.file(folder.join(file)).start(start).warnings(Warnings::Allow);
            build.out_dir(format!("{out}/{name}")).run()?;
            let parser = fs::read_dir(format!("{out}/{name}"))?.next().ok_or("no parser")??.path();
            writeln!(
                entries,
                "{{ mod parser {{ include!({parser:?}); }} \
                 Subject {{ folder: {folder:?}, file: {file:?}, start: {start:?}, \
                 parse: |text, visit| parser::parse(text).map(|tree| visit(&tree)) }} }},"
            )?;
        }
    }
    Ok(fs::write(format!("{out}/subjects.rs"), format!("&[{entries}]"))?)
}
