//! Calling the path after a `=>`, with each argument passed through `Into`.
//!
//! Writing `path(a.into(), b.into())` would fail for a generic function such as `String::from`,
//! because nothing tells what to convert to. So the types of the parameters are first taken from the
//! function and from the value that it must give. An argument is then converted only if its
//! parameter is known to have another type:
//!
//! ```text
//! let (first, second) = parameters::<Expr, (_, _), …>(&Expr::Add, state);
//! let arguments = (first.given(&a).pass(a), second.given(&b).pass(b));
//! ```
//!
//! Method lookup makes that choice. It takes an inherent method if the types can be made to fit,
//! and a trait's method otherwise.

use core::marker::PhantomData;

use crate::v1::{ActionFunction, Returned};

/// A function that takes this many values. The trait exists for the compiler's message.
#[diagnostic::on_unimplemented(
    message = "this path does not take one value for each item of its alternative",
    label = "this is `{Self}`, and the items are `{Arguments}`",
    note = "fixed literals have no value; the state may come before the values, and a `naur::Span` after them",
    note = "for any other call, write a block: `=> {{ … }}`"
)]
pub trait PathFunction<Arguments, State: ?Sized, Extras> {
    /// What the function returns.
    type Output;
}

#[diagnostic::do_not_recommend]
impl<F, Arguments, State: ?Sized, Extras> PathFunction<Arguments, State, Extras> for F
where
    F: ActionFunction<Arguments, State, Extras>,
{
    type Output = F::Output;
}

/// A `Parameter` for each value that a function takes, where its result must give a `Value`.
#[inline]
pub fn parameters<'i, Value, Arguments, F, State: ?Sized, Extras, Kind>(
    _: &F,
    _: &State,
) -> Arguments::Parameters
where
    Arguments: Tuple,
    F: PathFunction<Arguments, State, Extras>,
    F::Output: Returned<'i, Value, Kind>,
{
    Arguments::Parameters::default()
}

/// The types of a function's arguments.
pub trait Tuple {
    /// A `Parameter` for each.
    type Parameters: Default;
}

/// Implements `Tuple` for these types, and for each shorter list of them.
macro_rules! implement_tuples {
    () => {};
    ($First:ident $($Rest:ident)*) => {
        impl<$First, $($Rest),*> Tuple for ($First, $($Rest),*) {
            type Parameters = (Parameter<$First>, $(Parameter<$Rest>),*);
        }
        implement_tuples!($($Rest)*);
    };
}

implement_tuples!(A B C D E F G H I J K L);

/// A parameter of type `P`.
#[derive(Debug)]
pub struct Parameter<P>(PhantomData<fn(P)>);

impl<P> Default for Parameter<P> {
    #[inline]
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<P> Parameter<P> {
    /// The argument only gives its type.
    #[inline]
    pub fn given<A>(self, _: &A) -> Passing<A, P> {
        Passing(PhantomData)
    }
}

/// An argument of type `A`, on its way to a parameter of type `P`.
#[derive(Debug)]
pub struct Passing<A, P>(PhantomData<fn(A, P)>);

impl<T> Passing<T, T> {
    /// Passes an argument as it is.
    #[inline]
    pub fn pass(self, argument: T) -> T {
        argument
    }
}

/// The method of a `Passing` whose types differ.
pub trait Converting<A, P>: Sized {
    /// Converts an argument.
    #[inline]
    fn pass(self, argument: A) -> P
    where
        A: Converts<P>,
    {
        argument.convert()
    }
}

/// The same as `Into`. The trait exists for the compiler's message.
#[diagnostic::on_unimplemented(
    message = "an item gives `{Self}`, which does not convert to the `{P}` that this path takes",
    label = "each argument goes through `Into`",
    note = "to convert it in another way, write a block: `=> {{ … }}`"
)]
pub trait Converts<P> {
    /// The converted value.
    fn convert(self) -> P;
}

#[diagnostic::do_not_recommend]
impl<A: Into<P>, P> Converts<P> for A {
    #[inline]
    fn convert(self) -> P {
        self.into()
    }
}

impl<A, P> Converting<A, P> for Passing<A, P> {}

/// The path of an alternative that has no values. It is a function, or else the value itself, as a
/// constant or a unit variant is.
#[derive(Debug)]
pub struct Nullary<T, State: ?Sized, Extras>(T, PhantomData<fn(Extras, &State)>);

impl<T, State: ?Sized, Extras> Nullary<T, State, Extras> {
    /// The state only gives its type.
    #[inline]
    pub fn new(named: T, _: &State) -> Self {
        Self(named, PhantomData)
    }
}

impl<F: ActionFunction<(), State, Extras>, State: ?Sized, Extras> Nullary<F, State, Extras> {
    /// The function.
    #[inline]
    pub fn into_function(self) -> F {
        self.0
    }
}

/// The method of a [`Nullary`] that is no function.
pub trait Constant<T> {
    /// A function that returns the value.
    fn into_function(self) -> impl FnOnce() -> T;
}

impl<T, State: ?Sized> Constant<T> for Nullary<T, State, ()> {
    #[inline]
    fn into_function(self) -> impl FnOnce() -> T {
        move || self.0
    }
}
