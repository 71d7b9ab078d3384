//! All the trees of a word, found by trying every way to divide it. A test simply looks at the word.

use super::model::{Alternatives, Item, Model, NAMES, Test};
use std::collections::HashSet;
use std::ops::Range;

const MAX_TREES: usize = 200;

/// The letters of a text, and which of them come after a space.
pub struct Word {
    letters: String,
    is_spaced: Vec<bool>,
}

impl Word {
    pub fn new(text: &str) -> Self {
        let letters = text.match_indices(|letter| letter != ' ');
        let is_spaced = letters.map(|(at, _)| text[..at].ends_with(' ')).collect();
        Self { letters: text.replace(' ', ""), is_spaced }
    }
}

/// A tree, or a row of them.
#[derive(Clone, Default)]
pub struct Tree {
    /// With a space before each node.
    pub sexpr: String,
    /// The least of these is that of the tree which the option `resolve` picks.
    pub longest: Vec<isize>,
    pub ordered: Vec<usize>,
}

/// The trees cannot be listed: there are too many, a rule derives itself, or an item of a repetition
/// is empty.
pub struct Unlisted;

type Trees = Result<Vec<Tree>, Unlisted>;

pub struct Oracle<'a> {
    model: &'a Model,
    word: &'a Word,
    derived: HashSet<(usize, Range<usize>)>,
    open: Vec<(usize, Range<usize>)>,
}

impl<'a> Oracle<'a> {
    pub fn new(model: &'a Model, word: &'a Word) -> Self {
        let mut oracle = Self { model, word, derived: HashSet::new(), open: Vec::new() };
        for start in (0..=word.letters.len()).rev() {
            let mut known = None;
            while known.replace(oracle.derived.len()) != Some(oracle.derived.len()) {
                for (rule, alternatives) in model.rules.iter().enumerate() {
                    let ends = oracle.choice_ends(alternatives, start);
                    oracle.derived.extend(ends.into_iter().map(|end| (rule, start..end)));
                }
            }
        }
        oracle
    }

    pub fn accepts(&self) -> bool {
        self.derived.contains(&(0, 0..self.word.letters.len()))
    }

    pub fn trees(&mut self) -> Trees {
        self.item_trees(&Item::Rule(0), 0..self.word.letters.len())
    }

    fn passes(&self, test: &Test, at: usize) -> bool {
        let rest = &self.word.letters[at..];
        let is_next =
            |text: &&str| if text.is_empty() { rest.is_empty() } else { rest.starts_with(text) };
        test.texts.iter().any(is_next) != test.is_negated
    }

    fn choice_ends(&self, alternatives: &Alternatives, start: usize) -> Vec<usize> {
        alternatives.iter().flat_map(|items| self.row_ends(items, start)).collect()
    }

