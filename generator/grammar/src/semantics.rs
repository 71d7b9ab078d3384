//! The Rust in a grammar: actions, and the declarations that give their types.
//!
//! The compiler never looks into it. It keeps each piece as text, for the emitter.

use crate::expr::Name;
use crate::source::Span;

/// A piece of Rust, and where the author wrote it.
#[derive(Clone, Debug)]
pub struct Code {
    pub text: String,
    pub span: Span,
}

/// What follows a `=>` and is more than a label.
#[derive(Clone, Debug)]
pub enum Action {
    /// It includes its braces.
    Block(Code),
    /// The path of a constructor, a function or a constant.
    Path(Code),
}

impl Action {
    pub fn code(&self) -> &Code {
        let (Self::Block(code) | Self::Path(code)) = self;
        code
    }
}

/// The declarations that concern only actions.
#[derive(Clone, Debug, Default)]
pub struct Semantics {
    /// The operands of `%use`.
    pub imports: Vec<Code>,
    /// The operands of `%state`. Of those in different files, the last one counts.
    pub states: Vec<Code>,
    /// Each rule that `%type` names, with its type.
    pub types: Vec<(Name, Code)>,
    /// Each rule that `%recover` names, with the action that gives its value.
    pub recoveries: Vec<(Name, Action)>,
}

impl Semantics {
    /// Adds the declarations of a file that overrides the earlier ones.
    pub fn append(&mut self, mut later: Self) {
        // A file may be imported on two paths.
        later.imports.retain(|new| self.imports.iter().all(|old| old.text != new.text));
        self.imports.append(&mut later.imports);
        if !later.states.is_empty() {
            self.states = later.states;
        }
        override_by_name(&mut self.types, later.types);
        override_by_name(&mut self.recoveries, later.recoveries);
    }

    /// Drops what is declared of a rule that has become a token.
    pub fn forget(&mut self, rule: &str) {
        self.types.retain(|(name, _)| name.text != rule);
        self.recoveries.retain(|(name, _)| name.text != rule);
    }

    pub fn type_of(&self, rule: &str) -> Option<&Code> {
        find(&self.types, rule)
    }

    pub fn recovery_of(&self, rule: &str) -> Option<&Action> {
        find(&self.recoveries, rule)
    }

    pub fn code(&self) -> impl Iterator<Item = &Code> {
        let types = self.types.iter().map(|(_, code)| code);
        let recoveries = self.recoveries.iter().map(|(_, action)| action.code());
        self.imports.iter().chain(&self.states).chain(types).chain(recoveries)
    }

    pub fn rule_names_mut(&mut self) -> impl Iterator<Item = &mut Name> {
        let typed = self.types.iter_mut().map(|(name, _)| name);
        typed.chain(self.recoveries.iter_mut().map(|(name, _)| name))
    }
}

fn find<'a, T>(declared: &'a [(Name, T)], rule: &str) -> Option<&'a T> {
    declared.iter().find(|(name, _)| name.text == rule).map(|(_, value)| value)
}

fn override_by_name<T>(earlier: &mut Vec<(Name, T)>, mut later: Vec<(Name, T)>) {
    earlier.retain(|(name, _)| find(&later, &name.text).is_none());
    earlier.append(&mut later);
}
