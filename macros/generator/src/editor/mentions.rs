//! A Rust path for each place where the grammar mentions a name.

use descant_frontend::syntax::{Grammar, ItemKind, Mark, Matcher, Name, Pattern, Rule, mentioned_names};
use proc_macro2::{Literal, Span, TokenStream};

use super::names::{Module, Names, identifier};

pub fn all(names: &Names<'_>, grammar: &Grammar) -> TokenStream {
    let mut functions = of_skips(grammar.header.skips.as_deref(), names);
    for token in &grammar.tokens {
        if let Matcher::Pattern(pattern) = &token.matcher {
            let mentions = of_pieces(pattern, names);
            functions.extend(code!(const _: () = { #mentions };));
        }
    }
    for rule in &grammar.rules {
        functions.extend(of_skips(rule.skips.as_deref(), names));
        functions.extend(in_rule(rule, names, grammar));
    }
    functions
}

/// The names in a `#[skip(..)]`.
fn of_skips(list: Option<&[Name]>, names: &Names<'_>) -> TokenStream {
    let Some(list) = list else { return code!() };
    let mut imports = code!();
    for name in list {
        if let Some(mention) = of(name) {
            imports.extend(import(&code!(skips::#mention as _), names.is_declared(&name.text, Module::Skips)));
        }
    }
    imports.extend(import(&code!(skips::{}), true));
    imports
}

/// The parameters of a generic rule are declared in the block that holds its mentions.
fn in_rule(rule: &Rule, names: &Names<'_>, grammar: &Grammar) -> TokenStream {
    let mut parser = grammar.header.name.clone();
    if let Some(parser) = &mut parser {
        parser.set_span(Span::mixed_site());
    }
    let (mut imports, mut others) = (code!(), code!());
    rule.visit(&mut |item| match &item.kind {
        ItemKind::Name(name, _) => {
            let Some(mention) = of(name) else { return };
            if rule.parameter(&name.text).is_some() {
                others.extend(code!(let _: #mention;));
            } else if names.is_entry(name) {
                others.extend(code!(let _ = #parser::#mention;));
                // A longer name may be meant, which is completed from the imports.
                let copy = identifier(&name.text, Span::mixed_site());
                imports.extend(import(&code!(grammar::#copy as _), false));
            } else {
                imports.extend(import(&code!(grammar::#mention as _), names.is_declared(&name.text, Module::Grammar)));
            }
        }
        ItemKind::Pattern(pattern) => others.extend(of_pieces(pattern, names)),
        _ => {}
    });
    // Completion finds this one where the name at the cursor has no import yet.
    imports.extend(import(&code!(grammar::{}), true));
    if let Some(ty) = &rule.ty {
        for mention in mentioned_names(&ty.tokens) {
            if rule.parameter(&Name::of(&mention).text).is_some() {
                others.extend(code!(let _: #mention;));
            }
        }
    }
    let mut parameters = code!();
    for parameter in &rule.parameters {
        if let Some(parameter) = of(parameter) {
            parameters.extend(code!(#[doc = "A parameter of a generic rule."] pub struct #parameter;));
        }
    }
    code!(const _: () = { #imports #others #parameters };)
}

/// An import is completed without the parentheses of a call. That of an unknown name is switched off, since the macro
/// reports it, and by a condition of the same length, so that nothing after it moves.
fn import(tree: &TokenStream, is_known: bool) -> TokenStream {
    let condition = if is_known { code!(all()) } else { code!(any()) };
    code!(#[cfg(#condition)] use #tree;)
}

fn of(name: &Name) -> Option<proc_macro2::Ident> {
    identifier(&name.text, name.span)
}

/// No span can point into a string, but an editor finds the names in a format string by their offsets. So
/// `r"a(?&HEX)"` becomes `r"   {HEX}"`.
fn of_pieces(pattern: &Pattern, names: &Names<'_>) -> TokenStream {
    let mut template = String::new();
    for (range, mark) in pattern.outline().marks {
        if mark == Mark::Reference && names.is_declared(pattern.name_at(range.clone()), Module::Pieces) {
            template.push_str(&" ".repeat(range.start + "(?".len() - template.len()));
            template.push_str(&format!("{{{}}}", pattern.name_at(range)));
        }
    }
    if template.is_empty() {
        return code!();
    }
    let hashes = &pattern.written[pattern.written.trim_end_matches('#').len()..];
    let Ok(mut template) = format!("r{hashes}\"{template}\"{hashes}").parse::<Literal>() else { return code!() };
    template.set_span(pattern.span);
    code!({
        use pieces::*;
        let _ = ::core::format_args!(#template);
    })
}
