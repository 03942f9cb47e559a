//! Asks the guards that the next token gives no reason to ask, so that no message or completion offers what they refuse.

use descant_frontend::resolve::{NodeId, NodeKind, TokenSet};
use descant_planner::{Arm, Choice, Condition, Pattern};
use proc_macro2::TokenStream;

use crate::actions::{self, Surroundings};
use crate::names;
use crate::printer::Printer;

/// A `when` whose answer does not depend on the text that comes next.
struct Question<'a> {
    condition: TokenStream,
    /// The tokens that no other branch can take.
    tokens: &'a TokenSet,
}

impl Printer<'_> {
    /// The tokens of the plan's refusal with this index, as an argument.
    pub(super) fn refused(&self, refusal: usize) -> TokenStream {
        let words = names::words(&self.plan.refusals[refusal], 0);
        code!(&#words)
    }

    /// An arm that matches nothing and asks them all. Before a default branch, it does so only once one has been false.
    pub(super) fn refusals_for_error(&self, node: NodeId, has_default: bool) -> Option<TokenStream> {
        let questions = self.questions(node, &self.plan.steps[node].choices[0]);
        let (is_failing, asks) = (has_default.then(|| code!(p.has_refused() &&)), ask(&questions, &code!(refuse)));
        let fail = self.fail(node);
        (questions.len() > 1).then(|| code!(_ if #is_failing { #asks false } => { #fail }))
    }

    /// A statement that asks them for `complete`. A repetition is left at a cursor, so it asks for the choice in it too.
    pub(super) fn refusals_at_cursor(&self, node: NodeId, choice: &Choice) -> Option<TokenStream> {
        self.plan.tree.as_ref()?;
        let mut questions = self.questions(node, choice);
        if let NodeKind::Repeat(repeat) = &self.grammar.nodes[node].kind
            && let Some(Arm { pattern: Pattern::OneOf(entering), conditions, .. }) = choice.arms.first()
            && conditions.is_empty()
            && let Some(inner) = self.leading_choice(repeat.body)
        {
            let inner = self.plan.steps[inner].choices.iter().flat_map(|choice| self.questions(inner, choice));
            questions.extend(inner.filter(|question| question.tokens.difference(entering).is_empty()));
        }
        let mut asks = ask(&questions, &code!(refuse_at_cursor));
        if !choice.contested.is_empty() && !self.is_in_peek(node) {
            let tokens = names::words(&choice.contested, 0);
            asks.extend(code!(p.offer_at_cursor(&#tokens);));
        }
        (!asks.is_empty()).then(|| code!(if p.is_at_cursor() { #asks }))
    }

    /// The choice with which `node` starts, before any block has run.
    fn leading_choice(&self, node: NodeId) -> Option<NodeId> {
        match &self.grammar.nodes[node].kind {
            NodeKind::Choice(_) => Some(node),
            NodeKind::Sequence(parts) => self.leading_choice(parts.first()?.node),
            _ => None,
        }
    }

    fn questions(&self, node: NodeId, choice: &Choice) -> Vec<Question<'_>> {
        let mut questions = Vec::new();
        for (index, arm) in choice.arms.iter().enumerate().filter(|_| !self.is_in_peek(node)) {
            let Some(&Condition::When(branch, refusal)) = arm.conditions.last() else { continue };
            let tokens = &self.plan.refusals[refusal];
            let takes_one = |other: &Arm| match (&other.pattern, other.conditions.last()) {
                (_, Some(Condition::Withdrawal { .. } | Condition::SettlesToken)) => false,
                (_, Some(&Condition::When(_, theirs))) => !self.plan.refusals[theirs].intersection(tokens).is_empty(),
                (Pattern::OneOf(theirs), _) => !theirs.intersection(tokens).is_empty(),
                (Pattern::AnyBut(_), _) => false,
            };
            let is_shared = choice.arms.iter().enumerate().any(|(other, arm)| other != index && takes_one(arm));
            let when = self.guard(node, branch).and_then(|guard| guard.when).filter(|when| when.context.is_empty());
            if let Some(when) = when.filter(|_| !is_shared && !tokens.is_empty()) {
                let condition = actions::condition(when, &Surroundings::at(node, self.grammar), self.signature);
                questions.push(Question { condition, tokens });
            }
        }
        questions
    }
}

/// Statements that call `method` with the tokens of each guard that is false.
fn ask(questions: &[Question<'_>], method: &TokenStream) -> TokenStream {
    let asks = questions.iter().map(|Question { condition, tokens }| {
        let words = names::words(tokens, 0);
        code!(if !(#condition) { p.#method(&#words); })
    });
    asks.collect()
}
