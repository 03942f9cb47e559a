//! `?`, `*`, `+` and lists. Each has one copy of its body, so that nesting does not multiply the code.

use proc_macro2::TokenStream;

use super::dispatch::{Arm, Dispatch};
use super::{Ahead, Emitter, Glue};
use crate::analysis::{Decision, DecisionKind};
use crate::expand::{names, recovery};
use crate::resolve::{NodeId, Repeat, Value};
use crate::syntax::Count;

/// A decision between going on and leaving.
struct Gate {
    look: TokenStream,
    goes_on: TokenStream,
    /// What is known after going on.
    ahead: Ahead,
}

impl Emitter<'_, '_> {
    pub(super) fn repeat(&mut self, id: NodeId, repeat: &Repeat<'_>, ahead: Ahead) -> TokenStream {
        if repeat.count == Count::Optional {
            return self.optional(id, repeat.body, ahead);
        }
        let Glue { start, gap, end } = self.glue(id);
        let strays = recovery::leading_rule(repeat.body, self.grammar)
            .map(|rule| recovery::strays(rule, &self.follows.after(id)));
        let rounds = match repeat.separator {
            None if repeat.count == Count::Any => self.any(id, repeat.body, &gap, strays.as_slice()),
            _ => self.list(id, repeat, ahead, &gap, strays.as_slice()),
        };
        let items = names::local("items", id);
        match self.grammar.nodes[id].value {
            Value::Own => {
                let value = self.located(id, code!(#items));
                code!(#start let mut #items = __rt::Vec::new(); #rounds #end #value)
            }
            _ => code!(#start #rounds #end),
        }
    }

    fn optional(&mut self, id: NodeId, body: NodeId, ahead: Ahead) -> TokenStream {
        let Gate { look, goes_on, ahead } = self.gate(&self.analysis.decisions[id][0], ahead);
        let (goes_on, ahead) = match recovery::strays_into(id, self.grammar, || self.follows.after(id)) {
            Some(strays) => (code!(#goes_on || #strays), Ahead::Unknown),
            None => (goes_on, ahead),
        };
        let body = self.node(body, ahead);
        match self.grammar.nodes[id].value {
            Value::Own => {
                let value = self.located(id, code!(value));
                code!(#look let value = if #goes_on { __rt::Some({ #body }) } else { __rt::None }; #value)
            }
            _ => code!(#look if #goes_on { #body }),
        }
    }

    /// `x*`
    fn any(&mut self, id: NodeId, body: NodeId, gap: &TokenStream, strays: &[TokenStream]) -> TokenStream {
        let Gate { look, goes_on, ahead } = self.gate(&self.analysis.decisions[id][0], Ahead::Unknown);
        let round = self.round(id, body, if strays.is_empty() { ahead } else { Ahead::Unknown });
        code!(loop { #look if !#goes_on #(&& !#strays)* { break; } #round #gap })
    }

    /// `x+`, and all that has a separator.
    fn list(
        &mut self,
        id: NodeId,
        repeat: &Repeat<'_>,
        ahead: Ahead,
        gap: &TokenStream,
        strays: &[TokenStream],
    ) -> TokenStream {
        let mut gate = |kind, ahead| {
            let decision = self.analysis.decisions[id].iter().find(|decision| decision.kind == kind)?;
            Some(self.gate(decision, ahead))
        };
        let enter = gate(DecisionKind::Enter, ahead);
        let [again, after_separator] =
            [DecisionKind::Again, DecisionKind::AfterSeparator].map(|kind| gate(kind, Ahead::Unknown));
        let round = self.round(id, repeat.body, Ahead::Unknown);
        let separator = repeat.separator.zip(again.as_ref()).map(|((separator, _), again)| {
            let separator = self.node(separator, self.at_start_of(separator, again.ahead));
            code!({ #separator } #gap)
        });
        let exit = |Gate { look, goes_on, .. }| code!(#look if !#goes_on { #(if #strays { continue; })* break; });
        let (again, after_separator) = (again.map(exit), after_separator.map(exit));
        let items = names::local("items", id);
        let room = (self.grammar.nodes[id].value == Value::Own).then(|| code!(#items = __rt::room_for_items();));
        let rounds = code!(#room loop { #round #gap #again #separator #after_separator });
        match enter {
            Some(Gate { look, goes_on, .. }) => code!(#look if #goes_on #(|| #strays)* { #rounds }),
            None => rounds,
        }
    }

    fn round(&mut self, id: NodeId, body: NodeId, ahead: Ahead) -> TokenStream {
        let after = recovery::may_abandon(body, self.grammar).then(|| self.follows.after(body));
        let items = names::local("items", id);
        let body = self.node(body, ahead);
        let round = if self.grammar.nodes[id].value == Value::Own {
            code!(let item = { #body }; __rt::push(&mut #items, item);)
        } else {
            code!({ #body })
        };
        recovery::round(round, after)
    }

    fn gate(&mut self, decision: &Decision<'_>, ahead: Ahead) -> Gate {
        let Dispatch { look, mut arms } = self.dispatch(decision, ahead);
        let Arm { pattern, ahead, .. } = arms.swap_remove(0);
        Gate { look, goes_on: code!(::core::matches!(next, #pattern)), ahead }
    }
}
