//! Guards that hide a branch, that can never hold, or that change nothing.

use descant_frontend::resolve::{END, Grammar, Guard, NodeId, NodeKind, Role, Source, TokenId, TokenKind, TokenSet};
use descant_frontend::support::map::Map;
use descant_frontend::syntax::{Count, SyntaxId};

use crate::analysis::{Analysis, Branch, Decision, DecisionKind, Walker, Way};
use crate::lexer::Lexer;

/// What is wrong with the guard of one branch.
pub struct Fault {
    /// The node of the decision, and the decision's index among that node's.
    decision: (NodeId, usize),
    pub branch: usize,
    pub kind: FaultKind,
}

pub enum FaultKind {
    /// At this position of the `peek`, the branch has only the `possible` tokens.
    NeverHolds { position: usize, possible: TokenSet, wanted: TokenSet },
    /// The items of its `unless` match wherever the branch does.
    AlwaysRuledOut,
    /// With the guards before it, it takes every token of the branch with this index.
    Hides(usize),
    /// It makes its repetition take every token with which this later, optional item could start.
    Starves(NodeId),
    /// It is an `unless` on `x+`, and the first round, which is no choice, could take what it rules out.
    SparesFirstRound,
    /// The parser would do the same without it.
    Idle,
    /// It is idle, since the contextual keyword of another branch wins over the pattern with which ours starts.
    BehindKeyword { keyword: TokenId, pattern: TokenId, branch: usize },
}

impl Fault {
    pub fn is_error(&self) -> bool {
        matches!(self.kind, FaultKind::NeverHolds { .. } | FaultKind::AlwaysRuledOut | FaultKind::Hides(_))
    }

    pub fn decision<'a, 'g>(&self, analysis: &'a Analysis<'g>) -> &'a Decision<'g> {
        &analysis.decisions[self.decision.0][self.decision.1]
    }
}

/// The alternative or repeated item for which the guard of a branch speaks.
pub fn owner(grammar: &Grammar<'_>, decision: &Decision<'_>, branch: usize) -> NodeId {
    match (decision.branches[branch].way, &grammar.nodes[decision.node].kind) {
        (Way::Leave, _) | (_, NodeKind::Repeat(_)) => decision.node,
        (Way::Into(node), _) => node,
    }
}

/// At most one fault for each guard as it is written, however many decisions it is part of.
pub(crate) fn faults(grammar: &Grammar<'_>, analysis: &Analysis<'_>, lexer: Option<&Lexer>) -> Vec<Fault> {
    let mut checker =
        Checker { grammar, analysis, lexer, walker: Walker::new(grammar, &analysis.sets, &analysis.network) };
    let mut verdicts: Map<SyntaxId, Option<Fault>> = Map::default();
    for (node, decisions) in analysis.decisions.iter() {
        // Not all is known of what follows a recognizer, so its guards are judged in the rule that it copies.
        if grammar.rule_of(node).role != Role::Parser {
            continue;
        }
        for (index, decision) in decisions.iter().enumerate() {
            for (branch, kind) in checker.check(decision) {
                let fault = kind.map(|kind| Fault { decision: (node, index), branch, kind });
                let written = written_as(grammar, owner(grammar, decision, branch));
                if verdicts.get(&written).is_none_or(|known| weight(&fault) > weight(known)) {
                    verdicts.insert(written, fault);
                }
            }
        }
    }
    let mut faults = Vec::from_iter(verdicts.into_values().flatten());
    faults.extend(checker.starved_items());
    // Without a scanner, one token does not say which branch a guard hides. The predictions do.
    faults.retain(|fault| {
        use FaultKind::{AlwaysRuledOut, NeverHolds, SparesFirstRound};
        !grammar.is_scannerless() || matches!(fault.kind, NeverHolds { .. } | AlwaysRuledOut | SparesFirstRound)
    });
    faults
}

/// One use with an error outweighs the others, and a guard is idle only if it is so in every use.
fn weight(fault: &Option<Fault>) -> u8 {
    match fault {
        Some(fault) if fault.is_error() => 2,
        None => 1,
        Some(_) => 0,
    }
}

