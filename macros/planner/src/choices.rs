//! A decision, as the arms of a `match` on the next token.

use descant_analyser::analysis::{Analysis, Branch, Decision, DecisionKind, Outcome};
use descant_analyser::lexer::ByteSet;
use descant_frontend::resolve::{END, Grammar, NodeId, NodeKind, Repeat, Role, RuleId, TokenKind, TokenSet};
use descant_frontend::support::graph;
use descant_frontend::support::ids::IdSet;
use descant_frontend::syntax::Context;

use crate::{Ahead, Answer, Follow, LookId, Planner, Probe, Shortfall};

pub struct Choice {
    pub kind: DecisionKind,
    /// `None` if an earlier look has found the token.
    pub look: Option<LookId>,
    /// In the order in which they are tried.
    pub arms: Vec<Arm>,
    /// What is known inside each branch.
    pub aheads: Vec<Ahead>,
    /// The tokens with which a branch starts, and which may also come if the choice takes nothing. `when`s have a say in
    /// completions, so their branches do not count.
    pub contested: TokenSet,
}

pub struct Arm {
    pub pattern: Pattern,
    /// All must hold.
    pub conditions: Vec<Condition>,
    pub target: Target,
}

pub enum Pattern {
    OneOf(TokenSet),
    AnyBut(TokenSet),
}

pub enum Condition {
    /// Under `#[scannerless]`: this look, a predictor, gives the branch with this index.
    Predicts(LookId, usize),
    /// Under `#[scannerless]`: always holds, and finds the text of `next!()` with this look.
    FindsNext(LookId),
    /// Likewise for a branch that can be empty, whose guard is asked on tokens that the choice does not look for.
    FindsAnyNext,
    /// Under `#[lookahead(k)]`: if the next token is in one of these sets, one of its probes must give 1.
    Fits(Vec<(TokenSet, Vec<Probe>)>),
    /// A `peek` of several tokens, which holds if the `answer` is 1.
    Row { first_cut: Option<usize>, answer: Answer },
    /// The peek over rules of the branch with this index, and what may `follow` it.
    Rule { branch: usize, first_cut: Option<usize>, follow: Follow },
    /// Likewise for its `unless`, which may start with `strangers`: contextual tokens that need not be legal here.
    /// At a cursor, those that it asks for are offered if they are `shared` with another branch.
    Unless {
        branch: usize,
        first_cut: Option<usize>,
        follow: Follow,
        strangers: TokenSet,
        shared: TokenSet,
        refusal: usize,
    },
    /// The `when` of the branch with this index, and an index into the plan's refusals.
    When(usize, usize),
    /// Holds if the token is withdrawn. The `others` can still start a branch, and an empty one leaves it to `after`.
    /// If the rule does not see the token behind its gap, it must be one of the `hidden` ones.
    Withdrawal { others: TokenSet, after: Option<After>, hidden: Option<TokenSet> },
    /// Always holds, and keeps the looks after a guarded empty branch from finding a withdrawn token.
    SettlesToken,
}

/// What may come if a decision takes nothing.
pub enum After {
    Follow(Follow),
    /// The same, where the rule may have taken no token yet.
    AtStart(Follow),
    /// What the rule was told of its outside.
    Outside,
}

pub enum Target {
    /// An index into the decision's branches.
    Branch(usize),
    /// Later tokens give the index.
    Probe(Probe),
    /// Under `#[scannerless]`: this look gives the index.
    Predictor(LookId),
    /// The text has been read again, so the choice starts anew.
    Restart,
}

impl Arm {
    pub(crate) fn admits_strangers(&self) -> bool {
        self.conditions.iter().any(|it| matches!(it, Condition::Unless { strangers, .. } if !strangers.is_empty()))
    }

    pub fn takes_all(&self) -> bool {
        matches!(&self.pattern, Pattern::AnyBut(tokens) if tokens.is_empty()) && self.conditions.is_empty()
    }
}

impl Choice {
    /// Whether the index of the branch is worked out first, since the arms and the branches do not pair off.
    pub fn has_selector(&self) -> bool {
        let mut seen = IdSet::EMPTY;
        self.arms.iter().any(|arm| {
            !matches!(arm.target, Target::Branch(index) if seen.insert(index))
                || matches!(arm.conditions.first(), Some(Condition::Predicts(..)))
        })
    }

