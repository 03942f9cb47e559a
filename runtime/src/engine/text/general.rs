//! Finding a token by the general rule: where that depends on what is legal, and for errors.

use super::{NOWHERE, Scanners, Text};
use crate::Span;
use crate::engine::lexer::Gap;
use crate::engine::lexicon::{Next, Probe};
use crate::engine::{END, Found, Input, Invalid, Legal, Lexicon, Match, NONE, Remember, Sighting, StateId, Token};

impl<S: Scanners> Text<'_, S> {
    #[inline]
    pub(super) fn look_by_rule(&mut self, legal: Legal<'_>) -> Token {
        if !S::HAS_CONTESTS || self.end <= self.offset {
            let next = self.next(self.offset, legal);
            self.keep(next, legal);
        }
        if self.glued_at == self.offset && self.start > self.offset { NONE } else { self.token }
    }

    pub(super) fn examine_by_rule(&mut self, legal: Legal<'_>) -> Sighting {
        let mut next = self.next(self.offset, legal);
        let sighting = sight(S::LEXICON, self.input.bytes(), self.offset, next, legal);
        next.end = sighting.span.end;
        self.glued_at = NOWHERE;
        self.keep(next, legal);
        sighting
    }

    #[inline]
    fn next(&mut self, offset: usize, legal: Legal<'_>) -> Next {
        let bytes = self.input.bytes();
        S::LEXICON.next(self, bytes, offset, legal)
    }

    /// Keeps `next` as the lookahead. What is no token, or may not follow the skips before it, is kept as `NONE`.
    fn keep(&mut self, next: Next, legal: Legal<'_>) {
        let is_cut_off =
            next.start > self.offset && !legal.spaced.contains(next.token) && legal.next.contains(next.token);
        self.token = if is_cut_off { NONE } else { next.token };
        (self.start, self.end) = (next.start, next.end.max(next.start + 1));
    }
}

fn sight(lexicon: &Lexicon, bytes: &[u8], offset: usize, next: Next, legal: Legal<'_>) -> Sighting {
    let gap = match bytes.slice(offset, next.start) {
        [] => Gap::None,
        skipped if skipped.iter().any(|byte| matches!(byte, b'\n' | b'\r')) => Gap::NewLine,
        _ => Gap::SameLine,
    };
    let (found, end) = match next {
        Next { unclosed: Some(token), .. } => (Found::Invalid(Invalid::Unclosed(token)), next.end),
        Next { token: NONE, .. } => {
            let (invalid, end) =
                lexicon.diagnose(bytes, next.start, if gap == Gap::None { legal.next } else { legal.spaced });
            (Found::Invalid(invalid), end)
        }
        Next { token: END, .. } => (Found::End, next.end),
        Next { token, .. } => (Found::Token(token), next.end),
    };
    Sighting { found, span: Span { start: next.start, end }, gap }
}

impl<S: Scanners> Probe for Text<'_, S> {
    fn scan(&mut self, state: StateId, start: usize) -> Match {
        S::scan(self, state, start)
    }

    fn extend(&mut self, start: usize, opener: Match) -> Option<usize> {
        let rest = self.input.slice(opener.end, self.input.bytes().len());
        let length = S::extend(opener.token, self.input.slice(start, opener.end), rest)?;
        opener.end.checked_add(length).filter(|&end| self.input.is_boundary(end))
    }

    fn discard(&mut self, end: usize) {
        self.memory.reach(end);
    }
}
