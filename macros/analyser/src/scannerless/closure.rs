//! Takes the threads that stand between two tokens to each token and skip that can come next.

use std::rc::Rc;

use descant_frontend::resolve::{END, NodeId, RuleId, TokenSet};
use descant_frontend::support::ids::Id;
use descant_frontend::syntax::Spacing;

use super::arrivals::{self, Arrivals};
use super::contexts::Around;
use super::threads::{InGap, Loss, Phase, Progress, Simulator, Thread};
use crate::budget::OutOfBudget;
use crate::lexer::{DEAD, StateId};
use crate::network::{Configuration, DEFAULT_LIST, Frame, ListId, Move, Origin, Skips, Symbol};

#[derive(Default)]
pub struct Closure {
    /// For each class of characters, the threads that have read it as the start of a token or skip.
    pub reading: Vec<Vec<Thread>>,
    /// The threads with which the input can end, best first.
    pub ending: Vec<Thread>,
    /// The tokens that can begin here in every context.
    pub certain: TokenSet,
    /// The branch of the best thread that has had to guess its caller.
    pub leaving: Option<u32>,
    /// Whether some thread has come to a gap with other skips than the one in which it started.
    pub changes_gap: bool,
    pub losses: Vec<Loss>,
    /// The threads that have come to the end of all that they know.
    ended: Vec<Thread>,
}

