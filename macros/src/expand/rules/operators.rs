//! Precedence climbing: one operand, then a loop over the operators that bind at least as tightly as `weakest`.

use proc_macro2::TokenStream;

use super::dispatch::{Arm, Dispatch};
use super::{Ahead, Emitter, Glue};
use crate::expand::names::{self, number};
use crate::resolve::{NodeId, Operator, Value};
use crate::syntax::Fixity;

impl Emitter<'_, '_> {
    pub(super) fn operators(&mut self, id: NodeId, operands: NodeId, operators: &[Operator<'_>]) -> TokenStream {
        let (mut ahead, start) = (Ahead::Unknown, names::local("start", id));
        let nodes = self.grammar.rules[self.grammar.nodes[id].rule].nodes();
        let mut from_the_left = nodes.filter(|&node| self.starts_with_left_operand(node));
        let needs_mark =
            from_the_left.any(|node| self.needs_mark(node) || self.grammar.nodes[node].value == Value::Text);
        let mark = needs_mark.then(|| self.mark(id, &mut ahead, &code!(#start)));
        let operand = self.node(operands, ahead);

        let has_nonassoc = operators.iter().any(|operator| operator.fixity == Fixity::Nonassoc);
        let banned = has_nonassoc.then(|| code!(let mut banned = __rt::None;));
        let Dispatch { look, arms, .. } = self.dispatch(&self.analysis.decisions[id][0], Ahead::Unknown);
        let arms = arms.into_iter().filter_map(|Arm { branch, pattern, ahead }| {
            let operator = operators.get(branch)?;
            let (power, body) = (number(operator.power), self.node(operator.alternative.node, ahead));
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

        let Glue { start, gap, end } = self.glue(id);
        let (ty, value) =
            (self.signature.ty(&self.grammar.rules[self.grammar.nodes[id].rule].ty), self.value(id, code!(left)));
        code! {
            #start #mark #banned
            let mut left: #ty = { #operand };
            loop {
                #gap #look
                left = match next { #arms _ => break };
            }
            #end #value
        }
    }
}
