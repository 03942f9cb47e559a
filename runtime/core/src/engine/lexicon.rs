//! Which token comes next: the whole rule, for any grammar, by its tables.
//!
//! The generated looks find the same tokens faster. This is what errors use, since it also says why text is no token.

use super::automaton::{Point, Scan};
use super::{Automaton, Bits, Examined, Found, Invalid, Match, NONE, Scanners, StateId, Token, VETO, Vocabulary};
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
    /// The most bytes of a walk that leaves no trail.
    pub short_walk: usize,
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
    ///
    /// Only this outline is compiled for each grammar, so a program holds just the steps that its grammars need.
    #[inline]
    pub(super) fn examine<G: Scanners>(&self, scanner: &mut impl Scanner, place: Place<'_>) -> Examined {
        let mut global = scanner.scan(Point { state: self.global, offset: place.start });
        if G::HAS_KEYWORDS {
            global.longest = place.as_keyword(global.longest);
        }
        let mut search = Search::new(self, place);
        search.try_global(&global);
        search.try_skip(&scanner.scan(Point { state: self.skips, offset: place.start }));
        if G::HAS_CONTEXTUAL {
            search.try_contextual(scanner);
        }
        if G::EXTENDS { search.extended_outcome(scanner) } else { search.outcome() }
    }

    /// Whether a scan stopped only because the input ends.
    pub(super) fn is_cut_short(&self, scan: Scan, bytes: &[u8]) -> bool {
        scan.stop.offset == bytes.len() && self.automaton.can_go_on(scan.stop.state)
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

impl Place<'_> {
    fn as_keyword(&self, found: Match) -> Match {
        let text = self.bytes.get(self.start..found.end).unwrap_or_default();
        Match { token: self.vocabulary.keyword(text).unwrap_or(found.token), ..found }
    }
}

/// What the scans from one place have found so far.
struct Search<'a> {
    lexicon: &'a Lexicon,
    place: Place<'a>,
    /// The best legal match, or else the longest global one.
    best: Match,
    is_legal: bool,
    may_change: bool,
    /// The pattern that got furthest without matching. It tells why the text is no token.
    suspect: Match,
    suspect_is_skip: bool,
    /// The longest legal word that runs into another, and so does not match.
    joined: Match,
}

impl<'a> Search<'a> {
    #[inline]
    fn new(lexicon: &'a Lexicon, place: Place<'a>) -> Self {
        let suspect = Match::new(NONE, place.start);
        let (best, joined) = (Match::NONE, Match::NONE);
        Self { lexicon, place, best, is_legal: false, may_change: false, suspect, suspect_is_skip: false, joined }
    }

    fn try_global(&mut self, scan: &Scan) {
        let Place { vocabulary, bytes, start, legal, .. } = self.place;
        (self.best, self.is_legal) = (scan.longest, legal.contains(scan.longest.token));
        let could_be_legal = self.note_suspect(scan, false);
        // More text could spoil a legal match, or make one.
        let rest = bytes.get(start..).unwrap_or_default();
        let mut literals = vocabulary.literals.iter().filter(|literal| legal.contains(literal.token));
        self.may_change = self.lexicon.is_cut_short(*scan, bytes)
            && (self.is_legal || could_be_legal || literals.any(|literal| literal.starts_with(rest)));
    }

    fn try_skip(&mut self, scan: &Scan) {
        let Place { bytes, start, allows_skips, .. } = self.place;
        self.may_change |= allows_skips && self.lexicon.is_cut_short(*scan, bytes);
        // One character of a skip is no comment yet.
        if self.read(start).is_some_and(|(_, second)| scan.stop.offset > second) {
            self.note_suspect(scan, true);
        }
    }

