//! A `peek` at the first items of a branch, as few as tell it from the others.

use descant_analyser::analysis::old_walker::Front;
use descant_analyser::analysis::{Decision, DecisionKind, Way};
use descant_frontend::resolve::{NodeKind, TokenId};
use descant_frontend::syntax::{ItemKind, mentioned_names};

use super::{Case, Fix, guarded};
use crate::explain::Subject;
use crate::explain::trial::Trials;
use crate::explain::written::{Piece, sequence};

/// How many branches get a `peek` in one suggestion, and how many items one has.
const MAX_GUARDED: usize = 6;
const MAX_ITEMS: usize = 12;
/// How many rules deep the last item is written out.
const MAX_DEPTH: usize = 4;

/// A `peek` on every branch but one.
pub fn fix<'a>(case: &Case<'_, 'a>, trials: &mut Trials<'a>) -> Option<Fix> {
    let (decision, mut unguarded) = (case.conflict.decision, case.conflict.branches.clone());
    let (mut texts, mut edits) = (Vec::new(), Vec::new());
    for &index in &case.conflict.branches {
        if unguarded.len() == 1 || unguarded.len() > MAX_GUARDED + 1 {
            break;
        }
        let mut others = unguarded.clone();
        others.retain(|&other| other != index);
        if let Some(peek) = telling_peek(case.subject, decision, index, &others, None, trials) {
            let (text, edit) = guarded(case.subject, decision, index, &peek)?;
            texts.push(text);
            edits.push(edit);
            unguarded = others;
        }
    }
    (unguarded.len() == 1).then(|| Fix::new(format!("a `peek` decides: write {}", texts.join(" and ")), edits))
}

/// The shortest `#[peek(...)]` of the items of one branch with which none of the `others` was seen to start.
/// They may read our `keyword` as the pattern that comes with it.
pub fn telling_peek<'a>(
    subject: Subject<'a>,
    decision: &Decision<'_>,
    index: usize,
    others: &[usize],
    keyword: Option<(TokenId, TokenId)>,
    trials: &mut Trials<'a>,
) -> Option<String> {
    let mut front = Front::default();
    for &other in others {
        front.add(&Front::of(decision, other));
    }
    let (mut peek, mut nodes, mut rest) = (Vec::new(), Vec::new(), row(subject, decision, index));
    let mut found = None;
    for _ in 0..=MAX_DEPTH {
        let mut last = None;
        for &piece in rest.iter().take(MAX_ITEMS - peek.len()) {
            peek.push(piece);
            nodes.push(piece.node);
            if trials.search(|sampler| sampler.overlaps(&nodes, &front, keyword)) == Some(false) {
                last = Some(piece);
                break;
            }
        }
        let Some(last) = last else { break };
        found = Some(format!("#[peek({})]", sequence(&peek)));
        // The first items of the last one may be enough.
        rest = written_out(subject, last);
        peek.pop();
        nodes.pop();
    }
    found
}

/// The items that a `peek` on this branch would see, up to one that needs a binding.
pub fn row<'a>(subject: Subject<'a>, decision: &Decision<'_>, index: usize) -> Vec<Piece<'a>> {
    let mut row = whole_row(subject, decision, index);
    row.truncate(row.iter().position(|piece| uses_a_binding(subject, piece)).unwrap_or(usize::MAX));
    row
}

fn uses_a_binding(subject: Subject<'_>, piece: &Piece<'_>) -> bool {
    let (mut bound, mut uses_one) = (Vec::new(), false);
    for pattern in subject.grammar.bindings_before(piece.node) {
        bound.extend(mentioned_names(pattern));
    }
    piece.item.visit(&mut |item| {
        for expression in item.expressions() {
            uses_one |= expression.variables().iter().any(|variable| bound.contains(variable));
        }
    });
    uses_one
}

/// On a list, a guard decides only whether to go on after an item.
fn whole_row<'a>(subject: Subject<'a>, decision: &Decision<'_>, index: usize) -> Vec<Piece<'a>> {
    let Way::Into(node) = decision.branches[index].way else { return Vec::new() };
    let Some(repetition) = subject.repetition(decision.node) else {
        let mut pieces = subject.pieces(node);
        pieces.retain(|piece| !matches!(subject.kind(piece.node), NodeKind::LeftOperand));
        return pieces;
    };
    match repetition.separator {
        None => repetition.item,
        Some((separator, _)) if decision.kind == DecisionKind::Again => [vec![separator], repetition.item].concat(),
        Some(_) => Vec::new(),
    }
}

/// The items of a rule or group with one plain alternative, as far as they mean the same in its place.
fn written_out<'a>(subject: Subject<'a>, piece: Piece<'a>) -> Vec<Piece<'a>> {
    let written_in = subject.grammar.nodes[piece.node].written_in();
    match (&piece.item.kind, subject.callee(piece.node)) {
        (ItemKind::Group(_), _) => subject.pieces(piece.node),
        (ItemKind::Name(name, _), Some(callee)) => {
            let callee = &subject.grammar.rules[callee];
            let is_spaced_alike = callee.syntax.spacing == written_in.spacing && callee.skips.is_none();
            let mut pieces = Vec::new();
            if callee.name == name.text && is_spaced_alike {
                // A Rust expression may name what only that rule sees.
                let mut has_rust = false;
                for piece in subject.pieces(callee.body) {
                    piece.item.visit(&mut |item| has_rust |= !item.expressions().is_empty());
                    pieces.extend((!has_rust).then_some(piece));
                }
            }
            pieces
        }
        _ => Vec::new(),
    }
}
