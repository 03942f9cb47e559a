//! The lexer, fused into the parser: looks for its decisions, scanners for its tokens, and tables for the rest.

mod flow;
mod looks;
mod moves;
mod outside;
mod scanners;
mod skips;
mod tables;

use std::rc::Rc;

use proc_macro2::TokenStream;

use super::names::{TokenNames, number};
use super::recovery;
use super::signature::Signature;
use crate::analysis::Contexts;
use crate::lexer::{ByteSet, Lexer};
use crate::resolve::{Grammar, TokenKind, TokenSet};
use crate::support::ids::Id;
use crate::support::map::Set;
use crate::syntax::Input;
use looks::Look;
use scanners::Scanners;

/// The most scans that a lexer remembers at once. They live on the stack.
const MAX_TRAILS: usize = 1024;

pub struct Lexing<'g> {
    grammar: &'g Grammar<'g>,
    lexer: &'g Lexer,
    tokens: Rc<TokenNames>,
    contested: TokenSet,
    /// Whether some look is left to the runtime's general rule.
    has_contests: bool,
    has_recovery: bool,
    /// Whether the skips after a token are passed as soon as it is taken.
    pub skips_ahead: bool,
    scanners: Scanners<'g>,
    looks: Set<Look>,
    functions: TokenStream,
}

impl<'g> Lexing<'g> {
    pub fn new(grammar: &'g Grammar<'g>, contexts: &Contexts, lexer: &'g Lexer, tokens: Rc<TokenNames>) -> Self {
        let contested = lexer.contested(grammar, contexts);
        let skip_bytes: ByteSet = grammar.tokens_of(TokenKind::Skip).map(|skip| &lexer.first_bytes[skip]).collect();
        let vies_with_skips = contexts.companions.keys().any(|&token| lexer.first_bytes[token].meets(&skip_bytes));
        let has_glue = !contexts.glued.is_empty() && !skip_bytes.is_empty();
        let skips_ahead = !vies_with_skips && !has_glue && !matches!(grammar.syntax.header.input, Input::Tokens(_));
        // Recovery and `peek` scan for tokens where the parser itself never would.
        let has_recovery = recovery::is_used(grammar);
        let rivals =
            if has_recovery || longest_peek(grammar) > 1 { grammar.tokens.ids().collect() } else { contested.clone() };
        let scanners = Scanners::new(grammar, lexer, lexer.needs_memory(grammar, &rivals), tokens.clone());
        let (looks, functions) = Default::default();
        Self {
            grammar,
            lexer,
            tokens,
            contested,
            has_contests: false,
            has_recovery,
            skips_ahead,
            scanners,
            looks,
            functions,
        }
    }

    /// The lexer for `input`.
    pub fn constructor(&self, signature: &Signature<'_>) -> TokenStream {
        let turbofish = &signature.turbofish;
        match signature.header.input {
            Input::Tokens(_) => code!(__Lexer::new(input, __classify #turbofish)),
            _ if signature.header.skip_bom => code!(__Lexer::after_bom(input)),
            _ => code!(__Lexer::new(input)),
        }
    }

    pub fn items(mut self, signature: &Signature<'_>) -> TokenStream {
        if let Input::Tokens(ty) = &signature.header.input {
            return outside::items(ty, longest_peek(self.grammar), &self.tokens, signature);
        }
        let Self { skips_ahead, has_contests, .. } = self;
        let skips = skips::members(self.grammar, self.lexer, &mut self.scanners);
        // Otherwise only errors take the general path, and the table is fast enough for those.
        let is_general_path_hot = has_contests || longest_peek(self.grammar) > 1;
        let scan = self.scanners.general_scan(is_general_path_hot);
        let memory = self.scanners.has_memory.then(|| number(self.lexer.automaton.states.len().min(MAX_TRAILS)));
        let memory = memory.map_or_else(|| code!(()), |trails| code!(__rt::Memory<#trails>));
        let (text, extend, lexicon) = (signature.text(), self.extend(), tables::lexicon(self.grammar, self.lexer));
        let (looks, scanners) = (self.functions, self.scanners.functions);
        code! {
            type __Lexer<'input> = __rt::Text<'input, __Scanners>;
            struct __Scanners;
            impl __rt::Scanners for __Scanners {
                type Input = #text;
                type Memory = #memory;
                const LEXICON: &'static __rt::Lexicon = &__LEXICON;
                const SKIPS_AHEAD: __rt::bool = #skips_ahead;
                const HAS_CONTESTS: __rt::bool = #has_contests;
                #skips #scan #extend
            }
            #looks #scanners
            static __LEXICON: __rt::Lexicon = #lexicon;
        }
    }

    fn extend(&self) -> Option<TokenStream> {
        let arms: Vec<TokenStream> = (self.grammar.tokens.iter())
            .filter_map(|(id, token)| token.extend().map(|function| (number(id.index()), function)))
            .map(|(token, function)| code!(#token => #function(opener, rest),))
            .collect();
        (!arms.is_empty()).then(|| {
            code! {
                fn extend(token: __rt::Token, opener: &Self::Input, rest: &Self::Input) -> __rt::Option<__rt::usize> {
                    match token { #(#arms)* _ => __rt::None }
                }
            }
        })
    }
}

/// In tokens, the next one included.
fn longest_peek(grammar: &Grammar<'_>) -> usize {
    grammar.nodes.values().flat_map(|node| node.kind.guards()).map(|guard| guard.peek.len()).fold(1, usize::max)
}
