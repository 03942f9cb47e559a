//! Where a guard is written, and the `prefer` that settles an ambiguity.

use super::{Case, Choice, Fix, suggested};
use crate::analysis::{Decision, Way};
use crate::explain::Subject;
use crate::explain::trial::{Edit, Start};
use crate::resolve::{NodeKind, end_last};
use crate::syntax::{Count, ItemKind, Speller};

/// For how many of the shared tokens inputs are drawn.
const MAX_SAMPLED: usize = 3;

/// For one branch that starts with the tokens, against one that leaves them to what follows.
pub fn prefer<'a>(case: &Case<'_, 'a>) -> Option<Choice<'a>> {
    let (subject, decision) = (case.subject, case.conflict.decision);
    let &[first, second] = case.conflict.branches.as_slice() else { return None };
    let (taker, leaver) = if decision.branches[first].is_nullable { (second, first) } else { (first, second) };
    let (stops, _) = case.sequel().filter(|_| decision.branches[leaver].is_nullable)?;
    let (tokens, rule) = (subject.any_of(&case.conflict.tokens), subject.rule_of(decision.node));
    let is_nested =
        stops.len() > 1 && subject.grammar.nodes[stops[0]].rule == subject.grammar.nodes[decision.node].rule;
    let meaning = match subject.kind(decision.node) {
        NodeKind::Operators { .. } => format!("{tokens} always continues {rule}, and never ends it"),
        NodeKind::Repeat(repeat) if repeat.count != Count::Optional => {
            format!("it takes as much as it can, and {tokens} never ends it")
        }
        _ if is_nested => format!("{tokens} always belongs to the innermost {rule}"),
        _ => format!("{tokens} is always taken here, and never left for what follows"),
    };
    let mut gives_up = Vec::new();
    for token in end_last(&case.conflict.tokens).take(MAX_SAMPLED) {
        gives_up.push(Start::Branch(decision, leaver, Some(token)));
    }
    let (text, edit) = guarded(subject, decision, taker, "#[prefer]")?;
    Some(Choice { fix: Fix::new(format!("write {text}, so that {meaning}"), vec![edit]), gives_up })
}

/// A branch with `guard` written where it speaks for that branch, in place of any other: quoted, and as an edit.
pub fn guarded(subject: Subject<'_>, decision: &Decision<'_>, index: usize, guard: &str) -> Option<(String, Edit)> {
    let (speller, Way::Into(node)) = (Speller::AS_WRITTEN, decision.branches[index].way) else { return None };
    let (id, text) = if let Some((item, repeat)) = subject.repeat(decision.node) {
        // At the start of an alternative, a guard would speak for the alternative, unless that is all of its rule.
        let nodes = &subject.grammar.nodes;
        let stands_free = subject.neighbours(decision.node).is_some_and(|(_, index)| {
            index > 0 || nodes[decision.node].parent.is_some_and(|parent| nodes[parent].parent.is_none())
        });
        let text = match (&repeat.body.kind, &repeat.separator) {
            (ItemKind::Group(inner), None) if inner.len() == 1 => {
                format!("({guard} {}){}", speller.sequence(&inner[0]), repeat.suffix())
            }
            _ if stands_free => format!("{guard} {}", speller.repeat(repeat)),
            _ => format!("({guard} {})", speller.repeat(repeat)),
        };
        (item.id, text)
    } else {
        let written = subject.alternative(node)?;
        let level = written.operator.map_or(String::new(), |operator| operator.spelling() + " ");
        (written.id, format!("{guard} {level}{}", speller.sequence(written)))
    };
    Some((suggested(&text), Edit::Replace(id, text)))
}

/// The edit that removes the guard of a branch.
pub fn unguarded(subject: Subject<'_>, decision: &Decision<'_>, index: usize) -> Option<Edit> {
    Some(guarded(subject, decision, index, "")?.1)
}
