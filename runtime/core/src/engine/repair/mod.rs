//! `#[repair]`: mending a small mistake where it stands, so that the rule goes on.
//!
//! The parser cannot back up, since its blocks have run. So a mistake has to be mended before any choice sees it:
//!
//! 1. The parser says where it is: it notes each call that it must come back from, and reports after each token.
//! 2. If the next token cannot come there, or looks suspicious, `search` draws up candidates.
//! 3. A `trial` reads on from there with each candidate, by the [`RepairTables`], and goes back.
//! 4. The error is recorded, and the winner is put into the lexer as a [`Patch`]. The rules never know.
//!
//! In `a = 1 b = 2;` the parser reports after `1`, where `b` cannot come. With a `;` assumed, a trial reads to the end.

mod patch;
#[cfg(feature = "alloc")]
mod record;
#[cfg(feature = "alloc")]
mod search;
#[cfg(feature = "alloc")]
mod suspicion;
mod tables;
#[cfg(feature = "alloc")]
mod trial;

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};

pub use patch::{Patch, Patching};
use tables::StationId;
pub use tables::{Branch, Duty, Edge, Guard, RepairTables, Station};

#[cfg(feature = "alloc")]
use super::{Config, FollowSets, Set, Token};
use super::{Lexer, SkipList, State};

/// Lets tests tell a repair that was made from a fix that is only likely.
pub fn is_repaired<E>(error: &crate::Error<E>) -> bool {
    error.mismatch().is_some_and(|mismatch| mismatch.repair().is_some())
}

/// What a parse that makes repairs keeps.
#[cfg(feature = "alloc")]
pub struct Repairer<E> {
    /// The calls that are open. The first stands for the end of input.
    calls: Vec<trial::Frame>,
    brackets: suspicion::Nesting,
    outlook: suspicion::Outlook<E>,
    effort: trial::Effort,
    /// The literals that are still to be assumed at the end of input, the last one first.
    ending: Vec<Token>,
    /// Where the token starts that was taken last, and where the next one does.
    previous_start: usize,
    next_start: usize,
    /// The progress after the last terminator.
    last_terminator: usize,
    last: Option<record::Made<E>>,
}

#[cfg(feature = "alloc")]
impl<L: Lexer, E> State<'_, L, E> {
    #[inline]
    fn repairer(&mut self) -> Option<&mut Repairer<E>> {
        <L::Config as Config>::Patch::room(&mut self.repairer)?.as_deref_mut()
    }

    /// Starts a parse at the station `first`. After the entry rule comes the station `last`.
    #[inline]
    pub fn start_repairs(&mut self, first: StationId, last: StationId, skips: SkipList) {
        if self.is_recovering()
            && let Some(room) = <L::Config as Config>::Patch::room(&mut self.repairer)
        {
            *room = Some(Box::new(Repairer {
                calls: alloc::vec![trial::Frame { station: last, skips: skips as u8 }],
                brackets: Default::default(),
                outlook: suspicion::Outlook::NEW,
                effort: Default::default(),
                ending: Vec::new(),
                previous_start: 0,
                next_start: 0,
                last_terminator: 0,
                last: None,
            }));
            self.mend(first, skips);
        }
    }

    /// Notes a call, after which its rule goes on at `back` with these `skips`.
    #[inline]
    pub fn note_call(&mut self, back: StationId, skips: SkipList) {
        if let Some(repairer) = self.repairer() {
            repairer.calls.push(trial::Frame { station: back, skips: skips as u8 });
        }
    }

    /// Notes that the call has ended, whether it has failed or not.
    #[inline]
    pub fn note_return(&mut self) {
        if let Some(repairer) = self.repairer() {
            repairer.calls.pop();
        }
    }

    /// Mends what comes after the token just taken, if it needs that.
    #[inline]
    pub fn mend(&mut self, station: StationId, skips: SkipList) {
        if self.repairer().is_some() {
            self.inspect(trial::Frame { station, skips: skips as u8 });
        }
    }

    #[inline(never)]
    fn inspect(&mut self, here: trial::Frame) {
        let (token, legal) = (self.lexer.look(), self.lexer.legal(self.lexer.expected()));
        let Some(Some(repairer)) = <L::Config as Config>::Patch::room(&mut self.repairer) else { return };
        repairer.previous_start = core::mem::replace(&mut repairer.next_start, self.lexer.start());
        let station = L::Config::REPAIR_TABLES.station(here.station);
        repairer.brackets.follow(self.bracket, station.token);
        if station.duty == Duty::Terminator {
            repairer.last_terminator = self.lexer.progress();
        }
        if L::Config::takes_any_text(self.lexer.expected().next().bits()) {
            return;
        }
        if !legal.bits().contains(token) {
            self.with_repairer(|state, repairer| state.repair_mistake(repairer, here));
        } else if repairer.brackets.seems_unclosed(&self.lexer, token, legal.bits()) {
            self.with_repairer(|state, repairer| state.close_early(repairer, here));
        } else if suspicion::seems_misspelt(&self.lexer, token, legal.bits()) {
            self.with_repairer(|state, repairer| state.correct_early(repairer, here));
        }
    }

    /// Runs `work` with the bracket that is really the innermost, which an error points to.
    #[cold]
    #[inline(never)]
    fn with_repairer(&mut self, work: impl FnOnce(&mut Self, &mut Repairer<E>) -> Option<()>) {
        let room = |state: &mut Self, new| {
            <L::Config as Config>::Patch::room(&mut state.repairer).and_then(|room| core::mem::replace(room, new))
        };
        // A choice may rest on a token that a peek has passed, so that token must stay as it is.
        if !self.lexer.has_peeked_past_next()
            && let Some(mut repairer) = room(self, None)
        {
            let bracket = core::mem::replace(&mut self.bracket, repairer.brackets.innermost());
            work(self, &mut repairer);
            (self.bracket, repairer.next_start) = (bracket, self.lexer.start());
            room(self, Some(repairer));
        }
    }
}

/// Without `alloc` no parse goes on after errors.
#[cfg(not(feature = "alloc"))]
impl<L: Lexer, E> State<'_, L, E> {
    pub fn start_repairs(&mut self, _first: StationId, _last: StationId, _skips: SkipList) {}

    pub fn note_call(&mut self, _back: StationId, _skips: SkipList) {}

    pub fn note_return(&mut self) {}

    pub(super) fn settle_repair(&mut self) {}

    pub fn mend(&mut self, _station: StationId, _skips: SkipList) {}
}
