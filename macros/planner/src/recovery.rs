//! What the runtime needs to know to skip the rest of a broken `#[recover]` rule.

use descant_analyser::analysis::Sets;
use descant_frontend::resolve::{Grammar, Matcher, NodeId, NodeKind, Repeat, RuleId, Token, TokenId, TokenSet};
use descant_frontend::support::graph;
use descant_frontend::support::ids::{IdSet, IdVec};
use descant_frontend::support::map::Map;
use descant_frontend::syntax::Count;

use crate::brackets::Brackets;

/// The sets are those of the runtime's `Recoverable`.
pub struct Recovery {
    pub rules: Map<RuleId, Recoverable>,
    pub starters: TokenSet,
    /// One for each token.
    pub roles: Vec<Role>,
}

pub struct Recoverable {
    pub first: TokenSet,
    pub inner: TokenSet,
    pub terminators: TokenSet,
    pub landmarks: TokenSet,
    pub is_repeated: bool,
    /// The operators with which only a caller inside the rule can go on.
    pub own_operators: TokenSet,
}

pub enum Role {
    Plain,
    Opens { closer: TokenId, holds: TokenSet },
    Closes,
}

impl Recovery {
    pub fn new(grammar: &Grammar<'_>, sets: &Sets, brackets: &Brackets<'_>) -> Self {
        let mut recovery = Self { rules: Map::default(), starters: TokenSet::EMPTY, roles: Vec::new() };
        let (closers, mut all_brackets) = (brackets.closers(), TokenSet::EMPTY);
        for token in grammar.tokens.ids().take(grammar.token_count()) {
            let role = match brackets.pairs.get(&token) {
                Some(pair) => {
                    let level = brackets.level(&pair.contents);
                    let holds = level.iter().filter_map(|node| grammar.nodes[node].kind.token()).collect();
                    Role::Opens { closer: pair.closer, holds }
                }
                None if closers.contains(token) => Role::Closes,
                None => Role::Plain,
            };
            if !matches!(role, Role::Plain) {
                all_brackets.insert(token);
            }
            recovery.roles.push(role);
        }
        // The tokens that can come after another outside a rule's brackets, and the literals in which it can end.
        let inners = gather(
            grammar,
            |rule| brackets.own_level(rule).iter().collect(),
            |node| match grammar.nodes[node].kind {
                NodeKind::Action(_) => TokenSet::EMPTY,
                NodeKind::Operators { .. } => sets.operators[grammar.nodes[node].rule].clone(),
                _ => sets.rest[brackets.end(node)].next.clone(),
            },
        );
        let last_literals =
            gather(grammar, |rule| last_nodes(rule, grammar), |node| literal(node, grammar).into_iter().collect());
        let repeated = repeated_rules(grammar);
        for (id, rule) in grammar.rules.iter().filter(|(_, rule)| rule.recover().is_some()) {
            let first = sets.first[rule.body].clone();
            let terminators = last_literals[id].difference(&all_brackets);
            let mut inner = inners[id].clone();
            // A name in the wrong place is more likely a slip than the next rule, and a terminator will tell.
            for token in first.iter().filter(|&token| !terminators.is_empty() && !grammar.tokens[token].is_literal()) {
                inner.insert(token);
            }
            recovery.starters.add(&first);
            let (landmarks, is_repeated) = (terminators.union(&all_brackets), repeated.contains(id));
            let own_operators = sets.operators[id].difference(&sets.outer_follow[id]);
            recovery.rules.insert(id, Recoverable { first, inner, terminators, landmarks, is_repeated, own_operators });
        }
        recovery
    }
}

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

