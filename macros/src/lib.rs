#![allow(dead_code, unused_imports)]
mod analysis;
mod explain;
mod lexer;
mod limits;
mod resolve;
mod support;
mod syntax;
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    input
}
