//! The header, and the Rust around a grammar.

mod declaration;
mod hygiene;
mod macros_and_attributes;
mod names_and_types;
