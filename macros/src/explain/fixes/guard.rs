//! The `peek` or `prefer` that settles a conflict.

use super::{Case, suggested};
use crate::analysis::{Decision, DecisionKind, Front, Walker, Way};
use crate::explain::Subject;
use crate::explain::written::Uses;
use crate::resolve::{NodeKind, TokenKind, TokenSet, end_last};
use crate::syntax::{Count, ItemKind, Speller};

/// How many tokens a suggested `peek` looks at, and how many it may name in all.
const MAX_POSITIONS: usize = 3;
const MAX_NAMED: usize = 24;
/// How many branches get a `peek` in one suggestion.
const MAX_GUARDED: usize = 6;

pub struct Peek(Vec<TokenSet>);

impl Peek {
    fn named(&self) -> usize {
        self.0.iter().map(TokenSet::len).sum()
    }

    pub fn attribute(&self, subject: Subject<'_>) -> String {
        let position = |tokens: &TokenSet| {
            Speller::choice(end_last(tokens).map(|token| subject.grammar.tokens[token].name.clone()).collect())
        };
        format!("#[peek({})]", self.0.iter().map(position).collect::<Vec<_>>().join(" "))
    }
}

/// On a list, a `peek` decides only whether to go on after an item.
pub fn can_peek(subject: Subject<'_>, decision: &Decision<'_>) -> bool {
    decision.kind == DecisionKind::Again
        || subject.repeat(decision.node).is_none_or(|(_, repeat)| repeat.separator.is_none())
}

/// The shortest `peek` that holds for every input of a branch, and for none of a branch that is tried after it.
pub fn telling_peek<'a>(subject: Subject<'a>, uses: &Uses<'a>, index: usize, walker: &mut Walker<'a>) -> Option<Peek> {
    if uses[0].branches[index].way == Way::Leave || !can_peek(subject, uses[0]) {
        return None;
    }
    let (mut ours, mut theirs, mut peek) = (Front::default(), Front::default(), Peek(Vec::new()));
    for decision in uses {
        for (other, branch) in decision.branches.iter().enumerate() {
            if other == index {
                ours.add(&Front::of(decision, other));
            } else if other > index || branch.guard.is_none() {
                theirs.add(&Front::of(decision, other));
            }
        }
    }
    loop {
        let next = walker.next(&ours).filter(|next| !next.is_partial)?.tokens;
        let is_first = peek.0.is_empty();
        if !is_first && next.iter().any(|token| subject.grammar.tokens[token].kind == TokenKind::Contextual) {
            return None;
        }
        let mistaken = if is_first { next.clone() } else { subject.with_lookalikes(&next) };
        peek.0.push(next.clone());
        if peek.named() > MAX_NAMED {
            return None;
        } else if !walker.next(&theirs).filter(|next| !next.is_partial)?.tokens.meets(&mistaken) {
            return Some(peek);
        } else if peek.0.len() == MAX_POSITIONS {
            return None;
        }
        (ours, theirs) = (walker.past(&ours, &next)?, walker.past(&theirs, &mistaken)?);
    }
}

/// A `peek` on every branch but one, which is the one that would need the longest.
pub fn peek<'a>(case: &Case<'_, 'a>, walker: &mut Walker<'a>) -> Option<String> {
    let (subject, conflict) = (case.subject, case.conflict);
    let needed = Some(conflict.branches.len() - 1).filter(|&needed| needed <= MAX_GUARDED)?;
    let with_peek = |&index: &usize| Some((index, telling_peek(subject, case.uses, index, walker)?));
    let mut peeks: Vec<(usize, Peek)> = conflict.branches.iter().filter_map(with_peek).collect();
    if peeks.len() > needed {
        peeks.remove((0..peeks.len()).max_by_key(|&at| (peeks[at].1.0.len(), peeks[at].1.named()))?);
    } else if peeks.len() < needed {
        return None;
    }
    let write = |(index, peek): &(usize, Peek)| guarded(subject, conflict.decision, *index, &peek.attribute(subject));
    let texts: Vec<String> = peeks.iter().map(write).collect::<Option<_>>()?;
    let is_short = peeks.iter().all(|(_, peek)| peek.0.len() <= 2);
    let reason = match case.token.filter(|_| conflict.tokens.len() == 1).map(|token| subject.token(token)) {
        Some(token) if is_short => format!("the token after {token} decides"),
        Some(token) => format!("the two tokens after {token} decide"),
        None => "a later token decides".to_owned(),
    };
    Some(format!("{reason}: write {}", texts.join(" and ")))
}

/// For one branch that starts with the tokens, against one that leaves them to what follows.
pub fn prefer(case: &Case<'_, '_>) -> Option<String> {
    let (subject, decision) = (case.subject, case.conflict.decision);
    let &[first, second] = case.conflict.branches.as_slice() else { return None };
    let (taker, leaver) = if decision.branches[first].is_nullable { (second, first) } else { (first, second) };
    let (stops, _) = case.sequel()?;
    // Where the token has to follow, taking it first would leave the parser stuck.
    let rest = &subject.sets.rest[stops[0]];
    let is_needed = !rest.is_open && rest.next.is_subset(&decision.branches[taker].first);
    // One `prefer` speaks in all the decisions of a list.
    let mut affected = case.uses.iter().flat_map(|decision| &subject.analysis.decisions[decision.node]);
    if !decision.branches[leaver].is_nullable || is_needed || affected.any(|decision| would_hide(decision, taker)) {
        return None;
    }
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
    Some(format!("write {}, so that {meaning}", guarded(subject, decision, taker, "#[prefer]")?))
}

/// Whether a `prefer` on one branch would, with the other guards, leave another no token.
fn would_hide(decision: &Decision<'_>, preferred: usize) -> bool {
    let (branches, tokens) = (&decision.branches, &decision.branches[preferred].predict);
    let guarded = branches.iter().filter(|branch| branch.guard.is_some());
    let taken = guarded.fold(tokens.clone(), |taken, branch| taken.union(&branch.tried_on()));
    let mut rivals = (0..).zip(branches).filter(|(index, rival)| *index != preferred && rival.predict.meets(tokens));
    rivals.any(|(_, rival)| rival.tried_on().is_subset(&taken))
}

/// A branch with `guard` written where it speaks for that branch.
fn guarded(subject: Subject<'_>, decision: &Decision<'_>, index: usize, guard: &str) -> Option<String> {
    let (speller, Way::Into(node)) = (Speller::AS_WRITTEN, decision.branches[index].way) else { return None };
    let Some((item, repeat)) = subject.repeat(decision.node) else {
        return Some(suggested(&format!("{guard} {}", speller.alternative(subject.alternative(node)?))));
    };
    // At the start of an alternative, a guard would speak for the alternative, unless that is all of its rule.
    let nodes = &subject.grammar.nodes;
    let stands_free = subject.neighbours(decision.node).is_some_and(|(_, index)| {
        index > 0 || nodes[decision.node].parent.is_some_and(|parent| nodes[parent].parent.is_none())
    });
    Some(suggested(&match (&repeat.body.kind, &repeat.separator) {
        _ if repeat.guard.is_some() => return None,
        (ItemKind::Group(inner), None) if inner.len() == 1 => {
            format!("({guard} {}){}", speller.sequence(&inner[0]), repeat.suffix())
        }
        _ if stands_free => format!("{guard} {}", speller.item(item)),
        _ => format!("({guard} {})", speller.item(item)),
    }))
}
