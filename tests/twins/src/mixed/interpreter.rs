//! Runs a program on a text.

use std::ops::{Range, RangeInclusive};

use super::legal::{Legal, NO_GAP};
use super::lexer::{Lexeme, Lexer, Position};
use super::peeks::{Answers, Branches};
use super::value::{Build, Builder};
use super::{END, IntoValue, Next, Place, Program, TokenSet, Value};
use crate::reading::{Found, unclosed_opener};

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Whole,
    Prefix,
}

pub struct Reading {
    pub value: Value,
    /// Where the last token ends.
    pub end: usize,
    /// Each token and where it starts, up to the first place at which a guard withdrew one or took it for another.
    pub tokens: Vec<(usize, usize)>,
    /// Where each `embed!` has started to read.
    pub embeds: Vec<usize>,
}

/// Why there is no value.
#[derive(Debug)]
pub enum Stop {
    Syntax(SyntaxError),
    /// The number token with this span is too large.
    Conversion(Range<usize>),
    /// A syntax error after the opener of a comment or string that is never closed, which starts here.
    Unclosed(usize),
    /// A syntax error, for which the reference allows more than one position in this range.
    SyntaxWithin(RangeInclusive<usize>),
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

impl Stop {
    /// With every place further on by `distance`.
    fn shifted(self, distance: usize) -> Self {
        match self {
            Self::Syntax(SyntaxError { start, mut found, expected, perhaps }) => {
                if let Some(Found::Token { end }) = &mut found {
                    *end += distance;
                }
                Self::Syntax(SyntaxError { start: start + distance, found, expected, perhaps })
            }
            Self::Conversion(span) => Self::Conversion(span.start + distance..span.end + distance),
            Self::Unclosed(start) => Self::Unclosed(start + distance),
            Self::SyntaxWithin(range) => Self::SyntaxWithin(range.start() + distance..=range.end() + distance),
            Self::Unspecified => self,
        }
    }
}

pub fn interpret(program: &Program<'_>, text: &str, goal: Goal) -> Result<Reading, Stop> {
    let place = Place::start(program);
    let legal = Legal::of(&place.clone().ways());
    let next = Lexer { program, text, legal }.next(&Position::default()).ok_or(Stop::Unspecified)?;
    let answers = Answers::default();
    let mut interpreter = Interpreter {
        program,
        text,
        goal,
        place,
        legal,
        withdrawn: TokenSet::default(),
        has_cut_twice: false,
        peeked: Vec::new(),
        looked_ahead_to: 0,
        next,
        misses: Vec::new(),
        answers: &answers,
        beside: None,
        wanted: None,
        builder: Builder::default(),
        opener: None,
        embeds: Vec::new(),
        tokens: Vec::new(),
    };
    interpreter.run()?;
    let Interpreter { builder, tokens, embeds, .. } = interpreter;
    let end = builder.end();
    Ok(Reading {
        value: if program.grammar.rules[0].is_typed { builder.last_value() } else { Value::Nothing },
        end,
        tokens,
        embeds,
    })
}

pub(super) struct Interpreter<'a> {
    pub program: &'a Program<'a>,
    pub text: &'a str,
    pub goal: Goal,
    pub place: Place<'a>,
    /// What was legal right after the last token.
    pub legal: Legal,
    /// What false guards have withdrawn since then.
    pub withdrawn: TokenSet,
    /// Whether a guard has seen some text as another token than the parser.
    pub has_cut_twice: bool,
    /// The tokens that peeks have accepted.
    pub peeked: Vec<Lexeme>,
    /// The progress before the furthest token with which `#[lookahead]` has seen a branch go on.
    pub looked_ahead_to: usize,
    /// It stays until it is taken or withdrawn.
    pub next: Lexeme,
    pub misses: Vec<Miss>,
    pub answers: &'a Answers,
    /// In a peek over rules, the ways on which the parser itself could go on from the same tokens.
    pub beside: Option<Branches<'a>>,
    /// Where those ways have cut the next token, the tokens that the peek itself can take.
    pub wanted: Option<TokenSet>,
    pub builder: Builder,
    /// Where the parser has first taken a token from the opener of a comment or string that is never closed.
    pub opener: Option<usize>,
    pub embeds: Vec<usize>,
    pub tokens: Vec<(usize, usize)>,
}

/// A place where a peek or the parser could not go on.
#[derive(Clone, PartialEq)]
pub(super) struct Miss {
    pub lexeme: Lexeme,
    /// If the parser fails with a progress in this range, the error moves on to the furthest of these misses.
    pub binds: RangeInclusive<usize>,
    pub expected: TokenSet,
    pub perhaps: TokenSet,
    /// Whether every right parser gets to this place.
    pub is_certain: bool,
}

