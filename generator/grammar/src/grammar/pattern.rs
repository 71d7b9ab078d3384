//! How the bodies of tokens and skips become patterns.

use super::dependencies::Dependencies;
use super::linear::{self, Side, Term};
use super::regex;
use super::resolved::{Expr, ExprKind, Grammar, Symbol};
use crate::diagnostic::Diagnostic;
use crate::expr::ListKind;
use crate::regular::char_set::CharSet;
use crate::regular::{Greed, Pattern};
use crate::source::Span;
use crate::support::budget::Budget;
use crate::support::elimination::Label;
use regex_syntax::hir::{Class, Hir, HirKind};

/// Later stages recurse over a pattern.
pub(super) const MAX_DEPTH: usize = 300;
/// Counts parts and character ranges, once names are expanded.
const MAX_SIZE: usize = 500_000;

impl Pattern {
    /// The language of a token's body or a skip, with the tokens and rules it names written out.
    pub fn from_expr(expr: &Expr, grammar: &Grammar) -> Result<Self, Diagnostic> {
        // Few tokens recurse, and finding the cycles takes a pass over the whole grammar.
        Self::without_recursion(expr, grammar)
            .or_else(|_| Self::expand(expr, grammar, &Dependencies::new(grammar).cycles()))
    }

    /// Like `from_expr`, but any recursion is an error.
    pub fn without_recursion(expr: &Expr, grammar: &Grammar) -> Result<Self, Diagnostic> {
        Self::expand(expr, grammar, &[])
    }

    /// Only the texts that need no recursion and no `$`.
    pub(super) fn without_nesting(expr: &Expr, grammar: &Grammar) -> Result<Self, Diagnostic> {
        Expansion { is_partial: true, ..Expansion::new(expr, grammar, &[]) }
            .expr(expr, 0)
            .map_err(|error| *error)
    }

    fn expand(expr: &Expr, grammar: &Grammar, cycles: &[Vec<Symbol>]) -> Result<Self, Diagnostic> {
        Expansion::new(expr, grammar, cycles).expr(expr, 0).map_err(|error| *error)
    }
}

impl Expr {
    /// The characters of a class, or of a pattern that is one class.
    pub fn as_class(&self, grammar: &Grammar) -> Result<Option<CharSet>, Diagnostic> {
        match self.kind {
            ExprKind::Class(_) | ExprKind::Pattern(_) => {
                Ok(Pattern::from_expr(self, grammar)?.as_set())
            }
            _ => Ok(None),
        }
    }
}

struct Expansion<'a> {
    grammar: &'a Grammar,
    /// The sets of symbols that use one another.
    cycles: &'a [Vec<Symbol>],
    /// The rules and tokens being written out, outermost first.
    open: Vec<Symbol>,
    size: usize,
    span: Span,
    /// What no pattern can say matches nothing, instead of being an error.
    is_partial: bool,
}

/// The error is boxed to keep the frames of the recursion small.
type Expanded<T = Pattern> = Result<T, Box<Diagnostic>>;

impl<'a> Expansion<'a> {
    fn new(body: &Expr, grammar: &'a Grammar, cycles: &'a [Vec<Symbol>]) -> Self {
        Self { grammar, cycles, open: Vec::new(), size: 0, span: body.span, is_partial: false }
    }

    fn expr(&mut self, expr: &'a Expr, depth: usize) -> Expanded {
        self.charge(1, depth)?;
        let depth = depth + 1;
        Ok(match &expr.kind {
            ExprKind::Ref(symbol) => self.symbol(*symbol, expr.span, depth)?,
            ExprKind::Literal { text, any_case } => {
                self.charge(text.len(), depth)?;
                Pattern::literal(text, *any_case)
            }
            ExprKind::Class(set) => self.set(set.clone(), depth)?,
            ExprKind::Pattern(text) => {
                self.hir(&regex::parse(text, expr.span)?, expr.span, depth)?
            }
            ExprKind::Sequence(parts) => Pattern::Sequence(self.exprs(parts, depth)?),
            ExprKind::Choice(parts) => Pattern::choice(self.exprs(parts, depth)?),
            ExprKind::Optional(item) => repeated(self.expr(item, depth)?, 0, Some(1), expr),
            ExprKind::Repeat { item, min, max } => {
                repeated(self.expr(item, depth)?, *min, *max, expr)
            }
            ExprKind::List { item, separator, kind } => {
                let mut list = self.list(item, separator, depth + 3)?;
                if *kind == ListKind::Trailing {
                    list = Pattern::Sequence(vec![
                        list,
                        self.expr(separator, depth + 3)?.repeat(0, Some(1)),
                    ]);
                }
                if kind.may_be_empty() { list.repeat(0, Some(1)) } else { list }
            }
            ExprKind::End if self.is_partial => Pattern::Choice(Vec::new()),
            ExprKind::Lookahead { .. } | ExprKind::End | ExprKind::Adjacent(_) => {
                return Err(misplaced(expr));
            }
        })
    }