    fn try_contextual(&mut self, scanner: &mut dyn Scanner) {
        let (lexicon, Place { vocabulary, bytes, start, legal, .. }) = (self.lexicon, self.place);
        for &Contextual(token, state, unbounded) in lexicon.contextual.iter().filter(|entry| legal.contains(entry.0)) {
            let mut scan = scanner.scan(Point { state, offset: start });
            if scan.longest.token == VETO && legal.contains(unbounded) {
                let literal = vocabulary.literals.iter().find(|literal| literal.token == token);
                scan.longest = Match::new(token, start + literal.map_or(0, |literal| literal.text.len()));
            }
            if scan.longest.token == VETO && scan.longest.end > self.joined.end {
                self.joined = Match { token, ..scan.longest };
            }
            // A word that needs no boundary is whole without the character after it.
            let is_whole = scan.longest.token == token && legal.contains(unbounded);
            self.may_change |= !is_whole && lexicon.is_cut_short(scan, bytes);
            self.note_suspect(&scan, false);
            if scan.longest.token == token && (!self.is_legal || lexicon.beats(scan.longest, self.best)) {
                (self.best, self.is_legal) = (scan.longest, true);
            }
        }
    }

    /// Keeps a scan without a match if it got furthest. Says whether more text could have led it to a legal pattern.
    #[inline(never)]
    fn note_suspect(&mut self, scan: &Scan, is_skip: bool) -> bool {
        let patterns = self.lexicon.automaton.patterns(scan.stop.state);
        let legal_pattern = patterns.first_shared(self.place.legal);
        if scan.longest.token == NONE
            && scan.stop.offset > self.suspect.end
            && let Some(token) = legal_pattern.or_else(|| patterns.first_shared(patterns))
        {
            (self.suspect, self.suspect_is_skip) = (Match::new(token, scan.stop.offset), is_skip);
        }
        legal_pattern.is_some()
    }

    #[inline(never)]
    fn read(&self, offset: usize) -> Option<(u32, usize)> {
        self.lexicon.automaton.unit.read(self.place.bytes, offset)
    }

    fn outcome(&self) -> Examined {
        let (found, end) = match self.best {
            Match { token: NONE, .. } => match self.invalid_text() {
                (Found::Invalid(Invalid::Stray(_)), end) if self.joined.token != NONE => {
                    (Found::Invalid(Invalid::Joined(self.joined.token)), end)
                }
                invalid => invalid,
            },
            Match { token, end } => (Found::Token(token), end),
        };
        Examined { found, span: Span { start: self.place.start, end }, may_change: self.may_change }
    }

    /// Like [`outcome`](Self::outcome), where the best match may be only an opener.
    fn extended_outcome(&self, scanner: &mut dyn Scanner) -> Examined {
        let (mut next, length) = (self.outcome(), self.place.bytes.len());
        if self.lexicon.extends(self.best.token) {
            let end = scanner.extend(self.place.start, self.best);
            next.span.end = end.unwrap_or(length);
            next.may_change |= self.is_legal && next.span.end == length;
            if end.is_none() {
                next.found = Found::Invalid(Invalid::Unclosed(self.best.token));
            }
        }
        next
    }

    /// What the bad text is, and where it ends.
    fn invalid_text(&self) -> (Found, usize) {
        let (Place { bytes, start, .. }, Match { token, end }) = (self.place, self.suspect);
        let (invalid, end) = match self.read(end) {
            Some((code, after)) if token == NONE || !matches!(code, 0x0A | 0x0D) => {
                let symbol = self.lexicon.automaton.unit.symbol(code);
                if token == NONE { (Invalid::Stray(symbol), after) } else { (Invalid::Spoiled(token, symbol), end) }
            }
            _ if self.suspect_is_skip || bytes.get(start..end).is_some_and(opens_a_quote) => {
                (Invalid::Unclosed(token), end)
            }
            _ => (Invalid::Incomplete(token), end),
        };
        // It would mislead to name a token that cannot stand here, unless that is an open string or comment.
        let invalid = match (invalid, self.read(start)) {
            (Invalid::Incomplete(_), Some((code, _))) if !self.place.legal.contains(token) => {
                Invalid::Stray(self.lexicon.automaton.unit.symbol(code))
            }
            _ => invalid,
        };
        let is_lone = match bytes.get(start..) {
            Some([b'\r']) => token != NONE,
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
