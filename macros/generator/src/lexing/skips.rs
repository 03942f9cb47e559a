//! The code that passes over the skips.

use descant_analyser::lexer::ByteSet;
use descant_planner::{Contest, ScannerId};
use proc_macro2::{Literal, TokenStream};

use crate::names::{self, number};
use crate::printer::Printer;

impl Printer<'_> {
    pub(super) fn skip_functions(&self) -> TokenStream {
        let (looks, mut arms) = (&self.plan.looks, TokenStream::new());
        if looks.skip_bytes.is_empty() {
            return code!();
        }
        for (list, rules) in looks.skips.iter().enumerate() {
            let list = if looks.skips.len() > 1 { quote::ToTokens::into_token_stream(number(list)) } else { code!(_) };
            for (bytes, scanner, rivals) in &rules.arms {
                let (pattern, body) = (names::byte_pattern(bytes), self.skip(*scanner, rivals));
                arms.extend(code!((#list, __rt::Some(#pattern)) => { #body }));
            }
        }
        // One comparison rules out blanks, control characters and all that is not ASCII.
        let printable = looks.skip_bytes.intersection(&ByteSet::from_iter(b'!'..=0x7F));
        let starts = (!printable.is_empty()).then(|| names::byte_pattern(&printable)).into_iter();
        let inline = names::inline_in_release();
        code! {
            #inline
            fn __may_skip(byte: __rt::u8) -> __rt::bool {
                byte.cast_signed() <= 0x20 #(|| ::core::matches!(byte, #starts))*
            }

            #inline
            fn __skip_end(t: &mut __Lexer<'_>, list: __rt::SkipList, start: __rt::usize) -> __rt::Option<__rt::usize> {
                match (list, t.byte(start)) { #arms _ => __rt::Some(start) }
            }
        }
    }

    pub(super) fn skip_members(&self) -> TokenStream {
        let looks = &self.plan.looks;
        if looks.skip_bytes.is_empty() {
            return code!();
        }
        let (space_lists, space_tokens) = (self.space_lists(), names::words(&looks.space_tokens, 0));
        let inline = names::inline_in_release();
        let empty_lists = self.plan.claims_last_gap.then(|| {
            let empty = mask(looks.skips.iter().map(|rules| rules.arms.is_empty()));
            code!(const EMPTY_LISTS: __rt::u64 = #empty;)
        });
        code! {
            const HAS_SKIPS: __rt::bool = true;
            #empty_lists
            const SPACE_LISTS: __rt::u64 = #space_lists;
            const SPACE_TOKENS: &'static [__rt::u64] = &#space_tokens;

            #inline
            fn may_skip(&self, byte: __rt::u8) -> __rt::bool { __Code::__may_skip(byte) }

            #inline
            fn skip_end(t: &mut __Lexer<'_>, list: __rt::SkipList, start: __rt::usize) -> __rt::Option<__rt::usize> {
                __Code::__skip_end(t, list, start)
            }
        }
    }

    pub fn space_lists(&self) -> Literal {
        mask(self.plan.looks.skips.iter().map(|rules| rules.skips_a_space))
    }

    /// Gives the end of the skip that `scanner` finds, unless there is none or one of the `rivals` is as long.
    fn skip(&self, scanner: ScannerId, rivals: &Contest) -> TokenStream {
        let loses_to = |rival| {
            let rival = self.scanner_name(rival);
            code!({ let token = #rival(t, start); !t.skip_wins(start, skip, token) })
        };
        let mut loses = code!(skip.token == __rt::NONE);
        if let Some(rival) = rivals.global.map(loses_to) {
            loses.extend(code!(|| #rival));
        }
        for &(token, rival) in &rivals.contextual {
            let (token, rival) = (self.tokens.of(token), loses_to(rival));
            loses.extend(code!(|| (t.is_legal(#token) && #rival)));
        }
        let end = if self.plan.looks.scanners[scanner].has_opener {
            code!(let skip = t.extended(start, skip); (skip.token != __rt::NONE).then_some(skip.end))
        } else {
            code!(__rt::Some(skip.end))
        };
        let scanner = self.scanner_name(scanner);
        code!(let skip = #scanner(t, start); if #loses { return __rt::Some(start); } #end)
    }
}

/// A bit for each list of skips that has some property.
fn mask(has_it: impl Iterator<Item = bool>) -> Literal {
    Literal::u64_unsuffixed(has_it.enumerate().map(|(list, has_it)| u64::from(has_it) << list).sum())
}
