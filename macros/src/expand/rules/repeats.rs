//! `?`, `*`, `+` and lists. Each has one copy of its body, so that nesting does not multiply the code.

use proc_macro2::TokenStream;

use super::choices::{Dispatch, entering};
use super::{Ahead, Emitter, Glue};
use crate::analysis::{Decision, DecisionKind};
use crate::expand::{names, recovery};
use crate::resolve::{NodeId, Repeat, Value};
use crate::syntax::Count;

impl Emitter<'_, '_> {
    pub(super) fn repeat(&mut self, id: NodeId, repeat: &Repeat<'_>, ahead: Ahead) -> TokenStream {
        if repeat.count == Count::Optional {
            return self.optional(id, repeat.body, ahead);
        }
        let Glue { start, gap, end } = self.glue(id);
        let strays = recovery::leading_rule(repeat.body, self.grammar)
            .map(|rule| recovery::strays(rule, &self.follows.after(id)));
        let rounds = match repeat.separator {
            None if repeat.count == Count::Any => self.any(id, repeat.body, &gap, strays.as_ref()),
            _ => self.list(id, repeat, ahead, &gap, strays.as_ref()),
        };
        let items = names::local("items", id);
        match self.grammar.nodes[id].value {
            Value::Own => code!(#start let mut #items = __rt::Vec::new(); #rounds #end #items),
            _ => code!(#start #rounds #end),
        }
    }

    fn optional(&mut self, id: NodeId, body: NodeId, ahead: Ahead) -> TokenStream {
        let decision = &self.analysis.decisions[id][0];
        let ((look, enters), body) = (self.goes_on(decision, ahead), self.node(body, entering(&decision.branches[0])));
        match self.grammar.nodes[id].value {
            Value::Own => code!(#look if #enters { __rt::Some({ #body }) } else { __rt::None }),
            _ => code!(#look if #enters { #body }),
        }
    }

    /// `x*`
    fn any(&mut self, id: NodeId, body: NodeId, gap: &TokenStream, strays: Option<&TokenStream>) -> TokenStream {
        let (look, enters) = self.goes_on(&self.analysis.decisions[id][0], Ahead::Unknown);
        let round = self.round(id, body, if strays.is_some() { Ahead::Looked } else { Ahead::Predicted });
        let strays = strays.into_iter();
        code!(loop { #look if !#enters #(&& !#strays)* { break; } #round #gap })
    }

    /// `x+`, and all that has a separator.
    fn list(
        &mut self,
        id: NodeId,
        repeat: &Repeat<'_>,
        ahead: Ahead,
        gap: &TokenStream,
        strays: Option<&TokenStream>,
    ) -> TokenStream {
        let decision = |kind| self.analysis.decisions[id].iter().find(|decision| decision.kind == kind);
        let [enter, again, after_separator] =
            [DecisionKind::Enter, DecisionKind::Again, DecisionKind::AfterSeparator].map(decision);
        let enter = enter.map(|decision| self.goes_on(decision, ahead));
        let [again, after_separator] = [again, after_separator].map(|decision| {
            let (look, goes_on) = self.goes_on(decision?, Ahead::Unknown);
            let strays = strays.into_iter();
            Some(code!(#look if !#goes_on { #(if #strays { continue; })* break; }))
        });
        let round = self.round(id, repeat.body, Ahead::Unknown);
        let separator = repeat.separator.map(|(separator, _)| {
            let separator = self
                .node(separator, if self.analysis.sets.nullable[separator] { Ahead::Looked } else { Ahead::Predicted });
            code!({ #separator } #gap)
        });
        let rounds = code!(loop { #round #gap #again #separator #after_separator });
        let strays = strays.into_iter();
        enter.map_or_else(|| rounds.clone(), |(look, enters)| code!(#look if #enters #(|| #strays)* { #rounds }))
    }

    fn round(&mut self, id: NodeId, body: NodeId, ahead: Ahead) -> TokenStream {
        let (items, body) = (names::local("items", id), self.node(body, ahead));
        if self.grammar.nodes[id].value == Value::Own { code!(#items.push({ #body });) } else { code!({ #body }) }
    }

    /// The look and the condition of a decision between going on and leaving.
    fn goes_on(&mut self, decision: &Decision<'_>, ahead: Ahead) -> (TokenStream, TokenStream) {
        let Dispatch { look, arms, .. } = self.dispatch(decision, ahead);
        let pattern = arms.first().map(|(_, pattern)| pattern);
        (look, code!((match next { #pattern => true, _ => false })))
    }
}
