//! Precedence climbing: one operand, then a loop over the operators that bind at least as tightly as `weakest`.

use descant_frontend::resolve::{NodeId, Operator, TokenSet};
use descant_frontend::syntax::Fixity;
use descant_planner::{Arm, Frame, Pattern, Target};
use proc_macro2::TokenStream;

use super::GapCode;
use super::dispatch::Dispatch;
use crate::names::{self, number};
use crate::printer::Printer;

impl Printer<'_> {
    pub(super) fn operators(&self, id: NodeId, operands: NodeId) -> TokenStream {
        let ty = self.signature.ty(&self.grammar.rule_of(id).ty);
        let (mark, operand) = (self.operand_mark(id).map(|start| self.mark(id, &start)), self.node(operands));
        let mut climb = self.operator_loop(id, &ty);
        if self.plan.frames.of[id] == Frame::OutOfLine {
            let is_needed = self.has_operator(id);
            climb = code! {
                if #is_needed {
                    left = p.out_of_line(follow, move |p, follow| { let mut left = left; #climb __rt::Ok(left) })?;
                }
            };
        }
        let (GapCode { start, end, .. }, value) = (self.gaps(id), self.value(id, code!(left)));
        code!(#start #mark let mut left: #ty = { #operand }; #climb #end #value)
    }

    fn operators_of(&self, id: NodeId) -> &[Operator<'_>] {
        self.grammar.operators(self.grammar.nodes[id].rule)
    }

    /// Whether the loop has anything to do.
    fn has_operator(&self, id: NodeId) -> TokenStream {
        let Dispatch { look, subject, cases, .. } = self.dispatch(id, &self.plan.steps[id].choices[0]);
        let mut arms = TokenStream::new();
        for (branch, pattern) in cases {
            let power = self.operators_of(id).get(branch).map(|operator| number(operator.power));
            arms.extend(power.map(|power| code!(#pattern => weakest <= #power,)));
        }
        code!(({ #look match #subject { #arms _ => false } }))
    }

    fn operator_loop(&self, id: NodeId, ty: &TokenStream) -> TokenStream {
        let (operators, has_nonassoc) = (self.operators_of(id), self.grammar.has_nonassoc(self.grammar.nodes[id].rule));
        let are_apart = operators.iter().any(|operator| self.plan.frames.of[operator.alternative.node] == Frame::Apart);
        let Dispatch { look, subject, cases, .. } = self.dispatch(id, &self.plan.steps[id].choices[0]);
        let (fail, mut arms) = (self.fail(id), TokenStream::new());
        for (branch, pattern) in cases {
            let Some(operator) = operators.get(branch) else { continue };
            let (power, node) = (number(operator.power), operator.alternative.node);
            let ban = match operator.fixity {
                Fixity::Nonassoc => {
                    let refuse = (!self.grammar.is_scannerless()).then(|| code!(p.refuse_chain(next);));
                    code!(if banned.replace(#power) == __rt::Some(#power) { #refuse #fail })
                }
                _ if has_nonassoc => code!(banned = __rt::None;),
                _ => code!(),
            };
            let body = if are_apart {
                let result = self.result(node, ty);
                self.framed(Frame::Apart, ty, &code!(let __rt::Some(left) = operand.take() else { #fail }; #result))
            } else {
                self.node(node)
            };
            let start = self.start_operator(node);
            arms.extend(code!(#pattern => { if weakest > #power { break; } #ban #start #body }));
        }
        let (banned, gap) =
            (has_nonassoc.then(|| code!(let mut banned = __rt::None::<__rt::usize>;)), self.gaps(id).between);
        let awaits = self.await_chain(id).filter(|_| has_nonassoc).map(|wait| code!(if banned.is_some() { #wait; }));
        let look = code!(#awaits #look);
        let refuse = self.unseen_chains(id).map(|them| code!(if banned.is_some() && p.ends_at_chain(&#them) { #fail }));
        let choice = code!(match #subject { #arms _ => { #refuse break } });
        let is_free = if has_nonassoc { code!(banned.is_none()) } else { code!(true) };
        if !are_apart {
            let rounds = self.rounds(id, None, &is_free, &code!(#gap #look left = #choice;));
            return code!(#banned #rounds);
        }
        let rounds =
            self.rounds(id, None, &is_free, &code!(#gap #look let result = #choice; operand = __rt::Some(result?);));
        // Each closure would hold a copy of `left`, so they borrow it from one place.
        code! {
            #banned
            let mut operand = __rt::Some(left);
            #rounds
            let __rt::Some(value) = operand else { #fail };
            left = value;
        }
    }

    /// After `a < b`, notes that more text could still bring a second `<`, which is an error.
    fn await_chain(&self, id: NodeId) -> Option<TokenStream> {
        if self.grammar.is_scannerless() {
            return Some(code!(p.lexer.await_next_byte()));
        }
        let banned = names::words(&self.nonassoc_tokens(id, |_| true), 0);
        (!self.grammar.syntax.header.reads_tokens()).then(|| code!(p.may_chain(&#banned)))
    }

    /// The `#[nonassoc]` operators that the loop's look can miss where they are not legal, if there are any.
    fn unseen_chains(&self, id: NodeId) -> Option<TokenStream> {
        let has_lexer = !self.grammar.is_scannerless() && !self.grammar.syntax.header.reads_tokens();
        let can_miss = has_lexer && !self.is_in_peek(id) && !self.plan.looks.contests.is_empty();
        let tokens = self.nonassoc_tokens(id, |arm| arm.conditions.is_empty());
        (can_miss && !tokens.is_empty()).then(|| names::words(&tokens, 0))
    }

    /// The tokens on which an arm that `counts` takes a `#[nonassoc]` operator.
    fn nonassoc_tokens(&self, id: NodeId, counts: fn(&Arm) -> bool) -> TokenSet {
        let mut all = TokenSet::EMPTY;
        for arm in self.plan.steps[id].choices[0].arms.iter().filter(|arm| counts(arm)) {
            if let (Pattern::OneOf(tokens), &Target::Branch(branch)) = (&arm.pattern, &arm.target)
                && self.operators_of(id).get(branch).is_some_and(|operator| operator.fixity == Fixity::Nonassoc)
            {
                all.add(tokens);
            }
        }
        all
    }

    /// The variable for the start of the left operand, if an operator needs its span or text.
    fn operand_mark(&self, id: NodeId) -> Option<TokenStream> {
        let mut from_the_left = self.grammar.rule_of(id).nodes().filter(|&node| self.starts_with_left_operand(node));
        let start = names::local("start", id);
        from_the_left.any(|node| self.needs_mark(node) || self.grammar.nodes[node].needs_start()).then(|| code!(#start))
    }
}
