//! Mistakes that the parser would notice too late to mend them.
//!
//! Without the `}` of one block, the next block reads as a part of it, and the error comes at the end of the file. A
//! misspelt keyword may read as a name. Both leave a hint where they stand. On such a hint, a trial reads the text as it
//! is. Only if that is sure to fail, and a repair gets past the failure, is the repair made. The error that is recorded
//! is the one that the parser would have given.
//!
//! Sound input has such hints too, so cheaper tests come before the trial.

use alloc::vec::Vec;

use super::Repairer;
use super::search::{LEAST_SOUND, is_closer};
use super::trial::{Frame, Trial};
use crate::engine::brackets::Bracket;
use crate::engine::recovery::Line;
use crate::engine::{Bits, Config, END, Lexer, NONE, Role, Set, State, Token};
use crate::error::Repair;
use crate::{Error, Span};

/// How many tokens after a misspelt keyword the error may come.
const KEYWORD_REACH: usize = 16;

/// The brackets that are open. The parser itself closes one only when its item ends, which may be after a return.
#[derive(Default)]
pub(super) struct Nesting {
    /// Each with the indentation of its line. Those at the end may have been closed since.
    open: Vec<(Bracket, usize)>,
    /// That of the line on which the parser is.
    pub(super) indent: usize,
}

impl Nesting {
    #[inline]
    pub(super) fn open(&mut self, bracket: Bracket, outer: Bracket) {
        self.catch_up(outer, NONE);
        self.open.push((bracket, self.indent));
    }

    /// Catches up with the parser, which has the bracket `current` and has just `taken` a token.
    #[inline]
    pub(super) fn catch_up(&mut self, current: Bracket, taken: Token) {
        let is_closed = |open: Bracket| open > current || (open == current && taken == current.closer());
        while self.open.pop_if(|(open, _)| is_closed(*open)).is_some() {}
    }

    pub(super) fn innermost(&self) -> Bracket {
        self.open.last().map_or(Bracket::NONE, |&(bracket, _)| bracket)
    }

    /// An offset up to which the innermost bracket lacks no closer, as far as counting can tell. That clears most oddly
    /// indented text, for a fraction of the work of a trial.
    fn closed_at<L: Lexer>(&self, lexer: &mut L) -> Option<usize> {
        let (follow, closer, mut depth) = (*lexer.expected(), self.innermost().closer(), 0);
        let mut open = self.open.iter().rev().filter(|(bracket, _)| bracket.closer() == closer).peekable();
        loop {
            let token = Some(lexer.look()).filter(|&token| token != END && token != NONE)?;
            match L::Config::ROLES.get(usize::from(token)) {
                Some(Role::Opens { closer: its, .. }) if *its == closer => depth += 1,
                _ if token != closer => {}
                _ if depth > 0 => depth -= 1,
                // A closer that is indented less than its opener may be meant for a bracket further out.
                _ => {
                    let (&(_, opener), line) = (open.next()?, Line::after(lexer.text_before(lexer.start())));
                    if line.is_some_and(|line| line.indent >= opener) || open.peek().is_none() {
                        return Some(lexer.offset());
                    }
                }
            }
            lexer.pass(&follow);
        }
    }

    /// Whether the next `token`, which starts a line, has an `indent` as if the innermost bracket were closed.
    #[inline]
    pub(super) fn seems_unclosed<L: Lexer>(
        &mut self,
        current: Bracket,
        here: Frame,
        indent: usize,
        lexer: &L,
        token: Token,
    ) -> bool {
        self.catch_up(current, here.token::<L>());
        self.open.last().is_some_and(|&(bracket, opener)| {
            let closes = || token == bracket.closer() || is_closer::<L>(token);
            indent <= opener && (indent < opener || !closes()) && lexer.allows(bracket.closer())
        })
    }
}

#[inline]
pub(super) fn may_be_word<L: Lexer>(token: Token) -> bool {
    Bits(L::Config::REPAIR_TABLES.keywords.rivals).contains(token)
}

/// A keyword that could stand here, and from which the next token is one slip away.
///
/// Sound input asks this for many names, so it cannot afford the edit distance by which an error suggests a word.
#[inline]
pub(super) fn misspelt_keyword<L: Lexer>(lexer: &L) -> Option<Token> {
    let (keywords, legal) = (&L::Config::REPAIR_TABLES.keywords, lexer.legal(lexer.expected()));
    let of_length = keywords.by_length.get(lexer.end().wrapping_sub(lexer.start()))?;
    let mut similar = legal.words().iter().fold(0, |all, word| all | word) & of_length;
    if similar == 0 {
        return None;
    }
    let word @ &[first, .., last] = lexer.text().get(lexer.start()..lexer.end())? else { return None };
    // One slip spoils at most one of these three bytes.
    let [first, middle, last] = [(0, first), (1, word[word.len() / 2]), (2, last)]
        .map(|(place, byte)| keywords.by_letter[place][usize::from(byte % 32)]);
    similar &= first & last | (first | last) & middle;
    if similar == 0 { None } else { one_slip_from(word, similar, legal.bits(), keywords.texts) }
}

