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
use super::signature::Signature;
use crate::analysis::Contexts;
use crate::lexer::{Lexer, Room};
use crate::resolve::{Grammar, TokenKind, TokenSet};
use crate::support::ids::Id;
use crate::support::map::Set;
use crate::syntax::Input;
use looks::Look;
use scanners::Scanners;

pub struct Lexing<'g> {
    grammar: &'g Grammar<'g>,
    lexer: &'g Lexer,
    tokens: Rc<TokenNames>,
    contested: TokenSet,
    /// Whether some look is left to the runtime's general rule.
    has_contests: bool,
    has_recovery: bool,
    room: Room,
    /// Whether the skips after a token are passed as soon as it is taken.
    pub skips_ahead: bool,
    scanners: Scanners<'g>,
    looks: Set<Look>,
    functions: TokenStream,
}

impl<'g> Lexing<'g> {
    pub fn new(grammar: &'g Grammar<'g>, contexts: &Contexts, lexer: &'g Lexer, tokens: Rc<TokenNames>) -> Self {
        let contested = lexer.contested(grammar, contexts);
        let skip_bytes = lexer.first_bytes_of(grammar.tokens_of(TokenKind::Skip));
        let vies_with_skips = contexts.companions.keys().any(|&token| lexer.first_bytes[token].meets(&skip_bytes));
        let skips_ahead = !vies_with_skips && !contexts.has_glue(grammar) && !grammar.syntax.header.reads_tokens();
        let has_recovery = grammar.has_recovery();
        let room = lexer.room(grammar, contexts);
        let scanners = Scanners::new(grammar, lexer, room.trails > 0, tokens.clone());
        Self {
            grammar,
            lexer,
            tokens,
            contested,
            has_contests: false,
            has_recovery,
            room,
            skips_ahead,
            scanners,
            looks: Set::new(),
            functions: TokenStream::new(),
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
            return outside::items(ty, self.grammar.longest_peek(), &self.tokens, signature);
        }
        let Self { skips_ahead, has_contests, .. } = self;
        let skips = skips::members(self.grammar, self.lexer, &mut self.scanners);
        // Otherwise only errors take the general path, and the table is fast enough for those.
        let is_general_path_hot = has_contests || self.grammar.longest_peek() > 1;
        let scan = self.scanners.general_scan(is_general_path_hot);
        let (memory, peeks) = (with_room(code!(Memory), self.room.trails), with_room(code!(Peeks), self.room.passes));
        let text = signature.text();
        let extend = self.extend();
        let lexicon = tables::lexicon(self.grammar, self.lexer);
        let (looks, scanners) = (self.functions, self.scanners.functions);
        code! {
            type __Lexer<'input> = __rt::Text<'input, __Scanners>;
            struct __Scanners;
            impl __rt::Scanners for __Scanners {
                type Input = #text;
                type Memory = #memory;
                type Peeks = #peeks;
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

/// The runtime's type `name` with this many slots, or `()` for none.
fn with_room(name: TokenStream, slots: usize) -> TokenStream {
    let count = number(slots);
    if slots == 0 { code!(()) } else { code!(__rt::#name<#count>) }
}
