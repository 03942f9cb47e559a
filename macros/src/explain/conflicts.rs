//! A conflict: what it is, why each branch is predicted, an input that leads there, and the fix.

use std::collections::HashSet;

use proc_macro2::Span;

use super::example::{Examples, Route};
use super::fixes::{self, Case};
use super::subject::end_last;
use super::written::Uses;
use super::{MAX_EXPLAINED, Subject, reasons};
use crate::analysis::{Branch, Conflict, DecisionKind, Lookahead, Way};
use crate::resolve::{NodeId, NodeKind, Source, TokenId};
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::words;
use crate::syntax::Count;

/// How many conflicts get an error of their own.
const MAX_REPORTED: usize = 100;
/// How many branches of one conflict get a note, and how many an error.
const MAX_NOTED: usize = 4;
const MAX_UNDERLINED: usize = 10;

pub fn report<'a>(subject: Subject<'a>, decisions: &[Uses<'a>], diagnostics: &mut Diagnostics) {
    let conflicts = distinct(subject, decisions);
    if conflicts.is_empty() {
        return;
    }
    let (mut examples, mut lookahead) = (Examples::new(subject), Lookahead::new(subject.grammar, subject.sets));
    for (index, (conflict, uses)) in conflicts.iter().take(MAX_REPORTED).enumerate() {
        let report = Report::new(subject, conflict);
        let mut error = Diagnostic::new(subject.grammar.nodes[report.culprits[0]].place, report.headline());
        if index < MAX_EXPLAINED {
            let route = examples.route(conflict.decision, report.follower());
            let case = Case { subject, conflict, uses, token: report.token, route: route.as_ref() };
            error = error
                .notes(report.reasons(route.as_ref()))
                .notes(report.example(route.as_ref(), &mut examples))
                .help(fixes::help(&case, &mut lookahead));
        }
        diagnostics.error(error);
        report.rivals().for_each(|rival| diagnostics.error(rival));
    }
    if conflicts.len() > MAX_REPORTED {
        let headline = format!("this grammar has {} conflicts, too many to show", conflicts.len());
        diagnostics.error(Diagnostic::new(Span::call_site(), headline).help("mend the first few, and build again"));
    }
}

