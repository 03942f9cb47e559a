//! Slow, obvious twins of descant's parts, and seeded generators of things to try them on.
//!
//! This library does not depend on descant, so a fault cannot be common to both. The macro's unit tests compare its
//! passes with the twins, and `tests/compiled` compares parsers that were really compiled.
//!
//! | twin | of |
//! | --- | --- |
//! | [`textbook`] | nullable, FIRST, FOLLOW, PREDICT and conflicts |
//! | [`pattern`] | token automata |
//! | [`earley`] and [`reading`] | a generated parser and its lexer |
//! | [`lookahead`] | which grammars `#[lookahead(k)]` lets through |
//! | [`yard`] | operators |
//! | [`mixed`] | a generated parser whose grammar mixes all features; `tests/mixed` compares these |

pub mod bnf;
pub mod earley;
pub mod generate;
pub mod grammar;
pub mod lookahead;
pub mod mixed;
pub mod pattern;
pub mod random;
pub mod reading;
pub mod samples;
pub mod textbook;
pub mod yard;
