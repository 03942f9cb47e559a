//! The item that defines each name. A `pub` rule is its entry function. Any other rule is a function in the module
//! `grammar`, and a token, skip or piece is a constant.

use descant_frontend::resolve::{RuleId, Type};
use descant_frontend::support::map::{Map, Set};
use descant_frontend::syntax::{Matcher, Name, Rule, TokenKind};
use proc_macro2::{Ident, Span, TokenStream};

use super::hover::Hover;
use crate::signature::Signature;

pub struct Names<'a> {
    signature: &'a Signature<'a>,
    hover: Hover<'a>,
    /// The rules that have an entry function.
    entries: Vec<RuleId>,
    entry_names: Set<&'a str>,
    declared: Map<&'a str, Module>,
}

/// Completion offers all that is in a module, so the names that can stand in one place share one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Module {
    /// Rules and tokens.
    Grammar,
    Pieces,
    Skips,
}

impl Module {
    fn of(kind: TokenKind) -> Self {
        match kind {
            TokenKind::Token => Self::Grammar,
            TokenKind::Piece => Self::Pieces,
            TokenKind::Skip => Self::Skips,
        }
    }
}

impl<'a> Names<'a> {
    pub fn new(signature: &'a Signature<'a>, hover: Hover<'a>) -> Self {
        let grammar = signature.grammar;
        let mut names =
            Self { signature, hover, entries: Vec::new(), entry_names: Set::default(), declared: Map::default() };
        for rule in grammar.entries() {
            let name = &grammar.rules[rule].syntax.name;
            if name.can_be_entry() && !grammar.syntax.header.sets_only && names.entry_names.insert(&name.text) {
                names.entries.push(rule);
            }
        }
        for rule in &grammar.syntax.rules {
            names.declared.insert(&rule.name.text, Module::Grammar);
        }
        for token in &grammar.syntax.tokens {
            if let Some(name) = &token.name {
                names.declared.insert(&name.text, Module::of(token.kind));
            }
        }
        names
    }

    pub fn is_entry(&self, name: &Name) -> bool {
        self.entry_names.contains(name.text.as_str())
    }

    pub fn is_declared(&self, name: &str, module: Module) -> bool {
        self.declared.get(name) == Some(&module)
    }

    pub fn entry_functions(&self) -> TokenStream {
        let mut functions = code!();
        for &id in &self.entries {
            let rule = self.signature.grammar.rules[id].syntax;
            let Some(name) = identifier(&rule.name.text, rule.name.span) else { continue };
            // An argument is defined once, where the blocks are.
            let mut parameters = self.signature.entry_parameters(id);
            for parameter in &mut parameters {
                parameter.set_span(Span::mixed_site());
            }
            let (docs, head) = (self.hover.rule(rule), self.signature.entry_head(id, &name, &parameters));
            functions.extend(code!(#docs #[allow(nonstandard_style, unused)] #head { loop {} }));
        }
        functions
    }

    pub fn modules(&self) -> TokenStream {
        let syntax = self.signature.grammar.syntax;
        let (mut items, mut pieces, mut skips) = (code!(), code!(), code!());
        for rule in &syntax.rules {
            items.extend(self.function(rule));
        }
        for token in &syntax.tokens {
            let Some(name) = &token.name else { continue };
            let docs = self.hover.token(name, token);
            let Some(name) = identifier(&name.text, name.span) else { continue };
            let ty = match &token.ty {
                Some(ty) => elsewhere(self.signature.written(ty)),
                None if matches!(token.matcher, Matcher::Rust(_) | Matcher::Layout(_)) => code!(()),
                None => self.signature.ty(&Type::Text),
            };
            let module = match Module::of(token.kind) {
                Module::Grammar => &mut items,
                Module::Pieces => &mut pieces,
                Module::Skips => &mut skips,
            };
            module.extend(code!(#docs pub const #name: #ty;));
        }
        code! {
            mod grammar { #items }
            mod pieces { #pieces }
            mod skips { #skips }
        }
    }

    fn function(&self, rule: &Rule) -> TokenStream {
        // A `pub` rule is only here to be offered as a completion.
        let span = if self.is_entry(&rule.name) { Span::mixed_site() } else { rule.name.span };
        let Some(name) = identifier(&rule.name.text, span) else { return code!() };
        let docs = self.hover.rule(rule);
        let value = rule.ty.as_ref().map(|ty| elsewhere(self.signature.written(ty)));
        let value = value.map(|ty| code!(-> #ty));
        code!(#docs pub fn #name() #value { loop {} })
    }
}

/// `text` as an identifier, unless it is one of the few keywords that cannot be raw.
pub fn identifier(text: &str, span: Span) -> Option<Ident> {
    if matches!(text, "self" | "Self" | "super" | "crate" | "_") {
        return None;
    }
    let is_keyword = text == "gen" || descant_frontend::syntax::is_keyword(text);
    Some(if is_keyword { Ident::new_raw(text, span) } else { Ident::new(text, span) })
}

/// A copy of `tokens` that is only for show: the editor does not take it for what the user wrote.
fn elsewhere(tokens: TokenStream) -> TokenStream {
    tokens.to_string().parse().unwrap_or_default()
}
