//! The arguments of `naur parse`, and the parser that they select.

use super::format::Format;
use super::input::{Input, for_parser};
use super::lines::{Verdict, judge_lines};
use super::{phrase, rejection};
use crate::console::{self, Failure, Outcome, Status};
use crate::load::{GrammarArgs, Read, is_dash};
use crate::run;
use clap::Args;
use naur_generator::{
    Engine, Grammar, LrMethod, Machine, MachineKind, Parser, PhraseGrammar, Picture,
};
use naur_runtime::{ErrorKind, Forest, Tree};
use std::io::Write;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  naur parse sum.bnf --text '1 + 2'
  naur parse json.naur --format none *.json
  naur parse anbn.txt --lines words.txt
  naur parse sum.bnf --text '1 + 2' --format svg > tree.svg
  naur parse anbn.pda --text aabb --trace";

const CYCLE_NOTE: &str = "note: a rule derives itself here, so there is no end of trees; \
    those without a cycle follow\n";

/// Parse input with a grammar and print its tree
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Parse {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The files to parse, or - for standard input [default: -]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Parse this text instead of a file
    #[arg(long, short, conflicts_with = "files", allow_hyphen_values = true)]
    text: Option<String>,
    /// Take each line as an input, and answer accept or reject
    #[arg(long)]
    lines: bool,
    /// Print the number of trees, or `infinite`; with --lines, 0 for a rejected line
    #[arg(long, conflicts_with = "format")]
    count: bool,
    /// Print every tree in which no rule repeats over the same text
    #[arg(long, conflicts_with_all = ["lines", "count"])]
    all: bool,
    /// First print the run: the automaton's configurations, Earley's sets or the CYK triangle
    #[arg(long, conflicts_with = "lines")]
    trace: bool,
    /// Trace with this LR table: 'lr(0)', 'slr(1)', 'lalr(1)' or 'lr(1)'
    #[arg(long, value_name = "KIND", requires = "trace")]
    lr: Option<LrMethod>,
    /// How to print a tree
    #[arg(long, short, value_enum, default_value_t, conflicts_with = "lines")]
    format: Format,
}

