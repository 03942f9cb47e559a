//! Thompson's construction: one nondeterministic automaton for each token, all in one arena.

use descant_frontend::limits;
use descant_frontend::resolve::{Grammar, Matcher, TokenId};
use descant_frontend::support::ids::{Id, IdSet, IdVec, distinct, id};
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
    /// The classes in each set of codes.
    pub classes: Vec<Vec<ClassId>>,
    /// The classes of `\w`, if some literal has a word boundary.
    pub word_classes: Vec<ClassId>,
    sets: Set<Ranges>,
}

pub enum Position {
    /// Reads one member of the set with this index.
    Step(usize, PositionId),
    Split(Vec<PositionId>),
    Accept(TokenId),
}

struct Builder {
    unit: Unit,
    positions: IdVec<PositionId, Position>,
    sets: Set<Ranges>,
    /// Spares each further round of a counted repetition the hashing of a large class.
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
        let (mut starts, mut owners) = (IdVec::default(), IdVec::default());
        for (id, token) in grammar.tokens.iter() {
            builder.limit = (builder.positions.len() + limits::PATTERN_LENGTH).min(4 * limits::ALL_STATES);
            let end = builder.positions.push(Position::Accept(id));
            let start = match (token.matcher, &expressions[id]) {
                (Matcher::Pattern(pattern), Some(expression)) => {
                    let too_large = || vec![Fault { pattern, kind: FaultKind::TooManyStates }];
                    Some(builder.expression(expression, end).ok_or_else(too_large)?)
                }
                (Matcher::Literal { bytes, ignore_case }, _) => Some(builder.literal(bytes, ignore_case, end)),
                _ => None,
            };
            starts.push(start);
            (owners.len()..builder.positions.len()).for_each(|_| _ = owners.push(id));
        }
        let word_set = match patterns::expression(r"\w", unit).map(Hir::into_kind) {
            Ok(HirKind::Class(word)) if !words::with_boundary(grammar).is_empty() => Some(builder.set(ranges(&word))),
            _ => None,
        };
        let (alphabet, classes) = Alphabet::new(unit, &Vec::from_iter(builder.sets.iter().cloned()));
        let word_classes = word_set.map_or(Vec::new(), |set| classes[set].clone());
        Ok(Self { alphabet, positions: builder.positions, owners, starts, classes, word_classes, sets: builder.sets })
    }

    /// The steps and accepts that `open` reaches without reading, sorted, and the work that it took to find them.
    pub fn closure(&self, mut open: Vec<PositionId>) -> (Vec<PositionId>, usize) {
        let mut reached = Vec::new();
        let mut splits = IdSet::<usize>::EMPTY;
        let mut work = 0;
        let base = self.first_of_owner(open.iter().min());
        while let Some(position) = open.pop() {
            work += 1;
            match &self.positions[position] {
                Position::Split(targets) if splits.insert(position.index() - base) => open.extend_from_slice(targets),
                Position::Split(_) => {}
                Position::Step(..) | Position::Accept(_) => reached.push(position),
            }
        }
        (distinct(reached), work)
    }

    /// No position leads to one below the first of its token.
    fn first_of_owner(&self, position: Option<&PositionId>) -> usize {
        position.map_or(0, |&position| {
            self.owners.values().as_slice().partition_point(|&owner| owner < self.owners[position])
        })
    }

    pub fn first_bytes(&self, token: TokenId) -> ByteSet {
        let mut bytes = ByteSet::EMPTY;
        for position in self.closure(Vec::from_iter(self.starts[token])).0 {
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

    fn repetition(&mut self, Repetition { min, max, sub, .. }: &Repetition, next: PositionId) -> Option<PositionId> {
        let Some(max) = max else {
            let again = self.positions.push(Position::Split(Vec::new()));
            let round = self.expression(sub, again)?;
            self.positions[again] = Position::Split(vec![round, next]);
            return if *min == 0 {
                Some(again)
            } else {
                (1..*min).try_fold(round, |next, _| self.expression(sub, next))
            };
        };
        let optional = (*min..*max).try_fold(next, |later, _| {
            let round = self.expression(sub, later)?;
            Some(self.positions.push(Position::Split(vec![round, next])))
        })?;
        (0..*min).try_fold(optional, |next, _| self.expression(sub, next))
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
