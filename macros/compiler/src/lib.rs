//! Runs all passes over a grammar.
//!
//! This is a part of the compiler behind `descant::grammar!`. It is no public API: any release may change all of it.

#[cfg(test)]
mod tests;

use descant_adviser::{explain, shadows};
use descant_analyser::{analysis, lexer};
use descant_frontend::{resolve, support, syntax};
use proc_macro2::TokenStream;
use support::diagnostic::Diagnostics;

/// The code that `grammar!` gives for `input`: a parser, or errors and stubs.
pub fn compile(input: TokenStream) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    let syntax = syntax::parse(input, &mut diagnostics);
    let grammar = resolve::resolve(&syntax, &mut diagnostics);
    // The sets of a grammar with broken parts would mislead.
    let analysis = diagnostics.errors.is_empty().then(|| analysis::analyse(&grammar));
    let mut lexer = lexer::build(&grammar);
    if let (Ok(lexer), Some(analysis)) = (&mut lexer, &analysis) {
        lexer.settle_ties(&grammar, analysis);
    }

    // Without a parser, only a pattern that cannot be read is an error.
    let has_parser = !syntax.header.sets_only;
    if has_parser || lexer.is_err() {
        explain::tokens(&grammar, &lexer, &mut diagnostics);
    }
    if let Some(analysis) = analysis.as_ref().filter(|_| has_parser) {
        explain::rules(&grammar, analysis, lexer.as_ref().ok(), &mut diagnostics);
    }

    match (&analysis, lexer) {
        _ if descant_generator::editor::is_host() => {
            descant_generator::editor::view(&grammar, analysis.as_ref(), &diagnostics.errors)
        }
        (Some(analysis), Ok(lexer)) if diagnostics.errors.is_empty() => {
            resolve::warn_of_unused(&grammar, &mut diagnostics);
            if has_parser {
                let plan = descant_planner::plan(&grammar, analysis, &lexer);
                if let Some(error) = explain::too_much_to_remember(plan.memory.scan_trails, &grammar) {
                    return descant_generator::stubs(&grammar, &[error]);
                }
                shadows::warn(&grammar, analysis, &lexer, &mut diagnostics);
                descant_generator::parser(&grammar, analysis, &lexer, &plan, &diagnostics.warnings)
            } else {
                descant_generator::sets_only(&grammar, analysis, &diagnostics.warnings)
            }
        }
        _ => descant_generator::stubs(&grammar, &diagnostics.errors),
    }
}
