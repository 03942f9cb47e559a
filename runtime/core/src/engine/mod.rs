//! The part of a parser that does not depend on its grammar.
//!
//! A generated rule function drives a [`State`], which holds a [`Lexer`]: [`Text`] for strings and bytes, [`Tokens`] for
//! the user's own. With every token that it takes, the parser tells the lexer exactly what may come next, as a
//! [`Follow`]. That one set gives an error its expected tokens, tells the lexer which contextual tokens and skips to
//! try, and tells recovery where to stop.
//!
//! What runs for every token is generic and inlined. What runs only for errors takes `dyn` and slices, so that it is
//! compiled once.

mod automaton;
mod blame;
mod brackets;
mod convert;
mod decimal;
pub mod description;
mod entry;
mod failure;
mod follow;
mod input;
mod items;
mod lexer;
mod lexicon;
mod lookahead;
mod memo;
mod moved_gaps;
mod recognizers;
mod recording;
mod recovery;
mod repair;
mod report;
mod runs;
mod set;
mod slots;
mod state;
pub mod steps;
mod text;
mod tokens;
mod trails;
mod vocabulary;

#[cfg(feature = "alloc")]
pub use alloc::vec::Vec;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, str, u8, u16, u64, usize};
pub use core::result::Result::{self, Err, Ok};

pub use automaton::{Automaton, Match, Row, StateId};
pub use blame::Blame;
pub use brackets::Role;
pub use convert::{Convert, Digits, utf8};
pub use entry::{
    Argument, TextEntry, TokenEntry, action, parser, token_parser, unfinished, unfinished_action, unfinished_list,
    unfinished_parse,
};
pub use follow::{Follow, FollowSets, SkipList};
pub use input::{Input, Symbol, Unit};
pub use items::*;
pub use lexer::{Config, Examined, Found, Invalid, Lexer};
pub use lexicon::{Contextual, Lexeme, Lexicon};
pub use lookahead::*;
pub use memo::{LoopRun, Memo};
pub use moved_gaps::{GapLog, MovedGaps};
pub use recognizers::CutId;
#[cfg(feature = "alloc")]
pub(crate) use recording::{Builder, Completer, Recorder};
pub use recording::{HasTree, Names, RuleNumber, Site, SiteNumber, TreeTables, WithTree};
pub use recovery::Recoverable;
pub use repair::{Branch, Duty, Edge, Guard, Keywords, Patch, Patching, RepairTables, Station, is_repaired};
pub use report::{Failed, Report};
pub(crate) use report::{Goal, Limits};
pub use set::{Bits, Set};
pub use slots::Slots;
pub use state::{Mark, State};
pub use text::{Indentation, LayoutTokens, Levels, NO_BRANCH, Scanners, Shared, Text, UNDECIDED};
pub use tokens::{TokenSource, Tokens};
pub use trails::Trail;
pub use vocabulary::{END, Label, Literal, NONE, Token, TokenNames, VETO, Vocabulary};

/// Tells the optimiser that the path that calls it is seldom taken.
#[cold]
#[inline]
fn seldom() {}
