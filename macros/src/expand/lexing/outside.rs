//! The lexer of `#[input(tokens(..))]`, which only tells the user's tokens apart.

use proc_macro2::{Group, TokenStream, TokenTree};

use crate::expand::names::{TokenNames, number};
use crate::expand::signature::Signature;
use crate::resolve::Matcher;
use crate::syntax::{Type, TypeForm};

pub fn items(ty: &Type, lookahead: usize, tokens: &TokenNames, signature: &Signature<'_>) -> TokenStream {
    let arms = signature.grammar.tokens.iter().filter_map(|(id, token)| {
        let (Matcher::Rust(pattern), name) = (token.matcher, tokens.of(id)) else { return None };
        let pattern = without_binding_modes(pattern.clone());
        Some(code!(#pattern => #name,))
    });
    let token = if ty.form == TypeForm::Reference { code!(*token) } else { code!(token) };
    let generics = &signature.generics;
    let ty = &ty.tokens;
    let lookahead = number(lookahead);
    code! {
        type __Lexer<'source, K> = __rt::Tokens<'source, K, #lookahead>;

        // The bindings are for the tokens' blocks, and the first of two overlapping patterns is meant to win.
        #[allow(unused_variables, unreachable_patterns)]
        fn __classify #generics(token: &#ty) -> __rt::Token {
            match #token { #(#arms)* _ => __rt::NONE }
        }
    }
}

/// `mut` and `ref` are for the token's block, which owns the token. They would not match a borrowed one.
fn without_binding_modes(pattern: TokenStream) -> TokenStream {
    let keep = |tree| match tree {
        TokenTree::Ident(word) if word == "mut" || word == "ref" => None,
        TokenTree::Group(group) => Some(Group::new(group.delimiter(), without_binding_modes(group.stream())).into()),
        other => Some(other),
    };
    pattern.into_iter().filter_map(keep).collect()
}
