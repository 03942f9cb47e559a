//! Rules grow by small additions. One that the macro would refuse is undone, unless a guard settles it.

use std::ops::RangeInclusive;

use super::guards;
use crate::generate::rules::usable;
use crate::generate::texts::spell;
use crate::grammar::Token;
use crate::mixed::grammar::{
    Alternative, Count, Fixity, Grammar, Item, Number, Operator, Parameter, Repeat, Rule, Site,
};
use crate::mixed::{DEDENT, INDENT, NEWLINE};
use crate::random::Random;
use crate::reading::length;

pub fn grow(random: &mut Random, grammar: &mut Grammar, mut additions: usize, most_guards: usize) {
    let tokens = grammar.tokens.clone();
    let mut fixities = [Fixity::Left, Fixity::Left, Fixity::Right, Fixity::Nonassoc, Fixity::Prefix, Fixity::Postfix];
    random.shuffle(&mut fixities);
    let (has_counts, has_indentation, parameter) = (random.one_in(2), grammar.has_indentation, grammar.parameter);
    let mut maker =
        Maker { random, tokens: &tokens, has_counts, has_indentation, parameter, fixities, rules: 0, last_site: 0 };
    maker.plant(grammar);
    for _ in 0..additions * 10 {
        let mut grown = grammar.clone();
        maker.add_something(&mut grown);
        if guards::settle(maker.random, &mut grown, most_guards) {
            *grammar = grown;
            additions -= 1;
        }
        if additions == 0 {
            break;
        }
    }
}

struct Maker<'a> {
    random: &'a mut Random,
    tokens: &'a [Token],
    /// Whether to write counts and `take!`.
    has_counts: bool,
    has_indentation: bool,
    parameter: Option<Parameter>,
    /// That of each level.
    fixities: [Fixity; 6],
    /// How many rules can be called.
    rules: usize,
    last_site: Site,
}

