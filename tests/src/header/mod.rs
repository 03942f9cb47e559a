//! The header, and the Rust around a grammar.

mod declaration;
mod fragments;
mod hygiene;
mod names_and_types;
mod rust_attributes;
