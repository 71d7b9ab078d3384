//! Reads the three sections of a file for lex or flex.

use super::action::Interpreter;
use super::code::{self, Definitions, Token};
use super::conditions::{ConditionId, Conditions};
use super::pattern::{Patterns, Whole, is_in_name};
use super::rule::{Action, EndRule, Rule};
use crate::diagnostic::{Diagnostic, Errors};
use crate::notation::common::cursor::{Cursor, Read};
use crate::source::Span;
use crate::support::sorted::{distinct, sort_by_key};
use crate::syntax::Yield;
use std::collections::HashSet;

/// These only size the tables or shape the generated code.
const PASSED_OVER: [&str; 8] = ["array", "pointer", "p", "n", "a", "e", "k", "o"];
/// Macros that flex runs without any rule asking for it.
const HOOKS: [&str; 2] = ["YY_USER_ACTION", "YY_USER_INIT"];

pub(super) struct File {
    pub(super) conditions: Conditions,
    pub(super) rules: Vec<Rule>,
    pub(super) end_rules: Vec<EndRule>,
}

/// A rule whose action is still C, because the functions that it calls come later.
struct Written<'a> {
    /// `None` for `<<EOF>>`.
    whole: Option<Whole>,
    listed: Vec<ConditionId>,
    /// `None` for `|`, which is the action of the next rule.
    code: Option<Vec<Token<'a>>>,
    span: Span,
}

struct Reader<'a, 'w> {
    cursor: Cursor<'a>,
    conditions: Conditions,
    patterns: Patterns<'a>,
    definitions: Definitions<'a>,
    /// The code among the rules, which runs at each call of the scanner.
    entry_code: Vec<Token<'a>>,
    rules: Vec<Written<'a>>,
    warnings: &'w mut Vec<Diagnostic>,
}

pub(super) fn read(cursor: Cursor<'_>, warnings: &mut Vec<Diagnostic>) -> Result<File, Errors> {
    let (patterns, definitions, entry_code, rules) = Default::default();
    let conditions = Conditions::new();
    let mut reader =
        Reader { cursor, conditions, patterns, definitions, entry_code, rules, warnings };
    reader.sections().map_err(|error| *error)?;
    reader.interpret()
}

