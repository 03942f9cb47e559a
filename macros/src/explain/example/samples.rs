//! Tokens as text that the lexer would read as those tokens.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::explain::Subject;
use crate::explain::subject::shown;
use crate::lexer::Lexer;
use crate::resolve::{Matcher, TokenId};
use crate::support::words;
use crate::syntax::{Input, Spacing};

/// How many texts are tried for one pattern.
const MAX_TRIES: usize = 5_000;
/// How many characters of one token are shown.
const MAX_SHOWN: usize = 40;

pub struct Samples<'a> {
    subject: Subject<'a>,
    /// `None` if there is no text to show, and tokens go by their names.
    lexer: Option<&'a Lexer>,
    /// In lower case. A pattern's sample is none of these, since the literal would win.
    literals: BTreeSet<Vec<u8>>,
    known: BTreeMap<TokenId, String>,
}

impl<'a> Samples<'a> {
    pub fn new(subject: Subject<'a>) -> Self {
        let literals = subject.grammar.tokens.values().filter_map(|token| match token.matcher {
            Matcher::Literal { bytes, .. } => Some(bytes.to_ascii_lowercase()),
            _ => None,
        });
        let lexer = subject.lexer.filter(|_| !matches!(subject.grammar.syntax.header.input, Input::Tokens(_)));
        Self { subject, lexer, literals: literals.collect(), known: BTreeMap::new() }
    }

    pub fn text(&mut self, tokens: &[(Spacing, TokenId)]) -> String {
        let (blank, mut text) = (self.blank(), String::new());
        for &(spacing, token) in tokens {
            if !text.is_empty() && (spacing == Spacing::Spaced || self.lexer.is_none()) {
                text.push_str(&blank);
            }
            if !self.known.contains_key(&token) {
                self.known.insert(token, self.sample(token).unwrap_or_else(|| self.subject.token(token)));
            }
            text.push_str(&self.known[&token]);
        }
        text
    }

    /// What stands between tokens: a blank that the grammar skips, or nothing.
    fn blank(&self) -> String {
        let is_skipped = |blank: &&str| {
            self.lexer.is_none_or(|Lexer { automaton, skips, .. }| {
                automaton.states[automaton.run(*skips, blank.as_bytes())].token().is_some()
            })
        };
        words::visible([" ", "\t", "\n"].into_iter().find(is_skipped).unwrap_or_default())
    }

    fn sample(&self, token: TokenId) -> Option<String> {
        let (lexer, grammar) = (self.lexer?, self.subject.grammar);
        let text = match grammar.tokens[token].matcher {
            Matcher::Literal { bytes, .. } => bytes.to_vec(),
            _ => self.shortest_match(token, lexer)?,
        };
        let unknown_rest = if grammar.tokens[token].extend().is_some() { "…" } else { "" };
        Some(format!("{}{unknown_rest}", words::shorten(&shown(&text, grammar), MAX_SHOWN)))
    }

    fn shortest_match(&self, token: TokenId, lexer: &Lexer) -> Option<Vec<u8>> {
        let (automaton, start) = (&lexer.automaton, lexer.contextual.get(&token).copied().unwrap_or(lexer.global));
        let alphabet = &automaton.alphabet;
        let (mut queue, mut seen) = (VecDeque::from([(start, Vec::new())]), BTreeSet::new());
        for _ in 0..MAX_TRIES {
            let (state, text) = queue.pop_front()?;
            if automaton.states[state].token() == Some(token) && !self.literals.contains(&text.to_ascii_lowercase()) {
                return Some(text);
            }
            let mut edges = automaton.states[state].edges.clone();
            edges.sort_by_cached_key(|&(class, _)| (alphabet.ugliness(class).0, alphabet.sample(class)));
            for (class, next) in edges {
                let longer = [text.clone(), alphabet.sample(class)].concat();
                // One text stands for all that reach its state, unless it may yet turn out to be a literal.
                if self.starts_a_literal(&longer) || seen.insert(next) {
                    queue.push_back((next, longer));
                }
            }
        }
        None
    }

    fn starts_a_literal(&self, text: &[u8]) -> bool {
        let text = text.to_ascii_lowercase();
        self.literals.range(text.clone()..).next().is_some_and(|literal| literal.starts_with(&text))
    }
}
