//! Where a guard is written, and the one that settles an ambiguity.

use descant_analyser::analysis::{Decision, Way};
use descant_frontend::resolve::{NodeKind, end_last};
use descant_frontend::syntax::{Count, ItemKind, Speller};

use super::{Case, Choice, Fix, row, suggested};
use crate::explain::Subject;
use crate::explain::trial::{Edit, Start};
use crate::explain::written::sequence;

/// For how many of the shared tokens inputs are drawn.
const MAX_SAMPLED: usize = 3;

/// For one branch that starts with the tokens, against one that leaves them to what follows or has other starts too.
pub fn prefer<'a>(case: &Case<'_, 'a>) -> Option<Choice<'a>> {
    let (subject, decision, [taker, leaver]) = (case.subject, case.conflict.decision, rivals(case)?);
    let (tokens, rule) = (subject.any_of(&case.conflict.tokens), subject.rule_of(decision.node));
    let meaning = if decision.branches[leaver].is_nullable {
        let (stops, _) = case.sequel()?;
        let is_nested =
            stops.len() > 1 && subject.grammar.nodes[stops[0]].rule == subject.grammar.nodes[decision.node].rule;
        match subject.kind(decision.node) {
            NodeKind::Operators { .. } => format!("{tokens} always continues {rule}, and never ends it"),
            NodeKind::Repeat(repeat) if repeat.count != Count::Optional => {
                format!("it takes as much as it can, and {tokens} never ends it")
            }
            _ if is_nested => format!("{tokens} always belongs to the innermost {rule}"),
            _ => format!("{tokens} is always taken here, and never left for what follows"),
        }
    } else {
        format!("{tokens} always starts this alternative")
    };
    choice(case, [taker, leaver], "#[prefer]", &meaning)
}

/// As [`prefer`], but only where the first `length` items of the branch match.
pub fn prefer_if_it_matches<'a>(case: &Case<'_, 'a>, length: usize) -> Option<Choice<'a>> {
    let branches @ [taker, _] = rivals(case)?;
    let items = sequence(row(case.subject, case.conflict.decision, taker).get(..length)?);
    choice(case, branches, &format!("#[peek({items})]"), "this branch takes every input that has both readings")
}

/// The branch that should get the shared tokens, and the one that has other inputs without them.
fn rivals(case: &Case<'_, '_>) -> Option<[usize; 2]> {
    let (&[first, second], branches) = (case.conflict.branches.as_slice(), &case.conflict.decision.branches) else {
        return None;
    };
    let has_own_start = |index: usize| !branches[index].first.difference(&case.conflict.tokens).is_empty();
    let is_first_left = branches[first].is_nullable || !branches[second].is_nullable && !has_own_start(second);
    Some(if is_first_left { [second, first] } else { [first, second] })
}

fn choice<'a>(case: &Case<'_, 'a>, [taker, leaver]: [usize; 2], guard: &str, meaning: &str) -> Option<Choice<'a>> {
    let (decision, mut gives_up) = (case.conflict.decision, Vec::new());
    for token in end_last(&case.conflict.tokens).take(MAX_SAMPLED) {
        gives_up.push(Start::Branch(decision, leaver, Some(token)));
    }
    let (text, edit) = guarded(case.subject, decision, taker, guard)?;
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
