//! Warns of tokens that hide each other.
//!
//! The rules *describe* a text if it can be cut into tokens and skips in an order that they allow. The lexer knows only
//! one cut, by maximal munch, so it can refuse such a text or cut it where nobody meant:
//!
//! ```text
//! token N = r"-?[0-9]+";  e = #[left(1)] e "-" e | N;
//! 1-1    is described as N "-" N, and cut as N N
//! ```
//!
//! | file | job |
//! | --- | --- |
//! | `visits` | comes to each place where two tokens meet |
//! | `overlaps`, `rivals`, `search` | find the few tokens there, the *fragment*, over which a rival can run |
//! | `drafts` | writes a whole input around a fragment |
//! | `judge` | reads that input and says whether it is a counterexample; holds the list of what every lexer does |
//! | `unusable` | finds the tokens that are hidden in every input |
//! | `cures`, `report` | try changes, and word the warning |
//! | `embedding` | finds the keywords that run into an `embed!` |
//! | `declarations`, `layout` | find skips, literals and tokens of `#[indentation]` that cannot do what they say |

mod cures;
mod declarations;
mod drafts;
mod embedding;
mod judge;
mod layout;
mod overlaps;
mod report;
mod rivals;
mod search;
#[cfg(test)]
mod tests;
mod unusable;
mod visits;

use descant_analyser::budget::Budget;
use descant_analyser::guards::FaultKind;
use descant_frontend::resolve::{Grammar, TokenId, TokenSet};
use descant_frontend::support::diagnostic::Diagnostics;
pub use drafts::{Draft, Fragment};
pub use judge::Judge;
use judge::{Counterexample, Fault};
pub use search::Search;

use crate::simulation::Reader;
use crate::trial::Trials;
use crate::written::{allows_shadowed, is_only_in};
use crate::{Subject, scannerless};

/// How many warnings one grammar gets. Nobody reads more before the next build.
pub const MAX_WARNINGS: usize = 12;
/// The steps of one search in the trial of a cure. A warning may take twenty such searches.
const TRIAL_STEPS: usize = 25_000;

/// The grammar must have no errors.
pub fn warn<'a>(subject: Subject<'a>, trials: &mut Trials<'a>, diagnostics: &mut Diagnostics) {
    let grammar = subject.grammar;
    if grammar.syntax.header.passed.allows_shadowed {
        return;
    }
    let Some(reader) = Reader::new(subject) else { return };
    // The tokens that another warning has blamed already.
    let mut blamed = TokenSet::from_iter(layout::warn(&reader, diagnostics));
    for fault in subject.guard_faults {
        if let FaultKind::BehindKeyword { keyword, .. } = fault.kind {
            blamed.insert(keyword);
        }
    }
    diagnostics.warnings.extend(declarations::idle_skips(&reader));
    diagnostics.warnings.extend(declarations::half_ignored_case(subject, trials));
    let mut judge = Judge::new(reader);
    let mut found = shown(grammar, search::counterexamples(&mut judge));
    found.retain(|it| !blamed.contains(it.winner.token));
    let all_winners: TokenSet = found.iter().map(|it| it.winner.token).collect();
    diagnostics.warnings.extend(embedding::split_words(subject, &blamed.union(&all_winners), trials));
    for group in by_cause(grammar, found).iter().take(MAX_WARNINGS) {
        let help = cures::best(&mut judge.reader, group, &all_winners, trials).map(|cure| cure.help);
        let mut warning = report::warning(&mut judge, group, help);
        if group.iter().all(|it| !it.reading.is_accepted) {
            let inputs = Vec::from_iter(group.iter().map(|it| (it.entry, &it.text[..])));
            scannerless::offer(&mut warning, &inputs, subject, trials);
        }
        diagnostics.warning(warning);
    }
}

/// The winner and the loser of each input that goes wrong, if the grammar can be run.
pub fn hidden_pairs(subject: Subject<'_>, budget: &mut Budget) -> Vec<[TokenId; 2]> {
    let is_sound = subject.analysis.defects.is_empty() && subject.analysis.conflicts().next().is_none();
    let Some(reader) = Reader::new(subject).filter(|it| is_sound && it.lexer.ties.is_empty()) else {
        return Vec::new();
    };
    let found = Judge::new(reader).within(budget, TRIAL_STEPS, search::counterexamples);
    found.iter().map(|it| [it.winner.token, it.loser.token]).collect()
}

/// Those that are worth a warning: one for each winner, in the order of the tokens, unless `allow` silences it.
fn shown(grammar: &Grammar<'_>, all: Vec<Counterexample>) -> Vec<Counterexample> {
    // Where a skip takes a token's text, that token also hides the skip. The two have one cause.
    let skipped = all.iter().filter(|it| it.fault == Fault::SkippedToken);
    let reversed = Vec::from_iter(skipped.map(|it| (it.loser.token, it.winner.token)));
    let mut shown: Vec<Counterexample> = Vec::new();
    for new in all {
        if reversed.contains(&(new.winner.token, new.loser.token)) || is_allowed(grammar, &new) {
            continue;
        }
        match shown.binary_search_by_key(&new.winner.token, |it| it.winner.token) {
            Ok(index) if new.fault < shown[index].fault => shown[index] = new,
            Ok(_) => {}
            Err(index) => shown.insert(index, new),
        }
    }
    shown
}

/// Literals that go wrong in the same way have one cause, and get one warning.
fn by_cause(grammar: &Grammar<'_>, all: Vec<Counterexample>) -> Vec<Vec<Counterexample>> {
    let cause = |it: &Counterexample| {
        let loser = Some(it.loser.token).filter(|_| !matches!(it.fault, Fault::SplitWord | Fault::WordBoundary));
        (it.fault, loser, Some(it.winner.token).filter(|&winner| !grammar.tokens[winner].is_literal()))
    };
    let mut groups: Vec<Vec<Counterexample>> = Vec::new();
    for new in all {
        match groups.iter_mut().find(|group| cause(&group[0]) == cause(&new)) {
            Some(group) => group.push(new),
            None => groups.push(vec![new]),
        }
    }
    groups
}

/// `allow(shadowed)` counts on the winner, and `allow(unused)` on the loser too.
fn is_allowed(grammar: &Grammar<'_>, Counterexample { winner, loser, .. }: &Counterexample) -> bool {
    allows_shadowed(grammar, winner.token)
        || grammar.tokens[loser.token].declaration.is_some_and(|it| it.allows_unused)
        || is_only_in(grammar, loser.token, &|rule| rule.passed.allows_unused)
}
