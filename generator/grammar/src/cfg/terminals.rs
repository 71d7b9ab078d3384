//! The terminals of a grammar as written, and what the lexer matches for them by longest match.

use super::origin::{Lowered, Spelling};
use super::productions::{Precedence, Terminal, TerminalId};
use super::sets::TerminalSet;
use super::twins::Twins;
use crate::diagnostic::Errors;
use crate::expr::display::{Show, show_class};

use crate::grammar::{
    Branch, Endings, Expr, ExprKind, Grammar, LexicalContext, OperatorId, OperatorKind, Symbol,
    TokenBody, TokenId,
};
use crate::regular::char_set::CharSet;
use crate::regular::{Definition, Outcome, Pattern};
use crate::source::Span;

use crate::support::index::IdVec;
use crate::support::sorted::sort_by_key;
use naur_runtime::v1::Quoted;
use std::collections::HashMap;

/// What makes two expressions the same terminal.
#[derive(Clone, Eq, Hash, PartialEq)]
enum Key<'a> {
    Token(TokenId),
    /// A literal or a class, as the characters that may stand at each place.
    Places(Vec<CharSet>),
    Pattern(&'a str),
}

impl<'a> Key<'a> {
    fn of(expr: &'a Expr) -> Option<Self> {
        match &expr.kind {
            ExprKind::Ref(Symbol::Token(token)) => Some(Self::Token(*token)),
            ExprKind::Pattern(pattern) => Some(Self::Pattern(pattern)),
            ExprKind::Class(set) => Some(Self::Places(vec![set.clone()])),
            ExprKind::Literal { text, any_case } if !text.is_empty() => {
                Some(Self::literal(text, *any_case))
            }
            _ => None,
        }
    }

    fn literal(text: &str, any_case: bool) -> Self {
        Self::Places(CharSet::of_each(text, any_case))
    }
}

pub(super) struct Terminals<'a> {
    grammar: &'a Grammar,
    precedences: HashMap<Key<'a>, Precedence>,
    ids: HashMap<Key<'a>, TerminalId>,
    tokens: IdVec<TokenId, TerminalId>,
    /// The literals, classes and patterns that stand in rules and are no token's body.
    anonymous: Vec<(TerminalId, &'a Expr)>,
    first_uses: HashMap<TerminalId, &'a Expr>,
    twins: Twins<'a>,
}

/// Something that the lexer matches: a terminal or a skip.
struct Lexed<'a> {
    name: String,
    /// The name that the author gave a skip.
    skip_name: Option<&'a str>,
    body: &'a Expr,
    is_anonymous: bool,
    outcome: Outcome,
    context: LexicalContext,
    span: Span,
}

impl<'a> Terminals<'a> {
    pub(super) fn new(grammar: &'a Grammar, lowered: &mut Lowered) -> Self {
        let mut terminals = Self {
            grammar,
            precedences: HashMap::new(),
            ids: HashMap::new(),
            tokens: IdVec::default(),
            anonymous: Vec::new(),
            first_uses: HashMap::new(),
            twins: Twins::new(grammar),
        };
        for (id, operator) in grammar.operators.entries() {
            let key = match &operator.kind {
                OperatorKind::Token(token) => Key::Token(*token),
                OperatorKind::Literal { text, any_case } => Key::literal(text, *any_case),
                OperatorKind::Placeholder(_) => continue,
            };
            terminals.precedences.insert(key, terminals.precedence(id));
        }
        let end = Terminal { name: "end of input".to_owned(), precedence: None };
        lowered.add_terminal(end, Spelling::at(Span::TOP));
        for token in grammar.tokens.ids() {
            terminals.declare(token, lowered);
        }
        terminals
    }

    pub(super) fn precedence(&self, operator: OperatorId) -> Precedence {
        let level = self.grammar.operators[operator].level;
        Precedence { level: level.0, associativity: self.grammar.levels[level] }
    }

    /// The terminal that an expression is, if it is one.
    pub(super) fn of(&mut self, expr: &'a Expr, lowered: &mut Lowered) -> Option<TerminalId> {
        let key = Key::of(expr)?;
        let spelling = Spelling::of(expr);
        let id = match self.ids.get(&key) {
            Some(&id) => {
                // A rule that spells out a token's text wants to read that text in messages.
                if lowered.spellings[id].token.is_some() && spelling.literal.is_some() {
                    lowered.cfg.terminals[id].name = show(expr, self.grammar);
                    lowered.spellings[id].is_spelled_out = true;
                }
                id
            }
            None => {
                let name = show(expr, self.grammar);
                let precedence = self.precedences.get(&key).copied();
                let id = lowered.add_terminal(Terminal { name, precedence }, spelling);
                self.ids.insert(key, id);
                self.anonymous.push((id, expr));
                id
            }
        };
        self.first_uses.entry(id).or_insert(expr);
        Some(id)
    }

