//! What each name means. Rules, tokens, skips and pattern pieces share one namespace.

use super::TokenId;
use super::tokens::Tokens;
use crate::support::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::support::ids::{Id, id};
use crate::support::map::Map;
use crate::support::words;
use crate::syntax::{self, Name, TokenKind};

id! {
    /// A rule as written, before generic rules are filled in.
    WrittenRuleId
}

pub struct Names<'s> {
    pub tokens: Tokens<'s>,
    /// Each name where it is first declared.
    meanings: Map<&'s str, (&'s Name, Meaning)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Token(TokenId),
    Skip(TokenId),
    Rule(WrittenRuleId),
    Piece,
}

impl<'s> Names<'s> {
    pub fn new(grammar: &'s syntax::Grammar, tokens: Tokens<'s>, diagnostics: &mut Diagnostics) -> Self {
        let mut meanings = Map::default();
        let mut declare = |name: Option<&'s Name>, meaning| {
            let Some(name) = name else { return };
            let first = *meanings.entry(name.text.as_str()).or_insert((name, meaning));
            if !std::ptr::eq(first.0, name) {
                diagnostics.error(duplicate(name, meaning, first));
            }
        };
        for (id, token) in tokens.all.iter() {
            let meaning = if token.kind == super::TokenKind::Skip { Meaning::Skip(id) } else { Meaning::Token(id) };
            declare(token.declaration.and_then(|it| it.name.as_ref()), meaning);
        }
        for piece in grammar.declared(TokenKind::Piece) {
            declare(piece.name.as_ref(), Meaning::Piece);
        }
        for (index, rule) in grammar.rules.iter().enumerate() {
            declare(Some(&rule.name), Meaning::Rule(WrittenRuleId::new(index)));
        }
        Self { meanings, tokens }
    }

    pub fn get(&self, name: &str) -> Option<Meaning> {
        Some(self.meanings.get(name)?.1)
    }

    /// The name most like `name` that `rule` could use.
    pub fn nearest(&self, name: &str, rule: &'s syntax::Rule) -> Option<&'s str> {
        let mut usable = Vec::from_iter(rule.parameters.iter().map(|parameter| parameter.text.as_str()));
        for (&other, (_, meaning)) in &self.meanings {
            if matches!(meaning, Meaning::Token(_) | Meaning::Rule(_)) {
                usable.push(other);
            }
        }
        words::nearest(name, &usable)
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
