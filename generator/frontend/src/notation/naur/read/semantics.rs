//! The actions of the native notation, and the declarations that hold Rust.

use super::{Parsed, Reader};
use crate::notation::naur::tokens::{Kind, Token};
use crate::semantics::{Action, Code};
use crate::syntax::{self, TokenBody};

impl Reader<'_> {
    /// The block or the path that comes next, if any.
    pub(super) fn action(&mut self) -> Option<Action> {
        let action = match self.next().kind {
            Kind::Block => Action::Block,
            Kind::Path => Action::Path,
            _ => return None,
        };
        Some(action(self.take_code()))
    }

    fn take_code(&mut self) -> Code {
        let Token { span, .. } = *self.next();
        self.at += 1;
        Code { text: self.text[span.range()].to_owned(), span }
    }

    fn rust(&mut self, wanted: &str) -> Parsed<Code> {
        if self.next().kind == Kind::Rust { Ok(self.take_code()) } else { self.expected(wanted) }
    }

    /// `%use a::b;`
    pub(super) fn rust_import(&mut self) -> Parsed<()> {
        let import = self.rust("what to import, as after Rust's `use`")?;
        self.grammar.semantics.imports.push(import);
        Ok(())
    }

    /// `%state T;`
    pub(super) fn state(&mut self) -> Parsed<()> {
        let state = self.rust("a Rust type")?;
        self.grammar.semantics.states.push(state);
        Ok(())
    }

    /// `%type a, b: T;`
    pub(super) fn types(&mut self) -> Parsed<()> {
        let rules = self.separated(",", |reader| reader.name("the name of a rule"))?;
        self.expect(":")?;
        let code = self.rust("a Rust type")?;
        self.grammar.semantics.types.extend(rules.into_iter().map(|rule| (rule, code.clone())));
        Ok(())
    }

    /// `%recover a, b => …;`
    pub(super) fn recoveries(&mut self) -> Parsed<()> {
        let rules = self.separated(",", |reader| reader.name("the name of a rule"))?;
        self.expect("=>")?;
        let action = match (self.action(), &self.next().kind) {
            (Some(action), _) => action,
            (None, Kind::Name(_)) => Action::Path(self.take_code()),
            (None, _) => return self.expected("a block, a path or the name of a function"),
        };
        let recoveries = rules.into_iter().map(|rule| (rule, action.clone()));
        self.grammar.semantics.recoveries.extend(recoveries);
        Ok(())
    }

    /// One operand of `%extern`: `A`, `A "a name"`, and either with `: T` after it.
    pub(super) fn external_token(&mut self) -> Parsed<syntax::Token> {
        let mut token = syntax::Token::new(self.name("the name of a token")?, TokenBody::External);
        token.display = self.display_name();
        if self.eat(":") {
            token.value_type = Some(self.rust("a Rust type")?);
        }
        Ok(token)
    }
}
