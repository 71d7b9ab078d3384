//! Regular expressions in which every name has been replaced by its definition.

use crate::regular::char_set::CharSet;

/// A regular language over characters.
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub enum Pattern {
    Set(CharSet),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    /// A lazy repetition prefers fewer items. See `regular::preference`.
    Repeat {
        item: Box<Pattern>,
        min: u32,
        max: Option<u32>,
        lazy: bool,
    },
}

impl Pattern {
    pub(crate) fn literal(text: &str, any_case: bool) -> Self {
        Self::Sequence(CharSet::of_each(text, any_case).into_iter().map(Self::Set).collect())
    }

    pub fn can_be_empty(&self) -> bool {
        match self {
            Self::Set(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::can_be_empty),
            Self::Choice(parts) => parts.iter().any(Self::can_be_empty),
            Self::Repeat { item, min, .. } => *min == 0 || item.can_be_empty(),
        }
    }

    /// Its characters, if each match is one character.
    pub(crate) fn as_set(&self) -> Option<CharSet> {
        match self {
            Self::Set(set) => Some(set.clone()),
            Self::Sequence(parts) if parts.len() == 1 => parts[0].as_set(),
            Self::Choice(parts) => {
                let sets = parts.iter().map(Self::as_set).collect::<Option<Vec<_>>>()?;
                Some(CharSet::new(sets.iter().flat_map(CharSet::ranges).copied()))
            }
            Self::Sequence(_) | Self::Repeat { .. } => None,
        }
    }

    pub fn is_lazy(&self) -> bool {
        matches!(self, Self::Repeat { lazy: true, .. }) || self.parts().iter().any(Self::is_lazy)
    }

    /// The patterns directly within it.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Set(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { item, .. } => std::slice::from_ref(item),
        }
    }

    pub(crate) fn depth(&self) -> usize {
        1 + self.parts().iter().map(Self::depth).max().unwrap_or(0)
    }

    /// The parts of which it matches the longest: itself, unless it is a choice.
    pub(crate) fn alternatives(&self) -> Vec<&Self> {
        match self {
            Self::Choice(parts) => parts.iter().flat_map(Self::alternatives).collect(),
            Self::Sequence(parts) if parts.len() == 1 => parts[0].alternatives(),
            _ => vec![self],
        }
    }

    /// The characters that a match can begin with.
    pub fn first_characters(&self) -> CharSet {
        let leading = match self {
            Self::Set(set) => return set.clone(),
            Self::Repeat { item, .. } => return item.first_characters(),
            Self::Choice(parts) => &parts[..],
            Self::Sequence(parts) => {
                let required = parts.iter().position(|part| !part.can_be_empty());
                &parts[..required.map_or(parts.len(), |at| at + 1)]
            }
        };
        CharSet::new(leading.iter().flat_map(|part| part.first_characters().ranges().to_vec()))
    }

    pub(crate) fn repeat(self, min: u32, max: Option<u32>) -> Self {
        Self::Repeat { item: Box::new(self), min, max, lazy: false }
    }
}
