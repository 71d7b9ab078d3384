//! The grammar and its options, which every command takes.

use crate::console::{self, Failure};
use clap::Args;
use naur_generator::internal::{Disk, Files, is_same_file, jflap, write_if_changed};
use naur_generator::{
    Brackets, Engine, Grammar, Machine, MachineKind, Notation, Options, Parser, PhraseGrammar,
    Report, Requirement, Resolve, Style, Warnings,
};
use std::cell::OnceCell;
use std::fs::{self, File};
use std::io::{self, Read as _};
use std::path::{Path, PathBuf};

const HEADING: &str = "Grammar options";
const BINARY_FORMATS: [&str; 14] = [
    "AVIF", "BMP", "DOCX", "EPS", "GIF", "ICO", "JPEG", "JPG", "ODT", "PDF", "PNG", "PS", "TIFF",
    "WEBP",
];

#[derive(Args, Clone)]
pub(crate) struct GrammarArgs {
    /// The grammar's file, or - for standard input
    grammar: PathBuf,
    /// naur, textbook, bnf, ebnf, w3c, abnf, yacc, antlr, lex, diagram, regex, fa or pda [default: detected]
    #[arg(long, help_heading = HEADING)]
    notation: Option<Notation>,
    /// A further file to read with the grammar, such as a lex file; repeat it for several
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    import: Vec<String>,
    /// What [ ] and { } are among unquoted terminals: notation or terminals [default: guessed]
    #[arg(long, value_name = "MEANING", help_heading = HEADING)]
    brackets: Option<Brackets>,
    /// The rule to start from; repeat it for several
    #[arg(long, value_name = "RULE", help_heading = HEADING)]
    start: Vec<String>,
    /// A pattern of text to ignore between tokens; repeat it for several
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true, help_heading = HEADING)]
    skip: Vec<String>,
    /// Turn a rule into a token, or define one; repeat it for several
    #[arg(long, value_name = "NAME[=PATTERN]", help_heading = HEADING)]
    token: Vec<String>,
    /// Show each use of a rule as one token in trees; repeat it for several
    #[arg(long, value_name = "RULE", help_heading = HEADING)]
    leaf: Vec<String>,
    /// Let the literals in rules match in any case
    #[arg(long, alias = "ignore_case", help_heading = HEADING)]
    ignore_case: bool,
    /// Try each token only where the parser can take it next
    #[arg(long, help_heading = HEADING)]
    contextual: bool,
    /// Reject whitespace between unquoted terminals instead of ignoring them
    #[arg(long, help_heading = HEADING)]
    exact: bool,
    /// The most tokens of lookahead, from 1 to 8
    #[arg(long, alias = "max_k", value_name = "K", help_heading = HEADING)]
    #[arg(value_parser = Options::parse_max_k, default_value_t = Options::default().max_k)]
    max_k: usize,
    /// auto, dfa, ll, lr or glr; for `parse`, also earley or cyk
    #[arg(long, default_value_t, help_heading = HEADING)]
    engine: Engine,
    /// How the parser is written as Rust: auto, code or tables
    #[arg(long, default_value_t, help_heading = HEADING)]
    style: Style,
    /// Fail unless the grammar is in this class: 'll(1)', 'lr(1)', deterministic, …
    #[arg(long, value_name = "CLASS", help_heading = HEADING)]
    require: Option<Requirement>,
    /// Which tree an ambiguous text gets: auto, longest, ordered or yacc
    #[arg(long, value_name = "WAY", default_value_t, help_heading = HEADING)]
    resolve: Resolve,
    /// Refuse a text whose tree nests more rules than this
    #[arg(long, alias = "max_depth", value_name = "RULES", help_heading = HEADING)]
    max_depth: Option<usize>,
    /// What the general engine may hold
    #[arg(long, alias = "max_memory", value_name = "MB", help_heading = HEADING)]
    #[arg(default_value_t = Options::default().max_memory)]
    max_memory: usize,
    /// Multiply the limits on the grammar's size and on the general engine's work
    #[arg(long, alias = "limit_scale", value_name = "FACTOR", help_heading = HEADING)]
    #[arg(default_value_t = 1)]
    limit_scale: usize,
    /// What becomes of warnings about the grammar: warn, deny or allow
    #[arg(long, value_name = "LEVEL", default_value_t, help_heading = HEADING)]
    warnings: Warnings,
    /// Show no warnings
    #[arg(long, short)]
    quiet: bool,
    /// Whether undefined names and prose get stand-ins.
    #[arg(skip)]
    allows_missing: bool,
    /// The grammar, if it came from standard input or a pipe. Only its bytes can tell its file.
    #[arg(skip)]
    streamed: OnceCell<Vec<u8>>,
}

