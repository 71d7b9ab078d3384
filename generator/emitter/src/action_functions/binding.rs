//! Decides which function serves which alternative, and what each of its parameters gets.
//!
//! An alternative calls the function that is named like its label, or else like its method in
//! `Actions`. A function that is named like a rule serves each remaining unlabelled alternative
//! whose number of arguments it fits. A label that is left over may still name a function that is
//! imported or made by a macro, which rustc has to look up. An alternative with a block or a path
//! needs no function.

use super::declarations::{Declarations, Inline};
use super::function::{Function, is_state, mutable_referent, referent};
use super::scope::Scope;
use super::state::{State, shared_reference};
use super::user_module::UserModule;
use crate::api::functions::{eval_names, exported_names};
use crate::input::Input;
use crate::rust::identifiers::{Case, words_of_name};
use crate::rust::rust_type::{is_str, last_segment};
use crate::schema::{Schema, VariantId};
use naur_compiler::cfg::RuleId;
use naur_compiler::cfg::origin::{Alternative, Role};
use naur_compiler::define_id;
use naur_compiler::semantics::{Action, Code};
use naur_compiler::support::index::IdVec;
use naur_runtime::v1::MAX_ACTION_ARGUMENTS;
use proc_macro2::{Ident, Span};
use syn::Type;
use syn::ext::IdentExt;

define_id!(FunctionId);

/// What a parameter of an action function gets.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(super) enum Parameter {
    /// The alternative's argument at this position.
    Argument(usize),
    Span,
    State,
}

#[derive(Clone)]
pub(super) struct Call {
    pub(super) function: FunctionId,
    /// It is `None` if the function's parameters do not fit the alternative, which is an error.
    pub(super) parameters: Option<Vec<Parameter>>,
}

/// A label that may name a function whose signature is not written in the module.
#[derive(Clone)]
pub(super) struct Lookup {
    pub(super) name: Ident,
    pub(super) is_imported_by_name: bool,
}

pub(super) struct Bindings<'a> {
    pub(super) functions: IdVec<FunctionId, &'a Function>,
    /// For each variant, the call that computes its value, if it has a function.
    pub(super) calls: IdVec<VariantId, Option<Call>>,
    /// For each variant without a call, the function that it may have all the same.
    pub(super) lookups: IdVec<VariantId, Option<Lookup>>,
    pub(super) declared: Declarations,
    pub(super) state: State,
}

impl<'a> Bindings<'a> {
    pub(super) fn new(input: &Input, module: &'a UserModule, declared: Declarations) -> Self {
        let mut bindings = Self {
            functions: module.functions.iter().collect(),
            calls: IdVec::filled(None, input.schema.variants.count()),
            lookups: IdVec::filled(None, input.schema.variants.count()),
            declared,
            state: State::default(),
        };
        for variant in input.schema.written_variants() {
            if bindings.inline(variant).is_none()
                && let Some(function) = bindings.own_function(&input.schema, variant)
            {
                let alternative = input.schema.variants[variant].alternative;
                bindings.calls[variant] = Some(bindings.call(function, alternative));
            }
        }
        for &rule in &input.schema.written_rules {
            bindings.bind_function_of_rule(input, rule);
        }
        for variant in input.schema.written_variants() {
            if bindings.is_served(variant) {
                continue;
            }
            if let Some(constructor) = bindings.constructor(input, &module.scope, variant) {
                bindings.declared.actions.insert(variant, constructor);
            } else {
                let alternative = input.schema.variants[variant].alternative;
                bindings.lookups[variant] = lookup(alternative, &module.scope);
            }
        }
        bindings.state = match &bindings.declared.state {
            Some(declared) => State::declared(declared),
            None => {
                State::inferred(&Vec::from_iter(bindings.state_parameters()), &bindings.functions)
            }
        };
        bindings
    }

    /// In a rule that has a `%type`, a capitalized label without a function is a path, as `Some` is.
    fn constructor(&self, input: &Input, scope: &Scope, variant: VariantId) -> Option<Inline> {
        let variant = &input.schema.variants[variant];
        let label = variant.alternative.label.as_ref()?;
        let is_constructor = self.declared.types.contains_key(&variant.rule)
            && label.text.starts_with(char::is_uppercase)
            && !scope.imports(&Case::Snake.apply(&words_of_name(&label.text)));
        let path = Action::Path(Code { text: label.text.clone(), span: label.span });
        Inline::new(&path, input).ok().filter(|_| is_constructor)
    }

