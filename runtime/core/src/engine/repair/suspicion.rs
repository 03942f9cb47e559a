//! Mistakes that the parser would notice too late to mend them.
//!
//! Without the `}` of one block, the next block reads as a part of it, and the error comes at the end of the file. A
//! misspelt keyword may read as a name. Both leave a hint where they stand. On such a hint, a trial reads the text as it
//! is. Only if that is sure to fail, and a repair gets past the failure, is the repair made. The error that is recorded
//! is the one that the parser would have given.
//!
//! Sound input has such hints too, so cheaper tests come before the trial.

use super::Repairer;
use super::search::{LEAST_SOUND, is_closer};
use super::spelling::misspelt_keyword;
use super::stack::Stack;
use super::trial::Trial;
use crate::engine::brackets::Bracket;
use crate::engine::recovery::Line;
use crate::engine::{Config, END, Lexer, NONE, Role, State, Token};
use crate::error::Repair;
use crate::{Error, Span};

/// How many tokens after a misspelt keyword the error may come.
const KEYWORD_REACH: usize = 16;

pub(super) struct Nesting {
    /// The brackets that the parser has open, each with the indentation of its line.
    pub(super) open: Stack<(Bracket, usize)>,
    /// That of the line on which the parser is.
    pub(super) indent: usize,
}

impl Nesting {
    pub(super) const NEW: Self = Self { open: Stack::EMPTY, indent: 0 };

    /// The parser closes a bracket only when its item ends, so the token just `taken` may have closed the top one.
    #[inline]
    fn closed_by(&self, taken: Token) -> usize {
        usize::from(self.open.below_top(0).is_some_and(|(bracket, _)| bracket.closer() == taken))
    }

    #[inline]
    pub(super) fn innermost(&self, taken: Token) -> Option<(Bracket, usize)> {
        let top = self.open.below_top(0)?;
        if top.0.closer() == taken { self.open.below_top(1) } else { Some(top) }
    }

    /// An offset up to which the innermost bracket lacks no closer, as far as counting can tell. That clears most oddly
    /// indented text, for a fraction of the work of a trial.
    fn closed_at<L: Lexer>(&self, taken: Token, lexer: &mut L) -> Option<usize> {
        let (follow, closer, mut depth) = (*lexer.expected(), self.innermost(taken)?.0.closer(), 0);
        let open = self.open.items().iter().rev().skip(self.closed_by(taken));
        let mut open = open.filter(|(bracket, _)| bracket.closer() == closer).peekable();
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

    /// Whether the next token, which starts a line, has an `indent` as if the innermost bracket were closed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn seems_unclosed<L: Lexer>(&self, taken: Token, indent: usize, lexer: &mut L) -> bool {
        self.innermost(taken).is_some_and(|(bracket, opener)| {
            let closes = |token| token == bracket.closer() || is_closer::<L>(token);
            indent <= opener && (indent < opener || !closes(lexer.last_look())) && lexer.allows(bracket.closer())
        })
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
            let (until, error) =
                match self.lexer.aside(|lexer| repairer.brackets.closed_at(repairer.here.token::<L>(), lexer)) {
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
        if self.lexer.is_before_layout() || text(span) == text(repairer.outlook.name) {
            return None;
        }
        let repair = Repair { span, literal: Some(misspelt_keyword(&self.lexer, token)?) };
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
