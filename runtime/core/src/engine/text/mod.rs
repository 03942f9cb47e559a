//! The lexer for strings and bytes.
//!
//! There is no token stream. Taking a token also passes the gap after it, and keeps the next byte. A choice then calls its
//! *look*, a generated `match` on that byte, which runs a scanner only if the byte can start one of the choice's tokens.
//!
//! ```text
//! let x   = 1;        offset: the end of the last token taken
//!      │  ││          start:  the end of the gap
//! offset  │end        end:    the end of the next token, once a look has found it
//!       start
//! ```

mod embedding;
mod examining;
#[cfg(feature = "alloc")]
mod fixes;
mod gaps;
mod indentation;
mod patching;
#[cfg(feature = "alloc")]
mod recording;
mod scannerless;
mod scanning;
mod shared;
mod unclosed;

pub use indentation::{Indentation, LayoutTokens, Levels};

use super::Patching;
use super::recovery::Line;
use super::{
    Config, Digits, Examined, Failed, FollowSets, Found, Input, Invalid, Lexer, Lexicon, Match, NONE, Set, SkipList,
    Slots, State, Token, Trail, VETO, Vocabulary,
};
use crate::Span;
use crate::error::Repair;
use examining::Ending;
use gaps::NO_GAP;
use scannerless::DeadEnd;
pub use scannerless::{NO_BRANCH, UNDECIDED};
pub use shared::Shared;

type SetOf<G> = <<G as Config>::Follow as FollowSets>::Set;

/// The generated lexer of one grammar.
pub trait Scanners: Config {
    type Input: Input + ?Sized;
    type Levels: Indentation;
    type ScanTrails: Slots<Trail<()>>;
    /// A pass over a gap depends on the tokens that may end it.
    type GapTrails: Slots<Trail<SetOf<Self>>>;

    const HAS_SKIPS: bool = false;
    /// Whether the lexer keeps the token that a look has scanned, for the next look at the same place.
    const SHARES_SCANS: bool = false;
    /// Whether some literal may be looked up after a pattern has matched it.
    const HAS_KEYWORDS: bool = false;
    const HAS_CONTEXTUAL: bool = false;
    /// Whether a comment or string that the end of input leaves open can be read as other tokens, as `/*` can.
    const HIDES_AT_END: bool = false;
    /// The same for one that the end of its line leaves open.
    const HIDES_IN_LINE: bool = false;
    /// Whether some token or skip has `#[extend]`.
    const EXTENDS: bool = false;
    /// A bit for each list in which a space is a whole skip, if a byte follows with which no skip starts.
    const SPACE_LISTS: u64 = 0;
    /// The contextual tokens that can start with a space.
    const SPACE_TOKENS: &'static [u64] = &[];

    /// A bit for each list without skips, in a `#[scannerless]` grammar.
    const EMPTY_LISTS: u64 = u64::MAX;

    fn lexicon(&self) -> &'static Lexicon;

    /// False only if no skip starts with `byte`.
    #[inline]
    fn may_skip(&self, _byte: u8) -> bool {
        false
    }

    /// The end of the skip of `list` at `start`: `start` itself if there is none, and `None` if it is never closed.
    fn skip_end(_text: &mut Text<'_, Self>, _list: SkipList, start: usize) -> Option<usize> {
        Some(start)
    }

    /// A look for all tokens.
    fn look(text: &mut Text<'_, Self>) -> Token {
        text.examine().found.token().unwrap_or(NONE)
    }

    /// Under `#[repair]`: the lexer's [`glance`](Lexer::glance).
    fn glance(_text: &mut Text<'_, Self>) -> bool {
        false
    }

    /// Calls the `#[extend]` function of `token`.
    fn extend(_token: Token, _opener: &Self::Input, _rest: &Self::Input) -> Option<usize> {
        None
    }
}

/// Stands for the next token until a look has scanned it.
const UNSCANNED: Token = VETO - 1;
/// How many times its own length may be read of an input and thrown away, before walks leave trails.
const BUDGET_FACTOR: usize = 8;

pub struct Text<'input, G: Scanners> {
    pub(super) grammar: G,
    input: &'input G::Input,
    at: Cursor<G>,
    digits: Digits,
    ending: Ending<SetOf<G>>,
    dead_end: DeadEnd,
    /// The progress at which a rule last claimed a gap that a count may move, and a bit for the list that it allows.
    claim: (usize, u64),
    /// How many more bytes may be read in vain.
    budget: usize,
    scan_trails: Option<G::ScanTrails>,
    gap_trails: Option<G::GapTrails>,
}

