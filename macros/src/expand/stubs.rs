//! What stands in for the parser of a grammar that has an error. None of it is ever run.

use proc_macro2::TokenStream;
use quote::ToTokens;

use super::actions::{self, Surroundings};
use super::names;
use super::signature::Signature;
use crate::resolve::{NodeId, NodeKind, Part, Repeat, RuleId, Type, Value};
use crate::syntax::{Code, Context, Count};

/// The first `error` stands inside a type. The compiler is then silent about whatever has that type.
pub fn items(error: &TokenStream, signature: &Signature<'_>) -> TokenStream {
    let grammar = signature.grammar;
    let entries = grammar.entries().filter(|&rule| grammar.rules[rule].syntax.name.can_be_entry());
    let entries =
        entries.map(|rule| signature.entry(rule, &code!(#[doc = "An entry rule."]), &code!(__rt::unfinished())));
    let members = entries.chain([signature.description(&unknown())]).collect();
    let stubs = Stubs { signature };
    let has_code = |&rule: &RuleId| {
        grammar.rules[rule]
            .nodes()
            .map(|node| &grammar.nodes[node].kind)
            .any(|kind| kind.is_action() || kind.guards().iter().any(|guard| guard.when.is_some()))
    };
    let functions = grammar.rules.ids().filter(has_code).map(|rule| stubs.rule(rule));
    signature.items(&code!(#[doc = ""]), &members, &code!(type __Unknown = [(); #error]; #(#functions)*))
}

struct Stubs<'a> {
    signature: &'a Signature<'a>,
}

impl Stubs<'_> {
    /// The rule's actions, each with its bindings at their types.
    fn rule(&self, rule: RuleId) -> TokenStream {
        let Signature { grammar, generics, .. } = self.signature;
        let lints = &grammar.rules[rule].syntax.passed.lints;
        let name = names::rule(rule, grammar);
        let args = self.signature.args_parameter();
        let body = self.node(grammar.rules[rule].body);
        let unknown = unknown();
        // After `unknown`, the compiler does not complain of the types that it cannot infer here.
        code!(#lints fn #name #generics(#args) { let _ = #unknown; let _ = #body; })
    }

    fn node(&self, id: NodeId) -> TokenStream {
        let grammar = self.signature.grammar;
        let node = &grammar.nodes[id];
        let value = match &node.kind {
            NodeKind::Token(token) => match grammar.tokens[*token].ty() {
                Some(ty) => unfinished(&self.signature.written(ty)),
                None => self.text(),
            },
            NodeKind::Call(rule, _) => unfinished(&self.signature.ty(&grammar.rules[*rule].ty)),
            NodeKind::LeftOperand => unfinished(&self.signature.ty(&grammar.rules[node.rule].ty)),
            NodeKind::Action(block) => self.code(block, id),
            NodeKind::Sequence(parts) => self.sequence(parts),
            NodeKind::Repeat(repeat) => self.repeat(id, repeat),
            NodeKind::Choice(_) | NodeKind::Operators { .. } => self.choice(id),
            NodeKind::Broken => return unknown(),
        };
        let replacement = if node.value == Value::Text { self.text() } else { code!(()) };
        if node.value == Value::Own { value } else { code!({ let _ = #value; #replacement }) }
    }

    fn sequence(&self, parts: &[Part<'_>]) -> TokenStream {
        let name = |part: &Part<'_>| names::local("value", part.node);
        let values = parts.iter().filter(|part| self.signature.grammar.gives_value(part)).map(name);
        let parts = parts.iter().map(|part| {
            let pattern = part.binding.cloned().unwrap_or_else(|| name(part).into_token_stream());
            let value = self.node(part.node);
            code!(let #pattern = #value;)
        });
        code!({ #(#parts)* (#(#values),*) })
    }

    fn repeat(&self, id: NodeId, repeat: &Repeat<'_>) -> TokenStream {
        let guard = self.conditions(id);
        let body = self.node(repeat.body);
        let separator = repeat.separator.iter().map(|&(separator, _)| self.node(separator));
        let wrapper = if repeat.count == Count::Optional { code!(Some) } else { code!(unfinished_list) };
        code!({ #guard #(let _ = #separator;)* __rt::#wrapper(#body) })
    }

    /// Only the first branch gives the type, so branches that disagree cause no further error.
    fn choice(&self, id: NodeId) -> TokenStream {
        let mut others = self.signature.grammar.nodes[id].kind.children().into_iter().map(|child| self.node(child));
        let first = others.next().unwrap_or_else(unknown);
        let guards = self.conditions(id);
        code!({ #guards #(let _ = #others;)* #first })
    }

    fn conditions(&self, node: NodeId) -> TokenStream {
        let guards = self.signature.grammar.nodes[node].kind.guards();
        let conditions = guards.iter().filter_map(|guard| guard.when).map(|condition| self.code(condition, node));
        code!(#(let _ = #conditions;)*)
    }

    fn code(&self, code: &Code, node: NodeId) -> TokenStream {
        let variables = code.context.iter().map(|&(context, _)| {
            let name = names::context(context);
            let value = if context == Context::Span { unfinished(&code!(__descant::Span)) } else { self.text() };
            code!(let #name = #value;)
        });
        let prelude = actions::prelude(code, &Surroundings::at(node, self.signature.grammar), self.signature);
        let error = &self.signature.error;
        let value = actions::braced(code);
        code!({ #(#variables)* #prelude __rt::unfinished_action::<_, #error>(|| __rt::Ok(#value)) })
    }

    fn text(&self) -> TokenStream {
        unfinished(&self.signature.ty(&Type::Text))
    }
}

fn unfinished(ty: &TokenStream) -> TokenStream {
    code!(__rt::unfinished::<#ty>())
}

fn unknown() -> TokenStream {
    unfinished(&code!(__Unknown))
}
