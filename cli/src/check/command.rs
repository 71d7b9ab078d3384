//! The arguments of `naur check`, and the analyses that they ask for.

use super::findings::{Findings, has_rules};
use super::{json, machine, missing, phrase, text};
use crate::console::{Failure, Outcome, Progress, Status};
use crate::load::{GrammarArgs, Read};
use clap::Args;
use naur_generator::{Classification, Engine, Grammar, Lookahead, LrMethod, Search, Table};
use std::io::Write;

const EXAMPLES: &str = "\
Examples:
  naur check sum.bnf
  naur check sum.bnf --sets --table
  naur check sum.bnf --lr 'lr(1)' --items
  naur check sum.bnf --require 'll(1)'
  naur check sum.bnf --ambiguity 8
  echo 'S -> aSb | ε' | naur check - --json";

/// Report a grammar's classes, its engine and why, and its conflicts
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Check {
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    /// Add the FIRST and FOLLOW set of each rule
    #[arg(long)]
    sets: bool,
    /// Add the parse table: LL if the grammar is LL(k), else LR; --engine picks the other
    #[arg(long)]
    table: bool,
    /// Add this LR table, with any conflicts: 'lr(0)', 'slr(1)', 'lalr(1)' or 'lr(1)'
    #[arg(long, value_name = "KIND")]
    lr: Option<LrMethod>,
    /// Add the LR table, with all the items of each state and their lookaheads
    #[arg(long)]
    items: bool,
    /// Print only the table, as a LaTeX document
    #[arg(long, conflicts_with_all = ["json", "sets", "ambiguity"])]
    latex: bool,
    /// Look for the shortest word with several trees, up to this length
    #[arg(long, value_name = "N", value_parser = crate::words::length)]
    ambiguity: Option<usize>,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Check {
    pub(crate) fn run(&self, out: &mut impl Write) -> Outcome {
        let (grammar, warnings) = match self.grammar.allowing_missing().read_any()? {
            Read::ContextFree(grammar, warnings) => (*grammar, warnings),
            Read::Phrase(_) | Read::Machine(_)
                if self.sets
                    || self.wants_table()
                    || self.ambiguity.is_some()
                    || self.grammar.options().require.is_some() =>
            {
                return Err(Failure::Call(
                    "sets, tables, ambiguity and `--require` need a context-free grammar"
                        .to_owned(),
                ));
            }
            Read::Machine(it) => {
                if self.json {
                    machine::write_json(&it, out)?;
                } else {
                    machine::write_text(&it, out)?;
                }
                return Ok(Status::Success);
            }
            Read::Phrase(grammar) => {
                if self.json {
                    phrase::write_json(&grammar, out)?;
                } else {
                    phrase::write_text(&grammar, out)?;
                }
                return Ok(Status::Success);
            }
        };
        let status = missing::report(&grammar);
        let classes = grammar.classify()?;
        let options = self.grammar.options();
        let table = self.wants_table().then(|| self.table(&classes)).transpose()?.flatten();
        if self.latex {
            let table = table.ok_or_else(|| {
                Failure::Call(
                    "there is no table: the language is empty, or the automaton is past its limit"
                        .to_owned(),
                )
            })?;
            out.write_all(table.to_latex().as_bytes())?;
            return Ok(status);
        }
        let loaded = match self.grammar.compile(grammar, warnings, Grammar::compile_without_tokens)
        {
            Ok(loaded) => loaded,
            Err(failure) => {
                // The table's conflicts show why the engine that was asked for does not fit.
                if let Some(table) = &table
                    && !self.json
                {
                    write!(out, "{table}")?;
                }
                out.flush()?;
                return Err(failure);
            }
        };
        let search = |length| {
            let mut progress = Progress::new();
            let found = loaded.grammar.find_ambiguity(
                Search::up_to(length).with_progress(|length| progress.show(length)),
            );
            found.map(|found| (found, length))
        };
        // The conflicts of rules that nobody wrote would explain nothing.
        let has_rules = has_rules(&loaded.grammar);
        let findings = Findings {
            ambiguity: self.ambiguity.map(search).transpose()?,
            minimal_dfa_states: (classes.is_regular() && (self.json || !has_rules))
                .then(|| loaded.grammar.minimal_dfa_states())
                .flatten(),
            conflicts: if has_rules { classes.conflicts() } else { Vec::new() },
            loaded,
            sets: self.sets.then(|| classes.sets()),
            classes,
            max_k: options.max_k,
            table,
        };
        if self.json {
            writeln!(out, "{:#}", json::report(&findings))?;
        } else {
            text::write(&findings, out)?;
        }
        Ok(status)
    }

    fn wants_table(&self) -> bool {
        self.table || self.lr.is_some() || self.items || self.latex
    }

    fn table(&self, classes: &Classification) -> Result<Option<Table>, Failure> {
        if self.lr.is_some() || self.items {
            let automaton = classes.lr_automaton(self.lr)?;
            return Ok(Some(if self.items {
                automaton.table_with_items()?
            } else {
                automaton.table()
            }));
        }
        let is_top_down = match self.grammar.options().engine {
            Engine::Ll => true,
            Engine::Lr | Engine::Glr => false,
            _ => matches!(classes.ll(), Lookahead::Tokens(_)),
        };
        Ok(if is_top_down { Some(classes.ll_table()) } else { classes.lr_table() })
    }
}
