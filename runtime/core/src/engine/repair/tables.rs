//! The rules as data, so that a trial can follow them without running any block.

use crate::engine::{SkipList, Token};

/// An index into [`RepairTables::edges`].
pub(super) type PointId = u32;
/// An index into [`RepairTables::stations`].
pub(super) type StationId = u32;

pub struct RepairTables {
    pub edges: &'static [Edge],
    pub stations: &'static [Station],
    /// The literals without a type or block. No other token is ever made up.
    pub literals: &'static [u64],
    /// The tokens whose text varies, such as names and numbers.
    pub patterns: &'static [u64],
    pub keywords: Keywords,
    /// The tokens with which a computed count starts. Whether they can come is known only when the parser is at the count.
    pub counted: &'static [u64],
    /// The tokens that the tables allow in more places than the parser does, because of a count or of `#[nonassoc]`.
    pub inexact: &'static [u64],
}

impl RepairTables {
    pub(crate) const EMPTY: &'static Self = &Self {
        edges: &[],
        stations: &[],
        literals: &[],
        patterns: &[],
        keywords: Keywords { texts: &[], by_length: &[], by_letter: [[0; 32]; 3], rivals: &[] },
        counted: &[],
        inexact: &[],
    };

    #[cfg(feature = "alloc")]
    #[inline]
    pub(super) fn station(&self, id: StationId) -> &'static Station {
        &self.stations[id as usize]
    }
}

/// The words that are worth a second look if a name is spelled almost like them. In a set, token `n` has the bit `n % 64`.
pub struct Keywords {
    /// By token. Those of other tokens are empty.
    pub texts: &'static [&'static [u8]],
    /// Those that are at most a byte longer or shorter.
    pub by_length: &'static [u64],
    /// For each byte modulo 32: those that start with it, hold it, and end in it.
    pub by_letter: [[u64; 32]; 3],
    /// The patterns as which a misspelt one may be read. This is an ordinary set.
    pub rivals: &'static [u64],
}

/// What the parser does at one point of a rule.
pub enum Edge {
    /// Takes the token of this station.
    Take(StationId),
    /// `Call(start, back, skips)`. A call that is the last thing in its rule need not come `back`.
    Call(PointId, Option<StationId>, Option<SkipList>),
    Return,
    /// The branches are in the order in which they are tried.
    Choose(&'static [Branch]),
    /// Bytes that the tables cannot follow, such as those of a `take!`.
    Opaque,
}

pub struct Branch {
    pub to: PointId,
    pub predict: &'static [u64],
    pub can_be_empty: bool,
    pub guard: Guard,
}

pub enum Guard {
    None,
    /// A peek, with a set for each of its tokens.
    Row(&'static [&'static [u64]]),
    /// Only the parser can tell, so a trial tries both ways.
    Unknown,
}

/// The place after a token or a call. Where the parser is, and the calls that are open, are all stations.
pub struct Station {
    pub point: PointId,
    /// The token that comes before it, or `NONE` after a call.
    pub token: Token,
    pub duty: Duty,
    /// What its own rule puts next, and those of them that may come after a skip.
    pub next: &'static [u64],
    pub spaced: &'static [u64],
    /// Whether the rule may end here.
    pub is_open: bool,
}

/// What a literal does where it stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Duty {
    Terminator,
    Closer,
    Separator,
    /// A whole alternative, or a word that starts one. It may mean as much as a name or a number does.
    Value,
    Other,
}
