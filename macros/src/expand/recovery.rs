//! What `#[recover]` adds to a parser: a wrapper round the rule, and what the runtime needs to know to skip well.

mod brackets;

use brackets::Brackets;
use proc_macro2::{Ident, TokenStream};

use super::names::{self, number};
use crate::analysis::Sets;
use crate::resolve::{Grammar, NodeId, NodeKind, RuleId, TokenId, TokenSet};
use crate::support::ids::{Id, IdSet};
use crate::syntax::Count;

/// The literals that the rule of `node` must still meet after it.
pub fn awaited(node: NodeId, grammar: &Grammar<'_>) -> TokenSet {
    let mut awaited = TokenSet::EMPTY;
    for (inner, outer) in grammar.steps_outward(node) {
        if let NodeKind::Sequence(parts) = &grammar.nodes[outer].kind {
            let later = parts.iter().skip_while(|part| part.node != inner).skip(1);
            awaited.add(&later.filter_map(|part| literal(part.node, grammar)).collect());
        }
    }
    awaited
}

/// The body of the function of `rule`. `parse` parses it with `follow`, and `fallback` is its value after an error.
pub fn wrapper(rule: RuleId, parse: &TokenStream, fallback: &TokenStream, sets: &Sets) -> TokenStream {
    let facts = facts_name(rule);
    // Only a caller that is inside the rule can go on with one of its operators.
    let operators = sets.operators[rule].difference(&sets.outer_follow[rule]);
    let outside = (!operators.is_empty()).then(|| {
        let operators = names::words(&operators, 0);
        code!(let follow = &if weakest == 0 { follow.without(&#operators) } else { *follow };)
    });
    code! {
        let attempt = p.attempt(follow, &#facts);
        match { let follow = &attempt.follow; #parse } {
            __rt::Ok(value) => {
                p.succeed(&attempt, follow, &#facts);
                __rt::Ok(value)
            }
            __rt::Err(failed) => {
                #outside
                p.recover(failed, &attempt, follow, &#facts)?;
                __rt::Ok(#fallback)
            }
        }
    }
}

/// The `#[recover]` rule with which a round of `body` starts, as `line` or as `line?`.
pub fn leading_rule(body: NodeId, grammar: &Grammar<'_>) -> Option<RuleId> {
    match grammar.nodes[leading_nodes(body, grammar).last()?].kind {
        NodeKind::Call(rule, _) => grammar.rules[rule].recover().is_some().then_some(rule),
        _ => None,
    }
}

/// `body`, the node with which it starts, and so on.
fn leading_nodes(body: NodeId, grammar: &Grammar<'_>) -> impl Iterator<Item = NodeId> {
    std::iter::successors(Some(body), |&node| match &grammar.nodes[node].kind {
        NodeKind::Repeat(repeat) if repeat.count == Count::Optional => Some(repeat.body),
        _ => items_of(node, grammar).next(),
    })
}

/// If the `optional` is the `line?` that leads a repetition, the condition on which a stray token enters it.
pub fn strays_into(
    optional: NodeId,
    grammar: &Grammar<'_>,
    follow: impl FnOnce() -> TokenStream,
) -> Option<TokenStream> {
    let facts = facts_name(leading_rule(optional, grammar)?);
    let mut rounds = grammar.ancestors(optional).filter_map(|node| round_of(node, grammar));
    let follow = rounds.any(|round| leading_nodes(round, grammar).any(|node| node == optional)).then(follow)?;
    Some(code!(p.strays_into(#follow, &#facts)))
}

/// The body of `node`, if it is a repetition.
fn round_of(node: NodeId, grammar: &Grammar<'_>) -> Option<NodeId> {
    match &grammar.nodes[node].kind {
        NodeKind::Repeat(repeat) if repeat.count != Count::Optional => Some(repeat.body),
        _ => None,
    }
}

/// Whether a repetition of `rule`, which `follow` follows, enters it on a token that does not belong there.
pub fn strays(rule: RuleId, follow: &TokenStream) -> TokenStream {
    let facts = facts_name(rule);
    code!(p.strays(#follow, &#facts))
}

/// Whether a round of `body` must go on after a `#[recover]` rule, which may have skipped to the end of the round.
pub fn may_abandon(mut body: NodeId, grammar: &Grammar<'_>) -> bool {
    let recovers = |node| leading_rule(node, grammar).is_some();
    if let (false, NodeKind::Call(rule, _)) = (recovers(body), &grammar.nodes[body].kind) {
        body = grammar.rules[*rule].body;
    }
    let items: Vec<NodeId> = items_of(body, grammar).collect();
    matches!(items[..], [.., before, last] if recovers(before) && literal(last, grammar).is_some())
}

/// Runs the statement `round`, and drops it if recovery has left it unfinished before something that may come `after`.
pub fn round(round: TokenStream, after: Option<TokenStream>) -> TokenStream {
    let Some(after) = after else { return round };
    code! {
        let round = p.round();
        if let __rt::Err(failed) = __rt::action(|| { #round __rt::Ok(()) }) {
            p.abandon(failed, round, #after)?;
        }
    }
}

pub fn items(grammar: &Grammar<'_>, sets: &Sets) -> TokenStream {
    if !grammar.has_recovery() {
        return code!();
    }
    let brackets = Brackets::new(grammar);
    let closers = brackets.closers();
    let all_brackets = closers.union(&brackets.pairs.keys().copied().collect());
    let rules = grammar.rules.iter().filter(|(_, rule)| rule.recover().is_some());
    let starters = names::words(&rules.clone().map(|(_, rule)| &sets.first[rule.body]).collect(), 0);
    let facts = rules.map(|(id, rule)| {
        let terminators = last_literals(rule.body, grammar).difference(&all_brackets);
        let mut inner = inner(rule.body, &brackets, grammar, sets);
        if !terminators.is_empty() {
            // A name in the wrong place is more likely a slip than the next rule, and the terminator will tell.
            inner.add(&sets.first[rule.body].iter().filter(|&token| !grammar.tokens[token].is_literal()).collect());
        }
        let [first, inner, terminators, landmarks] =
            [&sets.first[rule.body], &inner, &terminators, &terminators.union(&all_brackets)]
                .map(|set| names::words(set, 0));
        let name = facts_name(id);
        let is_repeated = is_repeated(id, grammar);
        code! {
            static #name: __rt::Recoverable = __rt::Recoverable {
                first: &#first,
                inner: &#inner,
                terminators: &#terminators,
                landmarks: &#landmarks,
                is_repeated: #is_repeated,
                starters: &#starters,
                roles: __ROLES,
            };
        }
    });
    let tokens = grammar.tokens.ids().take(grammar.token_count());
    let roles = tokens.map(|token| role(token, &brackets, &closers, grammar));
    code!(#(#facts)* const __ROLES: &[__rt::Role] = &[#(__rt::Role::#roles),*];)
}

/// A variant of the runtime's `Role`.
fn role(token: TokenId, brackets: &Brackets<'_>, closers: &TokenSet, grammar: &Grammar<'_>) -> TokenStream {
    let Some(pair) = brackets.pairs.get(&token) else {
        return if closers.contains(token) { code!(Closes) } else { code!(Plain) };
    };
    let level = brackets.level(&pair.contents);
    let holds = names::words(&level.iter().filter_map(|node| grammar.nodes[node].kind.token()).collect(), 0);
    let closer = number(pair.closer.index());
    code!(Opens { closer: #closer, holds: &#holds })
}

fn facts_name(rule: RuleId) -> Ident {
    names::item("RECOVERABLE", rule.index())
}

/// The tokens that can come after another in `body`, outside its brackets.
fn inner(body: NodeId, brackets: &Brackets<'_>, grammar: &Grammar<'_>, sets: &Sets) -> TokenSet {
    let level = brackets.level(&[body]);
    let after = |node: NodeId| match grammar.nodes[node].kind {
        NodeKind::Action(_) => None,
        NodeKind::Operators { .. } => Some(&sets.operators[grammar.nodes[node].rule]),
        _ => Some(&sets.rest[brackets.end(node)].next),
    };
    level.iter().filter_map(after).collect()
}

/// The literals in which a match of `body` can end.
fn last_literals(body: NodeId, grammar: &Grammar<'_>) -> TokenSet {
    let mut literals = TokenSet::EMPTY;
    let mut seen = IdSet::EMPTY;
    let mut stack = vec![body];
    while let Some(node) = stack.pop() {
        match &grammar.nodes[node].kind {
            _ if !seen.insert(node) => {}
            NodeKind::Call(rule, _) => stack.push(grammar.rules[*rule].body),
            NodeKind::Sequence(_) => stack.extend(items_of(node, grammar).last()),
            kind @ NodeKind::Choice(_) => stack.extend(kind.children()),
            _ => literal(node, grammar).into_iter().for_each(|token| _ = literals.insert(token)),
        }
    }
    literals
}

/// Whether `rule` is a whole round of some repetition.
fn is_repeated(rule: RuleId, grammar: &Grammar<'_>) -> bool {
    let mut rounds = grammar.nodes.ids().filter_map(|node| round_of(node, grammar));
    rounds.any(|round| {
        leading_rule(round, grammar) == Some(rule)
            && leading_nodes(round, grammar).all(|node| items_of(node, grammar).count() <= 1)
    })
}

/// The parts of a sequence, without its actions. Any other node has none.
fn items_of(node: NodeId, grammar: &Grammar<'_>) -> impl Iterator<Item = NodeId> {
    let parts = if let NodeKind::Sequence(parts) = &grammar.nodes[node].kind { &parts[..] } else { &[] };
    parts.iter().map(|part| part.node).filter(|&part| !grammar.nodes[part].kind.is_action())
}

fn literal(node: NodeId, grammar: &Grammar<'_>) -> Option<TokenId> {
    grammar.nodes[node].kind.token().filter(|&token| grammar.tokens[token].is_literal())
}
