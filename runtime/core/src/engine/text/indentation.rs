//! `#[indentation]`: line breaks, and the changes of level after them, as tokens.
//!
//! After a `NEWLINE`, the lexer finds the next line that holds a token. Until the innermost level is that line's, its
//! first token is hidden, and an `INDENT` or `DEDENT` comes in its place.

use super::{NO_GAP, Scanners, Text, UNSCANNED};
use crate::Span;
use crate::engine::{Bits, Examined, FollowSets, Found, Input, Invalid, NONE, Token, set, steps};

/// A level is narrower than this many bytes.
const MAX_WIDTH: usize = 1024;
const FORM_FEED: u8 = 0x0C;

#[derive(Clone, Copy)]
pub struct LayoutTokens {
    pub newline: Token,
    pub indent: Token,
    pub dedent: Token,
}

impl LayoutTokens {
    #[cfg(feature = "alloc")]
    pub(crate) fn has(self, token: Token) -> bool {
        [self.newline, self.indent, self.dedent].contains(&token)
    }
}

/// [`Levels`], or `()` in a grammar without indentation.
pub trait Indentation: Copy {
    const NEW: Self;

    #[inline]
    fn get(&self) -> Option<&Levels> {
        None
    }

    #[inline]
    fn get_mut(&mut self) -> Option<&mut Levels> {
        None
    }
}

impl Indentation for () {
    const NEW: Self = ();
}

impl Indentation for Levels {
    const NEW: Self = Self {
        widths: [0; MAX_WIDTH / 64],
        innermost: Span { start: 0, end: 0 },
        line: Span { start: 0, end: 0 },
        fits: true,
        is_at_line_start: true,
        tokens_taken: 0,
    };

    #[inline]
    fn get(&self) -> Option<&Levels> {
        Some(self)
    }

    #[inline]
    fn get_mut(&mut self) -> Option<&mut Levels> {
        Some(self)
    }
}

/// The open levels. Each one's text is a start of the innermost one's, so their widths are all that tells them apart.
#[derive(Clone, Copy)]
pub struct Levels {
    /// A bit for the width of each level but the outermost, which has none.
    widths: [u64; MAX_WIDTH / 64],
    innermost: Span,
    /// The indentation of the current line.
    line: Span,
    /// Whether that is an open level, or a deeper one.
    fits: bool,
    /// Whether only tokens of the layout have been taken on this line.
    is_at_line_start: bool,
    /// Most of those have no width, so the offset does not show them.
    pub(super) tokens_taken: usize,
}

impl Levels {
    /// Gives all that decides which tokens of the layout will come.
    pub(super) fn describe(&self, bytes: &[u8], add: &mut dyn FnMut(u64)) {
        let line = [width(self.line) as u64, u64::from(self.fits), u64::from(self.is_at_line_start)];
        let innermost = bytes.slice(self.innermost.start, self.innermost.end).iter().map(|&byte| u64::from(byte));
        line.into_iter().chain(self.widths).chain(innermost).for_each(add);
    }

    #[inline]
    pub(super) fn is_at_line_start(&self) -> bool {
        self.is_at_line_start
    }

    #[inline]
    pub(super) fn is_settled(&self) -> bool {
        self.fits && width(self.line) == width(self.innermost)
    }

    /// The widest open level that is no wider than `limit`.
    fn level_within(&self, limit: usize) -> Span {
        let is_open = |&width: &usize| Bits(&self.widths).contains(width as Token);
        let width = (1..=limit.min(width(self.innermost))).rev().find(is_open).unwrap_or(0);
        Span { end: self.innermost.start + width, ..self.innermost }
    }

    fn begin_line(&mut self, line: Span, bytes: &[u8]) {
        let [ours, theirs] = [line, self.innermost].map(|span| bytes.slice(span.start, span.end));
        self.fits = if ours.len() > theirs.len() {
            ours.starts_with(theirs) && ours.len() < MAX_WIDTH
        } else {
            theirs.starts_with(ours) && width(self.level_within(ours.len())) == ours.len()
        };
        self.line = line;
    }

    /// Opens or closes one level on the way to the line's. Recovery puts a line that fits none on the innermost.
    fn step(&mut self) {
        if !self.fits {
            (self.line, self.fits) = (self.innermost, true);
        } else if width(self.line) > width(self.innermost) {
            self.innermost = self.line;
            set::put(&mut self.widths, width(self.line) as Token, true);
        } else {
            set::put(&mut self.widths, width(self.innermost) as Token, false);
            self.innermost = self.level_within(width(self.innermost));
        }
    }
}