enum Answer<'a> {
    Valid,
    Tree(Tree<'a>),
    Forest(Box<Forest<'a>>),
}

enum Reader {
    Parser(Box<Parser>, Format),
    Phrase(Box<PhraseGrammar>),
    Machine(Box<Machine>),
}

impl Parse {
    pub(crate) fn run(&self, out: &mut impl Write) -> Outcome {
        let file = |path| if is_dash(path) { Input::Standard } else { Input::File(path) };
        let inputs = match &self.text {
            Some(text) => vec![Input::Text(text)],
            None if self.files.is_empty() => vec![Input::Standard],
            None => self.files.iter().map(PathBuf::as_path).map(file).collect(),
        };
        let readers = inputs.iter().filter(|input| matches!(input, Input::Standard)).count();
        if readers + usize::from(self.grammar.is_standard_input()) > 1 {
            let message = "standard input can be read only once: give a file or `--text`";
            return Err(Failure::Call(message.to_owned()));
        }
        if matches!(self.format, Format::Svg | Format::Tikz) && inputs.len() > 1 {
            return Err(Failure::Call("an SVG or TikZ picture shows one input".to_owned()));
        }
        let arguments =
            if self.uses_chart() { &self.grammar.with_engine(Engine::Glr) } else { &self.grammar };
        let reader = match arguments.read_any()? {
            Read::Phrase(_) | Read::Machine(_) if self.lr.is_some() => {
                return Err(Failure::Call("`--lr` needs a context-free grammar".to_owned()));
            }
            Read::Phrase(grammar) => Reader::Phrase(grammar),
            Read::Machine(machine) => Reader::Machine(machine),
            Read::ContextFree(grammar, warnings) => {
                let shows_run = self.trace && !self.uses_chart() && grammar.automaton().is_some();
                let parser =
                    runnable(arguments.compile(*grammar, warnings, Grammar::compile)?.parser)?;
                // After the run of an automaton, the tree of its grammar would add nothing.
                let hides_tree = shows_run && self.format == Format::Tree && !self.all;
                let format = if hides_tree { Format::None } else { self.format };
                Reader::Parser(Box::new(parser), format)
            }
        };
        let mut worst = Status::Success;
        for input in &inputs {
            let outcome = match &reader {
                Reader::Phrase(grammar) => self.derive(grammar, input, out),
                Reader::Machine(machine) => self.accept(machine, input, out),
                Reader::Parser(parser, _) if self.lines => {
                    let rejected = if self.count { "0" } else { "reject" };
                    judge_lines(input, rejected, out, |line| self.judge(parser, line))
                }
                Reader::Parser(parser, format) => self.parse(parser, *format, input, out),
            };
            let flushed = outcome.and_then(|status| {
                worst = worst.max(status);
                Ok(out.flush()?)
            });
            match flushed {
                Err(Failure::Output(cause)) if console::is_closed_pipe(&cause) => break,
                other => other?,
            }
        }
        Ok(worst)
    }

    fn parse(
        &self,
        parser: &Parser,
        format: Format,
        input: &Input,
        out: &mut impl Write,
    ) -> Outcome {
        let whole = match input.read() {
            Ok(text) => text,
            Err(cause) => return Ok(cause.report(input)),
        };
        let text = for_parser(&whole, parser);
        let offset = whole.len() - text.len();
        let trace = match self.grammar.options().engine {
            _ if !self.trace => Ok(String::new()),
            _ if self.lr.is_some() => Ok(parser.trace_lr(text, self.lr)?),
            Engine::Earley => parser.trace_earley(text),
            Engine::Cyk => parser.trace_cyk(text),
            _ => Ok(parser.trace(text)),
        };
        // A trace that is past its limit fails again below, where that is reported.
        let mut written = Ok(());
        if let Ok(trace) = trace
            && self.trace
        {
            let separator = if format == Format::None { "" } else { "\n" };
            written = write!(out, "{trace}{separator}").and_then(|()| out.flush());
        }
        let answer = match format {
            _ if self.count || self.all => {
                self.forest(parser, text).map(Box::new).map(Answer::Forest)
            }
            _ if self.uses_chart() => {
                self.forest(parser, text).and_then(|forest| forest.tree()).map(Answer::Tree)
            }
            Format::None => parser.validate(text).map(|()| Answer::Valid),
            _ => parser.parse(text).map(Answer::Tree),
        };
        let reject = |error| Ok(rejection::report_all(parser, &input.to_string(), text, &error));
        // A rejection counts even where nobody read the trace to its end.
        if answer.is_ok() {
            written?;
        }
        if answer.is_ok() && self.files.len() > 1 && format == Format::Tree && !self.count {
            writeln!(out, "{input}:")?;
        }
        match answer {
            Ok(Answer::Valid) => {}
            Ok(Answer::Tree(tree)) => format.write(&tree, offset, out)?,
            Ok(Answer::Forest(forest)) if self.count => writeln!(out, "{}", forest.count())?,
            Ok(Answer::Forest(forest)) => {
                if forest.count().is_infinite() {
                    console::say(CYCLE_NOTE);
                }
                if matches!(format, Format::Dot | Format::Svg | Format::Tikz) {
                    format.draw(&Picture::of_forest(&forest)?, out)?;
                    return Ok(Status::Success);
                }
                for (index, tree) in forest.trees().enumerate() {
                    if index > 0 && format.takes_several_lines() {
                        writeln!(out)?;
                    }
                    match tree {
                        Ok(tree) => format.write(&tree, offset, out)?,
                        Err(error) => return reject(error),
                    }
                }
            }
            Err(error) => return reject(error),
        }
        Ok(Status::Success)
    }

    /// Searches for a derivation, as a grammar with longer left sides has no parser.
    fn derive(&self, grammar: &PhraseGrammar, input: &Input, out: &mut impl Write) -> Outcome {
        if self.count || self.all || !matches!(self.format, Format::Tree | Format::None) {
            let message =
                "a grammar with longer left sides has derivations, but no trees to count or format";
            return Err(Failure::Call(message.to_owned()));
        }
        if self.lines {
            judge_lines(input, "reject", out, |line| phrase::judge(grammar, line))
        } else {
            phrase::derive(grammar, self.format, input, out)
        }
    }

    fn accept(&self, machine: &Machine, input: &Input, out: &mut impl Write) -> Outcome {
        let kind = machine.kind();
        let answer = match self.format {
            _ if kind != MachineKind::Turing => {
                return Err(Failure::Call(format!("a {kind} has no language; `naur run` runs it")));
            }
            Format::Tree if !self.count && !self.all => run::Answer::Accept,
            Format::None => run::Answer::Nothing,
            _ => {
                return Err(Failure::Call(format!(
                    "a {kind} has runs, but no trees to count or format"
                )));
            }
        };
        if self.lines {
            run::each_line(machine, input, answer, out)
        } else {
            run::once(machine, input, self.trace, answer, out)
        }
    }

    fn uses_chart(&self) -> bool {
        matches!(self.grammar.options().engine, Engine::Earley | Engine::Cyk)
    }

    fn forest<'a>(
        &self,
        parser: &'a Parser,
        text: &'a str,
    ) -> Result<Forest<'a>, naur_runtime::Error> {
        match self.grammar.options().engine {
            Engine::Earley => parser.parse_earley(text),
            Engine::Cyk => parser.parse_cyk(text),
            _ => parser.parse_all(text),
        }
    }

    fn judge(&self, parser: &Parser, line: &str) -> Verdict {
        let line = for_parser(line, parser);
        let answer = if self.count {
            self.forest(parser, line).map(|forest| forest.count().to_string())
        } else if self.uses_chart() {
            self.forest(parser, line).map(|_| "accept".to_owned())
        } else {
            parser.validate(line).map(|()| "accept".to_owned())
        };
        match answer {
            Err(error) if error.kind() == ErrorKind::Limit => Verdict::PastLimit(error),
            answer => answer.map_or(Verdict::Rejected, Verdict::Answer),
        }
    }
}

/// Refuses a parser that the command cannot run.
pub(crate) fn runnable(parser: Parser) -> Result<Parser, Failure> {
    if let Some(function) = parser.lexer_functions().next() {
        return Err(Failure::Call(format!(
            "the grammar's lexer calls the Rust function `{function}`, so only a compiled parser can run it"
        )));
    }
    Ok(parser)
}
