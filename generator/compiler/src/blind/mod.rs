//! Warns where the lexer, which is blind to the parser, gives a token that the parser cannot take
//! in place of one that it can.
//!
//! That two tokens overlap is no fault: `"=="` wins over `"="`, but where only `"="` can come, no
//! second `=` can follow it. Nor is it one if a space between two tokens keeps them apart, as it
//! does in C's `a = & &b`. So there is a warning only if an example is found. `theft` looks for
//! one among the `texts` of the tokens, and asks a `probe` what the parser can take.

mod probe;
mod texts;
mod theft;
mod warn;

pub(crate) use warn::warnings;
