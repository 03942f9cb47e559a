//! The lexer, fused into the parser: looks for its decisions, scanners for its tokens, and tables for the rest.

mod flow;
mod looks;
mod outside;
mod scanners;
mod skips;
mod tables;

use descant_frontend::support::ids::Id;
use descant_frontend::syntax::Input;
use descant_planner::SHORT_WALK;
use proc_macro2::TokenStream;

use super::names::number;
use super::printer::Printer;

impl Printer<'_> {
    /// The lexer for `input`, at whose start `first` may come.
    pub fn new_lexer(&self, first: &TokenStream) -> TokenStream {
        let (header, turbofish) = (self.signature.header, &self.signature.turbofish);
        match header.input {
            Input::Tokens(_) => code!(__Lexer::new(input, __classify #turbofish, #first)),
            _ if header.skip_bom => code!(__Lexer::after_bom(input, report.start, #first)),
            _ => code!(__Lexer::new(input, report.start, #first)),
        }
    }

    pub fn lexer_items(&self) -> TokenStream {
        if let Input::Tokens(ty) = &self.signature.header.input {
            return outside::items(ty, self.plan.lookahead, &self.tokens, self.signature);
        }
        let memory = &self.plan.memory;
        let [scans, gaps, width, short] =
            [memory.scan_trails, memory.gap_trails, self.plan.set_width, SHORT_WALK].map(number);
        let any = self.plan.looks.any.map(|look| {
            let look = self.look_name(look);
            code!(#[inline] fn look(t: &mut __Lexer<'_>) -> __rt::Token { #look(t) })
        });
        let (text, skips, extend) = (self.signature.text(), self.skip_members(), self.extend());
        let levels = if self.grammar.indentation.is_some() { code!(__rt::Levels) } else { code!(()) };
        let (looks, scanners, lexicon) = (self.look_functions(), self.scanner_functions(), self.lexicon());
        code! {
            type __Lexer<'input> = __rt::Text<'input, __Config>;
            impl __rt::Scanners for __Config {
                type Input = #text;
                type Levels = #levels;
                type ScanTrails = [__rt::Option<__rt::Trail<()>>; #scans];
                type GapTrails = [__rt::Option<__rt::Trail<[__rt::u64; #width]>>; #gaps];
                const LEXICON: &'static __rt::Lexicon = &__LEXICON;
                const SHORT_WALK: __rt::usize = #short;
                #skips #any #extend
            }
            #looks #scanners
            static __LEXICON: __rt::Lexicon = #lexicon;
        }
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
