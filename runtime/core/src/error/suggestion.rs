//! The word at an error, and the literal that it may be a misspelling of.
//!
//! This runs only when asked, on the text that the caller hands in, so a parse pays nothing for it.

use core::cmp::Reverse;

use super::Mismatch;
use crate::Span;
use crate::engine::Token;

/// The most characters of a literal that can be suggested.
const MAX_LITERAL: usize = 32;
/// How many bytes of the text are looked at. A longer word is close to no literal.
const MAX_WORD: usize = 256;

/// An acceptable literal that is close to the text at an error.
#[derive(Clone, Copy)]
pub(crate) struct Suggestion {
    pub(crate) token: Token,
    pub(crate) literal: &'static str,
    /// The length in bytes of the text that it would replace.
    pub(crate) length: usize,
    edits: usize,
}

impl Mismatch {
    /// The literal that accounts for the most text from `start` on, then the closest, then the grammar's first.
    pub(crate) fn suggestion(&self, text: &[u8], start: usize) -> Option<Suggestion> {
        let text = text_at(text, start);
        let acceptable = self.tokens().filter(|&token| !self.refuses(token));
        let close = acceptable.filter_map(|token| compare(token, self.literal(token)?, text));
        close.min_by_key(|suggestion| (Reverse(suggestion.length), suggestion.edits))
    }
}

pub(super) fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The end of `span`, or of the word in which it ends.
pub(super) fn word_end(text: &[u8], span: Span) -> usize {
    let is_in_word = char_before(text, span.end).filter(|_| span.start < span.end).is_some_and(is_word_character);
    let rest = if is_in_word { text_at(text, span.end) } else { "" };
    span.end + rest.find(|c| !is_word_character(c)).unwrap_or(rest.len())
}

pub(super) fn char_before(text: &[u8], end: usize) -> Option<char> {
    let last = text.get(end.saturating_sub(4)..end)?.utf8_chunks().last()?;
    last.valid().chars().next_back().filter(|_| last.invalid().is_empty())
}

/// A bounded piece of `text` from `start` on, as far as it is UTF-8.
pub(super) fn text_at(text: &[u8], start: usize) -> &str {
    let rest = text.get(start..).unwrap_or_default();
    rest.get(..MAX_WORD).unwrap_or(rest).utf8_chunks().next().map_or("", |chunk| chunk.valid())
}

/// Suggests `literal` if at most a third of the word that starts `text` has to change, and not all of it.
///
/// The word may hold the literal's own punctuation, as `--verbos` or `Content-Lenght` do. Then it has several possible
/// ends, and the best one counts.
fn compare(token: Token, literal: &'static str, text: &str) -> Option<Suggestion> {
    let literal_length = literal.chars().count();
    if literal_length > MAX_LITERAL || !literal.contains(char::is_alphabetic) {
        return None;
    }
    let (mut distance, mut best) = (Distance::new(literal), None::<Suggestion>);
    for (offset, c) in text.char_indices().take_while(|&(_, c)| is_word_character(c) || literal.contains(c)) {
        let edits = distance.push(c);
        let (word, rest) = text.split_at(offset + c.len_utf8());
        if is_word_character(c) && rest.starts_with(is_word_character) {
            continue;
        }
        if word == literal {
            return None;
        }
        let word_length = word.chars().count();
        let is_close = edits <= word_length.max(literal_length).max(3) / 3 && edits < word_length.min(literal_length);
        if is_close && best.is_none_or(|best| edits <= best.edits) {
            best = Some(Suggestion { token, literal, length: word.len(), edits });
        }
    }
    best
}

/// The edit distance between a literal and a growing word. An edit adds, drops or changes a character, or swaps two
/// neighbours. Case is free.
struct Distance {
    literal: &'static str,
    /// At `n`, the distance from the word to the first `n` characters of the literal.
    row: [usize; MAX_LITERAL + 1],
    /// The same for the word without its `last` character.
    row_before: [usize; MAX_LITERAL + 1],
    last: Option<char>,
}

impl Distance {
    fn new(literal: &'static str) -> Self {
        let row = core::array::from_fn(|length| length);
        Self { literal, row, row_before: row, last: None }
    }

    /// Adds a character to the word, and gives its distance from the whole literal.
    fn push(&mut self, typed: char) -> usize {
        let typed = fold_case(typed);
        let mut next = [self.row[0] + 1; MAX_LITERAL + 1];
        let (mut edits, mut wanted_before) = (next[0], None);
        for (index, wanted) in self.literal.chars().map(fold_case).enumerate() {
            edits = (self.row[index] + usize::from(typed != wanted)).min(self.row[index + 1] + 1).min(edits + 1);
            if wanted_before == Some(typed) && self.last == Some(wanted) {
                edits = edits.min(self.row_before[index - 1] + 1);
            }
            (next[index + 1], wanted_before) = (edits, Some(wanted));
        }
        (self.row_before, self.row, self.last) = (self.row, next, Some(typed));
        edits
    }
}

fn fold_case(c: char) -> char {
    c.to_lowercase().next().unwrap_or(c)
}
