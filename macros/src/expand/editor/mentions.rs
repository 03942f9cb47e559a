//! A Rust path for each place where the grammar mentions a name.

use proc_macro2::{Literal, Span, TokenStream};

use super::names::{Names, identifier};
use crate::syntax::{Grammar, ItemKind, Matcher, Name, Pattern, Rule, mentioned_names, split_at_reference};

pub fn all(names: &Names<'_>, grammar: &Grammar) -> TokenStream {
    let mut functions = code!();
    for token in &grammar.tokens {
        if let Matcher::Pattern(pattern) = &token.matcher {
            let mentions = of_pieces(pattern, names);
            functions.extend(code!(const _: () = { #mentions };));
        }
    }
    for rule in &grammar.rules {
        functions.extend(in_rule(rule, names, grammar));
    }
    functions
}

/// The parameters of a generic rule are those of the function that holds its mentions.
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
            } else {
                imports.extend(import(&code!(#mention as _), names.is_declared(&name.text)));
            }
        }
        ItemKind::Pattern(pattern) => others.extend(of_pieces(pattern, names)),
        _ => {}
    });
    // Completion finds this one where the name at the cursor has no import yet.
    imports.extend(import(&code!({}), true));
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
            parameters.extend(code!(#parameter,));
        }
    }
    code!(const _: () = { fn rule<#parameters>() { #imports #others } };)
}

/// An import is completed without the parentheses of a call. That of an unknown name is switched off, since the macro
/// reports it, and by a condition of the same length, so that nothing after it moves.
fn import(tree: &TokenStream, is_known: bool) -> TokenStream {
    let condition = if is_known { code!(all()) } else { code!(any()) };
    code!(#[cfg(#condition)] use grammar::#tree;)
}

fn of(name: &Name) -> Option<proc_macro2::Ident> {
    identifier(&name.text, name.span)
}

/// No span can point into a string, but an editor finds the names in a format string by their offsets. So
/// `r"a(?&HEX)"` becomes `r"   {HEX}"`.
fn of_pieces(pattern: &Pattern, names: &Names<'_>) -> TokenStream {
    let mut template = String::new();
    let mut rest = pattern.regex.as_str();
    while let Some((before, name, after)) = split_at_reference(rest) {
        template.push_str(&" ".repeat(before.len() + 2));
        template.push_str(&if names.is_declared(name) { format!("{{{name}}}") } else { " ".repeat(name.len() + 2) });
        rest = after;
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
