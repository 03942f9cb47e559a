//! The declarations `token`, `skip` and `pattern`.

use proc_macro2::{Delimiter, TokenTree};

use super::attributes::{Attribute, Attributes};
use super::cursor::Cursor;
use super::types::parse_value_type;
use super::{Code, Grammar, Header, Layout, Matcher, Name, TokenDeclaration, TokenKind, Type, literals, rules};
use crate::support::diagnostic::{Diagnostic, Diagnostics, Place};

/// The kind of declaration that comes next. All three words can also name a rule.
pub fn starts_here(mut cursor: Cursor<'_>) -> Option<TokenKind> {
    if cursor.is_word("pub") && cursor.ahead(2).ident().is_some() {
        cursor.take(1);
    }
    let kind = match cursor.eat_ident()?.to_string().as_str() {
        "token" => TokenKind::Token,
        "skip" => TokenKind::Skip,
        "pattern" => TokenKind::Piece,
        _ => return None,
    };
    (cursor.ident().is_some() || cursor.literal().is_some()).then_some(kind)
}

/// The tokens that `#[indentation]` declares.
pub fn of_indentation(header: &Header) -> Vec<TokenDeclaration> {
    // They have no declaration that could take a `#[label]`, and their names mean nothing to whoever typed the input.
    const LABELS: [&str; 3] = ["the end of the line", "an indented line", "the end of the block"];
    let mut tokens = Vec::new();
    for (index, name) in header.indentation.iter().enumerate() {
        tokens.push(TokenDeclaration {
            name: Some(name.clone()),
            matcher: Layout::ALL.get(index).map_or(Matcher::Broken, |&layout| Matcher::Layout(layout)),
            label: LABELS.get(index).map(|&label| label.to_owned()),
            allows_unused: true,
            ..TokenDeclaration::new(TokenKind::Token, name.span.into())
        });
    }
    tokens
}

/// Adds what is declared to `grammar`.
pub fn parse(
    kind: TokenKind,
    attributes: Attributes,
    cursor: &mut Cursor<'_>,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) -> Result<(), Diagnostic> {
    if cursor.eat_word("pub") {
        diagnostics.error_once(Diagnostic::new(cursor.previous, "only a rule can be `pub`").help("remove `pub`"));
    }
    let keyword = cursor.take(1).place();
    let is_text = !grammar.header.reads_tokens();
    if !is_text && kind != TokenKind::Token {
        let error = Diagnostic::new(keyword, "a grammar that reads tokens cannot have skips or patterns");
        return Err(error.help("do this in your lexer"));
    }
    let mut token = from_attributes(kind, attributes, cursor, is_text, diagnostics);
    let mut outcome = if is_text { text_token(cursor, &mut token) } else { rust_token(cursor, &mut token) };
    while outcome.is_ok() && is_bare_literal(&token) && cursor.eat(",") && !cursor.is(";") {
        let mut next = with_attributes_of(&token, cursor.place());
        outcome = text_token(cursor, &mut next);
        if outcome.is_ok() && !is_bare_literal(&next) {
            outcome = Err(Diagnostic::new(next.place, "only plain literals can share a declaration").help(ONE_EACH));
        }
        grammar.tokens.push(std::mem::replace(&mut token, next));
    }
    match outcome {
        Ok(()) if cursor.eat(";") => {}
        Ok(())
            if cursor.is_empty() || cursor.is("#") || starts_here(*cursor).is_some() || rules::starts_here(*cursor) =>
        {
            diagnostics.error(cursor.missing_semicolon("this declaration"));
        }
        _ => {
            let several = if cursor.is(",") {
                ONE_EACH
            } else if kind == TokenKind::Skip && cursor.group(Delimiter::Brace).is_some() {
                "a skip has no block; to keep comments, declare them with `token` and name them in the rules, or \
                 read them from the tree that `#[tree]` gives"
            } else {
                "a token is one string; to combine several, write one pattern, or a rule"
            };
            diagnostics.error(outcome.err().unwrap_or_else(|| cursor.expected("`;`").help(several)));
            if !rules::starts_here(*cursor) {
                cursor.skip_declaration();
            }
        }
    }
    grammar.tokens.push(token);
    Ok(())
}

const ONE_EACH: &str = "write one declaration for each token";

fn is_bare_literal(token: &TokenDeclaration) -> bool {
    let is_literal = matches!(token.matcher, Matcher::Literal(_));
    token.kind == TokenKind::Token && is_literal && token.name.is_none() && token.block.is_none()
}

fn with_attributes_of(token: &TokenDeclaration, place: Place) -> TokenDeclaration {
    TokenDeclaration {
        is_contextual: token.is_contextual,
        priority: token.priority,
        extend: token.extend.clone(),
        label: token.label.clone(),
        docs: token.docs.clone(),
        allows_unused: token.allows_unused,
        allows_shadowed: token.allows_shadowed,
        ..TokenDeclaration::new(token.kind, place)
    }
}

