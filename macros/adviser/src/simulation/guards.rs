//! What the guards make of a row of tokens. The same code serves the reader of texts, and the trials of cures.

use std::ops::Not;

use descant_analyser::analysis::{Branch, Decision, Outcome, Trie};
use descant_analyser::network::{Configuration, Edge, Guarded};
use descant_frontend::resolve::{END, RuleId, TokenId, TokenKind, TokenSet};
use descant_frontend::support::map::{Map, Set};

use super::machine::{Context, Machine};
use crate::Subject;

/// The next tokens. A row that reaches the end of input ends in `END`.
#[derive(Clone, Copy)]
pub struct Row<'t> {
    pub tokens: &'t [TokenId],
    /// Whether unknown tokens may come after these.
    pub may_go_on: bool,
}

/// Ordered so that `min` is "and", and `max` is "or".
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Truth {
    No,
    Maybe,
    Yes,
}

/// What the parser can do with the first token of a row.
#[derive(Default)]
pub struct Choice {
    /// Where it can be after the token. There are several outcomes if it depends on Rust code.
    pub outcomes: Vec<Vec<Configuration>>,
    /// The branches whose false guards may leave the token without one, and so withdraw it.
    pub refusals: Set<Guarded>,
}

impl Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        [Self::Yes, Self::Maybe, Self::No][self as usize]
    }
}

impl Row<'_> {
    /// The row without its first token. The end of input is followed by itself.
    fn rest(self) -> Self {
        if self.tokens == [END] { self } else { Self { tokens: self.tokens.get(1..).unwrap_or_default(), ..self } }
    }

    /// The answer to a question about a token that the row does not have.
    fn past_its_end(self) -> Truth {
        if self.may_go_on { Truth::Maybe } else { Truth::No }
    }
}

impl<'a> Machine<'a> {
    /// Whether `rule` can accept these tokens. Where the grammar has conflicts, any branch may be taken.
    pub fn accepts(&mut self, rule: RuleId, tokens: &[TokenId]) -> Option<bool> {
        let (tokens, mut id) = ([tokens, &[END]].concat(), self.start(rule));
        for start in 0..tokens.len() {
            let context = Some(self.context(id)).filter(|context| !context.is_opaque)?;
            let choice = self.choose(&context, Row { tokens: &tokens[start..], may_go_on: false }, None)?;
            if choice.outcomes.is_empty() {
                return Some(false);
            }
            id = self.at(choice.outcomes.concat());
        }
        Some(true)
    }

    /// After a withdrawal, the choices on the way to `resumed_at` have been made, so only moves through it are left.
    pub fn choose(&mut self, context: &Context, row: Row<'_>, resumed_at: Option<Configuration>) -> Option<Choice> {
        self.spend(4 + context.moves.len() / 4)?;
        let (token, mut sure, mut choice) = (row.tokens[0], Vec::new(), Choice::default());
        let mut doubtful: Map<_, Vec<Configuration>> = Map::default();
        // Whether some branch is sure to take the token, and the decisions at which one does if the parser gets there.
        let (mut has_branch, mut with_a_branch) = (false, Vec::new());
        // The answers for each branch that some way to the token goes through.
        let mut answers = Map::default();
        for step in context.moves.iter().filter(|step| step.guards.is_some() && step.token == token) {
            let way = Vec::from_iter(self.explorer.guards(step.guards));
            self.spend(8 * way.len())?;
            answers.extend(way.into_iter().map(|guarded| (guarded, None)));
        }
        for step in &context.moves {
            if step.token.0 != token.0 {
                continue;
            } else if step.guards.is_none() && resumed_at.is_none() {
                has_branch = true;
                sure.push(step.to);
                continue;
            }
            let mut way = Vec::from_iter(self.explorer.guards(step.guards));
            if let Some(decision) = resumed_at {
                let Some(index) = way.iter().position(|guarded| guarded.decision == decision) else { continue };
                way.truncate(index + 1);
            }
            let (mut is_taken, mut may_be_refused) = (Truth::Yes, false);
            let decisions = Vec::from_iter(way.iter().map(|guarded| guarded.decision));
            while let Some(guarded) = way.pop().filter(|_| is_taken != Truth::No) {
                if answers[&guarded].is_none() {
                    answers[&guarded] = Some(self.ask_guards(guarded, row, &|other| answers.contains_key(&other))?);
                }
                let (gets_its_turn, holds) = answers[&guarded]?;
                if gets_its_turn != Truth::No && holds != Truth::Yes {
                    may_be_refused = true;
                    choice.refusals.insert(guarded);
                }
                is_taken = is_taken.min(gets_its_turn).min(holds);
            }
            if is_taken != Truth::No && !may_be_refused {
                has_branch |= is_taken == Truth::Yes;
                with_a_branch.extend(decisions);
            }
            match is_taken {
                Truth::Yes => sure.push(step.to),
                Truth::Maybe => doubtful.entry(step.guards).or_default().push(step.to),
                Truth::No => {}
            }
        }
        choice.outcomes.extend(Some(sure).filter(|sure| !sure.is_empty()));
        choice.outcomes.extend(doubtful.into_values());
        // An earlier choice may have looked ahead, and passed over the branch that is sure to take the token.
        let is_taken = has_branch && !self.looked_past.contains(token);
        choice.refusals.retain(|refusal| !is_taken && !with_a_branch.contains(&refusal.decision));
        self.has_guessed |= has_branch && !choice.refusals.is_empty();
        Some(choice)
    }