pub struct Cursor<G: Scanners> {
    expected: G::Follow,
    offset: usize,
    start: usize,
    end: usize,
    token: Token,
    /// The byte at `start`, or 0 if there is none or it `is_hidden`.
    byte: u8,
    /// Whether looks see no token at `start`.
    is_hidden: bool,
    /// Only a `#[scannerless]` grammar with gaps that differ keeps this.
    follows_keyword: bool,
    /// A bit for each skip list that allows the gap. It has none before a skip that is never closed.
    lists: u64,
    levels: G::Levels,
    patch: G::Patch,
}

impl<G: Scanners> Copy for Cursor<G> {}

impl<G: Scanners> Clone for Cursor<G> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<'input, G: Scanners> Text<'input, G> {
    const HAS_TRAILS: bool = G::ScanTrails::COUNT + G::GapTrails::COUNT > 0;

    /// Reads `input` from `offset` on, where `first` may come, once it has [begun](Self::begin).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(grammar: G, input: &'input G::Input, offset: usize, first: &G::Follow) -> Self {
        let at = Cursor {
            expected: *first,
            offset,
            start: offset,
            end: offset,
            token: UNSCANNED,
            byte: 0,
            is_hidden: false,
            follows_keyword: false,
            lists: NO_GAP,
            levels: G::Levels::NEW,
            patch: Patching::NEW,
        };
        Self {
            grammar,
            input,
            at,
            digits: Digits::NONE,
            ending: Ending::NEW,
            dead_end: DeadEnd::NONE,
            claim: (0, NO_GAP),
            budget: if Self::HAS_TRAILS { input.bytes().len().saturating_mul(BUDGET_FACTOR) } else { 0 },
            scan_trails: None,
            gap_trails: None,
        }
    }

    /// Passes the gap before the first token. As a part of `new`, this would make a parser copy the whole lexer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin(&mut self) {
        if G::HAS_LAYOUT { self.start_line() } else { self.pass_gap() }
    }

    /// Like [`new`](Self::new), past a byte order mark.
    #[inline]
    pub fn after_bom(grammar: G, input: &'input G::Input, offset: usize, first: &G::Follow) -> Self {
        const BOM: &[u8] = "\u{feff}".as_bytes();
        let start = if offset == 0 { input.bytes() } else { &[] };
        let mut text = Self::new(grammar, input, if start.starts_with(BOM) { BOM.len() } else { offset }, first);
        if matches!(start, [0xEF] | [0xEF, 0xBB]) {
            text.ending.note_lack_of_bytes();
        }
        text
    }

    #[inline]
    pub(super) fn input(&self) -> &'input G::Input {
        self.input
    }

    #[inline]
    fn len(&self) -> usize {
        self.input.bytes().len()
    }

    /// Whether nothing comes next. At a cursor something will, though no look can tell what.
    #[inline]
    fn is_at_end(&self) -> bool {
        self.at.start == self.len() && !((G::HAS_TREE || G::LOOKS_AHEAD) && self.ending.is_cursor)
    }

    /// Counts `bytes` as read in vain.
    #[inline]
    fn waste(&mut self, bytes: usize) {
        if Self::HAS_TRAILS {
            self.budget = self.budget.saturating_sub(bytes);
        }
    }

    /// Goes on after text that ends at `offset`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, offset: usize, follow: &G::Follow) {
        self.at.offset = offset;
        self.at.expected.copy_next(follow);
        if const { G::SCANNERLESS && G::Follow::LISTS > 0 } {
            self.at.follows_keyword = false;
        }
        self.pass_gap();
        // After the gap, which may take a call, so that the compiler still knows it at the next look.
        if G::SHARES_SCANS {
            self.at.token = UNSCANNED;
        }
        // The caller has just stored the two parts one by one, and reading both at once would stall the processor.
        if G::RECOVERS {
            self.at.expected.awaited_mut().copy_from_slice(follow.awaited());
        }
    }
}

