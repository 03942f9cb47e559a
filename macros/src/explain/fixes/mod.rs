//! The change that mends a conflict or a left recursion, as grammar text wherever possible.
//!
//! Fixes are spelled from the rule as written, so one for a generic rule keeps its parameters. Each is offered only if
//! it holds in every use of that rule.

mod guard;
mod prefix;
mod recursion;
mod separator;
mod surplus;

use super::Subject;
use super::example::Route;
use super::reasons::{self, Follower};
use super::written::Uses;
use crate::analysis::{Conflict, Decision, DecisionKind, Walker, Way};
use crate::resolve::{NodeId, RuleId, TokenId};
use crate::support::ids::IdSet;
use crate::support::words;
pub use guard::telling_peek;
pub use recursion::LeftRecursion;

/// How many characters of suggested text are shown. It is there to be copied, so this is generous.
const MAX_SUGGESTED: usize = 400;
/// How many alternatives are searched for a rule with which they all start.
const MAX_COMPARED: usize = 10;

/// A conflict, and all that is known about it.
pub struct Case<'c, 'a> {
    pub subject: Subject<'a>,
    pub conflict: &'c Conflict<'a, 'a>,
    pub uses: &'c Uses<'a>,
    /// The shared token that the message explains, and the route of its example.
    pub token: Option<TokenId>,
    pub route: Option<&'c Route>,
}

/// The first fix that works. Those that keep the language and need no guard come first.
pub fn help<'a>(case: &Case<'_, 'a>, walker: &mut Walker<'a>) -> String {
    surplus::duplicate(case)
        .or_else(|| surplus::empties(case))
        .or_else(|| prefix::factored(case))
        .or_else(|| separator::trailing(case))
        .or_else(|| guard::peek(case, walker))
        .or_else(|| guard::prefer(case))
        .or_else(|| prefix::factored_with_prefer(case))
        .unwrap_or_else(|| in_words(case))
}

fn in_words(case: &Case<'_, '_>) -> String {
    let (subject, decision) = (case.subject, case.conflict.decision);
    let tokens = subject.any_of(&case.conflict.tokens);
    let change = if let Some(prefix) = prefix::shared(case) {
        format!("write their common start {} once, and then make what comes after it differ", suggested(&prefix))
    } else if case.conflict.branches.iter().all(|&index| decision.branches[index].first.meets(&case.conflict.tokens)) {
        let shared = shared_rule(case).map_or("what they share".to_owned(), |rule| subject.rule(rule));
        format!("parse {shared} once, in one alternative that chooses after it, or start each with a token of its own")
    } else if let (DecisionKind::Operator, Some((_, Follower::Item(_)))) = (decision.kind, case.sequel()) {
        format!(
            "move the operators that bind tighter than {tokens} into a rule of their own, and use that rule where {tokens} has to follow"
        )
    } else {
        let ended = subject.quote(decision.node);
        format!("put a closing token after {ended}, or change what follows it so that it cannot start with {tokens}")
    };
    // In an unused rule, the search for a `peek` has not seen what follows.
    if case.route.is_some() && guard::can_peek(subject, decision) {
        format!("no short `peek` can decide this: {change}")
    } else {
        change
    }
}

/// The outermost rule through which all the alternatives start with the token.
fn shared_rule(case: &Case<'_, '_>) -> Option<RuleId> {
    let (token, alternatives) = (case.token?, case.alternatives(case.conflict.decision));
    let mut chains = alternatives.into_iter().map(|node| reasons::calls_to(case.subject, vec![node], token));
    let mut shared = chains.next()?;
    for chain in chains.take(MAX_COMPARED) {
        let rules: IdSet<RuleId> = chain.into_iter().collect();
        shared.retain(|&rule| rules.contains(rule));
    }
    shared.first().copied()
}

impl Case<'_, '_> {
    /// The alternatives in conflict, in one use of the decision. There are none if it is about a repeated item.
    fn alternatives(&self, decision: &Decision<'_>) -> Vec<NodeId> {
        match decision.kind {
            DecisionKind::Alternatives | DecisionKind::Operator => entered(decision, &self.conflict.branches),
            _ => Vec::new(),
        }
    }

    /// The stops of the route from the one that the token follows, and what brings the token there.
    fn sequel(&self) -> Option<(&[NodeId], Follower)> {
        let stops = &self.route?.stops[self.route?.followed?..];
        Some((stops, reasons::follower(self.subject, stops[0], self.token?)?))
    }
}

/// The nodes into which these branches lead.
pub fn entered(decision: &Decision<'_>, branches: &[usize]) -> Vec<NodeId> {
    let node = |&index: &usize| if let Way::Into(node) = decision.branches[index].way { Some(node) } else { None };
    branches.iter().filter_map(node).collect()
}

pub fn suggested(text: &str) -> String {
    format!("`{}`", words::visible(&words::shorten(text, MAX_SUGGESTED)))
}

fn replacement(old: &str, new: &str) -> String {
    format!("replace {} with {}", suggested(old), suggested(new))
}
