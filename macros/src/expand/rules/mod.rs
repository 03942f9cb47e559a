//! The code for the nodes of rules, with a file for each kind that has children.
//!
//! The code for a node is the inside of a block: statements, and then its value if that is used. It sees the state
//! `p`, and `follow`, which says what may come after the rule.

mod choices;
mod dispatch;
mod functions;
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
use super::tokens;
use crate::analysis::Analysis;
use crate::lexer::Lexer;
use crate::resolve::{Grammar, NodeId, NodeKind, Operand, RuleId, TokenId, TokenSet, Value};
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
            NodeKind::Operators { operands, .. } => self.operators(id, *operands),
            NodeKind::LeftOperand => self.value(id, code!(left)),
            NodeKind::Take(_) | NodeKind::Broken => code!(),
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
        let grammar = self.grammar;
        let ty = gives_the_rules_value(id, grammar).then(|| self.signature.ty(&grammar.rule_of(id).ty));
        let surroundings = Surroundings { ty, ..Surroundings::at(id, grammar) };
        let mark = self.span_mark(id);
        self.value(id, actions::block(block, &code!(p.span(#mark)), &surroundings, self.signature))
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
