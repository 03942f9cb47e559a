//! Comments and strings that are never closed, though the first sign of their opener is a token too.
//!
//! The lexer reads such a `/*` as `/` and `*`, which may even be sound. It only notes the *overrun*: a scan that came to
//! the end of its line or of the input, and fell back. If a syntax error follows, the overrun is judged, once. Only one
//! that ends later takes its place, so no two walk the same states, and all of them take linear time.

use core::ops::Range;

use super::{Scanners, SetOf, Text};
use crate::Span;
use crate::engine::automaton::Point;
use crate::engine::{Bits, Examined, FollowSets, Found, Input, Invalid, Lexer, Lexicon, NONE, Set, Token};

#[derive(Clone, Copy)]
pub(super) struct Overrun<S> {
    /// Its start is `usize::MAX` if it is known to be no comment or string.
    span: Span,
    /// What could come at its start.
    expected: S,
    /// A bit for each list of skips that was in force there.
    lists: u64,
    /// The comment or string, or `NONE` until that is known.
    token: Token,
}

impl<G: Scanners> Text<'_, G> {
    #[inline]
    pub(super) fn note_overrun(&mut self, start: usize, end: usize) {
        let (span, expected, lists) = (Span { start, end }, *self.at.expected.next(), self.at.expected.lists());
        match &mut self.ending.overrun {
            // Peeks and the parser may expect different things here, and it must not matter which has looked first.
            Some(last) if last.span == span => {
                (last.expected, last.lists) = (last.expected.union(expected.words()), last.lists | lists);
            }
            Some(last) if last.span.end >= end => {}
            overrun => *overrun = Some(Overrun { span, expected, lists, token: NONE }),
        }
    }

    /// Nothing opens in the `bytes` of a `take!` or an `embed!`, though a scan may have looked at them.
    #[inline]
    pub(super) fn forget_overrun_in(&mut self, bytes: Range<usize>) {
        if let Some(overrun) = self.ending.overrun.as_mut().filter(|it| bytes.contains(&it.span.start)) {
            overrun.span.start = usize::MAX;
        }
    }

    /// The comment or string that has come before the error at `next`, if the parser has taken nothing after its end.
    #[inline]
    pub(super) fn blame_overrun(&mut self, next: Examined) -> Option<(Examined, SetOf<G>)> {
        let Overrun { mut span, expected, lists, mut token } = self.ending.overrun?;
        let is_known = next.span.start == span.start && matches!(next.found, Found::Invalid(Invalid::Unclosed(_)));
        if next.span.start < span.start || self.at.offset > span.end || is_known {
            return None;
        }
        if token == NONE {
            // Without a lexer, no token is read in place of another.
            let tries = Kinds { skips: self.has_open_skip(lists, span.start), tokens: !G::SCANNERLESS };
            let found = self.grammar.lexicon().unclosed(self.input.bytes(), span, expected.bits(), tries);
            (token, span.start) = found.unwrap_or((NONE, usize::MAX));
            self.ending.overrun = Some(Overrun { span, expected, lists, token });
        }
        (token != NONE)
            .then_some((Examined { found: Found::Invalid(Invalid::Unclosed(token)), span, ..next }, expected))
    }

    /// Whether a skip of one of `lists` runs on from `start`. The lexicon cannot tell, since it has all skips together.
    #[inline]
    fn has_open_skip(&mut self, lists: u64, start: usize) -> bool {
        (0..G::Follow::LISTS.max(1)).filter(|list| lists >> list & 1 == 1).any(|list| {
            self.aside(|text| {
                G::skip_end(text, list, start);
                text.ending.overrun.is_some()
            })
        })
    }
}

/// What an overrun can be.
#[derive(Clone, Copy)]
struct Kinds {
    skips: bool,
    tokens: bool,
}

impl Lexicon {
    /// The comment or legal string that is still open at the end of `span`, and where it starts.
    #[inline(never)]
    fn unclosed(&self, bytes: &[u8], span: Span, legal: Bits<'_>, tries: Kinds) -> Option<(Token, usize)> {
        let scan = |state, offset| self.automaton.scan(bytes, Point { state, offset });
        let (mut longest_token, mut cause) = (0, None);
        let contextual = self.contextual.iter().filter(|entry| legal.contains(entry.0)).map(|entry| entry.1);
        for (index, state) in [self.skips, self.global].into_iter().chain(contextual).enumerate() {
            let (start, whole, is_skip) = (Point { state, offset: span.start }, scan(state, span.start), index == 0);
            if !is_skip && legal.contains(whole.longest.token) {
                longest_token = longest_token.max(whole.longest.end);
            }
            let patterns = self.automaton.patterns(whole.stop.state);
            if cause.is_none()
                && whole.stop.offset >= span.end
                && let Some(token) = patterns.first_shared(if is_skip { patterns } else { legal })
                && let Some(opener) = self.body_start(bytes, start, 0).and_then(|end| bytes.get(span.start..end))
                && if is_skip { tries.skips && !opener.is_empty() } else { tries.tokens && opens_a_string(opener) }
            {
                cause = self.body_start(bytes, start, whole.longest.end + 1).map(|body| (token, whole, body, is_skip));
            }
        }
        // A token that is longer than the opener was meant as it stands, such as the path `/*.rs`.
        let (token, whole, _, is_skip) = cause.filter(|&(_, _, body, _)| longest_token <= body)?;
        // One skip may match a row of blanks and comments, of which only the last is open.
        let is_later = is_skip && whole.longest.token != NONE && scan(self.skips, whole.longest.end).stop == whole.stop;
        Some((token, if is_later { whole.longest.end } else { span.start }))
    }

    /// The first place from `earliest` on at which the scan from `point` takes any text, as it does after `/*`.
    fn body_start(&self, bytes: &[u8], mut point: Point, earliest: usize) -> Option<usize> {
        let takes_any = |state| (0..3).all(|offset| self.automaton.advance(b" z0", Point { state, offset }).is_some());
        while point.offset < earliest || !takes_any(point.state) {
            point = self.automaton.advance(bytes, point)?.0;
        }
        Some(point.offset)
    }
}

/// Whether `opener` ends in a quotation mark, or is several signs such as `[[`.
fn opens_a_string(opener: &[u8]) -> bool {
    matches!(opener, [.., b'"' | b'\'' | b'`']) || opener.len() > 1 && opener.iter().all(u8::is_ascii_punctuation)
}
