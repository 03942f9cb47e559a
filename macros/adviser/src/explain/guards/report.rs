//! The words and the fix for each fault of a guard.

use descant_analyser::analysis::{Conflict, DecisionKind, Way};
use descant_frontend::resolve::{TokenId, TokenSet};
use descant_frontend::support::diagnostic::{Diagnostic, Diagnostics};
use descant_frontend::syntax::Speller;

use super::{Fault, Kind, faults, owner};
use crate::explain::fixes::{self, Fix};
use crate::explain::trial::{self, Edit, Goal, Start, Trials};
use crate::explain::written::Uses;
use crate::explain::{MAX_EXPLAINED, Subject};

pub fn report<'a>(
    subject: Subject<'a>,
    decisions: &[Uses<'a>],
    trials: &mut Trials<'a>,
    diagnostics: &mut Diagnostics,
) {
    for (count, fault) in faults(subject, decisions).iter().enumerate() {
        if !fault.is_error() && subject.grammar.nodes[fault.decision.node].written_in().passed.allows_unused {
            continue;
        }
        let (diagnostic, hint) = match fault.kind {
            Kind::NeverHolds(position, ref possible) => never_holds(subject, fault, position, possible),
            Kind::Hides(hidden) => hides(subject, fault, hidden),
            Kind::Idle => idle(subject, fault),
            Kind::BehindKeyword { keyword, pattern, .. } => behind_keyword(subject, fault, keyword, pattern),
        };
        let help = if count < MAX_EXPLAINED { tried_fix(subject, fault, trials) } else { None };
        let diagnostic = diagnostic.help(help.unwrap_or_else(|| format!("you may have to {hint}")));
        if fault.is_error() { diagnostics.error(diagnostic) } else { diagnostics.warning(diagnostic) }
    }
}

fn tried_fix<'a>(subject: Subject<'a>, fault: &Fault<'a>, trials: &mut Trials<'a>) -> Option<String> {
    let Fault { decision, index, .. } = *fault;
    let keeps = trials.samples(&[Start::Branch(decision, index, None), Start::Node(decision.node)]);
    let goal = Goal { cures: vec![trial::Fault::of_guard(fault, subject.grammar)], keeps };
    let without_guard = fixes::unguarded(subject, decision, index)?;
    match fault.kind {
        Kind::Idle => {
            let help = "remove it, or mark the rule `#[allow(unused)]`".to_owned();
            return Fix::new(help, vec![without_guard]).tried(&goal, trials);
        }
        Kind::BehindKeyword { keyword, pattern, branch } => {
            let peek = fixes::telling_peek(subject, decision, branch, &[index], Some((keyword, pattern)), trials)?;
            let (text, edit) = fixes::guarded(subject, decision, branch, &peek)?;
            let help = format!(
                "to allow it as {} too, guard the keyword instead: remove this guard, and write {text}",
                subject.token(pattern)
            );
            return Fix::new(help, vec![without_guard, edit]).tried(&goal, trials);
        }
        Kind::Hides(hidden) => {
            if let Some(help) = swap(subject, fault, hidden).and_then(|fix| fix.tried(&goal, trials)) {
                return Some(help);
            }
        }
        Kind::NeverHolds(..) => {}
    }
    // What a `when` tests is not known, so nothing can stand in for it.
    if fault.guard.when.is_some() {
        return None;
    }
    let conflict = conflict_without_guard(fault);
    let mut fix = Fix::new("remove the guard".to_owned(), vec![without_guard]);
    if conflict.tokens.is_empty() {
        return fix.tried(&goal, trials);
    }
    if let Ok(count) = fixes::tokens_needed(&conflict, trials) {
        if count > subject.grammar.lookahead(decision.node) {
            let (change, edit) = fixes::lookahead(subject, decision.node, count);
            fix.help += &format!(", and {change}");
            fix.edits.push(edit);
        }
        if let Some(help) = fix.tried(&goal, trials) {
            return Some(help);
        }
    }
    let peek = fixes::telling_peek(subject, decision, index, &conflict.branches[1..], None, trials)?;
    let edit = fixes::guarded(subject, decision, index, &peek)?.1;
    Fix::new(format!("replace the guard with {}", fixes::suggested(&peek)), vec![edit]).tried(&goal, trials)
}

