//! ABNF, by RFC 5234 and RFC 7405, with the `#` lists of HTTP's RFCs.

mod core_rules;
#[cfg(feature = "tools")]
pub(super) mod print;
mod read;

pub(super) use read::read;
