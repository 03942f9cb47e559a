//! All automata of a grammar, as one table.
//!
//! Small automata are also generated as code, which is what runs on ordinary input. The table serves the rest: large
//! automata, Unicode classes, scans that must not be repeated, and errors. It reads whole characters, which keeps
//! `\w+` at two states. Characters that no pattern tells apart form one class, and a state's row stores only the band
//! of classes on which it goes anywhere.

use super::{Bits, NONE, Token, Unit, steps};

pub type StateId = u16;

/// The state from which nothing matches.
pub(super) const DEAD: StateId = 0;

pub struct Automaton {
    pub unit: Unit,
    /// The class of each ASCII code. Classes are numbered in the order of their lowest codes, so these are small.
    pub ascii_classes: &'static [u8; 128],
    /// The codes above ASCII at which a stretch of one class starts, in rising order.
    pub stretch_starts: &'static [u32],
    pub stretch_classes: &'static [u16],
    pub rows: &'static [Row],
    pub targets: &'static [StateId],
    /// Sets of the patterns that can still match after one more symbol or later, `set_width` words each.
    pub reachable: &'static [u64],
    pub set_width: usize,
}

/// A state: `Row(accepts, patterns, first_class, class_count, offset)`.
///
/// `accepts` is the token that ends here, or `NONE`, and `patterns` is an index into [`Automaton::reachable`].
/// The targets of `class_count` classes from `first_class` on are stored at `offset`.
pub struct Row(pub Token, pub u16, pub u16, pub u16, pub u32);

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

/// A state of an automaton, and the offset of the symbol that it reads next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Point {
    pub(super) state: StateId,
    pub(super) offset: usize,
}

/// How a scan has ended.
#[derive(Clone, Copy)]
pub(super) struct Scan {
    pub(super) longest: Match,
    /// Where it could not go on.
    pub(super) stop: Point,
}

impl Automaton {
    /// Scans from `start` until the automaton cannot go on.
    #[inline(never)]
    pub(super) fn scan(&self, bytes: &[u8], start: Point) -> Scan {
        let mut scan = Scan { longest: Match::NONE, stop: start };
        while let Some((point, token)) = self.advance(bytes, scan.stop) {
            scan.stop = point;
            if token != NONE {
                scan.longest = Match::new(token, point.offset);
            }
        }
        scan
    }

    /// The point after one more symbol, and the token that ends there or `NONE`.
    #[inline]
    pub(super) fn advance(&self, bytes: &[u8], point: Point) -> Option<(Point, Token)> {
        let (class, offset) = self.read(bytes, point.offset)?;
        let state = self.step(point.state, class);
        let row = self.rows.get(usize::from(state)).filter(|_| state != DEAD)?;
        Some((Point { state, offset }, row.0))
    }

    /// The class of the symbol at `offset`, and the offset after it.
    #[inline]
    fn read(&self, bytes: &[u8], offset: usize) -> Option<(u16, usize)> {
        steps::count(1);
        match self.ascii_classes.get(usize::from(*bytes.get(offset)?)) {
            Some(&class) => Some((u16::from(class), offset + 1)),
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
    fn step(&self, state: StateId, class: u16) -> StateId {
        let Some(&Row(_, _, first_class, class_count, offset)) = self.rows.get(usize::from(state)) else { return DEAD };
        let column = class.wrapping_sub(first_class);
        let target = self.targets.get(offset as usize + usize::from(column));
        target.filter(|_| column < class_count).map_or(DEAD, |&target| target)
    }

    pub(super) fn can_go_on(&self, state: StateId) -> bool {
        self.rows.get(usize::from(state)).is_some_and(|&Row(_, _, _, class_count, _)| class_count > 0)
    }

    /// The patterns that a scan in `state` can still match.
    pub(super) fn patterns(&self, state: StateId) -> Bits<'static> {
        let start = self.rows.get(usize::from(state)).map_or(0, |row| usize::from(row.1)) * self.set_width;
        Bits(self.reachable.get(start..start + self.set_width).unwrap_or_default())
    }
}
