//! Building a tree from a parser's events.

use alloc::format;
use alloc::vec::Vec;

use super::arena::Arena;

use super::slot::{Slot, Tag};
use super::syntax_tree::Tree;
use crate::error::Error;
use crate::sink::{Failure, Gap, Mark, Recorder, Sink};
use crate::tables::{Outline, Production, Shape, Symbols, TokenKind};
use crate::text::Span;

/// The sink of `parse`. The mark of a symbol is the number of its first slot.
#[derive(Debug)]
pub struct TreeBuilder<'i> {
    /// Only this part of the symbols, because a builder is moved several times in each parse.
    outlines: &'i [Outline],
    slots: Vec<Slot>,
    text_length: usize,
}

impl<'i> TreeBuilder<'i> {
    /// Starts the tree of `text`.
    #[inline]
    pub(crate) fn new(symbols: &Symbols<'i>, text: &str) -> Result<Self, Error> {
        if u32::try_from(text.len()).is_err() {
            return Err(too_large(text, u32::MAX, "bytes of text"));
        }
        // Enough for a short text in one allocation, without reserving much for a long one.
        let slots = Vec::with_capacity((text.len() + 4).min(1024));
        Ok(Self { outlines: symbols.productions, slots, text_length: text.len() })
    }

    #[inline]
    pub(crate) fn finish(self, symbols: &Symbols<'i>, text: &'i str) -> Result<Tree<'i>, Error> {
        if u32::try_from(self.next_index()).is_err() {
            return Err(too_large(text, u32::MAX / 2, "nodes"));
        }
        Ok(Tree { arena: Arena::new(*symbols, text, self.slots) })
    }

    /// Moves the tree so far into a builder of its own.
    #[inline]
    pub(crate) fn take(&mut self) -> Self {
        Self { slots: core::mem::take(&mut self.slots), ..*self }
    }

    /// Adds each character from `start` to `end` as a further item of a repetition.
    #[inline]
    pub(crate) fn run(&mut self, repetition: u32, start: usize, end: usize) {
        let tag = Tag::run(repetition);
        match self.slots.last_mut() {
            Some(last) if last.tag == tag => last.end = end as u32,
            _ => self.push_leaf(tag, start, end),
        }
    }

    /// Adds a token, and a node that has only that token.
    #[inline]
    pub(crate) fn wrapped_token(
        &mut self,
        kind: TokenKind,
        parent: Production,
        start: usize,
        end: usize,
    ) {
        let Some(tag) = Tag::token(kind).wrapped_in(parent) else {
            self.token(kind, start, end);
            return self.node(parent, self.slots.len() - 1, end);
        };
        self.push(tag, self.next_index() as u32 + 1, start as u32, end as u32);
    }

    /// Adds a token that recovery made up.
    pub(crate) fn missing(&mut self, kind: TokenKind, at: usize) {
        self.push_leaf(Tag::missing(kind), at, at);
    }

    /// Adds text that recovery skipped.
    pub(crate) fn error(&mut self, span: Span) {
        self.push_leaf(Tag::ERROR, span.start, span.end);
    }

    /// Adds skipped text as the last child of the root. The root has been reduced already, so this
    /// undoes that reduction, adds the error node, and reduces again.
    pub(crate) fn error_at_end(&mut self, span: Span) {
        let Some(root) = self.slots.pop() else { return };
        let Some(production) = root.tag.part(root.tag.is_wrapped()).production() else { return };
        if root.tag.is_wrapped() {
            self.push_leaf(root.tag.part(false), root.start as usize, root.end as usize);
        } else if let Some(first_leaf) = self.slots.first_mut() {
            first_leaf.link = root.link;
        }
        self.error(span);
        self.node(production, 0, span.end);
    }

    /// Merges the nodes since `mark`, which may be repairs, into one token. Text that was skipped
    /// before it stays outside, and it is missing if all its tokens are.
    pub(crate) fn repaired_leaf(&mut self, kind: TokenKind, mark: Mark, gap: Gap) {
        let pieces = self.slots.split_off(mark);
        let is_missing = |piece: &Slot| piece.tag.part(false).is_missing();
        let is_error = |piece: &Slot| piece.tag.part(false).is_error();
        let is_real = |piece: &Slot| {
            piece.tag.kind().is_some() && !is_error(piece) && piece.start < piece.end
        };
        let first_real = pieces.iter().position(is_real);
        for piece in &pieces[..first_real.unwrap_or(pieces.len())] {
            if is_error(piece) {
                self.push_leaf(Tag::ERROR, piece.start as usize, piece.end as usize);
            }
        }
        match first_real {
            Some(first) => self.token(kind, pieces[first].start as usize, gap.last_end),
            None if pieces.iter().any(is_missing) => self.missing(kind, gap.last_end),
            None => self.token(kind, gap.next_start, gap.next_start),
        }
    }

    /// Moves the empty nodes that follow the last token to its `end`, where their parent ends.
    fn pull_back_empty_nodes(&mut self, end: u32) {
        for slot in self.slots.iter_mut().rev().take_while(|slot| slot.start > end) {
            slot.start = end;
            slot.end = end;
        }
    }

    /// The index that the next node will get.
    #[inline]
    fn next_index(&self) -> usize {
        2 * self.slots.len()
    }

    #[inline]
    fn push_leaf(&mut self, tag: Tag, start: usize, end: usize) {
        let link = self.next_index() as u32;
        self.push(tag, link, start as u32, end as u32);
    }

    /// A whole `Slot` as the argument would be built on the call stack and then copied, which is slow.
    #[inline]
    fn push(&mut self, tag: Tag, link: u32, start: u32, end: u32) {
        if self.slots.len() == self.slots.capacity() {
            self.grow_and_push(tag, link, start, end);
        } else {
            self.slots.push(Slot { tag, link, start, end });
        }
    }

    /// Makes room for the whole tree, if the rest of the text is like that so far. Doubling would
    /// copy more, and could reserve twice the memory that is needed.
    #[cold]
    #[inline(never)]
    fn grow_and_push(&mut self, tag: Tag, link: u32, start: u32, end: u32) {
        let (count, read) = (self.slots.len() as u64, u64::from(end));
        let rest = count * (self.text_length as u64).saturating_sub(read) / (read + 1);
        self.slots.reserve_exact((rest + count / 4).min(7 * count) as usize + 64);
        self.slots.push(Slot { tag, link, start, end });
    }
}

