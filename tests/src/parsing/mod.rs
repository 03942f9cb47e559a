//! Parsing: prefixes, input in pieces, and the limits.

mod depth;
mod pieces;
mod prefixes;
mod stack_frames;
