//! The last pass: a sound grammar becomes a parser, and any other becomes its errors and typed stubs.
//!
//! The pass decides nothing and finds no fault of the user's: it prints the plan.
//! All that it generates, apart from the struct and an empty module, is inside one `const _`.
//!
//! This crate is a part of the compiler behind `descant::grammar!`. It is no public API: any release may change it.

extern crate proc_macro;

/// Quotes generated code. Its variables and labels are invisible to the user's code, and it raises no lint.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod actions;
mod config;
mod description;
mod diagnostics;
mod docs;
pub mod editor;
mod follows;
mod lexing;
mod names;
mod printer;
mod recovery;
mod repair;
mod rules;
mod signature;
mod stubs;
mod tokens;
mod tree;
pub mod verdict;
mod vocabulary;

use descant_analyser::analysis::Analysis;
use descant_analyser::lexer::Lexer;
use descant_frontend::resolve::Grammar;
use descant_frontend::support::diagnostic::Diagnostic;
use descant_planner::Plan;
use names::TokenNames;
use printer::Printer;
use proc_macro2::TokenStream;
use signature::Signature;
use verdict::Verdict;

pub fn parser<'g>(
    grammar: &'g Grammar<'g>,
    analysis: &'g Analysis<'g>,
    lexer: &'g Lexer,
    plan: &'g Plan,
    warnings: &[Diagnostic],
) -> TokenStream {
    let signature = Signature::new(grammar);
    let printer = Printer { grammar, lexer, plan, signature: &signature, tokens: TokenNames::new(grammar) };
    let entry =
        |rule| signature.entry(rule, &docs::entry(rule, grammar), &signature.run_path(&names::run(rule, grammar)));
    let entries = grammar.entries().map(entry).collect::<TokenStream>();
    let verdict = Verdict::new(grammar, analysis).with_predictions(grammar, analysis, lexer.predictions.as_ref());
    let description = signature.description(&description::grammar(grammar, analysis, &verdict));
    let functions = printer.items();
    let header = &grammar.syntax.header;
    let shortfalls = Vec::from_iter(plan.shortfalls.iter().map(|shortfall| diagnostics::shortfall(shortfall, header)));
    let warnings =
        TokenStream::from_iter([warnings, &shortfalls].map(|warnings| diagnostics::warnings(warnings, header)));
    let docs = docs::parser(grammar, &analysis.sets, Some(&verdict));
    let (items, unit) =
        (signature.items(&docs, &code!(#entries #description), &code!(#functions #warnings)), printer.unit());
    code!(#items #unit)
}

/// For `#[sets_only]`: the struct with its `GRAMMAR`, and no parser.
pub fn sets_only(grammar: &Grammar<'_>, analysis: &Analysis<'_>, warnings: &[Diagnostic]) -> TokenStream {
    let signature = Signature::new(grammar);
    let verdict = Verdict::new(grammar, analysis);
    let description = signature.description(&description::grammar(grammar, analysis, &verdict));
    let vocabulary = description::vocabulary(grammar);
    let warnings = diagnostics::warnings(warnings, &grammar.syntax.header);
    signature.items(&docs::parser(grammar, &analysis.sets, Some(&verdict)), &description, &code!(#vocabulary #warnings))
}

/// Callers of the parser get no further error, and editors still see the actions.
pub fn stubs(grammar: &Grammar<'_>, errors: &[Diagnostic]) -> TokenStream {
    let header = &grammar.syntax.header;
    let Some((first, others)) = errors.split_first().filter(|_| header.name.is_some()) else {
        return diagnostics::errors(errors, header);
    };
    let stubs = stubs::items(&diagnostics::compile_error(first), &Signature::new(grammar));
    let others = diagnostics::errors(others, header);
    code!(#stubs #others)
}
