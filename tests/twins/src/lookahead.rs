//! Whether `k` tokens tell the productions of a nonterminal apart. Past its end, every use of it counts.

use std::collections::{BTreeMap, BTreeSet};

use crate::bnf::{Bnf, Symbol};
use crate::grammar::Terminal;

/// All the places at which a parser can be. Each has the symbols that are left, with the next one last, and the
/// nonterminal that ends with them.
#[derive(Default)]
pub struct Front(BTreeSet<(Vec<Symbol>, usize)>);

impl Front {
    pub fn at_start(bnf: &Bnf, nonterminal: usize, production: usize) -> Self {
        Self(BTreeSet::from([(reversed(&bnf.nonterminals[nonterminal].productions[production]), nonterminal)]))
    }

    /// Where each terminal leads. The grammar must have no left recursion.
    pub fn moves(&self, bnf: &Bnf) -> BTreeMap<Terminal, Self> {
        let mut moves = BTreeMap::<_, Self>::new();
        let (mut open, mut ended) = (Vec::from_iter(self.0.clone()), BTreeSet::new());
        while let Some((mut symbols, owner)) = open.pop() {
            match symbols.pop() {
                Some(Symbol::Terminal(terminal)) => _ = moves.entry(terminal).or_default().0.insert((symbols, owner)),
                Some(Symbol::Nonterminal(inner)) => {
                    let productions = bnf.nonterminals[inner].productions.iter();
                    open.extend(productions.map(|right| ([&symbols[..], &reversed(right)].concat(), owner)));
                }
                None if ended.insert(owner) => {
                    if bnf.entries.contains(&owner) {
                        moves.entry(Terminal::End).or_default();
                    }
                    for (left, right) in bnf.all_productions() {
                        let uses = (0..right.len()).filter(|&index| right[index] == Symbol::Nonterminal(owner));
                        open.extend(uses.map(|index| (reversed(&right[index + 1..]), left)));
                    }
                }
                None => {}
            }
        }
        moves
    }
}

/// Whether the two fronts share no sequence of `k` terminals, and no shorter one after which `opaque` can come.
pub fn separates(bnf: &Bnf, fronts: [&Front; 2], k: usize, opaque: Option<Terminal>) -> bool {
    let [ours, theirs] = fronts.map(|front| front.moves(bnf));
    let is_clear = opaque.is_none_or(|opaque| !ours.contains_key(&opaque) && !theirs.contains_key(&opaque));
    let mut shared = ours.iter().filter_map(|(terminal, ours)| Some((*terminal, [ours, theirs.get(terminal)?])));
    is_clear
        && shared.all(|(terminal, fronts)| k > 1 && terminal != Terminal::End && separates(bnf, fronts, k - 1, opaque))
}

/// Whether `k` tokens make every choice of `nonterminal`.
pub fn decides(bnf: &Bnf, nonterminal: usize, k: usize) -> bool {
    let productions = 0..bnf.nonterminals[nonterminal].productions.len();
    let fronts = Vec::from_iter(productions.map(|production| Front::at_start(bnf, nonterminal, production)));
    (0..fronts.len()).all(|index| fronts[..index].iter().all(|other| separates(bnf, [other, &fronts[index]], k, None)))
}

fn reversed(symbols: &[Symbol]) -> Vec<Symbol> {
    symbols.iter().rev().copied().collect()
}
