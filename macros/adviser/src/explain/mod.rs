//! The words of a diagnostic: reason, shortest example, fix. The pass knows nothing about code generation.
//!
//! A mistake in a generic rule is reported once, however often the rule is used. Every search has a bound, and where
//! one gives up, the message says less.

mod conflicts;
mod defects;
mod example;
mod fixes;
mod guards;
mod patterns;
mod peeks;
mod reasons;
mod subject;
#[cfg(test)]
mod tests;
mod ties;
mod trial;
mod written;

use descant_analyser::analysis::Analysis;
use descant_analyser::lexer::{Fault, Lexer};
use descant_frontend::resolve::Grammar;
use descant_frontend::support::diagnostic::{Diagnostic, Diagnostics};
pub use patterns::too_much_to_remember;
use proc_macro2::Span;
use subject::Subject;
pub(crate) use subject::{brief, shown};
use trial::Trials;

/// How many errors of one kind get their reasons, example and fix. Nobody reads more before the next build.
const MAX_EXPLAINED: usize = 20;
/// How many get an error at all.
const MAX_REPORTED: usize = 100;

/// What is wrong with the patterns. It needs no sound rules.
pub fn tokens(grammar: &Grammar<'_>, lexer: &Result<Lexer, Vec<Fault<'_>>>, diagnostics: &mut Diagnostics) {
    for fault in lexer.as_ref().err().into_iter().flatten() {
        diagnostics.error(patterns::fault(fault, grammar));
    }
}

/// What is wrong with the rules. There is no `lexer` if a pattern has a fault.
pub fn rules(grammar: &Grammar<'_>, analysis: &Analysis<'_>, lexer: Option<&Lexer>, diagnostics: &mut Diagnostics) {
    let subject = Subject { grammar, analysis, sets: &analysis.sets, lexer, sites: &written::sites(grammar) };
    let (decisions, trials) = (written::decisions(subject), &mut Trials::new(subject));
    ties::report(subject, &decisions, trials, diagnostics);
    if analysis.defects.is_empty() {
        guards::report(subject, &decisions, trials, diagnostics);
        conflicts::report(subject, &decisions, trials, diagnostics);
        // With a conflict, it is not known how the parser goes.
        if diagnostics.errors.is_empty() {
            peeks::report(subject, diagnostics);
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
