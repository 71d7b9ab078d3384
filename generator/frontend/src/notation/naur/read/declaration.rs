//! The declarations of the native notation, which begin with `%`.

use super::{DECLARATIONS, Parsed, Reader};
use crate::diagnostic::Diagnostic;
use crate::docs::Docs;
use crate::expr::Name;
use crate::notation::naur::tokens::{Kind, Token};
use crate::source::Span;
use crate::syntax::{
    self, Associativity, Atom, Effect, Expr, LexicalContext, Operand, PrecedenceLevel, Skip,
    SoftKeywords, StartMode, TokenBody,
};

impl Reader<'_> {
    /// One or more operands of a declaration, with or without commas.
    fn operands<T>(&mut self, read: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut all = vec![read(self)?];
        while self.eat(",") || !(self.sees(";") || self.sees_new_statement()) {
            all.push(read(self)?);
        }
        Ok(all)
    }

    pub(super) fn declaration(&mut self) -> Parsed<()> {
        let Token { docs, span, .. } = self.next();
        self.at += 1;
        let keyword = self.name("a declaration such as `%token`")?;
        let span = span.to(keyword.span);
        match keyword.text.as_str() {
            "token" => self.token(docs)?,
            "import" => {
                let Token { kind: Kind::Literal { text, .. }, span, .. } = self.next() else {
                    return self.expected("a path in quotes");
                };
                self.at += 1;
                self.grammar.imports.push(Name::new(text, *span));
            }
            "ordered" => self.ordered()?,
            "skip" => self.skip()?,
            "type" => self.types()?,
            "state" => self.state()?,
            "recover" => self.recoveries()?,
            "use" => self.rust_import()?,
            "start" => {
                let names = self.operands(Self::start)?;
                self.grammar.starts.extend(names);
            }
            "contextual" if self.sees(";") || self.sees_new_statement() => {
                self.grammar.all_contextual = Some(span);
            }
            "contextual" => {
                let operands = self.operands(Self::operand)?;
                self.grammar.contextual.extend(operands);
            }
            "keywords" => {
                let operands = self.operands(Self::operand)?;
                self.grammar.keyword_tokens.extend(operands);
            }
            "leaf" => {
                let rules = self.operands(|reader| reader.name("the name of a rule"))?;
                self.grammar.leaves.extend(rules);
            }
            "extern" => {
                let tokens = self.operands(Self::external_token)?;
                self.grammar.tokens.extend(tokens);
            }
            "split" => {
                let operators = self.operands(Self::operand)?;
                self.grammar.splits.extend(operators);
            }
            "soft" => {
                let token = self.operand()?;
                let keywords = self.operands(Self::operand)?;
                self.grammar.soft_keywords.push(SoftKeywords { token, keywords });
            }
            "left" => self.level(Associativity::Left, span)?,
            "right" => self.level(Associativity::Right, span)?,
            "precedence" => self.level(Associativity::Unstated, span)?,
            "nonassoc" => self.level(Associativity::None, span)?,
            other => {
                let error = Diagnostic::error(span, format!("unknown declaration `%{other}`"))
                    .help(format!("there are `%{}`", DECLARATIONS.join("`, `%")));
                return self.fail(error.did_you_mean(other, DECLARATIONS));
            }
        }
        Ok(())
    }

    /// A start rule, with or without `in mode`.
    /// `%ordered;`, or the parts of it that are listed.
    fn ordered(&mut self) -> Parsed<()> {
        if self.sees(";") || self.sees_new_statement() {
            self.grammar.is_ordered = true;
            return Ok(());
        }
        for part in self.operands(|this| this.name("`tokens`, `choices` or `;`"))? {
            match part.text.as_str() {
                "tokens" => self.grammar.has_ordered_tokens = true,
                "choices" => self.grammar.has_ordered_choices = true,
                other => {
                    let message = format!("`%ordered` takes `tokens` or `choices`, not `{other}`");
                    return self.fail(Diagnostic::error(part.span, message));
                }
            }
        }
        Ok(())
    }

    fn start(&mut self) -> Parsed<Name> {
        let rule = self.name("the name of a rule")?;
        if self.sees_in() && matches!(self.ahead(1).kind, Kind::Name(_)) && !self.defines_in() {
            self.at += 1;
            let mode = self.name("the name of a mode")?;
            self.grammar.start_modes.push(StartMode { rule: rule.clone(), mode });
        }
        Ok(rule)
    }

    fn level(&mut self, associativity: Associativity, span: Span) -> Parsed<()> {
        let members = self.operands(Self::operand)?;
        self.grammar.precedence.push(PrecedenceLevel { associativity, members, span });
        Ok(())
    }

    fn token(&mut self, docs: &str) -> Parsed<()> {
        let mut token = syntax::Token::new(self.name("the name of a token")?, TokenBody::Declared);
        token.docs = Docs::markdown(docs);
        token.display = self.display_name();
        if !self.sees(";") {
            let modes = self.modes()?;
            self.expect("::=")?;
            let (body, context) = self.lexed(modes)?;
            token.body = TokenBody::Defined(body);
            token.context = context;
        }
        if token.context.effects.iter().any(|effect| matches!(effect, Effect::More)) {
            let error = Diagnostic::error(token.name.span, "only a skip can have `more()`");
            return self.fail(error.help("write `%skip` for the first pieces of a token"));
        }
        self.grammar.tokens.push(token);
        Ok(())
    }

    /// The literal that says what errors call a token or a rule, if one comes next.
    pub(super) fn display_name(&mut self) -> Option<String> {
        let Kind::Literal { text, .. } = &self.next().kind else { return None };
        self.at += 1;
        Some(text.clone())
    }

    fn skip(&mut self) -> Parsed<()> {
        let name = if self.sees_name_of_skip() { Some(self.name("a name")?) } else { None };
        let modes = self.modes()?;
        if name.is_some() || !modes.is_empty() {
            self.expect("::=")?;
        }
        let (body, context) = self.lexed(modes)?;
        if let Some(Effect::Retype(name)) =
            context.effects.iter().find(|it| matches!(it, Effect::Retype(_)))
        {
            return self.fail(Diagnostic::error(name.span, "only a token can have `type(…)`"));
        }
        self.grammar.skips.push(Skip { name, body, context });
        Ok(())
    }

    /// Whether `NAME ::=` or `NAME in mode` comes next. Any other name begins the body.
    fn sees_name_of_skip(&self) -> bool {
        match [0, 1, 2, 3].map(|distance| &self.ahead(distance).kind) {
            [Kind::Name(_), Kind::Punctuation("::="), ..] => !self.sees_in(),
            [Kind::Name(_), Kind::Name(word), Kind::Name(_), Kind::Punctuation("::=" | ",")] => {
                word == "in"
            }
            _ => false,
        }
    }

    /// The modes after `in`, if that comes next.
    fn modes(&mut self) -> Parsed<Vec<Name>> {
        if !self.sees_in() {
            return Ok(Vec::new());
        }
        self.at += 1;
        self.separated(",", |reader| reader.name("the name of a mode"))
    }

    /// The body of a token or a skip, and the effect after it.
    fn lexed(&mut self, modes: Vec<Name>) -> Parsed<(Expr, LexicalContext)> {
        let body = self.choice()?;
        let effects = if self.eat("=>") { self.separated(",", Self::effect)? } else { Vec::new() };
        Ok((body, LexicalContext { modes, effects }))
    }

    fn effect(&mut self) -> Parsed<Effect> {
        let name = self.name("`push(mode)`, `switch(mode)`, `pop` or the name of a function")?;
        Ok(match name.text.as_str() {
            "pop" => Effect::Pop,
            "push" => Effect::Push(self.argument("the name of a mode")?),
            // A function may be called `switch` or `more`.
            "switch" if self.sees("(") => Effect::Switch(self.argument("the name of a mode")?),
            "type" if self.sees("(") => Effect::Retype(self.argument("the name of a token")?),
            "more" if self.eat("(") => {
                self.expect(")")?;
                Effect::More
            }
            _ => Effect::Finish(name),
        })
    }

    fn argument(&mut self, wanted: &str) -> Parsed<Name> {
        self.expect("(")?;
        let name = self.name(wanted)?;
        self.expect(")")?;
        Ok(name)
    }

    pub(super) fn operand(&mut self) -> Parsed<Operand> {
        let atom = match self.next().kind.clone() {
            Kind::Name(name) => Atom::Name(name),
            Kind::Literal { text, any_case } => Atom::Literal { text, any_case },
            _ => return self.expected("a literal or a name"),
        };
        self.at += 1;
        Ok(Operand { atom, span: self.last_span() })
    }
}