impl<G: Scanners> Text<'_, G> {
    /// Passes the lines from `offset` on that hold only skips, and measures the next one.
    pub(super) fn start_line(&mut self) {
        let mut line_start = self.at.offset;
        let line = loop {
            let indentation = self.blanks_at(line_start);
            let may_skip =
                self.grammar.may_skip(self.byte(indentation.end).unwrap_or(0)) && self.at.expected.lists() != 0;
            self.allow(NO_GAP);
            self.at.start = if may_skip { self.pass_skips(indentation.end).0 } else { indentation.end };
            match self.line_break_end(self.at.start) {
                Some(end) => line_start = end,
                // The end of input closes a level only where the rules ask for that.
                None if self.is_at_end() => {
                    break self.at.levels.get().map_or(Span::default(), |levels| levels.innermost);
                }
                None if self.at.start == indentation.end => break indentation,
                None => break self.indentation_past_skips(line_start),
            }
        };
        let bytes = self.input.bytes();
        if let Some(levels) = self.at.levels.get_mut() {
            levels.begin_line(line, bytes);
        }
        // The start of a line is no gap, so every rule sees its first token.
        self.allow(if self.at.lists == 0 { 0 } else { NO_GAP });
        self.hide();
        self.reveal();
    }

    fn blanks_at(&self, start: usize) -> Span {
        let width = self.bytes(start, self.len()).iter().take_while(|byte| is_blank(byte)).count();
        steps::count(width);
        Span { start, end: start + width }
    }

    /// The indentation of the next token, where skips stand between it and `line_start`.
    ///
    /// A skip may end a line, as a comment does that takes its line break, and then the token's own line counts. As in
    /// Python, a form feed starts the indentation anew, and a line that holds only `\` gives its own to the next line.
    fn indentation_past_skips(&self, line_start: usize) -> Span {
        let text = self.bytes(line_start, self.at.start);
        let blanks_before = |end: usize| {
            let start = text[..end].iter().rposition(|byte| !is_blank(byte)).map_or(0, |last| last + 1);
            matches!(text[..start], [] | [.., b'\n' | b'\r' | FORM_FEED]).then_some(Span { start, end })
        };
        let continued_line = |line: &Span| match &text[..line.start] {
            [before @ .., b'\\', b'\r', b'\n'] | [before @ .., b'\\', b'\n' | b'\r'] => blanks_before(before.len()),
            _ => None,
        };
        let lines = core::iter::successors(blanks_before(text.len()), continued_line);
        let margin = text.iter().take_while(|&byte| is_blank(byte) || *byte == FORM_FEED).count();
        let found = lines.reduce(|later, earlier| if width(earlier) > 0 { earlier } else { later });
        let Span { start, end } = found.or_else(|| blanks_before(margin)).unwrap_or_default();
        Span { start: line_start + start, end: line_start + end }
    }

    #[inline]
    fn line_break_end(&self, start: usize) -> Option<usize> {
        match self.bytes(start, self.len()) {
            [b'\r', b'\n', ..] => Some(start + 2),
            [b'\r' | b'\n', ..] => Some(start + 1),
            _ => None,
        }
    }

    /// The token of the layout that comes next, if any. It is `NONE` before a line that fits no level.
    #[inline]
    pub(super) fn layout_token(&mut self, layout: LayoutTokens) -> Option<Token> {
        let (levels, start) = (self.at.levels.get()?, self.at.start);
        let (token, end) = match self.line_break_end(start) {
            _ if !levels.fits => (NONE, start),
            _ if width(levels.line) > width(levels.innermost) => (layout.indent, start),
            _ if width(levels.line) < width(levels.innermost) => (layout.dedent, start),
            Some(end) if !self.at.is_hidden => (layout.newline, end),
            // The end of input ends only what the rules want ended, so that a rule for a part of a line can be an entry.
            _ if !self.is_at_end() => return None,
            _ if !levels.is_at_line_start && self.is_legal(layout.newline) => {
                (if self.at.is_hidden { NONE } else { layout.newline }, start)
            }
            _ if width(levels.innermost) > 0 && self.is_legal(layout.dedent) => (layout.dedent, start),
            _ => return None,
        };
        (self.at.token, self.at.end) = (token, end);
        Some(token)
    }

    /// Takes the next token if it belongs to the layout, and says whether it did.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_layout(&mut self, layout: LayoutTokens, follow: &G::Follow) -> bool {
        let token = self.at.token;
        let Some(levels) = self.at.levels.get_mut() else { return false };
        levels.is_at_line_start =
            token == layout.newline || token == layout.indent || token == layout.dedent || !levels.fits;
        if !levels.is_at_line_start {
            return false;
        }
        self.change_level(token == layout.newline, follow);
        true
    }

    #[inline(never)]
    fn change_level(&mut self, is_newline: bool, follow: &G::Follow) {
        let is_at_end = self.is_at_end();
        (self.at.token, self.at.expected) = (UNSCANNED, *follow);
        let Some(levels) = self.at.levels.get_mut() else { return };
        levels.tokens_taken += 1;
        if is_newline && is_at_end {
            // The line break that the end of input stands for comes right after the last token, and no line after it.
            return self.allow(NO_GAP);
        }
        if is_newline {
            self.at.offset = self.at.end;
            return self.start_line();
        }
        // More text could turn the start of this line into a skip, and the line into a blank one.
        self.ending.note_reliance_on_text_before(self.at.start + 1);
        if is_at_end {
            levels.line = Span::default();
        }
        levels.step();
        if is_at_end {
            levels.line = levels.innermost;
            // The gap has been passed with this token, and does not stand before the end of input again.
            self.allow(NO_GAP);
        }
        self.hide();
        self.reveal();
    }

    /// What comes next, given that the scanners have `found` something.
    pub(super) fn examine_layout(&mut self, layout: LayoutTokens, found: Examined) -> Examined {
        let Some(&levels) = self.at.levels.get() else { return found };
        if levels.is_settled() && found.found.token().is_some_and(|token| token != crate::engine::END) {
            return found;
        }
        self.reveal();
        let (what, span) = match self.layout_token(layout) {
            None => return found,
            Some(NONE) if width(levels.line) >= MAX_WIDTH => (Found::Invalid(Invalid::Overindented), levels.line),
            Some(NONE) => (Found::Invalid(Invalid::Misindented), levels.line),
            Some(token) if self.at.start == self.len() && !self.is_legal(token) => return found,
            Some(token) if token == layout.indent => (Found::Token(token), levels.line),
            Some(token) => (Found::Token(token), Span { start: self.at.start, end: self.at.end }),
        };
        // Only a skip could make this line a blank one.
        let may_change = self.at.start == self.len() || self.at.lists == 0 || self.skip_is_cut_short();
        Examined { found: what, span, may_change }
    }
}

fn width(span: Span) -> usize {
    span.end - span.start
}

fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}
