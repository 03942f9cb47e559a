//! Runs all passes over a grammar.
//!
//! This is a part of the compiler behind `descant::grammar!`. It is no public API: any release may change all of it.

#[cfg(test)]
mod tests;

use descant_frontend::{resolve, support, syntax};
use proc_macro2::TokenStream;
use support::diagnostic::Diagnostics;

/// The code that `grammar!` gives for `input`: a parser, or errors and stubs.
pub fn compile(input: TokenStream) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    let syntax = syntax::parse(input, &mut diagnostics);
    let grammar = resolve::resolve(&syntax, &mut diagnostics);
    let findings = descant_analyser::examine(&grammar, diagnostics.errors.is_empty());
    descant_adviser::advise(&grammar, &findings, &mut diagnostics);

    if descant_generator::editor::is_host() {
        return descant_generator::editor::view(&grammar, findings.analysis.as_ref(), &diagnostics.errors);
    }
    let Some((analysis, lexer)) = findings.accepted(&grammar) else {
        return descant_generator::stubs(&grammar, &diagnostics.errors);
    };
    resolve::warn_of_unused(&grammar, &mut diagnostics);
    if syntax.header.sets_only {
        return descant_generator::sets_only(&grammar, analysis, &diagnostics.warnings);
    }
    let plan = descant_planner::plan(&grammar, analysis, lexer);
    descant_generator::parser(&grammar, analysis, lexer, &plan, &diagnostics.warnings)
}
