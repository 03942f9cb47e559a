//! A `peek` at the first items of a branch, as few as tell it from the others.

use descant_analyser::analysis::Decision;
use descant_frontend::resolve::TokenId;
use descant_frontend::syntax::ItemKind;

use super::Case;
use crate::Subject;
use crate::trial::{Cure, Trials, guarded};
use crate::written::{Term, peekable_terms, sequence};

/// How many branches get a `peek` in one suggestion, and how many items one has.
const MAX_GUARDED: usize = 6;
const MAX_ITEMS: usize = 12;
/// How many rules deep the last item is written out.
const MAX_DEPTH: usize = 4;

/// A `peek` on every branch but one.
pub fn cure<'a>(case: &Case<'_, 'a>, trials: &mut Trials<'a>) -> Option<Cure> {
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
    (unguarded.len() == 1).then(|| Cure::new(format!("a `peek` decides: write {}", texts.join(" and ")), edits))
}

/// The shortest `#[peek(...)]` of the first items of one branch that no input of the `others` was seen to match.
/// `keyword` is a literal of ours and a pattern of theirs that matches its text too.
pub fn telling_peek<'a>(
    subject: Subject<'a>,
    decision: &Decision<'_>,
    index: usize,
    others: &[usize],
    keyword: Option<(TokenId, TokenId)>,
    trials: &mut Trials<'a>,
) -> Option<String> {
    let (mut peek, mut nodes, mut rest) = (Vec::new(), Vec::new(), peekable_terms(subject, decision, index));
    let mut found = None;
    for _ in 0..=MAX_DEPTH {
        let mut last = None;
        for &term in rest.iter().take(MAX_ITEMS - peek.len()) {
            peek.push(term);
            nodes.push(term.node);
            if trials.search(|sampler| sampler.overlaps(&nodes, decision, others, keyword)) == Some(false) {
                last = Some(term);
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

/// The items of a rule or group with one plain alternative, as far as they mean the same in its place.
fn written_out<'a>(subject: Subject<'a>, term: Term<'a>) -> Vec<Term<'a>> {
    let written_in = subject.grammar.nodes[term.node].written_in();
    match (&term.item.kind, subject.callee(term.node)) {
        (ItemKind::Group(_), _) => subject.terms(term.node),
        (ItemKind::Name(name, _), Some(callee)) => {
            let callee = &subject.grammar.rules[callee];
            let is_spaced_alike = callee.syntax.spacing == written_in.spacing && callee.skips.is_none();
            let mut terms = Vec::new();
            if callee.name == name.text && is_spaced_alike {
                // A Rust expression may name what only that rule sees.
                let mut has_rust = false;
                for term in subject.terms(callee.body) {
                    term.item.visit(&mut |item| has_rust |= !item.expressions().is_empty());
                    terms.extend((!has_rust).then_some(term));
                }
            }
            terms
        }
        _ => Vec::new(),
    }
}
