//! Keeps longest-match lexing linear.
//!
//! A scan can read far and then be thrown away: on `a/* a/* a/* `, each `/*` runs to the end of the input and falls
//! back to `/`. The cure is that two scans which reach the same state at the same offset have the same future. So a
//! long scan through text that was read before leaves a *trail*: its state, and the match that it ended with. Later
//! scans step the trails along with themselves, and stop as soon as they meet one.
//!
//! Trails in the same state are one, so there are never more than states, and no state is walked twice at an offset.
//! Only grammars in which a scan without bound can be wasted have any room for trails.

use super::automaton::{DEAD, Walk};
use super::{Automaton, Match, StateId};

/// Reading this much again is cheaper than remembering it.
pub(super) const SLACK: usize = 32;

/// What a lexer remembers of its scans: `()` for nothing, or a [`Memory`].
pub trait Remember: Clone {
    const NEW: Self;

    /// Notes that a scan has read up to `offset`.
    fn reach(&mut self, offset: usize);

    /// Whether a scan from `start` would read much that has been read before.
    fn has_read(&self, start: usize) -> bool;

    fn longest_match(&mut self, automaton: &Automaton, bytes: &[u8], state: StateId, start: usize) -> Match;

    /// Goes back to the `earlier` trails if a `peek` has moved them far past `offset`, where the parser goes on.
    /// Otherwise each scan in a long run of skips would have to catch up with them.
    #[inline]
    fn rewind(&mut self, _earlier: Self, _offset: usize) {}
}

impl Remember for () {
    const NEW: Self = ();

    #[inline]
    fn reach(&mut self, _: usize) {}

    #[inline]
    fn has_read(&self, _: usize) -> bool {
        false
    }

    #[inline]
    fn longest_match(&mut self, automaton: &Automaton, bytes: &[u8], state: StateId, start: usize) -> Match {
        automaton.walk(bytes, state, start).longest
    }
}

/// Room for `N` trails, which is not even cleared until a parse needs it.
#[derive(Clone)]
pub struct Memory<const N: usize> {
    horizon: usize,
    trails: Option<Trails<[Trail; N]>>,
}

impl<const N: usize> Remember for Memory<N> {
    const NEW: Self = Self { horizon: 0, trails: None };

    #[inline]
    fn reach(&mut self, offset: usize) {
        self.horizon = self.horizon.max(offset);
    }

    #[inline]
    fn has_read(&self, start: usize) -> bool {
        start < self.horizon.saturating_sub(SLACK)
    }

    fn longest_match(&mut self, automaton: &Automaton, bytes: &[u8], state: StateId, start: usize) -> Match {
        let walk = if self.has_read(start) {
            let trails: &mut Trails<[Trail]> = self.trails.get_or_insert_with(Trails::new);
            trails.walk(automaton, bytes, Walk::new(state, start))
        } else {
            automaton.walk(bytes, state, start)
        };
        self.reach(walk.offset);
        walk.longest
    }

    #[inline]
    fn rewind(&mut self, earlier: Self, offset: usize) {
        if self.trails.as_ref().is_some_and(|trails| trails.offset.saturating_sub(offset) > SLACK) {
            self.trails = earlier.trails;
        }
    }
}

#[derive(Clone, Copy)]
struct Trail {
    /// The state at [`Trails::offset`].
    state: StateId,
    /// The state beside the scan that is under way.
    running: StateId,
    outcome: Match,
}

#[derive(Clone)]
struct Trails<Slots: ?Sized> {
    /// Where the latest scan started. It never moves back.
    offset: usize,
    count: usize,
    slots: Slots,
}

impl<const N: usize> Trails<[Trail; N]> {
    fn new() -> Self {
        Self { offset: 0, count: 0, slots: [Trail { state: DEAD, running: DEAD, outcome: Match::NONE }; N] }
    }
}

impl Trails<[Trail]> {
    fn walk(&mut self, automaton: &Automaton, bytes: &[u8], mut walk: Walk) -> Walk {
        self.move_to(automaton, bytes, walk.offset);
        // A `peek` may have moved the trails a few tokens ahead.
        while walk.offset < self.offset {
            if automaton.advance(bytes, &mut walk).is_none() {
                return walk;
            }
        }
        let state = walk.state;
        let trails = &mut self.slots[..self.count];
        trails.iter_mut().for_each(|trail| trail.running = trail.state);
        loop {
            if let Some(trail) = trails.iter().find(|trail| trail.running == walk.state) {
                if trail.outcome.end > walk.offset {
                    walk.longest = trail.outcome;
                }
                break;
            }
            let Some(class) = automaton.advance(bytes, &mut walk) else { break };
            trails.iter_mut().for_each(|trail| trail.running = automaton.step(trail.running, class));
        }
        if let Some(slot) = self.slots.get_mut(self.count).filter(|_| walk.offset - self.offset > SLACK) {
            *slot = Trail { state, running: state, outcome: walk.longest };
            self.count += 1;
        }
        walk
    }

    /// Steps the trails up to `offset`, and forgets those that end or join another.
    fn move_to(&mut self, automaton: &Automaton, bytes: &[u8], offset: usize) {
        while self.offset < offset && self.count > 0 {
            let Some((class, next)) = automaton.read(bytes, self.offset) else { break };
            self.offset = next;
            let mut kept = 0;
            for index in 0..self.count {
                let state = automaton.step(self.slots[index].state, class);
                if state != DEAD && self.slots[..kept].iter().all(|trail| trail.state != state) {
                    self.slots[kept] = Trail { state, ..self.slots[index] };
                    kept += 1;
                }
            }
            self.count = kept;
        }
        self.offset = self.offset.max(offset);
    }
}
