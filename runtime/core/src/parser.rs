//! The handles that entry functions return.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;
use core::mem::ManuallyDrop;
use core::ops::{Bound, Range, RangeBounds};

use crate::engine::{Goal, Input, Limits, Report, TextEntry, TokenEntry};
use crate::location::Locator;
use crate::{Cause, Error};

/// One entry rule, ready to parse one input. Each `pub` rule is a function that returns this handle.
///
/// `I` is `&str`, or `&[u8]` under `#[input(bytes)]`. `T` is the rule's value, `E` the error type of its actions, and
/// `A` stands for the header's arguments, and for `#[tree]`.
///
/// ```
/// descant::grammar! {
///     parser Version;
///     token N: u32 = r"[0-9]+";
///     pub version: (u32, u32) = N "." N;
/// }
///
/// assert_eq!(Version::version().parse("1.88"), Ok((1, 88)));
/// assert_eq!(Version::version().parse_prefix("1.88 or later"), Ok(((1, 88), " or later")));
/// ```
#[must_use = "nothing is parsed until `parse` is called"]
pub struct Parser<I, T, E = Cause, A = ()> {
    pub(crate) entry: TextEntry<I, T, E, A>,
    pub(crate) arguments: A,
    pub(crate) limits: Limits,
    /// The part of the input to read.
    pub(crate) start: usize,
    pub(crate) end: Option<usize>,
}

impl<'input, I: Input + ?Sized, T, E, A> Parser<&'input I, T, E, A> {
    /// Parses all of `input`.
    ///
    /// # Errors
    /// The first syntax error, failed action or passed limit.
    #[inline]
    pub fn parse(self, input: &'input I) -> Result<T, Error<E>> {
        let (part, mut report) = (self.cut(input), self.plain_report(Goal::Whole));
        (self.entry)(part, self.arguments, &mut report).map_err(|_| located(&mut report, input))
    }

    /// Parses until the rule can end and cannot go on, and returns its value with what follows its last token.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse). The parser never backs up: `1 +` is an error, not `1` with `+` left over.
    #[inline]
    pub fn parse_prefix(self, input: &'input I) -> Result<(T, &'input I), Error<E>> {
        let (part, mut report) = (self.cut(input), self.plain_report(Goal::Prefix));
        match (self.entry)(part, self.arguments, &mut report) {
            Ok(value) => Ok((value, part.slice(report.end, part.bytes().len()))),
            Err(_) => Err(located(&mut report, input)),
        }
    }

    /// Like [`parse_prefix`](Self::parse_prefix), for input that comes in pieces: it gives `None` if more text could
    /// change the result. Each call starts afresh, and runs the grammar's blocks again.
    ///
    /// ```
    /// descant::grammar! {
    ///     parser Reply;
    ///     token N: u32 = r"[0-9]+";
    ///     pub reply: u32 = ":" N "\r\n";
    /// }
    ///
    /// assert_eq!(Reply::reply().parse_partial(":12"), Ok(None));
    /// assert_eq!(Reply::reply().parse_partial(":123\r\n:4"), Ok(Some((123, ":4"))));
    /// assert!(Reply::reply().parse_partial(":x").is_err());
    /// ```
    ///
    /// # Errors
    /// An error that no further text can mend.
    #[inline]
    pub fn parse_partial(self, input: &'input I) -> Result<Option<(T, &'input I)>, Error<E>> {
        let (part, mut report) = (self.cut(input), self.plain_report(Goal::Partial));
        match (self.entry)(part, self.arguments, &mut report) {
            Ok(value) => Ok(Some((value, part.slice(report.end, part.bytes().len())))),
            Err(_) if report.keep_lasting_error() => Err(located(&mut report, input)),
            Err(_) => Ok(None),
        }
    }