    pub(super) fn inline(&self, variant: VariantId) -> Option<&Inline> {
        self.declared.actions.get(&variant)
    }

    /// Whether a variant surely has an action.
    pub(super) fn is_served(&self, variant: VariantId) -> bool {
        self.calls[variant].is_some() || self.inline(variant).is_some()
    }

    fn own_function(&self, schema: &Schema, variant: VariantId) -> Option<FunctionId> {
        let label = schema.variants[variant].alternative.label.as_ref();
        let by_label = label.and_then(|label| self.find(&label.text));
        by_label.or_else(|| self.find(&schema.method(variant).name.to_string()))
    }

    fn bind_function_of_rule(&mut self, input: &Input, rule: RuleId) {
        let Role::Written { name, alternatives, .. } = &input.compiled.lowered.roles[rule] else {
            return;
        };
        let in_snake_case = || self.find(&Case::Snake.apply(&words_of_name(name)));
        let Some(function) = self.find(name).or_else(in_snake_case) else { return };
        // If one alternative has claimed the function by name, it is not meant for the others.
        if self.calls_in(&input.schema, rule).any(|call| call.function == function) {
            return;
        }

        let mut candidates = Vec::new();
        for variant in input.schema.variants.ids_of(rule) {
            let alternative = input.schema.variants[variant].alternative;
            let may_be_served = alternative.label.is_none() || alternatives.len() == 1;
            if may_be_served && !self.is_served(variant) {
                candidates.push((variant, self.call(function, alternative)));
            }
        }
        // Without `%state`, a shared reference is the state only if it is nowhere a value.
        let takes_only_values = |(_, call): &(VariantId, Call)| {
            call.parameters.is_some() && !self.takes_shared_state(call)
        };
        if self.declared.state.is_none() && candidates.iter().any(takes_only_values) {
            candidates.retain(takes_only_values);
        } else if candidates.iter().any(|(_, call)| call.parameters.is_some()) {
            candidates.retain(|(_, call)| call.parameters.is_some());
        } else {
            // The function fits nothing. Binding it to the first candidate gets that reported.
            candidates.truncate(1);
        }
        for (variant, call) in candidates {
            self.calls[variant] = Some(call);
        }
    }

    fn call(&self, function: FunctionId, alternative: &Alternative) -> Call {
        let state = self.declared.state.as_ref();
        Call {
            function,
            parameters: assign_parameters(self.functions[function], alternative, state),
        }
    }

    fn state_parameter(&self, call: &Call) -> Option<&'a Type> {
        let position = call.parameters.as_ref()?.iter().position(|&it| it == Parameter::State)?;
        Some(&self.functions[call.function].parameters[position])
    }

    fn takes_shared_state(&self, call: &Call) -> bool {
        self.state_parameter(call).and_then(shared_reference).is_some()
    }

    /// Whether the module has, or seems to import, a function of this name.
    pub(super) fn has_function(&self, module: &UserModule, name: &str) -> bool {
        self.find(name).is_some()
            || module.scope.imports(name)
            || module.scope.has_constant(name)
            || self.lookups.iter().flatten().any(|lookup| lookup.name.unraw() == name)
    }

    pub(super) fn find(&self, name: &str) -> Option<FunctionId> {
        self.functions.ids().find(|&id| self.functions[id].is_named(name))
    }

    /// Whether nothing tells of values, so that the module has no `eval`.
    pub(super) fn is_empty(&self) -> bool {
        self.calls.iter().all(Option::is_none)
            && self.declared.actions.is_empty()
            && self.declared.types.is_empty()
    }

    pub(super) fn is_called(&self, function: FunctionId) -> bool {
        self.calls.iter().flatten().any(|call| call.function == function)
    }

    pub(super) fn calls_in(&self, schema: &Schema, rule: RuleId) -> impl Iterator<Item = &Call> {
        schema.variants.ids_of(rule).filter_map(|variant| self.calls[variant].as_ref())
    }

    pub(super) fn has_actions_in(&self, schema: &Schema, rule: RuleId) -> bool {
        schema.variants.ids_of(rule).any(|variant| self.is_served(variant))
    }

    /// Whether a variant's span can reach the user, as an argument or in an error.
    pub(super) fn may_read_span(&self, variant: VariantId) -> bool {
        let Some(call) = &self.calls[variant] else {
            return self.lookups[variant].is_some() || self.inline(variant).is_some();
        };
        self.functions[call.function].error_span.is_some()
            || call.parameters.iter().flatten().any(|&parameter| parameter == Parameter::Span)
    }

    /// Each function that takes the state, with the type of that parameter.
    pub(super) fn state_parameters(&self) -> impl Iterator<Item = (&'a Function, &'a Type)> {
        let calls = self.calls.iter().flatten();
        calls.filter_map(|call| Some((self.functions[call.function], self.state_parameter(call)?)))
    }

    /// A type from a function's signature, as it is written in the generated `impl`.
    pub(super) fn in_impl(&self, rust_type: &Type) -> Type {
        self.state.lifetimes.apply(rust_type)
    }
}

