//! What a view is asked.

use super::blocks::Block;
use crate::console::Failure;
use crate::load::Read;
use crate::parse::runnable;
use naur_generator::{Grammar, Parser};

/// What a view has to work with.
pub(super) struct Question<'a> {
    pub(super) read: Read,
    pub(super) input: &'a str,
    /// Which of its variants the view is to show.
    pub(super) choice: &'a str,
    pub(super) max_k: usize,
}

impl Question<'_> {
    pub(super) fn grammar(&self) -> Result<&Grammar, Failure> {
        match &self.read {
            Read::ContextFree(grammar, _) => Ok(grammar),
            _ => Err(Failure::Call(
                "this view needs a context-free grammar; try Class and Trace".to_owned(),
            )),
        }
    }

    /// The parser, for a view that runs it on the input.
    pub(super) fn parser(&self) -> Result<Parser, Failure> {
        runnable(self.grammar()?.compile()?)
    }

    /// A note that the choice has no effect, for a view that can only show its `usual` variant.
    pub(super) fn idle_choice(&self, usual: &str) -> Vec<Block> {
        let note = "The choice above is for context-free grammars, and has no effect here.";
        Vec::from_iter((self.choice != usual).then(|| Block::note(note)))
    }

    pub(super) fn unknown_choice(&self) -> Failure {
        Failure::Call(format!("this view has no choice `{}`", self.choice))
    }
}
