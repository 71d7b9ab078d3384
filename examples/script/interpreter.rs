//! Runs a script by walking its syntax tree.

use crate::ast::{Expr, Name, Operator, Statement};
use naur::Span;
use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

pub const BUILT_INS: [&str; 2] = ["length", "print"];
/// Each call takes some of Rust's own stack.
const MAX_CALLS: usize = 100;

#[derive(Clone, PartialEq)]
enum Value<'a> {
    Nothing,
    Truth(bool),
    Number(i64),
    Text(Rc<str>),
    List(Rc<[Value<'a>]>),
    Function(&'a [Name<'a>], &'a [Statement<'a>]),
    BuiltIn(&'static str),
}

#[derive(Debug, PartialEq)]
pub struct Failure {
    pub message: String,
    pub span: Span,
}

fn fail<T>(span: Span, message: impl Into<String>) -> Result<T, Failure> {
    Err(Failure { message: message.into(), span })
}

type Variables<'a> = HashMap<&'a str, Value<'a>>;

/// Runs a script, and adds what it prints to `output`.
pub fn run(program: &[Statement<'_>], output: &mut String) -> Result<(), Failure> {
    let globals = BUILT_INS.map(|name| (name, Value::BuiltIn(name))).into();
    Interpreter { globals, calls: Vec::new(), output }.block(program).map(drop)
}

struct Interpreter<'a, 'o> {
    globals: Variables<'a>,
    /// The variables of each function that is running.
    calls: Vec<Variables<'a>>,
    output: &'o mut String,
}

impl<'a> Interpreter<'a, '_> {
    /// Gives the value of a `return`, if one runs.
    fn block(&mut self, block: &'a [Statement<'a>]) -> Result<Option<Value<'a>>, Failure> {
        for statement in block {
            if let Some(returned) = self.statement(statement)? {
                return Ok(Some(returned));
            }
        }
        Ok(None)
    }

    fn statement(&mut self, statement: &'a Statement<'a>) -> Result<Option<Value<'a>>, Failure> {
        match statement {
            Statement::Let(name, value, _) => {
                let value = self.value(value)?;
                self.declare(name, value);
            }
            Statement::Assign(name, value, _) => *self.variable(name)? = self.value(value)?,
            Statement::Function(name, parameters, body, _) => {
                self.declare(name, Value::Function(parameters, body))
            }
            Statement::If(condition, then, otherwise, _) => {
                let otherwise = otherwise.as_deref().unwrap_or_default();
                let branch = if self.holds(condition)? { then } else { otherwise };
                return self.block(branch);
            }
            Statement::While(condition, body, _) => {
                while self.holds(condition)? {
                    if let Some(returned) = self.block(body)? {
                        return Ok(Some(returned));
                    }
                }
            }
            Statement::Return(value, _) => return self.value(value).map(Some),
            Statement::Expr(value, _) => drop(self.value(value)?),
            Statement::Broken(span) => return fail(*span, "this statement has an error"),
        }
        Ok(None)
    }

    fn declare(&mut self, name: &Name<'a>, value: Value<'a>) {
        self.calls.last_mut().unwrap_or(&mut self.globals).insert(name.0, value);
    }

    fn variable(&mut self, &Name(name, span): &Name<'a>) -> Result<&mut Value<'a>, Failure> {
        let local = self.calls.last_mut().and_then(|locals| locals.get_mut(name));
        let found = local.or(self.globals.get_mut(name));
        found.map_or_else(|| fail(span, format!("`{name}` is not declared")), Ok)
    }

    fn holds(&mut self, condition: &'a Expr<'a>) -> Result<bool, Failure> {
        Ok(!matches!(self.value(condition)?, Value::Truth(false) | Value::Nothing))
    }

    fn values(&mut self, all: &'a [Expr<'a>]) -> Result<Vec<Value<'a>>, Failure> {
        all.iter().map(|expr| self.value(expr)).collect()
    }

    fn value(&mut self, expr: &'a Expr<'a>) -> Result<Value<'a>, Failure> {
        Ok(match expr {
            Expr::Binary(a, Operator::Or, b, _) => Value::Truth(self.holds(a)? || self.holds(b)?),
            Expr::Binary(a, Operator::And, b, _) => Value::Truth(self.holds(a)? && self.holds(b)?),
            Expr::Binary(a, operator, b, span) => {
                operate(self.value(a)?, *operator, self.value(b)?, *span)?
            }
            Expr::Negate(a, span) => {
                operate(Value::Number(0), Operator::Subtract, self.value(a)?, *span)?
            }
            Expr::Not(a, _) => Value::Truth(!self.holds(a)?),
            Expr::Call(function, arguments, span) => {
                let (function, arguments) = (self.value(function)?, self.values(arguments)?);
                self.call(function, arguments, *span)?
            }
            Expr::Index(list, index, span) => item(&self.value(list)?, &self.value(index)?, *span)?,
            Expr::List(items, _) => Value::List(self.values(items)?.into()),
            Expr::Variable(name) => self.variable(name)?.clone(),
            Expr::Truth(truth, _) => Value::Truth(*truth),
            Expr::Number(number, _) => Value::Number(*number),
            Expr::Text(text, _) => Value::Text((*text).into()),
            Expr::Broken(span) => return fail(*span, "this expression has an error"),
        })
    }

    fn call(
        &mut self,
        function: Value<'a>,
        arguments: Vec<Value<'a>>,
        span: Span,
    ) -> Result<Value<'a>, Failure> {
        match (&function, &arguments[..]) {
            (Value::BuiltIn("print"), _) => {
                *self.output += &(joined(&arguments, " ") + "\n");
                Ok(Value::Nothing)
            }
            (Value::BuiltIn("length"), [Value::List(items)]) => {
                Ok(Value::Number(items.len() as i64))
            }
            (Value::Function(..), _) if self.calls.len() == MAX_CALLS => {
                fail(span, "too many calls are nested")
            }
            (&Value::Function(parameters, body), _) if parameters.len() == arguments.len() => {
                self.calls.push(parameters.iter().map(|name| name.0).zip(arguments).collect());
                let returned = self.block(body)?;
                self.calls.pop();
                Ok(returned.unwrap_or(Value::Nothing))
            }
            _ => fail(
                span,
                format!("{function} cannot be called with ({})", joined(&arguments, ", ")),
            ),
        }
    }
}