    /// Whether guards can leave `token` without a branch.
    pub fn may_refuse(&mut self, context: &Context, token: TokenId) -> bool {
        context.guarded.contains(token)
            && self
                .choose(context, Row { tokens: &[token], may_go_on: true }, None)
                .is_none_or(|it| !it.refusals.is_empty())
    }

    /// The tokens that only this branch can take.
    pub fn only_behind(&self, context: &Context, branch: Guarded) -> TokenSet {
        let others = context.moves.iter().filter(|step| self.explorer.guards(step.guards).all(|it| it != branch));
        context.guarded.difference(&others.map(|step| step.token).collect())
    }

    /// Whether a `when` or an `unless` stands on the way to `token`.
    pub fn may_be_ruled_out(&self, context: &Context, token: TokenId) -> bool {
        let mut ways =
            context.moves.iter().filter(|step| step.token == token).flat_map(|step| self.explorer.guards(step.guards));
        ways.any(|guarded| {
            let guard = self.decision(guarded).and_then(|decision| decision.branches[guarded.branch].guard);
            guard.is_some_and(|guard| guard.when.is_some() || guard.unless.is_some())
        })
    }

    fn decision(&self, guarded: Guarded) -> Option<&'a Decision<'a>> {
        let Edge::Decision { node, kind, .. } = self.explorer.network.edges[guarded.decision.point] else {
            return None;
        };
        self.subject.analysis.decisions[node].iter().find(|decision| decision.kind == kind)
    }

    /// Whether all guards that are asked before the branch are false, and whether its own holds.
    fn ask_guards(
        &mut self,
        guarded: Guarded,
        row: Row<'_>,
        sees_token: &dyn Fn(Guarded) -> bool,
    ) -> Option<(Truth, Truth)> {
        let (decision, mut gets_its_turn) = (self.decision(guarded)?, Truth::Yes);
        let own = &decision.branches[guarded.branch];
        for (index, rival) in decision.branches.iter().enumerate() {
            // Without a scanner, a `prefer` leaves every branch the texts that only it can read.
            let is_asked = rival.guard.is_some_and(|it| !(it.is_prefer() && self.subject.grammar.is_scannerless()));
            let is_earlier = is_asked && (index < guarded.branch || own.guard.is_none());
            // After a skip that its rule does not allow, a branch does not see the token.
            let is_open = rival.is_nullable || sees_token(Guarded { branch: index, ..guarded });
            if is_earlier && is_open && rival.predict.contains(row.tokens[0]) {
                gets_its_turn = gets_its_turn.min(!self.holds(rival, row)?);
            }
        }
        Some((gets_its_turn, self.holds(own, row)?))
    }

    /// Whether `#[lookahead(k)]` leaves a guarded branch its turn. It does not if the next tokens fit only a later
    /// branch, unless the guarded one can cut their text in a way of its own, which the row does not show.
    fn stays(&mut self, branch: &Branch<'_>, mut row: Row<'_>) -> Truth {
        let Ok(mut trie) = branch.lookahead.as_ref() else { return Truth::Maybe };
        loop {
            let Some(&token) = row.tokens.first() else { return Truth::Maybe };
            match trie.edges.iter().find(|(tokens, _)| tokens.contains(token)) {
                Some((_, Outcome::Further(further))) => (trie, row) = (further, row.rest()),
                Some((rivals, Outcome::Branch(Trie::GIVES_WAY))) => {
                    let own = TokenSet::from_iter(trie.edges.iter().map(|(tokens, _)| tokens)).difference(rivals);
                    let Subject { grammar, lexer, .. } = self.subject;
                    let is_disputed =
                        lexer.is_some_and(|it| !it.disputed(grammar, &own, &TokenSet::of(token)).is_empty());
                    self.has_guessed |= is_disputed;
                    return if is_disputed { Truth::Maybe } else { Truth::No };
                }
                _ => return Truth::Yes,
            }
        }
    }

