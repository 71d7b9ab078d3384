//! Finds what an action does to the scanning: the token it returns, and the start conditions it sets.
//!
//! Statements that only compute a value or count are passed over, as the actions of yacc are. Whatever
//! could make the tokens depend on running C is an error.

use super::code::{Definitions, Token, closer, returns, split};
use super::conditions::{Change, ConditionId, Conditions};
use super::pattern::escape;
use super::rule::Action;
use super::statements::{COMPOUNDS, callee_of, statements, unwrapped, without_single_loops};
use crate::diagnostic::Diagnostic;
use crate::expr::Name;
use crate::notation::common::cursor::{Cursor, Read};
use crate::regular::char_set::CharSet;
use crate::source::Span;
use crate::syntax::Yield;
use std::collections::HashSet;

/// These change what is scanned next.
const CONTROLS: &[&str] = &["BEGIN", "REJECT", "YY_FLUSH_BUFFER"];
const CONTROL_CALLS: &[&str] = &[
    "input",
    "yyinput",
    "unput",
    "yyunput",
    "yyless",
    "yymore",
    "yyterminate",
    "yylex",
    "yyrestart",
    "yy_push_state",
    "yy_pop_state",
    "yy_set_bol",
    "yy_switch_to_buffer",
    "yypush_buffer_state",
    "yypop_buffer_state",
    "yy_scan_string",
    "yy_scan_bytes",
    "yy_scan_buffer",
];
const OUTPUTS: &[&str] =
    &["ECHO", "printf", "fprintf", "puts", "fputs", "putc", "fputc", "putchar", "cout", "cerr"];
const LIBRARY: &[&str] = &[
    "strcpy", "strncpy", "strcat", "strncat", "memcpy", "memmove", "memset", "sscanf", "sprintf",
    "snprintf", "free", "assert", "fflush", "delete",
];
/// The methods by which actions usually keep a place or gather a string.
const METHODS: &[&str] =
    &["step", "lines", "columns", "append", "push_back", "assign", "clear", "erase"];
/// These report a fault in the text.
const FAILURES: &[&str] = &["yyerror", "YY_FATAL_ERROR", "exit", "_exit", "abort"];
/// So may a function that has one of these in its name.
const FAILURE_WORDS: &[&str] = &["error", "fatal", "panic", "throw"];
/// So may output, or a call of a method, that has one of these.
const COMPLAINTS: &[&str] = &[
    "err",
    "illegal",
    "invalid",
    "unknown",
    "unexpected",
    "unrecogni",
    "unterminated",
    "bad ",
    "fail",
];

pub(super) struct Interpreter<'i, 'a> {
    pub(super) definitions: &'i Definitions<'a>,
    pub(super) conditions: &'i Conditions,
    pub(super) warnings: &'i mut Vec<Diagnostic>,
    /// The functions that have had a warning.
    pub(super) doubted: HashSet<&'a str>,
}

