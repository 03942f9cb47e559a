//! The change that mends a conflict or a left recursion, as grammar text wherever possible.
//!
//! The modules here only propose. A cure is shown once it has passed its [trial](crate::trial). Cures are spelled from
//! the rule as written, so one for a generic rule keeps its parameters.

mod guard;
mod lookahead;
mod peek;
mod prefix;
mod recursion;
mod separator;
mod surplus;

use descant_analyser::analysis::{Conflict, DecisionKind, Obstacle};
use descant_frontend::resolve::{NodeId, RuleId, TokenId, end_last};
use descant_frontend::support::ids::IdSet;
pub use lookahead::{lookahead, tokens_needed};
pub use peek::telling_peek;
pub use recursion::LeftRecursion;
pub use separator::instead_of_greedy_loop;

use super::reasons::{self, Follower};
use crate::Subject;
use crate::example::Route;
use crate::subject::suggested;
use crate::trial::{Cure, Fault, Goal, Outcome, Start, Trials};
use crate::written::Uses;

/// How many alternatives are searched for a rule with which they all start.
const MAX_COMPARED: usize = 10;
/// From how many branches, and uses of a generic rule, a trial draws inputs.
const MAX_SAMPLED: usize = 8;
/// How many items a `peek` has that settles an ambiguity.
const MAX_PEEKED: usize = 4;

/// A conflict, and all that is known about it.
pub struct Case<'c, 'a> {
    pub subject: Subject<'a>,
    pub conflict: &'c Conflict<'a, 'a>,
    pub uses: &'c Uses<'a>,
    /// The shared token that the message explains, and the route of its example.
    pub token: Option<TokenId>,
    pub route: Option<&'c Route>,
}

/// A cure for an ambiguous grammar, which gives up one reading.
struct Tiebreak<'a> {
    cure: Cure,
    /// The inputs with that reading.
    gives_up: Vec<Start<'a>>,
}

/// The first cure that works. Those that keep the language and need no guard come first.
pub fn help<'a>(case: &Case<'_, 'a>, trials: &mut Trials<'a>) -> String {
    let goal = case.goal(trials);
    // The cures in `surplus` remove one cause of a conflict, and it may have others.
    let one_cause = vec![Fault::conflict(case.conflict.decision.node, case.token, case.subject.grammar)];
    let partial_goal = Goal { cures: one_cause, keeps: goal.keeps.clone() };
    for (cure, goal) in [
        (surplus::duplicate(case), &partial_goal),
        (surplus::empties(case), &partial_goal),
        (prefix::factored(case), &goal),
        (separator::trailing(case), &goal),
    ] {
        if let Some(help) = cure.and_then(|cure| cure.tried(goal, trials)) {
            return help;
        }
    }
    // More lookahead loses no input, so it needs no samples.
    let needed = lookahead::of_case(case, trials);
    if let Ok(count) = needed
        && let Some(help) =
            lookahead::cure(case, count).tried(&Goal { cures: case.faults(), keeps: Vec::new() }, trials)
    {
        return help;
    }
    if let Some(help) = peek::cure(case, trials).and_then(|cure| cure.tried(&goal, trials)) {
        return help;
    }
    if let Some(help) = settle_ambiguity(case, &goal, trials) {
        return help;
    }
    let verdict = match needed {
        _ if trials.is_spent() => "the grammar is too large to try more cures",
        Err(Obstacle::Budget) => "there are too many sequences of tokens to try `lookahead`, and no `peek` was found",
        _ => "no `lookahead` decides this, and no `peek` was found that does",
    };
    format!("{verdict}; you may have to {}", in_words(case))
}

/// Advises a `prefer`. If that would lose an input, or read a keyword as a name, narrower guards are tried in its place.
fn settle_ambiguity<'a>(case: &Case<'_, 'a>, goal: &Goal, trials: &mut Trials<'a>) -> Option<String> {
    let mut tried =
        |tiebreak: Option<Tiebreak<'a>>| Some((tiebreak.as_ref()?.tried(goal, trials)?, tiebreak?.cure.help));
    let (Outcome { lost, .. }, help) =
        tried(guard::prefer(case)).or_else(|| tried(prefix::factored_with_prefer(case)))?;
    let peeks = (2..=MAX_PEEKED).map_while(|length| guard::prefer_if_it_matches(case, length));
    let mut narrower = Vec::from_iter(peeks.filter(|_| lost.is_some()));
    if lost.is_some() || guard::takes_keywords_as_names(case) {
        narrower.extend(guard::prefer_unless_the_other_goes_on(case, trials));
    }
    for tiebreak in narrower {
        if tiebreak.tried(goal, trials).is_some_and(|outcome| outcome.lost.is_none()) {
            return Some(tiebreak.cure.help);
        }
    }
    let loss = lost.map(|lost| format!("; that refuses inputs such as {}", case.subject.sequence(&lost)));
    Some(help + &loss.unwrap_or_default())
}

