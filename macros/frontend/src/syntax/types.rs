//! The Rust outside a grammar's blocks: types, paths, names and generic parameters.
//!
//! Generated code repeats them in many places, where a slip would give many errors that point nowhere useful. So syn
//! checks each of them once, here.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;
use syn::parse::Parse;

use super::code::{mentioned_names, visit_trees};
use super::cursor::{Cursor, flatten, is_punct};
use super::{Generics, Type, TypeForm, literals};
use crate::limits;
use crate::support::diagnostic::Diagnostic;

/// Whether `word`, which is spelled like a name, is one that Rust reserves.
pub fn is_keyword(word: &str) -> bool {
    syn::parse_str::<Ident>(word).is_err()
}

/// Reads all of `cursor` as a `T`.
pub(super) fn parse_rust<T: Parse>(cursor: Cursor<'_>, what: &str) -> Result<T, Diagnostic> {
    syn::parse2(for_syn(cursor, what)?).map_err(|reason| refused_by_syn(cursor, what, reason))
}

/// The trees of `cursor`, if syn can be trusted with them.
fn for_syn(cursor: Cursor<'_>, what: &str) -> Result<TokenStream, Diagnostic> {
    let tokens = cursor.to_stream();
    if cursor.is_empty() {
        return Err(cursor.expected(what));
    }
    check_length(cursor)?;
    if may_be_deep(&tokens) {
        return Err(too_large(cursor, format!("this has more than {} brackets and references", limits::NESTING)));
    }
    Ok(without_expressions(tokens))
}

fn refused_by_syn(cursor: Cursor<'_>, what: &str, reason: syn::Error) -> Diagnostic {
    let error = Diagnostic::new(cursor.whole_place(), format!("expected {what}"));
    let count = |sign| cursor.rest.iter().filter(|&tree| is_punct(Some(tree), sign)).count();
    if count('<') > count('>') { error.help("close each `<` with a `>`") } else { error.note(reason) }
}

/// How many of the trees in `tokens`, at any depth, pass `test`.
fn count_trees(tokens: &TokenStream, test: fn(&TokenTree) -> bool) -> usize {
    let mut count = 0;
    visit_trees(tokens, &mut |_, tree, _| count += usize::from(test(tree)));
    count
}

/// Whether `tokens` may nest too deeply for syn, which takes tens of kilobytes of stack for a level in a debug build.
fn may_be_deep(tokens: &TokenStream) -> bool {
    let opens_a_level = |tree: &TokenTree| match tree {
        TokenTree::Punct(sign) => matches!(sign.as_char(), '&' | '*' | '<'),
        other => matches!(other, TokenTree::Group(_)),
    };
    count_trees(tokens, opens_a_level) > limits::NESTING
}

fn check_length(cursor: Cursor<'_>) -> Result<(), Diagnostic> {
    if count_trees(&cursor.to_stream(), |_| true) > limits::TYPE_LENGTH {
        return Err(too_large(cursor, format!("this is longer than {} tokens", limits::TYPE_LENGTH)));
    }
    Ok(())
}

fn too_large(cursor: Cursor<'_>, headline: String) -> Diagnostic {
    Diagnostic::new(cursor.whole_place(), headline).help("name a part of it with a `type` alias outside the grammar")
}

/// `tokens` with a number in place of each expression, as in `[u8; 0]` and `Buffer<{0}>`. To read them all, syn would need
/// its feature `full`, which is slow to build. rustc checks them instead.
fn without_expressions(tokens: TokenStream) -> TokenStream {
    let mut kept = TokenStream::new();
    for tree in tokens {
        kept.extend(match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => quote!({ 0 }),
            TokenTree::Group(group) => {
                TokenTree::from(Group::new(group.delimiter(), without_expressions(group.stream()))).into()
            }
            TokenTree::Punct(punct) if punct.as_char() == ';' => return quote!(#kept; 0),
            TokenTree::Literal(literal) if literals::read(&literal).is_none() => quote!(0),
            other => other.into(),
        });
    }
    kept
}

