//! Checks the pieces of Rust that a grammar holds outside its blocks: types, paths, names and generic parameters.
//!
//! Generated code repeats them in many places, where a slip would give many errors that point nowhere useful. Each
//! function here moves its cursor past one piece, and never goes back. Expressions and attributes inside a piece are left
//! to rustc. syn does the same job, but every user would have to build it. The tests compare the two.

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenTree};

use super::cursor::{Cursor, flatten};
use super::{GenericKind, GenericParameter};
use crate::support::diagnostic::Diagnostic;

type Outcome = Result<(), Diagnostic>;
type Reader = fn(&mut Cursor<'_>) -> Outcome;

/// The words that no edition since 2018 allows as a name.
const KEYWORDS: &[&str] = &[
    "_", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "if", "impl", "in", "let", "loop", "macro", "match",
    "mod", "move", "mut", "override", "priv", "pub", "ref", "return", "Self", "self", "static", "struct", "super",
    "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

pub fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains(&word)
}

pub fn name(cursor: &mut Cursor<'_>) -> Result<Ident, Diagnostic> {
    let Some(name) = cursor.ident() else { return Err(cursor.expected("a name")) };
    if is_keyword(&name.to_string()) {
        return Err(Diagnostic::new(name.span(), format!("Rust reserves the word `{name}`")));
    }
    cursor.take(1);
    Ok(name.clone())
}

/// `pub`, `pub(crate)` and the like.
pub fn visibility(cursor: &mut Cursor<'_>) -> Outcome {
    require(cursor.eat_word("pub"), *cursor, "`pub`")?;
    let Some(scope) = cursor.eat_group(Delimiter::Parenthesis) else { return Ok(()) };
    inside(
        scope,
        |scope| {
            if scope.eat_word("in") { path(scope) } else { require(eat_path_keyword(scope), *scope, "`crate`") }
        },
    )
}

/// A type, in a place where it may go on with `+ Bound`.
pub fn ty(cursor: &mut Cursor<'_>) -> Outcome {
    if cursor.eat_word("dyn") || cursor.eat_word("impl") || is_lifetime(*cursor) {
        return trait_bounds(cursor);
    }
    // Before the edition of 2021, a trait object needs no `dyn`.
    let may_be_trait = cursor.ident().is_some_and(|word| word != "_")
        || cursor.is("::")
        || cursor.group(Delimiter::Parenthesis).is_some();
    type_without_plus(cursor)?;
    if may_be_trait && cursor.eat("+") { bounds(cursor) } else { Ok(()) }
}

fn type_without_plus(cursor: &mut Cursor<'_>) -> Outcome {
    if let Some(tuple) = cursor.eat_group(Delimiter::Parenthesis) {
        inside(tuple, |cursor| list(cursor, ty))
    } else if let Some(array) = cursor.eat_group(Delimiter::Bracket) {
        inside(array, array_or_slice)
    } else if cursor.eat("!") || cursor.eat_word("_") {
        Ok(())
    } else if cursor.eat("&") {
        eat_lifetime(cursor);
        cursor.eat_word("mut");
        type_without_plus(cursor)
    } else if cursor.eat("*") {
        require(cursor.eat_word("const") || cursor.eat_word("mut"), *cursor, "`const` or `mut`")?;
        type_without_plus(cursor)
    } else if cursor.eat_word("dyn") || cursor.eat_word("impl") {
        require(!is_lifetime(*cursor), *cursor, "a trait")?;
        bound(cursor)
    } else if cursor.eat("<") {
        qualified_path(cursor)
    } else {
        binder(cursor)?;
        if cursor.is_word("unsafe") || cursor.is_word("extern") || cursor.is_word("fn") {
            function_pointer(cursor)
        } else {
            path_or_macro(cursor)
        }
    }
}

fn array_or_slice(cursor: &mut Cursor<'_>) -> Outcome {
    ty(cursor)?;
    if cursor.eat(";") {
        require(!cursor.take_until(|here| here.is(";")).is_empty(), *cursor, "a length")?;
    }
    Ok(())
}

/// The rest of `<Type as Trait>::Name`.
fn qualified_path(cursor: &mut Cursor<'_>) -> Outcome {
    ty(cursor)?;
    if cursor.eat_word("as") {
        path(cursor)?;
    }
    require(cursor.eat(">"), *cursor, "`>`")?;
    require(cursor.is("::") && !is_colon(*cursor), *cursor, "`::`")?;
    path(cursor)
}

fn function_pointer(cursor: &mut Cursor<'_>) -> Outcome {
    cursor.eat_word("unsafe");
    if cursor.eat_word("extern") && cursor.literal().is_some() {
        cursor.take(1);
    }
    require(cursor.eat_word("fn"), *cursor, "`fn`")?;
    signature(cursor, |parameter| {
        skip_attributes(parameter);
        if parameter.ident().is_some() && is_colon(parameter.ahead(1)) {
            parameter.take(2);
        }
        if parameter.eat("...") { Ok(()) } else { ty(parameter) }
    })
}

/// `(A, B) -> C`, after `fn` or `Fn`.
fn signature(cursor: &mut Cursor<'_>, parameter: Reader) -> Outcome {
    let Some(parameters) = cursor.eat_group(Delimiter::Parenthesis) else { return Err(cursor.expected("`(`")) };
    inside(parameters, |cursor| list(cursor, parameter))?;
    if cursor.eat("->") { type_without_plus(cursor) } else { Ok(()) }
}

fn path_or_macro(cursor: &mut Cursor<'_>) -> Outcome {
    path(cursor)?;
    if cursor.is("!") && matches!(cursor.rest.get(1), Some(TokenTree::Group(_))) {
        cursor.take(2);
    }
    Ok(())
}

pub fn path(cursor: &mut Cursor<'_>) -> Outcome {
    eat_separator(cursor);
    loop {
        // An invisible group is a fragment from `macro_rules!`, which rustc has checked.
        if !eat_path_keyword(cursor) && !cursor.eat_word("Self") && cursor.eat_group(Delimiter::None).is_none() {
            name(cursor)?;
        }
        if cursor.ahead(2).is("<") {
            eat_separator(cursor);
        }
        if cursor.eat("<") {
            list(cursor, generic_argument)?;
            require(cursor.eat(">"), *cursor, "`,` or `>`")?;
        }
        if cursor.ahead(2).group(Delimiter::Parenthesis).is_some() || !eat_separator(cursor) {
            return Ok(());
        }
    }
}

fn eat_path_keyword(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat_word("crate") || cursor.eat_word("self") || cursor.eat_word("super")
}

/// `'a`, `3`, `Type`, `Name = Type` or `Name: Bound`.
fn generic_argument(cursor: &mut Cursor<'_>) -> Outcome {
    if !cursor.ahead(2).is("+") && eat_lifetime(cursor) || eat_constant(cursor) {
        return Ok(());
    }
    let after = cursor.ahead(1);
    let may_be_name = cursor.ident().is_some() && (after.is("<") || after.is("=") || is_colon(after));
    ty(cursor)?;
    if may_be_name && cursor.eat("=") && !eat_constant(cursor) {
        ty(cursor)
    } else if may_be_name && eat_colon(cursor) {
        bounds(cursor)
    } else {
        Ok(())
    }
}

fn eat_constant(cursor: &mut Cursor<'_>) -> bool {
    let sign = usize::from(cursor.is("-"));
    if cursor.ahead(sign).literal().is_some() {
        cursor.take(sign + 1);
        return true;
    }
    cursor.eat_group(Delimiter::Brace).is_some() || cursor.eat_word("true") || cursor.eat_word("false")
}

/// The bounds of a trait object, which cannot all be lifetimes.
fn trait_bounds(cursor: &mut Cursor<'_>) -> Outcome {
    while is_lifetime(*cursor) {
        cursor.take(2);
        require(cursor.eat("+"), *cursor, "`+` and a trait")?;
    }
    bound(cursor)?;
    if cursor.eat("+") { bounds(cursor) } else { Ok(()) }
}

/// Any number of bounds with `+` between them, and perhaps after the last.
fn bounds(cursor: &mut Cursor<'_>) -> Outcome {
    while !(cursor.is_empty() || cursor.is(",") || cursor.is(">") || cursor.is("=") || cursor.is(";")) {
        bound(cursor)?;
        if !cursor.eat("+") {
            break;
        }
    }
    Ok(())
}

fn bound(cursor: &mut Cursor<'_>) -> Outcome {
    if eat_lifetime(cursor) {
        return Ok(());
    }
    if let Some(parentheses) = cursor.eat_group(Delimiter::Parenthesis) {
        return inside(parentheses, trait_bound);
    }
    if cursor.eat_word("use") {
        require(cursor.eat("<"), *cursor, "`<`")?;
        list(cursor, generic_argument)?;
        return require(cursor.eat(">"), *cursor, "`,` or `>`");
    }
    trait_bound(cursor)
}

fn trait_bound(cursor: &mut Cursor<'_>) -> Outcome {
    binder(cursor)?;
    cursor.eat("?");
    path(cursor)?;
    if eat_separator(cursor) || cursor.group(Delimiter::Parenthesis).is_some() { signature(cursor, ty) } else { Ok(()) }
}

/// `for<'a>`, if it is there.
fn binder(cursor: &mut Cursor<'_>) -> Outcome {
    if cursor.eat_word("for") {
        generic_parameters(cursor)?;
    }
    Ok(())
}

/// `<'a, T: Bound, const N: usize>`
pub fn generic_parameters(cursor: &mut Cursor<'_>) -> Result<Vec<GenericParameter>, Diagnostic> {
    require(cursor.eat("<"), *cursor, "`<`")?;
    let mut parameters = Vec::new();
    while !cursor.eat(">") {
        parameters.push(generic_parameter(cursor)?);
        require(cursor.eat(",") || cursor.is(">"), *cursor, "`,` or `>`")?;
    }
    Ok(parameters)
}

fn generic_parameter(cursor: &mut Cursor<'_>) -> Result<GenericParameter, Diagnostic> {
    let mut start = *cursor;
    skip_attributes(cursor);
    let kind = if cursor.eat("'") {
        GenericKind::Lifetime
    } else if cursor.eat_word("const") {
        GenericKind::Constant
    } else {
        GenericKind::Type
    };
    let name = name(cursor)?;
    if kind == GenericKind::Constant {
        require(eat_colon(cursor), *cursor, "`:`")?;
        ty(cursor)?;
    } else if kind == GenericKind::Type && eat_colon(cursor) {
        bounds(cursor)?;
    } else if eat_colon(cursor) {
        while eat_lifetime(cursor) && cursor.eat("+") {}
    }
    if kind != GenericKind::Lifetime && cursor.eat("=") && !(kind == GenericKind::Constant && eat_constant(cursor)) {
        ty(cursor)?;
    }
    let tokens = start.take(start.rest.len() - cursor.rest.len()).to_stream();
    Ok(GenericParameter { kind, name, tokens })
}

fn skip_attributes(cursor: &mut Cursor<'_>) {
    while cursor.is("#") && cursor.ahead(1).group(Delimiter::Bracket).is_some() {
        cursor.take(2);
    }
}

/// Whether a `:` comes next that is not half of a `::`.
fn is_colon(cursor: Cursor<'_>) -> bool {
    let [TokenTree::Punct(first), ..] = cursor.rest else { return false };
    cursor.is(":") && (first.spacing() == Spacing::Alone || !cursor.is("::") || cursor.is(":::"))
}

fn eat_colon(cursor: &mut Cursor<'_>) -> bool {
    is_colon(*cursor) && cursor.eat(":")
}

fn eat_separator(cursor: &mut Cursor<'_>) -> bool {
    !is_colon(*cursor) && cursor.eat("::")
}

fn is_lifetime(cursor: Cursor<'_>) -> bool {
    cursor.is("'") && cursor.ahead(1).ident().is_some()
}

fn eat_lifetime(cursor: &mut Cursor<'_>) -> bool {
    is_lifetime(*cursor) && !cursor.take(2).is_empty()
}

/// Items with commas between them, and perhaps after the last, up to a `>` or the end.
fn list(cursor: &mut Cursor<'_>, item: Reader) -> Outcome {
    while !cursor.is_empty() && !cursor.is(">") {
        item(cursor)?;
        if !cursor.eat(",") {
            break;
        }
    }
    Ok(())
}

/// Reads all that is in `group`.
fn inside(group: &Group, read: impl FnOnce(&mut Cursor<'_>) -> Outcome) -> Outcome {
    let trees = flatten(group.stream());
    let mut cursor = Cursor::new(&trees, group.span_open());
    read(&mut cursor)?;
    end(cursor)
}

/// Checks that nothing is left.
pub fn end(cursor: Cursor<'_>) -> Outcome {
    require(cursor.is_empty(), cursor, "nothing more")
}

fn require(is_there: bool, cursor: Cursor<'_>, what: &str) -> Outcome {
    if is_there { Ok(()) } else { Err(cursor.expected(what)) }
}
