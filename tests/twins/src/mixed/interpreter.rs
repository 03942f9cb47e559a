//! Runs a program on a text.

use std::ops::Range;

use super::lexer::{self, Legal, Lexeme};
use super::value::Builder;
use super::{END, IntoValue, Next, Place, Program, TokenSet, Value};
use crate::reading::Found;

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Whole,
    Prefix,
}

/// Why there is no value.
#[derive(Debug)]
pub enum Stop {
    Syntax(SyntaxError),
    /// The number token with this span is too large.
    Conversion(Range<usize>),
    /// A syntax error, for which the reference allows more than one position.
    SyntaxSomewhere,
    /// The reference does not say what happens, so any result is right.
    Unspecified,
}

#[derive(Debug)]
pub struct SyntaxError {
    pub start: usize,
    /// `None` if the text there was cut in several ways.
    pub found: Option<Found>,
    /// What `expected()` must hold.
    pub expected: Vec<String>,
    /// What it may hold too, such as tokens that the branch of a false peek could take and the peek could not.
    pub perhaps: Vec<String>,
}

/// The value, and where the last token ends.
pub fn interpret(program: &Program<'_>, text: &str, goal: Goal) -> Result<(Value, usize), Stop> {
    let place = Place::start(program);
    let legal = Legal::of(&place.clone().ways());
    let next = lexer::next(&program.grammar.tokens, text, 0, legal);
    let (builder, withdrawn) = (Builder::default(), TokenSet::default());
    Interpreter { program, text, place, legal, withdrawn, next, misses: Vec::new(), builder }.run(goal)
}

pub(super) struct Interpreter<'a> {
    pub program: &'a Program<'a>,
    pub text: &'a str,
    pub place: Place<'a>,
    /// What was legal right after the last token.
    pub legal: Legal,
    /// What false guards have withdrawn since then.
    pub withdrawn: TokenSet,
    /// It stays until it is taken or withdrawn.
    pub next: Lexeme,
    pub misses: Vec<Miss>,
    builder: Builder,
}

/// A place where a peek or the parser could not go on.
pub(super) struct Miss {
    pub lexeme: Lexeme,
    /// Where the parser stood. If it fails there, the error moves on to the furthest of these misses.
    pub from: usize,
    pub expected: TokenSet,
    pub perhaps: TokenSet,
    /// Whether every right parser gets to this place.
    pub is_certain: bool,
}

impl Interpreter<'_> {
    fn run(mut self, goal: Goal) -> Result<(Value, usize), Stop> {
        loop {
            match self.place.advance() {
                Next::Build(build) => self.builder.run(build, self.text),
                Next::Choice(choice) => {
                    let branch = self.decide(choice)?;
                    self.place = self.place.entering(branch);
                }
                Next::Token(token) if self.sees(TokenSet::of(token)) => self.take()?,
                Next::End if goal == Goal::Prefix || self.next.token == Some(END) => break,
                Next::Token(_) | Next::End => return Err(self.unexpected()),
            }
        }
        let end = self.builder.end();
        Ok((if self.program.grammar.rules[0].is_typed { self.builder.last_value() } else { Value::Nothing }, end))
    }

    /// Whether the next token is one of `tokens`, and can be taken here.
    pub fn sees(&self, tokens: TokenSet) -> bool {
        self.next.is_in(tokens) && (self.place.allows_skip() || !self.next.follows_skip())
    }

    fn take(&mut self) -> Result<(), Stop> {
        let span = self.next.start..self.next.end;
        let text = &self.text[span.clone()];
        let value = match self.next.token == self.program.grammar.number {
            true => Value::Number(text.parse().map_err(|_| Stop::Conversion(span.clone()))?),
            false => text.into_value(),
        };
        self.builder.token(span, value);
        self.place.take_token();
        self.legal = Legal::of(&self.place.clone().ways());
        self.withdrawn = TokenSet::default();
        self.next = self.read(self.next.end, self.legal);
        Ok(())
    }

    pub fn read(&self, gap_start: usize, legal: Legal) -> Lexeme {
        lexer::next(&self.program.grammar.tokens, self.text, gap_start, legal)
    }

    /// Notes that the parser cannot take the next token.
    pub fn miss(&mut self) {
        let expected = self.legal.instead_of(self.next);
        self.misses.push(Miss {
            lexeme: self.next,
            from: self.next.gap_start,
            expected,
            perhaps: TokenSet::default(),
            is_certain: true,
        });
    }

    pub fn unexpected(&mut self) -> Stop {
        self.miss();
        let own = self.misses.iter().filter(|miss| miss.from == self.next.gap_start);
        let furthest = own.map(|miss| miss.lexeme).max_by_key(|lexeme| lexeme.gap_start).unwrap();
        let mut found = Some(furthest.found());
        let (mut expected, mut perhaps) = (TokenSet::default(), TokenSet::default());
        for miss in self.misses.iter().filter(|miss| miss.lexeme.gap_start == furthest.gap_start) {
            // Two readings can disagree about the skips there.
            if !miss.is_certain || miss.lexeme.start != furthest.start {
                return Stop::SyntaxSomewhere;
            }
            found = found.filter(|found| *found == miss.lexeme.found());
            expected |= miss.expected;
            perhaps |= miss.perhaps;
        }
        let names = |tokens| self.program.grammar.names(tokens);
        let (start, perhaps) = (furthest.start, names(perhaps - expected));
        Stop::Syntax(SyntaxError { start, found, expected: names(expected), perhaps })
    }
}
