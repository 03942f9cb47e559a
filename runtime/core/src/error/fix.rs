//! What to change in the text: the repair that was made, a close keyword, or the missing end of a line.
//!
//! This runs only when asked, and reads a bounded part of the text that the caller hands in.

use super::suggestion::{char_before, is_word_character, text_at, word_end};
use super::{Error, Mismatch, Repair};
use crate::Span;
use crate::engine::{Bits, END, Found, Invalid, Token};

/// How many bytes are searched for the start of a line, or for a closer.
const MAX_SEARCH: usize = 2048;

impl<E> Error<E> {
    /// The repair that was made, or else the one that is likely.
    pub(crate) fn likely_repair(&self, text: &[u8]) -> Option<Repair> {
        let mismatch = self.mismatch()?;
        // A keyword that starts a line is meant as it stands, though `end` is close to `and`.
        let is_keyword = matches!(mismatch.found, Found::Token(token) if mismatch.literal(token).is_some());
        let is_meant =
            is_keyword && word_end(text, self.span) == self.span.end && self.end_of_line_before(text).is_some();
        let keyword = || self.close_keyword(text).filter(|_| !is_meant);
        mismatch.repair().or_else(keyword).or_else(|| self.missing_end(mismatch, text))
    }

    /// The end of the last token, if that is the last of its line.
    fn end_of_line_before(&self, text: &[u8]) -> Option<usize> {
        let (end, found) = (self.nearby.last_token_end(self.span)?, self.mismatch()?.found);
        // The line break may be in the gap, or be the token that was found.
        let is_last = matches!(found, Found::End) || text.get(end..=self.span.start)?.iter().any(is_line_break);
        (is_last && end > 0 && !matches!(found, Found::Invalid(Invalid::Unclosed(_)))).then_some(end)
    }

    /// The end of the line before, if the grammar could not have stopped there. A `then` or a `,` may be missing.
    #[cfg(any(feature = "annotate-snippets", feature = "miette"))]
    pub(crate) fn unfinished_line(&self, text: &[u8]) -> Option<usize> {
        let mismatch = self.mismatch()?;
        let is_in_list = mismatch.tokens().any(|token| mismatch.literal(token) == Some(","));
        let could_stop = mismatch.expects(END) || mismatch.closer().is_some() && !is_in_list;
        let starts_line = text.get(self.span.start).is_some_and(|byte| !is_line_break(byte));
        self.end_of_line_before(text).filter(|_| starts_line && !could_stop)
    }

    fn close_keyword(&self, text: &[u8]) -> Option<Repair> {
        let start = self.span.start;
        let suggestion = self.mismatch()?.suggestion(text, start)?;
        Some(Repair { span: Span { start, end: start + suggestion.length }, literal: Some(suggestion.token) })
    }

    /// A terminator or closer that is missing after the last token of a line.
    fn missing_end(&self, mismatch: &Mismatch, text: &[u8]) -> Option<Repair> {
        let (end, start) = (self.end_of_line_before(text)?, self.span.start);
        let (terminator, closer) = (mismatch.terminator(text.get(..end)?), mismatch.closer());
        let literal = if matches!(mismatch.found, Found::End) {
            closer.or(terminator)?
        } else {
            terminator.or_else(|| closer.filter(|_| mismatch.has_left_bracket(text, start)))?
        };
        Some(Repair { span: Span { start: end, end }, literal: Some(literal) })
    }

