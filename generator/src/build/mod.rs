//! Generating parsers from a build script.

mod folder;
mod rust;
mod verbatim;
mod write;

pub use write::{is_same_file, write_if_changed};

use crate::error::Error;
use crate::grammar::Grammar;
use crate::report::Report;
use folder::{EXTENSIONS, Standing};
use naur_compiler::options::{
    Brackets, Engine, Notation, Options, Requirement, Resolve, Style, Warnings,
};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// Turns grammar files into Rust files, from `build.rs`.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let (grammar, out_dir) = (folder.path().join("sum.bnf"), folder.path());
/// # std::fs::write(&grammar, "<sum> ::= <sum> + 1 | 1")?;
/// // In a build script, `out_dir` is Cargo's by default.
/// naur_generator::Build::new().file(grammar).out_dir(out_dir).run()?;
/// assert!(out_dir.join("sum.rs").exists());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// The crate then has `mod sum { include!(concat!(env!("OUT_DIR"), "/sum.rs")); }`.
#[derive(Clone, Debug, Default)]
pub struct Build {
    files: Vec<PathBuf>,
    folders: Vec<PathBuf>,
    out_dir: Option<PathBuf>,
    options: Options,
}

impl Build {
    /// A build with no grammars and the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a grammar. `grammars/sum.bnf` becomes `sum.rs`.
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.files.push(path.as_ref().to_owned());
        self
    }

    /// Adds several grammars.
    pub fn files(&mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> &mut Self {
        for path in paths {
            self.file(path);
        }
        self
    }

    /// Adds each file directly in a folder that ends in `.naur`, `.bnf`, `.ebnf`, `.iso-ebnf`, `.w3c`,
    /// `.abnf`, `.y`, `.g4`, `.diagram`, `.regex`, `.fa`, `.pda`, `.cfg`, `.grammar` or `.txt`.
    ///
    /// A file that another grammar imports is passed over, unless it is a whole grammar by itself. So
    /// is a `.txt` or `.cfg` file that is no grammar, with a warning.
    pub fn folder(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.folders.push(path.as_ref().to_owned());
        self
    }

    /// Writes to this folder instead of Cargo's `OUT_DIR`.
    pub fn out_dir(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.out_dir = Some(path.as_ref().to_owned());
        self
    }

    /// Reads this notation instead of detecting it.
    pub fn notation(&mut self, notation: Notation) -> &mut Self {
        self.options.notation = Some(notation);
        self
    }

    /// Adds a file to read with the grammar, such as the lex file of a yacc file.
    pub fn import(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.options.import.push(path.as_ref().display().to_string());
        self
    }

    /// Settles what `[ ]` and `{ }` are among unquoted terminals.
    pub fn brackets(&mut self, brackets: Brackets) -> &mut Self {
        self.options.brackets = Some(brackets);
        self
    }

    /// Adds a rule that a parse may start from. The first is the default.
    pub fn start(&mut self, rule: impl Into<String>) -> &mut Self {
        self.options.start.push(rule.into());
        self
    }

    /// Adds a pattern of text to ignore between tokens.
    pub fn skip(&mut self, pattern: impl Into<String>) -> &mut Self {
        self.options.skip.push(pattern.into());
        self
    }

    /// Turns the rule `name` into a token, or defines a token, given as `name=PATTERN`.
    pub fn token(&mut self, token: impl Into<String>) -> &mut Self {
        self.options.token.push(token.into());
        self
    }

    /// Makes trees, views and actions see each use of a rule as one token.
    pub fn leaf(&mut self, rule: impl Into<String>) -> &mut Self {
        self.options.leaf.push(rule.into());
        self
    }

    /// Makes the literals in rules match in any case.
    pub fn ignore_case(&mut self, ignore: bool) -> &mut Self {
        self.options.ignore_case = ignore;
        self
    }

    /// Tries each token only where the parser can take it next, as `%contextual;` does.
    pub fn contextual(&mut self, contextual: bool) -> &mut Self {
        self.options.contextual = contextual;
        self
    }

    /// Makes whitespace between unquoted terminals an error instead of ignoring them.
    pub fn exact(&mut self, exact: bool) -> &mut Self {
        self.options.exact = exact;
        self
    }

    /// Sets the most tokens a deterministic parser may look ahead, from 1 to 8.
    pub fn max_k(&mut self, k: usize) -> &mut Self {
        self.options.max_k = k;
        self
    }

    /// Refuses a text whose tree nests more rules than this.
    pub fn max_depth(&mut self, rules: usize) -> &mut Self {
        self.options.max_depth = Some(rules);
        self
    }

    /// Sets how much memory the general engine may use.
    pub fn max_memory(&mut self, megabytes: usize) -> &mut Self {
        self.options.max_memory = megabytes;
        self
    }

    /// Multiplies the limits on a grammar's size and on the general engine's work.
    pub fn limit_scale(&mut self, factor: usize) -> &mut Self {
        self.options.limit_scale = factor;
        self
    }

    /// Sets the engine to parse with.
    pub fn engine(&mut self, engine: Engine) -> &mut Self {
        self.options.engine = engine;
        self
    }

    /// Sets how the parser is written as Rust.
    pub fn style(&mut self, style: Style) -> &mut Self {
        self.options.style = style;
        self
    }

    /// Fails the build, with the reason, unless each grammar is in this class.
    pub fn require(&mut self, class: Requirement) -> &mut Self {
        self.options.require = Some(class);
        self
    }

    /// Sets which tree an ambiguous text gets.
    pub fn resolve(&mut self, resolve: Resolve) -> &mut Self {
        self.options.resolve = resolve;
        self
    }

    /// Sets whether warnings are shown, fail the build, or are dropped.
    pub fn warnings(&mut self, level: Warnings) -> &mut Self {
        self.options.warnings = level;
        self
    }

    /// Generates the parsers, and tells Cargo of their warnings and of the files to watch.
    ///
    /// If any grammar has a mistake, nothing is written. A file that is up to date is left alone.
    ///
    /// # Errors
    ///
    /// The mistakes of all the grammars, or a file that cannot be read or written.
    pub fn run(&self) -> Result<(), Error> {
        let out_dir = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let out_dir = out_dir.ok_or_else(|| {
            Error::plain("`OUT_DIR` is not set: outside a build script, call `out_dir`")
        })?;
        let mut outputs = Vec::new();
        let mut errors = Vec::new();
        for (input, output) in self.jobs(&out_dir)? {
            let (path, standing) = (input.path.clone(), input.standing);
            let mut warnings = Vec::new();
            match (input.generate(&mut warnings), standing) {
                (Ok(rust), _) => outputs.push((output, rust)),
                (Err(error), Standing::Grammar) => errors.push(error),
                (Err(_), Standing::Imported) => continue,
                (Err(error), Standing::Doubtful) => {
                    let text = error.to_string();
                    errors.extend(
                        self.pass_over(&path, text.lines().next().unwrap_or_default()).err(),
                    );
                    continue;
                }
            }
            // What is wrong with a file on its own may be right for the grammar that imports it.
            if standing != Standing::Imported {
                for warning in &warnings {
                    warn(&warning.to_string());
                }
            }
        }
        if let Some(error) = errors.into_iter().reduce(Error::and) {
            return Err(error);
        }
        fs::create_dir_all(&out_dir).map_err(|cause| failed("create", &out_dir, cause))?;
        for (path, rust) in &outputs {
            write_if_changed(path, rust).map_err(|cause| failed("write", path, cause))?;
        }
        Ok(())
    }

    /// The files to build, the surest grammars first.
    fn inputs(&self) -> Result<Vec<Input>, Error> {
        let mut found = Vec::new();
        for folder in &self.folders {
            watch(folder);
            found.extend(grammars_in(folder)?);
        }
        let read = |path: &PathBuf| Input {
            path: path.clone(),
            grammar: Grammar::read(path, &self.options),
            standing: Standing::Grammar,
        };
        let mut inputs: Vec<_> = self.files.iter().chain(&found).map(read).collect();
        let imported: Vec<_> = inputs.iter().flat_map(Input::imports).map(Path::to_owned).collect();
        for input in &mut inputs[self.files.len()..] {
            input.standing = folder::standing(&input.path, &imported);
        }
        if inputs.is_empty() {
            return Err(Error::plain("there is nothing to build: call `file` or `folder`"));
        }
        inputs.sort_by_key(|input| input.standing);
        Ok(inputs)
    }

    /// Each input, with the file that it becomes.
    fn jobs(&self, out_dir: &Path) -> Result<Vec<(Input, PathBuf)>, Error> {
        let mut jobs = Vec::new();
        let mut taken: HashMap<_, PathBuf> = HashMap::new();
        for input in self.inputs()? {
            let (path, standing) = (&input.path, input.standing);
            let mut name = path.file_stem().unwrap_or_default().to_owned();
            name.push(".rs");
            let shown = path.display();
            let output = out_dir.join(&name);
            // Some file systems do not tell cases apart.
            match taken.get(&name.to_ascii_lowercase()) {
                Some(other) if other == path || is_same_file(other, path) => {}
                Some(_) if standing == Standing::Imported => {}
                Some(other) if standing == Standing::Doubtful => {
                    self.pass_over(path, &format!("`{}` has its name", other.display()))?
                }
                Some(other) => {
                    let other = other.display();
                    let name = name.display();
                    return Err(Error::plain(format!(
                        "`{other}` and `{shown}` would both become `{name}`: rename one of them"
                    )));
                }
                None if is_same_file(path, &output) => {
                    return Err(Error::plain(format!(
                        "`{shown}` would be overwritten by its parser"
                    )));
                }
                None => {
                    taken.insert(name.to_ascii_lowercase(), path.clone());
                    jobs.push((input, output));
                }
            }
        }
        Ok(jobs)
    }

    fn pass_over(&self, path: &Path, reason: &str) -> Result<(), Error> {
        let (path, reason) = (path.display(), reason.strip_prefix("error: ").unwrap_or(reason));
        match self.options.warnings {
            Warnings::Allow => {}
            Warnings::Deny => {
                return Err(Error::plain(format!(
                    "`{path}` seems to be no grammar, and the option `warnings` is `deny`: {reason}"
                )));
            }
            _ => warn(&format!(
                "warning: passed over `{path}`, which seems to be no grammar: {reason}"
            )),
        }
        Ok(())
    }
}

