//! `naur convert`: the same language in another notation, or as an automaton.

use crate::console::{Failure, Outcome, Status};
use crate::load::{GrammarArgs, Read};
use clap::Args;
use naur_generator::{Construction, Grammar, Machine, Method, Notation, Printed, Transduction};
use std::io::Write;
use std::str::FromStr;

const EXAMPLES: &str = "\
Examples:
  naur convert uri.abnf --to w3c
  naur convert sum.bnf --to diagram
  naur convert ends.regex --to minimal-dfa --steps
  naur convert anbn.pda --to textbook";

const TARGETS: &str = "\
a notation: naur, textbook, bnf, ebnf, w3c, abnf, yacc or diagram
for a regular language: nfa, dfa, minimal-dfa, regex, regular-grammar or myhill-nerode
a pushdown automaton: pda, greibach-pda, deterministic-pda, one-turn-pda, final-state-pda or empty-stack-pda
for a machine with an output: mealy, moore, minimal or text
for other programs: latex or jflap";

#[derive(Clone, Copy)]
pub(crate) enum Target {
    Construction(Construction),
    Notation(Notation),
    Transduction(Transduction),
    Latex,
    Jflap,
    /// A machine as equations.
    Text,
}

/// Write a language in another notation, or as an automaton
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Convert {
    #[arg(long, value_name = "TARGET", help = TARGETS)]
    to: Target,
    /// Show the work of a construction, as comments before the result
    #[arg(long)]
    steps: bool,
    /// How to carry it out: thompson or splitting, rounds or table, elimination or kleene
    #[arg(long)]
    method: Option<Method>,
    #[command(flatten)]
    grammar: GrammarArgs,
}

const SAME_RESULT: &str =
    "this method gives the same result as any other; `--steps` shows its work";
const METHOD_TARGETS: &str =
    "`--method` is for the targets nfa, dfa, minimal-dfa and regex of a regular language";

impl Convert {
    pub(crate) fn run(&self, out: &mut impl Write) -> Outcome {
        if self.steps && self.to.comments().is_none() {
            self.grammar.warn("`--steps` has no effect on LaTeX or a JFLAP file")?;
        }
        let read = self.grammar.read_any()?;
        let only_rewrites = match self.to {
            Target::Notation(notation) => notation != Notation::Fa,
            to => matches!(to, Target::Text),
        };
        if self.steps && only_rewrites && !matches!(read, Read::Phrase(_)) {
            self.grammar
                .warn("`--steps` has no effect, because this target needs no construction")?;
        }
        let printed = match (self.method, self.to, &read) {
            (None, ..) => self.to.print(&read, self.steps)?,
            (Some(method), Target::Construction(construction), Read::ContextFree(grammar, _)) => {
                let printed = grammar.construct_by(construction, method, self.steps)?;
                if matches!(method, Method::Table | Method::Rounds) && !self.steps {
                    self.grammar.warn(SAME_RESULT)?;
                }
                printed
            }
            _ => return Err(Failure::Call(METHOD_TARGETS.to_owned())),
        };
        self.grammar.show_or_deny(printed.warnings)?;
        out.write_all(printed.text.as_bytes())?;
        Ok(Status::Success)
    }
}

impl Target {
    pub(crate) fn print(self, read: &Read, with_steps: bool) -> Result<Printed, Failure> {
        match read {
            Read::ContextFree(grammar, _) => self.of_grammar(grammar, with_steps),
            Read::Phrase(grammar) => match self {
                Self::Construction(Construction::Textbook) | Self::Notation(Notation::Textbook) => {
                    Ok(grammar.print(with_steps))
                }
                Self::Latex => Ok(grammar.to_latex()),
                _ => Err(Failure::Call(
                    "a grammar with longer left sides has only the targets textbook and latex"
                        .to_owned(),
                )),
            },
            Read::Machine(machine) => self.of_machine(machine, with_steps),
        }
    }

    fn of_grammar(self, grammar: &Grammar, with_steps: bool) -> Result<Printed, Failure> {
        Ok(match self {
            Self::Construction(construction) => grammar.construct(construction, with_steps)?,
            Self::Notation(Notation::Fa) => grammar.construct(Construction::Nfa, with_steps)?,
            Self::Transduction(Transduction::Minimal) => {
                grammar.construct(Construction::MinimalDfa, with_steps)?
            }
            Self::Notation(notation) => grammar.convert(notation)?,
            Self::Latex => grammar.to_latex(),
            Self::Jflap => grammar.to_jflap()?,
            Self::Transduction(_) | Self::Text => {
                return Err(Failure::Call(
                    "this target is for a machine that has an output".to_owned(),
                ));
            }
        })
    }

    fn of_machine(self, machine: &Machine, with_steps: bool) -> Result<Printed, Failure> {
        Ok(match self {
            Self::Transduction(target) => machine.convert(target, with_steps)?,
            Self::Construction(Construction::MinimalDfa) => {
                machine.convert(Transduction::Minimal, with_steps)?
            }
            Self::Latex => machine.to_latex(),
            Self::Jflap => machine.to_jflap()?,
            Self::Text => machine.print(),
            _ => {
                let message = format!(
                    "a {} has no such form; a machine's targets are text, latex, jflap, mealy, moore and minimal",
                    machine.kind()
                );
                return Err(Failure::Call(message));
            }
        })
    }

    /// The notation whose comments can stand before the result, if there is one.
    pub(crate) fn comments(self) -> Option<Notation> {
        match self {
            Self::Notation(notation) => Some(notation),
            Self::Latex | Self::Jflap => None,
            _ => Some(Notation::Textbook),
        }
    }
}

impl FromStr for Target {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "latex" | "tex" => Ok(Self::Latex),
            "jflap" | "jff" => Ok(Self::Jflap),
            "text" => Ok(Self::Text),
            _ => (text.parse().map(Self::Construction))
                .or(text.parse().map(Self::Notation))
                .or(text.parse().map(Self::Transduction))
                .map_err(|_| format!("expected\n{TARGETS}")),
        }
    }
}
