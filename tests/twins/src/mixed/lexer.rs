//! Which token comes next. Every token and skip is tried on its own, at every offset.

use super::{END, TokenSet, Way};
use crate::grammar::{Role, Spelling, Token, through_semicolon};
use crate::reading::{Found, length};

/// The tokens that can come next.
#[derive(Clone, Copy)]
pub struct Legal {
    pub directly: TokenSet,
    pub after_skip: TokenSet,
}

/// What stands after the skips.
#[derive(Clone, Copy, PartialEq)]
pub struct Lexeme {
    /// `None` for text that is no token. A token may be a global one that is not legal.
    pub token: Option<usize>,
    /// Where the token before it ends.
    pub gap_start: usize,
    pub start: usize,
    pub end: usize,
}

impl Legal {
    pub fn of(ways: &[Way<'_>]) -> Self {
        Self {
            directly: ways.iter().map(|way| way.token).collect(),
            after_skip: ways.iter().filter(|way| way.allows_skip).map(|way| way.token).collect(),
        }
    }

    pub fn with(self, tokens: TokenSet) -> Self {
        Self { directly: self.directly | tokens, after_skip: self.after_skip | tokens }
    }

    pub fn without(self, tokens: TokenSet) -> Self {
        Self { directly: self.directly - tokens, after_skip: self.after_skip - tokens }
    }

    /// Those that could stand in the place of `lexeme`.
    pub fn instead_of(self, lexeme: Lexeme) -> TokenSet {
        if lexeme.follows_skip() { self.after_skip } else { self.directly }
    }
}

impl Lexeme {
    pub fn follows_skip(self) -> bool {
        self.start > self.gap_start
    }

    pub fn is_in(self, tokens: TokenSet) -> bool {
        self.token.is_some_and(|token| tokens.contains(token))
    }

    pub fn fits(self, way: &Way<'_>) -> bool {
        self.token == Some(way.token) && (way.allows_skip || !self.follows_skip())
    }

    pub fn found(self) -> Found {
        match self.token {
            None => Found::Invalid,
            Some(END) => Found::End,
            Some(_) => Found::Token { end: self.end },
        }
    }
}

pub fn next(tokens: &[Token], text: &str, gap_start: usize, legal: Legal) -> Lexeme {
    let mut start = gap_start;
    while start < text.len() {
        let rest = &text[start..];
        let allowed = if start > gap_start { legal.after_skip } else { legal.directly };
        let winner = winner(tokens, rest, allowed, !legal.after_skip.is_empty());
        let whole = winner.and_then(|(index, length)| {
            let further = if tokens[index].extends { through_semicolon(&rest[..length], &rest[length..])? } else { 0 };
            Some((index, start + length + further))
        });
        match whole {
            Some((index, end)) if tokens[index].role == Role::Skip => start = end,
            Some((index, end)) => return Lexeme { token: Some(index), gap_start, start, end },
            None => return Lexeme { token: None, gap_start, start, end: start },
        }
    }
    Lexeme { token: Some(END), gap_start, start, end: start }
}

/// The token or skip at the start of `rest`, and the length of its match.
fn winner(tokens: &[Token], rest: &str, allowed: TokenSet, tries_skips: bool) -> Option<(usize, usize)> {
    let reach = |(index, length): (usize, usize)| (tokens[index].extends, length);
    let strength = |&found: &(usize, usize)| {
        let token = &tokens[found.0];
        let minds_case = !matches!(token.spelling, Spelling::Literal { ignore_case: true, .. });
        (reach(found), token.priority, token.is_literal(), minds_case)
    };
    let best = |is_tried: &dyn Fn(usize) -> bool| {
        let tried = (0..tokens.len()).filter(|&index| is_tried(index));
        tried.filter_map(|index| Some((index, length(&tokens[index], rest)?))).max_by_key(strength)
    };
    let global = best(&|index| tokens[index].role == Role::Global);
    let is_candidate = |index: usize| tokens[index].is_contextual() || global.is_some_and(|(it, _)| it == index);
    let candidate = best(&|index| allowed.contains(index) && is_candidate(index));
    let skip = best(&|index| tries_skips && tokens[index].role == Role::Skip);
    let skip = skip.filter(|&skip| Some(reach(skip)) > candidate.map(reach).max(global.map(reach)));
    skip.or(candidate).or(global)
}