#[inline(never)]
fn one_slip_from(word: &[u8], mut similar: u64, legal: Bits<'_>, texts: &[&[u8]]) -> Option<Token> {
    while similar != 0 {
        let mut token = similar.trailing_zeros() as Token;
        while let Some(text) = texts.get(usize::from(token)) {
            if is_one_slip_apart(word, text) && legal.contains(token) {
                return Some(token);
            }
            token = token.checked_add(64)?;
        }
        similar &= similar - 1;
    }
    None
}

/// Whether one byte is missing, extra or wrong, or two neighbours are swapped.
#[inline]
fn is_one_slip_apart(ours: &[u8], theirs: &[u8]) -> bool {
    let (shorter, longer) = (ours.len().min(theirs.len()), ours.len().max(theirs.len()));
    let head = ours.iter().zip(theirs).take_while(|(ours, theirs)| ours == theirs).count();
    let tail = ours.iter().rev().zip(theirs.iter().rev()).take_while(|(ours, theirs)| ours == theirs).count();
    match longer.saturating_sub(head + tail) {
        0 | 1 => longer - shorter <= 1,
        2 => longer == shorter && (ours[head], ours[head + 1]) == (theirs[head + 1], theirs[head]),
        _ => false,
    }
}

/// What trials of the text as it is have found. It is kept, so that no text is read twice.
pub(super) struct Outlook<E> {
    /// The offset at which the last long one stopped.
    until: usize,
    error: Option<Error<E>>,
    /// The last name that looked like a keyword and was sound. It is meant wherever it comes again.
    name: Span,
}

impl<E> Outlook<E> {
    pub(super) const NEW: Self = Self { until: 0, error: None, name: Span { start: 0, end: 0 } };
}

impl<L: Lexer, E> State<'_, L, E> {
    /// Assumes the closer of the innermost bracket here, if that saves an error further on.
    pub(super) fn close_early(&mut self, repairer: &mut Repairer<E>) -> Option<()> {
        let (offset, repair) = (self.lexer.offset(), self.assumption(self.bracket.closer())?);
        if offset >= repairer.outlook.until {
            let (until, error) = match self.lexer.aside(|lexer| repairer.brackets.closed_at(lexer)) {
                Some(offset) => (offset, None),
                None => self.foresee(repairer, usize::MAX),
            };
            (repairer.outlook.until, repairer.outlook.error) = (until + 1, error);
        }
        let until = repairer.outlook.until;
        if repairer.outlook.error.is_none() || repairer.effort.is_spent() {
            return None;
        }
        let outcome = self.try_repair(repairer, repair, until - 1, LEAST_SOUND + 1)?;
        repairer.effort.count(offset, outcome.offset);
        let error = repairer.outlook.error.take_if(|_| outcome.tokens > LEAST_SOUND)?;
        self.make(repairer, error, repair)
    }

    /// Reads the next name as a keyword, if that saves an error soon after it.
    pub(super) fn correct_early(&mut self, repairer: &mut Repairer<E>) -> Option<()> {
        let (token, span) = (self.lexer.look(), Span { start: self.lexer.start(), end: self.lexer.end() });
        let text = |span: Span| self.lexer.text().get(span.start..span.end);
        if !may_be_word::<L>(token) || self.lexer.is_before_layout() || text(span) == text(repairer.outlook.name) {
            return None;
        }
        let repair = Repair { span, literal: Some(misspelt_keyword(&self.lexer)?) };
        let (until, error) = self.foresee(repairer, KEYWORD_REACH);
        repairer.outlook.name = if error.is_none() { span } else { repairer.outlook.name };
        let error = error?;
        self.try_repair(repairer, repair, until, LEAST_SOUND + 1).filter(|outcome| outcome.tokens > LEAST_SOUND)?;
        repairer.outlook.error = None;
        self.make(repairer, error, repair)
    }

    /// Reads up to `limit` tokens as they are. Gives the offset that it got to, and the error there if that is sure.
    fn foresee(&mut self, repairer: &Repairer<E>, limit: usize) -> (usize, Option<Error<E>>) {
        let (cursor, may_report) = (self.lexer.cursor(), !self.has_stopped_short() && !self.would_echo(None));
        let fails = Trial::new(&mut self.lexer, repairer).foresees_error(limit);
        let outcome = (self.lexer.offset(), if fails && may_report { self.error_here() } else { None });
        self.lexer.move_to(cursor);
        outcome
    }
}