    fn row_ends<'i>(&self, items: impl IntoIterator<Item = &'i Item>, start: usize) -> Vec<usize> {
        let mut ends = vec![start];
        for item in items {
            ends = ends.into_iter().flat_map(|at| self.ends(item, at)).collect();
            ends.sort_unstable();
            ends.dedup();
        }
        ends
    }

    /// Where an item can end.
    fn ends(&self, item: &Item, at: usize) -> Vec<usize> {
        let rest = &self.word.letters[at..];
        let after = |length, holds: bool| Vec::from_iter(holds.then_some(at + length));
        let passes = |test: &Option<Test>, at| test.as_ref().is_none_or(|it| self.passes(it, at));
        match item {
            Item::Literal(text) => after(text.len(), rest.starts_with(text)),
            Item::Class => after(1, rest.starts_with(['a', 'b'])),
            Item::Test(test) => after(0, self.passes(test, at)),
            Item::Rule(rule) => {
                let all = at..=self.word.letters.len();
                all.filter(|&end| self.derived.contains(&(*rule, at..end))).collect()
            }
            Item::Adjacent(_) if self.word.is_spaced.get(at) == Some(&true) => Vec::new(),
            Item::Adjacent(item) => self.ends(item, at),
            Item::Guarded(before, item, after) => {
                let ends = self.ends(item, at).into_iter();
                ends.filter(|&end| passes(before, at) && passes(after, end)).collect()
            }
            Item::Group(alternatives) => self.choice_ends(alternatives, at),
            Item::Optional(item) => [vec![at], self.ends(item, at)].concat(),
            Item::Repeat { .. } => {
                rows(item, rest.len()).into_iter().flat_map(|row| self.row_ends(row, at)).collect()
            }
        }
    }

    /// The item must match those letters.
    fn item_trees(&mut self, item: &Item, letters: Range<usize>) -> Trees {
        let trees = match item {
            Item::Literal(_) | Item::Class => {
                let sexpr = format!(" {:?}", &self.word.letters[letters]);
                vec![Tree { sexpr, ..Tree::default() }]
            }
            Item::Test(_) => vec![Tree::default()],
            Item::Adjacent(item) | Item::Guarded(_, item, _) => self.item_trees(item, letters)?,
            Item::Rule(rule) => self.rule_trees(*rule, letters)?,
            Item::Group(alternatives) => self.choice_trees(alternatives, letters)?,
            Item::Optional(item) => {
                self.choice_trees(&vec![vec![(**item).clone()], vec![]], letters)?
            }
            Item::Repeat { separator, .. } => {
                let mut trees = Vec::new();
                for row in rows(item, letters.len()) {
                    for ends in self.divisions(&row, letters.clone()) {
                        let starts = [&letters.start].into_iter().chain(&ends);
                        if starts.zip(&ends).any(|(start, end)| start == end) {
                            return Err(Unlisted);
                        }
                        let step = 1 + usize::from(separator.is_some());
                        trees.extend(self.row_trees(&row, letters.start, &ends, Some(step))?);
                    }
                }
                trees
            }
        };
        if trees.len() > MAX_TREES { Err(Unlisted) } else { Ok(trees) }
    }

    fn rule_trees(&mut self, rule: usize, letters: Range<usize>) -> Trees {
        if self.open.contains(&(rule, letters.clone())) {
            return Err(Unlisted);
        }
        self.open.push((rule, letters.clone()));
        let mut trees = self.choice_trees(&self.model.rules[rule], letters)?;
        self.open.pop();
        for tree in &mut trees {
            tree.sexpr = format!(" ({}{})", NAMES[rule], tree.sexpr);
        }
        Ok(trees)
    }

    fn choice_trees(&mut self, alternatives: &Alternatives, letters: Range<usize>) -> Trees {
        let mut trees = Vec::new();
        for (index, items) in alternatives.iter().enumerate() {
            let row = Vec::from_iter(items);
            for ends in self.divisions(&row, letters.clone()) {
                for mut tree in self.row_trees(&row, letters.start, &ends, None)? {
                    tree.longest.insert(0, index as isize);
                    tree.ordered.insert(0, index);
                    trees.push(tree);
                }
            }
        }
        Ok(trees)
    }

    /// Each way for a row to match some letters, as the ends of its items.
    fn divisions(&self, row: &[&Item], letters: Range<usize>) -> Vec<Vec<usize>> {
        let Some((first, rest)) = row.split_first() else {
            return Vec::from_iter(letters.is_empty().then(Vec::new));
        };
        let ends = self.row_ends([*first], letters.start).into_iter();
        let with_end = |end: usize| {
            let others = self.divisions(rest, end..letters.end).into_iter();
            others.map(move |others| [vec![end], others].concat())
        };
        ends.filter(|&end| end <= letters.end).flat_map(with_end).collect()
    }

    /// A repetition gives `step`, the number of symbols that each further item adds.
    fn row_trees(
        &mut self,
        row: &[&Item],
        start: usize,
        ends: &[usize],
        step: Option<usize>,
    ) -> Trees {
        let longest = ends.iter().map(|&end| -(end as isize)).collect();
        let mut trees = vec![Tree { longest, ..Tree::default() }];
        for (index, item) in row.iter().enumerate() {
            let from = if index == 0 { start } else { ends[index - 1] };
            let children = self.item_trees(item, from..ends[index])?;
            let goes_on = step.is_some_and(|step| index == 0 || (index - 1) % step == 0);
            let decision = Vec::from_iter(goes_on.then_some(0));
            let extended = |tree: &Tree, child: &Tree| Tree {
                sexpr: tree.sexpr.clone() + &child.sexpr,
                longest: [&tree.longest[..], &child.longest].concat(),
                ordered: [&tree.ordered[..], &decision, &child.ordered].concat(),
            };
            let all = trees.iter().flat_map(|tree| children.iter().map(|it| extended(tree, it)));
            trees = all.take(MAX_TREES + 1).collect();
        }
        for tree in &mut trees {
            tree.ordered.extend(step.map(|_| 1));
        }
        Ok(trees)
    }
}

/// The rows of items and separators that a repetition stands for. They go one past what the letters
/// could fill, so that an empty item shows.
fn rows(repetition: &Item, letters: usize) -> Vec<Vec<&Item>> {
    let Item::Repeat { item, separator, min, max } = repetition else { return Vec::new() };
    let row = |count| {
        let all = (0..count).flat_map(|_| separator.as_deref().into_iter().chain([&**item]));
        all.skip(usize::from(separator.is_some())).collect()
    };
    (*min..=max.unwrap_or(min + letters + 1)).map(row).collect()
}
