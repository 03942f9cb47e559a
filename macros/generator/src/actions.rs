//! The user's own code, with what it may see put around it: arguments, context macros, and a place for `?` to go.

use descant_frontend::resolve::{self, Grammar, NodeId, Parameter};
use descant_frontend::support::diagnostic::Place;
use descant_frontend::syntax::{Code, Context, Exit, Type, TypeForm, mentioned_names};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};

use crate::names::{self, number};
use crate::signature::Signature;

/// Where a piece of code stands.
#[derive(Default)]
pub struct Surroundings<'g> {
    /// The patterns of the bindings that it sees, the latest first.
    pub bindings: Vec<&'g TokenStream>,
    /// The type of its value, if that is known. Coercions need it.
    pub ty: Option<TokenStream>,
}

impl<'g> Surroundings<'g> {
    /// Those of code at the start of `node`.
    pub fn at(node: NodeId, grammar: &Grammar<'g>) -> Self {
        Self { bindings: grammar.bindings_before(node), ty: None }
    }

    pub fn of_type(ty: TokenStream) -> Self {
        Self { bindings: Vec::new(), ty: Some(ty) }
    }

    fn names(&self) -> impl Iterator<Item = Ident> {
        self.bindings.iter().flat_map(|pattern| mentioned_names(pattern))
    }

    /// The latest binding called `name`, if it is `mut`.
    fn mutable(&self, name: &str) -> Option<Ident> {
        let names = self.names().collect::<Vec<_>>();
        let index = names.iter().position(|bound| bound == name)?;
        names[..index].last().filter(|before| *before == "mut").map(|_| names[index].clone())
    }
}

/// An expression that runs a block. `span` is evaluated only if the block needs it.
pub fn block(
    block: &Code,
    span: &TokenStream,
    surroundings: &Surroundings<'_>,
    signature: &Signature<'_>,
) -> TokenStream {
    let span = block.needs_span().then(|| code!(let span = #span;));
    let text = block.uses(Context::Text).then(|| code!(let text = p.lexer.slice(span);));
    let prelude = prelude(block, surroundings, signature);
    let value = if block.exit == Exit::Never { braced(block) } else { fallible(block, surroundings, signature) };
    if span.is_none() && prelude.is_empty() { value } else { code!({ #span #text #prelude #value }) }
}

/// The condition of `#[when]`.
pub fn condition(condition: &Code, surroundings: &Surroundings<'_>, signature: &Signature<'_>) -> TokenStream {
    let method = if signature.header.reads_tokens() { code!(next_value) } else { code!(token_text) };
    let next = condition.uses(Context::Next).then(|| code!(let next = p.lexer.#method();));
    let skipped = condition.uses(Context::Skipped).then(|| code!(let skipped = p.lexer.skipped();));
    let rest = condition.uses(Context::Rest).then(|| code!(let rest = p.lexer.rest();));
    let prelude = prelude(condition, surroundings, signature);
    let value = braced(condition);
    code!({ #next #skipped #rest #prelude #value })
}

/// The header's arguments that no binding shadows, and each context macro as the variable of its name.
pub fn prelude(code: &Code, surroundings: &Surroundings<'_>, signature: &Signature<'_>) -> TokenStream {
    let arguments = signature.header.arguments.iter().enumerate();
    let visible = arguments.filter(|(_, argument)| surroundings.names().all(|name| name != argument.name));
    let arguments = visible.map(|(index, argument)| {
        let (name, index) = (&argument.name, number(index));
        let value = argument_value(&code!(args.#index), &argument.ty);
        code!(let #name = #value; let _ = &#name;)
    });
    let macros = code.context.iter().map(|&(context, _)| {
        let name = names::context(context);
        code!(macro_rules! #name { () => { #name }; })
    });
    arguments.chain(macros).collect()
}

/// Refuses a parameter that is neither `Copy` nor a `&mut`. In the copy of a rule for a peek, it need not be used.
pub fn parameter_check(parameter: &Parameter<'_>, is_of_parser: bool) -> TokenStream {
    let name = parameter.name;
    match &parameter.ty {
        _ if !is_of_parser => code!(let _ = &#name;),
        resolve::Type::Written(ty, _) if ty.form == TypeForm::Other => {
            let copy = argument_value(&code!(#name), ty);
            code!(let #name = #copy;)
        }
        _ => code!(),
    }
}

/// A reborrow or a copy of the argument that is stored in `place`.
fn argument_value(place: &TokenStream, ty: &Type) -> TokenStream {
    if ty.form == TypeForm::MutableReference {
        return code!(&mut *#place);
    }
    // If the type is not `Copy`, each use gives the same error on the type, and the compiler shows it once.
    let Some(written) = Place::of(&Vec::from_iter(ty.tokens.clone())) else { return place.clone() };
    let reference = names::located(code!(&#place), written);
    names::located(code!(__rt::Argument::copy(#reference)), written)
}

/// The braces are ours, so that no lint finds them needless, and stand where the user's do.
pub fn braced(code: &Code) -> TokenStream {
    let mut braces = Group::new(Delimiter::Brace, code.tokens.clone());
    braces.set_span(Span::mixed_site().located_at(code.span));
    code!(#braces)
}

/// A closure is what `?` and `return` leave.
fn fallible(block: &Code, surroundings: &Surroundings<'_>, signature: &Signature<'_>) -> TokenStream {
    let error = &signature.error;
    let value = braced(block);
    let ty = surroundings.ty.clone().unwrap_or_else(|| code!(_));
    // `total = add(total, x)?` moves `total` into the closure, which has to hand it back.
    let can_hand_back = block.exit == Exit::WithError && surroundings.ty.is_none();
    let assigned = block
        .assigned
        .iter()
        .filter(|_| can_hand_back)
        .filter_map(|name| surroundings.mutable(name))
        .collect::<Vec<_>>();
    // The block may be nothing but `todo!()` or a `return`. The `else` keeps the compiler from calling the rest
    // unreachable, where an `allow` would clash with the user's `forbid`.
    let inline = names::inline_in_release();
    let closure = |result: TokenStream| {
        code!(#inline || {
            let value: #ty = if true #value else { __rt::unfinished() };
            __rt::Ok(#result)
        })
    };
    let own_span = code!(__rt::Blame::<#error>::NEW.own_span());
    if assigned.is_empty() {
        let closure = closure(code!(value));
        return code!(p.check(span, __rt::action::<#ty, #error>(#closure), #own_span)?);
    }
    let closure = closure(code!((value, #(#assigned),*)));
    let fields = (1..=assigned.len()).map(number);
    code!({
        let outcome = p.check(span, __rt::action::<_, #error>(#closure), #own_span)?;
        #(#assigned = outcome.#fields;)*
        outcome.0
    })
}
