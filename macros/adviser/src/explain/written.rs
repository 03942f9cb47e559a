//! From nodes back to the text that the user wrote, in which a generic rule stands once.

use descant_analyser::analysis::Decision;
use descant_frontend::resolve::{Grammar, NodeId, NodeKind, Role, Source};
use descant_frontend::support::ids::{Id, IdVec};
use descant_frontend::support::map::Map;
use descant_frontend::syntax::{self, Count, Item, ItemKind, Speller, Trailing};

use super::Subject;

/// For each node, the first that was made from the same piece of text.
pub fn sites(grammar: &Grammar<'_>) -> IdVec<NodeId, NodeId> {
    let (mut sites, mut first_from_text) = (IdVec::default(), Map::default());
    for (id, node) in grammar.nodes.iter() {
        let text = match node.source {
            Source::Item(item) => (item.id, false),
            Source::Alternative(alternative) => (alternative.id, false),
            // A rule's operators and the choice of its operands both stand for the whole rule.
            Source::Rule => (node.written_in().id, node.parent.is_some()),
        };
        let (rule, first) = (&grammar.rules[node.rule], *first_from_text.entry(text).or_insert(id));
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

/// An item of an alternative that matches input.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub node: NodeId,
    pub item: &'a Item,
}

/// An item with a suffix, taken apart.
pub struct Repetition<'a> {
    pub count: Count,
    pub body: Piece<'a>,
    /// The body, without parentheses that hold only one alternative.
    pub item: Vec<Piece<'a>>,
    pub separator: Option<(Piece<'a>, Trailing)>,
}

impl Piece<'_> {
    pub fn spell(self) -> String {
        Speller::AS_WRITTEN.item(self.item)
    }
}

/// `pieces` as an alternative.
pub fn sequence(pieces: &[Piece<'_>]) -> String {
    let Some((first, rest)) = pieces.split_first() else { return "()".to_owned() };
    let mut text = first.spell();
    for piece in rest {
        text = text + " " + &piece.spell();
    }
    text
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

    pub fn repetition(self, node: NodeId) -> Option<Repetition<'a>> {
        let (NodeKind::Repeat(repeat), (_, written)) = (self.kind(node), self.repeat(node)?) else { return None };
        let body = Piece { node: repeat.body, item: &written.body };
        let is_sequence = matches!(&written.body.kind, ItemKind::Group(alternatives) if alternatives.len() == 1);
        let separator = repeat.separator.zip(written.separator.as_ref());
        Some(Repetition {
            count: repeat.count,
            body,
            item: if is_sequence { self.pieces(repeat.body) } else { vec![body] },
            separator: separator.map(|((node, trailing), (item, _))| (Piece { node, item }, trailing)),
        })
    }

    /// The parts of a piece that is written with `?`, `*` or `+`, and has no guard and no count.
    pub fn plain_repetition(self, piece: Piece<'a>) -> Option<Repetition<'a>> {
        let ItemKind::Repeat(written) = &piece.item.kind else { return None };
        self.repetition(piece.node).filter(|_| written.guard.is_none() && written.bounds.is_none())
    }

    /// The items of an alternative, without its blocks. Any other node has none.
    pub fn pieces(self, node: NodeId) -> Vec<Piece<'a>> {
        let (NodeKind::Sequence(parts), Some(written)) = (self.kind(node), self.alternative(node)) else {
            return Vec::new();
        };
        let mut pieces = Vec::new();
        for (part, element) in parts.iter().zip(&written.elements) {
            if !matches!(element.item.kind, ItemKind::Action(_) | ItemKind::Empty) {
                pieces.push(Piece { node: part.node, item: &element.item });
            }
        }
        pieces
    }

    /// The items of the alternative in which a `Repeat` is written, and its index among them.
    pub fn neighbours(self, node: NodeId) -> Option<(Vec<Piece<'a>>, usize)> {
        let (pieces, (item, _)) = (self.pieces(self.grammar.nodes[node].parent?), self.repeat(node)?);
        let index = pieces.iter().position(|piece| piece.item.id == item.id)?;
        Some((pieces, index))
    }
}
