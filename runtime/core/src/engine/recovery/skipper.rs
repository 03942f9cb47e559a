//! Finds the end of a broken rule.
//!
//! The skipper stops at a token with which a rule around the broken one can go on, unless the token looks like a part of
//! the broken one. Two witnesses speak to that. Brackets and terminators are in every input, but the mistake may be one
//! of them. Indentation survives a wrong token, so it is asked first.

use super::Recoverable;
use super::layout::{Line, has_line_break};
use super::open_brackets::Open;
use crate::engine::set::put;
use crate::engine::{Bits, END, Examined, Lexer, NONE, Role, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    /// Past the rule's own terminator, so that even the next token can be a new mistake.
    Clean,
    Sure,
    /// The token may start the next rule, or be the middle of this one.
    Guess,
}

pub(super) struct Skipper<'a> {
    pub(super) rule: &'a Recoverable,
    /// What may come right after the rule.
    pub(super) follow: Bits<'a>,
    /// `follow`, and all that the rules further out can go on with.
    pub(super) outer: Bits<'a>,
    /// The terminators that the rule was waiting for.
    pub(super) terminators: Bits<'a>,
    /// Whether the rule was complete at the error, but for a terminator.
    pub(super) could_end: bool,
    /// The line of the rule's first token.
    pub(super) line: Option<Line>,
    /// The rule's own, whether they were opened before the error or after it.
    pub(super) brackets: Open<'a>,
    /// The closers whose opener may have been lost in an error.
    pub(super) unpaired: &'a mut [u64],
}

/// What came before the token in hand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    Error,
    /// If it was the mistake itself, or stood in a bracket, the rule may go on after it.
    Terminator {
        is_suspect: bool,
    },
    Other,
}

/// A lexer of any grammar, which goes on expecting the same tokens.
pub(super) trait Source {
    fn examine(&mut self) -> Examined;

    fn skip(&mut self);

    fn taken_end(&self) -> usize;

    fn starts_a_line(&self) -> bool;

    fn text_before(&self, offset: usize) -> &[u8];
}

impl<L: Lexer> Source for L {
    fn examine(&mut self) -> Examined {
        Lexer::examine(self)
    }

    fn skip(&mut self) {
        self.take(&{ *self.expected() });
    }

    fn starts_a_line(&self) -> bool {
        Lexer::starts_a_line(self)
    }

    fn taken_end(&self) -> usize {
        Lexer::taken_end(self)
    }

    fn text_before(&self, offset: usize) -> &[u8] {
        Lexer::text_before(self, offset)
    }
}

impl Skipper<'_> {
    pub(super) fn run(mut self, source: &mut dyn Source, mut must_move: bool) -> Stop {
        let mut after = After::Error;
        let mut line = Line::after(source.text_before(source.taken_end()));
        loop {
            let next = source.examine();
            let token = next.found.token().unwrap_or(NONE);
            let previous = line;
            let is_on_new_line = has_line_break(source.text_before(next.span.start), source.taken_end());
            if is_on_new_line {
                line = Line::after(source.text_before(next.span.start));
            }
            let stop = match self.line.zip(line) {
                _ if after == After::Terminator { is_suspect: false } => Some(Stop::Clean),
                _ if matches!(after, After::Terminator { .. }) && is_on_new_line && !self.is_deeper(line) => {
                    Some(Stop::Clean)
                }
                _ if token == END => Some(Stop::Sure),
                _ if core::mem::take(&mut must_move) => None,
                Some((start, line)) if is_on_new_line && line.indent <= start.indent => {
                    self.by_indentation(token, start, line, self.is_deeper(previous)).then_some(Stop::Sure)
                }
                _ => self.by_brackets(token, after, is_on_new_line, self.is_deeper(line)),
            };
            if let Some(stop) = stop {
                if stop == Stop::Guess && self.is_closer(token) {
                    put(self.unpaired, token, true);
                }
                self.give_up_brackets();
                return stop;
            }
            after = self.pass(token, after, self.is_deeper(line));
            source.skip();
        }
    }

    /// Whether to stop at a token that starts a `line` which is indented no further than the `start` of the rule.
    fn by_indentation(&self, token: Token, start: Line, line: Line, was_deeper: bool) -> bool {
        let is_level = line.indent == start.indent;
        if self.is_closer(token) {
            // It closes the deeper lines even if its opener is lost, and has left a blank behind.
            let closes_deeper = was_deeper && line.indent > 0 && line.indent + 1 >= start.indent;
            return self.outer.contains(token) && !closes_deeper && !(is_level && self.brackets.own(token));
        }
        let starts_a_round = start.is_first && self.rule.is_repeated && Bits(self.rule.first).contains(token);
        let is_in_same_block = start.is_first && is_level && start.indent > 0;
        let goes_on =
            self.follow.contains(token) || starts_a_round || (self.outer.contains(token) && !is_in_same_block);
        goes_on && !self.terminators.contains(token)
    }

    /// Whether to stop at any other token.
    fn by_brackets(&self, token: Token, after: After, is_on_new_line: bool, is_deeper: bool) -> Option<Stop> {
        if !self.outer.contains(token) || self.brackets.own(token) || self.terminators.contains(token) {
            return None;
        }
        let has_own_line = self.line.is_some_and(|line| line.is_first);
        if matches!(after, After::Terminator { .. }) {
            return Some(Stop::Sure);
        }
        if self.is_closer(token) {
            // Around rules that have their own lines, a closer would have one too.
            return Some(if has_own_line { Stop::Guess } else { Stop::Sure });
        }
        if is_deeper {
            return None;
        }
        let (is_inner, is_open) = (Bits(self.rule.inner).contains(token), !self.brackets.is_empty());
        if !Bits(self.rule.starters).contains(token) {
            return (!is_inner || (self.follow.contains(token) && !is_open)).then_some(Stop::Sure);
        }
        // The token can start a rule, but it may as well be a part of this one, or the mistake itself.
        let awaits_terminator = !self.terminators.is_empty();
        let has_ended = self.could_end && after == After::Error;
        if !self.follow.contains(token) || (is_inner && (is_open || (awaits_terminator && !has_ended))) {
            None
        } else if is_on_new_line || (self.could_end && !is_inner) {
            Some(Stop::Sure)
        } else {
            // A wrong guess at a bracket would take its contents for rules.
            let is_opener = matches!(self.brackets.role(token), Role::Opens { .. });
            (!is_opener && (awaits_terminator || !has_own_line)).then_some(Stop::Guess)
        }
    }

    /// Whether `line` hangs below the rule's own.
    fn is_deeper(&self, line: Option<Line>) -> bool {
        self.line.zip(line).is_some_and(|(start, line)| start.is_first && line.indent > start.indent)
    }

    fn is_closer(&self, token: Token) -> bool {
        matches!(self.brackets.role(token), Role::Closes)
    }

    fn pass(&mut self, token: Token, after: After, is_deeper: bool) -> After {
        let may_end = Bits(self.rule.terminators).contains(token) && !Bits(self.rule.first).contains(token);
        if (self.terminators.contains(token) || (may_end && !is_deeper)) && !self.brackets.own(token) {
            let is_suspect = after == After::Error || !self.brackets.is_empty();
            self.give_up_brackets();
            self.terminators = Bits(&[]);
            return After::Terminator { is_suspect };
        }
        self.brackets.pass(token);
        After::Other
    }

    pub(super) fn give_up_brackets(&mut self) {
        self.brackets.closers().for_each(|closer| put(self.unpaired, closer, true));
        self.brackets.clear();
    }
}
