//! Ambiguous grammars at 50 and at 500 KB. They run through `Parser`, so no Rust is compiled for them.

use super::{inputs, process};
use naur_generator::runtime::{Error, ErrorKind};
use naur_generator::{Grammar, Options, Parser, Resolve};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

const SIZES: [&str; 2] = ["50000", "500000"];
const PATIENCE: Duration = Duration::from_secs(20);
/// A run that is shorter than this is repeated, and the best counts.
const SHORT: Duration = Duration::from_millis(500);

struct Case {
    name: &'static str,
    grammar: Source,
    /// Makes a text of about so many bytes.
    text: fn(usize) -> String,
    is_valid: bool,
}

#[derive(Clone, Copy)]
enum Source {
    Own(&'static str),
    Corpus { file: &'static str, start: &'static str, resolve: Resolve },
}

const EMAIL: Source =
    Source::Corpus { file: "email.abnf", start: "message", resolve: Resolve::Longest };
const DHALL: Source =
    Source::Corpus { file: "dhall.abnf", start: "complete-dhall-file", resolve: Resolve::Ordered };
const XML: Source =
    Source::Corpus { file: "xml-1998.ebnf", start: "document", resolve: Resolve::Longest };
const WORDS: Source = Source::Own("nested_words.abnf");
const IFS: Source = Source::Own("else_if.naur");

const CASES: [Case; 8] = [
    Case::valid("email.abnf, recipients", EMAIL, inputs::recipients),
    Case::valid("email.abnf, folded header", EMAIL, inputs::folded_header),
    Case::valid("email.abnf, attachment", EMAIL, inputs::attachment),
    Case::valid("nested words", WORDS, inputs::nested_words),
    Case::valid("else-if", IFS, inputs::else_ifs),
    Case { is_valid: false, ..Case::valid("else-if, error", IFS, inputs::broken_else_ifs) },
    Case::valid("dhall.abnf", DHALL, inputs::dhall),
    Case::valid("xml-1998.ebnf", XML, inputs::xml),
];

impl Case {
    const fn valid(name: &'static str, grammar: Source, text: fn(usize) -> String) -> Self {
        Self { name, grammar, text, is_valid: true }
    }

    /// `None` if the grammar is in the corpus, and there is no corpus.
    fn path_and_options(&self) -> Option<(String, Options)> {
        let mut options = Options::default();
        let path = match self.grammar {
            Source::Own(file) => format!("{}/grammars/{file}", env!("CARGO_MANIFEST_DIR")),
            Source::Corpus { file, start, resolve } => {
                (options.start, options.resolve) = (vec![start.to_owned()], resolve);
                format!("{}/grammars/{file}", option_env!("NAUR_CORPUS")?)
            }
        };
        Some((path, options))
    }
}

pub fn print(filter: &str) -> Result<(), String> {
    println!("| input | work | 50 KB | 500 KB |\n| --- | --- | --- | --- |");
    for case in CASES.iter().filter(|case| case.name.contains(filter)) {
        if case.path_and_options().is_none() {
            eprintln!("skipped {:?}: NAUR_CORPUS does not name the corpus", case.name);
            continue;
        }
        for work in ["validate", "parse"] {
            let [small, large] =
                SIZES.map(|size| process::output(&["--hard", case.name, work, size]));
            println!("| {} | {work} | {} | {} |", case.name, small?, large?);
        }
    }
    Ok(())
}

/// Prints one cell of the table.
pub fn measure(name: &str, work: &str, size: &str) -> Result<(), String> {
    let case = CASES.iter().find(|case| case.name == name).ok_or("there is no such case")?;
    let (path, options) = case.path_and_options().ok_or("this case needs the corpus")?;
    let parser = Grammar::read(path, &options).and_then(|grammar| grammar.compile());
    let parser = parser.map_err(|error| error.to_string())?;
    let text = (case.text)(size.parse().map_err(|_| format!("`{size}` is no size"))?);

    let run = || time(&parser, work, &text);
    let ((mut best, verdict), memory) = patiently(|| process::with_peak(run))?;
    match verdict {
        Err(error) if error.kind() == ErrorKind::Limit => {
            println!("past a limit after {:.1} s, {memory:.0} MB", best.as_secs_f64());
            return Ok(());
        }
        Err(error) if case.is_valid => return Err(format!("the input is rejected: {error}")),
        Ok(()) if !case.is_valid => return Err("the damaged input is accepted".into()),
        _ => {}
    }
    if best < SHORT {
        best = (0..4).map(|_| run().0).fold(best, Ord::min);
    }
    println!("{:.2} ms, {memory:.1} MB", best.as_secs_f64() * 1e3);
    Ok(())
}

fn time(parser: &Parser, work: &str, text: &str) -> (Duration, Result<(), Error>) {
    let start = Instant::now();
    let tree = if work == "validate" {
        parser.validate(text).map(|()| None)
    } else {
        parser.parse(text).map(Some)
    };
    (start.elapsed(), tree.map(drop))
}

/// If the work takes too long, this prints so and ends the process.
fn patiently<T>(work: impl FnOnce() -> T) -> T {
    let (_working, watch) = mpsc::channel::<()>();
    std::thread::spawn(move || {
        if watch.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
            println!("over {} s", PATIENCE.as_secs());
            std::process::exit(0);
        }
    });
    work()
}
