//! The alternatives of a rule or group, as the arms of one `match`.

use descant_frontend::resolve::{NodeId, TokenSet, Value};
use descant_frontend::support::ids::Id;
use descant_planner::{Frame, Role};
use proc_macro2::TokenStream;

use super::dispatch::Dispatch;
use crate::printer::Printer;

/// What each arm of the `match` gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Gives {
    Value,
    /// They all write it to one place, so the frame does not grow with their number.
    Result,
}

impl Printer<'_> {
    pub(super) fn choice(&self, id: NodeId) -> TokenStream {
        let node = &self.grammar.nodes[id];
        let semicolon = (node.value != Value::Own).then(|| code!(;));
        if node.kind.children().into_iter().any(|alternative| self.plan.frames.of[alternative] == Frame::Apart) {
            let (ty, result) = (self.type_of_choice(id), self.choice_of_results(id));
            return code!(let result: __rt::Result<#ty, __rt::Failed> = { #result }; result? #semicolon);
        }
        let choice = self.arms(id, Gives::Value);
        code!(#choice #semicolon)
    }

    pub(super) fn choice_of_results(&self, id: NodeId) -> TokenStream {
        self.arms(id, Gives::Result)
    }

    /// An alternative has a frame of its own only if its choice has this type.
    fn type_of_choice(&self, id: NodeId) -> TokenStream {
        if self.grammar.nodes[id].value == Value::Own {
            self.signature.ty(&self.grammar.rule_of(id).ty)
        } else {
            code!(())
        }
    }

    fn arms(&self, id: NodeId, gives: Gives) -> TokenStream {
        let (step, alternatives) = (&self.plan.steps[id], self.grammar.nodes[id].kind.children());
        let Dispatch { look, subject, cases, has_default } = self.dispatch(id, &step.choices[0]);
        let (fail, mut arms) = (self.fail(id), Vec::new());
        for (branch, pattern) in cases {
            if !step.lone_tokens.contains(&alternatives[branch]) {
                let body = self.alternative(id, alternatives[branch], gives);
                arms.push(code!(#pattern => { #body }));
            }
        }
        let default = if has_default { arms.pop() } else { Some(code!(_ => { #fail })) };
        let (lone_tokens, refusals) = (self.lone_tokens(id, gives), self.refusals_for_error(id, has_default));
        code!(#look match #subject { #(#arms)* #lone_tokens #refusals #default })
    }

    fn alternative(&self, choice: NodeId, node: NodeId, gives: Gives) -> TokenStream {
        let frame = self.plan.frames.of[node];
        if frame == Frame::Shared && gives == Gives::Value {
            return self.node(node);
        }
        let ty = self.type_of_choice(choice);
        let result = self.result(node, &ty);
        match (frame, gives) {
            (Frame::Shared, _) => result,
            (_, Gives::Result) => self.framed(frame, &ty, &result),
            // Returned as it is, this result would keep those of the other alternatives out of registers.
            (_, Gives::Value) => {
                let result = self.framed(frame, &ty, &result);
                code!(#result?)
            }
        }
    }

    /// One arm for all the alternatives that are a lone token.
    fn lone_tokens(&self, id: NodeId, gives: Gives) -> Option<TokenStream> {
        let (step, mut tokens) = (&self.plan.steps[id], TokenSet::EMPTY);
        let item = |alternative: NodeId| self.grammar.nodes[alternative].kind.children()[0];
        for &alternative in &step.lone_tokens {
            tokens.insert(self.grammar.nodes[item(alternative)].kind.token()?);
        }
        let (alternative, fail) = (*step.lone_tokens.first()?, self.fail(id));
        // Recovery asks which token is taken only to count brackets, and a constant spares it that.
        let recovery = self.plan.recovery.as_ref().filter(|_| self.plan.tree.is_none() && !self.is_in_peek(id));
        let is_plain =
            recovery.is_some_and(|it| tokens.iter().all(|token| matches!(it.roles[token.index()], Role::Plain)));
        let taken = if is_plain { self.tokens.of(tokens.first()?) } else { code!(next) };
        let (pattern, take) = (self.tokens.pattern(&tokens), self.take(item(alternative), &taken));
        let check = step.look.map(|look| {
            let look = self.look_at(id, look);
            code!(let next = #look; if !::core::matches!(next, #pattern) { #fail })
        });
        let has_text = matches!(self.grammar.nodes[alternative].value, Value::Own | Value::Text);
        let text = has_text.then(|| code!(let text = p.lexer.token_text();));
        let value = has_text.then(|| self.located(alternative, code!(text)));
        let value = match (gives, value) {
            (Gives::Value, value) => value.unwrap_or_default(),
            (Gives::Result, Some(value)) => code!(__rt::Ok(#value)),
            (Gives::Result, None) => code!(__rt::Ok(())),
        };
        let mend = self.mend(item(alternative));
        Some(code!(#pattern => { #check #text #take #mend #value }))
    }
}
