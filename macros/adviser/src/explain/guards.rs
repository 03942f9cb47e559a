//! The words and the cure for each fault of a guard.

use descant_analyser::analysis::{Conflict, Decision, DecisionKind, Way};
use descant_analyser::guards::{self, FaultKind};
use descant_frontend::resolve::{Guard, NodeId, TokenId, TokenSet};
use descant_frontend::support::diagnostic::{Diagnostic, Diagnostics};
use descant_frontend::syntax::Speller;

use super::{MAX_EXPLAINED, cures};
use crate::Subject;
use crate::subject::suggested;
use crate::trial::{Cure, Edit, Fault, Goal, Start, Trials, before_every_round, guarded, unguarded};

/// A fault of the analyser's, with its decision and guard looked up.
struct GuardFault<'a> {
    found: &'a guards::Fault,
    decision: &'a Decision<'a>,
    index: usize,
    guard: &'a Guard<'a>,
}

pub fn report<'a>(subject: Subject<'a>, trials: &mut Trials<'a>, diagnostics: &mut Diagnostics) {
    for (count, found) in subject.guard_faults.iter().enumerate() {
        let (decision, index) = (found.decision(subject.analysis), found.branch);
        let Some(guard) = decision.branches[index].guard else { continue };
        if !found.is_error() && subject.grammar.nodes[decision.node].written_in().passed.allows_unused {
            continue;
        }
        let fault = &GuardFault { found, decision, index, guard };
        let (diagnostic, hint) = match found.kind {
            FaultKind::NeverHolds { position, ref possible, ref wanted } => {
                never_holds(subject, fault, position, possible, wanted)
            }
            FaultKind::AlwaysRuledOut => {
                diagnostics.error(always_ruled_out(subject, fault));
                continue;
            }
            FaultKind::Hides(hidden) => hides(subject, fault, hidden),
            FaultKind::Starves(item) => starves(subject, fault, item),
            FaultKind::SparesFirstRound => spares_first_round(subject, fault),
            FaultKind::Idle => idle(subject, fault),
            FaultKind::BehindKeyword { keyword, pattern, .. } => behind_keyword(subject, fault, keyword, pattern),
        };
        let help = if count < MAX_EXPLAINED { tried_cure(subject, fault, trials) } else { None };
        let diagnostic = diagnostic.help(help.unwrap_or_else(|| format!("you may have to {hint}")));
        if found.is_error() { diagnostics.error(diagnostic) } else { diagnostics.warning(diagnostic) }
    }
}

fn always_ruled_out(subject: Subject<'_>, fault: &GuardFault<'_>) -> Diagnostic {
    let headline = format!("in {}, this `unless` can never hold", subject.rule_of(fault.decision.node));
    let error = Diagnostic::new(fault.guard.place, headline);
    if fault.guard.unless.iter().any(|unless| subject.sets.nullable[subject.grammar.rules[unless.rule].body]) {
        return error
            .note("its items can be empty, so they match everywhere")
            .help("make them take at least one token, with `+` in place of `*`, and without `?`");
    }
    error
        .note(format!("its items match wherever {} does, so that is never taken", quote_owner(subject, fault)))
        .help(r#"add what must not come next, as in `#[unless(NAME "=")] NAME`; to ask for the items, write `peek`"#)
}

fn tried_cure<'a>(subject: Subject<'a>, fault: &GuardFault<'a>, trials: &mut Trials<'a>) -> Option<String> {
    let GuardFault { decision, index, .. } = *fault;
    let keeps = trials.samples(&[Start::Branch(decision, index, None), Start::Node(decision.node)]);
    let goal = Goal { cures: vec![Fault::of_guard(fault.found, subject)], keeps };
    let without_guard = unguarded(subject, decision, index)?;
    match fault.found.kind {
        FaultKind::Starves(_) => return cures::instead_of_greedy_loop(subject, decision.node)?.tried(&goal, trials),
        FaultKind::SparesFirstRound => {
            let (item, repeat) = subject.repeat(decision.node)?;
            let guard = repeat.guard.as_ref().filter(|guard| guard.peek.is_none() && guard.when.is_none())?;
            let text =
                before_every_round(&format!("#[unless{}]", Speller::AS_WRITTEN.item(guard.unless.as_ref()?)), repeat);
            let help =
                format!("to ask it there too, write {}; or else mark the rule `#[allow(unused)]`", suggested(&text));
            // It is meant to refuse texts, so no sample has to be kept.
            let goal = Goal { keeps: trials.samples(&[]), ..goal };
            return Cure::new(help, vec![Edit::Replace(item.id, text)]).tried(&goal, trials);
        }
        FaultKind::Idle => {
            let help = "remove it, or mark the rule `#[allow(unused)]`".to_owned();
            return Cure::new(help, vec![without_guard]).tried(&goal, trials);
        }
        FaultKind::BehindKeyword { keyword, pattern, branch } => {
            let peek = cures::telling_peek(subject, decision, branch, &[index], Some((keyword, pattern)), trials)?;
            let (text, edit) = guarded(subject, decision, branch, &peek)?;
            let help = format!(
                "to allow it as {} too, guard the keyword instead: remove this guard, and write {text}",
                subject.token(pattern)
            );
            return Cure::new(help, vec![without_guard, edit]).tried(&goal, trials);
        }
        FaultKind::Hides(hidden) => {
            if let Some(help) = swap(subject, fault, hidden).and_then(|cure| cure.tried(&goal, trials)) {
                return Some(help);
            }
        }
        FaultKind::NeverHolds { .. } | FaultKind::AlwaysRuledOut => {}
    }
    // What a `when` tests is not known, so nothing can stand in for it.
    if fault.guard.when.is_some() {
        return None;
    } else if fault.guard.unless.is_some() {
        return Cure::new("remove the `peek`, and keep the `unless`", vec![without_guard]).tried(&goal, trials);
    }
    let conflict = conflict_without_guard(fault);
    let mut cure = Cure::new("remove the guard", vec![without_guard]);
    if conflict.tokens.is_empty() {
        return cure.tried(&goal, trials);
    }
    if let Ok(count) = cures::tokens_needed(&conflict, trials) {
        if count > subject.grammar.lookahead(decision.node) {
            cure = cure.and(cures::lookahead(subject, decision.node, count));
        }
        if let Some(help) = cure.tried(&goal, trials) {
            return Some(help);
        }
    }
    let peek = cures::telling_peek(subject, decision, index, &conflict.branches[1..], None, trials)?;
    let edit = guarded(subject, decision, index, &peek)?.1;
    Cure::new(format!("replace the guard with {}", suggested(&peek)), vec![edit]).tried(&goal, trials)
}

