//! Why a parse failed, as data. `message` puts it into words.

mod cause;
mod fix;
mod message;
mod mismatch;
mod nearby;
mod quoting;
mod suggestion;

use core::fmt;

pub use cause::Cause;
pub(crate) use mismatch::{Mismatch, Repair};
pub(crate) use nearby::Nearby;
pub(crate) use quoting::Quoting;

use crate::Span;
use crate::engine::{Found, Input};
use crate::location::{Location, Locator};
use message::Message;

/// Why a parse failed, and where. It borrows nothing from the input.
///
/// `E` is the error type of the grammar's actions: [`Cause`], unless the header says `#[error(E)]`. Two errors are equal
/// if their kinds, spans and expected tokens are.
///
/// ```
/// use descant::ErrorKind;
///
/// descant::grammar! {
///     parser List;
///     skip r"\s+";
///     token NUMBER = r"[0-9]+";
///     pub list = "[" NUMBER* % "," "]";
/// }
///
/// let error = List::list().parse("[1, 2 3]").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::UnexpectedToken);
/// assert_eq!((error.line(), error.column()), (1, 7));
/// assert_eq!(error.expected().collect::<Vec<_>>(), [r#"",""#, r#""]""#]);
/// assert_eq!(error.to_string(), r#"1:7: expected "," or "]", found NUMBER"#);
/// ```
#[derive(Clone)]
pub struct Error<E = Cause> {
    span: Span,
    location: Location,
    problem: Problem<E>,
    pub(crate) is_incomplete: bool,
    pub(crate) nearby: Nearby,
}

#[cfg(feature = "alloc")]
pub(crate) type SyntaxError = Error<core::convert::Infallible>;

#[derive(Clone)]
pub(crate) enum Problem<E> {
    Syntax(Mismatch),
    TooDeep { rule: &'static str, limit: Limit },
    Action(E),
}

#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Depth,
    Stack,
    EmptyRounds,
    Peeks,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token stands where it is not allowed.
    UnexpectedToken,
    /// The input ends too early.
    UnexpectedEnd,
    /// The input goes on with something that is no token.
    InvalidToken,
    /// The input nests past [`max_depth`](crate::Parser::max_depth) or [`max_stack`](crate::Parser::max_stack), a
    /// count in it repeats something empty too often, or peeks read the same text too often.
    TooDeep,
    /// An action or a token's conversion failed: see [`Error::action_error`].
    Action,
}

impl<E> Error<E> {
    pub(crate) fn new(span: Span, problem: Problem<E>, is_incomplete: bool) -> Self {
        Self { span, location: Location::default(), problem, is_incomplete, nearby: Nearby::NOTHING }
    }

    /// Finds the line and column. A span that a block has named may not fit `input`, and is made to.
    pub(crate) fn locate<I: Input + ?Sized>(&mut self, input: &I, locator: &mut Locator<'_>) {
        self.span = self.span.fit(input);
        self.location = locator.advance_to(self.span.start);
    }

    pub(crate) fn mismatch(&self) -> Option<&Mismatch> {
        if let Problem::Syntax(mismatch) = &self.problem { Some(mismatch) } else { None }
    }

    /// Notes the repair that was made for this syntax error. Nothing else about the error changes.
    #[cfg(feature = "alloc")]
    pub(crate) fn set_repair(&mut self, repair: Repair) {
        match &mut self.problem {
            #[cfg(feature = "alloc")]
            Problem::Syntax(mismatch) => mismatch.set_repair(repair),
            _ => _ = repair,
        }
    }

    /// Notes the error that was recorded `before` this one.
    #[cfg(feature = "alloc")]
    pub(crate) fn follow(&mut self, before: &Self) {
        if let (Problem::Syntax(ours), Some(theirs)) = (&mut self.problem, before.mismatch()) {
            ours.follow(theirs);
        }
    }

    /// A copy of a syntax error that does not depend on the grammar's error type.
    #[cfg(feature = "alloc")]
    pub(crate) fn to_syntax_error(&self) -> Option<SyntaxError> {
        let (&Self { span, location, is_incomplete, nearby, .. }, mismatch) = (self, self.mismatch()?);
        Some(Error { span, location, problem: Problem::Syntax(mismatch.clone()), is_incomplete, nearby })
    }

