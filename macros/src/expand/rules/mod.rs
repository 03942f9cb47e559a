//! One function for each rule, made of the code for its nodes.
//!
//! The code for a node is the inside of a block: statements, and then its value if that is used. It sees the state
//! `p`, and `follow`, which says what may come after the rule.

mod choices;
mod operators;
mod repeats;
mod sequences;

use std::rc::Rc;

use proc_macro2::TokenStream;

use super::actions::{self, Surroundings};
use super::calls::{CallKind, Calls, gives_the_rules_value};
use super::follows::Follows;
use super::inlining::Inlining;
use super::lexing::Lexing;
use super::names::{self, TokenNames, number};
use super::signature::Signature;
use super::{recovery, tokens};
use crate::analysis::Analysis;
use crate::lexer::Lexer;
use crate::resolve::{END, Grammar, NodeId, NodeKind, Operand, RuleId, TokenId, TokenSet, Value};
use crate::support::ids::Id;
use crate::syntax::{Code, Spacing};

pub struct Emitter<'a, 'g> {
    grammar: &'g Grammar<'g>,
    analysis: &'g Analysis<'g>,
    signature: &'a Signature<'g>,
    tokens: Rc<TokenNames>,
    calls: Calls<'g>,
    inlining: Inlining,
    follows: Follows<'g>,
    lexing: Lexing<'g>,
}

/// What the code in front of a node has found out about the next token.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ahead {
    /// Nothing, though a caller may have scanned it.
    Unknown,
    /// Nothing, and it is not worth asking whether it has been scanned.
    Fresh,
    /// If the node can start with it, it is in the variable `next`.
    Looked,
    /// It is in `next`, and the node starts with it.
    Predicted,
}

impl Ahead {
    fn is_in_next(self) -> bool {
        matches!(self, Ahead::Looked | Ahead::Predicted)
    }
}

impl<'a, 'g> Emitter<'a, 'g> {
    pub fn new(
        grammar: &'g Grammar<'g>,
        analysis: &'g Analysis<'g>,
        lexer: &'g Lexer,
        signature: &'a Signature<'g>,
    ) -> Self {
        let tokens = Rc::new(TokenNames::new(grammar));
        let calls = Calls::new(grammar);
        let lexing = Lexing::new(grammar, &analysis.contexts, lexer, tokens.clone());
        Self {
            grammar,
            analysis,
            signature,
            tokens,
            inlining: Inlining::new(grammar, &calls),
            calls,
            follows: Follows::new(grammar, analysis),
            lexing,
        }
    }

