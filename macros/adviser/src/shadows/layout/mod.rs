//! Warns of tokens of `#[indentation]` that can never come where a rule has them.
//!
//! The search cannot find these, since no text has such an order, and no automaton matches a `NEWLINE`.

mod order;
mod skipped;

use descant_frontend::resolve::{NodeId, TokenId};
use descant_frontend::support::diagnostic::Diagnostics;

use super::reader::Reader;

/// Gives the skip that it has blamed, if any.
pub fn warn(reader: &mut Reader<'_>, diagnostics: &mut Diagnostics) -> Option<TokenId> {
    let grammar = reader.grammar;
    grammar.indentation?;
    let is_allowed = |node: NodeId| {
        let passed = &grammar.nodes[node].written_in().passed;
        passed.allows_shadowed || passed.allows_unused
    };
    if let Some((node, warning)) = order::warning(reader)
        && !is_allowed(node)
    {
        diagnostics.warning(warning);
    }
    let (skip, warning) = skipped::warning(reader)?;
    if !grammar.tokens[skip].declaration.is_some_and(|it| it.allows_shadowed) {
        diagnostics.warning(warning);
    }
    Some(skip)
}
