//! The lists of skips, and which of them can be in force in each rule.

use descant_frontend::resolve::{Grammar, Rule, RuleId, TokenId};
use descant_frontend::support::graph;
use descant_frontend::support::ids::{IdSet, IdVec};

use super::{Lexer, StateId};
use crate::analysis::Sets;

pub struct SkipList {
    pub skips: Vec<TokenId>,
    pub start: StateId,
}

impl Lexer {
    /// The index of the list that is in force in `rule` when a parse starts there.
    pub fn skip_list(&self, rule: &Rule<'_>) -> usize {
        self.skip_lists.iter().position(|list| Some(&list.skips) == rule.skips.as_ref()).unwrap_or(0)
    }

    /// The indices of the lists that can be in force in each rule: its own list, or else those of its callers.
    pub fn lists_in_force(&self, grammar: &Grammar<'_>, sets: &Sets) -> IdVec<RuleId, IdSet<usize>> {
        let mut in_force = IdVec::default();
        for (id, rule) in grammar.rules.iter() {
            let only_inherits = rule.skips.is_none() && !rule.is_entry() && sets.reached.contains(id);
            in_force.push(if only_inherits { IdSet::EMPTY } else { IdSet::of(self.skip_list(rule)) });
        }
        let calls = grammar.calls();
        graph::settle(&Vec::from_iter(sets.reached.iter()), &calls, &mut |caller| {
            let lists = in_force[caller].clone();
            let mut has_grown = false;
            for &callee in &calls[caller] {
                has_grown |= grammar.rules[callee].skips.is_none() && in_force[callee].add(&lists);
            }
            has_grown
        });
        in_force
    }
}
