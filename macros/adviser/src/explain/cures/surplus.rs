//! Conflicts in which one branch is too many: the same alternative twice, or two ways to be empty.

use descant_frontend::resolve::{NodeId, TokenSet};
use descant_frontend::support::map::Set;
use descant_frontend::support::words;
use descant_frontend::syntax::{Count, Speller};

use super::{Case, replacement};
use crate::Subject;
use crate::subject::suggested;
use crate::trial::{Cure, Edit};
use crate::written::sequence;

pub fn duplicate(case: &Case<'_, '_>) -> Option<Cure> {
    let (subject, alternatives, mut texts) = (case.subject, case.alternatives(), Set::default());
    for &node in &alternatives {
        let (index, is_new) = texts.insert_full(subject.grammar.spell(node));
        if is_new {
            continue;
        }
        let (ours, theirs) = (sequence(&subject.terms(alternatives[index])), sequence(&subject.terms(node)));
        if ours != theirs {
            let (ours, theirs) = (suggested(&ours), suggested(&theirs));
            return words_only(format!("with these arguments, {ours} and {theirs} are the same: pass different ones"));
        }
        let help = format!("the same alternative is there twice: remove one {}", suggested(&ours));
        return Some(Cure::new(help, vec![Edit::Remove(subject.alternative(node)?.id)]));
    }
    None
}

fn words_only(help: String) -> Option<Cure> {
    Some(Cure::new(help, Vec::new()))
}

pub fn empties(case: &Case<'_, '_>) -> Option<Cure> {
    let (subject, decision) = (case.subject, case.conflict.decision);
    let branches = case.conflict.branches.iter().map(|&index| &decision.branches[index]);
    let shared = TokenSet::shared(branches.clone().map(|branch| &branch.first));
    // A cure for one use of a generic rule would take the empty match away from the others.
    let is_alike = |&index: &usize| {
        case.uses.iter().all(|other| other.branches[index].is_nullable == decision.branches[index].is_nullable)
    };
    if branches.filter(|branch| case.token.is_none_or(|token| !branch.first.contains(token))).count() < 2 {
        return None;
    } else if !case.conflict.branches.iter().all(is_alike) {
        return words_only(format!("give {} arguments that cannot be empty", subject.rule_of(decision.node)));
    }
    let mut empty = case.alternatives();
    empty.retain(|&node| subject.sets.nullable[node]);
    if empty.is_empty() {
        return empty_item(subject, decision.node);
    }
    // The alternative that is hardest to change stays empty.
    let ease_of_change =
        |&node: &NodeId| (without_empty_match(subject, node).is_some(), subject.terms(node).is_empty());
    let (kept, mut changes, mut edits) = (empty.iter().copied().min_by_key(ease_of_change)?, Vec::new(), Vec::new());
    for &node in &empty {
        match without_empty_match(subject, node) {
            _ if node == kept => {}
            Some((change, edit)) => {
                changes.push(change);
                edits.push(edit);
            }
            None => {
                let names = words::list(empty.iter().map(|&node| subject.quote(node)), "and");
                let change = format!("make all but one of {names} take at least one token");
                return words_only(format!("only one alternative may be empty: {change}"));
            }
        }
    }
    let mut help = format!("only one alternative may be empty: {}", changes.join(", and "));
    // The same alternatives may also start alike, which is a conflict of its own.
    if !shared.is_empty() {
        help += &format!("; they will still conflict on {}", subject.any_of(&shared));
    }
    Some(Cure::new(help, edits))
}

/// The change after which an alternative matches all that it did, but for the empty text.
fn without_empty_match(subject: Subject<'_>, alternative: NodeId) -> Option<(String, Edit)> {
    let term = match subject.terms(alternative).as_slice() {
        [] => return Some(("remove `()`".to_owned(), Edit::Remove(subject.alternative(alternative)?.id))),
        [term] => *term,
        _ => return None,
    };
    let repetition = subject.plain_repetition(term).filter(|it| !subject.sets.nullable[it.body.node])?;
    let body = repetition.body.spell();
    let new = match repetition.count {
        Count::Optional => body,
        _ => term.spell().replacen(&format!("{body}*"), &format!("{body}+"), 1),
    };
    Some((replacement(&term.spell(), &new), Edit::Replace(term.item.id, new)))
}

/// For `x?` or a list, where `x` can be empty.
fn empty_item(subject: Subject<'_>, node: NodeId) -> Option<Cure> {
    let (item, repeat) = subject.repeat(node).filter(|(_, repeat)| repeat.bounds.is_none())?;
    let speller = Speller::AS_WRITTEN;
    let body = speller.item(&repeat.body);
    let new = match &repeat.separator {
        Some((separator, _)) => format!("{body}+ % {}", speller.item(separator)),
        None => body,
    };
    let help = format!("an empty item covers this case already: {}", replacement(&speller.item(item), &new));
    Some(Cure::new(help, vec![Edit::Replace(item.id, new)]))
}
