//! Finds the end of a broken rule that is made of whole lines, in a grammar with `#[indentation]`.
//!
//! The rule ends with its line, and with the block that hangs below that line.

use super::skipper::{Skipper, Source, Stop};
use crate::engine::{Bits, END, Found, Invalid, LayoutTokens, NONE};

impl Skipper<'_> {
    pub(super) fn holds_lines(&self, layout: LayoutTokens) -> bool {
        Bits(self.rule.inner).contains(layout.newline) || Bits(self.rule.terminators).contains(layout.newline)
    }

    pub(super) fn run_by_lines(mut self, source: &mut dyn Source, layout: LayoutTokens, mut must_move: bool) -> Stop {
        let mut blocks = self.brackets.closers().filter(|&closer| closer == layout.dedent).count();
        let (mut has_skipped, mut is_misindented) = (false, false);
        loop {
            let found = source.examine().found;
            let token = found.token().unwrap_or(NONE);
            // A line that fits no level is in no known block, so it is skipped whole.
            let follows_misindentation = core::mem::replace(&mut is_misindented, fits_no_level(found));
            let hangs = token == layout.indent || is_misindented || follows_misindentation;
            let starts_a_line = source.starts_a_line() && blocks == 0 && !hangs && !must_move;
            // A word such as `else` goes on with the broken rule, and so does the closer of one of its brackets.
            let goes_on = Bits(self.rule.inner).contains(token) && !self.outer.contains(token);
            let is_foreign = if has_skipped { !goes_on } else { self.outer.contains(token) };
            let stops = starts_a_line && is_foreign && !self.brackets.are_closed_by(token);
            if token == END || stops || (token == layout.dedent && blocks == 0 && !must_move) {
                self.give_up_brackets();
                return if has_skipped && token != END { Stop::Clean } else { Stop::Sure };
            }
            blocks = (blocks + usize::from(token == layout.indent)).saturating_sub(usize::from(token == layout.dedent));
            // Between brackets, lines may be indented in any way.
            let is_bracketed = self.brackets.closers().next().is_some_and(|closer| closer != layout.dedent);
            if !is_bracketed || (token != layout.indent && token != layout.dedent) {
                self.brackets.pass(token);
            }
            source.skip();
            (has_skipped, must_move) = (true, false);
        }
    }
}

fn fits_no_level(found: Found) -> bool {
    matches!(found, Found::Invalid(Invalid::Misindented | Invalid::Overindented))
}