    /// Adds to some terminals the others that the texts of these expressions may be read as.
    pub(super) fn add_twins(
        &mut self,
        exprs: &[Expr],
        terminals: &mut Vec<TerminalId>,
        lowered: &mut Lowered,
    ) {
        for expr in exprs {
            for &token in self.twins.tokens(expr) {
                if !terminals.contains(&self.tokens[token]) {
                    terminals.push(self.tokens[token]);
                }
            }
            for twin in self.twins.of(expr, self.grammar) {
                let twin = self.of(twin, lowered).filter(|twin| !terminals.contains(twin));
                terminals.extend(twin);
            }
        }
    }

    /// For each terminal that a rule has, the first expression that stands for it.
    #[cfg(feature = "tools")]
    pub(super) fn first_uses(&self) -> &HashMap<TerminalId, &'a Expr> {
        &self.first_uses
    }

    /// Whether soft keywords may stand for this token, which has no precedence of its own.
    pub(super) fn is_plain_name(&self, id: TerminalId, lowered: &Lowered) -> bool {
        let mut tokens = self.grammar.tokens.entries();
        lowered.cfg.terminals[id].precedence.is_none()
            && tokens.any(|(token, it)| it.has_soft_keywords && self.tokens[token] == id)
    }

    /// Fills in what the lexer matches, in order of priority.
    pub(super) fn define(self, lowered: &mut Lowered) -> Result<(), Errors> {
        let needed = self.needed(lowered);
        for (id, token) in self.grammar.tokens.entries() {
            if matches!(token.body, TokenBody::Undefined) && needed.contains(self.tokens[id]) {
                lowered.undefined.push(token.name.clone());
            }
        }
        let mut entries = self.lexed(&needed, lowered);
        let is_ordered = self.grammar.has_ordered_tokens;
        sort_by_key(&mut entries, |entry| {
            (!entry.context.is_contextual, entry.context.tier, entry.rank(is_ordered))
        });
        let mut errors = Errors::new();
        let endings = Endings::new(self.grammar);
        let mut definitions = Vec::new();
        for Lexed { name, skip_name, body, outcome, context, span, .. } in entries {
            let branches = endings.branches(body).unwrap_or_else(|error| {
                errors.push(error);
                Vec::new()
            });
            for Branch { pattern, lookaheads, nested } in branches {
                let definition =
                    Definition { name: name.clone(), pattern, outcome, span, lookaheads, nested };
                definitions.push((definition, skip_name, context.clone()));
            }
        }
        if self.grammar.is_ordered {
            // To ANTLR, the end of the input makes a match longer.
            sort_by_key(&mut definitions, |(definition, ..)| !definition.needs_end());
        }
        for (definition, skip_name, context) in definitions {
            if let Some(skip_name) = skip_name {
                lowered.skip_names.insert(lowered.definitions.len(), skip_name.to_owned());
            }
            lowered.define(definition, context);
        }
        if self.grammar.ignores_whitespace {
            skip_whitespace(whitespace(), lowered);
        }
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    /// The terminals that reachable rules use or test for, and the reserved tokens. In an ordered
    /// grammar the other rules count too, so that the start rule has no effect on the lexer.
    fn needed(&self, lowered: &Lowered) -> TerminalSet {
        let cfg = &lowered.cfg;
        let reachable =
            if self.grammar.is_ordered { cfg.rules.ids().collect() } else { cfg.reachable() };
        let symbols = reachable.iter().flat_map(|rule| lowered.cfg.bodies(rule)).flatten();
        let reserved = self.grammar.tokens.entries().filter(|(_, token)| token.is_reserved);
        let used = symbols.filter_map(|symbol| symbol.terminal());
        let productions = reachable.iter().flat_map(|rule| &lowered.cfg.rules[rule].productions);
        let tests = lowered.guards.tests_in(productions.copied());
        let tested = tests.flat_map(|(test, _)| &lowered.guards.tests[test].terminals).copied();
        used.chain(tested).chain(reserved.map(|(token, _)| self.tokens[token])).collect()
    }

    fn lexed(&self, needed: &TerminalSet, lowered: &Lowered) -> Vec<Lexed<'a>> {
        let mut entries = Vec::new();
        let mut add = |id: TerminalId, body, outcome, context| {
            if needed.contains(id) {
                let name = lowered.cfg.terminals[id].name.clone();
                entries.push(Lexed {
                    name,
                    skip_name: None,
                    is_anonymous: lowered.spellings[id].token.is_none(),
                    body,
                    outcome,
                    context,
                    span: lowered.spellings[id].span,
                });
            }
        };
        for (token, &id) in self.grammar.tokens.iter().zip(self.tokens.iter()) {
            let context = token.context.clone();
            match &token.body {
                TokenBody::Defined(body) => {
                    let given = context.retyped().map_or(id, |target| self.tokens[target]);
                    add(id, body, Outcome::Token(given.kind()), context)
                }
                TokenBody::FirstOfSplit(body) => {
                    add(id, body, Outcome::FirstByte(id.kind()), context)
                }
                TokenBody::External | TokenBody::Undefined => {}
            }
        }
        for &(id, body) in self.anonymous.iter().filter(|(_, body)| !self.twins.cover(body)) {
            let is_contextual = self.grammar.contextual.covers(body);
            let context = LexicalContext { is_contextual, ..LexicalContext::default() };
            add(id, body, Outcome::Token(id.kind()), context);
        }
        entries.extend(self.grammar.skips.iter().map(|skip| Lexed {
            name: match &skip.name {
                Some(name) if self.grammar.has_ordered_tokens => name.text.clone(),
                _ => show(&skip.body, self.grammar),
            },
            is_anonymous: false,
            skip_name: skip.name.as_ref().map(|name| name.text.as_str()),
            body: &skip.body,
            outcome: Outcome::Skip,
            context: skip.context.clone(),
            span: skip.body.span,
        }));
        entries
    }

    fn declare(&mut self, id: TokenId, lowered: &mut Lowered) {
        let token = &self.grammar.tokens[id];
        // A token whose body is a literal is the same terminal as that literal.
        let literal = match &token.body {
            TokenBody::Defined(body @ Expr { kind: ExprKind::Literal { .. }, .. }) => Some(body),
            _ => None,
        };
        let keys: Vec<_> = [Key::Token(id)].into_iter().chain(literal.and_then(Key::of)).collect();
        let terminal = Terminal {
            name: token.display.as_ref().unwrap_or(&token.name.text).clone(),
            precedence: keys.iter().find_map(|key| self.precedences.get(key)).copied(),
        };
        let spelling = Spelling {
            token: Some(token.name.text.clone()),
            docs: token.docs.to_markdown(),
            value_type: token.value_type.clone(),
            span: token.name.span,
            ..literal.map_or(Spelling::at(token.name.span), Spelling::of)
        };
        let terminal = lowered.add_terminal(terminal, spelling);
        for key in keys {
            self.ids.entry(key).or_insert(terminal);
        }
        self.tokens.push(terminal);
    }
}

