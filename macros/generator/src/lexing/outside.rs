//! The lexer of `#[input(tokens(..))]`, which only tells the user's tokens apart.

use descant_frontend::resolve::Matcher;
use descant_frontend::syntax::{Type, TypeForm, is_punct};
use proc_macro2::{Group, TokenStream, TokenTree};

use crate::names::TokenNames;
use crate::signature::Signature;

pub fn classifier(ty: &Type, tokens: &TokenNames, signature: &Signature<'_>) -> TokenStream {
    let arms = signature.grammar.tokens.iter().filter_map(|(id, token)| {
        let (Matcher::Rust(pattern), name) = (token.matcher, tokens.of(id)) else { return None };
        let pattern = without_binding_modes(pattern.clone());
        // The token is only borrowed here. A pattern may allow for that with a `&` of its own.
        let is_for_borrow =
            ty.form != TypeForm::Reference && is_punct(pattern.clone().into_iter().next().as_ref(), '&');
        let pattern = if is_for_borrow { pattern } else { code!(&(#pattern)) };
        // Bindings move out of the token only after the guard, so returning from the guard leaves it whole.
        // The `true &&` keeps the compiler from calling the arm unreachable.
        Some(code!(#pattern if true && { return #name } => #name,))
    });
    let generics = &signature.generics;
    let ty = &ty.tokens;
    code! {
        // The bindings are for the tokens' blocks, and the first of two overlapping patterns is meant to win.
        #[allow(unused_variables, unreachable_patterns)]
        fn __classify #generics(token: &#ty) -> __rt::Token {
            match token { #(#arms)* _ => __rt::NONE }
        }
    }
}

/// `mut` and `ref` are for the token's block, which owns the token. They would not match a borrowed one.
fn without_binding_modes(pattern: TokenStream) -> TokenStream {
    let mut kept: Vec<TokenTree> = Vec::new();
    for tree in pattern {
        match tree {
            TokenTree::Ident(word) if word == "ref" || (word == "mut" && !is_punct(kept.last(), '&')) => {}
            TokenTree::Group(group) => {
                kept.push(Group::new(group.delimiter(), without_binding_modes(group.stream())).into());
            }
            other => kept.push(other),
        }
    }
    TokenStream::from_iter(kept)
}
