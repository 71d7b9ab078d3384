//! Regular expressions in which every name has been replaced by its definition.

use crate::regular::char_set::CharSet;

/// A regular language over characters.
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub enum Pattern {
    Set(CharSet),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat { item: Box<Pattern>, min: u32, max: Option<u32>, greed: Greed },
}

/// Whether a repetition prefers more items or fewer. See `regular::preference`.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub enum Greed {
    Greedy,
    /// As in the pattern `r"a*?"`.
    LazyInRegex,
    /// As in the expression `"a"*?`.
    Lazy,
}

impl Pattern {
    pub(crate) fn literal(text: &str, any_case: bool) -> Self {
        Self::Sequence(CharSet::of_each(text, any_case).into_iter().map(Self::Set).collect())
    }

    /// A choice in which neighbours that are one character each are one set. A class that is written
    /// as hundreds of ranges would otherwise cost the subset construction as many nodes.
    pub fn choice(parts: Vec<Self>) -> Self {
        let mut merged = Vec::new();
        let mut ranges = Vec::new();
        for part in parts {
            match part.as_set().filter(|set| !set.is_empty()) {
                Some(set) => ranges.extend_from_slice(set.ranges()),
                None => {
                    merged.extend(
                        (!ranges.is_empty()).then(|| Self::Set(CharSet::new(ranges.drain(..)))),
                    );
                    merged.push(part);
                }
            }
        }
        merged.extend((!ranges.is_empty()).then(|| Self::Set(CharSet::new(ranges))));
        if merged.len() == 1 { merged.remove(0) } else { Self::Choice(merged) }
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
    pub fn as_set(&self) -> Option<CharSet> {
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
        self.has(Greed::LazyInRegex) || self.has(Greed::Lazy)
    }

    pub(crate) fn has(&self, wanted: Greed) -> bool {
        matches!(self, Self::Repeat { greed, .. } if *greed == wanted)
            || self.parts().iter().any(|part| part.has(wanted))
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

    /// A short pattern that matches a beginning of each of its texts.
    pub fn beginning(&self) -> Self {
        let mut sets = Vec::new();
        self.add_leading_sets(&mut sets);
        if sets.is_empty() { Self::Set(self.first_characters()) } else { Self::Sequence(sets) }
    }

    /// Adds the sets that it begins with, and returns whether it has nothing else.
    fn add_leading_sets(&self, sets: &mut Vec<Self>) -> bool {
        match self {
            Self::Set(_) => {
                sets.push(self.clone());
                true
            }
            Self::Sequence(parts) => parts.iter().all(|part| part.add_leading_sets(sets)),
            Self::Choice(parts) => matches!(&parts[..], [only] if only.add_leading_sets(sets)),
            Self::Repeat { .. } => false,
        }
    }

    pub fn repeat(self, min: u32, max: Option<u32>) -> Self {
        Self::Repeat { item: Box::new(self), min, max, greed: Greed::Greedy }
    }
}
