//! Finds what is wrong, missing or suspicious among a module's functions.

use super::binding::{Bindings, Parameter, function_name};
use super::function::{Function, is_state, referent};
use super::inference::RuleTypes;
use super::rejection::Rejection;
use super::user_module::UserModule;
use crate::api::functions::{eval_names, exported_names};
use crate::input::Input;
use crate::rust::identifiers::{Case, words_of_name};
use crate::rust::rust_type::{contains_impl_trait, first_span};
use crate::schema::{Variant, VariantId, shown_name};
use naur_compiler::cfg::Symbol;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::grammar::Name;
use naur_compiler::semantics::Action;
use naur_compiler::source::Span;
use naur_compiler::support::id_set::IdSet;
use naur_compiler::support::suggest::closest;
use proc_macro2::Ident;
use syn::Safety;

/// Rejects each function that is named like a generated one: like one that every module has, or
/// like one of `others`.
pub(super) fn name_clashes(
    bindings: &Bindings,
    others: impl IntoIterator<Item = Ident>,
) -> Vec<Rejection> {
    let mut errors = Vec::new();
    for generated in exported_names().chain(others) {
        let Some(function) = bindings.find(&generated.to_string()) else { continue };
        let name = bindings.functions[function].name();
        errors.push(Rejection::in_rust(
            name.span(),
            &format!("`{name}` is one of the functions that the grammar generates"),
            &format!(
                "rename yours; a label such as `=> make_{name}` ties an alternative to any name"
            ),
        ));
    }
    errors
}

/// Rejects each function that serves nothing, and is named like a leaf or one of its labels.
pub(super) fn actions_of_leaves(input: &Input, bindings: &Bindings) -> Vec<Rejection> {
    let mut errors = Vec::new();
    let mut rejected = IdSet::default();
    for rule in input.grammar.rules.iter().filter(|rule| rule.is_leaf) {
        let leaf = rule.shown_name();
        let labels = rule.alternatives.iter().filter_map(|alternative| alternative.label.as_ref());
        for name in labels.map(|label| label.text.as_str()).chain([leaf]) {
            let in_snake_case = || bindings.find(&Case::Snake.apply(&words_of_name(name)));
            if let Some(function) = bindings.find(name).or_else(in_snake_case)
                && !bindings.is_called(function)
                && rejected.insert(function)
            {
                let name = bindings.functions[function].name();
                errors.push(Rejection::in_rust(
                    name.span(),
                    &format!("`{name}` would never run, because the rule `{leaf}` is a leaf"),
                    "the value of a leaf is its text: convert that in the rule that uses it, \
                     or rename this function if it is no action",
                ));
            }
        }
    }
    errors
}

/// For a module whose own functions serve nothing, warns if it seems to import its actions.
pub(super) fn only_imported(
    input: &Input,
    module: &UserModule,
    bindings: &Bindings,
) -> Option<Diagnostic> {
    let has_other_code = !module.functions.is_empty() || module.scope.has_impls;
    let variant = input.schema.written_variants().find(|&variant| {
        let lookup = bindings.lookups[variant].as_ref();
        lookup.is_some_and(|lookup| lookup.is_imported_by_name || !has_other_code)
    })?;
    let label = input.schema.variants[variant].alternative.label.as_ref()?;
    let message = "this module has no `eval`, because none of its actions is written in it";
    Some(Diagnostic::warning(label.span, message).note(UNREADABLE).help(format!(
        "if `{}` is such a function, give the rules their types with `%type`",
        label.text
    )))
}

/// Warns of Rust in the grammar that can never run.
pub(super) fn idle_code(input: &Input, bindings: &Bindings) -> Vec<Diagnostic> {
    let (grammar, schema) = (input.grammar, &input.schema);
    let mut warnings = Vec::new();
    for (id, rule) in grammar.rules.entries() {
        let is_hidden = schema.inside_leaves.contains(id) && !schema.written_rules.contains(&id);
        let action = rule.alternatives.iter().find_map(|alternative| alternative.action.as_ref());
        if let Some(action) = action.filter(|_| rule.is_leaf || is_hidden) {
            let reason = if rule.is_leaf { "is a leaf" } else { "is used only inside leaves" };
            let message =
                format!("this action never runs, because `{}` {reason}", rule.shown_name());
            warnings.push(Diagnostic::warning(action.code().span, message));
        }
    }
    // A `%recover` with a path still gives `Actions` its method.
    let recoveries = grammar.semantics.recoveries.iter().filter_map(|(_, action)| match action {
        Action::Block(code) => Some(code),
        Action::Path(_) => None,
    });
    if let Some(code) = grammar.semantics.states.iter().chain(recoveries).next()
        && bindings.is_empty()
    {
        let message =
            "this Rust is never used, because the grammar has no actions and so no `eval`";
        warnings.push(Diagnostic::warning(code.span, message));
    }
    warnings
}

