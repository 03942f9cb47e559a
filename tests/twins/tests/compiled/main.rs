//! Parsers of random grammars, really compiled, against the slow twins in `descant_twins`.
//!
//! `build.rs` writes each grammar with its seed, from which the test makes the same grammar as data.

mod operators;
mod parsers;
