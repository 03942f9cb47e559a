//! What can be typed at a cursor.

use alloc::vec::Vec;

use crate::Span;

/// What can be typed at a cursor, from [`Parser::complete`](crate::Parser::complete).
///
/// Its lists are empty inside a string or a comment, and after an error that recovery cannot pass.
///
/// ```
/// descant::grammar! {
///     #[tree] parser Query;
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub query = "select" column "from" table ("limit" r"[0-9]+" | "lock" | "where" column)?;
///     column = NAME;
///     table = NAME;
/// }
///
/// let completion = Query::query().complete("select age from ", 16);
/// assert_eq!(completion.tokens().collect::<Vec<_>>(), ["NAME"]);
/// assert_eq!(completion.rules().collect::<Vec<_>>(), ["query", "table"]);
/// assert_eq!(completion.starting_rules().collect::<Vec<_>>(), ["table"]);
///
/// let text = "select age from people l";
/// let completion = Query::query().complete(text, text.len());
/// assert_eq!(&text[completion.span()], "l");
/// assert_eq!(completion.literals().collect::<Vec<_>>(), ["limit", "lock"]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub(crate) span: Span,
    pub(crate) tokens: Vec<&'static str>,
    pub(crate) literals: Vec<&'static str>,
    pub(crate) rules: Vec<&'static str>,
    pub(crate) starting_rules: Vec<&'static str>,
}

impl Completion {
    /// The half-typed word before the cursor, which a completion replaces. It may be empty.
    ///
    /// A word is made of letters, digits and `_`. It starts earlier if it is part of an unfinished token, as in `@inc`.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span
    }

    /// The tokens that can start where the span does, as in [`Error::expected`](crate::Error::expected).
    ///
    /// Those behind a false `when` are left out, if that does not ask for the next token.
    pub fn tokens(&self) -> impl Iterator<Item = &'static str> + Clone + '_ {
        self.tokens.iter().copied()
    }

    /// The texts of those tokens that are literals and begin with the half-typed word. Bytes that are not UTF-8 are left
    /// out.
    pub fn literals(&self) -> impl Iterator<Item = &'static str> + Clone + '_ {
        self.literals.iter().copied()
    }

    /// The rules that are open there, from the outermost in, and then those that can start there. Each is named once.
    ///
    /// A rule that can take no further token is not open any more.
    pub fn rules(&self) -> impl Iterator<Item = &'static str> + Clone + '_ {
        self.rules.iter().copied()
    }

    /// Only the rules that can start there. They say which names to offer: those of tables, say, or of columns.
    pub fn starting_rules(&self) -> impl Iterator<Item = &'static str> + Clone + '_ {
        self.starting_rules.iter().copied()
    }
}
