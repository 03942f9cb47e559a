//! An Earley recogniser. It takes any grammar and uses no FIRST or FOLLOW set.
//!
//! Where every rule matches some input, the terminals after the dots of the last set are exactly those with which the
//! input so far can go on.

use std::collections::BTreeSet;

use crate::bnf::{Bnf, Nonterminal, Symbol};
use crate::grammar::{Grammar, Terminal};

pub struct Earley<'a> {
    grammar: &'a Grammar,
    /// With one more nonterminal at the end: `goal = r0 $`.
    bnf: Bnf,
    /// The items after each number of tokens.
    sets: Vec<Vec<Item>>,
}

#[derive(Clone, Copy, PartialEq)]
struct Item {
    left: usize,
    production: usize,
    dot: usize,
    origin: usize,
    /// Whether a skip may come at the dot. The innermost rule that holds the tokens on both sides decides.
    allows_skip: bool,
}

impl<'a> Earley<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut bnf = Bnf::of(grammar);
        let goal = Item { left: bnf.nonterminals.len(), production: 0, dot: 0, origin: 0, allows_skip: true };
        let productions = vec![vec![Symbol::Nonterminal(0), Symbol::Terminal(Terminal::End)]];
        bnf.nonterminals.push(Nonterminal { rule: grammar.rules.len(), productions, ..Nonterminal::default() });
        let mut earley = Self { grammar, bnf, sets: Vec::new() };
        earley.add_set(vec![goal]);
        earley
    }

    /// What can come next, straight after the last token or after a skip.
    pub fn legal(&self, after_skip: bool) -> BTreeSet<Terminal> {
        let items = self.sets[self.sets.len() - 1].iter().filter(|item| item.allows_skip || !after_skip);
        let terminal =
            |item| if let Symbol::Terminal(terminal) = self.after_dot(item)? { Some(terminal) } else { None };
        items.filter_map(terminal).collect()
    }

    pub fn take(&mut self, terminal: Terminal) {
        self.add_set(self.advance_over_input(self.sets.len() - 1, Symbol::Terminal(terminal)));
    }

    fn add_set(&mut self, mut set: Vec<Item>) {
        let here = self.sets.len();
        let mut done = 0;
        while let Some(&item) = set.get(done) {
            let advance = |item: &Item| Item { dot: item.dot + 1, ..*item };
            let consequences = match self.after_dot(&item) {
                Some(Symbol::Terminal(_)) => Vec::new(),
                Some(Symbol::Nonterminal(left)) => {
                    let productions = 0..self.bnf.nonterminals[left].productions.len();
                    let predicted =
                        productions.map(|production| Item { left, production, dot: 0, origin: here, ..item });
                    let is_empty =
                        set.iter().any(|it| it.left == left && it.origin == here && self.after_dot(it).is_none());
                    predicted.chain(is_empty.then(|| advance(&item))).collect()
                }
                None if item.origin == here => {
                    self.waiting(&set, Symbol::Nonterminal(item.left)).map(advance).collect()
                }
                None => self.advance_over_input(item.origin, Symbol::Nonterminal(item.left)),
            };
            for item in consequences {
                if !set.contains(&item) {
                    set.push(item);
                }
            }
            done += 1;
        }
        self.sets.push(set);
    }

    /// Moves the dots of one set over a `symbol` that matched at least one token.
    fn advance_over_input(&self, set: usize, symbol: Symbol) -> Vec<Item> {
        let advance = |item: &Item| {
            let rule = self.grammar.rules.get(self.bnf.nonterminals[item.left].rule);
            Item { dot: item.dot + 1, allows_skip: rule.is_none_or(|rule| !rule.no_skip), ..*item }
        };
        self.waiting(&self.sets[set], symbol).map(advance).collect()
    }

    fn waiting<'s>(&self, set: &'s [Item], symbol: Symbol) -> impl Iterator<Item = &'s Item> {
        set.iter().filter(move |item| self.after_dot(item) == Some(symbol))
    }

    fn after_dot(&self, item: &Item) -> Option<Symbol> {
        self.bnf.nonterminals[item.left].productions[item.production].get(item.dot).copied()
    }
}
