//! The members of `Scanners` that pass over the skips.

use proc_macro2::TokenStream;

use super::moves;
use super::scanners::{Family, Scanners};
use crate::expand::names;
use crate::lexer::{ByteSet, DEAD, Lexer};
use crate::resolve::{Grammar, TokenKind};

pub fn members(grammar: &Grammar<'_>, lexer: &Lexer, scanners: &mut Scanners<'_>) -> TokenStream {
    let of_skips = lexer.first_bytes_of(grammar.tokens_of(TokenKind::Skip));
    let of_tokens = lexer.first_bytes_of(grammar.tokens_of(TokenKind::Global));
    if of_skips.is_empty() {
        return code!();
    }
    let mut arms = TokenStream::new();
    for skips in scanners.families(lexer.skips).iter() {
        let bytes = skips.bytes.intersection(&of_skips);
        arms.extend(arm(&bytes.difference(&of_tokens), skips, None, scanners));
        for rivals in scanners.families(lexer.global).iter() {
            let shared = bytes.intersection(&of_tokens).intersection(&rivals.bytes);
            arms.extend(arm(&shared, skips, Some(rivals), scanners));
        }
    }
    // One comparison rules out blanks, control characters and all that is not ASCII.
    let printable: ByteSet = of_skips.iter().filter(|byte| (b'!'..=0x7F).contains(byte)).collect();
    let starts = (!printable.is_empty()).then(|| moves::pattern(&printable)).into_iter();
    let after_space = lexer.automaton.run(lexer.skips, b" ");
    let ends_before = |byte: u8| printable.contains(byte) || lexer.automaton.run(after_space, &[byte]) == DEAD;
    let is_whole = lexer.automaton.states[after_space].token().is_some_and(|skip| !grammar.tokens[skip].is_opener());
    let inline = names::inline_in_release();
    let skips_a_space = is_whole && !of_tokens.contains(b' ') && (b'!'..=0x7F).all(ends_before);
    code! {
        const HAS_SKIPS: __rt::bool = true;
        const SKIPS_A_SPACE: __rt::bool = #skips_a_space;

        #[inline]
        fn may_skip(byte: __rt::u8) -> __rt::bool {
            byte.cast_signed() <= 0x20 #(|| ::core::matches!(byte, #starts))*
        }

        #inline
        fn skip_end(t: &mut __Lexer<'_>, at: __rt::usize) -> __rt::usize {
            match t.byte(at) { #arms _ => at }
        }
    }
}

/// Gives the end of the skip that starts with one of `bytes`, unless there is none or one of the `rivals` is as long.
fn arm(bytes: &ByteSet, skips: &Family, rivals: Option<&Family>, scanners: &mut Scanners<'_>) -> Option<TokenStream> {
    if bytes.is_empty() {
        return None;
    }
    let pattern = moves::pattern(bytes);
    let scanner = scanners.scanner(skips);
    let contest = rivals.map(|rivals| {
        let rival = scanners.scanner(rivals);
        code!(let token = #rival(t, at); if !t.skip_wins(skip, token) { return at; })
    });
    let extension = scanners
        .has_opener(skips)
        .then(|| code!(let skip = t.extended(at, skip); if skip.token == __rt::NONE { return t.beyond_end(); }));
    Some(code!(__rt::Some(#pattern) => {
        let skip = #scanner(t, at);
        if skip.token == __rt::NONE { return at; }
        #contest #extension
        skip.end
    }))
}
