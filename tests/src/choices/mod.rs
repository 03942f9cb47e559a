//! Choices and conflicts.

mod cures;
mod lookahead;
