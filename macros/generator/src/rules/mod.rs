//! The code for the nodes of rules, with a file for each kind that has children.
//!
//! The code for a node is the inside of a block: statements, and then its value if that is used. It sees the state
//! `p`, and `follow`, which says what may come after the rule.

mod choices;
mod counts;
mod dispatch;
mod functions;
mod operators;
mod refusals;
mod repeats;
mod sequences;

use descant_analyser::analysis::gives_the_rules_value;
use descant_frontend::resolve::{NodeId, NodeKind, Operand, Role, RuleId, Taken, TokenId, Type, Value};
use descant_frontend::support::ids::Id;
use descant_frontend::syntax::Code;
use descant_planner::{Ahead, CallKind, Gaps, InForce};
use proc_macro2::TokenStream;

use super::actions::{self, Surroundings};
use super::names::{self, number};
use super::printer::Printer;
use super::tokens;

/// The statements with which a node minds the gaps inside it.
#[derive(Default)]
struct GapCode {
    start: TokenStream,
    /// Stands between two parts.
    between: TokenStream,
    end: TokenStream,
}

impl Printer<'_> {
    fn node(&self, id: NodeId) -> TokenStream {
        let node = &self.grammar.nodes[id];
        if !node.needs_start() {
            return self.kind(id);
        }
        let is_marked = self.starts_with_left_operand(id);
        let start =
            if is_marked { names::local("start", self.grammar.rule_of(id).body) } else { names::local("text", id) };
        let (mark, inner) = ((!is_marked).then(|| self.mark(id, &code!(#start))), self.kind(id));
        let text = self.located(id, code!(p.lexer.slice(p.span(#start))));
        let value = if node.is_sliced() { code!({ #inner } #text) } else { inner };
        let value = (0..node.spans).fold(value, |value, _| {
            let pair = self.located(id, code!((value, p.span(#start))));
            code!(let value = { #value }; #pair)
        });
        code!(#mark #value)
    }

    fn kind(&self, id: NodeId) -> TokenStream {
        match &self.grammar.nodes[id].kind {
            NodeKind::Token(token) => self.token(id, *token),
            NodeKind::Call(rule, operand) => self.call(id, *rule, *operand),
            NodeKind::Action(block) => self.action(id, block),
            NodeKind::Take(length, Taken::Bytes) => self.take_bytes(id, length),
            NodeKind::Take(parser, Taken::Embedded) => self.embed(id, parser),
            NodeKind::Sequence(_) if self.grammar.nodes[id].value == Value::Skipped => {
                self.located(id, code!(p.skipped()))
            }
            NodeKind::Sequence(parts) => self.sequence(id, parts),
            NodeKind::Choice(_) => self.choice(id),
            NodeKind::Repeat(repeat) => self.repeat(id, repeat),
            NodeKind::Operators { operands, .. } => self.operators(id, *operands),
            NodeKind::LeftOperand => self.value(id, code!(left)),
            NodeKind::Broken => code!(),
        }
    }

    fn token(&self, id: NodeId, token: TokenId) -> TokenStream {
        let (step, name, fail) = (&self.plan.steps[id], self.tokens.of(token), self.fail(id));
        let next = step.look.map_or_else(|| code!(next), |look| self.look_at(id, look));
        let check = match step.ahead {
            Ahead::Predicted => code!(),
            Ahead::Unknown | Ahead::Looked => code!(if #next != #name { #fail }),
        };
        let open = step.opens.map(|(_, closer)| {
            let closer = self.tokens.of(closer);
            let note = self.hook(id, code!(p.note_open();));
            code!(p.open(#closer); #note)
        });
        let conversion = tokens::name(token, self.grammar).filter(|_| !self.is_in_peek(id));
        let conversion = conversion.map(|function| self.signature.call(&function, &self.after(id), &code!()));
        let reach = conversion.as_ref().and_then(|_| self.reach(id));
        let take = conversion.as_ref().map_or_else(|| self.take(id, &name), |conversion| code!(let _ = #conversion?;));
        let (before, value) = match (self.grammar.nodes[id].value, conversion) {
            (Value::Own, Some(conversion)) => (code!(let value = #conversion?;), code!(value)),
            (Value::Own | Value::Text, _) => (code!(let text = p.lexer.token_text(); #take), code!(text)),
            (Value::Unused | Value::Unit | Value::Skipped, _) => (take, code!()),
        };
        let value = self.located(id, value);
        let keyword = step.notes_keyword.then(|| code!(p.lexer.note_keyword();));
        let mend = self.mend(id);
        code!(#check #open #reach #before #keyword #mend #value)
    }

    /// Moves past `token`, which stands at `node`.
    fn take(&self, node: NodeId, token: &TokenStream) -> TokenStream {
        let (follow, reach, take) = (self.after(node), self.reach(node), self.take_method());
        if self.is_in_peek(node) {
            let has_end = self.grammar.rule_of(node).nodes().any(|it| self.plan.steps[it].names_end);
            let is_checked = has_end && self.plan.skip_lists.count() > 0 && !self.grammar.is_scannerless();
            let fail = is_checked.then(|| self.fail(node)).into_iter();
            code!(#(if p.is_false_end(#token) { #fail })* p.recognize(#token, #follow);)
        } else {
            code!(#reach p.#take(#token, #follow);)
        }
    }

    fn take_bytes(&self, id: NodeId, length: &Code) -> TokenStream {
        let (length, follow, fail) = (self.expression(id, length, code!(__rt::usize)), self.after(id), self.fail(id));
        if self.is_in_peek(id) {
            let stop = self.has_cuts(id).then(|| code!(p.stop_cutting();));
            return code!(let length: __rt::usize = #length; #stop if p.lexer.pass_bytes(length, #follow).is_none() { #fail });
        }
        let value =
            matches!(self.grammar.nodes[id].value, Value::Own | Value::Text).then(|| self.located(id, code!(text)));
        let (reach, take, mend) = (self.reach(id), self.take_bytes_method(), self.mend(id));
        code!(let length: __rt::usize = #length; #reach let text = p.#take(length, #follow)?; #mend #value)
    }

    fn embed(&self, id: NodeId, parser: &Code) -> TokenStream {
        let (input, error) = (self.signature.ty(&Type::Text), &self.signature.error);
        let ty = code!(__descant::Parser<#input, _, #error, _>);
        let (parser, follow, name) =
            (self.expression(id, parser, ty.clone()), self.after(id), &self.grammar.rule_of(id).name);
        let (reach, embed, mend) = (self.reach(id), self.embed_method(), self.mend(id));
        let value = self.value(id, self.located(id, code!(value)));
        code!(let parser: #ty = #parser; #reach let value = p.#embed(parser, #name, #follow)?; #mend #value)
    }

    fn call(&self, id: NodeId, rule: RuleId, operand: Option<Operand>) -> TokenStream {
        let kind = self.plan.calls.kind(id, self.grammar);
        if kind == CallKind::Tail {
            let enter = self.enter(id, rule);
            return code!(#enter continue 'rule;);
        }
        let (prepare, arguments) = match operand {
            Some(_) => (code!(), self.parameter_names(rule)),
            None => self.arguments(id, rule, &self.grammar.nodes[id].arguments),
        };
        let outside =
            self.plan.steps[id].outside.as_ref().map_or_else(|| code!(outside), |outside| self.follow(outside));
        let extra =
            self.extra_arguments(rule, &self.skips_of(id), operand.map_or(0, Operand::weakest), &outside, &arguments);
        let call = self.signature.call(&names::rule(rule, self.grammar), &self.after(id), &extra);
        let (call, (note_call, note_return)) = (self.recorded_call(id, rule, call), self.note_call(id).unzip());
        let name = &self.grammar.rules[rule].name;
        let (descend, ascend) =
            (kind == CallKind::Descent).then(|| (code!(p.descend(#name)?;), code!(p.ascend();))).unzip();
        if let Some(symbol) = self.plan.steps[id].symbol.filter(|_| self.has_cuts(id)) {
            let (symbol, follow) = (number(symbol.index()), self.after(id));
            let resume = code!(p.resume_cutting(cutting, #symbol, #follow););
            return code!(#prepare #descend let cutting = p.suspend_cutting(); #call?; #resume #ascend);
        }
        if self.grammar.nodes[id].value != Value::Own {
            return code!(#prepare #descend #note_call let _ = #call?; #note_return #ascend);
        }
        let value = self.located(id, code!(value));
        code!(#prepare #descend #note_call let value = #call?; #note_return #ascend #value)
    }

    /// Statements that work out the `arguments` for `callee` at `node`, and the variables that then hold them.
    fn arguments(&self, node: NodeId, callee: RuleId, arguments: &[&Code]) -> (TokenStream, TokenStream) {
        let (mut prepare, mut variables) = (TokenStream::new(), TokenStream::new());
        for (index, (parameter, argument)) in self.grammar.rules[callee].parameters.iter().zip(arguments).enumerate() {
            let (variable, ty) = (names::numbered("argument", index), self.signature.ty(&parameter.ty));
            let value = self.expression(node, argument, ty.clone());
            prepare.extend(code!(let #variable: #ty = #value;));
            variables.extend(code!(#variable,));
        }
        (prepare, variables)
    }

    /// An expression of the user's that is written at `node`, such as a count.
    fn expression(&self, node: NodeId, code: &Code, ty: TokenStream) -> TokenStream {
        let surroundings = Surroundings { ty: Some(ty), ..Surroundings::at(node, self.grammar) };
        actions::block(code, &code!(p.span(p.mark())), &surroundings, self.signature)
    }

    fn action(&self, id: NodeId, block: &Code) -> TokenStream {
        let grammar = self.grammar;
        let ty = gives_the_rules_value(id, grammar).then(|| self.signature.ty(&grammar.rule_of(id).ty));
        let surroundings = Surroundings { ty, ..Surroundings::at(id, grammar) };
        let mark = self.span_mark(id);
        self.value(id, actions::block(block, &code!(p.span(#mark)), &surroundings, self.signature))
    }

    /// A `&Follow` for the point after `node`.
    pub fn after(&self, node: NodeId) -> TokenStream {
        self.plan.steps[node].follow.as_ref().map_or_else(|| code!(follow), |follow| self.follow(follow))
    }

    pub fn is_in_peek(&self, node: NodeId) -> bool {
        self.grammar.rule_of(node).role != Role::Parser
    }

    /// Whether the automaton of a peek may be cutting the text at `node`.
    fn has_cuts(&self, node: NodeId) -> bool {
        self.is_in_peek(node) && !self.plan.cuts.is_empty()
    }

    /// A loop over `round`. In a peek, it may jump over rounds that it remembers, `when` its own variables have no say.
    fn rounds(&self, node: NodeId, label: Option<TokenStream>, when: &TokenStream, round: &TokenStream) -> TokenStream {
        if !self.plan.steps[node].remembers {
            return code!(#label loop { #round });
        }
        let rule = self.grammar.nodes[node].rule;
        let (run, id, skips) = (names::local("run", node), number(node.index()), self.skips_of(node));
        let weakest = (!self.grammar.operators(rule).is_empty()).then(|| code!(weakest));
        // The tokens that may follow from outside are more than the memo can tell apart.
        let can_jump = !self.plan.told_of_outside.contains(rule);
        code!({
            let mut #run = <__rt::LoopRun as ::core::default::Default>::default();
            #label loop {
                if #can_jump && #when { p.start_round(&mut #run, follow, &[#id, #skips, #weakest]); }
                #round
            }
        })
    }

    fn reader(&self, node: NodeId) -> TokenStream {
        if self.is_in_peek(node) { code!(__rt::Reader::Peek) } else { code!(__rt::Reader::Parser) }
    }

    /// Leaves the rule of `node`, since the next token does not fit.
    fn fail(&self, node: NodeId) -> TokenStream {
        if self.is_in_peek(node) {
            let names_end = self.plan.steps[node].names_end;
            code!(return __rt::Err(p.mismatch(#names_end));)
        } else {
            code!(return __rt::Err(p.unexpected());)
        }
    }

    /// `expression` as the value of `node`, or as a statement if that has none.
    fn value(&self, node: NodeId, expression: TokenStream) -> TokenStream {
        if self.grammar.nodes[node].value == Value::Own { expression } else { code!(let _ = #expression;) }
    }

    /// `value`, at the place of `node` if something uses it.
    fn located(&self, node: NodeId, value: TokenStream) -> TokenStream {
        let node = &self.grammar.nodes[node];
        if node.value == Value::Unused { value } else { names::located(value, node.place) }
    }

    /// Keeps the start of `node` in `variable`. The user's own lexer has to be asked for the token there.
    fn mark(&self, node: NodeId, variable: &TokenStream) -> TokenStream {
        let look = self.plan.steps[node].must_fetch.then(|| code!(p.look();));
        code!(#look let #variable = p.mark();)
    }

    /// The list of skips in force at `node`.
    pub fn skips_of(&self, node: NodeId) -> TokenStream {
        skip_list(self.plan.skip_lists.in_force(self.grammar.nodes[node].rule))
    }

    fn gaps(&self, node: NodeId) -> GapCode {
        let from = names::local("progress", node);
        let is_noted = self.plan.counts_move_gaps && !self.is_in_peek(node);
        let note = |lists: TokenStream| is_noted.then(|| code!(p.lexer.note_claim(#from, #lists);));
        let (between, releases) = match self.plan.steps[node].gaps {
            Gaps::Free => return GapCode::default(),
            Gaps::Claimed(skips) => {
                let skips = skip_list(skips);
                let note = note(code!(1 << #skips));
                (code!(p.lexer.claim_gap(#from, #skips); #note), false)
            }
            Gaps::Forbidden { releases } => {
                let note = note(code!(0));
                (code!(p.lexer.forbid_gap(#from); #note), releases)
            }
        };
        let note = note(code!(!0));
        let end = if releases { code!(p.lexer.release_gap(#from); #note) } else { code!() };
        let start = code!(let #from = p.progress(););
        if self.has_cuts(node) {
            return GapCode {
                start,
                between: code!(if p.cuts_alone() { #between }),
                end: code!(if p.cuts_alone() { #end }),
            };
        }
        GapCode { start, between, end }
    }
}

fn skip_list(skips: InForce) -> TokenStream {
    match skips {
        InForce::Inherited => code!(skips),
        InForce::List(list) => quote::ToTokens::into_token_stream(number(list)),
    }
}
