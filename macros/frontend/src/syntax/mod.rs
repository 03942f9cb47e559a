//! The first pass: Rust tokens become the grammar as written.
//!
//! Every node has its place, and Rust code stays opaque. The pass always gives a tree: what it cannot read is reported
//! and becomes a `Broken` node, and reading goes on at the next item or declaration. It does not know what names mean.

mod alternatives;
mod attributes;
mod brackets;
mod code;
mod cursor;
mod header;
mod ids;
mod literals;
mod macros;
mod notations;
mod references;
mod rules;
mod spelling;
mod tokens;
mod tree;
mod types;

use attributes::Attributes;
pub(crate) use code::visit_trees;
pub use code::{Code, Context, Exit, mentioned_names};
use cursor::Cursor;
pub use cursor::is_punct;

pub use ids::{Part, SyntaxId};
pub use notations::END_OF_INPUT;
pub(crate) use notations::square_brackets;
use proc_macro2::{Span, TokenStream};
pub use references::{Mark, Outline};
pub use spelling::Speller;
pub use tree::*;
pub use types::is_keyword;

use crate::support::diagnostic::{Diagnostic, Diagnostics};

pub fn parse(input: TokenStream, diagnostics: &mut Diagnostics) -> Grammar {
    let trees = cursor::flatten(input.clone());
    let mut cursor = Cursor::new(&trees, Span::call_site());
    let header = header::parse(&mut cursor, diagnostics);
    let tokens = tokens::of_indentation(&header);
    let mut grammar = Grammar { input, header, tokens, rules: Vec::new(), lost_a_declaration: false };
    while !cursor.is_empty() {
        let mut part = take_until_certain_declaration(&mut cursor);
        while !part.is_empty() {
            declaration(&mut part, &mut grammar, diagnostics);
        }
    }
    if let Some(name) =
        grammar.header.name.as_ref().filter(|_| grammar.rules.is_empty() && diagnostics.errors.is_empty())
    {
        let error = Diagnostic::new(name.span(), format!("`{name}` has no rules"));
        diagnostics.error(error.help(r#"add a rule to start from, such as `pub start = "hello";`"#));
    }
    header::warn_of_idle_attributes(&grammar, diagnostics);
    grammar.number();
    grammar
}

/// Splits off the trees before the next `pub name =` or `token NAME =`. Neither can stand inside a declaration, so a
/// half-typed declaration never swallows those that follow.
fn take_until_certain_declaration<'t>(cursor: &mut Cursor<'t>) -> Cursor<'t> {
    let mut ahead = *cursor;
    let mut length = 0;
    while !ahead.is_empty() {
        Attributes::parse(&mut ahead, &mut Diagnostics::default());
        let mut name = ahead;
        let is_rule =
            !header::take_visibility(&mut name).is_empty() && name.ident().is_some() && rules::starts_here(ahead);
        if length > 0 && (is_rule || tokens::starts_here(ahead).is_some() && rules::starts_here(ahead.ahead(1))) {
            break;
        }
        // Passing two trees keeps `pub token A` together, and the `token` of the lifetime `'token` from starting anything.
        ahead.take(1 + usize::from(ahead.is("'") || ahead.is_word("pub") && tokens::starts_here(ahead).is_some()));
        length = cursor.rest.len() - ahead.rest.len();
    }
    cursor.take(length)
}

/// Reads one declaration, and always moves on.
fn declaration(cursor: &mut Cursor<'_>, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    let mut attributes = Attributes::parse(cursor, diagnostics);
    if let Some(error) = notations::import(cursor) {
        grammar.lost_a_declaration = true;
        return diagnostics.error_once(error);
    }
    let outcome = if let Some(kind) = tokens::starts_here(*cursor) {
        tokens::parse(kind, attributes, cursor, grammar, diagnostics)
    } else if header::starts_here(*cursor) {
        let error = Diagnostic::new(cursor.place(), "a grammar can have only one header, before everything else");
        Err(error.help("give each parser a `grammar! { ... }` of its own"))
    } else {
        if grammar.header.reads_tokens() {
            attributes.refuse_without_text(&["skip"], diagnostics);
        }
        rules::parse(attributes, cursor, diagnostics).map(|mut rule| {
            rules::rename_clashes(&mut rule, &grammar.header, diagnostics);
            grammar.rules.push(rule);
        })
    };
    if let Err(error) = outcome {
        diagnostics.error_once(error);
        grammar.lost_a_declaration = true;
        cursor.skip_declaration();
    }
}
