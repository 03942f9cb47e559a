//! All that the header decides: the struct, its entry functions, and the types and parameters of generated functions.

use descant_frontend::resolve::{Grammar, RuleId, Type};
use descant_frontend::syntax::{self, Generics, Header, Input, TypeForm, is_punct};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};

use crate::names::Function;

pub struct Signature<'g> {
    pub grammar: &'g Grammar<'g>,
    pub header: &'g Header,
    /// `<'input, ..>`
    pub generics: TokenStream,
    /// The generics of the functions of rules and tokens. `#[tree]` and `#[repair]` add a flag that turns their hooks on.
    function_generics: TokenStream,
    /// The type of the errors of actions.
    pub error: TokenStream,
    /// `::<..>`, since a parameter need not appear in any argument.
    turbofish: TokenStream,
    paths: Paths,
}

/// How generated code names the types of descant and of the standard library.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Paths {
    /// Through the aliases that [`Signature::items`] declares, which no name of the user's can shadow.
    Aliased,
    /// In full, since an editor would offer the aliases as completions.
    Full,
    /// As a person would, since an editor shows a signature as it is written. It needs `extern crate alloc`.
    Readable,
}

impl<'g> Signature<'g> {
    pub fn new(grammar: &'g Grammar<'g>) -> Self {
        Self::with_paths(grammar, Paths::Aliased)
    }

