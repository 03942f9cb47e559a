//! The few lines of the input that an error shows.
//!
//! An excerpt has a bounded size and takes bounded time to cut, however long the line or the span. A lone `\r`
//! becomes `\n`, since neither renderer takes it for a line break.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::Span;
use crate::location::Location;

/// The most characters shown before the span, and after it.
const MAX_CONTEXT: usize = 60;
/// The most characters shown of one line of the span.
const MAX_UNDERLINED: usize = 120;
const MAX_LINES: usize = 6;

const CUT: &str = "...";
const LINE_BREAKS: [char; 2] = ['\n', '\r'];

#[derive(Clone, Debug, Default)]
pub(super) struct Excerpt {
    pub(super) text: String,
    pub(super) underlined: Range<usize>,
    /// The part of the whole input that is underlined.
    pub(super) span: Span,
    /// Where the span starts in the whole input.
    pub(super) location: Location,
    /// How many lines of `text` come before the one on which the span starts.
    lines_above: usize,
    /// Each piece of the input that is shown outside the underline, and where it starts in `text`.
    context: Vec<(Span, usize)>,
}

impl Excerpt {
    /// The excerpt for a span that fits `text`.
    pub(super) fn new(text: &str, span: Span, location: Location) -> Self {
        let Span { mut start, end } = span;
        // Both halves of `\r\n` belong to the line that they end.
        if text[..start].ends_with('\r') && text[start..].starts_with('\n') {
            start -= 1;
        }
        let (before, inside) = (&text[..start], &text[start..end]);
        let inside = without_line_break(inside).unwrap_or(inside);
        let after = &text[start + inside.len()..];

        let mut excerpt = Self { location, ..Self::default() };
        // The empty line at the end of a file would say nothing by itself.
        if let Some(above) = without_line_break(before).filter(|_| start == text.len()) {
            excerpt.push_end_of(above);
            excerpt.push_line_break(&before[above.len()..]);
            excerpt.lines_above = 1;
        }
        excerpt.push_end_of(before);
        excerpt.underlined.start = excerpt.text.len();
        let hidden = excerpt.push_lines(inside).err();
        excerpt.span = Span { start, end: start + inside.len() - hidden.map_or(0, str::len) };
        excerpt.underlined.end = excerpt.text.len();
        if hidden.is_none() {
            let (Ok(rest) | Err(rest)) = excerpt.push_start_of(after, MAX_CONTEXT);
            let shown = Span { start: text.len() - after.len(), end: text.len() - rest.len() };
            excerpt.context.push((shown, excerpt.underlined.end));
        }
        excerpt.text.push('\n');
        excerpt
    }

    /// The range at which another `span` of the `input` is shown, if it is.
    pub(super) fn range_of(&self, input: &str, span: Span) -> Option<Range<usize>> {
        let &(piece, base) =
            self.context.iter().find(|(piece, _)| piece.start <= span.start && span.end <= piece.end)?;
        let place = |offset| base + input[piece.start..offset].chars().map(|c| printable(c).len_utf8()).sum::<usize>();
        Some(place(span.start)..place(span.end))
    }

    /// The number of the first line.
    pub(super) fn first_line(&self) -> usize {
        self.location.line - self.lines_above
    }

    /// Adds the last line of `text`, or the end of that line.
    fn push_end_of(&mut self, text: &str) {
        let shown = text.chars().rev().take_while(|c| !LINE_BREAKS.contains(c)).take(MAX_CONTEXT);
        let (hidden, shown) = text.split_at(text.len() - shown.map(char::len_utf8).sum::<usize>());
        if !hidden.is_empty() && !hidden.ends_with(LINE_BREAKS) {
            self.text.push_str(CUT);
        }
        self.context.push((Span { start: hidden.len(), end: text.len() }, self.text.len()));
        self.text.extend(shown.chars().map(printable));
    }

    /// Adds the first line of `text` and returns what follows, which is an `Err` if the line is cut at `limit` characters.
    fn push_start_of<'text>(&mut self, text: &'text str, limit: usize) -> Result<&'text str, &'text str> {
        let shown = text.chars().take_while(|c| !LINE_BREAKS.contains(c)).take(limit);
        let (shown, rest) = text.split_at(shown.map(char::len_utf8).sum());
        self.text.extend(shown.chars().map(printable));
        if rest.is_empty() || rest.starts_with(LINE_BREAKS) {
            return Ok(rest);
        }
        self.text.push_str(CUT);
        Err(rest)
    }

    /// Adds as much of `text` as the limits allow. What they do not is the `Err`.
    fn push_lines<'text>(&mut self, mut text: &'text str) -> Result<(), &'text str> {
        for _ in 0..MAX_LINES {
            let rest = self.push_start_of(text, MAX_UNDERLINED)?;
            if rest.is_empty() {
                return Ok(());
            }
            text = self.push_line_break(rest);
        }
        self.text.push_str(CUT);
        Err(text)
    }

    /// Adds a line break as long as the one that starts `text`, and returns what follows it.
    fn push_line_break<'text>(&mut self, text: &'text str) -> &'text str {
        let line_break = if text.starts_with("\r\n") { "\r\n" } else { "\n" };
        self.text.push_str(line_break);
        &text[line_break.len()..]
    }
}

/// Replaces the control characters that a renderer would hand to the terminal. Tabs are left to it.
pub(super) fn printable(c: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match c {
        '\t' => c,
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + u32::from(c)).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

fn without_line_break(text: &str) -> Option<&str> {
    text.strip_suffix("\r\n").or_else(|| text.strip_suffix(LINE_BREAKS))
}
