//! Start conditions, which become the modes of the lexer.

use crate::define_id;
use crate::diagnostic::Diagnostic;
use crate::expr::Name;
use crate::grammar::ModeId;
use crate::notation::common::cursor::{Cursor, Read};
use crate::source::Span;
use crate::support::index::IdVec;
use crate::support::sorted::distinct;
use crate::syntax::{Effect, LexicalContext};

define_id!(ConditionId);

pub(super) const INITIAL: ConditionId = ConditionId(0);

pub(super) struct Conditions(IdVec<ConditionId, Condition>);

struct Condition {
    name: String,
    /// Only the rules that name it are active in it.
    is_exclusive: bool,
}

/// What an action does to the scanner.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(super) enum Change {
    Begin(ConditionId),
    Push(ConditionId),
    Pop,
    More,
}

impl Conditions {
    pub(super) fn new() -> Self {
        Self(IdVec::from(vec![Condition { name: "INITIAL".to_owned(), is_exclusive: false }]))
    }

    /// Reads the names after `%s` or `%x`, if the directive is one of those. As POSIX says, any word
    /// that begins with the letter will do.
    pub(super) fn declare(&mut self, directive: &str, cursor: &mut Cursor<'_>) -> Read<bool> {
        if !directive.starts_with(['s', 'S', 'x', 'X']) {
            return Ok(false);
        }
        loop {
            cursor.eat_while(|next| matches!(next, ' ' | '\t' | ','));
            if cursor.peek().is_none_or(|next| next == '\n' || next == '/') {
                return Ok(true);
            }
            let Some(name) = cursor.eat_word(&['-', '.']) else {
                return cursor.expected("the name of a start condition");
            };
            if self.0.iter().all(|known| known.name != name) {
                let is_exclusive = directive.starts_with(['x', 'X']);
                self.0.push(Condition { name: name.to_owned(), is_exclusive });
            }
        }
    }

    /// A further condition for the middle of a line, where the original stands for its start.
    pub(super) fn add_twin(&mut self, original: ConditionId) -> ConditionId {
        let mut name = format!("{}_within_line", self.0[original].name);
        while self.0.iter().any(|known| known.name == name) {
            name.push('_');
        }
        self.0.push(Condition { name, is_exclusive: true })
    }

    pub(super) fn all(&self) -> Vec<ConditionId> {
        self.0.ids().collect()
    }

    /// Those in which a rule that names none is active.
    pub(super) fn inclusive(&self) -> Vec<ConditionId> {
        self.0.ids().filter(|&id| !self.0[id].is_exclusive).collect()
    }

    pub(super) fn named(&self, name: &str, span: Span) -> Read<ConditionId> {
        let found = self.0.ids().find(|&id| self.0[id].name == name);
        found.or((name == "0").then_some(INITIAL)).ok_or_else(|| {
            Diagnostic::error(span, format!("`{name}` is no start condition"))
                .help(format!("declare it with `%x {name}`"))
                .did_you_mean(name, self.0.iter().map(|known| known.name.as_str()))
                .into()
        })
    }

    /// Reads the `<A,B>` or `<*>` before a pattern, if there is one.
    pub(super) fn list(&self, cursor: &mut Cursor<'_>) -> Read<Vec<ConditionId>> {
        if cursor.sees("<<") || !cursor.eat("<") {
            return Ok(Vec::new());
        }
        if cursor.eat("*>") {
            return Ok(self.all());
        }
        let mut listed = Vec::new();
        loop {
            cursor.eat_while(|next| next == ' ');
            let start = cursor.at;
            let Some(name) = cursor.eat_word(&['-', '.']) else {
                let help = r"a pattern that begins with the character has it as `\<`";
                return cursor.expected("a start condition").map_err(|it| it.help(help).into());
            };
            listed.push(self.named(name, cursor.since(start))?);
            cursor.eat_while(|next| next == ' ');
            if cursor.eat(">") {
                return Ok(distinct(listed));
            }
            if !cursor.eat(",") {
                return cursor.expected("`,` or `>`");
            }
        }
    }

    pub(super) fn context(
        &self,
        active: &[ConditionId],
        changes: &[Change],
        span: Span,
    ) -> LexicalContext {
        let mode = |id: ConditionId| match self.0[id].name.as_str() {
            _ if id == INITIAL => Name::new(ModeId::MAIN_NAME, span),
            ModeId::MAIN_NAME => Name::new("main_condition", span),
            name => Name::new(name, span),
        };
        let effect = |change: &Change| match *change {
            Change::Begin(id) => Effect::Switch(mode(id)),
            Change::Push(id) => Effect::Push(mode(id)),
            Change::Pop => Effect::Pop,
            Change::More => Effect::More,
        };
        let listed = if active == [INITIAL] { &[] } else { active };
        LexicalContext {
            modes: listed.iter().map(|&id| mode(id)).collect(),
            effects: changes.iter().map(effect).collect(),
        }
    }
}
