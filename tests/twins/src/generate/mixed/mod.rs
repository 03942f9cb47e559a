//! Random grammars that mix all features, and texts for them.

mod guards;
mod rules;
mod texts;

pub use texts::{pieces, repetition};

use super::tokens;
use crate::grammar::{Role, Spelling, Token};
use crate::mixed::Grammar;
use crate::random::Random;

/// Each feature is missing from some grammars, since a grammar without it gets other code.
pub fn grammar(seed: u64) -> Grammar {
    let random = &mut Random::new(seed);
    let tokens = tokens::rivals_and_signs(random);
    let is_number = |token: &Token| {
        token.role != Role::Unnamed && matches!(&token.spelling, Spelling::Pattern(it) if it.source() == "[0-9]+")
    };
    let number = tokens.iter().position(is_number);
    let mut grammar = Grammar { tokens, number, rules: Vec::new(), guards: Default::default() };

    let most_guards = random.pick(&[0, 2, 4, 6, 6]);
    rules::grow(random, &mut grammar, most_guards);
    let (has_no_skip, has_recovery, has_types) = (random.one_in(2), !random.one_in(3), !random.one_in(5));
    for (index, rule) in grammar.rules.iter_mut().enumerate() {
        rule.no_skip = has_no_skip && random.one_in(2);
        rule.recovers = has_recovery && (index == 1 || random.one_in(2));
        rule.is_typed = has_types && (index == 0 || !random.one_in(4));
    }
    if most_guards > 0 {
        guards::add_without_need(random, &mut grammar);
        guards::add_peeks(random, &mut grammar);
    }
    grammar
}
