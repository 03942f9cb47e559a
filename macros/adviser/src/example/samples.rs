//! Tokens as text that the lexer would read as those tokens.

use descant_analyser::budget::{Budget, OutOfBudget};
use descant_analyser::lexer::{Lexer, StateId, Verdict};
use descant_frontend::resolve::{Grammar, Matcher, TokenId, TokenKind};
use descant_frontend::support::words;
use descant_frontend::syntax::Spacing;

use crate::Subject;
use crate::subject::shown;

/// The steps of the search for one text.
const BUDGET: usize = 20_000;
/// How many characters of one token are shown.
const MAX_SHOWN: usize = 40;

/// A shortest text of `token` that none of the `rivals` matches.
pub fn text_without(lexer: &Lexer, token: TokenId, rivals: &[TokenId]) -> Result<Option<Vec<u8>>, OutOfBudget> {
    let (tokens, mut budget, mut spent) = (&lexer.tokens, Budget::new(BUDGET), Ok(()));
    let mut starts = vec![tokens.starts[token]];
    starts.extend(rivals.iter().map(|&rival| tokens.starts[rival]));
    let text = tokens.automaton.search(&starts, |states: &[StateId]| {
        spent = budget.spend(states.len());
        Verdict::found_if(
            spent.is_err() || tokens.accepts(states[0]) && !states[1..].iter().any(|&it| tokens.accepts(it)),
        )
    });
    spent.map(|()| text)
}

/// A shortest text of `token`, if possible one that no other token wins.
pub fn sample(grammar: &Grammar<'_>, lexer: &Lexer, token: TokenId) -> Option<Vec<u8>> {
    sample_avoiding(grammar, lexer, token, false)
}

/// With `avoids_all`, it first looks for a text that no other token matches at all.
pub fn sample_avoiding(grammar: &Grammar<'_>, lexer: &Lexer, token: TokenId, avoids_all: bool) -> Option<Vec<u8>> {
    if let Matcher::Literal { bytes, .. } = grammar.tokens[token].matcher {
        return Some(bytes.to_vec());
    }
    let is_rival = |&rival: &TokenId| {
        rival != token
            && grammar.tokens[rival].kind != TokenKind::Skip
            && lexer.first_bytes[rival].meets(&lexer.first_bytes[token])
    };
    let mut rivals = Vec::from_iter(grammar.tokens.ids().filter(is_rival));
    let without = |avoided: &[TokenId]| text_without(lexer, token, avoided).ok()?;
    if avoids_all && let Some(text) = without(&rivals) {
        return Some(text);
    }
    rivals.retain(|&rival| lexer.ranks[rival] > lexer.ranks[token]);
    without(&rivals).or_else(|| without(&[]))
}

/// `tokens` as a message shows them: by a sample, or else by name. `None` if one of them is a `take!`.
pub fn text(subject: Subject<'_>, tokens: &[(Spacing, Option<TokenId>)]) -> Option<String> {
    let grammar = subject.grammar;
    let lexer = subject.lexer.filter(|_| !grammar.syntax.header.reads_tokens());
    let is_skipped = |blank: &&str| {
        lexer.is_none_or(|lexer| {
            grammar.tokens_of(TokenKind::Skip).any(|skip| lexer.tokens.matches(skip, blank.as_bytes()))
        })
    };
    let blank = words::visible([" ", "\t", "\n"].into_iter().find(is_skipped).unwrap_or_default());
    let mut text = String::new();
    for &(spacing, token) in tokens {
        let token = token?;
        if !text.is_empty() && (spacing == Spacing::Skips || lexer.is_none()) {
            text += &blank;
        }
        let unknown_rest = if grammar.tokens[token].is_opener() { "…" } else { "" };
        text += &match lexer.and_then(|lexer| sample(grammar, lexer, token)) {
            Some(sample) => words::shorten(&shown(&sample, grammar), MAX_SHOWN) + unknown_rest,
            None => subject.token(token),
        };
    }
    Some(text)
}
