//! What the parser does at each node, apart from running the user's code.

use descant_analyser::analysis::{DecisionKind, Way};
use descant_analyser::lexer::is_keyword;
use descant_frontend::resolve::{END, NodeId, NodeKind, Part, Repeat, Role, RuleId, TokenId, TokenSet};
use descant_frontend::support::ids::IdVec;
use descant_frontend::syntax::{Count, Spacing};

use crate::{CallKind, Choice, Follow, InForce, LookId, Planner, recovery};

#[derive(Default)]
pub struct Step {
    pub ahead: Ahead,
    /// Whether the user's own lexer must be asked for a token before the start of the node is known.
    pub must_fetch: bool,
    /// The look with which a token is found, unless an earlier one has. A choice has one for its lone tokens.
    pub look: Option<LookId>,
    /// For a peek's call of a recursive rule: the symbol that stands for the rule in the plan's cuts.
    pub symbol: Option<TokenId>,
    /// Whether this is a part of a peek that can start with `$`.
    pub names_end: bool,
    /// Whether this is a loop in a peek that can remember its rounds.
    pub remembers: bool,
    /// Under `#[scannerless]`: whether this is a keyword whose boundary is left to the next gap.
    pub notes_keyword: bool,
    /// What may come after the node, wherever the parser has to say so.
    pub follow: Option<Follow>,
    /// The same without the operators of the rule that it calls, if that rule needs to know.
    pub outside: Option<Follow>,
    /// One for each of the node's decisions.
    pub choices: Vec<Choice>,
    /// The alternatives of a choice that are one token each, and so share their code.
    pub lone_tokens: Vec<NodeId>,
    /// What it does with the gaps between its parts or rounds.
    pub gaps: Gaps,
    /// Whether the sequence around it must see to the gap before it.
    pub minds_gap: bool,
    /// For the opener of a bracket: the item that ends the bracket, and its closer.
    pub opens: Option<(NodeId, TokenId)>,
    /// The `#[recover]` rule that a repetition or an option enters on a stray token.
    pub strays_into: Option<RuleId>,
    /// The one token that follows it in its rule, and the look for that. It is quick to see that this is no stray.
    pub closer: Option<(TokenId, LookId)>,
    /// Whether a round is dropped if recovery leaves it unfinished.
    pub may_abandon: bool,
    pub rounds: Option<Box<Rounds>>,
}

/// What the code in front of a node has found out about the next token.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Ahead {
    #[default]
    Unknown,
    /// If the node can start with it, it is in the variable `next`.
    Looked,
    /// It is in `next`, and the node starts with it.
    Predicted,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Gaps {
    /// Whatever has been skipped is allowed.
    #[default]
    Free,
    Claimed(InForce),
    /// `#[no_skip]`. If no other rule claims its gaps, this one `releases` the gap after its last token.
    Forbidden {
        releases: bool,
    },
}

/// For a count. What may follow a round depends on its number, so each round has a `follow` of its own, as a rule has.
pub struct Rounds {
    /// After a round that another must follow.
    pub more: Follow,
    /// After the last round that the count allows.
    pub last: Follow,
    /// After a separator.
    pub item: Follow,
    /// The tokens with which the first round starts, if only the input says whether there must be one, or can be.
    pub first: Option<TokenSet>,
    /// Those of them that come only after an empty round and a separator, so that a count of one rules them out.
    pub only_second: Option<TokenSet>,
    /// The fewest rounds that cannot do without a token, if any number cannot.
    pub fewest_with_a_token: Option<usize>,
    /// Whether a round can leave the input as it was.
    pub may_take_nothing: bool,
}

impl Step {
    /// Whether the text is read again once the count is known.
    pub fn narrows(&self) -> bool {
        self.rounds.as_ref().is_some_and(|rounds| rounds.first.is_some())
    }

    pub fn choice(&self, kind: DecisionKind) -> Option<&Choice> {
        self.choices.iter().find(|choice| choice.kind == kind)
    }
}

