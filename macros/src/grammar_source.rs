//! Finds and reads a module's grammar, and maps its diagnostics back to the user's tokens.

use crate::arguments::{Arguments, Key};
use crate::errors;
use crate::module::Module;
use crate::rules_text::RulesText;
use naur_compiler::diagnostic::{Diagnostic, Errors, abridge, apply_level};
use naur_compiler::grammar::Grammar;
use naur_compiler::options::Notation;
use naur_compiler::semantics::Code;
use naur_compiler::source::{Disk, Source, Sources, Span as GrammarSpan};
use naur_emitter::{Host, warning_at};
use proc_macro2::{Span, TokenStream};
use std::path::PathBuf;
use syn::Error;

/// The three ways to give the attribute a grammar.
enum Given {
    Rules(RulesText),
    File(String),
    Text(String),
}

pub(crate) struct GrammarSource<'a> {
    given: Given,
    /// The span of the word `rules`, of the path, or of the string.
    span: Span,
    arguments: &'a Arguments,
    /// All the texts that have been read, including imports.
    pub(crate) sources: Sources,
}

impl<'a> GrammarSource<'a> {
    pub(crate) fn find(arguments: &'a Arguments, module: &Module) -> syn::Result<Self> {
        let mut candidates = Vec::new();
        if let Some(path) = &arguments.file {
            candidates.push((Given::File(path.value()), path.span()));
        }
        if let Some(text) = &arguments.source {
            candidates.push((Given::Text(text.value()), text.span()));
        }
        for rules in &module.rules {
            candidates.push((Given::Rules(RulesText::new(rules)), rules.span));
        }

        if let Some(&(_, second)) = candidates.get(1) {
            let message =
                "this is a second grammar: a module takes one `rules!`, `file` or `source`";
            return Err(Error::new(second, message));
        }
        let Some((given, span)) = candidates.pop() else {
            let message = "this module has no grammar\n\
                help: write `rules! { … }` in it, or give the attribute `file = \"…\"` or `source = \"…\"`";
            return Err(Error::new(module.name.span(), message));
        };
        if let Given::Rules(_) = given
            && let Some(notation) = arguments.span_of(Key::Notation)
            && arguments.options.notation != Some(Notation::Naur)
        {
            let message = "`rules!` holds the native notation; others go in `file` or `source`";
            return Err(Error::new(notation, message));
        }
        Ok(Self { given, span, arguments, sources: Sources::default() })
    }

    /// The grammar, and the warnings from reading it.
    pub(crate) fn read(&mut self) -> syn::Result<(Grammar, Vec<Diagnostic>)> {
        let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(".".into()));
        let root = std::path::absolute(&root).unwrap_or(root);
        let mut options = self.arguments.options.clone();
        let source = match &self.given {
            Given::Rules(rules) => {
                options.notation = Some(Notation::Naur);
                Source::new("rules!", &rules.text)
            }
            Given::File(path) => Source::open(path, &root.join(path), &Disk)
                .map_err(|message| Error::new(self.span, message))?,
            Given::Text(text) => Source::new("source", text),
        };
        let mut warnings = Vec::new();
        let resolved = naur_frontend::resolve::read(
            source,
            &root,
            &Disk,
            &options,
            &mut self.sources,
            &mut warnings,
        )
        .map_err(|errors| self.errors(errors))?;
        Ok((resolved.grammar, warnings))
    }

    pub(crate) fn errors(&self, mut diagnostics: Errors) -> Error {
        let omitted = abridge(&mut diagnostics);
        let mut error = errors::combine(diagnostics.iter().map(|error| self.error(error)));
        if let Some(message) = omitted {
            error.combine(Error::new(self.span, message));
        }
        error
    }

    pub(crate) fn error(&self, diagnostic: &Diagnostic) -> Error {
        let (first, last) = self.tokens_at(diagnostic.span);
        errors::between(first, last, self.describe(diagnostic))
    }

    /// Items for which rustc shows these warnings, or an error if the user denies warnings.
    pub(crate) fn warnings(&self, warnings: Vec<Diagnostic>) -> syn::Result<TokenStream> {
        let warnings = apply_level(self.arguments.options.warnings, warnings)
            .map_err(|errors| self.errors(errors))?;
        Ok(warnings.iter().map(|it| warning_at(self.locate(it.span), &self.describe(it))).collect())
    }

    /// The first and the last of those tokens. Outside `rules!`, both are the value of an option.
    fn tokens_at(&self, place: GrammarSpan) -> (Span, Span) {
        if let Some(rules) = self.rules_holding(place) {
            return rules.spans_of(place.range());
        }
        let option = self.sources.get(place.file).and_then(|source| Key::named(source.option?));
        let span = option.and_then(|key| self.arguments.span_of(key)).unwrap_or(self.span);
        (span, span)
    }

    fn rules_holding(&self, place: GrammarSpan) -> Option<&RulesText> {
        let Given::Rules(rules) = &self.given else { return None };
        let is_in_main_text =
            place.file == GrammarSpan::TOP.file && self.sources.get(place.file).is_some();
        is_in_main_text.then_some(rules)
    }
}

impl Host for GrammarSource<'_> {
    fn sources(&self) -> &Sources {
        &self.sources
    }

    fn locate(&self, place: GrammarSpan) -> Span {
        let (first, _) = self.tokens_at(place);
        first
    }

    /// rustc shows the tokens of `rules!` itself. For any other text, the message has a snippet.
    fn describe(&self, diagnostic: &Diagnostic) -> String {
        match self.rules_holding(diagnostic.span) {
            Some(rules) => {
                let line_of = |offset| rules.span_at(offset).unwrap().line();
                diagnostic.without_snippets(&self.sources, &line_of)
            }
            None => diagnostic.with_snippets(&self.sources),
        }
    }

    fn own_tokens(&self, code: &Code) -> Option<TokenStream> {
        Some(self.rules_holding(code.span)?.trees_in(code.span.range()))
    }
}
