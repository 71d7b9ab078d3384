//! What the printers of notations with operators share: where brackets are needed, and how a rule
//! is laid out. Each notation says how it spells the parts.

use crate::docs::Docs;
use crate::expr::ADJACENT;
use crate::expr::display::show_pattern;
use crate::grammar::{Alternative, Expr, ExprKind, Grammar};
use crate::regular::char_set::CharSet;
use unicode_width::UnicodeWidthStr;

/// A rule that is wider gets a line for each alternative.
const MAX_WIDTH: usize = 90;

/// How tightly a piece of text holds together. Where a place asks for more, it gets brackets.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub enum Binding {
    Choice,
    Sequence,
    Repetition,
    Primary,
}

/// An expression as text.
pub struct Piece {
    pub text: String,
    pub binding: Binding,
}

impl Piece {
    pub fn primary(text: impl Into<String>) -> Self {
        Self { text: text.into(), binding: Binding::Primary }
    }

    pub fn repetition(text: String) -> Self {
        Self { text, binding: Binding::Repetition }
    }
}

/// The fixed parts of a notation.
pub struct Punctuation {
    /// Stands between the name of a rule and its alternatives.
    pub defines: &'static str,
    pub or: &'static str,
    /// Stands between two items.
    pub then: &'static str,
    pub rule_end: &'static str,
    pub brackets: [&'static str; 2],
    pub empty_word: &'static str,
}

/// A printer for a grammar in which all that its notation lacks is spelled out.
pub trait Writer {
    const PUNCTUATION: Punctuation;

    fn grammar(&self) -> &Grammar;

    fn docs(&self, docs: &Docs) -> String;

    fn literal(&self, text: &str, any_case: bool) -> Piece;

    fn class(&self, set: &CharSet) -> Piece;

    /// By default with `?`, `*` or `+` after the item.
    fn repetition(&self, item: &Expr, min: u32, max: Option<u32>) -> Piece {
        let suffix = match (min, max) {
            (_, Some(_)) => '?',
            (0, None) => '*',
            (_, None) => '+',
        };
        Piece::repetition(format!("{}{suffix}", self.expr(item, Binding::Primary)))
    }

    /// Adds the name of a field, if the notation has them.
    fn with_field(&self, piece: Piece, _field: &str) -> Piece {
        piece
    }

    /// What follows a name to say what errors call it, if the notation has that.
    fn display_name(&self, _name: Option<&str>) -> String {
        String::new()
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        self.expr(&alternative.to_expr(), Binding::Sequence)
    }

    fn rules(&self) -> String {
        let Punctuation { defines, or, rule_end, .. } = Self::PUNCTUATION;
        let mut text = String::new();
        for rule in self.grammar().rules.iter() {
            let bodies: Vec<_> = rule.alternatives.iter().map(|it| self.alternative(it)).collect();
            text += &self.docs(&rule.docs);
            let display = self.display_name(rule.display.as_deref());
            text +=
                &layout(&format!("{}{display} {defines}", rule.name.text), &bodies, or, rule_end);
        }
        text
    }

    /// An expression, for a place that needs at least this binding.
    fn expr(&self, expr: &Expr, place: Binding) -> String {
        let mut piece = self.piece(expr);
        if expr.is_lazy {
            piece.text.push('?');
        }
        if let Some(field) = &expr.field {
            piece = self.with_field(piece, &field.text);
        }
        let [open, close] = Self::PUNCTUATION.brackets;
        if piece.binding >= place { piece.text } else { format!("{open}{}{close}", piece.text) }
    }

    fn piece(&self, expr: &Expr) -> Piece {
        let all =
            |parts: &[Expr]| parts.iter().map(|part| self.expr(part, Binding::Sequence)).collect();
        match &expr.kind {
            ExprKind::Sequence(parts) | ExprKind::Choice(parts)
                if parts.len() == 1 && !parts[0].is_lazy =>
            {
                self.piece(&parts[0])
            }
            ExprKind::Sequence(parts) => self.sequence(all(parts)),
            ExprKind::Choice(parts) => self.choice(all(parts)),
            ExprKind::Literal { text, any_case } => self.literal(text, *any_case),
            ExprKind::Class(set) => self.class(set),
            ExprKind::Ref(symbol) => Piece::primary(&self.grammar().name(*symbol).text),
            ExprKind::Optional(item) => self.repetition(item, 0, Some(1)),
            ExprKind::Repeat { item, min, max } => self.repetition(item, *min, *max),
            // Only the native notation leaves the rest in the grammar.
            ExprKind::Pattern(pattern) => Piece::primary(show_pattern(pattern)),
            ExprKind::List { item, separator, kind } => {
                let name = kind.name();
                let item = self.expr(item, Binding::Repetition);
                let separator = self.expr(separator, Binding::Repetition);
                Piece::primary(format!("{name}<{item}, {separator}>"))
            }
            ExprKind::Lookahead { is_negated, operand } => {
                let sign = if *is_negated { '!' } else { '&' };
                Piece::repetition(format!("{sign}{}", self.expr(operand, Binding::Primary)))
            }
            ExprKind::End => Piece::primary("$"),
            ExprKind::Adjacent(item) => {
                Piece::primary(format!("{ADJACENT}<{}>", self.expr(item, Binding::Choice)))
            }
        }
    }

