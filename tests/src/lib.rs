//! Behaviour through the public API, filed by the chapters of the reference.

#![cfg(test)]

mod bytes;
mod choices;
mod ecosystem;
mod errors;
mod guards;
mod header;
mod operators;
mod own_lexer;
mod parsing;
mod recovery;
mod rules;
mod scannerless;
mod sets;
mod skips;
mod support;
mod tokens;
mod trees;
mod values;
