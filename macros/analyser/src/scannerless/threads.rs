//! Follows all readings of a text side by side, one character at a time.
//!
//! A *thread* is one reading so far. When its token can end, the thread forks. The copy that ends the token *watches*
//! that token's automaton, and dies if it matches again: that is the longest match. The same watching says that no skip
//! starts where a token does.
//!
//! Threads are ranked as readings are. Those that have drawn on every token so far share a rank. When some end a token
//! and others go on in theirs, the rank splits: first those that go on, and then the others by the strength of their
//! tokens. A thread is dropped once a better one can read all that it can, which ends most lookahead early.

use std::cmp::Reverse;
use std::rc::Rc;

use descant_frontend::resolve::{Grammar, NodeId, TokenId, TokenSet};
use descant_frontend::support::ids::{Id, IdVec, id};
use descant_frontend::support::map::{Map, Set};

use super::arrivals::Arrivals;
use super::closure::Closure;
use super::contexts::{Context, ContextId};
use crate::analysis::Analysis;
use crate::budget::{Budget, OutOfBudget};
use crate::lexer::{self, ClassId, DEAD, Lexer, StateId};
use crate::network::{Approximations, Configuration, Explorer, ListId, Move, Origin, PastEnd, Recursion};

id!(WatchersId);

pub const NO_WATCHERS: WatchersId = WatchersId(0);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Thread {
    /// 0 is the best.
    pub rank: u32,
    pub branch: u32,
    pub phase: Phase,
    /// Inside a token, where the parser is after it.
    pub at: Configuration,
    pub watchers: WatchersId,
    pub context: ContextId,
    /// A node that the thread has passed without knowing that the parser can. Such a thread may lose, but never win.
    pub obstacle: Option<NodeId>,
    /// Whether it has ended a literal where a rival that is no worse went on in a pattern.
    pub is_outrun: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Phase {
    InGap(InGap),
    InSkip(InGap, StateId),
    InToken(NodeId, StateId),
    /// Any text may follow: the thread has matched a peek, or has met bytes that only Rust code can read.
    Anything,
}

/// Between two tokens.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct InGap {
    pub origin: Origin,
    /// The skips of the gap, unless a node on the way to the next token owns it.
    pub skips: Option<ListId>,
    pub progress: Progress,
    /// Whether a keyword has just ended. Once the next character is known: and whether that is a letter.
    pub touches_keyword: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Progress {
    NothingSkipped,
    Skipped(ListId),
    /// The parser has passed the gap before it asks.
    Passed,
}

impl InGap {
    fn after_token(touches_keyword: bool) -> Self {
        Self { origin: Origin::AfterToken, skips: None, progress: Progress::NothingSkipped, touches_keyword }
    }
}

/// A thread that was dropped, and the one of another branch that can read all that it could.
#[derive(Clone, Copy)]
pub struct Loss {
    pub winner: Thread,
    pub loser: Thread,
}

pub struct Simulator<'a> {
    pub grammar: &'a Grammar<'a>,
    pub analysis: &'a Analysis<'a>,
    pub lexer: &'a Lexer,
    pub explorer: Explorer<'a>,
    pub has_uniform_gaps: bool,
    /// Worked out when the first decision needs a search.
    pub arrivals: Option<Rc<Arrivals>>,
    pub keywords: TokenSet,
    /// The automaton of each list of skips, or `DEAD` if it has none.
    pub skip_starts: IdVec<ListId, StateId>,
    pub contexts: Set<Context>,
    /// How many callers a thread may guess before it loses track, and whether one has.
    pub most_guesses: usize,
    pub has_run_out_of_guesses: bool,
    /// The rounds in which the decision in hand can be, if it is that of a count.
    pub own_rounds: Option<(NodeId, Vec<usize>)>,
    pub moves: Map<(Configuration, Origin), Rc<[Move]>>,
    pub closures: Map<Vec<Thread>, Rc<Closure>>,
    watchers: Set<Vec<StateId>>,
}

impl<'a> Simulator<'a> {
    pub fn new(grammar: &'a Grammar<'a>, analysis: &'a Analysis<'a>, lexer: &'a Lexer) -> Self {
        let approximations = Approximations { past_end: PastEnd::Stop, recursion: Recursion::Finite };
        let start_of = |skips: &TokenSet| {
            let list = lexer.skip_lists.iter().find(|list| list.skips.iter().copied().eq(skips.iter()));
            list.map_or(DEAD, |list| list.start)
        };
        Self {
            grammar,
            analysis,
            lexer,
            explorer: Explorer::new(grammar, &analysis.sets, &analysis.network, approximations, Budget::new(0)),
            has_uniform_gaps: grammar.has_uniform_gaps(),
            arrivals: None,
            keywords: lexer::keywords_before_skips(grammar),
            skip_starts: analysis.network.lists.map(start_of),
            contexts: Set::default(),
            most_guesses: 0,
            has_run_out_of_guesses: false,
            own_rounds: None,
            moves: Map::default(),
            closures: Map::default(),
            watchers: Set::from_iter([Vec::new()]),
        }
    }

