//! What the readers and printers of several notations share.

pub(super) mod build;
pub(super) mod comments;
pub(super) mod cursor;
#[cfg(feature = "tools")]
pub(super) mod declarations;
#[cfg(feature = "tools")]
pub(super) mod names;
pub(super) mod nullable;
pub(super) mod slashes;
#[cfg(feature = "tools")]
pub(super) mod writer;
