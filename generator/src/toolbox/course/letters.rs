//! A common alphabet for labels that may overlap.
//!
//! The labels `a..m`, `h..z` and `if` give the letters `a..g`, `h..m`, `n..z` and `if`.

use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::grammar::{Expr, ExprKind};
use naur_compiler::regular::automaton::Letter;
use naur_compiler::regular::char_set::CharSet;
use naur_compiler::source::Span;
use naur_compiler::support::index::{Id, IdVec};
use naur_compiler::support::sorted::distinct;
use naur_frontend::automaton::Label;

/// Disjoint ranges of characters and whole words, in sorted order.
pub(super) struct Letters {
    pub(super) labels: IdVec<Letter, Label>,
}

impl Letters {
    /// The fewest letters such that each label is a union of some of them.
    pub(super) fn new<'a>(labels: impl IntoIterator<Item = &'a Label>) -> Self {
        let mut ranges = Vec::new();
        let mut words = Vec::new();
        let mut cuts = Vec::new();
        for label in labels {
            match *label {
                Label::Range(low, high) => {
                    ranges.push((low, high));
                    cuts.extend([u32::from(low), u32::from(high) + 1]);
                }
                Label::Word(_) => words.push(label.clone()),
            }
        }
        let covered = CharSet::new(ranges);
        let cuts = distinct(cuts);
        let pieces = cuts
            .windows(2)
            .filter_map(|pair| CharSet::of_code_points(pair[0]..pair[1]).ranges().first().copied());
        let pieces = pieces
            .filter(|&(low, _)| covered.contains(low))
            .map(|(low, high)| Label::Range(low, high));
        Self { labels: pieces.chain(distinct(words)).collect() }
    }

    /// The letters that lie within a label.
    pub(super) fn within(&self, label: &Label) -> impl Iterator<Item = Letter> + use<> {
        let (first, last) = match *label {
            Label::Range(low, high) => (Label::Range(low, low), Label::Range(high, high)),
            Label::Word(_) => (label.clone(), label.clone()),
        };
        let start = |letter: &Label| {
            if let Label::Range(low, _) = *letter { Label::Range(low, low) } else { letter.clone() }
        };
        let from = self.labels.partition_point(|letter| *letter < first);
        let to = self.labels.partition_point(|letter| start(letter) <= last);
        (from..to).map(Letter::new)
    }
}

/// The labels that a terminal matches. Any case-insensitive literal has been spelled out before.
pub(super) fn labels_of(terminal: &Expr) -> Vec<Label> {
    match &terminal.kind {
        ExprKind::Literal { text, .. } => Label::of(text).into_iter().collect(),
        ExprKind::Class(set) => {
            set.ranges().iter().map(|&(low, high)| Label::Range(low, high)).collect()
        }
        _ => Vec::new(),
    }
}

/// Whether no word begins with another label, so that a text is cut into them in one way at most.
/// Otherwise an automaton over them would not be deterministic on the text.
pub(super) fn words_are_letters<'a>(labels: impl IntoIterator<Item = &'a Label>) -> bool {
    let letters = Letters::new(labels);
    let is_first_letter = |word: &str| {
        let first = word.chars().next().unwrap_or_default();
        letters.labels.iter().any(
            |letter| matches!(*letter, Label::Range(low, high) if (low..=high).contains(&first)),
        )
    };
    let words: Vec<_> = letters.labels.iter().filter_map(Label::word).collect();
    !words.iter().any(|word| is_first_letter(word))
        && !words.windows(2).any(|pair| pair[1].starts_with(pair[0]))
}

pub(super) fn kept_whole(word: &str) -> Diagnostic {
    Diagnostic::warning(Span::TOP, format!("took `{word}` as one letter"))
        .help("with the option `exact`, letters are characters")
}

/// Rewrites labels so that equal sets of characters look the same: long ranges are merged, and
/// short ones are listed letter by letter.
pub(crate) fn canonical(labels: Vec<Label>) -> Vec<Label> {
    let mut ranges = Vec::new();
    let mut tidy = Vec::new();
    for label in labels {
        match label {
            Label::Range(low, high) => ranges.push((low, high)),
            word => tidy.push(word),
        }
    }
    for &(low, high) in CharSet::new(ranges).ranges() {
        match (low..=high).nth(4) {
            Some(_) => tidy.push(Label::Range(low, high)),
            None => tidy.extend((low..=high).map(|only| Label::Range(only, only))),
        }
    }
    distinct(tidy)
}
