//! Tokens and skips as data, and the texts that they match.

use std::collections::BTreeSet;

/// An index into the entries of a lexicon.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct TokenId(pub usize);

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Mode {
    Main,
    Inner,
}

#[derive(Clone, Debug)]
pub struct Lexicon {
    /// The tokens, and then the skips.
    pub entries: Vec<Entry>,
    /// The order of their declarations.
    pub order: Vec<TokenId>,
    pub start_mode: Mode,
    /// A name, and a literal that may stand for it.
    pub soft: Option<(TokenId, TokenId)>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub role: Role,
    pub body: Body,
    pub is_contextual: bool,
    /// `%keywords` names it.
    pub has_keywords: bool,
    pub modes: Vec<Mode>,
    pub effect: Option<Effect>,
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Role {
    Named,
    /// The rules spell it out.
    Anonymous,
    Skip,
}

#[derive(Clone, Copy, Debug)]
pub enum Effect {
    Push(Mode),
    Switch(Mode),
    Pop,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    Literal(&'static str),
    AnyCase(&'static str),
    /// `%split ">>";`. It competes as both characters, but its token is only the first.
    Split,
    Branches(Vec<Branch>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    pub pieces: Vec<Piece>,
    pub lookahead: Option<Lookahead>,
}

/// A class of characters, repeated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece {
    /// The characters, after a `^` if they are the ones left out.
    pub class: &'static str,
    pub repetition: Option<Repetition>,
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Repetition {
    Optional,
    Star,
    Plus,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lookahead {
    pub is_negated: bool,
    pub choices: Vec<Ahead>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ahead {
    Text(&'static str),
    Token(TokenId),
    End,
}

impl Entry {
    pub fn new(role: Role, body: Body) -> Self {
        let modes = vec![Mode::Main];
        Self { role, body, is_contextual: false, has_keywords: false, modes, effect: None }
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.body, Body::Literal(_) | Body::AnyCase(_))
    }
}

impl Piece {
    pub fn has(self, character: char) -> bool {
        match self.class.strip_prefix('^') {
            Some(left_out) => !left_out.contains(character),
            None => self.class.contains(character),
        }
    }

    fn lengths(self, text: &str) -> Vec<usize> {
        let (least, most) = match self.repetition {
            None => (1, 1),
            Some(Repetition::Optional) => (0, 1),
            Some(Repetition::Star) => (0, usize::MAX),
            Some(Repetition::Plus) => (1, usize::MAX),
        };
        let run = text.char_indices().take_while(|&(_, character)| self.has(character));
        let ends = run.take(most).map(|(at, character)| at + character.len_utf8());
        std::iter::once(0).chain(ends).skip(least).collect()
    }
}

impl Branch {
    /// The lengths of its matches at the start of a text, whatever comes after them.
    fn lengths(&self, text: &str) -> BTreeSet<usize> {
        let mut ends = BTreeSet::from([0]);
        for piece in &self.pieces {
            let from = |at: usize| piece.lengths(&text[at..]).into_iter().map(move |len| at + len);
            ends = ends.into_iter().flat_map(from).collect();
        }
        ends
    }
}

impl std::ops::Index<TokenId> for Lexicon {
    type Output = Entry;

    fn index(&self, id: TokenId) -> &Entry {
        &self.entries[id.0]
    }
}

impl Lexicon {
    pub fn ids(&self) -> impl Iterator<Item = TokenId> {
        (0..self.entries.len()).map(TokenId)
    }

    pub fn tokens(&self) -> Vec<TokenId> {
        self.ids().filter(|&id| self[id].role != Role::Skip).collect()
    }

    pub fn find(&self, body: &Body) -> Option<TokenId> {
        self.tokens().into_iter().find(|&id| self[id].body == *body)
    }

    /// The length of an entry's longest match at the start of a text.
    pub fn longest(&self, id: TokenId, text: &str) -> Option<usize> {
        let if_equal = |found: &str, literal: &str| (found == literal).then_some(literal.len());
        match &self[id].body {
            Body::Literal(literal) => if_equal(text.get(..literal.len())?, literal),
            Body::AnyCase(literal) => if_equal(&text.get(..literal.len())?.to_lowercase(), literal),
            Body::Split => if_equal(text.get(..2)?, ">>"),
            Body::Branches(branches) => {
                let longest = |branch: &Branch| {
                    branch.lengths(text).into_iter().rfind(|&len| self.passes(branch, &text[len..]))
                };
                branches.iter().filter_map(longest).max()
            }
        }
    }

    /// Whether a pattern matches the whole of a word, apart from its lookaheads.
    pub fn spells(&self, id: TokenId, word: &str) -> bool {
        let Body::Branches(branches) = &self[id].body else { return false };
        branches.iter().any(|branch| branch.lengths(word).contains(&word.len()))
    }

    fn passes(&self, branch: &Branch, rest: &str) -> bool {
        let Some(Lookahead { is_negated, choices }) = &branch.lookahead else { return true };
        let is_next = |ahead: &Ahead| match *ahead {
            Ahead::Text(text) => rest.starts_with(text),
            Ahead::Token(token) => self.longest(token, rest).is_some(),
            Ahead::End => rest.is_empty(),
        };
        choices.iter().any(is_next) != *is_negated
    }

    /// The tokens that may stand where a rule has this one.
    pub fn stand_ins(&self, id: TokenId) -> Vec<TokenId> {
        let mut tokens = vec![id];
        match self[id].body {
            Body::Literal(">") => tokens.extend(self.find(&Body::Split)),
            Body::AnyCase(text) => {
                let twin = self.find(&Body::Literal(text));
                let is_anonymous = |id: TokenId| self[id].role == Role::Anonymous;
                tokens.extend(twin.filter(|&twin| is_anonymous(id) || is_anonymous(twin)));
            }
            _ => {}
        }
        if let Some((_, keyword)) = self.soft.filter(|&(name, _)| name == id) {
            tokens.extend(self.spellings(keyword));
        }
        tokens
    }

    /// The tokens that a declaration of this one reaches: itself, and its other spellings.
    pub fn spellings(&self, id: TokenId) -> Vec<TokenId> {
        let text = |id: TokenId| match self[id].body {
            Body::Literal(text) | Body::AnyCase(text) => Some(text),
            Body::Split => Some(">"),
            Body::Branches(_) => None,
        };
        let is_reached =
            |&other: &TokenId| other == id || text(id).is_some() && text(other) == text(id);
        self.tokens().into_iter().filter(is_reached).collect()
    }
}