    fn sequence(&self, parts: Vec<String>) -> Piece {
        joined(parts, Self::PUNCTUATION.then, Binding::Sequence, Self::PUNCTUATION.empty_word)
    }

    fn choice(&self, parts: Vec<String>) -> Piece {
        let or = format!(" {} ", Self::PUNCTUATION.or);
        joined(parts, &or, Binding::Choice, Self::PUNCTUATION.empty_word)
    }

    /// A literal in a notation without escapes. Each run of characters that `fits` goes to `quote`,
    /// and each other character is written as a class.
    fn without_escapes(
        &self,
        text: &str,
        any_case: bool,
        fits: impl Fn(char) -> bool,
        quote: impl Fn(String) -> String,
    ) -> Piece {
        let characters: Vec<_> = text.chars().collect();
        let mut parts = Vec::new();
        for run in characters.chunk_by(|&one, &next| fits(one) && fits(next)) {
            if fits(run[0]) {
                parts.push(quote(run.iter().collect()));
                continue;
            }
            let set = if any_case { CharSet::any_case(run[0]) } else { CharSet::single(run[0]) };
            let Piece { text, binding } = self.class(&set);
            parts.push(if binding == Binding::Primary { text } else { format!("({text})") });
        }
        self.sequence(parts)
    }

    /// A literal in whichever kind of quotes it does not hold.
    fn in_either_quotes(&self, text: &str) -> Piece {
        let quote = if text.contains('\'') { '"' } else { '\'' };
        let is_visible =
            |next: char| next == ' ' || next.is_ascii_graphic() || next.is_alphanumeric();
        let fits = |next: char| next != quote && is_visible(next);
        self.without_escapes(text, false, fits, |run| format!("{quote}{run}{quote}"))
    }
}

fn joined(mut parts: Vec<String>, joint: &str, binding: Binding, if_none: &str) -> Piece {
    match parts.len() {
        0 => Piece::primary(if_none),
        1 => Piece::primary(parts.remove(0)),
        _ => Piece { text: parts.join(joint), binding },
    }
}

/// Each range of a set: its only character, or its two ends with `dash` between them.
pub fn ranges(set: &CharSet, dash: &str, spell: impl Fn(char) -> String) -> Vec<String> {
    let range = |&(low, high): &(char, char)| {
        if low == high { spell(low) } else { format!("{}{dash}{}", spell(low), spell(high)) }
    };
    set.ranges().iter().map(range).collect()
}

/// A rule on one line if it fits, and otherwise with a line for each alternative.
pub fn layout(head: &str, bodies: &[String], or: &str, end: &str) -> String {
    let width = head.len() + bodies.iter().map(|body| body.len() + 3).sum::<usize>();
    let fits = width <= MAX_WIDTH && !bodies.iter().any(|body| body.contains('\n'));
    let joint =
        if fits { format!(" {or} ") } else { format!("\n{}{or} ", " ".repeat(head.width() - 1)) };
    format!("{head} {}{end}\n", bodies.join(&joint))
}

/// Each line of a text as a comment that `marker` begins.
pub fn line_comments(text: &str, marker: &str) -> String {
    text.lines().map(|line| format!("{marker} {line}").trim_end().to_owned() + "\n").collect()
}

/// Each line of a text as a comment in brackets. `defuse` breaks up the brackets in the text itself.
pub fn block_comments(text: &str, [open, close]: [&str; 2], defuse: fn(&str) -> String) -> String {
    let comment = |line: &str| match line {
        "" => "\n".to_owned(),
        _ => format!("{open} {} {close}\n", defuse(line)),
    };
    text.lines().map(comment).collect()
}

/// A comment as C has them.
pub fn c_comments(text: &str) -> String {
    block_comments(text, ["/*", "*/"], |line| line.replace("*/", "* /"))
}
