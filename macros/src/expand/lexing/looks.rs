//! Each decision gets a *look*, which finds only the tokens that it wants.
//!
//! A look dispatches on the next byte. That byte is the whole token, or picks the scanner to run, or is enough to pick
//! the branch. Where the answer depends on what else is legal, the runtime's general rule takes over.

use proc_macro2::{Ident, TokenStream};

use super::scanners::Scan;
use super::{Lexing, moves};
use crate::analysis::{Branch, Decision};
use crate::expand::names;
use crate::lexer::{ByteSet, StateId};
use crate::resolve::{END, TokenKind, TokenSet};
use crate::support::map::Map;

/// The most first bytes of a look that is inlined wherever it is used.
const MAX_INLINED_BYTES: usize = 32;

/// What tells one look from another.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Look {
    /// The first bytes on which each automaton is run.
    scanned: Vec<(StateId, ByteSet)>,
    presumed: TokenSet,
    wants_end: bool,
    scan: Scan,
}

impl Lexing<'_> {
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
        if self.grammar.syntax.header.reads_tokens()
            || all.contains(END)
            || all.meets(&self.contested)
            || self.has_recovery
        {
            return TokenSet::EMPTY;
        }
        let bytes: Vec<ByteSet> =
            decision.branches.iter().map(|branch| self.lexer.first_bytes_of(branch.predict.iter())).collect();
        let shared = ByteSet::shared(&bytes);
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
        if self.grammar.syntax.header.reads_tokens() || wanted.meets(&self.contested) {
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

    fn general_look(&mut self) -> TokenStream {
        self.has_contests = true;
        code!(p.look())
    }

    /// Like [`look`](Self::look), where some of `wanted` may not be legal.
    pub fn look_in_doubt(&mut self, wanted: &TokenSet) -> TokenStream {
        let has_contextual = wanted.iter().any(|token| self.grammar.tokens[token].kind == TokenKind::Contextual);
        if has_contextual { self.general_look() } else { self.look(wanted) }
    }
}
