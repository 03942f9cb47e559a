//! The change that settles a choice. A `prefer` never loses a text here, so it only has to leave the build quiet.

use descant_analyser::scannerless::FindingKind;
use descant_frontend::resolve::TokenSet;
use descant_frontend::support::words;

use super::Report;
use super::witness::Witness;
use crate::explain::{instead_of_greedy_loop, telling_peek};
use crate::trial::{Cure, Fault, Trials, guarded, unguarded};

pub fn help<'a>(report: &Report<'a>, witness: Option<&Witness>, trials: &mut Trials<'a>) -> String {
    let Report { subject, finding, decision } = *report;
    let fault = [Fault::of_choice(finding, subject.grammar)];
    let tried = |cure: Option<Cure>, trials: &mut Trials<'a>| {
        cure.filter(|cure| trials.run(&cure.edits, &fault, &mut |_, _| Some(())).is_some()).map(|cure| cure.help)
    };
    let rule = subject.rule_of(decision.node);
    match finding.kind {
        FindingKind::Ambiguous => {
            if let Some(help) = tried(instead_of_greedy_loop(subject, decision.node), trials) {
                return help;
            }
            // The branch that is written first is offered first.
            let order = if finding.branches[0] <= finding.branches[1] { [0, 1] } else { [1, 0] };
            match [tried(prefer(report, order[0]), trials), tried(prefer(report, order[1]), trials)] {
                [Some(first), Some(_)] => format!("{first}; or prefer {}, if that should win", report.name(order[1])),
                [Some(only), None] if subject.repeat(decision.node).is_some() => {
                    format!("{only}; if it should give way instead, say before what with `#[unless(...)]`")
                }
                [Some(only), None] | [None, Some(only)] => only,
                [None, None] => {
                    tried(witness.and_then(|witness| priority(report, witness)), trials).unwrap_or_else(|| {
                        format!("you may have to remove one of the two ways in which {rule} reads this text")
                    })
                }
            }
        }
        FindingKind::Unreachable => {
            let moved = unguarded(subject, decision, finding.branches[0]).zip(prefer(report, 1)).map(|(edit, cure)| {
                Cure::new(format!("remove the `prefer` of {}", report.name(0)), vec![edit]).and(cure)
            });
            let is_preferred = decision.branches[finding.branches[0]].guard.is_some();
            tried(if is_preferred { moved } else { prefer(report, 1) }, trials)
                .unwrap_or_else(|| format!("{} adds nothing to the language, so you can do without it", report.name(1)))
        }
        FindingKind::LiteralLoses => match [tried(prefer(report, 1), trials), tried(prefer(report, 0), trials)] {
            [Some(literal), Some(_)] => format!("{literal}; or prefer {}, if it is right as it is", report.name(0)),
            // The end of a loop can have no `prefer`.
            [None, Some(pattern)] => match tried(witness.and_then(|witness| unless(report, witness)), trials) {
                Some(literal) => format!("{literal}; if it is right as it is, {pattern}"),
                None => pattern,
            },
            [Some(only), None] => only,
            [None, None] => {
                "if that is not meant, narrow the pattern so that it cannot start with the literal".to_owned()
            }
        },
        FindingKind::BehindUnless => {
            format!("put {} in brackets together with its guard, which then only refuses texts", report.name(0))
        }
        FindingKind::DependsOnCaller(ref theirs) if *theirs != finding.callers => {
            format!("give one of the two callers a copy of {rule}, and of the rules that lead to it, under a new name")
        }
        _ => (0..finding.branches.len().min(2))
            .find_map(|index| tried(peek(report, index, trials), trials))
            .unwrap_or_else(|| {
                let shared = "parse what the branches share once, and choose after it";
                match finding.kind {
                    FindingKind::TooManyStates => format!("{shared}; or write a part of them as one pattern"),
                    _ => format!("no `peek` was found that decides; you may have to {shared}"),
                }
            }),
    }
}

/// `index` counts the branches of the finding.
fn prefer(report: &Report<'_>, index: usize) -> Option<Cure> {
    let (text, edit) = guarded(report.subject, report.decision, report.finding.branches[index], "#[prefer]")?;
    Some(Cure::new(format!("write {text}, so that it wins where both have a reading"), vec![edit]))
}

/// Keeps the winning branch from the texts in which the losing one has its literal.
fn unless(report: &Report<'_>, witness: &Witness) -> Option<Cure> {
    let items = witness.outrun_items.as_ref()?.iter().map(|&item| report.subject.grammar.spell(item));
    let guard = format!("#[unless({})]", words::joined(items, " "));
    let (text, edit) = guarded(report.subject, report.decision, report.finding.branches[0], &guard)?;
    Some(Cure::new(format!("write {text}, so that the literal wins"), vec![edit]))
}

fn priority(report: &Report<'_>, witness: &Witness) -> Option<Cure> {
    let (subject, [winner, _]) = (report.subject, witness.first_difference()?);
    let cure = Cure::mark(subject, &TokenSet::of(winner), false, Some(subject.top_priority()?));
    Some(cure.with_effect("it then wins a text that both tokens match"))
}

fn peek<'a>(report: &Report<'a>, index: usize, trials: &mut Trials<'a>) -> Option<Cure> {
    let (Report { subject, decision, .. }, branch) = (*report, report.finding.branches[index]);
    let others = Vec::from_iter((0..decision.branches.len()).filter(|&other| other != branch));
    let (text, edit) =
        guarded(subject, decision, branch, &telling_peek(subject, decision, branch, &others, None, trials)?)?;
    Some(Cure::new(format!("a `peek` decides: write {text}"), vec![edit]))
}
