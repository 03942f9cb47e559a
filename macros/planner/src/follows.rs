//! What may come next at each point of a rule, as the constants that the parser joins at run time.

use descant_analyser::analysis::{Rest, Sets};
use descant_frontend::resolve::{END, NodeId, NodeKind, Operand, RuleId, TokenSet};
use descant_frontend::syntax::{Count, Fixity, Spacing};

use crate::{InForce, Planner, recovery};

/// The runtime's `Follow`.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct FollowSets {
    pub next: TokenSet,
    /// By skip list. Sets that are missing at the end are empty.
    pub after_skips: Vec<TokenSet>,
    pub awaited: TokenSet,
}

/// How the parser makes the `Follow` for one point.
#[derive(Default, PartialEq)]
pub struct Follow {
    /// An index into the constants, unless the rule adds nothing here.
    pub constant: Option<usize>,
    /// The tokens that may come after the skips that the rule has inherited.
    pub inherited: TokenSet,
    pub outer: Outer,
    /// The tokens that may not come, whatever the caller says.
    pub banned: TokenSet,
}

/// What the `Follow` that the rule was called with adds.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Outer {
    #[default]
    Nothing,
    /// The rule must go on, so it adds only what recovery awaits.
    Later,
    /// The rule may end here.
    Next,
}

/// A [`Follow`] that is being put together.
#[derive(Default)]
pub struct Draft {
    pub sets: FollowSets,
    inherited: TokenSet,
}

