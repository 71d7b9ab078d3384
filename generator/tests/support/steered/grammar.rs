//! A grammar with overlapping tokens, as data.

use super::lexicon::{Lexicon, Repetition, TokenId};

#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub struct RuleId(pub usize);

#[derive(Clone, Debug)]
pub struct SteeredGrammar {
    pub lexicon: Lexicon,
    /// The first is the start.
    pub rules: Vec<Rule>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// From the loosest to the tightest. Each gives the rule `R` an alternative `R operator R`,
    /// before the others. No rule has these tokens anywhere else.
    pub operators: Vec<(TokenId, Associativity)>,
    pub alternatives: Vec<Vec<Item>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Associativity {
    Left,
    Right,
    Neither,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Token(TokenId),
    Adjacent(TokenId),
    Test(Test),
    Rule(RuleId),
    Group(Vec<Vec<Item>>),
    Repeat(Box<Item>, Repetition),
}

/// `&x` or `!x` in a rule.
#[derive(Clone, Debug, PartialEq)]
pub struct Test {
    pub is_negated: bool,
    /// `None` is the end of the input.
    pub choices: Vec<Option<TokenId>>,
}