/// `<'a, T: Bound, const N: usize>`
pub(super) fn parse_generics(cursor: Cursor<'_>) -> Result<Generics, Diagnostic> {
    let parsed: syn::Generics = parse_rust(cursor, "generic parameters")?;
    let names = parsed.params.iter().filter_map(|parameter| match parameter {
        syn::GenericParam::Type(parameter) => Some(parameter.ident.clone()),
        syn::GenericParam::Const(parameter) => Some(parameter.ident.clone()),
        syn::GenericParam::Lifetime(_) => None,
    });
    let inside = cursor.ahead(1).take(cursor.rest.len() - 2).to_stream();
    Ok(Generics {
        parameters: if parsed.params.empty_or_trailing() { inside } else { quote!(#inside,) },
        arguments: names.collect(),
        declares_input: parsed.lifetimes().any(|parameter| parameter.lifetime.ident == "input"),
    })
}

/// The type of a rule or a token, which generated code writes in places where Rust allows no `impl Trait`.
pub(super) fn parse_value_type(cursor: Cursor<'_>) -> Result<Type, Diagnostic> {
    let ty = parse_type(cursor)?;
    let has_macro = count_trees(&ty.tokens, |tree| is_punct(Some(tree), '!')) > 0;
    if !has_macro && mentioned_names(&ty.tokens).any(|name| name == "impl") {
        let error = Diagnostic::new(cursor.whole_place(), "the type of a rule or token cannot use `impl Trait`");
        return Err(error.help("name the type, or use a trait object such as `Box<dyn Trait>`"));
    }
    Ok(ty)
}

pub(super) fn parse_type(cursor: Cursor<'_>) -> Result<Type, Diagnostic> {
    let tokens = cursor.to_stream();
    check_length(cursor)?;
    // What is too deep for syn is left to rustc.
    if !may_be_deep(&tokens) {
        parse_rust::<syn::Type>(cursor, "a type")?;
    }
    let form = if cursor.group(Delimiter::Parenthesis).is_some_and(|tuple| flatten(tuple.stream()).is_empty()) {
        TypeForm::Unit
    } else if !cursor.is("&") {
        TypeForm::Other
    } else if cursor.ahead(if cursor.is("&'") { 3 } else { 1 }).is_word("mut") {
        TypeForm::MutableReference
    } else {
        TypeForm::Reference
    };
    Ok(Type { tokens: with_parentheses(tokens), form })
}

/// rustc does not see the invisible groups of a macro's output, so `&$t` needs real ones for `dyn Debug + Send`.
fn with_parentheses(ty: TokenStream) -> TokenStream {
    let trees = Vec::from_iter(ty);
    let rebuilt = |(index, tree): (usize, &TokenTree)| {
        let TokenTree::Group(group) = tree else { return tree.clone() };
        let is_ambiguous =
            group.delimiter() == Delimiter::None && ends_in_pointer(&trees[..index]) && has_bounds(group);
        let delimiter = if is_ambiguous { Delimiter::Parenthesis } else { group.delimiter() };
        let mut rebuilt = Group::new(delimiter, with_parentheses(group.stream()));
        rebuilt.set_span(group.span());
        rebuilt.into()
    };
    trees.iter().enumerate().map(rebuilt).collect()
}

/// Whether `trees` end in `&`, `&'a`, `&mut` or `*const`.
fn ends_in_pointer(trees: &[TokenTree]) -> bool {
    match trees {
        [before @ .., TokenTree::Ident(word)] => word == "mut" || word == "const" || is_punct(before.last(), '\''),
        _ => is_punct(trees.last(), '&'),
    }
}

/// Whether the type in `fragment` has a `+` of its own, unlike `Box<dyn Debug + Send>`.
fn has_bounds(fragment: &Group) -> bool {
    let trees = Vec::from_iter(fragment.stream());
    let mut cursor = Cursor::new(&trees, fragment.span());
    cursor.take_until_outside_angles(&["+"]);
    cursor.is("+")
}
