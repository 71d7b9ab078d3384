//! Writes the states of an automaton over bytes as code, for scanners and pushdown automata.
//!
//! In that code the text is `bytes`, the offset of the next byte is `at`, and `BYTE_CLASSES` has the
//! class of each byte.

mod blocks;
mod byte_match;
mod byte_set;
mod control_flow;

pub(crate) use blocks::{Blocks, WriteStates};
pub(crate) use byte_match::{Arm, class_pattern, is_next, match_byte};
pub(crate) use byte_set::ByteSet;
pub(crate) use control_flow::{ControlFlow, Point};