    /// Reads only `range` of the input, which may also be a [`Span`](crate::Span). Spans, lines and columns are still those of the whole input.
    ///
    /// ```
    /// descant::grammar! {
    ///     parser Word;
    ///     pub word = r"[a-z]+";
    /// }
    ///
    /// let error = Word::word().within(4..8).parse("one\ntw0o\n").unwrap_err();
    /// assert_eq!((error.line(), error.column()), (2, 3));
    /// ```
    ///
    /// # Panics
    /// The parse panics if the input cannot be sliced by `range`.
    pub fn within(mut self, range: impl RangeBounds<usize>) -> Self {
        self.start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        self.end = match range.end_bound() {
            Bound::Included(&last) => Some(last.saturating_add(1)),
            Bound::Excluded(&end) => Some(end),
            Bound::Unbounded => None,
        };
        self
    }

    /// Parses all of `input`, and goes on after errors in the rules that are marked `#[recover]`.
    ///
    /// ```
    /// descant::grammar! {
    ///     parser List;
    ///     skip " ";
    ///     token N: u32 = r"[0-9]+";
    ///     pub list: Vec<Option<u32>> = "[" item* % "," "]";
    ///     #[recover(None)]
    ///     item: Option<u32> = n:N { Some(n) };
    /// }
    ///
    /// let recovered = List::list().parse_recovering("[1, two, 3, ?]");
    /// assert_eq!(recovered.value, Some(vec![Some(1), None, Some(3), None]));
    /// assert_eq!(recovered.errors.len(), 2);
    /// ```
    #[cfg(feature = "alloc")]
    pub fn parse_recovering(self, input: &'input I) -> Recovered<T, E> {
        let (part, mut report) = (self.cut(input), self.report(Goal::Recovering));
        let value = (self.entry)(part, self.arguments, &mut report).ok();
        Recovered { value, errors: located_errors(report, input) }
    }

    /// `input` up to the end of the range.
    #[inline]
    pub(crate) fn cut(&self, input: &'input I) -> &'input I {
        if self.start == 0 && self.end.is_none() {
            return input;
        }
        let (start, end) = (self.start, self.end.unwrap_or(input.bytes().len()));
        let can_slice = start <= end && input.is_boundary(start) && input.is_boundary(end);
        assert!(can_slice, "the input cannot be sliced by the range {start}..{end}");
        input.slice(0, end)
    }

    #[inline]
    pub(crate) fn report(&self, goal: Goal) -> Report<E> {
        Report::new(goal, self.limits, self.start)
    }

    /// A report that will hold nothing but an error, which is then taken out. Finding out that it needs no `drop` would
    /// cost a tiny parse time, and every program code.
    #[inline]
    fn plain_report(&self, goal: Goal) -> ManuallyDrop<Report<E>> {
        ManuallyDrop::new(self.report(goal))
    }
}

#[cold]
#[inline(never)]
fn located<I: Input + ?Sized, E>(report: &mut Report<E>, input: &I) -> Error<E> {
    if let Some(error) = &mut report.error {
        error.locate(input, &mut Locator::new(input));
    }
    report.take_error()
}

#[cfg(feature = "alloc")]
pub(crate) fn located_errors<I: Input + ?Sized, E>(report: Report<E>, input: &I) -> Vec<Error<E>> {
    let (mut errors, mut locator) = (report.into_errors(), Locator::new(input));
    errors.iter_mut().for_each(|error| error.locate(input, &mut locator));
    errors
}

/// One entry rule of a grammar with `#[input(tokens(K))]`, ready to parse the tokens of your own lexer.
///
/// `T`, `E` and `A` are as for [`Parser`].
///
/// ```
/// enum Tok { Number(i64), Plus }
///
/// descant::grammar! {
///     #[input(tokens(Tok))]
///     parser Sum;
///     token "+" = Tok::Plus;
///     token N: i64 = Tok::Number(n) { n };
///     pub sum: i64 = a:N "+" b:N { a + b };
/// }
///
/// let tokens = [(Ok::<_, ()>(Tok::Number(1)), 0..1), (Ok(Tok::Plus), 1..2), (Ok(Tok::Number(2)), 2..3)];
/// assert_eq!(Sum::sum().parse(tokens), Ok(3));
/// ```
#[must_use = "nothing is parsed until `parse` is called"]
pub struct TokenParser<K, T, E = Cause, A = ()> {
    pub(crate) entry: TokenEntry<K, T, E, A>,
    pub(crate) arguments: A,
    pub(crate) limits: Limits,
}

impl<K, T, E, A> TokenParser<K, T, E, A> {
    /// Parses all of `tokens`, and asks for each one only when it needs it.
    ///
    /// # Errors
    /// The first syntax error, failed action or passed limit. An `Err` from the lexer is an invalid token.
    pub fn parse<X>(self, tokens: impl IntoIterator<Item = (Result<K, X>, Range<usize>)>) -> Result<T, Error<E>> {
        let mut report = Report::new(Goal::Whole, self.limits, 0);
        self.run(tokens, &mut report).ok_or_else(|| report.take_error())
    }

