mod brute_force;
mod cases;
mod manual;
mod mixed;
mod properties;
mod random;

use descant_frontend::support::diagnostic::{Diagnostic, Diagnostics};
use descant_frontend::{resolve, syntax};
use proc_macro2::TokenStream;

use crate::trial::Trials;
use crate::{Subject, explain, written};

/// How many random grammars a test takes. `.ci/checks/hidden-tokens` asks for more than the `usual` number.
fn grammar_count(usual: u64) -> u64 {
    std::env::var("DESCANT_SHADOWS_GRAMMARS").map_or(usual, |count| count.parse().unwrap())
}

/// Runs `test` on a grammar, or gives its first error.
fn with_compiled<T>(source: TokenStream, test: impl FnOnce(Subject<'_>) -> T) -> Result<T, String> {
    let mut diagnostics = Diagnostics::default();
    let syntax = syntax::parse(source, &mut diagnostics);
    let grammar = resolve::resolve(&syntax, &mut diagnostics);
    let findings = descant_analyser::examine(&grammar, diagnostics.errors.is_empty());
    if findings.accepted(&grammar).is_none() {
        crate::advise(&grammar, &findings, &mut diagnostics);
        return Err(diagnostics.errors[0].message());
    }
    Ok(test(Subject::new(&grammar, &findings, &written::originals(&grammar)).unwrap()))
}

/// The warnings about hidden tokens, and about items that a guard leaves no input.
fn warnings(source: TokenStream) -> Result<Vec<Diagnostic>, String> {
    with_compiled(source, |subject| {
        let (mut diagnostics, trials) = (Diagnostics::default(), &mut Trials::new(subject));
        explain::rules(subject, trials, &mut diagnostics);
        diagnostics.warnings.retain(|warning| warning.headline.contains("leaves no input"));
        if subject.grammar.is_scannerless() {
            crate::scannerless::report(subject, trials, &mut diagnostics);
        } else {
            super::warn(subject, trials, &mut diagnostics);
        }
        // The offer of `#[scannerless]` has tests of its own.
        diagnostics.warnings.iter_mut().for_each(|it| it.helps.retain(|help| !help.contains("if this is a format")));
        diagnostics.warnings
    })
}
