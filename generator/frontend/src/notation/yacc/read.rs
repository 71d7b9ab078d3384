//! Reads the declarations and rules of a yacc file.

use super::directives;
use super::file::{File, Production};
use super::tokens::{self, Kind, Token};
use crate::diagnostic::{Diagnostic, Errors};
use crate::expr::Name;
use crate::notation::common::cursor::Read;
use crate::source::{FileId, Span};
use crate::syntax::{
    Associativity, Atom, ConflictKind, Expectation, Grammar, LrType, Operand, PrecedenceLevel,
    Quotes,
};
use std::collections::HashSet;

pub fn read(text: &str, file: FileId, warnings: &mut Vec<Diagnostic>) -> Result<Grammar, Errors> {
    let mut tokens = tokens::tokens(text, file).map_err(|error| *error)?;
    let is_for_grmtools = tokens.iter().any(|token| match token.kind {
        Kind::Directive(name) => ["grmtools", "epp", "actiontype", "avoid_insert"].contains(&name),
        _ => token.kind == Kind::Type,
    });
    let mut follows_name = false;
    tokens.retain(|token| {
        let is_name = matches!(token.kind, Kind::Name(_));
        !std::mem::replace(&mut follows_name, is_name) || token.kind != Kind::Type
    });
    let end = Span::new(file, text.len()..text.len());
    let mut reader =
        Reader { rest: &tokens, end, file: File::default(), is_for_grmtools, warnings };
    reader.sections().map_err(|error| *error)?;
    let mut grammar = reader.file.into_grammar(reader.warnings);
    // Much is passed over, such as `%type` and the alternatives that have `error`.
    let defined: HashSet<_> = grammar.defined_names().map(|name| name.text.clone()).collect();
    let mentions = tokens.iter().filter_map(|token| match token.kind {
        Kind::Name(name) if defined.contains(name) => Some(Name::new(name, token.span)),
        _ => None,
    });
    grammar.further_mentions.extend(mentions);
    Ok(grammar)
}

