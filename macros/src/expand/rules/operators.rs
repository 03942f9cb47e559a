//! Precedence climbing: one operand, then a loop over the operators that bind at least as tightly as `weakest`.

use proc_macro2::TokenStream;

use super::dispatch::{Arm, Dispatch};
use super::{Ahead, Emitter, Glue};
use crate::expand::names::{self, number};
use crate::resolve::{NodeId, Value};
use crate::syntax::Fixity;

impl Emitter<'_, '_> {
    pub(super) fn operators(&mut self, id: NodeId, operands: NodeId) -> TokenStream {
        let mut ahead = Ahead::Unknown;
        let mark = self.operand_mark(id).map(|start| self.mark(id, &mut ahead, &start));
        let operand = self.node(operands, ahead);
        let climb = if self.inlining.is_outlined(id) { self.operator_call(id) } else { self.operator_loop(id) };
        let ty = self.signature.ty(&self.grammar.rule_of(id).ty);
        let Glue { start, end, .. } = self.glue(id);
        let value = self.value(id, code!(left));
        code!(#start #mark let mut left: #ty = { #operand }; #climb #end #value)
    }

    /// The loop as a function of its own.
    pub(super) fn operator_function(&mut self, id: NodeId, ty: &TokenStream) -> TokenStream {
        let start = self.operand_mark(id).into_iter();
        let climb = self.operator_loop(id);
        let parameters = code!(weakest: __rt::usize, mut left: #ty, #(#start: __rt::Mark)*);
        let function =
            self.signature.function(&names::outlined(id, self.grammar), &parameters, ty, &code!(#climb __rt::Ok(left)));
        let lints = &self.grammar.rule_of(id).syntax.passed.lints;
        code!(#lints #[inline(never)] #function)
    }

    /// Calls that function, if it has anything to do.
    fn operator_call(&mut self, id: NodeId) -> TokenStream {
        let operators = self.grammar.operators(self.grammar.nodes[id].rule);
        let Dispatch { look, arms } = self.dispatch(&self.analysis.decisions[id][0], Ahead::Unknown);
        let arms = arms.into_iter().filter_map(|Arm { branch, pattern, .. }| {
            let power = number(operators.get(branch)?.power);
            Some(code!(#pattern => weakest <= #power,))
        });
        let start = self.operand_mark(id);
        let call =
            self.signature.call(&names::outlined(id, self.grammar), &code!(follow), &code!(weakest, left, #start));
        code!(#look if (match next { #(#arms)* _ => false }) { left = #call?; })
    }

    fn operator_loop(&mut self, id: NodeId) -> TokenStream {
        let operators = self.grammar.operators(self.grammar.nodes[id].rule);
        let has_nonassoc = self.grammar.has_nonassoc(self.grammar.nodes[id].rule);
        let banned = has_nonassoc.then(|| code!(let mut banned = __rt::None;));
        let Dispatch { look, arms } = self.dispatch(&self.analysis.decisions[id][0], Ahead::Unknown);
        let arms = arms.into_iter().filter_map(|Arm { branch, pattern, ahead }| {
            let operator = operators.get(branch)?;
            let power = number(operator.power);
            let body = self.node(operator.alternative.node, ahead);
            let ban = match operator.fixity {
                Fixity::Nonassoc => {
                    code!(if banned.replace(#power) == __rt::Some(#power) { return __rt::Err(p.unexpected()); })
                }
                _ if has_nonassoc => code!(banned = __rt::None;),
                _ => code!(),
            };
            Some(code!(#pattern => { if weakest > #power { break; } #ban #body }))
        });
        let arms: TokenStream = arms.collect();
        let gap = self.glue(id).gap;
        code! {
            #banned
            loop {
                #gap #look
                left = match next { #arms _ => break };
            }
        }
    }

    /// The variable for the start of the left operand, if an operator needs its span or text.
    fn operand_mark(&self, id: NodeId) -> Option<TokenStream> {
        let nodes = self.grammar.rule_of(id).nodes();
        let mut from_the_left = nodes.filter(|&node| self.starts_with_left_operand(node));
        let start = names::local("start", id);
        from_the_left
            .any(|node| self.needs_mark(node) || self.grammar.nodes[node].value == Value::Text)
            .then(|| code!(#start))
    }
}