    /// Where a peek has failed after this error's start, and the name of a token that it wanted there.
    #[cfg(any(feature = "annotate-snippets", feature = "miette"))]
    pub(crate) fn further_miss(&self) -> Option<(usize, &'static str)> {
        let (offset, wanted) = self.nearby.miss(self.span)?;
        Some((offset, self.mismatch()?.spell(wanted)))
    }

    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match self.problem {
            Problem::Syntax(Mismatch { found: Found::Token(_) | Found::Undeclared, .. }) => ErrorKind::UnexpectedToken,
            Problem::Syntax(Mismatch { found: Found::End, .. }) => ErrorKind::UnexpectedEnd,
            Problem::Syntax(Mismatch { found: Found::Invalid(_), .. }) => ErrorKind::InvalidToken,
            Problem::TooDeep { .. } => ErrorKind::TooDeep,
            Problem::Action(_) => ErrorKind::Action,
        }
    }

    /// The offending token, or what a failed action's alternative had matched. At the end of input it is empty.
    ///
    /// If a block failed with a `Message`, it is that message's span, or the nearest one that fits the text.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span
    }

    /// The line on which the span starts, from 1. It is 0 with your own lexer, where there is no text.
    #[must_use]
    pub fn line(&self) -> usize {
        self.location.line
    }

    /// The column at which the span starts, from 1, in characters (in bytes under `#[input(bytes)]`). It is 0 with your
    /// own lexer.
    #[must_use]
    pub fn column(&self) -> usize {
        self.location.column
    }

    /// Exactly the tokens that could have come next, guards taken as true; none for `TooDeep` and `Action`.
    ///
    /// A literal is quoted, a named token is bare, and the end of input is `$`. Without the `alloc` feature the list
    /// may be cut short in a grammar of more than 128 tokens.
    pub fn expected(&self) -> impl Iterator<Item = &'static str> + Clone + '_ {
        let names = match &self.problem {
            Problem::Syntax(mismatch) => Some(mismatch.tokens().map(|token| mismatch.vocabulary().name(token))),
            _ => None,
        };
        names.into_iter().flatten()
    }

    /// Whether more text at the end of the input could mend the error.
    ///
    /// If not, the input stays wrong whatever is added to it. A prompt asks for another line only if this is true.
    ///
    /// ```
    /// descant::grammar! {
    ///     parser List;
    ///     pub list = "[" "true"* % "," "]";
    /// }
    ///
    /// assert!(List::list().parse("[true,tr").unwrap_err().is_incomplete());
    /// assert!(!List::list().parse("[true,,").unwrap_err().is_incomplete());
    /// ```
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.is_incomplete
    }

    /// The innermost bracket that is still open, if its closer could have come at the error.
    ///
    /// ```
    /// descant::grammar! {
    ///     parser List;
    ///     pub list = "[" (list | "x")* "]";
    /// }
    ///
    /// let error = List::list().parse("[[x][x").unwrap_err();
    /// assert_eq!(error.opened_at().map(|span| span.start), Some(4));
    /// ```
    #[must_use]
    pub fn opened_at(&self) -> Option<Span> {
        self.mismatch()?.opened_at()
    }

    /// An acceptable literal that is close to the word at the error. `text` is what was parsed, as a string or bytes.
    ///
    /// Close means that at most a third of the characters are missing, extra, wrong or swapped, whatever their case.
    /// Only literals that have a letter and at most 32 characters are suggested.
    ///
    /// ```
    /// descant::grammar! {
    ///     parser Size;
    ///     skip " ";
    ///     pub size = r"[0-9]+" ("kilo" | "mega");
    /// }
    ///
    /// let suggestion = |text| Size::size().parse(text).unwrap_err().suggestion(text);
    /// assert_eq!(suggestion("3 megga"), Some("mega"));
    /// assert_eq!(suggestion("3 tons"), None);
    /// ```
    #[must_use]
    pub fn suggestion(&self, text: impl AsRef<[u8]>) -> Option<&'static str> {
        Some(self.mismatch()?.suggestion(text.as_ref(), self.span.start)?.literal)
    }

    /// What to put in place of a span of `text`, which is what was parsed.
    ///
    /// It is the repair, if `#[repair]` made one. Otherwise it is the [suggestion](Self::suggestion), or a terminator or
    /// closer that is missing at the end of a line. It has a blank where two tokens would otherwise join. Fixes at one
    /// place belong there in the order of their errors. There is none with your own lexer, or for a literal that is not
    /// UTF-8.
    ///
    /// ```
    /// descant::grammar! {
    ///     parser Orders;
    ///     skip r"\s+";
    ///     pub orders = ("take" r"[0-9]+" ";")*;
    /// }
    ///
    /// let fix = |text| Orders::orders().parse(text).unwrap_err().fix(text);
    /// assert_eq!(fix("take 1\n\ntake 2;"), Some(((6..6).into(), ";")));
    /// assert_eq!(fix("tkae 1;"), Some(((0..4).into(), "take")));
    /// ```
    #[must_use]
    pub fn fix(&self, text: impl AsRef<[u8]>) -> Option<(Span, &'static str)> {
        let (text, has_text) = (text.as_ref(), self.location.line > 0);
        let repair = self.likely_repair(text).filter(|_| has_text)?;
        Some((repair.span, self.spell_repair(repair, text)?))
    }

    /// The error of the action that failed, if the kind is [`ErrorKind::Action`].
    #[must_use]
    pub fn action_error(&self) -> Option<&E> {
        match &self.problem {
            Problem::Action(error) => Some(error),
            _ => None,
        }
    }

    /// Like [`action_error`](Self::action_error), but hands the error over.
    #[must_use]
    pub fn into_action_error(self) -> Option<E> {
        match self.problem {
            Problem::Action(error) => Some(error),
            _ => None,
        }
    }

    /// The message without its position, for reports that show the place in their own way.
    pub fn message(&self) -> impl fmt::Display + '_
    where
        E: fmt::Display,
    {
        Message { problem: &self.problem, write_action: fmt::Display::fmt }
    }

    /// Like [`message`](Self::message), but it quotes the word of `text` that was found, and any suggestion.
    ///
    /// It is one line. The quote is cut after 32 characters, and control characters are escaped.
    ///
    /// ```
    /// descant::grammar! {
    ///     parser Switch;
    ///     pub switch = "enabled" | "off";
    /// }
    ///
    /// let error = Switch::switch().parse("enabeld").unwrap_err();
    /// assert_eq!(
    ///     error.message_in("enabeld").to_string(),
    ///     r#"expected "enabled" or "off", found `enabeld`; did you mean `enabled`?"#
    /// );
    /// ```
    pub fn message_in(&self, text: impl AsRef<[u8]>) -> impl fmt::Display
    where
        E: fmt::Display,
    {
        Quoting { error: self, text, suggests: true }
    }

    fn write(
        &self,
        f: &mut fmt::Formatter<'_>,
        write_action: fn(&E, &mut fmt::Formatter<'_>) -> fmt::Result,
    ) -> fmt::Result {
        let message = Message { problem: &self.problem, write_action };
        match self.location {
            Location { line: 0, .. } => write!(f, "{}..{}: {message}", self.span.start, self.span.end),
            Location { line, column } => write!(f, "{line}:{column}: {message}"),
        }
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, fmt::Display::fmt)
    }
}

/// Shows the message, so that `unwrap` and an error returned from `main` read well.
impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, fmt::Debug::fmt)
    }
}

impl<E> PartialEq for Error<E> {
    fn eq(&self, other: &Self) -> bool {
        // Two grammars may number the same tokens differently.
        let same_tokens = || {
            self.expected().eq(other.expected())
                || self.expected().count() == other.expected().count()
                    && self.expected().all(|name| other.expected().any(|rival| rival == name))
        };
        self.kind() == other.kind() && self.span == other.span && same_tokens()
    }
}

impl<E> Eq for Error<E> {}

impl core::error::Error for Error<Cause> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.action_error()?.as_error()
    }
}

impl<E: core::error::Error + 'static> core::error::Error for Error<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(self.action_error()?)
    }
}
