//! The compiled parsers.

use std::ops::Range;

use descant::{Completion, Error, ErrorKind, Recovered, Tree};
use descant_twins::grammar::through_semicolon;
use descant_twins::mixed::{IntoValue, Value};

/// A value, and where its text ends.
pub type Prefix = (Value, usize);

pub struct Subject {
    pub parse: fn(&str) -> Result<Value, Error>,
    pub parse_within: fn(&str, Range<usize>) -> Result<Value, Error>,
    pub parse_prefix: fn(&str) -> Result<Prefix, Error>,
    pub parse_partial: fn(&str) -> Result<Option<Prefix>, Error>,
    pub parse_recovering: fn(&str) -> (Option<Value>, Vec<Error>),
    /// Whether `parse` passes this limit on depth.
    pub is_too_deep: fn(&str, usize) -> bool,
    /// The same for `parse_prefix` of the grammar that it embeds.
    pub inner_is_too_deep: Option<fn(&str, usize) -> bool>,
    pub tree: Option<TreeSubject>,
    /// `parse`, with the items of each peek in a rule or group of their own.
    pub respelled: Option<fn(&str) -> Option<Value>>,
}

/// What `#[tree]` adds.
pub struct TreeSubject {
    pub parse_tree: fn(&str) -> Tree<'_>,
    pub complete: fn(&str, usize) -> Completion,
}

macro_rules! subject {
    ($handle:expr) => {
        Subject {
            parse: |text| $handle.parse(text).map(IntoValue::into_value),
            parse_within: |text, range| $handle.within(range).parse(text).map(IntoValue::into_value),
            parse_prefix: |text| $handle.parse_prefix(text).map(|prefix| with_end(prefix, text)),
            parse_partial: |text| Ok($handle.parse_partial(text)?.map(|prefix| with_end(prefix, text))),
            parse_recovering: |text| parts($handle.parse_recovering(text)),
            is_too_deep: |text, depth| is_too_deep($handle.max_depth(depth).parse(text)),
            inner_is_too_deep: None,
            tree: None,
            respelled: None,
        }
    };
    ($handle:expr, tree) => {
        Subject {
            tree: Some(TreeSubject {
                parse_tree: |text| $handle.parse_tree(text),
                complete: |text, offset| $handle.complete(text, offset),
            }),
            ..subject!($handle)
        }
    };
}

/// Each with the seed of its grammar.
pub static SUBJECTS: &[(u64, Subject)] = &include!(concat!(env!("OUT_DIR"), "/mixed.rs"));

fn with_end((value, rest): (impl IntoValue, &str), text: &str) -> Prefix {
    (value.into_value(), text.len() - rest.len())
}

fn is_too_deep<T>(result: Result<T, Error>) -> bool {
    result.is_err_and(|error| error.kind() == ErrorKind::TooDeep)
}

fn parts(recovered: Recovered<impl IntoValue>) -> (Option<Value>, Vec<Error>) {
    (recovered.value.map(IntoValue::into_value), recovered.errors)
}
