//! A slow, obvious interpreter of the reference, for grammars that mix all its features.
//!
//! A [`Grammar`] is turned into a [`Program`], in which every construct is a plain choice between rows of symbols. A
//! [`Place`] is the stack of symbols that are still to match. Which tokens are legal is never computed ahead: the
//! interpreter copies its place and tries every way to the next token.
//!
//! | to add | change |
//! | --- | --- |
//! | any notation | its data in `grammar`, its text in `print`, and a step in `generate::mixed` |
//! | an item, such as a count | its symbols in `program` |
//! | something that open rules carry, such as skip lists or arguments | `Call` and `Way` in `place` |
//! | a rule for cutting tokens, such as indentation | `lexer` and `lines` |
//! | a way to decide, such as more lookahead | `decisions` or `peeks`, and what the macro refuses in `validity` |
//! | a method of the handle | a [`Goal`], or a property in `tests/mixed` |

mod decisions;
pub mod grammar;
mod interpreter;
mod legal;
mod lexer;
mod lines;
mod peeks;
mod place;
mod print;
mod program;
mod sets;
pub mod validity;
mod value;

pub use grammar::Grammar;
pub use interpreter::{Goal, Reading, Stop, SyntaxError, interpret};
pub use place::{Next, Place, Way};
pub use program::{Branch, Program};
pub use sets::{BYTES, DEDENT, END, INDENT, NEWLINE, TokenSet};
pub use value::{IntoValue, Value};
