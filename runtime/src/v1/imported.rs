//! Calling an action function whose signature the attribute cannot read, because it is imported or
//! made by a macro. Trait selection finds out what the function takes and whether it can fail.

use core::marker::PhantomData;

use super::support::{IntoActionError, slice};
use crate::cause::ActionError;
use crate::text::Span;

/// Calls an action, and converts what it returns to the value of its rule.
#[inline]
pub fn call_action<'i, Value, Arguments, State: ?Sized, F, Extras, Kind>(
    arguments: Arguments,
    state: &mut State,
    function: F,
    text: &'i str,
    span: Span,
) -> Result<Value, ActionError>
where
    F: ActionFunction<Arguments, State, Extras>,
    F::Output: Returned<'i, Value, Kind>,
{
    function.call(arguments, state, span).into_value(slice(text, span.start, span.end))
}

/// A function that takes this tuple of arguments. `Extras` tells the implementations apart: it says
/// whether the function also takes the state and the span.
#[diagnostic::on_unimplemented(
    message = "the function of this label does not take the values `{Arguments}`",
    label = "the function is `{Self}`",
    note = "an imported action may take `&mut {State}` before its values, and a `naur::Span` after them",
    note = "for any other signature, write a function in the module that calls it"
)]
pub trait ActionFunction<Arguments, State: ?Sized, Extras> {
    /// What the function returns.
    type Output;

    /// Calls the function with what it takes.
    fn call(self, arguments: Arguments, state: &mut State, span: Span) -> Self::Output;
}

/// Marks an implementation of [`ActionFunction`].
#[derive(Debug)]
pub struct Takes<const STATE: bool, const SPAN: bool>;

/// Marks an implementation of [`ActionFunction`] for a state that is a shared reference.
#[derive(Debug)]
pub struct Shares<const SPAN: bool>;

/// The most values that an [`ActionFunction`] takes.
pub const MAX_ACTION_ARGUMENTS: usize = 12;

/// Implements `ActionFunction` for these arguments, and for each shorter list of them.
macro_rules! implement_actions {
    () => {
        implement_actions!(@one);
    };
    ($first:ident: $First:ident $(, $name:ident: $Type:ident)*) => {
        implement_actions!(@one $first: $First $(, $name: $Type)*);
        implement_actions!($($name: $Type),*);
    };
    (@one $($name:ident: $Type:ident),*) => {
        implement_actions!(@impl Takes<false, false>, _, _, [$($name: $Type),*] ($($Type),*) ($($name),*));
        implement_actions!(@impl Takes<false, true>, _, span, [$($name: $Type),*] ($($Type,)* Span) ($($name,)* span));
        implement_actions!(@impl Takes<true, false>, state, _, [$($name: $Type),*] (&mut State, $($Type),*) (state, $($name),*));
        implement_actions!(@impl Takes<true, true>, state, span, [$($name: $Type),*] (&mut State, $($Type,)* Span) (state, $($name,)* span));
        implement_actions!(@shared Shares<false>, state, _, [$($name: $Type),*] (&'s State, $($Type),*) (*state, $($name),*));
        implement_actions!(@shared Shares<true>, state, span, [$($name: $Type),*] (&'s State, $($Type,)* Span) (*state, $($name,)* span));
    };
    (@shared $extras:ty, $state:pat, $span:pat, [$($name:ident: $Type:ident),*] $parameters:tt $passed:tt) => {
        #[diagnostic::do_not_recommend]
        impl<'s, Function, State: ?Sized, Output, $($Type),*> ActionFunction<($($Type,)*), &'s State, $extras> for Function
        where
            Function: FnOnce $parameters -> Output,
        {
            type Output = Output;

            #[inline]
            fn call(self, ($($name,)*): ($($Type,)*), $state: &mut &'s State, $span: Span) -> Output {
                self $passed
            }
        }
    };
    (@impl $extras:ty, $state:pat, $span:pat, [$($name:ident: $Type:ident),*] $parameters:tt $passed:tt) => {
        #[diagnostic::do_not_recommend]
        impl<Function, State: ?Sized, Output, $($Type),*> ActionFunction<($($Type,)*), State, $extras> for Function
        where
            Function: FnOnce $parameters -> Output,
        {
            type Output = Output;

            #[inline]
            fn call(self, ($($name,)*): ($($Type,)*), $state: &mut State, $span: Span) -> Output {
                self $passed
            }
        }
    };
}

implement_actions!(a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I, j: J, k: K, l: L);

/// What an action may return for a rule whose value is a `Value`. `Kind` tells the implementations
/// apart.
#[diagnostic::on_unimplemented(
    message = "this alternative gives `{Self}`, but the value of its rule is taken to be `{Value}`",
    label = "this must give the rule's value, or a `Result` of it",
    note = "naur cannot read the type of a function that is imported or made by a macro",
    note = "give the rule its type with `%type`, or write a `fn` in the module for this label"
)]
pub trait Returned<'i, Value, Kind> {
    /// The rule's value, given the text that the alternative matched.
    fn into_value(self, matched: &'i str) -> Result<Value, ActionError>;
}

#[diagnostic::do_not_recommend]
impl<Value> Returned<'_, Value, ()> for Value {
    #[inline]
    fn into_value(self, _: &str) -> Result<Value, ActionError> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<Value, E: IntoActionError> Returned<'_, Value, ActionError> for Result<Value, E> {
    #[inline]
    fn into_value(self, _: &str) -> Result<Value, ActionError> {
        self.map_err(IntoActionError::into_action_error)
    }
}

/// Stands for the text that an alternative matched.
#[derive(Debug)]
pub struct MatchedText;

#[diagnostic::do_not_recommend]
impl<'i> Returned<'i, &'i str, MatchedText> for MatchedText {
    #[inline]
    fn into_value(self, matched: &'i str) -> Result<&'i str, ActionError> {
        Ok(matched)
    }
}

/// Whatever a label names. It has the method of [`Fitting`] only if it is an action for these
/// arguments. Otherwise method lookup goes on to a fallback that takes `&self`.
#[derive(Debug)]
pub struct Candidate<F, Arguments, State: ?Sized>(F, PhantomData<fn(Arguments, &State)>);

impl<F, Arguments, State: ?Sized> Candidate<F, Arguments, State> {
    /// The arguments and the state only give their types.
    #[inline]
    pub fn new(function: F, _: &Arguments, _: &State) -> Self {
        Self(function, PhantomData)
    }
}

/// A [`Candidate`] that is an action.
pub trait Fitting<F, Extras> {
    /// The action.
    fn fitting_function(self) -> F;
}

impl<F, Arguments, State: ?Sized, Extras> Fitting<F, Extras> for Candidate<F, Arguments, State>
where
    F: ActionFunction<Arguments, State, Extras>,
{
    #[inline]
    fn fitting_function(self) -> F {
        self.0
    }
}
