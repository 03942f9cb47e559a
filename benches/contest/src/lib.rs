//! The terms of the contest: the four tasks, and the form of their answers.

/// Reads all of a text, and gives `None` if the text is not in the language.
///
/// Inputs live for ever, so that an answer that borrows from one has a plain type.
pub type Parser<Answer> = fn(&'static str) -> Option<Answer>;

/// One way of writing parsers, and its parser for each task that it takes part in.
pub struct Contestant {
    pub name: &'static str,
    pub role: Role,
    /// Recognises strict JSON (RFC 8259), and builds nothing.
    pub check: Option<Parser<()>>,
    /// Builds a tree from strict JSON.
    pub tree: Option<Parser<Json<'static>>>,
    /// Evaluates `+`, `-`, `*`, negation and parentheses over wrapping `i64`s. Blanks are JSON's.
    pub arithmetic: Option<Parser<i64>>,
    /// Splits a string such as `1.42.7-rc.1`, which has no blanks.
    pub version: Option<Parser<Version<'static>>>,
}

/// What a contestant's speed says about descant's.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// descant itself.
    Subject,
    /// descant without the feature that is measured.
    Baseline,
    /// Another library for writing parsers.
    Peer,
    /// A library for one format.
    Specialist,
    /// The most that a generated parser could hope for.
    Limit,
}

/// A JSON value. Strings and keys are borrowed without their quotes, and escapes stay undecoded.
#[derive(Clone, Debug, PartialEq)]
pub enum Json<'input> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'input str),
    Array(Vec<Json<'input>>),
    Object(Vec<(&'input str, Json<'input>)>),
}

/// Major, minor, patch, and the pre-release without its hyphen.
pub type Version<'input> = (u32, u32, u32, Option<&'input str>);
