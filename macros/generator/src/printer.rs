//! The whole of a generated parser, and what its parts share.

use descant_analyser::lexer::Lexer;
use descant_frontend::resolve::Grammar;
use descant_planner::Plan;
use proc_macro2::TokenStream;

use crate::names::TokenNames;
use crate::signature::Signature;
use crate::tokens;

/// Prints a [`Plan`]. Each file of this pass adds the methods for its part.
pub struct Printer<'a> {
    pub grammar: &'a Grammar<'a>,
    pub lexer: &'a Lexer,
    pub plan: &'a Plan,
    pub signature: &'a Signature<'a>,
    pub tokens: TokenNames,
}

impl Printer<'_> {
    /// The functions of all rules, and all that they use.
    pub fn items(&self) -> TokenStream {
        let mut items = TokenStream::new();
        for rule in self.grammar.rules.ids() {
            items.extend(self.rule(rule));
        }
        for token in self.grammar.tokens.ids() {
            items.extend(tokens::function(token, self));
        }
        items.extend([self.lexer_items(), self.tokens.constants(), self.follow_items()]);
        items.extend([self.config(), self.recovery_items(), self.tree_items()]);
        items
    }
}
