//! `[attributes] [visibility] name[<params>][[name: Type, ...]][: Type] = alternatives;`

use proc_macro2::{Delimiter, Group, TokenStream};

use super::attributes::{Attribute, Attributes};
use super::cursor::Cursor;
use super::types::parse_value_type;
use super::{Alternative, Argument, Code, Header, Name, Rule, Spacing, Type, alternatives, header, notations, tokens};
use crate::support::diagnostic::{Diagnostic, Diagnostics, Place};

/// How far in front of an `=` the search for the start of its declaration goes.
const LONGEST_HEAD: usize = 48;

/// Whether a whole, sound head of a rule comes next, up to its `=`.
pub fn starts_here(mut cursor: Cursor<'_>) -> bool {
    let mut diagnostics = Diagnostics::default();
    let is_sound = head(&mut cursor, &mut diagnostics).is_ok() && diagnostics.errors.is_empty();
    is_sound && (cursor.is("=") || notations::foreign_equals(cursor).is_some())
}

pub fn parse(
    mut attributes: Attributes,
    cursor: &mut Cursor<'_>,
    diagnostics: &mut Diagnostics,
) -> Result<Rule, Diagnostic> {
    let start = *cursor;
    let peg_error = notations::peg_rule(cursor);
    let Head { visibility, name, parameters, rust_parameters, ty } = head(cursor, diagnostics)?;
    let recover = attributes.take("recover", diagnostics, |attribute| match attribute.flag() {
        Ok(place) if ty.is_none() => Ok(Code::in_braces(TokenStream::new(), place.last)),
        _ => attribute.code(),
    });
    let mut rule = Rule {
        id: super::SyntaxId::PENDING,
        passed: attributes.take_docs_and_lints(),
        label: attributes.take("label", diagnostics, Attribute::string),
        spacing: if attributes.take_flag("no_skip", diagnostics) { Spacing::NoSkips } else { Spacing::Skips },
        lookahead: attributes.take("lookahead", diagnostics, Attribute::lookahead),
        skips: attributes.take("skip", diagnostics, Attribute::names),
        alternatives: vec![Alternative::broken(name.span.into())],
        is_entry: visibility.is_some() || start.is_word("pub") && peg_error.is_some(),
        visibility: visibility.unwrap_or_else(|| quote::quote!(pub)),
        name,
        parameters,
        rust_parameters,
        ty,
        recover,
    };
    attributes.finish(diagnostics);
    if let Some(error) = peg_error {
        diagnostics.error_once(error);
        rule.ty = Some(Type::broken());
        cursor.take_until(|mut here| here.is(";") || notations::peg_rule(&mut here).is_some());
        cursor.eat(";");
    } else {
        let place = cursor.since(start);
        body(cursor, &mut rule, place, diagnostics);
    }
    Ok(rule)
}

/// Reports each Rust parameter that has the name of one of the header's, and gives it another for the stubs.
pub fn rename_clashes(rule: &mut Rule, header: &Header, diagnostics: &mut Diagnostics) {
    for Argument { name, .. } in &mut rule.rust_parameters {
        if header.arguments.iter().any(|argument| argument.name == *name) {
            let error = Diagnostic::new(name.span(), format!("the header has an argument called `{name}` already"));
            diagnostics.error(error.help("rename this one, or remove it: every rule sees the header's arguments"));
            *name = quote::format_ident!("_{}", name);
        }
    }
}

struct Head {
    visibility: Option<TokenStream>,
    name: Name,
    parameters: Vec<Name>,
    rust_parameters: Vec<Argument>,
    ty: Option<Type>,
}

fn head(cursor: &mut Cursor<'_>, diagnostics: &mut Diagnostics) -> Result<Head, Diagnostic> {
    // A rule may be called `pub`.
    let has_visibility = cursor.is_word("pub")
        && (cursor.ahead(1).ident().is_some() || cursor.ahead(1).group(Delimiter::Parenthesis).is_some());
    let visibility = has_visibility.then(|| {
        diagnostics
            .report(header::check_visibility(header::take_visibility(cursor)))
            .unwrap_or_else(|| quote::quote!(pub))
    });
    let help = r#"a rule reads `name = "text" other_rule;`"#;
    let name = cursor.eat_ident().map(Name::of).ok_or_else(|| cursor.expected("a rule or a token").help(help))?;
    if name.text == "_" || name.text == "mut" {
        return Err(
            Diagnostic::new(name.span, format!("`{}` cannot name a rule", name.text)).help("choose another name")
        );
    }
    let parameters = if cursor.is("<") && !cursor.is("<-") { parameters(cursor)? } else { Vec::new() };
    let brackets = cursor.eat_group(Delimiter::Bracket).or_else(|| round_brackets(cursor, &name, diagnostics));
    let rust_parameters = brackets.map_or(Vec::new(), |brackets| header::arguments(brackets, diagnostics));
    let has_type = notations::foreign_equals(*cursor).is_none() && cursor.eat(":");
    let ty = has_type.then(|| {
        let written = cursor.take_type();
        // Without an `=`, this is a cut-off type or another tool's rule, and `body` says so.
        cursor.is("=").then(|| diagnostics.report(parse_value_type(written))).flatten().unwrap_or_else(Type::broken)
    });
    Ok(Head { visibility, name, parameters, rust_parameters, ty })
}

