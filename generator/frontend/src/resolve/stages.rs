//! The steps of resolution, in their order.

use super::import::Loader;
use super::missing::{self, Missing};
use super::{
    aliases, any_case, bind, conditions, contextual, end_marker, exception, explicit, extension,
    given, names, precedence, respell, scanner, soft, split, start,
};
use crate::automaton::WrittenAutomaton;
use crate::diagnostic::{Diagnostic, Errors};
use crate::grammar::dependencies::{SymbolSet, symbols_in};
use crate::grammar::{Grammar, Symbol};
use crate::options::{Notation, Options};
use crate::source::{Files, Source, Sources, Span};
use crate::support::sorted::sort_by_key;
use crate::syntax;
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

/// A resolved grammar, and what else there is to know of the text that it came from.
#[derive(Clone, Debug)]
pub struct Resolved {
    pub grammar: Grammar,
    pub notation: Notation,
    /// The terminals that were written without quotes.
    pub unquoted_words: BTreeSet<String>,
    /// The automaton that the rules were made from, as long as its language is theirs.
    pub automaton: Option<Arc<WrittenAutomaton>>,
    /// It is empty unless the options allow missing definitions.
    pub missing: Vec<Missing>,
}

/// Reads a grammar and its imports into `sources`, which starts empty, and resolves it. `folder` is
/// where the imports of the options, and of a text with no file, are looked for.
pub fn read(
    source: Source,
    folder: &Path,
    files: &dyn Files,
    options: &Options,
    sources: &mut Sources,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Resolved, Errors> {
    options.check().map_err(|invalid| Diagnostic::error(Span::TOP, invalid.to_string()))?;
    let file = sources.add(source);
    let mut document = Loader::new(files, sources, options, warnings).load(file, folder)?;
    let given = [&options.import, &options.start, &options.skip, &options.token];
    if options.ignore_case || given.iter().any(|given| !given.is_empty()) {
        document.automaton = None;
    }
    given::apply(options, &mut document.grammar, sources)?;
    let unquoted_words = given::unquoted_words(&mut document.grammar);
    let mut missing = Vec::new();
    let grammar = run_steps(document.grammar, options.limit_scale, &mut missing, warnings);
    if grammar.is_err() || !options.allows_missing {
        missing::refuse(&missing)?;
    }
    Ok(Resolved {
        grammar: grammar?,
        notation: document.notation,
        unquoted_words,
        automaton: document.automaton.map(Arc::new),
        missing,
    })
}

/// Resolves a grammar whose imports are joined in.
pub fn resolve(
    written: syntax::Grammar,
    limit_scale: usize,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Grammar, Errors> {
    let mut missing = Vec::new();
    let grammar = run_steps(written, limit_scale, &mut missing, warnings);
    missing::refuse(&missing)?;
    grammar
}

/// What is undefined or in prose gets a stand-in, and an entry in `missing`.
fn run_steps(
    mut written: syntax::Grammar,
    limit_scale: usize,
    missing: &mut Vec<Missing>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Grammar, Errors> {
    scanner::link(&mut written, warnings)?;
    aliases::settle(&mut written, warnings);
    extension::warn_of_unmatched(&written, warnings);
    respell::match_loose_names(&mut written);
    end_marker::settle(&mut written, warnings);
    respell::settle_capitals(&mut written, warnings);
    if written.ignores_case {
        given::ignore_case(&mut written);
    }
    any_case::spread_declarations(&mut written);
    let (mut errors, undefined) = names::check(&written);
    errors.extend(precedence::check(&written, warnings));
    if !errors.is_empty() {
        errors.extend(undefined.into_iter().map(|undefined| undefined.error));
        sort_by_key(&mut errors, |error| error.span);
        return Err(errors);
    }
    *missing = undefined;
    missing::declare(&mut written, missing);
    let mut bound = bind::bind(&written, limit_scale, warnings)?;
    conditions::check(&bound)?;
    conditions::move_adjacent_inwards(&mut bound.grammar);
    soft::widen(&mut bound.grammar, &written.soft_keywords)?;
    let mut better_start = None;
    if written.starts.is_empty() {
        start::choose(&mut bound);
        better_start = start::advise(&bound);
    }
    start::set_modes(&mut bound.grammar, &written.start_modes);
    start::warn_of_unused(&bound, better_start.as_deref(), warnings);
    split::split(&mut bound, &written.splits)?;
    missing::stand_in(&mut bound, missing);
    if let Some(first) = missing.first_mut() {
        first.error.notes.extend(better_start);
    }
    let explicit_rules = std::mem::take(&mut bound.explicit_rules);
    let mut grammar = exception::eliminate(bound)?;
    explicit::make_tokens(&mut grammar, &explicit_rules, warnings);
    contextual::mark(&mut grammar, &written, warnings);
    for rule in grammar.rules.iter_mut() {
        rule.is_leaf = written.leaves.iter().any(|leaf| leaf.text == rule.shown_name());
    }
    if grammar.has_ordered_tokens {
        grammar.tokens.iter_mut().for_each(|token| token.is_reserved = token.expr().is_some());
    } else if grammar.conventions.reserves_unused_tokens {
        reserve_unused_tokens(&mut grammar);
    }
    Ok(grammar)
}

/// Only the main file's tokens are reserved. Those that an import leaves lying are not.
fn reserve_unused_tokens(grammar: &mut Grammar) {
    let mut used = SymbolSet::default();
    for symbol in grammar.bodies().flat_map(symbols_in) {
        used.insert(symbol);
    }
    for id in grammar.tokens.ids() {
        let token = &mut grammar.tokens[id];
        token.is_reserved = token.name.span.is_in_main_file()
            && token.expr().is_some()
            && !used.contains(Symbol::Token(id));
    }
}
