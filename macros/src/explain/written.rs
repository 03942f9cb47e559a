//! From nodes back to the text that the user wrote, in which a generic rule stands once.

use std::collections::HashMap;
use std::hash::Hash;
use std::mem::discriminant;
use std::ptr;

use super::Subject;
use crate::analysis::Decision;
use crate::resolve::{NodeId, NodeKind, Source};
use crate::syntax::{self, Item, ItemKind, Speller};

/// What the nodes that were made from one piece of text have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Site {
    Item(*const Item),
    Alternative(*const syntax::Alternative),
    Rule(*const syntax::Rule),
}

/// One written decision, as it is in each use of its rule. There is at least one.
pub type Uses<'a> = Vec<&'a Decision<'a>>;

/// The decisions of a grammar, with those that are written once side by side.
pub fn decisions(subject: Subject<'_>) -> Vec<Uses<'_>> {
    grouped(subject.analysis.all_decisions(), |decision| (subject.site(decision.node), discriminant(&decision.kind)))
}

/// The items with equal keys, in the order in which each key first comes.
pub fn grouped<T, K: Eq + Hash>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> K) -> Vec<Vec<T>> {
    let (mut groups, mut indices) = (Vec::<Vec<T>>::new(), HashMap::new());
    for item in items {
        let index = *indices.entry(key(&item)).or_insert(groups.len());
        groups.resize_with(groups.len().max(index + 1), Vec::new);
        groups[index].push(item);
    }
    groups
}

/// An item of an alternative that matches input.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub node: NodeId,
    pub item: &'a Item,
}

impl Piece<'_> {
    pub fn spell(self) -> String {
        Speller::AS_WRITTEN.item(self.item)
    }
}

/// `pieces` as an alternative.
pub fn sequence(pieces: &[Piece<'_>]) -> String {
    let items: Vec<String> = pieces.iter().map(|piece| piece.spell()).collect();
    if items.is_empty() { "()".to_owned() } else { items.join(" ") }
}

/// `pieces` as one item that can take a suffix.
pub fn primary(pieces: &[Piece<'_>]) -> String {
    match pieces {
        [piece] if !matches!(piece.item.kind, ItemKind::Repeat(_)) => piece.spell(),
        _ => format!("({})", sequence(pieces)),
    }
}

pub fn is_same(ours: &[Piece<'_>], theirs: &[Piece<'_>]) -> bool {
    ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(ours, theirs)| ours.spell() == theirs.spell())
}

impl<'a> Subject<'a> {
    pub fn site(self, node: NodeId) -> Site {
        let node = &self.grammar.nodes[node];
        match node.source {
            Source::Item(item) => Site::Item(item),
            Source::Alternative(alternative) => Site::Alternative(alternative),
            Source::Rule => Site::Rule(node.written_in()),
        }
    }

    pub fn alternative(self, node: NodeId) -> Option<&'a syntax::Alternative> {
        if let Source::Alternative(alternative) = self.grammar.nodes[node].source { Some(alternative) } else { None }
    }

    /// The item of a `Repeat` node, and its parts.
    pub fn repeat(self, node: NodeId) -> Option<(&'a Item, &'a syntax::Repeat)> {
        match self.grammar.nodes[node].source {
            Source::Item(item @ Item { kind: ItemKind::Repeat(repeat), .. }) => Some((item, repeat)),
            _ => None,
        }
    }

    /// The items of an alternative, without its blocks. Any other node has none.
    pub fn pieces(self, node: NodeId) -> Vec<Piece<'a>> {
        let (NodeKind::Sequence(parts), Some(written)) = (self.kind(node), self.alternative(node)) else {
            return Vec::new();
        };
        let pieces = parts.iter().zip(&written.elements);
        let pieces = pieces.map(|(part, element)| Piece { node: part.node, item: &element.item });
        pieces.filter(|piece| !matches!(piece.item.kind, ItemKind::Action(_) | ItemKind::Empty)).collect()
    }

    /// The items of the alternative in which a `Repeat` is written, and its index among them.
    pub fn neighbours(self, node: NodeId) -> Option<(Vec<Piece<'a>>, usize)> {
        let (pieces, (item, _)) = (self.pieces(self.grammar.nodes[node].parent?), self.repeat(node)?);
        let index = pieces.iter().position(|piece| ptr::eq(piece.item, item))?;
        Some((pieces, index))
    }
}