/// Reports the parameters of `name(a: T) = ...`, and gives them.
fn round_brackets<'t>(cursor: &mut Cursor<'t>, name: &Name, diagnostics: &mut Diagnostics) -> Option<&'t Group> {
    if !cursor.ahead(1).is("=") && !cursor.ahead(1).is(":") {
        return None;
    }
    let group = cursor.eat_group(Delimiter::Parenthesis)?;
    let (error, name) = (Diagnostic::new(group.span(), "a rule has no round brackets after its name"), &name.text);
    diagnostics.error_once(error.help(match group.stream().is_empty() {
        true => format!("write `{name}` alone, here and where it is used"),
        false => format!("parameters stand in square brackets: `{name}[limit: usize] = ...;`, used as `{name}[8]`"),
    }));
    Some(group)
}

fn parameters(cursor: &mut Cursor<'_>) -> Result<Vec<Name>, Diagnostic> {
    let help = "parameters are bare names, as in `list<Item, Separator>`";
    let mut parameters = Vec::new();
    cursor.take(1);
    while parameters.is_empty() || !cursor.eat(">") {
        parameters.push(cursor.eat_ident().map(Name::of).ok_or_else(|| cursor.expected("a parameter").help(help))?);
        if !cursor.eat(",") && !cursor.is(">") {
            return Err(cursor.expected("`,` or `>`").help(help));
        }
    }
    Ok(parameters)
}

fn body(cursor: &mut Cursor<'_>, rule: &mut Rule, head: Place, diagnostics: &mut Diagnostics) {
    let name = rule.name.text.clone();
    let foreign_equals = notations::foreign_equals(*cursor);
    if let Some(foreign_equals) = foreign_equals {
        let place = cursor.take(foreign_equals.len()).whole_place();
        diagnostics.error_once(notations::wrong_equals(foreign_equals, place, &name));
    } else if !cursor.eat("=") {
        diagnostics.error_once(missing_equals(rule, head, cursor.is(";")));
        if !starts_here(*cursor) {
            cursor.skip_declaration();
        }
        return;
    }
    let written = take_body(cursor);
    if let Some(error) = notations::pest_rule(written, &name) {
        diagnostics.error_once(error);
        cursor.eat(";");
        return;
    }
    let errors_before = diagnostics.errors.len();
    rule.alternatives = alternatives::parse(written, diagnostics);
    if !cursor.eat(";") && foreign_equals.is_none() {
        // A rule that is cut off has said so already, and may have lost alternatives.
        if diagnostics.errors.len() == errors_before || !cursor.is_empty() {
            diagnostics.error(cursor.missing_semicolon(&format!("the rule `{name}`")));
        }
        rule.alternatives.push(Alternative::broken(head));
    }
}

fn missing_equals(rule: &Rule, head: Place, is_complete: bool) -> Diagnostic {
    let name = &rule.name.text;
    if matches!(name.as_str(), "token" | "skip" | "pattern") && rule.ty.is_none() {
        let error = Diagnostic::new(head, format!("this `{name}` declares nothing"));
        return error.help(format!(r#"finish it, as in `{name} NAME = r"...";`"#));
    }
    let error = Diagnostic::new(head, format!("the rule `{name}` has no `=`"));
    match rule.ty {
        Some(_) if is_complete => notations::wrong_equals(":", head, name),
        Some(_) => error.help(format!("finish it, as in `{name}: Type = ...;`")),
        None => error.help(format!("write `{name} = ...;`")),
    }
}

/// Splits off the trees up to the rule's `;`, or up to the next declaration if that is missing.
fn take_body<'t>(cursor: &mut Cursor<'t>) -> Cursor<'t> {
    let mut ahead = *cursor;
    let body = ahead.take_until(|here| {
        here.is(";") || (here.is("=") && !here.is("=>")) || notations::foreign_equals(here).is_some()
    });
    if ahead.is_empty() || ahead.is(";") {
        return cursor.take(body.rest.len());
    }
    let starts_declaration = |&index: &usize| {
        let mut here = cursor.ahead(index).take(body.rest.len() - index + 3);
        Attributes::parse(&mut here, &mut Diagnostics::default());
        (tokens::starts_here(here).is_some() && starts_here(here.ahead(1))) || starts_here(here)
    };
    match (body.rest.len().saturating_sub(LONGEST_HEAD).max(1)..body.rest.len()).find(starts_declaration) {
        Some(length) => cursor.take(length),
        None => cursor.take_until(|here| here.is(";")),
    }
}
