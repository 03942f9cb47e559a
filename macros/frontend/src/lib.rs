//! Reads a grammar and resolves its names.
//!
//! This is a part of the compiler behind `descant::grammar!`. It is no public API: any release may change all of it.

extern crate proc_macro;

pub mod limits;
pub mod resolve;
pub mod support;
pub mod syntax;