struct Reader<'a> {
    rest: &'a [Token<'a>],
    end: Span,
    file: File,
    is_for_grmtools: bool,
    warnings: &'a mut Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    fn sections(&mut self) -> Read<()> {
        let mut in_rules = !self.rest.iter().any(|token| token.kind == Kind::Separator);
        while let Some((first, after)) = self.rest.split_first() {
            match first.kind {
                Kind::Name(_) if in_rules && self.sees_rule() => self.rule()?,
                Kind::Separator => {
                    self.rest = after;
                    in_rules = true;
                }
                Kind::Directive(directive) => {
                    self.rest = after;
                    self.declaration(directive, first.span);
                }
                Kind::Punctuation(';') | Kind::Code(_) | Kind::Predicate => self.rest = after,
                _ if in_rules => {
                    let help = "if this is a file for lex, its name must end in `.l`";
                    let may_be_lex = self.file.productions().next().is_none();
                    return self
                        .expected("a rule such as `name : …;`")
                        .map_err(|error| if may_be_lex { error.help(help).into() } else { error });
                }
                _ => return self.expected("a declaration, or `%%` before the rules"),
            }
        }
        Ok(())
    }

    fn expected<T>(&self, wanted: &str) -> Read<T> {
        let here = self.rest.first().map_or(self.end, |token| token.span);
        Err(Diagnostic::error(here, format!("expected {wanted}")).into())
    }

    fn sees_rule(&self) -> bool {
        matches!(
            self.rest,
            [Token { kind: Kind::Name(_), .. }, Token { kind: Kind::Punctuation(':'), .. }, ..]
        )
    }

    /// Passes the next token if it is wanted, and does not begin a rule.
    fn eat(&mut self, is_wanted: impl Fn(&Kind<'_>) -> bool) -> Option<&'a Token<'a>> {
        let (first, after) = self.rest.split_first()?;
        if !is_wanted(&first.kind) || self.sees_rule() {
            return None;
        }
        self.rest = after;
        Some(first)
    }

    fn eat_punctuation(&mut self, character: char) -> Option<Span> {
        self.eat(|kind| *kind == Kind::Punctuation(character)).map(|token| token.span)
    }

    fn number(&mut self) -> Option<u32> {
        match self.eat(|kind| matches!(kind, Kind::Number(_)))?.kind {
            Kind::Number(number) => Some(number),
            _ => None,
        }
    }

    fn symbol(&mut self) -> Option<Operand> {
        let Token { kind, span, .. } =
            self.eat(|kind| matches!(kind, Kind::Name(_) | Kind::Character(_) | Kind::String(_)))?;
        let atom = match kind {
            Kind::Name(name) => Atom::Name((*name).to_owned()),
            Kind::String(text) => Atom::literal(text),
            Kind::Character(text) => {
                self.file.characters.insert(*span);
                Atom::literal(text)
            }
            _ => return None,
        };
        let quotes = match kind {
            Kind::Name(_) => None,
            _ if self.is_for_grmtools => Some(Quotes::TokenName),
            Kind::Character(text) if text.chars().count() == 1 => Some(Quotes::Character),
            _ => Some(Quotes::String),
        };
        self.file.scanning.quotes.extend(quotes.map(|quotes| (*span, quotes)));
        Some(Operand { atom, span: *span })
    }

    fn declaration(&mut self, directive: &str, span: Span) {
        match directive.replace('_', "-").as_str() {
            "token" | "term" => self.tokens(),
            "left" => self.level(Associativity::Left, span),
            "right" => self.level(Associativity::Right, span),
            "nonassoc" | "binary" => self.level(Associativity::None, span),
            "precedence" => self.level(Associativity::Unstated, span),
            "start" => {
                while let Some(start) = self.symbol() {
                    self.file.starts.push(Name::new(start.atom.to_string(), start.span));
                }
            }
            "no-default-prec" => self.file.lacks_default_precedence = true,
            "default-prec" => self.file.lacks_default_precedence = false,
            "expect" => self.expectation(ConflictKind::ShiftReduce, span),
            "expect-rr" => self.expectation(ConflictKind::ReduceReduce, span),
            "define" => self.definition(),
            "epp" => self.display(),
            _ => {
                self.warnings.extend(directives::unread(directive, span));
                self.pass_operands();
            }
        }
    }

    fn warn(&mut self, span: Span, message: impl Into<String>) {
        self.warnings.push(Diagnostic::warning(span, message));
    }

    fn expectation(&mut self, kind: ConflictKind, span: Span) {
        let Some(count) = self.number() else {
            self.warn(span, "passed over this directive, which lacks its number of conflicts");
            return self.pass_operands();
        };
        let expectations = &mut self.file.table.expectations;
        expectations.retain(|earlier| earlier.kind != kind);
        expectations.push(Expectation { kind, count: count as usize, span });
    }

    /// `%epp NAME "what errors call it"`
    fn display(&mut self) {
        let text = |operand: Operand| match operand.atom {
            Atom::Name(text) | Atom::Literal { text, .. } => text,
        };
        if let Some((token, shown)) = self.symbol().map(text).zip(self.symbol().map(text)) {
            self.file.scanning.displays.insert(token, shown);
        }
        self.pass_operands();
    }

    /// `%define variable value`. Only the variables that begin with `lr.` concern the table.
    fn definition(&mut self) {
        if let Some((variable, span)) = self.word() {
            match (variable, self.word()) {
                ("lr.type", Some(("lalr", _))) => self.file.table.lr_type = LrType::Lalr,
                ("lr.type", Some(("ielr" | "canonical-lr", _))) => {
                    self.file.table.lr_type = LrType::Canonical;
                    self.file.may_differ_from_bison = true;
                }
                ("lr.type", value) => self.warn(
                    value.map_or(span, |(_, span)| span),
                    "passed over this `lr.type`, which must be `lalr`, `ielr` or `canonical-lr`",
                ),
                ("api.token.prefix", Some((prefix, _))) => {
                    self.file.scanning.prefix = prefix.into()
                }
                _ if variable.starts_with("lr.keep") => self.file.may_differ_from_bison = true,
                _ if variable.starts_with("lr.default") => {}
                _ if variable.starts_with("lr.") || variable.starts_with("lr-") => {
                    self.warn(span, format!("passed over the unknown variable `{variable}`"));
                }
                _ => {}
            }
        }
        self.pass_operands();
    }

    /// A name, which may stand in quotes or braces.
    fn word(&mut self) -> Option<(&'a str, Span)> {
        let token =
            self.eat(|kind| matches!(kind, Kind::Name(_) | Kind::String(_) | Kind::Code(_)))?;
        match &token.kind {
            Kind::Name(word) | Kind::Code(word) => Some((word, token.span)),
            Kind::String(word) => Some((word, token.span)),
            _ => None,
        }
    }

    fn pass_operands(&mut self) {
        let is_operand = |kind: &Kind<'_>| {
            !matches!(kind, Kind::Directive(_) | Kind::Separator | Kind::Punctuation(';'))
        };
        while self.eat(is_operand).is_some() {}
    }

    fn tokens(&mut self) {
        while let Some(token) = self.symbol() {
            let number = self.number();
            let alias = if self.is_for_grmtools { None } else { self.alias() };
            self.file.declare(&token, number, alias);
            self.eat_punctuation(',');
        }
    }

    fn level(&mut self, associativity: Associativity, span: Span) {
        let mut members = Vec::new();
        while let Some(member) = self.symbol() {
            let number = self.number();
            self.file.declare(&member, number, None);
            members.push(member);
            self.eat_punctuation(',');
        }
        self.file.precedence.push(PrecedenceLevel { associativity, members, span });
    }

    /// `"text"`, or `_("text")` for one to be translated.
    fn alias(&mut self) -> Option<Operand> {
        let (alias, after) = match self.rest {
            [marker, open, alias, _, after @ ..]
                if marker.kind == Kind::Name("_") && open.kind == Kind::Punctuation('(') =>
            {
                (alias, after)
            }
            rest => rest.split_first()?,
        };
        let Kind::String(text) = &alias.kind else { return None };
        self.rest = after;
        Some(Operand { atom: Atom::literal(text), span: alias.span })
    }

    fn rule(&mut self) -> Read<()> {
        let [Token { kind: Kind::Name(name), span, docs }, colon, after @ ..] = self.rest else {
            return Ok(());
        };
        self.rest = after;
        let mut productions = vec![self.production(colon.span)?];
        loop {
            let mut has_ended = self.rest.is_empty() || self.sees_rule();
            while self.eat_punctuation(';').is_some() {
                has_ended = true;
            }
            match self.eat_punctuation('|') {
                Some(bar) => productions.push(self.production(bar)?),
                None if has_ended => break,
                None => return self.expected("a symbol, `|` or `;`"),
            }
        }
        self.file.add_rule(Name::new(*name, *span), docs.clone(), productions);
        Ok(())
    }

    /// `opener` is the `:` or `|` before it, which is the place of an empty production.
    fn production(&mut self, opener: Span) -> Read<Production> {
        let mut production =
            Production { symbols: Vec::new(), precedence: None, weight: None, span: opener };
        let mut empty = None;
        let mut follows_action = false;
        loop {
            let is_action = self.eat(|kind| matches!(kind, Kind::Code(_))).is_some();
            let symbol = if is_action { None } else { self.symbol() };
            if is_action || symbol.is_some() {
                // Bison makes a rule of each action that is not at the end.
                self.file.may_differ_from_bison |= follows_action;
                follows_action = is_action;
                production.symbols.extend(symbol);
            } else if let Some(marker) = self.eat(|kind| *kind == Kind::Directive("empty")) {
                empty = Some(marker.span);
            } else if !self.annotation(&mut production)? {
                break;
            }
        }
        if let (Some(first), Some(last)) = (production.symbols.first(), production.symbols.last()) {
            production.span = first.span.to(last.span);
            if let Some(span) = empty {
                self.warn(span, "passed over `%empty` in an alternative that has symbols");
            }
        }
        Ok(production)
    }

    /// Reads a directive that belongs to a production, and tells whether there was one.
    fn annotation(&mut self, production: &mut Production) -> Read<bool> {
        let is_annotation = |kind: &Kind<'_>| {
            matches!(
                kind,
                Kind::Predicate
                    | Kind::Directive(
                        "prec" | "dprec" | "merge" | "expect" | "expect-rr" | "expect_rr"
                    )
            )
        };
        let Some(&Token { ref kind, span, .. }) = self.eat(is_annotation) else { return Ok(false) };
        match kind {
            Kind::Directive("prec") => {
                let Some(operand) = self.symbol() else {
                    return self.expected("a token after `%prec`");
                };
                if let Some(earlier) = production.precedence.replace(operand) {
                    self.warn(earlier.span, "passed over this `%prec`, because another follows it");
                }
            }
            Kind::Directive("dprec") => {
                production.weight = self.number();
                if production.weight.is_none() {
                    self.warn(span, "passed over this `%dprec`, which lacks its number");
                }
            }
            Kind::Directive("merge") => self.file.merges.push(span),
            Kind::Predicate => {
                self.file.predicates.push(span);
                self.file.may_differ_from_bison = true;
            }
            _ => drop(self.number()),
        }
        Ok(true)
    }
}
