//! The attributes of rules and tokens that have nothing to do in a `#[scannerless]` grammar.

use crate::support::diagnostic::Diagnostics;
use crate::syntax::{self, idle_without_scanner};

pub fn warn(grammar: &syntax::Grammar, diagnostics: &mut Diagnostics) {
    if !grammar.header.is_scannerless {
        return;
    }
    for token in grammar.tokens.iter().filter(|token| token.is_contextual) {
        diagnostics.warning(idle_without_scanner("contextual", token.place));
    }
    for rule in grammar.rules.iter().filter(|rule| rule.lookahead.is_some()) {
        diagnostics.warning(idle_without_scanner("lookahead", rule.name.span.into()));
    }
}
