//! All that the header decides: the struct, its entry functions, and the types and parameters of generated functions.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};

use crate::resolve::{Grammar, RuleId, Type};
use crate::syntax::{self, Header, Input, TypeForm, is_punct};

pub struct Signature<'g> {
    pub grammar: &'g Grammar<'g>,
    pub header: &'g Header,
    /// `<'input, ..>`
    pub generics: TokenStream,
    /// The type of the errors of actions.
    pub error: TokenStream,
    /// `::<..>`, since a parameter need not appear in any argument.
    pub turbofish: TokenStream,
}

impl<'g> Signature<'g> {
    pub fn new(grammar: &'g Grammar<'g>) -> Self {
        let header = &grammar.syntax.header;
        let parameters = header.generics.params.iter();
        let arguments: Vec<&Ident> = parameters.clone().filter_map(generic_argument).collect();
        let declares_input = header.generics.lifetimes().any(|parameter| parameter.lifetime.ident == "input");
        let input = (!declares_input).then(|| quote::quote!('input,));
        let turbofish = if arguments.is_empty() { code!() } else { code!(::<#(#arguments),*>) };
        let mut signature =
            Self { grammar, header, generics: code!(<#input #(#parameters),*>), error: code!(), turbofish };
        signature.error =
            header.error_type.as_ref().map_or_else(|| code!(__descant::Cause), |ty| signature.written(ty));
        signature
    }

    /// The struct, its `members`, and the `hidden` items behind them.
    pub fn items(&self, docs: &TokenStream, members: &TokenStream, hidden: &TokenStream) -> TokenStream {
        let Header { name: Some(name), visibility, passed, crate_path, .. } = self.header else { return code!() };
        let syntax::PassedOn { docs: own_docs, cfgs, lints, .. } = passed;
        // Filling in generic rules can make a type that is more complex than any that the user wrote.
        let has_generic_rules = self.grammar.syntax.rules.iter().any(|rule| !rule.parameters.is_empty());
        let generic_lints = has_generic_rules.then(|| code!(#[allow(clippy::type_complexity)]));
        let path = crate_path.clone().unwrap_or_else(|| code!(::descant));
        code! {
            #own_docs #docs #cfgs #lints
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #visibility struct #name;

            #cfgs #generic_lints #lints
            const _: () = {
                use #path as __descant;
                use #path::__private as __rt;

                impl #name { #members }

                #hidden
            };
        }
    }

    pub fn description(&self, value: &TokenStream) -> TokenStream {
        code! {
            /// The rules of this grammar, with their FIRST, FOLLOW and PREDICT sets.
            pub const GRAMMAR: &'static __descant::Grammar = #value;
        }
    }

    /// The function of a `pub` rule. `run` parses `input` with `args`, and leaves its errors in `report`.
    pub fn entry(&self, rule: RuleId, docs: &TokenStream, run: &TokenStream) -> TokenStream {
        let rule = &self.grammar.rules[rule];
        let Self { generics, error, .. } = self;
        let syntax::PassedOn { docs: own_docs, lints, .. } = &rule.syntax.passed;
        let name = Ident::new_raw(&rule.syntax.name.text, Span::mixed_site().located_at(rule.syntax.name.span));
        let names: Vec<&Ident> = self.header.arguments.iter().map(|argument| &argument.name).collect();
        let types = self.argument_types();
        let value = self.ty(&rule.ty);
        let (arguments, args) = if names.is_empty() {
            (code!(()), code!(()))
        } else {
            (code!(impl ::core::marker::Sized), code!(mut args))
        };
        let (handle, constructor, input) = match &self.header.input {
            Input::Tokens(token) => (code!(TokenParser), code!(token_parser), self.written(token)),
            Input::Text | Input::Bytes => (code!(Parser), code!(parser), self.ty(&Type::Text)),
        };
        code! {
            #own_docs #docs #lints
            pub fn #name #generics(#(#names: #types),*) -> __descant::#handle<#input, #value, #error, #arguments> {
                __rt::#constructor((#(#names,)*), |input, #args, report| { #run })
            }
        }
    }

    /// A function that parses something of type `value`, with `extra` parameters after the usual ones.
    pub fn function(&self, name: &Ident, extra: &TokenStream, value: &TokenStream, body: &TokenStream) -> TokenStream {
        let Self { generics, error, .. } = self;
        let args = self.args_parameter();
        let lexer = match &self.header.input {
            Input::Tokens(token) => {
                let token = self.written(token);
                code!(__Lexer<'_, #token>)
            }
            Input::Text | Input::Bytes => code!(__Lexer<'input>),
        };
        code! {
            fn #name #generics(p: &mut __State<'_, #lexer, #error>, follow: &__Follow, #args #extra) -> __rt::Result<#value, __rt::Failed> {
                #body
            }
        }
    }

    /// A call of such a function.
    pub fn call(&self, name: &Ident, follow: &TokenStream, extra: &TokenStream) -> TokenStream {
        let turbofish = &self.turbofish;
        let args = (!self.header.arguments.is_empty()).then(|| code!(args,));
        code!(#name #turbofish(p, #follow, #args #extra))
    }

    pub fn args_parameter(&self) -> TokenStream {
        let types = self.argument_types();
        if types.is_empty() { code!() } else { code!(args: &mut (#(#types,)*),) }
    }

    fn argument_types(&self) -> Vec<TokenStream> {
        self.header.arguments.iter().map(|argument| self.written(&argument.ty)).collect()
    }

    /// What `parse` takes a reference to.
    pub fn text(&self) -> TokenStream {
        if self.header.reads_bytes() { code!([__rt::u8]) } else { code!(__rt::str) }
    }

    pub fn ty(&self, ty: &Type<'_>) -> TokenStream {
        match ty {
            Type::Unit => code!(()),
            Type::Text => {
                let text = self.text();
                code!(&'input #text)
            }
            Type::Written(written, parameters) if parameters.is_empty() => self.written(written),
            Type::Written(written, parameters) => self.substitute(self.written(written), parameters),
            Type::Option(inner) | Type::Vec(inner) => {
                let wrapper = if matches!(ty, Type::Vec(_)) { code!(Vec) } else { code!(Option) };
                let inner = self.ty(inner);
                code!(__rt::#wrapper<#inner>)
            }
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.ty(part));
                code!((#(#parts),*))
            }
        }
    }

    pub fn written(&self, ty: &syntax::Type) -> TokenStream {
        if ty.form == TypeForm::Broken { code!(__Unknown) } else { ty.tokens.clone() }
    }

    /// `tokens` with a type in place of each parameter of a generic rule.
    fn substitute(&self, tokens: TokenStream, parameters: &[(&str, Type<'_>)]) -> TokenStream {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();

        let replace = |(index, tree): (usize, &TokenTree)| match tree {
            TokenTree::Group(group) => {
                let mut filled = Group::new(group.delimiter(), self.substitute(group.stream(), parameters));
                filled.set_span(group.span());
                code!(#filled)
            }
            TokenTree::Ident(name)
                if !is_punct(trees[..index].last(), ':') && !is_punct(trees[..index].last(), '\'') =>
            {
                match parameters.iter().find(|(parameter, _)| name == parameter).map(|(_, ty)| self.ty(ty)) {
                    // As in `Iterator<Item = Item>`.
                    Some(_) if is_punct(trees.get(index + 1), '=') => code!(#name),
                    Some(ty) if is_punct(trees.get(index + 1), ':') => code!(<#ty>),
                    Some(ty) => ty,
                    None => code!(#name),
                }
            }
            other => code!(#other),
        };
        trees.iter().enumerate().map(replace).collect()
    }
}

/// Lifetimes are inferred.
fn generic_argument(parameter: &syn::GenericParam) -> Option<&Ident> {
    match parameter {
        syn::GenericParam::Type(parameter) => Some(&parameter.ident),
        syn::GenericParam::Const(parameter) => Some(&parameter.ident),
        syn::GenericParam::Lifetime(_) => None,
    }
}
