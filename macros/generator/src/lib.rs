//! Plans a grammar's parser and prints its code.
//!
//! This is a part of the compiler behind `descant::grammar!`. It is no public API: any release may change all of it.

extern crate proc_macro;

pub mod expand;
pub mod plan;

use descant_analyser::{analysis, lexer};
use descant_frontend::{resolve, support, syntax};
