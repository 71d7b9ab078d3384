//! The tree of an expression, and walks over it.

use crate::diagnostic::Diagnostic;
use crate::regular::char_set::CharSet;
use crate::source::Span;

/// The most brackets that may stand within one another. Readers refuse more, so later stages may
/// recurse over an expression.
pub const MAX_NESTING: usize = 200;

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("this is nested past the limit of {MAX_NESTING} levels"))
        .help("move the inner part into a rule of its own")
}

/// A name, and where the author wrote it.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    pub fn new(text: impl Into<String>, span: Span) -> Self {
        Self { text: text.into(), span }
    }
}

#[derive(Clone, Debug)]
pub struct Expr<R> {
    pub kind: ExprKind<R>,
    /// The name in `field:item`.
    pub field: Option<Name>,
    /// It stands in `spanned<…>`, so actions get its span with its value.
    pub is_spanned: bool,
    /// It is an optional or a repetition that prefers fewer items, as `a*?` does.
    pub is_lazy: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind<R> {
    /// A use of a rule or a token.
    Ref(R),
    /// Fixed text. Empty text matches the empty word.
    Literal {
        text: String,
        any_case: bool,
    },
    /// One character of a set. Unlike a pattern, it leaves a grammar exact.
    Class(CharSet),
    /// A regular expression in the `regex` crate's syntax.
    Pattern(String),
    /// The empty sequence is the empty word.
    Sequence(Vec<Expr<R>>),
    /// The empty choice matches nothing.
    Choice(Vec<Expr<R>>),
    Optional(Box<Expr<R>>),
    Repeat {
        item: Box<Expr<R>>,
        min: u32,
        max: Option<u32>,
    },
    List {
        item: Box<Expr<R>>,
        separator: Box<Expr<R>>,
        kind: ListKind,
    },
    /// `&x` or `!x`. It consumes nothing.
    Lookahead {
        is_negated: bool,
        operand: Box<Expr<R>>,
    },
    /// `$`, the end of the input. Outside a lookahead it stands for `&$`.
    End,
    /// `adjacent<x>`: `x` with nothing skipped before it.
    Adjacent(Box<Expr<R>>),
}

/// The name of the built-in rule that stands for [`ExprKind::Adjacent`].
pub const ADJACENT: &str = "adjacent";

/// The name of the built-in rule that sets [`Expr::is_spanned`].
pub const SPANNED: &str = "spanned";

/// The built-in rules for items with separators between them.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum ListKind {
    Any,
    NonEmpty,
    /// It may be empty, and may otherwise end in a separator.
    Trailing,
}

impl ListKind {
    pub fn named(name: &str) -> Option<Self> {
        [Self::Any, Self::NonEmpty, Self::Trailing].into_iter().find(|kind| kind.name() == name)
    }

    pub fn with_at_least(items: u32) -> Self {
        if items == 0 { Self::Any } else { Self::NonEmpty }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Any => "list",
            Self::NonEmpty => "list1",
            Self::Trailing => "trailing_list",
        }
    }

    pub fn may_be_empty(self) -> bool {
        self != Self::NonEmpty
    }
}

/// The expressions inside a reference, as in `pair<key, "=">`.
pub trait Arguments: Sized {
    fn arguments(&self) -> &[Expr<Self>] {
        &[]
    }

    fn arguments_mut(&mut self) -> &mut [Expr<Self>] {
        &mut []
    }
}

impl<R> ExprKind<R> {
    /// Text that matches only in the case it is written in.
    pub fn literal(text: impl Into<String>) -> Self {
        Self::Literal { text: text.into(), any_case: false }
    }
}

impl<R> Expr<R> {
    pub fn new(kind: ExprKind<R>, span: Span) -> Self {
        Self { kind, field: None, is_spanned: false, is_lazy: false, span }
    }

    pub fn reference(target: R, span: Span) -> Self {
        Self::new(ExprKind::Ref(target), span)
    }

    /// Text that matches only in the case it is written in.
    pub fn literal(text: impl Into<String>, span: Span) -> Self {
        Self::new(ExprKind::literal(text), span)
    }

    /// The empty word.
    pub fn empty(span: Span) -> Self {
        Self::new(ExprKind::Sequence(Vec::new()), span)
    }

    /// A sequence, or its only item.
    pub fn sequence(mut items: Vec<Self>, span: Span) -> Self {
        if items.len() == 1 { items.remove(0) } else { Self::new(ExprKind::Sequence(items), span) }
    }

    /// A choice, or its only branch.
    pub fn choice(mut items: Vec<Self>, span: Span) -> Self {
        if items.len() == 1 { items.remove(0) } else { Self::new(ExprKind::Choice(items), span) }
    }

    pub fn optional(item: Self, span: Span) -> Self {
        Self::new(ExprKind::Optional(Box::new(item)), span)
    }

    /// Any number of `item`, none included.
    pub fn star(item: Self, span: Span) -> Self {
        Self::new(ExprKind::Repeat { item: Box::new(item), min: 0, max: None }, span)
    }

    /// `&operand`, or `!operand`.
    pub fn lookahead(is_negated: bool, operand: Self) -> Self {
        let span = operand.span;
        Self::new(ExprKind::Lookahead { is_negated, operand: Box::new(operand) }, span)
    }

    /// Whether it has a field or is spanned, so that it must stay an item of its own.
    pub fn is_annotated(&self) -> bool {
        self.field.is_some() || self.is_spanned
    }

