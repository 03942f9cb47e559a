//! The words of a diagnostic: reason, shortest example, fix. The pass knows nothing about code generation.

use crate::analysis::Analysis;
use crate::lexer::{Fault, Lexer};
use crate::resolve::Grammar;
use crate::support::diagnostic::{Diagnostic, Diagnostics};

/// What is wrong with the tokens. It needs no sound rules.
pub fn tokens(grammar: &Grammar<'_>, lexer: &Result<Lexer, Vec<Fault<'_>>>, diagnostics: &mut Diagnostics) {
    match lexer {
        Ok(lexer) => lexer.ties.iter().for_each(|tie| {
            diagnostics.error(Diagnostic::new(grammar.tokens[tie.tokens[1]].place, "two patterns tie"))
        }),
        Err(faults) => faults
            .iter()
            .for_each(|fault| diagnostics.error(Diagnostic::new(fault.pattern.span, "this pattern cannot be used"))),
    }
}

/// What is wrong with the rules. There is no `lexer` if a pattern has a fault.
pub fn rules(grammar: &Grammar<'_>, analysis: &Analysis<'_>, _lexer: Option<&Lexer>, diagnostics: &mut Diagnostics) {
    if !analysis.defects.is_empty() {
        return diagnostics.error(Diagnostic::new(
            proc_macro2::Span::call_site(),
            "left recursion, an empty loop or an endless rule",
        ));
    }
    for conflict in analysis.conflicts() {
        let tokens =
            crate::support::words::list(conflict.tokens.iter().map(|token| &grammar.tokens[token].name), "and");
        diagnostics
            .error(Diagnostic::new(grammar.nodes[conflict.decision.node].place, format!("a conflict on {tokens}")));
    }
}
