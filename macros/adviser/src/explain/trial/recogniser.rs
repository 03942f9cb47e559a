//! Whether a grammar takes a row of tokens. It obeys `peek` and `prefer`, and tries every way that they leave open, so
//! it also works on a grammar that still has conflicts or left recursion. It lets any count pass, and a `take!` is empty.

use descant_analyser::analysis::{Branch, DecisionKind, Way};
use descant_frontend::resolve::{END, Grammar, NodeId, NodeKind, Repeat, RuleId, TokenId};
use descant_frontend::support::ids::IdVec;
use descant_frontend::support::map::{Map, Set};
use descant_frontend::syntax::{Count, Trailing};

use super::Sentence;
use crate::explain::Subject;

/// A bit for each position in the input.
type Positions = u64;

/// The longest input that has a bit for each position.
pub const MAX_TOKENS: usize = Positions::BITS as usize - 1;
const MAX_DEPTH: usize = 400;

pub struct Recogniser<'a> {
    subject: Subject<'a>,
    /// The grammar by whose ids sentences go, and what its tokens are here.
    original: &'a Grammar<'a>,
    tokens: IdVec<TokenId, Option<TokenId>>,
    input: Vec<Option<TokenId>>,
    /// Where each rule can end, from each start.
    known: Map<(RuleId, usize), Positions>,
    visited: Set<(RuleId, usize)>,
    has_grown: bool,
    depth: usize,
    steps_left: usize,
}

impl<'a> Recogniser<'a> {
    pub fn new(subject: Subject<'a>, original: &'a Grammar<'a>) -> Self {
        let mut by_name = Map::default();
        for (id, token) in subject.grammar.tokens.iter() {
            by_name.insert(token.name.as_str(), id);
        }
        let tokens = original.tokens.map(|token| by_name.get(token.name.as_str()).copied());
        let (known, visited) = (Map::default(), Set::default());
        Self { subject, original, tokens, input: Vec::new(), known, visited, has_grown: false, depth: 0, steps_left: 0 }
    }

    /// `None` if that takes too many steps or too deep a stack.
    pub fn accepts(&mut self, sentence: &Sentence, steps_left: &mut usize) -> Option<bool> {
        let name = &self.original.rules[sentence.rule].name;
        let rule = self.subject.grammar.rules.iter().find(|(_, rule)| rule.name == *name)?.0;
        (self.input, self.known, self.depth, self.steps_left) = (Vec::new(), Map::default(), 0, *steps_left);
        for &token in &sentence.tokens {
            self.input.push(self.tokens[token]);
        }
        // A left-recursive rule learns more of its ends in each round.
        let ends = loop {
            (self.visited, self.has_grown) = (Set::default(), false);
            let ends = self.rule(rule, 0);
            if ends.is_none() || !self.has_grown || self.subject.analysis.defects.is_empty() {
                break ends;
            }
        };
        *steps_left = self.steps_left;
        Some(ends? >> self.input.len() == 1)
    }

    fn token(&self, at: usize) -> Option<TokenId> {
        self.input.get(at).copied().unwrap_or(Some(END))
    }

    fn rule(&mut self, rule: RuleId, at: usize) -> Option<Positions> {
        let is_new = self.visited.insert((rule, at));
        let ends = if is_new { self.ends(self.subject.grammar.rules[rule].body, 1 << at)? } else { 0 };
        let known = self.known.entry((rule, at)).or_default();
        self.has_grown |= ends & !*known != 0;
        *known |= ends;
        Some(*known)
    }

    /// Where `node` can end, from any of `starts`.
    fn ends(&mut self, node: NodeId, mut starts: Positions) -> Option<Positions> {
        let (sets, mut ends) = (self.subject.sets, 0);
        self.depth = Some(self.depth + 1).filter(|&depth| depth < MAX_DEPTH)?;
        while let Some(at) = take_first(&mut starts) {
            self.steps_left = self.steps_left.checked_sub(1)?;
            let needs_no_token = sets.nullable[node] || sets.leading_take[node].is_some();
            if needs_no_token || self.token(at).is_some_and(|token| sets.first[node].contains(token)) {
                ends |= self.ends_from(node, at)?;
            }
        }
        self.depth -= 1;
        Some(ends)
    }

