//! The smallest `#[lookahead(k)]` that settles a conflict.

use descant_analyser::analysis::{Conflict, DecisionKind, Obstacle};
use descant_frontend::limits;
use descant_frontend::resolve::NodeId;
use descant_frontend::support::words;

use super::Case;
use crate::Subject;
use crate::subject::quoted;
use crate::trial::{Cure, Edit, Trials};

pub fn tokens_needed<'a>(conflict: &Conflict<'_, '_>, trials: &mut Trials<'a>) -> Result<usize, Obstacle> {
    let trie = trials.search(|sampler| conflict.look_ahead(limits::LOOKAHEAD, &mut sampler.walker));
    trie.map(|trie| trie.depth()).map_err(|unsettled| unsettled.obstacle)
}

/// The most tokens that any use of the decision needs.
pub fn of_case<'a>(case: &Case<'_, 'a>, trials: &mut Trials<'a>) -> Result<usize, Obstacle> {
    let (ours, mut most) = (case.conflict, 1);
    for used in case.uses {
        for decision in &case.subject.analysis.decisions[used.node] {
            // One error stands for entering a list, and for going on after its separator.
            let is_same_question = (used.kind, decision.kind) == (DecisionKind::Enter, DecisionKind::AfterSeparator);
            if decision.kind != used.kind && !is_same_question {
                continue;
            }
            for conflict in decision.open_ll1_conflicts() {
                let is_part_of_it = ours.unsettled.is_some() && conflict.tokens.meets(&ours.tokens);
                if is_part_of_it || conflict.branches == ours.branches {
                    most = most.max(tokens_needed(&conflict, trials)?);
                }
            }
        }
    }
    Ok(most)
}

pub fn cure(case: &Case<'_, '_>, count: usize) -> Cure {
    let reason = match case.token {
        Some(token) if count == 2 && case.conflict.tokens.len() == 1 => {
            format!("the token after {} decides", case.subject.token(token))
        }
        _ => format!("the next {} tokens decide", words::number(count)),
    };
    let Cure { help, edits } = lookahead(case.subject, case.conflict.decision.node, count);
    Cure::new(format!("{reason}: {help}"), edits)
}

/// The attribute for the rule in which `node` is written.
pub fn lookahead(subject: Subject<'_>, node: NodeId, count: usize) -> Cure {
    let rule = subject.grammar.nodes[node].written_in();
    let instead = if rule.lookahead.is_some() { ", in place of the one that it has" } else { "" };
    Cure::new(
        format!("put `#[lookahead({count})]` on {}{instead}", quoted(&rule.name.text)),
        vec![Edit::Lookahead(rule.id, count)],
    )
}
