//! The changes that advice proposes, made to a syntax tree. Their text is the one that the message shows.

use std::mem;

use descant_frontend::resolve::{Matcher, Token, TokenId, TokenKind};
use descant_frontend::support::diagnostic::Diagnostics;
use descant_frontend::syntax::{self, Alternative, Item, ItemKind, Name, Part, Spacing, SyntaxId, TokenDeclaration};
use proc_macro2::TokenStream;

use crate::Subject;

#[derive(Clone)]
pub enum Edit {
    /// An item becomes one item, or an alternative becomes one or more.
    Replace(SyntaxId, String),
    Remove(SyntaxId),
    /// One more attribute on the header.
    Header(&'static str),
    /// `#[lookahead(k)]`, `#[no_skip]` or `#[skip()]` on a rule.
    Lookahead(SyntaxId, usize),
    NoSkip(SyntaxId),
    EmptySkipList(SyntaxId),
    /// An attribute on a token, which is declared for that if it is only written in rules.
    Contextual(TokenId),
    Priority(TokenId, i64),
    /// The token or skip matches this regular expression from now on.
    Pattern(TokenId, String),
    RemoveSkip(TokenId),
}

/// A second reading of the grammar, with the edits. `None` if the text of an edit is no grammar text.
pub fn apply(edits: &[Edit], original: Subject<'_>) -> Option<syntax::Grammar> {
    let mut input = TokenStream::new();
    for edit in edits {
        if let Edit::Header(attribute) = edit {
            input.extend(attribute.parse::<TokenStream>().ok()?);
        }
    }
    input.extend(original.grammar.syntax.input.clone());
    let mut syntax = parse_cleanly(input)?;
    let mut is_sound = true;
    syntax.visit_mut(&mut |part| is_sound &= replace(part, edits).is_some());
    for edit in edits {
        match *edit {
            Edit::Lookahead(id, k) => rule(id, &mut syntax)?.lookahead = Some(k),
            Edit::NoSkip(id) => rule(id, &mut syntax)?.spacing = Spacing::NoSkips,
            Edit::EmptySkipList(id) => rule(id, &mut syntax)?.skips = Some(Vec::new()),
            Edit::Contextual(token) => declaration(token, &mut syntax, original)?.is_contextual = true,
            Edit::Priority(token, priority) => declaration(token, &mut syntax, original)?.priority = priority,
            Edit::Pattern(token, ref regex) => {
                let Token { name, place, .. } = &original.grammar.tokens[token];
                let pattern = syntax::Pattern { regex: regex.clone(), written: name.clone(), span: place.first };
                declaration(token, &mut syntax, original)?.matcher = syntax::Matcher::Pattern(pattern);
            }
            Edit::Replace(..) | Edit::Remove(_) | Edit::Header(_) | Edit::RemoveSkip(_) => {}
        }
    }
    // The other edits find a declaration by its index, so these come last, and from the end.
    for edit in edits.iter().rev() {
        if let Edit::RemoveSkip(skip) = *edit {
            syntax.tokens.remove(declaration_index(skip, original)?);
        }
    }
    syntax.number();
    is_sound.then_some(syntax)
}

fn rule(id: SyntaxId, syntax: &mut syntax::Grammar) -> Option<&mut syntax::Rule> {
    syntax.rules.iter_mut().find(|rule| rule.id == id)
}

/// The declaration of `token`. One that is only written in rules is declared under the name that messages give it.
fn declaration<'s>(
    id: TokenId,
    syntax: &'s mut syntax::Grammar,
    original: Subject<'_>,
) -> Option<&'s mut TokenDeclaration> {
    let token = &original.grammar.tokens[id];
    if let Some(index) = declaration_index(id, original) {
        return syntax.tokens.get_mut(index);
    }
    let has_its_name = |declared: &TokenDeclaration| declared.name.as_ref().is_some_and(|name| name.text == token.name);
    if !syntax.tokens.iter().any(has_its_name) {
        let mut declaration = parse(&format!("token NAME = {}; r = NAME;", original.spelling(id)))?.tokens.pop()?;
        declaration.name.as_mut()?.text.clone_from(&token.name);
        declaration.is_contextual = token.kind == TokenKind::Contextual;
        let name = declaration.name.as_ref()?;
        syntax.visit_mut(&mut |part| write_name(part, token.matcher, name));
        syntax.tokens.push(declaration);
    }
    syntax.tokens.iter_mut().find(|declared| has_its_name(declared))
}

fn declaration_index(token: TokenId, original: Subject<'_>) -> Option<usize> {
    let declaration = original.grammar.tokens[token].declaration?;
    original.grammar.syntax.tokens.iter().position(|other| std::ptr::eq(other, declaration))
}

fn parse_cleanly(input: TokenStream) -> Option<syntax::Grammar> {
    let mut diagnostics = Diagnostics::default();
    let syntax = syntax::parse(input, &mut diagnostics);
    diagnostics.errors.is_empty().then_some(syntax)
}

fn parse(declarations: &str) -> Option<syntax::Grammar> {
    parse_cleanly(format!("parser Trial; {declarations}").parse().ok()?)
}

fn parse_alternatives(text: &str) -> Option<Vec<Alternative>> {
    // The guard of a lone alternative would move to its first item.
    let mut alternatives = parse(&format!("r = {text} | ();"))?.rules.pop()?.alternatives;
    alternatives.pop();
    Some(alternatives)
}

fn parse_item(text: &str) -> Option<Item> {
    Some(parse_alternatives(&format!("() {text}"))?.pop()?.elements.pop()?.item)
}

/// Makes the edits that replace or remove `part`. `None` if what they leave is no grammar.
fn replace(part: Part<'_>, edits: &[Edit]) -> Option<()> {
    let edit_of = |id| edits.iter().find(|edit| matches!(edit, Edit::Replace(it, _) | Edit::Remove(it) if *it == id));
    match part {
        Part::Item(item) => match edit_of(item.id) {
            None => {}
            Some(Edit::Replace(_, text)) => *item = parse_item(text)?,
            Some(_) => item.kind = ItemKind::Empty,
        },
        Part::Alternatives(alternatives) => {
            for old in mem::take(alternatives) {
                match edit_of(old.id) {
                    None => alternatives.push(old),
                    Some(Edit::Replace(_, text)) => alternatives.extend(parse_alternatives(text)?),
                    Some(_) => {}
                }
            }
            alternatives.first()?;
        }
    }
    Some(())
}

/// Writes `name` in place of `part`, if that is the literal or pattern of `matcher`.
fn write_name(part: Part<'_>, matcher: Matcher<'_>, name: &Name) {
    let Part::Item(item) = part else { return };
    let is_it = match (&item.kind, matcher) {
        (ItemKind::Pattern(written), Matcher::Pattern(pattern)) => written.regex == pattern.regex,
        (ItemKind::Literal(written), Matcher::Literal { bytes, .. }) => written.bytes == bytes,
        _ => false,
    };
    if is_it {
        item.kind = ItemKind::Name(name.clone(), Vec::new());
    }
}
