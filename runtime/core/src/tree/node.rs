//! A place in a tree, and the walks from there.

use core::{fmt, iter, ptr};

use super::{Arena, Entry, Link, NO_LINK};
use crate::Span;
use crate::engine::Input;

/// A rule, token, skip or piece of bad text in a [`Tree`](crate::Tree). It is a cheap reference, and two are equal if they
/// are the same node of the same tree.
///
/// ```
/// use descant::NodeKind;
///
/// descant::grammar! {
///     #[tree] parser Sum;
///     skip " ";
///     token N = r"[0-9]+";
///     pub expr = #[left(1)] expr "+" expr | N;
/// }
///
/// let tree = Sum::expr().parse_tree("1 + 2 + 3");
/// let rules = tree.root().descendants().filter(|node| node.kind() == NodeKind::Rule);
/// assert_eq!(rules.map(|node| node.text()).collect::<Vec<_>>(), ["1 + 2 + 3", "1 + 2", "1", "2", "3"]);
///
/// let plus = tree.node_at(2).unwrap();
/// assert_eq!((plus.name(), plus.parent().unwrap().text()), (r#""+""#, "1 + 2"));
/// ```
pub struct Node<'tree, I: ?Sized = str> {
    input: &'tree I,
    arena: &'tree Arena,
    index: usize,
}

/// The kinds of [`Node`]. All but `Rule` are leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A rule, an operand, or a use of an operator.
    Rule,
    /// A token, or the bytes of a `take!`.
    Token,
    /// A skip, a byte order mark, or the blanks and empty lines that `#[indentation]` passes.
    Skip,
    /// Text that is neither a token nor a skip.
    Error,
}

impl<'tree, I: Input + ?Sized> Node<'tree, I> {
    pub(super) fn new(input: &'tree I, arena: &'tree Arena, index: usize) -> Self {
        Self { input, arena, index }
    }

    /// Whether it is a rule, a token, a skip or bad text.
    #[must_use]
    pub fn kind(self) -> NodeKind {
        self.entry().kind
    }

    /// The name of its rule, token or skip, as in [`Error::expected`](crate::Error::expected): a literal is quoted.
    ///
    /// What the grammar does not declare is called `take!`, `byte order mark`, `white space` or `invalid text`.
    #[must_use]
    pub fn name(self) -> &'static str {
        self.arena.names.of(self.kind(), self.entry().name)
    }

    /// Its place in the input. Only the root's can start or end with a skip.
    #[must_use]
    pub fn span(self) -> Span {
        let before = (self.entry().first_leaf as usize).checked_sub(1);
        Span { start: before.map_or(self.arena.start, |before| self.arena.entries[before].end), end: self.entry().end }
    }

    /// The input in its span.
    #[must_use]
    pub fn text(self) -> &'tree I {
        let Span { start, end } = self.span();
        self.input.slice(start, end)
    }

    /// The rule that it belongs to, unless it is the root.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        let parent = self.entry().parent;
        (parent != NO_LINK).then(|| self.at(parent))
    }

    /// The nodes right below it, in the order of the text.
    pub fn children(self) -> impl Iterator<Item = Node<'tree, I>> + Clone {
        iter::successors(self.first_child(), |child| child.next_sibling())
    }

    /// The node itself, and then all below it in the order of the text, each rule before its children.
    pub fn descendants(self) -> impl Iterator<Item = Node<'tree, I>> + Clone {
        self.walk().map(|(node, _)| node)
    }

    /// The descendants, each with its depth below this node.
    pub(super) fn walk(self) -> impl Iterator<Item = (Node<'tree, I>, usize)> + Clone {
        iter::successors(Some((self, 0)), |&(mut node, mut depth)| {
            if let Some(child) = node.first_child() {
                return Some((child, depth + 1));
            }
            while depth > 0 {
                if let Some(sibling) = node.next_sibling() {
                    return Some((sibling, depth));
                }
                (node, depth) = (node.parent()?, depth - 1);
            }
            None
        })
    }

    fn first_child(self) -> Option<Self> {
        let has_children = self.entry().first_leaf as usize != self.index;
        has_children.then(|| self.at(self.arena.entries[self.index - 1].next))
    }

    /// The root must not be asked.
    fn next_sibling(self) -> Option<Self> {
        let is_last = self.entry().parent as usize == self.index + 1;
        (!is_last).then(|| self.at(self.entry().next))
    }

    fn entry(self) -> &'tree Entry {
        &self.arena.entries[self.index]
    }

    fn at(self, link: Link) -> Self {
        Self { index: link as usize, ..self }
    }
}

// Deriving these would ask them of the input too.
impl<I: ?Sized> Copy for Node<'_, I> {}

impl<I: ?Sized> Clone for Node<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: ?Sized> Eq for Node<'_, I> {}

impl<I: ?Sized> PartialEq for Node<'_, I> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.arena, other.arena) && self.index == other.index
    }
}

impl<I: Input + ?Sized> fmt::Debug for Node<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Span { start, end } = self.span();
        write!(f, "{:?}({} {start}..{end})", self.kind(), self.name())
    }
}