impl<'a> Reader<'a, '_> {
    fn sections(&mut self) -> Read<()> {
        self.declarations()?;
        self.rules()?;
        self.definitions.read(self.cursor)?;
        if let Some(span) = self.patterns.high_byte {
            let message = "read the numbers of bytes past ASCII as those of characters";
            let help = r"naur reads text, not UTF-8: write the characters themselves, or `[\x80-\xFF]` for all past ASCII";
            self.warnings.push(Diagnostic::warning(span, message).help(help));
        }
        Ok(())
    }

    fn declarations(&mut self) -> Read<()> {
        while !self.cursor.eat("%%") {
            let start = self.cursor.at;
            if self.cursor.eat("\n") || self.pass_code()?.is_some() {
                continue;
            }
            if self.cursor.eat("%top") {
                code::line(&mut self.cursor)?;
            } else if self.cursor.eat("%") {
                self.directive(start)?;
            } else {
                self.definition()?;
            }
        }
        code::line(&mut self.cursor).map(drop)
    }

    /// Passes a block of code, a comment, a `#line` or an indented line, and gives its tokens.
    fn pass_code(&mut self) -> Read<Option<Vec<Token<'a>>>> {
        let mut inside = self.cursor;
        if self.cursor.eat("%{") {
            let start = inside.at;
            inside.at += 2;
            let length = self.cursor.enclosed(start, "%}", "block of code")?.len();
            inside.text = &inside.text[..inside.at + length];
            return self.definitions.read(inside).map(Some);
        }
        let openers = [" ", "\t", "/*", "//", "#line "];
        if !openers.iter().any(|opener| self.cursor.sees(opener)) {
            return Ok(None);
        }
        while code::token(&mut self.cursor)?.is_some_and(|token| token.text != "\n") {}
        inside.text = &inside.text[..self.cursor.at];
        self.definitions.read(inside).map(Some)
    }

    fn directive(&mut self, start: usize) -> Read<()> {
        let name = self.cursor.eat_while(char::is_alphabetic);
        let span = self.cursor.since(start);
        if self.conditions.declare(name, &mut self.cursor)? {
            return Ok(());
        }
        let operands = self.cursor.eat_line();
        if name == "option" {
            let options = operands.split("/*").next().unwrap_or_default();
            options.split_whitespace().for_each(|option| self.option(option, span));
        } else if !PASSED_OVER.contains(&name.to_lowercase().as_str()) {
            let message = format!("passed over `%{name}`, which is no declaration that naur knows");
            self.warnings.push(Diagnostic::warning(span, message));
        }
        Ok(())
    }

    /// All other options only shape the generated code.
    fn option(&mut self, option: &str, span: Span) {
        let name = option.strip_prefix("no").unwrap_or(option);
        let is_set = name == option;
        match name {
            "case-insensitive" | "caseless" => self.patterns.ignores_case = is_set,
            "case-sensitive" | "caseful" => self.patterns.ignores_case = !is_set,
            "lex-compat" | "posix-compat" if is_set => {
                let message = format!("passed over `{name}`, so `ab{{3}}` repeats only the `b`");
                self.warnings.push(Diagnostic::warning(span, message));
            }
            _ => {}
        }
    }

    fn definition(&mut self) -> Read<()> {
        let start = self.cursor.at;
        let name = self.cursor.eat_while(is_in_name);
        let span = self.cursor.since(start);
        if name.is_empty() {
            return self.cursor.expected("a definition such as `DIGIT [0-9]`, or `%%`");
        }
        self.cursor.eat_while(|next| next == ' ' || next == '\t');
        if self.patterns.definitions.insert(name, self.cursor.at).is_some() {
            return Err(Diagnostic::error(span, format!("`{name}` is defined twice")).into());
        }
        self.cursor.eat_line();
        Ok(())
    }

    fn rules(&mut self) -> Read<()> {
        // The conditions of each `<A>{` that is open, with its place.
        let mut scopes: Vec<(Vec<ConditionId>, Span)> = Vec::new();
        loop {
            if !scopes.is_empty() {
                self.cursor.eat_while(char::is_whitespace);
            }
            let start = self.cursor.at;
            if self.cursor.peek().is_none() || self.cursor.eat("%%") {
                break;
            }
            if self.cursor.eat("\n") || scopes.pop_if(|_| self.cursor.eat("}")).is_some() {
                continue;
            }
            if let Some(mut code) = self.pass_code()? {
                self.entry_code.append(&mut code);
                continue;
            }
            let mut listed = self.conditions.list(&mut self.cursor)?;
            let opens_scope = !listed.is_empty() && self.opens_scope();
            listed.extend(scopes.last().into_iter().flat_map(|(outer, _)| outer));
            if opens_scope {
                scopes.push((distinct(listed), self.cursor.since(start)));
            } else {
                self.rule(distinct(listed))?;
            }
        }
        match scopes.last() {
            Some(&(_, span)) => Err(Diagnostic::error(span, "this `{` is never closed").into()),
            None => Ok(()),
        }
    }

    /// Passes a `{` that is not that of a definition's name.
    fn opens_scope(&mut self) -> bool {
        let mut ahead = self.cursor;
        ahead.eat_while(char::is_whitespace);
        let is_scope = ahead.eat("{") && !ahead.peek().is_some_and(is_in_name);
        if is_scope {
            self.cursor = ahead;
        }
        is_scope
    }

    fn rule(&mut self, listed: Vec<ConditionId>) -> Read<()> {
        self.cursor.eat_while(|next| next == ' ' || next == '\t');
        let start = self.cursor.at;
        let whole = if self.cursor.eat("<<EOF>>") {
            None
        } else {
            Some(self.patterns.whole(&mut self.cursor)?)
        };
        let span = self.cursor.since(start);
        self.cursor.eat_while(|next| next == ' ' || next == '\t');
        let code = if self.cursor.sees("%{") {
            self.pass_code()?.unwrap_or_default()
        } else {
            code::line(&mut self.cursor)?
        };
        let is_shared = matches!(code[..], [Token { text: "|", .. }]);
        self.rules.push(Written { whole, listed, code: (!is_shared).then_some(code), span });
        Ok(())
    }

    /// Goes from the last rule to the first, so that a `|` finds its action.
    fn interpret(self) -> Result<File, Errors> {
        let Self { conditions, definitions, entry_code, rules: written, warnings, .. } = self;
        let first_warning = warnings.len();
        let mut interpreter = Interpreter {
            definitions: &definitions,
            conditions: &conditions,
            warnings,
            doubted: HashSet::new(),
        };
        let mut errors = Errors::new();
        let hooks = HOOKS.iter().filter_map(|hook| definitions.body(hook));
        for code in hooks.chain([&entry_code[..]]) {
            errors.extend(interpreter.refuse_control(code).err().map(|error| *error));
        }
        let hooks = HOOKS.iter().filter_map(|hook| definitions.body(hook)).flatten();
        if let Some(word) = entry_code.iter().chain(hooks).find(|token| token.text == "return") {
            let message = "this code returns a token, but belongs to no rule";
            let help = "a pattern begins in the first column, and its action on the same line";
            errors.push(Diagnostic::error(word.span, message).help(help));
        }
        let (mut rules, mut end_rules) = (Vec::new(), Vec::new());
        let mut next_action = None;
        for Written { whole, listed, code, span } in written.into_iter().rev() {
            let action = match code {
                Some(code) => interpreter.action(&code),
                None => next_action
                    .ok_or_else(|| Diagnostic::error(span, "no rule follows this `|`").into()),
            };
            let action = action.unwrap_or_else(|error| {
                errors.push(*error);
                Action::of(Yield::Nothing)
            });
            next_action = Some(action.clone());
            let Some(Whole { is_anchored, pattern, trailing }) = whole else {
                end_rules.push(EndRule { listed, action });
                continue;
            };
            let active = if listed.is_empty() { conditions.inclusive() } else { listed };
            let forbidden = Vec::new();
            rules.push(Rule {
                pattern,
                is_anchored,
                trailing,
                forbidden,
                is_last: false,
                active,
                action,
                span,
            });
        }
        rules.reverse();
        end_rules.reverse();
        sort_by_key(&mut warnings[first_warning..], |warning| warning.span);
        sort_by_key(&mut errors, |error| error.span);
        if errors.is_empty() { Ok(File { conditions, rules, end_rules }) } else { Err(errors) }
    }
}
