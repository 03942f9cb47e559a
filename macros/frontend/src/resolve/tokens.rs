//! The table of tokens, in which the same spelling is the same token.

use proc_macro2::Span;

use super::{Indentation, Matcher, Token, TokenId, TokenKind, unless};
use crate::limits;
use crate::support::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::support::ids::IdVec;
use crate::support::map::Map;
use crate::syntax::{self, Input, Item, ItemKind, Layout, Literal, TokenDeclaration};

pub struct Tokens<'s> {
    pub all: IdVec<TokenId, Token<'s>>,
    header: &'s syntax::Header,
    by_spelling: Map<Spelling<'s>, TokenId>,
}

#[derive(PartialEq, Eq, Hash)]
enum Spelling<'s> {
    Exact(&'s [u8]),
    /// In lower case.
    AnyCase(Vec<u8>),
    Pattern(&'s str),
}

pub fn collect<'s>(grammar: &'s syntax::Grammar, diagnostics: &mut Diagnostics) -> Tokens<'s> {
    let place = Span::call_site().into();
    let end = Token { name: "$".to_owned(), place, matcher: Matcher::End, kind: TokenKind::Global, declaration: None };
    let mut tokens = Tokens { all: IdVec::from_iter([end]), header: &grammar.header, by_spelling: Map::default() };
    grammar.declared(syntax::TokenKind::Token).for_each(|token| tokens.declare(token, diagnostics));
    // Messages point to the first mention of a token, which should be one that reads it. So those in an `unless` come last.
    let (in_unless, mut later) = (unless::items(grammar), Vec::new());
    let mut add = |item| tokens.add_written_in_rule(item, grammar.lost_a_declaration, diagnostics);
    for rule in &grammar.rules {
        rule.visit(&mut |item| if in_unless.contains(item.id) { later.push(item) } else { add(item) });
    }
    later.into_iter().for_each(add);
    grammar.declared(syntax::TokenKind::Skip).for_each(|skip| tokens.declare(skip, diagnostics));
    if let Some(token) = tokens.all.values().nth(limits::TOKENS + 1) {
        let error = Diagnostic::new(token.place, format!("this grammar has more than {} tokens", limits::TOKENS));
        diagnostics.error(error.help("match a family of words with one pattern, and tell them apart in an action"));
    }
    tokens
}

impl<'s> Tokens<'s> {
    /// The token of a literal or pattern that is written in a rule.
    pub fn of(&self, item: &'s Item) -> Option<TokenId> {
        match &item.kind {
            ItemKind::Literal(literal) => self.by_spelling.get(&self.spelling(literal)).copied(),
            ItemKind::Pattern(pattern) => self.by_spelling.get(&Spelling::Pattern(&pattern.regex)).copied(),
            _ => None,
        }
    }

    pub fn is_scannerless(&self) -> bool {
        self.header.is_scannerless
    }

    pub fn indentation(&self) -> Option<Indentation> {
        let find = |wanted: Layout| {
            self.all.ids().find(|&id| matches!(self.all[id].matcher, Matcher::Layout(layout) if layout == wanted))
        };
        Some(Indentation {
            newline: find(Layout::Newline)?,
            indent: find(Layout::Indent)?,
            dedent: find(Layout::Dedent)?,
        })
    }