/// The guarded branch, and then all that share a token with it.
fn conflict_without_guard<'a>(fault: &GuardFault<'a>) -> Conflict<'a, 'a> {
    let GuardFault { decision, index, .. } = *fault;
    let mut conflict = Conflict::new(decision, vec![index], TokenSet::EMPTY);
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
fn swap(subject: Subject<'_>, fault: &GuardFault<'_>, hidden: usize) -> Option<Cure> {
    let ours = subject.alternative(guards::owner(subject.grammar, fault.decision, fault.index))?;
    let theirs =
        subject.alternative(guards::owner(subject.grammar, fault.decision, hidden)).filter(|it| it.guard.is_some())?;
    let edits = vec![
        Edit::Replace(ours.id, Speller::AS_WRITTEN.alternative(theirs)),
        Edit::Replace(theirs.id, Speller::AS_WRITTEN.alternative(ours)),
    ];
    Some(Cure::new("swap the two alternatives, so that the narrower guard is tried first", edits))
}

/// A diagnostic, and a hint for when no cure passes its trial.
type Explanation = (Diagnostic, &'static str);

fn name(fault: &GuardFault<'_>) -> &'static str {
    if fault.guard.is_prefer() { "`prefer`" } else { "`peek`" }
}

fn quote_owner(subject: Subject<'_>, fault: &GuardFault<'_>) -> String {
    subject.quote(guards::owner(subject.grammar, fault.decision, fault.index))
}

fn never_holds(
    subject: Subject<'_>,
    fault: &GuardFault<'_>,
    position: usize,
    possible: &TokenSet,
    wanted: &TokenSet,
) -> Explanation {
    let (node, peek) = (fault.decision.node, &fault.guard.peek);
    let is_list = subject.repeat(node).is_some_and(|(_, repeat)| repeat.separator.is_some());
    let place = match position {
        0 if is_list => "on a list, a `peek` decides whether to go on, so it first sees".to_owned(),
        0 => "the first token there is".to_owned(),
        _ => format!("after {}, the next token there is", subject.any_of(&peek[position - 1])),
    };
    let headline = format!("this `peek` can never match {} in {}", quote_owner(subject, fault), subject.rule_of(node));
    let note = format!("{place} {}, never {}", subject.any_of(possible), subject.any_of(wanted));
    (Diagnostic::new(fault.guard.place, headline).note(note), "list the items as they come, from the very next one on")
}

fn hides(subject: Subject<'_>, fault: &GuardFault<'_>, hidden: usize) -> Explanation {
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

fn starves(subject: Subject<'_>, fault: &GuardFault<'_>, item: NodeId) -> Explanation {
    let (ours, tokens) = (quote_owner(subject, fault), subject.any_of(&subject.sets.first[item]));
    let headline =
        format!("this {} leaves no input for {} in {}", name(fault), subject.quote(item), subject.rule_of(item));
    let warning = Diagnostic::new(fault.guard.place, headline).note(format!(
        "{ours} goes on whenever {tokens} comes, so the item after it{} is always empty",
        subject.line(item)
    ));
    (warning, "remove that item, or replace the guard with a `peek` that looks further")
}

fn spares_first_round(subject: Subject<'_>, fault: &GuardFault<'_>) -> Explanation {
    let headline = format!("this `unless` is not asked before the first round of {}", quote_owner(subject, fault));
    let warning = Diagnostic::new(fault.guard.place, headline)
        .note("a guard decides whether a repetition goes on, so its first round can take what the guard rules out");
    (warning, "put the repetition in brackets that start with the same guard")
}

fn idle(subject: Subject<'_>, fault: &GuardFault<'_>) -> Explanation {
    let warning = Diagnostic::new(fault.guard.place, format!("this {} settles no conflict", name(fault)))
        .note(format!("the next token alone tells the parser whether to take {}", quote_owner(subject, fault)));
    (warning, "mark the rule `#[allow(unused)]`")
}

fn behind_keyword(subject: Subject<'_>, fault: &GuardFault<'_>, keyword: TokenId, pattern: TokenId) -> Explanation {
    let (keyword, pattern) = (subject.token(keyword), subject.token(pattern));
    let warning = Diagnostic::new(fault.guard.place, format!("the keyword {keyword} hides {pattern} from this `peek`"))
        .note(format!("where both can stand, the word is read as {keyword}, so this guard is never asked about it"))
        .note(format!("only a false guard on the keyword's own branch gives the word back to {pattern}"));
    (warning, "move the guard to the branch of the keyword")
}
