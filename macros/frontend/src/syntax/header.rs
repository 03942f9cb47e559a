//! `[attributes] [visibility] parser Name[<generics>][(arg: Type, ...)];`

use proc_macro2::{Delimiter, Group, Ident, TokenStream};

use super::attributes::{Attribute, Attributes};
use super::cursor::{Cursor, flatten};
use super::types::{parse_generics, parse_rust, parse_type};
use super::{Argument, Code, Grammar, Header, Input, Layout, Name, Type};
use crate::support::diagnostic::{Diagnostic, Diagnostics, Place};

const EXAMPLE: &str = "start the grammar with a line such as `pub parser MyParser;`";

/// Whether a header comes next, after its attributes. A rule may be called `parser`.
pub fn starts_here(mut cursor: Cursor<'_>) -> bool {
    take_visibility(&mut cursor);
    cursor.eat_word("parser")
        && !cursor.is("=")
        && !cursor.is(":")
        && !cursor.is("<")
        && cursor.group(Delimiter::Bracket).is_none()
}

pub fn parse(cursor: &mut Cursor<'_>, diagnostics: &mut Diagnostics) -> Header {
    let mut after_attributes = *cursor;
    Attributes::parse(&mut after_attributes, &mut Diagnostics::default());
    if !starts_here(after_attributes) {
        return misspelled(after_attributes, cursor, diagnostics);
    }
    let mut header = from_attributes(Attributes::parse(cursor, diagnostics), diagnostics);
    header.visibility = diagnostics.report(check_visibility(take_visibility(cursor))).unwrap_or_default();
    cursor.take(1);
    if let Err(error) = signature(cursor, &mut header, diagnostics) {
        diagnostics.error(error);
        cursor.skip_declaration();
    } else if !cursor.eat(";") {
        diagnostics.error(cursor.missing_semicolon("the header"));
    }
    header
}

/// Reports a missing header. One with another word for `parser`, such as `grammar Name;`, still gives its name.
fn misspelled<'t>(mut line: Cursor<'t>, cursor: &mut Cursor<'t>, diagnostics: &mut Diagnostics) -> Header {
    diagnostics.error(Diagnostic::new(line.place(), "this grammar has no header").help(EXAMPLE));
    let visibility = check_visibility(take_visibility(&mut line)).unwrap_or_default();
    match (line.eat_ident(), line.ident().map(|_| line.take(1)), line.eat(";")) {
        (Some(_), Some(name), true) => {
            *cursor = line;
            Header { name: parse_rust(name, "a name").ok(), visibility, ..Header::default() }
        }
        _ => Header::default(),
    }
}

/// Splits off `pub` or `pub(...)`, if that comes next.
pub fn take_visibility<'t>(cursor: &mut Cursor<'t>) -> Cursor<'t> {
    let is_restricted = cursor.ahead(1).group(Delimiter::Parenthesis).is_some();
    cursor.take(if cursor.is_word("pub") { 1 + usize::from(is_restricted) } else { 0 })
}

pub fn check_visibility(visibility: Cursor<'_>) -> Result<TokenStream, Diagnostic> {
    if !visibility.is_empty() && parse_rust::<syn::Visibility>(visibility, "a visibility").is_err() {
        let error = Diagnostic::new(visibility.whole_place(), "this is not a visibility");
        return Err(error.help("write `pub` or `pub(crate)`; arguments come after the name"));
    }
    Ok(visibility.to_stream())
}

fn signature(cursor: &mut Cursor<'_>, header: &mut Header, diagnostics: &mut Diagnostics) -> Result<(), Diagnostic> {
    let name = parse_rust(cursor.take(usize::from(cursor.ident().is_some())), "the parser's name");
    header.name = Some(name.map_err(|error| error.help(EXAMPLE))?);
    if cursor.is("<") {
        let inside = cursor.ahead(1).take_until_outside_angles(&[">"]);
        let length = 1 + inside.rest.len() + usize::from(cursor.ahead(1 + inside.rest.len()).is(">"));
        header.generics = parse_generics(cursor.take(length))?;
    }
    if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
        header.arguments = arguments(group, diagnostics);
    }
    if cursor.is_word("where") {
        let error = Diagnostic::new(cursor.place(), "a header cannot have a `where` clause");
        return Err(error.help("put the bounds on the parameters, as in `parser Name<T: Clone>(value: T);`"));
    }
    Ok(())
}

/// A list of `name: Type`.
pub fn arguments(group: &Group, diagnostics: &mut Diagnostics) -> Vec<Argument> {
    let trees = flatten(group.stream());
    let mut cursor = Cursor::new(&trees, group.span_open());
    let mut arguments: Vec<Argument> = Vec::new();
    while !cursor.is_empty() {
        let mut written = cursor.take_until_outside_angles(&[","]);
        cursor.take(1);
        let place = written.whole_place();
        let word = written.take(1);
        let name = parse_rust::<Ident>(word, "a name").ok().filter(|_| written.eat(":"));
        let Some(name) = name else {
            let error = Diagnostic::new(place, "expected an argument of the form `name: Type`");
            diagnostics.error(error.help("for state that actions change, take a `&mut`, as in `depth: &mut u32`"));
            continue;
        };
        if arguments.iter().any(|earlier| earlier.name == name) {
            diagnostics
                .error(Diagnostic::new(name.span(), format!("two arguments are called `{name}`")).help("rename one"));
            continue;
        }
        let ty = diagnostics.report(parse_type(written)).unwrap_or_else(Type::broken);
        arguments.push(Argument { name, ty, passed_on: Code::expression(word) });
    }
    arguments
}

