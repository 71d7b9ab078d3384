//! The Rust that the grammar itself holds: its blocks and paths, `%type`, `%state` and `%recover`.

use crate::input::Input;
use crate::rust::embedded;
use crate::rust::rust_type::ungrouped;
use crate::schema::{VariantId, shown_name};
use naur_compiler::cfg::RuleId;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::semantics::{Action, Code};
use proc_macro2::TokenStream;
use std::collections::BTreeMap;
use syn::{ExprPath, Type};

pub(super) struct Declarations {
    pub(super) state: Option<Type>,
    pub(super) types: BTreeMap<RuleId, Type>,
    pub(super) actions: BTreeMap<VariantId, Inline>,
    pub(super) recoveries: BTreeMap<RuleId, Inline>,
}

/// An action that is written in the grammar.
#[derive(Clone)]
pub(super) struct Inline {
    pub(super) action: Action,
    pub(super) tokens: TokenStream,
}

impl Declarations {
    pub(super) fn new(input: &Input) -> Result<Self, Diagnostic> {
        let (lowered, semantics) = (&input.compiled.lowered, &input.grammar.semantics);
        let rust_type = |code| embedded::parse(code, "a Rust type", input.host).map(ungrouped);
        let mut declarations = Self {
            state: semantics.states.last().map(rust_type).transpose()?,
            types: BTreeMap::new(),
            actions: BTreeMap::new(),
            recoveries: BTreeMap::new(),
        };
        for &rule in &input.schema.written_rules {
            if let Some(code) = semantics.type_of(shown_name(lowered, rule)) {
                declarations.types.insert(rule, rust_type(code)?);
            }
            if let Some(action) = semantics.recovery_of(shown_name(lowered, rule)) {
                declarations.recoveries.insert(rule, Inline::new(action, input)?);
            }
        }
        for variant in input.schema.written_variants() {
            if let Some(action) = &input.schema.variants[variant].alternative.action {
                declarations.actions.insert(variant, Inline::new(action, input)?);
            }
        }
        Ok(declarations)
    }
}

impl Inline {
    /// A block is not parsed. That is left to rustc, whose messages are better.
    pub(super) fn new(action: &Action, input: &Input) -> Result<Self, Diagnostic> {
        if let Action::Path(code) = action {
            embedded::parse::<ExprPath>(code, "a Rust path", input.host)?;
        }
        Ok(Self { action: action.clone(), tokens: embedded::tokens(action.code(), input.host)? })
    }

    pub(super) fn code(&self) -> &Code {
        self.action.code()
    }
}
