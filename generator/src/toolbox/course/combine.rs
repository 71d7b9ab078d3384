//! The closure operations that only put rules together: union, concatenation, star, reversal,
//! substitution and homomorphism.

use super::constructor::Constructor;
use super::letters::kept_whole;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::toolbox::printed::{Step, preface};
use naur_compiler::cfg::RuleId;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::grammar::spell_out::Abilities;
use naur_compiler::grammar::{self, Alternative, Expr, ExprKind, Name, Rule, Symbol};
use naur_compiler::options::Notation;
use naur_compiler::regular::char_set::CharSet;
use naur_compiler::source::Span;
use naur_compiler::support::index::{Id, IdVec};
use naur_frontend::automaton::Names;
use naur_frontend::notation::print::has_terminals;
use std::collections::HashMap;

const RENAME: &str = "Put the rules together, with new names for those that would clash.";

/// The rules of several grammars, renamed where their names would clash.
#[derive(Default)]
struct Pool {
    names: Names<RuleId>,
    rules: IdVec<RuleId, Rule>,
}

fn use_of(rule: RuleId) -> Expr {
    Expr::rule(rule, Span::TOP)
}

fn literal(text: impl Into<String>) -> Expr {
    Expr::new(ExprKind::literal(text), Span::TOP)
}

impl Pool {
    /// Adds a rule with no alternatives, and with this name if that is still free.
    fn declare(&mut self, name: &str) -> RuleId {
        let id = self.names.fresh(name);
        self.rules.push(Rule::new(Name::new(&self.names[id], Span::TOP), Vec::new()))
    }

    fn define(&mut self, rule: RuleId, bodies: impl IntoIterator<Item = Vec<Expr>>) {
        self.rules[rule].alternatives =
            bodies.into_iter().map(|items| Alternative::new(items, Span::TOP)).collect();
    }

    /// Adds the rules that a grammar's start reaches, and gives that start.
    fn add(&mut self, grammar: &Grammar, purpose: &str) -> Result<RuleId, Error> {
        let can = Abilities { counts: true, lists: true, ..Abilities::CLASSES };
        let to_error = |error: Diagnostic| grammar.error(error.into());
        Constructor::new(grammar, purpose).map_err(to_error)?;
        let mut added = grammar.resolved.spelled_out(can).map_err(to_error)?;
        added.starts.others.clear();
        added.drop_unreached();
        let first = self.rules.len();
        let moved = |rule: RuleId| RuleId::new(first + rule.index());
        added.walk_mut(&mut |expr| {
            // Places in another grammar's text would mean nothing in the result.
            expr.span = Span::TOP;
            expr.field = None;
            if let ExprKind::Ref(Symbol::Rule(rule)) = &mut expr.kind {
                *rule = moved(*rule);
            }
        });
        for rule in added.rules.iter() {
            let id = self.declare(&rule.name.text);
            self.define(id, rule.alternatives.iter().map(|alternative| alternative.items.clone()));
        }
        Ok(moved(added.start()))
    }

    /// The result is in the notation of the first operand, unless that notation has only regular
    /// languages and another operand's has more.
    fn finish(self, start: RuleId, operands: &[&Grammar]) -> Grammar {
        let is_general =
            |operand: &&&Grammar| !matches!(operand.notation(), Notation::Regex | Notation::Fa);
        let model = operands.iter().find(is_general).unwrap_or(&operands[0]);
        let mut rules = grammar::Grammar::of_rules(self.rules, start);
        rules.conventions = model.resolved.conventions;
        rules.ignores_whitespace = operands.iter().all(|operand| {
            operand.resolved.ignores_whitespace || !has_terminals(&operand.resolved)
        });
        rules.move_start_to_front();
        rules.drop_unreached();
        operands[0].with_rules(rules, model.notation(), operands)
    }
}

