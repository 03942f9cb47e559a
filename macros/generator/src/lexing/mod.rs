//! The lexer, fused into the parser: looks for its decisions, scanners for its tokens, and tables for the rest.

mod flow;
mod looks;
mod outside;
mod scanners;
mod skips;
mod tables;

use descant_frontend::support::ids::Id;
use descant_frontend::syntax::Input;
use proc_macro2::TokenStream;

use super::names::{self, number};
use super::printer::Printer;

impl Printer<'_> {
    /// The lexer for `input`, at whose start `first` may come.
    pub fn new_lexer(&self, first: &TokenStream) -> TokenStream {
        let (header, arguments) = (self.signature.header, &self.signature.header.generics.arguments);
        match header.input {
            Input::Tokens(_) => code!(__Lexer::new(__Config, input, __Code::__classify::<#(#arguments),*>, #first)),
            _ if header.skip_bom => code!(__Lexer::after_bom(__Config, input, report.start, #first)),
            _ => code!(__Lexer::new(__Config, input, report.start, #first)),
        }
    }

    pub fn lexer_functions(&self) -> TokenStream {
        match &self.signature.header.input {
            Input::Tokens(ty) => outside::classifier(ty, &self.tokens, self.signature),
            _ => TokenStream::from_iter([self.look_functions(), self.scanner_functions(), self.skip_functions()]),
        }
    }

    pub fn lexer_items(&self) -> TokenStream {
        if self.signature.header.reads_tokens() {
            let lookahead = number(self.plan.lookahead);
            return code!(type __Lexer<'source, K> = __rt::Tokens<'source, __Config, K, #lookahead>;);
        }
        let lexicon = self.lexicon();
        code! {
            type __Lexer<'input> = __rt::Text<'input, __Config>;
            static __LEXICON: __rt::Lexicon = #lexicon;
        }
    }

    /// What the engine knows of the lexer for a text.
    pub fn scanners_impl(&self) -> Option<TokenStream> {
        if self.signature.header.reads_tokens() {
            return None;
        }
        let (memory, openers) = (&self.plan.memory, &self.plan.hidden_openers);
        let [scans, gaps, width] = [memory.scan_trails, memory.gap_trails, self.plan.set_width].map(number);
        let any = self.plan.looks.any.map(|look| {
            let look = self.look_name(look);
            let glance = self.glance();
            code!(#[inline] fn look(t: &mut __Lexer<'_>) -> __rt::Token { #look(t) } #glance)
        });
        let (text, skips, extend) = (self.signature.text(), self.skip_members(), self.extend());
        let levels = if self.grammar.indentation.is_some() { code!(__rt::Levels) } else { code!(()) };
        let flags = names::flags(&[
            ("SHARES_SCANS", self.plan.shares_scans(self.grammar)),
            ("HAS_KEYWORDS", !self.lexer.keywords.is_empty()),
            ("HAS_CONTEXTUAL", !self.lexer.contextual.is_empty()),
            ("HIDES_AT_END", openers.at_end),
            ("HIDES_IN_LINE", openers.in_line),
        ]);
        Some(code! {
            impl __rt::Scanners for __Config {
                type Input = #text;
                type Levels = #levels;
                type ScanTrails = [__rt::Option<__rt::Trail<()>>; #scans];
                type GapTrails = [__rt::Option<__rt::Trail<[__rt::u64; #width]>>; #gaps];
                #[inline] fn lexicon(&self) -> &'static __rt::Lexicon { &__LEXICON }
                #flags #skips #any #extend
            }
        })
    }

    fn extend(&self) -> Option<TokenStream> {
        let mut arms = TokenStream::new();
        for (id, token) in self.grammar.tokens.iter() {
            let number = number(id.index());
            arms.extend(token.extend().map(|function| code!(#number => #function(opener, rest),)));
        }
        (!arms.is_empty()).then(|| {
            code! {
                const EXTENDS: __rt::bool = true;
                fn extend(token: __rt::Token, opener: &Self::Input, rest: &Self::Input) -> __rt::Option<__rt::usize> {
                    match token { #arms _ => __rt::None }
                }
            }
        })
    }
}
