//! Recursive descent over the native notation, starting afresh after each mistake.

mod declaration;
mod expression;
mod semantics;

use super::tokens::{Kind, Token, tokenize};
use crate::diagnostic::{Diagnostic, Errors, Remedy};
use crate::docs::Docs;
use crate::expr::Name;
use crate::source::{FileId, Span};
use crate::syntax::{Alternative, Conventions, Grammar, LastOperand, Rule};
use indexmap::IndexMap;

pub const DECLARATIONS: [&str; 19] = [
    "import",
    "ordered",
    "split",
    "extern",
    "soft",
    "contextual",
    "keywords",
    "leaf",
    "precedence",
    "token",
    "skip",
    "start",
    "left",
    "right",
    "nonassoc",
    "type",
    "state",
    "recover",
    "use",
];

/// A mistake that is already in the list of errors.
struct Reported;

type Parsed<T> = Result<T, Reported>;

const CONVENTIONS: Conventions = Conventions {
    reserves_unused_tokens: true,
    has_labels: true,
    has_levels: true,
    ..Conventions::NONE
};

/// Whether a line begins with the `%` and the keyword of a declaration.
pub fn begins_declaration(line: &str) -> bool {
    let keyword = line.strip_prefix('%').and_then(|rest| rest.split([' ', ';']).next());
    keyword.is_some_and(|it| DECLARATIONS.contains(&it))
}

pub fn read(text: &str, file: FileId) -> Result<Grammar, Errors> {
    let (tokens, mut errors) = tokenize(text, file);
    let grammar = parse(text, &tokens, &mut errors);
    errors.sort_by_key(|error| error.span);
    if errors.is_empty() { Ok(grammar) } else { Err(errors) }
}

fn parse(text: &str, tokens: &[Token], errors: &mut Errors) -> Grammar {
    let grammar = Grammar::new(CONVENTIONS);
    let mut reader = Reader {
        text,
        tokens,
        at: 0,
        depth: 0,
        grammar,
        parameters: Vec::new(),
        exceptions: IndexMap::new(),
        errors,
    };
    while reader.next().kind != Kind::End {
        let start = reader.at;
        reader.depth = 0;
        reader.parameters.clear();
        let read = if reader.sees("%") { reader.declaration() } else { reader.rule() };
        if read.and_then(|()| reader.semicolon()).is_err() {
            while !reader.eat(";") && (reader.at == start || !reader.sees_new_statement()) {
                reader.at += 1;
            }
        }
    }
    reader.grammar.rules.extend(reader.exceptions.into_values());
    reader.grammar
}

struct Reader<'a> {
    text: &'a str,
    tokens: &'a [Token],
    at: usize,
    depth: usize,
    grammar: Grammar,
    /// The parameters of the rule being read.
    parameters: Vec<Name>,
    exceptions: IndexMap<String, Rule>,
    errors: &'a mut Errors,
}

