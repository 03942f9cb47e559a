//! Looking at the tokens after the next one, for a `peek` that is a row of tokens and for `#[lookahead(k)]`.

use descant_analyser::analysis::{BUDGET, Decision, Front, Gap, Next, Outcome, Trie, Walker};
use descant_analyser::budget::Budget;
use descant_frontend::resolve::{END, Matcher, NodeId, Role, TokenId, TokenKind, TokenSet};

use crate::follows::Draft;
use crate::{Follow, InForce, LookId, Planner};

/// Passes a token, and gives a number that depends on the one after it.
#[derive(PartialEq)]
pub struct Probe {
    pub follow: Follow,
    pub look: LookId,
    /// If another token comes, an error here expects these.
    pub wanted: TokenSet,
    pub edges: Vec<(TokenSet, Answer)>,
    pub otherwise: usize,
    /// A branch other than that one which can end its rule before the token. Only the caller knows what it wants.
    pub ending: Option<usize>,
}

#[derive(PartialEq)]
pub enum Answer {
    Number(usize),
    Further(Probe),
}

impl<'g> Planner<'g> {
    pub(crate) fn walker(&mut self) -> &mut Walker<'g> {
        self.walker.get_or_insert_with(|| Walker::new(self.grammar, &self.analysis.sets, &self.analysis.network))
    }

    /// Gives the index of a branch, after one of the `first` tokens.
    pub(crate) fn lookahead_probe(&mut self, decision: &Decision<'_>, first: &TokenSet, trie: &Trie) -> Probe {
        self.walker().explorer.budget = Budget::new(BUDGET);
        let knows_follow = self.grammar.rule_of(decision.node).role == Role::Parser && !self.is_in_count(decision.node);
        let branches = trie.branches.iter().filter(|_| knows_follow);
        let fronts = Vec::from_iter(branches.map(|&branch| (branch, self.walker().front(decision, branch))));
        self.trie_probe(trie, &fronts, first, decision.node, 2)
    }

    /// `trie` is for the token at `position`, where the next one is the first. Before one of the `passed` tokens, the
    /// branches that were still inside their rule stood at `fronts`.
    fn trie_probe(
        &mut self,
        trie: &Trie,
        fronts: &[(usize, Front)],
        passed: &TokenSet,
        node: NodeId,
        position: usize,
    ) -> Probe {
        (self.lookahead, self.looks_ahead) = (self.lookahead.max(position), true);
        let (walker, mut inside, mut ending, mut otherwise) = (self.walker(), Vec::new(), None, trie.fallback);
        for (branch, front) in fronts {
            let Ok(past) = walker.next(front).and_then(|next| walker.past(front, &next.inside.intersection(passed)))
            else {
                continue;
            };
            if walker.next(&past).is_ok_and(|next| next.has_left) {
                ending = Some(*branch);
            } else if past.is_empty() && trie.branches.contains(branch) {
                // It has left the rule earlier, so only the callers can say what it wants here.
                otherwise = *branch;
            }
            inside.push((*branch, past));
        }
        let (mut tokens, mut edges) = (TokenSet::EMPTY, Vec::new());
        for (edge, outcome) in &trie.edges {
            tokens.add(edge);
            edges.push(match outcome {
                Outcome::Branch(index) => (edge.clone(), Answer::Number(*index)),
                Outcome::Further(trie) => {
                    (edge.clone(), Answer::Further(self.trie_probe(trie, &inside, edge, node, position + 1)))
                }
            });
        }
        let (follow, look) = (self.between(&tokens, &[&trie.gaps], node), self.looks.for_tokens(&tokens));
        Probe {
            follow,
            look,
            wanted: trie.inside.clone(),
            edges,
            otherwise,
            ending: ending.filter(|&branch| branch != otherwise),
        }
    }

    /// For the tokens at the first position of `peek`, a probe that gives 1 if the later ones match, and else 0.
    pub(crate) fn peek_probes(
        &mut self,
        decision: &Decision<'_>,
        branch: usize,
        peek: &[TokenSet],
    ) -> Vec<(TokenSet, Probe)> {
        self.lookahead = self.lookahead.max(peek.len());
        self.walker().explorer.budget = Budget::new(BUDGET / 16);
        let mut others = Front::default();
        for other in (0..decision.branches.len()).filter(|&other| other != branch) {
            others.add(&self.walker().front(decision, other));
        }
        let own = self.walker().front(decision, branch);
        self.probes_past(&[own, others], peek, decision.node)
    }

    /// Which token stands at the first position of `peek` may decide how the next is cut, so each kind gets its probe.
    /// `fronts` are those of the guarded branch and of all others, or none once the walker has spent its budget.
    fn probes_past(&mut self, fronts: &[Front], peek: &[TokenSet], node: NodeId) -> Vec<(TokenSet, Probe)> {
        let classes = if fronts.is_empty() { None } else { self.walker().classes(fronts, &peek[0]).ok() };
        let mut probes: Vec<(TokenSet, Probe)> = Vec::new();
        for (tokens, fronts) in classes.unwrap_or_else(|| vec![(peek[0].clone(), Vec::new())]) {
            let probe = self.position_probe(&fronts, &peek[1..], node);
            match probes.iter_mut().find(|(_, known)| *known == probe) {
                Some((known, _)) => _ = known.add(&tokens),
                None => probes.push((tokens, probe)),
            }
        }
        probes
    }

    fn position_probe(&mut self, fronts: &[Front], peek: &[TokenSet], node: NodeId) -> Probe {
        let (wanted, walker) = (&peek[0], self.walker());
        let mut next = |index: usize| walker.next(fronts.get(index)?).ok();
        let step = next(0).zip(next(1));
        let mut edges = vec![(wanted.clone(), Answer::Number(1))];
        if peek.len() > 1 {
            let probes = self.probes_past(fronts, peek, node).into_iter();
            edges = probes.map(|(tokens, probe)| (tokens, Answer::Further(probe))).collect();
        }
        let (mut legal, mut gaps) = (wanted.clone(), [&[][..]; 2]);
        if let Some((own, others)) = &step {
            legal.add(&self.competitors(wanted, own, others));
            gaps = [&own.gaps, &others.gaps];
        }
        let (follow, look) =
            (self.between(&legal, &gaps, node), self.looks.look(wanted, &legal, &legal, &TokenSet::EMPTY));
        Probe { follow, look, wanted: wanted.clone(), edges, otherwise: 0, ending: None }
    }

    /// The tokens that compete for the text at which a peek wants one of `wanted`.
    ///
    /// A position with only global tokens asks what the global tokens make of the text. It heeds only the contextual
    /// literals of other branches that would cut that text otherwise, as `"=="` does for `"="`.
    fn competitors(&self, wanted: &TokenSet, own: &Next, others: &Next) -> TokenSet {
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
                let tokens = self.with_unbounded_marks(gap.tokens.intersection(&open), gap.owner);
                self.allow(&mut draft, &tokens, grammar.nodes[gap.owner].spacing, skips);
                left = left.difference(&gap.tokens);
            }
        }
        self.allow(&mut draft, &left, grammar.nodes[node].spacing, self.skip_lists.in_force(rule));
        if tokens.contains(END) {
            self.allow_end(&mut draft);
        }
        self.finish_alone(draft, rule)
    }

    /// `tokens`, and the marks of those words among them that need no boundary where they start a part of `node`.
    fn with_unbounded_marks(&self, mut tokens: TokenSet, node: NodeId) -> TokenSet {
        let parts = self.grammar.nodes[node].kind.children();
        for (&word, &mark) in self.marking.unbounded.iter() {
            if tokens.contains(word) && parts.iter().any(|&part| self.sets().first[part].contains(mark)) {
                tokens.insert(mark);
            }
        }
        tokens
    }

    /// For the end of a peek over rules that guards a branch of `node`.
    pub(crate) fn after_peek(&mut self, node: NodeId) -> Follow {
        self.nests_peeks |= self.grammar.rule_of(node).role != Role::Parser;
        let mut draft = Draft::default();
        self.allow_end(&mut draft);
        self.finish_alone(draft, self.grammar.nodes[node].rule)
    }
}
