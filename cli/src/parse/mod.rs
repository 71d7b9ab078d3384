//! `naur parse`: parsing with a grammar, with no compiler involved.

mod command;
mod derivation;
mod format;
mod input;
mod lines;
mod phrase;
mod rejection;

pub(crate) use command::{Parse, runnable};
pub(crate) use input::{BYTE_ORDER_MARK, Input};
pub(crate) use lines::{Verdict, judge_lines};
