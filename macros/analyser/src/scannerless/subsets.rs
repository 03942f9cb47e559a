//! The subset construction for one choice. A state is all the threads that some text leaves, and one that has threads of
//! only one branch is final. The search goes by length, so the first fault that it meets has a shortest text.

use descant_frontend::limits;
use descant_frontend::resolve::{END, NodeId, NodeKind, TokenSet};
use descant_frontend::support::graph;
use descant_frontend::support::ids::distinct;
use descant_frontend::support::map::{Map, Set};

use super::arrivals::Arrival;
use super::contexts::Context;
use super::minimise::{Draft, DraftState};
use super::threads::{InGap, Loss, NO_WATCHERS, Phase, Progress, Simulator, Thread};
use super::{Finding, FindingKind};
use crate::analysis::{Decision, DecisionKind};
use crate::budget::{Budget, OutOfBudget};
use crate::lexer::{ClassId, DEAD, StateId};
use crate::network::{Configuration, DEFAULT_LIST, Origin, Skips};

/// The steps of the search for one choice.
const BUDGET: usize = 1_500_000;
/// How many callers a thread may guess. Few keep the search small, so more are tried only if those were too few.
const GUESSES: [usize; 3] = [2, 6, 32];

pub struct Question<'a, 'g> {
    pub decision: &'a Decision<'g>,
    pub contenders: Contenders,
}

/// The branches that one automaton tells apart.
pub struct Contenders {
    /// A branch in an earlier group wins every text that it has a reading of.
    groups: Vec<Vec<usize>>,
    goal: Goal,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    BestReading,
    AnyReading,
    /// Whether the text leaves this branch a chance.
    Guard(usize),
}

pub struct Outcome {
    /// `None` if an error was found.
    pub draft: Option<Draft>,
    pub found: Vec<Finding>,
}

impl Contenders {
    /// `branches` are in the order in which they are tried.
    pub fn choice(decision: &Decision<'_>, branches: Vec<usize>, is_parsed: bool) -> Self {
        let (alone, drawing): (Vec<_>, Vec<_>) =
            branches.into_iter().partition(|&branch| !is_parsed || decision.branches[branch].guard.is_some());
        let groups = alone.into_iter().map(|branch| vec![branch]).chain([drawing]).collect();
        Self { groups, goal: if is_parsed { Goal::BestReading } else { Goal::AnyReading } }
    }

    pub fn guard(branch: usize, later: Vec<usize>) -> Self {
        Self { groups: vec![vec![branch], later], goal: Goal::Guard(branch) }
    }

    pub fn all(&self) -> impl Iterator<Item = usize> {
        self.groups.iter().flatten().copied()
    }

    /// What the automaton gives where `branch` wins.
    pub fn verdict(&self, branch: usize) -> Option<usize> {
        Some(branch).filter(|_| !matches!(self.goal, Goal::Guard(guarded) if guarded != branch))
    }
}

impl Question<'_, '_> {
    /// The warning for a choice in which no branch ever beats another.
    pub fn idle_prefer(&self) -> Option<Finding> {
        let preferred = self.contenders.all().find(|&branch| self.decision.branches[branch].guard.is_some())?;
        (self.contenders.goal == Goal::BestReading).then(|| self.finding(FindingKind::IdlePrefer, vec![preferred]))
    }

    fn finding(&self, kind: FindingKind, branches: Vec<usize>) -> Finding {
        Finding::new(self.decision, kind, branches)
    }
}

