//! Random grammars that mix all features, and texts for them.

mod guards;
mod header;
mod rules;
mod texts;
mod words;

pub use texts::{pieces, repetition};

use crate::mixed::Grammar;
use crate::random::Random;

/// Each feature is missing from some grammars, since a grammar without it gets other code.
pub fn grammar(seed: u64) -> Grammar {
    let random = &mut Random::new(seed);
    let inner = random.one_in(5).then(|| Grammar { has_tree: false, ..grown(random, 3, None) });
    grown(random, 9, inner)
}

/// A grammar whose rules have had this many `additions`, some of which may embed the `inner` one.
fn grown(random: &mut Random, additions: usize, inner: Option<Grammar>) -> Grammar {
    let mut grammar = Grammar { inner: inner.map(Box::new), ..header::without_rules(random) };
    let most_guards = random.pick(&[0, 2, 4, 6, 6]);
    rules::grow(random, &mut grammar, additions, most_guards);
    let (has_no_skip, has_recovery, has_types) = (random.one_in(2), !random.one_in(3), !random.one_in(5));
    for (index, rule) in grammar.rules.iter_mut().enumerate() {
        rule.no_skip = has_no_skip && random.one_in(2);
        rule.recovers = has_recovery && (index == 1 || random.one_in(2));
        rule.is_typed = has_types && (index == 0 || !random.one_in(4));
    }
    if random.one_in(3) || (grammar.has_indentation && random.one_in(2)) {
        header::add_skip_lists(random, &mut grammar);
    }
    if most_guards > 0 {
        guards::add_without_need(random, &mut grammar);
        if random.one_in(2) {
            guards::add_unless(random, &mut grammar);
        }
        guards::add_peeks(random, &mut grammar);
        if !random.one_in(4) {
            guards::hide_the_rest(random, &mut grammar);
        }
    }
    if grammar.rules.iter().all(|rule| rule.skips.is_none()) && random.one_in(3) {
        header::narrow_entry_skips(random, &mut grammar);
    }
    if random.one_in(2) {
        words::add_spans(random, &mut grammar);
    }
    words::drop_unused_inner(&mut grammar);
    grammar
}