/// What generated looks use.
impl<G: Scanners> Text<'_, G> {
    /// The first byte of the next token, or 0 if there is none.
    #[inline]
    pub fn next_byte(&self) -> u8 {
        self.at.byte
    }

    /// Tells the lack of a byte from a real 0.
    #[inline]
    pub fn has_no_byte(&self) -> bool {
        self.at.start == self.len() || self.at.is_hidden
    }

    /// Notes that the next token is `token`, of one byte, where no other token can start with that byte.
    #[inline]
    pub fn single(&mut self, token: Token) -> Token {
        self.at.end = self.at.start + 1;
        token
    }

    /// Finds the next token with `scanner`, unless an earlier look has found it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan(&mut self, scanner: fn(&mut Self, usize) -> Match) -> Token {
        if !G::SHARES_SCANS {
            let found = scanner(self, self.at.start);
            self.at.end = found.end;
            return found.token;
        }
        if self.at.token == UNSCANNED {
            Match { token: self.at.token, end: self.at.end } = scanner(self, self.at.start);
        }
        self.at.token
    }

    /// The next token if no scanner finds one: the end of input, a token of `#[indentation]`, or `NONE`.
    #[inline]
    pub fn unscanned_token(&mut self) -> Token {
        if G::REPAIRS && self.at.patch.stand_in().is_some() {
            return NONE;
        }
        if G::HAS_LAYOUT
            && let Some(layout) = G::LAYOUT
            && let Some(token) = self.layout_token(layout)
        {
            return token;
        }
        if !self.is_at_end() {
            return NONE;
        }
        self.at.end = self.at.start;
        super::END
    }
}

/// What generated rules use.
impl<'input, G: Scanners> Text<'input, G> {
    #[inline]
    pub fn slice(&self, span: Span) -> &'input G::Input {
        self.input.slice(span.start, span.end)
    }

    /// The text of the token last looked at.
    #[inline]
    pub fn token_text(&self) -> &'input G::Input {
        self.input.slice(self.at.start, self.at.end)
    }

    /// The input from the start of the next token.
    #[inline]
    pub fn rest(&self) -> &'input G::Input {
        self.input.slice(self.at.start, self.len())
    }

    /// The text of the gap before the next token.
    #[inline]
    pub fn skipped(&self) -> &'input G::Input {
        self.input.slice(self.at.offset, self.at.start)
    }

    /// Moves past the next `length` bytes and gives them, if they are there and end with a whole character.
    #[inline]
    pub fn pass_bytes(&mut self, length: usize, follow: &G::Follow) -> Option<&'input G::Input> {
        let start = self.at.offset;
        if length > self.len() - start {
            self.ending.note_lack_of_bytes();
        }
        let end = start.checked_add(length).filter(|&end| self.input.is_boundary(end))?;
        self.waste(self.at.start - start);
        self.note_bytes_taken(length);
        self.forget_overrun_in(start..end);
        self.advance(end, follow);
        Some(self.input.slice(start, end))
    }
}

impl<'input, G: Scanners, E> State<'_, Text<'input, G>, E> {
    /// The item `skipped!()`. Its gap may grow with more input, even where the rule ends.
    #[inline]
    pub fn skipped(&mut self) -> &'input G::Input {
        if self.report.goal.minds_further_input() && self.lexer.gap_may_grow() {
            self.lexer.ending.note_lack_of_bytes();
        }
        self.lexer.skipped()
    }

    /// `take!(length)`
    #[inline]
    pub fn take_bytes(&mut self, length: usize, follow: &G::Follow) -> Result<&'input G::Input, Failed> {
        match self.lexer.pass_bytes(length, follow) {
            Some(bytes) => Ok(bytes),
            None => Err(self.report_bytes(length)),
        }
    }

    #[cold]
    fn report_bytes(&mut self, length: usize) -> Failed {
        let (start, end) = (self.lexer.at.offset, self.lexer.len());
        let next = if length > end - start {
            Examined { found: Found::End, span: Span { start: end, end }, may_change: true }
        } else {
            let end = (start + length..end).find(|&end| self.lexer.input.is_boundary(end)).unwrap_or(end);
            Examined { found: Found::Invalid(Invalid::SplitCharacter), span: Span { start, end }, may_change: false }
        };
        self.report_mismatch(next)
    }
}

