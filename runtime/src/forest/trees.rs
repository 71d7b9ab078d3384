use alloc::vec::Vec;
use core::iter::FusedIterator;

use super::Forest;
use crate::driver::Loops;
use crate::general::{Choice, Level, Move, NodeId, Part};
use crate::symbols::Production;
use crate::{Error, Tree};

/// The trees of a [`Forest`]. An item is an error only if its tree is past the limit of size.
#[derive(Clone, Debug)]
pub struct Trees<'f, 'i> {
    forest: &'f Forest<'i>,
    /// The tree that came first.
    chosen: Option<Vec<Move>>,
    /// For the next tree, which choice to take at each node that has several, in the order met,
    /// and whether there is a further one. `None` after the last tree.
    trail: Option<Vec<(usize, bool)>>,
}

enum Todo {
    Part(Part),
    Reduce(Production),
}

impl<'f, 'i> Trees<'f, 'i> {
    pub(super) fn new(forest: &'f Forest<'i>) -> Self {
        Self { forest, chosen: None, trail: Some(Vec::new()) }
    }
}

impl<'i> Iterator for Trees<'_, 'i> {
    type Item = Result<Tree<'i>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let Some(chosen) = &self.chosen else {
            return Some(self.forest.build(self.chosen.insert(self.forest.chosen())));
        };
        loop {
            let trail = self.trail.as_mut()?;
            let moves = follow(self.forest, trail);
            while trail.pop_if(|(_, has_more)| !*has_more).is_some() {}
            match trail.last_mut() {
                Some((taken, _)) => *taken += 1,
                None => self.trail = None,
            }
            if let Some(moves) = moves.filter(|moves| moves != chosen) {
                return Some(self.forest.build(&moves));
            }
        }
    }
}

impl FusedIterator for Trees<'_, '_> {}

/// The tree that takes the choices of the trail, then first choices, which are added to it.
/// `None` if it runs into a cycle.
fn follow(forest: &Forest<'_>, trail: &mut Vec<(usize, bool)>) -> Option<Vec<Move>> {
    let Forest { packed, machine, root, .. } = forest;
    let (mut moves, mut met) = (Vec::new(), 0);
    let mut choose = |node: NodeId| -> Option<Choice> {
        if packed.has_one_choice(node) {
            return Some(packed.first_choice(node));
        }
        if met == trail.len() {
            trail.push((0, true));
        }
        let mut rest = packed.choices(node).skip(trail[met].0);
        let choice = rest.next();
        trail[met].1 = rest.next().is_some();
        met += 1;
        choice
    };
    let mut ancestors: Vec<(u32, (Level, Level))> = Vec::new();
    let mut todo = alloc::vec![Todo::Part(Part::Rule(*root))];
    while let Some(next) = todo.pop() {
        match next {
            Todo::Part(Part::Rule(NodeId::TOKEN)) => moves.push(Move::Shift),
            Todo::Part(Part::Tail(NodeId::EMPTY)) => {}
            Todo::Part(Part::Tail(node)) => {
                let choice = choose(node)?;
                todo.extend([
                    Todo::Part(Part::Tail(choice.tail)),
                    Todo::Part(Part::Rule(choice.child())),
                ]);
            }
            Todo::Part(Part::Rule(node)) => {
                if machine.lr.loops == Loops::Cycles {
                    let own = (
                        machine.lr.rule(packed.first_choice(node).production()),
                        packed.stretch(node),
                    );
                    if ancestors
                        .iter()
                        .rev()
                        .take_while(|above| above.1 == own.1)
                        .any(|above| *above == own)
                    {
                        return None;
                    }
                    ancestors.push(own);
                }
                let choice = choose(node)?;
                todo.extend([
                    Todo::Reduce(choice.production()),
                    Todo::Part(Part::Tail(choice.tail)),
                ]);
            }
            Todo::Reduce(production) => {
                ancestors.pop();
                moves.push(Move::Reduce(production));
            }
        }
    }
    Some(moves)
}
