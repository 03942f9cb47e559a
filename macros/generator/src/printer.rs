//! The whole of a generated parser, and what its parts share.

use descant_analyser::lexer::Lexer;
use descant_frontend::resolve::Grammar;
use descant_planner::Plan;
use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;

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
    /// A module for the type whose methods are the parser's functions.
    ///
    /// rustc compiles a module at a time, and a method belongs to the module of its type. So the parser is built beside the
    /// user's code and other grammars, and its blocks still see every name round the macro. A module inside the `const _`
    /// would not count.
    pub fn unit(&self) -> TokenStream {
        let (name, cfgs) = (self.unit_name(), &self.signature.header.passed.cfgs);
        code!(#cfgs mod #name { pub(super) struct Code; })
    }

    fn unit_name(&self) -> Ident {
        let name = self.signature.header.name.as_ref().map(ToString::to_string).unwrap_or_default();
        format_ident!("__descant_{}", name.trim_start_matches("r#"), span = Span::mixed_site())
    }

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
        let unit = self.unit_name();
        let mut items = code!(type __Code = #unit::Code; impl __Code { #functions });
        items.extend([self.lexer_items(), self.tokens.constants(), self.follow_items()]);
        items.extend([self.config(), self.recovery_items(), self.tree_items()]);
        items
    }
}
