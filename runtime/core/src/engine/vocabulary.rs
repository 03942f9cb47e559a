//! Tokens, and what messages call them.

use core::cmp::Ordering;

use super::Bits;

/// A token's number in its grammar. Skips are numbered after the tokens, and so, in sets, are labels.
pub type Token = u16;

/// The end of input.
pub const END: Token = 0;
/// No token, or none that the asking choice cares about.
pub const NONE: Token = Token::MAX;
/// The match of a contextual word with one more word character, which cancels the match of the word.
pub const VETO: Token = Token::MAX - 1;

pub struct Vocabulary {
    pub names: TokenNames,
    pub labels: &'static [Label],
    /// All tokens in the order in which a message that is cut short names them: the needed before the optional.
    pub in_message_order: &'static [Token],
    /// Sorted by length, and then by lower-case text.
    pub literals: &'static [Literal],
    /// The signs such as `;` that end a row of items, and are no brackets.
    pub terminators: &'static [u64],
    /// The literals, each between two blanks. It is empty if the grammar skips no blank.
    pub spaced: &'static str,
}

/// `TokenNames(text, bounds)`: the name of token `n` is the text from `bounds[n]` to `bounds[n + 1]`.
///
/// A slice for each name would add 40 bytes to a program, with what the loader needs to relocate it.
pub struct TokenNames(pub &'static str, pub &'static [u32]);

impl TokenNames {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.1.len().saturating_sub(1)
    }
}

pub struct Literal {
    pub text: &'static [u8],
    pub token: Token,
    pub ignore_case: bool,
    /// Whether it is left out of the automaton, since a pattern matches it too. It is looked up after that pattern.
    pub is_keyword: bool,
}

impl Literal {
    pub(crate) fn starts_with(&self, text: &[u8]) -> bool {
        let is_same =
            |(ours, theirs): (&u8, &u8)| ours == theirs || self.ignore_case && ours.eq_ignore_ascii_case(theirs);
        text.len() <= self.text.len() && self.text.iter().zip(text).all(is_same)
    }

    /// Whether it is what `#[scannerless]` calls a keyword.
    pub(super) fn ends_in_two_letters(&self) -> bool {
        let last = self.text.utf8_chunks().last().filter(|chunk| chunk.invalid().is_empty());
        let letters = last.map_or("", |chunk| chunk.valid()).chars().rev().take(2);
        letters.filter(|c| c.is_lowercase() || c.is_uppercase()).count() == 2
    }

    fn order(&self, mut theirs: &[u8]) -> Ordering {
        let (mut ours, mut order) = (self.text, self.text.len().cmp(&theirs.len()));
        while let (Ordering::Equal, [a, our_rest @ ..], [b, their_rest @ ..]) = (order, ours, theirs) {
            (order, ours, theirs) = (a.to_ascii_lowercase().cmp(&b.to_ascii_lowercase()), our_rest, their_rest);
        }
        order
    }
}

/// A `#[label]`. It has a bit in every set that holds the start of something with this label.
pub struct Label {
    pub text: &'static str,
    pub bit: Token,
    /// The tokens and other labels that this one stands for.
    pub covers: &'static [u64],
    pub is_of_token: bool,
}

impl Vocabulary {
    /// The keyword that is spelled `text`.
    pub fn keyword(&self, text: &[u8]) -> Option<Token> {
        let first = self.literals.partition_point(|literal| literal.order(text).is_lt());
        let mut spellings = self.literals.get(first..)?.iter().take_while(|literal| literal.order(text).is_eq());
        let is_spelled = |literal: &&Literal| literal.is_keyword && (literal.ignore_case || literal.text == text);
        spellings.find(is_spelled).map(|literal| literal.token)
    }

    /// All tokens in the order of the grammar, with the end of input last.
    pub(crate) fn tokens(&self) -> impl Iterator<Item = Token> + Clone + use<> {
        (1..self.names.len() as Token).chain([END])
    }

    pub(super) fn most_urgent(&self, tokens: Bits<'_>) -> Option<Token> {
        self.in_message_order.iter().copied().find(|&token| tokens.contains(token))
    }

    /// `literal` with a blank on the sides that are asked for, if blanks are skipped.
    pub(crate) fn spaced(&self, literal: &'static str, has_left: bool, has_right: bool) -> &'static str {
        if literal.is_empty() {
            return self.spaced.get(..usize::from(has_left)).unwrap_or_default();
        }
        let mut rows = self.spaced.as_bytes().windows(literal.len() + 2);
        let blank = rows.position(|row| matches!(row, [b' ', inner @ .., b' '] if inner == literal.as_bytes()));
        let range = |start: usize| start + usize::from(!has_left)..start + 1 + literal.len() + usize::from(has_right);
        blank.and_then(|start| self.spaced.get(range(start))).unwrap_or(literal)
    }

    pub(crate) fn name(&self, token: Token) -> &'static str {
        let TokenNames(text, bounds) = self.names;
        match bounds.get(usize::from(token)..) {
            Some(&[start, end, ..]) => text.get(start as usize..end as usize).unwrap_or_default(),
            _ => "",
        }
    }
}
