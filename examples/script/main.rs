//! A small scripting language with its tools, all from one grammar.
//!
//! ```sh
//! cargo run --example script -- run examples/script/primes.script
//! cargo run --example script -- format examples/script/primes.script
//! cargo run --example script -- complete examples/script/primes.script 90
//! ```

mod ast;
mod completion;
mod formatter;
mod interpreter;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use naur::Span;
use std::process::ExitCode;

#[naur::grammar(file = "examples/script/script.naur")]
mod parser {}

const USAGE: &str = "usage: script run FILE | format FILE | complete FILE OFFSET";

struct File<'a> {
    path: &'a str,
    text: &'a str,
}

impl File<'_> {
    fn report(&self, message: &str, span: Span, unclosed: Option<Span>) -> String {
        let opener = unclosed
            .map(|span| AnnotationKind::Context.span(span.range()).label("this is not closed"));
        let snippet = Snippet::source(self.text).path(self.path);
        let snippet =
            snippet.annotation(AnnotationKind::Primary.span(span.range())).annotations(opener);
        Renderer::plain().render(&[Level::ERROR.primary_title(message).element(snippet)])
    }

    fn report_all(&self, errors: &[naur::Error]) -> String {
        let report = |error: &naur::Error| {
            self.report(&error.message().to_string(), error.span(), error.unclosed())
        };
        Vec::from_iter(errors.iter().map(report)).join("\n\n")
    }

    /// Runs the script if it has no errors, and otherwise reports them all.
    fn run(&self, output: &mut String) -> Result<(), String> {
        let evaluated = parser::eval_recovering(self.text);
        match evaluated.value {
            Some(program) if evaluated.errors.is_empty() => interpreter::run(&program, output)
                .map_err(|failure| self.report(&failure.message, failure.span, None)),
            _ => Err(self.report_all(&evaluated.errors)),
        }
    }
}

fn command(arguments: &[String], output: &mut String) -> Result<(), String> {
    let [job, path, rest @ ..] = arguments else { return Err(USAGE.into()) };
    let text =
        std::fs::read_to_string(path).map_err(|cause| format!("cannot read `{path}`: {cause}"))?;
    let file = File { path, text: &text };
    match (job.as_str(), rest) {
        ("run", []) => file.run(output)?,
        ("format", []) => {
            *output = formatter::format(&text).map_err(|error| file.report_all(&[error]))?
        }
        ("complete", [offset]) => {
            let offset = offset.parse().map_err(|_| USAGE)?;
            output
                .extend(completion::complete(&text, offset).into_iter().flat_map(|it| [it, "\n"]));
        }
        _ => return Err(USAGE.into()),
    }
    Ok(())
}

fn main() -> ExitCode {
    let mut output = String::new();
    let outcome = command(&Vec::from_iter(std::env::args().skip(1)), &mut output);
    print!("{output}");
    outcome
        .inspect_err(|report| eprintln!("{report}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[cfg(test)]
mod tests {
    use super::*;

    const PRIMES: &str = include_str!("primes.script");

    fn run(text: &str) -> Result<String, String> {
        let mut output = String::new();
        File { path: "test", text }.run(&mut output).map(|()| output)
    }

    #[test]
    fn runs() {
        assert_eq!(run(PRIMES).unwrap(), "primes: [2, 3, 5, 7, 11, 13, 17, 19, 23, 29]\n");
        assert_eq!(
            run("print(-2 * 3 + 10 % 4, not 1 < 2 or true);").unwrap_err().lines().next(),
            Some("error: this has no value for false and 2")
        );
        assert!(run("fn f() { f(); } f();").unwrap_err().contains("too many calls"));
    }

    #[test]
    fn reports_several_errors_at_once() {
        let report = run("let a = ;\nlet b = 99999999999999999999;\nprint(a, b;\n").unwrap_err();
        let titles = Vec::from_iter(report.lines().filter(|line| line.starts_with("error")));
        assert_eq!(
            titles[..2],
            [
                r#"error: expected an expression, found ";""#,
                "error: number too large to fit in target type"
            ]
        );
        assert_eq!(titles.len(), 3);
        assert!(report.contains("test:3:11") && report.contains("this is not closed"), "{report}");
    }

    #[test]
    fn completes() {
        let at_end = |text| completion::complete(text, text.len());
        assert_eq!(at_end("let low = 1; fn f(local) {} l"), ["length", "let", "low"]);
        assert_eq!(at_end("let low = ; fn f(local) { return 1 + l"), ["length", "local", "low"]);
        assert_eq!(at_end("if 1 {} e"), ["else"]);
        assert_eq!(at_end("print(1 "), ["and", "or"]);
    }

    #[test]
    fn formats_and_keeps_comments() {
        let messy = "# top\nfn  f(a,b){ # why\n\n\nreturn -a [0]-( b );\n# last\n}if f (1,[2]){}else{x=1;} # end";
        let tidy = "# top\nfn f(a, b) { # why\n\n    return -a[0] - (b);\n    # last\n}\nif f(1, [2]) {} else {\n    x = 1;\n} # end\n";
        assert_eq!(formatter::format(messy).unwrap(), tidy);
        assert_eq!(formatter::format(tidy).unwrap(), tidy);
        assert_eq!(formatter::format(PRIMES).unwrap(), PRIMES);
    }
}
