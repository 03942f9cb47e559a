//! What each name means. Rules, tokens, skips and pattern pieces share one namespace.

use super::TokenId;
use super::tokens::Tokens;
use crate::support::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::support::ids::id;
use crate::support::map::Map;
use crate::support::words;
use crate::syntax::{self, Name, TokenKind};

id! {
    /// A rule as written, before generic rules are filled in.
    WrittenId
}

pub struct Names<'s> {
    pub tokens: Tokens<'s>,
    meanings: Map<&'s str, Meaning>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Token(TokenId),
    Skip(TokenId),
    Rule(WrittenId),
    Piece,
}

impl<'s> Names<'s> {
    pub fn new(grammar: &'s syntax::Grammar, tokens: Tokens<'s>, diagnostics: &mut Diagnostics) -> Self {
        let of_tokens = tokens.all.iter().filter_map(|(id, token)| {
            let is_skip = token.kind == super::TokenKind::Skip;
            Some((token.declaration?.name.as_ref()?, if is_skip { Meaning::Skip(id) } else { Meaning::Token(id) }))
        });
        let pieces = grammar.declared(TokenKind::Piece);
        let of_pieces = pieces.filter_map(|piece| Some((piece.name.as_ref()?, Meaning::Piece)));
        let of_rules = (0..).zip(&grammar.rules).map(|(index, rule)| (&rule.name, Meaning::Rule(WrittenId(index))));
        let mut firsts: Map<&str, (&Name, Meaning)> = Map::default();
        for (name, meaning) in of_tokens.chain(of_pieces).chain(of_rules) {
            let first = *firsts.entry(&name.text).or_insert((name, meaning));
            if !std::ptr::eq(first.0, name) {
                diagnostics.error(duplicate(name, meaning, first));
            }
        }
        Self { meanings: firsts.into_iter().map(|(name, (_, meaning))| (name, meaning)).collect(), tokens }
    }

    pub fn get(&self, name: &str) -> Option<Meaning> {
        self.meanings.get(name).copied()
    }

    /// The name most like `name` that `rule` could use.
    pub fn nearest(&self, name: &str, rule: &'s syntax::Rule) -> Option<&'s str> {
        let items = self.meanings.iter().filter(|(_, meaning)| matches!(meaning, Meaning::Token(_) | Meaning::Rule(_)));
        let usable =
            rule.parameters.iter().map(|parameter| parameter.text.as_str()).chain(items.map(|(&name, _)| name));
        words::nearest(name, &Vec::from_iter(usable))
    }
}

impl Meaning {
    pub fn noun(self) -> &'static str {
        match self {
            Meaning::Token(_) => "token",
            Meaning::Skip(_) => "skip",
            Meaning::Rule(_) => "rule",
            Meaning::Piece => "pattern",
        }
    }
}

fn duplicate(name: &Name, meaning: Meaning, (first, first_meaning): (&Name, Meaning)) -> Diagnostic {
    let help = match (first_meaning, meaning) {
        (Meaning::Rule(_), Meaning::Rule(_)) => "rename one, or join their alternatives into one rule with `|`",
        _ => "rename one",
    };
    let (noun, line) = (first_meaning.noun(), Place::from(first.span).line_remark());
    let error = Diagnostic::new(name.span, format!("`{}` is defined twice", name.text));
    error.note(format!("there is already a {noun} of this name{line}")).help(help)
}
