//! The types of a resolved grammar.
//!
//! They leave no room for what resolution removes. A reference is an index, so it cannot be
//! undefined. There are no imports, parameters or unevaluated exceptions, and there is a start rule.

use crate::define_id;
use crate::docs::Docs;
use crate::expr::display::Show;
use crate::expr::{self, Arguments, Name};
use crate::semantics::{Action, Code, Semantics};
use crate::source::Span;
use crate::support::index::{Id, IdVec};
use crate::syntax::{Associativity, Conventions, Preference, TableDirectives};

define_id!(
    /// A rule. Lowering keeps these indices, and numbers its helper rules after them.
    RuleId
);
define_id!(
    /// A token that has a name.
    TokenId
);
define_id!(ModeId);
define_id!(OperatorId);
define_id!(
    /// A level of precedence. A higher one binds tighter.
    LevelId
);

pub type Expr = expr::Expr<Symbol>;
pub type ExprKind = expr::ExprKind<Symbol>;

#[derive(Clone, Debug)]
pub struct Grammar {
    pub rules: IdVec<RuleId, Rule>,
    pub tokens: IdVec<TokenId, Token>,
    pub skips: Vec<Skip>,
    pub starts: Starts,
    /// The name of each of the lexer's modes.
    pub modes: IdVec<ModeId, String>,
    pub contextual: Contextual,
    pub levels: IdVec<LevelId, Associativity>,
    /// Everything that has a precedence.
    pub operators: IdVec<OperatorId, Operator>,
    /// Terminals were unquoted, so whitespace between them in the input means nothing.
    pub ignores_whitespace: bool,
    /// Order settles its precedence, its ambiguities and the ties among its tokens.
    pub is_ordered: bool,
    /// Order settles at least the ties among its tokens, and all of them are matched.
    pub has_ordered_tokens: bool,
    /// Order settles at least its ambiguities.
    pub has_ordered_choices: bool,
    pub semantics: Semantics,
    pub table: TableDirectives,
    pub conventions: Conventions,
    /// Multiplies the limits on its size.
    pub limit_scale: usize,
}

/// What `%contextual` says of the terminals that have no name. A token has its own mark.
#[derive(Clone, Debug, Default)]
pub struct Contextual {
    pub is_all: bool,
    pub literals: Vec<Expr>,
}

impl Contextual {
    pub fn covers(&self, terminal: &Expr) -> bool {
        self.is_all || self.literals.iter().any(|literal| literal.places() == terminal.places())
    }
}

/// What an expression refers to.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub enum Symbol {
    Rule(RuleId),
    Token(TokenId),
}

/// The rules that a parse may start from.
#[derive(Clone, Debug)]
pub struct Starts {
    /// The one that is used unless another is asked for.
    pub main: Start,
    pub others: Vec<Start>,
}

#[derive(Clone, Copy, Debug)]
pub struct Start {
    pub rule: RuleId,
    /// Where it is named as a start rule, or else where it is defined.
    pub span: Span,
    /// The mode in which the lexer begins, if one is declared.
    pub mode: Option<ModeUse>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// No other rule or token has it. For an instance it spells out the use: `pair<key, "=">`.
    pub name: Name,
    pub alternatives: Vec<Alternative>,
    /// What errors expect in place of the tokens that begin it.
    pub display: Option<String>,
    pub docs: Docs,
    pub kind: RuleKind,
    /// `%leaf` names it, or the rule that it is an instance of.
    pub is_leaf: bool,
}

#[derive(Clone, Debug, Eq, PartialEq)]
pub enum RuleKind {
    Written,
    /// A rule that its notation predefines.
    Core,
    /// One use of a rule with parameters, or another variant of a rule. Trees show that rule's name.
    Instance {
        template: String,
    },
    /// Something that the author describes in words. It has no alternatives, and no start reaches it.
    Prose,
    /// The words of an exception `a - b`, or a part of them. Trees show a match as one token.
    Exception,
    /// An operator that `%split` names, as the sequence of its tokens. Trees show it as one token.
    SplitOperator {
        text: String,
    },
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub items: Vec<Expr>,
    pub label: Option<Name>,
    pub action: Option<Action>,
    /// The operand of `%prec`.
    pub precedence: Option<OperatorId>,
    pub preference: Preference,
    pub docs: Docs,
    pub span: Span,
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
    /// Wherever a rule has this token, it has a choice of the token and its `%soft` keywords.
    pub has_soft_keywords: bool,
    /// Nothing uses it, but the lexer matches it all the same, so that no other token gets its text.
    pub is_reserved: bool,
}

#[derive(Clone, Debug)]
pub enum TokenBody {
    Defined(Expr),
    /// The first character of this literal, where the whole literal stands. See `resolve::split`.
    FirstOfSplit(Expr),
    /// Only the user's own lexer gives it.
    External,
    /// It has a name only. The grammar can be classified, but it cannot parse.
    Undefined,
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
    pub modes: Vec<ModeUse>,
    pub effects: Vec<Effect>,
    /// It is tried only where the parser can take it next, and wins ties there.
    pub is_contextual: bool,
    /// `%keywords` names it: a literal that it matches is a whole word, and is never this token.
    pub reserves_keywords: bool,
    /// It loses a tie to any token of a lower tier.
    pub tier: u32,
}

