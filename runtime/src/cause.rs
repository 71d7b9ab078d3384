//! The errors of actions, and how an [`Error`](crate::Error) keeps one.

use alloc::boxed::Box;
use core::error::Error;
use core::fmt;

use crate::text::Span;

/// Why an action failed. Any error type and any string converts into it, so `?` works.
pub type ActionError = Box<dyn Error + Send + Sync>;

/// An action's error that points at a span of its own, instead of at the whole alternative.
///
/// The parser unwraps it, so [`Error::downcast`](crate::Error::downcast) finds the error inside.
/// If the span is not in the text, that of the alternative is used after all.
#[derive(Debug)]
pub struct ErrorAt {
    span: Span,
    error: ActionError,
}

impl ErrorAt {
    /// Places a message or an error.
    pub fn new(span: impl Into<Span>, error: impl Into<ActionError>) -> Self {
        Self { span: span.into(), error: error.into() }
    }

    /// The error inside all wrappers, and the innermost of their spans that lies in the text.
    pub(crate) fn unwrap_all(mut error: ActionError, text: &str) -> (ActionError, Option<Span>) {
        let mut span = None;
        loop {
            match error.downcast::<Self>() {
                Ok(placed) => {
                    if text.get(placed.span.range()).is_some() {
                        span = Some(placed.span);
                    }
                    error = placed.error;
                }
                Err(plain) => return (plain, span),
            }
        }
    }
}

impl fmt::Display for ErrorAt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl Error for ErrorAt {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.error.source()
    }
}

/// An error that can be cloned, because its clones share it.
#[cfg(target_has_atomic = "ptr")]
#[derive(Clone)]
pub(crate) struct Cause(alloc::sync::Arc<ActionError>);

#[cfg(target_has_atomic = "ptr")]
impl Cause {
    pub(crate) fn new(error: ActionError) -> Self {
        Self(error.into())
    }

    /// Fails while a clone shares the error.
    fn into_inner(self) -> Result<ActionError, Self> {
        alloc::sync::Arc::try_unwrap(self.0).map_err(Self)
    }
}

/// Without atomics, nothing can be shared between threads. A clone then keeps only the message.
#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) struct Cause(ActionError);

#[cfg(not(target_has_atomic = "ptr"))]
impl Cause {
    pub(crate) fn new(error: ActionError) -> Self {
        Self(error)
    }

    fn into_inner(self) -> Result<ActionError, Self> {
        Ok(self.0)
    }
}

#[cfg(not(target_has_atomic = "ptr"))]
impl Clone for Cause {
    fn clone(&self) -> Self {
        Self(alloc::format!("{}", self.0).into())
    }
}

impl Cause {
    pub(crate) fn get(&self) -> &(dyn Error + Send + Sync + 'static) {
        let error: &ActionError = &self.0;
        &**error
    }

    pub(crate) fn downcast<E: Error + 'static>(self) -> Result<E, Self> {
        self.into_inner()?.downcast().map(|error| *error).map_err(Self::new)
    }
}
