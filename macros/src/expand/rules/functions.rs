//! One function for each rule, and the start of a parse.

use proc_macro2::{Ident, TokenStream};

use super::{Ahead, Emitter, Glue};
use crate::expand::actions::{self, Surroundings};
use crate::expand::{names, recovery, tokens};
use crate::resolve::{END, NodeId, RuleId, TokenSet, Value};
use crate::support::ids::Id;
use crate::syntax::Code;

impl Emitter<'_, '_> {
    /// Parses `input` from `rule` to the end.
    pub fn entry(&mut self, rule: RuleId) -> TokenStream {
        let (first, follow) = self.follows.around_entry(rule);
        let lexer = self.lexing.constructor(self.signature);
        let args = (!self.signature.header.arguments.is_empty()).then(|| code!(let args = &mut args;));
        let call = self.call_rule(rule, None, &follow);
        let look = self.lexing.look(&TokenSet::of(END));
        code! {
            #args
            let mut state = __State::new(#lexer, report, &__VOCABULARY, #first);
            let p = &mut state;
            let result = #call;
            state.finish(result, |p| #look)
        }
    }

    /// The functions of all rules, and all that they use.
    pub fn finish(mut self) -> TokenStream {
        let grammar = self.grammar;
        let rules: TokenStream = grammar.rules.ids().map(|rule| self.rule(rule)).collect();
        let tokens = grammar.tokens.ids().filter_map(|token| tokens::function(token, self.signature));
        let recovery = recovery::items(grammar, &self.analysis.sets);
        let lexing = self.lexing.items(self.signature);
        let constants = self.tokens.constants();
        let follows = self.follows.items();
        code!(#rules #(#tokens)* #lexing #constants #follows #recovery)
    }

    fn rule(&mut self, id: RuleId) -> TokenStream {
        let rule = &self.grammar.rules[id];
        let name = names::rule(id, self.grammar);
        let ty = self.signature.ty(&rule.ty);
        let lints = &rule.syntax.passed.lints;
        let has_operators = !self.grammar.operators(id).is_empty();
        let extra = if has_operators { code!(weakest: __rt::usize) } else { code!() };
        let body = self.body(rule.body, &ty);
        let Some(fallback) = rule.recover() else {
            let function = self.signature.function(&name, &extra, &ty, &body);
            let inline = self.inlining.attribute(id);
            let outlined = self.outlined(id, &ty);
            return code!(#lints #inline #function #outlined);
        };
        let attempt = names::item("attempt", id.index());
        let wrapper = self.recovering(id, &attempt, fallback, &ty);
        let outer = self.signature.function(&name, &extra, &ty, &wrapper);
        let inner = self.signature.function(&attempt, &extra, &ty, &body);
        code!(#lints #outer #lints #inner)
    }

    /// The inside of the function of a `#[recover]` rule, which calls `attempt` to do the parsing.
    fn recovering(&mut self, id: RuleId, attempt: &Ident, fallback: &Code, ty: &TokenStream) -> TokenStream {
        let body = self.grammar.rules[id].body;
        let mark = fallback.needs_span().then(|| self.mark(body, &mut Ahead::Unknown, &code!(mark)));
        let fallback =
            actions::block(fallback, &code!(p.span(mark)), &Surroundings::of_type(ty.clone()), self.signature);
        let weakest = (!self.grammar.operators(id).is_empty()).then(|| code!(weakest));
        let parse = self.signature.call(attempt, &code!(follow), &code!(#weakest));
        let wrapper = recovery::wrapper(id, &parse, &fallback, &self.analysis.sets);
        code!(#mark #wrapper)
    }

    /// The functions of the parts that are kept out of their rule.
    fn outlined(&mut self, id: RuleId, ty: &TokenStream) -> TokenStream {
        let rule = &self.grammar.rules[id];
        let mut functions =
            if self.inlining.is_outlined(rule.body) { self.operator_function(rule.body, ty) } else { code!() };
        for &node in &rule.alternatives {
            if self.inlining.is_outlined(node) {
                let lints = &rule.syntax.passed.lints;
                let body = self.body(node, ty);
                let function = self.signature.function(&names::outlined(node, self.grammar), &code!(), ty, &body);
                functions.extend(code!(#lints #[inline(never)] #function));
            }
        }
        functions
    }

    /// The inside of a function that parses `node`.
    fn body(&mut self, node: NodeId, ty: &TokenStream) -> TokenStream {
        let body = self.node(node, Ahead::Unknown);
        if self.calls.leads_to_tail(node) {
            let Glue { start, end, .. } = self.glue(node);
            code!(#start let value: #ty = 'rule: loop { break { #body }; }; #end __rt::Ok(value))
        } else if self.grammar.nodes[node].value == Value::Unused {
            code!(#body __rt::Ok(()))
        } else {
            code!(let value: #ty = { #body }; __rt::Ok(value))
        }
    }
}
