//! The rules of a lex file, and what a yacc file says of its tokens.

use super::grammar::{Expr, LexicalContext};
use crate::expr::Name;
use crate::regular::char_set::CharSet;
use crate::source::Span;
use std::collections::HashMap;

/// What a yacc file and a lex file say of their tokens. Neither knows the other, so the two are
/// linked only once all imports are joined.
#[derive(Clone, Debug, Default)]
pub struct Scanning {
    /// Of two that match the same text, the earlier wins.
    pub rules: Vec<ScannerRule>,
    /// What the lex file returns at the end of the input.
    pub tokens_at_end: Vec<Name>,
    /// How each literal of a yacc file is written.
    pub quotes: HashMap<Span, Quotes>,
    /// The names of yacc's token 0.
    pub ends: Vec<String>,
    /// The value of Bison's `api.token.prefix`.
    pub prefix: String,
    /// Each token that grmtools' `%epp` names, with what errors call it.
    pub displays: HashMap<String, String>,
}

/// A rule of a lex file, or some of its texts.
#[derive(Clone, Debug)]
pub struct ScannerRule {
    pub text: Expr,
    /// What must, or must not, come next.
    pub tests: Vec<Expr>,
    pub yields: Yield,
    pub context: LexicalContext,
}

/// What the action of a lex rule gives the parser.
#[derive(Clone, Debug)]
pub enum Yield {
    Nothing,
    Token(Name),
    /// grmtools' name in quotes, which the yacc file may have as a name or as a literal.
    Quoted(Name),
    Character(char),
    /// `yytext[0]`, which is one of these.
    FirstCharacter(CharSet),
    /// A token that no rule takes.
    Invalid,
    EndOfInput,
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Quotes {
    /// `'+'`
    Character,
    /// `"PLUS"`, which is the token of that name if there is one.
    String,
    /// The same in a file for grmtools, where it always names a token.
    TokenName,
}

impl Scanning {
    pub fn append(&mut self, mut later: Self) {
        self.rules.append(&mut later.rules);
        self.tokens_at_end.append(&mut later.tokens_at_end);
        self.quotes.extend(later.quotes);
        self.ends.append(&mut later.ends);
        self.displays.extend(later.displays);
        if self.prefix.is_empty() {
            self.prefix = later.prefix;
        }
    }
}