    /// The text that makes `repair`, with a blank on each side where it would run into another token.
    pub(crate) fn spell_repair(&self, repair: Repair, text: &[u8]) -> Option<&'static str> {
        let (literal, joins) = self.literal_and_joints(repair, text)?;
        let [has_left, has_right] = joins.map(|joins| joins && self.nearby.allows_skips);
        Some(self.mismatch()?.vocabulary().spaced(literal, has_left, has_right))
    }

    /// The literal of `repair`, and whether it would run into the text on its left and on its right.
    fn literal_and_joints(&self, repair: Repair, text: &[u8]) -> Option<(&'static str, [bool; 2])> {
        let mismatch = self.mismatch()?;
        let literal = repair.literal.map_or(Some(""), |token| mismatch.literal(token))?;
        let before = match mismatch.repairs().1 {
            Some(Repair { literal: Some(token), .. }) => mismatch.literal(token)?.chars().next_back(),
            // What stands before a dropped token may be a word.
            Some(Repair { literal: None, .. }) => Some('a'),
            None => char_before(text, repair.span.start),
        };
        let after = text_at(text, repair.span.end).chars().next();
        let joins =
            |left: Option<char>, right| left.zip(right).is_some_and(|(left, right)| mismatch.joins(left, right));
        let joints = match literal {
            "" => [joins(before, after), false],
            _ => [joins(before, literal.chars().next()), joins(literal.chars().next_back(), after)],
        };
        Some((literal, joints))
    }
}

impl Mismatch {
    /// The expected terminator that the text `before` lacks.
    fn terminator(&self, before: &[u8]) -> Option<Token> {
        let is_terminator =
            |&token: &Token| Bits(self.vocabulary().terminators).contains(token) && !self.refuses(token);
        let terminators = self.tokens().filter(is_terminator);
        let (token, literal) = terminators
            .filter_map(|token| Some((token, self.literal(token)?)))
            .min_by_key(|&(_, literal)| literal != ";")?;
        // Where a name or keyword could start a statement, a `;` is expected only as an empty one.
        let is_end = |token| token == END || Some(token) == self.closer();
        let is_word = |token| !is_end(token) && self.literal(token).is_none_or(|it| it.starts_with(is_word_character));
        let has_ended = before.ends_with(literal.as_bytes()) || self.tokens().any(is_word);
        (!(self.tokens().any(is_end) && has_ended)).then_some(token)
    }

    /// Whether the text from `start` on looks as if the open bracket had been closed before it.
    fn has_left_bracket(&self, text: &[u8], start: usize) -> bool {
        let (Some(opener), Some(closer)) = (self.opened_at(), self.closer().and_then(|token| self.literal(token)))
        else {
            return false;
        };
        let is_line_left =
            text.get(start).is_some_and(is_line_break) || indentation(text, start) <= indentation(text, opener.start);
        // One word, such as `end`, closes many openers, so only signs can be counted.
        let is_countable = !closer.starts_with(is_word_character);
        let opener = text.get(opener.start..opener.end).unwrap_or_default();
        is_line_left
            && !(is_countable && is_closed_in(text.get(start..).unwrap_or_default(), opener, closer.as_bytes()))
    }

    /// Whether two characters could belong to one token or start a comment.
    fn joins(&self, left: char, right: char) -> bool {
        let holds_both = |literal: &str| literal.chars().zip(literal.chars().skip(1)).any(|pair| pair == (left, right));
        let mut literals = self.vocabulary().literals.iter().filter_map(|literal| str::from_utf8(literal.text).ok());
        match (left, right) {
            ('/', '/' | '*') | ('-', '-') | ('0'..='9', '.') | ('.', '0'..='9') => true,
            _ if left.is_whitespace() || right.is_whitespace() => false,
            _ => is_word_character(left) && is_word_character(right) || literals.any(holds_both),
        }
    }
}

fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The number of blanks that start the line on which `offset` is.
fn indentation(text: &[u8], offset: usize) -> usize {
    let before = text.get(offset.saturating_sub(MAX_SEARCH)..offset).unwrap_or_default();
    let line = before.rsplit(is_line_break).next().unwrap_or_default();
    line.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}

/// Whether the start of `rest` has a `closer` without an `opener` of its own.
fn is_closed_in(rest: &[u8], opener: &[u8], closer: &[u8]) -> bool {
    let mut depth = 0;
    (0..rest.len().min(MAX_SEARCH)).any(|offset| {
        depth += i32::from(rest[offset..].starts_with(opener)) - i32::from(rest[offset..].starts_with(closer));
        depth < 0
    })
}
