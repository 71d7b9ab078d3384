//! Output for other programs: LaTeX for hand-outs, and JFLAP's files.

mod jflap;
mod latex;