impl Maker<'_> {
    /// Starts with one token. Most grammars repeat it, so that long texts and recovery have somewhere to go.
    fn plant(&mut self, grammar: &mut Grammar) {
        let mut bodies = vec![vec![self.plain_token()]];
        if !self.random.one_in(3) {
            let (site, body) = (self.site(), self.call(1));
            let all = Repeat { site, body, count: Count::Any, separator: None, may_trail: false };
            bodies.insert(0, vec![Item::Repeat(Box::new(all))]);
        }
        if self.has_indentation {
            let line = bodies.len() - 1;
            bodies[line].extend([Item::Token(NEWLINE), self.block(line)]);
        }
        for body in bodies {
            grammar.rules.push(Rule { alternatives: vec![self.alternative(body)], ..Rule::default() });
        }
    }

    /// `(INDENT rule+ DEDENT)?`
    fn block(&mut self, rule: usize) -> Item {
        let body = self.call(rule);
        let items = vec![Item::Token(INDENT), self.repeat(body, Count::AtLeastOne, None), Item::Token(DEDENT)];
        let group = Item::Group(vec![self.alternative(items)]);
        self.repeat(group, Count::Optional, None)
    }

    fn add_something(&mut self, grammar: &mut Grammar) {
        self.rules = grammar.rules.len();
        let host = self.random.below(self.rules);
        let item = match self.random.below(9) {
            0 | 1 => {
                let alternatives = self.alternatives(1);
                grammar.rules.push(Rule { alternatives, ..Rule::default() });
                let call = self.call(self.rules);
                self.suffixed(call)
            }
            2 => return grammar.rules[host].alternatives.extend([self.operator(), self.operator()]),
            3 | 4 => return self.add_rival(&mut grammar.rules[host].alternatives),
            5 if self.has_counts && self.random.one_in(2) => {
                let items = vec![self.plain_token(), Item::Take(self.number(0..=3))];
                Item::Group(vec![self.alternative(items)])
            }
            6 if self.random.one_in(2) => return self.add_brackets(host, &mut grammar.rules[host].alternatives),
            7 | 8 if grammar.inner.is_some() && !self.random.one_in(3) => {
                let items = vec![self.plain_token(), Item::Embed];
                Item::Group(vec![self.alternative(items)])
            }
            8 if self.random.one_in(2) => Item::Skipped,
            _ => self.item(2),
        };
        self.insert(&mut grammar.rules[host].alternatives, item);
    }

    fn operator(&mut self) -> Alternative {
        let level = self.random.below(self.fixities.len());
        let fixity = self.fixities[level];
        let row = match self.random.below(8) {
            0 if fixity.has_left_operand() && fixity.has_right_operand() => Vec::new(),
            1 => vec![self.token(), self.item(1), self.token()],
            2 => vec![self.token(), self.token()],
            _ => vec![self.token()],
        };
        let operator = Operator::new(fixity, level + 1);
        Alternative { operator: Some(operator), ..self.alternative(row) }
    }

    /// Adds an alternative that starts as another does, with the same tokens or with ones that match the same text.
    fn add_rival(&mut self, alternatives: &mut Vec<Alternative>) {
        let model = self.random.pick(alternatives);
        let mut items = Vec::new();
        for item in model.items.iter().take(self.random.within(1..=2)) {
            match *item {
                Item::Token(token) => items.push(self.lookalike(token)),
                Item::Rule(rule, _) => items.push(self.call(rule)),
                _ => break,
            }
        }
        items.push(self.token());
        let rival = Alternative { operator: model.operator, ..self.alternative(items) };
        alternatives.insert(self.random.below(alternatives.len() + 1), rival);
    }

    /// Adds two alternatives that differ only after some brackets, so that no fixed number of tokens tells them apart.
    fn add_brackets(&mut self, host: usize, alternatives: &mut Vec<Alternative>) {
        let sign =
            |text: &str| self.tokens.iter().position(|token| token.spelling.to_string() == text).map(Item::Token);
        let (open, close) = (sign(r#""(""#).unwrap(), sign(r#"")""#).unwrap());
        for tail in [vec![self.token()], Vec::new()] {
            let items = [vec![open.clone(), self.call(host), close.clone()], tail].concat();
            alternatives.push(self.alternative(items));
        }
    }

    fn lookalike(&mut self, token: usize) -> Item {
        let Some(model) = self.tokens.get(token) else { return Item::Token(token) };
        let text = spell(self.random, model);
        let mut lookalikes = usable(self.tokens);
        lookalikes.retain(|&other| other == token || length(&self.tokens[other], &text).is_some());
        Item::Token(self.random.pick(&lookalikes))
    }

    fn insert(&mut self, alternatives: &mut Vec<Alternative>, item: Item) {
        if self.random.one_in(3) {
            let items = [vec![item], self.items(0)].concat();
            return alternatives.insert(self.random.below(alternatives.len() + 1), self.alternative(items));
        }
        let chosen = self.random.below(alternatives.len());
        let items = &mut alternatives[chosen].items;
        let position = self.random.below(items.len() + 1);
        match items.get_mut(position) {
            Some(Item::Group(inner)) if self.random.one_in(2) => self.insert(inner, item),
            _ => items.insert(position, item),
        }
    }

    fn alternatives(&mut self, depth: usize) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        for _ in 0..self.random.within(1..=2) {
            let items = self.items(depth);
            alternatives.push(self.alternative(items));
        }
        if self.random.one_in(4) {
            self.add_rival(&mut alternatives);
        }
        alternatives
    }

    fn alternative(&mut self, items: Vec<Item>) -> Alternative {
        Alternative { site: self.site(), operator: None, items }
    }

    fn items(&mut self, depth: usize) -> Vec<Item> {
        (0..self.random.pick(&[0, 1, 1, 2, 2])).map(|_| self.item(depth)).collect()
    }

    fn item(&mut self, depth: usize) -> Item {
        let atom = match self.random.below(8) {
            0 | 1 => self.any_call(),
            2 if depth > 0 => Item::Group(self.alternatives(depth - 1)),
            _ => self.token(),
        };
        self.suffixed(atom)
    }

    fn suffixed(&mut self, body: Item) -> Item {
        let repeated = match self.random.below(if self.has_counts { 6 } else { 2 }) {
            0 => Count::Any,
            1 => Count::AtLeastOne,
            2 | 3 => Count::Exactly(self.number(2..=3)),
            4 => Count::Between(0, Some(self.number(2..=3))),
            _ => Count::Between(self.random.within(1..=2), self.random.pick(&[None, Some(Number::Literal(3))])),
        };
        let (count, separator) = match self.random.below(8) {
            0 => (Count::Optional, None),
            1 => (repeated, None),
            2 if self.random.one_in(4) => (repeated, Some(self.any_call())),
            2 => (repeated, Some(self.token())),
            _ => return body,
        };
        self.repeat(body, count, separator)
    }

    fn repeat(&mut self, body: Item, count: Count, separator: Option<Item>) -> Item {
        Item::Repeat(Box::new(Repeat { site: self.site(), body, count, separator, may_trail: self.random.one_in(2) }))
    }

    fn any_call(&mut self) -> Item {
        let rule = self.random.below(self.rules);
        self.call(rule)
    }

    fn call(&mut self, rule: usize) -> Item {
        Item::Rule(rule, self.number(0..=1))
    }

    fn number(&mut self, literals: RangeInclusive<usize>) -> Number {
        let literal = Number::Literal(self.random.within(literals));
        match self.parameter {
            Some(Parameter::Usize) => self.random.pick(&[literal, Number::Parameter, Number::Successor]),
            Some(Parameter::Bool) => self.random.pick(&[literal, Number::Parameter, Number::Opposite]),
            None => literal,
        }
    }

    fn token(&mut self) -> Item {
        if self.has_indentation && self.random.one_in(6) {
            return Item::Token(self.random.pick(&[NEWLINE, NEWLINE, NEWLINE, INDENT, DEDENT]));
        }
        self.plain_token()
    }

    fn plain_token(&mut self) -> Item {
        // Contextual tokens get a second chance, as most faults involve one.
        let [first, second] = [(); 2].map(|()| self.random.pick(&usable(self.tokens)));
        Item::Token(if self.tokens[first].is_contextual() { first } else { second })
    }

    fn site(&mut self) -> Site {
        self.last_site += 1;
        self.last_site
    }
}
