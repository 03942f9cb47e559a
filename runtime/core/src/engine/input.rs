//! The two kinds of text: `str`, read by characters, and `[u8]`, read by bytes.

use super::{seldom, steps};

pub trait Input {
    const UNIT: Unit;

    fn bytes(&self) -> &[u8];

    /// The input between two offsets, or nothing if they are no boundaries in it.
    fn slice(&self, start: usize, end: usize) -> &Self;

    fn is_boundary(&self, offset: usize) -> bool;

    /// As much of `bytes` as is such an input.
    fn of(bytes: &[u8]) -> &Self;
}

impl Input for str {
    const UNIT: Unit = Unit::Char;

    #[inline]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline]
    fn slice(&self, start: usize, end: usize) -> &Self {
        self.get(start..end).unwrap_or_else(|| {
            seldom();
            ""
        })
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }

    fn of(bytes: &[u8]) -> &Self {
        bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid())
    }
}

impl Input for [u8] {
    const UNIT: Unit = Unit::Byte;

    #[inline]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline]
    fn slice(&self, start: usize, end: usize) -> &Self {
        self.get(start..end).unwrap_or_default()
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }

    fn of(bytes: &[u8]) -> &Self {
        bytes
    }
}

/// What an automaton reads in one step, and what a column counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Char,
    Byte,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Char(char),
    Byte(u8),
}

impl Unit {
    /// The code of the character or byte at `offset`, and the offset after it.
    #[inline]
    pub(super) fn read(self, bytes: &[u8], offset: usize) -> Option<(u32, usize)> {
        steps::count(1);
        let lead = *bytes.get(offset)?;
        if lead.is_ascii() || self == Unit::Byte {
            return Some((u32::from(lead), offset + 1));
        }
        let (mut code, mut end) = (u32::from(lead) & 0x7F >> lead.leading_ones(), offset + 1);
        while let Some(&byte @ 0x80..0xC0) = bytes.get(end) {
            (code, end) = (code << 6 | u32::from(byte & 0x3F), end + 1);
        }
        Some((code, end))
    }

    pub(super) fn is_cased_letter(self, code: u32) -> bool {
        let character = char::from_u32(code).filter(|character| character.is_ascii() || self == Unit::Char);
        character.is_some_and(|character| character.is_lowercase() || character.is_uppercase())
    }

    pub(super) fn symbol(self, code: u32) -> Symbol {
        match self {
            Unit::Char => Symbol::Char(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)),
            Unit::Byte => Symbol::Byte(code as u8),
        }
    }
}
