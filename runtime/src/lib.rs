//! Write a grammar inside [`grammar!`], and get a recursive-descent parser, or a compile error that explains where the
//! grammar is ambiguous and how to mend it.
//!
//! ```
//! descant::grammar! {
//!     parser Calc;
//!
//!     skip r"\s+";
//!     token NUMBER: f64 = r"[0-9]+(\.[0-9]+)?";
//!
//!     pub expr: f64 =
//!         | #[left(1)]   a:expr "+" b:expr { a + b }
//!         | #[left(2)]   a:expr "*" b:expr { a * b }
//!         | #[prefix(3)] "-" a:expr        { -a }
//!         | "(" expr ")"
//!         | NUMBER;
//! }
//!
//! assert_eq!(Calc::expr().parse("2 * (3 + 4)"), Ok(14.0));
//!
//! let error = Calc::expr().parse("2 * (3 4)").unwrap_err();
//! assert_eq!(error.to_string(), r#"1:8: expected "+", "*" or ")", found NUMBER"#);
//! ```
//!
//! [`grammar!`] describes the language, [`Parser`] the ways to parse, [`Error`] what a failure tells, and [`Grammar`]
//! the sets behind a parser.
//!
//! # Features
//! | feature | default | adds |
//! | --- | --- | --- |
//! | `std` | yes | `alloc` |
//! | `alloc` | yes | `Vec` values, [`Parser::parse_recovering`], [`Tree`], [`Completion`], [`Message`], and the content of a [`Cause`] |
//! | `annotate-snippets` | no | `render` on [`Error`], [`Recovered`] and [`Message`]: errors in the style of rustc |
//! | `miette` | no | `miette::Diagnostic` for [`Error`] and [`Message`], and `report` for them with their source line |
//! | `railroad` | no | `railroad_html` on [`Grammar`] and `railroad_svg` on [`Rule`]: syntax diagrams |
//!
//! With `default-features = false` a parser needs neither `std` nor an allocator. `annotate-snippets` needs `alloc`, and
//! `miette` and `railroad` need `std`.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![warn(missing_docs)]

#[doc(hidden)]
pub use descant_core::__private;
#[cfg(feature = "annotate-snippets")]
#[doc(inline)]
pub use descant_core::Rendered;
#[doc(inline)]
pub use descant_core::{Alternative, Cause, Error, ErrorKind, Grammar, Parser, Rule, Span, TokenParser};
#[cfg(feature = "alloc")]
#[doc(inline)]
pub use descant_core::{Completion, Message, Node, NodeKind, Recovered, Tree};
#[doc = include_str!("../REFERENCE.md")]
pub use descant_macros::grammar;
