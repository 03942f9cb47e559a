//! The last touches to a grammar, which change none of its choices.

use std::collections::BTreeSet;

use crate::mixed::grammar::{Alternative, Grammar, Item, Site};
use crate::random::Random;

/// Puts some items and operands into `spanned!`.
pub fn add_spans(random: &mut Random, grammar: &mut Grammar) {
    let mut spanner = Spanner { random, guarded: grammar.guards.keys().copied().collect() };
    grammar.rules.iter_mut().for_each(|rule| spanner.alternatives(&mut rule.alternatives));
}

pub fn drop_unused_inner(grammar: &mut Grammar) {
    if !grammar.source().contains("embed!") {
        grammar.inner = None;
    }
}

struct Spanner<'a> {
    random: &'a mut Random,
    guarded: BTreeSet<Site>,
}

impl Spanner<'_> {
    fn alternatives(&mut self, alternatives: &mut [Alternative]) {
        for alternative in alternatives {
            if let Some(operator) = &mut alternative.operator {
                operator.is_spanned = [(); 2].map(|()| self.random.one_in(2));
            }
            alternative.items.iter_mut().for_each(|item| self.item(item));
        }
    }

    fn item(&mut self, item: &mut Item) {
        match item {
            Item::Group(alternatives) => self.alternatives(alternatives),
            Item::Repeat(repeat) => {
                self.item(&mut repeat.body);
                // Right after the parenthesis, its guard would be taken for that of an alternative.
                if self.guarded.contains(&repeat.site) {
                    return;
                }
            }
            _ => {}
        }
        while self.random.one_in(5) {
            *item = Item::Spanned(Box::new(item.clone()));
        }
    }
}
