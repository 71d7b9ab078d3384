//! Terminals for an exact grammar, chosen so that longest match cannot change its language.
//!
//! Characters are divided into *atoms*: the largest sets that no class or literal tells apart. A
//! longer literal stays one token where that is provably safe, and is read atom by atom elsewhere.
//! What the author wrote as one terminal and is not one token becomes a *leaf*: a helper rule that
//! trees show as a single token.
//!
//! For example, `[a-z]` and `"if"` give the atoms `i`, `f` and all other letters. If a rule allows
//! `[a-z]` before an `f`, longest match could wrongly read the two as `"if"`. That literal is then
//! split, and becomes a leaf of the atoms `i` and `f`.

mod atoms;
mod overlap;

use super::origin::{Lowered, Origin, Role, Spelling};
use super::productions::{Cfg, Precedence, Symbol, Terminal, TerminalId};
use super::terminals::{show_set, skip_whitespace, whitespace};
use crate::diagnostic::Diagnostic;
use crate::grammar::LexicalContext;
use crate::regular::char_set::CharSet;
use crate::regular::{Definition, Outcome, Pattern};
use crate::support::id_set::IdSet;
use crate::support::index::IdVec;
use crate::support::sorted::distinct;
use atoms::{AtomId, Atoms};
use std::collections::HashMap;
use std::mem::take;

/// What becomes of literals of several characters.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Literals {
    /// They are split where longest match could misread them: what a parser needs.
    Safe,
    /// They stay terminals: what the author's classes speak of.
    Whole,
    /// They are all split, so that each terminal is one character.
    #[cfg(feature = "tools")]
    Split,
}

pub(super) fn make_exact(lowered: &mut Lowered, ignores_whitespace: bool, literals: Literals) {
    let useful = lowered.cfg.clone().without_useless();
    let used = useful.used_terminals();
    let tested = tested_sets(lowered, &useful);
    let mixed = used.iter().filter(|&id| is_mixed(&lowered.spellings[id], &tested)).collect();
    let split = match literals {
        Literals::Safe => overlap::unsafe_literals(&useful, &lowered.spellings, &used, mixed),
        #[cfg(feature = "tools")]
        Literals::Split => {
            used.iter().filter(|&id| lowered.spellings[id].places.len() > 1).collect()
        }
        Literals::Whole => mixed,
    };
    let (written, spellings) = (take(&mut lowered.cfg.terminals), take(&mut lowered.spellings));
    let is_atomic =
        |id| used.contains(id) && (spellings[id].places.len() == 1 || split.contains(id));
    let places = written.ids().filter(|&id| is_atomic(id)).flat_map(|id| &spellings[id].places);
    let mut atoms = Atoms::new(places.chain(&tested));
    if literals == Literals::Safe {
        atoms.add_blocks();
    }

    // Whitespace that a terminal begins with is that terminal, not something to pass over.
    let beginnings = used.iter().flat_map(|id| {
        &spellings[id].places[..if is_atomic(id) { spellings[id].places.len() } else { 1 }]
    });
    let beginnings = CharSet::new(beginnings.flat_map(CharSet::ranges).copied());
    let skipped =
        if ignores_whitespace { whitespace().difference(&beginnings) } else { CharSet::default() };
    let inner =
        split.iter().flat_map(|id| spellings[id].places.split_last()).flat_map(|(_, inner)| inner);
    let glued = if skipped.is_empty() {
        IdSet::default()
    } else {
        inner.flat_map(|place| atoms.of(place)).copied().collect()
    };

    let (written_rules, written_productions) = (lowered.roles.len(), lowered.cfg.productions.len());
    let mut pieces = Pieces {
        lowered,
        atoms: &atoms,
        whitespace: skipped,
        glued,
        tokens: HashMap::new(),
        places: HashMap::new(),
    };
    let symbols: IdVec<TerminalId, Symbol> = (written.entries())
        .map(|(id, terminal)| match &spellings[id] {
            spelling if is_atomic(id) => pieces.atomic(terminal, spelling),
            spelling => {
                let pattern =
                    Pattern::Sequence(spelling.places.iter().cloned().map(Pattern::Set).collect());
                let definition =
                    used.contains(id).then_some((pattern, Outcome::Token as fn(_) -> _));
                Symbol::Terminal(pieces.add_terminal(
                    terminal.clone(),
                    spelling.clone(),
                    definition,
                ))
            }
        })
        .collect();
    if !pieces.whitespace.is_empty() {
        skip_whitespace(pieces.whitespace, lowered);
    }

    let in_roles = lowered.roles.iter_mut().take(written_rules).flat_map(Role::symbols_mut);
    let in_bodies = lowered
        .cfg
        .productions
        .iter_mut()
        .take(written_productions)
        .flat_map(|production| &mut production.symbols);
    for symbol in in_roles.chain(in_bodies) {
        if let Symbol::Terminal(id) = *symbol {
            *symbol = symbols[id];
        }
    }
}

