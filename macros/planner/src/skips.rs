//! Which list of skips is in force in each rule.

use descant_analyser::analysis::Analysis;
use descant_analyser::lexer::Lexer;
use descant_frontend::resolve::{Grammar, NodeKind, RuleId};
use descant_frontend::support::graph;
use descant_frontend::support::ids::{IdSet, IdVec};

/// A list is an index into [`Lexer::skip_lists`].
pub struct SkipLists {
    /// The lists that can be in force in each rule.
    possible: IdVec<RuleId, IdSet<usize>>,
    /// The number of lists that the parser tells apart: none if the same skips may stand in every gap.
    count: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum InForce {
    List(usize),
    /// It depends on the caller, who passes its own list to the rule.
    Inherited,
}

impl SkipLists {
    pub fn new(grammar: &Grammar<'_>, analysis: &Analysis<'_>, lexer: &Lexer) -> Self {
        let mut possible = IdVec::default();
        for (id, rule) in grammar.rules.iter() {
            let starts_a_parse = rule.is_entry() || !analysis.sets.reached.contains(id);
            let list = if rule.skips.is_some() || starts_a_parse { Some(lexer.skip_list(rule)) } else { None };
            possible.push(list.map_or(IdSet::EMPTY, IdSet::of));
        }
        if lexer.skip_lists.len() > 1 {
            let calls = grammar.calls();
            graph::settle(&analysis.sets.reached.iter().collect::<Vec<_>>(), &calls, &mut |caller| {
                let (lists, mut has_grown) = (possible[caller].clone(), false);
                for &callee in &calls[caller] {
                    has_grown |= grammar.rules[callee].skips.is_none() && possible[callee].add(&lists);
                }
                has_grown
            });
        }
        let has_take = grammar.nodes.values().any(|node| matches!(node.kind, NodeKind::Take(_)));
        let forbids_skips = has_take || !analysis.contexts.glued.is_empty();
        let count = match &lexer.skip_lists[..] {
            [only] => usize::from(forbids_skips && !only.skips.is_empty()),
            lists => lists.len(),
        };
        Self { possible, count }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn in_force(&self, rule: RuleId) -> InForce {
        let lists = &self.possible[rule];
        if lists.len() > 1 { InForce::Inherited } else { InForce::List(lists.first().unwrap_or(0)) }
    }

    /// Whether some skip can be in force in `rule`.
    pub fn has_skips(&self, rule: RuleId, lexer: &Lexer) -> bool {
        match self.in_force(rule) {
            InForce::List(list) => !lexer.skip_lists[list].skips.is_empty(),
            InForce::Inherited => true,
        }
    }
}
