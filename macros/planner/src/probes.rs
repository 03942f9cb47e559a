//! Looking at the tokens after the next one, for a `peek` that is a row of tokens and for `#[lookahead(k)]`.

use descant_analyser::analysis::{Decision, Front, Gap, Next, Outcome, Trie, Walker};
use descant_analyser::budget::{Budget, OutOfBudget};
use descant_frontend::resolve::{END, NodeId, NodeKind, Role, TokenSet};

use crate::follows::Draft;
use crate::{After, Condition, Follow, LookId, Outer, Planner};

/// Passes a token, and gives a number that depends on the one after it.
pub struct Probe {
    pub follow: Follow,
    pub look: LookId,
    /// If another token comes, an error here expects these.
    pub wanted: TokenSet,
    pub edges: Vec<(TokenSet, Answer)>,
    pub otherwise: usize,
    /// A branch that can end its rule before the token. Only the caller knows what it wants.
    pub ending: Option<usize>,
    /// Where a prefix ends in that branch, a `#[nonassoc]` operator may still fail it. These are such operators, and
    /// the tokens that the error could then only learn from `otherwise`.
    pub before_chain: Option<Box<[TokenSet; 2]>>,
    /// Whether that branch gives way to `otherwise` on a token that only other callers allow after it.
    pub asks_caller: bool,
    /// A branch that leaves the passed token to the caller, and what says whether this caller allows it.
    pub outsider: Option<(usize, Box<After>)>,
    /// Of two branches, each that is taken at once if the other cannot have the passed token here, and what says so.
    pub stand_ins: Vec<(usize, After)>,
}

pub enum Answer {
    Number(usize),
    Further(Probe),
}

/// Where a branch stands on the ways that are open after any text and in any caller, and on the others.
struct Trace {
    branch: usize,
    front: Front,
    doubtful: Front,
}

