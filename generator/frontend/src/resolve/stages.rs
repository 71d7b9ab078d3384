//! The steps of resolution, in their order.

use super::import::Loader;
use super::{
    any_case, bind, conditions, contextual, end_marker, exception, explicit, given, names,
    precedence, respell, soft, split, start,
};
use crate::automaton::WrittenAutomaton;
use crate::diagnostic::{Diagnostic, Errors};
use crate::grammar::dependencies::{Dependencies, SymbolSet, symbols_in};
use crate::grammar::{Grammar, RuleKind, Symbol};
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
}

/// Reads a grammar and its imports into `sources`, which starts empty, and resolves it. `folder` is
/// where the imports of a text with no file are looked for.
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
    let mut document =
        Loader::new(files, sources, warnings).load(file, options.notation, folder)?;
    if options.ignore_case
        || [&options.start, &options.skip, &options.token].iter().any(|given| !given.is_empty())
    {
        document.automaton = None;
    }
    given::apply(options, &mut document.grammar, sources)?;
    Ok(Resolved {
        unquoted_words: given::unquoted_words(&mut document.grammar),
        grammar: resolve(document.grammar, options.limit_scale, warnings)?,
        notation: document.notation,
        automaton: document.automaton.map(Arc::new),
    })
}

/// Resolves a grammar whose imports are joined in.
pub fn resolve(
    mut written: syntax::Grammar,
    limit_scale: usize,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Grammar, Errors> {
    respell::match_loose_names(&mut written);
    end_marker::settle(&mut written, warnings);
    respell::settle_capitals(&mut written, warnings);
    if written.ignores_case {
        given::ignore_case(&mut written);
    }
    any_case::spread_declarations(&mut written);
    let mut errors = names::check(&written);
    errors.extend(precedence::check(&written, warnings));
    if !errors.is_empty() {
        sort_by_key(&mut errors, |error| error.span);
        return Err(errors);
    }
    let mut bound = bind::bind(&written, limit_scale, warnings)?;
    conditions::check(&bound)?;
    conditions::move_adjacent_inwards(&mut bound.grammar);
    soft::widen(&mut bound.grammar, &written.soft_keywords)?;
    if written.starts.is_empty() {
        start::choose(&mut bound);
    }
    start::set_modes(&mut bound.grammar, &written.start_modes);
    start::warn_of_unused(&bound, warnings);
    split::split(&mut bound, &written.splits)?;
    refuse_prose(&bound.grammar, &bound.dependencies())?;
    let explicit_rules = std::mem::take(&mut bound.explicit_rules);
    let mut grammar = exception::eliminate(bound)?;
    explicit::make_tokens(&mut grammar, &explicit_rules, warnings);
    contextual::mark(&mut grammar, &written, warnings);
    for rule in grammar.rules.iter_mut() {
        rule.is_leaf = written.leaves.iter().any(|leaf| leaf.text == rule.shown_name());
    }
    if grammar.is_ordered {
        grammar.tokens.iter_mut().for_each(|token| token.is_reserved = token.expr().is_some());
    } else if grammar.conventions.reserves_unused_tokens {
        reserve_unused_tokens(&mut grammar);
    }
    Ok(grammar)
}

/// Prose is an error only if a parse could need it.
fn refuse_prose(grammar: &Grammar, dependencies: &Dependencies) -> Result<(), Errors> {
    let mut errors = Errors::new();
    for rule in dependencies.needed(grammar).rules.iter().map(|rule| &grammar.rules[rule]) {
        if rule.kind == RuleKind::Prose {
            let message = format!("{} is prose, which a parser cannot follow", rule.name.text);
            errors.push(Diagnostic::error(rule.name.span, message).help(
                "write a `.naur` file that has `%import` of this one, and there define the rule \
                 or import the grammar that does",
            ));
        }
    }
    if errors.is_empty() { Ok(()) } else { Err(errors) }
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