fn item<'a>(list: &Value<'a>, index: &Value<'a>, span: Span) -> Result<Value<'a>, Failure> {
    if let (Value::List(items), &Value::Number(index)) = (list, index)
        && let Some(item) = usize::try_from(index).ok().and_then(|index| items.get(index))
    {
        return Ok(item.clone());
    }
    fail(span, format!("{list} has no item {index}"))
}

fn operate<'a>(
    a: Value<'a>,
    operator: Operator,
    b: Value<'a>,
    span: Span,
) -> Result<Value<'a>, Failure> {
    use Value::{List, Number, Text, Truth};
    let result = match (&a, operator, &b) {
        (_, Operator::Equal, _) => Some(Truth(a == b)),
        (_, Operator::Unequal, _) => Some(Truth(a != b)),
        (Number(a), Operator::Less, Number(b)) => Some(Truth(a < b)),
        (Number(a), Operator::Greater, Number(b)) => Some(Truth(a > b)),
        (Number(a), Operator::Add, Number(b)) => a.checked_add(*b).map(Number),
        (Number(a), Operator::Subtract, Number(b)) => a.checked_sub(*b).map(Number),
        (Number(a), Operator::Multiply, Number(b)) => a.checked_mul(*b).map(Number),
        (Number(a), Operator::Divide, Number(b)) => a.checked_div(*b).map(Number),
        (Number(a), Operator::Remainder, Number(b)) => a.checked_rem(*b).map(Number),
        (Text(a), Operator::Add, _) => Some(Text(format!("{a}{b}").into())),
        (List(a), Operator::Add, List(b)) => Some(List([&a[..], b].concat().into())),
        _ => None,
    };
    result.map_or_else(|| fail(span, format!("this has no value for {a} and {b}")), Ok)
}

fn joined(values: &[Value<'_>], separator: &str) -> String {
    Vec::from_iter(values.iter().map(Value::to_string)).join(separator)
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nothing => f.write_str("nothing"),
            Self::Truth(truth) => write!(f, "{truth}"),
            Self::Number(number) => write!(f, "{number}"),
            Self::Text(text) => f.write_str(text),
            Self::List(items) => write!(f, "[{}]", joined(items, ", ")),
            Self::Function(..) | Self::BuiltIn(_) => f.write_str("a function"),
        }
    }
}
