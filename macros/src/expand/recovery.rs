//! What `#[recover]` adds to a parser: a wrapper round the rule, and what the runtime needs to know to skip well.

use proc_macro2::{Ident, TokenStream};

use super::names::{self, number};
use crate::analysis::Sets;
use crate::resolve::{Grammar, NodeId, NodeKind, RuleId, TokenId, TokenSet};
use crate::support::graph;
use crate::support::ids::{Id, IdVec};

pub fn is_used(grammar: &Grammar<'_>) -> bool {
    grammar.rules.values().any(|rule| rule.syntax.recover.is_some())
}

/// The literals that the rule of `node` must still meet after it.
pub fn awaited(node: NodeId, grammar: &Grammar<'_>) -> TokenSet {
    let mut awaited = TokenSet::EMPTY;
    for (inner, outer) in grammar.ancestors(node).zip(grammar.ancestors(node).skip(1)) {
        if let NodeKind::Sequence(parts) = &grammar.nodes[outer].kind {
            awaited.add(
                &parts
                    .iter()
                    .skip_while(|part| part.node != inner)
                    .skip(1)
                    .filter_map(|part| literal(part.node, grammar))
                    .collect(),
            );
        }
    }
    awaited
}

/// The body of the function of `rule`. `parse` parses it with `follow`, and `fallback` is its value after an error.
pub fn wrapper(rule: RuleId, parse: &TokenStream, fallback: &TokenStream) -> TokenStream {
    let facts = facts_name(rule);
    code! {
        let attempt = p.attempt(follow);
        match { let follow = &attempt.follow; #parse } {
            __rt::Ok(value) => {
                p.succeed(&attempt, follow);
                __rt::Ok(value)
            }
            __rt::Err(failed) => {
                p.recover(failed, &attempt, follow, &#facts)?;
                __rt::Ok(#fallback)
            }
        }
    }
}

/// The `#[recover]` rule with which every round of `body` starts.
pub fn leading_rule(mut body: NodeId, grammar: &Grammar<'_>) -> Option<RuleId> {
    loop {
        match &grammar.nodes[body].kind {
            NodeKind::Call(rule, _) => return grammar.rules[*rule].syntax.recover.is_some().then_some(*rule),
            NodeKind::Sequence(parts) => body = parts.first()?.node,
            _ => return None,
        }
    }
}

/// Whether a repetition of `rule`, which `follow` follows, enters it on a token that does not belong there.
pub fn strays(rule: RuleId, follow: &TokenStream) -> TokenStream {
    let facts = facts_name(rule);
    code!(p.strays(#follow, &#facts))
}

pub fn items(grammar: &Grammar<'_>, sets: &Sets) -> TokenStream {
    if !is_used(grammar) {
        return code!();
    }
    let calls = grammar.calls();
    let facts = grammar.rules.iter().filter(|(_, rule)| rule.syntax.recover.is_some()).map(|(id, rule)| {
        let reached = graph::reachable(&calls, [id]);
        let nodes = reached.iter().flat_map(|rule| grammar.rules[rule].nodes());
        let after_a_token = nodes.filter(|&node| !matches!(grammar.nodes[node].kind, NodeKind::Action(_)));
        let mut inner: TokenSet = after_a_token.map(|node| &sets.rest[node].next).collect();
        inner.add(&reached.iter().map(|rule| &sets.operators[rule]).collect());
        let (name, first, inner) = (facts_name(id), names::words(&sets.first[rule.body], 0), names::words(&inner, 0));
        code!(static #name: __rt::Recoverable = __rt::Recoverable { first: &#first, inner: &#inner, roles: __ROLES };)
    });
    let roles = roles(grammar);
    let roles = roles.values().take(grammar.token_count());
    code!(#(#facts)* const __ROLES: &[__rt::Role] = &[#(__rt::Role::#roles),*];)
}

fn facts_name(rule: RuleId) -> Ident {
    names::item("RECOVERABLE", rule.index())
}

/// A sequence that starts and ends in different literals is a bracket.
fn roles(grammar: &Grammar<'_>) -> IdVec<TokenId, TokenStream> {
    let mut roles = grammar.tokens.map(|_| code!(Plain));
    for node in grammar.nodes.values() {
        let NodeKind::Sequence(parts) = &node.kind else { continue };
        let items: Vec<NodeId> = parts
            .iter()
            .map(|part| part.node)
            .filter(|&node| !matches!(grammar.nodes[node].kind, NodeKind::Action(_)))
            .collect();
        let [first, .., last] = items[..] else { continue };
        match (literal(first, grammar), literal(last, grammar)) {
            (Some(opener), Some(closer)) if opener != closer => {
                let number = number(closer.index());
                (roles[opener], roles[closer]) = (code!(Opens(#number)), code!(Closes));
            }
            (None, Some(closer)) => roles[closer] = code!(Ends),
            _ => {}
        }
    }
    roles
}

fn literal(node: NodeId, grammar: &Grammar<'_>) -> Option<TokenId> {
    if let NodeKind::Token(token) = grammar.nodes[node].kind {
        grammar.tokens[token].is_literal().then_some(token)
    } else {
        None
    }
}
