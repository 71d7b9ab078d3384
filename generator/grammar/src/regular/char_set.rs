//! Sets of characters.

use crate::support::sorted::sort;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

/// A set of characters, as sorted inclusive ranges that neither overlap nor touch.
#[derive(Clone, Debug, Default, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct CharSet(Vec<(char, char)>);

impl CharSet {
    pub fn new(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        Self::merged(ranges.into_iter().collect())
    }

    fn merged(mut ranges: Vec<(char, char)>) -> Self {
        sort(&mut ranges);
        let mut merged: Vec<(char, char)> = Vec::with_capacity(ranges.len());
        for (low, high) in ranges {
            match merged.last_mut() {
                Some((_, end)) if successor(*end).is_none_or(|next| low <= next) => {
                    *end = high.max(*end);
                }
                _ => merged.push((low, high)),
            }
        }
        Self(merged)
    }

    pub fn all() -> Self {
        Self(vec![('\0', char::MAX)])
    }

    /// The characters among some code points: all but the surrogates.
    pub fn of_code_points(points: std::ops::Range<u32>) -> Self {
        if points.is_empty() {
            return Self::default();
        }
        let low = char::from_u32(points.start).unwrap_or('\u{E000}');
        let high = char::from_u32(points.end - 1).unwrap_or('\u{D7FF}');
        if low <= high { Self(vec![(low, high)]) } else { Self::default() }
    }

    pub fn single(character: char) -> Self {
        Self(vec![(character, character)])
    }

    /// The character in each of its cases. An ASCII letter stays ASCII: `k` is not the Kelvin sign.
    pub fn any_case(character: char) -> Self {
        if character.is_ascii() {
            let (lower, upper) = (character.to_ascii_lowercase(), character.to_ascii_uppercase());
            return Self::merged(vec![(upper, upper), (lower, lower)]);
        }
        let mut class = Self::single(character).class();
        class.case_fold_simple();
        Self::from(&class)
    }

    /// For each character of a literal, the characters that match it.
    pub fn of_each(text: &str, any_case: bool) -> Vec<Self> {
        text.chars().map(if any_case { Self::any_case } else { Self::single }).collect()
    }

    pub fn ranges(&self) -> &[(char, char)] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_single(&self) -> Option<char> {
        match self.0[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    pub fn contains(&self, character: char) -> bool {
        let after = self.0.partition_point(|&(low, _)| low <= character);
        matches!(self.0[..after], [.., (_, high)] if character <= high)
    }

    pub fn intersects(&self, other: &Self) -> bool {
        let starts_in =
            |one: &Self, other: &Self| one.0.iter().any(|&(low, _)| other.contains(low));
        starts_in(self, other) || starts_in(other, self)
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::new(self.ranges().iter().chain(other.ranges()).copied())
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let mut class = self.class();
        class.intersect(&other.class());
        Self::from(&class)
    }

    pub fn difference(&self, other: &Self) -> Self {
        let mut class = self.class();
        class.difference(&other.class());
        Self::from(&class)
    }

    fn class(&self) -> ClassUnicode {
        ClassUnicode::new(self.0.iter().map(|&(low, high)| ClassUnicodeRange::new(low, high)))
    }
}

impl From<&ClassUnicode> for CharSet {
    fn from(class: &ClassUnicode) -> Self {
        Self::new(class.iter().map(|range| (range.start(), range.end())))
    }
}

fn successor(character: char) -> Option<char> {
    (character..=char::MAX).nth(1)
}
