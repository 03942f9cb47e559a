//! `?`, `*`, `+` and lists. Each has one copy of its body, so that nesting does not multiply the code.

use descant_analyser::analysis::DecisionKind;
use descant_frontend::resolve::{NodeId, Repeat, Value};
use descant_frontend::syntax::Count;
use proc_macro2::TokenStream;

use super::GapCode;
use crate::names;
use crate::printer::Printer;

impl Printer<'_> {
    pub(super) fn repeat(&self, id: NodeId, repeat: &Repeat<'_>) -> TokenStream {
        if repeat.count == Count::Optional {
            return self.optional(id, repeat.body);
        }
        let GapCode { start, between, end } = self.gaps(id);
        let strays = self.strays(id, &code!(strays));
        let rounds = match (repeat.bounds, repeat.separator) {
            (Some(bounds), _) => self.counted(id, repeat, bounds, &between, strays.as_slice()),
            (None, None) if repeat.count == Count::Any => self.any(id, repeat.body, &between, strays.as_slice()),
            (None, _) => self.list(id, repeat, &between, strays.as_slice()),
        };
        if self.grammar.nodes[id].value != Value::Own {
            return code!(#start #rounds #end);
        }
        let items = names::local("items", id);
        let (empty, value) = match repeat.array_length().map(names::number) {
            Some(length) => (code!(__rt::Array::<_, #length>::EMPTY), code!(#items.finish())),
            None => (code!(__rt::Vec::new()), code!(#items)),
        };
        let value = self.located(id, value);
        code!(#start let mut #items = #empty; #rounds #end #value)
    }

    fn optional(&self, id: NodeId, body: NodeId) -> TokenStream {
        let (look, goes_on) = self.gate(id, &self.plan.steps[id].choices[0]);
        let (strays, body) = (self.strays(id, &code!(strays_into)).into_iter(), self.node(body));
        if self.grammar.nodes[id].value != Value::Own {
            return code!(#look if #goes_on #(|| #strays)* { #body });
        }
        let value = self.located(id, code!(value));
        code!(#look let value = if #goes_on #(|| #strays)* { __rt::Some({ #body }) } else { __rt::None }; #value)
    }

    /// `x*`
    fn any(&self, id: NodeId, body: NodeId, gap: &TokenStream, strays: &[TokenStream]) -> TokenStream {
        let ((look, goes_on), round) = (self.gate(id, &self.plan.steps[id].choices[0]), self.round(id, body));
        self.rounds(id, None, &code!(true), &code!(#look if !#goes_on #(&& !#strays)* { break; } #round #gap))
    }

    /// `x+`, and all that has a separator.
    fn list(&self, id: NodeId, repeat: &Repeat<'_>, gap: &TokenStream, strays: &[TokenStream]) -> TokenStream {
        let gate = |kind| Some(self.gate(id, self.plan.steps[id].choice(kind)?));
        let exit = |(look, goes_on)| code!(#look if !#goes_on { #(if #strays { continue; })* break; });
        let (again, after_separator) =
            (gate(DecisionKind::Again).map(exit), gate(DecisionKind::AfterSeparator).map(exit));
        let separator = repeat.separator.map(|(separator, _)| self.node(separator)).into_iter();
        let (items, round) = (names::local("items", id), self.round(id, repeat.body));
        let room = (self.grammar.nodes[id].value == Value::Own).then(|| code!(#items = __rt::room_for_items();));
        let rounds =
            self.rounds(id, None, &code!(true), &code!(#round #gap #again #({ #separator } #gap)* #after_separator));
        let rounds = code!(#room #rounds);
        match gate(DecisionKind::Enter) {
            Some((look, goes_on)) => code!(#look if #goes_on #(|| #strays)* { #rounds }),
            None => rounds,
        }
    }

    pub(super) fn round(&self, id: NodeId, body: NodeId) -> TokenStream {
        let (items, code) = (names::local("items", id), self.node(body));
        let round = if self.grammar.nodes[id].value == Value::Own {
            code!(let item = { #code }; __rt::push(&mut #items, item);)
        } else {
            code!({ #code })
        };
        if self.plan.steps[id].may_abandon { self.abandonable(&round, body) } else { round }
    }
}
