//! A rule with operators that can end in itself, other than as an operand.
//!
//! Every operator then conflicts with what follows the rule, though none of them is to blame. They get one error
//! together, on that use of the rule.

use crate::analysis::{Conflict, DecisionKind};
use crate::explain::Subject;
use crate::explain::example::Route;
use crate::explain::fixes::suggested;
use crate::explain::reasons::{self, Follower};
use crate::resolve::{NodeId, TokenId, TokenSet};
use crate::support::diagnostic::Diagnostic;
use crate::syntax::Speller;

pub struct OpenEnd {
    pub call: NodeId,
    /// The rule's own alternative that ends in the call, perhaps through other rules.
    alternative: NodeId,
    pub tokens: TokenSet,
}

impl OpenEnd {
    /// The open end that causes `conflict`, if `route` shows one.
    pub fn find(subject: Subject<'_>, conflict: &Conflict<'_, '_>, route: &Route, token: TokenId) -> Option<Self> {
        let (grammar, followed) = (subject.grammar, route.stops[route.followed?]);
        let rule = grammar.nodes[conflict.decision.node].rule;
        let is_own_operator = conflict.decision.kind == DecisionKind::Operator
            && conflict.branches.len() == 2
            && grammar.nodes[followed].rule == rule
            && matches!(reasons::follower(subject, followed, token)?, Follower::Operator(_));
        let call = route.stops[route.stops.len().checked_sub(2).filter(|_| is_own_operator)?];
        let alternative = grammar.ancestors(followed).find(|node| grammar.rules[rule].alternatives.contains(node))?;
        Some(Self { call, alternative, tokens: conflict.tokens.clone() })
    }

    /// Whether the conflict to which `route` leads goes away with the fix for this one.
    pub fn causes(&self, subject: Subject<'_>, route: &Route) -> bool {
        self.is_in_operator(subject) && route.followed.is_some_and(|index| route.stops[index..].contains(&self.call))
    }

    fn is_in_operator(&self, subject: Subject<'_>) -> bool {
        subject.alternative(self.alternative).is_some_and(|written| written.operator.is_some())
    }

    pub fn error(&self, subject: Subject<'_>, example: Option<String>) -> Diagnostic {
        let (rule, tokens) = (subject.quote(self.call), subject.any_of(&self.tokens));
        let headline = format!("{tokens} can both continue this {rule} and come after it");
        let note = format!(
            "it can be the last item of {}{}, and no operator's level says how far it reaches",
            subject.quote(self.alternative),
            subject.line(self.alternative)
        );
        let help = self.as_operator(subject).unwrap_or_else(|| {
            let narrow = format!("give the operands that may stand there a rule of their own, and use it for each {rule} that can come last");
            if self.is_in_operator(subject) {
                return format!("{narrow}; `#[prefer]` on the operators would put all that follows inside this {rule}");
            }
            format!("to put all that follows inside this {rule}, mark every infix and postfix operator `#[prefer]`; or {narrow}")
        });
        Diagnostic::new(subject.grammar.nodes[self.call].place, headline).note(note).notes(example).help(help)
    }

    /// For a plain alternative of which the call is the last item: as a prefix operator, it has a level.
    fn as_operator(&self, subject: Subject<'_>) -> Option<String> {
        let written = subject.alternative(self.alternative).filter(|written| written.operator.is_none())?;
        let rule = subject.grammar.nodes[self.alternative].written_in();
        if subject.pieces(self.alternative).last()?.node != self.call {
            return None;
        }
        let lowest = rule.alternatives.iter().filter_map(|alternative| Some(alternative.operator?.level)).min()?;
        let text =
            suggested(&format!("#[prefix({})] {}", lowest.checked_sub(1)?, Speller::AS_WRITTEN.alternative(written)));
        Some(format!("give it a level: write {text}, so that it reaches over every operator with a higher number"))
    }
}
