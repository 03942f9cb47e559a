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
        let mut functions = self.lexer_functions();
        for rule in self.grammar.entries() {
            functions.extend(self.entry(rule));
        }
        for rule in self.grammar.rules.ids() {
            functions.extend(self.rule(rule));
        }
        for token in self.grammar.tokens.ids() {
            functions.extend(tokens::function(token, self));
        }
        // rustc compiles a module at a time, and a method belongs to the module of its type. So the parser is built
        // beside the user's code and other grammars, and its blocks still see every name round the macro.
        let mut items = code!(mod __unit { pub struct Code; } use __unit::Code as __Code; impl __Code { #functions });
        items.extend([self.lexer_items(), self.tokens.constants(), self.follow_items()]);
        items.extend([self.config(), self.recovery_items(), self.tree_items()]);
        items
    }
}
