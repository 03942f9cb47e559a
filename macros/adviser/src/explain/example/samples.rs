//! Tokens as text that the lexer would read as those tokens.

use std::collections::VecDeque;

use descant_analyser::lexer::Lexer;
use descant_frontend::resolve::{Matcher, TokenId};
use descant_frontend::support::ids::{IdSet, IdVec};
use descant_frontend::support::words;
use descant_frontend::syntax::Spacing;

use crate::explain::Subject;
use crate::explain::subject::shown;

/// How many texts are tried for one pattern.
const MAX_TRIES: usize = 5_000;
/// How many characters of one token are shown.
const MAX_SHOWN: usize = 40;

pub struct Samples<'a> {
    subject: Subject<'a>,
    /// `None` if there is no text to show, and tokens go by their names.
    lexer: Option<&'a Lexer>,
    /// In lower case. A pattern's sample is none of these, since the literal would win.
    literals: Vec<Vec<u8>>,
    known: IdVec<TokenId, Option<String>>,
}

impl<'a> Samples<'a> {
    pub fn new(subject: Subject<'a>) -> Self {
        let literals = subject.grammar.tokens.values().filter_map(|token| match token.matcher {
            Matcher::Literal { bytes, .. } => Some(bytes.to_ascii_lowercase()),
            _ => None,
        });
        let lexer = subject.lexer.filter(|_| !subject.grammar.syntax.header.reads_tokens());
        Self { subject, lexer, literals: literals.collect::<Vec<_>>(), known: subject.grammar.tokens.map(|_| None) }
    }

    pub fn text(&mut self, tokens: &[(Spacing, TokenId)]) -> String {
        let (blank, mut text) = (self.blank(), String::new());
        for &(spacing, token) in tokens {
            if !text.is_empty() && (spacing == Spacing::Spaced || self.lexer.is_none()) {
                text.push_str(&blank);
            }
            let sample = self.known[token].take().or_else(|| self.sample(token));
            text.push_str(self.known[token].insert(sample.unwrap_or_else(|| self.subject.token(token))));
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
        let unknown_rest = if grammar.tokens[token].is_opener() { "…" } else { "" };
        Some(format!("{}{unknown_rest}", words::shorten(&shown(&text, grammar), MAX_SHOWN)))
    }

    fn shortest_match(&self, token: TokenId, lexer: &Lexer) -> Option<Vec<u8>> {
        let (automaton, start) = (&lexer.automaton, lexer.start(token));
        // Each text comes with what is left of the literals that start with it.
        let literals = self.literals.iter().map(Vec::as_slice).collect::<Vec<_>>();
        let (mut queue, mut seen) = (VecDeque::from([(start, Vec::new(), literals)]), IdSet::EMPTY);
        for _ in 0..MAX_TRIES {
            let (state, text, literals) = queue.pop_front()?;
            if automaton.states[state].token() == Some(token) && literals.iter().all(|rest| !rest.is_empty()) {
                return Some(text);
            }
            for (class, next) in automaton.readable_edges(state) {
                let added = automaton.alphabet.sample(class);
                let lower_case = added.to_ascii_lowercase();
                let rests = literals.iter().filter_map(|rest| rest.strip_prefix(&*lower_case)).collect::<Vec<_>>();
                // One text stands for all that reach its state, unless it may yet turn out to be a literal.
                if !rests.is_empty() || seen.insert(next) {
                    queue.push_back((next, [text.clone(), added].concat(), rests));
                }
            }
        }
        None
    }
}