impl Planner<'_> {
    pub(crate) fn steps(&mut self) -> IdVec<NodeId, Step> {
        let mut steps = self.grammar.nodes.map(|_| Step::default());
        for rule in self.grammar.rules.values() {
            // A parent comes first, since it knows what is ahead of its children.
            for node in rule.nodes().rev() {
                self.step(node, &mut steps);
            }
        }
        steps
    }

    fn step(&mut self, id: NodeId, steps: &mut IdVec<NodeId, Step>) {
        let node = &self.grammar.nodes[id];
        steps[id].must_fetch = self.grammar.syntax.header.reads_tokens() && !self.analysis.sets.first[id].is_empty();
        if self.grammar.rule_of(id).role != Role::Parser {
            steps[id].names_end = self.analysis.sets.first[id].contains(END);
            steps[id].remembers = !self.running_code.contains(id);
            if let NodeKind::Call(callee, _) = node.kind
                && !self.rule_symbols.contains_key(&node.rule)
            {
                steps[id].symbol = self.rule_symbols.get(&callee).copied();
            }
        }
        match &node.kind {
            NodeKind::Token(token) => {
                let is_shared =
                    node.parent.and_then(|parent| self.grammar.nodes[parent].parent).is_some_and(|choice| {
                        node.parent.is_some_and(|alternative| steps[choice].lone_tokens.contains(&alternative))
                    });
                if steps[id].ahead == Ahead::Unknown && !is_shared {
                    steps[id].look = Some(self.looks.for_tokens(&TokenSet::of(*token)));
                }
                if self.grammar.rule_of(id).role == Role::Parser {
                    steps[id].opens = self.brackets.opened_by(id);
                }
                steps[id].notes_keyword = self.notes_keyword(id);
                steps[id].follow = Some(self.after(id));
            }
            NodeKind::Call(..) if self.calls.kind(id, self.grammar) == CallKind::Tail => {}
            NodeKind::Call(callee, None) if self.told_of_outside.contains(*callee) => {
                (steps[id].follow, steps[id].outside) = (Some(self.after(id)), Some(self.outside_call(id)));
            }
            NodeKind::Call(..) | NodeKind::Take(..) => steps[id].follow = Some(self.after(id)),
            NodeKind::Sequence(parts) => self.sequence(id, parts, steps),
            NodeKind::Choice(_) => {
                let choice = self.branches(id, steps[id].ahead, steps);
                self.share_lone_tokens(id, &choice, steps);
                steps[id].choices.push(choice);
            }
            NodeKind::Operators { .. } => {
                let choice = self.branches(id, Ahead::Unknown, steps);
                steps[id].choices.push(choice);
                steps[id].gaps = self.gaps(id);
            }
            NodeKind::Repeat(repeat) => self.repeat(id, repeat, steps),
            NodeKind::Action(_) | NodeKind::LeftOperand | NodeKind::Broken => {}
        }
        // A rule that loops leaves its last gap to the caller only after the loop.
        if node.parent.is_none() && self.calls.leads_to_tail(id) {
            steps[id].gaps = self.gaps(id);
        }
    }

    fn sequence(&mut self, id: NodeId, parts: &[Part<'_>], steps: &mut IdVec<NodeId, Step>) {
        let (mut ahead, mut previous, gaps) = (steps[id].ahead, None, self.gaps(id));
        for part in parts {
            steps[part.node].ahead = self.at_start_of(part.node, ahead);
            let kind = &self.grammar.nodes[part.node].kind;
            if kind.is_action() {
                continue;
            }
            if gaps != Gaps::Free && previous.is_some_and(|previous| !self.settles_gap(previous)) {
                (steps[part.node].minds_gap, steps[id].gaps) = (true, gaps);
            }
            // The loop over the operators has seen to the gap after a left operand.
            if !matches!(kind, NodeKind::LeftOperand) {
                (ahead, previous) = (Ahead::Unknown, Some(part.node));
            }
        }
    }

    /// Whether `node` is a token after which the lexer passes just the skips that its own rule allows.
    fn settles_gap(&self, node: NodeId) -> bool {
        let rest = &self.sets().rest[node];
        let is_uniform = (rest.spaced.is_empty() || rest.spaced == rest.next) && !rest.next.contains(END);
        let is_token = matches!(self.grammar.nodes[node].kind, NodeKind::Token(_) | NodeKind::Take(..));
        is_token && !rest.is_open && is_uniform && !self.notes_keyword(node)
    }

    /// Whether `node` is a keyword of which only the rule that claims the next gap can say whether it must end a word.
    fn notes_keyword(&self, node: NodeId) -> bool {
        let is_keyword = |token| is_keyword(token, self.grammar);
        self.claims_move_gaps() && self.grammar.nodes[node].kind.token().is_some_and(is_keyword)
    }

    pub(crate) fn claims_move_gaps(&self) -> bool {
        self.grammar.is_scannerless() && self.skip_lists.count() > 0
    }

    fn gaps(&self, node: NodeId) -> Gaps {
        let node = &self.grammar.nodes[node];
        match (self.skip_lists.count(), node.spacing) {
            (0, _) => Gaps::Free,
            (1, Spacing::Skips) if !self.claims_move_gaps() => Gaps::Free,
            (_, Spacing::Skips) => Gaps::Claimed(self.skip_lists.in_force(node.rule)),
            (lists, Spacing::NoSkips) => Gaps::Forbidden { releases: lists == 1 && !self.claims_move_gaps() },
        }
    }

    /// What is known of the first `part` of something. If it can be empty, it need not start with the next token.
    fn at_start_of(&self, part: NodeId, ahead: Ahead) -> Ahead {
        if ahead == Ahead::Predicted && self.analysis.sets.nullable[part] { Ahead::Looked } else { ahead }
    }

    /// Plans the one decision of `node`, and tells each branch what is ahead of it.
    fn branches(&mut self, node: NodeId, ahead: Ahead, steps: &mut IdVec<NodeId, Step>) -> Choice {
        let decision = &self.analysis.decisions[node][0];
        let choice = self.choice(decision, ahead);
        for (branch, &ahead) in decision.branches.iter().zip(&choice.aheads) {
            if let Way::Into(inner) = branch.way {
                steps[inner].ahead = ahead;
            }
        }
        choice
    }

    fn share_lone_tokens(&mut self, id: NodeId, choice: &Choice, steps: &mut IdVec<NodeId, Step>) {
        let (grammar, mut tokens, mut is_presumed) = (self.grammar, TokenSet::EMPTY, false);
        for branch in &self.analysis.decisions[id][0].branches {
            let (Way::Into(alternative), None) = (branch.way, branch.guard) else { continue };
            let NodeKind::Sequence(parts) = &grammar.nodes[alternative].kind else { continue };
            if let [Part { node, binding: None }] = parts[..]
                && let Some(token) = grammar.nodes[node].kind.token().filter(|&token| !grammar.tokens[token].has_code())
                && !grammar.nodes[node].needs_start()
                && !choice.has_selector()
            {
                steps[id].lone_tokens.push(alternative);
                tokens.insert(token);
                is_presumed |= steps[alternative].ahead == Ahead::Unknown;
            }
        }
        steps[id].look = is_presumed.then(|| self.looks.for_tokens(&tokens));
    }

    fn repeat(&mut self, id: NodeId, repeat: &Repeat<'_>, steps: &mut IdVec<NodeId, Step>) {
        let is_optional = repeat.count == Count::Optional;
        let is_plain_star = repeat.count == Count::Any && repeat.separator.is_none();
        let strays_into = recovery::strays_into(id, repeat, self.grammar);
        for decision in &self.analysis.decisions[id] {
            let runs_once = decision.kind == DecisionKind::Enter && !is_plain_star && repeat.bounds.is_none();
            let choice = self.choice(decision, if runs_once { steps[id].ahead } else { Ahead::Unknown });
            match repeat.separator {
                _ if repeat.bounds.is_some() => {}
                Some((separator, _)) if decision.kind == DecisionKind::Again => {
                    steps[separator].ahead = self.at_start_of(separator, choice.aheads[0]);
                }
                None if (is_optional || is_plain_star) && strays_into.is_none() => {
                    steps[repeat.body].ahead = choice.aheads[0];
                }
                _ => {}
            }
            steps[id].choices.push(choice);
        }
        if repeat.bounds.is_some() {
            steps[id].rounds = Some(Box::new(self.rounds(id, repeat)));
        } else if !is_optional && recovery::may_abandon(repeat.body, self.grammar) {
            steps[id].may_abandon = true;
        }
        if !is_optional {
            steps[id].gaps = self.gaps(id);
        }
        steps[id].strays_into = strays_into;
        let followers = &self.analysis.sets.rest[id].next;
        let is_plain = self.skip_lists.count() == 0 && repeat.bounds.is_none() && !self.is_in_count(id);
        if strays_into.is_some() && is_plain && followers.len() == 1 {
            steps[id].closer = followers.first().map(|token| (token, self.looks.for_tokens(followers)));
        }
        if strays_into.is_some() || repeat.bounds.is_some() {
            steps[id].follow = Some(self.after(id));
        }
        if steps[id].may_abandon {
            steps[repeat.body].follow = Some(self.after(repeat.body));
        }
    }

    fn rounds(&mut self, id: NodeId, repeat: &Repeat<'_>) -> Rounds {
        let (sets, separator) = (self.sets(), repeat.separator.map(|(separator, _)| separator));
        let (again, may_be_absent) = sets.first_of(separator.into_iter().chain([repeat.body]));
        let trailing = repeat.trailing_separator().map_or(TokenSet::EMPTY, |separator| sets.first[separator].clone());
        let may_take_nothing = sets.leading_take[repeat.body].is_some() || self.grammar.has_recovery();
        Rounds {
            more: self.before_tokens(&again, may_be_absent, id),
            last: self.before_tokens(&trailing, true, id),
            item: self.before_tokens(&sets.first[repeat.body], sets.nullable[repeat.body], id),
            first: crate::choices::has_computed_count(repeat).then(|| sets.first[id].clone()),
            only_second: (sets.nullable[repeat.body] && separator.is_some() && repeat.trailing_separator().is_none())
                .then(|| again.difference(&sets.first[repeat.body])),
            fewest_with_a_token: if sets.nullable[repeat.body] { (!may_be_absent).then_some(2) } else { Some(1) },
            may_take_nothing: sets.nullable[repeat.body] || may_take_nothing,
        }
    }
}
