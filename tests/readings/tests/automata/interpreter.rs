//! Walks the network, and asks the analyser's automata at each choice, as a generated parser does.

use std::ops::Range;

use descant_analyser::analysis::{Analysis, DecisionKind};
use descant_analyser::lexer::{self, Accept, DEAD, Lexer, StateId};
use descant_analyser::network::{CountStep, DEFAULT_LIST, Edge, ListId, PointId};
use descant_analyser::scannerless::Predictor;
use descant_frontend::resolve::{Grammar, NodeId, NodeKind, RuleId};
use descant_frontend::syntax::Spacing;
use descant_readings::grammar::is_cased;

/// Each token of a reading: which of the tokens that are written in the rules it is, and its place in the text.
pub type Derivation = Vec<(usize, Range<usize>)>;

pub struct Interpreter<'a> {
    pub grammar: &'a Grammar<'a>,
    pub analysis: &'a Analysis<'a>,
    pub lexer: &'a Lexer,
    /// The value of every count that is an expression.
    pub argument: usize,
}

struct Run<'a> {
    of: &'a Interpreter<'a>,
    text: &'a str,
    /// The end of the last token.
    end: usize,
    is_after_keyword: bool,
    /// The skips that may stand before the next token.
    gap: Option<ListId>,
    /// How deep the outermost call is that the run has been in since the last token. That call owns the gap.
    gap_depth: usize,
    tokens: Vec<(NodeId, Range<usize>)>,
}

impl Interpreter<'_> {
    /// It does not know the levels of operators, which change no row of tokens unless one is `#[nonassoc]`.
    pub fn parse(&self, entry: RuleId, text: &str) -> Option<Derivation> {
        let outside = Some(self.analysis.network.own_lists[entry].unwrap_or(DEFAULT_LIST));
        let mut run =
            Run { of: self, text, end: 0, is_after_keyword: false, gap: outside, gap_depth: 0, tokens: Vec::new() };
        run.call(entry, DEFAULT_LIST, 1)?;
        run.gap = outside;
        let is_token = |node: &NodeId| self.grammar.nodes[*node].kind.token().is_some();
        let mention = |node: NodeId| self.grammar.nodes.ids().take_while(|&it| it != node).filter(is_token).count();
        (run.past_gap()? == text.len())
            .then(|| run.tokens.into_iter().map(|(node, span)| (mention(node), span)).collect())
    }
}

impl Run<'_> {
    fn call(&mut self, rule: RuleId, inherited: ListId, depth: usize) -> Option<()> {
        let Interpreter { grammar, analysis: Analysis { network, .. }, lexer, .. } = *self.of;
        let list = network.own_lists[rule].unwrap_or(inherited);
        let mut point = network.before[grammar.rules[rule].body];
        let mut rounds = Vec::new();
        loop {
            point = match network.edges[point] {
                Edge::Token { node, token, to } => {
                    let start = self.past_gap()?;
                    self.take(self.longest(lexer.start(token), start)?, lexer::is_keyword(token, grammar), depth);
                    self.tokens.push((node, start..self.end));
                    to
                }
                Edge::Bytes { length, to, .. } => {
                    self.take(Some(self.end + length?).filter(|&end| self.text.is_char_boundary(end))?, false, depth);
                    to
                }
                Edge::Call { rule, to, .. } => {
                    self.call(rule, list, depth + 1)?;
                    self.gap_depth = self.gap_depth.min(depth);
                    to
                }
                Edge::Gap { owner, to } => {
                    if self.gap_depth == depth {
                        self.gap = (grammar.nodes[owner].spacing == Spacing::Skips).then_some(list);
                    }
                    to
                }
                Edge::Operand { to } => to,
                Edge::Return => return Some(()),
                Edge::Decision { node, kind, ref branches } => branches[self.decide(node, kind)?].to,
                Edge::Count { node, step } => self.count(node, step, &mut rounds)?,
            };
        }
    }

    fn take(&mut self, end: usize, is_keyword: bool, depth: usize) {
        (self.end, self.is_after_keyword, self.gap_depth) = (end, is_keyword, depth);
    }

    fn count(&self, node: NodeId, step: CountStep, rounds: &mut Vec<usize>) -> Option<PointId> {
        match step {
            CountStep::Begin(_) => rounds.push(0),
            CountStep::NextRound(_) => *rounds.last_mut().unwrap() += 1,
            CountStep::End(_) => drop(rounds.pop()),
            CountStep::Test { .. } => {}
        }
        let (too_few, free, full) = match step {
            CountStep::Begin(to) | CountStep::NextRound(to) | CountStep::End(to) => return Some(to),
            CountStep::Test { too_few, free, full } => (too_few, free, full),
        };
        let NodeKind::Repeat(repeat) = &self.of.grammar.nodes[node].kind else { panic!("a count is a repetition") };
        let (bounds, done) = (repeat.bounds?, *rounds.last()?);
        if done < bounds.min.literal().unwrap_or(self.of.argument) {
            Some(too_few)
        } else if done < bounds.most().unwrap_or(self.of.argument) {
            free
        } else {
            Some(full)
        }
    }

    fn decide(&self, node: NodeId, kind: DecisionKind) -> Option<usize> {
        let Interpreter { analysis, lexer, .. } = *self.of;
        let decision = analysis.decisions[node].iter().find(|decision| decision.kind == kind)?;
        let prediction = lexer.predictions.as_ref()?.of(decision, analysis);
        for &(branch, predictor) in &prediction.guarded {
            // A true `when` is written `n < 9`.
            let holds = decision.branches[branch].guard?.when?.spelling().contains('<');
            if holds && self.predict(predictor) == Some(branch) {
                return Some(branch);
            }
        }
        self.predict(prediction.rest?)
    }

    fn predict(&self, predictor: Predictor) -> Option<usize> {
        let start = if predictor.reads_gap { self.end } else { self.past_gap()? };
        let last = self.states(predictor.start, start).last().map_or(predictor.start, |(state, _)| state);
        match self.of.lexer.automaton.states[last].accepts {
            Some(Accept::Branch { branch, .. }) => branch,
            _ => panic!("each state of a predictor has a verdict"),
        }
    }

    /// `None` if a keyword runs into a word.
    fn past_gap(&self) -> Option<usize> {
        let skips = self.gap.map(|list| &self.of.analysis.network.lists[list]).filter(|skips| !skips.is_empty());
        let Some(skips) = skips else { return Some(self.end) };
        if self.is_after_keyword && self.text[self.end..].starts_with(|it| it == '_' || is_cased(it)) {
            return None;
        }
        let list = self.of.lexer.skip_lists.iter().find(|list| list.skips.iter().copied().eq(skips.iter())).unwrap();
        std::iter::successors(Some(self.end), |&at| self.longest(list.start, at)).last()
    }

    fn longest(&self, automaton: StateId, start: usize) -> Option<usize> {
        let is_match = |&(state, _): &(StateId, usize)| self.of.lexer.automaton.states[state].token().is_some();
        self.states(automaton, start).filter(is_match).last().map(|(_, end)| end)
    }

    /// The states through which the text from `start` leads, each with the end of its character.
    fn states(&self, automaton: StateId, start: usize) -> impl Iterator<Item = (StateId, usize)> {
        let table = &self.of.lexer.automaton;
        self.text[start..].char_indices().scan(automaton, move |state, (offset, character)| {
            *state = table.step(*state, table.alphabet.class(character.into()));
            (*state != DEAD).then_some((*state, start + offset + character.len_utf8()))
        })
    }
}
