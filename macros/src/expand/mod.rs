//! The last pass: a sound grammar becomes a parser, and any other becomes its errors and typed stubs.
//!
//! The pass finds no fault of the user's. All that it generates, apart from the struct, is inside one `const _`.

/// Quotes generated code. Its variables and labels are invisible to the user's code, and it raises no lint.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod actions;
mod calls;
mod description;
mod diagnostics;
mod docs;
pub mod editor;
mod follows;
mod inlining;
mod lexing;
mod names;
mod recovery;
mod rules;
mod signature;
mod stubs;
mod tokens;
pub mod verdict;

use proc_macro2::TokenStream;

use crate::analysis::Analysis;
use crate::lexer::Lexer;
use crate::resolve::Grammar;
use crate::support::diagnostic::Diagnostic;
use rules::Emitter;
use signature::Signature;
use verdict::Verdict;

pub fn parser<'g>(
    grammar: &'g Grammar<'g>,
    analysis: &'g Analysis<'g>,
    lexer: &'g Lexer,
    warnings: &[Diagnostic],
) -> TokenStream {
    let signature = Signature::new(grammar);
    let mut emitter = Emitter::new(grammar, analysis, lexer, &signature);
    let entry = |rule| signature.entry(rule, &docs::entry(rule, grammar), &emitter.entry(rule));
    let entries: TokenStream = grammar.entries().map(entry).collect();
    let verdict = Verdict::new(grammar, analysis);
    let description = signature.description(&description::grammar(grammar, analysis, &verdict));
    let functions = emitter.finish();
    let warnings = diagnostics::warnings(warnings, &grammar.syntax.header);
    let docs = docs::parser(grammar, &analysis.sets, Some(&verdict));
    signature.items(&docs, &code!(#entries #description), &code!(#functions #warnings))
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

/// Refuses what the front end reads but this pass has no code for, so that no parser misreads it.
pub fn not_generated_yet(grammar: &Grammar<'_>) -> Option<Diagnostic> {
    use crate::resolve::NodeKind;
    use crate::syntax::Context;
    let reads_tokens = grammar.syntax.header.reads_tokens();
    let needs_more = |guard: &crate::resolve::Guard<'_>| {
        guard.when.is_some_and(|when| when.uses(Context::Skipped) || reads_tokens && when.uses(Context::Next))
    };
    let node = grammar.nodes.values().find(|node| match &node.kind {
        _ if grammar.syntax.header.sets_only => false,
        NodeKind::Take(_) => true,
        NodeKind::Repeat(repeat) if repeat.bounds.is_some() => true,
        kind => {
            !grammar.rules[node.rule].parameters.is_empty()
                || kind.guards().iter().any(|it| it.recognizer.is_some() || needs_more(it))
        }
    })?;
    Some(Diagnostic::new(node.place, "no code is generated yet for this part of the language"))
}
