//! What one `.g4` file says, without its actions.

use crate::docs::Docs;
use crate::expr::Name;
use crate::regular::char_set::CharSet;
use crate::source::Span;

pub(super) const DEFAULT_MODE: &str = "DEFAULT_MODE";
pub(super) const EOF: &str = "EOF";

#[derive(Clone, Copy, Eq, PartialEq)]
pub(super) enum Kind {
    Lexer,
    Parser,
    Combined,
}

pub(super) struct File {
    pub(super) kind: Kind,
    pub(super) name: Name,
    /// The option `tokenVocab`.
    pub(super) vocabulary: Option<Name>,
    /// The option `caseInsensitive`.
    pub(super) ignores_case: bool,
    pub(super) imports: Vec<Name>,
    /// The names in `tokens { … }`.
    pub(super) declared: Vec<Name>,
    pub(super) rules: Vec<Rule>,
    /// The code in the target language that has been passed over.
    pub(super) actions: Vec<Span>,
}

pub(super) struct Rule {
    pub(super) name: Name,
    pub(super) docs: Docs,
    pub(super) is_fragment: bool,
    /// It is `None` in the default mode.
    pub(super) mode: Option<Name>,
    /// Its own `caseInsensitive`.
    pub(super) ignores_case: Option<bool>,
    pub(super) alternatives: Vec<Alternative>,
}

pub(super) struct Alternative {
    pub(super) elements: Vec<Element>,
    pub(super) label: Option<Name>,
    pub(super) is_right_associative: bool,
    pub(super) commands: Vec<Command>,
    pub(super) span: Span,
}

/// One of the commands after `->`.
pub(super) struct Command {
    pub(super) name: Name,
    pub(super) argument: Option<Name>,
}

pub(super) struct Element {
    pub(super) atom: Atom,
    pub(super) label: Option<Label>,
    pub(super) suffix: Option<Suffix>,
    pub(super) span: Span,
}

pub(super) struct Label {
    pub(super) name: Name,
    /// It is written with `+=`.
    pub(super) is_list: bool,
}

#[derive(Clone, Copy, Eq, PartialEq)]
pub(super) struct Suffix {
    pub(super) min: u32,
    pub(super) max: Option<u32>,
    pub(super) is_lazy: bool,
}

pub(super) enum Atom {
    Name(String),
    Literal(String),
    /// `[a-z]` or `'a'..'z'`.
    Set(Set),
    Wildcard,
    Not(Box<Element>),
    Block(Vec<Alternative>),
}

/// A set of characters. `caseInsensitive` widens its ranges, but not its properties.
#[derive(Default)]
pub(super) struct Set {
    pub(super) ranges: Vec<(u32, u32)>,
    pub(super) properties: CharSet,
}

/// Whether it names a token or a fragment, and not a rule of the parser.
pub(super) fn is_lexical(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

impl Rule {
    pub(super) fn is_lexical(&self) -> bool {
        is_lexical(&self.name.text)
    }

    /// Visits each element, and then those within it.
    pub(super) fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Element)) {
        for element in self.alternatives.iter().flat_map(|it| &it.elements) {
            element.walk(visit);
        }
    }
}

impl Element {
    fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        match &self.atom {
            Atom::Not(inner) => inner.walk(visit),
            Atom::Block(alternatives) => {
                for element in alternatives.iter().flat_map(|it| &it.elements) {
                    element.walk(visit);
                }
            }
            _ => {}
        }
    }

    /// Whether it is one use of this rule or token.
    pub(super) fn is_just(&self, name: &str) -> bool {
        self.suffix.is_none() && matches!(&self.atom, Atom::Name(own) if own == name)
    }

    /// The elements that a `~` applies to: this one, or each alternative of its block.
    pub(super) fn members(&self) -> Option<Vec<&Self>> {
        match &self.atom {
            _ if self.suffix.is_some() => None,
            Atom::Block(alternatives) => {
                let members = alternatives.iter().map(|it| match &it.elements[..] {
                    [only] => only.members(),
                    _ => None,
                });
                Some(members.collect::<Option<Vec<_>>>()?.concat())
            }
            _ => Some(vec![self]),
        }
    }
}