    /// Parses `input` from `rule` to the end.
    pub fn entry(&mut self, rule: RuleId) -> TokenStream {
        let ((first, follow), lexer) = (self.follows.around_entry(rule), self.lexing.constructor(self.signature));
        let args = (!self.signature.header.arguments.is_empty()).then(|| code!(let args = &mut args;));
        let (call, look) = (self.call_rule(rule, None, &follow), self.lexing.look(&TokenSet::of(END)));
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
        let (lexing, constants, follows) =
            (self.lexing.items(self.signature), self.tokens.constants(), self.follows.items());
        code!(#rules #(#tokens)* #lexing #constants #follows #recovery)
    }

    fn rule(&mut self, id: RuleId) -> TokenStream {
        let rule = &self.grammar.rules[id];
        let (name, ty, lints) = (names::rule(id, self.grammar), self.signature.ty(&rule.ty), &rule.syntax.passed.lints);
        let weakest = (!self.grammar.operators(id).is_empty()).then(|| code!(weakest));
        let extra = weakest.as_ref().map(|weakest| code!(#weakest: __rt::usize)).unwrap_or_default();
        let body = self.body(rule.body, &ty);
        let Some(fallback) = &rule.syntax.recover else {
            let function = self.signature.function(&name, &extra, &ty, &body);
            let (inline, outlined) = (self.inlining.attribute(id), self.outlined(id, &ty));
            return code!(#lints #inline #function #outlined);
        };
        let inner_name = names::item("attempt", id.index());
        let mark = fallback.needs_span().then(|| self.mark(rule.body, &mut Ahead::Unknown, &code!(mark)));
        let fallback =
            actions::block(fallback, &code!(p.span(mark)), &Surroundings::of_type(ty.clone()), self.signature);
        let wrapper =
            recovery::wrapper(id, &self.signature.call(&inner_name, &code!(follow), &code!(#weakest)), &fallback);
        let [outer, inner] = [(name, code!(#mark #wrapper)), (inner_name, body)]
            .map(|(name, body)| self.signature.function(&name, &extra, &ty, &body));
        code!(#lints #outer #lints #inner)
    }

    /// The functions of the alternatives that are kept out of their rule.
    fn outlined(&mut self, id: RuleId, ty: &TokenStream) -> TokenStream {
        let (rule, mut functions) = (&self.grammar.rules[id], TokenStream::new());
        for &node in &rule.alternatives {
            if self.inlining.is_outlined(node) {
                let (name, lints, body) =
                    (names::alternative(node, self.grammar), &rule.syntax.passed.lints, self.body(node, ty));
                let function = self.signature.function(&name, &code!(), ty, &body);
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

    fn node(&mut self, id: NodeId, mut ahead: Ahead) -> TokenStream {
        let node = &self.grammar.nodes[id];
        if node.value != Value::Text || matches!(node.kind, NodeKind::Token(_)) {
            return self.kind(id, ahead);
        }
        let is_marked = self.starts_with_left_operand(id);
        let start = if is_marked {
            names::local("start", self.grammar.rules[node.rule].body)
        } else {
            names::local("text", id)
        };
        let mark = (!is_marked).then(|| self.mark(id, &mut ahead, &code!(#start)));
        let inner = self.kind(id, ahead);
        let text = self.located(id, code!(p.lexer.slice(p.span(#start))));
        code!(#mark { #inner } #text)
    }

    fn kind(&mut self, id: NodeId, ahead: Ahead) -> TokenStream {
        match &self.grammar.nodes[id].kind {
            NodeKind::Token(token) => self.token(id, *token, ahead),
            NodeKind::Call(rule, operand) => self.call(id, *rule, *operand),
            NodeKind::Action(block) => self.action(id, block),
            NodeKind::Sequence(parts) => self.sequence(id, parts, ahead),
            NodeKind::Choice(_) => self.choice(id, ahead),
            NodeKind::Repeat(repeat) => self.repeat(id, repeat, ahead),
            NodeKind::Operators { operands, operators } => self.operators(id, *operands, operators),
            NodeKind::LeftOperand => self.value(id, code!(left)),
            NodeKind::Broken => code!(),
        }
    }

    fn token(&mut self, id: NodeId, token: TokenId, ahead: Ahead) -> TokenStream {
        let name = self.tokens.of(token);
        let look = match ahead {
            Ahead::Unknown => Some(self.lexing.look(&TokenSet::of(token))),
            Ahead::Fresh => Some(self.lexing.look_to_take(&TokenSet::of(token))),
            Ahead::Looked => Some(code!(next)),
            Ahead::Predicted => None,
        };
        let check = look.map(|look| code!(let next = #look; p.expect(next, #name)?;));
        let follow = self.follows.after(id);
        let conversion =
            tokens::name(token, self.grammar).map(|function| self.signature.call(&function, &follow, &code!()));
        let take =
            conversion.as_ref().map_or_else(|| code!(p.take(#follow);), |conversion| code!(let _ = #conversion?;));
        let (before, value) = match (self.grammar.nodes[id].value, conversion) {
            (Value::Own, Some(conversion)) => (code!(let value = #conversion?;), code!(value)),
            (Value::Own | Value::Text, _) => (code!(let text = p.lexer.token_text(); #take), code!(text)),
            (Value::Unused | Value::Unit, _) => (take, code!()),
        };
        let value = self.located(id, value);
        code!(#check #before #value)
    }

    fn call(&mut self, id: NodeId, rule: RuleId, operand: Option<Operand>) -> TokenStream {
        let kind = self.calls.kind(id);
        if kind == CallKind::Tail {
            return code!(continue 'rule;);
        }
        let follow = self.follows.after(id);
        let call = self.call_rule(rule, operand, &follow);
        let name = &self.grammar.rules[rule].name;
        let (descend, ascend) =
            (kind == CallKind::Descent).then(|| (code!(p.descend(#name)?;), code!(p.ascend();))).unzip();
        if self.grammar.nodes[id].value != Value::Own {
            return code!(#descend let _ = #call?; #ascend);
        }
        let value = self.located(id, code!(value));
        code!(#descend let value = #call?; #ascend #value)
    }

    fn call_rule(&self, rule: RuleId, operand: Option<Operand>, follow: &TokenStream) -> TokenStream {
        let weakest = (!self.grammar.operators(rule).is_empty()).then(|| number(operand.map_or(0, Operand::weakest)));
        self.signature.call(&names::rule(rule, self.grammar), follow, &code!(#weakest))
    }

    fn action(&mut self, id: NodeId, block: &Code) -> TokenStream {
        let (grammar, node) = (self.grammar, &self.grammar.nodes[id]);
        let ty = gives_the_rules_value(id, grammar).then(|| self.signature.ty(&grammar.rules[node.rule].ty));
        let mark = self.span_mark(id);
        self.value(
            id,
            actions::block(
                block,
                &code!(p.span(#mark)),
                &Surroundings { ty, ..Surroundings::at(id, grammar) },
                self.signature,
            ),
        )
    }

    /// `expression` as the value of `node`, or as a statement if that has none.
    fn value(&self, node: NodeId, expression: TokenStream) -> TokenStream {
        if self.grammar.nodes[node].value == Value::Own { expression } else { code!(let _ = #expression;) }
    }

    /// `value`, at the place of `node` if something uses it.
    fn located(&self, node: NodeId, value: TokenStream) -> TokenStream {
        if self.grammar.nodes[node].value == Value::Unused {
            value
        } else {
            names::located(value, self.grammar.nodes[node].place)
        }
    }

    /// What is known of the first `part` of something. If it can be empty, it need not start with the next token.
    fn at_start_of(&self, part: NodeId, ahead: Ahead) -> Ahead {
        if ahead == Ahead::Predicted && self.analysis.sets.nullable[part] { Ahead::Looked } else { ahead }
    }

    /// Keeps the start of `node` in `variable`. That is after the skips, so it may take a look.
    fn mark(&mut self, node: NodeId, ahead: &mut Ahead, variable: &TokenStream) -> TokenStream {
        let first = &self.analysis.sets.first[node];
        let look = (!first.is_empty() && !ahead.is_in_next() && !self.lexing.skips_ahead).then(|| {
            *ahead = Ahead::Looked;
            let look = self.lexing.look(first);
            code!(let next = #look;)
        });
        code!(#look let #variable = p.mark();)
    }

    /// The statements that forbid skips inside `node`, if it is written in a `#[no_skip]` rule.
    fn glue(&self, node: NodeId) -> Glue {
        if !self.follows.has_glue || self.grammar.nodes[node].spacing == Spacing::Spaced {
            return Glue::default();
        }
        let from = names::local("from", node);
        Glue {
            start: code!(let #from = p.progress();),
            gap: code!(p.lexer.glue(#from);),
            end: code!(p.lexer.unglue(#from);),
        }
    }
}

#[derive(Default)]
struct Glue {
    start: TokenStream,
    /// Stands between two parts.
    gap: TokenStream,
    end: TokenStream,
}
