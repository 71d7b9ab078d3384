//! `naur grade`: many answers against one solution.

mod answers;
mod command;
mod judge;
mod row;

pub(crate) use command::Grade;
