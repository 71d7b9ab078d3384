//! Finds the files that a grammar draws on, and makes one list of their rules.
//!
//! A grammar's own rules come first. Those of its imports follow, depth first, and only the first rule
//! of each name counts. The lexer that `tokenVocab` names is gathered in the same way.

use super::file::{File, Kind, Rule};
use super::parse::parse;
use crate::diagnostic::{Cause, Diagnostic, Errors};
use crate::expr::Name;
use crate::notation::read::Neighbours;
use crate::source::{FileId, Span};
use std::collections::HashSet;

const MAX_FILES: usize = 256;

/// A grammar with its imports and its lexer.
#[derive(Default)]
pub(super) struct Whole {
    pub(super) lexer_rules: Vec<Rule>,
    pub(super) parser_rules: Vec<Rule>,
    /// The names in all `tokens { … }`.
    pub(super) declared: Vec<Name>,
    /// The lexer's `caseInsensitive`.
    pub(super) ignores_case: bool,
    /// The lexer is a grammar of its own, so it has no tokens for the literals of the parser.
    pub(super) is_split: bool,
}

pub(super) fn gather(
    text: &str,
    file: FileId,
    neighbours: Neighbours<'_>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Whole, Errors> {
    let root = parse(text, file)?;
    if root.kind == Kind::Lexer && root.name.span.is_in_main_file() {
        let message =
            format!("`{}` is a lexer grammar, so it has no rule to start from", root.name.text);
        let help = "give the parser grammar, which finds this one by its option `tokenVocab`";
        return Err(Diagnostic::error(root.name.span, message)
            .help(help)
            .because(Cause::NoRules)
            .into());
    }
    let (kind, vocabulary) = (root.kind, root.vocabulary.clone());
    let (read, defined, actions) = Default::default();
    let whole = Whole { ignores_case: root.ignores_case, ..Whole::default() };
    let mut gatherer = Gatherer { neighbours, whole, read, defined, actions };
    gatherer.add(root)?;
    match vocabulary {
        Some(name) if kind == Kind::Parser => {
            let lexer = gatherer.open(&name)?;
            gatherer.whole.ignores_case = lexer.ignores_case;
            gatherer.whole.is_split = true;
            gatherer.add(File {
                rules: lexer.rules.into_iter().filter(Rule::is_lexical).collect(),
                ..lexer
            })?;
        }
        Some(name) => gatherer.actions.push(name.span),
        None => {}
    }
    warnings.extend(passed_over(&gatherer.actions));
    Ok(gatherer.whole)
}

/// Where a grammar of this name may be. ANTLR's build tools keep imports in a folder of that name.
pub(super) fn paths_of(name: &Name) -> [String; 2] {
    ["", "imports/"].map(|folder| format!("{folder}{}.g4", name.text))
}

struct Gatherer<'a> {
    neighbours: Neighbours<'a>,
    whole: Whole,
    /// The names of the grammars so far, and of their rules.
    read: HashSet<String>,
    defined: HashSet<String>,
    actions: Vec<Span>,
}

impl Gatherer<'_> {
    fn open(&mut self, name: &Name) -> Result<File, Errors> {
        if self.read.len() > MAX_FILES {
            let message = format!("the grammar is past the limit of {MAX_FILES} files");
            return Err(Diagnostic::error(name.span, message).into());
        }
        self.read.insert(name.text.clone());

        let (file, text) = (self.neighbours)(&paths_of(name), name.span)?;
        parse(&text, file)
    }

    fn add(&mut self, file: File) -> Result<(), Errors> {
        self.read.insert(file.name.text);
        self.actions.extend(file.actions);
        self.whole.declared.extend(file.declared);
        // Two rules of one name in one file are both kept, to be reported.
        let mut rules = file.rules;
        rules.retain(|rule| !self.defined.contains(&rule.name.text));
        for rule in rules {
            self.defined.insert(rule.name.text.clone());
            let Whole { lexer_rules, parser_rules, .. } = &mut self.whole;
            if rule.is_lexical() { lexer_rules } else { parser_rules }.push(rule);
        }
        for import in file.imports {
            if !self.read.contains(&import.text) {
                let imported = self.open(&import)?;
                self.add(imported)?;
            }
        }
        Ok(())
    }
}

fn passed_over(actions: &[Span]) -> Option<Diagnostic> {
    let (&first, others) = actions.split_first()?;
    let message = "passed over this action or option, which has no effect in naur";
    let warning = Diagnostic::warning(first, message);
    Some(match others.len() {
        0 => warning,
        1 => warning.note("one more is passed over"),
        count => warning.note(format!("{count} more are passed over")),
    })
}
