//! The second pass: names become ids, generic rules are filled in, and every node learns what value it gives.
//!
//! The pass always gives a grammar: what has an error is reported and becomes a `Broken` node, so that stubs can keep
//! the actions around it. It knows nothing about sets.

mod arguments;
mod braces;
mod checks;
mod lower;
mod model;
mod names;
mod operators;
mod peeks;

mod scope;
mod skips;
mod tokens;
mod unless;
mod unused;
mod values;

pub use model::*;
pub use unused::warn_of_unused;

use crate::support::diagnostic::Diagnostics;
use crate::syntax;

pub fn resolve<'s>(syntax: &'s syntax::Grammar, diagnostics: &mut Diagnostics) -> Grammar<'s> {
    let tokens = tokens::collect(syntax, diagnostics);
    let names = names::Names::new(syntax, tokens, diagnostics);
    skips::check(syntax, &names, diagnostics);
    let endless = checks::check(syntax, &names, diagnostics);
    let mut grammar = lower::lower(syntax, names, &endless, diagnostics);

    unless::reserve_no_words(&mut grammar);
    braces::check(&grammar, diagnostics);
    peeks::finish(&mut grammar, diagnostics);
    grammar
}
