//! Runs a program on a text.

use std::ops::{Range, RangeInclusive};

use super::legal::{Legal, NO_GAP};
use super::lexer::{Lexeme, Lexer, Position};
use super::value::{Build, Builder};
use super::{END, IntoValue, Next, Place, Program, TokenSet, Value};
use crate::reading::Found;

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
            Self::SyntaxSomewhere | Self::Unspecified => self,
        }
    }
}

pub fn interpret(program: &Program<'_>, text: &str, goal: Goal) -> Result<Reading, Stop> {
    let place = Place::start(program);
    let legal = Legal::of(&place.clone().ways());
    let next = Lexer { program, text, legal }.next(&Position::default()).ok_or(Stop::Unspecified)?;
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
        beside: None,
        wanted: None,
        builder: Builder::default(),
        reported_gap: None,
        tokens: Vec::new(),
    };
    interpreter.run()?;
    let Interpreter { builder, tokens, .. } = interpreter;
    let end = builder.end();
    Ok(Reading {
        value: if program.grammar.rules[0].is_typed { builder.last_value() } else { Value::Nothing },
        end,
        tokens,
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
    /// In a peek over rules, the ways on which the parser itself could go on from the same tokens.
    pub beside: Option<super::peeks::Branches<'a>>,
    /// Where those ways have cut the next token, the tokens that the peek itself can take.
    pub wanted: Option<TokenSet>,
    pub builder: Builder,
    /// Where the gap ends that a `skipped!()` has given since the last token.
    pub reported_gap: Option<usize>,
    pub tokens: Vec<(usize, usize)>,
}

/// A place where a peek or the parser could not go on.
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
                Next::End if self.goal == Goal::Prefix || self.sees_the_end() => return Ok(()),
                Next::Token(_) | Next::End => return Err(self.unexpected()),
            }
        }
    }

    fn build(&mut self, build: Build) {
        let gap = self.next.before.offset..self.next.span.start;
        if matches!(build, Build::Gap) {
            self.reported_gap.get_or_insert(gap.end);
        }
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

    fn take(&mut self, token: usize) -> Result<(), Stop> {
        let span = self.next.span.clone();
        let text = &self.text[span.clone()];
        let value = match Some(token) == self.program.grammar.number && !self.is_peeking() {
            true => Value::Number(text.parse().map_err(|_| Stop::Conversion(span.clone()))?),
            false => text.into_value(),
        };
        self.has_cut_twice |= self.peeked.iter().any(|it| it.before == self.next.before && !it.is_cut_like(&self.next));
        self.tokens.extend((!self.has_cut_twice).then_some((token, span.start)));
        self.pass(value)
    }

    fn take_bytes(&mut self, length: usize) -> Result<(), Stop> {
        let before = self.next.before.clone();
        let span = before.offset..before.offset + length;
        let Some(text) = self.text.get(span.clone()) else {
            let (start, found) =
                if span.end > self.text.len() { (self.text.len(), Found::End) } else { (span.start, Found::Invalid) };
            let perhaps = self.program.grammar.names(self.misses.iter().flat_map(|it| it.expected.iter()).collect());
            return Err(Stop::Syntax(SyntaxError { start, found: Some(found), expected: Vec::new(), perhaps }));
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
        match interpret(self.program.inner(), &self.text[start..], Goal::Prefix) {
            Ok(inner) => self.pass_bytes(start..start + inner.end, inner.value.shifted(start)),
            Err(stop) => Err(stop.shifted(start)),
        }
    }

    fn pass_bytes(&mut self, span: Range<usize>, value: Value) -> Result<(), Stop> {
        let before = self.next.before.clone();
        let after = Position { offset: span.end, ..before.clone() };
        self.next = Lexeme { token: Some(super::BYTES), before, after, lists: NO_GAP, blamed: span.clone(), span };
        self.pass(value)
    }

    /// Moves past the next token, which has this `value`.
    fn pass(&mut self, value: Value) -> Result<(), Stop> {
        let taken = self.next.clone();
        // A guard or a count has had the text read again, after `skipped!()` had to give its value.
        if self.reported_gap.take().is_some_and(|end| end != taken.span.start) {
            return Err(Stop::Unspecified);
        }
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
        self.next = self.read(&self.next.before, self.legal.without(self.withdrawn))?;
        // The new reading might suit a choice that is already made.
        let plain = self.read(&self.next.before, known.without(self.withdrawn))?;
        if plain.is_in(known.instead_of(&plain)) && !plain.is_cut_like(&self.next) {
            Err(Stop::Unspecified)
        } else {
            Ok(())
        }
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

    pub fn unexpected(&mut self) -> Stop {
        self.miss();
        // A guard or a count has refused the branch that `#[lookahead]` chose.
        if self.progress() < self.looked_ahead_to {
            return Stop::SyntaxSomewhere;
        }
        let progress = |miss: &&Miss| miss.lexeme.before.progress();
        let furthest =
            self.misses.iter().filter(|miss| miss.binds.contains(&self.progress())).max_by_key(progress).unwrap();
        let (start, mut found) = (furthest.lexeme.blamed.start, Some(furthest.lexeme.found()));
        let (mut expected, mut perhaps) = (TokenSet::default(), TokenSet::default());
        for miss in self.misses.iter().filter(|miss| progress(miss) == progress(&furthest)) {
            // Two readings can disagree about the skips there.
            if !miss.is_certain || miss.lexeme.blamed.start != start {
                return Stop::SyntaxSomewhere;
            }
            found = found.filter(|found| *found == miss.lexeme.found());
            expected |= miss.expected;
            perhaps |= miss.perhaps;
        }
        // What a peek or a guarded branch wanted here may stand after skips that the parser's own branch does not allow.
        let wanted = expected | perhaps;
        if progress(&furthest) == self.progress() && !(wanted - self.legal.directly).is_empty() {
            let joint = self.read(&self.next.before, self.legal.with(wanted, self.program.skip_lists.len()));
            if joint.is_ok_and(|lexeme| lexeme.blamed.start != start) {
                return Stop::SyntaxSomewhere;
            }
        }
        let names = |tokens| self.program.grammar.names(tokens);
        Stop::Syntax(SyntaxError { start, found, expected: names(expected), perhaps: names(perhaps - expected) })
    }
}
