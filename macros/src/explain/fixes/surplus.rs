//! Conflicts in which one branch is too many: the same alternative twice, or two ways to be empty.

use super::{Case, replacement, suggested};
use crate::explain::Subject;
use crate::explain::written::{first_equal, sequence};
use crate::resolve::{NodeId, NodeKind, TokenSet};
use crate::support::words;
use crate::syntax::{Count, ItemKind, Speller};

pub fn duplicate(case: &Case<'_, '_>) -> Option<String> {
    let (subject, alternatives) = (case.subject, case.alternatives(case.conflict.decision));
    let firsts = first_equal(alternatives.iter().map(|&node| subject.grammar.spell(node)).collect());
    let second = (0..firsts.len()).find(|&index| firsts[index] != index)?;
    let [ours, theirs] = [firsts[second], second].map(|index| sequence(&subject.pieces(alternatives[index])));
    Some(if ours == theirs {
        format!("the same alternative is there twice: remove one {}", suggested(&ours))
    } else {
        format!(
            "with these arguments, {} and {} are the same: pass different ones",
            suggested(&ours),
            suggested(&theirs)
        )
    })
}

pub fn empties(case: &Case<'_, '_>) -> Option<String> {
    let (subject, decision) = (case.subject, case.conflict.decision);
    let starts = |index: usize| case.token.is_some_and(|token| decision.branches[index].first.contains(token));
    case.conflict.branches.iter().filter(|&&index| !starts(index)).nth(1)?;
    let mut empty = case.alternatives(decision);
    empty.retain(|&node| subject.sets.nullable[node]);
    // A fix for one use of a generic rule would take the empty match away from the others.
    let is_general = case.uses.iter().all(|other| {
        case.conflict
            .branches
            .iter()
            .all(|&index| other.branches[index].is_nullable == decision.branches[index].is_nullable)
    });
    if !is_general {
        return Some(format!("give {} arguments that cannot be empty", subject.rule_of(decision.node)));
    }
    if empty.is_empty() {
        return empty_item(subject, decision.node);
    }
    let changes = |kept: NodeId| -> Option<Vec<String>> {
        empty.iter().filter(|&&node| node != kept).map(|&node| without_empty_match(subject, node)).collect()
    };
    let hardest_to_change =
        |&node: &NodeId| (without_empty_match(subject, node).is_some(), subject.pieces(node).is_empty());
    Some(match empty.iter().copied().min_by_key(hardest_to_change).and_then(changes) {
        Some(changes) => format!("only one alternative may be empty: {}{}", changes.join(", and "), what_remains(case)),
        None => {
            let names = words::list(empty.iter().map(|&node| subject.quote(node)), "and");
            format!("only one alternative may be empty: make all but one of {names} take at least one token")
        }
    })
}

/// The same alternatives may also start alike, which is a conflict of its own.
fn what_remains(case: &Case<'_, '_>) -> String {
    let shared =
        TokenSet::shared(case.conflict.branches.iter().map(|&index| &case.conflict.decision.branches[index].first));
    if shared.is_empty() {
        String::new()
    } else {
        format!("; they will still conflict on {}", case.subject.any_of(&shared))
    }
}

/// The change after which an alternative matches all that it did, but for the empty text.
fn without_empty_match(subject: Subject<'_>, alternative: NodeId) -> Option<String> {
    let piece = match subject.pieces(alternative).as_slice() {
        [] => return Some("remove `()`".to_owned()),
        [piece] => *piece,
        _ => return None,
    };
    let (ItemKind::Repeat(written), NodeKind::Repeat(repeat)) = (&piece.item.kind, subject.kind(piece.node)) else {
        return None;
    };
    let body = Speller::AS_WRITTEN.item(&written.body);
    let new = match repeat.count {
        _ if subject.sets.nullable[repeat.body] || repeat.guard.is_some() => return None,
        Count::Optional => body,
        _ => piece.spell().replacen(&format!("{body}*"), &format!("{body}+"), 1),
    };
    Some(replacement(&piece.spell(), &new))
}

/// For `x?` or a list, where `x` can be empty.
fn empty_item(subject: Subject<'_>, node: NodeId) -> Option<String> {
    let ((item, repeat), speller) = (subject.repeat(node)?, Speller::AS_WRITTEN);
    let body = speller.item(&repeat.body);
    let new = match &repeat.separator {
        Some((separator, _)) => format!("{body}+ % {}", speller.item(separator)),
        None => body,
    };
    Some(format!("an empty item covers this case already: {}", replacement(&speller.item(item), &new)))
}
