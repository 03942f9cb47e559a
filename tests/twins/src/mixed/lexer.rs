//! Which token comes next. Every token and skip is tried on its own, at every offset.

use std::ops::Range;

use super::legal::{Legal, Lists, NO_GAP};
use super::lines::Lines;
use super::{END, Program, TokenSet, Way};
use crate::grammar::{Role, Spelling, through_semicolon};
use crate::reading::{Found, length, unbounded_length};

/// The place after a token.
#[derive(Clone, Default, PartialEq)]
pub struct Position {
    pub offset: usize,
    pub lines: Lines,
}

/// What stands after the skips.
#[derive(Clone, PartialEq)]
pub struct Lexeme {
    /// `None` for text that is no token. A token may be a global one that is not legal.
    pub token: Option<usize>,
    pub before: Position,
    /// From where the parser reads it again. A line is measured once, so no skip can then take its first token.
    pub again: Position,
    pub after: Position,
    /// Those that allow the gap.
    pub lists: Lists,
    pub span: Range<usize>,
    /// Where an error stands. An `INDENT` has no width, and yet its error is on the indentation.
    pub blamed: Range<usize>,
}

/// Where some skips end.
#[derive(Clone, Copy, PartialEq)]
pub struct Gap {
    pub end: usize,
    pub lists: Lists,
    /// Whether a skip starts there that is never closed.
    pub is_unclosed: bool,
}

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    pub program: &'a Program<'a>,
    pub text: &'a str,
    pub legal: Legal,
}

/// A token or skip, and the length of its match.
type Match = (usize, usize);

impl Position {
    /// A number that grows with each token, even one without width.
    pub fn progress(&self) -> usize {
        self.offset + self.lines.tokens_taken
    }
}

impl Lexeme {
    pub fn is_in(&self, tokens: TokenSet) -> bool {
        self.token.is_some_and(|token| tokens.contains(token))
    }

    /// Whether a rule with this `list` of skips allows the gap. A `#[no_skip]` rule has none.
    pub fn may_follow(&self, list: Option<usize>) -> bool {
        self.lists == NO_GAP || list.is_some_and(|list| self.lists >> list & 1 == 1)
    }

    pub fn fits(&self, way: &Way<'_>) -> bool {
        self.token == Some(way.token) && self.may_follow(way.list)
    }

    pub fn is_cut_like(&self, other: &Self) -> bool {
        (self.token, &self.span) == (other.token, &other.span)
    }

    pub fn found(&self) -> Found {
        match self.token {
            None => Found::Invalid,
            Some(END) => Found::End,
            Some(_) => Found::Token { end: self.blamed.end },
        }
    }
}

impl Program<'_> {
    /// Whether the skips of some list make one gap of this `range` of `text`.
    pub fn is_gap(&self, text: &str, range: Range<usize>) -> bool {
        let lexer = Lexer { program: self, text, legal: Legal::default() };
        (0..self.skip_lists.len()).any(|list| lexer.gap(list, range.start).end == range.end)
    }
}

