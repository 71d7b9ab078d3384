//! Rules, tokens and declarations, which refer to one another by name.

use super::conventions::Conventions;
use super::scanning::Scanning;
use super::table::TableDirectives;
use crate::docs::Docs;
use crate::expr::{self, Arguments, Name};
use crate::regular::char_set::CharSet;
use crate::semantics::{Action, Code, Semantics};
use crate::source::Span;

pub type Expr = expr::Expr<Reference>;
pub type ExprKind = expr::ExprKind<Reference>;

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    pub tokens: Vec<Token>,
    pub skips: Vec<Skip>,
    /// From the loosest binding to the tightest.
    pub precedence: Vec<PrecedenceLevel>,
    /// The start rules that were declared, if any.
    pub starts: Vec<Name>,
    /// Of two for the same rule, the later one counts.
    pub start_modes: Vec<StartMode>,
    /// Terminals were unquoted, so whitespace between them in the input means nothing.
    pub ignores_whitespace: bool,
    /// The literals in rules match in any case.
    pub ignores_case: bool,
    /// It has `%ordered;`, or is written for ANTLR: order settles its precedence, its ambiguities and
    /// the ties among its tokens.
    pub is_ordered: bool,
    /// Order settles the ties among its tokens, and all of them are matched: `%ordered tokens;`.
    pub has_ordered_tokens: bool,
    /// Order settles its ambiguities: `%ordered choices;`.
    pub has_ordered_choices: bool,
    pub scanning: Scanning,
    /// The paths after `%import`.
    pub imports: Vec<Name>,
    /// The operands of `%split`.
    pub splits: Vec<Operand>,
    pub soft_keywords: Vec<SoftKeywords>,
    /// Where `%contextual;` or the option says that every token is contextual.
    pub all_contextual: Option<Span>,
    /// The operands of `%contextual`.
    pub contextual: Vec<Operand>,
    /// The operands of `%keywords`.
    pub keyword_tokens: Vec<Operand>,
    /// The operands of `%leaf`.
    pub leaves: Vec<Name>,
    pub semantics: Semantics,
    pub table: TableDirectives,
    pub conventions: Conventions,
    /// Places where a name is written that the rules may not show, such as a rule's second head.
    /// Only editors ask for them.
    pub further_mentions: Vec<Name>,
}

/// The `rule in mode` of a `%start`.
#[derive(Clone, Debug)]
pub struct StartMode {
    pub rule: Name,
    pub mode: Name,
}

/// How an expression refers to something that is defined elsewhere.
#[derive(Clone, Debug)]
pub enum Reference {
    /// A rule, a token or a parameter.
    Name { name: String, arguments: Vec<Expr> },
    /// A description in words. `rule` names the [`RuleKind::Prose`] that stands for it. If the words
    /// cite a rule of another grammar, as in `<host, see [RFC3986]>`, an import may supply that.
    Prose { rule: String, cited: Option<String> },
    /// A word in capitals, as in Wirth's reports: a name if it is defined, and otherwise a keyword.
    Capitals(String),
    /// An unquoted word: a terminal, unless an importing file defines it.
    Unquoted(String),
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub alternatives: Vec<Alternative>,
    /// What errors expect in place of the tokens that begin it.
    pub display: Option<String>,
    pub docs: Docs,
    pub kind: RuleKind,
    /// Nothing may be skipped between its items.
    pub has_explicit_whitespace: bool,
    /// It has only ABNF's `=/`, and so adds to a rule of another file.
    pub is_extension: bool,
}

#[derive(Clone, Debug)]
pub enum RuleKind {
    Written,
    /// A rule that its notation predefines.
    Core,
    /// A rule that naur made from the author's rule of this name, and that trees show as that rule.
    Variant {
        of: String,
    },
    /// Something that the author describes in words. It has no alternatives.
    Prose,
    /// The words of its alternatives, less those of this expression.
    Exception(Expr),
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub items: Vec<Expr>,
    pub label: Option<Name>,
    pub action: Option<Action>,
    /// The operand of `%prec`.
    pub precedence: Option<Operand>,
    pub preference: Preference,
    pub docs: Docs,
    pub span: Span,
}

/// How an alternative competes with others.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
pub struct Preference {
    /// It does not take the precedence of its last token.
    pub lacks_precedence: bool,
    /// The operand of `%dprec`. Of two alternatives that match the same text, the higher wins.
    pub weight: Option<u32>,
    pub last_operand: LastOperand,
}

