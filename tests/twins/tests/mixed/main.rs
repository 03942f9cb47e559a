//! Compiled parsers of random grammars that mix all features, against the interpreter in `descant_twins::mixed`.
//!
//! `build.rs` writes each grammar with its seed, from which a test makes the same grammar as data. To try other
//! grammars and more of them, set `DESCANT_TWINS_SEED` and `DESCANT_TWINS_GRAMMARS`. `DESCANT_TWINS_ONLY` lists seeds
//! to run again, and `DESCANT_TWINS_TEXTS` says how many texts each grammar gets.

mod agreement;
mod growth;
mod pieces;
mod recovery;
mod report;
mod subjects;
mod trees;
