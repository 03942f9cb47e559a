//! Random grammars, patterns and texts. The same seed always gives the same ones.

pub mod mixed;
mod operators;
mod patterns;
mod rules;
mod texts;
mod tokens;

pub use operators::{expression, operator_table};
pub use patterns::{any_text, byte_pattern, pattern, sample};
pub use rules::{add_similar_alternative, add_something, seedling};
pub use texts::text;

use crate::grammar::{Grammar, Input, Item, Rule};
use crate::random::Random;

/// An LL(1) grammar whose tokens are single letters, so that its rules are what is tested.
pub fn syntax_grammar(seed: u64) -> Grammar {
    let random = &mut Random::new(seed);
    let input = random.pick(&[Input::Text, Input::Text, Input::Bytes, Input::Chars]);
    let mut grammar = Grammar { input, is_traced: random.one_in(3), ..seedling(random) };
    grammar.is_generic = !grammar.is_traced && random.one_in(3);
    rules::grow(random, &mut grammar, 12);
    if random.one_in(3) {
        grammar.rules.iter_mut().for_each(|rule| rule.recovers = random.one_in(2));
    }
    grammar
}

/// The `k` of every [`lookahead_grammar`].
pub const LOOKAHEAD: usize = 3;

/// Like a [`syntax_grammar`], with choices that need up to [`LOOKAHEAD`] tokens.
pub fn lookahead_grammar(seed: u64) -> Grammar {
    let random = &mut Random::new(seed);
    let input = random.pick(&[Input::Text, Input::Text, Input::Chars]);
    let mut grammar = Grammar { input, is_traced: random.one_in(3), ..seedling(random) };
    grammar.tokens.drain(..2);
    rules::grow_with_lookahead(random, &mut grammar, 10);
    if random.one_in(3) {
        grammar.rules.iter_mut().for_each(|rule| rule.recovers = random.one_in(2));
    }
    grammar
}

/// An LL(1) grammar with keywords, skips, contextual tokens, priorities, `extend` and `no_skip`.
pub fn lexical_grammar(seed: u64) -> Grammar {
    let random = &mut Random::new(seed);
    let mut grammar = Grammar { tokens: tokens::rivals(random), is_traced: true, ..seedling(random) };
    rules::grow(random, &mut grammar, 9);
    if random.one_in(5) {
        let padding = tokens::unused(random.pick(&[58, 122]));
        rules::add_tokens_in_front(&mut grammar, padding);
    }
    if random.one_in(2) {
        grammar.rules.iter_mut().for_each(|rule| rule.no_skip = random.one_in(2));
    }
    grammar
}

/// A grammar that takes any sequence of its tokens, which are random patterns.
pub fn scanner_grammar(seed: u64) -> Grammar {
    let tokens = tokens::random_patterns(&mut Random::new(seed));
    let any = Item::Group(rules::usable(&tokens).into_iter().map(|token| vec![Item::Token(token)]).collect());
    let all = Item::Repeated { body: Box::new(any), at_least_one: false, separator: None };
    let rule = Rule { is_pub: true, alternatives: vec![vec![all]], ..Rule::default() };
    Grammar { input: Input::Text, tokens, rules: vec![rule], is_traced: true, is_generic: false }
}
