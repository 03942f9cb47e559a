//! A Rust path for each place where the grammar mentions a name.

use proc_macro2::{Literal, Span, TokenStream};

use super::names::{Names, identifier};
use crate::syntax::{Grammar, ItemKind, Matcher, Name, Pattern, Rule, split_at_reference};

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
    let mut body = code!();
    rule.visit(&mut |item| match &item.kind {
        ItemKind::Name(name, _) => {
            let Some(mention) = of(name) else { return };
            body.extend(if rule.parameter(&name.text).is_some() {
                code!(let _: #mention;)
            } else if names.is_entry(name) {
                code!(let _ = #parser::#mention;)
            } else {
                // An import is completed without the parentheses of a call. The stub keeps an unknown name quiet.
                code!(#[allow(unresolved_import)] use grammar::#mention as _;)
            });
        }
        ItemKind::Pattern(pattern) => body.extend(of_pieces(pattern, names)),
        _ => {}
    });
    let mut parameters = code!();
    for parameter in &rule.parameters {
        if let Some(parameter) = of(parameter) {
            parameters.extend(code!(#parameter,));
        }
    }
    code!(#[allow(nonstandard_style, unused)] const _: () = { fn rule<#parameters>() { #body } };)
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
