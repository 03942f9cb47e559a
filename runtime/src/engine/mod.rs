//! The part of a parser that does not depend on its grammar.
//!
//! A generated rule function drives a [`State`], which holds a [`Lexer`]: [`Text`] for strings and bytes, [`Tokens`] for
//! the user's own. After every token the state learns exactly what may come next, as a [`Follow`]. That one set gives
//! an error its expected tokens, tells the lexer which contextual tokens to try, and tells recovery where to stop.
//!
//! What runs for every token is generic and inlined. What runs only for errors, or only in unusual grammars, takes
//! `dyn` and slices, so that it is compiled once.

mod automaton;
mod convert;
mod decimal;
pub mod description;
mod entry;
mod input;
#[cfg(feature = "alloc")]
mod items;
mod lexer;
mod lexicon;
mod memory;
mod misses;
mod peeks;
mod recovery;
mod report;
mod runs;
mod set;
mod state;
pub mod steps;
mod text;
mod tokens;
mod vocabulary;

#[cfg(feature = "alloc")]
pub use alloc::vec::Vec;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, str, u8, u16, usize};
pub use core::result::Result::{self, Err, Ok};

pub use automaton::{Automaton, Match, Row, StateId};
pub use convert::{Convert, Digits, utf8};
pub use entry::{
    Argument, TextEntry, TokenEntry, action, parser, token_parser, unfinished, unfinished_action, unfinished_list,
};
pub use input::{Input, Symbol, Unit};
#[cfg(feature = "alloc")]
pub use items::{push, room_for_items};
pub use lexer::{Found, Invalid, Legal, Lexer, Sighting};
pub use lexicon::{Keyword, Lexeme, Lexicon};
pub use memory::{Memory, Remember};
pub use misses::Miss;
pub use peeks::{Peeks, RememberPeeks};
pub use recovery::{Recoverable, Role};
pub use report::{Failed, Report};
pub(crate) use report::{Goal, Limits};
pub use set::{Bits, Follow};
pub use state::{Mark, State};
pub use text::{Scanners, Text};
pub use tokens::{TokenSource, Tokens};
pub use vocabulary::{END, Label, NONE, Token, VETO, Vocabulary};