/// In an ordered grammar, the operators that an alternative allows in its last operand.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
pub enum LastOperand {
    /// Those of earlier alternatives, so that it groups to the left.
    #[default]
    Tighter,
    /// Its own too: `%assoc right`.
    AsTight,
    /// All: `%assoc open`.
    Any,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub name: Name,
    pub body: TokenBody,
    /// What errors call it instead of its name.
    pub display: Option<String>,
    /// The type of the value that it carries from the user's own lexer.
    pub value_type: Option<Code>,
    pub docs: Docs,
    pub context: LexicalContext,
    /// It loses a tie to any token of a lower tier.
    pub tier: u32,
}

#[derive(Clone, Debug)]
pub enum TokenBody {
    Defined(Expr),
    /// Only its name was given. An imported rule or token of that name supplies the rest.
    Declared,
    /// Bison's alias, which is its text unless another file defines it.
    Alias(Name),
    /// Only the user's own lexer gives it.
    External,
}

#[derive(Clone, Debug)]
pub struct Skip {
    pub name: Option<Name>,
    pub body: Expr,
    pub context: LexicalContext,
}

/// Where a token or a skip is matched, and what matching it does.
#[derive(Clone, Debug, Default)]
pub struct LexicalContext {
    /// If there are none, it is matched in the mode `main`.
    pub modes: Vec<Name>,
    pub effects: Vec<Effect>,
}

#[derive(Clone, Debug)]
pub enum Effect {
    Push(Name),
    Switch(Name),
    Pop,
    /// The text is given as the token of this name.
    Retype(Name),
    /// The text is the beginning of the next token.
    More,
    /// The user's function of this name finds its end.
    Finish(Name),
}

/// One `%soft` declaration: a token, and the keywords that may stand for it.
#[derive(Clone, Debug)]
pub struct SoftKeywords {
    pub token: Operand,
    pub keywords: Vec<Operand>,
}

#[derive(Clone, Debug)]
pub struct PrecedenceLevel {
    pub associativity: Associativity,
    /// Literals, tokens, and names that only `%prec` uses.
    pub members: Vec<Operand>,
    /// Where it is declared.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, Eq, PartialEq, Hash)]
pub enum Associativity {
    Left,
    Right,
    /// Two operators of the level may not meet.
    None,
    /// Where two operators of the level meet, that is still a conflict: Bison's `%precedence`.
    Unstated,
}

/// A name or a literal in a declaration, such as each one after `%left`.
#[derive(Clone, Debug)]
pub struct Operand {
    pub atom: Atom,
    pub span: Span,
}

#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub enum Atom {
    Name(String),
    Literal { text: String, any_case: bool },
}

impl Grammar {
    /// A grammar with nothing in it yet.
    pub fn new(conventions: Conventions) -> Self {
        Self { conventions, ..Self::default() }
    }

    /// Visits every expression of its rules, tokens and skips.
    pub fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        for rule in &mut self.rules {
            rule.walk_mut(visit);
        }
        for token in &mut self.tokens {
            if let TokenBody::Defined(body) = &mut token.body {
                body.walk_mut(visit);
            }
        }
        for skip in &mut self.skips {
            skip.body.walk_mut(visit);
        }
    }

    /// The bodies of its tokens, and then those of its skips.
    pub fn lexical_bodies(&self) -> impl Iterator<Item = &Expr> {
        let tokens = self.tokens.iter().filter_map(Token::expr);
        tokens.chain(self.skips.iter().map(|skip| &skip.body))
    }

    /// The names of its rules, and then those of its tokens.
    pub fn defined_names(&self) -> impl Iterator<Item = &Name> {
        let rules = self.rules.iter().map(|rule| &rule.name);
        rules.chain(self.tokens.iter().map(|token| &token.name))
    }
}

impl Rule {
    /// The rule that stands for `item - exception`.
    pub fn exception(name: Name, item: Expr, exception: Expr) -> Self {
        let alternatives = vec![Alternative::new(vec![item], name.span)];
        Self { alternatives, kind: RuleKind::Exception(exception), ..Self::new(name) }
    }

