//! Reads each pattern as a regular expression, and refuses what a lexer cannot use.

use descant_frontend::resolve::{Grammar, Matcher, TokenId};
use descant_frontend::support::diagnostic::Place;
use descant_frontend::support::ids::IdVec;
use descant_frontend::support::map::Set;
use descant_frontend::syntax::{self, Pattern, TokenKind};
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, HirKind};

use super::pieces::{Failure, Pieces, STOPPED_FLAGS};
use super::{Fault, FaultKind, Unit};

/// How deep a pattern may nest, with its pieces filled in.
const NESTING: u32 = 250;

pub struct Patterns {
    /// The expression of each token that has a pattern.
    pub expressions: IdVec<TokenId, Option<Hir>>,
    pub stopped_flags: Vec<StoppedFlag>,
}

/// A flag in a pattern that would change a piece of it, if it reached that far: the `s` in `(?s)<(?&ANY)>`.
pub struct StoppedFlag {
    /// That of the pattern.
    pub place: Place,
    pub flag: char,
    /// `false` for a flag that is cleared, as in `(?-u)`.
    pub is_set: bool,
}

pub fn parse<'s>(grammar: &Grammar<'s>) -> Result<Patterns, Vec<Fault<'s>>> {
    let unit = Unit::of(grammar);
    let mut parser = PatternParser {
        pieces: Pieces::new(grammar.syntax, unit),
        unit,
        faults: Vec::new(),
        faulty: Set::default(),
        stopped_flags: Vec::new(),
        is_sound: true,
    };
    for piece in grammar.syntax.declared(TokenKind::Piece) {
        if let (Some(name), syntax::Matcher::Pattern(pattern)) = (&piece.name, &piece.matcher)
            && parser.read(pattern, Some(&name.text)).is_none()
        {
            parser.faulty.insert(&name.text);
        }
    }
    let expressions = grammar.tokens.map(|token| match token.matcher {
        Matcher::Pattern(pattern) => parser.token(pattern),
        _ => None,
    });
    if parser.is_sound { Ok(Patterns { expressions, stopped_flags: parser.stopped_flags }) } else { Err(parser.faults) }
}

struct PatternParser<'s> {
    pieces: Pieces<'s>,
    unit: Unit,
    faults: Vec<Fault<'s>>,
    /// The pieces that have a fault, which their users do not report again.
    faulty: Set<&'s str>,
    stopped_flags: Vec<StoppedFlag>,
    is_sound: bool,
}

impl<'s> PatternParser<'s> {
    fn token(&mut self, pattern: &'s Pattern) -> Option<Hir> {
        let expression = self.read(pattern, None)?;
        match shortest(&expression) {
            Some(0) => self.fail(pattern, Failure::Own(FaultKind::MatchesEmpty)),
            None => self.fail(pattern, Failure::Own(FaultKind::MatchesNothing)),
            Some(_) => Some(expression),
        }
    }

    fn read(&mut self, pattern: &'s Pattern, name: Option<&'s str>) -> Option<Hir> {
        if pattern.references().iter().any(|piece| self.faulty.contains(piece)) {
            return self.fail(pattern, Failure::Inherited);
        }
        match self.filled_in(pattern, name, None) {
            Ok(expression) => {
                self.note_stopped_flags(pattern, name, &expression);
                Some(expression)
            }
            Err(failure) => self.fail(pattern, failure),
        }
    }

    fn filled_in(&self, pattern: &Pattern, name: Option<&str>, let_in: Option<char>) -> Result<Hir, Failure> {
        expression(&self.pieces.fill(pattern, name, let_in)?, self.unit).map_err(Failure::Own)
    }

    fn note_stopped_flags(&mut self, pattern: &Pattern, name: Option<&str>, expression: &Hir) {
        if pattern.references().is_empty() {
            return;
        }
        let written = pattern.outline().flags;
        for flag in STOPPED_FLAGS.into_iter().filter(|&flag| written.contains(flag)) {
            if self.filled_in(pattern, name, Some(flag)).is_ok_and(|changed| changed != *expression) {
                let is_set = !self.pieces.is_on_at_start(flag);
                self.stopped_flags.push(StoppedFlag { place: pattern.span.into(), flag, is_set });
            }
        }
    }

    fn fail(&mut self, pattern: &'s Pattern, failure: Failure) -> Option<Hir> {
        self.is_sound = false;
        if let Failure::Own(kind) = failure {
            self.faults.push(Fault::Pattern(pattern, kind));
        }
        None
    }
}

pub fn expression(regex: &str, unit: Unit) -> Result<Hir, FaultKind> {
    let is_text = unit == Unit::Char;
    let parsed = ParserBuilder::new().unicode(is_text).utf8(is_text).nest_limit(NESTING).build().parse(regex);
    let expression = parsed.map_err(|error| invalid(&error, regex))?;
    if expression.properties().look_set().is_empty() { Ok(expression) } else { Err(FaultKind::Anchored) }
}

fn invalid(error: &regex_syntax::Error, regex: &str) -> FaultKind {
    let (reason, span) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
        other => (other.to_string(), None),
    };
    let excerpt = span.and_then(|span| regex.get(span.start.offset..span.end.offset));
    FaultKind::Invalid { reason, excerpt: excerpt.unwrap_or_default().to_owned() }
}

/// Whether it has a lazy repetition, such as `.*?`.
pub fn is_lazy(expression: &Hir) -> bool {
    matches!(expression.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || expression.kind().subs().iter().any(is_lazy)
}

/// The length of the shortest match, if there is any. regex-syntax's own answer is `None` for `a|[b&&c]`.
fn shortest(expression: &Hir) -> Option<usize> {
    match expression.kind() {
        HirKind::Repetition(repetition) if repetition.min == 0 => Some(0),
        HirKind::Repetition(repetition) => Some(shortest(&repetition.sub)?.saturating_mul(repetition.min as usize)),
        HirKind::Alternation(alternatives) => alternatives.iter().filter_map(shortest).min(),
        HirKind::Concat(parts) => {
            parts.iter().try_fold(0, |sum: usize, part| Some(sum.saturating_add(shortest(part)?)))
        }
        HirKind::Capture(capture) => shortest(&capture.sub),
        _ => expression.properties().minimum_len(),
    }
}