    pub fn watchers(&self, thread: &Thread) -> &[StateId] {
        &self.watchers[thread.watchers.index()]
    }

    /// The threads after each class of characters that some thread can read. `losses` gets those that are dropped.
    pub fn successors(
        &mut self,
        threads: &[Thread],
        losses: &mut Vec<(ClassId, Loss)>,
    ) -> Result<Vec<(ClassId, Vec<Thread>)>, OutOfBudget> {
        let minds_class = |thread: &Thread| matches!(thread.phase, Phase::InGap(gap) if gap.touches_keyword || thread.watchers != NO_WATCHERS);
        let in_gaps = Vec::from_iter(threads.iter().copied().filter(|thread| matches!(thread.phase, Phase::InGap(_))));
        let shared = if in_gaps.iter().any(minds_class) { None } else { Some(self.closure(&in_gaps)?) };
        let mut successors = Vec::new();
        for class in (0..self.lexer.automaton.alphabet.class_count()).map(ClassId::new) {
            let closure = match &shared {
                Some(closure) => closure.clone(),
                None => {
                    let left = Vec::from_iter(in_gaps.iter().filter_map(|&thread| self.before(class, thread)));
                    self.closure(&left)?
                }
            };
            let mut read = closure.reading[class.index()].clone();
            if in_gaps.len() < threads.len() {
                read.extend(threads.iter().filter_map(|&thread| self.step(thread, class)));
            }
            if read.is_empty() {
                continue;
            }
            self.explorer.budget.spend(4 * read.len())?;
            let mut lost = closure.losses.clone();
            let read = self.fork(read);
            successors.push((class, self.without_covered(read, &mut lost)));
            losses.extend(lost.into_iter().map(|loss| (class, loss)));
        }
        Ok(successors)
    }

    /// A thread in a gap, once it is known that `class` comes next.
    fn before(&mut self, class: ClassId, mut thread: Thread) -> Option<Thread> {
        if let Phase::InGap(gap) = &mut thread.phase {
            gap.touches_keyword &= self.lexer.word_classes.contains(&class);
        }
        Some(Thread { watchers: self.watch(thread.watchers, class)?, ..thread })
    }

    /// A thread that is in no gap, after `class`.
    fn step(&mut self, thread: Thread, class: ClassId) -> Option<Thread> {
        let phase = match thread.phase {
            Phase::InGap(_) => return None,
            Phase::InSkip(gap, state) => Phase::InSkip(gap, self.lexer.step_in_token(state, class)?),
            Phase::InToken(node, state) => Phase::InToken(node, self.lexer.step_in_token(state, class)?),
            Phase::Anything => Phase::Anything,
        };
        Some(Thread { phase, watchers: self.watch(thread.watchers, class)?, ..thread })
    }

    /// The watchers that are left after `class`, or `None` if one of them matches.
    fn watch(&mut self, mut watchers: WatchersId, class: ClassId) -> Option<WatchersId> {
        if watchers != NO_WATCHERS {
            for state in self.watchers[std::mem::replace(&mut watchers, NO_WATCHERS).index()].clone() {
                watchers = self.also_watch(watchers, state, class)?;
            }
        }
        Some(watchers)
    }

    /// `watchers`, and the automaton in `state` after it has read `class`. `None` if that matches.
    pub fn also_watch(&mut self, watchers: WatchersId, state: StateId, class: ClassId) -> Option<WatchersId> {
        match self.lexer.step_in_token(state, class) {
            None => Some(watchers),
            Some(state) if self.token_in(state).is_some() => None,
            Some(state) => Some(self.with_watcher(watchers, state)),
        }
    }

    fn with_watcher(&mut self, watchers: WatchersId, state: StateId) -> WatchersId {
        let mut states = self.watchers[watchers.index()].clone();
        if let Err(index) = states.binary_search(&state) {
            states.insert(index, state);
        }
        WatchersId::new(self.watchers.insert_full(states).0)
    }

    fn token_in(&self, state: StateId) -> Option<TokenId> {
        self.lexer.automaton.states[state].token()
    }