impl Grammar {
    /// A grammar for the words that are in either language.
    ///
    /// ```
    /// use naur_generator::{Grammar, Notation, Options};
    ///
    /// let read = |text| Grammar::from_text("exercise", text, &Options::default());
    /// let either = read("A -> aAb | ε")?.union(&read("B -> c")?)?;
    /// assert_eq!(either.convert(Notation::Textbook)?.text, "S -> A | B\nA -> aAb | ε\nB -> c\n");
    /// # Ok::<(), naur_generator::Error>(())
    /// ```
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        Self::under_new_start(&[self, other], "a union", |parts| {
            parts.into_iter().map(|part| vec![part]).collect()
        })
        .map(|it| {
            it.explained(&format!("{RENAME} A new start rule derives either of the old ones."))
        })
    }

    /// A grammar for a word of this language followed by a word of the other.
    pub fn concatenation(&self, other: &Self) -> Result<Self, Error> {
        Self::under_new_start(&[self, other], "a concatenation", |parts| vec![parts]).map(|it| {
            it.explained(&format!("{RENAME} A new start rule derives the old ones in a row."))
        })
    }

    /// A grammar for any number of words of this language in a row.
    pub fn star(&self) -> Result<Self, Error> {
        let star = |item| {
            Expr::new(ExprKind::Repeat { item: Box::new(item), min: 0, max: None }, Span::TOP)
        };
        Self::under_new_start(&[self], "a star", |parts| {
            vec![parts.into_iter().map(star).collect()]
        })
        .map(|it| it.explained("A new start rule derives the old one any number of times."))
    }

    /// A grammar for the words of this language written backwards. An unquoted terminal such as
    /// `if` counts as one letter, and is not reversed.
    pub fn reversal(&self) -> Result<Self, Error> {
        let mut pool = Pool::default();
        let start = pool.add(self, "a reversal")?;
        let mut warning = None;
        for body in pool.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            body.items.reverse();
        }
        for item in pool.rules.iter_mut().flat_map(Rule::items_mut) {
            item.walk_mut(&mut |expr| match &mut expr.kind {
                ExprKind::Sequence(parts) => parts.reverse(),
                ExprKind::Literal { text, .. } if !self.resolved.ignores_whitespace => {
                    *text = text.chars().rev().collect()
                }
                ExprKind::Literal { text, .. } if text.chars().ne(text.chars().rev()) => {
                    warning.get_or_insert_with(|| kept_whole(text));
                }
                _ => {}
            });
        }
        let mut result = pool.finish(start, &[self]);
        if let Some(warning) = warning {
            result.warnings.push(warning);
        }
        Ok(result.explained("Write each body backwards."))
    }

    /// A grammar in which each of the given letters is replaced by any word of its language. A
    /// letter is one character, or a whole terminal.
    pub fn substitution(&self, images: &[(&str, &Self)]) -> Result<Self, Error> {
        let mut pool = Pool::default();
        let start = pool.add(self, "a substitution")?;
        let own = pool.rules.len();
        let mut starts = Vec::new();
        let mut operands = vec![self];
        for &(letter, image) in images {
            starts.push((letter, use_of(pool.add(image, "a substitution")?)));
            operands.push(image);
        }
        let warnings = self.replace_letters(&mut (*pool.rules)[..own], &starts)?;
        let mut result = pool.finish(start, &operands);
        result.warnings.extend(warnings);
        Ok(result.explained(&format!(
            "{RENAME} Each letter is replaced by the start rule of its language."
        )))
    }

    /// A grammar in which each of the given letters is replaced by its text.
    pub fn homomorphism(&self, images: &[(&str, &str)]) -> Result<Self, Error> {
        let mut pool = Pool::default();
        let start = pool.add(self, "a homomorphism")?;
        let spelled = |&(letter, text): &(_, &str)| {
            (letter, Expr::sequence(text.chars().map(literal).collect(), Span::TOP))
        };
        let warnings =
            self.replace_letters(&mut pool.rules, &images.iter().map(spelled).collect::<Vec<_>>())?;
        let mut result = pool.finish(start, &[self]);
        result.warnings.extend(warnings);
        result.resolved.ignores_whitespace &=
            !images.iter().any(|(_, text)| text.contains(char::is_whitespace));
        Ok(result.explained("In each body, replace each letter by its image."))
    }

    /// The steps by which a closure operation made this grammar.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Those steps as comments, to stand before the grammar in a notation.
    pub fn explanation(&self, notation: Notation) -> String {
        preface(&self.steps, "No operation made this grammar.", notation)
    }

    fn explained(mut self, explanation: &str) -> Self {
        self.steps.push(Step { explanation: explanation.to_owned(), rules: Vec::new() });
        self
    }

    /// Joins the operands under a new start rule. `bodies` makes its productions from the
    /// operands' start rules.
    fn under_new_start(
        operands: &[&Self],
        purpose: &str,
        bodies: impl FnOnce(Vec<Expr>) -> Vec<Vec<Expr>>,
    ) -> Result<Self, Error> {
        let mut pool = Pool::default();
        let start = pool.declare("S");
        let parts = operands
            .iter()
            .map(|operand| pool.add(operand, purpose).map(use_of))
            .collect::<Result<_, _>>()?;
        pool.define(start, bodies(parts));
        Ok(pool.finish(start, operands))
    }

    /// Replaces each letter in `rules` by its image, and returns the warnings.
    fn replace_letters(
        &self,
        rules: &mut [Rule],
        images: &[(&str, Expr)],
    ) -> Result<Vec<Diagnostic>, Error> {
        let mut by_letter = HashMap::new();
        for (letter, image) in images {
            if by_letter.insert(*letter, image).is_some() {
                return Err(Error::plain(format!("the letter `{letter}` is given two images")));
            }
        }
        let mut replacer = Replacer {
            images: by_letter,
            used: Vec::new(),
            splits_words: !self.resolved.ignores_whitespace,
            whole_word: None,
        };
        for item in rules
            .iter_mut()
            .flat_map(|rule| &mut rule.alternatives)
            .flat_map(|body| &mut body.items)
        {
            replacer.replace(item);
        }
        let mut warnings = Vec::new();
        if let Some(word) = &replacer.whole_word {
            warnings.push(kept_whole(word));
        }
        for (letter, _) in images.iter().filter(|(letter, _)| !replacer.used.contains(letter)) {
            if letter.chars().count() != 1 {
                return Err(Error::plain(format!(
                    "`{letter}` is neither one character nor a terminal of the grammar"
                )));
            }
            warnings.push(Diagnostic::warning(
                Span::TOP,
                format!("the language has no letter `{letter}`"),
            ));
        }
        Ok(warnings)
    }

    /// A grammar with these rules in place of its own.
    pub(super) fn with_rules(
        &self,
        mut rules: grammar::Grammar,
        notation: Notation,
        operands: &[&Self],
    ) -> Self {
        let mut options = self.options.clone();
        options.start.clear();
        options.token.clear();
        options.leaf.clear();
        rules.limit_scale = options.limit_scale;
        let loses_whitespace = !rules.ignores_whitespace
            && operands.iter().any(|operand| operand.resolved.ignores_whitespace);
        let mut warnings = Vec::new();
        if loses_whitespace {
            let message = "the result ignores no whitespace, because one of its parts does not";
            warnings.push(Diagnostic::warning(Span::TOP, message));
        }
        Self {
            missing: Vec::new(),
            sources: self.sources.clone(),
            resolved: rules,
            unquoted_words: Default::default(),
            notation,
            automaton: None,
            steps: Vec::new(),
            options,
            warnings,
        }
    }
}