/// A mode, and a place that names it.
#[derive(Clone, Copy, Debug)]
pub struct ModeUse {
    pub mode: ModeId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Effect {
    Push(ModeUse),
    /// Replaces the current mode.
    Switch(ModeUse),
    Pop,
    /// The text is given as this token.
    Retype(TokenId),
    /// The text is the beginning of the next token.
    More,
    /// The user's function of this name finds its end.
    Finish(Name),
}

/// A member of a level of precedence.
#[derive(Clone, Debug)]
pub struct Operator {
    pub kind: OperatorKind,
    pub level: LevelId,
    pub span: Span,
}

#[derive(Clone, Debug, Eq, PartialEq)]
pub enum OperatorKind {
    Token(TokenId),
    Literal {
        text: String,
        any_case: bool,
    },
    /// A name that only `%prec` uses, such as yacc's customary `UMINUS`.
    Placeholder(String),
}

impl Grammar {
    /// An exact grammar of these rules, with no tokens and no precedence.
    pub fn of_rules(rules: IdVec<RuleId, Rule>, start: RuleId) -> Self {
        Self {
            starts: Starts::one(start, rules[start].name.span),
            rules,
            tokens: IdVec::default(),
            skips: Vec::new(),
            modes: IdVec::from(vec![ModeId::MAIN_NAME.to_owned()]),
            contextual: Contextual::default(),
            levels: IdVec::default(),
            operators: IdVec::default(),
            ignores_whitespace: false,
            is_ordered: false,
            has_ordered_tokens: false,
            has_ordered_choices: false,
            semantics: Semantics::default(),
            table: TableDirectives::default(),
            conventions: Conventions::default(),
            limit_scale: 1,
        }
    }

    /// The rule that a parse starts from unless another is asked for.
    pub fn start(&self) -> RuleId {
        self.starts.main.rule
    }

    /// Whether it has no tokens, skips or patterns, so that its language is the one over characters.
    pub fn is_exact(&self) -> bool {
        !self.has_ordered_tokens
            && self.tokens.is_empty()
            && self.skips.is_empty()
            && self.bodies().all(|body| body.first_pattern().is_none())
    }

    /// The place of the first action, type or other piece of Rust in it.
    pub fn first_rust(&self) -> Option<Span> {
        let alternatives = self.rules.iter().flat_map(|rule| &rule.alternatives);
        let actions = alternatives.filter_map(|it| Some(it.action.as_ref()?.code()));
        let carried = self.tokens.iter().filter_map(|token| token.value_type.as_ref());
        self.semantics.code().chain(actions).chain(carried).map(|code| code.span).min()
    }

    pub fn has_contextual_tokens(&self) -> bool {
        self.contextual.is_all
            || !self.contextual.literals.is_empty()
            || self.tokens.iter().any(|token| token.context.is_contextual)
    }

    /// A mode needs no declaration: the first use of a name creates it.
    pub fn use_mode(&mut self, name: &Name) -> ModeUse {
        let mode = match self.modes.iter().position(|known| *known == name.text) {
            Some(index) => ModeId::new(index),
            None => self.modes.push(name.text.clone()),
        };
        ModeUse { mode, span: name.span }
    }

    pub fn name(&self, symbol: Symbol) -> &Name {
        match symbol {
            Symbol::Rule(rule) => &self.rules[rule].name,
            Symbol::Token(token) => &self.tokens[token].name,
        }
    }

    pub fn name_mut(&mut self, symbol: Symbol) -> &mut Name {
        match symbol {
            Symbol::Rule(rule) => &mut self.rules[rule].name,
            Symbol::Token(token) => &mut self.tokens[token].name,
        }
    }

    /// Its rules, and then its tokens.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + use<> {
        self.rules.ids().map(Symbol::Rule).chain(self.tokens.ids().map(Symbol::Token))
    }

    /// The items of its rules, and then the bodies of its tokens and skips.
    pub fn bodies(&self) -> impl Iterator<Item = &Expr> {
        let tokens = self.tokens.iter().filter_map(Token::expr);
        let skips = self.skips.iter().map(|skip| &skip.body);
        self.rules.iter().flat_map(Rule::items).chain(tokens).chain(skips)
    }

