//! Which token comes next: the whole rule, for any grammar, by its tables.
//!
//! The generated looks find the same tokens faster. This is what errors use, since it also says why text is no token.

use super::automaton::{Point, Scan};
use super::{Automaton, Bits, Examined, Found, Invalid, Match, NONE, StateId, Token, VETO, Vocabulary};
use crate::Span;

pub struct Lexicon {
    pub automaton: Automaton,
    /// Where the automaton of all global tokens starts.
    pub global: StateId,
    /// Where the automaton of all skips starts.
    pub skips: StateId,
    pub contextual: &'static [Contextual],
    /// One for each token and skip.
    pub lexemes: &'static [Lexeme],
}

/// A contextual token: `Contextual(token, start, unbounded)`.
///
/// `start` is where its automaton starts. While the bit `unbounded` is legal, the token needs no word boundary.
pub struct Contextual(pub Token, pub StateId, pub Token);

/// `Lexeme(rank, extends)`.
///
/// Of two matches of one length, the higher rank wins. If a token `extends`, its pattern is only an opener.
#[derive(Clone, Copy)]
pub struct Lexeme(pub u16, pub bool);

/// The scans of one lexer, at work on one input.
pub(super) trait Scanner {
    fn scan(&mut self, start: Point) -> Scan;

    /// Where the token that starts with `opener` ends.
    fn extend(&mut self, start: usize, opener: Match) -> Option<usize>;
}

/// A place in the text, and what may stand there.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) bytes: &'a [u8],
    pub(super) start: usize,
    pub(super) legal: Bits<'a>,
    pub(super) allows_skips: bool,
}

impl Lexicon {
    /// The token at `place`, where no skip stands: the best of the legal ones, or else the longest global one.
    #[cold]
    pub(super) fn examine(&self, scanner: &mut dyn Scanner, place: Place<'_>) -> Examined {
        let Place { start, bytes, legal, .. } = place;
        let mut scan = |state| scanner.scan(Point { state, offset: start });
        let (global, skip) = (scan(self.global), scan(self.skips));
        let text = bytes.get(start..global.longest.end).unwrap_or_default();
        let longest = Match { token: place.vocabulary.keyword(text).unwrap_or(global.longest.token), ..global.longest };
        let mut best = if legal.contains(longest.token) { longest } else { Match::NONE };
        let mut may_change =
            (place.allows_skips && self.is_cut_short(skip, bytes)) || self.global_may_change(global, best, place);
        let mut suspect = Suspect { token: NONE, end: start, is_skip: false };
        suspect.consider(self, global, legal, false);
        // One character of a skip is no comment yet.
        if skip.stop.offset > self.automaton.unit.read(bytes, start).map_or(start, |(_, second)| second) {
            suspect.consider(self, skip, legal, true);
        }
        for &Contextual(token, state, unbounded) in self.contextual.iter().filter(|entry| legal.contains(entry.0)) {
            let mut scan = scan(state);
            if scan.longest.token == VETO && legal.contains(unbounded) {
                let literal = place.vocabulary.literals.iter().find(|literal| literal.token == token);
                scan.longest = Match::new(token, start + literal.map_or(0, |literal| literal.text.len()));
            }
            // A word that needs no boundary is whole without the character after it.
            let is_whole = scan.longest.token == token && legal.contains(unbounded);
            may_change |= !is_whole && self.is_cut_short(scan, bytes);
            suspect.consider(self, scan, legal, false);
            if scan.longest.token == token && self.beats(scan.longest, best) {
                best = scan.longest;
            }
        }
        let opener = if best.token == NONE { longest } else { best };
        let (found, end) = match opener.token {
            NONE => suspect.verdict(self, place),
            token if self.extends(token) => {
                let end = scanner.extend(start, opener);
                may_change |= legal.contains(token) && end.is_none_or(|end| end == bytes.len());
                end.map_or((Found::Invalid(Invalid::Unclosed(token)), bytes.len()), |end| (Found::Token(token), end))
            }
            token => (Found::Token(token), opener.end),
        };
        Examined { found, span: Span { start, end }, may_change }
    }

