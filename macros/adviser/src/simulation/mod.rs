//! Does at compile time what the generated parser does at run time, so that an example or a cure can be checked.
//!
//! | file | job |
//! | --- | --- |
//! | `machine` | the rules as an automaton over tokens and skips, made from the analyser's network |
//! | `guards` | which moves the guards leave open on a row of tokens, and whether a row is accepted |
//! | `matchers` | each token as an automaton over characters |
//! | `munch`, `places`, `reader` | cut a text into tokens, and run the machine on them |
//!
//! Blocks are taken to succeed, and a `when` to be true or false as the input needs. A function gives `None` where it
//! cannot know the answer, or where its budget has run out.

mod guards;
mod machine;
mod matchers;
mod munch;
mod places;
mod reader;

pub use machine::{Context, ContextId, Machine, Move};
pub use matchers::{Matchers, Text};
pub use places::Place;
pub use reader::{Lexeme, Reader, Reading};
