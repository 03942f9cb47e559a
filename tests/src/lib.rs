//! Behaviour through the public API, one file a topic.

#![cfg(test)]

mod actions;
mod allocations;
mod byte_input;
mod contextual;
mod depth;
mod ecosystem;
mod errors;
mod extend;
mod generic_rules;
mod guards;
mod header;
mod hygiene;
mod inspection;
mod linear_time;
mod messages;
mod no_skip;
mod operators;
mod prefixes;
mod recovery;
mod reference_grammars;
mod rules;
mod rust_around;
mod spans;
mod support;
mod surrounding_rust;
mod token_input;
mod tokens;
mod values;
mod verdict;
