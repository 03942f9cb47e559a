mod brute_force;
mod cases;
mod manual;
mod mixed;
mod random;

use descant_analyser::analysis::{self, Analysis};
use descant_analyser::lexer::{self, Lexer};
use descant_frontend::resolve::{self, Grammar};
use descant_frontend::support::diagnostic::{Diagnostic, Diagnostics};
use proc_macro2::TokenStream;

use crate::explain;
use descant_frontend::syntax;

/// Runs `test` on a grammar, or gives its first error.
fn with_compiled<T>(
    source: TokenStream,
    test: impl FnOnce(&Grammar<'_>, &Analysis<'_>, &Lexer) -> T,
) -> Result<T, String> {
    let mut diagnostics = Diagnostics::default();
    let first_error = |diagnostics: &Diagnostics| diagnostics.errors.first().map_or(Ok(()), |it| Err(it.message()));
    let syntax = syntax::parse(source, &mut diagnostics);
    let grammar = resolve::resolve(&syntax, &mut diagnostics);
    first_error(&diagnostics)?;
    let (analysis, mut lexer) = (analysis::analyse(&grammar), lexer::build(&grammar));
    lexer.iter_mut().for_each(|lexer| lexer.settle_ties(&grammar, &analysis));
    explain::tokens(&grammar, &lexer, &mut diagnostics);
    explain::rules(&grammar, &analysis, lexer.as_ref().ok(), &mut diagnostics);
    first_error(&diagnostics)?;
    Ok(test(&grammar, &analysis, &lexer.ok().unwrap()))
}

fn warnings(source: TokenStream) -> Result<Vec<Diagnostic>, String> {
    with_compiled(source, |grammar, analysis, lexer| {
        let mut diagnostics = Diagnostics::default();
        super::warn(grammar, analysis, lexer, &mut diagnostics);
        diagnostics.warnings
    })
}
