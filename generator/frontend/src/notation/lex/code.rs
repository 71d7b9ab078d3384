//! The C in a lex file: its tokens, and the macros and functions that the file defines.

use crate::diagnostic::Diagnostic;
use crate::notation::common::cursor::{Cursor, Read};
use crate::source::Span;
use std::collections::HashMap;

const PAIRS: [&str; 12] = ["::", "->", "++", "--", "==", "!=", "<=", ">=", "<<", ">>", "&&", "||"];
/// The most tokens that the macros of one action may give.
const MAX_EXPANDED: usize = 10_000;

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) text: &'a str,
    pub(super) span: Span,
}

struct Macro<'a> {
    parameters: Option<Vec<&'a str>>,
    body: Vec<Token<'a>>,
    /// It has another definition too, as under `#if`, which returns something else.
    is_uncertain: bool,
}

impl Macro<'_> {
    /// The words of its `return` statements, with each parameter as its number.
    fn results(&self) -> Vec<String> {
        let statements = self.body.split(|token| [";", "}"].contains(&token.text));
        let returned =
            statements.flat_map(|it| it.iter().skip_while(|token| token.text != "return"));
        let number = |word| self.parameters.iter().flatten().position(|&it| it == word);
        let words = returned.map(|token| token.text).filter(|word| !["(", ")"].contains(word));
        words.map(|word| number(word).map_or(word.to_owned(), |it| format!("${it}"))).collect()
    }
}

#[derive(Default)]
pub(super) struct Definitions<'a> {
    macros: HashMap<&'a str, Macro<'a>>,
    functions: HashMap<&'a str, Vec<Token<'a>>>,
}

impl Token<'_> {
    pub(super) fn is_word(&self) -> bool {
        self.text.starts_with(|first: char| first.is_alphabetic() || first == '_')
    }

    /// How it changes the depth of brackets.
    pub(super) fn nesting(&self) -> isize {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }
}

/// The next token, where a line break is one too.
pub(super) fn token<'a>(cursor: &mut Cursor<'a>) -> Read<Option<Token<'a>>> {
    loop {
        cursor.eat_while(|next| next.is_whitespace() && next != '\n');
        let start = cursor.at;
        if cursor.eat("/*") {
            cursor.enclosed(start, "*/", "comment")?;
        } else if cursor.eat("//") {
            cursor.eat_line();
        } else if !cursor.eat("\\\n") {
            break;
        }
    }
    let start = cursor.at;
    let Some(first) = cursor.peek() else { return Ok(None) };
    if first == '"' || first == '\'' {
        pass_quoted(cursor, first);
    } else if cursor.eat_while(|next| next.is_alphanumeric() || next == '_').is_empty()
        && !cursor.eat_any(&PAIRS)
    {
        cursor.at += first.len_utf8();
    }
    Ok(Some(Token { text: &cursor.text[start..cursor.at], span: cursor.since(start) }))
}

/// As in flex, a quote that is not closed ends with its line.
fn pass_quoted(cursor: &mut Cursor<'_>, quote: char) {
    cursor.at += 1;
    while let Some(next) = cursor.peek().filter(|&next| next != '\n') {
        cursor.at += next.len_utf8();
        match next {
            '\\' => cursor.at = cursor.here().end,
            _ if next == quote => return,
            _ => {}
        }
    }
}

/// The tokens up to the first line break outside braces.
pub(super) fn line<'a>(cursor: &mut Cursor<'a>) -> Read<Vec<Token<'a>>> {
    let mut tokens = Vec::new();
    let mut open = Vec::new();
    while let Some(token) = token(cursor)? {
        match token.text {
            "\n" if open.is_empty() => break,
            "\n" => continue,
            "{" => open.push(token.span),
            "}" => drop(open.pop()),
            _ => {}
        }
        tokens.push(token);
    }
    match open.first() {
        Some(&brace) => Err(Diagnostic::error(brace, "this `{` is never closed").into()),
        None => Ok(tokens),
    }
}

pub(super) fn returns(code: &[Token<'_>]) -> bool {
    code.iter().any(|token| token.text == "return")
}

/// Where the bracket that `tokens` begin with is closed.
pub(super) fn closer(tokens: &[Token<'_>]) -> Option<usize> {
    let mut depth = 0;
    tokens.iter().position(|token| {
        depth += token.nesting();
        depth <= 0
    })
}

/// The parts between the separators that stand in no brackets.
pub(super) fn split<'t, 'a>(tokens: &'t [Token<'a>], separators: &[&str]) -> Vec<&'t [Token<'a>]> {
    let mut depth = 0;
    let is_separator = |token: &Token<'_>| {
        depth += token.nesting();
        depth == 0 && separators.contains(&token.text)
    };
    tokens.split(is_separator).collect()
}

