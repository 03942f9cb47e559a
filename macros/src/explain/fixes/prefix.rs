//! Alternatives that are written with the same start become one, which chooses where they differ.

use super::{Case, suggested};
use crate::analysis::{Decision, DecisionKind};
use crate::explain::Subject;
use crate::explain::written::{Piece, first_equal, primary, sequence};
use crate::resolve::TokenSet;
use crate::syntax::Operator;

/// How many groups a suggestion nests.
const MAX_DEPTH: usize = 4;

pub fn factored(case: &Case<'_, '_>) -> Option<String> {
    Some(format!("write their common start once: {}", merged(case, false)?))
}

/// For a dangling `else` that is written as two alternatives.
pub fn factored_with_prefer(case: &Case<'_, '_>) -> Option<String> {
    Some(format!(
        "write their common start once, and take the longer form whenever it can go on: {}",
        merged(case, true)?
    ))
}

/// The items with which all the alternatives start, beyond an operator's first operand.
pub fn shared(case: &Case<'_, '_>) -> Option<String> {
    let decision = case.conflict.decision;
    let rows = rows(case, decision)?;
    let length = common_length(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>());
    (length > usize::from(decision.kind == DecisionKind::Operator)).then(|| sequence(&rows[0][..length]))
}

fn merged(case: &Case<'_, '_>, may_prefer: bool) -> Option<String> {
    shared(case)?;
    let mut texts = case.uses.iter().map(|decision| merged_in(case, decision, may_prefer));
    let text = texts.next()??;
    let which = if case.conflict.branches.len() == 2 { "both" } else { "them all" };
    texts.all(|other| other.as_ref() == Some(&text)).then(|| format!("replace {which} with {}", suggested(&text)))
}

fn merged_in<'a>(case: &Case<'_, 'a>, decision: &Decision<'_>, may_prefer: bool) -> Option<String> {
    let (subject, alternatives) = (case.subject, case.alternatives(decision));
    let operator = |&node| subject.alternative(node).and_then(|written| written.operator);
    let attribute = operator(&alternatives[0]).map(Operator::spelling);
    if alternatives.iter().any(|node| operator(node).map(Operator::spelling) != attribute) {
        return None;
    }
    // An operator keeps its shape only if its last operand stays outside the new group.
    let rows = rows(case, decision)?;
    let kept = usize::from(operator(&alternatives[0]).is_some_and(|operator| operator.fixity.has_right_operand()));
    let operand = &rows[0][rows[0].len() - kept..];
    let follow =
        operand.first().map_or_else(|| subject.follow(alternatives[0]), |last| subject.sets.first[last.node].clone());
    let rows: Vec<_> = rows.iter().map(|row| &row[..row.len() - kept]).collect();
    let text = Factoring { subject, follow, may_prefer }.merge(&rows, 0)?;
    let parts = attribute.into_iter().chain([text]).chain(operand.iter().map(|last| last.spell()));
    Some(parts.collect::<Vec<_>>().join(" "))
}

/// The items of each branch, if all are alternatives.
fn rows<'a>(case: &Case<'_, 'a>, decision: &Decision<'_>) -> Option<Vec<Vec<Piece<'a>>>> {
    let rows: Vec<_> = case.alternatives(decision).into_iter().map(|node| case.subject.pieces(node)).collect();
    (rows.len() == case.conflict.branches.len()).then_some(rows)
}

fn common_length(rows: &[&[Piece<'_>]]) -> usize {
    let is_common = |(index, piece): &(usize, &Piece<'_>)| {
        let text = piece.spell();
        rows.iter().all(|row| row.get(*index).is_some_and(|other| other.spell() == text))
    };
    rows[0].iter().enumerate().take_while(is_common).count()
}

struct Factoring<'a> {
    subject: Subject<'a>,
    /// What can come after the merged alternative.
    follow: TokenSet,
    may_prefer: bool,
}

impl Factoring<'_> {
    /// `rows`, which start alike, as one alternative without a conflict.
    fn merge(&self, rows: &[&[Piece<'_>]], depth: usize) -> Option<String> {
        if let [row] = rows {
            return Some(sequence(row));
        }
        let length = common_length(rows);
        let (ended, rests): (Vec<_>, Vec<_>) = rows.iter().map(|row| &row[length..]).partition(|rest| rest.is_empty());
        if ended.len() > 1 || length == 0 || depth == MAX_DEPTH {
            return None;
        }
        let mut groups = vec![Vec::new(); rests.len()];
        for (first, rest) in first_equal(rests.iter().map(|rest| rest[0].spell()).collect()).into_iter().zip(rests) {
            groups[first].push(rest);
        }
        groups.retain(|group| !group.is_empty());
        let dangles = self.dangles(&groups, ended.len())?;
        let inner: Vec<String> = groups.iter().map(|group| self.merge(group, depth + 1)).collect::<Option<_>>()?;
        let tail = match (groups.concat().as_slice(), inner.as_slice()) {
            (_, [one]) if dangles => format!("(#[prefer] {one})"),
            _ if dangles => format!("(#[prefer] ({}))", inner.join(" | ")),
            ([rest], _) => primary(rest),
            _ => format!("({})", inner.join(" | ")),
        };
        Some(format!("{} {tail}{}", sequence(&rows[0][..length]), if ended.is_empty() { "" } else { "?" }))
    }

    /// Whether the choice among `groups` needs a `prefer` over its empty branch. `None` if it has any other conflict.
    fn dangles(&self, groups: &[Vec<&[Piece<'_>]>], ended: usize) -> Option<bool> {
        let (mut taken, mut empty) = (TokenSet::EMPTY, 0);
        for group in groups {
            let starts: Vec<_> =
                group.iter().map(|rest| self.subject.sets.first_of(rest.iter().map(|piece| piece.node))).collect();
            let mut predict: TokenSet = starts.iter().map(|start| &start.0).collect();
            if starts.iter().any(|start| start.1) {
                predict.add(&self.follow);
                empty += 1;
            }
            if taken.meets(&predict) || empty + ended > 1 {
                return None;
            }
            taken.add(&predict);
        }
        let dangles = ended > 0 && taken.meets(&self.follow);
        (!dangles || (self.may_prefer && !self.follow.is_subset(&taken))).then_some(dangles)
    }
}