    fn ends_from(&mut self, node: NodeId, at: usize) -> Option<Positions> {
        match self.subject.kind(node) {
            NodeKind::Token(END) => Some(1 << at),
            NodeKind::Token(_) => Some(2 << at),
            NodeKind::Call(callee, _) => self.rule(*callee, at),
            NodeKind::Choice(_) => Some(self.decide(node, DecisionKind::Alternatives, 1 << at)?.0),
            NodeKind::Repeat(repeat) => self.repeat(node, repeat, at),
            NodeKind::Operators { operands, .. } => {
                let (mut open, mut seen, mut ends) = (self.ends(*operands, 1 << at)?, 0, 0);
                while open != 0 {
                    seen |= open;
                    let (further, left) = self.decide(node, DecisionKind::Operator, open)?;
                    (open, ends) = (further & !seen, ends | left);
                }
                Some(ends)
            }
            kind => {
                let mut ends = 1 << at;
                for child in kind.children() {
                    ends = self.ends(child, ends)?;
                }
                Some(ends)
            }
        }
    }

    fn repeat(&mut self, node: NodeId, repeat: &Repeat<'_>, at: usize) -> Option<Positions> {
        let (mut open, mut ends) = match repeat.count {
            Count::AtLeastOne => (self.ends(repeat.body, 1 << at)?, 0),
            _ if repeat.is_exact() => (self.ends(repeat.body, 1 << at)?, 1 << at),
            Count::Any | Count::Optional => self.decide(node, DecisionKind::Enter, 1 << at)?,
        };
        if repeat.count == Count::Optional {
            return Some(open | ends);
        }
        let is_plain_star = repeat.count == Count::Any && repeat.separator.is_none();
        let (again, mut seen) = (if is_plain_star { DecisionKind::Enter } else { DecisionKind::Again }, 0);
        while open != 0 {
            seen |= open;
            let (further, left) = if repeat.is_exact() {
                (self.ends(repeat.separator.map_or(repeat.body, |(separator, _)| separator), open)?, open)
            } else {
                self.decide(node, again, open)?
            };
            let (further, left_later) = match repeat.separator {
                None => (further, 0),
                Some((_, Trailing::Forbidden)) => (self.ends(repeat.body, further)?, 0),
                Some(_) if repeat.is_exact() => (self.ends(repeat.body, further)?, further),
                Some((_, Trailing::Allowed)) => self.decide(node, DecisionKind::AfterSeparator, further)?,
            };
            (open, ends) = (further & !seen, ends | left | left_later);
        }
        Some(ends)
    }

    /// Where the branches that a decision can enter from `starts` end, and the starts at which it can leave.
    fn decide(&mut self, node: NodeId, kind: DecisionKind, mut starts: Positions) -> Option<(Positions, Positions)> {
        let decision = self.subject.analysis.decisions[node].iter().find(|decision| decision.kind == kind)?;
        let (mut entered, mut left) = (0, 0);
        while let Some(at) = take_first(&mut starts) {
            for index in decision.order() {
                let branch = &decision.branches[index];
                if !self.may_take(branch, at)? {
                    continue;
                }
                match branch.way {
                    Way::Into(inner) => entered |= self.ends(inner, 1 << at)?,
                    Way::Leave => left |= 1 << at,
                }
                if branch.guard.is_some_and(|guard| guard.when.is_none()) {
                    break;
                }
            }
        }
        Some((entered, left))
    }

    fn may_take(&mut self, branch: &Branch<'_>, at: usize) -> Option<bool> {
        let Some(guard) = branch.guard else { return Some(true) };
        let mut holds = self.token(at).is_some_and(|token| branch.predict.contains(token));
        for (offset, tokens) in guard.peek.iter().enumerate() {
            holds &= self.token(at + offset).is_some_and(|token| tokens.contains(token));
        }
        if let Some(peek) = guard.recognizer.as_ref().filter(|_| holds) {
            holds = self.rule(peek.rule, at)? != 0;
        }
        Some(holds)
    }
}

fn take_first(positions: &mut Positions) -> Option<usize> {
    let first = (*positions != 0).then(|| positions.trailing_zeros() as usize);
    *positions &= positions.wrapping_sub(1);
    first
}
