//! `#[peek]`: the tokens after the next one, found without moving on.

use core::mem::{replace, swap};

use super::{Scanners, Text};
use crate::engine::automaton::DEAD;
use crate::engine::lexicon::{Next, Step};
use crate::engine::peeks::{Pass, Passes};
use crate::engine::{Bits, Input, Miss, Remember, RememberPeeks};

impl<S: Scanners> Text<'_, S> {
    /// Whether the global tokens after the next one are in `sets`, one after the other.
    pub fn peek<'s>(&mut self, sets: &[&'s [u64]]) -> Result<(), Miss<'s>> {
        self.peek_past(sets, S::LEXICON.skips != DEAD)
    }

    /// Like [`peek`](Self::peek), with nothing skipped between the tokens.
    pub fn peek_glued<'s>(&mut self, sets: &[&'s [u64]]) -> Result<(), Miss<'s>> {
        self.peek_past(sets, false)
    }

    fn peek_past<'s>(&mut self, sets: &[&'s [u64]], tries_skips: bool) -> Result<(), Miss<'s>> {
        // It is large and seldom there, so it is moved only if it must be.
        let mut kept = if self.peeks.is_some() { self.peeks.take() } else { None };
        if let Some((peeks, memory)) = &mut kept
            && let Some(passes) = peeks.passes()
            && passes.lags_behind(self.end)
        {
            swap(&mut self.memory, memory);
            passes.move_to(self.end, &mut |at| self.step(at, true));
            swap(&mut self.memory, memory);
        }
        let mut offset = self.end;
        let outcome = sets.iter().try_for_each(|&wanted| {
            let next = self.pass(offset, tries_skips, kept.as_mut().and_then(|(peeks, _)| peeks.passes()));
            let pass = Pass::new(offset, tries_skips, next);
            if pass.is_worth_keeping(self.end) {
                let (peeks, _) = kept.get_or_insert_with(Self::no_peeks);
                peeks.passes().into_iter().for_each(|passes| passes.keep(pass));
            }
            let progress = replace(&mut offset, next.end);
            if Bits(wanted).contains(next.token) { Ok(()) } else { Err(Miss { progress, wanted }) }
        });
        if let Some((peeks, memory)) = &mut kept
            && (memory.has_read(self.end) || peeks.passes().is_some_and(|passes| !passes.is_empty()))
        {
            self.peeks = kept;
        }
        outcome
    }

    fn no_peeks() -> (S::Peeks, S::Memory) {
        (S::Peeks::NEW, S::Memory::NEW)
    }

    /// The global token that comes next at `at`.
    fn pass(&mut self, mut at: usize, tries_skips: bool, kept: Option<&mut Passes<[Pass]>>) -> Next {
        let earlier = self.memory.clone();
        let next = match kept {
            Some(passes) => passes.find(at, tries_skips, &mut |at| self.step(at, tries_skips)),
            None => loop {
                match self.step(at, tries_skips) {
                    Step::Skip(end) => at = end,
                    Step::Token(next) => break next,
                }
            },
        };
        self.memory.reach(next.end);
        self.memory.rewind(earlier, self.end);
        next
    }

    fn step(&mut self, at: usize, tries_skips: bool) -> Step {
        let bytes = self.input.bytes();
        S::LEXICON.step(self, bytes, at, Bits(&[]), tries_skips)
    }
}
