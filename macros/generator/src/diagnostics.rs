//! Errors and warnings, in the only forms that stable Rust lets a macro give.

use descant_frontend::limits;
use descant_frontend::support::diagnostic::Diagnostic;
use descant_frontend::syntax::Header;
use descant_planner::Shortfall;
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream};
use quote::quote_spanned;

pub fn errors(errors: &[Diagnostic], header: &Header) -> TokenStream {
    let cfgs = &header.passed.cfgs;
    let errors = errors.iter().map(compile_error);
    code!(#(#cfgs #errors)*)
}

/// With the macro's path on the first span and its braces on the last, the whole place is underlined.
pub fn compile_error(error @ Diagnostic { place, .. }: &Diagnostic) -> TokenStream {
    let mut message = Literal::string(&error.message());
    message.set_span(place.last);
    let mut braces = Group::new(Delimiter::Brace, code!(#message));
    braces.set_span(place.last);
    quote_spanned!(place.first=> ::core::compile_error! #braces)
}

/// A warning has to borrow a lint, and `deprecated` is the one that carries any text.
pub fn warnings(warnings: &[Diagnostic], header: &Header) -> TokenStream {
    let warning = |warning: &Diagnostic| {
        let (used, message) = (Ident::new("grammar_warning", warning.place.first), warning.message());
        code! {
            const _: () = {
                #[deprecated(note = #message)]
                const grammar_warning: () = ();
                #used
            };
        }
    };
    warnings.iter().filter(|_| !header.passed.allows_unused).map(warning).collect()
}

pub fn shortfall(shortfall: &Shortfall, header: &Header) -> Diagnostic {
    match *shortfall {
        Shortfall::Peek(place) => Diagnostic::new(place, "this `peek` is too intricate to follow beside the branches")
            .note("far into a long input, it cuts the text by its own tokens and skips, without those of the branches")
            .help("peek at fewer items, or parse what the branches share first and choose after it"),
        Shortfall::Lookahead(place) => Diagnostic::new(place, "`#[lookahead]` cannot look past this guard")
            .note("its branch shares too many rows of tokens with others, so the guard alone decides")
            .help("give this rule a smaller `#[lookahead(k)]`"),
        Shortfall::Trails(states) => {
            let place = header.name.as_ref().map_or_else(Span::call_site, Ident::span);
            Diagnostic::new(place, "the tokens of this grammar may be too intricate to read in linear time")
                .note(format!(
                    "their loops have {states} states, and the parser remembers {} scans",
                    limits::REMEMBERED
                ))
                .help("shorten a long counted repetition, or check the length of a token in its block")
        }
    }
}
