//! A lexer for each mode, and what tokens do when they are read.

use super::build::Lexer;
use super::token_set::{Role, TokenSet};
use super::{check, swallowing};
use crate::cfg::{Lowered, TerminalId};
use crate::diagnostic::{Diagnostic, Errors, Severity};
use crate::grammar::{Effect, ModeId, ModeUse, Name};
use crate::regular::Outcome;
use crate::source::Span;
use crate::support::sorted::sort_by_key;
use indexmap::IndexSet;
use naur_runtime::TokenKind;
use naur_runtime::v1::{self, ContextScanner, LexerTables, Lexing, Start};
use std::collections::HashMap;

#[derive(Clone, Debug, Default)]
pub struct Modes {
    /// The lexers of the modes other than `main`.
    pub lexers: Vec<Lexer>,
    /// Sorted by kind. Those of one kind are in their order.
    pub effects: Vec<(TokenKind, Change)>,
    /// A skip that has an effect needs a token kind. Those kinds are numbered from this one.
    pub first_skipped: u32,
    /// For each start rule, the index of the mode in which it begins.
    pub start_modes: Vec<u32>,
}

/// What reading a token does. A mode is given by its index, where `main` is 0.
#[derive(Clone, Debug)]
pub enum Change {
    Push(u32),
    /// Like `Push`, but skipped text may end in that mode.
    Enter(u32),
    Switch(u32),
    Pop,
    Retype(TokenKind),
    More,
    /// It matches the empty text in this mode, where nothing else matches.
    Fallback(u32),
    Finish(Name),
}

/// All that is built from a grammar's tokens before its parser is known.
pub(crate) struct Lexers {
    pub(crate) main: Lexer,
    pub(crate) modes: Modes,
    /// One for each mode.
    pub(crate) token_sets: Vec<TokenSet>,
}

impl Lexers {
    pub(crate) fn new(lowered: &Lowered, warnings: &mut Vec<Diagnostic>) -> Result<Self, Errors> {
        let used = used_modes(lowered)?;
        let start_modes = lowered.start_modes.iter().map(|&start| index(start, &used, lowered));
        let mut modes = Modes {
            first_skipped: lowered.cfg.terminals.len() as u32,
            start_modes: start_modes.collect::<Result<_, _>>()?,
            ..Modes::default()
        };
        let has_several_sources = retyped_kinds(lowered);
        let mut members = vec![Vec::new(); used.len()];
        for (index, definition) in lowered.definitions.iter().enumerate() {
            let context = &lowered.contexts[index];
            let role = role(index, lowered);
            let mut definition = definition.clone();
            let mut changes = changes(&context.effects, &used, lowered)?;
            if !changes.is_empty() {
                let spare = TokenKind(modes.first_skipped + index as u32);
                let kind = match definition.outcome {
                    // The effects are those of this definition, and not of all that give its kind.
                    Outcome::Token(kind) if has_several_sources.contains(&kind) => {
                        changes.insert(0, Change::Retype(kind));
                        spare
                    }
                    Outcome::Token(kind) => kind,
                    _ => {
                        if lowered.is_ordered && definition.pattern.can_be_empty() {
                            let own = (0..).zip(&used).filter(|&(_, &mode)| context.is_in(mode));
                            changes.extend(own.map(|(mode, _)| Change::Fallback(mode)));
                        }
                        spare
                    }
                };
                definition.outcome = Outcome::Token(kind);
                // The branches of one token share its effects.
                if modes.effects.iter().all(|&(listed, _)| listed != kind) {
                    modes.effects.extend(changes.into_iter().map(|change| (kind, change)));
                }
            }
            for (&mode, list) in used.iter().zip(&mut members) {
                if context.is_in(mode) {
                    list.push((definition.clone(), role.clone()));
                }
            }
        }
        sort_by_key(&mut modes.effects, |&(kind, _)| kind);

        let mut token_sets = Vec::new();
        let mut flaws = Errors::new();
        let is_ordered = lowered.has_ordered_tokens;
        for members in members {
            let tokens = TokenSet::new(members, lowered.limit_scale)?;
            let checked = check::check(&tokens.definitions, &tokens.matches, is_ordered, &|id| {
                !tokens.roles[id].is_contextual && tokens.definitions[id].is_just_pattern()
            });
            if is_ordered {
                let is_fallback = |span| {
                    let mut members = tokens.definitions.iter().zip(tokens.roles.iter());
                    members.any(|(it, role)| {
                        it.span == span
                            && role.terminal.is_none()
                            && it.terminal().is_some()
                            && it.pattern.can_be_empty()
                    })
                };
                let found = checked.err().into_iter().flatten();
                flaws.extend(found.filter(|flaw| !is_fallback(flaw.span)));
            } else {
                warnings.extend(swallowing::warnings(&tokens));
                checked?;
            }
            modes.lexers.push(Lexer::of(&tokens)?);
            token_sets.push(tokens);
        }
        warnings.extend(flaws_in_every_mode(flaws, &token_sets));
        Ok(Self { main: modes.lexers.remove(0), modes, token_sets })
    }
}

impl Modes {
    /// The user's functions that the lexer calls.
    pub fn functions(&self) -> impl Iterator<Item = &Name> {
        self.effects.iter().filter_map(|(_, change)| {
            if let Change::Finish(name) = change { Some(name) } else { None }
        })
    }

    /// Whether there is only the mode `main`, and no token has an effect.
    pub fn is_plain(&self) -> bool {
        self.effects.is_empty() && self.lexers.is_empty()
    }