fn written_as(grammar: &Grammar<'_>, node: NodeId) -> SyntaxId {
    match grammar.nodes[node].source {
        Source::Item(item) => item.id,
        Source::Alternative(alternative) => alternative.id,
        Source::Rule => grammar.nodes[node].written_in().id,
    }
}

/// For each guarded branch that leaves another no token, together with the guards before it: the first such other.
fn hidden_branches(decision: &Decision<'_>) -> Vec<Option<usize>> {
    let (mut hidden, mut earlier, mut tried_earlier) =
        (vec![None; decision.branches.len()], Vec::new(), TokenSet::EMPTY);
    for index in decision.order() {
        let (branch, tried_on) = (&decision.branches[index], decision.branches[index].tried_on());
        if tried_on.is_subset(&tried_earlier)
            && let Some(hider) = hider(branch, &earlier)
        {
            hidden[hider].get_or_insert(index);
        }
        if branch.guard.is_some_and(|guard| !guard.is_opaque()) && !branch.may_give_way() {
            tried_earlier.add(&tried_on);
            earlier.push((index, branch));
        }
    }
    hidden
}

/// The last of the `earlier` guarded branches that take tokens from `branch`, if together they leave it none.
fn hider<'g>(branch: &Branch<'g>, earlier: &[(usize, &Branch<'g>)]) -> Option<usize> {
    let later_positions = |branch: &Branch<'g>| branch.guard.and_then(|guard| guard.peek.get(1..)).unwrap_or_default();
    let (ours, mut left) = (later_positions(branch), branch.tried_on());
    for &(index, rival) in earlier {
        let (theirs, tried_on) = (later_positions(rival), rival.tried_on());
        let covers = theirs.len() <= ours.len() && ours.iter().zip(theirs).all(|(ours, theirs)| ours.is_subset(theirs));
        if covers && left.meets(&tried_on) {
            left = left.difference(&tried_on);
            if left.is_empty() {
                return Some(index);
            }
        }
    }
    None
}

struct Checker<'a> {
    grammar: &'a Grammar<'a>,
    analysis: &'a Analysis<'a>,
    lexer: Option<&'a Lexer>,
    walker: Walker<'a>,
}

