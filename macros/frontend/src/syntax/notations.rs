//! The notations of other tools, each with descant's spelling.

use proc_macro2::{Delimiter, Group, TokenTree};

use super::cursor::{Cursor, flatten, is_punct};
use crate::support::diagnostic::{Diagnostic, Place};

/// What another tool writes for `=`, if that comes next.
pub fn foreign_equals(cursor: Cursor<'_>) -> Option<&'static str> {
    ["::=", ":=", "->", "<-"].into_iter().find(|sign| cursor.is(sign))
}

pub fn wrong_equals(sign: &str, place: Place, rule: &str) -> Diagnostic {
    Diagnostic::new(place, format!("a rule is defined with `=`, not `{sign}`"))
        .help(format!("write `{rule} = ...;`, or `{rule}: Type = ...;` if it has a value"))
}

/// Recognises peg's `[pub] rule name()`, and leaves the cursor at the name.
pub fn peg_rule(cursor: &mut Cursor<'_>) -> Option<Diagnostic> {
    let mut ahead = *cursor;
    ahead.eat_word("pub");
    let start = ahead;
    let name = ahead.eat_word("rule").then(|| ahead.eat_ident())??;
    ahead.eat_group(Delimiter::Parenthesis)?;
    *cursor = start.ahead(1);
    let error = Diagnostic::new(ahead.since(start), "a rule is written without the word `rule`, and without `()`");
    Some(
        error
            .help(format!("write `{name} = ...;`, or `{name}: Type = ...;` if it has a value, and use it as `{name}`")),
    )
}

/// Recognises pest's `{ a ~ b }`, with or without a modifier in front.
pub fn pest_rule(body: Cursor<'_>, rule: &str) -> Option<Diagnostic> {
    let has_modifier = ["@", "$", "!"].iter().any(|modifier| body.is(modifier)) || body.is_word("_");
    let braces = body.ahead(usize::from(has_modifier)).group(Delimiter::Brace)?;
    let trees = flatten(braces.stream());
    let has_tilde = trees.iter().any(|tree| is_punct(Some(tree), '~'));
    let starts_with_choice = matches!(trees.as_slice(), [TokenTree::Literal(text), TokenTree::Punct(bar), ..]
        if bar.as_char() == '|' && text.to_string().starts_with('"'));
    (has_modifier || has_tilde || starts_with_choice).then(|| {
        Diagnostic::new(braces.span(), "braces hold Rust code, not the items of a rule")
            .help(format!("write the items side by side, without braces or `~`, and end with `;`: `{rule} = a b | c;`"))
    })
}

pub fn slash(place: Place) -> Diagnostic {
    Diagnostic::new(place, "alternatives are separated by `|`, not `/`")
        .note("their order means nothing: the next token chooses")
        .help("write `a | b`")
}

pub fn joiner(place: Place, joiner: &str) -> Diagnostic {
    Diagnostic::new(place, format!("items follow each other without `{joiner}`"))
        .help(format!("remove it, as in `a b`; to match it, write `{joiner:?}`"))
}

pub fn epsilon(place: Place) -> Diagnostic {
    Diagnostic::new(place, "the empty alternative is written `()`, not `ε`").help("write `()`")
}

/// For brackets that are neither a count nor the arguments of a rule.
pub fn square_brackets(brackets: &Group) -> Diagnostic {
    let inside = Cursor::new(&flatten(brackets.stream()), brackets.span()).to_text();
    let error = Diagnostic::new(brackets.span(), "a rule cannot contain square brackets");
    if inside.parse::<usize>().is_ok() {
        return error.help(format!("a count comes after a `*`, as in `item*[{inside}]`"));
    }
    let class = inside.replace("..=", "-").replace("..", "-").replace(['\'', '|'], "");
    let class = if class.contains('-') && !class.contains('"') { class } else { "a-z".to_owned() };
    error.help(format!(r#"a set of characters is a pattern, `r"[{class}]"`, and an optional part is `(...)?`"#))
}

/// Recognises `use Base::*` and `include!(..)` where a declaration starts, and moves past them.
pub fn import(cursor: &mut Cursor<'_>) -> Option<Diagnostic> {
    let start = *cursor;
    let after_use = cursor.ahead(if cursor.is_word("pub") { 2 } else { 1 });
    // A rule may be called `use`, as in `use ::= ...` or `use: ::core::primitive::u32 = ...`.
    let is_use = cursor.ahead(usize::from(cursor.is_word("pub"))).is_word("use")
        && (after_use.ident().is_some() || after_use.is("::") && after_use.ahead(2).ident().is_some());
    if is_use {
        cursor.take_until(|here| here.is(";"));
    } else if !eat_include(cursor) {
        return None;
    }
    let error = no_sharing(cursor.since(start));
    cursor.eat(";");
    Some(if is_use { error.help("a `use` for the Rust code in blocks goes above `grammar!`") } else { error })
}

fn eat_include(cursor: &mut Cursor<'_>) -> bool {
    cursor.is_word("include") && cursor.ahead(1).is("!") && !cursor.take(3).is_empty()
}

/// Moves past a path such as `Base::pair`.
fn eat_path(cursor: &mut Cursor<'_>) -> bool {
    let start = *cursor;
    while cursor.ident().is_some() && cursor.ahead(1).is("::") && cursor.ahead(3).ident().is_some() {
        cursor.take(3);
    }
    cursor.rest.len() < start.rest.len() && cursor.eat_ident().is_some()
}

fn no_sharing(place: Place) -> Diagnostic {
    Diagnostic::new(place, "a grammar cannot take rules from another grammar or file")
        .note("the macro sees only the text between its own braces")
        .help("run the other grammar's parser here, as in `embed!(Other::rule())`")
}

/// Recognises the repetitions `D{2,4}` and `{"," ID}`, which are no Rust.
pub fn repetition_in_braces(braces: &Group) -> Option<Diagnostic> {
    let trees = Vec::from_iter(braces.stream());
    let is_item = |tree: &TokenTree| match tree {
        TokenTree::Literal(literal) => literal.to_string().ends_with(['"', '\'']),
        TokenTree::Ident(name) => name != "union" && !super::is_keyword(&name.to_string()),
        TokenTree::Group(_) | TokenTree::Punct(_) => false,
    };
    let is_group = |tree: &TokenTree| matches!(tree, TokenTree::Group(it) if it.delimiter() == Delimiter::Parenthesis);
    let help = match trees.as_slice() {
        [first, second, ..] if (is_item(first) || is_group(first)) && is_item(second) => {
            r#"write `(...)*`; a list with separators is `item+ % ","`"#.to_owned()
        }
        _ if trees.len() <= 3 => {
            let inside = Cursor::new(&trees, braces.span()).to_text();
            let (min, max) =
                inside.split_once(',').filter(|_| inside.bytes().all(|it| it == b',' || it.is_ascii_digit()))?;
            format!("write the count after a `*`, as in `item*[{min}..{}{max}]`", if max.is_empty() { "" } else { "=" })
        }
        _ => return None,
    };
    Some(Diagnostic::new(braces.span(), "braces hold Rust code, not a repetition").help(help))
}

/// How to say "or the end of input" where a token would stand.
pub const END_OF_INPUT: &str = r#"a `pub` rule is followed by the end of input already; for lines of which the last needs no line break, write `line* %% "\n"`; elsewhere, `("\n" | #[peek($)] ())`"#;

/// Recognises an item of another tool, and moves past it.
pub fn item(cursor: &mut Cursor<'_>) -> Option<Diagnostic> {
    let start = *cursor;
    if let Some(brackets) = cursor.eat_group(Delimiter::Bracket) {
        return Some(square_brackets(brackets));
    }
    if eat_include(cursor) || eat_path(cursor) {
        return Some(no_sharing(cursor.since(start)));
    }
    let (headline, help) = if cursor.literal().is_some() && cursor.ahead(1).is("..") {
        cursor.take(if cursor.ahead(1).is("..=") { 5 } else { 4 });
        ("a rule cannot contain a range", r#"a set of characters is a pattern, such as `r"[a-z]"`"#.to_owned())
    } else if cursor.eat("=>") {
        cursor.take_until(|here| here.is("|"));
        ("an action is written in braces, not after `=>`", r#"write it like `"yes" { true }`"#.to_owned())
    } else if cursor.eat("!") || cursor.eat("&") {
        let error = Diagnostic::new(cursor.since(start), "a rule cannot look ahead with `!` or `&`").help(
            r#"to choose by the tokens ahead, put `#[peek(ID "=")]` or `#[unless("end")]` in front of the alternative"#,
        );
        return Some(error.help(r#"to match text up to a closer, write a lazy pattern such as `r"(?s)<!--.*?-->"`"#));
    } else if cursor.eat("$") {
        let error = Diagnostic::new(cursor.since(start), "a rule cannot contain `$`");
        return Some(error.help(END_OF_INPUT).help("for the matched text, use `text!()`"));
    } else {
        return None;
    };
    Some(Diagnostic::new(cursor.since(start), headline).help(help))
}