#[cold]
fn too_large(text: &str, limit: u32, what: &str) -> Error {
    Error::limit(text, 0, format!("a tree holds at most {limit} {what}"))
}

impl Sink for TreeBuilder<'_> {
    #[inline]
    fn mark(&self, _: usize) -> Mark {
        self.slots.len()
    }

    #[inline]
    fn token(&mut self, kind: TokenKind, start: usize, end: usize) {
        self.push_leaf(Tag::token(kind), start, end);
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production, mark: Mark, gap: Gap) -> Result<(), Failure> {
        let Outline(shape, _, leaf_kind, _) = self.outlines[production.0 as usize];
        match shape {
            Shape::Node | Shape::Group if mark == self.slots.len() => {
                self.empty_node(production, gap.next_start)
            }
            Shape::Node | Shape::Group => self.node(production, mark, gap.last_end),
            Shape::Leaf => {
                if mark == self.slots.len() {
                    self.nothing(gap.next_start);
                }
                self.leaf(TokenKind(leaf_kind), mark, gap.last_end);
            }
            Shape::Absent | Shape::NoItems => self.nothing(gap.next_start),
            Shape::NextItem => self.next_item(false),
            Shape::SeparatedItem => self.next_item(true),
            Shape::TrailingSeparator => self.trailing_separator(),
            Shape::Pass | Shape::FirstItem | Shape::AllItems => {}
        }
        Ok(())
    }
}

impl Recorder for TreeBuilder<'_> {
    #[inline]
    fn node(&mut self, production: Production, mark: Mark, last_end: usize) {
        let index = self.next_index() as u32;
        let has_one_slot = mark + 1 == self.slots.len();
        let first_leaf = &mut self.slots[mark];
        if has_one_slot && let Some(tag) = first_leaf.tag.wrapped_in(production) {
            first_leaf.tag = tag;
            first_leaf.link = index.wrapping_sub(1);
            return;
        }
        // The outermost node that began with this leaf becomes the first child of the new one.
        let link = core::mem::replace(&mut first_leaf.link, index);
        let start = first_leaf.start;
        let end = last_end as u32;
        if start <= end && self.slots.last().is_some_and(|last| last.start > end) {
            self.pull_back_empty_nodes(end);
        }
        self.push(Tag::parent(production), link, start, end);
    }

    #[inline]
    fn empty_node(&mut self, production: Production, next_start: usize) {
        self.push_leaf(Tag::childless(production), next_start, next_start);
    }

    #[inline]
    fn leaf(&mut self, kind: TokenKind, mark: Mark, last_end: usize) {
        let start = self.slots[mark].start as usize;
        self.slots.truncate(mark);
        // An empty leaf lies after the skipped text, where the next token starts.
        self.push_leaf(Tag::token(kind), start, last_end.max(start));
    }

    #[inline]
    fn nothing(&mut self, next_start: usize) {
        self.push_leaf(Tag::PLACEHOLDER, next_start, next_start);
    }

    #[inline]
    fn next_item(&mut self, separated: bool) {
        if let Some(item) = self.slots.last_mut() {
            item.tag.set_item(separated);
        }
    }

    #[inline]
    fn trailing_separator(&mut self) {
        if let Some(separator) = self.slots.last_mut() {
            separator.tag.set_trailing_separator();
        }
    }
}
