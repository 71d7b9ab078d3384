//! The shape of a syntax diagram, and how an expression gets one.

use crate::expr::display::Show;
use crate::expr::{ADJACENT, ListKind};
use crate::grammar::{Expr, ExprKind, Grammar, Rule};
use crate::regular::char_set::CharSet;
use naur_runtime::v1::Quoted;

#[derive(Clone, Debug)]
pub enum Track {
    Terminal(String),
    Name(String),
    /// Parts one after another. With no parts, it is bare track.
    Row(Vec<Track>),
    Choice(Vec<Track>),
    /// The first once or more, with the second on the way back.
    Loop(Box<Track>, Box<Track>),
    /// How often a loop is taken, or a condition on the text at this place.
    Note(String),
}

const BARE: Track = Track::Row(Vec::new());

impl Track {
    fn looped(self, back: Self) -> Self {
        Self::Loop(Box::new(self), Box::new(back))
    }

    fn optional(self) -> Self {
        Self::Choice(vec![BARE, self])
    }
}

/// Makes the tracks of a grammar's rules.
pub struct Tracks<'a> {
    pub grammar: &'a Grammar,
    /// Picks the terminals that need no quotes.
    pub is_bare: &'a dyn Fn(&str) -> bool,
}

impl Tracks<'_> {
    pub fn of_rule(&self, rule: &Rule) -> Track {
        match &rule.alternatives[..] {
            [] => Track::Name(rule.name.text.clone()),
            [only] => self.row(&only.items),
            alternatives => Track::Choice(
                alternatives.iter().map(|alternative| self.row(&alternative.items)).collect(),
            ),
        }
    }

    fn row(&self, items: &[Expr]) -> Track {
        Track::Row(items.iter().map(|item| self.of_expr(item)).collect())
    }

    pub fn of_expr(&self, expr: &Expr) -> Track {
        if let Some(text) = self.grammar.split_literal(expr) {
            return self.literal(text, false);
        }
        match &expr.kind {
            ExprKind::Ref(symbol) => Track::Name(self.grammar.name(*symbol).text.clone()),
            ExprKind::Literal { text, any_case } => self.literal(text, *any_case),
            ExprKind::Class(set) => Track::Terminal(class(set)),
            ExprKind::Pattern(pattern) => {
                Track::Terminal(Quoted(&format!("/{pattern}/")).to_string().replace("\\\\", "\\"))
            }
            ExprKind::Sequence(parts) => self.row(parts),
            ExprKind::Choice(parts) => {
                let written = parts.iter().filter(|part| !self.grammar.is_first_of_split(part));
                Track::Choice(written.map(|part| self.of_expr(part)).collect())
            }
            ExprKind::Optional(item) => match self.of_expr(item) {
                Track::Choice(choices) => Track::Choice([vec![BARE], choices].concat()),
                track => track.optional(),
            },
            ExprKind::Repeat { item, min, max } => {
                let looped = self.of_expr(item).looped(count(*min, *max));
                if *min == 0 { looped.optional() } else { looped }
            }
            ExprKind::List { item, separator, kind } => {
                let item = self.of_expr(item);
                let mut list = match self.of_expr(separator) {
                    word @ (Track::Terminal(_) | Track::Name(_)) => item.looped(word),
                    // A longer separator would have to be read backwards on the way back.
                    separator => {
                        let next = Track::Row(vec![separator, item.clone()]);
                        Track::Row(vec![item, next.looped(BARE).optional()])
                    }
                };
                if *kind == ListKind::Trailing {
                    list = Track::Row(vec![list, self.of_expr(separator).optional()]);
                }
                if kind.may_be_empty() { list.optional() } else { list }
            }
            ExprKind::Lookahead { .. } | ExprKind::End => Track::Note(self.grammar.show(expr)),
            ExprKind::Adjacent(item) => {
                Track::Row(vec![Track::Note(ADJACENT.to_owned()), self.of_expr(item)])
            }
        }
    }

    fn literal(&self, text: &str, any_case: bool) -> Track {
        if text.is_empty() {
            BARE
        } else if !any_case && (self.is_bare)(text) {
            Track::Terminal(text.to_owned())
        } else {
            Track::Terminal(format!("{}{}", Quoted(text), if any_case { "i" } else { "" }))
        }
    }
}

fn count(min: u32, max: Option<u32>) -> Track {
    match (min, max) {
        (0 | 1, None) => BARE,
        (min, None) => Track::Note(format!("{min} times or more")),
        (min, Some(max)) if min == max => Track::Note(format!("{min} times")),
        (min, Some(max)) => Track::Note(format!("{} to {max} times", min.max(1))),
    }
}

/// A class as the W3C writes it. It has a range or a `#x`, so that it is not read as a terminal in brackets.
fn class(set: &CharSet) -> String {
    let has_only_ranges =
        set.ranges().iter().all(|(low, high)| low.is_ascii_alphanumeric() && low < high);
    let range = |&(low, high): &(char, char)| {
        if has_only_ranges && high.is_ascii_alphanumeric() {
            format!("{low}-{high}")
        } else if low == high {
            format!("#x{:X}", u32::from(low))
        } else {
            format!("#x{:X}-#x{:X}", u32::from(low), u32::from(high))
        }
    };
    format!("[{}]", set.ranges().iter().map(range).collect::<String>())
}
