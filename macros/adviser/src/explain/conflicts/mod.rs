//! Which conflicts are reported, and in how much detail.

mod open_end;
mod report;

use descant_analyser::analysis::{Conflict, DecisionKind};
use descant_frontend::support::diagnostic::Diagnostics;
use open_end::OpenEnd;
use report::Report;

use super::cures::{self, Case};
use super::{MAX_EXPLAINED, MAX_REPORTED, Subject, too_many};
use crate::example::Examples;
use crate::trial::Trials;
use crate::written::{self, Uses};

pub fn report<'a>(subject: Subject<'a>, trials: &mut Trials<'a>, diagnostics: &mut Diagnostics) {
    if subject.analysis.conflicts().next().is_none() {
        return;
    }
    let decisions = written::decisions(subject);
    let conflicts = distinct(subject, &decisions);
    let examples = Examples::new(subject);
    let open_ends = open_ends(subject, &conflicts, &examples, trials, diagnostics);
    for (index, (conflict, uses)) in conflicts.iter().take(MAX_REPORTED).enumerate() {
        let report = Report::new(subject, conflict);
        let needs_route = index < MAX_EXPLAINED || !open_ends.is_empty();
        let route = if needs_route { examples.route(conflict.decision.node, report.follower()) } else { None };
        if let Some(route) = &route
            && (report.open_end(route).is_some() || open_ends.iter().any(|end| end.causes(subject, route)))
        {
            continue;
        }
        let mut error = report.error();
        if index < MAX_EXPLAINED {
            let case = Case { subject, conflict, uses, token: report.token, route: route.as_ref() };
            error = error
                .notes(report.reasons(route.as_ref()))
                .notes(report.example(route.as_ref(), &examples))
                .help(cures::help(&case, trials));
        }
        diagnostics.error(error);
        diagnostics.errors.extend(report.other_errors());
    }
    diagnostics.errors.extend(too_many(conflicts.len(), "conflicts"));
}

/// Reports the open ends behind `conflicts`, each once.
fn open_ends<'a>(
    subject: Subject<'a>,
    conflicts: &[(Conflict<'a, 'a>, &Uses<'a>)],
    examples: &Examples<'a>,
    trials: &mut Trials<'a>,
    diagnostics: &mut Diagnostics,
) -> Vec<OpenEnd> {
    let (mut ends, mut inputs) = (Vec::<OpenEnd>::new(), Vec::new());
    for (conflict, _) in &conflicts[..conflicts.len().min(MAX_REPORTED)] {
        if conflict.decision.kind != DecisionKind::Operator {
            continue;
        }
        let report = Report::new(subject, conflict);
        let Some(route) = examples.route(conflict.decision.node, report.follower()) else { continue };
        let Some(end) = report.open_end(&route) else { continue };
        if let Some(known) = ends.iter_mut().find(|known| subject.originals[known.call] == subject.originals[end.call])
        {
            known.tokens.add(&end.tokens);
        } else {
            inputs.push(report.example(Some(&route), examples));
            ends.push(end);
        }
    }
    for (end, input) in ends.iter().zip(inputs) {
        diagnostics.error(end.error(subject, input, trials));
    }
    ends
}

/// Each conflict as written, with the uses of its decision.
fn distinct<'d, 'a>(subject: Subject<'a>, decisions: &'d [Uses<'a>]) -> Vec<(Conflict<'a, 'a>, &'d Uses<'a>)> {
    let mut conflicts: Vec<(Conflict<'_, '_>, _)> = Vec::new();
    for uses in decisions {
        let (original, start) = (subject.originals[uses[0].node], conflicts.len());
        // Entering a list and going on after its separator are the same question.
        let is_entry = |(earlier, _): &(Conflict<'_, '_>, _)| {
            earlier.decision.kind == DecisionKind::Enter && subject.originals[earlier.decision.node] == original
        };
        if uses[0].kind == DecisionKind::AfterSeparator && conflicts.iter().rev().take(2).any(is_entry) {
            continue;
        }
        for decision in uses {
            let known = start..conflicts.len();
            for conflict in decision.conflicts() {
                if conflicts[known.clone()].iter().all(|(earlier, _)| earlier.branches != conflict.branches) {
                    conflicts.push((conflict, uses));
                }
            }
        }
    }
    conflicts
}