    /// Whether a token can depend on the effects of those before it.
    pub fn is_stateful(&self) -> bool {
        !self.lexers.is_empty() || self.functions().count() < self.effects.len()
    }
}

impl Lexing for Modes {
    fn scanner<'s>(&'s self, first: LexerTables<'s>) -> ContextScanner<'s> {
        let effect = |(kind, change): &(TokenKind, Change)| match change {
            Change::Push(mode) => (kind.0, v1::Effect::Push(*mode)),
            Change::Switch(mode) => (kind.0, v1::Effect::Switch(*mode)),
            Change::Pop => (kind.0, v1::Effect::Pop),
            Change::Enter(mode) => (kind.0, v1::Effect::Enter(*mode)),
            Change::Retype(given) => (kind.0, v1::Effect::Retype(given.0)),
            Change::More => (kind.0, v1::Effect::More),
            Change::Fallback(mode) => (kind.0, v1::Effect::Fallback(*mode)),
            // Only a compiled parser has the function.
            Change::Finish(_) => (kind.0, v1::Effect::Finish(|_, _| None)),
        };
        ContextScanner::new(
            first,
            self.lexers.iter().map(Lexer::tables),
            &self.effects.iter().map(effect).collect::<Vec<_>>(),
            self.first_skipped,
        )
    }

    fn start_mode(&self, start: Start) -> u32 {
        self.start_modes[start.0 as usize]
    }
}

/// One declaration may stand for several definitions, in several modes. It gets a warning only if
/// none of them is of any use.
fn flaws_in_every_mode(flaws: Errors, token_sets: &[TokenSet]) -> Vec<Diagnostic> {
    let mut sound: HashMap<Span, usize> = HashMap::new();
    for definition in token_sets.iter().flat_map(|tokens| tokens.definitions.iter()) {
        *sound.entry(definition.span).or_default() += 1;
    }
    let mut warnings = Vec::new();
    for flaw in flaws {
        let left = sound.entry(flaw.span).or_insert(1);
        *left = left.saturating_sub(1);
        if *left == 0 {
            warnings.push(Diagnostic { severity: Severity::Warning, ..flaw });
        }
    }
    warnings
}

fn role(index: usize, lowered: &Lowered) -> Role {
    let (definition, context) = (&lowered.definitions[index], &lowered.contexts[index]);
    let terminal = definition.terminal().map(TerminalId::of_kind);
    Role {
        definition: index,
        terminal,
        is_literal: terminal.is_some_and(|terminal| lowered.spellings[terminal].literal.is_some()),
        is_contextual: context.is_contextual,
        is_name: context.reserves_keywords,
        is_adjacent: lowered.adjacent.iter().any(|twins| Some(twins.spaced) == terminal),
        is_provisional: !definition.is_just_pattern()
            || context.effects.iter().any(|effect| matches!(effect, Effect::Finish(_))),
    }
}

/// The kinds that some token's `type(…)` names.
fn retyped_kinds(lowered: &Lowered) -> IndexSet<TokenKind> {
    let definitions = lowered.definitions.iter().zip(&lowered.contexts);
    let retyped = definitions.filter(|(_, context)| context.retyped().is_some());
    retyped.filter_map(|(definition, _)| definition.terminal()).collect()
}

/// The modes that have something to match, in the order of their lexers. `main` is always the first.
fn used_modes(lowered: &Lowered) -> Result<IndexSet<ModeId>, Diagnostic> {
    let effects = lowered.contexts.iter().flat_map(|context| &context.effects);
    let entered: Vec<_> = effects
        .filter_map(Effect::entered_mode)
        .chain(lowered.start_modes.iter().copied())
        .collect();
    let mut used = IndexSet::from([ModeId::MAIN]);
    for &ModeUse { mode, span } in lowered.contexts.iter().flat_map(|context| &context.modes) {
        if used.insert(mode)
            && !lowered.has_ordered_tokens
            && entered.iter().all(|entered| entered.mode != mode)
        {
            let name = &lowered.modes[mode];
            return Err(Diagnostic::error(span, format!("nothing enters the mode `{name}`"))
                .help(format!("end a token with `=> push({name})`")));
        }
    }
    Ok(used)
}

/// A `type(…)` is no change, because the definition has that kind already.
fn changes(
    effects: &[Effect],
    used: &IndexSet<ModeId>,
    lowered: &Lowered,
) -> Result<Vec<Change>, Diagnostic> {
    let mut changes = Vec::new();
    for effect in effects {
        changes.push(match effect {
            Effect::Retype(_) => continue,
            Effect::Pop => Change::Pop,
            Effect::More => Change::More,
            Effect::Finish(function) => Change::Finish(function.clone()),
            Effect::Push(entered) if lowered.is_ordered => {
                Change::Enter(index(*entered, used, lowered)?)
            }
            Effect::Push(entered) => Change::Push(index(*entered, used, lowered)?),
            Effect::Switch(entered) => Change::Switch(index(*entered, used, lowered)?),
        });
    }
    Ok(changes)
}

fn index(entered: ModeUse, used: &IndexSet<ModeId>, lowered: &Lowered) -> Result<u32, Diagnostic> {
    let index = used.get_index_of(&entered.mode).ok_or_else(|| {
        let name = &lowered.modes[entered.mode];
        Diagnostic::error(entered.span, format!("the mode `{name}` has no token"))
            .help(format!("declare one: `%token NAME in {name} ::= …;`"))
    })?;
    Ok(index as u32)
}