const UNREADABLE: &str =
    "naur cannot read the type of a function that is imported or made by a macro";

pub(super) struct Checker<'a> {
    pub(super) input: &'a Input<'a>,
    pub(super) module: &'a UserModule,
    pub(super) bindings: &'a Bindings<'a>,
    pub(super) types: &'a RuleTypes<'a>,
}

/// A variant that has no function.
struct Unserved<'a> {
    id: VariantId,
    variant: &'a Variant<'a>,
    /// The name that a function for it would have.
    function_name: String,
    span: Span,
    /// Whether it is meant to have its text as its value. A label asks for a function instead.
    is_textual: bool,
}

impl Checker<'_> {
    pub(super) fn errors(&self) -> Vec<Rejection> {
        let mut errors = self.unfit_functions();
        errors.extend(name_clashes(self.bindings, eval_names()));
        errors.extend(self.missing_functions());
        errors.extend(self.unknown_state());
        // Any of those errors can leave a type unknown, which would only be noise.
        if errors.is_empty()
            && let Some(error) = self.unknown_type()
        {
            errors.push(error);
        }
        errors
    }

    fn unfit_functions(&self) -> Vec<Rejection> {
        let mut errors = Vec::new();
        let mut checked = IdSet::default();
        for variant in self.input.schema.written_variants() {
            let Some(call) = &self.bindings.calls[variant] else { continue };
            let function = self.bindings.functions[call.function];
            if checked.insert(call.function)
                && let Some(error) = unusable(function)
            {
                errors.push(error);
            }
            if call.parameters.is_none() {
                errors.push(self.wrong_count(function, &self.input.schema.variants[variant]));
            }
        }
        errors
    }

    fn wrong_count(&self, function: &Function, variant: &Variant) -> Rejection {
        let cfg = &self.input.compiled.lowered.cfg;
        let arguments = variant.alternative.arguments();
        let items: Vec<String> =
            arguments.map(|(_, item)| format!("`{}`", cfg.name(item.symbol))).collect();
        let stateless = function.parameters.iter().filter(|it| !is_state(it)).count();
        let taken = stateless - usize::from(function.span_parameter.is_some());
        let mut message = format!(
            "`{}` takes {}, but `{} ::= {}` gives {}",
            function.name(),
            count_of_values(taken),
            cfg.rules[variant.rule].name,
            variant.alternative.text,
            count_of_values(items.len()),
        );
        if !items.is_empty() {
            message = format!("{message}: {}", items.join(", "));
        }
        let help = "an action takes a value for each item but the fixed literals, \
            and may add one `naur::Span` and one reference to the state";
        Rejection::in_rust(function.parameters_span(), &message, help)
    }

    fn missing_functions(&self) -> Vec<Rejection> {
        let mut errors = Vec::new();
        for unserved in self.all_unserved() {
            if unserved.variant.alternative.arguments().count() != 1 && !unserved.is_textual {
                errors.push(Rejection::Grammar(self.lack_of_function(unserved.id)));
            }
        }
        errors
    }

    /// What there is to say of a variant if it has no function.
    pub(super) fn lack_of_function(&self, id: VariantId) -> Diagnostic {
        let unserved = self.unserved(id);
        let alternative = unserved.variant.alternative;
        let help = self.renaming_help(&unserved).unwrap_or_else(|| self.writing_help(&unserved));
        let count = alternative.arguments().count();
        if count != 1 && !unserved.is_textual {
            let message = format!("no function builds the value of `{}`", alternative.text);
            let note =
                format!("only an alternative with one value passes it on, and this has {count}");
            return Diagnostic::error(unserved.span, message).note(note).help(help);
        }
        let outcome = if self.types.is_textual(unserved.variant.rule) {
            "its value is its text"
        } else {
            "it passes its value on unchanged"
        };
        let lack = match &alternative.label {
            Some(label) => format!("has no function `{}` that takes its value", label.text),
            None => "has no function".to_owned(),
        };
        let message = format!("`{}` {lack}, so {outcome}", alternative.text);
        Diagnostic::warning(unserved.span, message).help(help)
    }

    fn unknown_state(&self) -> Option<Rejection> {
        let (function, parameter) = self.bindings.state_parameters().next()?;
        let state = referent(parameter)?;
        let message =
            format!("nothing tells the type of the state that `{}` takes", function.name());
        let help = "declare it with `%state`, or name it in one of the actions, as in `&mut Vec<u8>` or `&mut dyn Trait`";
        let is_unknown = self.bindings.state.rust_type.is_none();
        is_unknown.then(|| Rejection::in_rust(first_span(state), &message, help))
    }

    /// Reports one rule whose type is unknown. It prefers a rule that has a function, which is the
    /// likely cause of any others.
    fn unknown_type(&self) -> Option<Rejection> {
        let schema = &self.input.schema;
        let rules = schema.written_rules.iter().copied();
        let unknown = rules.filter(|&rule| self.types.of_rule(rule).is_none());
        let lookup_in =
            |rule| schema.variants.ids_of(rule).find(|&it| self.bindings.lookups[it].is_some());
        let id = unknown.min_by_key(|&rule| {
            (!self.bindings.has_actions_in(schema, rule), lookup_in(rule).is_none())
        })?;
        let rule = &self.input.compiled.lowered.cfg.rules[id];
        let message = format!("nothing tells the type of the value of `{}`", rule.name);
        Some(match self.bindings.calls_in(schema, id).next() {
            Some(call) => Rejection::in_rust(
                self.bindings.functions[call.function].value_span(),
                &message,
                "name the type, or use a type parameter that also stands in the type of an item",
            ),
            None => {
                let error = Diagnostic::error(rule.span, message);
                let declare = format!(
                    "declare it, as in `%type {}: T;`",
                    shown_name(&self.input.compiled.lowered, id)
                );
                Rejection::Grammar(match lookup_in(id) {
                    Some(variant) => error.note(UNREADABLE).help(format!(
                        "{declare}, or write `fn {}` in the module",
                        function_name(schema, variant),
                    )),
                    None if self.bindings.has_actions_in(schema, id) => error.help(declare),
                    None => error.help("give one of its alternatives a function"),
                })
            }
        })
    }

    pub(super) fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for unserved in self.all_unserved() {
            if self.seems_to_want_function(&unserved) {
                warnings.push(self.lack_of_function(unserved.id));
            }
        }
        let variants = self.input.schema.written_variants();
        warnings.extend(variants.filter_map(|variant| self.misplaced_parameter(variant)));
        warnings
    }

    /// Whether the lack of a function is legal but probably a mistake: after a label, in a prefix
    /// or postfix operator, or where an unused function has nearly the right name.
    fn seems_to_want_function(&self, unserved: &Unserved) -> bool {
        let Variant { rule, alternative, .. } = *unserved.variant;
        let is_unary_operator = !unserved.is_textual
            && alternative.items.len() == 2
            && alternative.items.iter().any(|item| item.symbol == Symbol::Rule(rule));
        // An unlabelled alternative of one item, like `expr ::= term`, rarely wants a function.
        let is_misspelt = alternative.items.len() > 1 && self.renaming_help(unserved).is_some();
        alternative.label.is_some() || is_unary_operator || is_misspelt
    }

    /// Warns of a parameter that is named like one field, but gets the value of another item.
    fn misplaced_parameter(&self, variant: VariantId) -> Option<Diagnostic> {
        let call = self.bindings.calls[variant].as_ref()?;
        let function = self.bindings.functions[call.function];
        let alternative = self.input.schema.variants[variant].alternative;
        let fields: Vec<Option<&Name>> =
            alternative.arguments().map(|(_, item)| item.field.as_ref()).collect();
        for (parameter, name) in call.parameters.iter().flatten().zip(&function.parameter_names) {
            let (&Parameter::Argument(position), Some(name)) = (parameter, name) else { continue };
            let name = name.to_string();
            let is_namesake = |field: &&Name| {
                field.text.trim_start_matches("r#").trim_start_matches('_')
                    == name.trim_start_matches('_')
            };
            if fields[position].filter(is_namesake).is_none()
                && let Some(field) = fields.iter().flatten().copied().find(is_namesake)
            {
                let message = format!(
                    "the parameter `{name}` of `{}` does not get the field `{}`",
                    function.name(),
                    field.text,
                );
                let warning = Diagnostic::warning(field.span, message)
                    .note("a function gets the values of its items in their order, whatever their names")
                    .help("put the parameters in the order of the fields, or rename them");
                return Some(warning);
            }
        }
        None
    }

    /// The variants that surely have no function.
    fn all_unserved(&self) -> impl Iterator<Item = Unserved<'_>> {
        let bindings = self.bindings;
        let ids = self.input.schema.written_variants();
        ids.filter(|&id| !bindings.is_served(id) && bindings.lookups[id].is_none())
            .map(|id| self.unserved(id))
    }

    fn unserved(&self, id: VariantId) -> Unserved<'_> {
        let schema = &self.input.schema;
        let variant = &schema.variants[id];
        let label = variant.alternative.label.as_ref();
        Unserved {
            id,
            variant,
            function_name: function_name(schema, id),
            span: label.map_or(variant.alternative.span, |label| label.span),
            is_textual: label.is_none() && self.types.is_textual(variant.rule),
        }
    }

    /// Suggests renaming a function that serves nothing and has nearly the name that is wanted.
    fn renaming_help(&self, unserved: &Unserved) -> Option<String> {
        let wanted = &unserved.function_name;
        for (id, function) in self.bindings.functions.entries() {
            let name = function.name().to_string();
            if closest(wanted, [name.as_str()]).is_some() && !self.bindings.is_called(id) {
                return Some(format!("if `fn {name}` is meant for it, rename that to `{wanted}`"));
            }
        }
        None
    }

    fn writing_help(&self, unserved: &Unserved) -> String {
        if !self.module.is_known && unserved.variant.alternative.label.is_none() {
            return "give it an action: `=> { … }`, or a path such as `=> Expr::Add`".to_owned();
        }
        if let Some(label) = &unserved.variant.alternative.label
            && matches!(&*label.text, "true" | "false")
        {
            return format!(
                "a lone word is a label; for the value, write `=> {{ {} }}`",
                label.text
            );
        }
        let mut help = format!("write `fn {}` in the module", unserved.function_name);
        let can_add_label = unserved.variant.alternative.label.is_none()
            && self.input.grammar.conventions.has_labels
            && unserved.span.file == Span::TOP.file;
        if can_add_label {
            help.push_str(", or put a label, a block or a path after `=>`");
        } else if unserved.variant.alternative.label.is_some()
            && unserved.variant.alternative.arguments().count() == 1
        {
            help.push_str(", or remove the label");
        }
        help
    }
}

/// Rejects a function that cannot be an action of any alternative.
fn unusable(function: &Function) -> Option<Rejection> {
    let name = function.name();
    let cannot_be = |span, qualifier: &str, help| {
        let message = format!("the action `{name}` cannot be `{qualifier}`");
        Some(Rejection::in_rust(span, &message, help))
    };
    if let Safety::Unsafe(keyword) = &function.signature.safety {
        return cannot_be(
            keyword.span,
            "unsafe",
            "write a safe function with an `unsafe` block in it",
        );
    }
    if let Some(keyword) = &function.signature.asyncness {
        return cannot_be(
            keyword.span,
            "async",
            "write a plain function that returns a `Pin<Box<dyn Future<Output = …>>>`",
        );
    }
    if function.value.as_ref().is_some_and(contains_impl_trait) {
        return Some(Rejection::in_rust(
            function.value_span(),
            &format!("the action `{name}` must name the type of its value"),
            "return a concrete type, or a `Box<dyn …>`",
        ));
    }
    None
}

fn count_of_values(count: usize) -> String {
    if count == 1 { "1 value".to_owned() } else { format!("{count} values") }
}