    pub fn with_paths(grammar: &'g Grammar<'g>, paths: Paths) -> Self {
        let header = &grammar.syntax.header;
        let Generics { parameters, arguments, declares_input } = &header.generics;
        let input = (!declares_input).then(|| quote::quote!('input,));
        let (hooks, parameter) =
            (header.has_tree || header.repairs).then(|| (code!(__HOOKS), code!(const __HOOKS: __rt::bool))).unzip();
        let turbofish =
            if arguments.is_empty() && hooks.is_none() { code!() } else { code!(::<#(#arguments,)* #hooks>) };
        let parameters = code!(#input #parameters);
        let (generics, function_generics) = (code!(<#parameters>), code!(<#parameters #parameter>));
        let mut signature = Self { grammar, header, generics, function_generics, error: code!(), turbofish, paths };
        let descant = signature.descant();
        signature.error = header.error_type.as_ref().map_or_else(|| code!(#descant::Cause), |ty| signature.written(ty));
        signature
    }

    /// The path of the crate.
    pub fn descant(&self) -> TokenStream {
        if self.paths == Paths::Aliased { code!(__descant) } else { self.crate_path() }
    }

    /// The path of the crate's hidden module.
    pub fn runtime(&self) -> TokenStream {
        let descant = self.descant();
        if self.paths == Paths::Aliased { code!(__rt) } else { code!(#descant::__private) }
    }

    fn crate_path(&self) -> TokenStream {
        self.header.crate_path.clone().unwrap_or_else(|| code!(::descant))
    }

    /// The struct, its `members`, and the `hidden` items behind them.
    pub fn items(&self, docs: &TokenStream, members: &TokenStream, hidden: &TokenStream) -> TokenStream {
        let Header { name: Some(name), visibility, passed, .. } = self.header else { return code!() };
        let syntax::PassedOn { docs: own_docs, struct_cfgs, cfgs, lints, .. } = passed;
        // Filling in generic rules can make a type that is more complex than any that the user wrote.
        let has_generic_rules = self.grammar.syntax.rules.iter().any(|rule| !rule.parameters.is_empty());
        let generic_lints = has_generic_rules.then(|| code!(#[allow(clippy::type_complexity)]));
        let path = self.crate_path();
        code! {
            #own_docs #docs #struct_cfgs #lints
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
        let descant = self.descant();
        code! {
            /// The rules of this grammar, with their FIRST, FOLLOW and PREDICT sets.
            pub const GRAMMAR: &'static #descant::Grammar = #value;
        }
    }

    /// The function of a `pub` rule. Its handle calls `run` with the input, the arguments and the report.
    pub fn entry(&self, rule: RuleId, docs: &TokenStream, run: &TokenStream) -> TokenStream {
        let written = self.grammar.rules[rule].syntax;
        let syntax::PassedOn { docs: own_docs, lints, .. } = &written.passed;
        // With the macro's own hygiene, the name raises no lint for its case or for having no caller.
        let name = Ident::new_raw(&written.name.text, Span::mixed_site().located_at(written.name.span));
        let names = self.entry_parameters(rule);
        let head = self.entry_head(rule, &name, &names);
        let constructor = if self.header.reads_tokens() { code!(token_parser) } else { code!(parser) };
        let arguments = self.marked_for_tree(code!((#(#names,)*)));
        code! {
            #own_docs #docs #lints
            #head { __rt::#constructor(#arguments, #run) }
        }
    }

    /// The arguments of a handle, or a pattern for them.
    fn marked_for_tree(&self, arguments: TokenStream) -> TokenStream {
        if self.header.has_tree { code!(__rt::WithTree(#arguments)) } else { arguments }
    }

    /// The function that the handle of `rule` runs. Its `body` parses `input` with `args`, and leaves errors in `report`.
    pub fn run_function(&self, rule: RuleId, function: &Function, body: &TokenStream) -> TokenStream {
        let Self { generics, error, .. } = self;
        let (name, value, types) = (function.name(), self.ty(&self.grammar.rules[rule].ty), self.entry_types(rule));
        let args = self.marked_for_tree(code!(args));
        let types = if self.header.has_tree { code!(__rt::WithTree<(#(#types,)*)>) } else { code!((#(#types,)*)) };
        let input = match &self.header.input {
            Input::Tokens(token) => {
                let token = self.written(token);
                code!(__rt::TokenSource<'_, #token>)
            }
            Input::Text | Input::Bytes => self.ty(&Type::Text),
        };
        code! {
            fn #name #generics(input: #input, #args: #types, report: &mut __rt::Report<#error>) -> __rt::Result<#value, __rt::Failed> {
                #body
            }
        }
    }

    /// The path of such a function.
    pub fn run_path(&self, function: &Function) -> TokenStream {
        let arguments = &self.header.generics.arguments;
        if arguments.is_empty() { code!(#function) } else { code!(#function::<#(#arguments),*>) }
    }

    fn entry_types(&self, rule: RuleId) -> Vec<TokenStream> {
        let mut types = self.argument_types();
        types.extend(self.grammar.rules[rule].parameters.iter().map(|parameter| self.ty(&parameter.ty)));
        types
    }

    /// The names of an entry function's parameters: the header's, then the rule's.
    pub fn entry_parameters(&self, rule: RuleId) -> Vec<Ident> {
        let of_header = self.header.arguments.iter().map(|argument| &argument.name);
        of_header.chain(self.grammar.rules[rule].parameters.iter().map(|parameter| parameter.name)).cloned().collect()
    }

    /// An entry function up to its body.
    pub fn entry_head(&self, rule: RuleId, name: &Ident, parameters: &[Ident]) -> TokenStream {
        let Self { generics, error, .. } = self;
        let types = self.entry_types(rule);
        let value = self.ty(&self.grammar.rules[rule].ty);
        let arguments = match self.paths {
            _ if parameters.is_empty() => code!(()),
            Paths::Readable => code!(impl Sized),
            Paths::Aliased | Paths::Full => code!(impl ::core::marker::Sized),
        };
        let runtime = self.runtime();
        let arguments = if self.header.has_tree { code!(#runtime::WithTree<#arguments>) } else { arguments };
        let (handle, input) = match &self.header.input {
            Input::Tokens(token) => (code!(TokenParser), self.written(token)),
            Input::Text | Input::Bytes => (code!(Parser), self.ty(&Type::Text)),
        };
        let descant = self.descant();
        let visibility = &self.grammar.rules[rule].syntax.visibility;
        code!(#visibility fn #name #generics(#(#parameters: #types),*) -> #descant::#handle<#input, #value, #error, #arguments>)
    }

    /// A function that parses something of type `value`, with `extra` parameters after the usual ones.
    pub fn function(
        &self,
        function: &Function,
        extra: &TokenStream,
        value: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let Self { function_generics: generics, error, .. } = self;
        let (name, args) = (function.name(), self.args_parameter());
        let lexer = match &self.header.input {
            Input::Tokens(token) => {
                let token = self.written(token);
                code!(__Lexer<'_, #token>)
            }
            Input::Text | Input::Bytes => code!(__Lexer<'input>),
        };
        code! {
            fn #name #generics(p: &mut __rt::State<'_, #lexer, #error>, follow: &__Follow, #args #extra) -> __rt::Result<#value, __rt::Failed> {
                #body
            }
        }
    }

    /// A call of such a function.
    pub fn call(&self, name: &Function, follow: &TokenStream, extra: &TokenStream) -> TokenStream {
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
        let module = self.standard(code!());
        if self.header.reads_bytes() { code!([#module u8]) } else { code!(#module str) }
    }

    /// What stands before the name of a standard type, which a person would write as `readable`.
    fn standard(&self, readable: TokenStream) -> TokenStream {
        let runtime = self.runtime();
        if self.paths == Paths::Readable { readable } else { code!(#runtime::) }
    }

    pub fn ty(&self, ty: &Type<'_>) -> TokenStream {
        match ty {
            Type::Unit => code!(()),
            Type::Text => {
                let text = self.text();
                code!(&'input #text)
            }
            Type::Span => {
                let descant = self.descant();
                code!(#descant::Span)
            }
            Type::Written(written, parameters) if parameters.is_empty() => self.written(written),
            Type::Written(written, parameters) => self.substitute(self.written(written), parameters),
            Type::Option(inner) => {
                let (module, inner) = (self.standard(code!(core::option::)), self.ty(inner));
                code!(#module Option<#inner>)
            }
            Type::Vec(inner) => {
                let (module, inner) = (self.standard(code!(alloc::vec::)), self.ty(inner));
                code!(#module Vec<#inner>)
            }
            Type::Array(inner, length) => {
                let (inner, length) = (self.ty(inner), proc_macro2::Literal::usize_unsuffixed(*length));
                code!([#inner; #length])
            }
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.ty(part));
                code!((#(#parts),*))
            }
        }
    }

    pub fn written(&self, ty: &syntax::Type) -> TokenStream {
        if ty.form == TypeForm::Broken { self.unknown() } else { ty.tokens.clone() }
    }

    /// The type of something that has an error. The stubs declare it for the compiler, and an editor needs none.
    pub fn unknown(&self) -> TokenStream {
        if self.paths == Paths::Aliased { code!(__Unknown) } else { code!(_) }
    }

    /// `tokens` with a type in place of each parameter of a generic rule.
    fn substitute(&self, tokens: TokenStream, parameters: &[(&str, Type<'_>)]) -> TokenStream {
        let trees = tokens.into_iter().collect::<Vec<_>>();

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
