//! Mistakes that the parser would notice too late to mend them.
//!
//! Without the `}` of one block, the next block reads as a part of it, and the error comes at the end of the file. A
//! misspelt keyword may read as a name. Both leave a hint where they stand. On such a hint, a trial reads the text as it
//! is. Only if that is sure to fail, and a repair gets past the failure, is the repair made. The error that is recorded
//! is the one that the parser would have given.

use alloc::vec::Vec;

use super::Repairer;
use super::search::{LEAST_SOUND, is_closer};
use super::trial::{Frame, Trial};
use crate::Error;
use crate::engine::brackets::Bracket;
use crate::engine::recovery::Line;
use crate::engine::{Bits, Config, Lexer, State, Token};

/// How many tokens after a misspelt keyword the error may come.
const KEYWORD_REACH: usize = 16;

/// The brackets that are open. The parser itself closes one only when its item ends, which may be after a return.
#[derive(Default)]
pub(super) struct Nesting {
    /// Each with the indentation of its line, once that is known.
    open: Vec<(Bracket, Option<usize>)>,
}

impl Nesting {
    pub(super) fn innermost(&self) -> Bracket {
        self.open.last().map_or(Bracket::NONE, |&(bracket, _)| bracket)
    }

    /// Catches up with the parser, which has the bracket `current` and has just `taken` a token.
    #[inline]
    pub(super) fn follow(&mut self, current: Bracket, taken: Token) {
        if current != self.innermost() {
            while self.open.pop_if(|(open, _)| *open >= current).is_some() {}
            self.open.extend((current != Bracket::NONE).then_some((current, None)));
        }
        if taken == current.closer() {
            self.open.pop();
        }
    }

    /// Whether the next `token` starts a line that is indented as if the innermost bracket were closed.
    #[inline]
    pub(super) fn seems_unclosed<L: Lexer>(&mut self, lexer: &L, token: Token, legal: Bits<'_>) -> bool {
        let Some((bracket, indent)) = self.open.last_mut().filter(|(open, _)| legal.contains(open.closer())) else {
            return false;
        };
        let gap = lexer.text().get(lexer.taken_end()..lexer.start()).unwrap_or_default();
        let Some(line) = Line::started_in(gap) else { return false };
        let opener =
            *indent.get_or_insert_with(|| Line::after(lexer.text_before(bracket.start())).map_or(0, |it| it.indent));
        let closes = token == bracket.closer() || is_closer::<L>(token);
        line.indent < opener || (line.indent == opener && !closes)
    }
}

/// Whether the next `token` is a name that is one slip away from a keyword that could stand there.
#[inline]
pub(super) fn seems_misspelt<L: Lexer>(lexer: &L, token: Token, legal: Bits<'_>) -> bool {
    let tables = L::Config::REPAIR_TABLES;
    if !Bits(tables.patterns).contains(token) {
        return false;
    }
    let word = lexer.text().get(lexer.start()..lexer.end()).unwrap_or_default();
    let (&[first, .., last], Some(ends)) = (word, tables.keyword_ends.get(word.len())) else { return false };
    // One slip leaves the first letter or the last, which rules out most names at once.
    ends & (1 << (first % 32) | 1 << (32 + last % 32)) != 0
        && tables.keywords.iter().any(|&(keyword, text)| legal.contains(keyword) && is_one_slip_apart(word, text))
}

/// Whether one byte is missing, extra or wrong, or two neighbours are swapped.
#[inline]
fn is_one_slip_apart(ours: &[u8], theirs: &[u8]) -> bool {
    if ours.len().abs_diff(theirs.len()) > 1 {
        return false;
    }
    let same = ours.iter().zip(theirs).take_while(|(ours, theirs)| ours == theirs).count();
    let is_same = |ours: &[u8], theirs: &[u8]| ours.iter().eq(theirs);
    match (&ours[same..], &theirs[same..]) {
        ([a, b, ours @ ..], [c, d, theirs @ ..]) if (a, b) == (d, c) && is_same(ours, theirs) => true,
        (ours, theirs) => {
            let rest = ours.len().max(theirs.len()).saturating_sub(1);
            is_same(&ours[ours.len() - rest..], &theirs[theirs.len() - rest..])
        }
    }
}

/// What the last long trial of the text as it is has found. It is kept, so that no text is read twice.
pub(super) struct Outlook<E> {
    /// The offset at which the trial stopped.
    until: usize,
    error: Option<Error<E>>,
}

impl<E> Outlook<E> {
    pub(super) const NEW: Self = Self { until: 0, error: None };
}

impl<L: Lexer, E> State<'_, L, E> {
    /// Assumes the closer of the innermost bracket here, if that saves an error further on.
    pub(super) fn close_early(&mut self, repairer: &mut Repairer<E>, here: Frame) -> Option<()> {
        let (offset, repair) = (self.lexer.offset(), self.assumption(self.bracket.closer())?);
        if offset >= repairer.outlook.until {
            let (until, error) = self.foresee(repairer, here, usize::MAX);
            (repairer.outlook.until, repairer.outlook.error) = (until + 1, error);
        }
        let until = repairer.outlook.until;
        if repairer.outlook.error.is_none() || repairer.effort.is_spent() {
            return None;
        }
        let outcome = self.try_repair(repairer, here, repair, until - 1, LEAST_SOUND + 1)?;
        repairer.effort.count(offset, outcome.offset);
        let error = repairer.outlook.error.take_if(|_| outcome.tokens > LEAST_SOUND)?;
        self.make(repairer, here, error, repair)
    }

    /// Reads the next name as a keyword, if that saves an error soon after it.
    pub(super) fn correct_early(&mut self, repairer: &mut Repairer<E>, here: Frame) -> Option<()> {
        let repair = self.correction()?;
        let (until, error) = self.foresee(repairer, here, KEYWORD_REACH);
        let error = error?;
        self.try_repair(repairer, here, repair, until, LEAST_SOUND + 1)
            .filter(|outcome| outcome.tokens > LEAST_SOUND)?;
        repairer.outlook.error = None;
        self.make(repairer, here, error, repair)
    }

    /// Reads up to `limit` tokens as they are. Gives the offset that it got to, and the error there if that is sure.
    fn foresee(&mut self, repairer: &Repairer<E>, here: Frame, limit: usize) -> (usize, Option<Error<E>>) {
        let cursor = self.lexer.cursor();
        let outcome = Trial::new(&mut self.lexer, &repairer.calls, here).run(0, limit);
        self.lexer.move_to(cursor);
        let error = outcome.error.filter(|_| !self.has_stopped_short() && !self.would_echo(None)).and_then(|place| {
            self.lexer.move_to(place);
            self.error_here()
        });
        self.lexer.move_to(cursor);
        (outcome.offset, error)
    }
}