    /// The items of its alternatives, and then what it excepts.
    pub fn exprs(&self) -> impl Iterator<Item = &Expr> {
        let excepted = if let RuleKind::Exception(it) = &self.kind { Some(it) } else { None };
        self.alternatives.iter().flat_map(|alternative| &alternative.items).chain(excepted)
    }

    /// Each use of a name in it.
    pub fn mentions(&self) -> Vec<Name> {
        self.exprs().flat_map(Expr::mentions).collect()
    }

    /// A rule with no alternatives yet, which derives nothing.
    pub fn new(name: Name) -> Self {
        Self {
            name,
            parameters: Vec::new(),
            alternatives: Vec::new(),
            display: None,
            docs: Docs::default(),
            kind: RuleKind::Written,
            has_explicit_whitespace: false,
            is_extension: false,
        }
    }

    pub fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        for item in self.alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
            item.walk_mut(visit);
        }
        if let RuleKind::Exception(excepted) = &mut self.kind {
            excepted.walk_mut(visit);
        }
    }
}

impl Alternative {
    pub fn new(items: Vec<Expr>, span: Span) -> Self {
        Self {
            items,
            label: None,
            action: None,
            precedence: None,
            preference: Preference::default(),
            docs: Docs::default(),
            span,
        }
    }
}

impl Token {
    pub fn new(name: Name, body: TokenBody) -> Self {
        Self {
            name,
            body,
            display: None,
            value_type: None,
            docs: Docs::default(),
            context: LexicalContext::default(),
            tier: 0,
        }
    }

    pub fn expr(&self) -> Option<&Expr> {
        match &self.body {
            TokenBody::Defined(body) => Some(body),
            TokenBody::Declared | TokenBody::Alias(_) | TokenBody::External => None,
        }
    }
}

impl From<Rule> for Token {
    fn from(Rule { name, alternatives, display, docs, .. }: Rule) -> Self {
        let choices = alternatives
            .into_iter()
            .map(|alternative| Expr::sequence(alternative.items, alternative.span));
        let body = TokenBody::Defined(Expr::choice(choices.collect(), name.span));
        Self { display, docs, ..Self::new(name, body) }
    }
}

impl Skip {
    /// A skip in the mode `main`, with no effect.
    pub fn new(body: Expr) -> Self {
        Self { name: None, body, context: LexicalContext::default() }
    }
}

impl Reference {
    pub fn name(name: impl Into<String>) -> Self {
        Self::Name { name: name.into(), arguments: Vec::new() }
    }
}

impl Arguments for Reference {
    fn arguments(&self) -> &[Expr] {
        if let Self::Name { arguments, .. } = self { arguments } else { &[] }
    }

    fn arguments_mut(&mut self) -> &mut [Expr] {
        if let Self::Name { arguments, .. } = self { arguments } else { &mut [] }
    }
}

impl Expr {
    /// A use of a rule or a token, without arguments.
    pub fn name(name: impl Into<String>, span: Span) -> Self {
        Self::reference(Reference::name(name), span)
    }

    /// Any number of any characters.
    pub fn any_text(span: Span) -> Self {
        Self::star(Self::new(ExprKind::Class(CharSet::all()), span), span)
    }

    /// A terminal that was written without quotes.
    pub fn unquoted(text: impl Into<String>, span: Span) -> Self {
        let text = text.into();
        if text.starts_with(char::is_alphabetic) {
            Self::reference(Reference::Unquoted(text), span)
        } else {
            Self::literal(text, span)
        }
    }

    /// Each use of a name in it.
    pub fn mentions(&self) -> Vec<Name> {
        let mut names = Vec::new();
        self.walk(&mut |it| names.extend(it.used_name().map(|name| Name::new(name, it.span))));
        names
    }

    /// The name of the rule, token or parameter that it refers to.
    pub fn used_name(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Ref(
                Reference::Name { name, .. }
                | Reference::Prose { rule: name, .. }
                | Reference::Capitals(name),
            ) => Some(name),
            _ => None,
        }
    }
}

impl Operand {
    pub fn to_expr(&self) -> Expr {
        match self.atom.clone() {
            Atom::Name(name) => Expr::name(name, self.span),
            Atom::Literal { text, any_case } => {
                Expr::new(ExprKind::Literal { text, any_case }, self.span)
            }
        }
    }
}

impl Atom {
    /// Text that matches only in the case it is written in.
    pub fn literal(text: impl Into<String>) -> Self {
        Self::Literal { text: text.into(), any_case: false }
    }
}
