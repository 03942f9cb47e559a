//! The lexer, fused into the parser: each decision gets a *look*, which finds only the tokens that it wants.
//!
//! A look passes over the skips and dispatches on the next byte. That byte is either the whole token, or picks the
//! scanner to run. Where the answer depends on what else is legal, the runtime's general rule takes over.

mod flow;
mod moves;
mod outside;
mod scanners;
mod skips;
mod tables;

use std::rc::Rc;

use proc_macro2::{Ident, TokenStream};

use super::names::{self, TokenNames, number};
use super::recovery;
use super::signature::Signature;
use crate::analysis::{Branch, Contexts, Decision};
use crate::lexer::{ByteSet, Lexer, StateId};
use crate::resolve::{END, Grammar, TokenKind, TokenSet};
use crate::support::ids::Id;
use crate::support::map::{Map, Set};
use crate::syntax::Input;
use scanners::{Scan, Scanners};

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

/// What tells one look from another.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Look {
    /// The first bytes on which each automaton is run.
    scanned: Vec<(StateId, ByteSet)>,
    presumed: TokenSet,
    wants_end: bool,
    scan: Scan,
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

    /// An expression for the next token, which is right whenever that is among `wanted`. All of those are legal.
    pub fn look(&mut self, wanted: &TokenSet) -> TokenStream {
        self.glance(wanted, &TokenSet::EMPTY)
    }

    /// A look for `tokens`, of which one is then taken or else there is an error.
    pub fn look_to_take(&mut self, tokens: &TokenSet) -> TokenStream {
        // Recovery may look again after the error.
        let is_shared = self.has_recovery || tokens.iter().all(|token| self.scanners.is_lone_byte(token));
        self.call_look(tokens, &TokenSet::EMPTY, if is_shared { Scan::Shared } else { Scan::Own })
    }

    /// The first tokens of those branches of `decision` that the next byte alone picks.
    ///
    /// Scanning them can wait until they are taken. If that fails, it does so with the error that the decision would
    /// have given.
    pub fn presumable(&self, decision: &Decision<'_>) -> TokenSet {
        let all: TokenSet = decision.branches.iter().map(|branch| &branch.predict).collect();
        // `parse_prefix` leaves on any token, and recovery minds in which rule an error is.
        if self.reads_tokens() || all.contains(END) || all.meets(&self.contested) || self.has_recovery {
            return TokenSet::EMPTY;
        }
        let bytes: Vec<ByteSet> = decision.branches.iter().map(|branch| self.first_bytes(&branch.predict)).collect();
        let (mut seen, mut shared) = (ByteSet::EMPTY, ByteSet::EMPTY);
        for bytes in &bytes {
            shared.add(&seen.intersection(bytes));
            seen.add(bytes);
        }
        let is_picked = |(branch, bytes): &(&Branch<'_>, &ByteSet)| {
            let needs_scan = branch.first.iter().any(|token| !self.scanners.is_lone_byte(token));
            branch.guard.is_none() && !branch.is_nullable && !bytes.meets(&shared) && needs_scan
        };
        decision.branches.iter().zip(&bytes).filter(is_picked).map(|(branch, _)| &branch.first).collect()
    }

    /// Like [`look`](Self::look), but on the first byte of a `presumed` token it gives one such token without a scan.
    pub fn glance(&mut self, wanted: &TokenSet, presumed: &TokenSet) -> TokenStream {
        self.call_look(wanted, presumed, Scan::Shared)
    }

    fn call_look(&mut self, wanted: &TokenSet, presumed: &TokenSet, scan: Scan) -> TokenStream {
        if self.reads_tokens() || wanted.meets(&self.contested) {
            return self.general_look();
        }
        let mut scanned: Map<StateId, ByteSet> = Map::new();
        for token in wanted.difference(presumed).iter().filter(|&token| token != END) {
            scanned.or_default(self.lexer.start(token)).add(&self.lexer.first_bytes[token]);
        }
        let look = Look {
            scanned: scanned.into_iter().collect(),
            presumed: presumed.clone(),
            wants_end: wanted.contains(END),
            scan,
        };
        let count = self.looks.len();
        let index = self.looks.intern(look.clone());
        let name = names::item("look", index);
        if index == count {
            let function = self.look_function(&name, &look);
            self.functions.extend(function);
        }
        code!(#name(&mut p.lexer))
    }

    fn look_function(&mut self, name: &Ident, Look { scanned, presumed, wants_end, scan }: &Look) -> TokenStream {
        let mut arms: TokenStream =
            scanned.iter().map(|(start, bytes)| self.scanners.look_arms(*start, bytes, *scan)).collect();
        let mut bytes: ByteSet = scanned.iter().map(|(_, bytes)| bytes).collect();
        let inline = if bytes.len() <= MAX_INLINED_BYTES { names::inline_in_release() } else { code!(#[inline]) };
        for token in presumed.iter() {
            let new = self.lexer.first_bytes[token].difference(&bytes);
            if bytes.add(&new) {
                let (pattern, token) = (moves::pattern(&new), self.tokens.of(token));
                arms.extend(code!(#pattern => #token,));
            }
        }
        let otherwise = if *wants_end { code!(t.end_of_input()) } else { code!(__rt::NONE) };
        let no_byte = bytes.contains(0).then(|| code!(0 if t.has_no_byte() => #otherwise,));
        code! {
            #inline
            fn #name(t: &mut __Lexer<'_>) -> __rt::Token {
                match t.next_byte() { #no_byte #arms _ => #otherwise }
            }
        }
    }

    fn first_bytes(&self, tokens: &TokenSet) -> ByteSet {
        tokens.iter().map(|token| &self.lexer.first_bytes[token]).collect()
    }

    fn reads_tokens(&self) -> bool {
        matches!(self.grammar.syntax.header.input, Input::Tokens(_))
    }

    fn general_look(&mut self) -> TokenStream {
        self.has_contests = true;
        code!(p.look())
    }

    /// Like [`look`](Self::look), where some of `wanted` may not be legal.
    pub fn look_in_doubt(&mut self, wanted: &TokenSet) -> TokenStream {
        let has_contextual = wanted.iter().any(|token| self.grammar.tokens[token].kind == TokenKind::Contextual);
        if has_contextual { self.general_look() } else { self.look(wanted) }
    }

    pub fn items(mut self, signature: &Signature<'_>) -> TokenStream {
        if let Input::Tokens(ty) = &signature.header.input {
            return outside::items(ty, longest_peek(self.grammar), &self.tokens, signature);
        }
        let (skips, skips_ahead, has_contests) =
            (skips::members(self.grammar, self.lexer, &mut self.scanners), self.skips_ahead, self.has_contests);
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

/// The most scans that a lexer remembers at once. They live on the stack.
const MAX_TRAILS: usize = 1024;
/// The most first bytes of a look that is inlined wherever it is used.
const MAX_INLINED_BYTES: usize = 32;
