//! The sets of a grammar as the textbook finds them: go over every production until nothing changes.

use std::collections::BTreeSet;

use crate::bnf::{Bnf, Nonterminal, Symbol};
use crate::grammar::{Grammar, Terminal};

pub type Set = BTreeSet<Terminal>;

/// Each list has an entry for each nonterminal, of which the rules come first.
pub struct Textbook {
    pub bnf: Bnf,
    pub nullable: Vec<bool>,
    pub first: Vec<Set>,
    pub follow: Vec<Set>,
    /// Whether it matches some finite input.
    pub productive: Vec<bool>,
    pub reachable: Vec<bool>,
    /// The nonterminals with which it can start.
    left_corners: Vec<BTreeSet<usize>>,
}

impl Textbook {
    pub fn of(grammar: &Grammar) -> Self {
        let bnf = Bnf::of(grammar);
        let count = bnf.nonterminals.len();
        let productions = Vec::from_iter(bnf.all_productions().map(|(left, right)| (left, right.to_vec())));
        let mut sets = Self {
            bnf,
            nullable: vec![false; count],
            first: vec![Set::new(); count],
            follow: vec![Set::new(); count],
            productive: vec![false; count],
            reachable: vec![false; count],
            left_corners: vec![BTreeSet::new(); count],
        };
        for entry in (0..grammar.rules.len()).filter(|&rule| grammar.rules[rule].is_pub) {
            sets.reachable[entry] = true;
            sets.follow[entry].insert(Terminal::End);
        }
        for learn in [Self::learn_upwards, Self::learn_downwards] {
            let mut known = None;
            while known.replace(sets.facts()) != Some(sets.facts()) {
                productions.iter().for_each(|(left, right)| learn(&mut sets, *left, right));
            }
        }
        sets
    }

    /// How much is known. It only grows.
    fn facts(&self) -> usize {
        let flags = [&self.nullable, &self.productive, &self.reachable].into_iter().flatten().filter(|&&flag| flag);
        let members = self.first.iter().chain(&self.follow).map(Set::len);
        flags.count() + members.chain(self.left_corners.iter().map(BTreeSet::len)).sum::<usize>()
    }

    fn learn_upwards(&mut self, left: usize, right: &[Symbol]) {
        self.nullable[left] |= self.is_nullable(right);
        self.productive[left] |= nonterminals(right).all(|inner| self.productive[inner]);
        let first = self.first_of(right);
        self.first[left].extend(first);
        for corner in nonterminals(self.leading(right)) {
            let further = self.left_corners[corner].clone();
            self.left_corners[left].extend(further.into_iter().chain([corner]));
        }
    }

    fn learn_downwards(&mut self, left: usize, right: &[Symbol]) {
        for (position, &symbol) in right.iter().enumerate() {
            if let (Symbol::Nonterminal(inner), true) = (symbol, self.reachable[left]) {
                let follow = self.predict(left, &right[position + 1..]);
                self.follow[inner].extend(follow);
                self.reachable[inner] = true;
            }
        }
    }

    fn is_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| matches!(symbol, Symbol::Nonterminal(inner) if self.nullable[*inner]))
    }

    /// The symbols up to and including the first that cannot be empty.
    fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        symbols.iter().position(|&symbol| !self.is_nullable(&[symbol])).map_or(symbols, |last| &symbols[..=last])
    }

    fn first_of(&self, symbols: &[Symbol]) -> Set {
        let mut first = Set::new();
        for &symbol in self.leading(symbols) {
            match symbol {
                Symbol::Terminal(terminal) => first.extend([terminal]),
                Symbol::Nonterminal(inner) => first.extend(&self.first[inner]),
            }
        }
        first
    }

    fn predict(&self, left: usize, right: &[Symbol]) -> Set {
        let first = self.first_of(right);
        if self.is_nullable(right) { &first | &self.follow[left] } else { first }
    }

    /// The predict set of each production.
    pub fn predicts(&self, nonterminal: usize) -> Vec<Set> {
        let Nonterminal { productions, is_loop, needs_token, .. } = &self.bnf.nonterminals[nonterminal];
        // A list goes on only to take a token: in `x+ %% (s?)`, a trailing separator that is empty is none.
        let is_again = |right: &[Symbol]| (*is_loop || *needs_token) && !right.is_empty();
        let predict =
            |right: &Vec<_>| if is_again(right) { self.first_of(right) } else { self.predict(nonterminal, right) };
        productions.iter().map(predict).collect()
    }

    /// The terminals that predict more than one production.
    pub fn conflicts(&self, nonterminal: usize) -> Set {
        let mut seen = Set::new();
        self.predicts(nonterminal).into_iter().flatten().filter(|&terminal| !seen.insert(terminal)).collect()
    }

    /// A repetition whose body can be empty counts too, since its productions are `more = body more | ()`.
    pub fn is_left_recursive(&self, nonterminal: usize) -> bool {
        self.left_corners[nonterminal].contains(&nonterminal)
    }

    /// Whether the sets mean anything: all is productive, and nothing is left-recursive.
    pub fn is_well_founded(&self) -> bool {
        (0..self.first.len()).all(|it| self.productive[it] && !self.is_left_recursive(it))
    }

    pub fn is_ll1(&self) -> bool {
        self.is_well_founded() && (0..self.first.len()).all(|it| self.conflicts(it).is_empty())
    }
}

fn nonterminals(symbols: &[Symbol]) -> impl Iterator<Item = usize> {
    symbols.iter().filter_map(|symbol| if let Symbol::Nonterminal(inner) = symbol { Some(*inner) } else { None })
}