    /// Ends the tokens and skips that can end, and ranks the threads anew.
    fn fork(&mut self, threads: Vec<Thread>) -> Vec<Thread> {
        // With the strength of the token that each has just ended.
        let mut ranked: Vec<(Option<Reverse<usize>>, Thread)> = Vec::new();
        for &thread in &threads {
            let (Phase::InSkip(_, state) | Phase::InToken(_, state)) = thread.phase else {
                ranked.push((None, thread));
                continue;
            };
            let (ended, goes_on) = (self.token_in(state), self.lexer.can_go_on(state));
            if let Some(token) = ended.filter(|&token| self.grammar.tokens[token].is_opener()) {
                let node = if let Phase::InToken(node, _) = thread.phase { Some(node) } else { None };
                let obstacle = node.or(Some(self.grammar.rules[self.analysis.network.rules[thread.at.point]].body));
                ranked.push((
                    Some(Reverse(self.lexer.ranks[token])),
                    Thread { phase: Phase::Anything, obstacle, ..thread },
                ));
                continue;
            }
            if goes_on {
                ranked.push((None, thread));
            }
            let Some(token) = ended else { continue };
            let watchers = if goes_on { self.with_watcher(thread.watchers, state) } else { thread.watchers };
            if let Phase::InSkip(gap, _) = thread.phase {
                ranked.push((None, Thread { phase: Phase::InGap(gap), watchers, ..thread }));
            } else {
                let is_outrun = thread.is_outrun || self.is_outrun(token, &thread, &threads);
                let phase = Phase::InGap(InGap::after_token(self.keywords.contains(token)));
                ranked.push((Some(Reverse(self.lexer.ranks[token])), Thread { phase, watchers, is_outrun, ..thread }));
            }
        }
        ranked.sort_unstable_by_key(|&(strength, thread)| (thread.rank, strength));
        let mut threads = Vec::new();
        for (rank, alike) in
            (0..).zip(ranked.chunk_by(|first, second| (first.1.rank, first.0) == (second.1.rank, second.0)))
        {
            threads.extend(alike.iter().map(|&(_, thread)| Thread { rank, ..thread }));
        }
        threads
    }

    fn is_outrun(&self, token: TokenId, thread: &Thread, all: &[Thread]) -> bool {
        let goes_on_in_pattern = |rival: &Thread| {
            let Phase::InToken(node, state) = rival.phase else { return false };
            let token = self.grammar.nodes[node].kind.token();
            self.lexer.can_go_on(state) && token.is_some_and(|token| !self.grammar.tokens[token].is_literal())
        };
        self.grammar.tokens[token].is_literal()
            && all
                .iter()
                .any(|rival| rival.rank <= thread.rank && rival.branch != thread.branch && goes_on_in_pattern(rival))
    }

    /// `threads`, which are in the order of their ranks, without the needless ones and in their one canonical order.
    fn without_covered(&self, threads: Vec<Thread>, losses: &mut Vec<Loss>) -> Vec<Thread> {
        let has_matched = |thread: &&Thread| thread.phase == Phase::Anything && thread.obstacle.is_none();
        let matched =
            Vec::from_iter(threads.iter().filter(has_matched).filter(|it| it.watchers == NO_WATCHERS).copied());
        let mut kept: Vec<Thread> = Vec::new();
        for thread in threads {
            // Once a peek has matched, it does not matter what else could.
            let mut matches =
                matched.iter().filter(|it| self.context(it.context).follows_from(self.context(thread.context)));
            if matches.next().is_none_or(|first| *first == thread) && !self.is_needless(&thread, &kept, losses) {
                kept.push(thread);
            }
        }
        kept.sort_unstable();
        for (rank, alike) in (0..).zip(kept.chunk_by_mut(|first, second| first.rank == second.rank)) {
            alike.iter_mut().for_each(|thread| thread.rank = rank);
        }
        kept
    }

    /// Whether one of the `earlier` threads, which are at least as good, leaves `thread` nothing to win.
    pub fn is_needless(&self, thread: &Thread, earlier: &[Thread], losses: &mut Vec<Loss>) -> bool {
        for other in earlier {
            if other.at.point.0 != thread.at.point.0 || other.phase != thread.phase || other.at.skips != thread.at.skips
            {
                continue;
            }
            if (Thread { rank: other.rank, is_outrun: other.is_outrun, ..*thread }) == *other {
                return true;
            }
            // Of two equally good threads, one may have come from the other by assuming a caller, and is then needed.
            let is_as_good = other.branch == thread.branch && other.context == thread.context;
            if (other.rank < thread.rank || is_as_good) && self.covers(other, thread) {
                losses.extend((other.branch != thread.branch).then_some(Loss { winner: *other, loser: *thread }));
                return true;
            }
        }
        false
    }
}
