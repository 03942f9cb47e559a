//! A decision, as a `match` on the next token. The branch that can be empty is its default arm.

use proc_macro2::TokenStream;

use super::{Ahead, Emitter};
use crate::analysis::{Branch, Decision, Way};
use crate::expand::actions::{self, Surroundings};
use crate::expand::names;
use crate::resolve::{Guard, NodeId, TokenSet, Value};
use crate::syntax::Spacing;

/// A decision without the code of its branches.
pub(super) struct Dispatch {
    /// Puts the next token into `next`.
    pub look: TokenStream,
    /// The index of each branch, and the pattern and guard of its arm, in the order in which they are tried.
    pub arms: Vec<(usize, TokenStream)>,
    /// Whether the last arm takes any token.
    pub has_default: bool,
}

impl Emitter<'_, '_> {
    pub(super) fn choice(&mut self, id: NodeId, ahead: Ahead) -> TokenStream {
        let decision = &self.analysis.decisions[id][0];
        let Dispatch { look, arms, has_default } = self.dispatch(decision, ahead);
        let arms = arms.into_iter().map(|(index, pattern)| {
            let branch = &decision.branches[index];
            let body = if let Way::Into(node) = branch.way { self.node(node, entering(branch)) } else { code!() };
            code!(#pattern => { #body })
        });
        let arms: TokenStream = arms.collect();
        let failure = (!has_default).then(|| code!(_ => return __rt::Err(p.unexpected()),));
        let semicolon = (self.grammar.nodes[id].value != Value::Own).then(|| code!(;));
        code!(#look match next { #arms #failure } #semicolon)
    }

    pub(super) fn dispatch(&mut self, decision: &Decision<'_>, ahead: Ahead) -> Dispatch {
        let is_default = |branch: &Branch<'_>| branch.is_nullable && branch.guard.is_none();
        let has_default = decision.branches.iter().any(is_default);
        let tried_on = |branch: &Branch<'_>| if is_default(branch) { branch.first.clone() } else { branch.tried_on() };
        let (first, mut wanted) =
            (TokenSet::from_iter(decision.branches.iter().map(|branch| &branch.first)), TokenSet::EMPTY);
        decision.branches.iter().for_each(|branch| _ = wanted.add(&tried_on(branch)));
        // A guarded branch that can be empty is tried on its whole FOLLOW set, of which not all need be legal here.
        let look = if wanted.is_subset(&first) {
            self.look(&first, ahead)
        } else {
            self.lexing.look_in_doubt(&wanted.union(&first))
        };

        let (mut arms, mut taken) = (Vec::new(), TokenSet::EMPTY);
        for index in decision.order().filter(|&index| !is_default(&decision.branches[index])) {
            let branch = &decision.branches[index];
            let tokens = branch.tried_on().difference(&taken);
            let conditions = branch.guard.map(|guard| self.conditions(guard, decision.node)).unwrap_or_default();
            let others = wanted.difference(&tokens);
            let pattern =
                if branch.is_nullable && !has_default && branch.guard.is_some_and(|guard| guard.peek.is_empty()) {
                    // `parse_prefix` may stop here, whatever comes next.
                    let others = (!others.is_empty()).then(|| self.tokens.pattern(&others)).into_iter();
                    code!(_ if true #(&& !::core::matches!(next, #others))* #(&& #conditions)*)
                } else if tokens.is_empty() {
                    code!(_ if false)
                } else {
                    let (tokens, keyword) = (self.tokens.pattern(&tokens), (!conditions.is_empty()).then(|| code!(if)));
                    code!(#tokens #keyword #(#conditions)&&*)
                };
            arms.push((index, pattern));
            if branch.is_certain() {
                taken.add(&tokens);
            }
        }
        arms.extend(decision.branches.iter().position(is_default).map(|index| (index, code!(_))));
        Dispatch { look, arms, has_default }
    }

    fn conditions(&self, guard: &Guard<'_>, node: NodeId) -> Vec<TokenStream> {
        let peek = guard.peek.get(1..).filter(|later| !later.is_empty()).map(|later| {
            let is_glued = self.follows.has_glue && self.grammar.nodes[node].spacing == Spacing::Glued;
            let (method, sets) =
                (if is_glued { code!(peek_glued) } else { code!(peek) }, later.iter().map(|set| names::words(set, 0)));
            code!(p.lexer.#method(&[#(&#sets),*]))
        });
        let when =
            guard.when.map(|when| actions::condition(when, &Surroundings::at(node, self.grammar), self.signature));
        peek.into_iter().chain(when).collect()
    }
}

/// What is known at the start of `branch`.
pub(super) fn entering(branch: &Branch<'_>) -> Ahead {
    if branch.is_nullable { Ahead::Looked } else { Ahead::Predicted }
}
