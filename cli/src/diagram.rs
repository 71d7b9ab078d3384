//! `naur diagram`: syntax diagrams, and pictures of automata.

use crate::check::ClassRows;
use crate::console::{Failure, Outcome, Status};
use crate::load::{GrammarArgs, Read, is_dash};
use clap::{Args, ValueEnum};
use naur_generator::{Grammar, LrMethod, Picture};
use std::io::Write;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  naur diagram json.naur
  naur diagram json.naur -o json.html
  naur diagram ends.fa -o ends.svg
  naur diagram sum.bnf --show lr | dot -Tpdf > states.pdf";

const FORMATS: &str = "rules are drawn as text, svg or html, and automata as tikz, dot or svg";

#[derive(Clone, Copy, Eq, PartialEq, ValueEnum)]
enum Format {
    Text,
    Svg,
    Html,
    #[value(alias = "gv")]
    Dot,
    #[value(alias = "tex", alias = "latex")]
    Tikz,
}

#[derive(Clone, Copy, Eq, PartialEq, ValueEnum)]
enum Subject {
    /// A syntax diagram of each rule
    Rules,
    /// The automaton; for a grammar, its NFA or else its pushdown automaton
    Automaton,
    /// The minimal DFA of a regular language
    Dfa,
    /// The DFA of the tokens
    Lexer,
    /// The LR automaton, with its items
    Lr,
}

/// Draw a grammar's rules as syntax diagrams, or one of its automata
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Diagram {
    /// The file to write [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// What to draw [default: the automaton if the file is one or the format is dot or tikz, else the rules]
    #[arg(long, value_enum, value_name = "WHAT")]
    show: Option<Subject>,
    /// Draw this LR automaton: 'lr(0)', 'slr(1)', 'lalr(1)' or 'lr(1)'
    #[arg(long, value_name = "KIND")]
    lr: Option<LrMethod>,
    /// What to write [default: by the file's extension, else text for rules and dot for automata]
    #[arg(long, short, value_enum)]
    format: Option<Format>,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Diagram {
    pub(crate) fn run(&self, out: &mut impl Write) -> Outcome {
        let extension = self.output.as_ref().and_then(|path| path.extension()?.to_str());
        let format = self.format.or_else(|| Format::from_str(extension?, true).ok());
        if self.lr.is_some() && self.show.is_some_and(|subject| subject != Subject::Lr) {
            return Err(Failure::Call("`--lr` is for `--show lr`".to_owned()));
        }
        let subject = self.show.or(self.lr.map(|_| Subject::Lr));
        let (grammar, drawn) = match self.grammar.read_any()? {
            Read::ContextFree(grammar, _) => {
                let drawn = self.of_grammar(&grammar, subject, format)?;
                (Some(grammar), drawn)
            }
            Read::Machine(machine) if subject.is_none_or(|it| it == Subject::Automaton) => {
                (None, written(&Picture::of_machine(&machine)?, format)?)
            }
            _ => return Err(Failure::Call("this picture needs a context-free grammar".to_owned())),
        };
        match self.output.as_deref().filter(|path| !is_dash(path)) {
            Some(path) => self.grammar.save(grammar.as_deref(), path, &drawn)?,
            None => out.write_all(drawn.as_bytes())?,
        }
        Ok(Status::Success)
    }

    fn of_grammar(
        &self,
        grammar: &Grammar,
        subject: Option<Subject>,
        format: Option<Format>,
    ) -> Result<String, Failure> {
        let is_automaton = match format {
            Some(Format::Dot | Format::Tikz) => true,
            Some(Format::Text | Format::Html) => false,
            _ => grammar.automaton().is_some(),
        };
        let default = if is_automaton { Subject::Automaton } else { Subject::Rules };
        let picture = match (subject.unwrap_or(default), format) {
            (Subject::Rules, None | Some(Format::Text)) => return Ok(grammar.diagrams_as_text()?),
            (Subject::Rules, Some(Format::Svg)) => return Ok(grammar.diagrams_as_svg()),
            (Subject::Rules, Some(Format::Html)) => {
                let classes =
                    ClassRows::new(grammar, &grammar.classify()?, self.grammar.options().max_k);
                return Ok(grammar.diagrams_as_html(&self.grammar.title(), &classes.all()));
            }
            (Subject::Rules, _) => return Err(Failure::Call(FORMATS.to_owned())),
            (Subject::Automaton, _) => Picture::of_automaton(grammar)?,
            (Subject::Dfa, _) => Picture::of_minimal_dfa(grammar)?,
            (Subject::Lexer, _) => Picture::of_lexer(&grammar.compile()?)?,
            (Subject::Lr, _) => Picture::of_lr(&grammar.classify()?.lr_automaton(self.lr)?)?,
        };
        written(&picture, format)
    }
}

fn written(picture: &Picture, format: Option<Format>) -> Result<String, Failure> {
    match format {
        None | Some(Format::Dot) => Ok(picture.to_dot()),
        Some(Format::Svg) => Ok(picture.to_svg()?),
        Some(Format::Tikz) => Ok(picture.to_tikz()?),
        Some(Format::Text | Format::Html) => Err(Failure::Call(FORMATS.to_owned())),
    }
}
