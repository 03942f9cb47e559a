//! Thompson's construction: one nondeterministic automaton for each token, all in one arena.
//!
//! Most tokens take their longest match. A lazy pattern takes the match that the `regex` crate prefers, so its positions
//! are kept in the order of preference. In `<.*?>`, after `<a`, the position before the `>` comes first, and the `.`
//! second. Once the pattern can end, all that it likes less is dropped: after `<a>`, the `.` is gone, and the scan stops.

use descant_frontend::limits;
use descant_frontend::resolve::{Grammar, Matcher, TokenId, TokenSet};
use descant_frontend::support::ids::{Id, IdSet, IdVec, id};
use descant_frontend::support::map::{Map, Set};
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use regex_syntax::utf8::{Utf8Range, Utf8Sequences};

use super::alphabet::Ranges;
use super::{Alphabet, ByteSet, ClassId, Fault, FaultKind, Unit, patterns, words};

id!(PositionId);

pub struct Nfa {
    pub alphabet: Alphabet,
    pub positions: IdVec<PositionId, Position>,
    /// The token that each position belongs to.
    pub owners: IdVec<PositionId, TokenId>,
    pub starts: IdVec<TokenId, Option<PositionId>>,
    /// Where each token is accepted, which is the lowest of its positions.
    ends: IdVec<TokenId, PositionId>,
    /// The classes in each set of codes.
    pub classes: Vec<Vec<ClassId>>,
    /// The classes before which a literal with a word boundary does not match.
    pub word_classes: Vec<ClassId>,
    sets: Set<Ranges>,
    lazy: TokenSet,
}

pub enum Position {
    /// Reads one member of the set with this index.
    Step(usize, PositionId),
    /// Goes on at all of these without reading. A lazy pattern prefers the earlier ones.
    Split(Vec<PositionId>),
    Accept(TokenId),
}

struct Builder {
    unit: Unit,
    positions: IdVec<PositionId, Position>,
    sets: Set<Ranges>,
    /// The set of each class so far, so that `\w{100}` hashes the ranges of `\w` once, and not a hundred times.
    known_classes: Map<*const Class, usize>,
    /// The number of positions at which the pattern in hand is too large.
    limit: usize,
}

impl Nfa {
    pub fn new<'s>(grammar: &Grammar<'s>, expressions: &IdVec<TokenId, Option<Hir>>) -> Result<Self, Vec<Fault<'s>>> {
        let unit = Unit::of(grammar);
        let mut builder = Builder {
            unit,
            positions: IdVec::default(),
            sets: Set::default(),
            known_classes: Map::default(),
            limit: 0,
        };
        let (mut starts, mut ends, mut owners) = (IdVec::default(), IdVec::default(), IdVec::default());
        for (id, token) in grammar.tokens.iter() {
            builder.limit = (builder.positions.len() + limits::PATTERN_LENGTH).min(4 * limits::ALL_STATES);
            let end = builder.positions.push(Position::Accept(id));
            let start = match (token.matcher, &expressions[id]) {
                (Matcher::Pattern(pattern), Some(expression)) => {
                    let too_large = || vec![Fault::Pattern(pattern, FaultKind::TooManyStates)];
                    Some(builder.expression(expression, end).ok_or_else(too_large)?)
                }
                (Matcher::Literal { bytes, ignore_case }, _) => Some(builder.literal(bytes, ignore_case, end)),
                _ => None,
            };
            starts.push(start);
            ends.push(end);
            (owners.len()..builder.positions.len()).for_each(|_| _ = owners.push(id));
        }
        let word_set =
            match words::word_pattern(grammar).map(|word| patterns::expression(word, unit).map(Hir::into_kind)) {
                Some(Ok(HirKind::Class(word))) => Some(builder.set(ranges(&word))),
                _ => None,
            };
        let (alphabet, classes) = Alphabet::new(unit, &Vec::from_iter(builder.sets.iter().cloned()));
        let word_classes = word_set.map_or(Vec::new(), |set| classes[set].clone());
        let lazy =
            expressions.ids().filter(|&token| expressions[token].as_ref().is_some_and(patterns::is_lazy)).collect();
        let Builder { positions, sets, .. } = builder;
        Ok(Self { alphabet, positions, owners, starts, ends, classes, word_classes, sets, lazy })
    }

    /// The steps and accepts that `from` reaches without reading, and the work that it took to find them. Both lists
    /// are grouped by token. Those of a lazy pattern are in the order of preference, and the others are sorted.
    pub fn closure(&self, from: &[PositionId]) -> (Vec<PositionId>, usize) {
        let (mut closure, mut work) = (Vec::new(), 0);
        for group in from.chunk_by(|&a, &b| self.owners[a] == self.owners[b]) {
            let (start, is_lazy) = (closure.len(), self.lazy.contains(self.owners[group[0]]));
            let mut open = Vec::from_iter(group.iter().rev().copied());
            let mut seen = IdSet::<usize>::EMPTY;
            let lowest = self.ends[self.owners[group[0]]].index();
            while let Some(position) = open.pop() {
                work += 1;
                match &self.positions[position] {
                    _ if !seen.insert(position.index() - lowest) => {}
                    Position::Split(targets) => open.extend(targets.iter().rev()),
                    Position::Accept(_) if is_lazy => {
                        closure.push(position);
                        break;
                    }
                    Position::Step(..) | Position::Accept(_) => closure.push(position),
                }
            }
            if !is_lazy {
                closure[start..].sort_unstable();
            }
        }
        (closure, work)
    }

    pub fn first_bytes(&self, token: TokenId) -> ByteSet {
        let mut bytes = ByteSet::EMPTY;
        for position in self.closure(self.starts[token].as_slice()).0 {
            if let Position::Step(set, _) = self.positions[position] {
                bytes.add(&self.alphabet.unit.first_bytes(&self.sets[set]));
            }
        }
        bytes
    }
}

