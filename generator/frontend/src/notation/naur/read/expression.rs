//! The expressions of the native notation, from a choice down to an atom.

use super::{Parsed, Reader};
use crate::diagnostic::Diagnostic;
use crate::expr::{MAX_NESTING, Name, too_deep};
use crate::notation::common::build::{exception_rule, repeated};
use crate::notation::naur::tokens::{Kind, Token};
use crate::regular::char_set::CharSet;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Reference, Rule};

impl Reader<'_> {
    pub(super) fn choice(&mut self) -> Parsed<Expr> {
        let start = self.next().span;
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return self.fail(too_deep(start));
        }
        let branches = self.separated("|", |reader| {
            let start = reader.next().span;
            Ok(Expr::sequence(reader.items()?, start.to(reader.last_span())))
        })?;
        self.depth -= 1;
        if self.sees("=>") && self.depth > 0 || self.sees_prec() {
            let message =
                "only a whole alternative of a rule can have a label, an action or `%prec`";
            return self.fail(Diagnostic::error(self.next().span, message));
        }
        Ok(Expr::choice(branches, start.to(self.last_span())))
    }

    fn sees_item(&self) -> bool {
        match self.next().kind {
            Kind::Name(_) => !self.sees_new_statement(),
            Kind::Literal { .. } | Kind::Pattern(_) | Kind::Number(_) | Kind::Stray(_) => true,
            _ => self.sees("("),
        }
    }

    pub(super) fn items(&mut self) -> Parsed<Vec<Expr>> {
        let mut items = vec![self.item()?];
        while self.sees_item() {
            items.push(self.item()?);
        }
        items.retain(|item| item.field.is_some() || !item.is_empty_sequence());
        Ok(items)
    }

    fn item(&mut self) -> Parsed<Expr> {
        let mut field = None;
        if self.ahead(1).kind == Kind::Punctuation(":") {
            field = Some(self.name("the name of a field")?);
            self.at += 1;
        }
        let start = self.next().span;
        let atom = self.atom()?;
        self.finish_item(atom, start, field)
    }

    /// What follows an item's atom. It is apart from `item` to keep the frames of the recursion small.
    fn finish_item(&mut self, atom: Expr, start: Span, field: Option<Name>) -> Parsed<Expr> {
        let mut expr = self.repetition(atom, start)?;
        while self.eat_stray('-') {
            let start = self.next().span;
            let atom = self.atom()?;
            let excepted = self.repetition(atom, start)?;
            expr = self.exception(expr, excepted)?;
        }
        if field.is_some() {
            if expr.field.is_some() {
                expr = Expr::new(ExprKind::Sequence(vec![expr]), start.to(self.last_span()));
            }
            expr.field = field;
        }
        Ok(expr)
    }

    fn repetition(&mut self, item: Expr, start: Span) -> Parsed<Expr> {
        let Some((min, max)) = self.bounds()? else { return Ok(item) };
        let is_operator = matches!(self.tokens[self.at - 1].kind, Kind::Punctuation(_));
        let is_lazy = is_operator && self.eat("?");
        let mut repetition = repeated(item, min, max, start.to(self.last_span()));
        repetition.is_lazy |= is_lazy;
        let second = self.next().span;
        if self.bounds()?.is_some() {
            let error = Diagnostic::error(second, "two repetition operators in a row");
            return self.fail(error.help("put the first one in parentheses"));
        }
        Ok(repetition)
    }

    /// The fewest and the most items, if a repetition operator comes next.
    fn bounds(&mut self) -> Parsed<Option<(u32, Option<u32>)>> {
        let bounds = match self.next().kind {
            Kind::Punctuation("?") => (0, Some(1)),
            Kind::Punctuation("*") => (0, None),
            Kind::Punctuation("+") => (1, None),
            Kind::Stray('{')
                if matches!(self.ahead(1).kind, Kind::Number(_) | Kind::Punctuation(",")) =>
            {
                return self.counts().map(Some);
            }
            _ => return Ok(None),
        };
        self.at += 1;
        Ok(Some(bounds))
    }

    /// `{3}`, `{2,4}` or `{2,}`.
    fn counts(&mut self) -> Parsed<(u32, Option<u32>)> {
        let start = self.next().span;
        self.at += 1;
        let min = self.count()?;
        let max = match self.eat(",") {
            false => Some(min),
            true if self.next().kind == Kind::Stray('}') => None,
            true => Some(self.count()?),
        };
        if !self.eat_stray('}') {
            return self.expected("`}`");
        }
        if max.is_some_and(|max| max < min) {
            return self.fail(Diagnostic::error(
                start.to(self.last_span()),
                "the smaller count must come first",
            ));
        }
        Ok((min, max))
    }

    fn count(&mut self) -> Parsed<u32> {
        let Token { kind: Kind::Number(digits), span, .. } = self.next() else {
            return self.expected("a count");
        };
        self.at += 1;
        digits.parse().or_else(|_| {
            self.fail(Diagnostic::error(*span, format!("a count is at most {}", u32::MAX)))
        })
    }

    /// A use of `item - excepted`, which stands as a rule until names are resolved.
    fn exception(&mut self, item: Expr, excepted: Expr) -> Parsed<Expr> {
        let find = |is_wanted: &dyn Fn(&Expr) -> bool| {
            item.find(is_wanted).or_else(|| excepted.find(is_wanted))
        };
        if let Some(Expr { field: Some(field), .. }) = find(&|part| part.field.is_some()) {
            let error = Diagnostic::error(
                field.span,
                "an exception is one token, so it cannot hold a field",
            );
            return self.fail(error.help("put the field before the whole exception"));
        }
        let is_used =
            |parameter: &&Name| find(&|part| part.used_name() == Some(&parameter.text)).is_some();
        let parameters: Vec<_> = self.parameters.iter().filter(is_used).cloned().collect();
        let arguments = parameters
            .iter()
            .map(|parameter| Expr::name(&parameter.text, parameter.span))
            .collect();
        let mut rule = Rule { parameters, ..exception_rule(item, excepted) };
        if !rule.parameters.is_empty() {
            // In another rule, the same names may be no parameters.
            let names: Vec<_> =
                rule.parameters.iter().map(|parameter| parameter.text.as_str()).collect();
            rule.name.text += &format!(" for {}", names.join(", "));
        }
        let Name { text: name, span } = rule.name.clone();
        self.exceptions.entry(name.clone()).or_insert(rule);
        Ok(Expr::reference(Reference::Name { name, arguments }, span))
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let Token { kind, span, .. } = self.next();
        self.at += 1;
        let kind = match kind.clone() {
            Kind::Literal { text, any_case: false } if self.eat("..=") => {
                self.range(&text, *span)?
            }
            Kind::Literal { text, any_case } => ExprKind::Literal { text, any_case },
            Kind::Pattern(pattern) => ExprKind::Pattern(pattern),
            Kind::Name(name) if name == "ε" => ExprKind::Sequence(Vec::new()),
            Kind::Name(name) => {
                let mut arguments = Vec::new();
                if self.eat("<") {
                    arguments = self.separated(",", Self::choice)?;
                    self.expect(">")?;
                }
                ExprKind::Ref(Reference::Name { name, arguments })
            }
            Kind::Stray('$') => ExprKind::End,
            Kind::Stray(sign @ ('!' | '&')) => self.lookahead(sign == '!')?,
            Kind::Punctuation("(") if self.eat(")") => ExprKind::Sequence(Vec::new()),
            Kind::Punctuation("(") => {
                let inside = self.choice()?;
                if self.sees(";") || self.sees_new_statement() {
                    return self.fail(Diagnostic::error(*span, "this `(` is never closed"));
                }
                self.expect(")")?;
                return Ok(inside);
            }
            _ => {
                self.at -= 1;
                return self.expected("an item");
            }
        };
        Ok(Expr::new(kind, span.to(self.last_span())))
    }

    /// What follows a `!` or an `&`. As in a PEG, a repetition binds tighter.
    fn lookahead(&mut self, is_negated: bool) -> Parsed<ExprKind> {
        let start = self.next().span;
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return self.fail(too_deep(start));
        }
        let atom = self.atom()?;
        self.depth -= 1;
        Ok(ExprKind::Lookahead { is_negated, operand: Box::new(self.repetition(atom, start)?) })
    }

    fn range(&mut self, first: &str, start: Span) -> Parsed<ExprKind> {
        let Kind::Literal { text: last, any_case: false } = &self.next().kind else {
            return self.expected("a character");
        };
        self.at += 1;
        match first
            .parse()
            .ok()
            .zip(last.parse().ok())
            .filter(|(low, high): &(char, char)| low <= high)
        {
            Some(range) => Ok(ExprKind::Class(CharSet::new([range]))),
            None => self.fail(Diagnostic::error(
                start.to(self.last_span()),
                "a range needs one character at each end, the lower first",
            )),
        }
    }
}
