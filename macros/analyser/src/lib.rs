//! Computes a grammar's sets, decisions and token automata.
//!
//! This is a part of the compiler behind `descant::grammar!`. It is no public API: any release may change all of it.

pub mod analysis;
pub mod budget;
pub mod lexer;
pub mod network;
