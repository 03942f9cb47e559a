//! Behaviour through the public API, one file a topic.

#![cfg(test)]

mod actions;
mod allocations;
mod arguments;
mod byte_input;
mod completion;
mod contextual;
mod counts;
mod cures;
mod depth;
mod ecosystem;
mod errors;
mod extend;
mod faithful_recovery;
mod false_guards;
mod generic_rules;
mod guards;
mod header;
mod hygiene;
mod inspection;
mod linear_errors;
mod linear_time;
mod lookahead;
mod message_spans;
mod messages;
mod no_skip;
mod operators;
mod peek_gaps;
mod pieces_of_input;
mod prefixes;
mod recovery;
mod reference_grammars;
mod rules;
mod rust_around;
mod skip_lists;
mod spans;
mod stack_frames;
mod suggestions;
mod support;
mod surrounding_rust;
mod token_input;
mod tokens;
mod trees;
mod values;
mod verdict;