pub(crate) struct Loaded {
    pub(crate) grammar: Grammar,
    pub(crate) parser: Parser,
    pub(crate) warnings: Vec<Report>,
}

pub(crate) enum Read {
    ContextFree(Box<Grammar>, Vec<Report>),
    Phrase(Box<PhraseGrammar>),
    Machine(Box<Machine>),
}

struct Text<'a> {
    name: String,
    bytes: Vec<u8>,
    options: Options,
    /// The file that the text is from, if any. Imports are relative to it.
    path: Option<&'a Path>,
    imports: &'a dyn Files,
    /// The kind of machine that the file's name or its JFLAP type says it is.
    machine: Option<MachineKind>,
}

impl Text<'_> {
    fn grammar(&self) -> Result<Grammar, naur_generator::Error> {
        match self.path {
            Some(path) => Grammar::read_from(self, path, &self.options),
            None => Grammar::from_bytes(&self.name, self.bytes.clone(), &self.options),
        }
    }

    fn machine(&self, kind: MachineKind) -> Result<Machine, naur_generator::Error> {
        Machine::from_bytes(&self.name, self.bytes.clone(), kind, &self.options)
    }

    /// Reads whatever the text is. Its warnings are not yet shown.
    fn any(&self) -> Result<Read, naur_generator::Error> {
        let machine = |kind| self.machine(kind).map(|machine| Read::Machine(Box::new(machine)));
        let context_free = |grammar: Grammar| {
            let warnings = grammar.warnings();
            Read::ContextFree(Box::new(grammar), warnings)
        };
        if let Some(kind) = self.machine {
            // A grammar may have any extension, but much else can be read as one with doubts.
            let grammar = || {
                self.grammar().ok().filter(|it| {
                    it.notation() != Notation::Regex
                        && (it.automaton().is_none() || it.warnings().is_empty())
                })
            };
            return machine(kind).or_else(|error| grammar().map(context_free).ok_or(error));
        }
        let error = match self.grammar() {
            Ok(grammar) => return Ok(context_free(grammar)),
            Err(error) => error,
        };
        match Machine::kind_by_contents(&self.bytes) {
            Some(kind) if kind != MachineKind::Markov => machine(kind),
            // A production's right side may begin with a dot too.
            kind => {
                let phrase = match error.has_longer_left_side() {
                    true => {
                        PhraseGrammar::from_bytes(&self.name, self.bytes.clone(), &self.options)
                    }
                    false => Err(error),
                };
                let markov = |error| kind.and_then(|kind| machine(kind).ok()).ok_or(error);
                phrase.map(|it| Read::Phrase(Box::new(it))).or_else(markov)
            }
        }
    }
}

/// Serves the grammar's own file from memory, and its imports from where they are.
impl Files for Text<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if self.path == Some(path) { Ok(self.bytes.clone()) } else { self.imports.read(path) }
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        self.imports.canonicalize(path)
    }
}

/// Reads whatever a text is, as if it were the file at `path`. Only `imports` is asked for files.
pub(crate) fn read_among(
    imports: &dyn Files,
    path: &Path,
    text: &str,
    options: Options,
) -> Result<Read, naur_generator::Error> {
    let name = path.display().to_string();
    let machine = Machine::kind_by_name(&name).filter(|_| options.notation.is_none());
    Text { name, bytes: text.into(), options, path: Some(path), imports, machine }.any()
}