    /// Whether a scan stopped only because the input ends.
    pub(super) fn is_cut_short(&self, scan: Scan, bytes: &[u8]) -> bool {
        scan.stop.offset == bytes.len() && self.automaton.can_go_on(scan.stop.state)
    }

    /// Whether more text could make the global match a legal one, or spoil the one that is `legal_match`.
    fn global_may_change(&self, scan: Scan, legal_match: Match, place: Place<'_>) -> bool {
        let Place { vocabulary, bytes, start, legal, .. } = place;
        let rest = bytes.get(start..).unwrap_or_default();
        let mut literals = vocabulary.literals.iter().filter(|literal| legal.contains(literal.token));
        self.is_cut_short(scan, bytes)
            && (legal_match.token != NONE
                || self.automaton.patterns(scan.stop.state).first_shared(legal).is_some()
                || literals.any(|literal| literal.starts_with(rest)))
    }

    /// Whether `ours` wins against `theirs`, which starts at the same place.
    #[inline]
    pub(super) fn beats(&self, ours: Match, theirs: Match) -> bool {
        let strength = |found: Match| (self.length_order(found), self.lexeme(found.token).0);
        strength(ours) > strength(theirs)
    }

    /// How matches compare by length. An opener counts as longer than any whole token.
    #[inline]
    pub(super) fn length_order(&self, found: Match) -> (bool, usize) {
        (self.extends(found.token), found.end)
    }

    #[inline]
    pub(super) fn extends(&self, token: Token) -> bool {
        self.lexeme(token).1
    }

    #[inline]
    fn lexeme(&self, token: Token) -> Lexeme {
        self.lexemes.get(usize::from(token)).copied().unwrap_or(Lexeme(0, false))
    }
}

/// The pattern that got furthest without matching. It tells why the text is no token.
struct Suspect {
    token: Token,
    end: usize,
    is_skip: bool,
}

impl Suspect {
    fn consider(&mut self, lexicon: &Lexicon, scan: Scan, legal: Bits<'_>, is_skip: bool) {
        let patterns = lexicon.automaton.patterns(scan.stop.state);
        if let Some(token) = patterns.first_shared(legal).or_else(|| patterns.first_shared(patterns))
            && scan.longest.token == NONE
            && scan.stop.offset > self.end
        {
            *self = Self { token, end: scan.stop.offset, is_skip };
        }
    }

    /// What the bad text is, and where it ends.
    fn verdict(&self, lexicon: &Lexicon, Place { bytes, start, .. }: Place<'_>) -> (Found, usize) {
        let unit = lexicon.automaton.unit;
        let is_delimited = self.is_skip || bytes.get(start..self.end).is_some_and(opens_a_quote);
        let (invalid, end) = match unit.read(bytes, self.end) {
            Some((code, end)) if self.token == NONE => (Invalid::Stray(unit.symbol(code)), end),
            None | Some((0x0A | 0x0D, _)) if is_delimited => (Invalid::Unclosed(self.token), self.end),
            None | Some((0x0A | 0x0D, _)) => (Invalid::Incomplete(self.token), self.end),
            Some((code, _)) => (Invalid::Spoiled(self.token, unit.symbol(code)), self.end),
        };
        let is_lone = match bytes.get(start..) {
            Some([b'\r']) => self.token != NONE,
            Some([b'\r', next, ..]) => *next != b'\n' && end == start + 1,
            _ => false,
        };
        (Found::Invalid(if is_lone { Invalid::LoneCarriageReturn } else { invalid }), end)
    }
}

/// Whether a quotation mark stands at the start of `text`, or after a short prefix such as `b` or `r#`.
fn opens_a_quote(text: &[u8]) -> bool {
    text.iter().take(3).any(|byte| matches!(byte, b'"' | b'\'' | b'`'))
}
