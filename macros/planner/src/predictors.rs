//! The choices of a `#[scannerless]` grammar, which the text makes without a token.

use descant_analyser::analysis::Decision;
use descant_analyser::scannerless::Prediction;
use descant_frontend::resolve::TokenSet;
use descant_frontend::syntax::Context;

use crate::{Ahead, Arm, Choice, Condition, Pattern, Planner, Target};

impl Planner<'_> {
    /// Each guard in turn, unless the text rules its branch out, and then the predictor of the other branches.
    pub(crate) fn predicted_choice(&mut self, decision: &Decision<'_>, prediction: &Prediction) -> Choice {
        let arm = |conditions, target| Arm { pattern: Pattern::AnyBut(TokenSet::EMPTY), conditions, target };
        let mut arms = Vec::new();
        for &(index, predictor) in &prediction.guarded {
            let (branch, mut conditions) = (&decision.branches[index], self.conditions(decision, index));
            if branch.guard.and_then(|guard| guard.when).is_some_and(|when| when.uses(Context::Next)) {
                conditions.insert(conditions.len() - 1, Condition::FindsNext(self.looks.for_tokens(&branch.first)));
            }
            conditions.insert(0, Condition::Predicts(self.looks.for_predictor(predictor), index));
            arms.push(arm(conditions, Target::Branch(index)));
        }
        if let Some(predictor) = prediction.rest {
            arms.push(arm(Vec::new(), Target::Predictor(self.looks.for_predictor(predictor))));
        }
        let aheads = decision.branches.iter().map(|_| Ahead::Unknown).collect();
        Choice { kind: decision.kind, look: None, arms, aheads, contested: TokenSet::EMPTY }
    }
}
