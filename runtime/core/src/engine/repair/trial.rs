//! Reads on from the parser's place by the tables, to see how far a text is sound.
//!
//! A trial makes the parser's choices where it can. Where only the parser could tell, it tries one way and then the other,
//! and its outcome is no longer *exact*: it may get further than the parser would.

use alloc::vec::Vec;

use super::tables::PointId;
use super::{Branch, Duty, Edge, Guard, RepairTables, Repairer, StationId};
use crate::engine::lexer::FollowOf;
use crate::engine::{Bits, Config, END, FollowSets, Lexer, NONE, Set, SkipList, Token};

/// How many edges a trial may follow, and how many more for each token that it gains.
const FUEL: usize = 2048;
const FUEL_PER_TOKEN: usize = 128;
/// How many times the input may be read by long trials.
const BUDGET_FACTOR: usize = 8;

/// A station, with the list of skips that is in force there.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) station: StationId,
    skips: u32,
}

impl Frame {
    #[inline]
    pub(super) fn new(station: StationId, skips: SkipList) -> Self {
        Self { station, skips: skips as u32 }
    }

    /// The token before the station.
    #[inline]
    pub(super) fn token<L: Lexer>(self) -> Token {
        L::Config::REPAIR_TABLES.station(self.station).token
    }
}

/// A stack of calls is the index of its top: first come the parser's calls, and then those that the trial has made.
type Stack = usize;

#[derive(Clone, Copy)]
struct Configuration {
    point: PointId,
    skips: u32,
    stack: Stack,
}

/// A choice whose other branches are still to be tried.
struct Fork<L: Lexer> {
    at: Configuration,
    next_branch: usize,
    cursor: L::Cursor,
    tokens: usize,
}

pub(super) struct Outcome {
    /// How many of the tokens that count were sound, or `usize::MAX` if the rest of the input is.
    pub(super) tokens: usize,
    /// What the first token turned out to be.
    pub(super) duty: Duty,
    /// Whether a terminator was among the tokens.
    pub(super) passed_terminator: bool,
    /// How far the input was read.
    pub(super) offset: usize,
    /// The token that did not fit, or `NONE`.
    pub(super) misfit: Token,
}

/// How much input the long trials of repairs have read. It keeps their time linear.
#[derive(Default)]
pub(super) struct Effort {
    read: usize,
    furthest: usize,
}

impl Effort {
    pub(super) fn count(&mut self, from: usize, to: usize) {
        (self.read, self.furthest) = (self.read + (to - from), self.furthest.max(to));
    }

    pub(super) fn is_spent(&self) -> bool {
        self.read / BUDGET_FACTOR > self.furthest
    }
}

pub(super) struct Trial<'a, L: Lexer> {
    pub(super) lexer: &'a mut L,
    parser_calls: &'a [Frame],
    /// Each with the stack below it. None is ever removed, so a fork can keep its stack as an index.
    own_calls: Vec<(Frame, Stack)>,
    at: Configuration,
    /// The station at which the last token was taken.
    station: StationId,
    forks: Vec<Fork<L>>,
    tokens: usize,
    fuel: usize,
    is_exact: bool,
    /// The furthest progress at which a peek has failed. An error up to there would expect what the peek wanted.
    last_miss: Option<usize>,
}

impl<'a, L: Lexer> Trial<'a, L> {
    const TABLES: &'static RepairTables = L::Config::REPAIR_TABLES;

    /// The caller moves the `lexer` back afterwards.
    pub(super) fn new<E>(lexer: &'a mut L, repairer: &'a Repairer<E>) -> Self {
        let (parser_calls, Frame { station, skips }) = (repairer.calls.items(), repairer.here);
        Self {
            lexer,
            parser_calls,
            own_calls: Vec::new(),
            at: Configuration { point: Self::TABLES.station(station).point, skips, stack: parser_calls.len() - 1 },
            station,
            forks: Vec::new(),
            tokens: 0,
            fuel: FUEL + parser_calls.len(),
            is_exact: true,
            last_miss: None,
        }
    }