    fn exprs(&mut self, exprs: &'a [Expr], depth: usize) -> Expanded<Vec<Pattern>> {
        let mut patterns = Vec::with_capacity(exprs.len());
        for expr in exprs {
            patterns.push(self.expr(expr, depth)?);
        }
        Ok(patterns)
    }

    fn list(&mut self, item: &'a Expr, separator: &'a Expr, depth: usize) -> Expanded {
        let more = Pattern::Sequence(vec![self.expr(separator, depth)?, self.expr(item, depth)?]);
        Ok(Pattern::Sequence(vec![self.expr(item, depth)?, more.repeat(0, None)]))
    }

    fn symbol(&mut self, symbol: Symbol, span: Span, depth: usize) -> Expanded {
        let grammar = self.grammar;
        if let Some(cycle) = self.cycles.iter().find(|cycle| cycle.contains(&symbol))
            && let Some(pattern) = self.linear(symbol, cycle, depth)?
        {
            return Ok(pattern);
        }
        if let Some(first) = self.open.iter().position(|&open| open == symbol) {
            if self.is_partial {
                return Ok(Pattern::Choice(Vec::new()));
            }
            return Err(recursive(&self.open[first..], grammar, span).into());
        }
        self.open.push(symbol);
        let pattern = match symbol {
            Symbol::Token(token) => {
                let token = &grammar.tokens[token];
                let body = token.expr().ok_or_else(|| {
                    let name = &token.name.text;
                    Diagnostic::error(
                        span,
                        format!("`{name}` has no body, so it cannot be part of a token"),
                    )
                })?;
                self.expr(body, depth)?
            }
            Symbol::Rule(rule) => {
                let mut choices = Vec::new();
                for alternative in &grammar.rules[rule].alternatives {
                    self.charge(1, depth)?;
                    choices.push(Pattern::Sequence(self.exprs(&alternative.items, depth + 1)?));
                }
                Pattern::choice(choices)
            }
        };
        self.open.pop();
        Ok(pattern)
    }