impl<'g> Planner<'g> {
    /// It only retraces a trie that the analysis has finished, so it needs no budget.
    fn walker(&mut self) -> &mut Walker<'g> {
        self.walker.get_or_insert_with(|| {
            let mut walker = Walker::new(self.grammar, &self.analysis.sets, &self.analysis.network);
            walker.explorer.budget = Budget::new(usize::MAX);
            walker
        })
    }

    /// Gives the index of a branch, after one of the `first` tokens.
    pub(crate) fn lookahead_probe(&mut self, decision: &Decision<'_>, first: &TokenSet, trie: &Trie) -> Probe {
        let knows_follow = self.grammar.rule_of(decision.node).role == Role::Parser && !self.is_in_count(decision.node);
        let branches = trie.branches.iter().filter(|_| knows_follow);
        let fronts = Vec::from_iter(branches.map(|&branch| Trace {
            branch,
            front: self.walker().front(decision, branch),
            doubtful: Front::default(),
        }));
        self.trie_probe(trie, &fronts, first, decision.node, 2)
    }

    /// `trie` is for the token at `position`, where the next one is the first. Before one of the `passed` tokens, the
    /// branches that were still inside their rule stood at `fronts`.
    fn trie_probe(&mut self, trie: &Trie, fronts: &[Trace], passed: &TokenSet, node: NodeId, position: usize) -> Probe {
        (self.lookahead, self.looks_ahead) = (self.lookahead.max(position), true);
        // Only the caller knows whether such an operator would be the second `<` of `a < b < c`.
        let nonassoc = self.analysis.sets.nonassoc(self.grammar.nodes[node].rule, self.grammar);
        let (walker, mut inside, mut ending, mut otherwise) = (self.walker(), Vec::new(), None, trie.fallback);
        let (mut outsider, mut wanted) = (None, TokenSet::EMPTY);
        for trace in fronts.iter().filter(|it| trie.branches.contains(&it.branch)) {
            let [front, mut doubtful] = walker.surely_past(&trace.front, passed).unwrap_or_default();
            doubtful.add(&walker.past(&trace.doubtful, passed).unwrap_or_default());
            let (branch, next) = (trace.branch, walker.next(&front).unwrap_or_default());
            if front.is_empty() && walker.next(&trace.front).is_ok_and(|before| before.has_left) {
                outsider = Some(branch);
            }
            if next.has_left {
                ending = Some(branch);
            } else if !doubtful.is_empty() {
                // Only the parser can find out what it wants here.
                otherwise = branch;
            }
            wanted.add(&if next.has_left { next.inside.difference(&nonassoc) } else { next.inside });
            inside.push(Trace { branch, front, doubtful });
        }
        // The parser can try only one branch, so the others count with all that they can take anywhere.
        let mut untried = TokenSet::EMPTY;
        for Trace { branch, doubtful, .. } in &inside {
            let tokens = if *branch == otherwise { &mut untried } else { &mut wanted };
            tokens.add(&walker.next(doubtful).unwrap_or_default().tokens);
        }
        if inside.is_empty() {
            // Where a guarded branch has such an operator, the parser finds out whether it can come.
            let ours =
                trie.edges.iter().filter(|it| trie.branches.is_empty() && it.1 != Outcome::Branch(Trie::GIVES_WAY));
            wanted = trie.inside.difference(&nonassoc.intersection(&ours.map(|(tokens, _)| tokens).collect()));
        }
        let asks_caller = inside.iter().any(|it| it.branch == otherwise && !it.doubtful.is_empty());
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
        let stand_ins = self.stand_ins(trie, fronts, passed, node, position);
        let outsider = outsider.map(|branch| (branch, Box::new(self.of_caller(node, position))));
        let chaining =
            self.grammar.rules.ids().filter(|_| ending.is_some_and(|it| it != otherwise) && !untried.is_empty());
        let chaining = Vec::from_iter(chaining.map(|rule| self.analysis.sets.nonassoc(rule, self.grammar)));
        let before_chain = Some(Box::new([TokenSet::from_iter(&chaining), untried])).filter(|sets| !sets[0].is_empty());
        let legal = if trie.ends_peek { tokens.union(&TokenSet::of(END)) } else { tokens.clone() };
        let (follow, look) = (self.between(&legal, &[&trie.gaps], node), self.looks.for_tokens(&tokens));
        Probe { follow, look, wanted, edges, otherwise, ending, before_chain, asks_caller, outsider, stand_ins }
    }

    /// The trie has the `passed` tokens for two branches, but a caller or a gap may leave them to only one.
    fn stand_ins(
        &mut self,
        trie: &Trie,
        fronts: &[Trace],
        passed: &TokenSet,
        node: NodeId,
        position: usize,
    ) -> Vec<(usize, After)> {
        let traces = Vec::from_iter(fronts.iter().filter(|it| trie.branches.contains(&it.branch)));
        let [first, second] = traces[..] else { return Vec::new() };
        let (mut by_caller, mut by_gap) = (Vec::new(), Vec::new());
        for (ours, other) in [(first, second.branch), (second, first.branch)] {
            let next = self.walker().next(&ours.front).unwrap_or_default();
            // A later token may be cut as another caller would cut it.
            if position == 2 && !next.inside.meets(passed) {
                by_caller.push((other, self.of_caller(node, position)));
            } else if position > 2 && ours.doubtful.is_empty() && self.skip_lists.count() > 0 {
                by_gap.push((other, self.between(passed, &[&next.gaps], node)));
            }
        }
        if matches!(&by_gap[..], [(_, ours), (_, theirs)] if ours == theirs) {
            by_gap.clear();
        }
        by_caller.extend(by_gap.into_iter().map(|(other, follow)| (other, After::Follow(follow))));
        by_caller
    }

    /// What may come if the rule of `node` ends before the token that a probe for this `position` passes. At the
    /// start of a rule, it is not known whose skips count.
    fn of_caller(&self, node: NodeId, position: usize) -> After {
        let follow = Follow { outer: Outer::Next, ..Follow::default() };
        match self.grammar.nodes[node].kind {
            NodeKind::Operators { .. } if position == 2 => After::Outside,
            _ if position == 2 && self.may_start_its_rule(node) => After::AtStart(follow),
            _ => After::Follow(follow),
        }
    }

    /// Holds unless the tokens after the next one make a guarded `branch` give way. `None` if they never do.
    pub(crate) fn fits(&mut self, decision: &Decision<'_>, branch: usize) -> Result<Option<Condition>, OutOfBudget> {
        let (node, mut cases) = (decision.node, Vec::new());
        let root = decision.branches[branch].lookahead.as_ref().map_err(|_| OutOfBudget)?;
        for (tokens, outcome) in &root.edges {
            let Outcome::Further(together) = outcome else { continue };
            if !self.has_disputed_cuts() {
                cases.push((tokens.clone(), vec![self.trie_probe(together, &[], tokens, node, 2)]));
                continue;
            }
            // The branch may cut the text in its own way, and must not lose an input to a rival's token.
            let mut walker = Walker::new(self.grammar, &self.analysis.sets, &self.analysis.network);
            let (start, mut alone) = (walker.front(decision, branch), Trie::default());
            for (class, pasts) in walker.classes(&[start], tokens)? {
                let further = self.alone(&mut walker, &pasts[0], together, self.grammar.lookahead(node) - 1)?;
                alone.add(class, Outcome::Further(further));
            }
            for (class, outcome) in &alone.edges {
                let Outcome::Further(alone) = outcome else { continue };
                let probes = [alone, together].map(|trie| self.trie_probe(trie, &[], class, node, 2));
                cases.push((class.clone(), probes.into()));
            }
        }
        Ok((!cases.is_empty()).then_some(Condition::Fits(cases)))
    }

    /// The trie that says whether a guarded branch fits the `left` tokens after `front`, if it cuts them without rivals.
    ///
    /// It looks as far as the trie of all branches `together` does. Only after a token that a rival could cut in
    /// another way does it need all `left` tokens.
    fn alone(&self, walker: &mut Walker<'_>, front: &Front, together: &Trie, left: usize) -> Result<Trie, OutOfBudget> {
        walker.explorer.budget.spend(Trie::NODE_COST)?;
        let Next { tokens, gaps, is_partial, .. } = walker.next(front)?;
        if is_partial {
            return Ok(Trie { fallback: Trie::STAYS, ..Trie::default() });
        }
        let (mut trie, no_rivals) = (Trie { gaps, fallback: Trie::GIVES_WAY, ..Trie::default() }, Trie::default());
        let rivals = TokenSet::from_iter(together.edges.iter().map(|(tokens, _)| tokens)).difference(&tokens);
        let disputed = self.lexer.disputed(self.grammar, &tokens, &rivals);
        let mut open = Vec::new();
        for (edge, outcome) in &together.edges {
            if let Outcome::Further(further) = outcome {
                open.push((edge.difference(&disputed), further));
            }
        }
        // Past a dispute there is no such trie, and every token counts.
        open.push((if together.edges.is_empty() { tokens.clone() } else { disputed }, &no_rivals));
        let mut last = tokens;
        for (edge, further) in open.into_iter().filter(|_| left > 1) {
            for (class, pasts) in walker.classes(std::slice::from_ref(front), &edge.difference(&TokenSet::of(END)))? {
                last = last.difference(&class);
                trie.add(class, Outcome::Further(self.alone(walker, &pasts[0], further, left - 1)?));
            }
        }
        trie.add(last, Outcome::Branch(Trie::STAYS));
        Ok(trie)
    }

    /// Holds if the tokens after the next one match the `row` of the peek that guards `branch`.
    ///
    /// Mostly each position has one cut, whichever tokens came before it. The probe then has them as constants.
    pub(crate) fn row(&mut self, decision: &Decision<'_>, branch: usize, row: &[TokenSet]) -> Condition {
        self.lookahead = self.lookahead.max(row.len());
        let places = self.places(decision, branch, None);
        let mut cuts = Vec::from_iter(row.iter().map(|_| None));
        let mut are_constant = true;
        for (place, position) in places.iter().skip(1).filter_map(|place| Some((place, place.position()?))) {
            let legal = self.competitors(place).union(&place.wanted);
            let cut = (self.between(&legal, &[&place.nexts[0].gaps, &place.nexts[1].gaps], decision.node), legal);
            are_constant &= cuts[position].as_ref().is_none_or(|known| *known == cut);
            cuts[position] = Some(cut);
        }
        let mut answer = Answer::Number(1);
        for (wanted, cut) in row.iter().zip(cuts).skip(1).rev() {
            let (follow, legal) = cut
                .filter(|_| are_constant)
                .unwrap_or_else(|| (self.between(wanted, &[], decision.node), wanted.clone()));
            let look = self.looks.look(wanted, &legal, &legal, &TokenSet::EMPTY);
            let edges = vec![(wanted.clone(), answer)];
            answer = Answer::Further(Probe {
                follow,
                look,
                wanted: wanted.clone(),
                edges,
                otherwise: 0,
                ending: None,
                before_chain: None,
                asks_caller: false,
                outsider: None,
                stand_ins: Vec::new(),
            });
        }
        Condition::Row { first_cut: if are_constant { None } else { self.add_cuts(&places, decision) }, answer }
    }

    /// For a place at which `tokens` are legal, each after the gap of the first of `gaps` that knows it.
    pub(crate) fn between(&mut self, tokens: &TokenSet, gaps: &[&[Gap]], node: NodeId) -> Follow {
        let (grammar, mut draft) = (self.grammar, Draft::default());
        let (rule, mut left) = (grammar.nodes[node].rule, tokens.difference(&TokenSet::of(END)));
        for gaps in gaps {
            let open = left.clone();
            for gap in *gaps {
                let tokens = self.with_unbounded_marks(gap.tokens.intersection(&open), gap);
                for skips in self.skip_lists.seen_from(rule, gap.skips_from, grammar) {
                    self.allow(&mut draft, &tokens, grammar.nodes[gap.owner].spacing, skips);
                }
                left = left.difference(&gap.tokens);
            }
        }
        self.allow(&mut draft, &left, grammar.nodes[node].spacing, self.skip_lists.in_force(rule));
        if tokens.contains(END) {
            self.allow_end(&mut draft);
        }
        self.finish_alone(draft, rule)
    }

    /// `tokens`, and the marks of those words among them that need no boundary after `gap`.
    fn with_unbounded_marks(&self, mut tokens: TokenSet, gap: &Gap) -> TokenSet {
        for (&word, &mark) in self.marking.unbounded.iter() {
            if tokens.contains(word) && gap.nodes.iter().any(|node| self.sets().first[node].contains(mark)) {
                tokens.insert(mark);
            }
        }
        tokens
    }

    /// For the end of a peek over rules that guards a branch of `node`.
    pub(crate) fn after_peek(&mut self, node: NodeId) -> Follow {
        let mut draft = Draft::default();
        self.allow_end(&mut draft);
        self.finish_alone(draft, self.grammar.nodes[node].rule)
    }
}