    /// Reads until `limit` tokens have been sound that end after the offset `from`.
    pub(super) fn run(mut self, from: usize, limit: usize) -> Outcome {
        let mut best = Outcome {
            tokens: 0,
            duty: Duty::Other,
            passed_terminator: false,
            offset: self.lexer.offset(),
            misfit: NONE,
        };
        let (start, mut first_branch) = (self.lexer.progress(), 0);
        while best.tokens < limit {
            let (token, is_first) = (self.lexer.look(), self.lexer.progress() == start);
            let is_legal = self.lexer.allows(token);
            if (is_legal && token == END) || (!is_legal && self.lexer.reaches_cursor()) {
                return Outcome { tokens: usize::MAX, offset: self.lexer.offset(), ..best };
            }
            if is_legal && self.step(token, core::mem::take(&mut first_branch)) {
                let duty = Self::TABLES.station(self.station).duty;
                best.duty = if is_first { duty } else { best.duty };
                best.passed_terminator |= duty == Duty::Terminator;
                self.tokens += usize::from(self.lexer.offset() > from);
                if self.lexer.offset() > best.offset || self.tokens > best.tokens {
                    (best.offset, best.tokens) = (self.lexer.offset(), best.tokens.max(self.tokens));
                    self.fuel += FUEL_PER_TOKEN;
                }
            } else if let Some(fork) = self.forks.pop().filter(|_| self.fuel > 0) {
                self.lexer.move_to(fork.cursor);
                (self.at, first_branch, self.tokens) = (fork.at, fork.next_branch, fork.tokens);
            } else {
                best.misfit = token;
                break;
            }
        }
        best
    }

    /// Reads up to `limit` tokens, and says whether it has come to just the error that the parser will give.
    pub(super) fn foresees_error(mut self, limit: usize) -> bool {
        for _ in 0..limit {
            let token = self.lexer.look();
            if !self.lexer.allows(token) {
                return !self.lexer.reaches_cursor() && self.is_sure_of_error();
            }
            if token == END || !self.step(token, 0) || !self.is_exact {
                break;
            }
            self.fuel += FUEL_PER_TOKEN;
        }
        false
    }

    fn is_sure_of_error(&self) -> bool {
        let expected = self.lexer.expected().next().bits();
        self.last_miss < Some(self.lexer.progress())
            && !L::Config::takes_any_text(expected)
            && expected.first_shared(Bits(Self::TABLES.inexact)).is_none()
    }

    /// Takes `token` by the first way that can.
    pub(super) fn take(&mut self, token: Token) -> bool {
        let mut first_branch = 0;
        while !self.step(token, first_branch) {
            let Some(fork) = self.forks.pop().filter(|_| self.fuel > 0) else { return false };
            (self.at, first_branch) = (fork.at, fork.next_branch);
        }
        true
    }

    /// Goes to the place that takes `token`, and takes it. The first choice starts at the branch `first_branch`.
    pub(super) fn step(&mut self, token: Token, mut first_branch: usize) -> bool {
        self.is_exact &= self.nearest_rule_allows_gap(token);
        let station = self.walk(|trial, branches| trial.choose(branches, core::mem::take(&mut first_branch), token));
        let Some(station) = station.filter(|&station| Self::TABLES.station(station).token == token) else {
            return false;
        };
        (self.station, self.at.point) = (station, Self::TABLES.station(station).point);
        let follow = self.follows().fold(FollowOf::<L>::EMPTY, |all, follow| all.join(&follow));
        self.lexer.pass(&follow);
        true
    }

    /// The first token that the open rules cannot do without, if no choice comes before it.
    pub(super) fn needed(&mut self) -> Option<(Token, Duty)> {
        let at = self.at;
        let station = self.walk(|_, branches| Some(branches.iter().find(|branch| branch.can_be_empty)?.to));
        self.at = at;
        station.map(|station| Self::TABLES.station(station)).map(|station| (station.token, station.duty))
    }