impl<'a> Reader<'a> {
    fn ahead(&self, distance: usize) -> &'a Token {
        &self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    fn next(&self) -> &'a Token {
        self.ahead(0)
    }

    fn last_span(&self) -> Span {
        self.tokens[self.at - 1].span
    }

    fn sees(&self, punctuation: &'static str) -> bool {
        self.next().kind == Kind::Punctuation(punctuation)
    }

    fn eat(&mut self, punctuation: &'static str) -> bool {
        let found = self.sees(punctuation);
        if found {
            self.at += 1;
        }
        found
    }

    /// Takes a character that is an operator only after an item.
    fn eat_stray(&mut self, character: char) -> bool {
        let found = self.next().kind == Kind::Stray(character);
        self.at += usize::from(found);
        found
    }

    /// Whether a `%` comes next that belongs to an alternative.
    fn sees_prec(&self) -> bool {
        self.sees_directive("prec") || self.sees_directive("assoc")
    }

    fn sees_directive(&self, word: &str) -> bool {
        self.sees("%") && matches!(&self.ahead(1).kind, Kind::Name(name) if name == word)
    }

    fn sees_in(&self) -> bool {
        matches!(&self.next().kind, Kind::Name(word) if word == "in")
    }

    /// Whether the author has a rule called `in`, which wins over the keyword in `%start a in b;`.
    fn defines_in(&self) -> bool {
        self.tokens.windows(2).any(|pair| {
            matches!(&pair[0].kind, Kind::Name(word) if word == "in")
                && pair[1].kind == Kind::Punctuation("::=")
        })
    }

    fn sees_new_statement(&self) -> bool {
        let is =
            |distance, punctuation| self.ahead(distance).kind == Kind::Punctuation(punctuation);
        let defines = |distance| {
            let has_display = matches!(self.ahead(distance).kind, Kind::Literal { .. });
            is(distance + usize::from(has_display), "::=")
        };
        match self.next().kind {
            Kind::Name(_) if is(1, "<") => {
                let last_parameter = (2..).step_by(2).find(|&distance| !is(distance + 1, ","));
                last_parameter.is_some_and(|last| is(last + 1, ">") && defines(last + 2))
            }
            Kind::Name(_) => defines(1),
            Kind::End => true,
            _ => self.sees("%") && !self.sees_prec(),
        }
    }

    fn fail<T>(&mut self, error: Diagnostic) -> Parsed<T> {
        self.errors.push(error);
        Err(Reported)
    }

    fn expected<T>(&mut self, wanted: &str) -> Parsed<T> {
        let Token { kind, span, .. } = self.next();
        let found = match kind {
            Kind::Broken => return Err(Reported),
            Kind::End => "the end of the grammar".to_owned(),
            Kind::Block => "a block".to_owned(),
            _ => format!("`{}`", &self.text[span.range()]),
        };
        let error = Diagnostic::error(*span, format!("expected {wanted}, found {found}"));
        let error = match kind {
            Kind::Stray('[') => error.help("write `( … )?` for an option, `r\"[…]\"` for a class"),
            Kind::Stray('{') => {
                error.help("write `( … )*` for a repetition, `=> { … }` for an action")
            }
            Kind::Stray('#') => error.help("comments start with `//`"),
            Kind::Stray(_) | Kind::Number(_) if wanted != "`::=`" => {
                error.help("text to match goes in quotes")
            }
            Kind::Punctuation("|" | ";" | ")" | "=>") if wanted == "an item" => error
                .help("write `()` or `ε` for an alternative that matches nothing")
                .remedy(Remedy::Prepend("() ")),
            _ => error,
        };
        self.fail(error)
    }

    fn expect(&mut self, punctuation: &'static str) -> Parsed<()> {
        if self.eat(punctuation) { Ok(()) } else { self.expected(&format!("`{punctuation}`")) }
    }

    fn semicolon(&mut self) -> Parsed<()> {
        if self.sees_new_statement() {
            let error = Diagnostic::error(self.last_span(), "expected `;` after this");
            return self.fail(error.remedy(Remedy::Append(";")));
        }
        self.expect(";")
    }

    fn name(&mut self, wanted: &str) -> Parsed<Name> {
        let Token { kind: Kind::Name(text), span, .. } = self.next() else {
            return self.expected(wanted);
        };
        self.at += 1;
        Ok(Name { text: text.clone(), span: *span })
    }

    fn separated<T>(
        &mut self,
        separator: &'static str,
        read: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut all = vec![read(self)?];
        while self.eat(separator) {
            all.push(read(self)?);
        }
        Ok(all)
    }

    fn rule(&mut self) -> Parsed<()> {
        let docs = Docs::markdown(&self.next().docs);
        let name = self.name("a rule or a declaration")?;
        if self.eat("<") {
            self.parameters =
                self.separated(",", |reader| reader.name("the name of a parameter"))?;
            self.expect(">")?;
        }
        let display =
            if self.ahead(1).kind == Kind::Punctuation("::=") { self.display_name() } else { None };
        self.expect("::=")?;
        let alternatives = self.separated("|", Self::alternative)?;
        let parameters = std::mem::take(&mut self.parameters);
        self.grammar.rules.push(Rule {
            parameters,
            alternatives,
            docs,
            display,
            ..Rule::new(name)
        });
        Ok(())
    }

    /// The word after `%assoc`.
    fn last_operand(&mut self) -> Parsed<LastOperand> {
        let operand = match &self.next().kind {
            Kind::Name(word) if word == "right" => LastOperand::AsTight,
            Kind::Name(word) if word == "open" => LastOperand::Any,
            _ => return self.expected("`right` or `open`"),
        };
        self.at += 1;
        Ok(operand)
    }

    fn alternative(&mut self) -> Parsed<Alternative> {
        let bar = &self.tokens[self.at - 1];
        let first = self.next();
        let docs = Docs::markdown(if first.docs.is_empty() { &bar.docs } else { &first.docs });
        let items = self.items()?;
        let span = first.span.to(self.last_span());
        let mut alternative = Alternative { docs, ..Alternative::new(items, span) };
        loop {
            if self.sees_directive("assoc") {
                self.at += 2;
                alternative.preference.last_operand = self.last_operand()?;
            } else if alternative.precedence.is_none() && self.sees_prec() {
                self.at += 2;
                alternative.precedence = Some(self.operand()?);
            } else if alternative.action.is_none() && self.eat("=>") {
                match self.action() {
                    Some(action) => alternative.action = Some(action),
                    None if alternative.label.is_some() => {
                        return self.expected("a block or a path");
                    }
                    None => alternative.label = Some(self.name("a label, a block or a path")?),
                }
            } else {
                return Ok(alternative);
            }
        }
    }
}
