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
//!
//! The rules are compiled twice, and the copy that `parse` runs has no hooks. In the other, the report after a token finds
//! the next one with a *glance*. The choices then only read that answer, which pays for most of the report.

mod patch;
#[cfg(feature = "alloc")]
mod record;
#[cfg(feature = "alloc")]
mod search;
mod spelling;
#[cfg(feature = "alloc")]
mod stack;
#[cfg(feature = "alloc")]
mod suspicion;
mod tables;
#[cfg(feature = "alloc")]
mod trial;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

pub use patch::{Patch, Patching};
pub(super) use spelling::misspelt_keyword;
#[cfg(feature = "alloc")]
use stack::Stack;
use tables::StationId;
pub use tables::{Branch, Duty, Edge, Guard, Keywords, RepairTables, Station};
#[cfg(feature = "alloc")]
use trial::Frame;

use super::{Config, Lexer, SkipList, State};
#[cfg(feature = "alloc")]
use super::{FollowSets, Set, Token, brackets::Bracket};

/// Lets tests tell a repair that was made from a fix that is only likely.
pub fn is_repaired<E>(error: &crate::Error<E>) -> bool {
    error.mismatch().is_some_and(|mismatch| mismatch.repair().is_some())
}

/// How many calls and brackets are open.
#[derive(Clone, Copy, Default)]
#[cfg_attr(not(feature = "alloc"), expect(dead_code))]
pub(super) struct Depths {
    calls: usize,
    brackets: usize,
}

impl<L: Lexer, E> State<'_, L, E> {
    /// Finds the next token after the lexer has read the text anew. Rules that make repairs rely on its being known.
    #[inline]
    pub(super) fn know_next(&mut self) {
        if L::Config::REPAIRS && self.is_recovering() {
            self.lexer.look();
        }
    }
}

/// What a parse that makes repairs keeps.
#[cfg(feature = "alloc")]
pub struct Repairer<E> {
    /// The station after the last token.
    here: Frame,
    /// The calls that are open. The first stands for the end of input.
    calls: Stack<Frame>,
    brackets: suspicion::Nesting,
    outlook: suspicion::Outlook<E>,
    effort: trial::Effort,
    /// The literals that are still to be assumed at the end of input, the last one first.
    ending: Vec<Token>,
    /// The progress before which no further repair is looked for.
    searches_from: usize,
    /// Where the last token starts.
    previous_start: usize,
    /// The progress after the last terminator.
    last_terminator: usize,
    last: Option<record::Made<E>>,
}

#[cfg(feature = "alloc")]
impl<E> Default for Repairer<E> {
    #[inline]
    fn default() -> Self {
        Self {
            here: Frame::new(0, 0),
            calls: Stack::EMPTY,
            brackets: suspicion::Nesting::NEW,
            outlook: suspicion::Outlook::NEW,
            effort: Default::default(),
            ending: Vec::new(),
            searches_from: 0,
            previous_start: 0,
            last_terminator: 0,
            last: None,
        }
    }
}

