//! Values and actions.

mod actions;
mod allocations;
mod of_items;