/// The `#[recover]` rule with which a round of `body` starts, as `line` or as `line?`.
fn leading_rule(body: NodeId, grammar: &Grammar<'_>) -> Option<RuleId> {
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

/// The rule that a stray token enters at `node`: a repetition, or the `line?` with which a round of one starts.
pub fn strays_into(node: NodeId, repeat: &Repeat<'_>, grammar: &Grammar<'_>) -> Option<RuleId> {
    if repeat.count != Count::Optional {
        return leading_rule(round_of(node, grammar)?, grammar);
    }
    let mut rounds = grammar.ancestors(node).filter_map(|node| round_of(node, grammar));
    leading_rule(node, grammar).filter(|_| rounds.any(|round| leading_nodes(round, grammar).any(|first| first == node)))
}

/// The body of `node`, if it is a repetition.
fn round_of(node: NodeId, grammar: &Grammar<'_>) -> Option<NodeId> {
    match &grammar.nodes[node].kind {
        NodeKind::Repeat(repeat) if repeat.count != Count::Optional && !repeat.is_exact() => Some(repeat.body),
        _ => None,
    }
}

/// Whether a round of `body` must go on after a `#[recover]` rule, which may have skipped to the end of the round.
pub fn may_abandon(mut body: NodeId, grammar: &Grammar<'_>) -> bool {
    let recovers = |node| leading_rule(node, grammar).is_some();
    if let (false, NodeKind::Call(rule, _)) = (recovers(body), &grammar.nodes[body].kind) {
        body = grammar.rules[*rule].body;
    }
    let items = items_of(body, grammar).collect::<Vec<_>>();
    matches!(items[..], [.., before, last] if recovers(before) && literal(last, grammar).is_some())
}

/// For each rule, the `tokens` of some of its `nodes`, and of the rules that those call.
fn gather(
    grammar: &Grammar<'_>,
    nodes: impl Fn(RuleId) -> Vec<NodeId>,
    tokens: impl Fn(NodeId) -> TokenSet,
) -> IdVec<RuleId, TokenSet> {
    let mut all = grammar.rules.map(|_| TokenSet::EMPTY);
    let mut calls = grammar.rules.map(|_| Vec::new());
    for rule in grammar.parser_rules() {
        for node in nodes(rule) {
            all[rule].add(&tokens(node));
            if let NodeKind::Call(callee, _) = grammar.nodes[node].kind {
                calls[rule].push(callee);
            }
        }
    }
    graph::settle(&graph::postorder(&calls, calls.ids()), &graph::reversed(&calls), &mut |rule| {
        let of_callees = TokenSet::from_iter(calls[rule].iter().map(|&callee| &all[callee]));
        all[rule].add(&of_callees)
    });
    all
}

/// The items in which `rule` can end.
fn last_nodes(rule: RuleId, grammar: &Grammar<'_>) -> Vec<NodeId> {
    let (mut last, mut stack) = (Vec::new(), vec![grammar.rules[rule].body]);
    while let Some(node) = stack.pop() {
        match &grammar.nodes[node].kind {
            NodeKind::Sequence(_) => stack.extend(items_of(node, grammar).last()),
            kind @ NodeKind::Choice(_) => stack.extend(kind.children()),
            _ => last.push(node),
        }
    }
    last
}

/// The `#[recover]` rules that are a whole round of some repetition.
fn repeated_rules(grammar: &Grammar<'_>) -> IdSet<RuleId> {
    let is_one_item = |&round: &NodeId| leading_nodes(round, grammar).all(|node| items_of(node, grammar).count() <= 1);
    let rounds = grammar.nodes.ids().filter_map(|node| round_of(node, grammar));
    rounds.filter(is_one_item).filter_map(|round| leading_rule(round, grammar)).collect()
}

/// The parts of a sequence, without its actions. Any other node has none.
pub fn items_of(node: NodeId, grammar: &Grammar<'_>) -> impl Iterator<Item = NodeId> {
    let parts = if let NodeKind::Sequence(parts) = &grammar.nodes[node].kind { &parts[..] } else { &[] };
    parts.iter().map(|part| part.node).filter(|&part| !grammar.nodes[part].kind.is_action())
}

/// The token of `node`, if it always looks the same: a literal, or a token of `#[indentation]`.
pub fn literal(node: NodeId, grammar: &Grammar<'_>) -> Option<TokenId> {
    let is_fixed = |token: &Token<'_>| token.is_literal() || matches!(token.matcher, Matcher::Layout(_));
    grammar.nodes[node].kind.token().filter(|&token| is_fixed(&grammar.tokens[token]))
}
