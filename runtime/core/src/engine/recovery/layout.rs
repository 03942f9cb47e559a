//! What indentation says about a place in the text.

use crate::engine::runs;

/// A line's start is not looked for further back than this, so that many errors on one long line stay cheap.
const MAX_LINE: usize = 256;
const TAB_WIDTH: usize = 8;

/// The line of some token.
#[derive(Clone, Copy)]
pub(crate) struct Line {
    pub(crate) indent: usize,
    /// Whether the token is the first thing on it.
    pub(crate) is_first: bool,
}

impl Line {
    /// The line of the token that comes after `text`. The first line tells nothing: it may be the only one, or have been
    /// trimmed.
    pub(crate) fn after(text: &[u8]) -> Option<Self> {
        let length = text.iter().rev().take(MAX_LINE).position(|byte| matches!(byte, b'\n' | b'\r'))?;
        Some(Self::of(&text[text.len() - length..]))
    }

    /// The indentation of the token that comes after `text`, if it starts a line in the gap from the offset `gap` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn indent_after(text: &[u8], gap: usize) -> Option<usize> {
        match runs::last_non_space(text) {
            Some(last) if last >= gap && text.get(last) == Some(&b'\n') => Some(text.len() - last - 1),
            _ => Self::indent_in(text.get(gap..)?),
        }
    }

    #[inline(never)]
    fn indent_in(gap: &[u8]) -> Option<usize> {
        let gap = &gap[gap.len().saturating_sub(MAX_LINE)..];
        let last = gap.iter().rposition(|&byte| byte != b' ')?;
        match gap[last] {
            b'\n' | b'\r' => Some(gap.len() - last - 1),
            b'\t' => Self::after(gap).filter(|line| line.is_first).map(|line| line.indent),
            _ => None,
        }
    }

    /// The line below the one on which `text` starts.
    pub(crate) fn below(text: &[u8]) -> Option<Self> {
        let text = text.get(..MAX_LINE).unwrap_or(text);
        Some(Self::of(&text[text.iter().position(|&byte| byte == b'\n')? + 1..]))
    }

    #[inline]
    fn of(line: &[u8]) -> Self {
        let blanks = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
        let widen = |indent: usize, &blank| (indent + 1).next_multiple_of(if blank == b'\t' { TAB_WIDTH } else { 1 });
        Self { indent: blanks.clone().fold(0, widen), is_first: blanks.count() == line.len() }
    }
}

/// Whether a line ends in the part of `text` from `start` on. It looks no further back than the last line.
pub(crate) fn has_line_break(text: &[u8], start: usize) -> bool {
    text.iter().skip(start).rev().any(|byte| matches!(byte, b'\n' | b'\r'))
}
