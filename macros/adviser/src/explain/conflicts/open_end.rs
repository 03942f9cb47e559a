//! A rule with operators that can end in itself, other than as an operand.
//!
//! Every operator then conflicts with what follows the rule, though none of them is to blame. They get one error
//! together, on that use of the rule.

use descant_analyser::analysis::{Conflict, DecisionKind};
use descant_frontend::resolve::{NodeId, TokenId, TokenSet};
use descant_frontend::support::diagnostic::Diagnostic;
use descant_frontend::syntax::Speller;

use crate::Subject;
use crate::example::Route;
use crate::explain::reasons::{self, Follower};
use crate::subject::suggested;
use crate::trial::{Cure, Edit, Fault, Goal, Start, Trials};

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

    /// Whether the conflict to which `route` leads goes away with the cure for this one.
    pub fn causes(&self, subject: Subject<'_>, route: &Route) -> bool {
        self.is_in_operator(subject) && route.followed.is_some_and(|index| route.stops[index..].contains(&self.call))
    }

    fn is_in_operator(&self, subject: Subject<'_>) -> bool {
        subject.alternative(self.alternative).is_some_and(|written| written.operator.is_some())
    }

    pub fn error<'a>(&self, subject: Subject<'a>, example: Option<String>, trials: &mut Trials<'a>) -> Diagnostic {
        let (rule, tokens) = (subject.quote(self.call), subject.any_of(&self.tokens));
        let headline = format!("{tokens} can both continue this {rule} and come after it");
        let note = format!(
            "it can be the last item of {}{}, and no operator's level says how far it reaches",
            subject.quote(self.alternative),
            subject.line(self.alternative)
        );
        let cures = self.tokens.iter().map(|token| Fault::conflict(self.alternative, Some(token), subject.grammar));
        let goal = Goal { cures: cures.collect(), keeps: trials.samples(&[Start::Node(self.alternative)]) };
        let help = self.as_operator(subject).and_then(|cure| cure.tried(&goal, trials));
        let help = help.or_else(|| self.with_prefer(subject)?.tried(&goal, trials)).unwrap_or_else(|| {
            format!(
                "you may have to give the operands that can stand there a rule of their own, and use it for each {rule} that can come last"
            )
        });
        Diagnostic::new(subject.grammar.nodes[self.call].place, headline).note(note).notes(example).help(help)
    }

    /// For a plain alternative of which the call is the last item: as a prefix operator, it has a level.
    fn as_operator(&self, subject: Subject<'_>) -> Option<Cure> {
        let written = subject.alternative(self.alternative).filter(|written| written.operator.is_none())?;
        let rule = subject.grammar.nodes[self.alternative].written_in();
        if subject.terms(self.alternative).last()?.node != self.call {
            return None;
        }
        let lowest = rule.alternatives.iter().filter_map(|alternative| Some(alternative.operator?.level)).min()?;
        let text = format!("#[prefix({})] {}", lowest.checked_sub(1)?, Speller::AS_WRITTEN.alternative(written));
        let help = format!(
            "give it a level: write {}, so that it reaches over every operator with a higher number",
            suggested(&text)
        );
        Some(Cure::new(help, vec![Edit::Replace(written.id, text)]))
    }

    /// `#[prefer]` on every operator. Not if the call ends an operator, whose level would then mean nothing.
    fn with_prefer(&self, subject: Subject<'_>) -> Option<Cure> {
        let mut edits = Vec::new();
        for operator in subject.grammar.operators(subject.grammar.nodes[self.alternative].rule) {
            let written = subject.alternative(operator.alternative.node)?;
            edits.push(Edit::Replace(written.id, format!("#[prefer] {}", Speller::AS_WRITTEN.alternative(written))));
        }
        let rule = subject.quote(self.call);
        let help =
            format!("to put all that follows inside this {rule}, mark every infix and postfix operator `#[prefer]`");
        (!self.is_in_operator(subject)).then(|| Cure::new(help, edits))
    }
}
