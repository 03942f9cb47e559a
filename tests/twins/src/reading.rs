//! What a parse must give. The rules for which token comes next are followed to the letter: every token is tried on
//! its own at every place, and the Earley recogniser says which are legal.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::earley::Earley;
use crate::grammar::{Grammar, Role, Spelling, Terminal, Token, through_semicolon};
use crate::pattern::Pattern;

pub struct Reading {
    /// Each token taken, and where it stands.
    pub trace: Vec<(usize, Range<usize>)>,
    /// Why the whole text does not match.
    pub failure: Option<Failure>,
    /// Where `parse_prefix` stops, if the first rule can end after the last token taken.
    pub prefix_end: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub start: usize,
    pub found: Found,
    /// In alphabetical order.
    pub expected: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Found {
    Token { end: usize },
    End,
    Invalid,
}

#[derive(Clone, Copy)]
struct Match<'a> {
    index: usize,
    token: &'a Token,
    length: usize,
}

pub fn read(grammar: &Grammar, text: &str) -> Reading {
    let (mut earley, mut trace) = (Earley::new(grammar), Vec::<(usize, Range<usize>)>::new());
    let (mut last_end, mut start, mut unclosed) = (0, 0, None);
    loop {
        let legal = earley.legal(start > last_end);
        let rest = &text[start..];
        let winner = winner(grammar, rest, &legal, !earley.legal(true).is_empty());
        let legal_winner = winner.filter(|winner| legal.contains(&Terminal::Token(winner.index)));
        if unclosed.is_none() && !earley.legal(true).is_empty() && opens_unclosed_comment(grammar, rest, legal_winner) {
            unclosed = Some(Failure { start, found: Found::Invalid, expected: grammar.names(legal.clone()) });
        }
        let found = match winner.map(|winner| (winner, winner.full_length(rest))) {
            None if rest.is_empty() => Found::End,
            None | Some((_, None)) => Found::Invalid,
            Some((winner, Some(length))) if winner.token.role == Role::Skip => {
                start += length;
                continue;
            }
            Some((winner, Some(length))) if legal.contains(&Terminal::Token(winner.index)) => {
                earley.take(Terminal::Token(winner.index));
                trace.push((winner.index, start..start + length));
                start += length;
                last_end = start;
                continue;
            }
            Some((_, Some(length))) => Found::Token { end: start + length },
        };
        let can_end = legal.contains(&Terminal::End);
        let is_whole = can_end && found == Found::End;
        let failure = (!is_whole).then(|| unclosed.unwrap_or(Failure { start, found, expected: grammar.names(legal) }));
        return Reading { trace, failure, prefix_end: can_end.then_some(last_end) };
    }
}

/// Whether `rest` starts with a comment that never ends. Any later error stands there, unless a legal `winner` is
/// longer than the opener.
fn opens_unclosed_comment(grammar: &Grammar, rest: &str, winner: Option<Match<'_>>) -> bool {
    let skips = grammar.tokens.iter().filter(|token| token.role == Role::Skip);
    skips.filter_map(|skip| unclosed_opener(skip, rest)).any(|opener| winner.is_none_or(|it| it.length <= opener))
}

/// The length of the opener, if `token` is a comment or string that opens at the start of `rest` and never ends.
pub fn unclosed_opener(token: &Token, rest: &str) -> Option<usize> {
    let pairs: &[_] = if token.role == Role::Skip { &[("/*", "*/"), ("<-", "->")] } else { &[("'", "'")] };
    let &(opener, closer) = pairs.iter().find(|(opener, _)| rest.starts_with(opener))?;
    let closed = [rest, " ", closer].concat();
    let is_delimited = length(token, &closed[..closed.len() - closer.len()]).is_none();
    (is_delimited && length(token, &closed) == Some(closed.len())).then_some(opener.len())
}

/// The skip or legal token that comes next in `rest`, or else the global candidate.
fn winner<'a>(grammar: &'a Grammar, rest: &str, legal: &BTreeSet<Terminal>, tries_skips: bool) -> Option<Match<'a>> {
    let matches = |roles: &'static [Role]| {
        let tokens = grammar.tokens.iter().enumerate().filter(|(_, token)| roles.contains(&token.role));
        tokens.filter_map(|(index, token)| Some(Match { index, token, length: length(token, rest)? }))
    };
    let is_legal = |found: &Match<'_>| legal.contains(&Terminal::Token(found.index));

    let global = matches(&[Role::Global]).max_by_key(Match::strength);
    let candidates = matches(&[Role::Contextual, Role::Unnamed]).filter(is_legal).chain(global);
    let candidates = Vec::from_iter(candidates);
    let token = candidates.iter().copied().filter(is_legal).max_by_key(Match::strength).or(global);
    let skip = matches(&[Role::Skip]).filter(|_| tries_skips).max_by_key(Match::strength);
    skip.filter(|skip| candidates.iter().all(|candidate| skip.reach() > candidate.reach())).or(token)
}

/// The length of the longest match of `token` at the start of `rest`. For a token that extends, that is its opener.
pub fn length(token: &Token, rest: &str) -> Option<usize> {
    let needs_boundary = token.is_contextual() && token.is_literal();
    let splits_a_word = |(head, tail): (&str, &str)| is_word(head.chars().last()) && is_word(tail.chars().next());
    unbounded_length(token, rest).filter(|&length| !(needs_boundary && splits_a_word(rest.split_at(length))))
}

/// Like [`length`], where a contextual literal may end in the middle of a word.
pub fn unbounded_length(token: &Token, rest: &str) -> Option<usize> {
    match &token.spelling {
        Spelling::Pattern(pattern) => pattern.longest(rest.as_bytes()),
        Spelling::Literal { text, ignore_case } => {
            let head = rest.get(..text.len())?;
            (if *ignore_case { head.eq_ignore_ascii_case(text) } else { head == text }).then_some(text.len())
        }
    }
}

fn is_word(character: Option<char>) -> bool {
    thread_local!(static WORD: Pattern = Pattern::new(r"\w"));
    character.is_some_and(|character| WORD.with(|word| word.matches(character.to_string().as_bytes())))
}

impl Match<'_> {
    fn reach(&self) -> (bool, usize) {
        (self.token.extends, self.length)
    }

    fn strength(&self) -> ((bool, usize), usize, bool) {
        (self.reach(), self.token.priority, self.token.is_literal())
    }

    fn full_length(&self, text: &str) -> Option<usize> {
        let (opener, rest) = text.split_at(self.length);
        Some(self.length + if self.token.extends { through_semicolon(opener, rest)? } else { 0 })
    }
}