impl Simulator<'_> {
    /// `threads` are in gaps, best first. Their watchers have read the next character already.
    pub fn closure(&mut self, threads: &[Thread]) -> Result<Rc<Closure>, OutOfBudget> {
        if let Some(known) = self.closures.get(threads) {
            return Ok(known.clone());
        }
        let reading = vec![Vec::new(); self.lexer.automaton.alphabet.class_count()];
        let mut closure = Closure { reading, ..Closure::default() };
        let mut open = Vec::from_iter(threads.iter().rev().copied());
        while let Some(thread) = open.pop() {
            if let Phase::InGap(gap) = thread.phase {
                self.close(thread, gap, &mut closure, &mut open)?;
            }
        }
        Ok(self.closures.entry(threads.to_vec()).or_insert(Rc::new(closure)).clone())
    }

    fn close(
        &mut self,
        from: Thread,
        gap: InGap,
        closure: &mut Closure,
        open: &mut Vec<Thread>,
    ) -> Result<(), OutOfBudget> {
        let mut skipped_lists = Vec::new();
        for &Move { symbol, to, gap: owned, obstacle, .. } in self.moves_from(from.at, gap.origin)?.iter() {
            self.explorer.budget.spend(4)?;
            let thread = Thread { at: to, obstacle: from.obstacle.or(obstacle), ..from };
            let skips = owned.map_or(gap.skips, |owned| owned.skips.map(list_of));
            let skips = skips.filter(|&list| self.skip_starts[list] != DEAD);
            match symbol {
                Symbol::Token(token, node) => {
                    closure.changes_gap |= skips != gap.skips;
                    if (gap.touches_keyword && skips.is_some()) || !gap.allows(skips) {
                        continue;
                    }
                    let skips = skips.filter(|_| gap.progress != Progress::Passed);
                    if let Some(list) = skips.filter(|list| !skipped_lists.contains(list)) {
                        skipped_lists.push(list);
                        let gap = InGap { progress: Progress::Skipped(list), ..gap };
                        self.begin(from, self.skip_starts[list], &|state| Phase::InSkip(gap, state), None, closure);
                    }
                    if self.is_certain(&thread) {
                        closure.certain.insert(token);
                    } else {
                        closure.leaving.get_or_insert(thread.branch);
                    }
                    if token == END {
                        closure.ending.push(thread);
                    } else {
                        self.begin(
                            thread,
                            self.lexer.start(token),
                            &|state| Phase::InToken(node, state),
                            skips,
                            closure,
                        );
                    }
                }
                // The threads that go further have passed their own skips.
                _ if matches!(gap.progress, Progress::Skipped(_)) => {}
                Symbol::Bytes(_, node) => closure.add_anything(Thread { obstacle: Some(node), ..thread }),
                Symbol::EndOfRule(_) | Symbol::UnknownRound(_) | Symbol::Unwanted(_) => {
                    let origin = owned.map_or(gap.origin, |owned| Origin::InGapOf(owned.owner));
                    let is_at_end = matches!(symbol, Symbol::EndOfRule(_)) && origin != Origin::StartOfRule;
                    let gap = match is_at_end {
                        true if gap.progress == Progress::Passed => InGap { origin: Origin::AfterToken, ..gap },
                        true => InGap { origin: Origin::AfterToken, skips: None, ..gap },
                        false if gap.progress == Progress::Passed => InGap { origin, ..gap },
                        false => InGap { origin, skips, ..gap },
                    };
                    let thread = Thread { phase: Phase::InGap(gap), ..thread };
                    if !self.is_needless(&thread, &closure.ended, &mut closure.losses) {
                        self.explorer.budget.spend(closure.ended.len() / 8)?;
                        closure.ended.push(thread);
                        match symbol {
                            Symbol::EndOfRule(rule) => self.leave_rule(thread, gap, rule, closure, open),
                            Symbol::UnknownRound(node) => self.assume_rounds(thread, node, open)?,
                            _ => {}
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds `thread` after each first character of the automaton at `start`, unless one of the `skips` matches there.
    fn begin(
        &mut self,
        thread: Thread,
        start: StateId,
        phase: &dyn Fn(StateId) -> Phase,
        skips: Option<ListId>,
        closure: &mut Closure,
    ) {
        for &(class, state) in &self.lexer.automaton.states[start].edges {
            let watchers = match skips {
                Some(list) => self.also_watch(thread.watchers, self.skip_starts[list], class),
                None => Some(thread.watchers),
            };
            closure.reading[class.index()].extend(watchers.map(|watchers| Thread {
                phase: phase(state),
                watchers,
                ..thread
            }));
        }
    }

    /// Goes on in each caller that `rule` can have, given what `thread` has assumed so far.
    fn leave_rule(&mut self, thread: Thread, gap: InGap, rule: RuleId, closure: &mut Closure, open: &mut Vec<Thread>) {
        let (network, arrivals) = (&self.analysis.network, self.arrivals());
        let is_lost = self.explorer.is_outside(thread.at.stack);
        if self.explorer.is_open_ended(rule) {
            let skips = list_of(thread.at.skips);
            if !(gap.touches_keyword
                && self.skip_starts[skips] != DEAD
                && self.grammar.rules[rule].syntax.spacing == Spacing::Skips)
            {
                closure.add_anything(thread);
            }
            return;
        }
        // A rule without a list of its own has that of its caller.
        let inherited =
            self.context(thread.context).outer_skips().filter(|_| network.own_lists[rule].is_none() && !is_lost);
        let has_no_token = gap.origin == Origin::StartOfRule && !self.has_uniform_gaps && !is_lost;
        let mut candidates: Vec<(Around, Vec<Origin>)> = Vec::new();
        for &call in &network.callers[rule] {
            for arrival in arrivals[network.before[call]].keys() {
                let is_same_gap = arrival.gap.filter(|&list| self.skip_starts[list] != DEAD) == gap.skips;
                if inherited.is_some_and(|skips| skips != arrival.skips) || (has_no_token && !is_same_gap) {
                    continue;
                }
                // Within one rule the owners of a gap agree on its skips, so it only matters whether there is one.
                let is_unowned = has_no_token && arrival.origin == Origin::StartOfRule;
                let origin = if is_unowned { Origin::StartOfRule } else { Origin::AfterToken };
                match candidates.iter_mut().find(|(frame, _)| *frame == Around::Call(call, arrival.skips)) {
                    Some((_, origins)) if origins.contains(&origin) => {}
                    Some((_, origins)) => origins.push(origin),
                    None => candidates.push((Around::Call(call, arrival.skips), vec![origin])),
                }
            }
        }
        if self.grammar.rules[rule].is_entry() && inherited.is_none_or(|skips| skips == DEFAULT_LIST) {
            candidates.push((Around::Entry(rule), vec![Origin::AfterToken]));
        }
        for (frame, origins) in candidates.iter().rev() {
            let at = match *frame {
                Around::Call(call, skips) => {
                    let at =
                        if is_lost { self.explorer.after_any(call) } else { self.explorer.at(network.after[call]) };
                    Configuration { skips: Skips::List(skips), ..at }
                }
                _ => Configuration { stack: self.explorer.stack(Frame::Entry(rule)), ..thread.at },
            };
            let context =
                if is_lost { thread.context } else { self.assume(thread.context, *frame, candidates.len() > 1) };
            let mut obstacle = thread.obstacle;
            if let (Around::Call(call, _), [_, _, ..]) = (*frame, &origins[..]) {
                obstacle.get_or_insert(call);
            }
            for &origin in origins {
                open.push(Thread { phase: Phase::InGap(InGap { origin, ..gap }), at, context, obstacle, ..thread });
            }
        }
    }

    /// Goes on in each round in which the count at `node` can be.
    fn assume_rounds(&mut self, thread: Thread, node: NodeId, open: &mut Vec<Thread>) -> Result<(), OutOfBudget> {
        let bounds = self.explorer.rounds(node);
        let is_own = self.context(thread.context).around.is_empty() && !self.explorer.is_outside(thread.at.stack);
        let rounds = match &self.own_rounds {
            Some((own, rounds)) if *own == node && is_own => rounds.clone(),
            _ => {
                let most = bounds.most.unwrap_or(bounds.least);
                self.explorer.budget.spend(most)?;
                (1.min(most)..=most).collect()
            }
        };
        for &rounds in rounds.iter().rev() {
            let stack = self.explorer.stack(Frame::Rounds { node, rounds, below: thread.at.stack });
            let context = match self.explorer.is_outside(stack) {
                true => thread.context,
                false => self.assume(thread.context, Around::Rounds(node, rounds), false),
            };
            open.push(Thread { at: Configuration { stack, ..thread.at }, context, ..thread });
        }
        Ok(())
    }

    /// Whether the parser can come where `thread` is, whatever the real context is.
    fn is_certain(&self, thread: &Thread) -> bool {
        let context = self.context(thread.context);
        let is_known = |frame: &Around| match *frame {
            Around::Call(..) => true,
            Around::Rounds(..) => false,
            Around::Entry(rule) => self.analysis.network.callers[rule].is_empty(),
        };
        thread.obstacle.is_none()
            && context.beyond.is_none()
            && context.guesses == 0
            && context.around.iter().all(is_known)
    }

    fn moves_from(&mut self, at: Configuration, origin: Origin) -> Result<Rc<[Move]>, OutOfBudget> {
        if let Some(known) = self.moves.get(&(at, origin)) {
            return Ok(known.clone());
        }
        let moves = self.explorer.moves(&[at], origin, None)?;
        Ok(self.moves.entry((at, origin)).or_insert(moves.into()).clone())
    }

    pub fn arrivals(&mut self) -> Rc<Arrivals> {
        self.arrivals.get_or_insert_with(|| Rc::new(arrivals::find(self.grammar, self.analysis))).clone()
    }
}

impl Closure {
    fn add_anything(&mut self, thread: Thread) {
        let thread = Thread { phase: Phase::Anything, ..thread };
        self.reading.iter_mut().for_each(|threads| threads.push(thread));
        self.ending.push(thread);
    }
}

impl InGap {
    /// Whether a token may come now whose gap has these `skips`.
    fn allows(self, skips: Option<ListId>) -> bool {
        !matches!(self.progress, Progress::Skipped(list) if skips != Some(list))
    }
}

/// A thread starts with a known list, so it never has to inherit one.
fn list_of(skips: Skips) -> ListId {
    if let Skips::List(list) = skips { list } else { DEFAULT_LIST }
}
