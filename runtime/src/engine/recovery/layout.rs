//! What indentation says about a place in the text.

use crate::engine::{Scanners, Text, Tokens};

/// A line's start is not looked for further back than this, so that many errors on one long line stay cheap.
const MAX_LINE: usize = 256;
const TAB_WIDTH: usize = 8;

/// A source of tokens that may have a text.
pub trait Layout {
    fn text_before(&self, offset: usize) -> &[u8];
}

impl<S: Scanners> Layout for Text<'_, S> {
    fn text_before(&self, offset: usize) -> &[u8] {
        self.bytes(0, offset)
    }
}

impl<K, const N: usize> Layout for Tokens<'_, K, N> {
    fn text_before(&self, _: usize) -> &[u8] {
        &[]
    }
}

/// The line of some token.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) indent: usize,
    /// Whether the token is the first thing on it.
    pub(super) is_first: bool,
}

impl Line {
    /// The line of the token that comes after `text`. The first line tells nothing: it may be the only one, or have been
    /// trimmed.
    pub(super) fn after(text: &[u8]) -> Option<Self> {
        let length = text.iter().rev().take(MAX_LINE).position(|byte| matches!(byte, b'\n' | b'\r'))?;
        let blanks = text[text.len() - length..].iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
        let widen = |indent: usize, &blank| (indent + 1).next_multiple_of(if blank == b'\t' { TAB_WIDTH } else { 1 });
        Some(Self { indent: blanks.clone().fold(0, widen), is_first: blanks.count() == length })
    }
}