fn from_attributes(mut attributes: Attributes, diagnostics: &mut Diagnostics) -> Header {
    let input = attributes.take("input", diagnostics, input).unwrap_or_default();
    let indentation = indentation(&mut attributes, &input, diagnostics);
    if matches!(input, Input::Tokens(_)) {
        attributes.refuse_without_text(
            &["ignore_case", "skip_bom", "contextual", "scannerless", "skip", "tree"],
            diagnostics,
        );
    }
    let sets_only = attributes.take_flag("sets_only", diagnostics);
    let [tree, repair] = ["tree", "repair"].map(|name| {
        let place = attributes.take(name, diagnostics, Attribute::flag);
        if sets_only && let Some(place) = place {
            let error = Diagnostic::new(place, format!("`#[{name}]` needs a parser, and `#[sets_only]` gives none"));
            diagnostics.error(error.help("remove one of the two"));
        }
        place
    });
    let scannerless = attributes.take("scannerless", diagnostics, Attribute::flag);
    if let Some(place) = scannerless {
        check_without_lexer(place, &mut attributes, &indentation, diagnostics);
    }

    if let (Some(place), Some(_)) = (repair, scannerless) {
        let error = Diagnostic::new(place, "a `#[scannerless]` grammar cannot have `#[repair]`")
            .note("a repair assumes or drops a token, and here the text has no tokens until the rules have chosen")
            .help("remove `#[repair]`; rules that are marked `#[recover]` still go on after an error");
        diagnostics.error(error);
    }
    let mut header = Header {
        passed: attributes.take_docs_and_lints(),
        ignore_case: attributes.take_flag("ignore_case", diagnostics),
        skip_bom: attributes.take_flag("skip_bom", diagnostics),
        is_contextual: attributes.take_flag("contextual", diagnostics),
        is_scannerless: scannerless.is_some(),
        sets_only,
        has_tree: tree.is_some(),
        repairs: repair.is_some() && scannerless.is_none(),
        lookahead: attributes.take("lookahead", diagnostics, Attribute::lookahead),
        skips: attributes.take("skip", diagnostics, Attribute::names),
        indentation,
        error_type: attributes.take("error", diagnostics, |attribute| attribute.inside(parse_type)),
        crate_path: attributes.take("crate_path", diagnostics, Attribute::path),
        input,
        ..Header::default()
    };
    attributes.take_cfgs(&mut header.passed);
    attributes.finish(diagnostics);
    header
}

/// Reports the attributes of the header that need a lexer.
fn check_without_lexer(place: Place, attributes: &mut Attributes, layout: &[Name], diagnostics: &mut Diagnostics) {
    for name in ["contextual", "lookahead"] {
        if let Some(place) = attributes.take(name, diagnostics, |attribute| Ok(attribute.place)) {
            diagnostics.warning(idle_without_lexer(name, place));
        }
    }
    if !layout.is_empty() {
        let error = Diagnostic::new(place, "a `#[scannerless]` grammar cannot have `#[indentation]`")
            .note("the tokens of indentation come from a lexer that counts levels, and this grammar has no lexer")
            .help("remove `#[scannerless]`; `#[contextual]` in its place still reserves no word");
        diagnostics.error(error);
    }
}

/// Reports the attributes of tokens and rules that a `#[scannerless]` grammar has no use for.
pub fn warn_of_idle_attributes(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    if !grammar.header.is_scannerless {
        return;
    }
    for token in grammar.tokens.iter().filter(|token| token.is_contextual) {
        diagnostics.warning(idle_without_lexer("contextual", token.place));
    }
    for rule in grammar.rules.iter().filter(|rule| rule.lookahead.is_some()) {
        diagnostics.warning(idle_without_lexer("lookahead", rule.name.span.into()));
    }
}

fn idle_without_lexer(name: &str, place: Place) -> Diagnostic {
    Diagnostic::new(place, format!("`#[{name}]` does nothing in a `#[scannerless]` grammar"))
        .note("every token is tried just where the rules allow it, and each choice looks as far as it must")
        .help(format!("remove `#[{name}]`"))
}

/// The names are declared even after an error, so that their uses get none.
fn indentation(attributes: &mut Attributes, input: &Input, diagnostics: &mut Diagnostics) -> Vec<Name> {
    let mut names = Vec::new();
    attributes.take("indentation", diagnostics, |attribute| {
        names = attribute.names()?;
        if matches!(input, Input::Tokens(_)) {
            return Err(attribute.needs_text("have your lexer give the three tokens, and declare them like any other"));
        }
        if names.len() == Layout::ALL.len() { Ok(()) } else { Err(attribute.malformed()) }
    });
    names
}

fn input(attribute: &Attribute) -> Result<Input, Diagnostic> {
    attribute.inside(|mut inside| {
        let kind = inside.eat_ident().map(ToString::to_string);
        match (kind.as_deref(), inside.eat_group(Delimiter::Parenthesis)) {
            (Some("bytes"), None) if inside.is_empty() => Ok(Input::Bytes),
            (Some("tokens"), Some(ty)) if inside.is_empty() => {
                parse_type(Cursor::new(&flatten(ty.stream()), ty.span())).map(Input::Tokens)
            }
            _ => Err(attribute.malformed()),
        }
    })
}
