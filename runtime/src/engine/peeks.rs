//! Keeps `peek` linear.
//!
//! A `peek` may pass a long run of skips which the parser then takes bit by bit, as contextual tokens, with a new `peek`
//! after each. The cure is that of `memory`, one level up: two passes that start a skip at the same offset find the
//! same token. So a long pass is kept, and a later one stops as soon as it meets a kept one.

use super::lexicon::{Next, Step};
use super::memory::SLACK;

/// What a lexer remembers of its peeks: `()` for nothing, or [`Peeks`].
pub trait RememberPeeks {
    const NEW: Self;

    fn passes(&mut self) -> Option<&mut Passes<[Pass]>>;
}

impl RememberPeeks for () {
    const NEW: Self = ();

    fn passes(&mut self) -> Option<&mut Passes<[Pass]>> {
        None
    }
}

/// Room for `N` passes.
pub type Peeks<const N: usize> = Passes<[Pass; N]>;

impl<const N: usize> RememberPeeks for Peeks<N> {
    const NEW: Self = Self { count: 0, slots: [Pass::new(0, false, Next::end_at(0)); N] };

    fn passes(&mut self) -> Option<&mut Passes<[Pass]>> {
        Some(self)
    }
}

pub struct Passes<Slots: ?Sized> {
    count: usize,
    slots: Slots,
}

/// A way through skips to a token.
#[derive(Clone, Copy)]
pub struct Pass {
    /// Where one of its skips starts, or its token.
    at: usize,
    /// The same, beside the pass that is under way.
    running: usize,
    tries_skips: bool,
    outcome: Next,
}

impl Pass {
    pub(super) const fn new(at: usize, tries_skips: bool, outcome: Next) -> Self {
        Self { at, running: at, tries_skips, outcome }
    }

    /// Whether it ends far from `offset`, where the parser goes on.
    pub(super) fn is_worth_keeping(&self, offset: usize) -> bool {
        self.outcome.end.max(self.outcome.start).saturating_sub(offset) > SLACK
    }
}

impl Passes<[Pass]> {
    pub(super) fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub(super) fn keep(&mut self, pass: Pass) {
        let is_same = |kept: &Pass| kept.at == pass.at && kept.tries_skips == pass.tries_skips;
        if !self.slots[..self.count].iter().any(is_same)
            && let Some(slot) = self.slots.get_mut(self.count)
        {
            *slot = pass;
            self.count += 1;
        }
    }

    /// Forgets the passes that end before `offset`, and says whether one of the others starts before it.
    pub(super) fn lags_behind(&mut self, offset: usize) -> bool {
        for index in (0..self.count).rev() {
            if self.slots[index].outcome.start < offset {
                self.remove(index);
            }
        }
        self.slots[..self.count].iter().any(|pass| pass.at < offset)
    }

    /// Steps the passes up to `offset`, the last one always first, and forgets those that join another.
    pub(super) fn move_to(&mut self, offset: usize, step: &mut dyn FnMut(usize) -> Step) {
        while let Some(index) =
            (0..self.count).filter(|&index| self.slots[index].at < offset).min_by_key(|&index| self.slots[index].at)
        {
            let pass = self.remove(index);
            if let Step::Skip(at) = step(pass.at) {
                self.keep(Pass { at, ..pass });
            }
        }
    }

    /// The token that `step` leads to from `at`.
    pub(super) fn find(&mut self, mut at: usize, tries_skips: bool, step: &mut dyn FnMut(usize) -> Step) -> Next {
        let passes = &mut self.slots[..self.count];
        passes.iter_mut().for_each(|pass| pass.running = pass.at);
        loop {
            let may_meet = |pass: &Pass| pass.tries_skips == tries_skips && at <= pass.outcome.start;
            if let Some(pass) = passes.iter().find(|pass| may_meet(pass) && pass.running == at) {
                return pass.outcome;
            }
            let behind =
                passes.iter_mut().filter(|pass| may_meet(pass) && pass.running < at).min_by_key(|pass| pass.running);
            match (step(behind.as_ref().map_or(at, |pass| pass.running)), behind) {
                (Step::Skip(end), Some(pass)) => pass.running = end,
                // Only an `#[extend]` function that is not pure can end a kept pass early.
                (Step::Token(_), Some(pass)) => pass.running = usize::MAX,
                (Step::Skip(end), None) => at = end,
                (Step::Token(next), None) => return next,
            }
        }
    }

    fn remove(&mut self, index: usize) -> Pass {
        self.count -= 1;
        self.slots.swap(index, self.count);
        self.slots[self.count]
    }
}
