//! Warnings for the rules, tokens, skips and pattern pieces that nothing uses.

use super::{Grammar, TokenKind, TokenSet};
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::graph;
use crate::support::map::Set;
use crate::syntax;

pub fn warn_of_unused(grammar: &Grammar<'_>, diagnostics: &mut Diagnostics) {
    if grammar.entries().next().is_some() {
        unused_rules(grammar, diagnostics);
        unused_skips(grammar, diagnostics);
    } else if let Some(first) = grammar.syntax.rules.first().filter(|rule| !rule.passed.allows_unused) {
        let warning = Diagnostic::new(first.name.span, "no rule is `pub`, so nothing can be parsed");
        diagnostics
            .warning(warning.help(format!("mark the rule to start from, as in `pub {} = ...;`", first.name.text)));
    }
    unused_tokens(grammar, diagnostics);
    unused_pieces(grammar, diagnostics);
}

fn unused_rules(grammar: &Grammar<'_>, diagnostics: &mut Diagnostics) {
    let reached = graph::reachable(&grammar.calls(), grammar.entries());
    let reached: Set<&str> = reached.iter().map(|rule| grammar.rules[rule].syntax.name.text.as_str()).collect();
    let unreached = grammar.syntax.rules.iter().filter(|rule| !reached.contains(rule.name.text.as_str()));
    for rule in unreached.filter(|rule| !rule.passed.allows_unused) {
        let warning = Diagnostic::new(rule.name.span, format!("the rule `{}` is never used", rule.name.text));
        diagnostics
            .warning(warning.note("no `pub` rule reaches it").help("use it, remove it, or mark it `#[allow(unused)]`"));
    }
}

/// A token in an unused rule counts as used: the rule has the warning.
fn unused_tokens(grammar: &Grammar<'_>, diagnostics: &mut Diagnostics) {
    let used: TokenSet = grammar.nodes.values().filter_map(|node| node.kind.token()).collect();
    let mut named: Set<&str> = Set::default();
    for rule in &grammar.syntax.rules {
        rule.visit(&mut |item| named.extend(item.as_name()));
    }
    for (id, token) in grammar.tokens.iter().filter(|(_, token)| token.kind != TokenKind::Skip) {
        if token.declaration.is_some_and(|token| !token.allows_unused)
            && !used.contains(id)
            && !named.contains(token.name.as_str())
        {
            let warning = Diagnostic::new(token.place, format!("the token {} is never used", token.name));
            diagnostics.warning(warning.help(match token.kind {
                TokenKind::Contextual => "use it or remove it: a contextual token is tried only where a rule has it",
                _ => "use it, remove it, or mark it `#[allow(unused)]` to keep it reserved",
            }));
        }
    }
}

/// Only a `#[skip(...)]` can leave a skip out.
fn unused_skips(grammar: &Grammar<'_>, diagnostics: &mut Diagnostics) {
    let mut in_force = TokenSet::EMPTY;
    for rule in grammar.rules.values() {
        let inherited = if rule.syntax.is_entry { &grammar.default_skips[..] } else { &[] };
        in_force.extend(rule.skips.as_deref().unwrap_or(inherited).iter().copied());
    }
    for (id, token) in grammar.tokens.iter() {
        if token.kind == TokenKind::Skip
            && !in_force.contains(id)
            && !grammar.syntax.header.passed.allows_shadowed
            && let Some(declaration) = token.declaration.filter(|it| !it.allows_unused && !it.allows_shadowed)
        {
            let help = match declaration.name {
                Some(_) => "add it to a `#[skip(...)]`, or remove it",
                None => "give it a name, as in `skip NAME = ...;`, and add that to a `#[skip(...)]`",
            };
            let warning = Diagnostic::new(token.place, format!("the skip {} is never in force", token.name));
            diagnostics.warning(warning.note("a `#[skip(...)]` allows only the skips that it lists").help(help));
        }
    }
}

fn unused_pieces(grammar: &Grammar<'_>, diagnostics: &mut Diagnostics) {
    let pieces = grammar.syntax.declared(syntax::TokenKind::Piece);
    let mut used: Set<&str> = Set::default();
    for piece in pieces.clone() {
        if let syntax::Matcher::Pattern(pattern) = &piece.matcher {
            used.extend(pattern.references());
        }
    }
    for token in grammar.tokens.values() {
        if let super::Matcher::Pattern(pattern) = token.matcher {
            used.extend(pattern.references());
        }
    }
    for name in pieces.filter(|piece| !piece.allows_unused).filter_map(|piece| piece.name.as_ref()) {
        if !used.contains(name.text.as_str()) {
            let warning = Diagnostic::new(name.span, format!("the pattern `{}` is never used", name.text));
            let help = format!("use it in another pattern as `(?&{})`, outside any `[...]`, or remove it", name.text);
            diagnostics.warning(warning.help(help));
        }
    }
}
