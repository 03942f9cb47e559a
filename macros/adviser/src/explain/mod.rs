//! The words for each fault: its reason, the shortest example, and a cure.
//!
//! A mistake in a generic rule is reported once, however often the rule is used.

mod conflicts;
mod cures;
mod defects;
mod guards;
mod patterns;
mod reasons;
#[cfg(test)]
mod tests;
mod ties;

pub use cures::{instead_of_greedy_loop, telling_peek};
use descant_frontend::support::diagnostic::{Diagnostic, Diagnostics};
pub use patterns::{fault as pattern, stopped_flag};
use proc_macro2::Span;
pub use reasons::misread_prefer;

use crate::trial::Trials;
use crate::{Subject, scannerless};

/// How many errors of one kind get their reasons, example and cure. Nobody reads more before the next build.
pub const MAX_EXPLAINED: usize = 20;
/// How many get an error at all.
const MAX_REPORTED: usize = 100;

/// What is wrong with the rules.
pub fn rules<'a>(subject: Subject<'a>, trials: &mut Trials<'a>, diagnostics: &mut Diagnostics) {
    let known = diagnostics.errors.len();
    ties::report(subject, trials, diagnostics);
    if subject.analysis.defects.is_empty() {
        guards::report(subject, trials, diagnostics);
        conflicts::report(subject, trials, diagnostics);
        // `#[scannerless]` proves nothing about an unused rule, and mends no guard.
        let is_used = |node| subject.sets.reached.contains(subject.grammar.nodes[node].rule);
        if let Some(first) = diagnostics.errors.get_mut(known)
            && subject.guard_faults.is_empty()
            && subject.analysis.conflicts().all(|conflict| is_used(conflict.decision.node))
        {
            scannerless::offer(first, &[], subject, trials);
        }
    } else {
        defects::report(subject, trials, diagnostics);
    }
}

/// The error that counts the `problems`, if there are more than get one of their own.
fn too_many(count: usize, problems: &str) -> Option<Diagnostic> {
    let headline = format!("this grammar has {count} {problems}, too many to show");
    (count > MAX_REPORTED)
        .then(|| Diagnostic::new(Span::call_site(), headline).help("mend the first few, and build again"))
}
