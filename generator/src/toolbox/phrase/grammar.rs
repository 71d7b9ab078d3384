//! The public face of a grammar of type 0 or 1.

use super::rules::{Form, Production, Rules, Symbol};
use super::{read, search};
use crate::error::Error;
use crate::report::Report;
use crate::toolbox::printed::Step;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::options::Options;
use naur_compiler::source::{Source, Sources, Span};

/// How many ways to cut a text into terminals are searched for, before `limit_scale`.
const MAX_CUTTINGS: usize = 256;

/// A grammar in textbook notation whose left sides may be several symbols, such as `CB -> BC`.
///
/// ```
/// use naur_generator::{Membership, Options, PhraseGrammar};
///
/// let text = "S -> abc | aSBc\ncB -> Bc\nbB -> bb";
/// let grammar = PhraseGrammar::from_bytes("abc", text.into(), &Options::default())?;
/// assert_eq!(grammar.chomsky_type(), 1);
/// assert!(matches!(grammar.derive("aabbcc"), Membership::Derived(_)));
/// assert_eq!(grammar.derive("aabbc"), Membership::NotDerived);
/// # Ok::<(), naur_generator::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PhraseGrammar {
    pub(super) sources: Sources,
    pub(super) rules: Rules,
    pub(super) warnings: Vec<Diagnostic>,
    /// How it was made of other grammars.
    pub(super) steps: Vec<Step>,
    pub(super) exact: bool,
    pub(super) limit_scale: usize,
}

/// Whether a grammar derives a text.
#[derive(Clone, Debug, Eq, PartialEq)]
pub enum Membership {
    /// The text is derived through these sentential forms, from the start symbol to the text.
    Derived(Vec<String>),
    /// The grammar does not derive the text.
    NotDerived,
    /// The search reached its limit, which the option `limit_scale` raises.
    Unknown,
}

impl PhraseGrammar {
    /// Reads the contents of a file that messages call `name`.
    pub fn from_bytes(name: &str, bytes: Vec<u8>, options: &Options) -> Result<Self, Error> {
        options.check().map_err(|invalid| Error::plain(invalid.to_string()))?;
        let mut sources = Sources::default();
        let file = sources.add(Source::decode(name, bytes).map_err(Error::plain)?);
        let start = options.start.first().map(String::as_str);
        let mut warnings =
            Vec::from_iter(idle_options(options, "a grammar with longer left sides"));
        let rules = read::read(&sources[file], file, start, &mut warnings);
        let rules = rules.map_err(|error| Error::new(error, &sources))?;
        Ok(Self {
            sources,
            rules,
            warnings,
            steps: Vec::new(),
            exact: options.exact,
            limit_scale: options.limit_scale,
        })
    }

    /// The warnings from reading the grammar.
    pub fn warnings(&self) -> Vec<Report> {
        self.warnings.iter().map(|warning| Report::new(warning.clone(), &self.sources)).collect()
    }

    /// The name of the start symbol.
    pub fn start(&self) -> String {
        self.rules.show(&self.rules.start)
    }

    /// Returns 1 if the grammar is monotone, and otherwise 0. A grammar that
    /// [`Grammar`](crate::Grammar) can read is also of type 2 or 3.
    pub fn chomsky_type(&self) -> u8 {
        u8::from(self.rules.shrinking().is_none())
    }

    /// The first production whose right side is shorter than its left, which keeps the grammar
    /// from being monotone. `S -> ε` does not count if `S` is the start symbol and is on no right
    /// side.
    pub fn shrinking_production(&self) -> Option<String> {
        self.rules.shrinking().map(|production| self.rules.show_production(production))
    }

    /// The first production that is not context-sensitive in the strict sense of rewriting one
    /// nonterminal and keeping the symbols around it.
    pub fn production_without_context(&self) -> Option<String> {
        let keeps_context = |Production { left, right, .. }: &&Production| {
            let is_at = |at: usize| {
                right.starts_with(&left[..at]) && right[at..].ends_with(&left[at + 1..])
            };
            (0..left.len()).any(|at| !self.rules.is_terminal(left[at]) && is_at(at))
        };
        let found = self.rules.productions.iter().find(|production| !keeps_context(production));
        found.map(|production| self.rules.show_production(production))
    }

    /// Searches for a derivation. For a monotone grammar the search is finite.
    pub fn derive(&self, text: &str) -> Membership {
        for (count, word) in self.rules.cuttings(text, self.exact).enumerate() {
            if count == MAX_CUTTINGS * self.limit_scale {
                return Membership::Unknown;
            }
            let verdict = membership(&self.rules, &word, self.limit_scale);
            if verdict != Membership::NotDerived {
                return verdict;
            }
        }
        Membership::NotDerived
    }

    /// The words of a monotone grammar up to a length, the shortest first.
    pub fn words(&self, max_length: usize) -> Result<Vec<String>, Error> {
        let refuse = |span, message: String| self.error(Diagnostic::error(span, message));
        if let Some(production) = self.rules.shrinking() {
            return Err(refuse(
                production.span,
                "this production shortens a form, so no search could list all words of a length"
                    .to_owned(),
            ));
        }
        let limit = search::MAX_STEPS * self.limit_scale;
        let forms = search::words(&self.rules, max_length, self.limit_scale);
        let forms = forms.map_err(|_| {
            refuse(Span::TOP, format!("listing these words is past the limit of {limit} steps"))
        })?;
        let mut words: Vec<_> =
            forms.iter().map(|form| (form.len(), self.rules.spell(form))).collect();
        words.sort();
        Ok(words.into_iter().map(|(_, word)| word).collect())
    }

    pub(super) fn error(&self, error: Diagnostic) -> Error {
        Error::new(error.into(), &self.sources)
    }
}

fn membership(rules: &Rules, word: &Form, limit_scale: usize) -> Membership {
    match search::derivation(rules, word, limit_scale) {
        Ok(Some(forms)) => Membership::Derived(forms.iter().map(|form| rules.show(form)).collect()),
        Ok(None) => Membership::NotDerived,
        Err(_) => Membership::Unknown,
    }
}

/// Whether rules over characters make one word of another. They are a grammar that has only
/// terminals, and a word as its start.
pub(crate) fn rewriting<'a>(
    sides: impl Iterator<Item = [&'a str; 2]>,
    from: &str,
    to: &str,
    limit_scale: usize,
) -> Membership {
    let mut rules = Rules::default();
    let mut form = |word: &str| -> Form {
        word.chars().map(|letter| rules.intern(Symbol::Terminal(letter.into()))).collect()
    };
    let production = |[left, right]: [&str; 2]| Production {
        left: form(left),
        right: form(right),
        span: Span::TOP,
    };
    let productions = sides.map(production).collect();
    let [start, word] = [from, to].map(form);
    rules.productions = productions;
    rules.start = start;
    membership(&rules, &word, limit_scale)
}

/// A warning if any option is set that only a context-free grammar has a use for.
pub(crate) fn idle_options(options: &Options, subject: &str) -> Option<Diagnostic> {
    let set = [
        ("import", !options.import.is_empty()),
        ("brackets", options.brackets.is_some()),
        ("skip", !options.skip.is_empty()),
        ("token", !options.token.is_empty()),
        ("leaf", !options.leaf.is_empty()),
        ("ignore_case", options.ignore_case),
        ("contextual", options.contextual),
        ("engine", options.engine != Options::default().engine),
    ];
    let (name, _) = set.into_iter().find(|&(_, is_set)| is_set)?;
    Some(Diagnostic::warning(Span::TOP, format!("the option `{name}` has no effect on {subject}")))
}
