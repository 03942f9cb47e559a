//! Words a grammar's errors and warnings.
//!
//! This is a part of the compiler behind `descant::grammar!`. It is no public API: any release may change all of it.

pub mod explain;
pub mod shadows;