    /// The pattern of a symbol, if its cycle recurses on one side only.
    fn linear(
        &mut self,
        symbol: Symbol,
        cycle: &[Symbol],
        depth: usize,
    ) -> Expanded<Option<Pattern>> {
        let others = cycle.iter().copied().filter(|&other| other != symbol);
        let cycle: Vec<_> = std::iter::once(symbol).chain(others).collect();
        let equations = |side| {
            let terms = |&member| {
                let bodies = bodies(self.grammar, member).into_iter();
                let terms = bodies.map(|items| linear::terms(items, &cycle, side));
                Some(terms.collect::<Option<Vec<_>>>()?.into_iter().flatten())
            };
            Some((side, cycle.iter().map(terms).collect::<Option<Vec<_>>>()?))
        };
        let Some((side, written)) = equations(Side::Left).or_else(|| equations(Side::Right)) else {
            return Ok(None);
        };
        let mut expanded = Vec::new();
        for terms in written {
            let expand = |Term { member, rest }: Term<Vec<&'a Expr>>| {
                let parts = rest.into_iter().map(|expr| self.expr(expr, depth + 1));
                Ok(Term { member, rest: Pattern::Sequence(parts.collect::<Expanded<_>>()?) })
            };
            expanded.push(terms.map(expand).collect::<Expanded<_>>()?);
        }
        let mut budget = Budget::new(MAX_SIZE);
        let solved = linear::solve(expanded, side, &mut budget);
        let (size, levels) =
            solved.as_ref().map_or((MAX_SIZE, 0), |pattern| (pattern.cost(), pattern.depth()));
        self.charge(size, depth + levels)?;
        Ok(solved.ok())
    }

    fn hir(&mut self, hir: &Hir, span: Span, depth: usize) -> Expanded {
        self.charge(1, depth)?;
        let mut all = |parts: &[Hir]| -> Result<_, _> {
            parts.iter().map(|part| self.hir(part, span, depth + 1)).collect::<Result<Vec<_>, _>>()
        };
        Ok(match hir.kind() {
            HirKind::Empty => Pattern::Sequence(Vec::new()),
            HirKind::Concat(parts) => {
                let mut parts = all(parts)?;
                parts.retain(|part| *part != Pattern::Sequence(Vec::new()));
                Pattern::Sequence(parts)
            }
            HirKind::Alternation(parts) => Pattern::Choice(all(parts)?),
            HirKind::Literal(literal) => {
                self.charge(literal.0.len(), depth)?;
                Pattern::literal(&String::from_utf8_lossy(&literal.0), false)
            }
            HirKind::Class(Class::Unicode(class)) => self.set(class.into(), depth)?,
            HirKind::Class(Class::Bytes(class)) => {
                let ranges = class.iter().map(|range| (range.start().into(), range.end().into()));
                self.set(CharSet::new(ranges), depth)?
            }
            HirKind::Capture(group) => self.hir(&group.sub, span, depth + 1)?,
            HirKind::Repetition(repetition) => Pattern::Repeat {
                item: Box::new(self.hir(&repetition.sub, span, depth + 1)?),
                min: repetition.min,
                max: repetition.max,
                greed: if repetition.greedy { Greed::Greedy } else { Greed::LazyInRegex },
            },
            HirKind::Look(look) => return Err(regex::anchor(*look, span)),
        })
    }

    fn set(&mut self, set: CharSet, depth: usize) -> Expanded {
        self.charge(set.ranges().len(), depth)?;
        Ok(Pattern::Set(set))
    }

    fn charge(&mut self, size: usize, depth: usize) -> Expanded<()> {
        self.size += size;
        let message = if depth > MAX_DEPTH {
            format!("this token nests deeper than the limit of {MAX_DEPTH} levels")
        } else if self.size > MAX_SIZE {
            format!("written out, this token is larger than the limit of {MAX_SIZE} parts")
        } else {
            return Ok(());
        };
        Err(Diagnostic::error(self.span, message).into())
    }
}

fn repeated(item: Pattern, min: u32, max: Option<u32>, written: &Expr) -> Pattern {
    let greed = if written.is_lazy { Greed::Lazy } else { Greed::Greedy };
    Pattern::Repeat { item: Box::new(item), min, max, greed }
}

pub(super) fn misplaced(condition: &Expr) -> Box<Diagnostic> {
    let error = |message| Diagnostic::error(condition.span, message);
    Box::new(if condition.is_test() {
        error("a test can stand only at the end of a token or a skip")
            .note("it cannot be repeated there, or be part of a token that another test looks for")
            .help("to leave out some texts, use an exception `a - b` or a lazy repetition")
    } else {
        error("`adjacent` cannot be part of a token or a skip")
            .help("nothing is skipped inside a token, so write the item alone")
    })
}

pub(super) fn bodies(grammar: &Grammar, symbol: Symbol) -> Vec<&[Expr]> {
    match symbol {
        Symbol::Rule(rule) => {
            grammar.rules[rule].alternatives.iter().map(|it| &it.items[..]).collect()
        }
        Symbol::Token(token) => {
            grammar.tokens[token].expr().map(std::slice::from_ref).into_iter().collect()
        }
    }
}

fn recursive(cycle: &[Symbol], grammar: &Grammar, span: Span) -> Diagnostic {
    let names: Vec<_> = cycle.iter().map(|&symbol| grammar.name(symbol).text.as_str()).collect();
    let name = names[0];
    Diagnostic::error(span, format!("`{name}` is recursive, so it cannot be part of a token"))
        .note(format!("the cycle is {} -> {name}", names.join(" -> ")))
        .help("a token may recurse only at its start or only at its end; use a rule for what nests")
}