/// The hooks. A `station` comes with the list of `skips` that is in force there.
#[cfg(feature = "alloc")]
impl<L: Lexer, E> State<'_, L, E> {
    #[inline(always)]
    fn note(&mut self, change: impl FnOnce(&mut Repairer<E>)) {
        <L::Config as Config>::Patch::room(&mut self.repairer).map(change);
    }

    /// Notes a call, after which its rule goes on at `station`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn note_call(&mut self, station: StationId, skips: SkipList) {
        self.note(|repairer| repairer.calls.push(Frame::new(station, skips)));
    }

    #[inline]
    pub fn note_return(&mut self) {
        self.note(|repairer| repairer.calls.depth -= 1);
    }

    #[inline]
    pub(super) fn depths(&mut self) -> Depths {
        let repairer = <L::Config as Config>::Patch::room(&mut self.repairer);
        repairer.map_or(Depths::default(), |it| Depths { calls: it.calls.depth, brackets: it.brackets.open.depth })
    }

    /// Forgets the calls and brackets that a failure has ended.
    pub(super) fn unwind_to(&mut self, depths: Depths) {
        self.note(|repairer| (repairer.calls.depth, repairer.brackets.open.depth) = (depths.calls, depths.brackets));
    }

    /// Comes before a token, a `take!` or an `embed!`.
    #[inline]
    pub fn note_start(&mut self) {
        let start = self.lexer.start();
        self.note(|repairer| repairer.previous_start = start);
    }

    /// Comes after the parser has [opened](Self::open) a bracket.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn note_open(&mut self) {
        let bracket = self.bracket;
        self.note(|Repairer { brackets, .. }| brackets.open.push((bracket, brackets.indent)));
    }

    #[inline]
    pub fn note_close(&mut self) {
        self.note(|repairer| repairer.brackets.open.depth -= 1);
    }

    #[inline]
    pub fn note_terminator(&mut self) {
        let progress = self.lexer.progress();
        self.note(|repairer| repairer.last_terminator = progress);
    }

    /// Notes that recovery has skipped to a line with this `indent`.
    pub(super) fn note_line(&mut self, indent: usize) {
        self.note(|repairer| repairer.brackets.indent = indent);
    }

    /// Mends what comes after the token just taken, if it needs that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn mend(&mut self, station: StationId, skips: SkipList) {
        let here = Frame::new(station, skips);
        let is_wide = self.lexer.has_wide_gap();
        if !self.lexer.glance() || (is_wide && !self.enters_line(here.token::<L>())) {
            self.inspect(here);
        }
    }

    /// Notes the indentation of a new line after the token just `taken`, unless that is suspicious.
    #[inline(never)]
    fn enters_line(&mut self, taken: Token) -> bool {
        if let Some(indent) = self.lexer.new_line()
            && let Some(Repairer { brackets, .. }) = <L::Config as Config>::Patch::room(&mut self.repairer)
        {
            if brackets.seems_unclosed(taken, indent, &mut self.lexer) {
                return false;
            }
            brackets.indent = indent;
        }
        true
    }

    /// Finds out what a glance could not tell, or did not like.
    #[cold]
    #[inline(never)]
    fn inspect(&mut self, here: Frame) {
        self.note(|repairer| repairer.here = here);
        let token = self.lexer.first_look();
        if !self.lexer.allows(token) {
            self.with_repairer(Self::repair_mistake);
        } else if !self.enters_line(here.token::<L>()) {
            // The line may start with the closer, misspelt.
            self.with_repairer(|state, repairer| state.close_early(repairer).or_else(|| state.correct_early(repairer)));
        } else if misspelt_keyword(&self.lexer, token).is_some() {
            self.with_repairer(Self::correct_early);
        }
    }

    /// Runs `work` with the bracket that is really the innermost, which an error points to.
    #[cold]
    #[inline(never)]
    fn with_repairer(&mut self, work: fn(&mut Self, &mut Repairer<E>) -> Option<()>) {
        // A choice may rest on a token that a peek has passed, so that token must stay as it is.
        if !self.lexer.has_peeked_past_next()
            && !L::Config::takes_any_text(self.lexer.expected().next().bits())
            && let Some(mut repairer) = <L::Config as Config>::Patch::room(&mut self.repairer).map(core::mem::take)
        {
            let bracket = self.bracket;
            self.bracket = repairer.brackets.innermost(repairer.here.token::<L>()).map_or(Bracket::NONE, |it| it.0);
            work(self, &mut repairer);
            self.bracket = bracket;
            self.note(|room| *room = repairer);
        }
        self.know_next();
        // A literal that was assumed has no gap, and so stands on the line before.
        self.lexer.new_line().into_iter().for_each(|indent| self.note_line(indent));
    }
}

/// Without `alloc` no parse goes on after errors.
#[cfg(not(feature = "alloc"))]
impl<L: Lexer, E> State<'_, L, E> {
    pub fn note_call(&mut self, _station: StationId, _skips: SkipList) {}

    pub fn note_return(&mut self) {}

    pub(super) fn depths(&mut self) -> Depths {
        Depths::default()
    }

    pub(super) fn unwind_to(&mut self, _depths: Depths) {}

    pub fn note_start(&mut self) {}

    pub fn note_open(&mut self) {}

    pub fn note_close(&mut self) {}

    pub fn note_terminator(&mut self) {}

    pub(super) fn note_line(&mut self, _indent: usize) {}

    pub(super) fn settle_repair(&mut self) {}

    pub fn mend(&mut self, _station: StationId, _skips: SkipList) {}
}
