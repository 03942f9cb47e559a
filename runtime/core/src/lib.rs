//! The types of the `descant` crate, and the engine that its parsers call. Use them through that crate.
//!
//! They stand apart from it so that cargo can build them beside the macro, and not only after it.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![warn(missing_docs, missing_debug_implementations, unreachable_pub)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod error;
mod grammar;
mod location;
#[cfg(feature = "alloc")]
mod message;
mod parser;
#[cfg(any(feature = "annotate-snippets", feature = "miette"))]
mod render;
mod span;
#[cfg(feature = "alloc")]
mod tree;

// What generated code calls. It is no part of the API, and changes with every version.
#[doc(hidden)]
#[allow(missing_debug_implementations)]
#[path = "engine/mod.rs"]
pub mod __private;

use __private as engine;

pub use error::{Cause, Error, ErrorKind};
pub use grammar::{Alternative, Grammar, Rule};
#[cfg(feature = "alloc")]
pub use message::Message;
#[cfg(feature = "alloc")]
pub use parser::Recovered;
pub use parser::{Parser, TokenParser};
#[cfg(feature = "annotate-snippets")]
pub use render::Rendered;
pub use span::Span;
#[cfg(feature = "alloc")]
pub use tree::{Completion, Node, NodeKind, Tree};