    pub fn bodies_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let tokens = self.tokens.iter_mut().filter_map(|token| match &mut token.body {
            TokenBody::Defined(body) | TokenBody::FirstOfSplit(body) => Some(body),
            TokenBody::External | TokenBody::Undefined => None,
        });
        let skips = self.skips.iter_mut().map(|skip| &mut skip.body);
        self.rules.iter_mut().flat_map(Rule::items_mut).chain(tokens).chain(skips)
    }

    /// Visits every expression of its rules, tokens and skips.
    pub fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        for body in self.bodies_mut() {
            body.walk_mut(visit);
        }
    }

    /// Whether an expression is the token that `%split` adds for the first character of an operator.
    pub fn is_first_of_split(&self, expr: &Expr) -> bool {
        let ExprKind::Ref(Symbol::Token(token)) = expr.kind else { return false };
        matches!(self.tokens[token].body, TokenBody::FirstOfSplit(_))
    }

    /// The author's literal, if `%split` has put this expression in its place.
    pub fn split_literal<'a>(&'a self, expr: &'a Expr) -> Option<&'a str> {
        match &expr.kind {
            ExprKind::Ref(Symbol::Rule(rule)) => match &self.rules[*rule].kind {
                RuleKind::SplitOperator { text } => Some(text),
                _ => None,
            },
            ExprKind::Choice(branches) => {
                let (literal, added) = branches.split_first()?;
                let is_split =
                    !added.is_empty() && added.iter().all(|token| self.is_first_of_split(token));
                literal.exact_text().filter(|_| is_split)
            }
            _ => None,
        }
    }
}

impl Show<Symbol> for Grammar {
    fn show_reference(&self, symbol: &Symbol) -> String {
        self.name(*symbol).text.clone()
    }

    fn is_hidden(&self, branch: &Expr) -> bool {
        self.is_first_of_split(branch)
    }
}

impl Arguments for Symbol {}

impl Expr {
    pub fn rule(rule: RuleId, span: Span) -> Self {
        Self::reference(Symbol::Rule(rule), span)
    }

    /// The first pattern in it that a lexer must match. One in a test is only a class.
    pub fn first_pattern(&self) -> Option<&Self> {
        match self.kind {
            ExprKind::Pattern(_) => Some(self),
            ExprKind::Lookahead { .. } => None,
            _ => self.children().into_iter().find_map(Self::first_pattern),
        }
    }

    /// The rule or token that it is a use of.
    pub fn symbol(&self) -> Option<Symbol> {
        if let ExprKind::Ref(symbol) = self.kind { Some(symbol) } else { None }
    }
}

impl Start {
    pub fn new(rule: RuleId, span: Span) -> Self {
        Self { rule, span, mode: None }
    }
}

impl Starts {
    pub fn one(rule: RuleId, span: Span) -> Self {
        Self { main: Start::new(rule, span), others: Vec::new() }
    }

    /// The main one comes first.
    pub fn iter(&self) -> impl Iterator<Item = &Start> {
        std::iter::once(&self.main).chain(&self.others)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Start> {
        std::iter::once(&mut self.main).chain(&mut self.others)
    }

    pub fn rules(&self) -> impl Iterator<Item = RuleId> {
        self.iter().map(|start| start.rule)
    }
}

impl Rule {
    /// A rule of the author's, without docs.
    pub fn new(name: Name, alternatives: Vec<Alternative>) -> Self {
        Self {
            name,
            alternatives,
            display: None,
            docs: Docs::default(),
            kind: RuleKind::Written,
            is_leaf: false,
        }
    }

    /// The name that trees show.
    pub fn shown_name(&self) -> &str {
        match &self.kind {
            RuleKind::Instance { template } => template,
            _ => &self.name.text,
        }
    }

    /// The items of all its alternatives.
    pub fn items(&self) -> impl Iterator<Item = &Expr> {
        self.alternatives.iter().flat_map(|alternative| &alternative.items)
    }

    pub fn items_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        self.alternatives.iter_mut().flat_map(|alternative| &mut alternative.items)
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

    /// Its items as one expression.
    pub fn to_expr(&self) -> Expr {
        Expr::sequence(self.items.clone(), self.span)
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
            has_soft_keywords: false,
            is_reserved: false,
        }
    }

    /// What the lexer matches for it.
    pub fn expr(&self) -> Option<&Expr> {
        match &self.body {
            TokenBody::Defined(body) | TokenBody::FirstOfSplit(body) => Some(body),
            TokenBody::External | TokenBody::Undefined => None,
        }
    }
}

impl LexicalContext {
    /// Whether the author said nothing of modes or effects.
    pub fn is_plain(&self) -> bool {
        self.modes.is_empty() && self.effects.is_empty()
    }

    /// The token that its text is given as, if that is another.
    pub fn retyped(&self) -> Option<TokenId> {
        self.effects
            .iter()
            .rev()
            .find_map(|effect| if let Effect::Retype(token) = effect { Some(*token) } else { None })
    }

    pub fn is_in(&self, mode: ModeId) -> bool {
        if self.modes.is_empty() {
            mode == ModeId::MAIN
        } else {
            self.modes.iter().any(|own| own.mode == mode)
        }
    }
}

impl Effect {
    pub fn entered_mode(&self) -> Option<ModeUse> {
        if let Self::Push(entered) | Self::Switch(entered) = self { Some(*entered) } else { None }
    }
}

impl ModeId {
    /// The mode in which the lexer begins, unless `%start` names another.
    pub const MAIN: Self = Self(0);
    pub const MAIN_NAME: &str = "main";
}