pub(crate) fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl GrammarArgs {
    pub(crate) fn is_standard_input(&self) -> bool {
        is_dash(&self.grammar)
    }

    pub(crate) fn path(&self) -> &Path {
        &self.grammar
    }

    /// The options for a student's answer, which has its own notation and names.
    pub(crate) fn for_answer(&self, path: &Path) -> Self {
        Self {
            grammar: path.to_owned(),
            notation: None,
            start: Vec::new(),
            import: Vec::new(),
            ..self.clone()
        }
    }

    pub(crate) fn title(&self) -> String {
        self.grammar.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The name that messages use for the grammar.
    pub(crate) fn name(&self) -> String {
        if self.is_standard_input() {
            "<stdin>".to_owned()
        } else {
            self.grammar.display().to_string()
        }
    }

    /// The same options for another grammar.
    pub(crate) fn with_file(&self, path: &Path) -> Result<Self, Failure> {
        if self.is_standard_input() && is_dash(path) {
            return Err(Failure::Call("standard input can be read only once".to_owned()));
        }
        Ok(Self { grammar: path.to_owned(), ..self.clone() })
    }

    /// The same grammar and options with another engine.
    pub(crate) fn with_engine(&self, engine: Engine) -> Self {
        Self { engine, ..self.clone() }
    }

    /// The same, but undefined names and prose do not stop the reading.
    pub(crate) fn allowing_missing(&self) -> Self {
        Self { allows_missing: true, ..self.clone() }
    }

    /// Reads and compiles the grammar, and shows its warnings.
    pub(crate) fn load(&self) -> Result<Loaded, Failure> {
        let (grammar, warnings) = self.read()?;
        self.compile(grammar, warnings, Grammar::compile)
    }

    /// Reads a context-free grammar. Its warnings are shown at once, because a wrong guess may
    /// explain a later error.
    pub(crate) fn read(&self) -> Result<(Grammar, Vec<Report>), Failure> {
        let grammar = self.text()?.grammar()?;
        let warnings = self.show(grammar.warnings());
        Ok((grammar, warnings))
    }

    /// Reads a context-free grammar as [`Self::read`] does, or else a grammar with longer left sides or
    /// a machine.
    pub(crate) fn read_any(&self) -> Result<Read, Failure> {
        let text = self.text()?;
        let read = text.any()?;
        if let (Some(kind), Read::ContextFree(..)) = (text.machine, &read) {
            self.warn(&format!(
                "read `{}` as a grammar, because it is no {kind}; `naur run` says why",
                text.name
            ))?;
        }
        match &read {
            Read::ContextFree(_, warnings) => _ = self.show(warnings.clone()),
            Read::Phrase(grammar) => self.show_or_deny(grammar.warnings())?,
            Read::Machine(machine) => self.show_or_deny(machine.warnings())?,
        }
        Ok(read)
    }

    /// Reads a machine. Rules are a rewriting system if there is a word for them to reach.
    pub(crate) fn read_machine(&self, has_target: bool) -> Result<Machine, Failure> {
        let text = self.text()?;
        let known = text.machine.or_else(|| Machine::kind_by_contents(&text.bytes));
        let is_language =
            |it: Grammar| matches!(it.notation(), Notation::Fa | Notation::Pda | Notation::Regex);
        let kind = match known {
            None if text.grammar().is_ok_and(is_language) => {
                return Err(Failure::Call(format!(
                    "`{}` has no output; `naur parse` tells what it accepts",
                    text.name
                )));
            }
            None | Some(MachineKind::Markov) if has_target => MachineKind::Rewriting,
            known => known.unwrap_or(MachineKind::Markov),
        };
        let machine = text.machine(kind)?;
        if known.is_none() && !has_target {
            self.warn(
                "read the rules as a Markov algorithm; the extension `.markov` confirms that",
            )?;
        }
        self.show_or_deny(machine.warnings())?;
        Ok(machine)
    }

    /// Shows a warning that has no place in a grammar, or fails if warnings are denied.
    pub(crate) fn warn(&self, message: &str) -> Result<(), Failure> {
        if self.warnings == Warnings::Deny {
            return Err(Failure::Call(message.to_owned()));
        }
        if self.shows_warnings() {
            console::warning(message);
        }
        Ok(())
    }

    fn text(&self) -> Result<Text<'_>, Failure> {
        let name = self.name();
        let mut bytes = Vec::new();
        let mut options = self.options();
        let read = if self.is_standard_input() {
            io::stdin().read_to_end(&mut bytes)
        } else {
            File::open(&self.grammar).and_then(|mut file| file.read_to_end(&mut bytes))
        };
        read.map_err(|cause| Failure::Call(format!("cannot read `{name}`: {cause}")))?;
        let is_file = !self.is_standard_input() && self.grammar.is_file();
        if !is_file {
            self.streamed.get_or_init(|| bytes.clone());
        }
        if !jflap::is_jflap(&name, &bytes) {
            let machine = Machine::kind_by_name(&name).filter(|_| self.notation.is_none());
            return Ok(Text {
                name,
                bytes,
                options,
                path: is_file.then_some(&self.grammar),
                imports: &Disk,
                machine,
            });
        }
        let jflap::Translation { text, notation, machine, start, warning } =
            jflap::translate(&bytes).map_err(|cause| Failure::Call(format!("{name}:{cause}")))?;
        if let Some(warning) = warning {
            self.warn(&format!("{name}:{warning}"))?;
        }
        options.notation = Some(notation);
        if let Some(start) = start
            && self.start.is_empty()
        {
            options.start.push(start);
        }
        Ok(Text {
            name: format!(
                "{name}, written as {}",
                if machine.is_some() { "text".to_owned() } else { notation.to_string() }
            ),
            bytes: text.into_bytes(),
            options,
            path: None,
            imports: &Disk,
            machine,
        })
    }

    /// Writes a file in one step, unless the grammar was read from it or it should not hold text.
    pub(crate) fn save(
        &self,
        grammar: Option<&Grammar>,
        path: &Path,
        text: &str,
    ) -> Result<(), Failure> {
        let shown = path.display();
        let has_bytes =
            |bytes: &Vec<u8>| path.is_file() && fs::read(path).is_ok_and(|old| old == *bytes);
        let mut files = grammar
            .into_iter()
            .flat_map(Grammar::files)
            .chain([self.grammar.as_path()])
            .filter(|file| !is_dash(file));
        if self.streamed.get().is_some_and(has_bytes)
            || path.is_file() && files.any(|file| is_same_file(file, path))
        {
            return Err(Failure::Call(format!("`{shown}` is the grammar: choose another output")));
        }
        let extension = path.extension().unwrap_or_default();
        if let Some(format) =
            BINARY_FORMATS.iter().find(|format| extension.eq_ignore_ascii_case(format))
        {
            return Err(Failure::Call(format!(
                "naur writes only text, so `{shown}` would be no {format} file: \
         for a picture, write an `.svg` file and convert that"
            )));
        }
        write_if_changed(path, text)
            .map_err(|cause| Failure::Call(format!("cannot write `{shown}`: {cause}")))
    }

    pub(crate) fn compile(
        &self,
        grammar: Grammar,
        mut warnings: Vec<Report>,
        compile: fn(&Grammar) -> Result<Parser, naur_generator::Error>,
    ) -> Result<Loaded, Failure> {
        let parser = compile(&grammar)?;
        warnings.extend(self.show(parser.warnings()));
        Ok(Loaded { grammar, parser, warnings })
    }

    fn shows_warnings(&self) -> bool {
        !self.quiet && self.warnings != Warnings::Allow
    }

    /// Like [`Self::show`], for warnings to which the library has not applied the option `warnings`.
    pub(crate) fn show_or_deny(&self, warnings: Vec<Report>) -> Result<(), Failure> {
        if !self.show(warnings).is_empty() && self.warnings == Warnings::Deny {
            return Err(Failure::Call(
                "there is a warning, and the option `warnings` is `deny`".to_owned(),
            ));
        }
        Ok(())
    }

    /// Prints warnings unless they are turned off, and hands them back.
    pub(crate) fn show(&self, warnings: Vec<Report>) -> Vec<Report> {
        if self.shows_warnings() {
            for warning in &warnings {
                console::say(&format!("{}\n", warning.render(console::has_colour())));
            }
        }
        warnings
    }

    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.notation = self.notation;
        options.import.clone_from(&self.import);
        options.brackets = self.brackets;
        options.allows_missing = self.allows_missing;
        options.start.clone_from(&self.start);
        options.skip.clone_from(&self.skip);
        options.token.clone_from(&self.token);
        options.leaf.clone_from(&self.leaf);
        options.ignore_case = self.ignore_case;
        options.contextual = self.contextual;
        options.exact = self.exact;
        options.max_k = self.max_k;
        options.engine = self.engine;
        options.style = self.style;
        options.require = self.require;
        options.resolve = self.resolve;
        options.max_depth = self.max_depth;
        options.max_memory = self.max_memory;
        options.limit_scale = self.limit_scale;
        options.warnings = self.warnings;
        options
    }
}
