//! `__skip`, with which every look starts: it passes over the skips, and returns the byte after them.

use proc_macro2::TokenStream;

use super::moves;
use super::scanners::{Family, Scanners};
use crate::lexer::{ByteSet, Lexer};
use crate::resolve::{Grammar, TokenKind};

pub fn functions(grammar: &Grammar<'_>, lexer: &Lexer, scanners: &mut Scanners<'_>) -> TokenStream {
    let first_bytes = |kind| -> ByteSet { grammar.tokens_of(kind).map(|token| &lexer.first_bytes[token]).collect() };
    let (of_skips, of_tokens) = (first_bytes(TokenKind::Skip), first_bytes(TokenKind::Global));
    if of_skips.is_empty() {
        return code! {
            #[inline]
            fn __skip(t: &mut __Lexer<'_>) -> __rt::Option<__rt::u8> { t.start_at(t.offset()) }
        };
    }
    let mut arms = TokenStream::new();
    for skips in scanners.families(lexer.skips).iter() {
        let bytes = skips.bytes.intersection(&of_skips);
        arms.extend(arm(&bytes.difference(&of_tokens), skips, None, scanners));
        for rivals in scanners.families(lexer.global).iter() {
            arms.extend(arm(
                &bytes.intersection(&of_tokens).intersection(&rivals.bytes),
                skips,
                Some(rivals),
                scanners,
            ));
        }
    }
    let pattern = moves::pattern(&of_skips);
    code! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn __skip(t: &mut __Lexer<'_>) -> __rt::Option<__rt::u8> {
            match t.byte(t.offset()) {
                #pattern => __pass_skips(t),
                _ => t.start_at(t.offset()),
            }
        }

        fn __pass_skips(t: &mut __Lexer<'_>) -> __rt::Option<__rt::u8> {
            if let __rt::Some(start) = t.skipped() {
                return t.byte(start);
            }
            let mut at = t.offset();
            loop {
                at = match t.byte(at) { #arms _ => break };
            }
            t.start_at(at)
        }
    }
}

/// Gives the end of the skip that starts with one of `bytes`, unless there is none or one of the `rivals` is as long.
fn arm(bytes: &ByteSet, skips: &Family, rivals: Option<&Family>, scanners: &mut Scanners<'_>) -> Option<TokenStream> {
    if bytes.is_empty() {
        return None;
    }
    let (pattern, scanner) = (moves::pattern(bytes), scanners.scanner(skips));
    let contest = rivals.map(|rivals| {
        let rival = scanners.scanner(rivals);
        code!(let token = #rival(t, at); if !t.skip_wins(skip, token) { break; })
    });
    let extension = scanners.has_opener(skips).then(
        || code!(let skip = t.extended(at, skip); if skip.token == __rt::NONE { return t.start_at(t.beyond_end()); }),
    );
    Some(code!(#pattern => {
        let skip = #scanner(t, at);
        if skip.token == __rt::NONE { break; }
        #contest #extension
        skip.end
    }))
}