    fn holds(&mut self, branch: &Branch<'_>, row: Row<'_>) -> Option<Truth> {
        let Some(guard) = branch.guard else { return Some(Truth::Yes) };
        let most = if guard.when.is_some() { Truth::Maybe } else { Truth::Yes }.min(self.stays(branch, row));
        let most = match &guard.unless {
            Some(unless) => most.min(!self.starts_with(unless.rule, row, true)?),
            None => most,
        };
        if let Some(peek) = &guard.recognizer {
            return Some(self.starts_with(peek.rule, row, false)?.min(most));
        }
        let mut rest = row;
        for (position, wanted) in guard.peek.iter().enumerate() {
            match rest.tokens.first() {
                Some(&token) if wanted.contains(token) => rest = rest.rest(),
                Some(&token) if position > 0 && self.may_be_cut_otherwise(token, wanted) => return Some(Truth::Maybe),
                Some(_) => return Some(Truth::No),
                None => return Some(row.past_its_end().min(most)),
            }
        }
        Some(most)
    }

    /// Where a peek wants only global tokens, it need not see a contextual one, and may cut that text otherwise.
    /// At the end of the input, it may find tokens of the layout.
    fn may_be_cut_otherwise(&mut self, token: TokenId, wanted: &TokenSet) -> bool {
        let (tokens, Some(lexer)) = (&self.subject.grammar.tokens, self.subject.lexer) else { return false };
        let is_contextual = |token: TokenId| tokens[token].kind == TokenKind::Contextual;
        let others = wanted.iter().chain(self.subject.grammar.tokens_of(TokenKind::Skip)).collect();
        let may_differ =
            is_contextual(token) && !wanted.iter().any(is_contextual) && lexer.has_lookalike(token, &others)
                || token == END && self.subject.grammar.indentation.is_some();
        self.has_guessed |= may_differ;
        may_differ
    }

    /// Whether the items of a peek match the start of `row`. As a rule does, they go on for as long as they can.
    fn starts_with(&mut self, peek: RuleId, row: Row<'_>, is_unless: bool) -> Option<Truth> {
        let (body, mut answers) = (self.subject.grammar.rules[peek].body, Vec::new());
        let start = self.start(peek);
        let mut open = vec![(start, row)];
        while let Some((id, row)) = open.pop() {
            let context = Some(self.context(id)).filter(|context| !context.is_opaque)?;
            let may_end = context.moves.iter().any(|step| step.token == END && step.node == body);
            let choice = match row.tokens {
                [] => Choice::default(),
                _ => self.choose(&context, row, None)?,
            };
            // A token that is withdrawn inside the peek is cut anew, which the row does not show.
            if !choice.refusals.is_empty() && self.subject.grammar.tokens[row.tokens[0]].kind == TokenKind::Contextual {
                self.has_guessed = true;
                return Some(Truth::Maybe);
            }
            let may_stop = choice.outcomes.is_empty() || !choice.refusals.is_empty();
            let has_lookalike = |token| self.subject.lexer.is_some_and(|it| it.has_lookalike(token, &context.legal));
            let is_unknown = match row.tokens.first() {
                None => row.may_go_on && !(may_end && context.moves.len() == 1),
                // An `unless` looks for its own tokens, and may find `"end"` where the row has a name.
                Some(&token) if is_unless && may_stop && has_lookalike(token) => true,
                Some(&token) => may_stop && id != start && self.may_be_cut_otherwise(token, &context.legal),
            };
            if is_unknown {
                return Some(Truth::Maybe);
            } else if may_stop || may_end && row.tokens == [END] {
                answers.push(may_end);
            }
            if !(may_end && row.tokens == [END]) {
                for outcome in choice.outcomes {
                    open.push((self.at(outcome), row.rest()));
                }
            }
        }
        Some(match (answers.contains(&true), answers.contains(&false)) {
            (true, true) => Truth::Maybe,
            (true, false) => Truth::Yes,
            (false, _) => Truth::No,
        })
    }
}
