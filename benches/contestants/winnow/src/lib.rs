//! winnow, as its chapter on performance advises: on bytes, with `dispatch!` and small results.
//!
//! Its errors are empty, and its slices become `&str` without a second check of their UTF-8.

mod arithmetic;
mod json;
mod version;

use std::str::FromStr;

use contest::{Contestant, Role};
use winnow::ascii::digit1;
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::take_while;

pub static CONTESTANT: Contestant = Contestant {
    name: "winnow",
    role: Role::Peer,
    check: Some(json::check),
    tree: Some(json::tree),
    arithmetic: Some(arithmetic::evaluate),
    version: Some(version::parse),
};

type Result<T> = winnow::Result<T, EmptyError>;

#[inline]
fn blanks(input: &mut &[u8]) -> Result<()> {
    take_while(0.., (b' ', b'\t', b'\r', b'\n')).void().parse_next(input)
}

#[inline]
fn integer<T: FromStr>(input: &mut &[u8]) -> Result<T> {
    let digits = digit1(input)?;
    // SAFETY: digits are ASCII.
    let digits = unsafe { str::from_utf8_unchecked(digits) };
    digits.parse().or(Err(EmptyError))
}
