//! What an editor knows of the text of one file.

use std::ops::Range;

/// The parts of one file. Offsets count bytes in a text whose line breaks are `\n`.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    /// In the order of the text. Outside the native notation, only the names of rules and tokens.
    pub marks: Vec<Mark>,
    /// The paths that the file imports.
    pub imports: Vec<String>,
    /// Whether the file is in the native notation.
    pub is_native: bool,
}

/// A stretch of a file.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Mark {
    /// Where it is.
    pub range: Range<usize>,
    /// What it is.
    pub kind: MarkKind,
    /// The name that it stands for, if it is one.
    pub name: String,
    /// The whole rule or declaration that it is in.
    pub statement: Range<usize>,
}

/// What a [`Mark`] is.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum MarkKind {
    /// The name of a rule, where it is defined.
    Rule,
    /// The name of a token, where it is defined.
    Token,
    /// Any other mention of a rule or a token.
    Use,
    /// A rule's parameter, which only its own statement knows.
    Parameter,
    /// The name of a field.
    Field,
    /// The name of an alternative, a skip or a function.
    Label,
    /// The name of a mode of the lexer.
    Mode,
    /// A word such as `%token` or `in`.
    Keyword,
    /// Fixed text.
    Literal,
    /// A regular expression.
    Pattern,
    /// A count.
    Number,
    /// Punctuation.
    Operator,
    /// A comment.
    Comment,
    /// An action or a type.
    Rust,
}