/// Each conflict as written, in written order, with the uses of its decision.
fn distinct<'d, 'a>(subject: Subject<'a>, decisions: &'d [Uses<'a>]) -> Vec<(Conflict<'a, 'a>, &'d Uses<'a>)> {
    let (mut conflicts, mut seen) = (Vec::new(), HashSet::new());
    for uses in decisions {
        for conflict in uses.iter().flat_map(|decision| decision.conflicts()) {
            // Entering a list and going on after its separator are the same question.
            let is_about_items = matches!(conflict.decision.kind, DecisionKind::Enter | DecisionKind::AfterSeparator);
            let kind = if is_about_items { DecisionKind::Enter } else { conflict.decision.kind };
            if seen.insert((
                subject.site(conflict.decision.node),
                std::mem::discriminant(&kind),
                conflict.branches.clone(),
            )) {
                conflicts.push((conflict, uses));
            }
        }
    }
    conflicts.sort_by_cached_key(|(conflict, _)| culprits(subject, conflict)[0]);
    conflicts
}

/// The whole alternatives, or the whole repeated item, that an error underlines.
fn culprits(subject: Subject<'_>, conflict: &Conflict<'_, '_>) -> Vec<NodeId> {
    if subject.repeat(conflict.decision.node).is_some() {
        return vec![conflict.decision.node];
    }
    fixes::entered(conflict.decision, &conflict.branches)
}

struct Report<'r, 'a> {
    subject: Subject<'a>,
    conflict: &'r Conflict<'a, 'a>,
    branches: Vec<&'a Branch<'a>>,
    culprits: Vec<NodeId>,
    /// The one shared token for which reasons are given.
    token: Option<TokenId>,
}

impl<'r, 'a> Report<'r, 'a> {
    fn new(subject: Subject<'a>, conflict: &'r Conflict<'a, 'a>) -> Self {
        let branches: Vec<_> = conflict.branches.iter().map(|&index| &conflict.decision.branches[index]).collect();
        let starts_none = |&token: &TokenId| branches.iter().all(|branch| !branch.first.contains(token));
        let token = end_last(&conflict.tokens).find(starts_none).or(end_last(&conflict.tokens).next());
        Self { subject, conflict, branches, culprits: culprits(subject, conflict), token }
    }

    fn starts(&self, branch: &Branch<'_>) -> bool {
        self.token.is_some_and(|token| branch.first.contains(token))
    }

    /// How many branches are predicted because they can be empty.
    fn empty_count(&self) -> usize {
        self.branches.iter().filter(|branch| !self.starts(branch)).count()
    }

    /// The token, if the conflict needs it to follow the decision.
    fn follower(&self) -> Option<TokenId> {
        self.token.filter(|_| self.empty_count() > 0)
    }

    fn headline(&self) -> String {
        let (subject, decision) = (self.subject, self.conflict.decision);
        let (rule, tokens) = (subject.rule_of(decision.node), subject.any_of(&self.conflict.tokens));
        let (count, item) = (words::number(self.culprits.len()), subject.quote(self.culprits[0]));
        let is_group = !matches!(subject.grammar.nodes[decision.node].source, Source::Rule);
        let alternatives = format!("{count} alternatives of {}{rule}", if is_group { "a group in " } else { "" });
        match (decision.kind, self.empty_count()) {
            (DecisionKind::Alternatives, 0) => format!("{alternatives} can start with {tokens}"),
            (DecisionKind::Alternatives, empty) if empty == self.branches.len() => {
                format!("{alternatives} can be empty")
            }
            (DecisionKind::Alternatives, _) => format!("{alternatives} can be taken when {tokens} comes next"),
            (DecisionKind::Operator, 0) => format!("{count} operators of {rule} can start with {tokens}"),
            (DecisionKind::Operator, _) => format!("{tokens} can both start an operator of {rule} and follow {rule}"),
            (_, 2) => format!("in {rule}, {item} can be empty in two ways"),
            (DecisionKind::Enter, _) => format!("in {rule}, {tokens} can both start and follow {item}"),
            _ => format!("in {rule}, {tokens} can both continue and follow {item}"),
        }
    }

    fn rivals(&self) -> impl Iterator<Item = Diagnostic> {
        let (subject, first) = (self.subject, self.culprits[0]);
        let noun = if self.conflict.decision.kind == DecisionKind::Operator { "operator" } else { "alternative" };
        let how = if self.empty_count() == self.branches.len() {
            ": both can be empty".to_owned()
        } else {
            format!(" on {}", subject.any_of(&self.conflict.tokens))
        };
        let headline = format!("this {noun} conflicts with {}{}{how}", subject.quote(first), subject.line(first));
        let rivals = self.culprits.iter().take(MAX_UNDERLINED).skip(1);
        rivals.map(move |&rival| Diagnostic::new(subject.grammar.nodes[rival].place, &headline))
    }

    fn reasons(&self, route: Option<&Route>) -> Vec<String> {
        let mut notes: Vec<String> = self.branches.iter().take(MAX_NOTED).map(|branch| self.reason(branch)).collect();
        if let Some(next) = self.branches.get(MAX_NOTED) {
            let others = self.branches.len() - MAX_NOTED;
            notes.push(if others == 1 { self.reason(next) } else { format!("and so on, for {others} more") });
        }
        if let (Some(token), Some(route)) = (self.follower(), route) {
            let sequel = reasons::sequel(self.subject, route, token);
            notes.extend(sequel.map(|sequel| format!("then {sequel}")));
        }
        notes
    }

    fn reason(&self, branch: &Branch<'_>) -> String {
        let (subject, decision) = (self.subject, self.conflict.decision);
        let repeat = if let NodeKind::Repeat(repeat) = subject.kind(decision.node) { Some(repeat) } else { None };
        let Way::Into(node) = branch.way else {
            return match (decision.kind, repeat.map(|repeat| repeat.count)) {
                (DecisionKind::Operator, _) => format!("{} can also end before it", subject.rule_of(decision.node)),
                (DecisionKind::AfterSeparator, _) => "the list can also end after its separator".to_owned(),
                (_, Some(Count::Optional)) => "it can also be left out".to_owned(),
                _ if repeat.is_some_and(|repeat| repeat.separator.is_some()) => "the list can also end".to_owned(),
                _ => "the repetition can also end".to_owned(),
            };
        };
        let line = if node == self.culprits[0] || repeat.is_some() { String::new() } else { subject.line(node) };
        let name = format!("{}{line}", subject.quote(node));
        let Some(token) = self.token.filter(|_| self.starts(branch)) else {
            let is_plain = subject.grammar.spell(node) == "()";
            return format!(
                "{name} {} empty{}",
                if is_plain { "is" } else { "can be" },
                reasons::emptiness(subject, node)
            );
        };
        let starts = if repeat.is_some() { subject.kind(decision.node).children() } else { vec![node] };
        let (token, why) = (subject.token(token), reasons::start(subject, starts, token));
        let verb = if branch.first.len() == 1 && !branch.is_nullable { "starts" } else { "can start" };
        match decision.kind {
            DecisionKind::Operator => format!("{name} can go on with {token} after its first operand{why}"),
            DecisionKind::Again if repeat.is_some_and(|repeat| repeat.separator.is_some()) => {
                format!("after an item, the list can go on with {token}{why}")
            }
            _ => format!("{name} {verb} with {token}{why}"),
        }
    }

    fn example(&self, route: Option<&Route>, examples: &mut Examples<'_>) -> Option<String> {
        let (subject, decision) = (self.subject, self.conflict.decision);
        let Some(route) = route else {
            return Some(format!("no `pub` rule uses {} yet, so no input leads here", subject.rule_of(decision.node)));
        };
        let text = examples.text(route, decision)?;
        let place = if text.is_empty() { "at the start of the input".to_owned() } else { format!("after `{text}`") };
        let has_several_entries = subject.grammar.entries().nth(1).is_some();
        let entry =
            if has_several_entries { format!(" for {}", subject.rule_of(route.stops[0])) } else { String::new() };
        Some(format!("{place}, the parser{entry} sees {} and cannot choose", subject.token(self.token?)))
    }
}
