//! Tests that run the passes outside the compiler, on far more grammars than could be compiled.

mod automata;
mod counts;
mod determinism;
mod half_typed;
mod listing;
mod lookahead;
mod model;
mod mutations;
mod network;
mod peeks;
mod pieces;
mod sets;
mod sizes;

use descant_frontend::support::diagnostic::Diagnostics;
use descant_frontend::{resolve, syntax};

/// Runs `test` on a grammar in which the first two passes find no error.
fn with_resolved<T>(source: &str, test: impl FnOnce(&resolve::Grammar<'_>) -> T) -> T {
    let mut diagnostics = Diagnostics::default();
    let syntax = syntax::parse(source.parse().unwrap(), &mut diagnostics);
    let grammar = resolve::resolve(&syntax, &mut diagnostics);
    assert_eq!(diagnostics.errors.first().map(|error| error.message()), None, "{source}");
    test(&grammar)
}

/// The messages of all passes before code is generated.
fn errors(source: &str) -> Vec<String> {
    with_resolved(source, |grammar| {
        let mut diagnostics = Diagnostics::default();
        descant_adviser::advise(grammar, &descant_analyser::examine(grammar, true), &mut diagnostics);
        diagnostics.errors.iter().map(|error| error.message()).collect()
    })
}
