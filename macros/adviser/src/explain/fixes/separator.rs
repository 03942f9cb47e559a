//! A list with a trailing separator, written by hand, becomes one with `%%`.

use descant_analyser::analysis;
use descant_frontend::resolve::NodeId;
use descant_frontend::syntax::{Count, Trailing};

use super::{Case, Fix, replacement, suggested};
use crate::explain::Subject;
use crate::explain::reasons::Follower;
use crate::explain::trial::Edit;
use crate::explain::written::{Piece, Repetition, is_same, primary, sequence};

const ALLOW_TRAILING: &str = "`%%` allows a trailing separator";

/// A list as it is written now, in a row of pieces.
struct List<'a> {
    pieces: Vec<Piece<'a>>,
    item: Vec<Piece<'a>>,
    separator: Piece<'a>,
    count: Count,
}

pub fn trailing(case: &Case<'_, '_>) -> Option<Fix> {
    let (pieces, index) = case.subject.neighbours(case.conflict.decision.node)?;
    let (before, after) = (&pieces[..index], &pieces[index + 1..]);
    match with_leading_separators(case.subject, before, pieces[index]) {
        Some(list) => absorb_separator(case, list, after.first().copied()),
        None => absorb_item(case.subject, pieces[index], after),
    }
}

/// The list that ends with `repeated`, if that is `x+ % s`, or the `(s x)*` of `x (s x)*`.
fn with_leading_separators<'a>(subject: Subject<'a>, before: &[Piece<'a>], repeated: Piece<'a>) -> Option<List<'a>> {
    let Repetition { count, item, separator, .. } = subject.plain_repetition(repeated)?;
    if let Some((separator, trailing)) = separator {
        return (trailing == Trailing::Forbidden).then(|| List { pieces: vec![repeated], item, separator, count });
    }
    let (&separator, item) = item.split_first().filter(|_| count == Count::Any)?;
    let first = &before[before.len().checked_sub(item.len())?..];
    let pieces = [first, &[repeated]].concat();
    is_same(first, item).then(|| List { pieces, item: item.to_vec(), separator, count: Count::AtLeastOne })
}

/// For a list that `s?` follows, in its own alternative or after the only use of its rule.
fn absorb_separator<'a>(case: &Case<'_, 'a>, mut list: List<'a>, next: Option<Piece<'a>>) -> Option<Fix> {
    let subject = case.subject;
    if let Some(next) = next {
        list.pieces.push(next);
        return is_optional(subject, next, &[list.separator]).then(|| list.fix(Trailing::Allowed, ALLOW_TRAILING));
    }
    let (stops, Follower::Item(node)) = case.sequel()? else { return None };
    let piece = Piece { node, item: subject.repeat(node)?.0 };
    // Any other use would gain inputs, which no trial looks for.
    let callers = analysis::callers(subject.grammar, subject.sets);
    let is_only_use = |&stop: &NodeId| callers[subject.grammar.nodes[stop].rule].len() == 1;
    let (pieces, index) = subject.neighbours(node)?;
    let is_adjacent = index > 0 && subject.grammar.ancestors(stops[0]).any(|outer| outer == pieces[index - 1].node);
    if !is_optional(subject, piece, &[list.separator]) || !is_adjacent || !stops[1..].iter().all(is_only_use) {
        return None;
    }
    let (mut fix, surplus) = (list.fix(Trailing::Allowed, ALLOW_TRAILING), suggested(&piece.spell()));
    fix.help += &format!(", and remove {surplus} from {}{}", subject.rule_of(node), subject.line(node));
    fix.edits.push(Edit::Remove(piece.item.id));
    Some(fix)
}

/// For `(x s)*` that `x?` or `x` follows.
fn absorb_item<'a>(subject: Subject<'a>, repeated: Piece<'a>, after: &[Piece<'a>]) -> Option<Fix> {
    let Repetition { count: Count::Any, item, separator: None, .. } = subject.plain_repetition(repeated)? else {
        return None;
    };
    let (&separator, item) =
        item.split_last().filter(|(_, item)| item.iter().any(|piece| !subject.sets.nullable[piece.node]))?;
    // `("," x)* ","?` is also a list of commas with `x` between them, but nobody means that.
    let is_literal = |piece: &Piece<'_>| {
        subject.grammar.nodes[piece.node].kind.token().is_some_and(|token| subject.grammar.tokens[token].is_literal())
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
    Some(List { pieces: [&[repeated], last].concat(), item: item.to_vec(), separator, count }.fix(trailing, reason))
}

impl List<'_> {
    /// Replaces its pieces with one list.
    fn fix(&self, trailing: Trailing, reason: &str) -> Fix {
        let sign = if trailing == Trailing::Allowed { "%%" } else { "%" };
        let text = format!("{}{} {sign} {}", primary(&self.item), self.count.suffix(), primary(&[self.separator]));
        let help = format!("{reason}: {}", replacement(&sequence(&self.pieces), &text));
        let mut edits = vec![Edit::Replace(self.pieces[0].item.id, text)];
        for piece in &self.pieces[1..] {
            edits.push(Edit::Remove(piece.item.id));
        }
        Fix::new(help, edits)
    }
}

/// Whether `piece` is `inside` with a `?`.
fn is_optional<'a>(subject: Subject<'a>, piece: Piece<'a>, inside: &[Piece<'_>]) -> bool {
    subject.plain_repetition(piece).is_some_and(|it| it.count == Count::Optional && is_same(&it.item, inside))
}