impl<'a> Tiebreak<'a> {
    /// `None` unless an input of the losing branch is still accepted afterwards, which shows that it had two readings.
    fn tried(&self, goal: &Goal, trials: &mut Trials<'a>) -> Option<Outcome> {
        let ambiguous = Goal { cures: goal.cures.clone(), keeps: trials.samples(&self.gives_up) };
        let outcome = trials.outcome(&self.cure.edits, &ambiguous).filter(|outcome| outcome.kept > 0)?;
        if outcome.lost.is_some() { Some(outcome) } else { trials.outcome(&self.cure.edits, goal) }
    }
}

fn in_words(case: &Case<'_, '_>) -> String {
    let (subject, decision) = (case.subject, case.conflict.decision);
    let tokens = subject.any_of(&case.conflict.tokens);
    if let Some(prefix) = prefix::shared(case) {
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
    }
}

/// The outermost rule through which all the alternatives start with the token.
fn shared_rule(case: &Case<'_, '_>) -> Option<RuleId> {
    let (token, alternatives) = (case.token?, case.alternatives());
    let mut shared = reasons::calls_to(case.subject, vec![*alternatives.first()?], token);
    for &node in &alternatives[1..alternatives.len().min(MAX_COMPARED)] {
        let rules = IdSet::from_iter(reasons::calls_to(case.subject, vec![node], token));
        shared.retain(|&rule| rules.contains(rule));
    }
    shared.first().copied()
}

impl<'a> Case<'_, 'a> {
    /// The conflict in each use of its rule that has it.
    fn conflicts(&self) -> Vec<Conflict<'a, 'a>> {
        let mut conflicts = Vec::new();
        self.uses.iter().for_each(|decision| conflicts.append(&mut decision.conflicts()));
        conflicts.retain(|it| it.branches == self.conflict.branches);
        conflicts
    }

    fn faults(&self) -> Vec<Fault> {
        Vec::from_iter(self.conflicts().iter().map(|it| Fault::of_conflict(it, self.subject.grammar))).concat()
    }

    /// To end the conflict, and keep the inputs of its branches and of the items around them.
    fn goal(&self, trials: &mut Trials<'a>) -> Goal {
        let mut starts = Vec::new();
        for Conflict { decision, branches, tokens, .. } in self.conflicts() {
            starts.extend(branches.into_iter().map(|index| Start::Branch(decision, index, end_last(&tokens).next())));
        }
        starts.truncate(MAX_SAMPLED);
        let node = self.conflict.decision.node;
        starts.push(Start::Node(self.subject.grammar.nodes[node].parent.unwrap_or(node)));
        Goal { cures: self.faults(), keeps: trials.samples(&starts) }
    }

    /// The alternatives in conflict. There are none if it is about a repeated item.
    fn alternatives(&self) -> Vec<NodeId> {
        if self.subject.repeat(self.conflict.decision.node).is_some() { Vec::new() } else { entered(self.conflict) }
    }

    /// The stops of the route from the one that the token follows, and what brings the token there.
    fn sequel(&self) -> Option<(&[NodeId], Follower)> {
        let stops = &self.route?.stops[self.route?.followed?..];
        Some((stops, reasons::follower(self.subject, stops[0], self.token?)?))
    }
}

/// The nodes into which the branches of `conflict` lead.
pub fn entered(conflict: &Conflict<'_, '_>) -> Vec<NodeId> {
    conflict.branches.iter().filter_map(|&index| conflict.decision.branches[index].way.node()).collect()
}

fn replacement(old: &str, new: &str) -> String {
    format!("replace {} with {}", suggested(old), suggested(new))
}
