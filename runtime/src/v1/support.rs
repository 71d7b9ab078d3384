//! Helpers that only generated code calls.

use alloc::vec::Vec;

use crate::cause::ActionError;
use crate::sink::Frame;

/// How much of the call stack a parser may use before it continues from tables, on the heap.
const STACK_BYTES: usize = 96 << 10;

/// The address on the call stack at which a parse began.
#[derive(Clone, Copy, Debug)]
pub struct StackBase(usize);

impl StackBase {
    /// An address in the caller's frame.
    #[inline(always)]
    pub fn here() -> Self {
        let probe = 0u8;
        Self(core::ptr::from_ref(&probe).addr())
    }

    /// Whether the caller is too deep to recurse further, whichever way the stack grows.
    #[inline(always)]
    pub fn is_deep(self) -> bool {
        self.0.wrapping_sub(Self::here().0).wrapping_add(STACK_BYTES) > 2 * STACK_BYTES
    }
}

/// The text between two offsets, or nothing if they cross. It cannot panic, so it costs nothing
/// where the result goes unused.
#[inline]
pub fn slice(text: &str, start: usize, end: usize) -> &str {
    text.get(start..end).unwrap_or_default()
}

/// Pops the value that the parser last pushed.
#[inline]
pub fn pop<T>(values: &mut Vec<T>) -> T {
    values.pop().expect("the parser pushed a value")
}

/// Adds an item to the repetition that the parser last pushed.
#[inline]
pub fn append<T>(values: &mut [Vec<T>], item: T) {
    values.last_mut().expect("the parser pushed a repetition").push(item);
}

/// A repetition with its first item, and with the room that a `push` would have reserved.
#[inline]
pub fn first<T>(item: T) -> Vec<T> {
    let mut items = Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 });
    items.push(item);
    items
}

/// Pops `count` frames, and returns the one that is then on top.
#[inline]
pub fn uncover(stack: &mut Vec<Frame>, count: usize) -> Frame {
    let top = stack.len().wrapping_sub(count + 1);
    let frame = stack[top];
    stack.truncate(top + 1);
    frame
}

/// What an action function may fail with. The trait exists for the compiler's message.
#[diagnostic::on_unimplemented(
    message = "an action cannot fail with `{Self}`",
    label = "this must be a string, or implement `Error + Send + Sync`"
)]
pub trait IntoActionError {
    /// The error as the parser keeps it.
    fn into_action_error(self) -> ActionError;
}

#[diagnostic::do_not_recommend]
impl<E: Into<ActionError>> IntoActionError for E {
    #[inline]
    fn into_action_error(self) -> ActionError {
        self.into()
    }
}

/// What an action returns if its type is called `Result`. The trait exists for the compiler's
/// message.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the standard `Result`",
    label = "a type of this name is taken to mean that the action can fail",
    note = "to return it as a value, write it under another name, as with `use … as Outcome;`"
)]
pub trait StandardResult<T, E> {
    /// The same result.
    fn standard(self) -> Result<T, E>;
}

#[diagnostic::do_not_recommend]
impl<T, E> StandardResult<T, E> for Result<T, E> {
    #[inline]
    fn standard(self) -> Self {
        self
    }
}
