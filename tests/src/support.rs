//! Assertions that the topics share. A set of tokens is written as its names without quotes, in any order.

use std::fmt::Debug;
use std::ops::Range;

use descant::{Error, ErrorKind};

#[track_caller]
pub fn assert_set(names: impl Iterator<Item = &'static str>, wanted: &str) {
    let unquote = |name: &'static str| name.strip_prefix('"').and_then(|name| name.strip_suffix('"')).unwrap_or(name);
    let mut names: Vec<_> = names.map(unquote).collect();
    let mut wanted: Vec<_> = wanted.split_whitespace().collect();
    names.sort_unstable();
    wanted.sort_unstable();
    assert_eq!(names, wanted);
}

/// Asserts a syntax error at the byte `offset`, where exactly the `expected` tokens could have come.
#[track_caller]
pub fn assert_fails<T: Debug, E: Debug>(result: Result<T, Error<E>>, offset: usize, expected: &str) {
    let error = result.unwrap_err();
    assert_eq!(error.span().start, offset, "{error:?}");
    assert_set(error.expected(), expected);
}

/// The kind and span of the error.
#[track_caller]
pub fn failure<T: Debug, E>(result: Result<T, Error<E>>) -> (ErrorKind, Range<usize>) {
    let error = result.unwrap_err();
    (error.kind(), error.span().into())
}

/// The error as `Display` prints it.
#[track_caller]
pub fn message<T: Debug>(result: Result<T, Error>) -> String {
    result.unwrap_err().to_string()
}