    /// Follows the edges up to one that takes a token.
    fn walk(&mut self, mut choose: impl FnMut(&mut Self, &'static [Branch]) -> Option<PointId>) -> Option<StationId> {
        loop {
            self.fuel = self.fuel.checked_sub(1)?;
            match Self::TABLES.edges[self.at.point as usize] {
                Edge::Take(station) => return Some(station),
                Edge::Choose(branches) => self.at.point = choose(self, branches)?,
                Edge::Call(start, back, skips) => {
                    if let Some(station) = back {
                        self.own_calls.push((Frame { station, skips: self.at.skips }, self.at.stack));
                        self.at.stack = self.parser_calls.len() + self.own_calls.len() - 1;
                    }
                    (self.at.point, self.at.skips) = (start, skips.map_or(self.at.skips, |list| list as u32));
                }
                Edge::Return => {
                    let (Frame { station, skips }, stack) = self.top(self.at.stack);
                    self.at = Configuration { point: Self::TABLES.station(station).point, skips, stack };
                }
                Edge::Opaque => return None,
            }
        }
    }

    fn choose(&mut self, branches: &[Branch], first: usize, token: Token) -> Option<PointId> {
        for (index, branch) in branches.iter().enumerate().skip(first) {
            match branch.guard {
                _ if !Bits(branch.predict).contains(token) => continue,
                Guard::Row(row) if !self.peek(row) => continue,
                Guard::None | Guard::Row(_) => {}
                Guard::Unknown => {
                    self.is_exact = false;
                    let (cursor, tokens) = (self.lexer.cursor(), self.tokens);
                    self.forks.push(Fork { at: self.at, next_branch: index + 1, cursor, tokens });
                }
            }
            return Some(branch.to);
        }
        None
    }

    /// Whether the next tokens are those of `row`.
    fn peek(&mut self, row: &[&[u64]]) -> bool {
        let (cursor, first) = (self.lexer.cursor(), self.lexer.look());
        let holds = Bits(row[0]).contains(first)
            && row[1..].iter().all(|&tokens| {
                self.lexer.pass(&FollowOf::<L>::EMPTY.with(tokens, self.at.skips as SkipList));
                Bits(tokens).contains(self.lexer.look())
            });
        if !holds {
            self.last_miss = self.last_miss.max(Some(self.lexer.progress()));
            // The parser may read the text again without this token.
            self.is_exact &= !self.lexer.is_contextual(first);
        }
        self.lexer.move_to(cursor);
        holds
    }

    /// If not, the parser leaves that rule where the trial stays in it.
    fn nearest_rule_allows_gap(&self, token: Token) -> bool {
        self.follows_with(token).next().is_none_or(|follow| self.lexer.legal(&follow).bits().contains(token))
    }

    /// Whether each rule that could take `token` allows a blank before it.
    pub(super) fn allows_blank_before(&self, token: Token) -> bool {
        let lists = || (0..FollowOf::<L>::LISTS).filter(|&list| self.lexer.skips_a_blank(list));
        self.follows_with(token).all(|follow| lists().any(|list| follow.after_skips(list).bits().contains(token)))
    }

    /// The [`follows`](Self::follows) that have `token`, or none if all rules have the same skips.
    fn follows_with(&self, token: Token) -> impl Iterator<Item = FollowOf<L>> {
        self.follows()
            .take_while(|_| FollowOf::<L>::LISTS > 0)
            .filter(move |follow| follow.next().bits().contains(token))
    }

    /// What each open rule can go on with after the last token, from the inside out, up to one that cannot end.
    fn follows(&self) -> impl Iterator<Item = FollowOf<L>> {
        let innermost = (Frame { station: self.station, skips: self.at.skips }, self.at.stack);
        let outer =
            |&(frame, stack): &(Frame, Stack)| Self::TABLES.station(frame.station).is_open.then(|| self.top(stack));
        core::iter::successors(Some(innermost), outer).take(FUEL).map(|(Frame { station, skips }, _)| {
            let station = Self::TABLES.station(station);
            FollowOf::<L>::EMPTY.with(station.spaced, skips as SkipList).with(station.next, SkipList::MAX)
        })
    }

    /// The top of `stack`, and the stack below it.
    fn top(&self, stack: Stack) -> (Frame, Stack) {
        match self.parser_calls.get(stack) {
            Some(&frame) => (frame, stack.saturating_sub(1)),
            None => self.own_calls[stack - self.parser_calls.len()],
        }
    }
}