impl Interpreter<'_> {
    pub fn run(&mut self) -> Result<(), Stop> {
        loop {
            match self.place.advance() {
                Next::Build(_) if self.is_peeking() => {}
                Next::Build(build) => self.build(build),
                Next::Choice(choice) => {
                    let branch = self.decide(choice)?;
                    self.place = self.place.entering(branch);
                }
                Next::Count => self.learn_count()?,
                Next::Bytes(length) => self.take_bytes(length)?,
                Next::Embed => self.embed()?,
                Next::Token(token) if self.sees(TokenSet::of(token)) => self.take(token)?,
                Next::End if self.sees_the_end() || self.may_stop() => return Ok(()),
                Next::Token(_) | Next::End => return Err(self.unexpected()),
            }
        }
    }

    fn build(&mut self, build: Build) {
        let gap = self.next.before.offset..self.next.span.start;
        self.builder.run(build, self.text, gap);
    }

    pub fn is_peeking(&self) -> bool {
        self.beside.is_some()
    }

    pub fn progress(&self) -> usize {
        self.next.before.progress()
    }

    /// Whether the next token is one of `tokens`, and can be taken here.
    pub fn sees(&self, tokens: TokenSet) -> bool {
        match self.wanted {
            Some(wanted) => self.next.is_in(tokens & wanted & self.legal.instead_of(&self.next)),
            None => self.next.is_in(tokens) && self.next.may_follow(self.place.list_of_gap()),
        }
    }

    /// Whether the input ends here, after skips that the entry rule allows.
    fn sees_the_end(&self) -> bool {
        self.next.token == Some(END) && self.next.may_follow(Some(self.program.entry_list()))
    }

    /// Whether a prefix can end here. It cannot where `#[lookahead]` has seen the rules go on, and then fail.
    fn may_stop(&self) -> bool {
        let is_ahead = |miss: &Miss| miss.binds.contains(&self.progress()) && *miss.binds.end() > self.progress();
        self.goal == Goal::Prefix && (self.is_peeking() || !self.misses.iter().any(is_ahead))
    }

    fn take(&mut self, token: usize) -> Result<(), Stop> {
        let span = self.next.span.clone();
        let text = &self.text[span.clone()];
        let value = match Some(token) == self.program.grammar.number && !self.is_peeking() {
            true => Value::Number(text.parse().map_err(|_| Stop::Conversion(span.clone()))?),
            false => text.into_value(),
        };
        self.has_cut_twice |= self.peeked.iter().any(|it| it.before == self.next.before && !it.is_cut_like(&self.next));
        self.note_opener();
        self.tokens.extend((!self.has_cut_twice).then_some((token, span.start)));
        self.pass(value)
    }

    /// Notes if the next token is the first sign of the opener of a comment or string that could stand here, had it an end.
    fn note_opener(&mut self) {
        // A longer token is meant as it stands, even if a guard has withdrawn it.
        let Range { start, end } = self.next.span;
        let end = self.read_again(self.legal).map_or(usize::MAX, |first| first.span.end.max(end));
        let lists = self.legal.lists().filter(|&list| self.next.may_follow(Some(list)));
        let skips = lists.flat_map(|list| self.program.skip_lists[list].iter());
        let mut candidates = skips.chain(self.legal.instead_of(&self.next).iter());
        let is_open = |token| {
            let opener = self.program.grammar.token(token).and_then(|it| unclosed_opener(it, &self.text[start..]));
            opener.is_some() && end == start + 1
        };
        if self.opener.is_none() && !self.is_peeking() && candidates.any(is_open) {
            self.opener = Some(start);
        }
    }

    fn take_bytes(&mut self, length: usize) -> Result<(), Stop> {
        let before = self.next.before.clone();
        let span = before.offset..before.offset + length;
        let Some(text) = self.text.get(span.clone()) else {
            let (start, found) =
                if span.end > self.text.len() { (self.text.len(), Found::End) } else { (span.start, Found::Invalid) };
            let perhaps = self.program.grammar.names(self.misses.iter().flat_map(|it| it.expected.iter()).collect());
            let error = SyntaxError { start, found: Some(found), expected: Vec::new(), perhaps };
            return Err(self.opener.map_or(Stop::Syntax(error), Stop::Unclosed));
        };
        self.pass_bytes(span, text.into_value())
    }

    /// Passes the skips, and lets the inner grammar read a prefix of the rest.
    fn embed(&mut self) -> Result<(), Stop> {
        let lexer = Lexer { program: self.program, text: self.text, legal: self.legal };
        let [gap] = lexer.gaps(self.next.before.offset)[..] else { unreachable!("nothing else is legal here") };
        if gap.is_unclosed {
            return Err(self.unexpected());
        }
        let start = gap.end;
        self.embeds.push(start);
        match interpret(self.program.inner(), &self.text[start..], Goal::Prefix) {
            Ok(inner) => self.pass_bytes(start..start + inner.end, inner.value.shifted(start)),
            Err(stop) => Err(stop.shifted(start)),
        }
    }

    fn pass_bytes(&mut self, span: Range<usize>, value: Value) -> Result<(), Stop> {
        let after = Position { offset: span.end, ..self.next.before.clone() };
        self.next =
            Lexeme { token: Some(super::BYTES), after, lists: NO_GAP, blamed: span.clone(), span, ..self.next.clone() };
        self.pass(value)
    }

    /// Moves past the next token, which has this `value`.
    fn pass(&mut self, value: Value) -> Result<(), Stop> {
        let taken = self.next.clone();
        self.builder.token(taken.span.start..taken.after.offset, value);
        self.place.take_token();
        self.legal = Legal::of(&self.place.clone().ways());
        self.withdrawn = TokenSet::default();
        if let Some(branches) = self.beside.take() {
            return self.cut_beside(branches, &taken);
        }
        self.next = self.read(&taken.after, self.legal)?;
        Ok(())
    }

    /// Reads the text again, now that a count says whether a round comes.
    fn learn_count(&mut self) -> Result<(), Stop> {
        let unknown = Legal::of(&self.place.clone().ways());
        self.place.learn_count();
        let known = Legal::of(&self.place.clone().ways());
        self.legal = self.legal.without(unknown.directly - known.directly);
        self.next = self.read_again(self.legal.without(self.withdrawn))?;
        Ok(())
    }

    /// The next token, if only those that are `legal` compete for its text.
    pub fn read_again(&self, legal: Legal) -> Result<Lexeme, Stop> {
        Ok(Lexeme { before: self.next.before.clone(), ..self.read(&self.next.again, legal)? })
    }

    pub fn read(&self, before: &Position, legal: Legal) -> Result<Lexeme, Stop> {
        Lexer { program: self.program, text: self.text, legal }.next(before).ok_or(Stop::Unspecified)
    }

    /// Whether `lexeme` would be cut in another way if `tokens` were legal too, after any skips.
    pub fn is_disputed(&self, lexeme: &Lexeme, legal: Legal, tokens: TokenSet) -> Result<bool, Stop> {
        Ok(!self.read(&lexeme.before, legal.with(tokens, self.program.skip_lists.len()))?.is_cut_like(lexeme))
    }

    /// Notes that the parser cannot take the next token.
    pub fn miss(&mut self) {
        self.misses.push(Miss {
            lexeme: self.next.clone(),
            binds: self.progress()..=self.progress(),
            expected: self.legal.instead_of(&self.next) & self.wanted.unwrap_or(self.legal.directly),
            perhaps: TokenSet::default(),
            is_certain: self.beside.as_ref().is_none_or(|branches| branches.is_certain),
        });
    }

    /// Notes that `tokens` could have come if a guard had held, even if a count rules them out later.
    pub fn note_refused(&mut self, tokens: TokenSet) {
        self.miss();
        let miss = self.misses.last_mut().unwrap();
        miss.perhaps = std::mem::take(&mut miss.expected) & tokens;
    }

    pub fn unexpected(&mut self) -> Stop {
        self.miss();
        if let Some(start) = self.opener {
            return Stop::Unclosed(start);
        }
        let from_here = self.next.before.offset..=self.text.len();
        // A guard or a count has refused the branch that `#[lookahead]` chose.
        if self.progress() < self.looked_ahead_to {
            return Stop::SyntaxWithin(from_here);
        }
        let progress = |miss: &&Miss| miss.lexeme.before.progress();
        let furthest =
            self.misses.iter().filter(|miss| miss.binds.contains(&self.progress())).max_by_key(progress).unwrap();
        let (start, mut found) = (furthest.lexeme.blamed.start, Some(furthest.lexeme.found()));
        let (mut expected, mut perhaps) = (TokenSet::default(), TokenSet::default());
        for miss in self.misses.iter().filter(|miss| progress(miss) == progress(&furthest)) {
            // Two readings can disagree about the skips there.
            if !miss.is_certain || miss.lexeme.blamed.start != start {
                return Stop::SyntaxWithin(from_here);
            }
            found = found.filter(|found| *found == miss.lexeme.found());
            expected |= miss.expected;
            perhaps |= miss.perhaps;
        }
        // What a peek or a guarded branch wanted here may stand after skips that the parser's own branch does not allow.
        // Which of those tokens compete depends on the branch, so they are tried together and one by one.
        let wanted = expected | perhaps;
        if progress(&furthest) == self.progress() && !(wanted - self.legal.directly).is_empty() {
            let read = |tokens| self.read(&self.next.before, self.legal.with(tokens, self.program.skip_lists.len()));
            let readings = wanted.iter().map(TokenSet::of).chain([wanted]).filter_map(|tokens| read(tokens).ok());
            let places = readings.map(|lexeme| lexeme.blamed.start);
            let (first, last) = places.fold((start, start), |(first, last), it| (first.min(it), last.max(it)));
            if first < last {
                return Stop::SyntaxWithin(first..=last);
            }
        }
        let names = |tokens| self.program.grammar.names(tokens);
        Stop::Syntax(SyntaxError { start, found, expected: names(expected), perhaps: names(perhaps - expected) })
    }
}
