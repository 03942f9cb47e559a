//! Guards that hide a branch, that can never hold, or that change nothing.

mod report;

use descant_analyser::analysis::old_walker::{Front, Walker};
use descant_analyser::analysis::{Decision, GuardFaultKind, Way};
use descant_frontend::resolve::{END, Guard, NodeId, Role, TokenId, TokenKind, TokenSet};
use descant_frontend::support::ids::IdSet;
pub use report::report;

use super::written::{Uses, is_same};
use super::{Subject, fixes};

/// What is wrong with the guard of one branch.
pub struct Fault<'a> {
    pub decision: &'a Decision<'a>,
    index: usize,
    guard: &'a Guard<'a>,
    kind: Kind,
}

enum Kind {
    /// At this position of the `peek`, the branch has only these tokens.
    NeverHolds(usize, TokenSet),
    /// With the guards before it, it takes every token of the branch with this index.
    Hides(usize),
    /// The parser would do the same without it.
    Idle,
    /// It is idle, since the contextual keyword of another branch wins over the pattern with which ours starts.
    BehindKeyword { keyword: TokenId, pattern: TokenId, branch: usize },
}

impl Fault<'_> {
    pub fn is_error(&self) -> bool {
        matches!(self.kind, Kind::NeverHolds(..) | Kind::Hides(_))
    }
}

/// At most one fault for each guard as written.
pub fn faults<'a>(subject: Subject<'a>, decisions: &[Uses<'a>]) -> Vec<Fault<'a>> {
    let mut walker = Walker::new(subject.grammar, subject.sets);
    let (mut faults, mut idle, mut judged) = (Vec::new(), Vec::new(), IdSet::EMPTY);
    let mut needed = IdSet::EMPTY;
    for &decision in decisions.iter().flatten() {
        // Not all is known of what follows a recognizer, so its guards are judged in the rule that it copies.
        if subject.grammar.rule_of(decision.node).role != Role::Parser {
            continue;
        }
        let by_one_token = decision.guard_faults();
        for (index, branch) in decision.branches.iter().enumerate() {
            let Some(guard) = branch.guard else { continue };
            let (mut error, covers_all) = match coverage(subject, decision, index, guard, &mut walker) {
                Coverage::Nothing(position, possible) => (Some(Kind::NeverHolds(position, possible)), false),
                coverage => (None, matches!(coverage, Coverage::All)),
            };
            let mut settles_nothing = false;
            for fault in &by_one_token {
                match fault.kind {
                    _ if fault.guarded != index => {}
                    GuardFaultKind::Hides(hidden) => error = error.or(Some(Kind::Hides(hidden))),
                    GuardFaultKind::Idle => settles_nothing = true,
                }
            }
            let site = subject.sites[owner(subject, decision, index)];
            if let Some(kind) = error {
                needed.insert(site);
                faults.extend(judged.insert(site).then_some(Fault { decision, index, guard, kind }));
            // Nothing follows an unused rule, so its guards would only seem idle.
            } else if subject.sets.reached.contains(subject.grammar.nodes[decision.node].rule) {
                match if settles_nothing && covers_all { idleness(subject, decision, index) } else { None } {
                    Some(kind) => idle.push((site, Fault { decision, index, guard, kind })),
                    None => _ = needed.insert(site),
                }
            }
        }
    }
    // A guard is idle only if it is so in every decision that it is part of.
    for (site, fault) in idle {
        if needed.insert(site) {
            faults.push(fault);
        }
    }
    faults
}

/// The alternative or repeated item for which the guard of a branch speaks.
fn owner(subject: Subject<'_>, decision: &Decision<'_>, index: usize) -> NodeId {
    match decision.branches[index].way {
        Way::Into(node) if subject.repeat(decision.node).is_none() => node,
        _ => decision.node,
    }
}

/// How much of its branch a guard's `peek` lets through.
enum Coverage {
    /// Every input, as a guard without a `peek` does.
    All,
    /// Perhaps not all.
    Part,
    /// At this position the branch has only these tokens.
    Nothing(usize, TokenSet),
}

fn coverage(
    subject: Subject<'_>,
    decision: &Decision<'_>,
    index: usize,
    guard: &Guard<'_>,
    walker: &mut Walker<'_>,
) -> Coverage {
    if let Some(peek) = &guard.recognizer {
        let items = subject.pieces(subject.grammar.rules[peek.rule].body);
        let row = fixes::row(subject, decision, index);
        let is_its_start = !items.is_empty() && row.get(..items.len()).is_some_and(|start| is_same(start, &items));
        return if is_its_start { Coverage::All } else { Coverage::Part };
    }
    let (mut front, mut coverage) = (Front::of(decision, index), Coverage::All);
    for (position, wanted) in guard.peek.iter().enumerate() {
        let matched = if position == 0 { wanted.clone() } else { subject.with_lookalikes(wanted) };
        let Some(next) = walker.next(&front).filter(|next| !next.is_partial) else { return Coverage::Part };
        match walker.past(&front, &matched) {
            None => return Coverage::Part,
            Some(past) if past.is_empty() => return Coverage::Nothing(position, next.tokens),
            Some(past) => front = past,
        }
        // `parse_prefix` lets anything follow a rule, so there `$` always asks for more.
        if !next.tokens.is_subset(wanted) || wanted.contains(END) {
            coverage = Coverage::Part;
        }
    }
    coverage
}

/// For a guard that settles no conflict and refuses no input. `None` if it matters all the same: a false guard withdraws
/// its contextual tokens, and the text may then be read as another token or as a skip.
fn idleness(subject: Subject<'_>, decision: &Decision<'_>, index: usize) -> Option<Kind> {
    let (grammar, ours) = (subject.grammar, &decision.branches[index]);
    let (Some(lexer), false) = (subject.lexer, ours.is_certain()) else { return Some(Kind::Idle) };
    let (mut kind, mut other_bytes) = (Kind::Idle, lexer.first_bytes_of(grammar.tokens_of(TokenKind::Skip)));
    for (branch, theirs) in decision.branches.iter().enumerate() {
        for token in theirs.predict.difference(&ours.predict).iter() {
            let is_keyword = grammar.tokens[token].kind == TokenKind::Contextual && theirs.guard.is_none();
            match ours.first.iter().find(|&pattern| is_keyword && lexer.hides(token, pattern, grammar)) {
                Some(pattern) => kind = Kind::BehindKeyword { keyword: token, pattern, branch },
                None => _ = other_bytes.add(&lexer.first_bytes[token]),
            }
        }
    }
    for token in ours.predict.iter() {
        if grammar.tokens[token].kind == TokenKind::Contextual && lexer.first_bytes[token].meets(&other_bytes) {
            return None;
        }
    }
    Some(kind)
}
