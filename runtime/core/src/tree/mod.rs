//! What `#[tree]` gives to the tools that users build: lossless trees, and completion at a cursor.

mod completion;
mod handle;
mod node;
mod outline;

use alloc::vec::Vec;
use core::fmt;

pub use completion::Completion;
pub use node::{Node, NodeKind};

use crate::engine::{Input, Names};
use crate::{Cause, Error};

/// How an input was read, from [`Parser::parse_tree`](crate::Parser::parse_tree). Its leaves, in order, are exactly the
/// input, however broken that is.
///
/// `I` is `str`, or `[u8]` under `#[input(bytes)]`, and `E` is the error type of the grammar's actions. All nodes lie in
/// one allocation, so no walk, print or drop recurses. Printing a tree gives an outline.
///
/// ```
/// descant::grammar! {
///     #[tree] parser Call;
///     skip SPACE = r" +";
///     token NAME = r"[a-z]+";
///     pub call = NAME arguments;
///     arguments = "(" NAME* % "," ")";
/// }
///
/// let tree = Call::call().parse_tree("f (x)");
/// assert!(tree.errors().is_empty());
/// assert_eq!(tree.to_string(), r#"call 0..5
///   NAME 0..1 "f"
///   skip SPACE 1..2 " "
///   arguments 2..5
///     "(" 2..3
///     NAME 3..4 "x"
///     ")" 4..5
/// "#);
/// ```
#[must_use = "`errors` says whether the input was sound"]
pub struct Tree<'input, I: ?Sized = str, E = Cause> {
    input: &'input I,
    arena: Arena,
    errors: Vec<Error<E>>,
}

/// The nodes of a tree, each after its children. So the root is the last, and their ends never fall.
#[derive(Clone)]
pub(crate) struct Arena {
    pub(crate) entries: Vec<Entry>,
    pub(crate) names: &'static Names,
    /// Where the text starts.
    pub(crate) start: usize,
}

/// A node. Building a large tree is mostly writing memory, so it stores nothing that its neighbours show: it starts where
/// the entry before its first leaf ends, and its last child is the entry before itself.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) end: usize,
    /// Its own index, if it has no children.
    pub(crate) first_leaf: Link,
    pub(crate) parent: Link,
    /// Siblings form a ring: the last child links to the first.
    pub(crate) next: Link,
    pub(crate) kind: NodeKind,
    /// The number of its rule, token or skip.
    pub(crate) name: u16,
}

/// An index into [`Arena::entries`].
pub(crate) type Link = u32;

/// The parent of the root.
pub(crate) const NO_LINK: Link = Link::MAX;

impl<I: Input + ?Sized, E> Tree<'_, I, E> {
    /// The node of the entry rule, which holds the whole input.
    #[must_use]
    pub fn root(&self) -> Node<'_, I> {
        Node::new(self.input, &self.arena, self.arena.entries.len() - 1)
    }

    /// The leaf that holds the byte at `offset`, found by a binary search. There is none at the end of the input.
    #[must_use]
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, I>> {
        let index = self.arena.entries.partition_point(|entry| entry.end <= offset);
        (self.arena.start <= offset && index < self.arena.entries.len())
            .then(|| Node::new(self.input, &self.arena, index))
    }

    /// The errors that [`parse_recovering`](crate::Parser::parse_recovering) gives for the same input.
    #[must_use]
    pub fn errors(&self) -> &[Error<E>] {
        &self.errors
    }
}

// Deriving would ask it of the input too, which is only borrowed.
impl<I: ?Sized, E: Clone> Clone for Tree<'_, I, E> {
    fn clone(&self) -> Self {
        Self { input: self.input, arena: self.arena.clone(), errors: self.errors.clone() }
    }
}

impl<I: Input + ?Sized, E> fmt::Display for Tree<'_, I, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        outline::write(self.root(), f)
    }
}

impl<I: Input + ?Sized, E: fmt::Debug> fmt::Debug for Tree<'_, I, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tree").field("root", &self.root()).field("errors", &self.errors).finish_non_exhaustive()
    }
}
