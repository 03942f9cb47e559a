//! All automata of a grammar, as one table.
//!
//! Small automata are also generated as code, which is what runs on ordinary input. The table serves the rest: large
//! automata, Unicode classes, scans that must not be repeated, and errors. It reads whole characters, which keeps
//! `\w+` at two states. Characters that no pattern tells apart form one class, and a state's row stores only the band
//! of classes on which it goes anywhere.

use super::{NONE, Token, Unit, steps};

pub type StateId = u16;

/// The state from which nothing matches.
pub(super) const DEAD: StateId = 0;

pub struct Automaton {
    pub unit: Unit,
    /// The class of each ASCII code.
    pub ascii_classes: &'static [u16; 128],
    /// The codes above ASCII at which a stretch of one class starts, in rising order.
    pub stretch_starts: &'static [u32],
    pub stretch_classes: &'static [u16],
    pub rows: &'static [Row],
    pub targets: &'static [StateId],
}

/// A state: `Row(accepts, heading, first_class, class_count, offset)`.
///
/// `accepts` is the token that ends here, or `NONE`, and `heading` a token that can still be reached, for messages.
/// The targets of `class_count` classes from `first_class` on are stored at `offset`.
pub struct Row(pub Token, pub Token, pub u16, pub u16, pub u32);

/// A token and the offset at which it ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Match {
    pub token: Token,
    pub end: usize,
}

impl Match {
    pub const NONE: Self = Self { token: NONE, end: 0 };

    #[inline]
    pub const fn new(token: Token, end: usize) -> Self {
        Self { token, end }
    }
}

/// A scan under way.
#[derive(Clone, Copy)]
pub(super) struct Walk {
    pub(super) state: StateId,
    pub(super) offset: usize,
    pub(super) longest: Match,
}

impl Walk {
    pub(super) fn new(state: StateId, offset: usize) -> Self {
        Self { state, offset, longest: Match::NONE }
    }
}

impl Automaton {
    /// Walks from `state` at `start` until the automaton cannot go on.
    pub(super) fn walk(&self, bytes: &[u8], state: StateId, start: usize) -> Walk {
        let mut walk = Walk::new(state, start);
        while self.advance(bytes, &mut walk).is_some() {}
        walk
    }

    /// Takes one step if there is one, and returns the class that it read.
    #[inline]
    pub(super) fn advance(&self, bytes: &[u8], walk: &mut Walk) -> Option<u16> {
        let (class, offset) = self.read(bytes, walk.offset)?;
        let state = self.step(walk.state, class);
        if state == DEAD {
            return None;
        }
        (walk.state, walk.offset) = (state, offset);
        if let Some(&Row(token, ..)) = self.rows.get(usize::from(state)).filter(|row| row.0 != NONE) {
            walk.longest = Match::new(token, offset);
        }
        Some(class)
    }

    /// The class of the symbol at `offset`, and the offset after it.
    #[inline]
    pub(super) fn read(&self, bytes: &[u8], offset: usize) -> Option<(u16, usize)> {
        steps::count(1);
        match self.ascii_classes.get(usize::from(*bytes.get(offset)?)) {
            Some(&class) => Some((class, offset + 1)),
            None => self.read_beyond_ascii(bytes, offset),
        }
    }

    #[inline(never)]
    fn read_beyond_ascii(&self, bytes: &[u8], offset: usize) -> Option<(u16, usize)> {
        let (code, end) = self.unit.read(bytes, offset)?;
        let stretch = self.stretch_starts.partition_point(|&start| start <= code);
        Some((*self.stretch_classes.get(stretch.wrapping_sub(1))?, end))
    }

    #[inline]
    pub(super) fn step(&self, state: StateId, class: u16) -> StateId {
        let Some(&Row(_, _, first_class, class_count, offset)) = self.rows.get(usize::from(state)) else { return DEAD };
        let column = class.wrapping_sub(first_class);
        let target = self.targets.get(offset as usize + usize::from(column));
        target.filter(|_| column < class_count).map_or(DEAD, |&target| target)
    }

    pub(super) fn heading(&self, state: StateId) -> Token {
        self.rows.get(usize::from(state)).map_or(NONE, |&Row(_, heading, ..)| heading)
    }
}
