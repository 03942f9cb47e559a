//! The compiler behind descant's `grammar!`: a straight line of passes, each in its own folder.

#[cfg(fuzzing)]
extern crate proc_macro;

mod analysis;
mod expand;
mod explain;
mod lexer;
mod limits;
mod plan;
mod resolve;
mod shadows;
mod support;
mod syntax;
#[cfg(test)]
mod tests;

use proc_macro2::TokenStream;

use support::diagnostic::Diagnostics;

/// # In short
/// `grammar!` turns a grammar into a recursive-descent parser, or into an error that explains its conflict.
///
/// | written | meaning |
/// | --- | --- |
/// | `parser Name;` | the header, which comes first and names the struct |
/// | `skip r"\s+";` | text that may stand between tokens |
/// | `token INT: u32 = r"[0-9]+";` | a token, with the type of its value |
/// | `pub sum: u32 = a:INT "+" b:INT { a + b };` | a rule, to be called as `Name::sum().parse(text)` |
/// | `a b`, `a \| b`, `()` | a sequence, a choice, nothing |
/// | `a?`, `a*`, `a+`, `a* % ","` | an option, repetitions, a list with separators |
/// | `#[left(1)]`, `#[right(2)]`, `#[prefix(3)]` | an alternative that is an operator, with its level |
/// | `#[prefer]`, `#[peek(..)]`, `#[when(..)]` | guards, which settle a conflict |
///
/// The whole reference is the page of `descant::grammar` in `cargo doc`.
// An editor shows this comment alone, and rustdoc puts it after the reference.
#[cfg(not(fuzzing))]
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    compile(input.into()).into()
}

/// The fuzzer builds this file as a plain library.
#[cfg(fuzzing)]
pub fn grammar(input: TokenStream) -> TokenStream {
    compile(input)
}

fn compile(input: TokenStream) -> TokenStream {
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
        _ if expand::editor::is_host() => expand::editor::view(&grammar, analysis.as_ref(), &diagnostics.errors),
        (Some(analysis), Ok(lexer)) if diagnostics.errors.is_empty() => {
            resolve::warn_of_unused(&grammar, &mut diagnostics);
            if has_parser {
                let plan = plan::plan(&grammar, analysis, &lexer);
                if let Some(error) = explain::too_much_to_remember(plan.memory.scan_trails, &grammar) {
                    return expand::stubs(&grammar, &[error]);
                }
                shadows::warn(&grammar, analysis, &lexer, &mut diagnostics);
                expand::parser(&grammar, analysis, &lexer, &plan, &diagnostics.warnings)
            } else {
                expand::sets_only(&grammar, analysis, &diagnostics.warnings)
            }
        }
        _ => expand::stubs(&grammar, &diagnostics.errors),
    }
}
