//! Errors and warnings, in the only forms that stable Rust lets a macro give.

use descant_frontend::support::diagnostic::Diagnostic;
use descant_frontend::syntax::Header;
use proc_macro2::{Delimiter, Group, Ident, Literal, TokenStream};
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