struct Replacer<'a> {
    images: HashMap<&'a str, &'a Expr>,
    used: Vec<&'a str>,
    splits_words: bool,
    /// The first word that stayed as it was, though one of its characters has an image.
    whole_word: Option<String>,
}

impl Replacer<'_> {
    fn image(&mut self, letter: &str) -> Option<Expr> {
        let (&letter, &image) = self.images.get_key_value(letter)?;
        if !self.used.contains(&letter) {
            self.used.push(letter);
        }
        Some(image.clone())
    }

    fn replace(&mut self, expr: &mut Expr) {
        match &expr.kind {
            ExprKind::Literal { text, .. } => {
                let has_image = |letter: char| self.images.contains_key(&*letter.to_string());
                let holds_letter =
                    !self.images.contains_key(text.as_str()) && text.chars().any(has_image);
                if holds_letter && !self.splits_words {
                    self.whole_word.get_or_insert_with(|| text.clone());
                } else if holds_letter {
                    let parts = text
                        .chars()
                        .map(|letter| self.image(&letter.to_string()).unwrap_or(literal(letter)));
                    *expr = Expr::sequence(parts.collect(), Span::TOP);
                } else if let Some(image) = self.image(text) {
                    *expr = image;
                }
            }
            ExprKind::Class(set) => {
                let mut letters: Vec<char> = self
                    .images
                    .keys()
                    .filter_map(|letter| letter.parse().ok())
                    .filter(|&letter| set.contains(letter))
                    .collect();
                letters.sort_unstable();
                let rest =
                    set.difference(&CharSet::new(letters.iter().map(|&letter| (letter, letter))));
                let mut choices: Vec<_> =
                    letters.iter().filter_map(|letter| self.image(&letter.to_string())).collect();
                if !rest.is_empty() || letters.is_empty() {
                    choices.push(Expr::new(ExprKind::Class(rest), Span::TOP));
                }
                *expr = Expr::choice(choices, Span::TOP);
            }
            _ => {
                for child in expr.children_mut() {
                    self.replace(child);
                }
            }
        }
    }
}
