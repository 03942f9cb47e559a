//! `embed!`: another grammar's parser reads on from here, in the same text and within the same limits.

use core::ops::Range;

use super::{Scanners, Text};
use crate::Parser;
use crate::engine::{Failed, Goal, Input, Lexer, Limits, NONE, Report, State};

impl<'input, G: Scanners, E> State<'_, Text<'input, G>, E> {
    /// Runs `parser` for an `embed!` in `rule`. After its last token, `follow` may come.
    pub fn embed<const RECORDS: bool, T, A>(
        &mut self,
        parser: Parser<&'input G::Input, T, E, A>,
        rule: &'static str,
        follow: &G::Follow,
    ) -> Result<T, Failed> {
        let Some(start) = self.lexer.start_of_embedded() else { return Err(self.unexpected()) };
        self.descend(rule)?;
        // A limit that the inner handle has not been given is only that of this parser.
        let own = |limit: usize, default: usize| if limit == default { usize::MAX } else { limit };
        let depth = own(parser.limits.depth, Limits::DEFAULT.depth).min(self.levels_left);
        let stack = own(parser.limits.stack, Limits::DEFAULT.stack);
        let mut report = Report::new(Goal::Embedded, Limits { depth, stack }, start);
        report.stack_floor = self.stack_floor;
        self.ascend();

        let (input, length) = (self.lexer.input, self.lexer.len());
        let end = (start..=parser.end.map_or(length, |end| end.min(length))).rfind(|&end| input.is_boundary(end));
        let part = input.slice(0, end.unwrap_or(start));
        // More input changes nothing in a range that ends before it.
        let is_open = part.bytes().len() == length;
        report.ends_at_cursor = is_open && (self.lexer.ends_at_cursor() || self.report.ends_at_cursor);
        let Ok(value) = (parser.entry)(part, parser.arguments, &mut report) else {
            let mut error = report.take_error();
            error.is_incomplete =
                (error.is_incomplete && is_open) || self.lexer.past_may_change() || self.lexer.gap_may_grow();
            // Recovery drops the syntax errors before a syntax error, but would find some before that of an action.
            let read = error.span().end;
            if self.is_recovering() && error.action_error().is_some() && read > start && input.is_boundary(read) {
                self.pass_embedded::<RECORDS>(start..read, follow);
            }
            return Err(self.report.pass_on(error));
        };

        if self.report.goal.minds_further_input() && self.lexer.gap_may_grow() {
            self.lexer.ending.note_lack_of_bytes();
        }
        self.pass_embedded::<RECORDS>(start..report.end, follow);
        if report.may_change && is_open {
            self.lexer.ending.note_lack_of_bytes();
        }
        Ok(value)
    }

    fn pass_embedded<const RECORDS: bool>(&mut self, read: Range<usize>, follow: &G::Follow) {
        (self.lexer.at.token, self.lexer.at.start, self.lexer.at.end) = (NONE, read.start, read.end);
        self.record_embedded::<RECORDS>(|lexer| lexer.take(follow));
        self.lexer.note_bytes_taken(read.len());
        self.lexer.forget_overrun_in(read);
    }
}

impl<G: Scanners> Text<'_, G> {
    /// The end of the gap, if the rule allows one. `None` before an unclosed skip or a change of indentation.
    fn start_of_embedded(&mut self) -> Option<usize> {
        if !self.at.is_hidden {
            return Some(self.at.start);
        }
        self.reveal();
        let start = (!self.at.is_hidden).then_some(self.at.offset);
        self.hide();
        start
    }
}
