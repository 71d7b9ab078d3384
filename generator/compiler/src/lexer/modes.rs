//! A lexer for each mode, and what tokens do when they are read.

use super::build::Lexer;
use super::swallowing;
use crate::cfg::Lowered;
use crate::diagnostic::{Diagnostic, Errors};
use crate::grammar::{Effect, ModeId, ModeUse, Name};
use crate::regular::{Definition, Outcome, match_all};
use indexmap::IndexSet;
use naur_runtime::TokenKind;
use naur_runtime::v1::{self, ContextScanner, LexerTables, Lexing};

#[derive(Clone, Debug, Default)]
pub struct Modes {
    /// The lexers of the modes other than `main`.
    pub lexers: Vec<Lexer>,
    /// Sorted by kind.
    pub effects: Vec<(TokenKind, Change)>,
    /// A skip that has an effect needs a token kind. Those kinds are numbered from this one.
    pub first_skipped: u32,
}

#[derive(Clone, Debug)]
pub enum Change {
    /// Enters the mode with this index, where `main` is 0.
    Push(u32),
    Pop,
    Finish(Name),
}

impl Modes {
    /// Returns the lexer of `main`, and the other modes.
    pub(crate) fn new(
        lowered: &Lowered,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(Lexer, Self), Errors> {
        let used = used_modes(lowered)?;
        let mut modes =
            Self { first_skipped: lowered.cfg.terminals.len() as u32, ..Self::default() };
        let mut definitions: Vec<Vec<Definition>> = vec![Vec::new(); used.len()];
        for (index, definition) in lowered.definitions.iter().enumerate() {
            let context = &lowered.contexts[index];
            let mut definition = definition.clone();
            if let Some(effect) = &context.effect {
                let kind = match definition.outcome {
                    Outcome::Token(kind) => kind,
                    _ => TokenKind(modes.first_skipped + index as u32),
                };
                definition.outcome = Outcome::Token(kind);
                modes.effects.push((kind, change(effect, &used, lowered)?));
            }
            for (&mode, list) in used.iter().zip(&mut definitions) {
                if context.is_in(mode) {
                    list.push(definition.clone());
                }
            }
        }
        modes.effects.sort_by_key(|&(kind, _)| kind);
        let is_skip = |outcome| match outcome {
            Outcome::Token(kind) => kind.0 >= modes.first_skipped,
            _ => outcome == Outcome::Skip,
        };
        for definitions in &definitions {
            let (alphabet, matches) = match_all(definitions, lowered.limit_scale)?;
            warnings.extend(swallowing::warnings(definitions, &is_skip, &alphabet, &matches));
            modes.lexers.push(Lexer::from_matches(definitions, alphabet, matches)?);
        }
        Ok((modes.lexers.remove(0), modes))
    }

    /// The user's functions that the lexer calls.
    pub fn functions(&self) -> impl Iterator<Item = &Name> {
        self.effects.iter().filter_map(|(_, change)| {
            if let Change::Finish(name) = change { Some(name) } else { None }
        })
    }
}

impl Lexing for Modes {
    fn scanner<'s>(&'s self, first: LexerTables<'s>) -> ContextScanner<'s> {
        let effect = |(kind, change): &(TokenKind, Change)| match change {
            Change::Push(mode) => (kind.0, v1::Effect::Push(*mode)),
            Change::Pop => (kind.0, v1::Effect::Pop),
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
}

/// The modes that have something to match, in the order of their lexers.
fn used_modes(lowered: &Lowered) -> Result<IndexSet<ModeId>, Diagnostic> {
    let is_entered = |mode: ModeId| {
        let mut effects = lowered.contexts.iter().filter_map(|context| context.effect.as_ref());
        effects.any(|effect| matches!(effect, Effect::Push(entered) if entered.mode == mode))
    };
    let mut used = IndexSet::from([ModeId::MAIN]);
    for &ModeUse { mode, span } in lowered.contexts.iter().flat_map(|context| &context.modes) {
        if used.insert(mode) && !is_entered(mode) {
            let name = &lowered.modes[mode];
            return Err(Diagnostic::error(span, format!("nothing enters the mode `{name}`"))
                .help(format!("end a token with `=> push({name})`")));
        }
    }
    Ok(used)
}

fn change(
    effect: &Effect,
    used: &IndexSet<ModeId>,
    lowered: &Lowered,
) -> Result<Change, Diagnostic> {
    match effect {
        Effect::Pop => Ok(Change::Pop),
        Effect::Finish(function) => Ok(Change::Finish(function.clone())),
        &Effect::Push(ModeUse { mode, span }) | &Effect::Switch(ModeUse { mode, span }) => {
            match used.get_index_of(&mode) {
                Some(lexer) => Ok(Change::Push(lexer as u32)),
                None => {
                    let name = &lowered.modes[mode];
                    Err(Diagnostic::error(span, format!("the mode `{name}` has no token"))
                        .help(format!("declare one: `%token NAME in {name} ::= …;`")))
                }
            }
        }
    }
}
