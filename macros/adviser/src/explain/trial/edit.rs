//! The changes that advice proposes, made to a syntax tree. Their text is the one that the message shows.

use std::mem;

use descant_frontend::resolve::{Grammar, Matcher, TokenId};
use descant_frontend::support::diagnostic::Diagnostics;
use descant_frontend::syntax::{self, Alternative, Item, ItemKind, Name, SyntaxId, Visitor};

pub enum Edit {
    /// An item becomes one item, or an alternative becomes one or more.
    Replace(SyntaxId, String),
    Remove(SyntaxId),
    /// `#[lookahead(k)]` on a rule.
    Lookahead(SyntaxId, usize),
    /// `#[contextual]` on a token, and perhaps a priority. A pattern that is written in rules is declared for that.
    Contextual(TokenId, Option<i64>),
}

/// `syntax` is a second reading of the text of `original`. `None` if the text of an edit is no grammar text.
pub fn apply(edits: &[Edit], syntax: &mut syntax::Grammar, original: &Grammar<'_>) -> Option<()> {
    let mut editor = Editor { edits, original, has_failed: false };
    syntax.visit_mut(&mut editor);
    syntax.number();
    for edit in edits {
        match *edit {
            Edit::Lookahead(id, k) => {
                let index = original.syntax.rules.iter().position(|rule| rule.id == id)?;
                syntax.rules[index].lookahead = Some(k);
            }
            Edit::Contextual(token, priority) => {
                let declaration = declaration(token, syntax, original)?;
                declaration.is_contextual = true;
                declaration.priority = priority.unwrap_or(declaration.priority);
            }
            Edit::Replace(..) | Edit::Remove(_) => {}
        }
    }
    (!editor.has_failed).then_some(())
}

fn declaration<'s>(
    token: TokenId,
    syntax: &'s mut syntax::Grammar,
    original: &Grammar<'_>,
) -> Option<&'s mut syntax::TokenDeclaration> {
    let token = &original.tokens[token];
    if token.declaration.is_none() {
        let mut declaration = parse(&format!("token NAME = {}; r = NAME;", token.name))?.tokens.pop()?;
        // Faults go by the names of tokens, so it keeps its own.
        declaration.name.as_mut()?.text.clone_from(&token.name);
        syntax.tokens.push(declaration);
    }
    syntax.tokens.iter_mut().find(|declared| declared.name.as_ref().is_some_and(|name| name.text == token.name))
}

fn parse(declarations: &str) -> Option<syntax::Grammar> {
    let mut diagnostics = Diagnostics::default();
    let syntax = syntax::parse(format!("parser Trial; {declarations}").parse().ok()?, &mut diagnostics);
    diagnostics.errors.is_empty().then_some(syntax)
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

struct Editor<'a> {
    edits: &'a [Edit],
    original: &'a Grammar<'a>,
    has_failed: bool,
}

impl Editor<'_> {
    fn edit_of(&self, id: SyntaxId) -> Option<&Edit> {
        self.edits.iter().find(|edit| matches!(edit, Edit::Replace(target, _) | Edit::Remove(target) if *target == id))
    }

    /// The name under which an edit declares this pattern.
    fn declared_name(&self, pattern: &syntax::Pattern) -> Option<Name> {
        for edit in self.edits {
            if let Edit::Contextual(token, _) = *edit
                && let token = &self.original.tokens[token]
                && token.declaration.is_none()
                && matches!(token.matcher, Matcher::Pattern(same) if same.regex == pattern.regex)
            {
                return Some(Name { text: token.name.clone(), span: pattern.span });
            }
        }
        None
    }
}

impl Visitor for Editor<'_> {
    fn alternatives(&mut self, alternatives: &mut Vec<Alternative>) {
        for old in mem::take(alternatives) {
            match self.edit_of(old.id) {
                None => alternatives.push(old),
                Some(Edit::Replace(_, text)) => match parse_alternatives(text) {
                    Some(new) => alternatives.extend(new),
                    None => self.has_failed = true,
                },
                Some(_) => {}
            }
        }
        self.has_failed |= alternatives.is_empty();
    }

    fn item(&mut self, item: &mut Item) {
        match self.edit_of(item.id) {
            None => {}
            Some(Edit::Replace(_, text)) => match parse_item(text) {
                Some(new) => *item = new,
                None => self.has_failed = true,
            },
            Some(_) => item.kind = ItemKind::Empty,
        }
        if let ItemKind::Pattern(pattern) = &item.kind
            && let Some(name) = self.declared_name(pattern)
        {
            item.kind = ItemKind::Name(name, Vec::new());
        }
    }
}