/// What a statement does.
enum Step<'a> {
    Nothing,
    Change(Change),
    Finish(Yield),
    /// It calls a function that reports a fault in the text.
    Failure(Token<'a>),
    /// It writes something.
    Output {
        name: Token<'a>,
        is_complaint: bool,
    },
    /// It calls a function of which nothing is known.
    Unknown(Token<'a>),
    /// It calls such a method.
    Method {
        name: Token<'a>,
        is_complaint: bool,
    },
}

impl<'a> Interpreter<'_, 'a> {
    pub(super) fn action(&mut self, tokens: &[Token<'a>]) -> Read<Action> {
        let tokens = without_single_loops(self.definitions.expand(tokens)?);
        let mut action = Action::of(Yield::Nothing);
        let mut doubts = Vec::new();
        let statements = statements(&tokens);
        for (at, statement) in statements.iter().enumerate() {
            match self.step(statement)? {
                Step::Nothing => {}
                Step::Change(change) => action.changes.push(change),
                Step::Finish(yields) => {
                    action.yields = yields;
                    break;
                }
                Step::Failure(name) => {
                    if !FAILURES.contains(&name.text)
                        && statements[at..].iter().any(|it| returns_token(it))
                    {
                        self.doubt_failure(name);
                    }
                    action.yields = Yield::Invalid;
                    break;
                }
                doubt => doubts.push(doubt),
            }
        }
        if matches!(action.yields, Yield::Nothing) {
            action.yields = self.without_return(&doubts)?;
        } else if action.changes.contains(&Change::More) {
            return Err(refusal(tokens[0].span, "both calls `yymore` and returns"));
        }
        for doubt in doubts {
            if let Step::Unknown(name) = doubt
                && !matches!(action.yields, Yield::Invalid)
                && self.doubted.insert(name.text)
            {
                let message =
                    format!("passed over `{}`, which this file does not define", name.text);
                let note = "naur takes it to have no effect on the tokens";
                self.warnings.push(Diagnostic::warning(name.span, message).note(note));
            }
        }
        Ok(action)
    }

    fn doubt_failure(&mut self, name: Token<'a>) {
        let message = "read this as reporting an error, so text that the rule matches is rejected";
        let help = "to confirm that, call `yyerror` or return `YYUNDEF`";
        self.warnings.push(Diagnostic::warning(name.span, message).help(help));
    }

    /// An action without a token is a skip only if it does nothing else that may be its purpose.
    fn without_return(&mut self, doubts: &[Step<'a>]) -> Read<Yield> {
        for doubt in doubts {
            if let Step::Output { name, is_complaint: true }
            | Step::Method { name, is_complaint: true } = *doubt
            {
                self.doubt_failure(name);
                return Ok(Yield::Invalid);
            }
        }
        for doubt in doubts {
            match *doubt {
                Step::Output { name, .. } | Step::Unknown(name) => {
                    return Err(refusal(
                        name.span,
                        &format!("uses `{}` and returns no token", name.text),
                    ));
                }
                Step::Method { name, .. } if self.doubted.insert(name.text) => {
                    let message = format!(
                        "passed over `{}`, so text that the rule matches is skipped",
                        name.text
                    );
                    let help = "if it reports an error, return `YYUNDEF` after it";
                    self.warnings.push(Diagnostic::warning(name.span, message).help(help));
                }
                _ => {}
            }
        }
        Ok(Yield::Nothing)
    }

    fn step(&mut self, statement: &[Token<'a>]) -> Read<Step<'a>> {
        let (first, rest) = (statement[0], &statement[1..]);
        Ok(match first.text {
            "break" | "YY_BREAK" => Step::Finish(Yield::Nothing),
            "yyterminate" => Step::Finish(Yield::EndOfInput),
            "return" => Step::Finish(self.returned(first, rest)?),
            "BEGIN" => Step::Change(Change::Begin(self.condition(first, rest)?)),
            "yy_push_state" => Step::Change(Change::Push(self.condition(first, rest)?)),
            "yy_pop_state" => Step::Change(Change::Pop),
            "yymore" => Step::Change(Change::More),
            _ => return self.other(statement),
        })
    }

    /// A reentrant scanner passes itself as a further argument.
    fn condition(&self, word: Token<'a>, operands: &[Token<'a>]) -> Read<ConditionId> {
        match split(unwrapped(operands), &[","])[0] {
            [name] => self.conditions.named(name.text, name.span),
            _ => Err(refusal(
                word.span,
                &format!("computes the start condition for `{}`", word.text),
            )),
        }
    }

    fn other(&mut self, statement: &[Token<'a>]) -> Read<Step<'a>> {
        let first = statement[0];
        self.refuse_control(statement)?;
        self.refuse_jump(statement)?;
        if COMPOUNDS.contains(&first.text) {
            let calls = statement.windows(2).filter(|pair| pair[1].text == "(");
            if let Some(check) = calls.map(|pair| pair[0]).find(is_failure) {
                let message =
                    format!("passed over this `{}`, which depends on a condition", check.text);
                let note = "naur takes the texts that it would refuse";
                self.warnings.push(Diagnostic::warning(check.span, message).note(note));
            }
            return Ok(Step::Nothing);
        }
        let (callee, name) = callee_of(statement);
        let has = |signs: &[&str]| callee.iter().any(|token| signs.contains(&token.text));
        let is_declaration = callee.len() > 1 && callee.len() == statement.len();
        let complains = |token: &Token<'_>| mentions(token, COMPLAINTS);
        let has_complaint_text =
            statement.iter().any(|it| it.text.starts_with('"') && complains(it));
        let body = self.definitions.body(name.text);
        Ok(if first.text == "throw" {
            Step::Finish(Yield::Invalid)
        } else if has(&["=", "++", "--"]) || is_declaration || !name.is_word() {
            Step::Nothing
        } else if is_failure(&name) || self.always_fails(name) {
            Step::Failure(name)
        } else if mentions(&name, &["errors"]) && !mentions(&name, &["clear", "reset"]) {
            Step::Method { name, is_complaint: true }
        } else if OUTPUTS.contains(&name.text) {
            Step::Output { name, is_complaint: statement.iter().any(complains) }
        } else if has(LIBRARY) || body.is_some() {
            Step::Nothing
        } else if !has(&[".", "->"]) {
            Step::Unknown(name)
        } else if METHODS.contains(&name.text) && !has_complaint_text {
            Step::Nothing
        } else {
            let is_complaint = has_complaint_text || name.text.to_lowercase().starts_with("fail");
            Step::Method { name, is_complaint }
        })
    }

    /// Whether a function of the file reports a fault under no condition, by itself or through others.
    fn always_fails(&self, function: Token<'a>) -> bool {
        let mut seen = HashSet::from([function.text]);
        let mut pending = vec![function.text];
        while let Some(name) = pending.pop() {
            let body = statements(self.definitions.body(name).unwrap_or_default());
            for statement in body.into_iter().take_while(|statement| !returns(statement)) {
                let callee = callee_of(statement).1.text;
                if statement[0].text == "throw" || FAILURES.contains(&callee) {
                    return true;
                }
                pending.extend(seen.insert(callee).then_some(callee));
            }
        }
        false
    }

    /// Refuses a statement that may leave the action in a way that only running it would tell.
    fn refuse_jump(&self, statement: &[Token<'a>]) -> Read<()> {
        let first = statement[0].text;
        let has_loop = statement.iter().any(|it| ["for", "while", "switch"].contains(&it.text));
        for (at, token) in statement.iter().enumerate() {
            let is_member = at > 0 && [".", "->"].contains(&statement[at - 1].text);
            let what = match token.text {
                "return" => format!("returns within `{first}`"),
                "break" | "YY_BREAK" if !has_loop => format!("ends within `{first}`"),
                "#" => "has a directive for the preprocessor".to_owned(),
                "goto" => "uses `goto`".to_owned(),
                name if is_member || FAILURES.contains(&name) => continue,
                name if self.definitions.is_returning_macro(name) => {
                    format!("returns within the macro `{name}`, which cannot be written out")
                }
                _ => continue,
            };
            return Err(refusal(token.span, &what));
        }
        Ok(())
    }

    /// Refuses code that steers the scanner, by itself or through the functions of the file.
    pub(super) fn refuse_control(&self, code: &[Token<'a>]) -> Read<()> {
        let mut seen = HashSet::new();
        let mut pending = vec![(None, code)];
        while let Some((caller, tokens)) = pending.pop() {
            for (at, token) in tokens.iter().enumerate() {
                let is_call = tokens.get(at + 1).is_some_and(|next| next.text == "(");
                if CONTROLS.contains(&token.text) || is_call && CONTROL_CALLS.contains(&token.text)
                {
                    return Err(match caller {
                        None if code[0].text == token.text => {
                            refusal(token.span, &format!("uses `{}`", token.text))
                        }
                        None => {
                            refusal(token.span, &format!("uses `{}` within other code", token.text))
                        }
                        Some(Token { text, span }) => {
                            refusal(span, &format!("calls `{text}`, which uses `{}`", token.text))
                        }
                    });
                }
                if let Some(body) =
                    self.definitions.body(token.text).filter(|_| seen.insert(token.text))
                {
                    pending.push((caller.or(Some(*token)), body));
                }
            }
        }
        Ok(())
    }

    fn returned(&self, word: Token<'a>, whole: &[Token<'a>]) -> Read<Yield> {
        self.refuse_control(whole)?;
        let is_conditional = whole.iter().any(|token| token.text == "?");
        let value = unwrapped(split(unwrapped(whole), &[",", "="]).pop().unwrap_or_default());
        let texts: Vec<_> = value.iter().map(|token| token.text).collect();
        let yields = match texts[..] {
            _ if is_conditional && value.len() < unwrapped(whole).len() => None,
            ["yytext", "[", "0", "]"] | ["*", "yytext"] => {
                Some(Yield::FirstCharacter(CharSet::all()))
            }
            ["0" | "'\\0'"] | ["-", "1"] => Some(Yield::EndOfInput),
            [text] if text.starts_with('\'') => character(value[0]).map(Yield::Character),
            [text] if !value[0].is_word() => {
                text.parse::<u8>().ok().map(|it| Yield::Character(it.into()))
            }
            _ => token_name(value).map(|name| match name.text.as_str() {
                "YYEOF" | "EOF" | "YY_NULL" => Yield::EndOfInput,
                "YYerror" | "YYUNDEF" => Yield::Invalid,
                _ => Yield::Token(name),
            }),
        };
        yields.ok_or_else(|| {
            let shown: String = unwrapped(whole).iter().map(|token| token.text).collect();
            let span = whole.last().map_or(word.span, |last| word.span.to(last.span));
            refusal(span, &format!("returns `{shown}`, which is not one token"))
        })
    }
}

fn refusal(span: Span, what: &str) -> Box<Diagnostic> {
    let help =
        "naur runs no C, so an action may only return a token, skip, or set the start condition";
    Box::new(Diagnostic::error(span, format!("this action {what}")).help(help))
}

fn mentions(token: &Token<'_>, words: &[&str]) -> bool {
    let text = token.text.to_lowercase();
    words.iter().any(|word| text.contains(word))
}

fn is_failure(name: &Token<'_>) -> bool {
    // `clear_errors` only keeps count.
    let is_named_so =
        mentions(name, FAILURE_WORDS) && !mentions(name, &["errors", "clear", "reset"]);
    name.is_word() && (FAILURES.contains(&name.text) || is_named_so)
}

fn returns_token(statement: &[Token<'_>]) -> bool {
    returns(statement)
        && !statement
            .iter()
            .any(|it| ["YYUNDEF", "YYerror"].iter().any(|name| it.text.ends_with(name)))
}

/// `NUM`, `token::NUM`, or the `parser::make_NUM(…)` of Bison's C++.
fn token_name(value: &[Token<'_>]) -> Option<Name> {
    let length = value.iter().take_while(|it| it.is_word() || it.text == "::").count();
    let (path, arguments) = value.split_at(length);
    let last = path.last().filter(|last| last.is_word())?;
    let name = match arguments.first() {
        None => last.text,
        Some(open) if open.text == "(" && closer(arguments)? + 1 == arguments.len() => {
            last.text.strip_prefix("make_")?
        }
        Some(_) => return None,
    };
    Some(Name::new(name, last.span))
}

fn character(literal: Token<'_>) -> Option<char> {
    let inside = literal.text.strip_prefix('\'')?.strip_suffix('\'')?;
    let mut cursor = Cursor::new(inside, literal.span.file);
    if !cursor.eat("\\") {
        return inside.parse().ok();
    }
    escape(&mut cursor).ok().filter(|_| cursor.peek().is_none())
}
