//! The public face of a machine.

use super::markov;
use super::run::Run;
use super::substitutions::{self, Substitution};
use super::transducer::{self, Difference, Transducer, Transduction};
use super::turing::{self, Turing};
use crate::error::Error;
use crate::report::Report;
use crate::toolbox::phrase::{self, Membership};
use crate::toolbox::printed::{Printed, preface};
use naur_compiler::diagnostic::Diagnostic;
use naur_frontend::notation::automaton::{self, Listing, MachineKind};

use naur_compiler::options::{Notation, Options};
use naur_compiler::source::{Source, Sources, Span};
use naur_frontend::notation::typesetting::without_wrappers;
use std::path::Path;

/// A Turing, Mealy or Moore machine, a Markov algorithm or a rewriting system.
///
/// ```
/// use naur_generator::{Ending, Machine, MachineKind, Options};
///
/// let rules = "x+ -> +x\n+ ->. ε";
/// let add = Machine::from_bytes("add", rules.into(), MachineKind::Markov, &Options::default())?;
/// assert_eq!(add.run("xx+x")?.ending, Ending::Output("xxx".to_owned()));
/// # Ok::<(), naur_generator::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Machine {
    pub(super) sources: Sources,
    pub(crate) model: Model,
    warnings: Vec<Diagnostic>,
    pub(super) options: Options,
}

#[derive(Clone, Debug)]
pub(crate) enum Model {
    Turing(Turing),
    Transducer(Transducer),
    Markov(Vec<Substitution>),
    Rewriting(Vec<Substitution>),
}

impl Machine {
    /// The kind of machine that a file's extension names, such as `.tm`.
    pub fn kind_by_name(name: &str) -> Option<MachineKind> {
        Some(match Path::new(name).extension()?.to_str()?.to_lowercase().as_str() {
            "tm" | "lba" | "turing" => MachineKind::Turing,
            "mealy" => MachineKind::Mealy,
            "moore" => MachineKind::Moore,
            "markov" => MachineKind::Markov,
            "rewriting" | "srs" | "thue" => MachineKind::Rewriting,
            _ => return None,
        })
    }

    /// The kind of machine that the contents of a file look like. Rules are known for a Markov
    /// algorithm only if one of them stops it.
    pub fn kind_by_contents(bytes: &[u8]) -> Option<MachineKind> {
        let text = Source::decode("", bytes.to_vec()).ok()?.text;
        let text = without_wrappers(&text).unwrap_or(text);
        let page = automaton::clean(&text, Span::TOP.file);
        let listing = Listing::new(&page);
        let markov = || substitutions::has_stop(&text).then_some(MachineKind::Markov);
        listing.machine().filter(|_| listing.has_moves()).or_else(markov)
    }

    /// Reads the contents of a file that messages call `name`.
    pub fn from_bytes(
        name: &str,
        bytes: Vec<u8>,
        kind: MachineKind,
        options: &Options,
    ) -> Result<Self, Error> {
        options.check().map_err(|invalid| Error::plain(invalid.to_string()))?;
        let mut sources = Sources::default();
        let file = sources.add(Source::decode(name, bytes).map_err(Error::plain)?);
        let mut warnings = Vec::from_iter(phrase::idle_options(options, &format!("a {kind}")));
        if !options.start.is_empty() {
            let message = format!("the option `start` has no effect on a {kind}");
            warnings.push(Diagnostic::warning(Span::TOP, message));
        }
        let text = &sources[file].text;
        let has_rules = matches!(kind, MachineKind::Markov | MachineKind::Rewriting);
        let page = if has_rules && !substitutions::is_typeset(text) {
            automaton::clean_with(text, file, automaton::Dollars::AreLetters)
        } else {
            automaton::clean(without_wrappers(text).as_ref().unwrap_or(text), file)
        };
        let model = match kind {
            MachineKind::Turing => turing::read(&page, &mut warnings).map(Model::Turing),
            MachineKind::Mealy | MachineKind::Moore => {
                transducer::read(&page, kind, &mut warnings).map(Model::Transducer)
            }
            _ => substitutions::read(&page, kind, &mut warnings)
                .map(|rules| of_rules(rules, kind, &mut warnings)),
        };
        let model = model.map_err(|error| Error::new(error.into(), &sources))?;
        Ok(Self { sources, model, warnings, options: options.clone() })
    }

    /// What kind of machine it is.
    pub fn kind(&self) -> MachineKind {
        match &self.model {
            Model::Turing(_) => MachineKind::Turing,
            Model::Transducer(machine) if machine.prints.is_some() => MachineKind::Moore,
            Model::Transducer(_) => MachineKind::Mealy,
            Model::Markov(_) => MachineKind::Markov,
            Model::Rewriting(_) => MachineKind::Rewriting,
        }
    }

