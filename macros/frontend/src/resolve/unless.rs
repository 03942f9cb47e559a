//! An `#[unless(...)]` reserves no word: a literal that the grammar only rules out, and never reads, is contextual.

use super::{Grammar, Matcher, Token, TokenKind, TokenSet};
use crate::support::graph;
use crate::support::ids::IdSet;
use crate::syntax::{self, SyntaxId};

/// The items that are written in an `unless`.
pub fn items(grammar: &syntax::Grammar) -> IdSet<SyntaxId> {
    let mut items = IdSet::EMPTY;
    for rule in &grammar.rules {
        for unless in rule.guards().iter().filter_map(|guard| guard.unless.as_ref()) {
            unless.visit(&mut |item| _ = items.insert(item.id));
        }
    }
    items
}

pub fn reserve_no_words(grammar: &mut Grammar<'_>) {
    let (mut calls, mut ruling_out) = (grammar.calls(), IdSet::EMPTY);
    for node in grammar.nodes.values() {
        ruling_out.extend(node.kind.guards().iter().filter_map(|guard| Some(guard.unless.as_ref()?.rule)));
    }
    if ruling_out.is_empty() || grammar.syntax.header.reads_tokens() {
        return;
    }
    // A rule that nothing uses, not even an `unless`, reserves its words as a `pub` rule does.
    let used =
        IdSet::from_iter(graph::reachable(&calls, grammar.entries()).iter().map(|it| grammar.rules[it].syntax.id));
    let roots = grammar
        .parser_rules()
        .filter(|&it| grammar.rules[it].is_entry() || !used.contains(grammar.rules[it].syntax.id));
    for rule in calls.ids() {
        calls[rule].retain(|&callee| !ruling_out.contains(callee));
    }
    let reading = graph::reachable(&calls, roots);
    let (mut read, mut ruled_out) = (TokenSet::EMPTY, TokenSet::EMPTY);
    for node in grammar.nodes.values() {
        let tokens = if reading.contains(node.rule) { &mut read } else { &mut ruled_out };
        tokens.extend(node.kind.token());
        for guard in node.kind.guards() {
            tokens.add(&guard.peek.iter().collect());
        }
    }
    for token in ruled_out.difference(&read).iter() {
        if let Token { matcher: Matcher::Literal { .. }, declaration: None, kind, .. } = &mut grammar.tokens[token] {
            *kind = TokenKind::Contextual;
        }
    }
}