impl<'g> Planner<'g> {
    pub(crate) fn sets(&self) -> &'g Sets {
        self.marking.sets(self.analysis)
    }

    /// For the point after `node`. A call's includes the operators of the called rule.
    pub(crate) fn after(&mut self, node: NodeId) -> Follow {
        let (grammar, sets, rule) = (self.grammar, self.sets(), self.grammar.nodes[node].rule);
        let mut draft = self.draft(&sets.rest[node], rule);
        let empty_operand = self.empty_operand_after(node);
        if empty_operand.is_some() {
            // FIRST of an operand that can be empty has the operators of every level.
            let operators = sets.operators[rule].difference(&self.first_of_operands(rule));
            let operators = operators.difference(&self.first_before_operand(node));
            let Rest { next, spaced, is_open } = &sets.rest[node];
            draft = self.draft(
                &Rest { next: next.difference(&operators), spaced: spaced.difference(&operators), is_open: *is_open },
                rule,
            );
        }
        match grammar.nodes[node].kind {
            NodeKind::Call(callee, None) => {
                let skips = self.skip_lists.in_force(if grammar.rules[callee].skips.is_some() { callee } else { rule });
                self.allow(&mut draft, &sets.operators[callee], grammar.rules[callee].syntax.spacing, skips);
            }
            NodeKind::Call(_, Some(operand)) if grammar.has_nonassoc(rule) => {
                return self.after_operand(node, draft, operand);
            }
            _ => {}
        }
        if grammar.has_recovery() {
            draft.sets.awaited = recovery::awaited(node, grammar);
        }
        match empty_operand {
            Some(operand) => self.after_operand(node, draft, operand),
            None => self.finish(draft, sets.rest[node].is_open, rule),
        }
    }

    /// The right operand that can come next after `node` and be empty, in a rule that bans some operators.
    fn empty_operand_after(&self, node: NodeId) -> Option<Operand> {
        let (grammar, sets) = (self.grammar, self.sets());
        if !grammar.has_nonassoc(grammar.nodes[node].rule) || !sets.rest[node].is_open || self.is_in_count(node) {
            return None;
        }
        let mut beside = grammar.ancestors(node).flat_map(|outer| grammar.nodes[outer].kind.children());
        beside.find_map(|other| match grammar.nodes[other].kind {
            NodeKind::Call(_, operand) if other != node => operand,
            _ => None,
        })
    }

    /// What the items of an operator can start with that come after `node`, and may all be absent.
    fn first_before_operand(&self, node: NodeId) -> TokenSet {
        let (grammar, mut first) = (self.grammar, TokenSet::EMPTY);
        for (inner, outer) in grammar.steps_outward(node) {
            let kind = &grammar.nodes[outer].kind;
            let later = match kind {
                NodeKind::Sequence(_) => kind.children().into_iter().filter(|&item| item > inner).collect(),
                NodeKind::Repeat(repeat) if repeat.count != Count::Optional => kind.children(),
                _ => Vec::new(),
            };
            for item in later.into_iter().filter(|&it| !matches!(grammar.nodes[it].kind, NodeKind::Call(_, Some(_)))) {
                first.add(&self.sets().first[item]);
            }
        }
        first
    }

    /// Whether `node` is in a round of a count, where its rest ends with that round.
    pub(crate) fn is_in_count(&self, node: NodeId) -> bool {
        let mut around = self.grammar.ancestors(node).filter(|&outer| outer != node);
        around
            .any(|outer| matches!(&self.grammar.nodes[outer].kind, NodeKind::Repeat(repeat) if repeat.bounds.is_some()))
    }

    fn first_of_operands(&self, rule: RuleId) -> TokenSet {
        match self.grammar.nodes[self.grammar.rules[rule].body].kind {
            NodeKind::Operators { operands, .. } => self.sets().first[operands].clone(),
            _ => TokenSet::EMPTY,
        }
    }

    /// For the point after the call at `node`, without the operators of the called rule.
    pub(crate) fn outside_call(&mut self, node: NodeId) -> Follow {
        let (rest, rule) = (&self.sets().rest[node], self.grammar.nodes[node].rule);
        self.finish(self.draft(rest, rule), rest.is_open, rule)
    }

    /// The same for the end of the entry `rule`.
    pub(crate) fn outside_entry(&mut self, rule: RuleId) -> Follow {
        let (mut draft, skips) = (Draft::default(), InForce::List(self.lexer.skip_list(&self.grammar.rules[rule])));
        self.allow(&mut draft, &TokenSet::of(END), Spacing::Skips, skips);
        self.finish_alone(draft, rule)
    }

    /// An outer operand may have banned operators that this one allows again.
    fn after_operand(&mut self, node: NodeId, mut draft: Draft, operand: Operand) -> Follow {
        let (sets, rule) = (self.sets(), self.grammar.nodes[node].rule);
        let (mut level, mut others) = (TokenSet::EMPTY, TokenSet::EMPTY);
        for operator in self.grammar.operators(rule) {
            let first = &sets.first[operator.alternative.node];
            if operator.power == operand.power { &mut level } else { &mut others }.add(first);
            if operator.power >= operand.weakest() {
                self.allow(&mut draft, first, self.grammar.nodes[node].spacing, self.skip_lists.in_force(rule));
            }
        }
        let banned = if operand.fixity == Fixity::Nonassoc {
            level.difference(&others).difference(&draft.sets.next)
        } else {
            TokenSet::EMPTY
        };
        Follow { banned, ..self.finish(draft, sets.rest[node].is_open, rule) }
    }

    /// For a point in `node` at which `tokens` come, or else what is outside if the point `is_open`.
    pub(crate) fn before_tokens(&mut self, tokens: &TokenSet, is_open: bool, node: NodeId) -> Follow {
        let node = &self.grammar.nodes[node];
        let draft = self.draft(&Rest::default().or(tokens, node.spacing), node.rule);
        self.finish(draft, is_open, node.rule)
    }

    /// For the start of the input, and for the end of the entry `rule`. Both gaps are that rule's, and allow its skips.
    pub(crate) fn around_entry(&mut self, id: RuleId) -> [Follow; 2] {
        let (rule, end) = (&self.grammar.rules[id], TokenSet::of(END));
        let skips = InForce::List(self.lexer.skip_list(rule));
        let mut first = self.sets().predict(rule.body, &end);
        first.add(&TokenSet::from_iter(self.marking.of_rule(id)));
        let (mut before, mut after) = (Draft::default(), Draft::default());
        self.allow(&mut before, &first, Spacing::Skips, skips);
        self.allow(&mut after, &end, Spacing::Skips, skips);
        self.allow(&mut after, &self.sets().operators[id], rule.syntax.spacing, skips);
        [self.finish_alone(before, id), self.finish_alone(after, id)]
    }

    /// Lets a peek see the end of input, past the skips of any entry rule.
    pub(crate) fn allow_end(&self, draft: &mut Draft) {
        for entry in self.grammar.entries() {
            let skips = InForce::List(self.lexer.skip_list(&self.grammar.rules[entry]));
            self.allow(draft, &TokenSet::of(END), Spacing::Skips, skips);
        }
    }

    fn draft(&self, rest: &Rest, rule: RuleId) -> Draft {
        let mut draft = Draft::default();
        draft.sets.next = rest.next.clone();
        self.allow(&mut draft, &rest.spaced, Spacing::Skips, self.skip_lists.in_force(rule));
        // The gap before the `$` of a peek is the entry rule's.
        if rest.next.contains(END) {
            self.allow_end(&mut draft);
        }
        draft
    }

    /// Lets `tokens` come, after a gap whose rule has this `spacing` and these `skips`.
    pub(crate) fn allow(&self, draft: &mut Draft, tokens: &TokenSet, spacing: Spacing, skips: InForce) {
        draft.sets.next.add(tokens);
        if self.skip_lists.count() == 0 || spacing != Spacing::Skips {
            return;
        }
        let tokens = tokens.difference(&TokenSet::from_iter(self.marking.any_bytes));
        match skips {
            _ if tokens.is_empty() => {}
            InForce::Inherited => _ = draft.inherited.add(&tokens),
            InForce::List(list) => {
                draft.sets.after_skips.resize(draft.sets.after_skips.len().max(list + 1), TokenSet::EMPTY);
                draft.sets.after_skips[list].add(&tokens);
            }
        }
    }

    fn finish(&mut self, draft: Draft, is_open: bool, rule: RuleId) -> Follow {
        if is_open && draft.sets == FollowSets::default() {
            return Follow { outer: Outer::Next, ..Follow::default() };
        }
        let outer = match (is_open, self.grammar.has_recovery()) {
            (true, _) => Outer::Next,
            (false, true) => Outer::Later,
            (false, false) => Outer::Nothing,
        };
        Follow { outer, ..self.finish_alone(draft, rule) }
    }

    /// For a point at which the caller has no say.
    pub(crate) fn finish_alone(&mut self, Draft { sets, inherited }: Draft, rule: RuleId) -> Follow {
        let constant = self.follows.get_index_of(&sets).unwrap_or(self.follows.len());
        self.follows.entry(sets).or_insert(rule);
        Follow { constant: Some(constant), inherited, ..Follow::default() }
    }
}
