//! A list with a trailing separator, written by hand, becomes one with `%%`.

use super::{Case, replacement, suggested};
use crate::analysis::{self, DecisionKind};
use crate::explain::Subject;
use crate::explain::reasons::Follower;
use crate::explain::written::{Piece, is_same, primary, sequence};
use crate::resolve::{NodeId, NodeKind, TokenSet};
use crate::syntax::{Count, ItemKind, Trailing};

const ALLOW_TRAILING: &str = "`%%` allows a trailing separator";

/// A list as it is written now, in a row of pieces.
struct List<'a> {
    pieces: Vec<Piece<'a>>,
    item: Vec<Piece<'a>>,
    separator: Piece<'a>,
    count: Count,
}

pub fn trailing(case: &Case<'_, '_>) -> Option<String> {
    let mut fixes = case.uses.iter().map(|decision| {
        let (pieces, index) = case.subject.neighbours(decision.node)?;
        let (before, after) = (&pieces[..index], &pieces[index + 1..]);
        match with_leading_separators(case.subject, before, pieces[index]) {
            Some(list) if decision.kind == DecisionKind::Again || list.pieces.len() > 1 => {
                absorb_separator(case, &list, after.first().copied())
            }
            _ => absorb_item(case.subject, pieces[index], after),
        }
    });
    let fix = fixes.next()??;
    fixes.all(|other| other.as_ref() == Some(&fix)).then_some(fix)
}

/// The list that ends with `repeated`, if that is `x+ % s`, or the `(s x)*` of `x (s x)*`.
fn with_leading_separators<'a>(subject: Subject<'a>, before: &[Piece<'a>], repeated: Piece<'a>) -> Option<List<'a>> {
    let (count, body) = repetition(subject, repeated)?;
    if let (NodeKind::Repeat(repeat), ItemKind::Repeat(written)) = (subject.kind(repeated.node), &repeated.item.kind)
        && let (Some((node, Trailing::Forbidden)), Some((item, _))) = (repeat.separator, &written.separator)
    {
        return Some(List { pieces: vec![repeated], item: body, separator: Piece { node, item }, count });
    }
    let (&separator, item) = body.split_first().filter(|_| count == Count::Any && !is_list(repeated))?;
    let first = &before[before.len().checked_sub(item.len())?..];
    let pieces = [first, &[repeated]].concat();
    is_same(first, item).then(|| List { pieces, item: item.to_vec(), separator, count: Count::AtLeastOne })
}

/// For a list that `s?` follows, in its own alternative or after the only use of its rule.
fn absorb_separator(case: &Case<'_, '_>, list: &List<'_>, next: Option<Piece<'_>>) -> Option<String> {
    let subject = case.subject;
    let is_separator = |piece: Piece<'_>| is_optional(subject, piece, &[list.separator]);
    if let Some(next) = next.filter(|&next| is_separator(next)) {
        let old = format!("{} {}", sequence(&list.pieces), next.spell());
        let new = list.spell(subject, Trailing::Allowed, &subject.follow(next.node))?;
        return Some(format!("{ALLOW_TRAILING}: {}", replacement(&old, &new)));
    }
    let (stops, Follower::Item(node)) = case.sequel()? else { return None };
    let (piece, last) = (Piece { node, item: subject.repeat(node)?.0 }, list.pieces.last()?.node);
    let callers = analysis::callers(subject.grammar, subject.sets);
    let is_only_use = |&stop: &NodeId| callers[subject.grammar.nodes[stop].rule].len() == 1;
    let (pieces, index) = subject.neighbours(node)?;
    let is_adjacent = index > 0 && subject.grammar.ancestors(stops[0]).any(|outer| outer == pieces[index - 1].node);
    if !is_separator(piece) || !is_adjacent || next.is_some() || !stops[1..].iter().all(is_only_use) {
        return None;
    }
    let others = subject.follow(last).difference(&subject.sets.first[node]);
    let new = list.spell(subject, Trailing::Allowed, &others.union(&subject.follow(node)))?;
    let (change, surplus) = (replacement(&sequence(&list.pieces), &new), suggested(&piece.spell()));
    Some(format!(
        "{ALLOW_TRAILING}: {change}, and remove {surplus} from {}{}",
        subject.rule_of(node),
        subject.line(node)
    ))
}

/// For `(x s)*` that `x?` or `x` follows.
fn absorb_item<'a>(subject: Subject<'a>, repeated: Piece<'a>, after: &[Piece<'a>]) -> Option<String> {
    let (count, body) = repetition(subject, repeated)?;
    let (&separator, item) = body.split_last().filter(|_| count == Count::Any && !is_list(repeated))?;
    let (last, count, trailing, reason) = if is_optional(subject, *after.first()?, item) {
        (&after[..1], Count::Any, Trailing::Allowed, ALLOW_TRAILING)
    } else {
        let last = after.get(..item.len()).filter(|last| is_same(last, item))?;
        (last, Count::AtLeastOne, Trailing::Forbidden, "this is a list with a separator")
    };
    let list = List { pieces: [&[repeated], last].concat(), item: item.to_vec(), separator, count };
    let new = list.spell(subject, trailing, &subject.follow(last.last()?.node))?;
    Some(format!("{reason}: {}", replacement(&sequence(&list.pieces), &new)))
}

impl List<'_> {
    /// The list with `%` or `%%`, if that has no conflict with `follow`.
    fn spell(&self, subject: Subject<'_>, trailing: Trailing, follow: &TokenSet) -> Option<String> {
        let (first, can_be_empty) = subject.sets.first_of(self.item.iter().map(|piece| piece.node));
        let is_sound = !can_be_empty
            && !subject.sets.nullable[self.separator.node]
            && !follow.meets(&subject.sets.first[self.separator.node])
            && (trailing == Trailing::Forbidden || !follow.meets(&first));
        let sign = if trailing == Trailing::Allowed { "%%" } else { "%" };
        is_sound
            .then(|| format!("{}{} {sign} {}", primary(&self.item), self.count.suffix(), primary(&[self.separator])))
    }
}

/// The count of a piece with a suffix and no guard, and the items that it repeats.
fn repetition<'a>(subject: Subject<'a>, piece: Piece<'a>) -> Option<(Count, Vec<Piece<'a>>)> {
    let (NodeKind::Repeat(repeat), ItemKind::Repeat(written)) = (subject.kind(piece.node), &piece.item.kind) else {
        return None;
    };
    let body = match &written.body.kind {
        ItemKind::Group(alternatives) if alternatives.len() == 1 => subject.pieces(repeat.body),
        _ => vec![Piece { node: repeat.body, item: &written.body }],
    };
    repeat.guard.is_none().then_some((repeat.count, body))
}

fn is_list(piece: Piece<'_>) -> bool {
    matches!(&piece.item.kind, ItemKind::Repeat(repeat) if repeat.separator.is_some())
}

/// Whether `piece` is `inside` with a `?`.
fn is_optional<'a>(subject: Subject<'a>, piece: Piece<'a>, inside: &[Piece<'_>]) -> bool {
    repetition(subject, piece).is_some_and(|(count, body)| count == Count::Optional && is_same(&body, inside))
}
