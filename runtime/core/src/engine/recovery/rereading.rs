//! Keeps recovery linear in a grammar with peeks over rules.
//!
//! The macro refuses a peek that could read the same run again and again in sound input. But after an error the parser
//! may resume inside what a peek has read, and ask it again. Once that costs too much, the rest of the run is skipped.

use super::skipper::Source;
use crate::engine::{Config, END, Lexer, State};

/// How many times over errors may have the input read again.
const ALLOWANCE: u64 = 16;

pub(super) struct Rereading {
    /// The furthest progress of any peek.
    reach: usize,
    /// How far that was ahead of each error, in all.
    total: u64,
}

impl Rereading {
    pub(super) const NEW: Self = Self { reach: 0, total: 0 };
}

impl<L: Lexer, E> State<'_, L, E> {
    /// Notes that a peek has read up to here.
    #[inline]
    pub(crate) fn note_peeked(&mut self) {
        if self.is_recovering() {
            let progress = self.lexer.progress();
            let rereading = &mut self.recovery().rereading;
            rereading.reach = rereading.reach.max(progress);
        }
    }

    /// At an error, counts what peeks have read beyond it, and skips that if the allowance is spent.
    #[inline]
    pub(super) fn limit_rereading(&mut self) {
        if !L::Config::LOOKS_AHEAD {
            return;
        }
        let progress = self.lexer.progress();
        let Rereading { reach, total } = &mut self.recovery().rereading;
        *total += reach.saturating_sub(progress) as u64;
        let skip_to = if *total / ALLOWANCE > *reach as u64 { *reach } else { progress };
        while self.lexer.progress() < skip_to && self.examine_token() != END {
            Source::skip(&mut self.lexer);
        }
    }
}
