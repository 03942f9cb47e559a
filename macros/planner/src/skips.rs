//! Which list of skips is in force in each rule.

use descant_analyser::analysis::Analysis;
use descant_analyser::lexer::Lexer;
use descant_frontend::resolve::{Grammar, NodeKind, RuleId};
use descant_frontend::support::ids::{IdSet, IdVec};

/// A list is an index into [`Lexer::skip_lists`].
pub struct SkipLists {
    /// The lists that can be in force in each rule.
    possible: IdVec<RuleId, IdSet<usize>>,
    /// The number of lists that the parser tells apart: none if the same skips may stand in every gap.
    count: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InForce {
    List(usize),
    /// It depends on the caller, who passes its own list to the rule.
    Inherited,
}

impl SkipLists {
    pub fn new(grammar: &Grammar<'_>, analysis: &Analysis<'_>, lexer: &Lexer) -> Self {
        let has_take = grammar.nodes.values().any(|node| matches!(node.kind, NodeKind::Take(..)));
        let forbids_skips = (has_take && !grammar.has_uniform_gaps()) || !analysis.contexts.without_skips.is_empty();
        let count = match &lexer.skip_lists[..] {
            [_] if grammar.is_scannerless() => usize::from(!grammar.has_uniform_gaps()),
            [only] => usize::from(forbids_skips && !only.skips.is_empty()),
            lists => lists.len(),
        };
        Self { possible: lexer.lists_in_force(grammar, &analysis.sets), count }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The lists that can be in force in the `other` rule, which a look ahead from `rule` has come to.
    pub fn seen_from(&self, rule: RuleId, other: RuleId, grammar: &Grammar<'_>) -> Vec<InForce> {
        match self.in_force(other) {
            // A rule with a list of its own is not told that of its caller.
            InForce::Inherited if grammar.rules[rule].skips.is_some() => {
                self.possible[other].iter().map(InForce::List).collect()
            }
            InForce::Inherited => vec![self.in_force(rule)],
            list => vec![list],
        }
    }

    pub fn in_force(&self, rule: RuleId) -> InForce {
        let lists = &self.possible[rule];
        if lists.len() > 1 { InForce::Inherited } else { InForce::List(lists.first().unwrap_or(0)) }
    }
}
