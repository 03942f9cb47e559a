//! Skips.

mod lists;
mod no_skip;