fn ranges(class: &Class) -> Ranges {
    match class {
        Class::Bytes(bytes) => bytes.iter().map(|range| (range.start().into(), range.end().into())).collect(),
        Class::Unicode(chars) => chars.iter().map(|range| (range.start().into(), range.end().into())).collect(),
    }
}

/// Each method builds its part in front of `next`, and returns where that starts: `None` if it grows too large.
impl Builder {
    fn expression(&mut self, expression: &Hir, next: PositionId) -> Option<PositionId> {
        if self.positions.len() > self.limit {
            return None;
        }
        Some(match expression.kind() {
            HirKind::Empty | HirKind::Look(_) => self.positions.push(Position::Split(vec![next])),
            HirKind::Literal(literal) => self.literal(&literal.0, false, next),
            HirKind::Class(class) => self.class(class, next),
            HirKind::Capture(capture) => self.expression(&capture.sub, next)?,
            HirKind::Repetition(repetition) => self.repetition(repetition, next)?,
            HirKind::Concat(parts) => parts.iter().rev().try_fold(next, |next, part| self.expression(part, next))?,
            HirKind::Alternation(alternatives) => {
                let starts =
                    alternatives.iter().map(|alternative| self.expression(alternative, next)).collect::<Option<_>>()?;
                self.positions.push(Position::Split(starts))
            }
        })
    }

    fn repetition(&mut self, repetition: &Repetition, next: PositionId) -> Option<PositionId> {
        let Repetition { min, max, greedy, ref sub } = *repetition;
        let round_or_next = |round| Position::Split(if greedy { vec![round, next] } else { vec![next, round] });
        let Some(max) = max else {
            let again = self.positions.push(Position::Split(Vec::new()));
            let round = self.expression(sub, again)?;
            self.positions[again] = round_or_next(round);
            // `x*` is built as `(x+)?`, so that an empty round of `x` leaves the loop, as in the `regex` crate.
            return match min {
                0 => Some(self.positions.push(round_or_next(round))),
                _ => (1..min).try_fold(round, |next, _| self.expression(sub, next)),
            };
        };
        let optional = (min..max).try_fold(next, |later, _| {
            let round = self.expression(sub, later)?;
            Some(self.positions.push(round_or_next(round)))
        })?;
        (0..min).try_fold(optional, |next, _| self.expression(sub, next))
    }

    fn literal(&mut self, text: &[u8], ignore_case: bool, next: PositionId) -> PositionId {
        self.unit.codes(text).into_iter().rev().fold(next, |next, code| {
            let ranges = match u8::try_from(code) {
                Ok(letter) if ignore_case && letter.is_ascii_alphabetic() => {
                    [letter.to_ascii_uppercase(), letter.to_ascii_lowercase()]
                        .map(|case| (case.into(), case.into()))
                        .to_vec()
                }
                _ => vec![(code, code)],
            };
            self.step(ranges, next)
        })
    }

    fn class(&mut self, class: &Class, next: PositionId) -> PositionId {
        if let Some(&set) = self.known_classes.get(&std::ptr::from_ref(class)) {
            return self.positions.push(Position::Step(set, next));
        }
        if let (Class::Unicode(chars), Unit::Byte) = (class, self.unit) {
            let encodings = chars.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
            let mut step = |next, range: &Utf8Range| self.step(vec![(range.start.into(), range.end.into())], next);
            let starts = encodings.map(|bytes| bytes.as_slice().iter().rfold(next, &mut step)).collect();
            return self.positions.push(Position::Split(starts));
        }
        let set = self.set(ranges(class));
        self.known_classes.insert(class, set);
        self.positions.push(Position::Step(set, next))
    }

    fn step(&mut self, ranges: Ranges, next: PositionId) -> PositionId {
        let set = self.set(ranges);
        self.positions.push(Position::Step(set, next))
    }

    fn set(&mut self, ranges: Ranges) -> usize {
        self.sets.insert_full(ranges).0
    }
}
