//! Finds a few DFAs that serve all contexts.
//!
//! A DFA serves a context if it has all the tokens that are possible there. It may have others,
//! because the scanner takes a second look whenever one of those wins. So contexts share a DFA
//! unless that would make second looks frequent.
//!
//! A keyword where a name is due, or `">>"` where `">"` is, is rare, so all of SQL has one DFA. But
//! a template's `TEXT` would win nearly everywhere, so the contexts that cannot take it get a DFA
//! without it.

use super::bounds::Bounds;

use crate::cfg::{Lowered, TerminalId};
use crate::define_id;
use crate::diagnostic::Diagnostic;
use crate::lexer::Lexer;
use crate::lexer::token_set::TokenSet;
use crate::regular::char_set::CharSet;
use crate::regular::{DefinitionId, Outcome, Pattern};
use crate::support::id_set::IdSet;
use crate::support::index::IdVec;
use crate::support::sorted::distinct;
use naur_runtime::TokenKind;

/// Contexts that would need further DFAs try their tokens one by one.
const MAX_DFAS: usize = 32;

define_id!(DfaId);

type Definitions = IdSet<DefinitionId>;

pub(super) struct SharedDfas<'a> {
    lowered: &'a Lowered,
    tokens: &'a TokenSet,
    keywords: Vec<(DefinitionId, DefinitionId)>,
    /// For each definition, those from which it would often win text.
    often_beaten: IdVec<DefinitionId, Definitions>,
    dfas: IdVec<DfaId, Members>,
}

#[derive(Clone)]
struct Members {
    needed: Definitions,
    unwelcome: Definitions,
}

impl<'a> SharedDfas<'a> {
    pub(super) fn new(lowered: &'a Lowered, tokens: &'a TokenSet) -> Self {
        let is_word = |id: DefinitionId| is_word(&tokens.definitions[id].pattern);
        let is_rare = |winner, loser| {
            let (of_winner, of_loser) = (&tokens.roles[winner], &tokens.roles[loser]);
            match (of_winner.is_literal, of_loser.is_literal) {
                (true, true) => true,
                (true, false) => of_loser.terminal.is_some() && is_word(loser),
                (false, true) => is_word(winner),
                (false, false) => false,
            }
        };
        let often = |(winner, losers): (DefinitionId, &Definitions)| {
            losers.iter().filter(|&loser| !is_rare(winner, loser)).collect()
        };
        let often_beaten = tokens.beaten().entries().map(often).collect();
        Self { lowered, tokens, keywords: tokens.keywords(), often_beaten, dfas: IdVec::default() }
    }

    /// A DFA for a context, which is extended or added if need be.
    pub(super) fn serve(&mut self, bounds: &Bounds) -> Option<DfaId> {
        let wanted = self.members(bounds);
        let fits = |dfa: &Members| {
            dfa.needed.intersection(&wanted.unwelcome).is_empty()
                && dfa.unwelcome.intersection(&wanted.needed).is_empty()
        };
        let Some(id) = self.dfas.ids().find(|&id| fits(&self.dfas[id])) else {
            return (self.dfas.len() < MAX_DFAS).then(|| self.dfas.push(wanted));
        };
        self.dfas[id].needed.add_all(&wanted.needed);
        self.dfas[id].unwelcome.add_all(&wanted.unwelcome);
        Some(id)
    }

    /// A DFA that serves a context as it is.
    pub(super) fn find(&self, bounds: &Bounds) -> Option<DfaId> {
        let needed = self.members(bounds).needed;
        self.dfas.ids().find(|&id| self.dfas[id].needed.intersection(&needed) == needed)
    }

    fn members(&self, bounds: &Bounds) -> Members {
        let is_possible = |terminal: TerminalId| {
            let twins = self.lowered.adjacent.iter().find(|twins| twins.spaced == terminal);
            bounds.possible.contains(twins.map_or(terminal, |twins| twins.touching))
        };
        let roles = &self.tokens.roles;
        let awaited: Definitions =
            roles.ids().filter(|&id| roles[id].terminal.is_none_or(is_possible)).collect();
        let mut needed = awaited.clone();
        needed.extend(roles.ids().filter(|&id| !roles[id].is_contextual));
        // Longest match keeps keywords whole and reserved if they compete with their names.
        while let Some(&(keyword, name)) = self
            .keywords
            .iter()
            .find(|&&(one, other)| needed.contains(one) != needed.contains(other))
        {
            needed.extend([keyword, name]);
        }
        let is_unwelcome = |&id: &DefinitionId| {
            !needed.contains(id) && !self.often_beaten[id].intersection(&awaited).is_empty()
        };
        Members { unwelcome: roles.ids().filter(is_unwelcome).collect(), needed }
    }

    /// A DFA cannot test a lookahead or call a function, so it gives such a token this kind, which no
    /// context trusts.
    fn untrusted(&self) -> TokenKind {
        TokenKind(self.lowered.cfg.terminals.len() as u32)
    }

    /// The kinds that can hide another in a DFA, or be hidden.
    pub(super) fn contested(&self) -> Vec<TokenKind> {
        let roles = &self.tokens.roles;
        let tied = self.tokens.ties().filter(|tie| tie.len() > 1).flatten().copied();
        let provisional = roles.ids().filter(|&id| roles[id].is_provisional);
        let terminals = tied.chain(provisional).filter_map(|id| roles[id].terminal);
        distinct(terminals.map(TerminalId::kind).chain([self.untrusted()]).collect())
    }

    pub(super) fn build(&self) -> Result<IdVec<DfaId, Lexer>, Diagnostic> {
        let member = |id| {
            let mut definition = self.tokens.definitions[id].clone();
            if self.tokens.roles[id].is_provisional {
                definition.outcome = Outcome::Token(self.untrusted());
            }
            if definition.nested.is_some() {
                definition.pattern = definition.pattern.beginning();
            }
            (definition, self.tokens.roles[id].clone())
        };
        let build = |dfa: &Members| {
            let mut tokens =
                TokenSet::new(dfa.needed.iter().map(member), self.lowered.limit_scale)?;
            stop_at_nested(&mut tokens);
            Lexer::of(&tokens)
        };
        self.dfas.iter().map(build).collect()
    }
}

/// A DFA cannot know how long a nested token is. So where one begins, it asks for a second look.
fn stop_at_nested(tokens: &mut TokenSet) {
    for state in tokens.matches.states.iter_mut() {
        let mut matched = state.outcome.iter().flatten().copied();
        if let Some(nested) = matched.find(|&id| tokens.definitions[id].nested.is_some()) {
            state.outcome = Some(vec![nested]);
            state.edges.clear();
        }
    }
}

/// Whether a pattern matches only such things as names and numbers.
fn is_word(pattern: &Pattern) -> bool {
    let Pattern::Set(set) = pattern else { return pattern.parts().iter().all(is_word) };
    !set.intersects(&CharSet::new(" ,;:()[]{}<>=/\"".chars().map(|mark| (mark, mark))))
}