    /// All the looks with which it decides, without those of its peeks.
    pub fn looks(&self) -> impl Iterator<Item = LookId> {
        let predictor = |arm: &Arm| if let Target::Predictor(look) = arm.target { Some(look) } else { None };
        self.arms.iter().filter_map(predictor).chain(self.look)
    }

    pub fn restarts(&self) -> bool {
        self.arms.iter().any(|arm| matches!(arm.target, Target::Restart))
    }

    /// Whether the next token alone picks the branch.
    pub fn is_plain(&self) -> bool {
        !self.has_selector() && self.arms.iter().all(|arm| arm.conditions.is_empty())
    }
}

impl Planner<'_> {
    pub(crate) fn choice(&mut self, decision: &Decision<'_>, ahead: Ahead) -> Choice {
        if let Some(predictions) = &self.lexer.predictions {
            return self.predicted_choice(decision, predictions.of(decision, self.analysis));
        }
        let (mut first, mut wanted, mut possible) = (TokenSet::EMPTY, TokenSet::EMPTY, TokenSet::EMPTY);
        for branch in &decision.branches {
            first.add(&branch.first);
            possible.add(&branch.predict);
            wanted.add(&if is_default(branch) { branch.first.clone() } else { branch.tried_on() });
        }
        decision.lookahead.edges.iter().for_each(|(tokens, _)| _ = wanted.add(tokens));
        let (arms, contested) = (self.arms(decision, &wanted), contested(decision));
        let mut choice = Choice { kind: decision.kind, look: None, arms, aheads: vec![], contested };
        for arm in &choice.arms {
            if let (Pattern::OneOf(withdrawn), Target::Restart) = (&arm.pattern, &arm.target) {
                wanted.add(withdrawn);
            }
        }
        // A guarded branch that can be empty is tried on its whole FOLLOW set, of which not all need be legal here.
        let are_legal = wanted.is_subset(&first) && !choice.restarts();
        let presumed = if ahead == Ahead::Unknown && are_legal { self.presumed(decision) } else { IdSet::EMPTY };
        let mut presumed_tokens = TokenSet::EMPTY;
        for (index, branch) in decision.branches.iter().enumerate() {
            choice.aheads.push(match (presumed.contains(index), branch.is_nullable) {
                (true, _) => Ahead::Unknown,
                (false, true) => Ahead::Looked,
                (false, false) => Ahead::Predicted,
            });
            if presumed.contains(index) {
                presumed_tokens.add(&branch.first);
            }
        }
        if ahead == Ahead::Unknown || !are_legal {
            let legal = if are_legal { first.clone() } else { TokenSet::EMPTY };
            choice.look = Some(self.looks.look(&wanted.union(&first), &possible, &legal, &presumed_tokens));
        }
        choice
    }

    /// The guarded branches in written order, then the tokens that need more lookahead, then all others.
    fn arms(&mut self, decision: &Decision<'_>, wanted: &TokenSet) -> Vec<Arm> {
        let default = decision.branches.iter().position(is_default);
        let (mut arms, mut taken, mut last_resort) = (Vec::new(), TokenSet::EMPTY, None);
        for (index, branch) in decision.branches.iter().enumerate() {
            let Some(guard) = branch.guard else { continue };
            let tokens = branch.tried_on().difference(&taken);
            // `parse_prefix` may stop in a branch that can be empty, whatever comes next.
            let takes_any = branch.is_nullable && default.is_none() && guard.peek.is_empty();
            let pattern =
                if takes_any { Pattern::AnyBut(wanted.difference(&tokens)) } else { Pattern::OneOf(tokens.clone()) };
            arms.push(Arm { pattern, conditions: self.conditions(decision, index), target: Target::Branch(index) });
            if takes_any {
                last_resort = Some((index, wanted.difference(&tokens)));
            }
            if branch.is_certain() {
                taken.add(&tokens);
            }
            // A `peek` is also false on a token of its branch that it does not start with.
            let refused = branch.predict.difference(&taken);
            arms.extend(self.withdrawal(decision, index, &refused, false));
            if takes_any && self.skip_lists.count() > 0 && self.grammar.rule_of(decision.node).role == Role::Parser {
                arms.extend(self.withdrawal(decision, index, &refused, true));
            }
        }
        for (tokens, outcome) in &decision.lookahead.edges {
            let target = match outcome {
                Outcome::Branch(index) => Target::Branch(*index),
                Outcome::Further(trie) => Target::Probe(self.lookahead_probe(decision, tokens, trie)),
            };
            arms.push(Arm { pattern: Pattern::OneOf(tokens.difference(&taken)), conditions: Vec::new(), target });
            taken.add(tokens);
        }
        for (index, branch) in decision.branches.iter().enumerate() {
            if branch.guard.is_none() && Some(index) != default {
                let pattern = Pattern::OneOf(branch.predict.difference(&taken));
                arms.push(Arm { pattern, conditions: Vec::new(), target: Target::Branch(index) });
                taken.add(&branch.predict);
            }
        }
        // A guarded branch that can be empty is also asked on the tokens that all other guards have refused.
        if let Some((index, tokens)) = last_resort.filter(|(_, tokens)| !tokens.is_subset(&taken)) {
            let (pattern, conditions) = (Pattern::OneOf(tokens.difference(&taken)), self.conditions(decision, index));
            arms.push(Arm { pattern, conditions, target: Target::Branch(index) });
        }
        if let Some(index) = default {
            let pattern = Pattern::AnyBut(TokenSet::EMPTY);
            arms.push(Arm { pattern, conditions: Vec::new(), target: Target::Branch(index) });
        }
        arms
    }

    pub(crate) fn conditions(&mut self, decision: &Decision<'_>, index: usize) -> Vec<Condition> {
        let (branch, mut conditions) = (&decision.branches[index], Vec::new());
        let Some(guard) = branch.guard else { return conditions };
        self.looks_ahead |= !guard.is_prefer();
        match self.fits(decision, index) {
            Ok(fits) => conditions.extend(fits),
            Err(_) => self.shortfalls.push(Shortfall::Lookahead(guard.place)),
        }
        if guard.peek.len() > 1 {
            conditions.push(self.row(decision, index, &guard.peek));
        }
        if let Some(peek) = &guard.recognizer {
            let places = self.places(decision, index, Some(peek.rule));
            let first_cut = self.add_cuts(&places, decision);
            conditions.push(Condition::Rule { branch: index, first_cut, follow: self.after_peek(decision.node) });
        }
        if let Some(unless) = &guard.unless {
            conditions.push(self.unless(decision, index, unless.rule));
        }
        if let Some(when) = guard.when {
            let has_lexer = !self.grammar.is_scannerless() && !self.grammar.syntax.header.reads_tokens();
            if branch.is_nullable && has_lexer && when.uses(Context::Next) {
                conditions.push(Condition::FindsAnyNext);
            }
            conditions.push(Condition::When(index, self.refusal(decision, index)));
        }
        conditions
    }

    fn unless(&mut self, decision: &Decision<'_>, branch: usize, rule: RuleId) -> Condition {
        let (grammar, body) = (self.grammar, self.grammar.rules[rule].body);
        let is_contextual = |token| grammar.tokens[token].kind == TokenKind::Contextual;
        // A contextual token of the branch may also win the text from a global one of the `unless`.
        let rivals = self.analysis.sets.first[body].union(&decision.branches[branch].tried_on());
        // A branch that can be empty is asked on text that is no token yet, and may become one of the `unless`.
        let is_asked_on_all = decision.branches[branch].is_nullable && !grammar.syntax.header.reads_tokens();
        let has_strangers = !grammar.is_scannerless() && (is_asked_on_all || rivals.iter().any(is_contextual));
        let strangers = if has_strangers { self.sets().first[body].clone() } else { TokenSet::EMPTY };
        let places = self.places(decision, branch, Some(rule));
        let (first_cut, follow) = (self.add_cuts(&places, decision), self.after_peek(decision.node));
        let shared = self.shared_with_others(decision, branch, rule);
        Condition::Unless { branch, first_cut, follow, strangers, shared, refusal: self.refusal(decision, branch) }
    }

    /// The index of the tokens that a message leaves out once the guard of this branch was false.
    fn refusal(&mut self, decision: &Decision<'_>, index: usize) -> usize {
        let mut refused = decision.branches[index].tried_on();
        for other in decision.branches.iter().filter(|other| other.guard.is_none()) {
            refused = refused.difference(&other.predict);
        }
        self.refusals.insert_full(refused).0
    }

    /// The arm that withdraws those of the `refused` tokens that are contextual and that no later branch starts with.
    fn withdrawal(
        &mut self,
        decision: &Decision<'_>,
        guarded: usize,
        refused: &TokenSet,
        is_hidden: bool,
    ) -> Option<Arm> {
        let (mut tokens, mut others, mut may_be_empty) = (TokenSet::EMPTY, TokenSet::EMPTY, false);
        for token in refused.iter().filter(|&token| self.grammar.tokens[token].kind == TokenKind::Contextual) {
            tokens.insert(token);
        }
        for (index, branch) in decision.branches.iter().enumerate().filter(|&(index, _)| index != guarded) {
            others.add(&self.first_with_marks(branch));
            if index > guarded || branch.guard.is_none() {
                tokens = tokens.difference(&branch.first);
                may_be_empty |= branch.is_nullable;
            }
        }
        if tokens.is_empty() {
            return None;
        }
        // The choice starts anew, so a guard that was false, or not asked, may yet hold for another token.
        for branch in decision.branches[..guarded].iter().filter(|branch| branch.guard.is_some()) {
            others.add(&branch.predict);
        }
        let own = decision.branches[guarded].predict.iter();
        others.extend(own.filter(|&token| self.grammar.tokens[token].kind != TokenKind::Contextual));
        let after = may_be_empty.then(|| self.after_leaving(decision));
        let mut conditions = vec![Condition::Withdrawal { others, after, hidden: is_hidden.then(|| tokens.clone()) }];
        conditions.extend(has_guarded_empty_branch(decision).then_some(Condition::SettlesToken));
        let pattern = if is_hidden { Pattern::AnyBut(tokens) } else { Pattern::OneOf(tokens) };
        Some(Arm { pattern, conditions, target: Target::Restart })
    }

    fn first_with_marks(&self, branch: &Branch<'_>) -> TokenSet {
        let mut first = branch.first.clone();
        for token in branch.first.iter() {
            first.add(&TokenSet::from_iter(self.marking.unbounded.get(&token).copied()));
        }
        first
    }

    /// What may come if a decision takes nothing. The caller of a rule counts its operators among that.
    fn after_leaving(&mut self, decision: &Decision<'_>) -> After {
        let (sets, rule) = (&self.analysis.sets, self.grammar.nodes[decision.node].rule);
        let mut follow = self.after(decision.node);
        if decision.kind == DecisionKind::Operator {
            if self.told_of_outside.contains(rule) {
                return After::Outside;
            }
            follow.banned = sets.operators[rule].difference(&sets.outer_follow[rule]);
        }
        let is_first = matches!(decision.kind, DecisionKind::Alternatives | DecisionKind::Enter);
        if is_first && self.may_start_its_rule(decision.node) { After::AtStart(follow) } else { After::Follow(follow) }
    }

    pub(crate) fn may_start_its_rule(&self, node: NodeId) -> bool {
        let is_first = |(inner, outer): (NodeId, NodeId)| match &self.grammar.nodes[outer].kind {
            NodeKind::Sequence(parts) => {
                parts.iter().take_while(|part| part.node != inner).all(|part| self.analysis.sets.nullable[part.node])
            }
            _ => true,
        };
        self.grammar.steps_outward(node).all(is_first)
    }

    /// The branches that the next byte alone picks.
    ///
    /// Scanning their token can wait until it is taken. If that fails, it does so with the error that the decision would
    /// have given.
    fn presumed(&self, decision: &Decision<'_>) -> IdSet<usize> {
        let (grammar, mut presumed, mut bytes) = (self.grammar, IdSet::EMPTY, Vec::new());
        let may_end_peek = self.analysis.sets.may_end_peek(decision.node, grammar);
        for branch in &decision.branches {
            // `parse_prefix` and a peek may end before any text, and recovery minds in which rule an error is.
            let may_leave = branch.is_nullable && (may_end_peek || grammar.has_recovery());
            if may_leave || branch.predict.contains(END) || grammar.syntax.header.reads_tokens() {
                return presumed;
            }
            bytes.push(self.looks.first_bytes(&branch.predict));
        }
        let shared = ByteSet::shared(&bytes);
        for (index, branch) in decision.branches.iter().enumerate() {
            let is_picked = branch.guard.is_none() && !branch.is_nullable && !bytes[index].meets(&shared);
            let needs_scan = branch.first.iter().any(|token| !self.looks.is_lone_byte(token));
            if is_picked && needs_scan && !branch.way.node().is_some_and(|node| self.changing_errors.contains(node)) {
                presumed.insert(index);
            }
        }
        presumed
    }
}

