//! Whether a name is spelled almost like a keyword.
//!
//! Sound input asks this for many names, so it cannot afford the edit distance by which an error suggests a word.

use crate::engine::{Bits, Config, Lexer, Set, Token};

/// A keyword that could stand here, and from which the next `token` is one slip away.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn misspelt_keyword<L: Lexer>(lexer: &L, token: Token) -> Option<Token> {
    let keywords = &L::Config::REPAIR_TABLES.keywords;
    if !Bits(keywords.rivals).contains(token) {
        return None;
    }
    let word @ &[first, .., last] = lexer.text().get(lexer.start()..lexer.end())? else { return None };
    let of_length = keywords.by_length.get(word.len())?;
    // One slip spoils at most one of these three bytes.
    let [first, middle, last] = [(0, first), (1, word[word.len() / 2]), (2, last)]
        .map(|(place, byte)| keywords.by_letter[place][usize::from(byte % 32)]);
    let legal = lexer.legal(lexer.expected()).words().iter().fold(0, |all, word| all | word);
    // Names differ so much that a branch on any one of these sets would often be mispredicted.
    let similar = legal & of_length & (first & last | (first | last) & middle);
    if similar == 0 { None } else { one_slip_from(lexer, similar) }
}

#[inline(never)]
fn one_slip_from<L: Lexer>(lexer: &L, mut similar: u64) -> Option<Token> {
    let (word, texts) = (lexer.text().get(lexer.start()..lexer.end())?, L::Config::REPAIR_TABLES.keywords.texts);
    while similar != 0 {
        let mut token = similar.trailing_zeros() as Token;
        while let Some(text) = texts.get(usize::from(token)) {
            if is_one_slip_apart(word, text) && lexer.allows(token) {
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
