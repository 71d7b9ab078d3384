//! Finds the items of a repetition that are one character long, and whose subtree is a chain of
//! nodes above that character. The runtime's `tables::chains` says what they are for.

use super::singles::Singles;
use crate::cfg::origin::Role;
use crate::cfg::{Lowered, ProductionId};
use crate::machine::scheme::{Scheme, Step};
use crate::regular::alphabet::ASCII_END;
use crate::regular::char_set::CharSet;
use crate::support::sorted::sort;
use naur_runtime::TokenKind;
use naur_runtime::v1::Shape;

/// The most rules in a chain.
const MAX_LENGTH: usize = 8;
/// A tree has room for the name of a chain or a repetition up to twice this.
const MAX_OFFSET: usize = 1 << 20;

/// Some characters, and the subtree of each.
pub(super) struct Chain {
    characters: CharSet,
    kind: TokenKind,
    /// From the token's parent upwards.
    productions: Vec<ProductionId>,
}

pub(super) struct Finder<'a, 'b> {
    pub(super) lowered: &'a Lowered,
    pub(super) scheme: &'a Scheme,
    pub(super) singles: &'b mut Singles<'a>,
}

impl Finder<'_, '_> {
    /// The chains of a step. No two have a character in common.
    pub(super) fn chains(&mut self, step: Step) -> Vec<Chain> {
        self.below(step, MAX_LENGTH)
    }

    fn below(&mut self, step: Step, length: usize) -> Vec<Chain> {
        let token = |characters, kind| Chain { characters, kind, productions: Vec::new() };
        let goal = match (step, self.singles.token_kind(step)) {
            (_, Some(kind)) => {
                return Vec::from_iter(self.singles.class(step).map(|set| token(set, kind)));
            }
            (Step::Call(goal), None) if length > 0 => goal,
            _ => return Vec::new(),
        };
        let mut chains = Vec::new();
        // Of the bodies that match a character, the first is chosen.
        let mut taken = CharSet::default();
        for body in &self.scheme.goals[goal].bodies {
            if let [only, Step::Reduce(production)] = body[..] {
                let has_node = matches!(self.lowered.shape(production), Shape::Node | Shape::Group);
                let is_choice = matches!(self.lowered.role_of(production), Role::Token);
                let inner =
                    if has_node || is_choice { self.below(only, length - 1) } else { Vec::new() };
                for mut chain in inner {
                    chain.characters = chain.characters.difference(&taken);
                    chain.productions.extend(has_node.then_some(production));
                    chains.extend((!chain.characters.is_empty()).then_some(chain));
                }
            }
            taken = taken.union(&self.singles.at_most(body));
        }
        chains
    }
}

/// Appends the chains of a repetition to the runtime's table. Gives the offset that names them, and
/// all their characters.
pub(super) fn encode(
    table: &mut Vec<u32>,
    next_item: ProductionId,
    chains: &[Chain],
) -> Option<(u32, CharSet)> {
    if chains.is_empty() || table.len() + chains.len() * (2 + MAX_LENGTH) > MAX_OFFSET {
        return None;
    }
    let mut ascii = [0; ASCII_END as usize];
    let mut others = Vec::new();
    for Chain { characters, kind, productions } in chains {
        let offset = table.len() as u32;
        table.extend([productions.len() as u32, kind.0]);
        table.extend(productions.iter().map(|production| production.0));
        for &(low, high) in characters.ranges() {
            for code in u32::from(low)..=u32::from(high).min(ASCII_END - 1) {
                ascii[code as usize] = offset;
            }
            others.extend((!high.is_ascii()).then_some([u32::from(low), offset]));
        }
    }
    sort(&mut others);
    others.dedup_by_key(|&mut [_, offset]| offset);
    let name = table.len() as u32;
    table.push(next_item.0);
    table.extend(ascii);
    table.push(others.len() as u32);
    table.extend(others.concat());
    let ranges = chains.iter().flat_map(|chain| chain.characters.ranges()).copied();
    Some((name, CharSet::new(ranges)))
}