fn lookup(alternative: &Alternative, scope: &Scope) -> Option<Lookup> {
    let label = alternative.label.as_ref()?.text.trim_start_matches("r#");
    // A capitalized name is that of a type or a variant, so the function has it in snake case.
    let is_function_name = label.starts_with(|first: char| first.is_lowercase() || first == '_')
        && !matches!(label, "_" | "self" | "super" | "crate")
        && (scope.imports(label)
            || label.chars().all(|it| it.is_ascii_alphanumeric() || it == '_'));
    let name =
        if is_function_name { label.to_owned() } else { Case::Snake.apply(&words_of_name(label)) };
    let is_generated = exported_names().chain(eval_names()).any(|generated| generated == name);
    if is_generated || alternative.arguments().count() > MAX_ACTION_ARGUMENTS {
        return None;
    }
    let is_imported_by_name = scope.imports(&name);
    (is_imported_by_name || scope.may_hide(&name))
        .then(|| Lookup { name: Ident::new_raw(&name, Span::call_site()), is_imported_by_name })
}

/// What each parameter gets, or `None` if there are too few or too many for the alternative.
fn assign_parameters(
    function: &Function,
    alternative: &Alternative,
    declared_state: Option<&Type>,
) -> Option<Vec<Parameter>> {
    let types = &function.parameters;
    let argument_count = alternative.arguments().count();
    let mut state = types.iter().position(is_state);
    // An item's value can be a `Span` or a `&'a mut T` too, so those must be spare parameters.
    let has_spare = |taken: Option<usize>| types.len() > argument_count + taken.iter().len();
    let span = if has_spare(state) { function.span_parameter } else { None };
    if state.is_none() && has_spare(span) {
        state = types.iter().position(|parameter| mutable_referent(parameter).is_some());
        state = state.or_else(|| shared_state(types, declared_state));
    }

    let mut parameters = Vec::new();
    let mut arguments_taken = 0;
    for position in 0..types.len() {
        if state == Some(position) {
            parameters.push(Parameter::State);
        } else if span == Some(position) {
            parameters.push(Parameter::Span);
        } else {
            parameters.push(Parameter::Argument(arguments_taken));
            arguments_taken += 1;
        }
    }
    (arguments_taken == argument_count).then_some(parameters)
}

/// The parameter `&T` that gets the state, given that one is spare. It is the one that is written like
/// the type in `%state`, or else the first parameter.
fn shared_state(parameters: &[Type], declared: Option<&Type>) -> Option<usize> {
    let name = |rust_type| last_segment(rust_type).map(|last| &last.ident);
    let wanted = declared.and_then(|state| name(referent(state).unwrap_or(state)));
    let referents = parameters.iter().map(|parameter| Some(&*shared_reference(parameter)?.elem));
    let by_name = referents.clone().position(|it| wanted.is_some() && it.and_then(name) == wanted);
    by_name.or(referents.take(1).position(|first| first.is_some_and(|it| !is_str(it))))
}

/// The name that messages suggest for a variant's function.
pub(super) fn function_name(schema: &Schema, variant: VariantId) -> String {
    match &schema.variants[variant].alternative.label {
        Some(label) => label.text.clone(),
        None => schema.method(variant).name.to_string(),
    }
}
