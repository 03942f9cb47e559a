//! Alternatives that are written with the same start become one, which chooses where they differ.

use descant_analyser::analysis::DecisionKind;
use descant_frontend::resolve::TokenSet;
use descant_frontend::support::ids::IdVec;
use descant_frontend::support::map::Set;
use descant_frontend::syntax::Operator;

use super::{Case, Tiebreak};
use crate::Subject;
use crate::subject::suggested;
use crate::trial::{Cure, Edit, Start};
use crate::written::{Term, primary, sequence};

/// How many groups a suggestion nests.
const MAX_DEPTH: usize = 4;

pub fn factored(case: &Case<'_, '_>) -> Option<Cure> {
    Some(merged(case, TokenSet::EMPTY, "write their common start once")?.cure)
}

/// For a dangling `else` that is written as two alternatives.
pub fn factored_with_prefer<'a>(case: &Case<'_, 'a>) -> Option<Tiebreak<'a>> {
    let how = "write their common start once, and take the longer form whenever it can go on";
    merged(case, case.subject.follow(*case.alternatives().first()?), how)
        .filter(|tiebreak| !tiebreak.gives_up.is_empty())
}

/// The items with which all the alternatives start, beyond an operator's first operand.
pub fn shared(case: &Case<'_, '_>) -> Option<String> {
    let rows = rows(case)?;
    let length = common_length(&rows);
    (length > usize::from(case.conflict.decision.kind == DecisionKind::Operator)).then(|| sequence(&rows[0][..length]))
}

fn merged<'a>(case: &Case<'_, 'a>, follow: TokenSet, how: &str) -> Option<Tiebreak<'a>> {
    shared(case)?;
    let (subject, alternatives, mut rows) = (case.subject, case.alternatives(), rows(case)?);
    let first = subject.alternative(alternatives[0])?;
    let (attribute, mut edits) = (first.operator.map(Operator::spelling), Vec::new());
    for &node in &alternatives[1..] {
        let written = subject.alternative(node).filter(|other| other.operator.map(Operator::spelling) == attribute)?;
        edits.push(Edit::Remove(written.id));
    }
    // An operator keeps its shape only if its last operand stays outside the new group.
    let mut operand = String::new();
    if first.operator.is_some_and(|operator| operator.fixity.has_right_operand()) {
        for row in &mut rows {
            operand = format!(" {}", row.pop()?.spell());
        }
    }
    let mut factoring = Factoring { subject, follow, gives_up: Vec::new() };
    let attribute = attribute.map_or(String::new(), |attribute| attribute + " ");
    let text = format!("{attribute}{}{operand}", factoring.merge(&rows, 0)?);
    let which = if alternatives.len() == 2 { "both" } else { "them all" };
    let help = format!("{how}: replace {which} with {}", suggested(&text));
    edits.push(Edit::Replace(first.id, text));
    Some(Tiebreak { cure: Cure::new(help, edits), gives_up: factoring.gives_up })
}

/// The items of each branch, if all are alternatives.
fn rows<'a>(case: &Case<'_, 'a>) -> Option<Vec<Vec<Term<'a>>>> {
    let rows = Vec::from_iter(case.alternatives().into_iter().map(|node| case.subject.terms(node)));
    (rows.len() == case.conflict.branches.len()).then_some(rows)
}

fn common_length(rows: &[Vec<Term<'_>>]) -> usize {
    let with_first = |row: &Vec<Term<'_>>| row.iter().zip(&rows[0]).take_while(|(a, b)| a.spell() == b.spell()).count();
    rows.iter().map(with_first).min().unwrap_or(0)
}

struct Factoring<'a> {
    subject: Subject<'a>,
    /// An optional tail that can start with one of these tokens gets a `prefer`.
    follow: TokenSet,
    gives_up: Vec<Start<'a>>,
}

impl<'a> Factoring<'a> {
    /// `rows`, which start alike, as one alternative.
    fn merge(&mut self, rows: &[Vec<Term<'a>>], depth: usize) -> Option<String> {
        if let [row] = rows {
            return Some(sequence(row));
        }
        let length = Some(common_length(rows)).filter(|&length| length > 0 && depth < MAX_DEPTH)?;
        // The rests of the rows by their first items, and the last item of a row that has no rest.
        let (mut groups, mut ended) = (IdVec::<usize, Vec<_>>::default(), None);
        let (mut starts, mut first) = (Set::default(), TokenSet::EMPTY);
        for row in rows {
            let Some(next) = row.get(length) else {
                ended = Some(row[length - 1].node);
                continue;
            };
            groups.or_default(starts.insert_full(next.spell()).0).push(row[length..].to_vec());
            first.add(&self.subject.sets.first_of(row[length..].iter().map(|term| term.node)).0);
        }
        let inner = groups.values().map(|group| self.merge(group, depth + 1)).collect::<Option<Vec<_>>>()?;
        let dangling = ended.zip(first.intersection(&self.follow).first());
        self.gives_up.extend(dangling.map(|(node, token)| Start::FollowedBy(node, token)));
        let tail = match (groups.values().next()?.as_slice(), inner.as_slice()) {
            (_, [one]) if dangling.is_some() => format!("(#[prefer] {one})"),
            _ if dangling.is_some() => format!("(#[prefer] ({}))", inner.join(" | ")),
            ([rest], [_]) => primary(rest),
            _ => format!("({})", inner.join(" | ")),
        };
        Some(format!("{} {tail}{}", sequence(&rows[0][..length]), if ended.is_some() { "?" } else { "" }))
    }
}
