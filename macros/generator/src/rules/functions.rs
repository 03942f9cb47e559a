//! One function for each rule, and the start of a parse.
//!
//! After `p` and `follow`, a function takes those of these that its rule needs: the header's arguments, the list of
//! skips that it inherits, the weakest operator that it may take, what may follow it from outside, and its own parameters.

use descant_frontend::resolve::{NodeId, NodeKind, Role, RuleId, Value};
use descant_frontend::support::ids::Id;
use descant_planner::{Frame, Hint, InForce};
use proc_macro2::TokenStream;

use super::GapCode;
use crate::actions::{self, Surroundings};
use crate::names::{self, Function, number};
use crate::printer::Printer;

impl Printer<'_> {
    /// The function that parses `input` from `rule` to the end.
    pub fn entry(&self, rule: RuleId) -> TokenStream {
        let Some([first, follow]) = self.plan.entries.get(&rule) else { return code!() };
        let (mut of_header, mut of_rule) = (Vec::new(), TokenStream::new());
        for index in 0..self.signature.header.arguments.len() {
            of_header.push(names::numbered("shared", index));
        }
        for index in 0..self.grammar.rules[rule].parameters.len() {
            let variable = names::numbered("argument", index);
            of_rule.extend(code!(#variable,));
        }
        let args = (!of_header.is_empty() || !of_rule.is_empty())
            .then(|| code!(let (#(#of_header,)* #of_rule) = args; let args = &mut (#(#of_header,)*);));
        let skips = number(self.lexer.skip_list(&self.grammar.rules[rule]));
        let outside = self.plan.outside_entries.get(&rule).map(|outside| self.follow(outside)).unwrap_or_default();
        let extra = self.extra_arguments(rule, &code!(#skips), 0, &outside, &of_rule);
        let call = self.signature.call(&names::rule(rule, self.grammar), &self.follow(follow), &extra);
        let call = self.with_last_gap(call, &code!(#skips), &code!(p.unexpected()));
        let (lexer, look) = (self.new_lexer(&self.follow(first)), self.look_at_end());
        let begin = (!self.signature.header.reads_tokens()).then(|| code!(p.lexer.begin();));
        let start = code!(#args let mut state = __rt::State::new(#lexer, report); let p = &mut state; #begin);
        let state = if self.plan.frames.is_flat { code!(state.bare()) } else { code!(p) };
        let finish = code!(let has_value = result.is_ok(); if !p.is_done(has_value, #look) { #state.conclude(has_value)?; } result);
        let repairs = self.start_repairs(rule, &skips);
        let body = self.with_or_without_hooks(rule, &[start, code!(#repairs let result = #call;), finish]);
        let function = self.signature.run_function(rule, &names::run(rule, self.grammar), &body);
        let (lints, inline) =
            (&self.grammar.rules[rule].syntax.passed.lints, self.plan.frames.is_flat.then(|| code!(#[inline])));
        code!(#lints #inline #function)
    }

    /// The `call` of an entry rule or a peek, and then the claim of the gap after it, which may end in a `failure`.
    pub(super) fn with_last_gap(&self, call: TokenStream, skips: &TokenStream, failure: &TokenStream) -> TokenStream {
        if !self.plan.claims_last_gap {
            return call;
        }
        code!(match #call { __rt::Ok(_) if !p.lexer.claim_last_gap(#skips) => __rt::Err(#failure), result => result })
    }

    /// What a call of `rule` passes after the header's arguments.
    pub(super) fn extra_arguments(
        &self,
        rule: RuleId,
        skips: &TokenStream,
        weakest: usize,
        outside: &TokenStream,
        own: &TokenStream,
    ) -> TokenStream {
        let skips = self.inherits_skips(rule).then(|| code!(#skips,));
        let weakest = (!self.grammar.operators(rule).is_empty()).then(|| number(weakest)).into_iter();
        let outside = self.plan.told_of_outside.contains(rule).then(|| code!(#outside,));
        code!(#skips #(#weakest,)* #outside #own)
    }

    pub(super) fn parameter_names(&self, rule: RuleId) -> TokenStream {
        let names = self.grammar.rules[rule].parameters.iter().map(|parameter| parameter.name);
        code!(#(#names,)*)
    }

    fn inherits_skips(&self, rule: RuleId) -> bool {
        self.plan.skip_lists.in_force(rule) == InForce::Inherited
    }

    pub fn rule(&self, id: RuleId) -> TokenStream {
        let (rule, mut parameters, mut passed_on) = (&self.grammar.rules[id], TokenStream::new(), TokenStream::new());
        if self.inherits_skips(id) {
            parameters.extend(code!(skips: __rt::SkipList,));
            passed_on.extend(code!(skips,));
        }
        if !self.grammar.operators(id).is_empty() {
            parameters.extend(code!(weakest: __rt::usize,));
            passed_on.extend(code!(weakest,));
        }
        let mut checks = TokenStream::new();
        if self.plan.told_of_outside.contains(id) {
            parameters.extend(code!(outside: &__Follow,));
            passed_on.extend(code!(outside,));
        }
        for parameter in &rule.parameters {
            let (name, ty) = (parameter.name, self.signature.ty(&parameter.ty));
            parameters.extend(code!(#name: #ty,));
            passed_on.extend(code!(#name,));
            checks.extend(actions::parameter_check(parameter, rule.role == Role::Parser));
        }
        let (name, ty, lints) = (names::rule(id, self.grammar), self.signature.ty(&rule.ty), &rule.syntax.passed.lints);
        let inline = match self.plan.frames.hints[id] {
            Hint::None => code!(),
            Hint::Inline => code!(#[inline]),
            Hint::Never => code!(#[inline(never)]),
            Hint::Always => names::inline_in_release(),
        };
        let body = self.rule_body(rule.body, &ty);
        let body = code!(#checks #body);
        let Some(fallback) = rule.recover() else {
            let function = self.signature.function(&name, &parameters, &ty, &body);
            return code!(#lints #inline #function);
        };
        let attempt = Function::new(&format!("attempt_{}", rule.syntax.name.text), id.index());
        let mark = if fallback.needs_span() { self.mark(rule.body, &code!(mark)) } else { code!() };
        let surroundings = Surroundings { ty: Some(ty.clone()), ..Surroundings::at(rule.body, self.grammar) };
        let fallback = actions::block(fallback, &code!(p.span(mark)), &surroundings, self.signature);
        let wrapper = self.recovering(id, &self.signature.call(&attempt, &code!(follow), &passed_on), &mark, &fallback);
        let outer = self.signature.function(&name, &parameters, &ty, &wrapper);
        let (inner, always) = (self.signature.function(&attempt, &parameters, &ty, &body), names::inline_in_release());
        code!(#lints #always #outer #lints #inline #inner)
    }

    fn rule_body(&self, node: NodeId, ty: &TokenStream) -> TokenStream {
        if self.plan.calls.leads_to_tail(node) {
            let (GapCode { start, end, .. }, body) = (self.gaps(node), self.node(node));
            let rounds = self.rounds(node, Some(code!('rule:)), &code!(true), &code!(break { #body };));
            return code!(#start let value: #ty = #rounds; #end __rt::Ok(value));
        }
        let kind = &self.grammar.nodes[node].kind;
        let is_apart = |alternative| self.plan.frames.of[alternative] == Frame::Apart;
        let has_value_of_choice = matches!(self.grammar.nodes[node].value, Value::Own | Value::Unused);
        // Each copy of the value on its way out would take room in a debug build's frame.
        if matches!(kind, NodeKind::Choice(_)) && has_value_of_choice && kind.children().into_iter().any(is_apart) {
            return self.choice_of_results(node);
        }
        self.result(node, ty)
    }

    /// The inside of a function or closure that parses `node`, and gives a `Result` of `ty`.
    pub(super) fn result(&self, node: NodeId, ty: &TokenStream) -> TokenStream {
        let body = self.node(node);
        if self.grammar.nodes[node].value == Value::Unused {
            code!(#body __rt::Ok(()))
        } else {
            code!(let value: #ty = { #body }; __rt::Ok(value))
        }
    }

    /// Runs `body`, which gives a `Result` of `ty`, in a `frame` of its own.
    pub(super) fn framed(&self, frame: Frame, ty: &TokenStream, body: &TokenStream) -> TokenStream {
        let method = if frame == Frame::OutOfLine { code!(out_of_line) } else { code!(apart) };
        code!(p.#method(follow, |p, follow| -> __rt::Result<#ty, __rt::Failed> { #body }))
    }
}
