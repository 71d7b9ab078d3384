//! What each plain rule and production stands for in the grammar as written.

use super::analysis::RuleSet;
use super::guards::Guards;
use super::productions::{Cfg, Production, ProductionId, RuleId, Symbol, Terminal, TerminalId};
use crate::define_id;
use crate::diagnostic::Diagnostic;
use crate::grammar::{LexicalContext, ModeId, ModeUse, Name};
use crate::regular::Definition;
use crate::regular::char_set::CharSet;
use crate::semantics::{Action, Code};
use crate::source::Span;
use crate::support::index::IdVec;
use crate::support::sorted::sort_by_key;
use naur_runtime::v1::Shape;
use std::collections::BTreeMap;

define_id!(
    /// What trees show as one token, though it is matched in pieces: a rule that `%leaf` names, an
    /// exception, a split operator, or a literal or class of an exact grammar.
    LeafId
);

/// A grammar as plain productions. Its first rules are those of the resolved grammar, in order.
#[derive(Clone, Debug, Default)]
pub struct Lowered {
    /// Useless productions included.
    pub cfg: Cfg,
    pub roles: IdVec<RuleId, Role>,
    pub origins: IdVec<ProductionId, Origin>,
    /// For each rule that has a part of another rule's derivations, that rule. Precedence and
    /// conditions both make such copies.
    pub copies: BTreeMap<RuleId, RuleId>,
    /// The rules whose productions conditions have replaced, and the repetitions made of those.
    pub(super) reshaped: RuleSet,
    /// The conditions that are still to be worked into the productions.
    pub(super) guards: Guards,
    /// Some production or token has a precedence that yacc would not give it.
    pub extends_precedence: bool,
    /// The notation of the grammar's own file has `%left` and its kin.
    pub can_declare_levels: bool,
    pub spellings: IdVec<TerminalId, Spelling>,
    /// Trees show these as tokens, whose kinds follow the terminals'.
    pub leaves: IdVec<LeafId, (String, Spelling)>,
    /// For each production of a rule that `%leaf` names, its alternative.
    pub leaf_alternatives: BTreeMap<ProductionId, usize>,
    /// What the lexer matches, in order of priority.
    pub definitions: Vec<Definition>,
    /// For each of the definitions, where it is matched and what it does.
    pub contexts: Vec<LexicalContext>,
    /// For the index of each definition that is a named skip, that name.
    pub skip_names: BTreeMap<usize, String>,
    pub modes: IdVec<ModeId, String>,
    /// For each start rule, the mode in which the lexer begins.
    pub start_modes: Vec<ModeUse>,
    /// An entry for each terminal that some `adjacent<x>` can begin with.
    pub adjacent: Vec<Adjacency>,
    pub limit_scale: usize,
    /// The language is the context-free one over characters.
    pub is_exact: bool,
    /// Order settles its precedence, its ambiguities and the ties among its tokens.
    pub is_ordered: bool,
    /// Order settles at least the ties among its tokens.
    pub has_ordered_tokens: bool,
    /// The rules that the notation predefines.
    pub core_rules: RuleSet,
    /// Tokens that rules use but nothing defines.
    pub undefined: Vec<Name>,
    pub warnings: Vec<Diagnostic>,
}

/// The three terminals that stand for one token, if it matters whether text was skipped before it.
/// Trees and actions see `spaced` for all of them.
#[derive(Clone, Copy, Debug)]
pub struct Adjacency {
    /// The token after skipped text. It has the definition, and only a plain use takes it.
    pub spaced: TerminalId,
    /// The token with nothing skipped before it. Every use takes it.
    pub touching: TerminalId,
    /// No lexer gives this, and only an `adjacent` use takes it. So the parser can take it exactly
    /// where such a use can come next.
    pub probe: TerminalId,
}

impl Adjacency {
    pub fn terminals(self) -> [TerminalId; 3] {
        [self.spaced, self.touching, self.probe]
    }
}

