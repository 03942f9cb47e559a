//! A function for each token that has a type or a block, which takes the token and makes its value.

use descant_frontend::resolve::{Grammar, Matcher, TokenId, Type};
use descant_frontend::support::ids::Id;
use descant_frontend::syntax::{self, TypeForm};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use crate::actions::{self, Surroundings};
use crate::names::{self, Function};
use crate::printer::Printer;
use crate::signature::Signature;

/// The name of the function of `token`, if it has one.
pub fn name(id: TokenId, grammar: &Grammar<'_>) -> Option<Function> {
    let token = &grammar.tokens[id];
    token.has_code().then(|| Function::new(&format!("take_{}", names::spelled_out(&token.name)), id.index()))
}

pub fn function(id: TokenId, printer: &Printer<'_>) -> Option<TokenStream> {
    let (signature, constant) = (printer.signature, printer.tokens.of(id));
    let name = name(id, signature.grammar)?;
    let token = &signature.grammar.tokens[id];
    let declaration = token.declaration?;
    let ty = declaration.ty.as_ref().map_or_else(|| signature.ty(&Type::Text), |ty| signature.written(ty));
    let block = |surroundings| {
        Some(actions::block(declaration.block.as_ref()?, &code!(p.token_span(mark)), &surroundings, signature))
    };
    let method = printer.take_method();
    let take = code!(p.#method(#constant, follow););
    let before = match token.matcher {
        Matcher::Rust(pattern) => {
            code!(let token = p.lexer.value(); #take let __rt::Some(#pattern) = token else { return __rt::Err(p.unexpected()) };)
        }
        _ => code!(let text = p.lexer.token_text(); #take),
    };
    let (before, value) = match (&declaration.ty, &declaration.block) {
        (Some(written), None) if written.form != TypeForm::Reference => {
            (code!(), conversion(written, &take, signature))
        }
        (Some(_), _) => (before, block(Surroundings::of_type(ty.clone())).unwrap_or_else(|| code!(text))),
        (None, _) => {
            let block = block(Surroundings::default());
            (before, code!({ let _ = #block; text }))
        }
    };
    let inline = if declaration.block.is_none() || printer.plan.frames.is_flat {
        names::inline_in_release()
    } else {
        code!(#[inline])
    };
    let body = code!(let mark = p.mark(); #before let value: #ty = #value; __rt::Ok(value));
    let function = signature.function(&name, &code!(), &ty, &body);
    Some(code!(#inline #function))
}

/// Runs `take` and converts the token. Its short cut comes first, while the digits are still in registers.
fn conversion(ty: &syntax::Type, take: &TokenStream, signature: &Signature<'_>) -> TokenStream {
    let text = if signature.header.reads_bytes() { code!(__rt::utf8(text)?) } else { code!(text) };
    // A type without `FromStr`, or with an error that does not convert, is reported where it is written.
    let first = ty.tokens.clone().into_iter().next();
    let place = first.map_or_else(Span::mixed_site, |first| Span::mixed_site().located_at(first.span()));
    let ty = &ty.tokens;
    let value = quote_spanned!(place=> #text.parse::<#ty>()?);
    code!({
        let (input, digits, span) = p.lexer.digits();
        let value = match __rt::Convert::<#ty>::NEW.short_cut(input, digits, span) {
            __rt::Some(value) => value,
            __rt::None => match p.convert(span, |text| { let value = #value; __rt::Ok(value) }) {
                __rt::Ok(value) => value,
                __rt::Err(error) => { #take return __rt::Err(p.fail_conversion(span, error)); }
            },
        };
        #take
        value
    })
}
