//! Recursive descent over one `.g4` file.

use super::file::{
    Alternative, Atom, Command, DEFAULT_MODE, Element, File, Kind, Label, Rule, Set, Suffix,
    is_lexical,
};
use super::{scan, sets};
use crate::diagnostic::{Diagnostic, Errors, Remedy};
use crate::docs::Docs;
use crate::expr::Name;
use crate::notation::common::cursor::{Cursor, Read};
use crate::source::{FileId, Span};

const BRACES: [char; 2] = ['{', '}'];
const BRACKETS: [char; 2] = ['[', ']'];
/// The most characters of a predicate that its error quotes.
const MAX_QUOTED: usize = 60;

/// Whether a text begins with `grammar Name;`, or with its like for a lexer or a parser.
pub fn has_header(text: &str, file: FileId) -> bool {
    Parser::new(text, file).header().is_ok()
}

pub(super) fn parse(text: &str, file: FileId) -> Result<File, Errors> {
    let mut parser = Parser::new(text, file);
    let read = parser.file();
    let mut errors = parser.predicates;
    match read {
        Ok(file) if errors.is_empty() => return Ok(File { actions: parser.actions, ..file }),
        Ok(_) => {}
        Err(error) => errors.push(*error),
    }
    Err(errors)
}

/// Between two calls, the cursor stands after the space that follows the last piece.
struct Parser<'a> {
    cursor: Cursor<'a>,
    /// Where the last piece ends, and the `/** … */` after it.
    last_end: usize,
    docs: Option<&'a str>,
    is_in_lexer_rule: bool,
    actions: Vec<Span>,
    predicates: Errors,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, file: FileId) -> Self {
        let cursor = Cursor::new(text, file);
        let (actions, predicates) = Default::default();
        Self { cursor, last_end: 0, docs: None, is_in_lexer_rule: false, actions, predicates }
    }

    fn space(&mut self) -> Read<()> {
        self.last_end = self.cursor.at;
        self.docs = scan::space(&mut self.cursor)?;
        Ok(())
    }

    fn since(&self, start: usize) -> Span {
        Span { end: self.last_end.max(start), ..self.cursor.since(start) }
    }

    fn eat(&mut self, mark: &str) -> Read<bool> {
        if !self.cursor.eat(mark) {
            return Ok(false);
        }
        self.space().map(|()| true)
    }

    fn expect(&mut self, mark: &str) -> Read<()> {
        if self.eat(mark)? { Ok(()) } else { self.cursor.expected(&format!("`{mark}`")) }
    }

    fn name(&mut self, wanted: &str) -> Read<Name> {
        let Some(name) = scan::name(&mut self.cursor) else { return self.cursor.expected(wanted) };
        self.space().map(|()| name)
    }

    /// The name that comes next, if there is one, and the text after it.
    fn peek_name(&self) -> Option<(String, &'a str)> {
        let mut ahead = self.cursor;
        let name = scan::name(&mut ahead)?;
        scan::space(&mut ahead).ok()?;
        Some((name.text, ahead.rest()))
    }

    /// Passes a keyword, unless a rule of that name is being defined.
    fn eat_keyword(&mut self, keyword: &str) -> Read<bool> {
        let is_next = |(name, rest): (String, &str)| name == keyword && !rest.starts_with(':');
        Ok(self.peek_name().is_some_and(is_next) && self.eat(keyword)?)
    }

    fn header(&mut self) -> Read<(Kind, Name)> {
        self.space()?;
        let kind = if self.eat_keyword("lexer")? {
            Kind::Lexer
        } else if self.eat_keyword("parser")? {
            Kind::Parser
        } else {
            Kind::Combined
        };
        if !self.eat_keyword("grammar")? {
            return self.cursor.expected("`grammar` and the grammar's name");
        }
        let name = self.name("the grammar's name")?;
        self.expect(";")?;
        Ok((kind, name))
    }

    fn file(&mut self) -> Read<File> {
        let (kind, name) = self.header()?;
        let (imports, declared, rules, actions) = Default::default();
        let mut file = File {
            kind,
            name,
            vocabulary: None,
            ignores_case: false,
            imports,
            declared,
            rules,
            actions,
        };
        let mut mode = None;
        while self.cursor.peek().is_some() {
            if self.eat_keyword("options")? {
                for (option, value) in self.options()? {
                    match option.text.as_str() {
                        "tokenVocab" => file.vocabulary = Some(value),
                        "caseInsensitive" => file.ignores_case = value.text == "true",
                        "language" => {}
                        _ => self.actions.push(option.span.to(value.span)),
                    }
                }
            } else if self.eat_keyword("import")? {
                self.imports(&mut file.imports)?;
            } else if self.eat_keyword("tokens")? {
                file.declared.extend(self.names_in_braces()?);
            } else if self.eat_keyword("channels")? {
                self.names_in_braces()?;
            } else if self.eat_keyword("mode")? {
                mode = Some(self.name("the name of a mode")?).filter(|it| it.text != DEFAULT_MODE);
                self.expect(";")?;
            } else if self.cursor.sees("@") {
                self.named_action()?;
            } else {
                file.rules.push(self.rule(mode.clone())?);
            }
        }
        Ok(file)
    }

    fn options(&mut self) -> Read<Vec<(Name, Name)>> {
        self.expect("{")?;
        let mut options = Vec::new();
        while !self.eat("}")? {
            let option = self.name("an option or `}`")?;
            self.expect("=")?;
            options.push((option, self.option_value()?));
            self.expect(";")?;
        }
        Ok(options)
    }

    fn option_value(&mut self) -> Read<Name> {
        let start = self.cursor.at;
        let text = if self.cursor.sees("'") {
            self.literal()?
        } else if self.cursor.sees("{") {
            self.code(BRACES).map(|_| String::new())?
        } else {
            let mut text = self.name("a value")?.text;
            while self.eat(".")? {
                text = format!("{text}.{}", self.name("a name")?.text);
            }
            text
        };
        Ok(Name::new(text, self.since(start)))
    }

    /// In `import A, B = C;` the grammars are `A` and `C`.
    fn imports(&mut self, imports: &mut Vec<Name>) -> Read<()> {
        loop {
            let name = self.name("the name of a grammar")?;
            imports.push(if self.eat("=")? { self.name("the name of a grammar")? } else { name });
            if !self.eat(",")? {
                return self.expect(";");
            }
        }
    }

    fn names_in_braces(&mut self) -> Read<Vec<Name>> {
        self.expect("{")?;
        let mut names = Vec::new();
        while !self.eat("}")? {
            names.push(self.name("a name or `}`")?);
            if !self.cursor.sees("}") {
                self.expect(",")?;
            }
        }
        Ok(names)
    }

    /// `@header { … }` or `@lexer::members { … }`.
    fn named_action(&mut self) -> Read<()> {
        self.expect("@")?;
        self.name("the name of an action")?;
        if self.eat("::")? {
            self.name("the name of an action")?;
        }
        self.action(BRACES)
    }

    fn action(&mut self, brackets: [char; 2]) -> Read<()> {
        let span = self.code(brackets)?;
        self.actions.push(span);
        Ok(())
    }

    fn code(&mut self, brackets: [char; 2]) -> Read<Span> {
        if self.cursor.peek() != Some(brackets[0]) {
            return self.cursor.expected(&format!("`{}`", brackets[0]));
        }
        let span = scan::code(&mut self.cursor, brackets)?;
        self.space().map(|()| span)
    }

    fn literal(&mut self) -> Read<String> {
        let start = self.cursor.at;
        let points = scan::literal(&mut self.cursor)?;
        self.space()?;
        scan::text(&points, self.since(start))
    }

    fn rule(&mut self, mode: Option<Name>) -> Read<Rule> {
        let lines = self.docs.into_iter().flat_map(str::lines);
        let lines: Vec<_> = lines.map(|line| line.trim().trim_start_matches('*').trim()).collect();
        let docs = Docs::plain(lines.join("\n").trim());
        let is_fragment = self.eat_keyword("fragment")?;
        let name = self.name("a rule")?;
        self.is_in_lexer_rule = is_lexical(&name.text);
        let ignores_case = self.rule_head()?;
        self.expect(":")?;
        let alternatives = self.alternatives()?;
        self.expect(";")?;
        while self.eat_keyword("catch")? {
            self.code(BRACKETS)?;
            self.action(BRACES)?;
        }
        if self.eat_keyword("finally")? {
            self.action(BRACES)?;
        }
        Ok(Rule { name, docs, is_fragment, mode, ignores_case, alternatives })
    }

    /// Passes all between a rule's name and its colon. Returns its `caseInsensitive`.
    fn rule_head(&mut self) -> Read<Option<bool>> {
        let mut ignores_case = None;
        loop {
            if self.cursor.sees("[")
                || self.eat_keyword("returns")?
                || self.eat_keyword("locals")?
            {
                self.action(BRACKETS)?;
            } else if self.eat_keyword("throws")? || self.eat(",")? {
                self.option_value()?;
            } else if self.eat_keyword("options")? {
                let mut options = self.options()?.into_iter();
                let own = options.rfind(|(option, _)| option.text == "caseInsensitive");
                ignores_case = own.map(|(_, value)| value.text == "true");
            } else if self.cursor.sees("@") {
                self.named_action()?;
            } else {
                return Ok(ignores_case);
            }
        }
    }

    fn alternatives(&mut self) -> Read<Vec<Alternative>> {
        let mut alternatives = vec![self.alternative()?];
        while self.eat("|")? {
            alternatives.push(self.alternative()?);
        }
        Ok(alternatives)
    }

    fn alternative(&mut self) -> Read<Alternative> {
        let start = self.cursor.at;
        let is_right_associative = self.element_options(true)?;
        let mut elements = Vec::new();
        while self.cursor.peek().is_some_and(|next| !"|;)#-".contains(next)) {
            if self.cursor.sees("{") {
                self.action_or_predicate()?;
            } else {
                elements.push(self.element()?);
            }
        }
        let span = self.since(start);
        let (label, commands) = self.alternative_end()?;
        Ok(Alternative { elements, label, is_right_associative, commands, span })
    }

    /// A `# Label`, or the commands after `->`.
    fn alternative_end(&mut self) -> Read<(Option<Name>, Vec<Command>)> {
        let (start, is_outermost) = (self.cursor.at, !self.cursor.is_in_brackets());
        let misplaced =
            |this: &Self, message| Err(Diagnostic::error(this.since(start), message).into());
        if self.eat("#")? {
            if self.is_in_lexer_rule || !is_outermost {
                return misplaced(
                    self,
                    "only a whole alternative of a parser rule can have a label",
                );
            }
            return Ok((Some(self.name("a label")?), Vec::new()));
        }
        let mut commands = Vec::new();
        while self.eat(if commands.is_empty() { "->" } else { "," })? {
            if !self.is_in_lexer_rule || !is_outermost {
                return misplaced(self, "only a whole lexer rule can have commands");
            }
            let name = self.name("a command such as `skip`")?;
            let mut argument = None;
            if self.eat("(")? {
                argument = Some(self.name("a name")?);
                self.expect(")")?;
            }
            commands.push(Command { name, argument });
        }
        Ok((None, commands))
    }

    /// Passes any `<…>`, and returns whether it has `assoc=right`. ANTLR heeds that only at the start
    /// of an alternative.
    fn element_options(&mut self, is_heeded: bool) -> Read<bool> {
        let mut is_right_associative = false;
        let mut goes_on = self.eat("<")?;
        while goes_on {
            let option = self.name("an option")?;
            let value = if self.eat("=")? { Some(self.option_value()?) } else { None };
            if is_heeded && option.text == "assoc" {
                is_right_associative = value.is_some_and(|value| value.text == "right");
            } else {
                self.actions.push(self.since(option.span.start));
            }
            goes_on = self.eat(",")?;
            if !goes_on {
                self.expect(">")?;
            }
        }
        Ok(is_right_associative)
    }

    fn action_or_predicate(&mut self) -> Read<()> {
        let span = self.code(BRACES)?;
        if self.eat("?")? {
            let words: Vec<_> = self.cursor.text[span.range()].split_whitespace().collect();
            let mut code = words.join(" ");
            if let Some((cut, _)) = code.char_indices().nth(MAX_QUOTED) {
                code.replace_range(cut.., "…}");
            }
            let message = format!("naur cannot run the semantic predicate `{code}?`");
            self.predicates.push(Diagnostic::error(self.since(span.start), message).help(
                "remove it if the rules can do without; `naur convert --to naur` then gives a \
                 grammar in which lookahead or `%contextual` can take its place",
            ));
        } else {
            self.actions.push(span);
        }
        self.element_options(false).map(drop)
    }

    fn element(&mut self) -> Read<Element> {
        let start = self.cursor.at;
        let label = self.label()?;
        let atom = self.atom()?;
        let suffix = self.suffix()?;
        Ok(Element { atom, label, suffix, span: self.since(start) })
    }

    fn label(&mut self) -> Read<Option<Label>> {
        let Some((_, rest)) = self.peek_name() else { return Ok(None) };
        let Some(sign) = ["=", "+="].into_iter().find(|sign| rest.starts_with(sign)) else {
            return Ok(None);
        };
        let name = self.name("a label")?;
        self.expect(sign)?;
        Ok(Some(Label { name, is_list: sign == "+=" }))
    }

    fn suffix(&mut self) -> Read<Option<Suffix>> {
        for (sign, min, max) in [("?", 0, Some(1)), ("*", 0, None), ("+", 1, None)] {
            if self.eat(sign)? {
                return Ok(Some(Suffix { min, max, is_lazy: self.eat("?")? }));
            }
        }
        Ok(None)
    }

    fn atom(&mut self) -> Read<Atom> {
        let start = self.cursor.at;
        if self.cursor.eat("(") {
            let opening = self.cursor.open(start)?;
            self.block_head()?;
            let alternatives = self.alternatives()?;
            self.cursor.close(&[")"], opening)?;
            return self.space().map(|()| Atom::Block(alternatives));
        }
        if self.eat("~")? {
            if self.cursor.sees("~") {
                return self.cursor.expected("a set");
            }
            let (start, atom) = (self.cursor.at, self.atom()?);
            let inner = Element { atom, label: None, suffix: None, span: self.since(start) };
            return Ok(Atom::Not(Box::new(inner)));
        }
        let atom = self.simple_atom()?;
        self.element_options(false).map(|_| atom)
    }

    /// Passes the rare `options { … } :` that may begin a block.
    fn block_head(&mut self) -> Read<()> {
        self.space()?;
        if self.peek_name().is_some_and(|(name, rest)| name == "options" && rest.starts_with('{')) {
            let start = self.cursor.at;
            self.expect("options")?;
            self.options()?;
            self.actions.push(self.since(start));
        }
        while self.cursor.sees("@") {
            self.named_action()?;
        }
        self.eat(":").map(drop)
    }

    fn simple_atom(&mut self) -> Read<Atom> {
        if self.cursor.sees("'") {
            return self.literal_or_range();
        }
        if self.eat(".")? {
            return Ok(Atom::Wildcard);
        }
        if self.is_in_lexer_rule && self.cursor.sees("[") {
            let set = sets::read(&mut self.cursor)?;
            return self.space().map(|()| Atom::Set(set));
        }
        let name = self.name("an element or `;`")?;
        if self.cursor.sees(":") {
            let error =
                Diagnostic::error(name.span, format!("expected `;` before `{}`", name.text));
            return Err(error.remedy(Remedy::EndPreviousRule).into());
        }
        if !is_lexical(&name.text) && self.cursor.sees("[") {
            self.action(BRACKETS)?;
        }
        Ok(Atom::Name(name.text))
    }

    fn literal_or_range(&mut self) -> Read<Atom> {
        let start = self.cursor.at;
        let first = scan::literal(&mut self.cursor)?;
        self.space()?;
        let last = if !self.eat("..")? {
            // A lone surrogate is a set of no characters.
            if !matches!(first[..], [0xD800..=0xDFFF]) {
                return scan::text(&first, self.since(start)).map(Atom::Literal);
            }
            first.clone()
        } else if self.cursor.sees("'") {
            let last = scan::literal(&mut self.cursor)?;
            self.space().map(|()| last)?
        } else {
            return self.cursor.expected("a literal");
        };
        let span = self.since(start);
        let (&[low], &[high]) = (&first[..], &last[..]) else {
            return Err(Diagnostic::error(span, "a range needs one character at each end").into());
        };
        Ok(Atom::Set(Set { ranges: vec![sets::range(low, high, span)?], ..Set::default() }))
    }
}
