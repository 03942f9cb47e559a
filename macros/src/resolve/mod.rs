//! The second pass: names become ids, generic rules are filled in, and every node learns what value it gives.
//!
//! The pass always gives a grammar: what has an error is reported and becomes a `Broken` node, so that stubs can keep
//! the actions around it. It knows nothing about sets.

mod checks;
mod lower;
mod model;
mod names;
mod operators;
mod scope;
mod tokens;
mod unused;
mod values;

pub use model::*;
pub use unused::warn_of_unused;

use crate::support::diagnostic::Diagnostics;
use crate::syntax;

pub fn resolve<'s>(syntax: &'s syntax::Grammar, diagnostics: &mut Diagnostics) -> Grammar<'s> {
    let tokens = tokens::collect(syntax, diagnostics);
    let names = names::Names::new(syntax, tokens, diagnostics);
    let endless = checks::check(syntax, &names, diagnostics);
    lower::lower(syntax, names, &endless, diagnostics)
}
