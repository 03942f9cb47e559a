//! A list with a trailing separator, written by hand, becomes one with `%%`.

use descant_frontend::resolve::NodeId;
use descant_frontend::syntax::{Count, Trailing};

use super::{Case, replacement};
use crate::Subject;
use crate::explain::reasons::Follower;
use crate::subject::suggested;
use crate::trial::{Cure, Edit};
use crate::written::{Repetition, Term, is_same, primary, sequence};

const ALLOW_TRAILING: &str = "`%%` allows a trailing separator";

/// A list as it is written now, in a row of terms.
struct List<'a> {
    terms: Vec<Term<'a>>,
    item: Vec<Term<'a>>,
    separator: Term<'a>,
    count: Count,
}

pub fn trailing(case: &Case<'_, '_>) -> Option<Cure> {
    let (terms, index) = case.subject.neighbours(case.conflict.decision.node)?;
    let (before, after) = (&terms[..index], &terms[index + 1..]);
    match with_leading_separators(case.subject.plain_repetition(terms[index])?, before, terms[index]) {
        Some(list) => absorb_separator(case, list, after.first().copied()),
        None => absorb_item(case.subject, terms[index], after),
    }
}

/// The list that ends with `repeated`, if that is `x+ % s`, or the `(s x)*` of `x (s x)*`.
fn with_leading_separators<'a>(
    repetition: Repetition<'a>,
    before: &[Term<'a>],
    repeated: Term<'a>,
) -> Option<List<'a>> {
    let Repetition { count, item, separator, .. } = repetition;
    if let Some((separator, trailing)) = separator {
        return (trailing == Trailing::Forbidden).then(|| List { terms: vec![repeated], item, separator, count });
    }
    let (&separator, item) = item.split_first().filter(|_| count == Count::Any)?;
    let first = &before[before.len().checked_sub(item.len())?..];
    let terms = [first, &[repeated]].concat();
    is_same(first, item).then(|| List { terms, item: item.to_vec(), separator, count: Count::AtLeastOne })
}

/// For a list that `s?` follows, in its own alternative or after the only use of its rule.
fn absorb_separator<'a>(case: &Case<'_, 'a>, mut list: List<'a>, next: Option<Term<'a>>) -> Option<Cure> {
    let subject = case.subject;
    if let Some(next) = next {
        list.terms.push(next);
        return is_optional(subject, next, &[list.separator]).then(|| list.cure(Trailing::Allowed, ALLOW_TRAILING));
    }
    let (stops, Follower::Item(node)) = case.sequel()? else { return None };
    let term = Term { node, item: subject.repeat(node)?.0 };
    // Any other use would gain inputs, which no trial looks for.
    let callers = &subject.analysis.network.callers;
    let is_only_use = |&stop: &NodeId| callers[subject.grammar.nodes[stop].rule].len() == 1;
    let (terms, index) = subject.neighbours(node)?;
    let is_adjacent = index > 0 && subject.grammar.ancestors(stops[0]).any(|outer| outer == terms[index - 1].node);
    if !is_optional(subject, term, &[list.separator]) || !is_adjacent || !stops[1..].iter().all(is_only_use) {
        return None;
    }
    let (mut cure, surplus) = (list.cure(Trailing::Allowed, ALLOW_TRAILING), suggested(&term.spell()));
    cure.help += &format!(", and remove {surplus} from {}{}", subject.rule_of(node), subject.line(node));
    cure.edits.push(Edit::Remove(term.item.id));
    Some(cure)
}

/// For `(x s)*` that `x?` or `x` follows.
fn absorb_item<'a>(subject: Subject<'a>, repeated: Term<'a>, after: &[Term<'a>]) -> Option<Cure> {
    let Repetition { count: Count::Any, item, separator: None, .. } = subject.plain_repetition(repeated)? else {
        return None;
    };
    let (&separator, item) =
        item.split_last().filter(|(_, item)| item.iter().any(|term| !subject.sets.nullable[term.node]))?;
    // `("," x)* ","?` is also a list of commas with `x` between them, but nobody means that.
    let is_literal = |term: &Term<'_>| {
        subject.grammar.nodes[term.node].kind.token().is_some_and(|token| subject.grammar.tokens[token].is_literal())
    };
    if item.iter().all(is_literal) && !is_literal(&separator) {
        return None;
    }
    let (last, count, trailing, reason) = if is_optional(subject, *after.first()?, item) {
        (&after[..1], Count::Any, Trailing::Allowed, ALLOW_TRAILING)
    } else {
        let last = after.get(..item.len()).filter(|last| is_same(last, item))?;
        (last, Count::AtLeastOne, Trailing::Forbidden, "this is a list with a separator")
    };
    Some(List { terms: [&[repeated], last].concat(), item: item.to_vec(), separator, count }.cure(trailing, reason))
}

impl List<'_> {
    /// Replaces its terms with one list.
    fn cure(&self, trailing: Trailing, reason: &str) -> Cure {
        let sign = if trailing == Trailing::Allowed { "%%" } else { "%" };
        let text = format!("{}{} {sign} {}", primary(&self.item), self.count.suffix(), primary(&[self.separator]));
        let help = format!("{reason}: {}", replacement(&sequence(&self.terms), &text));
        let mut edits = vec![Edit::Replace(self.terms[0].item.id, text)];
        edits.extend(self.terms[1..].iter().map(|term| Edit::Remove(term.item.id)));
        Cure::new(help, edits)
    }
}

/// Whether `term` is `inside` with a `?`.
fn is_optional<'a>(subject: Subject<'a>, term: Term<'a>, inside: &[Term<'_>]) -> bool {
    subject.plain_repetition(term).is_some_and(|it| it.count == Count::Optional && is_same(&it.item, inside))
}

/// For `x (#[prefer] s x)* s?`, where `node` is the repetition.
pub fn instead_of_greedy_loop(subject: Subject<'_>, node: NodeId) -> Option<Cure> {
    let (terms, index) = subject.neighbours(node)?;
    let mut list = with_leading_separators(subject.repetition(node)?, &terms[..index], terms[index])?;
    let next = *terms.get(index + 1).filter(|&&next| is_optional(subject, next, &[list.separator]))?;
    list.terms.push(next);
    Some(list.cure(Trailing::Allowed, ALLOW_TRAILING))
}