/// The nodes that can reach a `#[recover]` rule or a computed count before their first token, and so change an error there.
pub(crate) fn changing_errors(grammar: &Grammar<'_>, analysis: &Analysis<'_>) -> IdSet<NodeId> {
    let (mut starts, mut causes) = (grammar.nodes.map(|_| Vec::new()), Vec::new());
    for (id, node) in grammar.nodes.iter() {
        let (first_parts, is_cause) = match &node.kind {
            NodeKind::Call(callee, _) => {
                (vec![grammar.rules[*callee].body], grammar.rules[*callee].recover().is_some())
            }
            kind => (analysis.sets.left_children(kind), matches!(kind, NodeKind::Repeat(it) if has_computed_count(it))),
        };
        for part in first_parts {
            starts[part].push(id);
        }
        causes.extend(is_cause.then_some(id));
    }
    graph::reachable(&starts, causes)
}

pub(crate) fn has_computed_count(repeat: &Repeat<'_>) -> bool {
    repeat.bounds.is_some_and(|bounds| !bounds.expressions().is_empty())
}

/// The rules with an operator whose token can also follow them from outside, in some callers, and which may withdraw
/// that token or look past it.
pub(crate) fn told_of_outside(grammar: &Grammar<'_>, analysis: &Analysis<'_>) -> IdSet<RuleId> {
    let mut rules = IdSet::EMPTY;
    for decision in analysis.decisions.values().flatten().filter(|decision| decision.kind == DecisionKind::Operator) {
        let rule = grammar.nodes[decision.node].rule;
        let may_follow = |(tokens, _): &(TokenSet, _)| tokens.meets(&analysis.sets.outer_follow[rule]);
        if grammar.rules[rule].role == Role::Parser && decision.lookahead.edges.iter().any(may_follow) {
            rules.insert(rule);
        }
        for branch in decision.branches.iter().filter(|branch| branch.may_be_refused() && !grammar.is_scannerless()) {
            let shared = branch.first.intersection(&analysis.sets.outer_follow[rule]);
            if shared.iter().any(|token| grammar.tokens[token].kind == TokenKind::Contextual) {
                rules.insert(rule);
            }
        }
    }
    rules
}