    /// Parses all of `tokens`, and goes on after errors in the rules that are marked `#[recover]`.
    #[cfg(feature = "alloc")]
    pub fn parse_recovering<X>(
        self,
        tokens: impl IntoIterator<Item = (Result<K, X>, Range<usize>)>,
    ) -> Recovered<T, E> {
        let mut report = Report::new(Goal::Recovering, self.limits, 0);
        let value = self.run(tokens, &mut report);
        Recovered { value, errors: report.into_errors() }
    }

    fn run<X>(
        self,
        tokens: impl IntoIterator<Item = (Result<K, X>, Range<usize>)>,
        report: &mut Report<E>,
    ) -> Option<T> {
        let mut tokens = tokens.into_iter().map(|(token, range)| (token.ok(), range.into())).fuse();
        (self.entry)(&mut tokens, self.arguments, report).ok()
    }
}

macro_rules! shared_by_handles {
    ($handle:ident) => {
        impl<I, T, E, A> $handle<I, T, E, A> {
            /// Allows `levels` trips round a cycle of rules, such as nested parentheses, in place of 256.
            ///
            /// Deeper input is [`TooDeep`](crate::ErrorKind::TooDeep).
            pub fn max_depth(mut self, levels: usize) -> Self {
                self.limits.depth = levels;
                self
            }

            /// Allows the parser's recursion `bytes` of stack, in place of 768 KiB.
            ///
            /// Input that needs more is [`TooDeep`](crate::ErrorKind::TooDeep). Keep this well below what the thread
            /// has left: actions and `Drop` are not counted.
            pub fn max_stack(mut self, bytes: usize) -> Self {
                self.limits.stack = bytes;
                self
            }
        }

        // Deriving would ask it of the value and the error too, which a handle does not hold.
        impl<I, T, E, A: Clone> Clone for $handle<I, T, E, A> {
            fn clone(&self) -> Self {
                Self { arguments: self.arguments.clone(), ..*self }
            }
        }

        impl<I, T, E, A> fmt::Debug for $handle<I, T, E, A> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($handle))
                    .field("max_depth", &self.limits.depth)
                    .field("max_stack", &self.limits.stack)
                    .finish_non_exhaustive()
            }
        }
    };
}

shared_by_handles!(Parser);
shared_by_handles!(TokenParser);

/// What [`Parser::parse_recovering`] found.
#[cfg(feature = "alloc")]
#[must_use = "`errors` says whether the input was sound"]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recovered<T, E = Cause> {
    /// The rule's value, with a `#[recover]` expression for each broken part. `None` if the parse could not go on.
    pub value: Option<T>,
    /// One error for each mistake, in the order of the input. Empty if the input is sound.
    pub errors: Vec<Error<E>>,
}

/// Like [`Error`], this needs no `E: PartialEq`.
#[cfg(feature = "alloc")]
impl<T: PartialEq, E> PartialEq for Recovered<T, E> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value && self.errors == other.errors
    }
}

#[cfg(feature = "alloc")]
impl<T: Eq, E> Eq for Recovered<T, E> {}
