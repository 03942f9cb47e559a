//! Cuts the text between the tokens that the parser takes into leaves.
//!
//! The parser's own lexer passes a gap without telling its skips apart, and never reads what follows a fatal error. The
//! cutter reads those stretches again, by the tables. It leaves the lexer as it is, so a tree has the same errors as any
//! other parse.

use alloc::vec;
use alloc::vec::Vec;

use super::{Names, TreeTables};
use crate::NodeKind;
use crate::engine::automaton::{Point, Scan};
use crate::engine::lexicon::{Contextual, Place, Scanner};
use crate::engine::{
    Automaton, Bits, Examined, Found, Input, Match, NONE, Scanners, StateId, Text, Trail, runs, set, trails,
};

/// How many times its own length may be read of a stretch, before scans leave trails.
const BUDGET_FACTOR: usize = 8;
const MAX_TRAILS: usize = 1024;

pub(super) struct Leaf {
    pub(super) kind: NodeKind,
    pub(super) name: u16,
    pub(super) end: usize,
}

/// What keeps the scans over one stretch of text linear.
pub(super) struct Memory {
    budget: usize,
    trails: Vec<Option<Trail<()>>>,
}

impl Memory {
    #[inline]
    pub(super) fn for_length(length: usize) -> Self {
        Self { budget: length.saturating_mul(BUDGET_FACTOR), trails: Vec::new() }
    }
}

pub(super) struct Cutter<'a, G: Scanners> {
    grammar: G,
    /// The input up to the end of the stretch.
    pub(super) bytes: &'a [u8],
    /// What an `#[extend]` function may read.
    input: &'a G::Input,
    /// Where the automaton of the skips in force starts.
    skips: StateId,
    pub(super) memory: Memory,
    /// Whether the line has a token so far, for a line break to end.
    has_token: bool,
}

impl<'a, G: Scanners> Cutter<'a, G> {
    /// For the stretch from `start` to `end`, with the skips that are in force in `text`.
    #[inline]
    pub(super) fn new(text: &Text<'a, G>, tables: &TreeTables, start: usize, end: usize) -> Self {
        let input = text.input();
        Self {
            grammar: text.grammar,
            bytes: input.bytes().slice(0, end),
            input,
            skips: tables.skip_lists.get(text.list_of_gap()).copied().unwrap_or(text.grammar.lexicon().skips),
            memory: Memory::for_length(end - start),
            has_token: G::LAYOUT.is_some() && !matches!(input.bytes().slice(0, start), [] | [.., b'\n' | b'\r']),
        }
    }

    /// The next leaf of a gap.
    #[inline]
    pub(super) fn skip_at(&mut self, start: usize) -> Leaf {
        let found = self.longest(self.skips, start);
        if found.token == NONE { self.foreign_skip_at(start) } else { self.skip(start, found) }
    }

    /// The next leaf of text that no rule has read. Where a global token or a skip matches, no contextual token is tried.
    pub(super) fn leaf_at(&mut self, start: usize) -> Leaf {
        self.input = self.input.slice(0, self.bytes.len());
        let next = self.examine(start, Bits(&[]));
        let token = next.found.token().map_or(Match::NONE, |token| Match::new(token, next.span.end));
        let mut skip = self.longest(self.skips, start);
        if skip.token == NONE && (G::LAYOUT.is_none() || !matches!(self.bytes[start], b'\n' | b'\r')) {
            skip = self.longest(self.grammar.lexicon().skips, start);
        }
        let leaf = if self.grammar.lexicon().length_order(skip) > self.grammar.lexicon().length_order(token) {
            self.skip(start, skip)
        } else if token.token != NONE {
            leaf_of(next)
        } else if let Some(white_space) = self.white_space_at(start) {
            self.newline_or(white_space)
        } else {
            leaf_of(self.examine_contextual(start).unwrap_or(next))
        };
        if leaf.kind != NodeKind::Skip {
            self.has_token = G::LAYOUT.is_some_and(|layout| layout.newline != leaf.name);
        }
        leaf
    }

    /// Whether no other leaf comes from `start` on, in text that no rule has read.
    pub(super) fn has_only_skips(mut self, mut start: usize) -> bool {
        while start < self.bytes.len() {
            let Leaf { kind: NodeKind::Skip, end, .. } = self.leaf_at(start) else { return false };
            start = end;
        }
        true
    }

    /// What comes at `start`, where the `legal` tokens may.
    pub(super) fn examine(&mut self, start: usize, legal: Bits<'_>) -> Examined {
        let place =
            Place { vocabulary: self.grammar.vocabulary(), bytes: self.bytes, start, legal, allows_skips: false };
        self.grammar.lexicon().examine::<G>(self, place)
    }