/// How the author gave a terminal.
#[derive(Clone, Debug)]
pub struct Spelling {
    /// The name of a `%token`.
    pub token: Option<String>,
    /// A rule has the token's literal in the place of its name.
    pub is_spelled_out: bool,
    pub literal: Option<String>,
    /// The type of the value that it carries from the user's own lexer.
    pub value_type: Option<Code>,
    /// For a literal or a class, the characters that may stand at each place.
    pub places: Vec<CharSet>,
    pub docs: String,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub enum Role {
    /// A rule of the author's, with the name that trees show.
    Written {
        name: String,
        docs: String,
        alternatives: Vec<Alternative>,
    },
    Group(Vec<Alternative>),
    /// One token: one of a choice, or a leaf that is no rule of the author's.
    Token,
    /// A rule of the author's that `%leaf` names.
    Leaf(LeafId),
    Optional(Symbol),
    Repetition(Repetition),
    /// An exact number of items, on the way to a repetition.
    Counted(Symbol),
}

#[derive(Clone, Debug)]
pub struct Repetition {
    pub item: Symbol,
    pub separator: Option<Symbol>,
    pub min: u32,
    pub max: Option<u32>,
    /// A production of each shape over this item, for a parser that counts by itself. With a
    /// `none`, no separator and no `max`, `next` also adds the first item.
    pub none: Option<ProductionId>,
    pub first: Option<ProductionId>,
    pub next: Option<ProductionId>,
    pub trailing: Option<ProductionId>,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    /// One for each symbol of its productions.
    pub items: Vec<Item>,
    pub label: Option<Name>,
    pub action: Option<Action>,
    pub docs: String,
    /// In the native notation.
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub symbol: Symbol,
    pub is_fixed_literal: bool,
    pub field: Option<Name>,
    pub spanned: Spanned,
}

/// The spans that actions get with the value of an item.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
pub struct Spanned {
    /// That of the item, as in `spanned<x*>`.
    pub whole: bool,
    /// That of each operand of its operator, as in `spanned<x>*`.
    pub each: bool,
}

impl Item {
    /// Whether actions get its value.
    pub fn is_argument(&self) -> bool {
        !self.is_fixed_literal || self.spanned.whole
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Origin {
    /// This alternative of a written rule or a group. Several productions may share one.
    Alternative(usize),
    Leaf(LeafId),
    Helper(Shape),
}

impl Role {
    pub fn alternatives(&self) -> &[Alternative] {
        match self {
            Self::Written { alternatives, .. } | Self::Group(alternatives) => alternatives,
            _ => &[],
        }
    }

    pub fn is_written(&self) -> bool {
        matches!(self, Self::Written { .. } | Self::Leaf(_))
    }

    /// Whether it is a repetition, or on the way to one.
    pub(super) fn is_repetition(&self) -> bool {
        matches!(self, Self::Repetition(_) | Self::Counted(_))
    }

    pub(super) fn symbols_mut(&mut self) -> Vec<&mut Symbol> {
        match self {
            Self::Written { alternatives, .. } | Self::Group(alternatives) => {
                let items = alternatives.iter_mut().flat_map(|alternative| &mut alternative.items);
                items.map(|item| &mut item.symbol).collect()
            }
            Self::Token | Self::Leaf(_) => Vec::new(),
            Self::Optional(item) | Self::Counted(item) => vec![item],
            Self::Repetition(Repetition { item, separator, .. }) => {
                [item].into_iter().chain(separator).collect()
            }
        }
    }
}

impl Alternative {
    pub fn arguments(&self) -> impl Iterator<Item = (usize, &Item)> + Clone {
        self.items.iter().enumerate().filter(|(_, item)| item.is_argument())
    }
}

impl Lowered {
    pub fn shape(&self, production: ProductionId) -> Shape {
        match self.origins[production] {
            Origin::Alternative(_) if self.role_of(production).is_written() => Shape::Node,
            Origin::Alternative(_) => Shape::Group,
            Origin::Leaf(_) => Shape::Leaf,
            Origin::Helper(shape) => shape,
        }
    }

    pub fn role_of(&self, production: ProductionId) -> &Role {
        &self.roles[self.cfg.productions[production].rule]
    }

    /// The rule that a rule is a copy of, or else the rule itself.
    pub fn original(&self, rule: RuleId) -> RuleId {
        self.copies.get(&rule).copied().unwrap_or(rule)
    }

    /// The terminal that trees and actions see for a terminal.
    pub fn as_seen(&self, terminal: TerminalId) -> TerminalId {
        self.adjacency(terminal).map_or(terminal, |adjacency| adjacency.spaced)
    }

    /// The three terminals that a terminal is one of, if it is.
    pub fn adjacency(&self, terminal: TerminalId) -> Option<Adjacency> {
        self.adjacent.iter().copied().find(|adjacency| adjacency.terminals().contains(&terminal))
    }

    /// The repetition that a rule is, if the productions which that names are still the rule's.
    pub fn plain_repetition(&self, rule: RuleId) -> Option<&Repetition> {
        match self.roles.get(rule.0 as usize)? {
            Role::Repetition(repetition) if !self.reshaped.contains(rule) => Some(repetition),
            _ => None,
        }
    }

    /// A part of `cfg` as the author sees it: the productions of each copy belong to its original,
    /// and those of each rule are listed in the order of its alternatives.
    pub fn as_written(&self, part: &Cfg) -> Cfg {
        let mut cfg = part.clone();
        for (&copy, &original) in &self.copies {
            let productions = std::mem::take(&mut cfg.rules[copy].productions);
            cfg.rules[original].productions.extend(productions);
        }
        for production in cfg.productions.iter_mut() {
            production.rule = self.original(production.rule);
            for symbol in &mut production.symbols {
                if let Symbol::Rule(rule) = symbol {
                    *rule = self.original(*rule);
                }
            }
        }
        for rule in cfg.rules.iter_mut() {
            sort_by_key(&mut rule.productions, |&id| match self.origins[id] {
                Origin::Alternative(index) => index,
                Origin::Leaf(_) | Origin::Helper(_) => 0,
            });
        }
        cfg
    }

    /// The token kind that trees give a leaf.
    pub fn leaf_kind(&self, leaf: LeafId) -> u32 {
        self.cfg.terminals.len() as u32 + leaf.0
    }

    pub(super) fn add_terminal(&mut self, terminal: Terminal, spelling: Spelling) -> TerminalId {
        self.spellings.push(spelling);
        self.cfg.terminals.push(terminal)
    }

    /// Gives the lexer one more thing to match, with a lower priority than all before it.
    pub(super) fn define(&mut self, definition: Definition, context: LexicalContext) {
        self.definitions.push(definition);
        self.contexts.push(context);
    }

    pub(super) fn add_rule(&mut self, name: String, span: Span, role: Role) -> RuleId {
        self.roles.push(role);
        self.cfg.add_rule(name, span)
    }

    /// Adds a rule that stands for the same as another, and has no productions yet.
    pub(super) fn add_copy(&mut self, original: RuleId) -> RuleId {
        let rule = &self.cfg.rules[original];
        let copy = self.add_rule(rule.name.clone(), rule.span, self.roles[original].clone());
        self.copies.insert(copy, self.original(original));
        copy
    }

    /// Adds a production that stands for the same as another.
    pub(super) fn add_like(
        &mut self,
        original: ProductionId,
        production: Production,
    ) -> ProductionId {
        self.origins.push(self.origins[original]);
        let id = self.cfg.add_production(production);
        for marked in [&mut self.cfg.operator_parts, &mut self.cfg.omissions] {
            if marked.contains(original) {
                marked.insert(id);
            }
        }
        id
    }

    /// Adds a production that has no precedence and no place but its rule's.
    pub(super) fn add_helper(
        &mut self,
        rule: RuleId,
        symbols: Vec<Symbol>,
        origin: Origin,
    ) -> ProductionId {
        self.origins.push(origin);
        let span = self.cfg.rules[rule].span;
        self.cfg.add_production(Production { rule, symbols, precedence: None, span })
    }
}