    /// The warnings from reading the machine.
    pub fn warnings(&self) -> Vec<Report> {
        self.warnings.iter().map(|warning| self.report(warning.clone())).collect()
    }

    pub(crate) fn report(&self, warning: Diagnostic) -> Report {
        Report::new(warning, &self.sources)
    }

    /// Runs the machine on a text. A rewriting system has no run, but [`Machine::derive`].
    pub fn run(&self, text: &str) -> Result<Run, Error> {
        self.follow(text, false)
    }

    /// Runs the machine, and lists its configurations.
    pub fn trace(&self, text: &str) -> Result<Run, Error> {
        self.follow(text, true)
    }

    fn follow(&self, text: &str, is_traced: bool) -> Result<Run, Error> {
        let Options { exact, limit_scale, .. } = self.options;
        match &self.model {
            Model::Turing(machine) => Ok(machine.run(text, &self.options, is_traced)),
            Model::Transducer(machine) => Ok(machine.run(text, exact, is_traced)),
            Model::Markov(rules) => {
                Ok(markov::run(rules, self.word(rules, text), limit_scale, is_traced))
            }
            Model::Rewriting(_) => Err(Error::plain(
                "a rewriting system has no single output: name the word that it is to reach",
            )),
        }
    }

    /// Searches for a way in which a rewriting system makes one word of another.
    pub fn derive(&self, from: &str, to: &str) -> Result<Membership, Error> {
        let Model::Rewriting(rules) = &self.model else { return Err(self.lacks("target word")) };
        let sides = rules.iter().map(|rule| [rule.left.as_str(), rule.right.as_str()]);
        let words = [from, to].map(|text| self.word(rules, text));
        Ok(phrase::rewriting(sides, &words[0], &words[1], self.options.limit_scale))
    }

    /// A text without the whitespace that no rule has. A lone `ε` is the empty word, unless one has that.
    fn word(&self, rules: &[Substitution], text: &str) -> String {
        let is_used =
            |next| rules.iter().any(|it| it.left.contains(next) || it.right.contains(next));
        if text == "ε" && !is_used('ε') {
            return String::new();
        }
        text.chars()
            .filter(|&next| self.options.exact || !next.is_whitespace() || is_used(next))
            .collect()
    }

    /// Turns a Mealy or Moore machine into another that prints the same. With `with_steps`,
    /// comments that explain the construction come before the result.
    pub fn convert(&self, target: Transduction, with_steps: bool) -> Result<Printed, Error> {
        let mut steps = Vec::new();
        let mut text = self.transducer()?.convert(target, &mut steps).lines().join("\n") + "\n";
        if with_steps {
            text.insert_str(0, &preface(&steps, "There is nothing to do.", Notation::Fa));
        }
        Ok(Printed { text, warnings: Vec::new() })
    }

    /// Compares two Mealy or Moore machines exactly. Returns `None` if they always print the same.
    pub fn compare(&self, other: &Self) -> Result<Option<Difference>, Error> {
        Ok(transducer::difference([self.transducer()?, other.transducer()?]))
    }

    /// The machine in the form in which the manual writes it.
    pub fn print(&self) -> Printed {
        Printed { text: self.lines().join("\n") + "\n", warnings: Vec::new() }
    }

    pub(crate) fn lines(&self) -> Vec<String> {
        match &self.model {
            Model::Turing(machine) => machine.lines(),
            Model::Transducer(machine) => machine.lines(),
            Model::Markov(rules) | Model::Rewriting(rules) => {
                rules.iter().map(Substitution::show).collect()
            }
        }
    }

    fn transducer(&self) -> Result<&Transducer, Error> {
        match &self.model {
            Model::Transducer(machine) => Ok(machine),
            _ => Err(Error::plain(format!(
                "this takes a Mealy or Moore machine, not a {}",
                self.kind()
            ))),
        }
    }

    pub(crate) fn lacks(&self, what: &str) -> Error {
        Error::plain(format!("a {} has no {what}", self.kind()))
    }
}

fn of_rules(rules: Vec<Substitution>, kind: MachineKind, warnings: &mut Vec<Diagnostic>) -> Model {
    if kind == MachineKind::Markov {
        warnings.extend(markov::idle_rule(&rules));
        return Model::Markov(rules);
    }
    if let Some(rule) = rules.iter().find(|rule| rule.stops) {
        let warning =
            Diagnostic::warning(rule.span, "a rewriting system does not stop at this dot");
        warnings.push(warning.help("as a letter, the dot goes in quotes"));
    }
    Model::Rewriting(rules)
}
