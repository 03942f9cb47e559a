//! The data behind `GRAMMAR`.

use super::{Token, TokenNames, Vocabulary};
use crate::Grammar;

/// An index into [`GrammarData::sets`], which holds each distinct set once.
pub type SetIndex = u32;

/// A table with a line for each row: some text, and perhaps a tab and a [`SetIndex`]. One string costs the compiler far
/// less than a struct for each row.
pub type Rows = &'static str;

pub struct GrammarData {
    pub name: &'static str,
    pub vocabulary: &'static Vocabulary,
    pub rules: &'static [RuleData],
    pub sets: &'static [&'static [u64]],
    /// The most alternatives of one rule that predict the same token, and at least 1.
    pub most_rivals: usize,
    pub is_ll1: bool,
    /// A sentence that says so, or says why not.
    pub verdict: &'static str,
}

pub struct RuleData {
    pub name: &'static str,
    pub nullable: bool,
    pub first: SetIndex,
    pub follow: SetIndex,
    pub alternatives: &'static [AlternativeData],
    /// The choices inside the alternatives: for each a heading, and then its branches with their PREDICT sets.
    pub choices: Rows,
    /// The branches whose PREDICT sets meet, with the tokens that they share.
    pub overlaps: Rows,
}

pub struct AlternativeData {
    /// As written, without bindings and actions.
    pub text: &'static str,
    pub predict: SetIndex,
    pub shape: Shape,
}

/// What an alternative matches, for diagrams.
pub enum Shape {
    Token(Token),
    /// An index into [`GrammarData::rules`].
    Rule(usize),
    /// With no parts, it matches nothing.
    Sequence(&'static [Shape]),
    Choice(&'static [Shape]),
    Optional(&'static Shape),
    /// The first shape at least once, with the second between its rounds.
    Repeat(&'static Shape, &'static Shape),
    /// A `take!`, as written.
    Take(&'static str),
    /// A call with its arguments, or a repetition with its count.
    Labelled(&'static Shape, &'static str),
}

/// The vocabulary of a grammar that has no parser, and so no messages.
pub const fn names_only(names: TokenNames) -> Vocabulary {
    Vocabulary { names, labels: &[], in_message_order: &[], literals: &[], terminators: &[], spaced: "" }
}

impl GrammarData {
    pub const fn as_grammar(&'static self) -> Grammar {
        Grammar(self)
    }
}