impl Checker<'_> {
    /// Each guarded branch with its fault, if it has one. Nothing follows an unused rule, so there only errors count.
    fn check(&mut self, decision: &Decision<'_>) -> Vec<(usize, Option<FaultKind>)> {
        if decision.branches.iter().all(|branch| branch.guard.is_none()) {
            return Vec::new();
        }
        let (hidden, shared) =
            (hidden_branches(decision), TokenSet::shared(decision.branches.iter().map(|it| &it.predict)));
        let is_used = self.analysis.sets.reached.contains(self.grammar.nodes[decision.node].rule);
        let mut verdicts = Vec::new();
        for (index, branch) in decision.branches.iter().enumerate() {
            let Some(guard) = branch.guard else { continue };
            // A `when` or an `unless` may be there to refuse a token that nothing else predicts.
            let may_be_idle = guard.when.is_none() && guard.unless.is_none() && !branch.predict.meets(&shared);
            let kind = match (self.lets_all_through(decision, index, is_used), hidden[index]) {
                _ if self.is_always_ruled_out(decision, index) => Some(FaultKind::AlwaysRuledOut),
                (Err(never_holds), _) => Some(never_holds),
                (_, Some(hidden)) => Some(FaultKind::Hides(hidden)),
                _ if !is_used => continue,
                _ if self.spares_first_round(decision.node, guard) => Some(FaultKind::SparesFirstRound),
                (Ok(true), _) if may_be_idle => self.idleness(decision, index),
                _ => None,
            };
            verdicts.push((index, kind));
        }
        verdicts
    }

    fn is_always_ruled_out(&self, decision: &Decision<'_>, index: usize) -> bool {
        let Some(unless) = decision.branches[index].guard.and_then(|guard| guard.unless.as_ref()) else { return false };
        let (rule, sets) = (&self.grammar.rules[unless.rule], &self.analysis.sets);
        let has_guard = rule.nodes().any(|node| !self.grammar.nodes[node].kind.guards().is_empty());
        let starts_branch = self.spelled_branch(decision, index).starts_with(&self.spelled_items(rule.body));
        // As `#[unless("a" | "b")]` does in front of `"a" "c"`.
        let lists_every_start = self.is_choice_of_tokens(rule.body)
            && !decision.branches[index].is_nullable
            && decision.branches[index].first.is_subset(&sets.first[rule.body]);
        !has_guard && (sets.nullable[rule.body] || starts_branch || lists_every_start)
    }

    fn spares_first_round(&self, node: NodeId, guard: &Guard<'_>) -> bool {
        let (grammar, first) = (self.grammar, &self.analysis.sets.first);
        let (NodeKind::Repeat(repeat), Some(unless)) = (&grammar.nodes[node].kind, &guard.unless) else { return false };
        let ruled_out = self.with_lookalikes(&first[grammar.rules[unless.rule].body]);
        let is_asked_before = |(inner, outer): (NodeId, NodeId)| match &grammar.nodes[outer].kind {
            NodeKind::Choice(alternatives) => alternatives
                .iter()
                .any(|it| it.node == inner && it.guard.as_ref().is_some_and(|it| it.unless.is_some())),
            _ => false,
        };
        let is_first = |&(inner, outer): &(NodeId, NodeId)| {
            !matches!(grammar.nodes[outer].kind, NodeKind::Sequence(_)) || self.items(outer).first() == Some(&inner)
        };
        repeat.count == Count::AtLeastOne
            && repeat.separator.is_none()
            && ruled_out.meets(&first[repeat.body])
            && !grammar.steps_outward(node).take_while(is_first).any(is_asked_before)
    }

    fn is_choice_of_tokens(&self, node: NodeId) -> bool {
        let NodeKind::Choice(alternatives) = &self.grammar.nodes[node].kind else { return false };
        let is_token = |node: NodeId| self.grammar.nodes[node].kind.token().is_some();
        alternatives.iter().all(|it| matches!(self.items(it.node)[..], [only] if is_token(only)))
    }

    /// Whether the `peek` of a branch is known to hold for every input of the branch. An error if it holds for none.
    fn lets_all_through(&mut self, decision: &Decision<'_>, index: usize, is_used: bool) -> Result<bool, FaultKind> {
        let (branch, sets) = (&decision.branches[index], &self.analysis.sets);
        let Some(guard) = branch.guard else { return Ok(true) };
        if let Some(peek) = &guard.recognizer {
            let body = self.grammar.rules[peek.rule].body;
            let (possible, wanted) = (branch.predict.clone(), sets.first[body].clone());
            let is_known = is_used || !branch.is_nullable;
            if is_known && !sets.nullable[body] && !self.with_lookalikes(&wanted).meets(&possible) {
                return Err(FaultKind::NeverHolds { position: 0, possible, wanted });
            }
            let items = self.spelled_items(body);
            return Ok(!items.is_empty() && self.spelled_branch(decision, index).starts_with(&items));
        }
        let (mut front, mut is_all) = (self.walker.front(decision, index), true);
        for (position, wanted) in guard.peek.iter().enumerate() {
            let matched = if position == 0 { wanted.clone() } else { self.with_lookalikes(wanted) };
            let Some(next) = self.walker.next(&front).ok().filter(|next| !next.is_partial) else { return Ok(false) };
            let Ok(past) = self.walker.past(&front, &matched) else { return Ok(false) };
            if past.is_empty() {
                return Err(FaultKind::NeverHolds { position, possible: next.tokens, wanted: wanted.clone() });
            }
            front = past;
            // `parse_prefix` lets anything follow a rule, so there `$` always asks for more.
            is_all &= next.tokens.is_subset(wanted) && !wanted.contains(END);
        }
        Ok(is_all)
    }

    /// `tokens`, and those that a `peek` could cut from the same text.
    fn with_lookalikes(&self, tokens: &TokenSet) -> TokenSet {
        let is_alike = |&other: &TokenId| self.lexer.is_none_or(|lexer| lexer.has_lookalike(other, tokens));
        tokens.union(&self.grammar.tokens.ids().filter(is_alike).collect())
    }

    /// The items of `node` that match input.
    fn items(&self, node: NodeId) -> Vec<NodeId> {
        let NodeKind::Sequence(parts) = &self.grammar.nodes[node].kind else { return vec![node] };
        let is_item =
            |&node: &NodeId| !matches!(self.grammar.nodes[node].kind, NodeKind::Action(_) | NodeKind::LeftOperand);
        parts.iter().map(|part| part.node).filter(is_item).collect()
    }

    fn spelled_items(&self, node: NodeId) -> Vec<String> {
        self.items(node).into_iter().map(|item| self.grammar.spell(item)).collect()
    }

    fn spelled_branch(&self, decision: &Decision<'_>, index: usize) -> Vec<String> {
        let mut items = decision.branches[index].way.node().map_or(Vec::new(), |node| self.spelled_items(node));
        if let NodeKind::Repeat(repeat) = &self.grammar.nodes[decision.node].kind
            && repeat.separator.is_some()
        {
            items.extend(self.spelled_items(repeat.body));
        }
        items
    }

    /// For a guard that settles no conflict and refuses no input. `None` if it matters all the same: a false guard
    /// withdraws its contextual tokens, and the text may then be read as another token or as a skip.
    fn idleness(&self, decision: &Decision<'_>, index: usize) -> Option<FaultKind> {
        let (grammar, ours) = (self.grammar, &decision.branches[index]);
        let (Some(lexer), false) = (self.lexer, ours.is_certain()) else { return Some(FaultKind::Idle) };
        let is_contextual = |token: TokenId| grammar.tokens[token].kind == TokenKind::Contextual;
        let mut kind = FaultKind::Idle;
        let mut other_bytes = lexer.first_bytes_of(grammar.tokens_of(TokenKind::Skip));
        for (branch, theirs) in decision.branches.iter().enumerate() {
            for token in theirs.predict.difference(&ours.predict).iter() {
                let is_keyword = is_contextual(token) && theirs.guard.is_none();
                match ours.first.iter().find(|&pattern| is_keyword && lexer.is_keyword_of(token, pattern, grammar)) {
                    Some(pattern) => kind = FaultKind::BehindKeyword { keyword: token, pattern, branch },
                    None => _ = other_bytes.add(&lexer.first_bytes[token]),
                }
            }
        }
        let can_be_reread = |token| is_contextual(token) && lexer.first_bytes[token].meets(&other_bytes);
        (!ours.predict.iter().any(can_be_reread)).then_some(kind)
    }

    /// The optional items that stand right after a loop whose guard always takes their first token.
    fn starved_items(&self) -> Vec<Fault> {
        let mut faults = Vec::new();
        for node in self.grammar.nodes.ids() {
            for pair in self.items(node).windows(2) {
                let first = &self.analysis.sets.first[pair[1]];
                if self.analysis.sets.nullable[pair[1]]
                    && let Some((repeat, index)) = self.final_loop(pair[0])
                    && let again = &self.analysis.decisions[repeat][index].branches[0]
                    && again.guard.is_some()
                    && again.is_certain()
                    && !first.is_empty()
                    && first.is_subset(&again.tried_on())
                {
                    faults.push(Fault { decision: (repeat, index), branch: 0, kind: FaultKind::Starves(pair[1]) });
                }
            }
        }
        faults
    }

    /// The decision by which every match of `node` ends, if it is that of a loop without a count.
    fn final_loop(&self, mut node: NodeId) -> Option<(NodeId, usize)> {
        // A rule that always ends in itself is a defect, so this ends.
        loop {
            node = match &self.grammar.nodes[node].kind {
                NodeKind::Call(callee, None) => self.grammar.rules[*callee].body,
                NodeKind::Sequence(_) => self.items(node).pop()?,
                NodeKind::Repeat(repeat) if repeat.count != Count::Optional && repeat.bounds.is_none() => {
                    let [only] = self.analysis.decisions[node].as_slice() else { return None };
                    return matches!(only.kind, DecisionKind::Enter | DecisionKind::Again).then_some((node, 0));
                }
                _ => return None,
            };
        }
    }
}
