//! What stands in for the parser in an editor, and in a grammar that has an error. None of it is ever run.
//!
//! All of the user's code goes into one function, with each binding at its type. The function declares no name that
//! this code could see, since an editor offers whatever is in scope, whatever its hygiene.

use descant_frontend::resolve::{NodeId, NodeKind, Part, Repeat, Rule, Source, Taken, Type, Value};
use descant_frontend::support::map::Set;
use descant_frontend::syntax::{Bounds, Code, Context, Count, Guard, Input, Item, ItemKind, Matcher, TokenDeclaration};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};

use crate::signature::Signature;

/// For the compiler. The first `error` stands inside a type, so the compiler is silent about whatever has that type.
pub fn items(error: &TokenStream, signature: &Signature<'_>) -> TokenStream {
    let grammar = signature.grammar;
    let stubs = Stubs { signature, checks_types: false };
    let mut members = signature.description(&stubs.unknown());
    // A generic rule that is wrongly `pub` is an entry once for each of its uses.
    let mut names = Set::default();
    for rule in grammar.entries() {
        let name = &grammar.rules[rule].syntax.name;
        if name.can_be_entry() && !signature.header.sets_only && names.insert(name.text.as_str()) {
            members.extend(signature.entry(rule, &code!(#[doc = "An entry rule."]), &code!(__rt::unfinished())));
        }
    }
    let function = stubs.function();
    signature.items(&code!(#[doc = ""]), &members, &code!(type __Unknown = [(); #error]; #function))
}

pub struct Stubs<'a> {
    pub signature: &'a Signature<'a>,
    /// Whether a block has to give its rule's type. After an error, the block may not be what its author meant.
    pub checks_types: bool,
}

impl Stubs<'_> {
    pub fn function(&self) -> TokenStream {
        let Signature { grammar, header, .. } = self.signature;
        let mut parameters = code!();
        for argument in &header.arguments {
            let (name, ty) = (&argument.name, self.signature.written(&argument.ty));
            parameters.extend(code!(#name: #ty,));
        }
        // After an unknown type, the compiler does not complain of the types that it cannot infer here.
        let mut body = discarded(&self.unknown());
        for token in &grammar.syntax.tokens {
            body.extend(self.token(token));
        }
        for rule in grammar.parser_rules() {
            body.extend(self.rule(&grammar.rules[rule]));
        }
        self.function_of(&parameters, &body)
    }

    /// A function that mentions the types of tokens and rules, and nothing else.
    pub fn types(&self) -> TokenStream {
        let grammar = self.signature.grammar;
        let mut body = code!();
        for token in &grammar.syntax.tokens {
            if let Some(ty) = &token.ty {
                body.extend(discarded(&self.unfinished(&self.signature.written(ty))));
            }
        }
        for rule in grammar.parser_rules() {
            body.extend(discarded(&self.value_of(&grammar.rules[rule].ty)));
        }
        self.function_of(&code!(), &body)
    }

    fn function_of(&self, parameters: &TokenStream, body: &TokenStream) -> TokenStream {
        let Signature { header, generics, .. } = self.signature;
        let Some(mut name) = header.name.clone() else { return code!() };
        // The struct's name is in scope anyway.
        name.set_span(Span::mixed_site());
        code!(fn #name #generics(#parameters) { #body })
    }

    fn token(&self, token: &TokenDeclaration) -> TokenStream {
        let ty = token.ty.as_ref().map(|ty| self.signature.written(ty));
        let mut statements = match (&token.block, &ty) {
            (Some(block), _) => discarded(&self.code(block, ty.as_ref())),
            (None, Some(ty)) => discarded(&self.unfinished(ty)),
            (None, None) => code!(),
        };
        if let Some(function) = &token.extend {
            statements.extend(discarded(function));
        }
        match (&token.matcher, &self.signature.header.input) {
            (Matcher::Rust(pattern), Input::Tokens(ty)) => {
                let (runtime, token) = (self.signature.runtime(), self.unfinished(&self.signature.written(ty)));
                code!(if let #runtime::Some(#pattern) = #runtime::Some(#token) { #statements })
            }
            _ => statements,
        }
    }

    fn rule(&self, rule: &Rule<'_>) -> TokenStream {
        let ty = rule.syntax.ty.as_ref().map(|_| self.signature.ty(&rule.ty));
        let mut statements = code!();
        for parameter in &rule.parameters {
            let (name, value) = (parameter.name, self.value_of(&parameter.ty));
            statements.extend(code!(let #name = #value;));
        }
        if let Some(ty) = &ty {
            statements.extend(discarded(&self.unfinished(ty)));
        }
        if let Some(value) = &rule.syntax.recover {
            statements.extend(discarded(&self.code(value, ty.as_ref())));
        }
        statements.extend(discarded(&self.node(rule.body, ty.as_ref())));
        let lints = &rule.syntax.passed.lints;
        code!(#lints let _ = { #statements };)
    }

    /// The value of a node. `expected` is its type, where the user has written that.
    fn node(&self, id: NodeId, expected: Option<&TokenStream>) -> TokenStream {
        let grammar = self.signature.grammar;
        let node = &grammar.nodes[id];
        let expected = expected.filter(|_| node.value == Value::Own && node.spans == 0);
        let value = match &node.kind {
            NodeKind::Token(token) => match grammar.tokens[*token].ty() {
                Some(ty) => self.unfinished(&self.signature.written(ty)),
                None => self.value_of(&Type::Text),
            },
            NodeKind::Call(rule, _) => self.after(&node.arguments, self.value_of(&grammar.rules[*rule].ty)),
            NodeKind::Take(length, Taken::Bytes) => self.after(&[length], self.value_of(&Type::Text)),
            NodeKind::Take(parser, Taken::Embedded) => {
                let (runtime, parser) = (self.signature.runtime(), self.code(parser, None));
                code!(#runtime::unfinished_parse(#parser))
            }
            NodeKind::LeftOperand => self.value_of(&grammar.rules[node.rule].ty),
            NodeKind::Action(block) => self.code(block, expected),
            NodeKind::Sequence(parts) => self.sequence(parts, expected),
            NodeKind::Repeat(repeat) => self.repeat(id, repeat),
            NodeKind::Choice(_) | NodeKind::Operators { .. } => self.choice(id, expected),
            NodeKind::Broken => return self.unknown(),
        };
        let value = self.after(&expressions_in_peek(node.source), value);
        let (text, span) = (self.value_of(&Type::Text), self.value_of(&Type::Span));
        let value = match node.value {
            Value::Own => value,
            Value::Text | Value::Skipped => code!({ let _ = #value; #text }),
            Value::Unused | Value::Unit => code!({ let _ = #value; }),
        };
        (0..node.spans).fold(value, |value, _| code!((#value, #span)))
    }

    /// In `A x:B`, the value of `A` goes into a variable before `x` is bound, so that its code cannot see `x`.
    fn sequence(&self, parts: &[Part<'_>], expected: Option<&TokenStream>) -> TokenStream {
        let grammar = self.signature.grammar;
        let expected = expected.filter(|_| parts.iter().filter(|part| grammar.gives_value(part)).count() == 1);
        let last_binding = parts.iter().rposition(|part| part.binding.is_some());
        let (mut statements, mut values) = (code!(), Vec::new());
        for (index, part) in parts.iter().enumerate() {
            if !grammar.gives_value(part) {
                let binding = part.binding.cloned().unwrap_or_else(|| code!(_));
                let value = self.node(part.node, None);
                statements.extend(code!(let #binding = #value;));
            } else if last_binding.is_some_and(|last| index < last) {
                let name = Ident::new(&format!("value_{index}"), Span::mixed_site());
                let value = self.node(part.node, expected);
                statements.extend(code!(let #name = #value;));
                values.push(code!(#name));
            } else {
                values.push(self.node(part.node, expected));
            }
        }
        code!({ #statements (#(#values),*) })
    }

    fn repeat(&self, id: NodeId, repeat: &Repeat<'_>) -> TokenStream {
        let mut statements = self.conditions(id);
        if let Some((separator, _)) = repeat.separator {
            statements.extend(discarded(&self.node(separator, None)));
        }
        let wrapper = if repeat.count == Count::Optional { code!(Some) } else { code!(unfinished_list) };
        let (runtime, body) = (self.signature.runtime(), self.node(repeat.body, None));
        let value = match repeat.bounds.and_then(Bounds::array_length) {
            Some(length) => code!(::core::array::from_fn::<_, #length, _>(|_| #body)),
            None => code!(#runtime::#wrapper(#body)),
        };
        self.after(&repeat.bounds.map_or(Vec::new(), Bounds::expressions), code!({ #statements #value }))
    }

    /// A block that evaluates `expressions`, such as the arguments of a call, and then gives `value`.
    fn after(&self, expressions: &[&Code], value: TokenStream) -> TokenStream {
        let mut statements = code!();
        for expression in expressions {
            statements.extend(discarded(&self.code(expression, None)));
        }
        if expressions.is_empty() { value } else { code!({ #statements #value }) }
    }

    /// Only the first branch gives the type, so branches that disagree cause no further error.
    fn choice(&self, id: NodeId, expected: Option<&TokenStream>) -> TokenStream {
        let branches = self.signature.grammar.nodes[id].kind.children();
        let [first, others @ ..] = &branches[..] else { return self.unknown() };
        let mut statements = self.conditions(id);
        for &branch in others {
            statements.extend(discarded(&self.node(branch, expected)));
        }
        let first = self.node(*first, expected);
        code!({ #statements #first })
    }

    fn conditions(&self, node: NodeId) -> TokenStream {
        let mut statements = code!();
        for guard in self.signature.grammar.nodes[node].kind.guards() {
            if let Some(condition) = guard.when {
                statements.extend(discarded(&self.code(condition, None)));
            }
        }
        statements
    }

    fn code(&self, code: &Code, expected: Option<&TokenStream>) -> TokenStream {
        let mut macros = code!();
        for &(context, _) in &code.context {
            let (name, value) = (Ident::new(context.name(), Span::mixed_site()), self.context(context));
            macros.extend(code!(macro_rules! #name { () => { #value }; }));
        }
        let ty = expected.filter(|_| self.checks_types).cloned().unwrap_or_else(|| code!(_));
        let (runtime, error) = (self.signature.runtime(), &self.signature.error);
        let mut block = Group::new(Delimiter::Brace, code.tokens.clone());
        block.set_span(Span::mixed_site().located_at(code.span));
        code!({ #macros #runtime::unfinished_action::<#ty, #error>(|| #runtime::Ok(#block)) })
    }

    fn context(&self, context: Context) -> TokenStream {
        match (context, &self.signature.header.input) {
            (Context::Span, _) => self.value_of(&Type::Span),
            (Context::Next, Input::Tokens(token)) => {
                let (runtime, token) = (self.signature.runtime(), self.signature.written(token));
                self.unfinished(&code!(#runtime::Option<&#token>))
            }
            _ => self.value_of(&Type::Text),
        }
    }

    fn value_of(&self, ty: &Type<'_>) -> TokenStream {
        self.unfinished(&self.signature.ty(ty))
    }

    fn unknown(&self) -> TokenStream {
        self.unfinished(&self.signature.unknown())
    }

    fn unfinished(&self, ty: &TokenStream) -> TokenStream {
        let runtime = self.signature.runtime();
        code!(#runtime::unfinished::<#ty>())
    }
}

/// The arguments, counts and lengths in the `peek` that is written before a node.
fn expressions_in_peek(source: Source<'_>) -> Vec<&Code> {
    let guard = match source {
        Source::Alternative(alternative) => &alternative.guard,
        Source::Item(Item { kind: ItemKind::Repeat(repeat), .. }) => &repeat.guard,
        _ => &None,
    };
    let mut expressions = Vec::new();
    for peek in guard.iter().flat_map(Guard::peeks) {
        peek.visit(&mut |item| expressions.append(&mut item.expressions()));
    }
    expressions
}

fn discarded(value: &TokenStream) -> TokenStream {
    code!(let _ = #value;)
}