impl Lexer<'_> {
    /// `None` if the reference allows more than one reading.
    pub fn next(self, before: &Position) -> Option<Lexeme> {
        let lexeme = self.read(before)?;
        let lax = Self { legal: self.legal.lax(), ..self };
        (self.legal.perhaps_unbounded.is_empty() || lax.read(before)? == lexeme).then_some(lexeme)
    }

    fn read(self, before: &Position) -> Option<Lexeme> {
        if self.program.grammar.has_indentation && before.lines.is_at_start() {
            return self.at_line_start(before);
        }
        let mut lexemes = Vec::from_iter(self.gaps(before.offset).into_iter().map(|gap| self.after_gap(before, gap)));
        let nearest = lexemes.iter().position(|lexeme| lexeme.is_in(self.legal.instead_of(lexeme)));
        Some(lexemes.swap_remove(nearest.unwrap_or(lexemes.len() - 1)))
    }

    /// The gaps that the lists in force make of the text at `offset`, the shortest first.
    pub fn gaps(self, offset: usize) -> Vec<Gap> {
        let mut gaps = Vec::<Gap>::new();
        for gap in self.legal.lists().map(|list| self.gap(list, offset)) {
            match gaps.iter_mut().find(|known| known.end == gap.end) {
                Some(known) if gap.is_unclosed != known.is_unclosed => {
                    *known = if gap.is_unclosed { *known } else { gap }
                }
                Some(known) => known.lists |= gap.lists,
                None => gaps.push(gap),
            }
        }
        gaps.sort_by_key(|gap| gap.end);
        if gaps.is_empty() { vec![Gap { end: offset, lists: NO_GAP, is_unclosed: false }] } else { gaps }
    }

    fn gap(self, list: usize, offset: usize) -> Gap {
        let mut gap = Gap { end: offset, lists: NO_GAP, is_unclosed: false };
        loop {
            let (legal, global) = self.candidates(gap);
            let rival = legal.into_iter().chain(global.filter(|_| self.program.skip_lists.len() == 1));
            let rival = rival.map(|found| self.reach(found)).max();
            let skip = self.best(gap, |skip| self.program.skip_lists[list].contains(skip));
            let Some(skip) = skip.filter(|&skip| Some(self.reach(skip)) > rival) else { return gap };
            let Some(end) = self.end_of(skip, gap.end) else { return Gap { is_unclosed: true, ..gap } };
            gap = Gap { end, lists: 1 << list, is_unclosed: false };
        }
    }

    pub fn after_gap(self, before: &Position, gap: Gap) -> Lexeme {
        let (legal, global) = self.candidates(gap);
        let found = legal.or(global).filter(|_| !gap.is_unclosed);
        let (token, end) = match found.and_then(|found| Some((found.0, self.end_of(found, gap.end)?))) {
            Some((token, end)) => (Some(token), end),
            None => ((gap.end == self.text.len()).then_some(END), gap.end),
        };
        let after = Position { offset: end, lines: before.lines.inside() };
        let (before, span) = (before.clone(), gap.end..end);
        let lexeme =
            Lexeme { token, again: before.clone(), before, after, lists: gap.lists, blamed: span.clone(), span };
        if self.program.grammar.has_indentation { self.or_line_end(lexeme) } else { lexeme }
    }

    /// The best legal token after `gap`, and the longest global one.
    fn candidates(self, gap: Gap) -> (Option<Match>, Option<Match>) {
        let (tokens, allowed) = (&self.program.grammar.tokens, self.legal.after(gap.lists));
        let global = self.best(gap, |token| tokens[token].role == Role::Global);
        let is_candidate = |token: usize| tokens[token].is_contextual() || global.is_some_and(|(it, _)| it == token);
        (self.best(gap, |token| allowed.contains(token) && is_candidate(token)), global)
    }

    fn best(self, gap: Gap, is_tried: impl Fn(usize) -> bool) -> Option<Match> {
        let (tokens, unbounded) = (&self.program.grammar.tokens, self.legal.unbounded_after(gap.lists));
        let matches = (0..tokens.len()).filter(|&index| is_tried(index)).filter_map(|index| {
            let length = if unbounded.contains(index) { unbounded_length } else { length };
            Some((index, length(&tokens[index], &self.text[gap.end..])?))
        });
        matches.max_by_key(|&found| {
            let token = &tokens[found.0];
            let minds_case = !matches!(token.spelling, Spelling::Literal { ignore_case: true, .. });
            (self.reach(found), token.priority, token.is_literal(), minds_case)
        })
    }

    fn reach(self, (token, length): Match) -> (bool, usize) {
        (self.program.grammar.tokens[token].extends, length)
    }

    fn end_of(self, (token, length): Match, start: usize) -> Option<usize> {
        let (opener, rest) = self.text[start..].split_at(length);
        let further = if self.program.grammar.tokens[token].extends { through_semicolon(opener, rest)? } else { 0 };
        Some(start + length + further)
    }
}
