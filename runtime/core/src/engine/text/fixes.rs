//! Whether a fix does what its repair shows.
//!
//! A literal that is put into the text may join its neighbours, and a blank may be no skip there. So the fix is made in a
//! copy of the text around it, and a second lexer reads that.

use super::{Cursor, Scanners, Text};
use crate::engine::automaton::Point;
use crate::engine::{Input, Lexer, Token};
use crate::error::Repair;

/// How many bytes are copied after the last token.
const MARGIN: usize = 256;

impl<G: Scanners> Text<'_, G> {
    pub(super) fn is_cut_alike(
        &mut self,
        (token, start): (Token, usize),
        repair: Repair,
        fix: &[u8],
        after: &G::Follow,
    ) -> bool {
        // An unfinished token further back, such as a comment, might be finished by the fix.
        if self.ending.has_cut_short_scan() && !self.ending.is_cursor {
            return false;
        }
        let (wanted, end) = self.aside(|text| {
            text.apply(repair);
            text.read_repair(repair, after)
        });
        // The token before may have been assumed too.
        let literal = self
            .grammar
            .vocabulary()
            .literals
            .iter()
            .find(|literal| literal.token == token)
            .map(|literal| literal.text);
        let previous = literal.unwrap_or(self.bytes(start, self.at.offset));
        // A name such as the `b` of `b_` may be no keyword only because of the text after it.
        let is_joined = self.byte(self.at.offset).is_some_and(|byte| byte == b'_' || byte.is_ascii_alphanumeric());
        if is_joined
            && literal.is_none()
            && self.vocabulary().literals.iter().any(|it| it.text.eq_ignore_ascii_case(previous))
        {
            return false;
        }
        let rest = self.bytes(repair.span.end, self.len().min(end + MARGIN));
        let copy = [previous, self.bytes(self.at.offset, repair.span.start), fix, rest].concat();

        // The copy has none of the levels of indentation, so a corrected word that starts a line is read on its own.
        let is_alone = self.starts_a_line() && repair.literal.is_some();
        let from = if is_alone { copy.len() - rest.len() - fix.len() } else { previous.len() };
        let mut fixed = Text::new(self.grammar, G::Input::of(&copy), from, &self.at.expected);
        fixed.begin();
        fixed.ending.is_cursor = self.ending.is_cursor;
        if !self.starts_a_line() {
            fixed.at = Cursor { levels: self.at.levels, ..fixed.at };
            fixed.advance(previous.len(), &self.at.expected);
        } else if is_alone {
            let is_apart = copy[..from].last().is_none_or(u8::is_ascii_whitespace);
            return is_apart && fixed.legal_token() == repair.literal;
        }
        let (found, found_end) = fixed.read_repair(repair, after);
        let is_same_end = found_end + (rest.len() + repair.span.end) == end + copy.len();
        found == wanted && is_same_end && !self.grows(previous.len(), &copy, start)
    }

    /// The token that a repair shows and the one after its literal, if they can come there, and where the last ends.
    fn read_repair(&mut self, repair: Repair, after: &G::Follow) -> ([Option<Token>; 2], usize) {
        let mut first = None;
        if repair.literal.is_some() {
            first = self.legal_token();
            self.examine();
            self.pass(after);
        }
        let second = self.legal_token();
        ([first, second], if second.is_some() { self.at.end.max(self.at.start) } else { self.at.start })
    }

    fn legal_token(&mut self) -> Option<Token> {
        let token = self.look();
        self.is_legal(token).then_some(token)
    }

    /// Whether `copy` starts with a match that is longer than `length`, where the text at `start` has none.
    /// Nothing says which contextual tokens were legal there, so all are tried.
    fn grows(&self, length: usize, copy: &[u8], start: usize) -> bool {
        let contextual = self.grammar.lexicon().contextual.iter().map(|contextual| contextual.1);
        let original = self.bytes(start, self.len().min(start + copy.len()));
        let scan = |state, bytes| self.grammar.lexicon().automaton.scan(bytes, Point { state, offset: 0 });
        let mut automata = [self.grammar.lexicon().global, self.grammar.lexicon().skips].into_iter().chain(contextual);
        let grows = |state| {
            let fixed = scan(state, copy);
            // The next fix may finish what is still open at the end.
            let is_open = fixed.stop.offset == copy.len() && copy.len() > length;
            (fixed.longest.end > length || is_open) && scan(state, original).longest.end <= length
        };
        length > 0 && automata.any(grows)
    }
}