    pub fn is_empty_sequence(&self) -> bool {
        matches!(&self.kind, ExprKind::Sequence(items) if items.is_empty())
    }

    /// Whether it is a `!x`, an `&x` or a `$`.
    pub fn is_test(&self) -> bool {
        matches!(self.kind, ExprKind::Lookahead { .. } | ExprKind::End)
    }

    /// Whether it is a test or an `adjacent<x>`, which both depend on the text around them.
    pub fn is_condition(&self) -> bool {
        self.is_test() || matches!(self.kind, ExprKind::Adjacent(_))
    }

    /// For a test: whether it is negated, and the branches of what it looks for.
    pub fn as_test(&self) -> Option<(bool, Vec<&Self>)> {
        match &self.kind {
            ExprKind::Lookahead { is_negated, operand } => Some((*is_negated, operand.branches())),
            ExprKind::End => Some((false, vec![self])),
            _ => None,
        }
    }

    /// The branches of a choice and of the choices in it, or else the expression itself.
    fn branches(&self) -> Vec<&Self> {
        match &self.kind {
            ExprKind::Choice(branches) => branches.iter().flat_map(Self::branches).collect(),
            _ => vec![self],
        }
    }

    /// For a literal or a class, the characters that may stand at each place.
    pub fn places(&self) -> Option<Vec<CharSet>> {
        match &self.kind {
            ExprKind::Literal { text, any_case } => Some(CharSet::of_each(text, *any_case)),
            ExprKind::Class(set) => Some(vec![set.clone()]),
            _ => None,
        }
    }

    /// The text of a literal that matches only in the case it is written in.
    pub fn exact_text(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Literal { text, any_case }
                if !any_case || !text.contains(char::is_alphabetic) =>
            {
                Some(text)
            }
            _ => None,
        }
    }
}

impl<R: Arguments> Expr<R> {
    /// The expressions directly inside this one.
    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            ExprKind::Literal { .. }
            | ExprKind::Class(_)
            | ExprKind::Pattern(_)
            | ExprKind::End => Vec::new(),
            ExprKind::Ref(target) => target.arguments().iter().collect(),
            ExprKind::Sequence(parts) | ExprKind::Choice(parts) => parts.iter().collect(),
            ExprKind::Optional(item)
            | ExprKind::Repeat { item, .. }
            | ExprKind::Adjacent(item)
            | ExprKind::Lookahead { operand: item, .. } => vec![item],
            ExprKind::List { item, separator, .. } => vec![item, separator],
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Self> {
        match &mut self.kind {
            ExprKind::Literal { .. }
            | ExprKind::Class(_)
            | ExprKind::Pattern(_)
            | ExprKind::End => Vec::new(),
            ExprKind::Ref(target) => target.arguments_mut().iter_mut().collect(),
            ExprKind::Sequence(parts) | ExprKind::Choice(parts) => parts.iter_mut().collect(),
            ExprKind::Optional(item)
            | ExprKind::Repeat { item, .. }
            | ExprKind::Adjacent(item)
            | ExprKind::Lookahead { operand: item, .. } => vec![item],
            ExprKind::List { item, separator, .. } => vec![item, separator],
        }
    }

    /// Visits this expression and all inside it, in reading order.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    pub fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        visit(self);
        for child in self.children_mut() {
            child.walk_mut(visit);
        }
    }

    /// The first expression in reading order that passes the test, from this one inwards.
    pub fn find(&self, is_wanted: &dyn Fn(&Self) -> bool) -> Option<&Self> {
        if is_wanted(self) {
            return Some(self);
        }
        self.children().into_iter().find_map(|child| child.find(is_wanted))
    }

    /// The number of expressions in it, itself included.
    pub fn size(&self) -> usize {
        1 + self.children().into_iter().map(Self::size).sum::<usize>()
    }

    /// How many brackets stand within one another where it is written with as few as possible.
    pub fn nesting(&self) -> usize {
        let deepest = |measure: fn(&Self) -> usize| self.children().into_iter().map(measure).max();
        match &self.kind {
            ExprKind::Choice(_) | ExprKind::Sequence(_) if !self.is_empty_sequence() => {
                1 + self.nesting_within_brackets()
            }
            // An operator on another one needs brackets.
            ExprKind::Optional(item) | ExprKind::Repeat { item, .. } => {
                let is_operator =
                    matches!(item.kind, ExprKind::Optional(_) | ExprKind::Repeat { .. });
                item.nesting() + usize::from(is_operator)
            }
            _ => deepest(Self::nesting_within_brackets).map_or(0, |inner| inner + 1),
        }
    }

    /// The same where it stands between brackets already, so that a choice of sequences needs no more.
    fn nesting_within_brackets(&self) -> usize {
        let of_sequence = |expr: &Self| match &expr.kind {
            ExprKind::Sequence(items) => items.iter().map(Self::nesting).max().unwrap_or(0),
            _ => expr.nesting(),
        };
        match &self.kind {
            ExprKind::Choice(branches) => branches.iter().map(of_sequence).max().unwrap_or(0),
            _ => of_sequence(self),
        }
    }

    /// The number of expressions on the longest path into it.
    pub fn depth(&self) -> usize {
        1 + self.children().into_iter().map(Self::depth).max().unwrap_or(0)
    }
}
