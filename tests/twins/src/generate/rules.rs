//! Random rules. Hardly any grammar drawn at once is LL(1), so they grow by small additions.

use super::tokens;
use crate::grammar::{Grammar, Input, Item, Role, Rule, Separator, Token};
use crate::lookahead;
use crate::random::Random;
use crate::textbook::Textbook;

/// `pub r0 = ();`, with some letters for tokens.
pub fn seedling(random: &mut Random) -> Grammar {
    let start = Rule { is_pub: true, alternatives: vec![Vec::new()], ..Rule::default() };
    Grammar {
        input: Input::Text,
        tokens: tokens::letters(random),
        rules: vec![start],
        is_traced: false,
        is_generic: false,
    }
}

/// Makes up to `additions` that keep the grammar LL(1) and all of it reachable.
pub(super) fn grow(random: &mut Random, grammar: &mut Grammar, additions: usize) {
    grow_while(grammar, additions, |grammar| add_something(random, grammar), Textbook::is_ll1);
}

/// Like [`grow`], for a grammar with `#[lookahead]`.
pub(super) fn grow_with_lookahead(random: &mut Random, grammar: &mut Grammar, additions: usize) {
    let add = |grammar: &mut Grammar| match random.one_in(3) {
        true => add_similar_alternative(random, grammar),
        false => add_something(random, grammar),
    };
    grow_while(grammar, additions, add, |textbook| {
        let mut choices = 0..textbook.first.len();
        textbook.is_well_founded() && choices.all(|choice| lookahead::decides(&textbook.bnf, choice, super::LOOKAHEAD))
    });
}

fn grow_while(
    grammar: &mut Grammar,
    additions: usize,
    mut add: impl FnMut(&mut Grammar),
    is_sound: fn(&Textbook) -> bool,
) {
    let attempts = (0..additions * 10).filter(|_| {
        let mut grown = grammar.clone();
        add(&mut grown);
        let textbook = Textbook::of(&grown);
        let is_kept = !textbook.reachable.contains(&false) && is_sound(&textbook);
        if is_kept {
            *grammar = grown;
        }
        is_kept
    });
    attempts.take(additions).for_each(drop);
}

/// Adds an alternative that starts as another does, and then takes some token.
pub fn add_similar_alternative(random: &mut Random, grammar: &mut Grammar) {
    let rule = random.below(grammar.rules.len());
    let mut items = random.pick(&grammar.rules[rule].alternatives);
    items.truncate(random.within(1..=2));
    items.push(Item::Token(random.pick(&usable(&grammar.tokens))));
    grammar.rules[rule].alternatives.push(items);
}

/// Adds an item, an alternative or a rule, whatever that does to the grammar.
pub fn add_something(random: &mut Random, grammar: &mut Grammar) {
    let maker = Maker { tokens: usable(&grammar.tokens), rules: grammar.rules.len() };
    let host = random.below(grammar.rules.len());
    let item = if random.one_in(4) {
        let alternatives = random.several(1..=3, |random| maker.sequence(random, 1));
        grammar.rules.push(Rule { is_pub: random.one_in(8), alternatives, ..Rule::default() });
        if random.one_in(10) {
            return;
        }
        maker.suffixed(random, Item::Rule(maker.rules), 1)
    } else {
        maker.item(random, 2)
    };
    maker.insert(random, &mut grammar.rules[host].alternatives, item);
}

pub(super) fn add_tokens_in_front(grammar: &mut Grammar, tokens: Vec<Token>) {
    fn shift(item: &mut Item, by: usize) {
        match item {
            Item::Token(token) => *token += by,
            Item::Rule(_) => {}
            Item::Group(alternatives) => alternatives.iter_mut().flatten().for_each(|item| shift(item, by)),
            Item::Optional(body) => shift(body, by),
            Item::Repeated { body, separator, .. } => {
                shift(body, by);
                separator.iter_mut().for_each(|separator| shift(&mut separator.item, by));
            }
        }
    }
    let items = grammar.rules.iter_mut().flat_map(|rule| &mut rule.alternatives).flatten();
    items.for_each(|item| shift(item, tokens.len()));
    grammar.tokens.splice(..0, tokens);
}

pub(super) fn usable(tokens: &[Token]) -> Vec<usize> {
    (0..tokens.len()).filter(|&token| tokens[token].role != Role::Skip).collect()
}

struct Maker {
    tokens: Vec<usize>,
    rules: usize,
}

impl Maker {
    fn insert(&self, random: &mut Random, alternatives: &mut Vec<Vec<Item>>, item: Item) {
        if random.one_in(3) {
            let sequence = [vec![item], self.sequence(random, 0)].concat();
            return alternatives.insert(random.below(alternatives.len() + 1), sequence);
        }
        let chosen = random.below(alternatives.len());
        let position = random.below(alternatives[chosen].len() + 1);
        match alternatives[chosen].get_mut(position) {
            Some(Item::Group(inner)) if random.one_in(2) => self.insert(random, inner, item),
            _ => alternatives[chosen].insert(position, item),
        }
    }

    fn sequence(&self, random: &mut Random, depth: usize) -> Vec<Item> {
        random.several(0..=2, |random| self.item(random, depth))
    }

    fn item(&self, random: &mut Random, depth: usize) -> Item {
        let atom = self.atom(random, depth);
        self.suffixed(random, atom, depth)
    }

    fn atom(&self, random: &mut Random, depth: usize) -> Item {
        match random.below(8) {
            0..=2 => Item::Rule(random.below(self.rules)),
            3 if depth > 0 => Item::Group(random.several(1..=3, |random| self.sequence(random, depth - 1))),
            _ => Item::Token(random.pick(&self.tokens)),
        }
    }

    fn suffixed(&self, random: &mut Random, atom: Item, depth: usize) -> Item {
        let body = Box::new(atom);
        match random.below(8) {
            0 => Item::Optional(body),
            1 => Item::Repeated { body, at_least_one: random.one_in(2), separator: None },
            2 => {
                let separator = Separator { item: Box::new(self.atom(random, depth)), may_trail: random.one_in(2) };
                Item::Repeated { body, at_least_one: random.one_in(2), separator: Some(separator) }
            }
            _ => *body,
        }
    }
}
