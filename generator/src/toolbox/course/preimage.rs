//! The inverse homomorphism: the words whose image is in a language.
//!
//! The new automaton reads a letter, and then lets the old one read that letter's image by empty
//! moves. Its states remember the old state and what is left of the image. With `x = aa`, reading
//! `x` in `p` leads to `p_aa`, and a move from `p` to `q` on `a` leads on from there to `q_a`.

use super::constructor::Constructor;
use super::product::blank_copy;
use crate::error::Error;
use crate::grammar::Grammar;
use indexmap::IndexSet;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::support::index::Id;
use naur_frontend::automaton::{Automaton, Label, StateId, live_states};

impl Grammar {
    /// A grammar for the words over the given letters whose image is in the language. The image of
    /// a word has each letter replaced by its text.
    pub fn inverse_homomorphism(&self, images: &[(&str, &str)]) -> Result<Self, Error> {
        let to_error = |error: Diagnostic| self.error(error.into());
        let mut work = Constructor::new(self, "an inverse homomorphism").map_err(to_error)?;
        let mut letters: Vec<(Label, String)> = Vec::new();
        for &(letter, image) in images {
            let label =
                Label::of(letter).ok_or_else(|| Error::plain("a letter cannot be empty"))?;
            if letters.iter().any(|(other, _)| *other == label) {
                return Err(Error::plain(format!("the letter `{letter}` is given two images")));
            }
            let is_ignored = |next: char| work.ignores_whitespace() && next.is_whitespace();
            letters.push((label, image.replace(is_ignored, "")));
        }
        let machine = work.machine_by_final_state().map_err(to_error)?.by_characters();
        let mut preimage = work.preimage(&machine, &letters).map_err(to_error)?;
        let note = "A state is an old one, and what is left of an image. With nothing left, a move \
            reads a letter and takes on its image.\n\
            The old moves become empty moves that use the image up.";
        work.note(note, work.lines(&preimage));
        if preimage.is_finite() {
            work.note("Take its minimal DFA.", Vec::new());
            preimage = work.minimal_dfa_of(&preimage).map_err(to_error)?;
        }
        let ignores_whitespace = work.ignores_whitespace()
            && !letters.iter().any(|(label, _)| label.spells_whitespace());
        self.of_result(work, preimage, ignores_whitespace)
    }
}

impl Constructor<'_> {
    fn preimage(
        &mut self,
        machine: &Automaton,
        images: &[(Label, String)],
    ) -> Result<Automaton, Diagnostic> {
        let mut result = blank_copy(machine);
        let onward = machine.onward_moves();
        let mut pairs: IndexSet<_> = machine.starts.iter().map(|&start| (start, "")).collect();
        result.starts = (0..pairs.len()).map(StateId::new).collect();
        while let Some(&(own, rest)) = pairs.get_index(result.states.len()) {
            let name = &machine.states[own];
            let from = result.states.fresh(&match rest {
                "" => name.clone(),
                _ => format!("{name}_{rest}"),
            });
            let mut state_of = |pair| StateId::new(pairs.insert_full(pair).0);
            self.spend(4 * (onward[own].len() + images.len()) + rest.len())?;
            if rest.is_empty() {
                result.finals.extend(machine.finals.contains(own).then_some(from));
                for (letter, image) in images {
                    result.link(from, Some(letter.clone()), state_of((own, image)));
                }
            }
            for step in &onward[own] {
                let left = match step.read {
                    Some(Label::Range(low, high)) => {
                        rest.strip_prefix(|it| (low..=high).contains(&it))
                    }
                    _ => Some(rest),
                };
                if let Some(left) = left {
                    result.add(from, None, &step.pop, state_of((step.to, left)), &step.push);
                }
            }
        }
        Ok(result.keeping(&live_states(&result)))
    }
}
