//! The guard that settles an ambiguity.

use descant_analyser::lexer::is_keyword;
use descant_frontend::resolve::{NodeKind, TokenSet, end_last};
use descant_frontend::syntax::{Count, Speller};

use super::{Case, Tiebreak};
use crate::trial::{Cure, Sampler, Start, Trials, guarded};
use crate::written::{peekable_terms, sequence};

/// For how many of the shared tokens inputs are drawn.
const MAX_SAMPLED: usize = 3;

/// `#[prefer]` on the branch that starts with the shared tokens. The other branch is empty, or has other first tokens too.
pub fn prefer<'a>(case: &Case<'_, 'a>) -> Option<Tiebreak<'a>> {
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
    tiebreak(case, [taker, leaver], "#[prefer]", &meaning)
}

/// As [`prefer`], but only where the first `length` items of the branch match.
pub fn prefer_if_it_matches<'a>(case: &Case<'_, 'a>, length: usize) -> Option<Tiebreak<'a>> {
    let branches @ [taker, _] = rivals(case)?;
    let items = sequence(peekable_terms(case.subject, case.conflict.decision, taker).get(..length)?);
    tiebreak(case, branches, &format!("#[peek({items})]"), "this branch takes every input that has both readings")
}

/// As [`prefer`], but only where the next two tokens cannot start the other branch. An alias `name?` thus takes `order`,
/// and leaves `order by` to the clause after it.
pub fn prefer_unless_the_other_goes_on<'a>(case: &Case<'_, 'a>, trials: &mut Trials<'a>) -> Option<Tiebreak<'a>> {
    let (subject, branches @ [_, leaver], mut starts) = (case.subject, rivals(case)?, Vec::new());
    for token in case.conflict.tokens.iter() {
        let second = trials.search(|Sampler { walker, .. }| {
            let front = walker.front(case.conflict.decision, leaver);
            let past = walker.past(&front, &TokenSet::of(token))?;
            walker.next(&past)
        });
        let second = end_last(&second.ok()?.tokens).map(|token| subject.spelling(token)).collect();
        starts.push(format!("{} {}", subject.spelling(token), Speller::choice(second)));
    }
    let guard = format!("#[unless({})]", starts.join(" | "));
    tiebreak(case, branches, &guard, "the other reading wins where these tokens come, and this one everywhere else")
}

/// Whether a `prefer` would make a name of the keyword with which the next item starts, as in `left join`.
pub fn takes_keywords_as_names(case: &Case<'_, '_>) -> bool {
    let (grammar, Some([taker, _])) = (case.subject.grammar, rivals(case)) else { return false };
    case.conflict.tokens.iter().all(|token| is_keyword(token, grammar))
        && case.conflict.decision.branches[taker].first.iter().any(|token| !grammar.tokens[token].is_literal())
}

/// The branch that should get the shared tokens, and then the one that keeps other inputs without them.
fn rivals(case: &Case<'_, '_>) -> Option<[usize; 2]> {
    let (&[first, second], branches) = (case.conflict.branches.as_slice(), &case.conflict.decision.branches) else {
        return None;
    };
    let has_own_start = |index: usize| !branches[index].first.difference(&case.conflict.tokens).is_empty();
    let is_first_left = branches[first].is_nullable || !branches[second].is_nullable && !has_own_start(second);
    Some(if is_first_left { [second, first] } else { [first, second] })
}

fn tiebreak<'a>(case: &Case<'_, 'a>, [taker, leaver]: [usize; 2], guard: &str, meaning: &str) -> Option<Tiebreak<'a>> {
    let (decision, tokens) = (case.conflict.decision, end_last(&case.conflict.tokens).take(MAX_SAMPLED));
    let gives_up = tokens.map(|token| Start::Branch(decision, leaver, Some(token))).collect();
    let (text, edit) = guarded(case.subject, decision, taker, guard)?;
    Some(Tiebreak { cure: Cure::new(format!("write {text}, so that {meaning}"), vec![edit]), gives_up })
}
