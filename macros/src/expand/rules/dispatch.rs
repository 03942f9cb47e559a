//! A decision, as the patterns of a `match` on the next token. The branch that can be empty is its default arm.

use proc_macro2::TokenStream;

use super::{Ahead, Emitter};
use crate::analysis::{Branch, Decision};
use crate::expand::actions::{self, Surroundings};
use crate::expand::names;
use crate::resolve::{Guard, NodeId, TokenSet};
use crate::syntax::Spacing;

/// A decision without the code of its branches.
pub(super) struct Dispatch {
    /// Puts the next token into `next`.
    pub look: TokenStream,
    /// In the order in which they are tried, so a default arm is last.
    pub arms: Vec<Arm>,
}

pub(super) struct Arm {
    /// An index into the decision's branches.
    pub branch: usize,
    /// With its guard.
    pub pattern: TokenStream,
    /// What is known inside the arm.
    pub ahead: Ahead,
}

impl Emitter<'_, '_> {
    pub(super) fn dispatch(&mut self, decision: &Decision<'_>, ahead: Ahead) -> Dispatch {
        let tried_on = |branch: &Branch<'_>| if is_default(branch) { branch.first.clone() } else { branch.tried_on() };
        let wanted: TokenSet = decision.branches.iter().map(tried_on).collect::<Vec<_>>().iter().collect();
        let first: TokenSet = decision.branches.iter().map(|branch| &branch.first).collect();
        // A guarded branch that can be empty is tried on its whole FOLLOW set, of which not all need be legal here.
        let is_in_doubt = !wanted.is_subset(&first);
        let presumed =
            if !ahead.is_in_next() && !is_in_doubt { self.lexing.presumable(decision) } else { TokenSet::EMPTY };
        let look = match ahead {
            _ if is_in_doubt => Some(self.lexing.look_in_doubt(&wanted.union(&first))),
            Ahead::Unknown | Ahead::Fresh => Some(self.lexing.glance(&first, &presumed)),
            Ahead::Looked | Ahead::Predicted => None,
        };
        let look = look.map(|look| code!(let next = #look;)).unwrap_or_default();
        Dispatch { look, arms: self.arms(decision, &wanted, &presumed) }
    }

    fn arms(&self, decision: &Decision<'_>, wanted: &TokenSet, presumed: &TokenSet) -> Vec<Arm> {
        let has_default = decision.branches.iter().any(is_default);
        let mut arms = Vec::new();
        let mut taken = TokenSet::EMPTY;
        let (defaults, others): (Vec<usize>, _) =
            decision.order().partition(|&index| is_default(&decision.branches[index]));
        for index in others.into_iter().chain(defaults) {
            let branch = &decision.branches[index];
            let tokens = branch.tried_on().difference(&taken);
            let conditions = branch.guard.map(|guard| self.conditions(guard, decision.node)).unwrap_or_default();
            // `parse_prefix` may stop in a branch that can be empty, whatever comes next.
            let takes_any =
                branch.is_nullable && !has_default && branch.guard.is_some_and(|guard| guard.peek.is_empty());
            let pattern = if is_default(branch) {
                code!(_)
            } else if takes_any {
                self.all_but(&wanted.difference(&tokens), conditions)
            } else if tokens.is_empty() {
                code!(_ if false)
            } else {
                guarded(&self.tokens.pattern(&tokens), &conditions)
            };
            let ahead = if branch.first.meets(presumed) {
                Ahead::Fresh
            } else if branch.is_nullable {
                Ahead::Looked
            } else {
                Ahead::Predicted
            };
            arms.push(Arm { branch: index, pattern, ahead });
            if branch.is_certain() {
                taken.add(&tokens);
            }
        }
        arms
    }

    fn all_but(&self, tokens: &TokenSet, mut conditions: Vec<TokenStream>) -> TokenStream {
        if !tokens.is_empty() {
            let tokens = self.tokens.pattern(tokens);
            conditions.insert(0, code!(!::core::matches!(next, #tokens)));
        }
        guarded(&code!(_), &conditions)
    }

    fn conditions(&self, guard: &Guard<'_>, node: NodeId) -> Vec<TokenStream> {
        let peek = guard.peek.get(1..).filter(|later| !later.is_empty()).map(|later| {
            let is_glued = self.follows.has_glue && self.grammar.nodes[node].spacing == Spacing::Glued;
            let method = if is_glued { code!(peek_glued) } else { code!(peek) };
            let sets = later.iter().map(|set| names::words(set, 0));
            code!({ let outcome = p.lexer.#method(&[#(&#sets),*]); p.holds(outcome) })
        });
        let when =
            guard.when.map(|when| actions::condition(when, &Surroundings::at(node, self.grammar), self.signature));
        peek.into_iter().chain(when).collect()
    }
}

pub(super) fn is_default(branch: &Branch<'_>) -> bool {
    branch.is_nullable && branch.guard.is_none()
}

fn guarded(pattern: &TokenStream, conditions: &[TokenStream]) -> TokenStream {
    if conditions.is_empty() { pattern.clone() } else { code!(#pattern if #(#conditions)&&*) }
}
