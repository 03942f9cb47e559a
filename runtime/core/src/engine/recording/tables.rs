//! What trees and completion know of a grammar.

use crate::engine::StateId;

pub type RuleNumber = u16;
/// An index into [`TreeTables::sites`].
pub type SiteNumber = u32;

pub struct TreeTables {
    pub names: Names,
    /// Where the automaton of each skip list starts.
    pub skip_lists: &'static [StateId],
    pub sites: &'static [Site],
    /// The site at the start of each rule.
    pub starts: &'static [SiteNumber],
    /// The tokens that can come right after a line comment: the end of input, and those that start with a line break.
    pub line_enders: &'static [u64],
}

pub struct Names {
    pub rules: &'static [&'static str],
    /// The tokens, and then the skips.
    pub lexemes: &'static [&'static str],
}

/// What a rule can go on with after one of its tokens or calls.
pub struct Site {
    pub tokens: &'static [u64],
    /// The rules that can start there.
    pub rules: &'static [RuleNumber],
    /// Whether the rule may end there.
    pub is_open: bool,
}

impl Names {
    /// The number of the leaf of an `embed!`.
    pub(crate) const EMBEDDED: u16 = u16::MAX - 4;
}

/// The numbers of the other leaves that no grammar declares.
#[cfg(feature = "alloc")]
impl Names {
    pub(super) const BYTES: u16 = u16::MAX;
    pub(super) const BYTE_ORDER_MARK: u16 = u16::MAX - 1;
    pub(super) const WHITE_SPACE: u16 = u16::MAX - 2;
    pub(super) const INVALID: u16 = u16::MAX - 3;

    pub(crate) fn of(&self, kind: crate::NodeKind, number: u16) -> &'static str {
        let declared = if kind == crate::NodeKind::Rule { self.rules } else { self.lexemes };
        match number {
            Self::BYTES => "take!",
            Self::EMBEDDED => "embed!",
            Self::BYTE_ORDER_MARK => "byte order mark",
            Self::WHITE_SPACE => "white space",
            Self::INVALID => "invalid text",
            _ => declared.get(usize::from(number)).copied().unwrap_or_default(),
        }
    }
}

#[cfg(feature = "alloc")]
impl TreeTables {
    /// Stands in until the parse starts, and brings those of its grammar.
    pub(super) const EMPTY: &'static Self =
        &Self { names: Names { rules: &[], lexemes: &[] }, skip_lists: &[], sites: &[], starts: &[], line_enders: &[] };
}
