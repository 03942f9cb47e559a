//! The classes of characters that no pattern tells apart. Automata step on these, so `\w+` has two states.

use descant_frontend::resolve::Grammar;
use descant_frontend::support::ids::{IdVec, distinct, id};
use descant_frontend::support::map::Map;

use super::ByteSet;

id! {
    /// Classes are numbered in the order of their lowest codes.
    ClassId
}

/// What an automaton reads in one step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Char,
    Byte,
}

/// Codes of characters or bytes, in rising order, with both ends included.
pub type Ranges = Vec<(u32, u32)>;

const SURROGATES: (u32, u32) = (0xD800, 0xDFFF);

#[derive(Clone)]
pub struct Alphabet {
    pub unit: Unit,
    /// The codes, cut into stretches that each lie in one class: the first code of each and its class, from 0 up.
    pub stretches: Vec<(u32, ClassId)>,
    /// The member of each class that reads best in a message.
    samples: IdVec<ClassId, u32>,
}

impl Unit {
    pub fn of(grammar: &Grammar<'_>) -> Self {
        if grammar.syntax.header.reads_bytes() { Unit::Byte } else { Unit::Char }
    }

    /// The character for `code`, unless it is a byte outside ASCII.
    pub fn character(self, code: u32) -> Option<char> {
        char::from_u32(code).filter(|character| character.is_ascii() || self == Unit::Char)
    }

    fn last_code(self) -> u32 {
        if self == Unit::Char { char::MAX.into() } else { u8::MAX.into() }
    }

    pub fn codes(self, text: &[u8]) -> Vec<u32> {
        match self {
            Unit::Char => String::from_utf8_lossy(text).chars().map(u32::from).collect(),
            Unit::Byte => text.iter().copied().map(u32::from).collect(),
        }
    }

    pub fn bytes(self, codes: &[u32]) -> Vec<u8> {
        Vec::from_iter(codes.iter().map(|&code| self.encode(code))).concat()
    }

    pub fn encode(self, code: u32) -> Vec<u8> {
        match self {
            Unit::Char => char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER).to_string().into_bytes(),
            Unit::Byte => vec![code as u8],
        }
    }

    /// The bytes with which the codes in `ranges` start.
    pub(crate) fn first_bytes(self, ranges: &Ranges) -> ByteSet {
        let lead = |code: u32| match code {
            _ if self == Unit::Byte || code < 0x80 => code as u8,
            0..0x800 => 0xC0 | (code >> 6) as u8,
            0x800..0x10000 => 0xE0 | (code >> 12) as u8,
            _ => 0xF0 | (code >> 18) as u8,
        };
        ranges.iter().flat_map(|&(low, high)| lead(low)..=lead(high)).collect()
    }
}

impl Alphabet {
    /// The alphabet that tells all of `sets` apart, and the classes of each set.
    pub fn new(unit: Unit, sets: &[Ranges]) -> (Self, Vec<Vec<ClassId>>) {
        let mut starts = vec![0, 0x80];
        for set in sets {
            for &(low, high) in set {
                // No text has a surrogate, so they join the stretch before them.
                starts.extend([low, high + 1].map(|code| if code == SURROGATES.0 { SURROGATES.1 + 1 } else { code }));
            }
        }
        starts.retain(|&code| code <= unit.last_code());
        let starts = distinct(starts);
        // The stretches in each set, and the sets that have each stretch.
        let (mut covers, mut members) = (vec![Vec::new(); sets.len()], vec![Vec::new(); starts.len()]);
        for (set, ranges) in sets.iter().enumerate() {
            for &(low, high) in ranges {
                let stretches =
                    starts.partition_point(|&start| start < low)..starts.partition_point(|&start| start <= high);
                members[stretches.clone()].iter_mut().for_each(|sets| sets.push(set));
                covers[set].extend(stretches);
            }
        }
        let mut classes = Map::default();
        let mut alphabet = Self { unit, stretches: Vec::new(), samples: IdVec::default() };
        for (start, sets) in starts.iter().zip(&members) {
            alphabet.stretches.push((*start, *classes.entry(sets).or_insert_with(|| alphabet.samples.push(*start))));
        }
        alphabet.choose_samples();
        let classes_of =
            |stretches: &Vec<usize>| distinct(stretches.iter().map(|&stretch| alphabet.stretches[stretch].1));
        let classes = covers.iter().map(classes_of).collect::<Vec<_>>();
        (alphabet, classes)
    }

    /// A later candidate overwrites an earlier one of its class, so they are listed from the worst to the best.
    fn choose_samples(&mut self) {
        let blanks = [b'\n', b' '].into_iter();
        let marks = (b'!'..=b'~').rev();
        let digits = (b'0'..=b'9').rev().chain([b'1']);
        let candidates = blanks.chain(marks).chain((b'A'..=b'Z').rev()).chain(digits).chain((b'a'..=b'z').rev());
        for code in candidates.map(u32::from) {
            let class = self.class(code);
            self.samples[class] = code;
        }
    }

    pub fn class_count(&self) -> usize {
        self.samples.len()
    }

    pub fn class(&self, code: u32) -> ClassId {
        self.stretches[self.stretches.partition_point(|&(start, _)| start <= code) - 1].1
    }

    /// Whether `code` has a class to itself.
    pub fn is_alone(&self, code: u32) -> bool {
        let class = self.class(code);
        self.class(code + 1) != class && self.stretches.iter().all(|&(start, other)| other != class || start == code)
    }

    /// A text that is one member of `class`.
    pub fn sample(&self, class: ClassId) -> Vec<u8> {
        self.unit.encode(self.samples[class])
    }

    /// How well the sample of `class` reads in a message, from 0 for letters over digits and signs to 5 for the rest.
    pub(crate) fn readability(&self, class: ClassId) -> usize {
        match u8::try_from(self.samples[class]) {
            Ok(b'a'..=b'z') => 0,
            Ok(b'1'..=b'9') => 1,
            Ok(b'0' | b'A'..=b'Z') => 2,
            Ok(b'!'..=b'~') => 3,
            Ok(b' ') => 4,
            _ => 5,
        }
    }
}