/// A file to build, and what reading it gave.
struct Input {
    path: PathBuf,
    grammar: Result<Grammar, Error>,
    standing: Standing,
}

impl Input {
    fn imports(&self) -> impl Iterator<Item = &Path> {
        self.grammar.iter().flat_map(Grammar::files).filter(|&file| file != self.path)
    }

    fn generate(self, warnings: &mut Vec<Report>) -> Result<String, Error> {
        watch(&self.path);
        for file in self.imports() {
            watch(file);
        }
        let grammar = self.grammar?;
        warnings.extend(grammar.warnings());
        let parser = grammar.compile()?;
        warnings.extend(parser.warnings());
        parser.generate(warnings)
    }
}

fn grammars_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let paths =
        folder::candidates(folder).map_err(|cause| failed("read the folder", folder, cause))?;
    if paths.is_empty() {
        let folder = folder.display();
        let extensions = EXTENSIONS.join("`, `.");
        return Err(Error::plain(format!("`{folder}` has no file that ends in `.{extensions}`")));
    }
    Ok(paths)
}

fn failed(action: &str, path: &Path, cause: io::Error) -> Error {
    Error::plain(format!("cannot {action} `{}`: {cause}", path.display()))
}

fn in_build_script() -> bool {
    env::var_os("OUT_DIR").is_some()
}

fn watch(path: &Path) {
    if in_build_script() {
        println!("cargo:rerun-if-changed={}", path.display());
    }
}

fn warn(text: &str) {
    if !in_build_script() {
        eprintln!("{text}");
        return;
    }
    for line in text.strip_prefix("warning: ").unwrap_or(text).lines() {
        println!("cargo:warning={line}");
    }
}