    fn examine_contextual(&mut self, start: usize) -> Option<Examined> {
        self.grammar.lexicon().contextual.first()?;
        let mut legal = vec![0; self.grammar.vocabulary().names.len().div_ceil(64)];
        for &Contextual(token, ..) in self.grammar.lexicon().contextual {
            set::put(&mut legal, token, true);
        }
        Some(self.examine(start, Bits(&legal)))
    }

    /// How far the automaton of the skips in force gets from `start`.
    pub(super) fn scan_skip(&mut self, start: usize) -> Scan {
        self.scan(Point { state: self.skips, offset: start })
    }

    #[inline]
    fn longest(&mut self, state: StateId, offset: usize) -> Match {
        self.scan(Point { state, offset }).longest
    }

    #[inline]
    fn skip(&mut self, start: usize, found: Match) -> Leaf {
        let is_opener = G::EXTENDS && self.grammar.lexicon().extends(found.token);
        match if is_opener { self.extend(start, found) } else { Some(found.end) } {
            Some(end) => Leaf { kind: NodeKind::Skip, name: found.token, end },
            // Only an `#[extend]` function that is not pure leaves the skip of a gap unclosed.
            None => Leaf { kind: NodeKind::Error, name: Names::INVALID, end: self.bytes.len() },
        }
    }

    /// What `#[indentation]` has passed, or recovery under another list of skips.
    #[cold]
    fn foreign_skip_at(&mut self, start: usize) -> Leaf {
        self.white_space_at(start).unwrap_or_else(|| match self.longest(self.grammar.lexicon().skips, start) {
            Match { token: NONE, .. } => leaf_of(self.examine(start, Bits(&[]))),
            found => self.skip(start, found),
        })
    }

    /// A line break or a run of blanks, in a grammar with `#[indentation]`.
    fn white_space_at(&self, start: usize) -> Option<Leaf> {
        G::LAYOUT?;
        let length = match self.bytes.get(start..)? {
            [b'\r', b'\n', ..] => 2,
            [b'\r' | b'\n', ..] => 1,
            rest => rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count(),
        };
        (length > 0).then_some(Leaf { kind: NodeKind::Skip, name: Names::WHITE_SPACE, end: start + length })
    }

    /// A `NEWLINE`, if `white_space` ends a line that has a token.
    fn newline_or(&self, white_space: Leaf) -> Leaf {
        match G::LAYOUT {
            Some(layout) if self.has_token && matches!(self.bytes[white_space.end - 1], b'\n' | b'\r') => {
                Leaf { kind: NodeKind::Token, name: layout.newline, ..white_space }
            }
            _ => white_space,
        }
    }

    #[cold]
    fn scan_with_trails(&mut self, start: Point) -> Scan {
        let (automaton, bytes, trails) = (&self.grammar.lexicon().automaton, self.bytes, &mut self.memory.trails);
        trails.resize(MAX_TRAILS.min(automaton.rows.len() + self.grammar.lexicon().short_walk), None);
        trails::walk(trails, (), start, self.grammar.lexicon().short_walk, &mut |point| automaton.advance(bytes, point))
    }
}

impl<G: Scanners> Scanner for Cutter<'_, G> {
    #[inline]
    fn scan(&mut self, start: Point) -> Scan {
        if self.memory.budget == 0 {
            return self.scan_with_trails(start);
        }
        let scan = scan_by_runs(&self.grammar.lexicon().automaton, self.bytes, start);
        self.memory.budget = self.memory.budget.saturating_sub(scan.stop.offset - start.offset);
        scan
    }

    fn extend(&mut self, start: usize, opener: Match) -> Option<usize> {
        let rest = self.input.slice(opener.end, self.input.bytes().len());
        let length = G::extend(opener.token, self.input.slice(start, opener.end), rest)?;
        opener.end.checked_add(length).filter(|&end| end <= self.bytes.len() && self.input.is_boundary(end))
    }
}

/// Like [`Automaton::scan`], but quick on indentation: if one space keeps the state, so do all that follow it.
#[inline]
fn scan_by_runs(automaton: &Automaton, bytes: &[u8], start: Point) -> Scan {
    let mut scan = Scan { longest: Match::NONE, stop: start };
    while let Some((mut point, token)) = automaton.advance(bytes, scan.stop) {
        if point.state == scan.stop.state && bytes[scan.stop.offset] == b' ' {
            point.offset = runs::run_of(bytes, point.offset, &[(b' ', b' ')]);
        }
        scan =
            Scan { longest: if token == NONE { scan.longest } else { Match::new(token, point.offset) }, stop: point };
    }
    scan
}

fn leaf_of(Examined { found, span, .. }: Examined) -> Leaf {
    match found {
        Found::Token(token) => Leaf { kind: NodeKind::Token, name: token, end: span.end },
        _ => Leaf { kind: NodeKind::Error, name: Names::INVALID, end: span.end },
    }
}