impl<G: Scanners> Lexer for Text<'_, G> {
    type Config = G;
    type Cursor = Cursor<G>;

    #[inline]
    fn vocabulary(&self) -> &'static Vocabulary {
        self.grammar.vocabulary()
    }

    #[inline]
    fn expected(&self) -> &G::Follow {
        &self.at.expected
    }

    #[inline]
    fn expected_mut(&mut self) -> &mut G::Follow {
        &mut self.at.expected
    }

    #[inline]
    fn legal(&self, follow: &G::Follow) -> SetOf<G> {
        if const { G::Follow::LISTS == 0 } {
            return *follow.next();
        }
        let is_unclosed = G::EXTENDS && self.at.lists == 0;
        let has_no_gap =
            self.at.lists == NO_GAP || (is_unclosed && (self.at.start == self.at.offset || self.starts_a_line()));
        if has_no_gap {
            return *follow.next();
        }
        let allowing = match self.ending.unclosed {
            _ if !is_unclosed => self.at.lists,
            (start, lists) if start == self.at.start => lists,
            _ => NO_GAP,
        };
        let lists = (0..G::Follow::LISTS).filter(|list| allowing >> list & 1 == 1);
        lists.fold(Set::EMPTY, |legal: SetOf<G>, list| legal.union(follow.after_skips(list).words()))
    }

    #[inline]
    fn progress(&self) -> usize {
        if const { !G::HAS_LAYOUT && !G::REPAIRS } {
            return self.at.offset;
        }
        self.at.offset + self.at.levels.get().map_or(0, |levels| levels.tokens_taken) + self.at.patch.taken()
    }

    #[inline]
    fn offset(&self) -> usize {
        self.at.offset
    }

    #[inline]
    fn taken_end(&self) -> usize {
        self.at.offset
    }

    #[inline]
    fn start(&self) -> usize {
        self.at.start
    }

    #[inline]
    fn end(&self) -> usize {
        self.at.end
    }

    #[inline]
    fn starts_a_line(&self) -> bool {
        self.at.levels.get().is_some_and(Levels::is_at_line_start)
    }

    #[inline]
    fn is_in_unclosed_skip(&self) -> bool {
        G::EXTENDS && self.at.lists == 0
    }

    fn is_before_layout(&self) -> bool {
        self.at.levels.get().is_some_and(|levels| !levels.is_settled())
    }

    #[inline]
    fn text(&self) -> &[u8] {
        self.input.bytes()
    }

    fn ends_at_cursor(&self) -> bool {
        G::HAS_TREE && self.ending.is_cursor
    }

    #[inline]
    fn share_cursor(&mut self, is_cursor: bool) {
        self.ending.is_cursor = is_cursor;
    }

    #[cfg(feature = "alloc")]
    #[expect(private_interfaces)]
    fn show_to(&self, completer: &mut crate::engine::Completer) {
        completer.move_on(self, FollowSets::EMPTY);
    }

    #[inline]
    fn has_contextual(&self) -> bool {
        G::HAS_CONTEXTUAL && !self.grammar.lexicon().contextual.is_empty()
    }

    fn is_contextual(&self, token: Token) -> bool {
        self.grammar.lexicon().contextual.iter().any(|contextual| contextual.0 == token)
    }

    fn skips_a_blank(&self, list: SkipList) -> bool {
        G::SPACE_LISTS >> list & 1 == 1
    }

    #[expect(private_interfaces)]
    fn patch(&mut self, repair: Repair) {
        self.apply(repair);
    }

    fn has_peeked_past_next(&self) -> bool {
        self.at.patch.has_peeked_past(self.progress())
    }

    fn rely_on_next(&mut self) {
        self.at.patch.note_peek(self.at.patch, self.progress() + 1);
    }

    fn aside<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let (cursor, ending) = (self.at, core::mem::replace(&mut self.ending, Ending::NEW));
        self.ending.is_cursor = ending.is_cursor;
        let result = read(self);
        self.move_to(cursor);
        self.ending = ending;
        result
    }

    #[cfg(feature = "alloc")]
    #[expect(private_interfaces)]
    fn reads_back(&mut self, previous: (Token, usize), repair: Repair, fix: &[u8], after: &G::Follow) -> bool {
        self.is_cut_alike(previous, repair, fix, after)
    }

    #[inline]
    fn look(&mut self) -> Token {
        if G::REPAIRS { self.look_once() } else { self.first_look() }
    }

    #[inline]
    fn first_look(&mut self) -> Token {
        if G::REPAIRS {
            self.at.token = UNSCANNED;
        }
        let token =
            if const { G::Follow::LISTS == 0 } || !self.at.is_hidden { G::look(self) } else { self.look_behind_gap() };
        if G::REPAIRS {
            self.at.token = token;
        }
        token
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn glance(&mut self) -> bool {
        G::glance(self)
    }

    #[inline]
    fn last_look(&mut self) -> Token {
        self.at.token
    }

    #[inline]
    fn has_wide_gap(&self) -> bool {
        self.at.patch.get().is_some_and(|patch| patch.has_wide_gap)
    }

    #[inline]
    fn new_line(&mut self) -> Option<usize> {
        Line::indent_after(self.input.bytes().get(..self.at.start)?, self.at.offset)
    }

    #[inline]
    fn examine(&mut self) -> Examined {
        if G::REPAIRS
            && let Some(stand_in) = self.examine_stand_in()
        {
            return stand_in;
        }
        self.examine_next()
    }

    #[inline]
    fn can_start(&mut self, follow: &G::Follow) -> bool {
        self.can_start_after_some_gap(follow)
    }

    #[inline]
    fn examine_failure(&mut self) -> Examined {
        if G::SCANNERLESS { self.examine_dead_end() } else { self.examine() }
    }

    #[inline]
    fn unclosed_cause(&mut self, next: Examined) -> Option<(Examined, SetOf<G>)> {
        if G::HIDES_AT_END { self.blame_overrun(next) } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, follow: &G::Follow) {
        let end = self.at.end;
        if G::REPAIRS
            && let Some(patch) = self.at.patch.get_mut()
        {
            patch.end();
        }
        if end >= self.len() {
            self.note_last_token();
        }
        match G::LAYOUT {
            Some(layout) if G::HAS_LAYOUT && self.take_layout(layout, follow) => {}
            _ => self.advance(end, follow),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass(&mut self, follow: &G::Follow) {
        self.take(follow);
    }

    fn reread(&mut self, follow: &G::Follow) {
        self.waste(self.at.start.max(self.at.end) - self.at.offset);
        if self.starts_a_line() {
            (self.at.token, self.at.expected) = (UNSCANNED, *follow);
        } else {
            self.advance(self.at.offset, follow);
        }
        if let Some(repair) = self.at.patch.get().and_then(|patch| patch.repair) {
            self.apply(repair);
        }
        // No rule claims the new gap, so a token that none allows after it is hidden here.
        if const { G::Follow::LISTS > 0 && !G::SCANNERLESS } && self.at.lists != NO_GAP && !self.at.is_hidden {
            let token = self.look();
            if !self.is_legal(token) {
                self.hide();
            }
        }
    }

    #[inline]
    fn narrow(&mut self, follow: &G::Follow) {
        if G::SCANNERLESS {
            return self.at.expected.copy_next(follow);
        }
        let (was_hidden, start) = (self.at.is_hidden, self.at.start);
        self.reread(follow);
        if const { G::Follow::LISTS > 0 } && if self.at.start == start { was_hidden } else { self.breaks_claim() } {
            self.hide();
        }
    }

    #[inline]
    fn cursor(&self) -> Cursor<G> {
        self.at
    }

    #[inline]
    fn move_to(&mut self, cursor: Cursor<G>) {
        // The trials of repairs go back too.
        if G::REPAIRS {
            self.waste(self.at.start.saturating_sub(cursor.offset));
        }
        self.at = cursor;
    }

    #[inline]
    fn rewind(&mut self, mut cursor: Cursor<G>, needs_next: bool) {
        let reached = self.at.start.max(self.at.end);
        cursor.patch.note_peek(self.at.patch, self.progress());
        self.waste(reached - cursor.offset);
        if reached == self.len() || self.ending.has_cut_short_scan() {
            self.note_peek_near_end(cursor.offset, needs_next);
        }
        self.at = cursor;
    }

    #[inline]
    fn hide_unless(&mut self, wanted: &SetOf<G>) {
        let token = self.look();
        let is_wanted = wanted.bits().contains(token) && self.is_legal(token);
        if !is_wanted && !G::takes_any_text(wanted.bits()) {
            self.hide();
        }
    }

    fn describe_place(&self, add: &mut dyn FnMut(u64)) {
        [self.at.start as u64, self.at.lists, u64::from(self.at.is_hidden), u64::from(self.at.follows_keyword)]
            .into_iter()
            .for_each(&mut *add);
        self.at.patch.stand_in().into_iter().for_each(|token| add(u64::from(token)));
        if let Some(levels) = self.at.levels.get() {
            levels.describe(self.input.bytes(), add);
        }
    }

    fn jump(&mut self, cursor: Cursor<G>, lead: usize) {
        self.at = cursor;
        if let Some(levels) = self.at.levels.get_mut() {
            levels.tokens_taken = levels.tokens_taken.wrapping_add(lead);
        } else if let Some(patch) = self.at.patch.get_mut() {
            patch.taken = patch.taken.wrapping_add(lead);
        }
    }

    #[inline]
    fn past_may_change(&mut self) -> bool {
        self.taken_may_change()
    }
}