    fn declare(&mut self, declaration: &'s TokenDeclaration, diagnostics: &mut Diagnostics) {
        let (matcher, literal, written) = match &declaration.matcher {
            syntax::Matcher::Literal(literal) => (self.matcher(literal, diagnostics), Some(literal), literal.name()),
            syntax::Matcher::Pattern(pattern) => (Matcher::Pattern(pattern), None, pattern.written.clone()),
            syntax::Matcher::Rust(pattern) => (Matcher::Rust(pattern), None, String::new()),
            syntax::Matcher::Layout(layout) => (Matcher::Layout(*layout), None, String::new()),
            syntax::Matcher::Broken => (Matcher::Broken, None, String::new()),
        };
        let kind = match declaration.kind {
            syntax::TokenKind::Skip => TokenKind::Skip,
            _ if matches!(matcher, Matcher::Layout(_)) => TokenKind::Global,
            _ if declaration.is_contextual => TokenKind::Contextual,
            _ => self.default_kind(),
        };
        let name = declaration.name.as_ref().map(|name| name.text.clone());
        let name = name.or(declaration.alias.as_ref().map(Literal::name)).unwrap_or(written);
        let id = self.all.push(Token { name, place: declaration.place, matcher, kind, declaration: Some(declaration) });
        let Some(literal) = literal.or(declaration.alias.as_ref()).filter(|_| kind != TokenKind::Skip) else { return };
        let first = *self.by_spelling.entry(self.spelling(literal)).or_insert(id);
        if first != id {
            let error = Diagnostic::new(literal.span, format!("the token {} is declared twice", literal.name()));
            let note = format!(
                "the same spelling is the same token, and it has a declaration already{}",
                self.all[first].place.line_remark()
            );
            diagnostics.error(error.note(note).help("keep one declaration"));
            self.all[id].matcher = Matcher::Broken;
        }
    }

    fn add_written_in_rule(&mut self, item: &'s Item, may_be_declared: bool, diagnostics: &mut Diagnostics) {
        let (spelling, name, matcher, kind) = match &item.kind {
            ItemKind::Literal(literal) => {
                (self.spelling(literal), literal.name(), self.matcher(literal, diagnostics), self.default_kind())
            }
            ItemKind::Pattern(pattern) => (
                Spelling::Pattern(&pattern.regex),
                pattern.written.clone(),
                Matcher::Pattern(pattern),
                TokenKind::Contextual,
            ),
            _ => return,
        };
        if self.by_spelling.contains_key(&spelling) {
            return;
        }
        if self.header.reads_tokens() && !may_be_declared {
            diagnostics.error(undeclared(item.place, &name, kind));
        }
        self.by_spelling
            .insert(spelling, self.all.push(Token { name, place: item.place, matcher, kind, declaration: None }));
    }

    /// The kind of a token that does not ask to be contextual.
    fn default_kind(&self) -> TokenKind {
        if self.header.is_contextual || self.header.is_scannerless { TokenKind::Contextual } else { TokenKind::Global }
    }

    fn matcher(&self, literal: &'s Literal, diagnostics: &mut Diagnostics) -> Matcher<'s> {
        if literal.is_byte_string && matches!(self.header.input, Input::Text) {
            let error = Diagnostic::new(literal.span, "a byte literal needs a grammar that reads bytes");
            diagnostics.error_once(error.help("remove the `b`, or put `#[input(bytes)]` on the header"));
            return Matcher::Broken;
        }
        Matcher::Literal { bytes: &literal.bytes, ignore_case: self.ignores_case(literal) }
    }

    fn ignores_case(&self, literal: &Literal) -> bool {
        (literal.ignore_case || self.header.ignore_case) && literal.bytes.iter().any(u8::is_ascii_alphabetic)
    }

    fn spelling(&self, literal: &'s Literal) -> Spelling<'s> {
        if self.ignores_case(literal) {
            Spelling::AnyCase(literal.bytes.to_ascii_lowercase())
        } else {
            Spelling::Exact(&literal.bytes)
        }
    }
}

fn undeclared(place: Place, name: &str, kind: TokenKind) -> Diagnostic {
    if kind == TokenKind::Contextual {
        let error = Diagnostic::new(place, "a pattern needs text, but this grammar reads tokens");
        return error.help("match it in your lexer, and declare its token, as in `token NAME = Tok::Name(_);`");
    }
    Diagnostic::new(place, format!("the token {name} is not declared"))
        .note("this grammar reads the tokens of your own lexer, so a literal only names one of them")
        .help(format!("say which, as in `token {name} = Tok::Variant;`"))
}
