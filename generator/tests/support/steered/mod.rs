//! Random grammars whose tokens overlap, and what they say of a text if the parser steers the lexer.

pub mod grammar;
pub mod lexicon;
pub mod plain;
pub mod random_lexicon;
pub mod random_rules;
pub mod reading;
pub mod samples;
pub mod sentences;
pub mod source;
pub mod texts;