/// The guarded branch, and then all that share a token with it.
fn conflict_without_guard<'a>(fault: &Fault<'a>) -> Conflict<'a, 'a> {
    let Fault { decision, index, .. } = *fault;
    let mut conflict = Conflict { decision, branches: vec![index], tokens: TokenSet::EMPTY, unsettled: None };
    for (other, branch) in decision.branches.iter().enumerate() {
        let shared = branch.predict.intersection(&decision.branches[index].predict);
        if other != index && !shared.is_empty() {
            conflict.branches.push(other);
            conflict.tokens.add(&shared);
        }
    }
    conflict
}

/// For a guard that hides a narrower one.
fn swap(subject: Subject<'_>, fault: &Fault<'_>, hidden: usize) -> Option<Fix> {
    let ours = subject.alternative(owner(subject, fault.decision, fault.index))?;
    let theirs = subject.alternative(owner(subject, fault.decision, hidden)).filter(|it| it.guard.is_some())?;
    let edits = vec![
        Edit::Replace(ours.id, Speller::AS_WRITTEN.alternative(theirs)),
        Edit::Replace(theirs.id, Speller::AS_WRITTEN.alternative(ours)),
    ];
    Some(Fix::new("swap the two alternatives, so that the narrower guard is tried first".to_owned(), edits))
}

/// A diagnostic, and a hint for when no fix passes its trial.
type Words = (Diagnostic, &'static str);

fn name(fault: &Fault<'_>) -> &'static str {
    if fault.guard.is_prefer() { "`prefer`" } else { "`peek`" }
}

fn quote_owner(subject: Subject<'_>, fault: &Fault<'_>) -> String {
    subject.quote(owner(subject, fault.decision, fault.index))
}

fn never_holds(subject: Subject<'_>, fault: &Fault<'_>, position: usize, possible: &TokenSet) -> Words {
    let (node, peek) = (fault.decision.node, &fault.guard.peek);
    let is_list = subject.repeat(node).is_some_and(|(_, repeat)| repeat.separator.is_some());
    let place = match position {
        0 if is_list => "on a list, a `peek` decides whether to go on, so it first sees".to_owned(),
        0 => "the first token there is".to_owned(),
        _ => format!("after {}, the next token there is", subject.any_of(&peek[position - 1])),
    };
    let headline = format!("this `peek` can never match {} in {}", quote_owner(subject, fault), subject.rule_of(node));
    let note = format!("{place} {}, never {}", subject.any_of(possible), subject.any_of(&peek[position]));
    (Diagnostic::new(fault.guard.place, headline).note(note), "list the tokens as they come, from the very next one on")
}

fn hides(subject: Subject<'_>, fault: &Fault<'_>, hidden: usize) -> Words {
    let (branch, name, place) = (&fault.decision.branches[hidden], name(fault), fault.guard.place);
    let (rule, tokens) = (subject.rule_of(fault.decision.node), subject.any_of(&branch.tried_on()));
    let Way::Into(node) = branch.way else {
        let ended = if fault.decision.kind == DecisionKind::Operator { rule } else { quote_owner(subject, fault) };
        let error = Diagnostic::new(place, format!("with this {name}, the parser can never get past {ended}"))
            .note(format!("only {tokens} can follow it, and the guard always goes on there"));
        return (error, "put a closing token after it, or decide with `#[when(...)]`");
    };
    let error = Diagnostic::new(place, format!("this {name} makes {} in {rule} unreachable", subject.quote(node)));
    let line = subject.line(node);
    if branch.guard.is_some() {
        let note = format!("guards are tried in written order, and this one holds whenever the later one{line} does");
        (error.note(note), "give the two guards different conditions")
    } else {
        let note = format!("that alternative{line} needs {tokens} next, and then a guard always wins");
        (error.note(note), "narrow the guard with `#[when(...)]`, or remove the alternative that is never taken")
    }
}

fn idle(subject: Subject<'_>, fault: &Fault<'_>) -> Words {
    let warning = Diagnostic::new(fault.guard.place, format!("this {} settles no conflict", name(fault)))
        .note(format!("the next token alone tells the parser whether to take {}", quote_owner(subject, fault)));
    (warning, "mark the rule `#[allow(unused)]`")
}

fn behind_keyword(subject: Subject<'_>, fault: &Fault<'_>, keyword: TokenId, pattern: TokenId) -> Words {
    let (keyword, pattern) = (subject.token(keyword), subject.token(pattern));
    let warning = Diagnostic::new(fault.guard.place, format!("the keyword {keyword} hides {pattern} from this `peek`"))
        .note(format!("where both can stand, the word is read as {keyword}, so this guard is never asked about it"))
        .note(format!("only a false guard on the keyword's own branch gives the word back to {pattern}"));
    (warning, "move the guard to the branch of the keyword")
}
