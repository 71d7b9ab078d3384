//! What the emitters read.

use super::carried::CarriedTokens;
use super::host::Host;
use super::lexer::Front;
use super::schema::Schema;
use naur_compiler::Compiled;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::grammar::Grammar;
use naur_compiler::options::Options;
use naur_compiler::regular::Outcome;
use proc_macro2::TokenStream;

/// A compiled grammar, with the analyses that several emitters share.
pub(crate) struct Input<'a> {
    pub(crate) compiled: &'a Compiled,
    pub(crate) grammar: &'a Grammar,
    pub(crate) options: &'a Options,
    pub(crate) host: &'a dyn Host,
    /// The attribute that silences lints on an item among the user's.
    pub(crate) allow: TokenStream,
    pub(crate) carried: CarriedTokens,
    pub(crate) schema: Schema<'a>,
    pub(crate) lexer: Front<'a>,
}

impl<'a> Input<'a> {
    pub(crate) fn new(
        compiled: &'a Compiled,
        grammar: &'a Grammar,
        options: &'a Options,
        host: &'a dyn Host,
        allow: TokenStream,
    ) -> Result<Self, Diagnostic> {
        Ok(Self {
            compiled,
            grammar,
            options,
            host,
            allow,
            carried: CarriedTokens::new(&compiled.lowered, host)?,
            schema: Schema::new(&compiled.lowered, &compiled.useful, &grammar.semantics),
            lexer: Front::new(compiled),
        })
    }

    /// Whether a parser in code reports each reduction by its number, to a sink that may refuse it. The
    /// productions of a rewritten grammar have no shapes, and a limit on depth must see them all.
    pub(crate) fn reports_by_number(&self) -> bool {
        self.compiled.rewritten.is_some() || self.options.max_depth.is_some()
    }

    /// Whether skipped text can leave the place of an empty rule open when it is reduced. Actions
    /// that read its span then run from tables, where the reduction can wait.
    pub(crate) fn defers_empty_rules(&self) -> bool {
        let definitions = &self.compiled.lowered.definitions;
        definitions.iter().any(|definition| definition.outcome == Outcome::Skip)
            && self.schema.unplaced_rules().next().is_some()
    }
}