fn from_attributes(
    kind: TokenKind,
    mut attributes: Attributes,
    cursor: &Cursor<'_>,
    is_text: bool,
    diagnostics: &mut Diagnostics,
) -> TokenDeclaration {
    let is_lexed = is_text && kind == TokenKind::Token;
    let passed = attributes.take_docs_and_lints();
    let token = TokenDeclaration {
        is_contextual: is_lexed && attributes.take_flag("contextual", diagnostics),
        priority: is_lexed.then(|| attributes.take("priority", diagnostics, Attribute::integer)).flatten().unwrap_or(0),
        extend: (is_text && kind != TokenKind::Piece)
            .then(|| attributes.take("extend", diagnostics, Attribute::path))
            .flatten(),
        label: (kind == TokenKind::Token).then(|| attributes.take("label", diagnostics, Attribute::string)).flatten(),
        docs: passed.docs,
        allows_unused: passed.allows_unused,
        allows_shadowed: passed.allows_shadowed,
        ..TokenDeclaration::new(kind, cursor.place())
    };
    attributes.finish(diagnostics);
    token
}

/// `NAME [: Type] = string [{ block }]`, or a string alone.
fn text_token(cursor: &mut Cursor<'_>, token: &mut TokenDeclaration) -> Result<(), Diagnostic> {
    if let Some(name) = cursor.eat_ident() {
        token.name = Some(Name::of(name));
        type_and_equals(cursor, token)?;
    }
    let help = r#"write a literal such as `"+"`, or a pattern such as `r"[a-z]+"`"#;
    let string = cursor.literal().ok_or_else(|| cursor.expected("a string").help(help))?;
    cursor.take(1);
    let matcher = literals::parse(string)?;
    let needs_name =
        token.kind == TokenKind::Piece || (token.kind == TokenKind::Token && matches!(matcher, Matcher::Pattern(_)));
    if token.name.is_none() && needs_name {
        let error = Diagnostic::new(string.span(), "a declared pattern needs a name");
        return Err(error.help(format!("write `NAME = {string}`")));
    }
    token.matcher = matcher;
    if token.kind == TokenKind::Token {
        token.block = cursor.eat_group(Delimiter::Brace).map(Code::new);
    }
    Ok(())
}

/// `NAME [: Type] = RustPattern [{ block }]`, or the same with a literal for the name.
fn rust_token(cursor: &mut Cursor<'_>, token: &mut TokenDeclaration) -> Result<(), Diagnostic> {
    match cursor.literal().map(literals::parse).transpose()? {
        Some(Matcher::Literal(alias)) => token.alias = Some(alias),
        Some(_) => return Err(cursor.expected("a name or a literal")),
        None => token.name = cursor.ident().map(Name::of),
    }
    cursor.take(1);
    type_and_equals(cursor, token)?;
    let mut is_in_lifetime = false;
    let mut pattern = cursor.take_until(|here| {
        let may_start = !std::mem::replace(&mut is_in_lifetime, here.is("'"));
        here.is(";") || here.is_word("if") || here.is("#") || may_start && starts_here(here).is_some()
    });
    if cursor.is_word("if") {
        let error = Diagnostic::new(cursor.place(), "a token's pattern takes no `if`");
        return Err(error.help(r#"put the value into the pattern, as in `Tok::Word("let")`"#));
    }
    if token.ty.is_some() {
        let Some((TokenTree::Group(block), before)) = pattern.rest.split_last().filter(|_| ends_in_braces(pattern))
        else {
            let error =
                Diagnostic::new(pattern.whole_place(), "a token with a type needs a block that gives its value");
            return Err(error.help("write it like `token N: i64 = Tok::Number(n) { n };`"));
        };
        (token.block, pattern.rest) = (Some(Code::new(block)), before);
    }
    if pattern.is_empty() || pattern.literal().is_some_and(|literal| literal.to_string().starts_with('r')) {
        return Err(pattern
            .expected("a Rust pattern")
            .help("this grammar reads tokens: write one such as `Tok::Plus`"));
    }
    token.matcher = Matcher::Rust(pattern.to_stream());
    Ok(())
}

fn ends_in_braces(cursor: Cursor<'_>) -> bool {
    cursor.ahead(cursor.rest.len().saturating_sub(1)).group(Delimiter::Brace).is_some()
}

fn type_and_equals(cursor: &mut Cursor<'_>, token: &mut TokenDeclaration) -> Result<(), Diagnostic> {
    if token.kind == TokenKind::Token && cursor.eat(":") {
        token.ty = Some(Type::broken());
        let ty = cursor.take_type();
        if !cursor.is("=") {
            let error = Diagnostic::new(token.place.to(ty.whole_place()), "this token has no `=`");
            return Err(error.help(r#"write `token NAME = r"pattern";`, or `token NAME: Type = r"pattern";`"#));
        }
        token.ty = Some(parse_value_type(ty)?);
    }
    if cursor.eat("=") {
        Ok(())
    } else {
        Err(cursor.expected("`=`").help(r#"a declaration reads `token NAME = r"pattern";`"#))
    }
}