/// The characters that may stand at each place of each test.
fn tested_sets(lowered: &Lowered, useful: &Cfg) -> Vec<CharSet> {
    let tests = lowered.guards.tests_in(useful.listed().map(|(id, _)| id));
    let texts = tests.flat_map(|(test, _)| &lowered.guards.tests[test].texts);
    distinct(texts.flatten().cloned().collect())
}

/// Whether a test tells apart some texts of a longer literal, as `!"e"` does those of `"else"i`.
fn is_mixed(literal: &Spelling, tested: &[CharSet]) -> bool {
    let is_divided = |place: &CharSet| {
        tested.iter().any(|set| place.intersects(set) && !place.difference(set).is_empty())
    };
    literal.places.len() > 1 && literal.places.iter().any(is_divided)
}

struct Pieces<'a> {
    lowered: &'a mut Lowered,
    atoms: &'a Atoms,
    whitespace: CharSet,
    /// Atoms inside split literals, where no whitespace may follow although it is skipped
    /// elsewhere. Each has a second token for when whitespace does follow.
    glued: IdSet<AtomId>,
    tokens: HashMap<AtomId, Vec<TerminalId>>,
    places: HashMap<(CharSet, bool), Symbol>,
}

impl Pieces<'_> {
    /// The symbol for a terminal that is read atom by atom.
    fn atomic(&mut self, terminal: &Terminal, spelling: &Spelling) -> Symbol {
        let places = &spelling.places;
        if let Some(precedence) = terminal.precedence {
            self.lend_precedence(precedence, terminal, spelling);
        }
        if let [place] = &places[..] {
            let tokens = self.tokens_of(place, true, spelling);
            if let [token] = tokens[..] {
                self.lowered.cfg.terminals[token].name.clone_from(&terminal.name);
                self.lowered.spellings[token] = spelling.clone();
                return Symbol::Terminal(token);
            }
            let bodies = self.choices(place, true, spelling);
            return self.leaf(terminal.name.clone(), spelling, bodies);
        }
        let body: Vec<_> = (1..)
            .zip(places)
            .map(|(count, place)| self.place(place, count == places.len(), spelling))
            .collect();
        self.leaf(terminal.name.clone(), spelling, vec![body])
    }

    /// The parser decides on the first atom, so that is where the precedence must be.
    fn lend_precedence(
        &mut self,
        precedence: Precedence,
        terminal: &Terminal,
        spelling: &Spelling,
    ) {
        for token in self.tokens_of(&spelling.places[0], true, spelling) {
            if *self.lowered.cfg.terminals[token].precedence.get_or_insert(precedence) != precedence
            {
                let message = format!(
                    "{} shares its first character with an operator of another precedence",
                    terminal.name
                );
                let warning = Diagnostic::warning(spelling.span, message)
                    .note("the grammar is exact and that character may stand alone here, so the parser decides on it")
                    .help("declare a `%token` or a `%skip` to read operators by longest match");
                return self.lowered.warnings.push(warning);
            }
        }
    }

    fn place(&mut self, place: &CharSet, whitespace_may_follow: bool, within: &Spelling) -> Symbol {
        let tokens = self.tokens_of(place, whitespace_may_follow, within);
        if let [token] = tokens[..] {
            return Symbol::Terminal(token);
        }
        let key = (place.clone(), whitespace_may_follow);
        if !self.places.contains_key(&key) {
            let bodies = self.choices(place, whitespace_may_follow, within);
            let leaf = self.leaf(show_set(place), &piece(place, within), bodies);
            self.places.insert(key.clone(), leaf);
        }
        self.places[&key]
    }

    /// A body for each block of a set, or else for each of its tokens.
    fn choices(
        &mut self,
        place: &CharSet,
        whitespace_may_follow: bool,
        within: &Spelling,
    ) -> Vec<Vec<Symbol>> {
        if let Some(blocks) = self.atoms.blocks_of(place) {
            return blocks
                .iter()
                .map(|it| vec![self.place(it, whitespace_may_follow, within)])
                .collect();
        }
        let tokens = self.tokens_of(place, whitespace_may_follow, within);
        tokens.into_iter().map(|token| vec![Symbol::Terminal(token)]).collect()
    }

    fn tokens_of(
        &mut self,
        place: &CharSet,
        whitespace_may_follow: bool,
        within: &Spelling,
    ) -> Vec<TerminalId> {
        let mut all = Vec::new();
        for &atom in self.atoms.of(place) {
            if !self.tokens.contains_key(&atom) {
                let set = &self.atoms.sets[atom];
                let terminal = Terminal { name: show_set(set), precedence: None };
                let alone = Pattern::Set(set.clone());
                let before_whitespace =
                    Pattern::Sequence(vec![alone.clone(), Pattern::Set(self.whitespace.clone())]);
                let mut tokens = vec![self.add_terminal(
                    terminal.clone(),
                    piece(set, within),
                    Some((alone, Outcome::Token)),
                )];
                if self.glued.contains(atom) {
                    tokens.push(self.add_terminal(
                        terminal,
                        piece(set, within),
                        Some((before_whitespace, Outcome::TokenBeforeLastByte)),
                    ));
                }
                self.tokens.insert(atom, tokens);
            }
            let tokens = &self.tokens[&atom];
            all.extend_from_slice(if whitespace_may_follow { tokens } else { &tokens[..1] });
        }
        all
    }

    fn leaf(&mut self, name: String, spelling: &Spelling, bodies: Vec<Vec<Symbol>>) -> Symbol {
        let leaf = self.lowered.leaves.push((name.clone(), spelling.clone()));
        let rule = self.lowered.add_rule(name, spelling.span, Role::Token);
        for body in bodies {
            self.lowered.add_helper(rule, body, Origin::Leaf(leaf));
        }
        Symbol::Rule(rule)
    }

    fn add_terminal(
        &mut self,
        terminal: Terminal,
        spelling: Spelling,
        matched: Option<(Pattern, MakeOutcome)>,
    ) -> TerminalId {
        let name = terminal.name.clone();
        let span = spelling.span;
        let id = self.lowered.add_terminal(terminal, spelling);
        if let Some((pattern, outcome)) = matched {
            let definition = Definition::new(name, pattern, outcome(id.kind()), span);
            self.lowered.define(definition, LexicalContext::default());
        }
        id
    }
}

type MakeOutcome = fn(naur_runtime::TokenKind) -> Outcome;

fn piece(set: &CharSet, within: &Spelling) -> Spelling {
    Spelling {
        literal: set.as_single().map(String::from),
        places: vec![set.clone()],
        ..Spelling::at(within.span)
    }
}
