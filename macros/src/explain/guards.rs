//! Guards that hide a branch, that can never hold, or that settle nothing.

use super::written::Uses;
use super::{MAX_EXPLAINED, Subject, fixes};
use crate::analysis::{Decision, DecisionKind, Front, GuardFault, GuardFaultKind, Walker, Way};
use crate::resolve::{Guard, NodeId, Role};
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::ids::IdSet;

pub fn report<'a>(subject: Subject<'a>, decisions: &[Uses<'a>], diagnostics: &mut Diagnostics) {
    let mut walker = Walker::new(subject.grammar, subject.sets);
    let (mut faulty, mut needed, mut idle) = (IdSet::EMPTY, IdSet::EMPTY, Vec::new());
    for uses in decisions {
        for &decision in uses.iter().filter(|decision| decision.branches.iter().any(|branch| branch.guard.is_some())) {
            // Not all is known of what follows a recognizer, so its guards are judged in the rule that it copies.
            if subject.grammar.rule_of(decision.node).role != Role::Parser {
                continue;
            }
            let mut faults = vec![Vec::new(); decision.branches.len()];
            for GuardFault { guarded, kind } in decision.guard_faults() {
                faults[guarded].push(kind);
            }
            for (index, faults) in faults.iter().enumerate() {
                let Some(guard) = decision.branches[index].guard else { continue };
                let guarded = Guarded { subject, uses, decision, index, guard };
                let (site, seeks_fix) = (guarded.site(), diagnostics.errors.len() < MAX_EXPLAINED);
                if !faulty.contains(site)
                    && let Some(error) = guarded.error(faults, seeks_fix, &mut walker)
                {
                    faulty.insert(site);
                    diagnostics.error(error);
                }
                // Nothing follows an unused rule, so its guards would only seem idle.
                if subject.sets.reached.contains(subject.grammar.nodes[decision.node].rule) {
                    if faults.contains(&GuardFaultKind::Idle) { idle.push(guarded) } else { _ = needed.insert(site) }
                }
            }
        }
    }
    for guarded in idle {
        let is_allowed = subject.grammar.nodes[guarded.decision.node].written_in().passed.allows_unused;
        if needed.insert(guarded.site()) && !is_allowed {
            diagnostics.warning(guarded.idle());
        }
    }
}

/// A guard, in one of the decisions that it is part of.
struct Guarded<'d, 'a> {
    subject: Subject<'a>,
    uses: &'d Uses<'a>,
    decision: &'a Decision<'a>,
    index: usize,
    guard: &'a Guard<'a>,
}