impl<'a> Definitions<'a> {
    /// Notes the definitions in a piece of C that ends with the cursor's text, and gives its tokens.
    pub(super) fn read(&mut self, mut cursor: Cursor<'a>) -> Read<Vec<Token<'a>>> {
        let mut tokens = Vec::new();
        while let Some(next) = token(&mut cursor)? {
            match next.text {
                "#" => self.directive(&mut cursor)?,
                "\n" => {}
                _ => tokens.push(next),
            }
        }
        // A function's name is the last word before a `(` that precedes its braces.
        let (mut name, mut at) = (None, 0);
        while let Some(next) = tokens.get(at) {
            let end = at + closer(&tokens[at..]).unwrap_or(tokens.len() - at);
            match next.text {
                "(" => name = at.checked_sub(1).map(|before| tokens[before].text),
                "{" => self.functions.extend(name.take().map(|it| (it, tokens[at..end].to_vec()))),
                _ => {}
            }
            // `extern "C" {` and a namespace hold further definitions.
            let is_scope = tokens[at.saturating_sub(2)..at]
                .iter()
                .any(|it| it.text == "namespace" || it.text == "\"C\"");
            at = if is_scope { at + 1 } else { end + 1 };
        }
        Ok(tokens)
    }

    fn directive(&mut self, cursor: &mut Cursor<'a>) -> Read<()> {
        let mut tokens = Vec::new();
        while let Some(next) = token(cursor)?.filter(|next| next.text != "\n") {
            tokens.push(next);
        }
        let [Token { text: "define", .. }, name, body @ ..] = &tokens[..] else { return Ok(()) };
        let has_parameters =
            body.first().is_some_and(|it| it.text == "(" && it.span.start == name.span.end);
        let (parameters, body) = match closer(body).filter(|_| has_parameters) {
            Some(end) => {
                let words = body[..end].iter().filter(|token| token.is_word());
                (Some(words.map(|it| it.text).collect()), &body[end + 1..])
            }
            None => (None, body),
        };
        let mut new = Macro { parameters, body: body.to_vec(), is_uncertain: false };
        new.is_uncertain = self
            .macros
            .get(name.text)
            .is_some_and(|old| old.is_uncertain || old.results() != new.results());
        self.macros.insert(name.text, new);
        Ok(())
    }

    /// The body of a function or a macro.
    pub(super) fn body(&self, name: &str) -> Option<&[Token<'a>]> {
        self.functions.get(name).or(self.macros.get(name).map(|it| &it.body)).map(Vec::as_slice)
    }

    pub(super) fn is_returning_macro(&self, name: &str) -> bool {
        self.macros.get(name).is_some_and(|it| returns(&it.body))
    }

    /// Writes the macros out. What they give has the place of their use.
    pub(super) fn expand(&self, tokens: &[Token<'a>]) -> Read<Vec<Token<'a>>> {
        let mut expanded = Vec::new();
        let mut pending: Vec<_> = tokens.iter().rev().copied().collect();
        let mut count = 0;
        while let Some(next) = pending.pop() {
            let Some(replacement) = self.replacement(next, &mut pending) else {
                expanded.push(next);
                continue;
            };
            if self.macros[next.text].is_uncertain {
                let message = format!(
                    "`{}` has several definitions, which differ in what they return",
                    next.text
                );
                let help = "naur does not work out `#if`, so keep only one of them";
                return Err(Diagnostic::error(next.span, message).help(help).into());
            }
            count += replacement.len() + 1;
            if count > MAX_EXPANDED {
                let message = format!("this macro expands past the limit of {MAX_EXPANDED} tokens");
                return Err(Diagnostic::error(next.span, message).into());
            }
            pending.extend(replacement.into_iter().rev().map(|it| Token { span: next.span, ..it }));
        }
        Ok(expanded)
    }

    /// `following` are in reverse order, and lose the arguments. A constant stays, because it may be
    /// the number of a token. So do the names of flex's own, which mean the same however they are defined.
    fn replacement(
        &self,
        name: Token<'a>,
        following: &mut Vec<Token<'a>>,
    ) -> Option<Vec<Token<'a>>> {
        let Macro { parameters, body, .. } = self.macros.get(name.text)?;
        let is_of_flex = name.text.to_lowercase().starts_with("yy") && !returns(body)
            || ["ECHO", "yyterminate", "yyerror", "YY_FATAL_ERROR"].contains(&name.text);
        let uses_itself = |(at, token): (usize, &Token<'_>)| {
            let is_call = body.get(at + 1).is_some_and(|next| next.text == "(");
            token.text == name.text && (is_call || parameters.is_none())
        };
        let is_constant =
            parameters.is_none() && !body.is_empty() && !body.iter().any(Token::is_word);
        if is_of_flex || is_constant || body.iter().enumerate().any(uses_itself) {
            return None;
        }
        let Some(parameters) = parameters else { return Some(body.clone()) };
        following.last().filter(|token| token.text == "(")?;
        let mut depth = 0;
        let end = following.iter().rposition(|token| {
            depth += token.nesting();
            depth == 0
        })?;
        let call: Vec<_> = following.drain(end..).rev().collect();
        let arguments = split(&call[1..call.len() - 1], &[","]);
        let mut replacement = Vec::new();
        for token in body {
            let argument = parameters.iter().zip(&arguments).find(|(name, _)| **name == token.text);
            replacement.extend_from_slice(argument.map_or(std::slice::from_ref(token), |it| it.1));
            if replacement.len() > MAX_EXPANDED {
                break;
            }
        }
        Some(replacement)
    }
}
