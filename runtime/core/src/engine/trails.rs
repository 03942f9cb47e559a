//! Keeps lexing linear.
//!
//! Text can be read and then thrown away: on `a/* a/* a/* `, each `/*` runs to the end of the input and falls back to
//! `/`. Peeks, errors and recovery read text again too. The lexer counts all such reading against a budget, which is a
//! multiple of the input's length, and ordinary input never spends it.
//!
//! Once it is spent, each long walk through the text leaves a *trail*. Two walks that come to the same state at the same
//! offset have the same future, so a later walk steps the trails along with itself, and stops as soon as it meets one.
//! Trails that have met are one, so there are never more than states. A walk is either a scan, whose steps are
//! symbols, or a pass over a gap, whose steps are skips.

use super::automaton::{Point, Scan};
use super::{Match, NONE, Token};

/// An earlier walk. Only walks with the same `key` follow the same rule, and so can meet.
#[derive(Clone, Copy)]
pub struct Trail<K> {
    key: K,
    /// Its first point that is not before the start of any walk so far.
    anchor: Point,
    /// The same for the walks that started before the `anchor`. Recovery and peeks can go back and forth over one gap.
    rear: Point,
    /// Its point beside the walk that is under way.
    beside: Point,
    /// The offset at which it ended, or met an earlier trail. Beyond that it saves nothing.
    reached: usize,
    outcome: Scan,
}

/// Gives the next point of a walk, and the token that ends there or `NONE`.
pub(super) type Step<'a> = &'a mut dyn FnMut(Point) -> Option<(Point, Token)>;

/// Walks from `start` until `step` cannot go on, and leaves a trail if that took more than `short` bytes.
pub(super) fn walk<K: Copy + PartialEq>(
    slots: &mut [Option<Trail<K>>],
    key: K,
    start: Point,
    short: usize,
    step: Step<'_>,
) -> Scan {
    let used = move_anchors(slots, key, start.offset, step);
    let mut scan = Scan { longest: Match::NONE, stop: start };
    let reached = 'walk: loop {
        let point = scan.stop;
        for trail in slots[..used].iter_mut().flatten().filter(|trail| trail.key == key) {
            trail.beside = trail.point_at(trail.beside, point.offset, step);
            if trail.beside == point {
                let is_longer = trail.outcome.longest.end > point.offset;
                scan = Scan { longest: if is_longer { trail.outcome.longest } else { scan.longest }, ..trail.outcome };
                break 'walk point.offset;
            }
        }
        let Some((next, token)) = step(point) else { break point.offset };
        scan = Scan { longest: if token == NONE { scan.longest } else { Match::new(token, next.offset) }, stop: next };
    };
    if reached - start.offset > short {
        // Trails that reach far are all in different states there, and each such state has a slot. So if none is free,
        // the trail that reaches least far has only a short walk left to save.
        let slot = slots.iter_mut().min_by_key(|slot| slot.as_ref().map(|trail| trail.reached));
        if let Some(slot) = slot {
            *slot = Some(Trail { key, anchor: start, rear: start, beside: start, reached, outcome: scan });
        }
    }
    scan
}

/// Steps the trails up to `offset`, and forgets those that join another. The others move to the first
/// slots, and their number is returned.
fn move_anchors<K: Copy + PartialEq>(slots: &mut [Option<Trail<K>>], key: K, offset: usize, step: Step<'_>) -> usize {
    let mut used = 0;
    for index in 0..slots.len() {
        let Some(mut trail) = slots[index].take() else { continue };
        // One that ends before `offset` stays as it is, since a peek may come back to it.
        if trail.key == key && trail.outcome.stop.offset >= offset {
            let goes_back = offset < trail.anchor.offset;
            trail.beside = trail.point_at(if goes_back { trail.rear } else { trail.anchor }, offset, step);
            *if goes_back { &mut trail.rear } else { &mut trail.anchor } = trail.beside;
        }
        match slots[..used].iter_mut().flatten().find(|kept| kept.key == trail.key && kept.anchor == trail.anchor) {
            Some(kept) => {
                let reached = kept.reached.max(trail.reached);
                *kept = Trail { reached, ..if trail.rear.offset < kept.rear.offset { trail } else { *kept } };
            }
            None => {
                slots[used] = Some(trail);
                used += 1;
            }
        }
    }
    used
}

impl<K> Trail<K> {
    /// Its first point from `point` on that is not before `offset`, or else its last.
    fn point_at(&self, mut point: Point, offset: usize, step: Step<'_>) -> Point {
        if self.outcome.stop.offset < offset {
            return self.outcome.stop;
        }
        while point.offset < offset {
            // Only an `#[extend]` function that is not pure can end a trail early.
            let Some((next, _)) = step(point) else { return self.outcome.stop };
            point = next;
        }
        point
    }
}