impl<'a> Guarded<'_, 'a> {
    /// The alternative or repeated item for which the guard speaks.
    fn owner(&self) -> NodeId {
        match self.decision.branches[self.index].way {
            Way::Into(node) if self.subject.repeat(self.decision.node).is_none() => node,
            _ => self.decision.node,
        }
    }

    fn site(&self) -> NodeId {
        self.subject.sites[self.owner()]
    }

    fn name(&self) -> &'static str {
        if self.guard.is_prefer() { "`prefer`" } else { "`peek`" }
    }

    fn error(&self, faults: &[GuardFaultKind], seeks_fix: bool, walker: &mut Walker<'a>) -> Option<Diagnostic> {
        let hidden = faults.iter().find_map(|fault| match fault {
            GuardFaultKind::Hides(hidden) => Some(*hidden),
            GuardFaultKind::Idle => None,
        });
        let (error, advice) = match self.unmatched_peek(walker) {
            Some(unmatched) => unmatched,
            None if self.is_wider_than(hidden?) => {
                return Some(
                    self.hides(hidden?).0.help("swap the two alternatives, so that the narrower guard is tried first"),
                );
            }
            None => self.hides(hidden?),
        };
        let seeks_fix = seeks_fix && self.guard.when.is_none() && !faults.contains(&GuardFaultKind::Idle);
        Some(match seeks_fix.then(|| fixes::telling_peek(self.subject, self.uses, self.index, walker)).flatten() {
            Some(peek) => error.help(format!("replace the guard with `{}`", peek.attribute(self.subject))),
            None => error.help(advice),
        })
    }

    /// Whether the `hidden` branch has a guard that asks for more than this one.
    fn is_wider_than(&self, hidden: usize) -> bool {
        let (ours, theirs) = (&self.decision.branches[self.index], &self.decision.branches[hidden]);
        theirs.guard.is_some_and(|guard| {
            let sees_more = guard.peek.len() > 1 && guard.peek.get(1..) != self.guard.peek.get(1..);
            guard.is_opaque() || sees_more || !ours.tried_on().is_subset(&theirs.tried_on())
        })
    }

    /// The error, and the advice for when no `peek` can be suggested.
    fn unmatched_peek(&self, walker: &mut Walker<'a>) -> Option<(Diagnostic, &'static str)> {
        let (subject, mut front) = (self.subject, Front::of(self.decision, self.index));
        for (position, wanted) in self.guard.peek.iter().enumerate() {
            let matched = if position == 0 { wanted.clone() } else { subject.with_lookalikes(wanted) };
            let next = walker.next(&front).filter(|next| !next.is_partial)?;
            let past = walker.past(&front, &matched)?;
            if !past.is_empty() {
                front = past;
                continue;
            }
            let (owner, possible) = (subject.quote(self.owner()), subject.any_of(&next.tokens));
            let is_list = subject.repeat(self.decision.node).is_some_and(|(_, repeat)| repeat.separator.is_some());
            let place = match position {
                0 if is_list => "on a list, a `peek` decides whether to go on, so it first sees".to_owned(),
                0 => "the first token there is".to_owned(),
                _ => format!("after {}, the next token there is", subject.any_of(&self.guard.peek[position - 1])),
            };
            let headline = format!("this `peek` can never match {owner} in {}", subject.rule_of(self.decision.node));
            let error = Diagnostic::new(self.guard.place, headline)
                .note(format!("{place} {possible}, never {}", subject.any_of(wanted)));
            return Some((error, "list the tokens as they come, from the very next one on"));
        }
        None
    }

    fn hides(&self, hidden: usize) -> (Diagnostic, &'static str) {
        let (subject, branch, name) = (self.subject, &self.decision.branches[hidden], self.name());
        let (owner, rule) = (subject.quote(self.owner()), subject.rule_of(self.decision.node));
        let (tokens, place) = (subject.any_of(&branch.tried_on()), self.guard.place);
        let Way::Into(node) = branch.way else {
            let ended = if self.decision.kind == DecisionKind::Operator { &rule } else { &owner };
            let error = Diagnostic::new(place, format!("with this {name}, the parser can never get past {ended}"))
                .note(format!("only {tokens} can follow it, and the guard always goes on there"));
            return (error, "put a closing token after it, or decide with `#[when(...)]`");
        };
        let (rival, line) = (subject.quote(node), subject.line(node));
        let error = Diagnostic::new(place, format!("this {name} makes {rival} in {rule} unreachable"));
        if branch.guard.is_some() {
            let note =
                format!("guards are tried in written order, and this one holds whenever the later one{line} does");
            (error.note(note), "give the two guards different conditions")
        } else {
            let note = format!("that alternative{line} needs {tokens} next, and then a guard always wins");
            (error.note(note), "narrow the guard with `#[when(...)]`, or remove the alternative that is never taken")
        }
    }

    fn idle(&self) -> Diagnostic {
        let owner = self.subject.quote(self.owner());
        Diagnostic::new(self.guard.place, format!("this {} settles no conflict", self.name()))
            .note(format!("the next token alone tells the parser whether to take {owner}"))
            .help("remove it, or mark the rule `#[allow(unused)]`")
    }
}