/// Which of two matches of equal length wins: the lesser.
#[derive(Eq, Ord, PartialEq, PartialOrd)]
enum Rank {
    Literal {
        is_skip: bool,
        any_case: bool,
        position: Span,
    },
    Pattern {
        position: Span,
    },
    /// In an ordered grammar only the place counts, but what has no name comes first.
    Ordered {
        is_named: bool,
        position: Span,
    },
}

impl Lexed<'_> {
    fn rank(&self, is_ordered: bool) -> Rank {
        let position = self.body.span;
        match (&self.body.kind, self.outcome) {
            _ if is_ordered => Rank::Ordered { is_named: !self.is_anonymous, position },
            (&ExprKind::Literal { any_case, .. }, Outcome::Token(_) | Outcome::Skip) => {
                Rank::Literal { is_skip: self.outcome == Outcome::Skip, any_case, position }
            }
            _ => Rank::Pattern { position },
        }
    }
}

impl Spelling {
    /// The text of a literal, or of a class of one character.
    pub fn fixed_text(&self) -> Option<String> {
        self.literal.clone().or_else(|| match &self.places[..] {
            [only] => only.as_single().map(String::from),
            _ => None,
        })
    }

    pub(super) fn at(span: Span) -> Self {
        Self {
            token: None,
            is_spelled_out: false,
            literal: None,
            value_type: None,
            places: Vec::new(),
            docs: String::new(),
            span,
        }
    }

    pub(super) fn of(expr: &Expr) -> Self {
        let (literal, places) = match &expr.kind {
            ExprKind::Literal { text, any_case } => {
                (Some(text.clone()), CharSet::of_each(text, *any_case))
            }
            ExprKind::Class(set) => (set.as_single().map(String::from), vec![set.clone()]),
            _ => (None, Vec::new()),
        };
        Self { literal, places, ..Self::at(expr.span) }
    }
}

/// What is ignored between unquoted terminals.
pub(super) fn whitespace() -> CharSet {
    CharSet::new(" \t\r\n".chars().map(|character| (character, character)))
}

pub(super) fn skip_whitespace(characters: CharSet, lowered: &mut Lowered) {
    let pattern = Pattern::Set(characters).repeat(1, None);
    let definition = Definition::new("whitespace".to_owned(), pattern, Outcome::Skip, Span::TOP);
    lowered.define(definition, LexicalContext::default());
}

/// A terminal, or the expression of a helper rule, as messages show it.
pub(super) fn show(expr: &Expr, grammar: &Grammar) -> String {
    match &expr.kind {
        ExprKind::Literal { text, any_case } => {
            let has_cases =
                CharSet::of_each(text, *any_case).iter().any(|set| set.as_single().is_none());
            format!("{}{}", Quoted(text), if has_cases { "i" } else { "" })
        }
        ExprKind::Class(set) => show_set(set),
        ExprKind::Choice(branches) => format!("({})", grammar.show_all(branches, " | ")),
        kind if expr.is_lazy => grammar.show_kind(kind) + "?",
        kind => grammar.show_kind(kind),
    }
}

pub(super) fn show_set(set: &CharSet) -> String {
    match set.as_single() {
        Some(character) => Quoted(&character.to_string()).to_string(),
        None => show_class(set),
    }
}