/// The tokens that a guard may withdraw before the parser goes on without a token, and so may be looked for again.
pub(crate) fn revivable(grammar: &Grammar<'_>, analysis: &Analysis<'_>) -> TokenSet {
    let decisions = analysis.decisions.values().flatten().filter(|decision| has_guarded_empty_branch(decision));
    let refusable = decisions.flat_map(|decision| &decision.branches).filter(|branch| branch.may_be_refused());
    let contextual = grammar.tokens_of(TokenKind::Contextual).filter(|_| !grammar.is_scannerless());
    TokenSet::from_iter(refusable.map(|branch| &branch.predict)).intersection(&contextual.collect())
}

fn has_guarded_empty_branch(decision: &Decision<'_>) -> bool {
    decision.branches.iter().any(|branch| branch.is_nullable && branch.guard.is_some())
}

fn contested(decision: &Decision<'_>) -> TokenSet {
    let Some(default) = decision.branches.iter().find(|branch| is_default(branch)) else { return TokenSet::EMPTY };
    let others = decision.branches.iter().filter(|it| !is_default(it) && it.guard.is_none_or(|it| it.when.is_none()));
    TokenSet::from_iter(others.map(|branch| &branch.first)).intersection(&default.predict)
}

/// The branch that can be empty and has no guard takes whatever the others leave.
fn is_default(branch: &Branch<'_>) -> bool {
    branch.is_nullable && branch.guard.is_none()
}
