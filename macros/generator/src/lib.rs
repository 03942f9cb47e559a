//! Prints the code of a grammar's parser.
//!
//! This is a part of the compiler behind `descant::grammar!`. It is no public API: any release may change all of it.

extern crate proc_macro;

pub mod expand;

use descant_analyser::{analysis, lexer};
use descant_frontend::{resolve, support, syntax};
use descant_planner::plan;
