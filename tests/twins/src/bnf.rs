//! A grammar in plain productions: each group, option and repetition becomes a nonterminal of its own.

use crate::grammar::{Grammar, Item, Separator, Terminal};

/// Its first nonterminals are the grammar's rules, in their order.
pub struct Bnf {
    pub nonterminals: Vec<Nonterminal>,
    /// The `pub` rules.
    pub entries: Vec<usize>,
}

#[derive(Default)]
pub struct Nonterminal {
    /// The rule in which it is written.
    pub rule: usize,
    pub productions: Vec<Vec<Symbol>>,
    /// Whether it is `more = again | ()`, the rest of a repetition.
    pub is_loop: bool,
    /// Whether it is `items | ()` in a list with `%%`, which has items only if a token says so.
    pub needs_token: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Terminal(Terminal),
    Nonterminal(usize),
}

impl Bnf {
    pub fn of(grammar: &Grammar) -> Self {
        let rules = (0..grammar.rules.len()).map(|rule| Nonterminal { rule, ..Nonterminal::default() });
        let entries = (0..grammar.rules.len()).filter(|&rule| grammar.rules[rule].is_pub).collect();
        let mut bnf = Self { nonterminals: rules.collect(), entries };
        for (index, rule) in grammar.rules.iter().enumerate() {
            bnf.nonterminals[index].productions = bnf.productions(index, &rule.alternatives);
        }
        bnf
    }

    /// Each production with its left side.
    pub fn all_productions(&self) -> impl Iterator<Item = (usize, &[Symbol])> {
        let nonterminals = self.nonterminals.iter().enumerate();
        nonterminals.flat_map(|(left, it)| it.productions.iter().map(move |right| (left, right.as_slice())))
    }

    fn productions(&mut self, rule: usize, alternatives: &[Vec<Item>]) -> Vec<Vec<Symbol>> {
        alternatives.iter().map(|items| items.iter().map(|item| self.symbol(rule, item)).collect()).collect()
    }

    fn symbol(&mut self, rule: usize, item: &Item) -> Symbol {
        let productions = match item {
            Item::Token(token) => return Symbol::Terminal(Terminal::Token(*token)),
            Item::Rule(called) => return Symbol::Nonterminal(*called),
            Item::Group(alternatives) => self.productions(rule, alternatives),
            Item::Optional(body) => vec![vec![self.symbol(rule, body)], vec![]],
            Item::Repeated { body, at_least_one, separator } => {
                let body = self.symbol(rule, body);
                let some = vec![body, self.more(rule, body, separator.as_ref())];
                if !*at_least_one && separator.as_ref().is_some_and(|it| it.may_trail) {
                    return self.items_or_end(rule, some);
                }
                if *at_least_one { vec![some] } else { vec![some, vec![]] }
            }
        };
        self.add(rule, productions)
    }

    /// What may come after one `body` of a repetition.
    fn more(&mut self, rule: usize, body: Symbol, separator: Option<&Separator>) -> Symbol {
        let index = self.nonterminals.len();
        let more = self.add(rule, Vec::new());
        let again = match separator {
            None => vec![body, more],
            Some(Separator { item, may_trail: false }) => vec![self.symbol(rule, item), body, more],
            Some(Separator { item, may_trail: true }) => {
                vec![self.symbol(rule, item), self.items_or_end(rule, vec![body, more])]
            }
        };
        self.nonterminals[index] =
            Nonterminal { rule, productions: vec![again, vec![]], is_loop: true, needs_token: false };
        more
    }

    fn items_or_end(&mut self, rule: usize, items: Vec<Symbol>) -> Symbol {
        self.nonterminals.push(Nonterminal {
            rule,
            productions: vec![items, vec![]],
            is_loop: false,
            needs_token: true,
        });
        Symbol::Nonterminal(self.nonterminals.len() - 1)
    }

    fn add(&mut self, rule: usize, productions: Vec<Vec<Symbol>>) -> Symbol {
        self.nonterminals.push(Nonterminal { rule, productions, ..Nonterminal::default() });
        Symbol::Nonterminal(self.nonterminals.len() - 1)
    }
}
