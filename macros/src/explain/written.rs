//! From nodes back to the text that the user wrote, in which a generic rule stands once.

use std::ptr;

use super::Subject;
use crate::analysis::Decision;
use crate::resolve::{Grammar, NodeId, NodeKind, Role, Source};
use crate::support::ids::{Id, IdVec};
use crate::support::map::Map;
use crate::syntax::{self, Item, ItemKind, Speller};

/// For each node, the first that was made from the same piece of text.
pub fn sites(grammar: &Grammar<'_>) -> IdVec<NodeId, NodeId> {
    let (mut sites, mut by_address) = (IdVec::default(), Map::new());
    for (id, node) in grammar.nodes.iter() {
        let address = match node.source {
            Source::Item(item) => ptr::from_ref(item).addr(),
            Source::Alternative(alternative) => ptr::from_ref(alternative).addr(),
            // A rule's operators and the choice of its operands both stand for the whole rule.
            Source::Rule => ptr::from_ref(node.written_in()).addr() + usize::from(node.parent.is_some()),
        };
        let (rule, first) = (&grammar.rules[node.rule], *by_address.or_insert(address, id));
        let is_copy = !rule.arguments.is_empty() || rule.role != Role::Parser;
        sites.push(if is_copy { first } else { id });
    }
    sites
}

/// One written decision, as it is in each use of its rule. There is at least one.
pub type Uses<'a> = Vec<&'a Decision<'a>>;

/// The decisions of a grammar, with those that are written once side by side.
pub fn decisions(subject: Subject<'_>) -> Vec<Uses<'_>> {
    let (mut groups, mut starts) = (Vec::<Uses<'_>>::new(), Vec::new());
    for (node, decisions) in subject.analysis.decisions.iter() {
        starts.push(groups.len());
        if subject.sites[node] == node {
            groups.resize(groups.len() + decisions.len(), Vec::new());
        }
        for (group, decision) in groups[starts[subject.sites[node].index()]..].iter_mut().zip(decisions) {
            group.push(decision);
        }
    }
    groups
}

/// For each text, the index of the first that is equal to it.
pub fn first_equal(texts: Vec<String>) -> Vec<usize> {
    let (mut firsts, mut indices) = (Vec::new(), Map::new());
    for text in texts {
        firsts.push(*indices.or_insert(text, firsts.len()));
    }
    firsts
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
