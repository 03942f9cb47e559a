//! Plans a grammar's parser.
//!
//! This is a part of the compiler behind `descant::grammar!`. It is no public API: any release may change all of it.

pub mod plan;

use descant_analyser::{analysis, lexer};
use descant_frontend::{resolve, support, syntax};
