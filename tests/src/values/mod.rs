//! Values and actions.

mod actions;
mod allocations;
mod of_items;
mod rust_in_blocks;
mod spans_and_gaps;
