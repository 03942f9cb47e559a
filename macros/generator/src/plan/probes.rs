//! Looking at the tokens after the next one, for a `peek` that is a row of tokens and for `#[lookahead(k)]`.

use super::follows::Draft;
use super::{Follow, InForce, LookId, Planner};
use crate::analysis::{BUDGET, Decision, Gap, Outcome, PeekStep, Trie, Walker};
use crate::resolve::{END, Matcher, NodeId, Role, TokenId, TokenKind, TokenSet};
use crate::syntax::Spacing;

/// Passes a token, and gives a number that depends on the one after it.
pub struct Probe {
    pub follow: Follow,
    pub look: LookId,
    /// If another token comes, an error here expects these.
    pub wanted: TokenSet,
    pub edges: Vec<(TokenSet, Answer)>,
    pub otherwise: usize,
}

pub enum Answer {
    Number(usize),
    Further(Probe),
}

impl Planner<'_> {
    /// Gives the index of a branch. `trie` is for the token at `position`, where the next one is the first.
    pub(super) fn trie_probe(&mut self, trie: &Trie, node: NodeId, position: usize) -> Probe {
        (self.lookahead, self.looks_ahead) = (self.lookahead.max(position), true);
        let (mut tokens, mut edges) = (TokenSet::EMPTY, Vec::new());
        for (edge, outcome) in &trie.edges {
            tokens.add(edge);
            edges.push(match outcome {
                Outcome::Branch(index) => (edge.clone(), Answer::Number(*index)),
                Outcome::Further(trie) => (edge.clone(), Answer::Further(self.trie_probe(trie, node, position + 1))),
            });
        }
        let follow = self.between(&tokens, &[&trie.gaps], node);
        Probe {
            follow,
            look: self.looks.for_tokens(&tokens),
            wanted: trie.inside.clone(),
            edges,
            otherwise: trie.fallback,
        }
    }

    /// Gives 1 if the positions of `peek` after the first match, and else 0.
    pub(super) fn peek_probe(&mut self, decision: &Decision<'_>, branch: usize, peek: &[TokenSet]) -> Probe {
        self.lookahead = self.lookahead.max(peek.len());
        let walker = self.walker.get_or_insert_with(|| Walker::new(self.grammar, &self.analysis.sets));
        walker.steps_left = BUDGET / 16;
        let steps = walker.along_peek(decision, branch, peek).unwrap_or_default();
        self.position_probe(&peek[1], &peek[2..], &steps, decision.node)
    }

    fn position_probe(&mut self, wanted: &TokenSet, later: &[TokenSet], steps: &[PeekStep], node: NodeId) -> Probe {
        let answer = match later.split_first() {
            Some((next, later)) => {
                Answer::Further(self.position_probe(next, later, steps.get(1..).unwrap_or_default(), node))
            }
            None => Answer::Number(1),
        };
        let (mut legal, mut gaps) = (wanted.clone(), [&[][..]; 2]);
        if let Some(step) = steps.first() {
            legal.add(&self.competitors(wanted, step));
            gaps = [&step.own.gaps, &step.others.gaps];
        }
        let (follow, look) =
            (self.between(&legal, &gaps, node), self.looks.look(wanted, &legal, &legal, &TokenSet::EMPTY));
        Probe { follow, look, wanted: wanted.clone(), edges: vec![(wanted.clone(), answer)], otherwise: 0 }
    }

    /// The tokens that compete for the text at which a peek wants one of `wanted`.
    ///
    /// A position with only global tokens asks what the global tokens make of the text. It heeds only the contextual
    /// literals of other branches that would cut that text otherwise, as `"=="` does for `"="`.
    fn competitors(&self, wanted: &TokenSet, PeekStep { own, others }: &PeekStep) -> TokenSet {
        let is_contextual = |token: TokenId| self.grammar.tokens[token].kind == TokenKind::Contextual;
        let all = own.tokens.union(&others.tokens);
        if self.grammar.syntax.header.is_contextual || wanted.iter().any(is_contextual) {
            return all;
        }
        let mut competitors = TokenSet::EMPTY;
        for token in all.iter() {
            let competes = match self.grammar.tokens[token].matcher {
                _ if !is_contextual(token) => true,
                Matcher::Literal { bytes, .. } if !own.tokens.contains(token) => {
                    let state = self.lexer.automaton.run(self.lexer.global, bytes);
                    !self.lexer.automaton.states[state].token().is_some_and(|global| wanted.contains(global))
                }
                _ => false,
            };
            if competes {
                competitors.insert(token);
            }
        }
        competitors
    }

    /// For a place at which `tokens` are legal, each after the gap of the first of `gaps` that knows it.
    fn between(&mut self, tokens: &TokenSet, gaps: &[&[Gap]], node: NodeId) -> Follow {
        let (grammar, mut draft) = (self.grammar, Draft::default());
        let (rule, mut left) = (grammar.nodes[node].rule, tokens.difference(&TokenSet::of(END)));
        for gaps in gaps {
            let open = left.clone();
            for gap in *gaps {
                let skips = match self.skip_lists.in_force(gap.skips_from) {
                    InForce::Inherited => self.skip_lists.in_force(rule),
                    list => list,
                };
                self.allow_in_probe(
                    &mut draft,
                    gap.tokens.intersection(&open),
                    grammar.nodes[gap.owner].spacing,
                    skips,
                );
                left = left.difference(&gap.tokens);
            }
        }
        self.allow_in_probe(&mut draft, left, grammar.nodes[node].spacing, self.skip_lists.in_force(rule));
        if tokens.contains(END) {
            self.allow_end(&mut draft);
        }
        self.finish_alone(draft, rule)
    }

    /// A probe does not know what comes after a word, so it takes the gap before the word for the gap after it.
    fn allow_in_probe(&self, draft: &mut Draft, mut tokens: TokenSet, spacing: Spacing, skips: InForce) {
        if spacing == Spacing::Glued
            || matches!(skips, InForce::List(list) if self.lexer.skip_lists[list].skips.is_empty())
        {
            for (&word, &mark) in self.marking.unbounded.iter() {
                if tokens.contains(word) {
                    tokens.insert(mark);
                }
            }
        }
        self.allow(draft, &tokens, spacing, skips);
    }

    /// For the end of a peek over rules that guards a branch of `node`.
    pub(super) fn after_peek(&mut self, node: NodeId) -> Follow {
        self.nests_peeks |= self.grammar.rule_of(node).role != Role::Parser;
        let mut draft = Draft::default();
        self.allow_end(&mut draft);
        self.finish_alone(draft, self.grammar.nodes[node].rule)
    }
}