pub fn answer(question: &Question<'_, '_>, simulator: &mut Simulator<'_>) -> Outcome {
    let mut failure = None;
    for most_guesses in GUESSES {
        simulator.explorer.budget = Budget::new(BUDGET);
        (simulator.most_guesses, simulator.has_run_out_of_guesses) = (most_guesses, false);
        simulator.closures.clear();
        match Search::new(question, simulator).and_then(Search::run) {
            Ok(outcome) if outcome.draft.is_some() || !simulator.has_run_out_of_guesses => return outcome,
            Ok(outcome) if outcome.found.iter().any(|it| it.kind == FindingKind::Ambiguous) => return outcome,
            Ok(outcome) => failure = Some(outcome),
            Err(OutOfBudget) if simulator.has_run_out_of_guesses && failure.is_none() => {}
            Err(OutOfBudget) => break,
        }
    }
    let too_large = || question.finding(FindingKind::TooManyStates, question.contenders.all().collect());
    failure.unwrap_or_else(|| Outcome { draft: None, found: vec![too_large()] })
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Subset {
    threads: Vec<Thread>,
    /// The automata of the tokens that can have come before the choice, as long as each of them could still match more.
    /// A text on which all of them do cannot stand here.
    earlier_tokens: Option<Vec<StateId>>,
}

struct Search<'s, 'a> {
    question: &'s Question<'s, 's>,
    simulator: &'s mut Simulator<'a>,
    reads_gap: bool,
    /// Each with the state and the character that first led to it.
    subsets: Map<Subset, Option<(usize, ClassId)>>,
    /// For each branch that has lost a text to another, the first such loss. Outrun literals are kept apart.
    losses: Map<(u32, bool), (usize, Option<ClassId>, Loss)>,
}

impl<'s, 'a> Search<'s, 'a> {
    fn new(question: &'s Question<'s, 's>, simulator: &'s mut Simulator<'a>) -> Result<Self, OutOfBudget> {
        simulator.own_rounds = own_rounds(question.decision, simulator);
        let mut search =
            Self { question, simulator, reads_gap: false, subsets: Map::default(), losses: Map::default() };
        let mut start = search.start();
        if !search.simulator.has_uniform_gaps && search.simulator.closure(&start.threads)?.changes_gap {
            search.reads_gap = true;
            start = search.start();
        }
        search.subsets.insert(start, None);
        Ok(search)
    }

    fn start(&mut self) -> Subset {
        let (simulator, Question { decision, contenders }) = (&mut *self.simulator, self.question);
        let (network, arrivals) = (&simulator.analysis.network, simulator.arrivals());
        let (mut starts, mut earlier) = (Set::default(), TokenSet::EMPTY);
        let mut follows_skip = false;
        for (&Arrival { skips, gap, origin }, last) in &arrivals[network.point_of(decision)] {
            let gap = gap.filter(|&list| simulator.skip_starts[list] != DEAD);
            follows_skip |= gap.is_some() && !self.reads_gap;
            earlier.add(last);
            let (progress, origin) = match () {
                _ if simulator.has_uniform_gaps => (Progress::Passed, Origin::StartOfRule),
                _ if self.reads_gap => (Progress::NothingSkipped, origin),
                _ => (Progress::Passed, origin),
            };
            for token in last.iter() {
                let touches_keyword = self.reads_gap && simulator.keywords.contains(token);
                starts.insert((skips, InGap { origin, skips: gap, progress, touches_keyword }));
            }
        }
        if starts.is_empty() {
            let gap =
                InGap { origin: Origin::StartOfRule, skips: None, progress: Progress::Passed, touches_keyword: false };
            starts.insert((DEFAULT_LIST, gap));
        }

        let mut threads = Vec::new();
        for (index, &(skips, gap)) in starts.iter().enumerate() {
            let context = Context {
                arrival: (index, skips),
                around: Vec::new(),
                beyond: None,
                guesses: usize::from(starts.len() > 1),
            };
            let context = simulator.context_id(context);
            for (rank, group) in (0..).zip(&contenders.groups) {
                for &branch in group {
                    let at = simulator.explorer.at(network.branches(decision)[branch].to);
                    let at = Configuration { skips: Skips::List(skips), ..at };
                    let (phase, branch, watchers) = (Phase::InGap(gap), branch as u32, NO_WATCHERS);
                    threads.push(Thread {
                        rank,
                        branch,
                        phase,
                        at,
                        watchers,
                        context,
                        obstacle: None,
                        is_outrun: false,
                    });
                }
            }
        }
        threads.sort_unstable();
        let earlier_tokens =
            (!follows_skip && !earlier.contains(END)).then(|| final_states(&earlier, simulator)).flatten();
        Subset { threads, earlier_tokens }
    }

    fn run(mut self) -> Result<Outcome, OutOfBudget> {
        let mut states = Vec::new();
        while let Some((subset, _)) = self.subsets.get_index(states.len()) {
            if self.subsets.len() > limits::CHOICE_STATES {
                return Err(OutOfBudget);
            }
            match self.state(states.len(), subset.clone())? {
                Ok(state) => states.push(state),
                Err(finding) => return Ok(Outcome { draft: None, found: vec![finding] }),
            }
        }
        let found = if self.question.contenders.goal == Goal::BestReading { self.losers(&states)? } else { Vec::new() };
        let draft = (!found.iter().any(Finding::is_error)).then(|| Draft::minimal(states, self.reads_gap));
        Ok(Outcome { draft, found })
    }

    fn state(&mut self, index: usize, subset: Subset) -> Result<Result<DraftState, Finding>, OutOfBudget> {
        let (Subset { threads, earlier_tokens }, contenders) = (subset, &self.question.contenders);
        if let Some(branch) = self.winner(&threads).filter(|_| index > 0) {
            return Ok(Ok(DraftState::decided(contenders.verdict(branch))));
        }
        let at_end = Vec::from_iter(threads.iter().filter(|it| matches!(it.phase, Phase::InGap(_))).map(before_end));
        let closure = self.simulator.closure(&at_end)?;
        // In the order of their ranks.
        let mut ending: Vec<Thread> = Vec::new();
        for &thread in threads.iter().filter(|thread| thread.phase == Phase::Anything).chain(&closure.ending) {
            ending.insert(ending.partition_point(|earlier| earlier.rank <= thread.rank), thread);
        }
        let mut losses = Vec::new();
        let mut successors = self.simulator.successors(&threads, &mut losses)?;
        if index == 0 && self.leaves_rather_than_take_an_empty_item() {
            without_empty_item(&mut ending);
            successors.iter_mut().for_each(|(_, threads)| without_empty_item(threads));
        }

        let mut state = DraftState::undecided(None);
        state.at_end = match self.at_end(index, &ending) {
            Ok(winner) => winner.map(|branch| contenders.verdict(branch)),
            Err(finding) => return Ok(Err(finding)),
        };
        // Past its rule, only the real callers know what a branch expects. So such a branch is the one to fail in.
        let is_empty = |&branch: &usize| self.question.decision.branches[branch].is_nullable;
        let otherwise = match index {
            0 => contenders.all().find(is_empty),
            _ => closure.leaving.or(threads.first().map(|thread| thread.branch)).map(|branch| branch as usize),
        };
        state.otherwise = state.at_end.unwrap_or(otherwise.and_then(|branch| contenders.verdict(branch)));
        if index > 0 && contenders.goal == Goal::BestReading {
            state.expected = closure.certain.iter().collect();
        }
        for &loss in &closure.losses {
            self.note_loss(index, None, loss);
        }
        for (class, threads) in successors {
            let Some(earlier_tokens) = self.after_earlier_tokens(earlier_tokens.as_deref(), class) else { continue };
            for &(_, loss) in losses.iter().filter(|(on, _)| *on == class) {
                self.note_loss(index, Some(class), loss);
            }
            // All final states of one branch are alike.
            let subset = match self.winner(&threads) {
                Some(branch) => Subset { threads: vec![self.emblem(branch)], earlier_tokens: None },
                None => Subset { threads, earlier_tokens },
            };
            let entry = self.subsets.entry(subset);
            state.edges.push((class, entry.index()));
            entry.or_insert(Some((index, class)));
        }
        Ok(Ok(state))
    }

    /// The branch to take, if no more text is needed to know it.
    fn winner(&self, threads: &[Thread]) -> Option<usize> {
        let first = threads.first()?.branch as usize;
        match self.question.contenders.goal {
            Goal::Guard(guarded) if first != guarded => Some(first),
            // Where the macro cannot see how the guarded branch goes on, the guard is asked.
            Goal::Guard(_) if threads.iter().any(|it| it.branch as usize == first && self.doubt(it).is_some()) => {
                Some(first)
            }
            _ => threads.iter().all(|thread| thread.branch as usize == first).then_some(first),
        }
    }

    /// One thread that stands for every set in which `branch` has won.
    fn emblem(&self, branch: usize) -> Thread {
        let (start, _) = self.subsets.first().expect("a search has its start");
        Thread { branch: branch as u32, phase: Phase::Anything, ..start.threads[0] }
    }

    fn doubt(&self, thread: &Thread) -> Option<NodeId> {
        thread.obstacle.or(self.simulator.context(thread.context).beyond.map(|beyond| beyond.since))
    }

    /// The branch that wins if the input ends. In every context, each other branch must lose to a reading of its own.
    fn at_end(&mut self, index: usize, ending: &[Thread]) -> Result<Option<usize>, Finding> {
        let Some(&best) = ending.first() else { return Ok(None) };
        let goal = self.question.contenders.goal;
        let mut fault: Option<(FindingKind, Thread, Thread)> = None;
        for &loser in ending.iter().filter(|it| it.branch != best.branch && !matches!(goal, Goal::Guard(_))) {
            let theirs = self.simulator.context(loser.context);
            let context = |thread: &Thread| self.simulator.context(thread.context);
            let mut rivals = ending.iter().filter(|it| it.branch == best.branch && context(it).may_meet(theirs));
            let beats = |it: &&Thread| {
                (it.rank < loser.rank || goal == Goal::AnyReading)
                    && it.obstacle.is_none()
                    && context(it).follows_from(theirs)
            };
            if let Some(&winner) = rivals.clone().find(beats) {
                self.note_loss(index, None, Loss { winner, loser });
                continue;
            }
            let (kind, shown) = match rivals.find(|it| it.rank <= loser.rank) {
                None => (FindingKind::DependsOnCaller(theirs.callers()), best),
                Some(&rival) => match rival.obstacle.or(loser.obstacle) {
                    None if rival.rank == loser.rank => (FindingKind::Ambiguous, rival),
                    obstacle => match obstacle.or(self.doubt(&rival)) {
                        Some(node) => (FindingKind::Obstacle(node), rival),
                        None => (FindingKind::DependsOnCaller(theirs.callers()), rival),
                    },
                },
            };
            // A real ambiguity says more than any other fault.
            if fault.as_ref().is_none_or(|(old, ..)| *old != FindingKind::Ambiguous && kind == FindingKind::Ambiguous) {
                fault = Some((kind, shown, loser));
            }
        }
        match fault {
            None => Ok(Some(best.branch as usize)),
            Some((kind, winner, loser)) => Err(Finding {
                text: self.text_to(index),
                callers: self.simulator.context(winner.context).callers(),
                ..self.question.finding(kind, vec![winner.branch as usize, loser.branch as usize])
            }),
        }
    }

    fn note_loss(&mut self, index: usize, class: Option<ClassId>, loss: Loss) {
        self.losses.entry((loss.loser.branch, loss.loser.is_outrun)).or_insert((index, class, loss));
    }

    /// What there is to say about the branches that have lost a text.
    fn losers(&mut self, states: &[DraftState]) -> Result<Vec<Finding>, OutOfBudget> {
        let wins = |branch: usize| states.iter().any(|state| state.at_end == Some(Some(branch)));
        let mut found = Vec::from_iter(self.question.idle_prefer().filter(|_| self.losses.is_empty()));
        for ((branch, is_outrun), (index, class, Loss { winner, loser })) in self.losses.clone() {
            let branches = vec![winner.branch as usize, branch as usize];
            let is_preferred = branches.iter().any(|&branch| self.question.decision.branches[branch].guard.is_some());
            let kind = match () {
                _ if found.iter().any(|known| known.branches.get(1) == branches.get(1)) => continue,
                _ if !wins(branch as usize) => FindingKind::Unreachable,
                _ if is_outrun && !is_preferred => FindingKind::LiteralLoses,
                _ => continue,
            };
            // The loser may have been dropped before it read `class`, so it goes on from the state before.
            let (mut text, mut from) = (self.text_to(index), self.subsets.keys()[index].threads.clone());
            from.retain(|thread| thread.branch == loser.branch);
            let callers = self.shortest_ending(from, class, &mut text)?;
            found.push(Finding { text, callers, ..self.question.finding(kind, branches) });
        }
        Ok(found)
    }

    /// Adds a shortest text that starts with `first` and with which one of `threads` ends the input. Gives its callers.
    fn shortest_ending(
        &mut self,
        threads: Vec<Thread>,
        mut first: Option<ClassId>,
        text: &mut Vec<u8>,
    ) -> Result<Vec<NodeId>, OutOfBudget> {
        let (mut met, mut index) = (Map::from_iter([(threads, text.clone())]), 0);
        while let Some((threads, so_far)) = met.get_index(index).map(|(key, value)| (key.clone(), value.clone())) {
            let at_end =
                Vec::from_iter(threads.iter().filter(|it| matches!(it.phase, Phase::InGap(_))).map(before_end));
            if let Some(last) = self.simulator.closure(&at_end)?.ending.first().filter(|_| first.is_none()) {
                *text = so_far;
                return Ok(self.simulator.context(last.context).callers());
            }
            for (class, threads) in self.simulator.successors(&threads, &mut Vec::new())? {
                if first.is_none_or(|first| first == class) {
                    met.entry(threads)
                        .or_insert([so_far.clone(), self.simulator.lexer.automaton.alphabet.sample(class)].concat());
                }
            }
            (first, index) = (None, index + 1);
        }
        Ok(Vec::new())
    }

    fn text_to(&self, index: usize) -> Vec<u8> {
        let steps = Vec::from_iter(std::iter::successors(self.subsets[index], |&(from, _)| self.subsets[from]));
        Vec::from_iter(steps.iter().rev().map(|&(_, class)| self.simulator.lexer.automaton.alphabet.sample(class)))
            .concat()
    }

    /// `None` if every token before the choice would have taken this text for itself.
    fn after_earlier_tokens(&self, states: Option<&[StateId]>, class: ClassId) -> Option<Option<Vec<StateId>>> {
        let (lexer, Some(states)) = (self.simulator.lexer, states) else { return Some(None) };
        let Some(mut left) = states.iter().map(|&state| lexer.step_in_token(state, class)).collect::<Option<Vec<_>>>()
        else {
            return Some(None);
        };
        left.retain(|&state| lexer.automaton.states[state].token().is_none());
        (!left.is_empty()).then(|| Some(distinct(left)))
    }

    /// In `x* %% s`, an empty `x` that ends the list is no item.
    fn leaves_rather_than_take_an_empty_item(&self) -> bool {
        let Decision { node, kind, .. } = *self.question.decision;
        let NodeKind::Repeat(repeat) = &self.simulator.grammar.nodes[node].kind else { return false };
        kind != DecisionKind::Again
            && repeat.trailing_separator().is_some()
            && self.simulator.analysis.sets.nullable[repeat.body]
    }
}

/// Drops each thread of the branch into an item that the branch which leaves has too.
fn without_empty_item(threads: &mut Vec<Thread>) {
    let leaving =
        Vec::from_iter(threads.iter().filter(|it| it.branch == 1).map(|it| Thread { branch: 0, rank: 0, ..*it }));
    threads.retain(|thread| !leaving.contains(&Thread { rank: 0, ..*thread }));
}

/// No letter comes after a keyword that ends the input.
fn before_end(thread: &Thread) -> Thread {
    let Phase::InGap(gap) = thread.phase else { return *thread };
    Thread { phase: Phase::InGap(InGap { touches_keyword: false, ..gap }), watchers: NO_WATCHERS, ..*thread }
}

/// The states in which `tokens` can end, unless one of them cannot go on.
fn final_states(tokens: &TokenSet, Simulator { lexer, .. }: &Simulator<'_>) -> Option<Vec<StateId>> {
    let (graph, starts) = (lexer.automaton.graph(), tokens.iter().map(|token| lexer.start(token)));
    let mut states = Vec::from_iter(graph::reachable(&graph, starts).iter());
    states.retain(|&state| lexer.automaton.states[state].token().is_some());
    (!states.is_empty() && states.iter().all(|&state| lexer.can_go_on(state))).then_some(states)
}

/// The numbers of rounds after which a count makes this decision.
fn own_rounds(decision: &Decision<'_>, simulator: &Simulator<'_>) -> Option<(NodeId, Vec<usize>)> {
    let NodeKind::Repeat(repeat) = &simulator.grammar.nodes[decision.node].kind else { return None };
    repeat.bounds?;
    let bounds = simulator.explorer.rounds(decision.node);
    let most = bounds.most.unwrap_or(bounds.least + 1).min(BUDGET);
    let first = bounds.least.max(usize::from(bounds.most.is_some()));
    let rounds = match decision.kind {
        DecisionKind::Enter if repeat.separator.is_some() => 0..1,
        DecisionKind::Enter => bounds.least..most,
        DecisionKind::Again if repeat.trailing_separator().is_some() && bounds.most.is_some() => first..most + 1,
        _ => first..most,
    };
    Some((decision.node, rounds.collect()))
}
